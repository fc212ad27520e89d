//! Carriers: the serializers that are made for bodies.
//!
//! A reply of `{lead: User, members: [User]}` has no settings, but `User` has. Such a body gets a
//! serializer of its own, in which each user is nested as in any other. So the laws hold in it with
//! no further mechanism, at any position.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::outlines::Outlines;
use super::{
    Binding, Body, Contents, Dispatch, Docs, ExtraMap, Module, Pick, Position, Struct, Type,
    TypeDef, TypeId, Union, Variant, View,
};
use crate::contract::{Content, Contract, Count, Framing, Route, Serving, Unit};
use crate::schema::{Graph, Kinds, SchemaId, Settings};

#[derive(Clone, Copy)]
pub(crate) struct Carrier {
    /// An object or a union.
    pub(crate) wire: TypeId,
    pub(crate) count: Count,
    pub(crate) reads: bool,
    /// Whether `wire` is made up, around a map, a tuple or the like.
    pub(crate) is_wrapper: bool,
}

/// What a carrier is for: a unit, and whether that is each of a request's lines.
pub(super) type Key = (Unit, bool);

fn key(content: &Content) -> Option<Key> {
    Some((content.unit?, content.action.is_some() && content.framing == Framing::Lines))
}

impl Module {
    pub(crate) fn carrier(&self, content: &Content) -> Option<Carrier> {
        let own = self.carriers.get(&key(content)?)?;
        Some(Carrier { wire: self.resolve(own.wire), ..*own })
    }

    pub(crate) fn carriers(&self) -> impl Iterator<Item = Carrier> {
        self.carriers.values().map(|own| Carrier { wire: self.resolve(own.wire), ..*own })
    }

    /// The name by which a type's serializer goes. That of a copy has the name of its original.
    pub(crate) fn spoken_name(&self, id: TypeId) -> &str {
        &self[self[id].origin.copy_of.unwrap_or(id)].name
    }

    /// The type with a copy in place of each type that is written inside a request. Those are made
    /// to fit the request, and a serializer needs them whole.
    pub(super) fn with_whole_copies(&mut self, ty: &Type) -> Type {
        let (mut ty, mut copies) = (ty.clone(), HashMap::new());
        let mut pending = Vec::new();
        let mut copy = |module: &mut Self, id: &mut TypeId, pending: &mut Vec<TypeId>| {
            let def = &module[*id];
            if def.origin.place.owner.is_request && !matches!(def.body, Body::Enum(_)) {
                *id = *copies.entry(*id).or_insert_with(|| {
                    let copy = module.add(module.copy_of(*id));
                    pending.push(copy);
                    copy
                });
            }
        };
        ty.named_mut().into_iter().for_each(|id| copy(self, id, &mut pending));
        while let Some(id) = pending.pop() {
            let mut body = self[id].body.clone();
            for held in body.types_mut().into_iter().filter_map(Type::named_mut) {
                copy(self, held, &mut pending);
            }
            self[id].body = body;
        }
        ty
    }

    fn copy_of(&self, id: TypeId) -> TypeDef {
        let mut def = self[id].clone();
        let origin = &mut def.origin;
        origin.place = origin.place.in_copy("Whole");
        origin.settings = Rc::new(Settings { name: None, ..Settings::clone(&origin.settings) });
        (origin.is_named, origin.is_entry, origin.is_served) = (false, false, false);
        origin.purpose = Some("A body as its serializer has it.".into());
        (origin.usage, origin.copy_of) = (None, Some(id));
        def
    }

    /// An object with just the entries of a map, or else a union with just one variant. In JSON
    /// neither differs from what it is made around.
    fn wrap(&mut self, root: TypeId, ty: Type, schemas: Vec<SchemaId>, graph: &Graph) -> TypeId {
        let mut def = self.copy_of(root);
        (def.origin.settings, def.docs, def.steps) = Default::default();
        let mut position = Position::new(&ty, schemas.clone());
        while let Contents::Newtype(_, inner) = position.contents(self, graph)
            && inner.ty.named() != position.ty.named()
        {
            position = inner;
        }
        def.body = match position.contents(self, graph) {
            Contents::Map(value) => {
                def.steps = self.steps_around(&ty);
                let map = ExtraMap {
                    name: Binding::default(),
                    pattern: None,
                    ty: value.ty.clone(),
                    schemas: value.schemas,
                    rules: Rc::default(),
                    is_secret: false,
                };
                let (fields, left_out) = Default::default();
                Body::Struct(Struct { fields, left_out, maps: vec![map], is_closed: false })
            }
            contents => {
                let is_array = !matches!(
                    contents,
                    Contents::Nullable(_) | Contents::Object(_) | Contents::Union(..)
                );
                let kinds = if is_array { Kinds::ARRAY } else { Kinds::ALL };
                let variant = Variant {
                    name: "Value".to_owned(),
                    branch: schemas.first().copied(),
                    ty: ty.clone(),
                    docs: Docs::default(),
                    schemas,
                    tags: Vec::new(),
                    can_have_wrong_tag: false,
                };
                let arms =
                    vec![(kinds, Dispatch::Pick(Pick { variants: vec![0], exclusive: false }))];
                let variants = vec![variant];
                Body::Union(Union { variants, arms, kinds, discriminator: None, is_open: false })
            }
        };
        if let Body::Union(_) = def.body {
            // What it holds may have a serializer too, and that one goes by the name of the body.
            def.origin.place = self[root].origin.place.in_copy("Wrapper");
            def.origin.copy_of = Some(TypeId(self.types.len()));
        }
        self.add(def)
    }

