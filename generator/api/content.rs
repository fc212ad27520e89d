//! From the contents of a body to Rust types.

use std::rc::Rc;

use super::Builder;
use crate::contract::{self, Framing, Unit};
use crate::ir::{Check, Format, Step, Type, TypeId};
use crate::schema::{Limit, MediaType};

/// The media types that stand for one Rust type.
#[derive(Clone)]
pub(crate) struct Content {
    /// The first is the one that is written.
    pub(crate) media_types: Vec<MediaType>,
    pub(crate) framing: Framing,
    /// Of the whole, or of one item of a stream.
    pub(crate) ty: Type,
    pub(crate) held: Held,
    /// Whether the data of its events describes all their fields.
    pub(crate) wraps_events: bool,
    /// What a server checks of a request, beside what reads it.
    pub(crate) keywords: Option<Keywords>,
    /// The members of a request's objects that its serializer ignores.
    pub(crate) ignored: Vec<Rc<str>>,
}

/// What a request or a reply has of a value.
#[derive(Clone, PartialEq)]
pub(crate) enum Held {
    Decoded,
    /// Its files, as they arrive.
    Upload,
    /// The JSON, for a serializer to read.
    Payload,
    /// The JSON that a serializer wrote.
    Written {
        view: Option<String>,
        is_selected: bool,
    },
}

#[derive(Clone)]
pub(crate) enum Keywords {
    /// Those around the values, such as the `maxItems` of a list. They do not see the members that
    /// the serializer ignores.
    Around { steps: Vec<Step>, ignored: Vec<Rc<str>> },
    /// Of bytes.
    Size { min: u64, max: Option<u64> },
    /// Unless it comes as a merge patch, it must be a value of this type.
    Whole(TypeId),
}

/// A content, with those of the contract that it stands for.
pub(super) type Merged<'c> = (Content, Vec<&'c contract::Content>);

impl Content {
    pub(crate) fn is_stream(&self) -> bool {
        !matches!(self.framing, Framing::Json | Framing::Form | Framing::Text)
    }

    pub(super) fn is_multipart(&self) -> bool {
        self.media_types.iter().all(|own| own.is("multipart/form-data"))
    }

    /// Tells its variant from those of the body's other contents.
    pub(super) fn word(&self) -> String {
        match (self.framing, &self.media_types[..]) {
            (Framing::JsonEvents | Framing::TextEvents | Framing::WholeEvents, _) => {
                "Events".to_owned()
            }
            (Framing::Lines, _) => "Lines".to_owned(),
            (Framing::Bytes, [only]) if !only.is("application/octet-stream") => only.word(),
            (Framing::Bytes, _) | (_, []) => "Bytes".to_owned(),
            (_, [first, ..]) => first.word(),
        }
    }

    /// What the fingerprint in its variant's name is of, if two want one name.
    pub(super) fn identity(&self) -> String {
        self.media_types[0].to_string().to_lowercase()
    }

    /// A reply says which kind of text it is by its variant, and which kind of bytes by its value.
    fn takes(&self, other: &Self, is_request: bool) -> bool {
        let is_value = |own: &Self| matches!(own.framing, Framing::Json | Framing::Form);
        let is_framed_alike = match self.framing {
            Framing::Text => is_request && other.framing == Framing::Text,
            own => own == other.framing || (is_value(self) && is_value(other)),
        };
        is_framed_alike && self.ty == other.ty
    }

    /// Moves the media type that says best what the value is to the front, once its variant has a
    /// name. ASP.NET lists `application/json-patch+json` first for any object.
    pub(super) fn prefer(&mut self, is_patch: bool) {
        let is_best = |own: &MediaType| match is_patch {
            true => own.is_merge_patch(),
            false => own.is("application/json"),
        };
        if self.media_types[0].is_json()
            && let Some(best) = self.media_types.iter().position(is_best)
        {
            self.media_types[..=best].rotate_right(1);
        }
    }
}

