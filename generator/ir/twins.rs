//! Input types: `BookInput` has no read-only field at any depth and fills in defaults, and `Book`
//! has no write-only field.

use std::collections::{HashMap, HashSet};

use super::{Access, Body, Field, LeftOut, Module, Presence, Struct, Twin, TypeId};
use crate::ReadOnly;
use crate::config::Options;

impl Module {
    /// The types that have a field of some kind, or hold a type that does.
    pub(super) fn holding(&self, is_of_kind: impl Fn(&Field) -> bool) -> HashSet<TypeId> {
        let mut holders: HashMap<TypeId, Vec<TypeId>> = HashMap::new();
        for id in self.ids() {
            self[id]
                .body
                .types()
                .iter()
                .filter_map(|ty| ty.named())
                .for_each(|held| holders.entry(held).or_default().push(id));
        }
        let mut pending: Vec<TypeId> =
            self.ids().filter(|&id| self.fields(id).iter().any(&is_of_kind)).collect();
        let mut found: HashSet<TypeId> = pending.iter().copied().collect();
        while let Some(id) = pending.pop() {
            pending.extend(
                holders.get(&id).into_iter().flatten().filter(|&&holder| found.insert(holder)),
            );
        }
        found
    }

    pub(super) fn fields(&self, id: TypeId) -> &[Field] {
        if let Body::Struct(body) = &self[id].body { &body.fields } else { &[] }
    }
}

pub(super) fn add_inputs(module: &mut Module, options: &Options) {
    let restricted = module.holding(|field| field.access != Access::Both);
    let differing = module.holding(|field| field.access != Access::Both || field.default.is_some());
    let has_default = |id: TypeId| module.fields(id).iter().any(|field| field.default.is_some());
    let wanted: Vec<TypeId> = module
        .ids()
        .filter(|&id| module[id].origin.is_named && (restricted.contains(&id) || has_default(id)))
        .collect();
    let originals = module.ids();

    let left_out = if options.read_only == ReadOnly::Reject {
        LeftOut::RefusedAsReadOnly
    } else {
        LeftOut::Dropped
    };
    let mut inputs = Twins::new(Twin::Input);
    for id in wanted {
        inputs.of(module, id);
    }
    while let Some(id) = inputs.unfinished.pop() {
        let mut body = std::mem::replace(&mut module[id].body, Body::Alias(super::Type::Never));
        if let Body::Struct(body) = &mut body {
            leave_out(body, Access::ReadOnly, left_out);
            body.fields
                .iter_mut()
                .filter(|field| field.default.is_some())
                .for_each(|field| field.presence = Presence::Filled);
        }
        for held in body
            .types_mut()
            .into_iter()
            .filter_map(|ty| ty.named_mut())
            .filter(|held| differing.contains(held))
        {
            *held = inputs.of(module, *held);
        }
        module[id].body = body;
    }
    for id in originals {
        if let Body::Struct(body) = &mut module[id].body {
            leave_out(body, Access::WriteOnly, LeftOut::Dropped);
        }
    }
}

fn leave_out(body: &mut Struct, access: Access, fate: LeftOut) {
    body.left_out.extend(
        body.fields.extract_if(.., |field| field.access == access).map(|field| (field.key, fate)),
    );
}

/// Copies of types, each made once.
struct Twins {
    kind: Twin,
    made: HashMap<TypeId, TypeId>,
    unfinished: Vec<TypeId>,
}

impl Twins {
    fn new(kind: Twin) -> Self {
        Self { kind, made: HashMap::new(), unfinished: Vec::new() }
    }

    fn of(&mut self, module: &mut Module, original: TypeId) -> TypeId {
        *self.made.entry(original).or_insert_with(|| {
            let mut def = module[original].clone();
            def.origin.twin_of = Some((original, self.kind));
            let twin = module.add(def);
            self.unfinished.push(twin);
            twin
        })
    }
}
