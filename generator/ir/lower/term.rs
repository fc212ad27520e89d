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

/// The values, other than null, that satisfy all of `tops`.
#[derive(Clone)]
pub(super) struct Term {
    pub(super) tops: Vec<SchemaId>,
    /// Those of the tops, and of all that they include, which say something themselves.
    pub(super) parts: Vec<SchemaId>,
    /// The unions of which a branch is among the tops.
    pub(super) settled: Vec<UnionId>,
    pub(super) kinds: Kinds,
    /// Into how many terms unions that stood side by side have been multiplied out.
    pub(super) fan_out: usize,
    pub(super) place: Place,
    pub(super) span: Span,
    /// The one schema that the term is, if it is no merger.
    pub(super) own: Option<SchemaId>,
}

/// Terms with one key have one type.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key(Vec<SchemaId>, Vec<UnionId>, Kinds);

impl Term {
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
    /// `tops` is not empty. `place` is for a merger of several.
    pub(super) fn term(&mut self, tops: &[SchemaId], place: Option<Place>) -> Term {
        let parts: Vec<_> = tops.iter().map(|&top| self.parts_of(top)).collect();
        let all: IndexSet<SchemaId> =
            parts.iter().flat_map(|parts| parts.iter().copied()).collect();
        let whole = tops.iter().zip(&parts).rfind(|(_, parts)| parts.len() == all.len());
        let own = whole.map(|(&top, _)| self.innermost(top));
        let anchor = &self.graph[own.unwrap_or(tops[tops.len() - 1])];
        Term {
            tops: tops.to_vec(),
            parts: all.into_iter().collect(),
            settled: Vec::new(),
            kinds: tops.iter().fold(Kinds::NOT_NULL, |kinds, &top| kinds & self.kinds_of(top)),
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

    pub(super) fn admits_null(&mut self, tops: &[SchemaId]) -> bool {
        let graph = self.graph;
        tops.iter().all(|&top| {
            *self
                .facts
                .admits_null
                .entry(top)
                .or_insert_with(|| graph.admits(top, &serde_json::Value::Null))
        })
    }

    pub(super) fn union_at(&self, UnionId(schema, index): UnionId) -> &'a Union {
        &self.graph[schema].unions[index]
    }

    /// The unions of some parts of a term that it has not settled.
    pub(super) fn open_unions(&self, term: &Term, parts: &[SchemaId]) -> Vec<UnionId> {
        let all = parts.iter().flat_map(|&part| {
            (0..self.graph[part].unions.len()).map(move |index| UnionId(part, index))
        });
        all.filter(|union| !term.settled.contains(union)).collect()
    }

    /// The term with one branch of a union chosen.
    pub(super) fn branch_term(&mut self, term: &Term, union: UnionId, branch: SchemaId) -> Term {
        let tops = [&term.tops[..], &[branch]].concat();
        let merged = self.term(&tops, None);
        let schema = &self.graph[branch];
        let place = match &schema.place.role {
            crate::schema::Role::Branch(word) if term.own != Some(union.0) => {
                term.place.with_suffix(word)
            }
            _ => schema.place.clone(),
        };
        Term {
            settled: [&term.settled[..], &[union]].concat(),
            kinds: merged.kinds & term.kinds,
            fan_out: term.fan_out,
            place,
            span: schema.span,
            own: (term.own == Some(union.0)).then_some(branch),
            ..merged
        }
    }

    pub(super) fn limits(&self, term: &Term) -> Vec<&'a Limit> {
        let graph = self.graph;
        term.parts.iter().flat_map(|&part| &graph[part].limits).collect()
    }

    /// The type of a property or an item, to which each of `sources` gives some schemas.
    pub(super) fn lower_child(
        &mut self,
        term: &Term,
        sources: &[(SchemaId, SchemaId)],
        word: &str,
    ) -> Type {
        let tops: Vec<SchemaId> = sources.iter().map(|(_, schema)| *schema).collect();
        match tops.len() {
            0 => {
                self.explain(term.span, &term.place.with_suffix(word), "the schema is free-form");
                Type::Value
            }
            1 => self.lower(&tops),
            _ => {
                // Named for the schema that brings them together, so that its heirs share the type.
                let closure = self.graph.closure(&term.tops);
                let merger = closure.into_iter().find(|&id| {
                    let parts = self.parts_of(id);
                    sources.iter().all(|(part, _)| parts.contains(part))
                });
                let place =
                    merger.map_or(&term.place, |id| &self.graph[id].place).with_suffix(word);
                self.lower_at(&tops, Some(place))
            }
        }
    }
}
