//! Identical inline types become one type.
//!
//! The first in the spec is the definition, and the others are aliases of it. So each place keeps
//! its name, whichever is added or removed.

use std::collections::HashMap;

use super::{Body, Field, Module, Struct, Type, TypeDef, TypeId, Union};
use crate::config::{Change, Options};

pub(super) fn share(module: &mut Module, options: &Options) {
    let mut order = module.in_order();
    order.retain(|&id| {
        let origin = &module[id].origin;
        !origin.is_named && origin.settings.name.is_none() && origin.settings.model.is_none()
    });
    share_enums(module, &order);
    if options.edition().has(Change::SharedInlineTypes) {
        // A serializer has more to say about a type than its fields do.
        let has_settings =
            |id: TypeId| module[id].origin.is_served && module.asks_for_serializer(id);
        let is_kept =
            |id: TypeId| module[id].origin.has_serializer() || module[id].origin.copy_of.is_some();
        order.retain(|&id| !is_kept(id) && !has_settings(id));
        // Two objects are identical once those inside them are one.
        while share_others(module, &order) {}
    }
}

fn share_enums(module: &mut Module, order: &[TypeId]) {
    let mut first = HashMap::new();
    for &id in order {
        let def = &mut module[id];
        let (Body::Enum(body), []) = (&def.body, &def.steps[..]) else { continue };
        let shared =
            *first.entry((body.clone(), def.derives.clone(), def.attributes.clone())).or_insert(id);
        if shared != id {
            def.body = Body::Alias(Type::Named(shared));
        }
    }
}

/// Tells whether any type became an alias.
fn share_others(module: &mut Module, order: &[TypeId]) -> bool {
    // Only types with the same members, which hold the same types, need to be compared.
    let mut alike: HashMap<(Vec<String>, Vec<TypeId>), Vec<TypeId>> = HashMap::new();
    let mut has_changed = false;
    for &id in order {
        let names = match &module[id].body {
            Body::Struct(body) => {
                body.fields.iter().map(|field| field.name.field.clone()).collect()
            }
            Body::Union(body) => body.variants.iter().map(|variant| variant.name.clone()).collect(),
            _ => continue,
        };
        let held = module[id].body.types().into_iter().filter_map(Type::named);
        let earlier =
            alike.entry((names, held.map(|own| module.resolve(own)).collect())).or_default();
        match earlier.iter().find(|&&other| module.are_identical(&module[other], &module[id])) {
            Some(&shared) => {
                if module[id].origin.is_carried && !module[shared].origin.is_carried {
                    (module[shared].origin.is_served, module[shared].origin.is_carried) =
                        (true, true);
                    module[shared].views = module[id].views.clone();
                }
                (module[id].body, module[id].steps) =
                    (Body::Alias(Type::Named(shared)), Vec::new());
                has_changed = true;
            }
            None => earlier.push(id),
        }
    }
    has_changed
}

fn pairwise<T>(left: &[T], right: &[T], are_same: impl Fn(&T, &T) -> bool) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(left, right)| are_same(left, right))
}

impl Module {
    /// The docs of the types themselves may differ, since each alias has its own.
    fn are_identical(&self, left: &TypeDef, right: &TypeDef) -> bool {
        // A type for replies is yet to lose its write-only fields.
        let will_lose_fields = |def: &TypeDef| {
            def.origin.variant_of.is_none()
                && !def.origin.place.owner.is_request
                && matches!(&def.body, Body::Struct(body) if body.fields.iter().any(|own| !own.access.is_in_output() || own.may_be_withheld()))
        };
        let are_bodies_same = match (&left.body, &right.body) {
            (Body::Struct(left), Body::Struct(right)) => are_same_structs(left, right),
            (Body::Union(left), Body::Union(right)) => are_same_unions(left, right),
            _ => false,
        };
        are_bodies_same
            && pairwise(&left.body.types(), &right.body.types(), |left, right| {
                self.resolved(left) == self.resolved(right)
            })
            && (&left.steps, &left.derives, &left.attributes)
                == (&right.steps, &right.derives, &right.attributes)
            && left.has_secret() == right.has_secret()
            && will_lose_fields(left) == will_lose_fields(right)
    }
}

fn are_same_structs(left: &Struct, right: &Struct) -> bool {
    let are_same = |left: &Field, right: &Field| {
        (&left.key, left.presence, left.access, &left.docs)
            == (&right.key, right.presence, right.access, &right.docs)
            && (left.is_secret, left.drops_null, left.may_be_withheld())
                == (right.is_secret, right.drops_null, right.may_be_withheld())
            && left.default.as_ref().map(|own| &own.json)
                == right.default.as_ref().map(|own| &own.json)
            && left.messages() == right.messages()
    };
    (&left.left_out, left.is_closed) == (&right.left_out, right.is_closed)
        && pairwise(&left.fields, &right.fields, are_same)
        && pairwise(&left.maps, &right.maps, |left, right| {
            (&left.pattern, left.is_secret) == (&right.pattern, right.is_secret)
        })
}

fn are_same_unions(left: &Union, right: &Union) -> bool {
    (&left.arms, left.kinds, &left.discriminator, left.is_open)
        == (&right.arms, right.kinds, &right.discriminator, right.is_open)
        && pairwise(&left.variants, &right.variants, |left, right| {
            (&left.docs, &left.tags) == (&right.docs, &right.tags)
        })
}
