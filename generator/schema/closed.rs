//! Inheritance from a closed object, as the .NET tools write it:
//!
//! ```yaml
//! Entity: {additionalProperties: false, properties: {id: {}}}
//! Invoice: {allOf: [{$ref: Entity}, {additionalProperties: false, properties: {total: {}}}]}
//! ```
//!
//! By the letter each part refuses the other's properties, so an invoice can have neither. What is
//! meant is that the merged object is closed, which is `unevaluatedProperties: false`.

use std::collections::HashMap;

use super::{Graph, Repair, Schema, SchemaId};
use crate::diagnostic::Diagnostics;

/// Only for OpenAPI. Returns the schemas that are now closed as a whole.
pub(super) fn close_merged_objects(
    graph: &mut Graph,
    diagnostics: &mut Diagnostics,
) -> Vec<SchemaId> {
    let found: Vec<(SchemaId, SchemaId)> =
        graph.ids().filter_map(|id| Some((id, refusing_part(graph, id)?))).collect();
    // All copies are made before any schema changes, since one of these may include another.
    let mut copies = HashMap::new();
    let mut changes = Vec::new();
    for &(id, part) in &found {
        graph.repair(id, Repair::Merge(graph.closure(&[id]).into_iter().collect()));
        let members = graph[id].all_of.clone();
        let opened: Vec<_> =
            members.into_iter().map(|own| opened(graph, own, &mut copies)).collect();
        changes.push((id, opened, graph[part].additional_properties));
        diagnostics
            .warn(
                graph[id].span,
                "`additionalProperties: false` on one part refuses the properties of the others; \
                 it is applied to the merged object",
            )
            .help("in OpenAPI 3.1, say `unevaluatedProperties: false` beside the `allOf` instead");
    }
    for (id, all_of, nothing) in changes {
        if is_closed(graph, id) {
            graph[id].additional_properties = None;
        }
        (graph[id].all_of, graph[id].unevaluated_properties) = (all_of, nothing);
    }
    found.into_iter().map(|(id, _)| id).collect()
}

fn is_closed(graph: &Graph, id: SchemaId) -> bool {
    graph[id].additional_properties.is_some_and(|others| graph[others].kinds.is_empty())
}

/// A closed part of a merger that lacks a property which another part declares.
fn refusing_part(graph: &Graph, id: SchemaId) -> Option<SchemaId> {
    let schema = &graph[id];
    let own = usize::from(!schema.properties.is_empty() || is_closed(graph, id));
    if schema.all_of.len() + own < 2 {
        return None;
    }
    let parts = graph.closure(&[id]);
    let refuses_some = |&part: &SchemaId| {
        let mut declared = parts.iter().flat_map(|&other| graph[other].properties.keys());
        declared.any(|key| {
            graph[part].schemas_of_property(key) == graph[part].additional_properties.as_slice()
        })
    };
    parts.iter().copied().filter(|&part| is_closed(graph, part)).find(refuses_some)
}

/// The schema, or a copy in which neither it nor what it includes is closed.
fn opened(graph: &mut Graph, id: SchemaId, copies: &mut HashMap<SchemaId, SchemaId>) -> SchemaId {
    if let Some(&known) = copies.get(&id) {
        return known;
    }
    let members = graph[id].all_of.clone();
    let all_of: Vec<SchemaId> = members.iter().map(|&own| opened(graph, own, copies)).collect();
    let mut result = id;
    if all_of != members || is_closed(graph, id) {
        let mut copy = Schema { name: None, all_of, ..graph[id].clone() };
        copy.additional_properties.take_if(|_| is_closed(graph, id));
        if graph[id].name.is_some() {
            (copy.notes.title, copy.notes.description, copy.notes.deprecated) = (None, None, false);
        }
        result = graph.add(copy);
    }
    copies.insert(id, result);
    result
}
