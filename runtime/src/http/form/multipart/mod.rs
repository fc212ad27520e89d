//! `multipart/form-data`, by RFC 7578.

#[cfg(feature = "server")]
pub(crate) mod arriving;
mod headers;
mod part;
mod split;

pub(crate) use headers::Header;
pub(super) use part::Part;

use super::json::{Certainty, Json, Writing, write_text};
use super::layout::Admits;
use super::tree::Value;
use super::{FromForm, Gathering, Layout, json_size, scalar};
use crate::json::formats::upload::Uploads;
use crate::json::read;
use crate::{Errors, Fault, Limits, Writer};

/// Decodes a `multipart/form-data` body. `content_type` is the header's value, with the boundary.
///
/// The schema says what each part is: a [`File`](crate::File), text in the part's charset, or
/// JSON. Each item of a list is a part of its own. A file's bytes are copied once.
///
/// # Errors
///
/// As for [`from_slice`](crate::from_slice).
pub fn from_multipart<T: FromForm>(content_type: &str, body: &[u8]) -> Result<T, Errors> {
    Limits::new().decode_multipart(content_type, body)
}

/// The JSON that [`from_multipart`] decodes, for a serializer's `read_` methods. It has each file
/// as a data URL.
///
/// # Errors
///
/// The body is not a multipart form, or a part cannot be what the schema says.
pub fn multipart_to_json<T: FromForm>(content_type: &str, body: &[u8]) -> Result<Vec<u8>, Errors> {
    Limits::new().multipart_to_json::<T>(content_type, body)
}

impl Limits {
    /// Like [`from_multipart`], within these limits.
    ///
    /// # Errors
    ///
    /// As for [`from_slice`](crate::from_slice).
    pub fn decode_multipart<T: FromForm>(
        self,
        content_type: &str,
        body: &[u8],
    ) -> Result<T, Errors> {
        read::check_size(body.len(), self)?;
        let parts = split::parts(content_type, body)?;
        json(Gathering::of::<T>(), &parts, Some(Uploads::new()))?.decode(self)
    }

    pub(crate) fn multipart_to_json<T: FromForm>(
        self,
        content_type: &str,
        body: &[u8],
    ) -> Result<Vec<u8>, Errors> {
        read::check_size(body.len(), self)?;
        let parts = split::parts(content_type, body)?;
        json(Gathering::of::<T>(), &parts, None)?.into_bytes(self)
    }
}

fn json<'a>(
    mut form: Gathering<'a>,
    parts: &'a [Part<'a>],
    uploads: Option<Uploads<'a>>,
) -> Result<Json<'a>, Errors> {
    for part in parts.iter().filter(|part| !part.is_empty_file_input()) {
        if part.name != split::CHARSET_FIELD || form.declares(&part.name) {
            form.add(&part.name, Value::Part(part, &[]))?;
        }
    }
    let mut json = Json::default();
    // Base64 makes four bytes of three.
    let size = |part: &Part<'_>| part.content.len() / 3 * 4 + json_size(part.name.len()) + 256;
    let size = if uploads.is_some() { 1024 } else { parts.iter().map(size).sum() };
    json.uploads = uploads;
    json.write(form.finish(), size)
}

impl<'a> Writing<'_, 'a> {
    /// `listed` has the media types of the property's `encoding`.
    pub(super) fn part(
        &mut self,
        w: &mut Writer,
        part: &'a Part<'a>,
        listed: &'static [&'static str],
        layout: Layout,
        certainty: Certainty,
    ) {
        let admits = layout.admits();
        if part.is_file_for(admits) {
            let upload = part.upload();
            let is_certain =
                certainty.within(admits) == Certainty::Certain && admits.only(Admits::FILE);
            return match (upload.check_media_type(listed), &mut self.json.uploads) {
                _ if matches!(layout, Layout::Undeclared) => w.raw("null"),
                (Err(fault), _) => self.refuse(w, fault),
                (Ok(()), Some(uploads)) if is_certain => w.display(&uploads.add(upload)),
                (Ok(()), _) => w.display(&upload),
            };
        }
        // A file that is given for a string is that string, even if it is a file of JSON.
        let is_whole_text = part.file_name.is_some() && admits.only(Admits::SOME_STRING);
        match part.text() {
            Some(text) if part.is_json(listed) && !is_whole_text => {
                scalar::write_json(w, text, admits);
            }
            Some(text) if is_whole_text => w.string(text),
            Some(text) => write_text(w, read::unmarked(text), admits),
            None => self.refuse(w, Fault::invalid("Expected text in the part's charset.")),
        }
    }
}
