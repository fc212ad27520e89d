//! What a property's annotations and settings make of its field.

use std::rc::Rc;

use super::Lowering;
use super::term::Term;
use crate::ir::{Access, Binding, Cleaning, CleaningStep, DefaultValue, Field, Presence, Type};
use crate::schema::settings::{Case, is_on};
use crate::schema::{Kinds, Notes, SchemaId, Settings};

impl Lowering<'_> {
    /// `term` is the object's, and `tops` are the property's schemas.
    pub(super) fn field_of(
        &mut self,
        term: &Term,
        key: &Rc<str>,
        ty: Type,
        presence: Presence,
        tops: &[SchemaId],
    ) -> Field {
        let graph = self.graph;
        let notes: Vec<&Notes> =
            graph.value_closure(tops).into_iter().map(|id| &graph[id].notes).collect();
        let span = tops.last().map_or(term.span, |&top| graph[top].span);
        let settings = graph.property_settings(tops);
        let (is_read_only, is_write_only) =
            (notes.iter().any(|notes| notes.read_only), notes.iter().any(|notes| notes.write_only));
        if is_read_only && is_write_only {
            self.diagnostics.warn(
                span,
                format!("`{key}` is both `readOnly` and `writeOnly`; it is read as write-only"),
            );
        }
        let is_password = notes.iter().any(|notes| notes.is_password());
        let has_serializer = || self.settings(&term.tops).serializer_keys().next().is_some();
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
        let default = default.filter(|json| {
            (presence != Presence::Required || access == Access::Hidden)
                && tops.iter().all(|&top| graph.admits(top, json))
        });
        Field {
            key: Rc::clone(key),
            name: Binding::default(),
            ty,
            presence,
            access,
            is_secret: is_write_only || is_password,
            default: default.map(|json| DefaultValue { json: json.clone(), literal: None }),
            cleaning: self.cleaning(term, tops, &settings, is_write_only || is_password),
            docs: self.docs(tops),
            span,
            tops: tops.to_vec(),
            settings: Rc::new(settings),
        }
    }

    fn cleaning(
        &mut self,
        term: &Term,
        tops: &[SchemaId],
        own: &Settings,
        is_secret: bool,
    ) -> Cleaning {
        let graph = self.graph;
        let kinds = tops.iter().fold(Kinds::NOT_NULL, |kinds, &top| kinds & self.kinds_of(top));
        let is_text = kinds == Kinds::STRING
            || (kinds == Kinds::ARRAY && self.kinds_of_items(tops) == Kinds::STRING);
        let items: Vec<SchemaId> =
            graph.value_closure(tops).into_iter().filter_map(|part| graph[part].items).collect();
        let mut settings = graph.property_settings(&items);
        settings.merge(own);
        let of_object = || {
            graph
                .closure(&term.tops)
                .into_iter()
                .rev()
                .find_map(|part| graph[part].settings.as_ref()?.trim.clone())
        };
        let trim = settings.trim.clone().or_else(of_object).or_else(|| graph.settings.trim.clone());
        let case = settings.case.as_ref().map(|case| case.value);
        let steps = [
            (is_on(&trim) && is_text && !is_secret, CleaningStep::Trim),
            (case == Some(Case::Lower) && is_text, CleaningStep::Lower),
            (case == Some(Case::Upper) && is_text, CleaningStep::Upper),
            (is_on(&settings.blank_as_null) && kinds != Kinds::OBJECT, CleaningStep::BlankAsNull),
        ];
        Cleaning(
            steps.into_iter().filter(|(is_taken, _)| *is_taken).map(|(_, step)| step).collect(),
        )
    }
}

/// What a hook computes cannot be set. Nor can what a guard hides, unless another guard says who may.
fn implies_read_only(settings: &Settings) -> bool {
    settings.computed.as_ref().is_some_and(|computed| computed.0.is_some())
        || settings.link.is_some()
        || settings.relation.as_ref().is_some_and(|relation| is_on(&relation.keys.text))
        || (settings.visible.is_some() && settings.writable.is_none())
}
