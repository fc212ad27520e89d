//! The keywords for any value, for strings and for numbers.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::canonical::canonical;
use super::{Format, Json, Known};
use crate::json::kind::{Kind, Kinds};
use crate::json::number::{Bound, Exact};
use crate::json::pattern::Pattern;
use crate::json::read::problem::{Choices, Rule, Unit};
use crate::{Code, Fault, Limits, Reader};

#[allow(missing_docs, reason = "each method is the keyword of its name")]
impl<'r> Json<'r, '_> {
    /// The schema `false`.
    pub fn never(&mut self) {
        self.r.report(self.start, Rule::Never);
    }

    /// The keyword `type`.
    pub fn is(&mut self, kinds: Kinds) {
        let kind = self.kind();
        let is_integer = kind == Kind::Number
            && kinds.includes(Kinds::INTEGER)
            && Exact::new(self.text()).is_integer();
        self.require(kinds.has(kind) || is_integer, || match kind {
            Kind::Null => Rule::NotNull,
            _ => Rule::Type(kinds),
        });
    }

    /// An `enum` of strings.
    pub fn one_of_strings(&mut self, choices: &'static [&'static str]) {
        let found = self.string().is_some_and(|text| choices.contains(&&*text));
        self.require(found, || Rule::Choice(Choices::Strings(choices)));
    }

    /// An `enum` of any values, each given as JSON.
    pub fn one_of_values(&mut self, choices: &'static [&'static str]) {
        if !self.has_text() {
            return;
        }
        let (kind, text) = (self.kind(), self.text());
        if choices.contains(&text) {
            return;
        }
        // The generator writes a string with no needless escape, so such a string has one spelling.
        if kind == Kind::String && !text.contains('\\') {
            return self.require(false, || Rule::Choice(Choices::Json(choices)));
        }
        let value = canonical(self.r, self.start);
        let found = choices.iter().any(|choice| {
            let mut choice = Reader::new(choice, Limits::new());
            choice.kind() == kind && canonical(&mut choice, 0) == value
        });
        self.require(found, || Rule::Choice(Choices::Json(choices)));
    }

    #[inline(always)]
    pub(crate) fn string(&self) -> Option<Cow<'r, str>> {
        match self.known {
            Known::String(text) => Some(text.into()),
            _ => self.string_in_text(),
        }
    }

    #[inline(never)]
    fn string_in_text(&self) -> Option<Cow<'r, str>> {
        (self.kind() == Kind::String).then(|| self.r.string_at(self.start))
    }

    #[inline(always)]
    pub fn min_length(&mut self, min: usize) {
        let fewest_characters = match self.known {
            Known::String(text) => text.len().div_ceil(4),
            // No character is written with more than the 12 bytes of an escaped surrogate pair.
            _ => (self.end - self.start).saturating_sub(2).div_ceil(12),
        };
        if fewest_characters < min {
            self.count_at_least(min);
        }
    }

    #[inline(always)]
    pub fn max_length(&mut self, max: usize) {
        let most_characters = match self.known {
            Known::String(text) => text.len(),
            _ => (self.end - self.start).saturating_sub(2),
        };
        if most_characters > max {
            self.count_at_most(max);
        }
    }

    fn count_at_least(&mut self, min: usize) {
        let holds = self.length().is_none_or(|length| length >= min);
        self.require(holds, || Rule::MinLength(min, Unit::Characters));
    }

    fn count_at_most(&mut self, max: usize) {
        let holds = self.length().is_none_or(|length| length <= max);
        self.require(holds, || Rule::MaxLength(max, Unit::Characters));
    }

    fn length(&self) -> Option<usize> {
        self.string().map(|text| text.chars().count())
    }

    #[inline(always)]
    pub fn pattern(&mut self, pattern: &Pattern) {
        let Some(text) = self.string() else { return };
        let matches = self.r.is_match(pattern, &text, self.start);
        self.require(matches, || Rule::Pattern(pattern.source));
    }

    #[inline]
    pub fn format(&mut self, format: Format) {
        self.require(self.string().is_none_or(|text| format.admits(&text)), || {
            Rule::Format(format.name())
        });
    }

    #[inline(always)]
    fn bound(&mut self, bound: Bound, holds: fn(Ordering) -> bool, rule: fn(Bound) -> Rule) {
        let order = match (self.known, bound) {
            (Known::Integer(value), Bound::Integer(bound)) => Some(value.cmp(&bound)),
            (Known::Rounded(value), _) => bound.place_rounded(Some(value)),
            _ => None,
        };
        if !order.is_some_and(holds) {
            self.bound_by_digits(bound, holds, rule);
        }
    }

    #[inline(never)]
    fn bound_by_digits(
        &mut self,
        bound: Bound,
        holds: fn(Ordering) -> bool,
        rule: fn(Bound) -> Rule,
    ) {
        let holds = self.kind() != Kind::Number || holds(bound.place(self.text()));
        self.require(holds, || rule(bound));
    }

    #[inline]
    pub fn minimum(&mut self, bound: impl Into<Bound>) {
        self.bound(bound.into(), Ordering::is_ge, Rule::Minimum);
    }

    #[inline]
    pub fn maximum(&mut self, bound: impl Into<Bound>) {
        self.bound(bound.into(), Ordering::is_le, Rule::Maximum);
    }

    #[inline]
    pub fn exclusive_minimum(&mut self, bound: impl Into<Bound>) {
        self.bound(bound.into(), Ordering::is_gt, Rule::Above);
    }

    #[inline]
    pub fn exclusive_maximum(&mut self, bound: impl Into<Bound>) {
        self.bound(bound.into(), Ordering::is_lt, Rule::Below);
    }

    /// The settings `max-digits` and `decimal-places`, for a number or a string that holds one.
    /// As in Django, zeros at the end of a fraction count.
    pub fn digits(&mut self, max_digits: Option<u32>, max_places: Option<u32>) {
        let text = self.string().unwrap_or_else(|| self.text().into());
        if !crate::json::number::is_decimal(&text) {
            return;
        }
        let (whole, places) = Exact::digits_as_written(&text);
        let max_whole =
            max_digits.zip(max_places).map(|(digits, places)| digits.saturating_sub(places));
        let limits = [
            (whole + places, max_digits, Code::MaxDigits, "digits in all"),
            (places, max_places, Code::MaxDecimalPlaces, "decimal places"),
            (whole, max_whole, Code::MaxWholeDigits, "digits before the point"),
        ];
        if let Some((_, Some(max), code, what)) =
            limits.into_iter().find(|(count, max, ..)| max.is_some_and(|max| *count > max.into()))
        {
            let fault =
                Fault::new(code, format!("Must have at most {max} {what}.")).with_limit(max);
            self.r.report(self.start, Rule::Own(fault.into()));
        }
    }

    pub fn multiple_of(&mut self, divisor: impl Into<Bound>) {
        let divisor = divisor.into();
        let holds = self.kind() != Kind::Number || divisor.divides(self.text());
        self.require(holds, || Rule::MultipleOf(divisor));
    }
}
