//! Hyperlinks.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::Writer;

/// A context that hyperlinks can be written with.
///
/// A string is one, so a job with no request can pass `"https://example.com"` as its context.
///
/// ```
/// struct Caller {
///     origin: String,
/// }
///
/// impl specwire_runtime::BaseUrl for Caller {
///     fn base_url(&self) -> &str {
///         &self.origin
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "the context `{Self}` has no base URL, which the spec's `link` needs",
    note = "implement `specwire_runtime::BaseUrl` for it"
)]
pub trait BaseUrl {
    /// What stands before each link's path, such as `https://example.com/api`.
    fn base_url(&self) -> &str;
}

impl BaseUrl for str {
    fn base_url(&self) -> &str {
        self
    }
}

impl BaseUrl for String {
    fn base_url(&self) -> &str {
        self
    }
}

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

#[doc(hidden)]
impl Writer {
    /// Writes a string: the base, and then the parts that `write` gives.
    #[inline]
    pub fn link(&mut self, base: &str, write: impl FnOnce(&mut Self)) {
        self.key("\"").link_text(base.trim_end_matches('/'));
        write(self);
        self.key("\"");
    }

    #[inline]
    pub fn link_text(&mut self, text: &str) {
        self.content(text);
    }

    /// A scalar that `write` gives as JSON, as one percent-encoded part of a path.
    #[inline]
    pub fn link_value(&mut self, write: impl FnOnce(&mut Self)) {
        self.rewrite(write, |w, json| {
            let text = if json.starts_with('"') {
                crate::json::read::string::unquote(json)
            } else {
                json.into()
            };
            // On its own, a dot would lead elsewhere.
            let reserved = if matches!(&*text, "." | "..") { NON_ALPHANUMERIC } else { RESERVED };
            utf8_percent_encode(&text, reserved).for_each(|part| w.raw(part));
        });
    }
}
