//! Reading on trial: the reader goes back afterwards, and the faults are only weighed.

use super::problem::{Problem, Rule};
use super::{Reader, State};

/// How many faults of an alternative are weighed to tell whether it was meant.
pub(crate) const FAULTS_WEIGHED: usize = 16;

/// The doubt that one missing or unknown key casts on an alternative.
pub(super) const STRANGE_KEY: usize = 3;

/// Where a trial began.
pub(crate) struct Trial {
    at: usize,
    room: usize,
    seen: usize,
    budget: usize,
    state: State,
}

impl Reader<'_> {
    /// Starts a trial that is given up once it has found `patience` problems.
    #[inline]
    pub(crate) fn begin_trial(&mut self, patience: usize) -> Trial {
        let budget = std::mem::replace(&mut self.budget, self.problems.len() + patience);
        Trial { at: self.at, room: self.room, seen: self.seen.len(), budget, state: self.state }
    }

    /// Goes back. The problems stay, for the caller to weigh and drop.
    #[inline]
    pub(crate) fn end_trial(&mut self, trial: Trial) {
        self.budget = trial.budget;
        if !matches!(self.state, State::Stopped(..)) {
            (self.at, self.room, self.state) = (trial.at, trial.room, trial.state);
            self.seen.truncate(trial.seen);
        }
    }

    /// Runs a trial. Returns its outcome, and the offset at which it ended.
    #[inline]
    pub(crate) fn tentatively<T>(
        &mut self,
        patience: usize,
        attempt: impl FnOnce(&mut Self) -> T,
    ) -> (T, usize) {
        let trial = self.begin_trial(patience);
        let outcome = (attempt(self), self.at);
        self.end_trial(trial);
        outcome
    }

    /// Drops the problems from index `first` on, and tells how strongly they suggest that the
    /// value at `start` was meant for another alternative.
    pub(crate) fn take_doubt(&mut self, start: usize, first: usize) -> usize {
        let weight = |problem: Problem| match problem.rule {
            Rule::Type(_) | Rule::NotNull | Rule::Never if problem.at == start => 1000,
            Rule::Choice(choices) if choices.len() == 1 => 20,
            Rule::Required(_) | Rule::UnknownKey => STRANGE_KEY,
            _ => 2,
        };
        self.problems.drain(first..).map(weight).sum()
    }
}
