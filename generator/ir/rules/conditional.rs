//! Annotations and settings in schemas that are only checked: `then`, `else`, `dependentSchemas`,
//! `contains`, and the branches of a union that does not shape the type.
//!
//! Whether such a schema applies is known only for each value, so a serializer cannot follow its
//! settings. That is an error, with two exceptions that are safe to apply always: a secret is never
//! written, and a property that is declared only under a condition has its access at all times.

use std::collections::HashSet;

use indexmap::IndexSet;

use super::inner::{Found, Walk};
use crate::ir::{Contents, Field, Position, TypeId};
use crate::load::Span;
use crate::schema::settings::{Effect, Key};
use crate::schema::{Graph, Schema, SchemaId};

/// Whether a schema is `readOnly`, `writeOnly` or a password.
pub(super) fn limits_access(schema: &Schema) -> bool {
    schema.notes.read_only || schema.notes.write_only || schema.notes.is_password()
}

/// A setting of a schema that changes what a serializer does with a value.
fn setting_of(schema: &Schema) -> Option<(Key, Span)> {
    let changes_values = |&(key, _): &(Key, Span)| {
        use crate::schema::settings::Belongs::{Holder, Property, Value};
        let kind = key.kind();
        kind.is_object_guard()
            || matches!(key, Key::Extend | Key::Computed | Key::Link)
            || (matches!(kind.belongs, Holder | Property | Value)
                && !matches!(kind.effect, Effect::Types | Effect::Hint))
    };
    schema.settings.as_ref()?.keys().find(changes_values)
}

/// The schemas that may apply to a value beside `parts`, which always do.
fn conditional_parts(graph: &Graph, parts: &IndexSet<SchemaId>) -> IndexSet<SchemaId> {
    let mut pending: Vec<SchemaId> = Vec::new();
    for part in parts.iter().map(|&part| &graph[part]) {
        let open =
            part.unions.iter().filter(|union| !union.branches.iter().any(|id| parts.contains(id)));
        pending.extend(
            part.consequences().chain(open.flat_map(|union| union.branches.iter().copied())),
        );
    }
    let mut found = IndexSet::new();
    while let Some(id) = pending.pop() {
        if !parts.contains(&id) && found.insert(id) {
            let branches = graph[id].unions.iter().flat_map(|union| &union.branches);
            pending.extend(
                graph[id].all_of.iter().chain(branches).copied().chain(graph[id].consequences()),
            );
        }
    }
    found
}

/// For a value that is no object, which has its own turn, and no union, whose variants have theirs.
pub(super) fn apply_to_value(walk: &mut Walk<'_>, position: &Position<'_>, found: &mut Found) {
    let (module, graph) = (walk.module, walk.graph);
    let mut core = position.clone();
    for _ in 0..16 {
        core = match core.contents(module, graph) {
            Contents::Nullable(same)
            | Contents::Boxed(same)
            | Contents::Newtype(_, same)
            | Contents::Joined { list: same, .. } => same,
            Contents::Object(_) | Contents::Union(..) => return,
            Contents::Leaf
            | Contents::Enum(_)
            | Contents::List(_)
            | Contents::Array(..)
            | Contents::Map(_)
            | Contents::Tuple(..) => break,
        };
    }
    let parts = graph.applying(&position.schemas);
    let mut unchecked: Vec<SchemaId> = Vec::new();
    for part in parts.iter().map(|&part| &graph[part]) {
        unchecked.extend(part.contains.map(|contains| contains.schema));
        unchecked.extend(part.unevaluated_items);
    }
    for id in conditional_parts(graph, &parts) {
        let schema = &graph[id];
        let is_read_only = found.is_read_only;
        found.note(schema);
        found.is_read_only = is_read_only;
        if setting_of(schema).is_some() || (schema.notes.read_only && !is_read_only) {
            refuse(walk, schema);
        }
        unchecked.extend(schema.of_elements().chain(schema.properties.values().copied()));
    }
    let typed =
        position.all(module, graph).into_iter().flat_map(|(_, inner)| inner.own_parts(graph));
    if !unchecked.is_empty() {
        refuse_all_in(walk, unchecked, typed.collect());
    }
}

/// `found` has an entry for each of the object's `fields`.
pub(super) fn apply_to_object(
    walk: &mut Walk<'_>,
    id: TypeId,
    fields: &[Field],
    found: &mut [Found],
) {
    let (module, graph) = (walk.module, walk.graph);
    let typed = |field: &Field| -> HashSet<SchemaId> {
        let positions = Position::of(field).all(module, graph).into_iter();
        positions.flat_map(|(_, position)| position.own_parts(graph)).collect()
    };
    let parts = graph.applying(&module[id].origin.schemas);
    for schema in conditional_parts(graph, &parts).into_iter().map(|part| &graph[part]) {
        if setting_of(schema).is_some() {
            refuse(walk, schema);
        }
        refuse_all_in(
            walk,
            schema.of_elements().collect(),
            fields.iter().flat_map(typed).collect(),
        );
        for (key, &property) in &schema.properties {
            let own = fields.iter().position(|field| field.others.is_none() && field.key == *key);
            let mut known = own.map_or_else(HashSet::new, |index| typed(&fields[index]));
            let mut unchecked = vec![property];
            if let Some(index) = own.filter(|&index| fields[index].schemas.is_empty()) {
                let plain = graph.applying(&[property]).into_iter();
                for part in plain.filter(|&part| setting_of(&graph[part]).is_none()) {
                    found[index].note(&graph[part]);
                    unchecked.extend(inside(&graph[part]));
                    known.insert(part);
                }
            }
            refuse_all_in(walk, unchecked, known);
        }
    }
}

/// The schemas that describe a value or what is in it, and do not just test it.
fn inside(schema: &Schema) -> impl Iterator<Item = SchemaId> {
    let branches = schema.unions.iter().flat_map(|union| &union.branches);
    let members = schema.all_of.iter().chain(branches).chain(schema.properties.values());
    members.copied().chain(schema.consequences()).chain(schema.of_elements())
}

/// Refuses what limits access or changes values in these schemas, short of those in `known`.
fn refuse_all_in(walk: &mut Walk<'_>, mut pending: Vec<SchemaId>, mut known: HashSet<SchemaId>) {
    while let Some(id) = pending.pop() {
        let schema = &walk.graph[id];
        if !known.insert(id) {
            continue;
        }
        if limits_access(schema) || setting_of(schema).is_some() {
            return refuse(walk, schema);
        }
        pending.extend(inside(schema));
    }
}

fn refuse(walk: &mut Walk<'_>, schema: &Schema) {
    let (name, span) = match setting_of(schema) {
        Some((key, span)) => (key.name(), span),
        None if schema.notes.read_only => ("readOnly", schema.span),
        None if schema.notes.write_only => ("writeOnly", schema.span),
        None => ("format: password", schema.span),
    };
    let message = format!(
        "a serializer cannot honour `{name}` in a schema that holds only under a condition"
    );
    walk.diagnostics.error(span, message).help(
        "declare the property with it under `properties`, or make each case a branch of a `oneOf`",
    );
}
