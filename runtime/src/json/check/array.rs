//! The keywords for arrays.

use std::collections::HashSet;

use super::canonical::canonical;
use super::{Check, Json, Known};
use crate::json::kind::Kind;
use crate::json::read::problem::{Rule, Unit};

#[allow(missing_docs, reason = "each method is the keyword of its name")]
impl Json<'_, '_> {
    #[inline]
    fn item_count(&mut self) -> Option<usize> {
        match (self.known, self.r.last_array) {
            (Known::Items(count), _) => Some(count),
            (_, (start, count)) if start == self.start => Some(count),
            _ => (self.kind() == Kind::Array).then(|| self.children_of(Kind::Array).len()),
        }
    }

    #[inline]
    pub fn min_items(&mut self, min: usize) {
        let holds = self.item_count().is_none_or(|count| count >= min);
        self.require(holds, || Rule::MinLength(min, Unit::Items));
    }

    #[inline]
    pub fn max_items(&mut self, max: usize) {
        let holds = self.item_count().is_none_or(|count| count <= max);
        self.require(holds, || Rule::MaxLength(max, Unit::Items));
    }

    pub fn unique_items(&mut self) {
        if self.item_count().is_none_or(|count| count < 2) {
            return;
        }
        let items = self.children_of(Kind::Array);
        if self.are_few_distinct_plain_strings(items.clone()) {
            return;
        }
        let mut seen = HashSet::with_capacity(items.len());
        for item in items {
            let start = self.r.checks.children[item].value.start;
            if !seen.insert(canonical(self.r, start)) {
                self.r.report(start, Rule::Unique);
            }
        }
    }

    /// The usual list of tags needs no hashing: without escapes, a string has one spelling.
    fn are_few_distinct_plain_strings(&self, items: std::ops::Range<usize>) -> bool {
        let items = &self.r.checks.children[items];
        let text = |index: usize| self.r.slice(items[index].value.start, items[index].value.end);
        items.len() <= 16
            && !self.r.slice(self.start, self.end).contains('\\')
            && (0..items.len()).all(|index| {
                text(index).starts_with('"')
                    && (0..index).all(|earlier| text(earlier) != text(index))
            })
    }

    pub fn prefix_items(&mut self, checks: &[Check]) {
        for (item, &check) in self.children_of(Kind::Array).zip(checks) {
            self.descend(item, check);
        }
    }

    /// The items after those of `prefixItems`.
    pub fn items(&mut self, prefix: usize, check: Check) {
        for item in self.children_of(Kind::Array).skip(prefix) {
            self.descend(item, check);
        }
    }

    /// With `minContains` and `maxContains`.
    pub fn contains(&mut self, min: usize, max: Option<usize>, check: Check) {
        let matching = self.items_matching(check);
        if self.kind() == Kind::Array {
            self.require(matching.len() >= min, || Rule::MinContains(min));
            if let Some(max) = max {
                self.require(matching.len() <= max, || Rule::MaxContains(max));
            }
        }
        self.r.checks.evaluated.extend(matching);
    }

    /// Runs a keyword whose items do not count as evaluated: `contains` before 2020-12.
    pub fn unmarked(&mut self, check: Check) {
        let marks = self.r.checks.evaluated.len();
        check(self);
        self.r.checks.evaluated.truncate(marks);
    }

    fn items_matching(&mut self, check: Check) -> Vec<usize> {
        let items = self.children_of(Kind::Array);
        items.filter(|&item| self.passes(|json| json.check_child(item, check))).collect()
    }

    pub fn unevaluated_items(&mut self, check: Check) {
        self.unevaluated(Kind::Array, check);
    }
}
