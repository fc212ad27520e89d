//! The keywords for objects.

use super::{Check, Json};
use crate::json::kind::Kind;
use crate::json::pattern::Pattern;
use crate::json::read::problem::{Rule, Unit};
use crate::json::read::string::end_of;

#[allow(missing_docs, reason = "each method is the keyword of its name")]
impl Json<'_, '_> {
    fn member(&mut self, name: &str) -> Option<usize> {
        self.children_of(Kind::Object).find(|&member| self.r.checks.children[member].key == name)
    }

    fn key_matches(&mut self, member: usize, pattern: &Pattern) -> bool {
        let member = &self.r.checks.children[member];
        let (key, at) = (member.key.clone(), member.key_at);
        self.r.is_match(pattern, &key, at)
    }

    /// Whether the value is an object with this key.
    pub fn has(&mut self, name: &str) -> bool {
        self.member(name).is_some()
    }

    /// The schema `false`, for a property.
    pub fn unknown(&mut self) {
        self.r.report(self.start, Rule::UnknownKey);
    }

    pub fn min_properties(&mut self, min: usize) {
        let holds = self.kind() != Kind::Object || self.children_of(Kind::Object).len() >= min;
        self.require(holds, || Rule::MinLength(min, Unit::Properties));
    }

    pub fn max_properties(&mut self, max: usize) {
        let holds = self.children_of(Kind::Object).len() <= max;
        self.require(holds, || Rule::MaxLength(max, Unit::Properties));
    }

    pub fn required(&mut self, names: &[&'static str]) {
        for name in names {
            let holds = self.kind() != Kind::Object || self.has(name);
            self.require(holds, || Rule::Required(name));
        }
    }

    /// One entry of `properties`.
    pub fn property(&mut self, name: &str, check: Check) {
        if let Some(member) = self.member(name) {
            self.descend(member, check);
        }
    }

    /// One entry of `patternProperties`.
    pub fn pattern_properties(&mut self, pattern: &Pattern, check: Check) {
        for member in self.children_of(Kind::Object) {
            if self.key_matches(member, pattern) {
                self.descend(member, check);
            }
        }
    }

    /// The members with none of the names and none of the patterns.
    pub fn additional_properties(&mut self, names: &[&str], patterns: &[&Pattern], check: Check) {
        for member in self.children_of(Kind::Object) {
            if !names.contains(&&*self.r.checks.children[member].key)
                && !patterns.iter().any(|pattern| self.key_matches(member, pattern))
            {
                self.descend(member, check);
            }
        }
    }

    pub fn property_names(&mut self, check: Check) {
        for member in self.children_of(Kind::Object) {
            let at = self.r.checks.children[member].key_at;
            self.r.run_check(at..end_of(self.r.bytes(), at), check);
        }
    }

    pub fn unevaluated_properties(&mut self, check: Check) {
        self.unevaluated(Kind::Object, check);
    }
}
