//! What is plain about a term at a glance. It tells the branches of most unions apart with no search.

use std::collections::HashMap;
use std::rc::Rc;

use indexmap::IndexMap;
use serde_json::Value as Json;

use super::Solver;
use super::terms::{Term, TermId};
use crate::schema::Kinds;

type Values = Rc<IndexMap<String, Json>>;

/// It holds of every value of a term.
#[derive(Clone)]
pub(super) struct Summary {
    pub(super) kinds: Kinds,
    pub(super) values: Option<Values>,
    required: Vec<Rc<str>>,
    /// The properties that have listed values, if they are there.
    tags: Vec<(Rc<str>, Values)>,
}

pub(super) type Summaries = HashMap<(TermId, bool), Rc<Summary>>;

fn have_none_in_common(left: &Values, right: &Values) -> bool {
    left.keys().all(|key| !right.contains_key(key))
}

impl Summary {
    pub(super) fn of(kinds: Kinds) -> Self {
        Self { kinds, values: None, required: Vec::new(), tags: Vec::new() }
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.kinds = self.kinds & other.kinds;
        self.values = self.values.take().or(other.values.clone());
        self.required.extend_from_slice(&other.required);
        self.tags.extend_from_slice(&other.tags);
    }

    /// Whether no value has both summaries.
    pub(super) fn excludes(&self, other: &Self) -> bool {
        let has_other_tag = |(name, values): &(Rc<str>, Values)| {
            let mut theirs = other.tags.iter().filter(|(own, _)| own == name);
            theirs.any(|(_, own)| have_none_in_common(values, own))
                && (self.required.contains(name) || other.required.contains(name))
        };
        !self.kinds.overlaps(other.kinds)
            || self
                .values
                .iter()
                .zip(&other.values)
                .any(|(own, theirs)| have_none_in_common(own, theirs))
            || (self.kinds & other.kinds == Kinds::OBJECT && self.tags.iter().any(has_other_tag))
    }
}

impl Solver {
    /// Without `has_tags`, it does not look into properties, and so cannot go in a circle.
    pub(super) fn summary(&mut self, id: TermId, has_tags: bool) -> Rc<Summary> {
        if let Some(known) = self.summaries.get(&(id, has_tags)) {
            return Rc::clone(known);
        }
        let mut own = Summary::of(Kinds::ALL);
        match self.terms[id].clone() {
            _ if self.excused.contains(&id) => {}
            Term::Same(inner) => return self.summary(inner, has_tags),
            Term::All(parts) => {
                parts.iter().for_each(|&part| own.add(&self.summary(part, has_tags)))
            }
            Term::Any(parts) | Term::One(parts) => {
                own.kinds = parts.iter().map(|&part| self.summary(part, false).kinds).collect();
            }
            Term::Kinds(kinds) => own.kinds = kinds,
            Term::Values(values) => {
                (own.kinds, own.values) = (values.values().map(Kinds::of).collect(), Some(values))
            }
            Term::Required(name) if has_tags => own.required.push(name),
            Term::Property(name, inner) if has_tags => {
                own.tags
                    .extend(self.summary(inner, false).values.clone().map(|values| (name, values)));
            }
            _ => {}
        }
        Rc::clone(self.summaries.entry((id, has_tags)).or_insert(own.into()))
    }
}
