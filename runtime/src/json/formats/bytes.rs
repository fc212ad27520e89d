//! `format: byte`.

use std::fmt;

use base64::Engine;
use base64::display::Base64Display;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};

/// Bytes, which JSON holds as padded Base64.
///
/// ```
/// let bytes: specwire_runtime::Bytes = "aGk=".parse()?;
/// assert_eq!(*bytes, b"hi");
/// # Ok::<(), specwire_runtime::ParseError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Default)]
pub struct Bytes(pub Vec<u8>);

super::string_format!(Bytes, "byte");

impl Bytes {
    pub(super) fn parse(text: &str) -> Option<Self> {
        STANDARD.decode(text).ok().map(Self)
    }

    /// Also the alphabet for URLs, no padding, and line breaks.
    fn parse_everyday(text: &str) -> Option<Self> {
        let digits: String = text.trim_end_matches('=').split_ascii_whitespace().collect();
        STANDARD_NO_PAD.decode(digits.replace('-', "+").replace('_', "/")).ok().map(Self)
    }
}

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Base64Display::new(&self.0, &STANDARD).fmt(f)
    }
}

impl std::ops::Deref for Bytes {
    type Target = Vec<u8>;

    fn deref(&self) -> &Vec<u8> {
        &self.0
    }
}

impl From<Vec<u8>> for Bytes {
    fn from(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }
}

impl From<Bytes> for Vec<u8> {
    fn from(bytes: Bytes) -> Self {
        bytes.0
    }
}
