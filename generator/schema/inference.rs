//! What can be told only from the whole graph: missing types, and defaults that do not fit.

use std::collections::HashSet;

use super::place::Role;
use super::{Graph, Kinds, Repair, SchemaId, Usage};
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

/// Some generators write `type: object` on each schema that has an `allOf`, also on a list.
pub(super) fn drop_empty_objects(
    graph: &mut Graph,
    lenient: &[SchemaId],
    diagnostics: &mut Diagnostics,
) {
    for &id in lenient {
        let schema = &graph[id];
        if schema.kinds != Kinds::OBJECT || schema.shapes_objects() || !schema.required.is_empty() {
            continue;
        }
        let is_other = |own: &SchemaId| !graph[*own].kinds.overlaps(Kinds::OBJECT);
        if graph.closure(&schema.all_of).iter().any(is_other) {
            let message = "`type: object` contradicts the `allOf` beside it, and is left out";
            diagnostics.warn(schema.span, message);
            graph[id].kinds = Kinds::ALL;
            graph.repair(id, Repair::Remove("type".into()));
        }
    }
}

/// A string in a multipart form is a file if its `encoding` says that it is no text.
pub(super) fn infer_files(graph: &mut Graph) {
    let bodies = graph.usages.iter().filter_map(|(&root, usage)| match usage {
        Usage::Body(usage) => Some((root, usage)),
        _ => None,
    });
    let mut files = Vec::new();
    for (root, usage) in bodies {
        let parts = graph.closure(&[root]);
        let properties = usage
            .files
            .iter()
            .flat_map(|name| parts.iter().filter_map(|&part| graph[part].properties.get(name)));
        files.extend(properties.map(|&id| graph[id].items.unwrap_or(id)));
    }
    for id in files {
        let schema = &mut graph[id];
        let is_encoded = schema.node.iter().any(|node| node.get("contentEncoding").is_some());
        if schema.kinds == Kinds::STRING
            && schema.notes.format.is_none()
            && schema.values.is_none()
            && !is_encoded
        {
            schema.format = Some("binary".into());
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
