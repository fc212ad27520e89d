//! JSON that is kept as its text.

use std::fmt;

use crate::json::read::string::end_of;
use crate::{Decode, Encode, Reader, Writer};

/// One JSON value, with its keys in their order and its numbers as they were written. Only white
/// space is dropped. With `--lenient`, a union holds a variant that the spec does not list as this.
///
/// ```
/// use specwire_runtime::{RawJson, Value, from_str};
///
/// let raw: RawJson = from_str(r#"{"wings": 2.0, "kind": "bird"}"#)?;
/// assert_eq!(raw.as_str(), r#"{"wings":2.0,"kind":"bird"}"#);
/// assert_eq!(from_str::<Value>(raw.as_str())?["kind"], "bird");
/// # Ok::<(), specwire_runtime::Errors>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct RawJson(String);

impl RawJson {
    /// The JSON.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for RawJson {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Decode for RawJson {
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        let start = r.start();
        r.skip()?;
        let mut rest = r.slice(start, r.at);
        // A line break in it would end a line of JSON Lines.
        let mut compact = String::with_capacity(rest.len());
        while !rest.is_empty() {
            let quote = rest.find('"').unwrap_or(rest.len());
            let end = if quote < rest.len() { end_of(rest.as_bytes(), quote) } else { quote };
            compact.extend(rest[..quote].split_ascii_whitespace());
            compact.push_str(rest.get(quote..end)?);
            rest = &rest[end..];
        }
        Some(Self(compact))
    }
}

impl Encode for RawJson {
    fn encode(&self, w: &mut Writer) {
        w.raw(&self.0);
    }
}
