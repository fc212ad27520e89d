//! Picks a JSON type and a branch of each union, until only atoms are left.

use std::collections::HashMap;
use std::rc::Rc;

use serde_json::Value as Json;

use super::summary::Summary;
use super::terms::{Literal, Term, TermId};
use super::{Attempts, Found, Miss, Solver};
use crate::schema::Kinds;

/// One of these must hold, and each is some literals that must all hold.
type Choice = Rc<Vec<Vec<Literal>>>;

/// What has been decided of one value.
#[derive(Clone)]
struct State {
    kind: Kinds,
    atoms: Vec<Literal>,
    /// By class, whether it holds.
    decided: HashMap<u32, bool>,
    summary: Summary,
    /// The branches of the unions that hold.
    unions: Vec<Choice>,
    /// The ways in which the schemas that must fail can do so.
    failures: Vec<Choice>,
    format: Option<Rc<str>>,
}

impl Solver {
    pub(super) fn search(&mut self, goal: &[Literal]) -> Found {
        self.spend(1)?;
        if let Some(example) = self.example(goal) {
            return Ok(example);
        }
        let mut summary = Summary::of(Kinds::ALL);
        goal.iter()
            .filter(|own| own.holds)
            .for_each(|own| summary.add(&self.summary(own.term, false)));
        let fraction = Kinds::NUMBER - Kinds::INTEGER;
        let mut kinds = [
            Kinds::STRING,
            Kinds::INTEGER,
            fraction,
            Kinds::BOOLEAN,
            Kinds::OBJECT,
            Kinds::ARRAY,
            Kinds::NULL,
        ];
        self.order_kinds(&mut kinds, goal);
        let mut attempts = Attempts::default();
        for kind in kinds.into_iter().filter(|own| summary.kinds.includes(*own)) {
            let (atoms, decided, unions, failures) = Default::default();
            let state = State {
                kind,
                atoms,
                decided,
                summary: Summary::of(kind),
                unions,
                failures,
                format: None,
            };
            if let Some(value) = attempts.note(self.with(state, goal)) {
                return Ok(value);
            }
        }
        attempts.miss()
    }

    /// A sample is seldom null, is of a type that its keywords are about, and gets no deeper than it must.
    fn order_kinds(&mut self, kinds: &mut [Kinds; 7], goal: &[Literal]) {
        if self.random.is_none() {
            return;
        }
        let count = if self.chance(0.1) { kinds.len() } else { kinds.len() - 1 };
        self.shuffle(&mut kinds[..count]);
        let parts = goal.iter().flat_map(|own| self.terms[own.term].children());
        let subjects = parts.map(|&own| self.terms[own].subject()).filter(|own| *own != Kinds::ALL);
        let (subjects, is_deep): (Kinds, _) = (subjects.collect(), self.depth > 1);
        kinds.sort_by_key(|&own| {
            (!subjects.includes(own), is_deep && own.overlaps(Kinds::OBJECT | Kinds::ARRAY))
        });
    }

    fn example(&mut self, goal: &[Literal]) -> Option<Json> {
        self.random.as_ref()?;
        if !self.prefers_examples && (self.depth == 0 || self.chance(0.4)) {
            return None;
        }
        let mut examples = Vec::new();
        let mut pending: Vec<TermId> =
            goal.iter().filter(|own| own.holds).map(|own| own.term).collect();
        for _ in 0..16 {
            let Some(id) = pending.pop() else { break };
            examples
                .extend(self.terms.hints.get(&id).into_iter().flat_map(|own| own.examples.clone()));
            if let Term::Same(inner) = self.terms[id] {
                pending.push(inner);
            }
        }
        self.shuffle(&mut examples);
        examples.into_iter().find(|own| self.satisfies(goal, own) == Some(true))
    }

    fn with(&mut self, mut state: State, literals: &[Literal]) -> Found {
        self.spend(1 + state.atoms.len() / 16)?;
        literals.iter().try_for_each(|&own| self.assume(&mut state, own))?;
        self.decide(state)
    }

    /// Whether a literal is plainly true or false for the value.
    fn plainly(&mut self, state: &State, literal: Literal) -> Option<bool> {
        let term = &self.terms[literal.term];
        let holds = match term {
            _ if self.excused.contains(&literal.term) || !term.subject().overlaps(state.kind) => {
                true
            }
            Term::Kinds(kinds) => kinds.includes(state.kind),
            Term::Unsent(_) if !literal.holds => true,
            _ => match state.decided.get(&self.terms.class(literal.term)) {
                Some(&holds) => holds,
                None => {
                    self.summary(literal.term, true).excludes(&state.summary).then_some(false)?
                }
            },
        };
        Some(holds == literal.holds)
    }

