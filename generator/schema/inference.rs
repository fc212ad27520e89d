//! What can be told only from the whole graph: missing types, and defaults that do not fit.

use std::collections::HashSet;

use super::place::Role;
use super::{Graph, Kinds, Repair, SchemaId};
use crate::diagnostic::Diagnostics;

/// In OpenAPI, a schema with `properties` and no `type` is meant to be an object, and one with
/// `items` an array. By the letter it would admit every other type too.
pub(super) fn infer_types(graph: &mut Graph, lenient: &[SchemaId], diagnostics: &mut Diagnostics) {
    // A branch may have its type from the schema around the union.
    let mut typed_from_outside = HashSet::new();
    for &id in lenient {
        let parts = graph.closure(&[id]);
        let has_type = parts
            .iter()
            .any(|&part| graph[part].kinds != Kinds::ALL || graph[part].values.is_some());
        let is_typed = has_type || typed_from_outside.contains(&id);
        let kinds = match (
            parts.iter().any(|&part| graph[part].shapes_objects()),
            parts.iter().any(|&part| graph[part].shapes_arrays()),
        ) {
            _ if is_typed
                || graph[id].place.role == Role::Aspect
                || !graph[id].says_something()
                    && graph.named(id).is_some_and(|named| named != id) =>
            {
                None
            }
            (true, false) => Some(("object", Kinds::OBJECT)),
            (false, true) => Some(("array", Kinds::ARRAY)),
            _ => None,
        };
        let mut branches =
            parts.iter().flat_map(|&part| &graph[part].unions).flat_map(|union| &union.branches);
        let admits_other = |kinds: Kinds| {
            branches.any(|&branch| {
                graph
                    .closure(&[branch])
                    .iter()
                    .any(|&part| graph[part].kinds != Kinds::ALL && graph[part].kinds != kinds)
            })
        };
        let kinds = kinds.filter(|(_, kinds)| !{ admits_other }(*kinds));
        if let Some((name, kinds)) = kinds {
            diagnostics
                .warn(graph[id].span, format!("this schema has no `type`; it is read as an {name}"))
                .help(format!("add `type: {name}`"));
            graph[id].kinds = kinds;
            graph.repair(id, Repair::Set("type".into(), name.into()));
        }
        if is_typed || kinds.is_some() {
            typed_from_outside
                .extend(graph[id].in_place().filter(|&inner| graph[inner].name.is_none()));
        }
    }
}

pub(super) fn drop_invalid_defaults(graph: &mut Graph, diagnostics: &mut Diagnostics) {
    for id in graph.ids() {
        if let Some(default) =
            graph[id].notes.default.clone().filter(|default| !graph.admits(id, &default.0))
        {
            diagnostics
                .warn(default.1, "this default is not valid by its own schema; it is left out");
            graph[id].notes.default = None;
            graph.repair(id, Repair::Remove("default".into()));
        }
    }
}
