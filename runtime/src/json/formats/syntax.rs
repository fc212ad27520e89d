//! Whether a string has a format, for places where it stays a string.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

macro_rules! formats {
    ($($(#[$feature:meta])? $variant:ident = $name:literal, $admits:expr;)*) => {
        /// A format that can be checked.
        #[derive(Debug, Clone, Copy)]
        #[non_exhaustive]
        #[allow(missing_docs)]
        pub enum Format {
            $($(#[$feature])? $variant,)*
        }

        impl Format {
            pub(crate) fn name(self) -> &'static str {
                match self {
                    $($(#[$feature])? Self::$variant => $name,)*
                }
            }

            #[inline]
            pub(crate) fn admits(self, text: &str) -> bool {
                let admits: fn(&str) -> bool = match self {
                    $($(#[$feature])? Self::$variant => $admits,)*
                };
                admits(text)
            }
        }
    };
}

formats! {
    Email = "email", is_email;
    Hostname = "hostname", is_hostname;
    Ip = "ip", |text| text.parse::<IpAddr>().is_ok();
    Ipv4 = "ipv4", |text| text.parse::<Ipv4Addr>().is_ok();
    Ipv6 = "ipv6", |text| text.parse::<Ipv6Addr>().is_ok();
    JsonPointer = "json-pointer", is_json_pointer;
    Regex = "regex", super::regex_syntax::is_regex;
    #[cfg(feature = "base64")] Byte = "byte", |text| super::Bytes::parse(text).is_some();
    Decimal = "decimal", crate::json::number::is_decimal;
    #[cfg(feature = "time")] Date = "date", |text| super::date_time::parse_date(text).is_some();
    #[cfg(feature = "time")] DateTime = "date-time", |text| super::DateTime::parse(text).is_some();
    #[cfg(feature = "time")] Duration = "duration", |text| super::Duration::parse(text).is_some();
    #[cfg(feature = "time")] Time = "time", |text| super::Time::parse(text).is_some();
    #[cfg(feature = "uri")] Iri = "iri", |text| fluent_uri::Iri::parse(text).is_ok();
    #[cfg(feature = "uri")] IriReference = "iri-reference", |text| fluent_uri::IriRef::parse(text).is_ok();
    #[cfg(feature = "uri")] Uri = "uri", super::uri::is_uri;
    #[cfg(feature = "uri")] UriReference = "uri-reference", |text| fluent_uri::UriRef::parse(text).is_ok();
    #[cfg(feature = "uuid")] Uuid = "uuid", |text| super::identifiers::parse_uuid(text).is_some();
}

/// What a byte can be in a name.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Class {
    Alphanumeric,
    Hyphen,
    /// Any other that the part of a mailbox before the `@` can have unquoted.
    Symbol,
    Dot,
    Other,
}

static CLASSES: [Class; 256] = {
    let (mut classes, mut byte) = ([Class::Other; 256], 0_u8);
    while byte < 128 {
        classes[byte as usize] = match byte {
            b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => Class::Alphanumeric,
            b'-' => Class::Hyphen,
            b'.' => Class::Dot,
            b'!' | b'#'..=b'\'' | b'*' | b'+' | b'/' | b'=' | b'?' | b'^'..=b'`' | b'{'..=b'~' => {
                Class::Symbol
            }
            _ => Class::Other,
        };
        byte += 1;
    }
    classes
};

/// Splits off the first bytes, as far as their classes are no later than `last`.
#[inline]
fn split_run(text: &[u8], last: Class) -> (&[u8], &[u8]) {
    let end = text.iter().position(|&byte| CLASSES[usize::from(byte)] > last);
    text.split_at(end.unwrap_or(text.len()))
}

/// By RFC 1123.
fn is_hostname(text: &str) -> bool {
    let mut rest = text.as_bytes();
    loop {
        match split_run(rest, Class::Hyphen) {
            ([] | [b'-', ..] | [.., b'-'], _) => return false,
            (label, _) if label.len() > 63 => return false,
            (_, [b'.', more @ ..]) => rest = more,
            (_, more) => return more.is_empty() && text.len() <= 253,
        }
    }
}

/// Where the `@` of a mailbox is, if what stands before it is valid.
fn end_of_local_part(text: &[u8]) -> Option<usize> {
    if text.starts_with(b"\"") {
        let at = text.iter().rposition(|&byte| byte == b'@')?;
        return matches!(&text[..at], [b'"', content @ .., b'"'] if is_quotable(content))
            .then_some(at);
    }
    let mut rest = text;
    loop {
        match split_run(rest, Class::Symbol) {
            ([_, ..], [b'.', more @ ..]) => rest = more,
            ([_, ..], more @ [b'@', ..]) => return Some(text.len() - more.len()),
            _ => return None,
        }
    }
}

/// A mailbox by RFC 5321.
fn is_email(text: &str) -> bool {
    let Some(at) = end_of_local_part(text.as_bytes()) else { return false };
    let domain = &text[at + 1..];
    let domain_is_valid =
        match domain.strip_prefix('[').and_then(|literal| literal.strip_suffix(']')) {
            Some(literal) => match literal.strip_prefix("IPv6:") {
                Some(address) => Format::Ipv6.admits(address),
                None => Format::Ipv4.admits(literal),
            },
            None => is_hostname(domain),
        };
    at <= 64 && domain_is_valid
}

fn is_quotable(mut content: &[u8]) -> bool {
    loop {
        content = match content {
            [] => return true,
            [b'\\', b' '..=b'~', rest @ ..] => rest,
            [b'"' | b'\\', ..] => return false,
            [b' '..=b'~', rest @ ..] => rest,
            _ => return false,
        };
    }
}

fn is_json_pointer(text: &str) -> bool {
    (text.is_empty() || text.starts_with('/'))
        && text.split('~').skip(1).all(|rest| rest.starts_with(['0', '1']))
}
