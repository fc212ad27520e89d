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
    /// Values that it does not have, as under `not: {enum: …}`.
    barred: Option<Values>,
    required: Vec<Rc<str>>,
    /// The properties that have listed values, if they are there.
    tags: Vec<(Rc<str>, Values)>,
    barred_tags: Vec<(Rc<str>, Values)>,
}

pub(super) type Summaries = HashMap<(TermId, bool), Rc<Summary>>;

fn have_none_in_common(left: &Values, right: &Values) -> bool {
    left.keys().all(|key| !right.contains_key(key))
}

fn are_all_among(values: &Values, others: &Values) -> bool {
    values.keys().all(|key| others.contains_key(key))
}

impl Summary {
    pub(super) fn of(kinds: Kinds) -> Self {
        let (values, barred, required, tags, barred_tags) = Default::default();
        Self { kinds, values, barred, required, tags, barred_tags }
    }

    /// What all the objects of some branches have in common.
    fn of_union(branches: &[Rc<Self>]) -> Self {
        let mut all = Self::of(branches.iter().map(|own| own.kinds).collect());
        let objects =
            Vec::from_iter(branches.iter().filter(|own| own.kinds.overlaps(Kinds::OBJECT)));
        for name in objects.first().map_or(&[][..], |own| &own.required) {
            if objects.iter().all(|own| own.required.contains(name)) {
                all.required.push(Rc::clone(name));
                let tags = objects.iter().map(|own| own.tags.iter().find(|(key, _)| key == name));
                if let Some(tags) = tags.collect::<Option<Vec<_>>>() {
                    let values = tags.into_iter().flat_map(|(_, values)| IndexMap::clone(values));
                    all.tags.push((Rc::clone(name), Rc::new(values.collect())));
                }
            }
        }
        all
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.kinds = self.kinds & other.kinds;
        self.values = self.values.take().or(other.values.clone());
        self.barred = self.barred.take().or(other.barred.clone());
        self.barred_tags.extend_from_slice(&other.barred_tags);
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
        let bars_tag = |one: &Self, other: &Self| {
            one.barred_tags.iter().any(|(name, barred)| {
                other.tags.iter().any(|(own, values)| own == name && are_all_among(values, barred))
                    && (one.required.contains(name) || other.required.contains(name))
            })
        };
        !self.kinds.overlaps(other.kinds)
            || self
                .values
                .iter()
                .zip(&other.values)
                .any(|(own, theirs)| have_none_in_common(own, theirs))
            || (self.kinds & other.kinds == Kinds::OBJECT
                && (self.tags.iter().any(has_other_tag)
                    || bars_tag(self, other)
                    || bars_tag(other, self)))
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
                own = Summary::of_union(&Vec::from_iter(
                    parts.iter().map(|&part| self.summary(part, has_tags)),
                ));
            }
            Term::Not(mut inner) => {
                while let (&Term::Same(next), false) =
                    (&self.terms[inner], self.excused.contains(&inner))
                {
                    inner = next;
                }
                if let (Term::Values(values), false) =
                    (&self.terms[inner], self.excused.contains(&inner))
                {
                    own.barred = Some(Rc::clone(values));
                }
            }
            Term::Kinds(kinds) => own.kinds = kinds,
            Term::Values(values) => {
                (own.kinds, own.values) = (values.values().map(Kinds::of).collect(), Some(values))
            }
            Term::Required(name) if has_tags => own.required.push(name),
            Term::Property(name, inner) if has_tags => {
                let inner = self.summary(inner, false);
                own.tags.extend(inner.values.clone().map(|values| (Rc::clone(&name), values)));
                own.barred_tags.extend(inner.barred.clone().map(|values| (name, values)));
            }
            _ => {}
        }
        Rc::clone(self.summaries.entry((id, has_tags)).or_insert(own.into()))
    }
}
