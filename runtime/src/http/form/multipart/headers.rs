//! The values of `Content-Type` and `Content-Disposition`.

use encoding_rs::Encoding;
use percent_encoding::percent_decode_str;

/// A value such as `form-data; name="a"`.
#[derive(Clone, Copy)]
pub(crate) struct Header<'a>(pub(crate) &'a str);

impl<'a> Header<'a> {
    /// What stands before the parameters, in lower case.
    pub(crate) fn essence(self) -> String {
        self.0.split(';').next().unwrap_or_default().trim().to_ascii_lowercase()
    }

    /// The names and the values of its parameters, without their quotes.
    pub(crate) fn parameters(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let mut rest = self.0.split_once(';').map_or("", |(_, rest)| rest);
        std::iter::from_fn(move || {
            let (name, after) = rest.split_once('=')?;
            let value;
            (value, rest) = split_value(after.trim_start());
            Some((name.rsplit(';').next()?.trim(), value))
        })
    }

    pub(crate) fn parameter(self, wanted: &str) -> Option<&'a str> {
        self.parameters().find(|(name, _)| name.eq_ignore_ascii_case(wanted)).map(|own| own.1)
    }

    /// A field's name or a file's. Browsers and curl write `"` and line ends as `%22`, `%0D` and
    /// `%0A`, and escape nothing else. Other clients write `\"`, or add a `filename*`.
    pub(super) fn name(self, parameter: &str) -> Option<String> {
        self.extended(parameter).or_else(|| {
            let escapes = [("%22", "\""), ("%0D", "\r"), ("%0A", "\n"), ("\\\"", "\"")];
            let name = self.parameter(parameter)?.to_owned();
            Some(escapes.iter().fold(name, |name, (escape, plain)| name.replace(escape, plain)))
        })
    }

    /// A value by RFC 8187, such as `filename*=UTF-8''caf%C3%A9`.
    fn extended(self, parameter: &str) -> Option<String> {
        let (label, rest) = self.parameter(&format!("{parameter}*"))?.split_once('\'')?;
        let bytes: Vec<u8> = percent_decode_str(rest.split_once('\'')?.1).collect();
        let charset = Encoding::for_label_no_replacement(label.as_bytes())?;
        charset.decode_without_bom_handling_and_without_replacement(&bytes).map(Into::into)
    }
}

/// A parameter's value, and what follows it.
fn split_value(text: &str) -> (&str, &str) {
    let Some(quoted) = text.strip_prefix('"') else {
        let (value, after) = text.split_once(';').unwrap_or((text, ""));
        return (value.trim_end(), after);
    };
    // A name may end in a backslash, so `\"` closes it if nothing but another parameter follows.
    let is_closing = |&(at, _): &(usize, &str)| {
        let after = quoted[at + 1..].trim_start();
        !quoted[..at].ends_with('\\') || after.is_empty() || after.starts_with(';')
    };
    match quoted.match_indices('"').find(is_closing) {
        Some((at, _)) => (&quoted[..at], &quoted[at + 1..]),
        None => (quoted, ""),
    }
}
