//! Reading what fits a type, whatever else its schema asks. Code that is generated with
//! `--lenient` does so, except inside `validate`.

use std::str::FromStr;

use super::Reader;
use super::problem::{Choices, Rule};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    /// Exact, until a lenient type is read.
    Exact,
    Lenient,
    /// Exact, even for a lenient type.
    Validating,
}

#[doc(hidden)]
impl Reader<'_> {
    /// Reads a value of a lenient type.
    #[inline]
    pub fn lenient<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let outer = self.mode;
        if outer == Mode::Exact {
            self.mode = Mode::Lenient;
        }
        let value = read(self);
        self.mode = outer;
        value
    }

    /// Reads an optional property, for which null is as good as absent.
    #[inline]
    pub fn unless_null<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.is_lenient() && self.peek() == b'n' {
            self.unions.guess();
            self.literal(b"null");
            return None;
        }
        read(self)
    }

    /// Reads a value of an open enum, for which the schema allows any string.
    pub fn open_choice<T: FromStr>(&mut self, listed: &'static [&'static str]) -> Option<T> {
        let start = self.start();
        let value = self.choice(listed)?;
        if self.unions.is_running() && !listed.contains(&&*self.string_at(start)) {
            self.unions.guess();
        }
        Some(value)
    }

    /// Reads a value of a string enum that is open only because it is lenient.
    pub fn tolerated_choice<T: FromStr>(&mut self, listed: &'static [&'static str]) -> Option<T> {
        let start = self.start();
        let value = self.choice(listed)?;
        let is_listed = listed.contains(&&*self.string_at(start));
        (is_listed || self.tolerates(start, Choices::Strings(listed))).then_some(value)
    }

    /// Like `tolerated_choice`, for an enum of integers.
    pub fn tolerated_integer<T: From<i64>>(&mut self, listed: &'static [i64]) -> Option<T> {
        let start = self.start();
        let value = self.read()?;
        (listed.contains(&value) || self.tolerates(start, Choices::Integers(listed)))
            .then(|| value.into())
    }
}

impl Reader<'_> {
    #[inline(always)]
    pub(crate) fn is_lenient(&self) -> bool {
        self.mode == Mode::Lenient
    }

    /// Whether a value that is not listed will do. In a branch of a union, an enum of one value is
    /// the tag, and another value means another branch.
    #[cold]
    fn tolerates(&mut self, start: usize, listed: Choices) -> bool {
        let is_tag = listed.len() == 1 && self.unions.is_running();
        if is_tag || !self.is_lenient() {
            self.report(start, Rule::Choice(listed));
            return false;
        }
        self.unions.guess();
        true
    }
}
