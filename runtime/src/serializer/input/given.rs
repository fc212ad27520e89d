//! One property of a request.

use super::draft::Reading;
use super::keep::Keep;
use crate::json::read;
use crate::json::read::Object;
use crate::json::read::problem::Problem;
use crate::{Map, Reader};

/// What a request says of one property: nothing, a valid value, or something with a fault.
///
/// The value of an optional or nullable property is an `Option`, in which `None` clears it.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let book = Book::new(1, "Tides".into());
/// let update = BookSerializer::new().read_update(&book, br#"{"genre": null}"#)?;
/// assert!(update.title.is_absent());
/// assert_eq!(update.genre.get(), Some(&None));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Given<T> {
    /// Kept beside a fault if it is an object or a list, whose other parts are still checked.
    pub(crate) value: Option<T>,
    pub(crate) state: State,
    pub(crate) effect: Effect,
    /// Most properties have none of this.
    pub(crate) details: Option<Box<Details>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum State {
    Absent,
    Valid,
    Invalid,
}

/// What applying does to the model's field.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effect {
    /// It gets the value, if there is one.
    Store,
    /// Nothing, because the request has sent back what a reply shows of it.
    Leave,
    Clear,
    /// It will get the value of a `default` hook, which has not run yet.
    AwaitDefault,
}

#[derive(Clone, Default)]
pub(crate) struct Details {
    /// The JSON of a merge patch, until it has been merged with what the model holds.
    pub(crate) patch: Option<Box<str>>,
    /// The faults of a property that may yet be ignored. They count only once it is admitted.
    pub(crate) problems: Vec<Problem>,
    /// Of the members that the schema does not name, the keys that the request has.
    pub(crate) keys: Vec<String>,
    pub(crate) keep: Keep,
}

impl<T> Default for Given<T> {
    fn default() -> Self {
        Self { value: None, state: State::Absent, effect: Effect::Store, details: None }
    }
}

impl<T> Given<T> {
    /// The value, if the request or a default gave a valid one.
    pub fn get(&self) -> Option<&T> {
        self.value.as_ref().filter(|_| self.state == State::Valid)
    }

    /// Whether the property is left as it is.
    pub fn is_absent(&self) -> bool {
        self.state == State::Absent
    }

    pub(crate) fn invalid() -> Self {
        Self { state: State::Invalid, ..Self::default() }
    }

    pub(crate) fn details(&mut self) -> &mut Details {
        self.details.get_or_insert_default()
    }

    pub(crate) fn take_patch(&mut self) -> Option<Box<str>> {
        self.details.as_mut()?.patch.take()
    }
}

#[doc(hidden)]
impl<T> Given<T> {
    pub fn is_invalid(&self) -> bool {
        self.state == State::Invalid
    }

    pub fn awaits_default(&self) -> bool {
        self.effect == Effect::AwaitDefault
    }

    /// Whether the model's field is to be emptied.
    pub fn is_cleared(&self) -> bool {
        self.effect == Effect::Clear
    }

    /// Whether applying sets or empties the model's field.
    pub fn is_stored(&self) -> bool {
        self.value.is_some() && matches!(self.effect, Effect::Store | Effect::Clear)
    }

    /// Takes what has been read for a property. No key is read twice, so nothing is to be dropped.
    #[inline(always)]
    pub fn fill(&mut self, read: Self) {
        std::mem::forget(std::mem::replace(self, read));
    }

    pub fn set(&mut self, value: T) {
        *self = Self { value: Some(value), state: State::Valid, ..Self::default() };
    }

    /// What a unique property will hold: what the request gives, or else what the model has.
    pub fn or_existing<U: Clone>(
        &self,
        existing: &Option<U>,
        part: impl FnOnce(&T) -> Option<&U>,
    ) -> Option<U> {
        if self.is_absent() { existing.clone() } else { self.get().and_then(part).cloned() }
    }

    /// What is there, whether or not all of it is valid.
    pub fn parts(&mut self) -> &mut Option<T> {
        &mut self.value
    }

