//! One property of a request.

use crate::Reader;

/// What a request says of one property: nothing, a valid value, or something with a fault.
///
/// The value of an optional or nullable property is an `Option`, in which `None` clears it.
#[derive(Clone)]
pub struct Given<T> {
    /// Kept beside a fault if it is an object or a list, whose other parts are still checked.
    pub(super) value: Option<T>,
    pub(super) state: State,
    /// The JSON of a merge patch, until it has been merged with what the model holds.
    pub(super) patch: Option<Box<str>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Absent,
    Valid,
    Invalid,
}

impl<T> Default for Given<T> {
    fn default() -> Self {
        Self { value: None, state: State::Absent, patch: None }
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
}

#[doc(hidden)]
impl<T> Given<T> {
    pub fn is_invalid(&self) -> bool {
        self.state == State::Invalid
    }

    pub fn set(&mut self, value: T) {
        *self = Self { value: Some(value), state: State::Valid, patch: None };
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

    pub fn take(&mut self) -> Option<T> {
        std::mem::take(self).value
    }

    /// For a property that validation has required.
    pub fn take_required(&mut self) -> T {
        self.take().unwrap_or_else(|| unreachable!("a valid input has every required property"))
    }
}

#[doc(hidden)]
impl Reader<'_> {
    /// Reads the value of a property.
    #[inline]
    pub fn given<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Given<T> {
        let problems = self.problems.len();
        let value = read(self);
        let is_valid = value.is_some() && self.problems.len() == problems;
        Given { value, state: if is_valid { State::Valid } else { State::Invalid }, patch: None }
    }

    /// As `given`, but in a partial update an object is kept as text, to be merged later.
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
        Given { value: None, state: State::Valid, patch: Some(self.slice(start, self.at).into()) }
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
