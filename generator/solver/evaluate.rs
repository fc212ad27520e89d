//! Does a term accept a value, and if not, which keyword refuses it?

use std::collections::{HashMap, HashSet};

use serde_json::Value as Json;

use super::Solver;
use super::terms::{Literal, Term, TermId, Terms, spelling};
use crate::schema::{Kinds, Limit};

/// `None` if it cannot be told.
type Verdict = Option<bool>;

fn all(verdicts: impl IntoIterator<Item = Verdict>) -> Verdict {
    let mut is_certain = true;
    for verdict in verdicts {
        match verdict {
            Some(false) => return Some(false),
            other => is_certain &= other.is_some(),
        }
    }
    is_certain.then_some(true)
}

/// Whether the number of those that hold is in a range.
fn count(
    verdicts: impl IntoIterator<Item = Verdict>,
    range: std::ops::RangeInclusive<u64>,
) -> Verdict {
    let (mut sure, mut possible) = (0, 0);
    for verdict in verdicts {
        (sure, possible) =
            (sure + u64::from(verdict == Some(true)), possible + u64::from(verdict != Some(false)));
    }
    match range.contains(&sure) && range.contains(&possible) {
        true => Some(true),
        false => (possible < *range.start() || sure > *range.end()).then_some(false),
    }
}

struct Evaluation<'a> {
    terms: &'a Terms,
    excused: &'a HashSet<TermId>,
    /// Whether what is `Unsent` must be absent, as it must in what a sender makes.
    is_made: bool,
    /// By the address of the value, since many paths may lead to one union.
    known: HashMap<(TermId, *const Json), Verdict>,
}

/// The keyword that refuses a value, and where in the value.
pub(crate) struct Blame {
    pub(crate) term: TermId,
    pub(crate) path: Vec<String>,
}

