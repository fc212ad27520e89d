//! How large may the files of a request be, and does the handler get them as they arrive?

use std::collections::HashMap;

use super::{Body, Builder, Held, Keywords};
use crate::contract::{self, Framing};
use crate::ir::{self, Format, Module, Step, Type, TypeId};
use crate::schema::Limit;

/// What a router takes of a body, unless it is told otherwise.
const ROUTER_LIMIT: u64 = 2 << 20;

/// No more than this is held in memory just because the spec allows it.
const MAX_BUFFERED: u64 = 256 << 20;

/// What the limits of a type allow.
#[derive(Clone, Copy, Default)]
pub(super) struct Room {
    /// For all its files that have a limit.
    files: u64,
    /// Whether a file, or a list of them, has none.
    is_open: bool,
    /// The longest text. Many tools write the largest integer for no limit, and that is left out.
    text: u64,
}

impl Room {
    fn and(self, other: Self) -> Self {
        let files = self.files.saturating_add(other.files);
        Self { files, is_open: self.is_open || other.is_open, text: self.text.max(other.text) }
    }
}

fn room(module: &Module, ty: &Type, known: &mut HashMap<TypeId, Room>) -> Room {
    let steps = module.steps_around(ty);
    let least = |limit: fn(&Step) -> Option<u64>| steps.iter().filter_map(limit).min();
    match module.core(ty) {
        Type::Format(Format::File) => {
            let max = least(|own| if let Step::File { max, .. } = own { *max } else { None });
            Room { files: max.unwrap_or(0), is_open: max.is_none(), text: 0 }
        }
        Type::List(item) | Type::Map(item) | Type::Array(item, _) => {
            let count =
                least(
                    |own| {
                        if let Step::Limit(Limit::MaxItems(max)) = own { Some(*max) } else { None }
                    },
                );
            let own = room(module, item, known);
            let is_open = own.is_open || (count.is_none() && own.files > 0);
            Room { files: own.files.saturating_mul(count.unwrap_or(1)), is_open, ..own }
        }
        Type::Named(id) => known.get(id).copied().unwrap_or_else(|| {
            known.insert(*id, Room::default());
            let parts = module[*id].body.types().into_iter().map(|own| room(module, own, known));
            let own = parts.fold(Room::default(), Room::and);
            known.insert(*id, own);
            own
        }),
        _ => {
            let max =
                least(
                    |own| {
                        if let Step::Limit(Limit::MaxLength(max)) = own { Some(*max) } else { None }
                    },
                );
            Room { text: max.filter(|&own| own < i32::MAX as u64).unwrap_or(0), ..Room::default() }
        }
    }
}

impl Builder<'_> {
    /// The bytes that the router is to admit for a body's files, beside its own limit.
    pub(super) fn file_bytes(
        &mut self,
        contract: &contract::Operation,
        body: Option<&mut Body>,
    ) -> u64 {
        let stream = contract.endpoint.settings.stream.as_ref().filter(|own| own.value);
        let contents = body.map_or(&mut [][..], |own| &mut own.contents);
        let mut all = Room::default();
        for (_, content) in &*contents {
            let mut own = match content.keywords {
                Some(Keywords::Size { max: Some(max), .. }) => {
                    Room { files: max, ..Room::default() }
                }
                _ => room(self.module, &content.ty, &mut self.rooms),
            };
            // Anywhere else a file is Base64.
            if content.framing != Framing::Bytes && !content.is_multipart() {
                own.files = own.files.saturating_add(own.files / 3);
            }
            all = Room { files: all.files.max(own.files), ..all.and(own) };
        }
        let Some(stream) = stream else { return self.buffered(contract, all) };
        let is_struct = |ty: &Type| matches!(ty, Type::Named(id) if matches!(self.module[self.module.resolve(*id)].body, ir::Body::Struct(_)));
        let flaw = match contents {
            [(_, own)] if own.held != Held::Decoded => "a body that no serializer reads",
            [(_, own)]
                if own.framing == Framing::Bytes || (own.is_multipart() && is_struct(&own.ty)) =>
            {
                if all.files > 0
                    && !all.is_open
                    && !matches!(own.keywords, Some(Keywords::Size { min: 1.., .. }))
                {
                    (own.held, own.keywords) = (Held::Upload, None);
                    return all.files;
                }
                "files with `format: binary` and a `maxLength`, and a `maxItems` on each list of them"
            }
            _ => "a body that is just bytes, or just a multipart form of an object",
        };
        self.diagnostics.error(stream.span, format!("`stream` needs {flaw}"));
        0
    }

    fn buffered(&mut self, contract: &contract::Operation, room: Room) -> u64 {
        let (size, help) = match room {
            Room { files, .. } if files > MAX_BUFFERED => {
                (files, "give the operation `x-serializer: {stream: true}`")
            }
            Room { text, .. } => (text, "give the router a higher `DefaultBodyLimit`"),
        };
        if size > ROUTER_LIMIT {
            let message = format!(
                "this body may have {size} bytes, and a router takes {ROUTER_LIMIT} by default"
            );
            self.diagnostics.warn(contract.endpoint.span, message).help(help).deniable(false);
        }
        if room.files > MAX_BUFFERED { 0 } else { room.files }
    }
}
