//! The types for requests.
//!
//! `BookInput` has no read-only field at any depth but a `key`, cleans text and fills in defaults.
//! `BookPatch` is an RFC 7396 merge patch of that. `Book` itself has no write-only field.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::{
    Access, Body, DefaultFrom, Field, LeftOut, Module, Presence, RequestVariant, Step, Struct,
    Type, TypeId,
};
use crate::config::{Change, Edition, Options};
use crate::contract::{Contract, Serving, Unit};
use crate::schema::settings::{Action, is_on};
use crate::schema::{Settings, Usage};

impl Module {
    /// The types that have a field of some kind, or hold a type that does.
    fn holding_fields(&self, is_of_kind: impl Fn(&Field) -> bool) -> HashSet<TypeId> {
        self.holding(|id| self.fields(id).iter().any(&is_of_kind))
    }

    /// The types that are of some kind, or hold a type that is.
    pub(crate) fn holding(&self, is_of_kind: impl Fn(TypeId) -> bool) -> HashSet<TypeId> {
        self.holding_through(is_of_kind, |_| true)
    }

    /// The same, where only some types count as holders.
    pub(super) fn holding_through(
        &self,
        is_of_kind: impl Fn(TypeId) -> bool,
        may_hold: impl Fn(TypeId) -> bool,
    ) -> HashSet<TypeId> {
        let mut pending: Vec<TypeId> = self.ids().filter(|&id| is_of_kind(id)).collect();
        let mut holders: HashMap<TypeId, Vec<TypeId>> = HashMap::new();
        for id in self.ids().filter(|&id| !pending.is_empty() && may_hold(id)) {
            self[id]
                .body
                .types()
                .iter()
                .filter_map(|ty| ty.named())
                .for_each(|held| holders.entry(held).or_default().push(id));
        }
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

    /// The properties that an object's schema names, whether or not its struct holds them.
    pub(crate) fn declared_properties(&self, id: TypeId) -> &[Field] {
        match &self[id].properties[..] {
            all if all.is_empty() || !self[id].origin.is_served => self.fields(id),
            all => &all[..all.partition_point(|field| field.others.is_none())],
        }
    }

    pub(crate) fn request_type(&self, original: TypeId, kind: RequestVariant) -> Option<TypeId> {
        self.request_types.get(&(original, kind)).copied()
    }
}

struct Deriving<'m> {
    module: &'m mut Module,
    /// The types whose input type is not the type itself.
    differing: HashSet<TypeId>,
    changed: HashSet<TypeId>,
    read_only: LeftOut,
    edition: Edition,
    unfinished: Vec<(TypeId, RequestVariant)>,
}

/// Copies the type of each body that will become a patch type, and that may also come whole.
pub(super) fn add_wholes(module: &mut Module, contract: &Contract, options: &Options) {
    for (operation, content) in contract.contents() {
        let is_checked = options.server && !matches!(content.serving, Serving::Only(_));
        if is_checked
            && content.action.is_some()
            && operation.is_whole_beside_patch(content)
            && let Some(unit @ Unit::Whole(root)) = content.unit
            && let Some(ty) = module.type_of_unit(unit)
            && let Type::Named(whole) = module.with_whole_copies(&ty)
        {
            module.wholes.insert(root, whole);
        }
    }
}