impl Builder<'_> {
    pub(super) fn contents<'c>(
        &mut self,
        listed: &'c [contract::Content],
        is_request: bool,
    ) -> Vec<Merged<'c>> {
        let mut all: Vec<Merged<'c>> = Vec::new();
        for source in listed {
            let own = self.content(source, is_request);
            let Some((earlier, sources)) =
                all.iter_mut().find(|(earlier, _)| earlier.takes(&own, is_request))
            else {
                all.push((own, vec![source]));
                continue;
            };
            sources.push(source);
            earlier.framing =
                if own.framing == Framing::Form { Framing::Form } else { earlier.framing };
            // Only specwire knows a file that is in JSON or in a URL-encoded form.
            let is_for_files =
                source.entry.name.is("multipart/form-data") && self.has_file(&own.ty, 0);
            let at = if is_for_files { 0 } else { earlier.media_types.len() };
            earlier.media_types.splice(at..at, own.media_types);
        }
        all
    }

    fn content(&mut self, source: &contract::Content, is_request: bool) -> Content {
        let module = self.module;
        let described = source.unit.and_then(|unit| module.type_of_unit(unit));
        let mut keywords = None;
        let ty = match (source.framing, described) {
            (Framing::Bytes, Some(ty)) if is_request && self.is_plain_file(&ty) => ty,
            (Framing::Bytes, described) => {
                let is_checked = is_request && self.sides.is_served;
                keywords = described.filter(|_| is_checked).and_then(|ty| self.size(source, &ty));
                Type::Format(Format::File)
            }
            (Framing::Form, Some(Type::Named(name))) => {
                let form = module.behind_aliases(name);
                Type::Named(if module.resolve(name) == form { name } else { form })
            }
            (_, Some(ty)) => ty,
            (Framing::Text | Framing::TextEvents, None) => Type::String,
            (_, None) => Type::Value,
        };
        let media_types = vec![source.entry.name.clone()];
        Content {
            media_types,
            framing: source.framing,
            ty,
            held: Held::Decoded,
            wraps_events: source.wraps_events,
            keywords,
            ignored: Vec::new(),
        }
    }

    /// Any other check would look at the file's text, which only a data URL has.
    fn is_plain_file(&self, ty: &Type) -> bool {
        *self.module.core(ty) == Type::Format(Format::File)
            && self.module.steps_around(ty).iter().all(|step| matches!(step, Step::File { .. }))
    }

    /// What the schema of bytes says of their number. It can say nothing else of them.
    fn size(&mut self, source: &contract::Content, ty: &Type) -> Option<Keywords> {
        let (mut min, mut max) = (0, None::<u64>);
        let mut at_most = |limit: u64| max = Some(max.map_or(limit, |own| own.min(limit)));
        let parts = self.graph.applying(&[source.unit?.schema()]);
        let mut has_others = parts.iter().any(|&part| self.graph[part].values.is_some());
        for limit in parts.iter().flat_map(|&part| &self.graph[part].limits) {
            match *limit {
                Limit::MinLength(limit) | Limit::MinItems(limit) => min = min.max(limit),
                Limit::MaxLength(limit) | Limit::MaxItems(limit) => at_most(limit),
                _ => has_others = true,
            }
        }
        if has_others && !matches!(self.module.core(ty), Type::Value) {
            let message = format!(
                "`{}` is read as bytes, of which only the number is checked",
                source.entry.name
            );
            self.diagnostics.warn(source.entry.span, message).deniable(false);
        }
        (min > 0 || max.is_some()).then_some(Keywords::Size { min, max })
    }

    /// The keywords of a request that neither a serializer nor the type of an item sees.
    pub(super) fn steps_around(
        &self,
        source: &contract::Content,
        sees_item_steps: bool,
    ) -> Vec<Step> {
        let module = self.module;
        let whole = source.entry.schema.and_then(|root| module.type_of_unit(Unit::Whole(root)));
        let Some(whole) = whole else { return Vec::new() };
        let is_one_line = source.framing == Framing::Lines && module.item_of(&whole).is_none();
        let of_items = |steps: Vec<Step>| {
            let is_needed = !steps.is_empty() && !sees_item_steps;
            Vec::from_iter(
                is_needed.then_some(Step::Items { prefix: 0, check: Check::Inline(steps) }),
            )
        };
        match (module.steps_around(&whole), module.item_of(&whole)) {
            (steps, _) if is_one_line => of_items(steps),
            (steps, Some(item)) => [steps, of_items(module.steps_around(item))].concat(),
            (steps, None) => steps.into_iter().filter(|_| !sees_item_steps).collect(),
        }
    }

    fn has_file(&self, ty: &Type, depth: usize) -> bool {
        let held = |id: TypeId| {
            self.module[id].body.types().into_iter().any(|own| self.has_file(own, depth + 1))
        };
        ty.layers().any(|own| *own == Type::Format(Format::File))
            || (depth < 3 && ty.named().is_some_and(held))
    }
}