    fn assume(&mut self, state: &mut State, literal: Literal) -> Found<()> {
        let Literal { term: id, holds } = literal;
        let term = self.terms[id].clone();
        if holds && let Some(hints) = self.terms.hints.get(&id) {
            state.format = state.format.take().or(hints.format.clone());
        }
        match (&term, self.excused.contains(&id)) {
            (Term::Same(inner), false) => {
                return self.assume(state, Literal { term: *inner, holds });
            }
            (Term::Not(inner), false) => {
                return self.assume(state, Literal { term: *inner, holds: !holds });
            }
            _ => {}
        }
        if let Some(is_true) = self.plainly(state, literal) {
            return if is_true { Ok(()) } else { Err(Miss::Impossible) };
        }
        state.decided.insert(self.terms.class(id), holds);
        let each = |parts: &[TermId]| {
            Rc::new(parts.iter().map(|&term| vec![Literal { term, holds }]).collect())
        };
        match (term, holds) {
            (Term::All(parts), true) | (Term::Any(parts), false) => {
                parts.iter().try_for_each(|&term| self.assume(state, Literal { term, holds }))?;
            }
            (Term::Any(parts), true) => state.unions.push(each(&parts)),
            (Term::All(parts), false) => state.failures.push(each(&parts)),
            (Term::One(parts), _) => {
                let ways = self.exactly_one(state, &parts, holds)?;
                (if holds { &mut state.unions } else { &mut state.failures }).push(ways);
            }
            (Term::Opaque(why), _) => return Err(Miss::Unknown(why)),
            _ => {
                if holds {
                    state.summary.add(&self.summary(id, true));
                }
                state.atoms.push(literal);
            }
        }
        Ok(())
    }

    /// It holds if one branch does and no other, and fails if none or two do.
    fn exactly_one(&mut self, state: &State, branches: &[TermId], holds: bool) -> Found<Choice> {
        let possible =
            branches.iter().filter(|own| self.plainly(state, own.holds()) != Some(false));
        let possible: Vec<TermId> = possible.copied().collect();
        let summaries: Vec<Rc<Summary>> =
            possible.iter().map(|&own| self.summary(own, true)).collect();
        self.spend(possible.len().pow(2) / 16)?;
        let rivals = |index: usize| {
            let (possible, summaries) = (&possible, &summaries);
            (0..possible.len()).filter(move |&other| {
                other != index && !summaries[index].excludes(&summaries[other])
            })
        };
        let indices = 0..possible.len();
        Ok(Rc::new(if holds {
            let alone = |index: usize| {
                [possible[index].holds()]
                    .into_iter()
                    .chain(rivals(index).map(|own| possible[own].fails()))
                    .collect()
            };
            indices.map(alone).collect()
        } else {
            let pairs = indices.flat_map(|index| {
                rivals(index).filter(move |&own| own > index).map(move |own| [index, own])
            });
            let none = possible.iter().map(|own| own.fails()).collect();
            [none]
                .into_iter()
                .chain(pairs.map(|pair| pair.map(|own| possible[own].holds()).into()))
                .collect()
        }))
    }

    /// The alternatives that are still possible. `None` if one of them holds already.
    fn remaining(&mut self, state: &State, choice: &Choice) -> Option<Vec<Vec<Literal>>> {
        let mut remaining = Vec::new();
        for alternative in choice.iter() {
            let verdicts: Vec<_> =
                alternative.iter().map(|&own| self.plainly(state, own)).collect();
            if verdicts.iter().all(|own| *own == Some(true)) {
                return None;
            }
            remaining.extend((!verdicts.contains(&Some(false))).then(|| alternative.clone()));
        }
        Some(remaining)
    }

