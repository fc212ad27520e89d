//! Joins the items of a value as a style says, so that none can be taken for two.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::fields::{Item, Value};
use super::piece::Reason;
use crate::http::form::styles::{Escaping, header_items};
use crate::http::form::{Parameter, Style};

/// All but the characters that RFC 3986 calls unreserved.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// What a segment of a path can have bare, and slashes.
const NOT_IN_A_PATH: &AsciiSet = &RESERVED
    .remove(b'/')
    .remove(b':')
    .remove(b'@')
    .remove(b'!')
    .remove(b'$')
    .remove(b'&')
    .remove(b'\'')
    .remove(b'(')
    .remove(b')')
    .remove(b'*')
    .remove(b'+')
    .remove(b',')
    .remove(b';')
    .remove(b'=');

/// `&` and `+` have a meaning in a query, whatever `allowReserved` says.
const NOT_IN_A_QUERY: &AsciiSet = &NOT_IN_A_PATH.remove(b'?').add(b'&').add(b'+');

/// Percent-encodes some characters, and leaves the escapes that the text has.
fn around_escapes(text: &str, unfit: &'static AsciiSet) -> String {
    let mut pieces = text.split('%');
    let mut all: String = utf8_percent_encode(pieces.next().unwrap_or_default(), unfit).collect();
    for piece in pieces {
        let digits = piece.bytes().take(2).filter(u8::is_ascii_hexdigit).count();
        all.push_str(if digits == 2 { "%" } else { "%25" });
        all.extend(utf8_percent_encode(piece, unfit));
    }
    all
}

/// Whether a header's list would be read with this as one of its items.
fn is_header_item(text: &str) -> bool {
    header_items(&format!("{text},\"\",<>")).eq([text, "\"\"", "<>"])
}

pub(crate) fn escaped(text: &str) -> String {
    utf8_percent_encode(text, RESERVED).to_string()
}

/// Where the text will stand.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Medium {
    Path,
    /// Or a URL-encoded form.
    Query,
    /// A header, a cookie or a part, which has no escapes at all.
    Plain,
}

/// How the text of one parameter is escaped.
#[derive(Clone, Copy)]
pub(super) struct Escaper(pub(super) Medium, pub(super) Escaping);

impl Escaper {
    fn has_escapes(self) -> bool {
        self.0 != Medium::Plain || self.1 == Escaping::Always
    }

    pub(super) fn text(self, value: &Value) -> Result<String, Reason> {
        match value {
            Value::Text(text, _) | Value::Json(text) => Ok(self.escaped(text)),
            Value::Joined(parameter, items) => self.joined(parameter, items),
        }
    }

    fn escaped(self, text: &str) -> String {
        match self {
            _ if !self.has_escapes() => text.to_owned(),
            Self(Medium::Path, Escaping::NotReserved) => around_escapes(text, NOT_IN_A_PATH),
            Self(_, Escaping::NotReserved) => around_escapes(text, NOT_IN_A_QUERY),
            Self(_, Escaping::NotSlashes) => escaped(text).replace("%2F", "/"),
            _ => escaped(text),
        }
    }

    fn joined(self, parameter: &Parameter, items: &[Item]) -> Result<String, Reason> {
        let (style, name) = (parameter.style.unwrap_or(Style::Form), self.escaped(parameter.name));
        let delimiter = match (style, parameter.explode) {
            (Style::Label, true) => '.',
            (Style::Matrix, true) => ';',
            (Style::SpaceDelimited, _) => ' ',
            (Style::PipeDelimited, _) => '|',
            (Style::TabDelimited, _) => '\t',
            _ => ',',
        };
        // A URL cannot have the other delimiters bare, so no escape is left for them as data.
        let has_escape = self.has_escapes() && ".;,".contains(delimiter);
        let item = |text: &str| match self.escaped(text) {
            own if parameter.is_header && delimiter == ',' => (is_header_item(text).then_some(own))
                .ok_or_else(|| {
                    "an item of a header cannot be empty, or have a bare comma, an open quote or \
                     white space at an end"
                        .into()
                }),
            _ if !has_escape && text.contains(delimiter) => {
                Err(format!("an item cannot have {delimiter:?}, which separates the items here"))
            }
            own if style == Style::Label => Ok(own.replace('.', "%2E").replace(',', "%2C")),
            own if has_escape => Ok(own.replace(delimiter, &format!("%{:02X}", delimiter as u8))),
            own => Ok(own),
        };
        let between =
            if has_escape { delimiter.to_string() } else { self.escaped(&delimiter.to_string()) };
        let is_named_each = style == Style::Matrix && parameter.explode;
        let spelt = items.iter().map(|own| match own {
            Item::Alone(text) if is_named_each => Ok(format!("{name}={}", self.escaped(text))),
            Item::Alone(text) => Ok(self.escaped(text)),
            Item::Value(text) if is_named_each => Ok(format!("{name}={}", item(text)?)),
            Item::Value(text) => item(text),
            Item::Member(key, _)
                if parameter.explode && !self.has_escapes() && key.contains('=') =>
            {
                Err("a key cannot have `=` here".into())
            }
            Item::Member(key, text) if parameter.explode => {
                Ok(format!("{}={}", item(key)?, item(text)?))
            }
            Item::Member(key, text) => Ok(format!("{}{between}{}", item(key)?, item(text)?)),
        });
        let text = spelt.collect::<Result<Vec<String>, Reason>>()?.join(&between);
        match style {
            _ if text.is_empty() && matches!(items, [Item::Value(_)]) => {
                Err("a list of one empty item would be read as an empty list".into())
            }
            Style::Label => Ok(format!(".{text}")),
            Style::Matrix if is_named_each => Ok(format!(";{text}")),
            Style::Matrix if text.is_empty() => Ok(format!(";{name}")),
            Style::Matrix => Ok(format!(";{name}={text}")),
            _ => Ok(text),
        }
    }
}
