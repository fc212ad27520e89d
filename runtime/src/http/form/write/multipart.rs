//! Writes `multipart/form-data`, by RFC 7578.

use std::hash::{BuildHasher, RandomState};

use super::fields::{Field, Spelling, Value};
use super::joining::Medium;
use super::outgoing::{Outgoing, Stretch};
use crate::http::form::layout::Admits;
use crate::http::form::{FromForm, Layout};
use crate::json::formats::file_source::Aside;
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
    let (content_type, body) = Spelling::of::<T>().multipart_of(value)?;
    Ok(Multipart { content_type, body: body.into_vec()? })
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
    /// The content type and the body. Each file is copied once, and never becomes Base64, unless
    /// one stands inside a part of JSON.
    pub(crate) fn multipart_of(
        &self,
        value: &impl Encode,
    ) -> Result<(String, Outgoing), EncodeError> {
        let (json, aside) = Aside::of(value)?;
        let fields = self.fields(&json)?;
        let tokens = fields.iter().filter_map(|field| match &field.value {
            Value::Text(text, _) => aside.index_of(text),
            _ => None,
        });
        if tokens.eq(0..aside.files.len()) {
            return self.weave(&fields, Some(aside));
        }
        drop(aside);
        self.multipart(&to_string(value)?)
    }

    /// The same from JSON that has its files as data URLs.
    pub(crate) fn multipart(&self, json: &str) -> Result<(String, Outgoing), EncodeError> {
        self.weave(&self.fields(json)?, None)
    }

    fn weave(
        &self,
        fields: &[Field],
        aside: Option<Aside>,
    ) -> Result<(String, Outgoing), EncodeError> {
        let parts = fields.iter().map(|field| self.part(field, aside.as_ref()));
        let mut parts: Vec<Stretch> = parts.collect::<Result<_, _>>()?;
        let bytes = aside.map(|own| own.bytes).unwrap_or_default();
        let boundary = loop {
            let random = || RandomState::new().hash_one(0);
            let boundary = format!("{:016x}{:016x}", random(), random());
            let mut all = parts.iter().map(|own| &own.text).chain([&bytes]);
            if all.all(|own| memchr::memmem::find(own, boundary.as_bytes()).is_none()) {
                break boundary;
            }
        };
        let count = parts.len();
        parts.push(Stretch { text: Vec::new(), content: 0..0, source: None });
        for (index, part) in parts.iter_mut().enumerate() {
            let (start, end) =
                (if index > 0 { "\r\n" } else { "" }, if index < count { "" } else { "--" });
            part.text.splice(..0, format!("{start}--{boundary}{end}\r\n").into_bytes());
        }
        Ok((format!("multipart/form-data; boundary={boundary}"), Outgoing::woven(bytes, parts)))
    }

    /// Its headers and its content.
    fn part(&self, field: &Field, aside: Option<&Aside>) -> Result<Stretch, EncodeError> {
        let unfit = |reason: &str| EncodeError::at_key(&field.owner, reason.into());
        let listed = self.parameter(&field.owner).map_or(&[][..], |own| own.media_types);
        let listed = listed.iter().copied().find(|own| !own.contains('*'));
        let text = self.text(field, Medium::Plain)?;
        let is_file = |admits: Admits| {
            let may_be_file = admits.any(Admits::FILE) || is_free_form_file(field, &text);
            admits.only(Admits::FILE) || (may_be_file && text.starts_with("data:"))
        };
        let file = match (aside.and_then(|own| own.files.get(own.index_of(&text)?)), &field.value) {
            (Some(file), _) => Some(file.clone()),
            (None, Value::Text(_, layout)) if is_file(layout.admits()) => {
                Some((File::parse(&text).ok_or_else(|| unfit("the data URL is damaged"))?, 0..0))
            }
            _ => None,
        };
        let mut head = format!("Content-Disposition: form-data; name={}", quoted(&field.name));
        let (media_type, (file, content)) = match (file, &field.value) {
            (Some((mut file, content)), _) => {
                head += &format!("; filename={}", quoted(file.name.as_deref().unwrap_or("blob")));
                let fallback = || listed.unwrap_or("application/octet-stream").to_owned();
                (Some(file.media_type.take().unwrap_or_else(fallback)), (file, content))
            }
            (None, Value::Json(_)) => {
                (Some(listed.unwrap_or("application/json").to_owned()), (File::new(text), 0..0))
            }
            (None, _) => (listed.map(str::to_owned), (File::new(text), 0..0)),
        };
        if let Some(media_type) = media_type {
            if media_type.contains(char::is_control) {
                return Err(unfit("a media type cannot have a control character"));
            }
            head += &format!("\r\nContent-Type: {media_type}");
        }
        let text = [head.as_bytes(), b"\r\n\r\n", &file.bytes].concat();
        Ok(Stretch { text, content, source: file.source })
    }
}
