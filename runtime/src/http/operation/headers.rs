//! Headers and cookies, to and from their generated types.

use std::borrow::Cow;
use std::collections::HashSet;

use http::header::{CONTENT_TYPE, COOKIE, SET_COOKIE};
use http::{HeaderMap, HeaderName, HeaderValue};

use crate::http::form;
use crate::{Encode, EncodeError, Errors, Fault, FromForm, Limits};

/// A value that is not UTF-8 is a fault only if the type has its name.
fn decode<'a, T: FromForm>(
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

/// The lines of a repeated header are one value with commas, as RFC 9110 says. Those of `Set-Cookie`
/// cannot be, so they stay lines.
pub(crate) fn decode_headers<T: FromForm>(
    headers: &HeaderMap,
    limits: Limits,
) -> Result<T, Errors> {
    let mut pairs: Vec<(&str, Cow<'_, [u8]>)> = Vec::with_capacity(headers.len());
    for (name, value) in headers {
        let (text, value) = (name.as_str(), value.as_bytes());
        match pairs.last_mut() {
            Some((last, all)) if *last == text && form::layout_of::<T>(text).item().is_none() => {
                all.to_mut().extend(if name == SET_COOKIE { &b"\n"[..] } else { b", " });
                all.to_mut().extend(value);
            }
            _ => {
                let date = is_date::<T>(text).then(|| dates::to_rfc_3339(value)).flatten();
                pairs.push((text, date.map_or(value.into(), |own| own.into_bytes().into())));
            }
        }
    }
    decode(pairs.iter().map(|(name, value)| (*name, &**value)), limits)
}

pub(crate) fn append_headers<T: FromForm + Encode>(
    headers: &mut HeaderMap,
    value: &T,
) -> Result<(), EncodeError> {
    for (name, text) in crate::to_pairs(value)? {
        let date = is_date::<T>(&name).then(|| dates::to_http(&text)).flatten();
        let (key, mut value) = header(&name, &date.unwrap_or(text))?;
        value.set_sensitive(form::is_secret::<T>(&name));
        let appended = headers.try_append(key, value);
        appended.map_err(|error| EncodeError::at_key(&name, error.to_string()))?;
    }
    Ok(())
}

/// Whether HTTP has a date in this header, and the schema does not take it for any text.
fn is_date<T: FromForm>(name: &str) -> bool {
    const NAMES: [&str; 8] = [
        "date",
        "expires",
        "if-modified-since",
        "if-range",
        "if-unmodified-since",
        "last-modified",
        "retry-after",
        "sunset",
    ];
    NAMES.iter().any(|own| own.eq_ignore_ascii_case(name)) && form::layout_of::<T>(name).is_token()
}

/// Between `format: date-time` and the dates of RFC 9110. `None` for other text.
#[cfg(feature = "time")]
mod dates {
    use jiff::Timestamp;

    pub(super) fn to_rfc_3339(value: &[u8]) -> Option<String> {
        let time = httpdate::parse_http_date(str::from_utf8(value).ok()?).ok()?;
        Some(Timestamp::try_from(time).ok()?.to_string())
    }

    pub(super) fn to_http(text: &str) -> Option<String> {
        let time: Timestamp = text.parse().ok()?;
        Some(time.strftime("%a, %d %b %Y %H:%M:%S GMT").to_string())
    }
}

/// No type has a date.
#[cfg(not(feature = "time"))]
mod dates {
    pub(super) fn to_rfc_3339(_: &[u8]) -> Option<String> {
        None
    }

    pub(super) fn to_http(_: &str) -> Option<String> {
        None
    }
}

/// A browser that holds a cookie for two paths sends that of the longer path first, and it counts.
/// Those that `is_left_out` names are not the type's concern.
pub(crate) fn decode_cookies<T: FromForm>(
    headers: &HeaderMap,
    is_left_out: impl Fn(&str) -> bool,
    limits: Limits,
) -> Result<T, Errors> {
    let mut seen = HashSet::new();
    let counts = |&(name, _): &(_, _)| {
        !is_left_out(name) && (seen.insert(name) || form::layout_of::<T>(name).item().is_some())
    };
    decode(cookies(headers).filter(counts), limits)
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
