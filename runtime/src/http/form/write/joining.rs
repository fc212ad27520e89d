//! Joins the items of a value as a style says, so that none can be taken for two.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::fields::{Item, Value};
use super::piece::Reason;
use crate::http::form::{Parameter, Style};

/// All but the characters that RFC 3986 calls unreserved.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

pub(crate) fn escaped(text: &str) -> String {
    utf8_percent_encode(text, RESERVED).to_string()
}

/// Where the text will stand.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Medium {
    /// It has percent-encoding.
    Url,
    /// A header, a cookie or a part, which has no escapes at all.
    Plain,
}

impl Medium {
    pub(super) fn text(self, value: &Value) -> Result<String, Reason> {
        match value {
            Value::Text(text, _) | Value::Json(text) => Ok(self.escaped(text)),
            Value::Joined(parameter, items) => self.joined(parameter, items),
        }
    }

    fn escaped(self, text: &str) -> String {
        if self == Self::Url { escaped(text) } else { text.to_owned() }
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
        let has_escape = self == Self::Url && ".;,".contains(delimiter);
        let item = |text: &str| match self.escaped(text) {
            _ if !has_escape && text.contains(delimiter) => {
                Err(format!("an item cannot have {delimiter:?}, which separates the items here"))
            }
            _ if parameter.is_header
                && (text.is_empty() || text != text.trim() || text.contains('"')) =>
            {
                Err("an item of a header cannot be empty, or have a quote or white space at an end"
                    .into())
            }
            own if style == Style::Label => Ok(own.replace('.', "%2E")),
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
                if parameter.explode && self == Self::Plain && key.contains('=') =>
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
