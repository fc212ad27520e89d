//! The quick half of `validate`: is a value sure to be valid?
//!
//! It looks at the value itself, and writes only the parts whose JSON a check needs. It finds no
//! faults. If it says no, `validate` decodes the whole value's JSON, which gives the exact answer.

use std::cell::Cell;

use super::{Admits, Rule};
use crate::json::check::{Json, Known};
use crate::json::read::{Keys, Mode, State};
use crate::{Decode, Encode, Limits, Map, Maybe, Reader};

/// A larger buffer is not kept for the next value.
const MAX_KEPT_BYTES: usize = 16 << 10;

/// Goes through a value.
pub struct Verifier(Reader<'static>);

#[allow(missing_docs, reason = "each judges the row of its name in a table")]
impl Verifier {
    #[inline]
    pub fn required<T>(&mut self, value: &T, rule: impl Rule<T> + Admits<T>) -> bool {
        rule.admits(value, self)
    }

    #[inline]
    pub fn defaulted<T>(&mut self, value: &T, rule: impl Rule<T> + Admits<T>) -> bool {
        rule.admits(value, self)
    }

    #[inline]
    pub fn optional<T>(&mut self, value: &Option<T>, rule: impl Rule<T> + Admits<T>) -> bool {
        value.as_ref().is_none_or(|value| rule.admits(value, self))
    }

    #[inline]
    pub fn maybe<T>(
        &mut self,
        value: &Maybe<T>,
        rule: impl Rule<Option<T>> + Admits<Maybe<T>>,
    ) -> bool {
        value.is_absent() || rule.admits(value, self)
    }

    pub fn kept<T>(&mut self, map: &Map<T>, keys: &Keys, rule: impl Rule<T> + Admits<T>) -> bool {
        map.iter().all(|(key, value)| !keys.has(key) && rule.admits(value, self))
    }

    /// Steps into an object or an array, unless that is nested too deeply.
    #[inline]
    pub fn enter(&mut self) -> bool {
        let has_room = self.0.room > 0 && !self.0.stack.is_spent();
        self.0.room -= usize::from(has_room);
        has_room
    }

    /// Steps out again, and passes the verdict on.
    #[inline]
    pub fn leave<T>(&mut self, verdict: T) -> T {
        self.0.room += 1;
        verdict
    }
}

impl Verifier {
    #[inline]
    pub(crate) fn new() -> Self {
        Self(Reader::new("", Limits::new()))
    }

    /// The first verdict on the items of an array or a map that is not yes.
    #[inline]
    pub(crate) fn all<I: IntoIterator>(
        &mut self,
        items: I,
        mut verify: impl FnMut(I::Item, &mut Self) -> Option<bool>,
    ) -> Option<bool> {
        if !self.enter() {
            return Some(false);
        }
        let verdict =
            items.into_iter().map(|item| verify(item, self)).find(|own| *own != Some(true));
        self.leave(verdict.unwrap_or(Some(true)))
    }

    #[inline]
    pub(super) fn passes<T: Decode + Encode>(
        &mut self,
        value: &T,
        check: impl Fn(&mut Json<'_, '_>),
    ) -> bool {
        let known = T::known(value);
        if !matches!(known, Known::Nothing) {
            self.0.check_known(known, &check);
            if self.0.is_reading() && self.0.problems.is_empty() {
                return true;
            }
        }
        self.by_text(&value, &|r| {
            r.skip();
            r.check_whole(&check);
            true
        })
    }

    pub(super) fn decodes_again<T: Decode + Encode>(&mut self, value: &T) -> bool {
        self.by_text(&value, &|r| T::decode(r).is_some())
    }

    /// Whether `read` takes the value's JSON without a fault.
    fn by_text(&mut self, value: &dyn Encode, read: &dyn Fn(&mut Reader<'_>) -> bool) -> bool {
        thread_local!(static BUFFER: Cell<Vec<u8>> = const { Cell::new(Vec::new()) });
        self.0.state = State::Reading;
        self.0.problems.clear();
        // A destructor that validates may run once the buffer is gone.
        let mut json = BUFFER.try_with(Cell::take).unwrap_or_default();
        json.clear();
        let is_valid = crate::append_to(&mut json, value).is_ok()
            && simdutf8::basic::from_utf8(&json).is_ok_and(|text| {
                let mut reader = Reader::new(text, Limits::new());
                (reader.room, reader.stack, reader.mode) =
                    (self.0.room, self.0.stack, Mode::Validating);
                let is_read = read(&mut reader);
                reader.end();
                is_read && reader.is_reading() && reader.problems.is_empty()
            });
        if json.capacity() <= MAX_KEPT_BYTES {
            _ = BUFFER.try_with(|buffer| buffer.set(json));
        }
        is_valid
    }
}
