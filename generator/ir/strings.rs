//! Which strings does `--strings compact` change?
//!
//! It changes the fields of plain structs, and the items and values inside them. A struct that a
//! serializer deals with keeps `String`, since the application's model decides there. So does a
//! field with a default, and a newtype or a union, whose conversions are to and from `String`.

use std::collections::HashSet;

use super::{Body, Module, Type};
use crate::config::{Options, Strings};
use crate::schema::Graph;

pub(super) fn make_compact(module: &mut Module, graph: &Graph, options: &Options) {
    if options.strings != Strings::Compact {
        return;
    }
    // With the schemas that they extend, since a child can be built from its parent's fields.
    let served = module
        .types
        .iter()
        .filter(|def| def.origin.has_serializer() || def.origin.copy_of.is_some());
    let served: HashSet<_> = served.flat_map(|def| graph.closure(&def.origin.schemas)).collect();
    for def in &mut module.types {
        let Body::Struct(body) = &mut def.body else { continue };
        if def.origin.schemas.iter().any(|schema| served.contains(schema)) {
            continue;
        }
        let fields =
            body.fields.iter_mut().filter(|own| own.default.is_none() && own.implied.is_none());
        let maps = body.maps.iter_mut().map(|map| &mut map.ty);
        fields.map(|field| &mut field.ty).chain(maps).for_each(compact);
    }
}

fn compact(ty: &mut Type) {
    match ty {
        Type::String => *ty = Type::CompactString,
        Type::Joined { .. } => {}
        other => other.inner_mut().into_iter().for_each(compact),
    }
}
