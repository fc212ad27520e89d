//! Tells the contract what the schema of a body is, and where it has a schema with a serializer.

use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

use indexmap::IndexMap;

use super::envelopes::Envelope;
use super::{Body, EnumKind, Format, Module, Type, TypeId};
use crate::contract::{Count, Outline, Placement, Sort};
use crate::schema::SchemaId;

/// How deeply named types are followed into each other.
const MAX_DEPTH: usize = 16;

pub(crate) struct Outlines<'a> {
    module: &'a Module,
    envelopes: BTreeMap<TypeId, Envelope>,
    /// The types that ask for a serializer, or hold one that does.
    asking: HashSet<TypeId>,
    /// For each name of a view, the types that have it or lead to it.
    pub(super) views: IndexMap<Rc<str>, HashSet<TypeId>>,
}

/// The schema with a serializer that a body is, or is a list or an envelope of.
pub(crate) struct Direct {
    /// The type of that schema, and not one for requests.
    pub(crate) core: TypeId,
    pub(crate) count: Count,
    pub(crate) envelope: Option<TypeId>,
}

impl Module {
    /// Each type that a type is on the way to what it holds, through names and through null.
    pub(crate) fn unwrapped<'t>(&'t self, ty: &'t Type) -> impl Iterator<Item = &'t Type> {
        let inside = |ty: &&'t Type| match ty {
            Type::Named(id) => match &self[*id].body {
                Body::Alias(inner) | Body::Newtype(inner) => Some(inner),
                _ => None,
            },
            Type::List(_) | Type::Array(..) | Type::Map(_) | Type::Joined { .. } => None,
            other => other.inner(),
        };
        std::iter::successors(Some(ty), inside).take(MAX_DEPTH)
    }

    /// The last of those.
    pub(crate) fn core<'t>(&'t self, ty: &'t Type) -> &'t Type {
        self.unwrapped(ty).last().unwrap_or(ty)
    }

    /// The type of the items, if it is a list.
    pub(crate) fn item_of<'t>(&'t self, ty: &'t Type) -> Option<&'t Type> {
        if let Type::List(item) = self.core(ty) { Some(item) } else { None }
    }

    /// The object or the union that a type is, with no keyword and no null around it.
    pub(super) fn bare_object(&self, ty: &Type) -> Option<TypeId> {
        let is_bare = |own: &Type| match own {
            Type::Named(id) => {
                self[*id].steps.is_empty() || !matches!(self[*id].body, Body::Newtype(_))
            }
            other => matches!(other, Type::Boxed(_)),
        };
        let Type::Named(id) = self.core(ty) else { return None };
        let is_object = matches!(self[*id].body, Body::Struct(_) | Body::Union(_));
        (is_object && self.unwrapped(ty).all(is_bare)).then_some(*id)
    }

    /// Whether an operation's view goes through a type, to what it holds.
    pub(super) fn passes_views_on(&self, id: TypeId) -> bool {
        !(matches!(self[id].body, Body::Struct(_)) && self.asks_for_serializer(id))
    }

    fn view_holders(&self) -> IndexMap<Rc<str>, HashSet<TypeId>> {
        let names = |id: TypeId| {
            let declared = self[id].origin.settings.views.iter().flat_map(|views| &views.0);
            let is_object = matches!(self[id].body, Body::Struct(_));
            declared.filter(move |_| is_object).map(|(name, _)| &name.value)
        };
        let all: indexmap::IndexSet<&Rc<str>> = self.ids().flat_map(names).collect();
        let holders = |name: &Rc<str>| {
            let has_it = |id| names(id).any(|own| own == name);
            (Rc::clone(name), self.holding_through(has_it, |id| self.passes_views_on(id)))
        };
        all.into_iter().map(holders).collect()
    }
}

impl<'a> Outlines<'a> {
    pub(crate) fn new(module: &'a Module) -> Self {
        let asking = module.holding(|id| module.asks_for_serializer(id));
        Self { module, envelopes: module.envelopes(), asking, views: module.view_holders() }
    }

    pub(crate) fn of_root(&self, root: SchemaId) -> Option<Outline> {
        Some(self.of(&Type::Named(self.module.type_of_root(root)?), true))
    }

