//! Objects: first the keys that they must have, and then a value for each.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use serde_json::Value as Json;

use super::terms::{Keys, Literal, Term, TermId};
use super::{Attempts, Found, Miss, Solver};
use crate::schema::{Kinds, Limit, Pattern};

/// Each way in which a new key can match these is tried.
const MAX_PATTERNS: usize = 6;

/// A member that some atom asks for, with no name for it.
#[derive(Clone)]
enum Offender {
    /// One of these keys has a value that fails a term.
    Value(Rc<Keys>, TermId),
    /// A key fails a term.
    Name(TermId),
}

#[derive(Default)]
struct Wanted {
    properties: IndexMap<Rc<str>, Vec<Literal>>,
    members: Vec<(Rc<Keys>, TermId)>,
    names: Vec<Literal>,
    absent: IndexSet<Rc<str>>,
    offenders: Vec<Offender>,
    /// Every key that an atom names.
    known: IndexSet<Rc<str>>,
    patterns: Vec<Pattern>,
    /// Set if the sender has only these keys, and those that it has a schema for in `members`.
    declared: Option<IndexSet<Rc<str>>>,
    counts: (u64, u64),
}

/// The keys that the object has, each with what its value must fail.
type Present = IndexMap<Rc<str>, Vec<Literal>>;

impl Solver {
    pub(super) fn object(&mut self, atoms: &[Literal]) -> Found {
        let (mut own, mut present) =
            (Wanted { counts: self.bounds(atoms)?, ..Wanted::default() }, Present::new());
        for atom in atoms {
            match (self.terms[atom.term].clone(), atom.holds) {
                (Term::Required(name), true) => _ = present.entry(name).or_default(),
                (Term::Required(name), false) | (Term::Unsent(name), true) => {
                    _ = own.absent.insert(name)
                }
                (Term::Property(name, value), true) => {
                    own.properties.entry(name).or_default().push(value.holds())
                }
                (Term::Property(name, value), false) => {
                    present.entry(name).or_default().push(value.fails())
                }
                (Term::Members(keys, value), true) => own.members.push((keys, value)),
                (Term::Members(keys, value), false) => {
                    own.offenders.push(Offender::Value(keys, value))
                }
                (Term::Names(name), true) => own.names.push(name.holds()),
                (Term::Names(name), false) => own.offenders.push(Offender::Name(name)),
                _ => {}
            }
            if let Term::Members(keys, _) = &self.terms[atom.term] {
                let new: Vec<Pattern> = keys
                    .patterns()
                    .iter()
                    .filter(|one| !own.patterns.contains(one))
                    .cloned()
                    .collect();
                own.patterns.extend(new);
                if let Keys::Others(names, _) = &**keys {
                    own.known.extend(names.iter().cloned());
                }
            }
        }
        own.known.extend(own.properties.keys().chain(present.keys()).chain(&own.absent).cloned());
        let is_unsent = |atom: &Literal| matches!(self.terms[atom.term], Term::Unsent(_));
        if self.sends_only_declared && (!own.properties.is_empty() || atoms.iter().any(is_unsent)) {
            let required = atoms.iter().filter(|own| own.holds).filter_map(|atom| {
                match &self.terms[atom.term] {
                    Term::Required(name) => Some(name),
                    _ => None,
                }
            });
            own.declared = Some(own.properties.keys().chain(required).cloned().collect());
        }
        self.with_offenders(&own, present, 0)
    }

    /// The value of one member. It is a miss if the object cannot have the key.
    fn member(&mut self, own: &Wanted, key: &str, failing: &[Literal]) -> Found {
        let applying: Vec<Literal> = own
            .members
            .iter()
            .filter(|(keys, _)| keys.has(key))
            .map(|(_, value)| value.holds())
            .collect();
        let is_undeclared =
            own.declared.as_ref().is_some_and(|all| !all.contains(key)) && applying.is_empty();
        match self.satisfies(&own.names, &key.into()) {
            _ if is_undeclared || own.absent.contains(key) => Err(Miss::Impossible),
            Some(false) => Err(Miss::Impossible),
            None => Err(Miss::Unknown("whether a key has a format cannot be told")),
            Some(true) => {
                let goal =
                    [own.properties.get(key).map_or(&[][..], Vec::as_slice), &applying, failing]
                        .concat();
                self.solve_inside(goal, Some(key))
            }
        }
    }

