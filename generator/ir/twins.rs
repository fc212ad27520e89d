//! The types for requests.
//!
//! `BookInput` has no read-only field at any depth, cleans text and fills in defaults. `BookPatch`
//! is an RFC 7396 merge patch of that. `Book` itself has no write-only field.

use std::collections::{HashMap, HashSet};

use super::{
    Access, Body, Field, LeftOut, Module, Presence, Struct, Twin, Type, TypeId, serializers,
};
use crate::config::Options;
use crate::schema::settings::is_on;
use crate::schema::{Settings, Usage};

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

    pub(crate) fn fields(&self, id: TypeId) -> &[Field] {
        if let Body::Struct(body) = &self[id].body { &body.fields } else { &[] }
    }

    pub(crate) fn twin(&self, original: TypeId, kind: Twin) -> Option<TypeId> {
        self.twins.get(&(original, kind)).copied()
    }
}

struct Twinning<'m> {
    module: &'m mut Module,
    /// The types whose input type is not the type itself.
    differing: HashSet<TypeId>,
    changed: HashSet<TypeId>,
    read_only: LeftOut,
    unfinished: Vec<(TypeId, Twin)>,
}

pub(super) fn add(module: &mut Module, options: &Options) {
    let restricted = module.holding(|field| field.access != Access::Both);
    let is_read_otherwise = |field: &Field| {
        field.default.is_some() || !field.cleaning.0.is_empty() || field.settings.is_about_input()
    };
    let differing =
        module.holding(|field| field.access != Access::Both || is_read_otherwise(field));
    let named: Vec<TypeId> = module.ids().filter(|&id| module[id].origin.is_named).collect();
    let mut twinning = Twinning {
        module,
        differing,
        changed: HashSet::new(),
        read_only: LeftOut::for_read_only(options),
        unfinished: Vec::new(),
    };
    for id in named {
        if let Some(usage) = &twinning.module[id].origin.usage {
            twinning.twin(
                id,
                if matches!(usage, Usage::Body { is_patch: true, .. }) {
                    Twin::Patch
                } else {
                    Twin::Input
                },
            );
            continue;
        }
        let has_serializer = serializers::wants_input(twinning.module, id);
        if has_serializer
            || restricted.contains(&id)
            || twinning.module.fields(id).iter().any(is_read_otherwise)
        {
            twinning.twin(id, Twin::Input);
        }
        if has_serializer {
            twinning.twin(id, Twin::Patch);
        }
    }
    while let Some((id, kind)) = twinning.unfinished.pop() {
        twinning.finish(id, kind);
    }
}

/// Makes the plain types what a reply has. Serializers need them whole until then.
pub(super) fn strip_originals(module: &mut Module) {
    for def in module
        .types
        .iter_mut()
        .filter(|def| def.origin.twin_of.is_none() && !def.origin.place.owner.is_request)
    {
        if let Body::Struct(body) = &mut def.body {
            leave_out(body, Access::is_in_output, LeftOut::Dropped);
            body.fields
                .iter_mut()
                .filter(|field| field.may_be_withheld())
                .for_each(|field| field.presence = Presence::Optional);
        }
    }
}

fn leave_out(body: &mut Struct, stays: fn(Access) -> bool, fate: LeftOut) {
    body.left_out.extend(
        body.fields.extract_if(.., |field| !stays(field.access)).map(|field| (field.key, fate)),
    );
}