    fn of(&self, ty: &Type, is_whole: bool) -> Outline {
        let module = self.module;
        let (item, direct) = (module.item_of(ty), self.direct(ty));
        let (core, count) = match (&direct, item.and_then(|own| module.bare_object(own))) {
            (Some(direct), _) => (Some(direct.core), direct.count),
            (None, Some(item)) => (Some(item), Count::Many),
            (None, None) => (module.bare_object(ty).or(ty.named()), Count::One),
        };
        let has_view = |holders: &HashSet<TypeId>| core.is_some_and(|own| holders.contains(&own));
        let views = self.views.iter().filter(|(_, holders)| has_view(holders));
        let is_default = |name: &&Rc<str>| ***name == *"default";
        let named = views.map(|(name, _)| name).filter(|name| !is_default(name)).cloned();
        let has_default = direct.is_some() || has_view(&self.asking);
        let form = ty.named().map(|id| &module[module.behind_aliases(id)].body);
        Outline {
            sort: self.sort(ty),
            is_event: self.is_event(ty),
            can_be_form: !matches!(form, None | Some(Body::Alias(_))),
            item: item
                .filter(|own| is_whole && own.has_decode())
                .map(|own| self.of(own, false).into()),
            placement: self.placement(direct.as_ref()),
            count,
            has_key: core.is_some_and(|own| {
                matches!(module[own].body, Body::Struct(_))
                    && module[own].origin.settings.key.is_some()
            }),
            is_patched_by_method: self.is_patched_by_method(ty),
            views: has_default.then(|| "default".into()).into_iter().chain(named).collect(),
            identity: core.map(|own| own.0),
        }
    }

    pub(crate) fn direct(&self, ty: &Type) -> Option<Direct> {
        let module = self.module;
        let of_one = |ty: &Type, count| {
            let Type::Named(id) = module.core(ty) else { return None };
            let (core, origin) = (module.original(*id), &module[module.original(*id)].origin);
            let is_object = matches!(module[core].body, Body::Struct(_) | Body::Union(_));
            if is_object && origin.has_serializer() && (origin.is_named || origin.is_entry) {
                return Some(Direct { core, count, envelope: None });
            }
            let own =
                self.envelopes.get(id).filter(|_| count == Count::One && self.is_alone(*id))?;
            let count = if own.is_list { Count::Many } else { Count::One };
            Some(Direct { core: own.core, count, envelope: Some(*id) })
        };
        module.item_of(ty).map_or_else(|| of_one(ty, Count::One), |item| of_one(item, Count::Many))
    }

    /// Whether no other property of an envelope has settings inside it.
    fn is_alone(&self, envelope: TypeId) -> bool {
        let mut layers =
            std::iter::successors(Some(envelope), |own| self.envelopes.get(own)?.inner);
        layers.all(|id| {
            let held = self.module[self.module.original(id)].body.types().into_iter();
            held.filter_map(Type::named).filter(|own| self.asking.contains(own)).count() <= 1
        })
    }

    fn placement(&self, direct: Option<&Direct>) -> Placement {
        let Some(Direct { core, envelope, .. }) = direct else { return Placement::Inside };
        if self.module[*core].origin.place.owner.is_request {
            return if envelope.is_none() { Placement::InRequest } else { Placement::Inside };
        }
        let can_be_opened = envelope.is_none_or(|id| self.envelopes[&id].checks.is_some());
        let reads = can_be_opened && self.module.asks_for_input(*core);
        Placement::Direct { reads, is_enveloped: envelope.is_some() }
    }

    fn is_patched_by_method(&self, ty: &Type) -> bool {
        let module = self.module;
        let core = ty.named().and_then(|id| match &module[module.resolve(id)].body {
            Body::Alias(inner) | Body::Newtype(inner) => inner.named(),
            _ => Some(id),
        });
        core.map(|id| module.resolve(id))
            .is_some_and(|id| module[id].origin.is_served || self.envelopes.contains_key(&id))
    }

    fn sort(&self, ty: &Type) -> Sort {
        let module = self.module;
        match module.core(ty) {
            Type::Value | Type::Null | Type::Never => Sort::Unknown,
            Type::Format(Format::File) => Sort::File,
            Type::String | Type::Format(_) | Type::Joined { .. } => Sort::Text,
            Type::Named(id) => match &module[*id].body {
                Body::Enum(body) if body.kind == EnumKind::Integers => Sort::Literal,
                Body::Enum(_) => Sort::Text,
                _ => Sort::Structure,
            },
            Type::List(item) | Type::Array(item, _)
                if matches!(module.core(item), Type::Integer(_)) =>
            {
                Sort::Integers
            }
            other if other.is_number() || *other == Type::Boolean => Sort::Literal,
            _ => Sort::Structure,
        }
    }

    /// Whether it describes the fields of an event, as OpenAPI 3.2 says, and not its data.
    fn is_event(&self, ty: &Type) -> bool {
        let module = self.module;
        let has_fields = |id: TypeId| {
            let mut keys = module.fields(id).iter().map(|field| &*field.key).peekable();
            keys.peek().is_some()
                && keys.all(|key| matches!(key, "data" | "event" | "id" | "retry"))
        };
        let Type::Named(id) = module.core(ty) else { return false };
        match &module[*id].body {
            Body::Union(body) => {
                body.variants.iter().all(|own| module.core(&own.ty).named().is_some_and(has_fields))
            }
            _ => has_fields(*id),
        }
    }
}