    /// The value, if it is to be stored.
    pub fn take(&mut self) -> Option<T> {
        let given = std::mem::take(self);
        given.value.filter(|_| given.effect == Effect::Store)
    }

    /// Like `take`, with the parts of the stored map or list that stay.
    pub fn take_update(&mut self) -> Option<(T, Keep)> {
        let keep = self.details.take().map_or(Keep::Nothing, |details| details.keep);
        Some((self.take()?, keep))
    }

    /// For a property that validation has required.
    pub fn take_required(&mut self) -> T {
        present(self.take())
    }

    /// For a group that validation has required.
    pub fn required(&mut self) -> &mut T {
        present(self.value.as_mut())
    }
}

/// A value that validation has made sure of.
pub fn present<T>(value: Option<T>) -> T {
    value.unwrap_or_else(|| unreachable!("a valid input has every required value"))
}

#[doc(hidden)]
impl Reader<'_> {
    /// Reads the value of a property.
    #[inline(always)]
    pub fn given<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Given<T> {
        let problems = self.problems.len();
        let value = read(self);
        let is_valid = value.is_some() && self.problems.len() == problems;
        let state = if is_valid { State::Valid } else { State::Invalid };
        Given { value, state, ..Given::default() }
    }

    /// Like `given`, but in a partial update an object is kept as text, to be merged later.
    pub fn mergeable<T>(
        &mut self,
        partial: bool,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Given<T> {
        let start = self.start();
        if !partial || self.peek() != b'{' {
            return self.given(read);
        }
        self.skip();
        let mut given = Given { state: State::Valid, ..Given::default() };
        given.details().patch = Some(self.slice(start, self.at).into());
        given
    }

    /// Reads a property that validation may ignore. Its faults are set aside until that is known,
    /// so they count against no limit and make nothing around it invalid.
    pub fn restricted<T>(&mut self, read: impl FnOnce(&mut Self) -> Given<T>) -> Given<T> {
        let (mut given, problems) = self.apart(read);
        if !problems.is_empty() {
            given.state = State::Invalid;
            given.details().problems = problems;
        }
        given
    }

    /// Reads a member that the schema does not name into `others`. See `map_patch` for `reading`
    /// and `is_merged`, and `restricted` for what becomes of its faults.
    pub fn other<T>(
        &mut self,
        object: &Object,
        others: &mut Given<Map<T>>,
        (reading, is_merged): (Reading, bool),
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) {
        let key = object.other_key(self);
        others.details().keys.push(key.clone().into_owned());
        let (map, before) = (others.value.get_or_insert_default(), self.problems.len());
        let ((), problems) = self.apart(|r| match r.is_left_to_validation(reading, is_merged) {
            true => _ = r.skip(),
            false => r.insert(map, key, read),
        });
        let is_valid = problems.is_empty() && self.problems.len() == before && !others.is_invalid();
        others.state = if is_valid { State::Valid } else { State::Invalid };
        let all = &mut others.details().problems;
        if all.len() <= self.limits.faults {
            all.extend(problems);
        }
    }

    /// Reads an optional property that is not nullable. In a partial update, null clears it.
    pub fn clearable<T>(
        &mut self,
        partial: bool,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<Option<T>> {
        if partial { self.nullable(read) } else { read(self).map(Some) }
    }
}

impl Reader<'_> {
    /// Reads one value, and hands out its problems in place of keeping them.
    fn apart<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> (T, Vec<Problem>) {
        if self.needs_all_faults() || self.is_copy || !self.is_reading() {
            return (read(self), Vec::new());
        }
        let first = self.problems.len();
        let trial = self.begin_trial(self.limits.faults.saturating_add(1).min(usize::MAX - first));
        let value = read(self);
        let (end, state) = (self.at, self.state);
        self.end_trial(trial);
        match state {
            read::State::Reading => self.at = end,
            read::State::GivenUp => _ = self.skip(),
            read::State::Stopped(..) => {}
        }
        (value, self.problems.split_off(first))
    }
}
