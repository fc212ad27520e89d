//! What a property's annotations and settings make of its field.

use std::rc::Rc;

use super::Lowering;
use super::conjunction::Conjunction;
use crate::ir::{Access, Binding, DefaultValue, Field, Presence, Type};
use crate::schema::settings::implies_read_only;
use crate::schema::settings::{Belongs, is_on};
use crate::schema::{Notes, SchemaId};

impl Lowering<'_> {
    /// `conjunction` is the object's, and `schemas` are the property's schemas.
    pub(super) fn field_of(
        &mut self,
        conjunction: &Conjunction,
        key: &Rc<str>,
        ty: Type,
        presence: Presence,
        schemas: &[SchemaId],
    ) -> Field {
        let graph = self.graph;
        let parts = graph.value_closure(schemas);
        let notes: Vec<&Notes> = parts.iter().map(|&id| &graph[id].notes).collect();
        let span = schemas.last().map_or(conjunction.span, |&schema_id| graph[schema_id].span);
        let settings = graph.merged_settings(&parts, &[Belongs::Value]);
        let (is_read_only, is_write_only) =
            (notes.iter().any(|notes| notes.read_only), notes.iter().any(|notes| notes.write_only));
        if is_read_only && is_write_only {
            self.diagnostics.warn(
                span,
                format!("`{key}` is both `readOnly` and `writeOnly`; it is read as write-only"),
            );
        }
        let is_password = notes.iter().any(|notes| notes.is_password());
        let has_serializer =
            || self.settings(&conjunction.schemas).serializer_keys().next().is_some();
        let access = match () {
            () if is_on(&settings.hidden) => Access::Hidden,
            () if is_write_only || (is_password && !is_read_only && has_serializer()) => {
                Access::WriteOnly
            }
            () if is_read_only || implies_read_only(&settings) => Access::ReadOnly,
            () => Access::Both,
        };
        let default =
            notes.iter().rev().find_map(|notes| notes.default.as_deref()).map(|(json, _)| json);
        let default =
            default.filter(|json| schemas.iter().all(|&schema_id| graph.admits(schema_id, json)));
        let (default, spare_default) = match presence {
            Presence::Required if access != Access::Hidden => (None, default.cloned()),
            _ => (default, None),
        };
        Field {
            key: Rc::clone(key),
            name: Binding::default(),
            ty,
            presence,
            access,
            is_secret: is_write_only || is_password || notes.iter().any(|own| own.is_credential),
            default: default.map(|json| DefaultValue {
                json: json.clone(),
                literal: None,
                accessor: None,
            }),
            spare_default,
            docs: self.docs(schemas),
            span,
            schemas: schemas.to_vec(),
            settings: Rc::new(settings),
            rules: Rc::clone(&self.pending_rules),
            declared_rules: Rc::clone(&self.pending_rules),
            others: None,
            implied: None,
            drops_null: false,
            may_be_absent: false,
            null_clears: false,
        }
    }
}
