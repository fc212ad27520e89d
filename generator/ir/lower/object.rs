//! Structs and maps.

use std::collections::HashSet;
use std::rc::Rc;

use indexmap::IndexSet;

use super::Lowering;
use super::checks::Covered;
use super::conjunction::Conjunction;
use crate::UnknownFields;
use crate::config::Change;
use crate::ir::{Binding, Body, Check, ExtraMap, Field, Presence, Step, Struct, Type};
use crate::schema::{Dependent, Graph, Kinds, Limit, Pattern, Schema, SchemaId};
use crate::spelling::recased;

/// A schema for a member, and the part of the conjunction that has it.
type Declared = (SchemaId, SchemaId);

impl<'a> Lowering<'a> {
    fn part_schemas(&self, conjunction: &Conjunction) -> Vec<&'a Schema> {
        let graph = self.graph;
        conjunction.parts.iter().map(|&part| &graph[part]).collect()
    }

    fn patterns(&self, conjunction: &Conjunction) -> Vec<Pattern> {
        let mut patterns: Vec<Pattern> = Vec::new();
        for (pattern, _) in
            self.part_schemas(conjunction).into_iter().flat_map(|part| &part.pattern_properties)
        {
            if !patterns.contains(pattern) {
                patterns.push(pattern.clone());
            }
        }
        patterns
    }

    /// Whether no key has a meaning of its own, and all values have one type.
    pub(super) fn is_map(&mut self, conjunction: &Conjunction) -> bool {
        let has_fields = self
            .part_schemas(conjunction)
            .iter()
            .any(|part| !part.properties.is_empty() || !part.required.is_empty());
        let is_closed = self.is_closed(conjunction);
        !has_fields && self.patterns(conjunction).len() == usize::from(is_closed)
    }

    fn is_closed(&mut self, conjunction: &Conjunction) -> bool {
        let schemas: Vec<SchemaId> =
            self.sources_of_others(conjunction).into_iter().map(|(_, schema)| schema).collect();
        !schemas.is_empty()
            && self.conjunction(&schemas, None).kinds.is_empty()
            && !self.admits_null(&schemas)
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
    fn sources_of_others(&mut self, conjunction: &Conjunction) -> Vec<Declared> {
        conjunction
            .parts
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

    fn sources_of_key(&mut self, conjunction: &Conjunction, key: &str) -> Vec<Declared> {
        let graph = self.graph;
        let mut sources = Vec::new();
        for &part in &conjunction.parts {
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
    fn sources_of_pattern(
        &mut self,
        conjunction: &Conjunction,
        pattern: &Pattern,
    ) -> Vec<Declared> {
        let graph = self.graph;
        let mut sources = self.sources_of_others(conjunction);
        sources.retain(|&(part, _)| graph[part].pattern_properties.is_empty());
        for &part in &conjunction.parts {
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

    pub(super) fn map(&mut self, conjunction: &Conjunction) -> Type {
        let mut steps = self.remaining_steps(conjunction, &conjunction.parts, Covered::MEMBERS);
        let sources = match self.patterns(conjunction).pop() {
            Some(pattern) => {
                let sources = self.sources_of_pattern(conjunction, &pattern);
                steps.insert(
                    0,
                    Step::PropertyNames(Check::Inline(vec![Step::Limit(Limit::Pattern(pattern))])),
                );
                sources
            }
            None => self.sources_of_others(conjunction),
        };
        Type::Map(self.lower_child(conjunction, &sources, "Entry").into()).checked(steps)
    }

    pub(super) fn structure(&mut self, conjunction: &Conjunction) -> (Body, Vec<Step>) {
        let parts = self.part_schemas(conjunction);
        let required: IndexSet<&Rc<str>> = parts.iter().flat_map(|part| &part.required).collect();
        let declared: IndexSet<&Rc<str>> =
            parts.iter().flat_map(|part| part.properties.keys()).collect();
        let keys = declared.union(&required);
        let mut fields: Vec<Field> =
            keys.map(|key| self.field(conjunction, key, required.contains(key))).collect();

        let patterns = self.patterns(conjunction);
        let mut maps = Vec::new();
        for pattern in &patterns {
            let sources = self.sources_of_pattern(conjunction, pattern);
            let ty = self.lower_child(conjunction, &sources, "Entry");
            maps.push(self.extra_map(Some(pattern.clone()), ty, &sources));
        }
        let others = self.sources_of_others(conjunction);
        let mut is_closed = self.is_closed(conjunction);
        let rest = if is_closed {
            None
        } else if !others.is_empty() {
            Some(self.lower_child(conjunction, &others, "Entry"))
        } else {
            // What a check looks at must be held, or the value would not be valid when written.
            let (named, any) = self.keys_in_checks(conjunction);
            for key in named.iter().filter(|key| !declared.contains(key) && !required.contains(key))
            {
                if !patterns.iter().any(|pattern| pattern.matches(key)) {
                    self.explain(
                        conjunction.span,
                        &conjunction.place.with_suffix(key),
                        "its schema holds only under a condition, which is checked",
                    );
                    fields.push(self.field_of(
                        conjunction,
                        key,
                        Type::Value,
                        Presence::Optional,
                        &[],
                    ));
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
        maps.extend(rest.map(|ty| self.extra_map(None, ty, &others)));

        // A key may match several patterns, and only one map takes it.
        let covered = Covered { patterns: patterns.len() <= 1, ..Covered::MEMBERS };
        let steps = self.remaining_steps(conjunction, &conjunction.parts, covered);
        (Body::Struct(Struct { fields, left_out: Vec::new(), maps, is_closed }), steps)
    }

    fn extra_map(&self, pattern: Option<Pattern>, ty: Type, sources: &[Declared]) -> ExtraMap {
        let schemas = sources.iter().map(|(_, schema)| *schema).collect();
        let rules = Rc::clone(&self.pending_rules);
        ExtraMap { name: Binding::default(), pattern, ty, schemas, rules, is_secret: false }
    }

    fn field(&mut self, conjunction: &Conjunction, key: &Rc<str>, is_required: bool) -> Field {
        let mut sources = self.sources_of_key(conjunction, key);
        let checked = self.take_only_checked(&mut sources, key);
        let ty = self.lower_child(conjunction, &sources, &recased(key));
        let ty = ty.checked(self.all_steps(&checked));
        let schemas: Vec<SchemaId> = sources.iter().map(|(_, schema)| *schema).collect();
        // That a branch of a union rules a property out is how it differs from the others.
        if conjunction.settled.is_empty() {
            self.warn_if_property_is_unsatisfiable(conjunction, key, &sources, is_required);
        }
        self.field_of(
            conjunction,
            key,
            ty,
            if is_required { Presence::Required } else { Presence::Optional },
            &schemas,
        )
    }

    /// Takes out the unions that a named property has only because its key matches a pattern:
    ///
    /// ```yaml
    /// properties: {name: {type: string}}
    /// patternProperties: {".*": {oneOf: [...]}}
    /// ```
    ///
    /// Merged, each such property would get a copy of the union, and so would each property inside
    /// it. The property's own schema says what it is, so the union only has to be checked.
    fn take_only_checked(&mut self, sources: &mut Vec<Declared>, key: &str) -> Vec<SchemaId> {
        let graph = self.graph;
        let is_own = |&(part, schema): &Declared| graph[part].properties.get(key) == Some(&schema);
        let own: Vec<SchemaId> =
            sources.iter().filter(|source| is_own(source)).map(|own| own.1).collect();
        if !self.options.edition().has(Change::PatternUnionsAreChecked)
            || own.len() == sources.len()
            || own.iter().all(|&schema| self.kinds_of(schema) == Kinds::NOT_NULL)
        {
            return Vec::new();
        }
        let admits_null = self.admits_null(&own);
        let mut is_only_checked = |source: &mut Declared| {
            !is_own(source)
                && self.parts_of(source.1).iter().any(|&part| !graph[part].unions.is_empty())
                && (!admits_null || self.admits_null(&[source.1]))
                && asks_nothing_of_the_type(graph, source.1)
        };
        sources.extract_if(.., |source| is_only_checked(source)).map(|(_, schema)| schema).collect()
    }

    /// The keys that a struct's checks name, and whether they look at other keys too.
    fn keys_in_checks(&mut self, conjunction: &Conjunction) -> (IndexSet<Rc<str>>, bool) {
        let graph = self.graph;
        let (mut named, mut any) = (IndexSet::new(), false);
        let branches = self
            .open_unions(conjunction, &conjunction.parts)
            .into_iter()
            .flat_map(|union| self.union_at(union).branches.clone());
        let mut pending: Vec<SchemaId> = self
            .part_schemas(conjunction)
            .into_iter()
            .flat_map(Schema::conditionals)
            .chain(branches)
            .collect();
        pending.reverse();
        let mut seen: HashSet<SchemaId> = conjunction.parts.iter().copied().collect();
        let mut schemas = self.part_schemas(conjunction);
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

/// Whether a type that knows nothing of a schema still holds all that the schema requires.
fn asks_nothing_of_the_type(graph: &Graph, id: SchemaId) -> bool {
    let (mut pending, mut seen) = (vec![id], HashSet::new());
    while let Some(id) = pending.pop() {
        let schema = &graph[id];
        if !schema.required.is_empty()
            || schema.settings.is_some()
            || schema.notes.read_only
            || schema.notes.write_only
        {
            return false;
        }
        pending.extend(schema.in_place().filter(|&inner| seen.insert(inner)));
    }
    true
}
