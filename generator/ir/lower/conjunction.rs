//! Several schemas that all hold, and what can be known of them without making a type.

use std::collections::HashMap;
use std::rc::Rc;

use indexmap::IndexSet;

use super::Lowering;
use crate::ir::Type;
use crate::load::Span;
use crate::schema::{Kinds, Limit, Place, SchemaId, Union};

/// One `oneOf` or `anyOf`: its schema, and its index among that schema's unions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct UnionId(pub(super) SchemaId, pub(super) usize);

/// The values, other than null, that satisfy all of `schemas`.
#[derive(Clone)]
pub(super) struct Conjunction {
    pub(super) schemas: Vec<SchemaId>,
    /// Those of the schemas, and of all that they include, which say something themselves.
    pub(super) parts: Vec<SchemaId>,
    /// The unions of which a branch is among the schemas.
    pub(super) settled: Vec<UnionId>,
    pub(super) kinds: Kinds,
    /// Into how many conjunctions unions that stood side by side have been multiplied out.
    pub(super) fan_out: usize,
    pub(super) place: Place,
    pub(super) span: Span,
    /// The one schema that the conjunction is, if it is no merger.
    pub(super) own: Option<SchemaId>,
}

/// Conjunctions with one key have one type.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key(Vec<SchemaId>, Vec<UnionId>, Kinds);

impl Conjunction {
    pub(super) fn key(&self) -> Key {
        Key(self.parts.clone(), self.settled.clone(), self.kinds)
    }
}

/// Answers that are asked for again and again.
#[derive(Default)]
pub(super) struct Facts {
    parts: HashMap<SchemaId, Rc<IndexSet<SchemaId>>>,
    kinds: HashMap<SchemaId, Kinds>,
    admits_null: HashMap<SchemaId, bool>,
    pub(super) has_shape: HashMap<SchemaId, bool>,
}

impl<'a> Lowering<'a> {
    /// `schemas` is not empty. `place` is for a merger of several.
    pub(super) fn conjunction(
        &mut self,
        schemas: &[SchemaId],
        place: Option<Place>,
    ) -> Conjunction {
        let parts: Vec<_> = schemas.iter().map(|&schema_id| self.parts_of(schema_id)).collect();
        let all: IndexSet<SchemaId> =
            parts.iter().flat_map(|parts| parts.iter().copied()).collect();
        let whole = schemas.iter().zip(&parts).rfind(|(_, parts)| parts.len() == all.len());
        let own = whole.map(|(&schema_id, _)| self.innermost(schema_id));
        let anchor = &self.graph[own.unwrap_or(schemas[schemas.len() - 1])];
        Conjunction {
            schemas: schemas.to_vec(),
            parts: all.into_iter().collect(),
            settled: Vec::new(),
            kinds: schemas
                .iter()
                .fold(Kinds::NOT_NULL, |kinds, &schema_id| kinds & self.kinds_of(schema_id)),
            fan_out: 1,
            place: place.filter(|_| own.is_none()).unwrap_or_else(|| anchor.place.clone()),
            span: anchor.span,
            own,
        }
    }

    /// Follows a `$ref` into the middle of a schema, so that the type is named for where it is
    /// written, and not for whichever reference was met first.
    fn innermost(&mut self, mut id: SchemaId) -> SchemaId {
        let graph = self.graph;
        let mut current = id;
        while let (None, false, &[only]) =
            (&graph[current].name, graph[current].says_something(), &graph[current].all_of[..])
        {
            current = only;
            if graph[only].is_referenced && graph[only].name.is_none() {
                id = only;
            }
        }
        id
    }

    pub(super) fn parts_of(&mut self, id: SchemaId) -> Rc<IndexSet<SchemaId>> {
        let graph = self.graph;
        let says_something = |&part: &SchemaId| {
            graph[part].says_something() || self.replacements.of_schema(part).is_some()
        };
        let find = || Rc::new(graph.closure(&[id]).into_iter().filter(says_something).collect());
        if graph[id].all_of.is_empty() {
            return find();
        }
        Rc::clone(self.facts.parts.entry(id).or_insert_with(find))
    }