impl Twinning<'_> {
    fn twin(&mut self, original: TypeId, kind: Twin) -> TypeId {
        // What is written inside a request is changed in place, since nothing else needs it.
        if self.module[original].origin.place.owner.is_request {
            if self.changed.insert(original) {
                self.unfinished.push((original, kind));
            }
            return original;
        }
        self.module.twin(original, kind).unwrap_or_else(|| {
            let mut def = self.module[original].clone();
            def.origin.twin_of = Some((original, kind));
            let twin = self.module.add(def);
            self.module.twins.insert((original, kind), twin);
            self.unfinished.push((twin, kind));
            twin
        })
    }

    fn finish(&mut self, id: TypeId, kind: Twin) {
        let mut body = std::mem::replace(&mut self.module[id].body, Body::Alias(Type::Never));
        let is_patch = kind == Twin::Patch && matches!(body, Body::Struct(_));
        if let Body::Struct(body) = &mut body {
            let settings = self.module[id].origin.settings.clone();
            self.keep_key(body, &settings);
            leave_out(body, Access::is_in_input, self.read_only);
            body.fields.iter_mut().for_each(|field| {
                if is_patch { self.patch_field(field) } else { input_field(field, &settings) }
            });
        }
        if let (Twin::Patch, Body::Alias(ty) | Body::Newtype(ty)) = (kind, &mut body) {
            // A PATCH of a list of a serializer's objects is a list of patches.
            match ty.bare().clone() {
                Type::List(mut item)
                    if item.named().is_some_and(|item| {
                        serializers::wants_input(self.module, self.module.resolve(item))
                    }) =>
                {
                    self.patch_type(&mut item);
                    *ty = Type::List(item).checked(ty.steps());
                }
                _ => self.patch_type(ty),
            }
        }
        for held in body.types_mut().into_iter().filter_map(Type::named_mut) {
            if self.differing.contains(held) || self.module[*held].origin.place.owner.is_request {
                *held = self.twin(*held, Twin::Input);
            }
        }
        if is_patch {
            // They are about the whole object, which a patch is not.
            self.module[id].steps.clear();
        }
        self.module[id].body = body;
    }

    /// A read-only key stays, to tell which model a nested object means. Then that may be all it says.
    fn keep_key(&self, body: &mut Struct, settings: &Settings) {
        let Some(key) = &settings.key else { return };
        for field in body
            .fields
            .iter_mut()
            .filter(|field| field.key == key.value && field.access == Access::ReadOnly)
        {
            (field.access, field.presence) = (Access::Both, Presence::Optional);
        }
    }

    fn patch_field(&mut self, field: &mut Field) {
        let mut ty = field.ty.clone();
        self.patch_type(&mut ty);
        let is_clearable = field.presence != Presence::Required
            && field.default.is_none()
            && field.settings.default.is_none()
            && field.settings.required_on.is_none();
        field.ty =
            as_requested(field, if is_clearable && !ty.is_nullable() { ty.nullable() } else { ty });
        (field.presence, field.default) = (Presence::Optional, None);
    }

    /// Objects are merged, and all else is replaced whole.
    fn patch_type(&mut self, ty: &mut Type) {
        let is_object = |ty: &Type| match ty.non_null().bare() {
            Type::Map(_) | Type::Value => true,
            other => {
                matches!(other, Type::Named(id) if matches!(self.module[self.module.resolve(*id)].body, Body::Struct(_)))
            }
        };
        match ty {
            Type::Checked(inner, _) if is_object(inner) => {
                *ty = Type::clone(inner);
                self.patch_type(ty);
            }
            Type::Nullable(inner) => self.patch_type(inner),
            Type::Map(value)
                if is_object(value)
                    && value.named().is_none_or(|id| !self.differing.contains(&id)) =>
            {
                **value = Type::Value
            }
            Type::Map(value) if !value.is_nullable() && !is_object(value) => {
                **value = value.clone().nullable()
            }
            Type::Named(id) => match &self.module[self.module.resolve(*id)].body {
                Body::Struct(_) => *id = self.twin(self.module.resolve(*id), Twin::Patch),
                Body::Newtype(inner)
                    if matches!(inner.bare(), Type::Map(_)) && inner.named().is_none() =>
                {
                    *ty = inner.clone();
                    self.patch_type(ty);
                }
                _ => {}
            },
            _ => {}
        }
    }
}

fn input_field(field: &mut Field, object: &Settings) {
    let settings = &field.settings;
    let writable_views =
        || object.views.iter().flat_map(|views| &views.0).filter(|(_, view)| is_on(&view.writable));
    let may_be_left_out = |(_, view): &(_, crate::schema::settings::View)| {
        view.extends.is_some()
            || view.omit.iter().flat_map(|names| &names.value).any(|name| name.value == field.key)
            || view
                .fields
                .as_ref()
                .is_some_and(|names| names.iter().all(|name| name.value != field.key))
    };
    // A default that is filled in here would pass for the client's word.
    let is_filled = field.default.is_some()
        && settings.writable.is_none()
        && settings.writable_on.is_none()
        && settings.default.is_none();
    field.presence = match () {
        () if writable_views().any(may_be_left_out) => Presence::Optional,
        () if is_filled => Presence::Filled,
        () if field.is_always_required() => Presence::Required,
        () => Presence::Optional,
    };
    field.ty = as_requested(field, field.ty.clone());
}

/// With the field's cleaning and its own messages.
fn as_requested(field: &Field, ty: Type) -> Type {
    match (field.cleaning.around(ty), field.messages()) {
        (ty, messages) if messages.is_empty() => ty,
        (ty, messages) => Type::Worded(ty.into(), messages),
    }
}
