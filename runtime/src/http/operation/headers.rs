//! Headers and cookies, to and from their generated types.

use http::header::{CONTENT_TYPE, COOKIE};
use http::{HeaderMap, HeaderName, HeaderValue};

use crate::http::form;
use crate::{EncodeError, Errors, Fault, FromForm, Limits};

/// A value that is not UTF-8 is a fault only if the type has its name.
pub(crate) fn decode<'a, T: FromForm>(
    pairs: impl Iterator<Item = (&'a str, &'a [u8])>,
    limits: Limits,
) -> Result<T, Errors> {
    let mut texts = Vec::new();
    for (name, value) in pairs {
        match str::from_utf8(value) {
            Ok(value) => texts.push((name, value)),
            Err(_) if form::declares::<T>(name) => {
                return Err(Fault::invalid("This header is not UTF-8.").at(name).into());
            }
            Err(_) => {}
        }
    }
    limits.decode_pairs(texts)
}

pub(crate) fn decode_headers<T: FromForm>(
    headers: &HeaderMap,
    limits: Limits,
) -> Result<T, Errors> {
    decode(headers.iter().map(|(name, value)| (name.as_str(), value.as_bytes())), limits)
}

pub(crate) fn decode_cookies<T: FromForm>(
    headers: &HeaderMap,
    limits: Limits,
) -> Result<T, Errors> {
    decode(cookies(headers), limits)
}

/// By RFC 6265, a value may stand between quotes.
pub(crate) fn cookies(headers: &HeaderMap) -> impl Iterator<Item = (&str, &[u8])> {
    let all = headers.get_all(COOKIE).into_iter();
    all.flat_map(|header| header.as_bytes().split(|byte| *byte == b';')).filter_map(|pair| {
        let (name, value) = pair.split_at(pair.iter().position(|byte| *byte == b'=')?);
        let value = value[1..].trim_ascii();
        let unquoted = value.strip_prefix(b"\"").and_then(|own| own.strip_suffix(b"\""));
        Some((str::from_utf8(name).ok()?.trim(), unquoted.unwrap_or(value)))
    })
}

/// The value of `Content-Type`, which is empty if there is none.
pub(crate) fn content_type(headers: &HeaderMap) -> String {
    let value = headers.get(CONTENT_TYPE).map_or(&[][..], HeaderValue::as_bytes);
    String::from_utf8_lossy(value).into_owned()
}

/// The error does not repeat the value, which may be a secret.
pub(crate) fn header(name: &str, value: &str) -> Result<(HeaderName, HeaderValue), EncodeError> {
    let pair = HeaderName::try_from(name).ok().zip(HeaderValue::from_bytes(value.as_bytes()).ok());
    pair.ok_or_else(|| {
        EncodeError::at_key(name, "a header cannot have this name or this value".into())
    })
}
