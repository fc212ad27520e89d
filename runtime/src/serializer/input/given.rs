//! One property of a request.

use super::keep::Keep;
use crate::json::read::problem::Problem;
use crate::serializer::convert::Conversions;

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
pub struct Given<T>(pub(crate) Held<T>);

/// A valid value that is to be stored takes little more room than the value itself. All else is
/// in a box, and so costs only the properties that have a fault or a setting.
#[derive(Clone)]
pub(crate) enum Held<T> {
    /// It stands first, since the compiler then tells the variants apart with fewer instructions.
    Valid(T),
    Absent,
    Marked(Box<Marked<T>>),
}

#[derive(Clone)]
pub(crate) struct Marked<T> {
    /// Kept beside a fault if it is an object or a list, whose other parts are still checked.
    pub(crate) value: Option<T>,
    pub(crate) state: State,
    pub(crate) effect: Effect,
    /// Where the value starts in the request, if a step may have to look at its JSON.
    pub(crate) start: Option<usize>,
    details: Option<Box<Details>>,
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

#[derive(Default)]
pub(crate) struct Details {
    /// The JSON of a merge patch, until it has been merged with what the model holds.
    pub(crate) patch: Option<Box<str>>,
    /// The faults of a property that may yet be ignored. They count only once it is admitted.
    pub(crate) problems: Vec<Problem>,
    /// Of the members that the schema does not name: each key, and where its value starts.
    pub(crate) others: Vec<(String, usize)>,
    pub(crate) keep: Keep,
    /// What the application's conversions have made of the value.
    pub(crate) conversions: Conversions,
}

/// A copy has no results of conversions, which need not be `Clone`.
impl Clone for Details {
    fn clone(&self) -> Self {
        Self {
            patch: self.patch.clone(),
            problems: self.problems.clone(),
            others: self.others.clone(),
            keep: self.keep.clone(),
            conversions: Conversions::default(),
        }
    }
}

impl<T> Default for Given<T> {
    #[inline(always)]
    fn default() -> Self {
        Self(Held::Absent)
    }
}

impl<T> Given<T> {
    /// The value, if the request or a default gave a valid one.
    #[inline]
    pub fn get(&self) -> Option<&T> {
        match &self.0 {
            Held::Absent => None,
            Held::Valid(value) => Some(value),
            Held::Marked(own) => own.value.as_ref().filter(|_| own.state == State::Valid),
        }
    }

    /// Whether the property is left as it is.
    #[inline(always)]
    pub fn is_absent(&self) -> bool {
        self.state() == State::Absent
    }

    pub(crate) fn new(value: Option<T>, state: State, start: Option<usize>) -> Self {
        let marked = Marked { value, state, effect: Effect::Store, start, details: None };
        Self(Held::Marked(Box::new(marked)))
    }

    pub(crate) fn invalid() -> Self {
        Self::new(None, State::Invalid, None)
    }

    #[inline(always)]
    pub(crate) fn state(&self) -> State {
        match &self.0 {
            Held::Absent => State::Absent,
            Held::Valid(_) => State::Valid,
            Held::Marked(own) => own.state,
        }
    }

    #[inline(always)]
    fn marks(&self) -> Option<&Marked<T>> {
        if let Held::Marked(own) = &self.0 { Some(own) } else { None }
    }

    #[inline(always)]
    pub(crate) fn effect(&self) -> Effect {
        self.marks().map_or(Effect::Store, |own| own.effect)
    }

    #[inline(always)]
    pub(crate) fn start(&self) -> Option<usize> {
        self.marks()?.start
    }

    /// Whether it has no marks, and no value or one that passes a test.
    #[inline(always)]
    pub(crate) fn is_absent_or(&self, test: impl FnOnce(&T) -> bool) -> bool {
        match &self.0 {
            Held::Absent => true,
            Held::Valid(value) => test(value),
            Held::Marked(_) => false,
        }
    }

    #[inline(always)]
    pub(crate) fn has_value(&self) -> bool {
        self.marks().map_or(matches!(self.0, Held::Valid(_)), |own| own.value.is_some())
    }

