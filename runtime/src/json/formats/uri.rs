//! `format: uri`.

use std::fmt;

/// A URI by RFC 3986, exactly as it was written.
///
/// `url::Url` follows the browsers' rules: it refuses some URIs, and rewrites others. With the
/// feature `url`, the two convert.
///
/// ```
/// let uri: specwire_runtime::Uri = "urn:isbn:9780141439518".parse()?;
/// assert_eq!(uri.as_str(), "urn:isbn:9780141439518");
/// # Ok::<(), specwire_runtime::ParseError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Uri(pub(crate) String);

super::string_format!(Uri, "uri");

pub(super) fn is_uri(text: &str) -> bool {
    fluent_uri::Uri::parse(text).is_ok()
}

impl Uri {
    fn parse(text: &str) -> Option<Self> {
        is_uri(text).then(|| Self(text.to_owned()))
    }

    /// Servers send relative references, templates and empty strings for URIs. Each keeps its text.
    fn parse_everyday(text: &str) -> Option<Self> {
        Some(Self(text.to_owned()))
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Uri {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl AsRef<str> for Uri {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl From<Uri> for String {
    fn from(uri: Uri) -> Self {
        uri.0
    }
}

#[cfg(feature = "url")]
mod conversions {
    use url::Url;

    use super::Uri;
    use crate::{Decode, Encode, ParseError, Reader, Writer};

    impl TryFrom<&Uri> for Url {
        type Error = url::ParseError;

        fn try_from(uri: &Uri) -> Result<Self, Self::Error> {
            uri.0.parse()
        }
    }

    impl TryFrom<&Url> for Uri {
        type Error = ParseError;

        fn try_from(url: &Url) -> Result<Self, Self::Error> {
            url.as_str().parse()
        }
    }

    impl Decode for Url {
        fn decode(r: &mut Reader<'_>) -> Option<Self> {
            r.formatted("uri", |text| text.parse().ok())
        }
    }

    impl Encode for Url {
        fn encode(&self, w: &mut Writer) {
            w.string(self.as_str());
        }
    }
}