    /// The types that a schema's values can have, null aside. It may list too many.
    pub(super) fn kinds_of(&mut self, id: SchemaId) -> Kinds {
        let schema = &self.graph[id];
        if let Some(&known) = self.facts.kinds.get(&id) {
            return known;
        }
        let mut kinds = schema.kinds & Kinds::NOT_NULL;
        if let Some(values) = &schema.values {
            kinds = kinds & values.values().map(Kinds::of).collect();
        }
        for &member in &schema.all_of {
            kinds = kinds & self.kinds_of(member);
        }
        for union in &schema.unions {
            kinds = kinds & union.branches.iter().map(|&branch| self.kinds_of(branch)).collect();
        }
        self.facts.kinds.insert(id, kinds);
        kinds
    }

    pub(super) fn admits_null(&mut self, schemas: &[SchemaId]) -> bool {
        let graph = self.graph;
        schemas.iter().all(|&schema_id| {
            *self
                .facts
                .admits_null
                .entry(schema_id)
                .or_insert_with(|| graph.admits(schema_id, &serde_json::Value::Null))
        })
    }

    pub(super) fn union_at(&self, UnionId(schema, index): UnionId) -> &'a Union {
        &self.graph[schema].unions[index]
    }

    /// The unions of some parts of a conjunction that it has not settled.
    pub(super) fn open_unions(
        &self,
        conjunction: &Conjunction,
        parts: &[SchemaId],
    ) -> Vec<UnionId> {
        let all = parts.iter().flat_map(|&part| {
            (0..self.graph[part].unions.len()).map(move |index| UnionId(part, index))
        });
        all.filter(|union| !conjunction.settled.contains(union)).collect()
    }

    /// The conjunction with one branch of a union chosen.
    pub(super) fn branch_conjunction(
        &mut self,
        conjunction: &Conjunction,
        union: UnionId,
        branch: SchemaId,
    ) -> Conjunction {
        let schemas = [&conjunction.schemas[..], &[branch]].concat();
        let merged = self.conjunction(&schemas, None);
        let schema = &self.graph[branch];
        let place = match &schema.place.role {
            crate::schema::Role::Branch(word) if conjunction.own != Some(union.0) => {
                conjunction.place.with_suffix(word)
            }
            _ => schema.place.clone(),
        };
        Conjunction {
            settled: [&conjunction.settled[..], &[union]].concat(),
            kinds: merged.kinds & conjunction.kinds,
            fan_out: conjunction.fan_out,
            place,
            span: schema.span,
            own: (conjunction.own == Some(union.0)).then_some(branch),
            ..merged
        }
    }

    pub(super) fn limits(&self, conjunction: &Conjunction) -> Vec<&'a Limit> {
        let graph = self.graph;
        conjunction.parts.iter().flat_map(|&part| &graph[part].limits).collect()
    }

    /// The type of a property or an item, to which each of `sources` gives some schemas.
    pub(super) fn lower_child(
        &mut self,
        conjunction: &Conjunction,
        sources: &[(SchemaId, SchemaId)],
        word: &str,
    ) -> Type {
        let schemas: Vec<SchemaId> = sources.iter().map(|(_, schema)| *schema).collect();
        match schemas.len() {
            0 => {
                self.explain(
                    conjunction.span,
                    &conjunction.place.with_suffix(word),
                    "the schema is free-form",
                );
                Type::Value
            }
            1 => self.lower(&schemas),
            _ => {
                // Named for the schema that brings them together, so that its heirs share the type.
                let closure = self.graph.closure(&conjunction.schemas);
                let merger = closure.into_iter().find(|&id| {
                    let parts = self.parts_of(id);
                    sources.iter().all(|(part, _)| parts.contains(part))
                });
                let place =
                    merger.map_or(&conjunction.place, |id| &self.graph[id].place).with_suffix(word);
                self.lower_at(&schemas, Some(place))
            }
        }
    }
}
