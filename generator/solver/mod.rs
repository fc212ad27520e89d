//! Finds a JSON value that some schemas accept and others refuse, or proves that there is none.
//!
//! A sample is a value that one schema accepts. A witness of a breaking change is one that the
//! sender's schema accepts and the receiver's refuses. So `sample` and `diff` ask the same question.
//!
//! Schemas become [`Term`]s, in which each keyword is an atom. The search picks a JSON type and a
//! branch of each union, until only atoms are left. Those are solved by type, and what is inside an
//! array or an object is a new question of the same kind. A question that comes up inside itself has
//! no answer there, because values are finite.
// Witnesses, and what they need, are only for `diff`.
#![cfg_attr(not(feature = "diff"), allow(dead_code, unused_imports))]

mod arrays;
mod automata;
mod believable;
mod classes;
mod convert;
mod evaluate;
mod numbers;
mod objects;
mod search;
mod strings;
mod summary;
mod terms;
mod unevaluated;

use std::collections::{HashMap, HashSet};

use serde_json::Value as Json;

pub(crate) use convert::{Conversion, OnlyValues, Side};
pub(crate) use evaluate::Blame;
pub(crate) use terms::{Term, TermId, Terms};

use terms::Literal;

/// How many steps one question may take.
pub(crate) const BUDGET: usize = 2_000_000;

/// Why there is no value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Miss {
    /// That is proved.
    Impossible,
    /// None was found, for this reason.
    Unknown(&'static str),
}

pub(crate) type Found<T = Json> = Result<T, Miss>;

/// What is tried one after the other. If all miss, that is a proof only if each was one.
#[derive(Default)]
struct Attempts(Option<&'static str>);

impl Attempts {
    fn note<T>(&mut self, found: Found<T>) -> Option<T> {
        if let Err(Miss::Unknown(why)) = found {
            self.0.get_or_insert(why);
        }
        found.ok()
    }

    fn miss<T>(self) -> Found<T> {
        Err(self.0.map_or(Miss::Impossible, Miss::Unknown))
    }
}

pub(crate) struct Solver {
    pub(crate) terms: Terms,
    /// The terms that count as true, so that a search finds the next difference.
    excused: HashSet<TermId>,
    /// Set for samples. Without it, the smallest value is looked for.
    random: Option<fastrand::Rng>,
    /// Whether a sample is always an example where there is one, and not just often.
    prefers_examples: bool,
    /// Whether the sender's objects have only the properties that it declares.
    sends_only_declared: bool,
    known: HashMap<Vec<Literal>, Found>,
    /// The questions that are being answered, each with whether one inside it has relied on its
    /// having no answer.
    open: HashMap<Vec<Literal>, bool>,
    /// The questions in `known` that have no answer, in the order in which that was found.
    missed: Vec<Vec<Literal>>,
    summaries: summary::Summaries,
    automata: automata::Automata,
    fuel: usize,
    /// How many arrays and objects are around the value at hand, and its key.
    depth: usize,
    key: std::rc::Rc<str>,
}

impl Solver {
    pub(crate) fn new(terms: Terms) -> Self {
        let (excused, known, open, missed, summaries, automata) = Default::default();
        Self {
            terms,
            excused,
            random: None,
            prefers_examples: false,
            sends_only_declared: false,
            known,
            open,
            missed,
            summaries,
            automata,
            fuel: 0,
            depth: 0,
            key: "".into(),
        }
    }

    /// A believable value, which is the same for the same seed. `name` is what it is called.
    pub(crate) fn sample(
        &mut self,
        term: TermId,
        name: &str,
        seed: u64,
        prefers_examples: bool,
    ) -> Found {
        (self.random, self.key, self.fuel) =
            (Some(fastrand::Rng::with_seed(seed)), name.into(), BUDGET);
        (self.sends_only_declared, self.prefers_examples) = (false, prefers_examples);
        self.known.retain(|_, found| *found == Err(Miss::Impossible));
        let value = self.solve(vec![term.holds()])?;
        match self.terms.accepts(term, &value) {
            Some(true) => Ok(value),
            _ => Err(Miss::Unknown("the value that was found could not be confirmed")),
        }
    }

    /// A small value that `sender` accepts and `receiver` refuses.
    pub(crate) fn witness(&mut self, sender: TermId, receiver: TermId) -> Found {
        (self.random, self.key, self.fuel) = (None, "".into(), BUDGET);
        self.solve(vec![sender.holds(), receiver.fails()])
    }

    /// Starts a series of witnesses.
    pub(crate) fn reset(&mut self, sends_only_declared: bool) {
        self.sends_only_declared = sends_only_declared;
        (self.excused, self.known, self.missed, self.summaries) = Default::default();
    }

    /// Takes a term for true from now on. What had no witness still has none.
    pub(crate) fn excuse(&mut self, term: TermId) {
        self.excused.insert(term);
        self.known.retain(|_, found| found.is_err());
        self.summaries.clear();
    }

    fn spend(&mut self, steps: usize) -> Found<()> {
        self.fuel = self.fuel.saturating_sub(steps);
        if self.fuel == 0 {
            Err(Miss::Unknown("the search has used up its budget"))
        } else {
            Ok(())
        }
    }

    fn solve(&mut self, mut goal: Vec<Literal>) -> Found {
        goal.iter_mut().for_each(|own| own.term = self.terms.resolved(own.term));
        goal.sort_unstable();
        goal.dedup();
        if let Some(found) = self.known.get(&goal) {
            return found.clone();
        }
        if let Some(is_relied_on) = self.open.get_mut(&goal) {
            *is_relied_on = true;
            return Err(Miss::Impossible);
        }
        const MAX_DEPTH: usize = 2000;
        if self.depth > MAX_DEPTH {
            return Err(Miss::Unknown("the schemas are nested too deeply"));
        }
        self.open.insert(goal.clone(), false);
        let first = self.missed.len();
        let found = self.search(&goal);
        if self.open.remove(&goal) == Some(true) && found != Err(Miss::Impossible) {
            self.missed.drain(first..).for_each(|own| _ = self.known.remove(&own));
        }
        let is_lasting = if found.is_ok() { self.random.is_none() } else { self.fuel > 0 };
        if is_lasting {
            self.missed.extend((found == Err(Miss::Impossible)).then(|| goal.clone()));
            self.known.insert(goal, found.clone());
        }
        found
    }

    /// For an item, or the member with a key.
    fn solve_inside(&mut self, goal: Vec<Literal>, key: Option<&str>) -> Found {
        let outer = key.map(|key| std::mem::replace(&mut self.key, key.into()));
        self.depth += 1;
        let found = self.solve(goal);
        self.depth -= 1;
        if let Some(outer) = outer {
            self.key = outer;
        }
        found
    }

    /// True with some probability, for samples.
    fn chance(&mut self, probability: f64) -> bool {
        self.random.as_mut().is_some_and(|random| random.f64() < probability)
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        self.random.iter_mut().for_each(|random| random.shuffle(items));
    }
}