pub(super) fn add(module: &mut Module, contract: &Contract, options: &Options) {
    let restricted = module.holding_fields(|field| field.access != Access::Both);
    let is_read_otherwise = |field: &Field| {
        let cleaning = &field.rules.cleaning;
        let is_cleaned = match options.edition().has(Change::ExactRequestTypes) {
            true => !cleaning.is_empty(),
            false => cleaning.is_shallow,
        };
        is_cleaned || field.settings.is_about_input()
    };
    let lone_defaults_count = !options.edition().has(Change::DefaultsNeedNoInputType);
    let own_differs = |module: &Module, id: TypeId| {
        let defaults_count = lone_defaults_count || module[id].origin.has_serializer();
        module.fields(id).iter().any(|field| {
            field.access != Access::Both
                || is_read_otherwise(field)
                || (defaults_count && field.default.is_some())
        })
    };
    let differing = module.holding(|id| own_differs(module, id));
    // Without operations there is no telling what the application will read.
    let has_requests = module.ids().any(|id| module[id].origin.place.owner.is_operation());
    let only_used = has_requests && options.edition().has(Change::OnlyUsedInputTypes);
    let stands_alone = |&id: &TypeId| module[id].origin.is_named || module[id].origin.is_entry;
    let named: Vec<TypeId> = module.ids().filter(stands_alone).collect();
    let variant_for = |root| match contract.has_patch_type(root) {
        true => RequestVariant::Patch,
        false => RequestVariant::Input,
    };
    let mut deriving = Deriving {
        module,
        differing,
        changed: HashSet::new(),
        read_only: LeftOut::for_read_only(options),
        edition: options.edition(),
        unfinished: Vec::new(),
    };
    for (root, id, _) in deriving.module.namesakes.clone() {
        match variant_for(root) {
            RequestVariant::Input if !deriving.differing.contains(&id) => {}
            variant => {
                let own = deriving.request_type(id, variant);
                deriving.module.of_root.insert(root, own);
            }
        }
    }
    for id in named {
        let variant = match &deriving.module[id].origin.usage {
            Some(Usage::Body(_)) => deriving.module[id].origin.root.map(variant_for),
            Some(Usage::Parameters(_)) => Some(RequestVariant::Input),
            Some(Usage::ReplyHeaders(_)) => continue,
            None => None,
        };
        if let Some(variant) = variant {
            deriving.request_type(id, variant);
            continue;
        }
        let has_serializer = deriving.module.asks_for_input(id);
        // A type for a place that the first release passed over is never read from a request.
        let origin = &deriving.module[id].origin;
        let may_be_read = !only_used && origin.is_named && !origin.place.owner.gives_way;
        if has_serializer
            || (may_be_read && (restricted.contains(&id) || own_differs(deriving.module, id)))
        {
            deriving.request_type(id, RequestVariant::Input);
        }
        if has_serializer {
            deriving.request_type(id, RequestVariant::Patch);
        }
    }
    let mut wholes = Vec::from_iter(deriving.module.wholes.clone());
    wholes.sort();
    for (root, id) in wholes {
        if deriving.differing.contains(&id) {
            let input = deriving.request_type(id, RequestVariant::Input);
            deriving.module.wholes.insert(root, input);
        }
    }
    while let Some((id, kind)) = deriving.unfinished.pop() {
        deriving.finish(id, kind);
    }
}