    /// The keywords on the way from a type to what it holds.
    pub(crate) fn steps_around(&self, ty: &Type) -> Vec<super::Step> {
        let of_layer = |own: &Type| match own {
            Type::Named(id) if matches!(self[*id].body, Body::Newtype(_)) => {
                self[*id].steps.clone()
            }
            other => other.steps(),
        };
        self.unwrapped(ty).flat_map(of_layer).collect()
    }

    fn add_carrier(&mut self, (unit, is_line): Key, reads: bool, graph: &Graph) -> Option<Carrier> {
        let root = self.type_of_root(unit.schema())?;
        if reads && self[root].origin.place.owner.is_request {
            self[root].origin.is_entry = false;
        }
        let whole = match reads {
            true => self.with_whole_copies(&Type::Named(root)),
            false => Type::Named(root),
        };
        let (mut ty, mut schemas) = (whole, vec![unit.schema()]);
        if let Unit::ItemOf(_) = unit {
            ty = self.item_of(&ty)?.clone();
            schemas = graph.applying(&schemas).iter().filter_map(|&own| graph[own].items).collect();
        }
        let item = self.item_of(&ty).filter(|_| !is_line).and_then(|own| self.bare_object(own));
        let count = if is_line || item.is_some() { Count::Many } else { Count::One };
        Some(match item.or(self.bare_object(&ty)) {
            Some(wire) => Carrier { wire, count, reads, is_wrapper: false },
            None => Carrier {
                wire: self.wrap(root, ty, schemas, graph),
                count,
                reads,
                is_wrapper: true,
            },
        })
    }

    /// Marks what a carrier reaches. What it only writes, and has no settings in it, stays plain.
    fn carry(&mut self, carrier: Carrier, asking: &HashSet<TypeId>, graph: &Graph) {
        let (mut pending, mut seen) = (vec![(carrier.wire, carrier.reads)], HashSet::new());
        while let Some((id, is_all)) = pending.pop() {
            if self[id].origin.has_serializer() || !seen.insert((id, is_all)) {
                continue;
            }
            let is_all = is_all || self.asks_for_serializer(id);
            (self[id].origin.is_served, self[id].origin.is_carried) = (true, true);
            let reached = self.reached_from(id, graph).into_iter();
            pending.extend(
                reached.filter(|own| is_all || asking.contains(own)).map(|own| (own, is_all)),
            );
        }
    }
}

/// Adds the types that the contract's carriers need, and marks all that those reach.
pub(super) fn add(module: &mut Module, graph: &Graph, contract: &Contract) {
    for (_, content) in contract.contents() {
        let (Serving::Only(Route::Carrier) | Serving::Also(Route::Carrier), Some(key)) =
            (content.serving, key(content))
        else {
            continue;
        };
        if !module.carriers.contains_key(&key)
            && let Some(carrier) = module.add_carrier(key, content.action.is_some(), graph)
        {
            module.carriers.insert(key, carrier);
        }
    }
    if module.carriers.is_empty() {
        return;
    }
    let asking = module.holding(|id| module.asks_for_serializer(id));
    for carrier in module.carriers.clone().into_values() {
        module.carry(carrier, &asking, graph);
    }
}

/// Gives each type between a body and the schemas that have the operation's view a view of that
/// name, which passes it on.
pub(super) fn spread_views(module: &mut Module, contract: &Contract) {
    let wanted: HashSet<&Rc<str>> = contract.contents().flat_map(|(_, own)| &own.view).collect();
    if wanted.is_empty() {
        return;
    }
    let outlines = Outlines::new(module);
    let mut starts = Vec::new();
    for (_, content) in contract.contents() {
        let direct = || Some(outlines.direct(&module.type_of_unit(content.unit?)?)?.core);
        let start = module.carrier(content).map(|own| own.wire).or_else(direct);
        starts.extend(start.zip(content.view.clone()));
    }
    let (holders, mut seen) = (outlines.views, HashSet::new());
    while let Some((id, name)) = starts.pop() {
        let leads_on = |ty: &Type| ty.named().filter(|own| holders[&name].contains(own));
        if !module.passes_views_on(id) || !seen.insert((id, Rc::clone(&name))) {
            continue;
        }
        let held: Vec<Option<TypeId>> = module[id].body.types().into_iter().map(leads_on).collect();
        starts.extend(held.iter().flatten().map(|&own| (own, Rc::clone(&name))));
        let def = &mut module[id];
        if !matches!(def.body, Body::Alias(_) | Body::Newtype(_)) {
            let default = def.views.first().cloned().unwrap_or_else(View::plain);
            def.views.extend(def.views.is_empty().then(|| default.clone()));
            def.views.push(default.passing_on(name));
        }
    }
}