    /// Moves it into a box, unless it is in one.
    pub(crate) fn marked(&mut self) -> &mut Marked<T> {
        *self = match std::mem::take(self).0 {
            Held::Absent => Self::new(None, State::Absent, None),
            Held::Valid(value) => Self::new(Some(value), State::Valid, None),
            marked => Self(marked),
        };
        present(if let Held::Marked(own) = &mut self.0 { Some(own) } else { None })
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn invalidate(&mut self) {
        self.marked().state = State::Invalid;
    }

    /// Passes the value through `change`. If that gives none, the property is invalid.
    #[inline]
    pub(crate) fn change(&mut self, change: impl FnOnce(T) -> Option<T>) {
        match std::mem::take(self).0 {
            Held::Absent => {}
            Held::Valid(value) => {
                self.fill(change(value).map_or_else(Self::invalid, |own| Self(Held::Valid(own))));
            }
            Held::Marked(mut own) => {
                own.value = own.value.take().and_then(change);
                self.fill(Self(Held::Marked(own)));
            }
        }
    }

    pub(crate) fn details(&mut self) -> &mut Details {
        self.marked().details.get_or_insert_default()
    }

    #[inline]
    pub(crate) fn known_details(&self) -> Option<&Details> {
        self.marks()?.details.as_deref()
    }

    /// The value, whether or not all of it is valid, and the details.
    #[inline(always)]
    pub(crate) fn split(&mut self) -> (Option<&mut T>, Option<&mut Details>) {
        match &mut self.0 {
            Held::Absent => (None, None),
            Held::Valid(value) => (Some(value), None),
            Held::Marked(own) => (own.value.as_mut(), own.details.as_deref_mut()),
        }
    }

    pub(crate) fn take_patch(&mut self) -> Option<Box<str>> {
        self.split().1?.patch.take()
    }
}

impl<T> Marked<T> {
    /// The value and its details, if it is to be stored.
    #[inline]
    pub(crate) fn into_stored(self) -> Option<(T, Option<Box<Details>>)> {
        Some((self.value.filter(|_| self.effect == Effect::Store)?, self.details))
    }
}

#[doc(hidden)]
impl<T> Given<T> {
    #[inline(always)]
    pub fn is_invalid(&self) -> bool {
        self.state() == State::Invalid
    }

    #[inline]
    pub fn awaits_default(&self) -> bool {
        self.effect() == Effect::AwaitDefault
    }

    /// Whether the model's field is to be emptied.
    #[inline(always)]
    pub fn is_cleared(&self) -> bool {
        self.effect() == Effect::Clear
    }

    /// Whether applying sets or empties the model's field.
    pub fn is_stored(&self) -> bool {
        self.has_value() && matches!(self.effect(), Effect::Store | Effect::Clear)
    }

    /// Takes what has been read for a property. No key is read twice, so nothing is to be dropped.
    #[inline(always)]
    pub fn fill(&mut self, read: Self) {
        std::mem::forget(std::mem::replace(self, read));
    }

    #[inline]
    pub fn set(&mut self, value: T) {
        *self = Self(Held::Valid(value));
    }

    /// What is there, whether or not all of it is valid.
    #[inline(always)]
    pub fn parts(&mut self) -> Option<&mut T> {
        self.split().0
    }

    /// The value, if it is to be stored.
    #[inline]
    pub fn take(&mut self) -> Option<T> {
        match std::mem::take(self).0 {
            Held::Absent => None,
            Held::Valid(value) => Some(value),
            Held::Marked(own) => Some(own.into_stored()?.0),
        }
    }

    /// All of it, in whose place it leaves nothing.
    #[inline]
    #[must_use]
    pub fn taken(&mut self) -> Self {
        std::mem::take(self)
    }

    /// For a group that validation has required.
    #[inline]
    pub fn required(&mut self) -> &mut T {
        present(self.parts())
    }
}

/// A value that validation has made sure of.
#[inline]
pub fn present<T>(value: Option<T>) -> T {
    value.unwrap_or_else(|| unreachable!("a valid input has every required value"))
}
