//! Types for values that may be missing.

/// A property that is both optional and nullable.
///
/// ```
/// use specwire_runtime::Maybe;
///
/// assert_eq!(Maybe::from("a").value(), Some(&"a"));
/// assert_eq!(Maybe::<&str>::Null.into_update(), Some(None));
/// assert_eq!(Maybe::<&str>::Absent.into_update(), None);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Default)]
pub enum Maybe<T> {
    /// The key is not there.
    #[default]
    Absent,
    /// The key is there, with `null`.
    Null,
    /// The key is there, with a value.
    Value(T),
}

impl<T> Maybe<T> {
    /// Whether the key is not there.
    pub const fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }

    /// Whether the key is there, with `null`.
    pub const fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// The value, if there is one.
    pub fn value(&self) -> Option<&T> {
        self.as_ref().into_value()
    }

    /// The value, if there is one.
    pub fn into_value(self) -> Option<T> {
        self.into_update().flatten()
    }

    /// What a partial update stores: nothing if absent, else the new optional value.
    pub fn into_update(self) -> Option<Option<T>> {
        match self {
            Self::Absent => None,
            Self::Null => Some(None),
            Self::Value(value) => Some(Some(value)),
        }
    }

    /// Borrows the value.
    pub const fn as_ref(&self) -> Maybe<&T> {
        match self {
            Self::Absent => Maybe::Absent,
            Self::Null => Maybe::Null,
            Self::Value(value) => Maybe::Value(value),
        }
    }

    /// Converts the value, and keeps absent and null as they are.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Maybe<U> {
        maybe(self.into_update().map(|value| value.map(convert)))
    }
}

impl<T> From<T> for Maybe<T> {
    fn from(value: T) -> Self {
        Self::Value(value)
    }
}

/// The inverse of [`Maybe::into_update`].
#[inline]
pub fn maybe<T>(read: Option<Option<T>>) -> Maybe<T> {
    match read {
        None => Maybe::Absent,
        Some(None) => Maybe::Null,
        Some(Some(value)) => Maybe::Value(value),
    }
}

/// The type of a schema that no value satisfies. It cannot be built, and decoding it always fails.
// Not an empty enum: rustc would warn of unreachable code wherever one is handled.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Never(());