    fn decide(&mut self, mut state: State) -> Found {
        if state.summary.values.is_some() || state.kind.overlaps(Kinds::NULL | Kinds::BOOLEAN) {
            return self.listed_value(&state);
        }
        // What a sender may send is settled first, since that makes most failures plain.
        let is_union = !state.unions.is_empty();
        let choices =
            std::mem::take(if is_union { &mut state.unions } else { &mut state.failures });
        self.spend(choices.iter().map(|own| own.len()).sum::<usize>() / 8)?;
        let mut choices: Vec<_> =
            choices.iter().filter_map(|own| self.remaining(&state, own)).collect();
        choices.sort_by_key(|own| std::cmp::Reverse(own.len()));
        let Some(mut alternatives) = choices.pop() else {
            return if is_union { self.decide(state) } else { self.of_atoms(&state) };
        };
        if !is_union && alternatives.len() > 1 {
            // If one schema cannot fail by itself, there is no need to combine the ways of the others.
            for choice in choices.iter().chain(choices.first().map(|_| &alternatives)) {
                let alone = State { failures: vec![Rc::new(choice.clone())], ..state.clone() };
                if self.decide(alone) == Err(Miss::Impossible) {
                    return Err(Miss::Impossible);
                }
            }
        }
        (if is_union { &mut state.unions } else { &mut state.failures })
            .extend(choices.into_iter().map(Rc::new));
        alternatives.sort_by_key(|own| own.iter().map(|own| self.terms.distance(own.term)).min());
        self.shuffle(&mut alternatives);
        let mut attempts = Attempts::default();
        for alternative in alternatives {
            if let Some(value) = attempts.note(self.with(state.clone(), &alternative)) {
                return Ok(value);
            }
            self.spend(0)?;
        }
        attempts.miss()
    }

    /// Where the values can be listed, each is simply tried.
    fn listed_value(&mut self, state: &State) -> Found {
        let mut values: Vec<Json> = match (&state.summary.values, state.kind) {
            (Some(values), kind) => {
                let is_of_kind = |own: &&Json| match Kinds::of(own) {
                    Kinds::NUMBER => kind == Kinds::NUMBER - Kinds::INTEGER,
                    own => own == kind,
                };
                values.values().filter(is_of_kind).cloned().collect()
            }
            (None, Kinds::NULL) => vec![Json::Null],
            (None, _) => vec![true.into(), false.into()],
        };
        self.shuffle(&mut values);
        self.spend(values.len() / 4)?;
        let mut attempts = Attempts::default();
        for value in values {
            let of_choice = |choice: &Choice| {
                let verdicts: Vec<_> =
                    choice.iter().map(|own| self.satisfies(own, &value)).collect();
                if verdicts.contains(&Some(true)) {
                    Some(true)
                } else {
                    (!verdicts.contains(&None)).then_some(false)
                }
            };
            let choices = state.unions.iter().chain(&state.failures).map(of_choice);
            let verdicts: Vec<_> =
                [self.satisfies(&state.atoms, &value)].into_iter().chain(choices).collect();
            if verdicts.iter().all(|own| *own == Some(true)) {
                return Ok(value);
            }
            if !verdicts.contains(&Some(false)) {
                attempts.0 = Some("whether a listed value has a format cannot be told");
            }
        }
        attempts.miss()
    }

    fn of_atoms(&mut self, state: &State) -> Found {
        match state.kind {
            Kinds::STRING => self.string(&state.atoms, state.format.as_deref()),
            Kinds::ARRAY => self.array(&state.atoms),
            Kinds::OBJECT => self.object(&state.atoms),
            kind => self.number(&state.atoms, kind == Kinds::INTEGER),
        }
    }

    /// The least and the most that some atoms allow of a length or a count.
    pub(super) fn bounds(&self, atoms: &[Literal]) -> Found<(u64, u64)> {
        use crate::schema::Limit::{
            MaxItems, MaxLength, MaxProperties, MinItems, MinLength, MinProperties,
        };
        let (mut min, mut max) = (0, u64::MAX);
        for atom in atoms {
            match (&self.terms[atom.term], atom.holds) {
                (Term::Limit(MinLength(own) | MinItems(own) | MinProperties(own)), true) => {
                    min = min.max(*own)
                }
                (Term::Limit(MaxLength(own) | MaxItems(own) | MaxProperties(own)), true) => {
                    max = max.min(*own)
                }
                (Term::Limit(MinLength(own) | MinItems(own) | MinProperties(own)), false) => {
                    max = max.min(own.checked_sub(1).ok_or(Miss::Impossible)?);
                }
                (Term::Limit(MaxLength(own) | MaxItems(own) | MaxProperties(own)), false) => {
                    min = min.max(own.saturating_add(1))
                }
                _ => {}
            }
        }
        const MAX_SIZE: u64 = 1 << 21;
        match () {
            () if min > max => Err(Miss::Impossible),
            () if min > MAX_SIZE => Err(Miss::Unknown("the value would be too large to show")),
            () => Ok((min, max)),
        }
    }
}
