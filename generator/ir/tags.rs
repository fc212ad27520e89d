//! What a discriminator says about the types of its variants.
//!
//! A child often inherits its tag from the parent as any string, so `Shape::Circle` could hold a
//! circle whose `kind` is `square`.

use std::collections::HashMap;
use std::rc::Rc;

use super::{Body, EnumKind, Field, Literal, Module, Presence, Step, Type, TypeId};
use crate::config::{Change, Options};

pub(super) fn decide(module: &mut Module, options: &Options) {
    // The tag that a struct has under a key in all unions. `None` if there are several.
    let mut tags: HashMap<(TypeId, Rc<str>), Option<String>> = HashMap::new();
    for id in module.ids() {
        let Body::Union(body) = &module[id].body else { continue };
        let Some(key) = &body.discriminator else { continue };
        let mut doubts = Vec::new();
        for variant in &body.variants {
            let held = variant
                .ty
                .named()
                .filter(|_| !variant.ty.has_many())
                .map(|own| module.resolve(own));
            doubts.push(
                !variant.tags.is_empty()
                    && held.is_some_and(|own| !module.has_only_tags(own, key, &variant.tags, 3)),
            );
            let only = variant.tags.first().filter(|_| variant.tags.len() == 1);
            if let Some(held) = held {
                let known = tags.entry((held, Rc::clone(key))).or_insert_with(|| only.cloned());
                known.take_if(|known| Some(&*known) != only);
            }
        }
        if let Body::Union(body) = &mut module[id].body {
            body.variants
                .iter_mut()
                .zip(doubts)
                .for_each(|(own, doubt)| own.can_have_wrong_tag = doubt);
        }
    }
    for id in module.ids() {
        let implied = |field: &Field| {
            let by_edition = || {
                let tag = tags.get(&(id, Rc::clone(&field.key))).cloned().flatten();
                let json = tag.map(Into::into).or_else(|| constant(&field.ty))?;
                module
                    .literal(&json, &field.ty)
                    .filter(|_| options.edition().has(Change::ImpliedTags))
            };
            (field.presence == Presence::Required)
                .then(|| module.only_value(&field.ty).or_else(by_edition))?
        };
        let all: Vec<Option<Literal>> = module.fields(id).iter().map(implied).collect();
        if let Body::Struct(body) = &mut module[id].body {
            body.fields.iter_mut().zip(all).for_each(|(field, own)| field.implied = own);
        }
    }
}

/// The value of a `const` that gives no enum, such as `true`.
fn constant(ty: &Type) -> Option<serde_json::Value> {
    ty.steps().iter().filter(|_| !ty.is_nullable()).find_map(|step| match step {
        Step::Values(values) if values.len() == 1 => values[0].parse().ok(),
        _ => None,
    })
}

impl Module {
    /// Whether every value of a type has one of these tags under `key`. It looks `depth` unions deep.
    fn has_only_tags(&self, id: TypeId, key: &str, tags: &[String], depth: usize) -> bool {
        let body_of =
            |ty: &Type| ty.named().filter(|_| !ty.has_many()).map(|own| self.resolve(own));
        match &self[id].body {
            Body::Struct(body) => {
                body.fields.iter().filter(|field| *field.key == *key).all(|field| {
                    matches!(body_of(&field.ty).map(|own| &self[own].body), Some(Body::Enum(listed))
                    if listed.kind != EnumKind::OpenStrings
                        && listed.constants.iter().all(|constant| tags.contains(&constant.text)))
                })
            }
            Body::Union(body) if depth > 0 => body.variants.iter().all(|variant| {
                body_of(&variant.ty).is_none_or(|own| self.has_only_tags(own, key, tags, depth - 1))
            }),
            _ => false,
        }
    }
}
