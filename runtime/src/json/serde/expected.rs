//! Which type does a decoder expect at some place of a document?
//!
//! A format that has only text, such as a query string or CSV, must be asked for a number before
//! it gives one. No generated table says where the numbers are. Instead the decoder is tried on a
//! tiny document, such as `{"limit":true}`, and its complaint names the type.

use std::any::type_name;

use crate::json::kind::Kinds;
use crate::json::number::Bound;
use crate::json::read::problem::{Choices, Rule};
use crate::{Limits, Reader};

/// Runs a type's decoder, and drops the value.
pub(super) type Decoder = fn(&mut Reader<'_>);

/// What a format is asked for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expected {
    /// Whatever it has: the decoder takes several types, or cannot tell yet.
    Any,
    Boolean,
    Signed,
    Unsigned,
    Float,
    String,
    Array,
    Object,
}

/// Whether the values of a format with this error have types of their own. Asking it would do
/// harm: YAML would give the number `5` as a string, and refuse `1.0` as an integer.
pub(super) fn has_own_types<Error>() -> bool {
    let name = type_name::<Error>().split("::").next().unwrap_or_default();
    name.split('_').any(|word| {
        ["json", "json5", "norway", "ron", "saphyr", "sonic", "toml", "yaml", "yml"].contains(&word)
    })
}

/// A place in a document of one type.
pub(super) struct Place {
    decoder: Decoder,
    /// The JSON that leads there, as in `{"lines":[{"quantity":`.
    before: String,
    /// And the brackets that close it.
    after: String,
}

impl Place {
    pub(super) fn root(decoder: Decoder) -> Self {
        Self { decoder, before: String::new(), after: String::new() }
    }

    /// That of the first item, which stands for all.
    pub(super) fn item(&self) -> Self {
        Self { before: format!("{}[", self.before), after: format!("]{}", self.after), ..*self }
    }

    pub(super) fn member(&self, key: &str) -> Self {
        let before = format!("{}{{{}:", self.before, serde_json::Value::from(key));
        Self { before, after: format!("}}{}", self.after), ..*self }
    }

    fn complaint(&self, value: &str) -> Option<Rule> {
        complaint(self.decoder, &[&self.before, value, &self.after].concat(), self.before.len())
    }

    pub(super) fn admits_null(&self) -> bool {
        self.complaint("null").is_none()
    }

    pub(super) fn expected(&self) -> Expected {
        match named_by(|value| self.complaint(value)) {
            Expected::Signed => match self.complaint("-1") {
                Some(Rule::Minimum(Bound::Integer(0..))) => Expected::Unsigned,
                _ => Expected::Signed,
            },
            other => other,
        }
    }
}

/// What a whole document is expected to be. Any integer counts as signed.
pub(super) fn at_root(decoder: Decoder) -> Expected {
    named_by(|value| complaint(decoder, value, 0))
}

/// The first fault of the value at an offset.
fn complaint(decoder: Decoder, json: &str, at: usize) -> Option<Rule> {
    let mut reader = Reader::new(json, Limits::new());
    decoder(&mut reader);
    reader.problems.drain(..).find(|problem| problem.at == at).map(|problem| problem.rule)
}

/// No one type takes both a boolean and an array, so it complains of one of them.
fn named_by(complaint: impl Fn(&str) -> Option<Rule>) -> Expected {
    let named = |value| match complaint(value)? {
        Rule::Type(kinds) => Some(kinds),
        Rule::Choice(Choices::Strings(_)) => Some(Kinds::STRING),
        _ => None,
    };
    // With `--lenient`, or a format such as `int64`, a string may do for a number.
    let is_only = |expected| if named(r#""1""#).is_some() { expected } else { Expected::Any };
    match named("true").or_else(|| named("[]")) {
        Some(Kinds::BOOLEAN) => Expected::Boolean,
        Some(Kinds::INTEGER) => is_only(Expected::Signed),
        Some(Kinds::NUMBER) => is_only(Expected::Float),
        Some(Kinds::STRING) => Expected::String,
        Some(Kinds::ARRAY) => Expected::Array,
        Some(Kinds::OBJECT) => Expected::Object,
        _ => Expected::Any,
    }
}