impl Evaluation<'_> {
    /// The values inside that an atom is about, each with its key and its term.
    fn inside<'v>(term: &Term, value: &'v Json) -> Vec<(String, &'v Json, TermId)> {
        let items = || value.as_array().into_iter().flatten().enumerate();
        let of_item = |inner: TermId| {
            move |(index, item): (usize, &'v Json)| (index.to_string(), item, inner)
        };
        match term {
            Term::Item(index, inner) => items().skip(*index).take(1).map(of_item(*inner)).collect(),
            Term::Items(from, inner) => items().skip(*from).map(of_item(*inner)).collect(),
            Term::Property(name, inner) => {
                Vec::from_iter(value.get(&**name).map(|own| (name.to_string(), own, *inner)))
            }
            Term::Members(keys, inner) => {
                let members =
                    value.as_object().into_iter().flatten().filter(|(key, _)| keys.has(key));
                members.map(|(key, member)| (key.clone(), member, *inner)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn accepts(&mut self, id: TermId, value: &Json) -> Verdict {
        let term = &self.terms[id];
        if !term.subject().overlaps(Kinds::of(value)) || self.excused.contains(&id) {
            return Some(true);
        }
        if let Some(&known) = self.known.get(&(id, value)) {
            return known;
        }
        let verdict = match term {
            Term::All(parts) => all(parts.iter().map(|&own| self.accepts(own, value))),
            Term::Any(parts) => {
                all(parts.iter().map(|&own| self.accepts(own, value).map(|own| !own)))
                    .map(|own| !own)
            }
            Term::One(parts) => count(parts.iter().map(|&own| self.accepts(own, value)), 1..=1),
            Term::Not(inner) => self.accepts(*inner, value).map(|own| !own),
            Term::Same(inner) => return self.accepts(*inner, value),
            Term::Opaque(_) => return None,
            Term::Kinds(kinds) => return Some(kinds.includes(Kinds::of(value))),
            Term::Values(values) => {
                return Some(
                    !value.is_array()
                        && !value.is_object()
                        && values.contains_key(&spelling(value)),
                );
            }
            Term::Limit(Limit::UniqueItems) => {
                let mut seen = HashSet::new();
                return Some(value.as_array()?.iter().all(|item| seen.insert(spelling(item))));
            }
            Term::Limit(limit) => return limit.verdict(value),
            Term::Format(format) => return format.verdict(value.as_str()?),
            Term::Required(name) => return Some(value.get(&**name).is_some()),
            Term::Unsent(name) => return Some(!self.is_made || value.get(&**name).is_none()),
            Term::Contains(min, inner) => count(
                value.as_array()?.iter().map(|own| self.accepts(*inner, own)),
                *min..=u64::MAX,
            ),
            Term::Names(inner) => {
                let of_key = |key: &String| {
                    Self { known: HashMap::new(), ..*self }.accepts(*inner, &key.as_str().into())
                };
                all(value.as_object()?.keys().map(of_key))
            }
            Term::Item(..) | Term::Items(..) | Term::Property(..) | Term::Members(..) => {
                return all(Self::inside(term, value)
                    .into_iter()
                    .map(|(_, own, inner)| self.accepts(inner, own)));
            }
        };
        self.known.insert((id, value), verdict);
        verdict
    }

    /// `None` unless the term refuses the value.
    fn blame(&mut self, id: TermId, value: &Json) -> Option<Blame> {
        if self.accepts(id, value) != Some(false) {
            return None;
        }
        let (term, itself) = (&self.terms[id], Blame { term: id, path: Vec::new() });
        let inner = match term {
            Term::Same(inner) => self.blame(*inner, value),
            Term::All(parts) => parts.iter().find_map(|&own| self.blame(own, value)),
            Term::Any(parts) | Term::One(parts) => self.blame_branch(parts, value),
            _ => Self::inside(term, value).into_iter().find_map(|(key, member, inner)| {
                let mut blame = self.blame(inner, member)?;
                // Of `additionalProperties: false`, the keyword is to blame and not the `false`.
                if matches!(self.terms[blame.term], Term::Kinds(Kinds::NONE))
                    && blame.path.is_empty()
                {
                    blame.term = id;
                }
                blame.path.insert(0, key);
                Some(blame)
            }),
        };
        inner.filter(|own| self.terms.span(own.term).is_some()).or(Some(itself))
    }

    /// The branch that was meant is the one that fails furthest down, and not for its type or its tag.
    fn blame_branch(&mut self, branches: &[TermId], value: &Json) -> Option<Blame> {
        let all: Option<Vec<Blame>> = branches.iter().map(|&own| self.blame(own, value)).collect();
        let mut all = all?;
        all.retain(|own| match &self.terms[own.term] {
            Term::Kinds(_) | Term::Not(_) => !own.path.is_empty(),
            Term::Values(values) => values.len() > 1 || own.path.len() > 1,
            _ => true,
        });
        let deepest = all.iter().map(|own| own.path.len()).max()?;
        all.retain(|own| own.path.len() == deepest);
        all.pop().filter(|_| all.is_empty())
    }
}

impl Terms {
    fn evaluation<'a>(&'a self, excused: &'a HashSet<TermId>, is_made: bool) -> Evaluation<'a> {
        Evaluation { terms: self, excused, is_made, known: HashMap::new() }
    }

    /// Whether a sender can make the value.
    pub(crate) fn accepts(&self, term: TermId, value: &Json) -> Verdict {
        self.evaluation(&HashSet::new(), true).accepts(term, value)
    }

    /// Whether a receiver surely refuses it.
    pub(crate) fn refuses(&self, term: TermId, value: &Json) -> bool {
        self.evaluation(&HashSet::new(), false).accepts(term, value) == Some(false)
    }
}

impl Solver {
    pub(super) fn satisfies(&self, goal: &[Literal], value: &Json) -> Verdict {
        let of_one = |own: &Literal| {
            self.terms.evaluation(&self.excused, own.holds).accepts(own.term, value)
        };
        all(goal.iter().map(|own| of_one(own).map(|verdict| verdict == own.holds)))
    }

    /// Among the keywords that are not excused.
    pub(crate) fn blame(&self, term: TermId, value: &Json) -> Option<Blame> {
        self.terms.evaluation(&self.excused, false).blame(term, value)
    }
}
