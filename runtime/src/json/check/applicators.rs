//! The keywords that apply other schemas to the same value.

use super::{Check, Json};
use crate::json::kind::Kind;
use crate::json::read::FAULTS_WEIGHED;
use crate::json::read::problem::{Rule, Stop};

#[allow(missing_docs, reason = "each method is the keyword of its name")]
impl Json<'_, '_> {
    /// A subschema that must hold: `$ref`, an entry of `allOf`, `then`, `else`.
    pub fn apply(&mut self, check: Check) {
        if self.r.stack.is_spent() {
            self.r.stop_at(self.start, Stop::Stack);
        }
        if self.r.is_reading() {
            let outer = std::mem::replace(&mut self.scope, self.r.checks.evaluated.len());
            check(self);
            self.scope = outer;
        }
    }

    /// Whether a subschema holds. Its faults are not reported.
    pub fn matches(&mut self, check: Check) -> bool {
        self.passes(|json| json.apply(check))
    }

    pub fn not(&mut self, check: Check) {
        let marks = self.r.checks.evaluated.len();
        let matches = self.matches(check);
        self.r.checks.evaluated.truncate(marks);
        self.require(!matches, || Rule::Not);
    }

    pub fn any_of(&mut self, checks: &[Check]) {
        self.count_matches(checks);
    }

    pub fn one_of(&mut self, checks: &[Check]) {
        let count = self.count_matches(checks);
        self.require(count <= 1, || Rule::Ambiguous);
    }

    /// Tries all, since each that matches marks children as evaluated. If none does, reports the
    /// faults of the one that was meant.
    fn count_matches(&mut self, checks: &[Check]) -> usize {
        let count = checks.iter().filter(|&&check| self.matches(check)).count();
        if count == 0 && self.r.checks.weighing {
            self.r.report(self.start, Rule::Not);
        } else if count == 0 {
            match checks.iter().min_by_key(|&&check| self.doubt(check)) {
                Some(&meant) => self.apply(meant),
                None => self.never(),
            }
        }
        count
    }

    fn doubt(&mut self, check: Check) -> usize {
        let (problems, marks) = (self.r.problems.len(), self.r.checks.evaluated.len());
        self.weigh(FAULTS_WEIGHED, |json| json.apply(check));
        self.r.checks.evaluated.truncate(marks);
        self.r.take_doubt(self.start, problems)
    }

    pub(super) fn passes(&mut self, attempt: impl FnOnce(&mut Self)) -> bool {
        let (problems, marks) = (self.r.problems.len(), self.r.checks.evaluated.len());
        self.weigh(1, attempt);
        let passed = self.r.problems.len() == problems;
        if !passed {
            self.r.problems.truncate(problems);
            self.r.checks.evaluated.truncate(marks);
        }
        passed
    }

    fn weigh(&mut self, patience: usize, attempt: impl FnOnce(&mut Self)) {
        let weighing = std::mem::replace(&mut self.r.checks.weighing, true);
        let trial = self.r.begin_trial(patience);
        attempt(self);
        self.r.end_trial(trial);
        self.r.checks.weighing = weighing;
    }

    pub(super) fn unevaluated(&mut self, kind: Kind, check: Check) {
        let children = self.children_of(kind);
        let mut evaluated = vec![false; children.len()];
        for mark in
            self.r.checks.evaluated.iter().skip(self.scope).filter(|mark| children.contains(mark))
        {
            evaluated[mark - children.start] = true;
        }
        for (child, _) in children.zip(evaluated).filter(|(_, evaluated)| !evaluated) {
            self.descend(child, check);
        }
    }
}
