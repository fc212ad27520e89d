//! Structs and maps.

use std::collections::HashSet;
use std::rc::Rc;

use indexmap::IndexSet;

use super::Lowering;
use super::checks::Said;
use super::term::Term;
use crate::UnknownFields;
use crate::ir::{Binding, Body, Check, ExtraMap, Field, Presence, Step, Struct, Type};
use crate::schema::{Dependent, Kinds, Limit, Pattern, Schema, SchemaId};
use crate::spelling::recased;

/// A schema for a member, and the part of the term that has it.
type Source = (SchemaId, SchemaId);

impl<'a> Lowering<'a> {
    fn schemas(&self, term: &Term) -> Vec<&'a Schema> {
        let graph = self.graph;
        term.parts.iter().map(|&part| &graph[part]).collect()
    }

    fn patterns(&self, term: &Term) -> Vec<Pattern> {
        let mut patterns: Vec<Pattern> = Vec::new();
        for (pattern, _) in self.schemas(term).into_iter().flat_map(|part| &part.pattern_properties)
        {
            if !patterns.contains(pattern) {
                patterns.push(pattern.clone());
            }
        }
        patterns
    }

    /// Whether no key has a meaning of its own, and all values have one type.
    pub(super) fn is_map(&mut self, term: &Term) -> bool {
        let has_fields = self
            .schemas(term)
            .iter()
            .any(|part| !part.properties.is_empty() || !part.required.is_empty());
        let is_closed = self.is_closed(term);
        !has_fields && self.patterns(term).len() == usize::from(is_closed)
    }

    fn is_closed(&mut self, term: &Term) -> bool {
        let tops: Vec<SchemaId> =
            self.sources_of_others(term).into_iter().map(|(_, schema)| schema).collect();
        !tops.is_empty() && self.term(&tops, None).kinds.is_empty() && !self.admits_null(&tops)
    }

    /// A part's `unevaluatedProperties`, if which keys it takes is known at build time.
    pub(super) fn static_unevaluated(&mut self, part: SchemaId) -> Option<SchemaId> {
        let graph = self.graph;
        let unevaluated = graph[part].unevaluated_properties?;
        let is_static = |&inner: &SchemaId| {
            let schema = &graph[inner];
            schema.unions.is_empty()
                && schema.conditionals().next().is_none()
                && schema.pattern_properties.is_empty()
                && schema.additional_properties.is_none()
                && (inner == part || schema.unevaluated_properties.is_none())
        };
        self.parts_of(part).iter().all(is_static).then_some(unevaluated)
    }

    /// For a key that no part names, and that no pattern matches.
    fn sources_of_others(&mut self, term: &Term) -> Vec<Source> {
        term.parts
            .iter()
            .filter_map(|&part| {
                Some((
                    part,
                    self.graph[part]
                        .additional_properties
                        .or_else(|| self.static_unevaluated(part))?,
                ))
            })
            .collect()
    }

    fn sources_of_key(&mut self, term: &Term, key: &str) -> Vec<Source> {
        let graph = self.graph;
        let mut sources = Vec::new();
        for &part in &term.parts {
            sources.extend(
                graph[part].schemas_of_property(key).into_iter().map(|schema| (part, schema)),
            );
            if let Some(unevaluated) = self.static_unevaluated(part)
                && !self
                    .parts_of(part)
                    .iter()
                    .any(|&inner| graph[inner].properties.contains_key(key))
            {
                sources.push((part, unevaluated));
            }
        }
        sources
    }

    /// For a key that matches a pattern. A part with other patterns has a check for it.
    fn sources_of_pattern(&mut self, term: &Term, pattern: &Pattern) -> Vec<Source> {
        let graph = self.graph;
        let mut sources = self.sources_of_others(term);
        sources.retain(|&(part, _)| graph[part].pattern_properties.is_empty());
        for &part in &term.parts {
            sources.extend(
                graph[part]
                    .pattern_properties
                    .iter()
                    .filter(|(own, _)| own == pattern)
                    .map(|(_, schema)| (part, *schema)),
            );
        }
        sources
    }

    pub(super) fn map(&mut self, term: &Term) -> Type {
        let mut steps = self.remaining_steps(term, &term.parts, Said::MEMBERS);
        let sources = match self.patterns(term).pop() {
            Some(pattern) => {
                let sources = self.sources_of_pattern(term, &pattern);
                steps.insert(
                    0,
                    Step::PropertyNames(Check::Inline(vec![Step::Limit(Limit::Pattern(pattern))])),
                );
                sources
            }
            None => self.sources_of_others(term),
        };
        Type::Map(self.lower_child(term, &sources, "Entry").into()).checked(steps)
    }

    pub(super) fn structure(&mut self, term: &Term) -> (Body, Vec<Step>) {
        let parts = self.schemas(term);
        let required: IndexSet<&Rc<str>> = parts.iter().flat_map(|part| &part.required).collect();
        let declared: IndexSet<&Rc<str>> =
            parts.iter().flat_map(|part| part.properties.keys()).collect();
        let keys = declared.union(&required);
        let mut fields: Vec<Field> =
            keys.map(|key| self.field(term, key, required.contains(key))).collect();

        let patterns = self.patterns(term);
        let mut maps = Vec::new();
        for pattern in &patterns {
            let sources = self.sources_of_pattern(term, pattern);
            maps.push(ExtraMap {
                name: Binding::default(),
                pattern: Some(pattern.clone()),
                ty: self.lower_child(term, &sources, "Entry"),
            });
        }
        let others = self.sources_of_others(term);
        let mut is_closed = self.is_closed(term);
        let rest = if is_closed {
            None
        } else if !others.is_empty() {
            Some(self.lower_child(term, &others, "Entry"))
        } else {
            // What a check looks at must be held, or the value would not be valid when written.
            let (named, any) = self.keys_in_checks(term);
            for key in named.iter().filter(|key| !declared.contains(key) && !required.contains(key))
            {
                if !patterns.iter().any(|pattern| pattern.matches(key)) {
                    self.explain(
                        term.span,
                        &term.place.with_suffix(key),
                        "its schema holds only under a condition, which is checked",
                    );
                    fields.push(self.field_of(term, key, Type::Value, Presence::Optional, &[]));
                }
            }
            let policy = if any || declared.is_empty() {
                UnknownFields::Keep
            } else {
                self.options.unknown_fields
            };
            is_closed = policy == UnknownFields::Reject;
            (policy == UnknownFields::Keep).then_some(Type::Value)
        };
        maps.extend(rest.map(|ty| ExtraMap { name: Binding::default(), pattern: None, ty }));

        // A key may match several patterns, and only one map takes it.
        let said = Said { patterns: patterns.len() <= 1, ..Said::MEMBERS };
        let steps = self.remaining_steps(term, &term.parts, said);
        (Body::Struct(Struct { fields, left_out: Vec::new(), maps, is_closed }), steps)
    }

    fn field(&mut self, term: &Term, key: &Rc<str>, is_required: bool) -> Field {
        let sources = self.sources_of_key(term, key);
        let ty = self.lower_child(term, &sources, &recased(key));
        let tops: Vec<SchemaId> = sources.iter().map(|(_, schema)| *schema).collect();
        self.field_of(
            term,
            key,
            ty,
            if is_required { Presence::Required } else { Presence::Optional },
            &tops,
        )
    }

    /// The keys that a struct's checks name, and whether they look at other keys too.
    fn keys_in_checks(&mut self, term: &Term) -> (IndexSet<Rc<str>>, bool) {
        let graph = self.graph;
        let (mut named, mut any) = (IndexSet::new(), false);
        let branches = self
            .open_unions(term, &term.parts)
            .into_iter()
            .flat_map(|union| self.union_at(union).branches.clone());
        let mut pending: Vec<SchemaId> =
            self.schemas(term).into_iter().flat_map(Schema::conditionals).chain(branches).collect();
        pending.reverse();
        let mut seen: HashSet<SchemaId> = term.parts.iter().copied().collect();
        let mut schemas = self.schemas(term);
        while let Some(id) = pending.pop() {
            if seen.insert(id) && graph[id].kinds.includes(Kinds::OBJECT) {
                let schema = &graph[id];
                named.extend(schema.properties.keys().chain(&schema.required).cloned());
                any |=
                    !schema.pattern_properties.is_empty() || schema.additional_properties.is_some();
                pending.extend(schema.in_place().collect::<Vec<_>>().into_iter().rev());
                schemas.push(schema);
            }
        }
        for schema in schemas {
            for (key, dependent) in &schema.dependents {
                named.insert(Rc::clone(key));
                if let Dependent::Required(names) = dependent {
                    named.extend(names.iter().cloned());
                }
            }
            any |= schema.values.is_some()
                || schema.property_names.is_some()
                || schema.unevaluated_properties.is_some_and(|id| !graph[id].kinds.is_empty())
                || schema.limits.iter().any(|limit| matches!(limit, Limit::MinProperties(_)));
        }
        (named, any)
    }
}