/// Makes the plain types what a reply has. Those that a serializer reaches keep a list of all their
/// properties for it, and the others one of their maps.
pub(super) fn strip_originals(module: &mut Module) {
    for def in module.types.iter_mut().filter(|def| def.origin.variant_of.is_none()) {
        def.properties = match &def.body {
            Body::Struct(body) if def.origin.is_served => body.properties(def.origin.span),
            Body::Struct(body) => body.others(def.origin.span).collect(),
            _ => Vec::new(),
        };
    }
    for def in module
        .types
        .iter_mut()
        .filter(|def| def.origin.variant_of.is_none() && !def.origin.place.owner.is_request)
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

impl Deriving<'_> {
    /// Whether a type's defaults are filled in. A body that is written inside its operation does so
    /// just if it would have had an input type as a component.
    fn fills_defaults(&self, id: TypeId) -> bool {
        let origin = &self.module[id].origin;
        !self.edition.has(Change::DefaultsNeedNoInputType)
            || origin.variant_of.is_some()
            || self.differing.contains(&id)
            || matches!(origin.usage, Some(Usage::Parameters(_)))
    }

    fn request_type(&mut self, original: TypeId, kind: RequestVariant) -> TypeId {
        // What is written inside a request is changed in place, since nothing else needs it.
        if self.module[original].origin.place.owner.is_request {
            if self.changed.insert(original) {
                self.unfinished.push((original, kind));
            }
            return original;
        }
        self.module.request_type(original, kind).unwrap_or_else(|| {
            let mut def = self.module[original].clone();
            def.origin.variant_of = Some((original, kind));
            let variant = self.module.add(def);
            self.module.request_types.insert((original, kind), variant);
            self.unfinished.push((variant, kind));
            variant
        })
    }

    fn finish(&mut self, id: TypeId, kind: RequestVariant) {
        let mut body = std::mem::replace(&mut self.module[id].body, Body::Alias(Type::Never));
        let is_patch = kind == RequestVariant::Patch && matches!(body, Body::Struct(_));
        if let Body::Struct(body) = &mut body {
            let settings = self.module[id].origin.settings.clone();
            self.keep_key(body, &settings);
            leave_out(body, Access::is_in_input, self.read_only);
            let fills_defaults = self.fills_defaults(id);
            for field in &mut body.fields {
                if is_patch {
                    self.patch_field(field);
                } else {
                    self.input_field(field, &settings, fills_defaults);
                }
            }
            // A reply in a view that lacks these may be sent back in a PUT, so they are `Option`s.
            // But this type knows of no view, and decodes what the schema asks for.
            let is_demanded = |field: &&Field| {
                let rules = &field.declared_rules;
                field.presence == Presence::Optional
                    && rules.is_always_required()
                    && rules.is_required(Action::Replace, 0)
            };
            let demanded: Vec<_> =
                body.fields.iter().filter(is_demanded).map(|own| Rc::clone(&own.key)).collect();
            if !demanded.is_empty() && self.edition.has(Change::ExactRequestTypes) {
                self.module[id].steps.push(Step::Required(demanded));
            }
            for map in &mut body.maps {
                if is_patch {
                    self.patch_entry(&mut map.ty);
                }
                map.ty = map.rules.cleaning.of_values().around(map.ty.clone());
            }
        }
        if let (RequestVariant::Patch, Body::Alias(ty) | Body::Newtype(ty)) = (kind, &mut body) {
            // A PATCH of a list of a serializer's objects is a list of patches.
            match ty.bare().clone() {
                Type::List(mut item)
                    if item.named().is_some_and(|item| {
                        self.module.asks_for_input(self.module.resolve(item))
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
                *held = self.request_type(*held, RequestVariant::Input);
            }
        }
        if is_patch {
            // They are about the whole object, which a patch is not.
            self.module[id].steps.clear();
        }
        self.module[id].body = body;
    }

    /// A read-only key stays, to tell which model a nested object means. Then that may be all it
    /// says.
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
        let rules = &field.declared_rules;
        // The read-only key stays in a patch, where null for it is no key.
        let is_optional_key =
            rules.is_key && rules.writable_on.is_empty() && rules.default.is_none();
        let is_clearable = (rules.is_clearable || is_optional_key)
            && (self.edition.has(Change::ExactRequestTypes)
                || field.settings.required_on.is_none());
        field.null_clears = is_clearable && !ty.is_nullable();
        field.ty = as_requested(field, if field.null_clears { ty.nullable() } else { ty });
        (field.presence, field.default) = (Presence::Optional, None);
    }

    fn is_object(&self, ty: &Type) -> bool {
        match ty.non_null().bare() {
            Type::Map(_) | Type::Value => true,
            Type::Named(id) => {
                matches!(self.module[self.module.resolve(*id)].body, Body::Struct(_))
            }
            _ => false,
        }
    }

    /// For the values of a map, or of additional properties: null removes one, and an object is
    /// merged into the one that is there.
    fn patch_entry(&mut self, value: &mut Type) {
        let is_plain_object =
            self.is_object(value) && value.named().is_none_or(|id| !self.differing.contains(&id));
        if matches!(value.bare(), Type::Value)
            || (is_plain_object && !self.edition.has(Change::TypedPatchEntries))
        {
            *value = Type::Value;
            return;
        }
        self.patch_type(value);
        if !value.is_nullable() {
            *value = value.clone().nullable();
        }
    }

    /// Objects are merged, and all else is replaced whole.
    fn patch_type(&mut self, ty: &mut Type) {
        match ty {
            Type::Checked(inner, _) if self.is_object(inner) => {
                *ty = Type::clone(inner);
                self.patch_type(ty);
            }
            Type::Nullable(inner) => self.patch_type(inner),
            Type::Map(value) => self.patch_entry(value),
            Type::Named(id) => match &self.module[self.module.resolve(*id)].body {
                Body::Struct(_) => {
                    *id = self.request_type(self.module.resolve(*id), RequestVariant::Patch)
                }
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

    fn input_field(&self, field: &mut Field, object: &Settings, fills_defaults: bool) {
        let rules = &field.declared_rules;
        // Don't fill in the default of a restricted field: the serializer would think that the
        // client had sent it.
        let mut may_fill = rules.default == Some(DefaultFrom::Schema)
            && field.default.is_some()
            && !rules.is_restricted();
        let mut is_required = rules.is_always_required();
        if self.edition.has(Change::ExactRequestTypes) {
            // The same goes for a field to which a PUT, or a PATCH of a keyed item, gives no
            // default.
            let is_withheld = !rules.withheld_in_views.is_empty();
            let is_updated_as_it_is =
                is_withheld || object.key.is_some() || !rules.access.is_in_output();
            may_fill &= !(is_updated_as_it_is && object.asks_for_serializer());
            is_required &= !is_withheld && rules.is_required(Action::Create, 0);
        } else if may_be_left_out_of_a_view(field, object) {
            (may_fill, is_required) = (false, false);
        }
        field.presence = match (may_fill && fills_defaults, is_required) {
            (true, _) => Presence::Filled,
            (false, true) => Presence::Required,
            (false, false) => Presence::Optional,
        };
        field.ty = as_requested(field, field.ty.clone());
    }
}

/// Edition 1 takes any writable view that extends another for one that may lack the field.
fn may_be_left_out_of_a_view(field: &Field, object: &Settings) -> bool {
    let mut views = object.views.iter().flat_map(|views| &views.0);
    !field.declared_rules.closed_in_views.is_empty()
        || views.any(|(_, view)| is_on(&view.writable) && view.extends.is_some())
}

/// With the field's cleaning and its own messages.
fn as_requested(field: &Field, ty: Type) -> Type {
    match (field.rules.cleaning.around(ty), field.messages()) {
        (ty, messages) if messages.is_empty() => ty,
        (ty, messages) => Type::WithMessages(ty.into(), messages),
    }
}
