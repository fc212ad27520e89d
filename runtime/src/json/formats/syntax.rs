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

/// By RFC 1123.
fn is_hostname(text: &str) -> bool {
    let (mut label_length, mut before) = (0, b'.');
    for byte in text.bytes() {
        label_length = match byte {
            _ if byte.is_ascii_alphanumeric() => label_length + 1,
            b'-' if before != b'.' => label_length + 1,
            b'.' if before != b'.' && before != b'-' => 0,
            _ => return false,
        };
        if label_length > 63 {
            return false;
        }
        before = byte;
    }
    text.len() <= 253 && before != b'.' && before != b'-'
}

/// A mailbox by RFC 5321.
fn is_email(text: &str) -> bool {
    let Some(at) = text.bytes().rposition(|byte| byte == b'@') else { return false };
    let (local, domain) = (&text[..at], &text[at + 1..]);
    let is_atom = |atom: &[u8]| {
        !atom.is_empty()
            && atom
                .iter()
                .all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+-/=?^_`{|}~".contains(byte))
    };
    let local_is_valid = match local.as_bytes() {
        [b'"', content @ .., b'"'] => is_quotable(content),
        atoms => atoms.split(|&byte| byte == b'.').all(is_atom),
    };
    let domain_is_valid =
        match domain.strip_prefix('[').and_then(|literal| literal.strip_suffix(']')) {
            Some(literal) => match literal.strip_prefix("IPv6:") {
                Some(address) => Format::Ipv6.admits(address),
                None => Format::Ipv4.admits(literal),
            },
            None => is_hostname(domain),
        };
    local.len() <= 64 && local_is_valid && domain_is_valid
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
