//! One thing that is wrong, and where.

use std::borrow::Cow;
use std::fmt;

use super::Code;
use crate::Value;

/// One thing that is wrong with a document.
///
/// ```
/// use specwire_runtime::{Code, Fault};
///
/// let fault = Fault::new(Code::Invalid, "Ends before it starts.").at("end").at("period");
/// assert_eq!(fault.pointer(), "/period/end");
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Fault {
    pub(crate) pointer: String,
    pub(crate) code: Code,
    pub(crate) message: Cow<'static, str>,
    pub(crate) details: Option<Box<Details>>,
    /// It is about an object as a whole, which DRF files under `non_field_errors`.
    pub(crate) whole_object: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Details {
    Limit(Value),
    Position { line: usize, column: usize },
}

impl Fault {
    /// A fault of the value at hand.
    pub fn new(code: Code, message: impl Into<Cow<'static, str>>) -> Self {
        Self {
            pointer: String::new(),
            code,
            message: message.into(),
            details: None,
            whole_object: false,
        }
    }

    /// A fault with the code `invalid`.
    pub fn invalid(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(Code::Invalid, message)
    }

    /// Moves the fault into a property or an item: puts that key before its pointer.
    #[must_use]
    pub fn at(mut self, key: impl fmt::Display) -> Self {
        let mut pointer = String::new();
        push_token(&mut pointer, &key.to_string());
        self.pointer.insert_str(0, &pointer);
        self
    }

    /// Sets the limit that was broken.
    #[must_use]
    pub fn with_limit(mut self, limit: impl Into<Value>) -> Self {
        self.details = Some(Box::new(Details::Limit(limit.into())));
        self
    }

    pub(crate) fn with_position(mut self, line: usize, column: usize) -> Self {
        self.details = Some(Box::new(Details::Position { line, column }));
        self
    }

    /// The JSON Pointer of the value; for a missing property, the one it would have.
    pub fn pointer(&self) -> &str {
        &self.pointer
    }

    /// What kind of fault it is.
    pub fn code(&self) -> Code {
        self.code
    }

    /// A sentence for people. Its wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What the schema asked for: a length, a bound, a pattern, a format, the list of choices.
    pub fn limit(&self) -> Option<&Value> {
        match self.details.as_deref()? {
            Details::Limit(limit) => Some(limit),
            Details::Position { .. } => None,
        }
    }

    /// The line and column of a syntax error, counted from one, in characters.
    pub fn position(&self) -> Option<(usize, usize)> {
        match *self.details.as_deref()? {
            Details::Position { line, column } => Some((line, column)),
            Details::Limit(_) => None,
        }
    }

    /// The keys of the pointer, unescaped.
    pub(crate) fn keys(&self) -> impl Iterator<Item = String> {
        self.pointer.split('/').skip(1).map(|token| token.replace("~1", "/").replace("~0", "~"))
    }
}

/// Appends one key to a JSON Pointer.
#[inline(always)]
pub(crate) fn push_token(pointer: &mut String, key: &str) {
    pointer.push('/');
    if key.bytes().any(|byte| byte == b'~' || byte == b'/') {
        return push_escaped(pointer, key);
    }
    pointer.push_str(key);
}

#[cold]
fn push_escaped(pointer: &mut String, key: &str) {
    for character in key.chars() {
        match character {
            '~' => pointer.push_str("~0"),
            '/' => pointer.push_str("~1"),
            other => pointer.push(other),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Keys come from the client, and text goes to logs.
        for character in self.pointer.chars() {
            if character.is_control() {
                write!(f, "{}", character.escape_default())?;
            } else {
                write!(f, "{character}")?;
            }
        }
        let separator = if self.pointer.is_empty() { "" } else { ": " };
        write!(f, "{separator}{} [{}]", self.message, self.code)
    }
}

impl std::error::Error for Fault {}
