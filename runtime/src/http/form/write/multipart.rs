//! Writes `multipart/form-data`, by RFC 7578.

use std::hash::{BuildHasher, RandomState};

use super::fields::{Field, Spelling, Value};
use super::joining::Medium;
use crate::http::form::layout::Admits;
use crate::http::form::{FromForm, Layout};
use crate::{Encode, EncodeError, File, to_string};

/// A multipart form, ready to be sent.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let form = specwire_runtime::to_multipart(&BookInput::new("Tides".into()))?;
/// let book: BookInput = specwire_runtime::from_multipart(&form.content_type, &form.body)?;
/// assert_eq!(book.title, "Tides");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Multipart {
    /// The value for the header `Content-Type`, which has the boundary.
    pub content_type: String,
    /// The parts.
    pub body: Vec<u8>,
}

/// Writes a `multipart/form-data` body. Each item of a list is a part, and an object is JSON.
///
/// Many servers take a part for a file only if it has a file name. So a [`File`] with no name is
/// sent as `blob`, as browsers do.
///
/// # Errors
///
/// As for [`to_query`](crate::to_query), or a file's media type cannot stand in a header.
pub fn to_multipart<T: FromForm + Encode>(value: &T) -> Result<Multipart, EncodeError> {
    Spelling::of::<T>().multipart(&to_string(value)?)
}

/// A name between quotes, as browsers write it.
fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "%22").replace('\r', "%0D").replace('\n', "%0A"))
}

/// A file that was read into a free-form value has a name, which a data URL seldom has otherwise.
fn is_free_form_file(field: &Field, text: &str) -> bool {
    matches!(field.value, Value::Text(_, Layout::Any))
        && text.starts_with("data:")
        && File::parse(text).is_some_and(|file| file.name.is_some())
}

impl Spelling {
    pub(crate) fn multipart(&self, json: &str) -> Result<Multipart, EncodeError> {
        let parts = self.fields(json)?.into_iter().map(|field| self.part(&field));
        let parts: Vec<Vec<u8>> = parts.collect::<Result<_, _>>()?;
        let boundary = loop {
            let random = || RandomState::new().hash_one(0);
            let boundary = format!("{:016x}{:016x}", random(), random());
            if parts.iter().all(|own| memchr::memmem::find(own, boundary.as_bytes()).is_none()) {
                break boundary;
            }
        };
        let mut body = Vec::new();
        for part in parts {
            body.extend(format!("--{boundary}\r\n").as_bytes());
            body.extend(part);
            body.extend(b"\r\n");
        }
        body.extend(format!("--{boundary}--\r\n").as_bytes());
        Ok(Multipart { content_type: format!("multipart/form-data; boundary={boundary}"), body })
    }

    /// Its headers and its content.
    fn part(&self, field: &Field) -> Result<Vec<u8>, EncodeError> {
        let listed = self.parameter(&field.owner).map_or(&[][..], |own| own.media_types);
        let listed = listed.iter().copied().find(|own| !own.contains('*'));
        let text = field.text(Medium::Plain)?;
        let is_file = |admits: Admits| {
            let may_be_file = admits.any(Admits::FILE) || is_free_form_file(field, &text);
            admits.only(Admits::FILE) || (may_be_file && text.starts_with("data:"))
        };
        let mut head = format!("Content-Disposition: form-data; name={}", quoted(&field.name));
        let (media_type, content) = match &field.value {
            Value::Text(_, layout) if is_file(layout.admits()) => {
                let damaged =
                    || EncodeError::at_key(&field.owner, "the data URL is damaged".into());
                let file = File::parse(&text).ok_or_else(damaged)?;
                head += &format!("; filename={}", quoted(file.name.as_deref().unwrap_or("blob")));
                let fallback = listed.unwrap_or("application/octet-stream");
                (Some(file.media_type.unwrap_or_else(|| fallback.to_owned())), file.bytes)
            }
            Value::Json(_) => (Some(listed.unwrap_or("application/json").to_owned()), text.into()),
            _ => (listed.map(str::to_owned), text.into()),
        };
        if let Some(media_type) = media_type {
            if media_type.contains(char::is_control) {
                return Err(EncodeError::at_key(
                    &field.owner,
                    "a media type cannot have a control character".into(),
                ));
            }
            head += &format!("\r\nContent-Type: {media_type}");
        }
        Ok([head.as_bytes(), b"\r\n\r\n", &content].concat())
    }
}
