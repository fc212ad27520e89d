//! Schemas as formulas, in which each keyword is an atom.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use indexmap::IndexMap;
use serde_json::Value as Json;

use crate::load::{Number, Span};
use crate::schema::formats::Format;
use crate::schema::{Kinds, Limit, Pattern};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct TermId(pub(super) u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Literal {
    pub(super) term: TermId,
    pub(super) holds: bool,
}

impl TermId {
    pub(crate) const TRUE: Self = Self(0);

    pub(super) fn holds(self) -> Literal {
        Literal { term: self, holds: true }
    }

    pub(super) fn fails(self) -> Literal {
        Literal { term: self, holds: false }
    }
}

impl std::ops::Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { holds: !self.holds, ..self }
    }
}

/// As in JSON Schema, an atom that is about one type holds for the values of any other.
#[derive(Clone)]
pub(crate) enum Term {
    All(Rc<[TermId]>),
    Any(Rc<[TermId]>),
    One(Rc<[TermId]>),
    Not(TermId),
    /// It only refers to another.
    Same(TermId),
    /// It cannot be reasoned about, for this reason.
    Opaque(&'static str),

    Kinds(Kinds),
    /// Scalars, by their JSON. An array or an object is spelt out in other terms.
    Values(Rc<IndexMap<String, Json>>),
    Limit(Limit),
    Format(Format),

    Item(usize, TermId),
    /// Each item from an index on.
    Items(usize, TermId),
    /// At least so many items.
    Contains(u64, TermId),

    Required(Rc<str>),
    Property(Rc<str>, TermId),
    /// It is read-only in a request, or write-only in a reply. A sender leaves it out, and a
    /// receiver ignores it.
    Unsent(Rc<str>),
    Members(Rc<Keys>, TermId),
    Names(TermId),
}

/// Some of the keys of an object.
pub(crate) enum Keys {
    Matching(Pattern),
    /// Those that have none of these names, and match none of these patterns.
    Others(Vec<Rc<str>>, Vec<Pattern>),
}

impl Keys {
    pub(super) fn has(&self, key: &str) -> bool {
        match self {
            Self::Matching(pattern) => pattern.matches(key),
            Self::Others(names, patterns) => {
                !names.iter().any(|own| **own == *key)
                    && !patterns.iter().any(|own| own.matches(key))
            }
        }
    }

    pub(super) fn patterns(&self) -> &[Pattern] {
        match self {
            Self::Matching(pattern) => std::slice::from_ref(pattern),
            Self::Others(_, patterns) => patterns,
        }
    }
}

impl Term {
    pub(crate) fn children(&self) -> &[TermId] {
        match self {
            Self::All(all) | Self::Any(all) | Self::One(all) => all,
            Self::Not(inner)
            | Self::Same(inner)
            | Self::Item(_, inner)
            | Self::Items(_, inner)
            | Self::Contains(_, inner)
            | Self::Property(_, inner)
            | Self::Members(_, inner)
            | Self::Names(inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    /// The values that an atom says something about.
    pub(super) fn subject(&self) -> Kinds {
        match self {
            Self::Limit(limit) => limit.kinds(),
            Self::Format(_) => Kinds::STRING,
            Self::Item(..) | Self::Items(..) | Self::Contains(..) => Kinds::ARRAY,
            Self::Required(_)
            | Self::Property(..)
            | Self::Unsent(_)
            | Self::Members(..)
            | Self::Names(_) => Kinds::OBJECT,
            _ => Kinds::ALL,
        }
    }
}

/// What a schema suggests for a sample.
#[derive(Default)]
pub(super) struct Hints {
    pub(super) examples: Vec<Json>,
    /// Whether or not it is checked.
    pub(super) format: Option<Rc<str>>,
}

pub(crate) struct Terms {
    all: Vec<Term>,
    /// Of the keyword that each is made from.
    spans: Vec<Option<Span>>,
    pub(super) hints: HashMap<TermId, Hints>,
    /// Those that spell out a limit on digits, in keywords that the spec does not have.
    pub(crate) of_digits: HashSet<TermId>,
    pub(super) classes: super::classes::Classes,
}

impl std::ops::Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.all[id.0 as usize]
    }
}

impl Terms {
    pub(crate) fn new() -> Self {
        let all = vec![Term::All([].into()), Term::Any([].into())];
        let (hints, of_digits, classes) = Default::default();
        Self { all, spans: vec![None; 2], hints, of_digits, classes }
    }

    pub(crate) fn ids(&self) -> impl ExactSizeIterator<Item = TermId> + use<> {
        (0..self.all.len() as u32).map(TermId)
    }

    pub(crate) fn add(&mut self, term: Term, span: impl Into<Option<Span>>) -> TermId {
        self.all.push(term);
        self.spans.push(span.into());
        TermId(self.all.len() as u32 - 1)
    }

    pub(super) fn replace(&mut self, id: TermId, term: Term) {
        self.all[id.0 as usize] = term;
    }

    pub(crate) fn span(&self, id: TermId) -> Option<Span> {
        self.spans[id.0 as usize]
    }

    /// Through references, but not past the examples of a schema.
    pub(super) fn resolved(&self, mut id: TermId) -> TermId {
        while let Term::Same(target) = self[id]
            && !self.hints.contains_key(&id)
        {
            id = target;
        }
        id
    }

    /// The term that only these values satisfy.
    pub(super) fn values<'v>(
        &mut self,
        values: impl IntoIterator<Item = &'v Json>,
        span: Option<Span>,
    ) -> TermId {
        let (mut scalars, mut all) = (IndexMap::new(), Vec::new());
        for value in values {
            let mut parts = Vec::new();
            match value {
                Json::Array(items) => {
                    let count = items.len() as u64;
                    parts.extend([Limit::MinItems(count), Limit::MaxItems(count)].map(Term::Limit));
                    parts.extend(
                        items
                            .iter()
                            .enumerate()
                            .map(|(at, own)| Term::Item(at, self.values([own], span))),
                    );
                }
                Json::Object(members) => {
                    parts.push(Term::Limit(Limit::MaxProperties(members.len() as u64)));
                    for (key, member) in members {
                        let value =
                            Term::Property(key.as_str().into(), self.values([member], span));
                        parts.extend([Term::Required(key.as_str().into()), value]);
                    }
                }
                scalar => {
                    scalars.insert(spelling(scalar), scalar.clone());
                    continue;
                }
            }
            parts.push(Term::Kinds(Kinds::of(value)));
            let parts = parts.into_iter().map(|part| self.add(part, span)).collect();
            all.push(self.add(Term::All(parts), span));
        }
        let scalars = self.add(Term::Values(scalars.into()), span);
        if all.is_empty() {
            scalars
        } else {
            self.add(Term::Any(all.into_iter().chain([scalars]).collect()), span)
        }
    }
}

/// The same for equal values: `1.0` is `1`.
pub(super) fn spelling(value: &Json) -> String {
    match value {
        Json::Number(number) => Number::from_json(number).to_json().to_string(),
        Json::Array(items) => {
            format!("[{}]", items.iter().map(spelling).collect::<Vec<_>>().join(","))
        }
        Json::Object(members) => {
            let mut all: Vec<String> =
                members.iter().map(|(key, own)| format!("{key:?}:{}", spelling(own))).collect();
            all.sort();
            format!("{{{}}}", all.join(","))
        }
        other => other.to_string(),
    }
}
