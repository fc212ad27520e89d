//! What is said about a serializer's properties: the table for forms, and what they inherit.

use super::Builder;
use crate::ir::{ALL_ACTIONS, Access, Body, Contents, EnumKind, Field, Position};
use crate::rust::unescaped;
use crate::schema::settings::Action;
use crate::schema::{Kinds, Limit};
use crate::serializers::{FieldInfo, Parent, SerializerId};
use crate::spelling::snake;

impl<'a> Builder<'a> {
    pub(super) fn metadata(&mut self, serializer: SerializerId) -> Vec<FieldInfo> {
        let listed =
            self.fields(serializer).iter().filter(|field| field.rules.access != Access::Hidden);
        listed.map(|field| self.field_info(field)).collect()
    }

    fn field_info(&mut self, field: &'a Field) -> FieldInfo {
        let (graph, rules) = (self.graph, &field.rules);
        let parts: Vec<_> =
            graph.value_closure(&field.schemas).into_iter().map(|id| &graph[id]).collect();
        let items = self.items(&Position::of(field));
        let choices =
            self.choices(&items.clone().unwrap_or_else(|| Position::of(field)).non_null());
        let kinds = parts.iter().fold(Kinds::NOT_NULL, |kinds, part| kinds & part.kinds);
        let kind = match (
            choices.is_empty(),
            items.is_some(),
            parts.iter().rev().find_map(|part| part.notes.format.as_deref()),
        ) {
            (false, true, _) => "multiple choice",
            (false, false, _) => "choice",
            (_, _, Some(format)) if kinds == Kinds::STRING => format,
            _ => Kinds::NAMED
                .iter()
                .find(|(_, named)| *named == kinds)
                .map_or("any", |(name, _)| name),
        };
        let mut limits: Vec<(&'static str, String)> =
            parts.iter().flat_map(|part| &part.limits).filter_map(limit).collect();
        let digits = [
            ("max_digits", &field.settings.max_digits),
            ("decimal_places", &field.settings.decimal_places),
        ];
        limits.extend(
            digits
                .into_iter()
                .filter_map(|(name, count)| Some((name, count.as_ref()?.to_string()))),
        );
        FieldInfo {
            key: field.key.clone(),
            label: field.docs.title.as_deref().map_or_else(|| in_words(&field.key), str::to_owned),
            kind: kind.to_owned(),
            description: field.docs.description.clone(),
            is_required: rules.is_required(Action::Create, 0),
            is_read_only: !ALL_ACTIONS.iter().any(|&action| rules.is_writable(action, 0)),
            is_write_only: !rules.access.is_in_output(),
            choices,
            limits,
            initial: field
                .default
                .as_ref()
                .map(|default| &default.json)
                .or(field.default_for_requests())
                .filter(|_| !field.is_secret)
                .map(ToString::to_string),
            style: field.settings.style.as_ref().map(|style| style.0.to_string()),
        }
    }

    fn choices(&self, position: &Position<'a>) -> Vec<(String, String)> {
        let Contents::Enum(id) = self.contents(position) else { return Vec::new() };
        let Body::Enum(body) = &self.module[id].body else { return Vec::new() };
        let json = |text: &str| {
            if body.kind == EnumKind::Integers {
                text.to_owned()
            } else {
                serde_json::Value::from(text).to_string()
            }
        };
        body.constants
            .iter()
            .map(|constant| {
                (
                    json(&constant.text),
                    constant.docs.title.as_deref().unwrap_or(&constant.text).to_owned(),
                )
            })
            .collect()
    }

    pub(super) fn parents(&self, serializer: SerializerId) -> Vec<Parent> {
        let module = self.module;
        let included = self.graph.closure(&module[self.all[serializer].wire].origin.schemas);
        let named = included.into_iter().filter_map(|schema| module.type_of(schema));
        let parent = |ty| {
            let inherited = |own: &Field| {
                let is_same = |theirs: &&Field| {
                    theirs.key == own.key
                        && theirs.ty.is_same_rust_type(&own.ty)
                        && theirs.is_always_written() == own.is_always_written()
                };
                let theirs = module.fields(ty).iter().find(is_same)?;
                Some((own.name.field.clone(), theirs.name.field.clone()))
            };
            Parent {
                ty,
                method: format!("from_{}", snake(unescaped(&module[ty].name))),
                taken: module
                    .fields(self.all[serializer].wire)
                    .iter()
                    .filter_map(inherited)
                    .collect(),
            }
        };
        named
            .filter(|&ty| ty != self.all[serializer].wire && self.all[serializer].is_public)
            .map(parent)
            .filter(|parent| !parent.taken.is_empty())
            .collect()
    }
}

fn limit(limit: &Limit) -> Option<(&'static str, String)> {
    Some(match limit {
        Limit::MinLength(count) | Limit::MinItems(count) => ("min_length", count.to_string()),
        Limit::MaxLength(count) | Limit::MaxItems(count) => ("max_length", count.to_string()),
        Limit::Minimum(bound) => ("min_value", bound.to_json().to_string()),
        Limit::Maximum(bound) => ("max_value", bound.to_json().to_string()),
        Limit::ExclusiveMinimum(bound) => ("exclusive_min_value", bound.to_json().to_string()),
        Limit::ExclusiveMaximum(bound) => ("exclusive_max_value", bound.to_json().to_string()),
        Limit::MultipleOf(step) => ("step", step.to_json().to_string()),
        Limit::Pattern(pattern) => {
            ("pattern", serde_json::Value::from(pattern.source()).to_string())
        }
        Limit::UniqueItems | Limit::MinProperties(_) | Limit::MaxProperties(_) => return None,
    })
}

/// `isFavorite` is "Is favorite".
fn in_words(key: &str) -> String {
    let mut words = snake(key).replace('_', " ");
    if let Some(first) = words.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    words
}
