//! Writes query strings, forms, paths and headers, from a value's JSON.

mod fields;
mod joining;
#[cfg(feature = "multipart")]
mod multipart;
#[cfg(feature = "multipart")]
pub(crate) mod outgoing;
pub(crate) mod piece;

pub(crate) use fields::Spelling;
#[cfg(feature = "client")]
pub(crate) use joining::escaped;
#[cfg(feature = "multipart")]
pub use multipart::{Multipart, to_multipart};

use super::styles::Escaping;
use super::{FromForm, template};
use crate::{Encode, EncodeError, to_string};
use fields::Field;
use joining::{Escaper, Medium};

/// Writes an operation's query string, with no `?`, or the body of a URL-encoded form.
///
/// Each parameter or property follows its `style` and `explode`. In a form, an object that has no
/// style is JSON, as OpenAPI says. An empty list that is exploded leaves no trace.
///
/// # Errors
///
/// The style cannot carry a value, as `spaceDelimited` cannot carry a space.
pub fn to_query<T: FromForm + Encode>(value: &T) -> Result<String, EncodeError> {
    Spelling::of::<T>().query(&to_string(value)?)
}

/// Fills an operation's path parameters into a template such as `/books/{id}`.
///
/// # Errors
///
/// A parameter of the template has no value, or one that would change the path: it is empty, or
/// its whole segment would be `.` or `..`.
pub fn to_path<T: FromForm + Encode>(template: &str, value: &T) -> Result<String, EncodeError> {
    Spelling::of::<T>().path(template, &to_string(value)?)
}

/// Writes an operation's headers or cookies as names and values, with no percent-encoding.
///
/// # Errors
///
/// A value has a control character, white space at an end, or the delimiter of its list.
pub fn to_pairs<T: FromForm + Encode>(value: &T) -> Result<Vec<(String, String)>, EncodeError> {
    Spelling::of::<T>().pairs(&to_string(value)?)
}

impl Spelling {
    fn text(&self, field: &Field, medium: Medium) -> Result<String, EncodeError> {
        let escaping = self.parameter(&field.owner).map_or(Escaping::Usual, |own| own.escaping);
        let text = Escaper(medium, escaping).text(&field.value);
        text.map_err(|reason| EncodeError::at_key(&field.owner, reason))
    }

    pub(crate) fn query(&self, json: &str) -> Result<String, EncodeError> {
        let pair = |field: &Field| {
            Ok(format!("{}={}", joining::escaped(&field.name), self.text(field, Medium::Query)?))
        };
        Ok(self.fields(json)?.iter().map(pair).collect::<Result<Vec<_>, EncodeError>>()?.join("&"))
    }

    pub(crate) fn path(&self, template: &str, json: &str) -> Result<String, EncodeError> {
        let (fields, mut path) = (self.fields(json)?, Vec::new());
        for segment in template::segments(template) {
            let mut text = String::new();
            for (before, name) in &segment.parameters {
                let own = fields.iter().filter(|field| field.owner == *name);
                let own = own
                    .map(|field| self.text(field, Medium::Path))
                    .collect::<Result<Vec<_>, _>>()?;
                let mut value = own.join(",");
                if value.is_empty() {
                    return Err(EncodeError::at_key(
                        name,
                        "a path cannot have an empty value".into(),
                    ));
                }
                // The text between two parameters must not be found inside a value.
                let separators = segment.parameters[1..].iter().map(|(before, _)| before);
                for first in separators.filter_map(|own| own.chars().next()) {
                    if first != '%' && !first.is_ascii_hexdigit() {
                        value = value.replace(first, &format!("%{:02X}", u32::from(first)));
                    }
                }
                text.extend([before.as_str(), &value]);
            }
            text.push_str(&segment.end);
            // Clients and proxies resolve these, even when they are percent-encoded.
            if let [(_, name), ..] = &segment.parameters[..]
                && text.split('/').any(template::is_dots)
            {
                return Err(EncodeError::at_key(
                    name,
                    "a path cannot have `.` or `..` as a value".into(),
                ));
            }
            path.push(text);
        }
        Ok(path.join("/"))
    }

    pub(crate) fn pairs(&self, json: &str) -> Result<Vec<(String, String)>, EncodeError> {
        let pair = |field: Field| match self.text(&field, Medium::Plain)? {
            text if text != text.trim()
                || text.contains(|own: char| own.is_ascii_control() && own != '\t') =>
            {
                let reason = "a header cannot have a control character, or white space at an end";
                Err(EncodeError::at_key(&field.owner, reason.into()))
            }
            text => Ok((field.name, text)),
        };
        self.fields(json)?.into_iter().map(pair).collect()
    }
}