    fn with_offenders(&mut self, own: &Wanted, present: Present, index: usize) -> Found {
        let Some(offender) = own.offenders.get(index) else { return self.complete(own, present) };
        let (on_key, on_value) = match offender {
            Offender::Value(_, value) => (None, Some(value.fails())),
            Offender::Name(name) => (Some(name.fails()), None),
        };
        let mut attempts = Attempts::default();
        let mut keys: IndexSet<Rc<str>> = present.keys().chain(&own.known).cloned().collect();
        let fresh = self.fresh_keys(own, &keys, on_key, &mut attempts);
        keys.extend(fresh);
        // A key that was made for one offender might have served the next too, had it been another.
        if index > 0 && own.offenders.iter().any(|own| matches!(own, Offender::Name(_))) {
            attempts.0.get_or_insert("several keys must fail `propertyNames` or the like");
        }
        for key in keys {
            let offends = match offender {
                Offender::Value(keys, _) => keys.has(&key),
                Offender::Name(_) => {
                    self.satisfies(on_key.as_slice(), &(*key).into()) == Some(true)
                }
            };
            self.spend(1)?;
            if offends && attempts.note(self.member(own, &key, on_value.as_slice())).is_some() {
                let mut present = present.clone();
                present.entry(key).or_default().extend(on_value);
                if let Some(value) = attempts.note(self.with_offenders(own, present, index + 1)) {
                    return Ok(value);
                }
            }
        }
        attempts.miss()
    }

    /// A key that is not taken for each way in which one can match the patterns.
    fn fresh_keys(
        &mut self,
        own: &Wanted,
        taken: &IndexSet<Rc<str>>,
        extra: Option<Literal>,
        attempts: &mut Attempts,
    ) -> Vec<Rc<str>> {
        let taken: Vec<Json> = taken.iter().map(|key| (**key).into()).collect();
        let mut goal = vec![
            self.terms.values(&taken, None).fails(),
            self.terms.add(Term::Kinds(Kinds::STRING), None).holds(),
        ];
        goal.extend(own.names.iter().copied().chain(extra));
        let patterns: Vec<TermId> = own
            .patterns
            .iter()
            .map(|own| self.terms.add(Term::Limit(Limit::Pattern(own.clone())), None))
            .collect();
        let ways: Vec<Vec<bool>> = if patterns.len() <= MAX_PATTERNS {
            (0..1_u32 << patterns.len())
                .map(|bits| (0..patterns.len()).map(|at| bits >> at & 1 == 1).collect())
                .collect()
        } else {
            attempts.0.get_or_insert("an object has too many patterns to try each combination");
            (0..=patterns.len())
                .map(|only| (0..patterns.len()).map(|at| at + 1 == only).collect())
                .collect()
        };
        let key = |way: Vec<bool>| {
            let matching = patterns.iter().zip(way).map(|(&term, holds)| Literal { term, holds });
            Some(
                attempts
                    .note(
                        self.solve_inside(
                            goal.iter().copied().chain(matching).collect(),
                            Some("key"),
                        ),
                    )?
                    .as_str()?
                    .into(),
            )
        };
        ways.into_iter().filter_map(key).collect()
    }

    fn complete(&mut self, own: &Wanted, mut present: Present) -> Found {
        let ((min, max), mut members) = (own.counts, serde_json::Map::new());
        if present.len() as u64 > max || present.keys().any(|key| own.absent.contains(key)) {
            return Err(Miss::Impossible);
        }
        // What must fail is the likeliest to be impossible, so it goes first.
        present.sort_by(|_, left, _, right| left.is_empty().cmp(&right.is_empty()));
        let mut doubt = None;
        for (key, failing) in &present {
            match self.member(own, key, failing) {
                Ok(value) => _ = members.insert(key.to_string(), value),
                Err(Miss::Impossible) => return Err(Miss::Impossible),
                Err(unknown) => doubt = Some(unknown),
            }
        }
        doubt.map_or(Ok(()), Err)?;
        let mut attempts = Attempts::default();
        let odds = [0.8, 0.5, 0.25]
            .get(self.depth)
            .map_or(0.0, |odds| odds * (12.0 / own.properties.len() as f64).min(1.0));
        for key in own.known.iter().filter(|key| !present.contains_key(*key)) {
            let count = members.len() as u64;
            let is_wanted = count < min
                || (count < max && own.properties.contains_key(key) && self.chance(odds));
            if is_wanted {
                members.extend(
                    attempts.note(self.member(own, key, &[])).map(|value| (key.to_string(), value)),
                );
            }
        }
        let is_map = own.properties.is_empty()
            && !own.members.is_empty()
            && self.depth < 4
            && self.chance(0.9);
        let (liked, mut taken) = (min.max(u64::from(is_map)).min(max), own.known.clone());
        taken.extend(present.into_keys());
        while (members.len() as u64) < liked {
            self.spend(taken.len() + 1)?;
            let (before, keys) = (members.len(), self.fresh_keys(own, &taken, None, &mut attempts));
            for key in keys {
                if (members.len() as u64) < liked {
                    members.extend(
                        attempts
                            .note(self.member(own, &key, &[]))
                            .map(|value| (key.to_string(), value)),
                    );
                }
                taken.insert(key);
            }
            if members.len() == before {
                break;
            }
        }
        if (members.len() as u64) < min { attempts.miss() } else { Ok(members.into()) }
    }
}
