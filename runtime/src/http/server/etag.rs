//! Conditional requests, by RFC 9110.

use std::fmt;

use http::StatusCode;
use http::header::{ETAG, HeaderName, IF_MATCH, IF_NONE_MATCH};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::Refusal;
use crate::http::form::header_items;
use crate::http::operation::Head;

const UNFIT: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'%').add(b'\\');

/// The version of a resource, as the header `ETag` has it.
///
/// ```
/// use specwire_runtime::{operation::Head, server::ETag};
///
/// let mut head = Head::default();
/// head.headers.insert("if-match", r#""6""#.parse()?);
/// assert!(ETag::new(6).check(&head).is_ok());
/// assert_eq!(ETag::new(7).check(&head).unwrap_err().status(), 412);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ETag(String);

impl ETag {
    /// From anything that changes whenever the resource does, such as a counter or a hash.
    pub fn new(version: impl fmt::Display) -> Self {
        Self(format!("\"{}\"", utf8_percent_encode(&version.to_string(), UNFIT)))
    }

    /// Holds a request's `If-Match` and `If-None-Match` against the stored version.
    ///
    /// # Errors
    ///
    /// 304 for a `GET` or a `HEAD` whose client has this version, and 412 for any other condition
    /// that fails. The operation must list that status.
    pub fn check(&self, head: &Head) -> Result<(), Refusal> {
        // `None` if there is no such header. Only `If-None-Match` takes a weak tag.
        let lists = |name: HeaderName, weak: &str| {
            let lines = head.headers.get_all(&name).into_iter().filter_map(|own| own.to_str().ok());
            let is_it = |own: &str| own == "*" || own.strip_prefix(weak).unwrap_or(own) == self.0;
            head.headers.contains_key(&name).then(|| lines.flat_map(header_items).any(is_it))
        };
        let is_read = head.operation().is_some_and(|own| matches!(own.method(), "GET" | "HEAD"));
        let status = match (lists(IF_MATCH, ""), lists(IF_NONE_MATCH, "W/")) {
            (None | Some(true), None | Some(false)) => return Ok(()),
            (None | Some(true), Some(true)) if is_read => StatusCode::NOT_MODIFIED,
            _ => StatusCode::PRECONDITION_FAILED,
        };
        let mut refusal = Refusal::new(status);
        refusal.headers.push((ETAG, self.0.clone()));
        Err(refusal)
    }
}

/// With its quotes.
impl fmt::Display for ETag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl From<ETag> for String {
    fn from(tag: ETag) -> Self {
        tag.0
    }
}
