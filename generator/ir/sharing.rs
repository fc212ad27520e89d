//! Identical inline enums become one type.
//!
//! The first in the spec is the enum, and the others are aliases of it. So each place keeps its
//! name, whichever is added or removed.

use std::collections::HashMap;

use super::{Body, Module, Type};

pub(super) fn share_enums(module: &mut Module) {
    let mut first = HashMap::new();
    for id in module.in_order() {
        let def = &mut module[id];
        let Body::Enum(body) = &def.body else { continue };
        if def.origin.is_named
            || def.origin.settings.name.is_some()
            || def.origin.settings.model.is_some()
            || !def.steps.is_empty()
        {
            continue;
        }
        let shared =
            *first.entry((body.clone(), def.derives.clone(), def.attributes.clone())).or_insert(id);
        if shared != id {
            def.body = Body::Alias(Type::Named(shared));
        }
    }
}
