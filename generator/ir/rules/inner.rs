//! What stands inside a property, and holds for the whole of it.
//!
//! A reply cannot have a list without its items, so this makes `codes` write-only:
//!
//! ```yaml
//! codes: {type: array, items: {type: string, format: password}}
//! ```

use std::collections::HashSet;
use std::rc::Rc;

use super::conditional;
use crate::diagnostic::Diagnostics;
use crate::ir::{Access, Body, Coverage, Field, Module, Position, TypeId};
use crate::schema::settings::implies_read_only;
use crate::schema::settings::{Belongs, is_on};
use crate::schema::{Graph, Schema, SchemaId, Settings};

pub(super) struct Walk<'a> {
    pub(super) module: &'a Module,
    pub(super) graph: &'a Graph,
    /// See `annotated`.
    pub(super) annotated: &'a HashSet<SchemaId>,
    pub(super) diagnostics: &'a mut Diagnostics,
    /// Whether a serializer reaches the type at hand. Only then is anything an error.
    pub(super) is_served: bool,
}

/// What the positions of one property say.
pub(super) struct Found {
    pub(super) settings: Rc<Settings>,
    pub(super) is_secret: bool,
    pub(super) is_write_only: bool,
    pub(super) is_read_only: bool,
}

impl Found {
    pub(super) fn note(&mut self, schema: &Schema) {
        let notes = &schema.notes;
        self.is_secret |= notes.write_only || notes.is_password();
        self.is_write_only |= notes.write_only;
        self.is_read_only |= notes.read_only;
    }

    /// For a serializer. `declared` is what the property's own schemas make of it. A read-only
    /// password, such as a token that the server hands out, is written.
    pub(super) fn access(&self, declared: Access) -> Access {
        match declared {
            _ if is_on(&self.settings.hidden) => Access::Hidden,
            Access::Hidden | Access::WriteOnly => declared,
            Access::Both if self.is_write_only || (self.is_secret && !self.is_read_only) => {
                Access::WriteOnly
            }
            // No client may set it, and none may see it.
            Access::ReadOnly if self.is_write_only => Access::Hidden,
            _ if self.is_read_only || implies_read_only(&self.settings) => Access::ReadOnly,
            Access::Both | Access::ReadOnly => declared,
        }
    }
}

/// The schemas that have an annotation or a setting, or hold a value that has. The walk passes
/// over all others, which in a large spec are nearly all.
pub(super) fn annotated(graph: &Graph) -> HashSet<SchemaId> {
    let has_own =
        |&id: &SchemaId| graph[id].settings.is_some() || conditional::limits_access(&graph[id]);
    let mut pending: Vec<SchemaId> = graph.ids().filter(has_own).collect();
    let mut found: HashSet<SchemaId> = pending.iter().copied().collect();
    if found.is_empty() {
        return found;
    }
    let mut holders = std::collections::HashMap::<SchemaId, Vec<SchemaId>>::new();
    for id in graph.ids() {
        for inner in graph[id].in_place().chain(graph[id].of_elements()) {
            holders.entry(inner).or_default().push(id);
        }
    }
    while let Some(id) = pending.pop() {
        pending.extend(holders.get(&id).into_iter().flatten().filter(|&&next| found.insert(next)));
    }
    found
}

impl Walk<'_> {
    pub(super) fn is_annotated(&self, field: &Field) -> bool {
        let of_others = field.others.iter().flat_map(|others| &others.schemas);
        field.schemas.iter().chain(of_others).any(|id| self.annotated.contains(id))
    }

    pub(super) fn inside(&mut self, field: &Field) -> Found {
        let (module, graph) = (self.module, self.graph);
        let settings = Rc::clone(&field.settings);
        let mut found =
            Found { settings, is_secret: false, is_write_only: false, is_read_only: false };
        if !self.is_served && !self.is_annotated(field) {
            return found;
        }
        let start = Position::of(field);
        let mut settings = Settings::default();
        for (index, (coverage, position)) in start.all(module, graph).into_iter().enumerate() {
            for part in position.own_parts(graph).into_iter().map(|part| &graph[part]) {
                let was_read_only = found.is_read_only;
                found.note(part);
                if coverage == Coverage::Part && part.notes.read_only {
                    found.is_read_only = was_read_only;
                    self.refuse_read_only_part(field, part, was_read_only);
                }
            }
            if index > 0 {
                settings.merge(&position.settings(graph).belonging(&[Belongs::Holder]));
            }
            if self.is_served {
                conditional::apply_to_value(self, &position, &mut found);
            }
        }
        settings.merge(&start.settings(graph));
        if self.is_served {
            found.settings = Rc::new(settings);
        }
        found
    }

    fn refuse_read_only_part(&mut self, field: &Field, part: &Schema, is_all_read_only: bool) {
        if self.is_served && !is_all_read_only && field.access.is_in_input() {
            let message = format!(
                "one variant or slot of `{}` cannot be `readOnly` while the others are writable",
                field.key
            );
            self.diagnostics.error(part.span, message).help("make the whole property `readOnly`");
        }
    }

    /// Whether a list, a tuple or a union has a secret in it, outside of any object.
    pub(super) fn holds_secret(&self, id: TypeId) -> bool {
        let (module, graph, def) = (self.module, self.graph, &self.module[id]);
        if matches!(def.body, Body::Struct(_) | Body::Enum(_) | Body::Alias(_))
            || !def.origin.schemas.iter().any(|schema| self.annotated.contains(schema))
        {
            return false;
        }
        let ty = crate::ir::Type::Named(id);
        let is_secret =
            |part: SchemaId| graph[part].notes.write_only || graph[part].notes.is_password();
        let positions = Position::new(&ty, def.origin.schemas.clone()).all(module, graph);
        positions.iter().any(|(_, position)| position.own_parts(graph).into_iter().any(is_secret))
    }
}
