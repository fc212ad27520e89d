//! What was wrong with a document.

mod code;
mod fault;
mod render;

pub use code::Code;
pub use fault::Fault;
pub(crate) use fault::push_token;

use std::borrow::Cow;
use std::fmt;

/// The faults of one document: those of decoding in its order, then those of hooks. It derefs to a slice of them.
///
/// It renders as text with `Display`, as [problem details](Self::to_problem_details), and in
/// [Django REST Framework's shape](Self::to_drf). No message repeats a value of the document.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let errors = specwire_runtime::from_str::<Book>(r#"{"title": 7}"#).unwrap_err();
/// let pointers: Vec<_> = errors.iter().map(|fault| fault.pointer()).collect();
/// assert_eq!((errors.status(), pointers), (422, vec!["/id", "/title"]));
/// ```
#[derive(Clone, PartialEq, Default)]
pub struct Errors {
    pub(crate) faults: Vec<Fault>,
    pub(crate) truncated: bool,
    #[expect(clippy::box_collection, reason = "it keeps every `Result` with `Errors` small")]
    pub(crate) item: Option<Box<String>>,
}

impl fmt::Debug for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Errors");
        fields.field("faults", &self.faults).field("truncated", &self.truncated);
        self.item.iter().for_each(|item| _ = fields.field("item", item));
        fields.finish()
    }
}

impl Errors {
    /// For an item of a streamed reply that does not fit its schema, the item as it came. It is
    /// often the service's own report of a failure.
    pub fn item(&self) -> Option<&str> {
        self.item.as_deref().map(String::as_str)
    }

    /// Whether there were more faults than [`Limits::max_faults`](crate::Limits::max_faults).
    pub fn is_truncated(&self) -> bool {
        self.truncated
    }

    /// The HTTP status that fits: 400 for what is not JSON, is past a limit or is a bad selection, 408 for a
    /// body that stalls, 413 for too many bytes, 415 for the wrong media type, and otherwise 422.
    pub fn status(&self) -> u16 {
        match self.faults.first().map(Fault::code) {
            Some(Code::ParseError | Code::LimitExceeded | Code::InvalidSelection) => 400,
            Some(Code::Timeout) => 408,
            Some(Code::TooLarge) => 413,
            Some(Code::UnsupportedMediaType) => 415,
            _ => 422,
        }
    }

    /// Replaces each message for which `translate` has one.
    ///
    /// ```
    /// use specwire_runtime::Code;
    ///
    /// let errors = specwire_runtime::from_str::<u8>("300").unwrap_err().translate(|fault| {
    ///     let limit = fault.limit()?;
    ///     (fault.code() == Code::MaxValue).then(|| format!("Höchstens {limit}."))
    /// });
    /// assert_eq!(errors[0].message(), "Höchstens 255.");
    /// ```
    #[must_use]
    pub fn translate(mut self, mut translate: impl FnMut(&Fault) -> Option<String>) -> Self {
        for fault in &mut self.faults {
            if let Some(message) = translate(fault) {
                fault.message = Cow::Owned(message);
            }
        }
        self
    }
}

impl std::ops::Deref for Errors {
    type Target = [Fault];

    fn deref(&self) -> &[Fault] {
        &self.faults
    }
}

impl From<Fault> for Errors {
    fn from(fault: Fault) -> Self {
        Self::from_iter([fault])
    }
}

impl FromIterator<Fault> for Errors {
    fn from_iter<I: IntoIterator<Item = Fault>>(faults: I) -> Self {
        Self { faults: faults.into_iter().collect(), ..Self::default() }
    }
}

impl IntoIterator for Errors {
    type Item = Fault;
    type IntoIter = std::vec::IntoIter<Fault>;

    fn into_iter(self) -> Self::IntoIter {
        self.faults.into_iter()
    }
}

impl<'a> IntoIterator for &'a Errors {
    type Item = &'a Fault;
    type IntoIter = std::slice::Iter<'a, Fault>;

    fn into_iter(self) -> Self::IntoIter {
        self.faults.iter()
    }
}

impl std::error::Error for Errors {}

/// Text that is not a value of the enum or format that it was parsed as.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let error = "opera".parse::<BookGenre>().unwrap_err();
/// assert!(error.to_string().contains("novel"));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ParseError(Expected);

#[derive(Debug, Clone, PartialEq, Eq)]
enum Expected {
    Choice(&'static [&'static str]),
    Format(&'static str),
}

impl ParseError {
    #[doc(hidden)]
    pub const fn choice(choices: &'static [&'static str]) -> Self {
        Self(Expected::Choice(choices))
    }

    #[allow(dead_code, reason = "the formats that use it are optional")]
    pub(crate) const fn format(name: &'static str) -> Self {
        Self(Expected::Format(name))
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Expected::Choice(choices) => write!(f, "expected one of {choices:?}"),
            Expected::Format(name) => write!(f, "expected a valid {name}"),
        }
    }
}

impl std::error::Error for ParseError {}
