//! Bodies that are plain text, and whose schema is that of a string.

use encoding_rs::Encoding;

use super::media;
use crate::http::form::multipart::Header;
use crate::http::form::write::piece::Piece;
use crate::{Code, Decode, Encode, EncodeError, Errors, Fault, Limits};

pub(crate) fn decode<T: Decode>(
    content_type: &str,
    bytes: &[u8],
    limits: Limits,
) -> Result<T, Errors> {
    let label = Header(content_type).parameter("charset").unwrap_or("utf-8");
    let charset = Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| Fault::new(Code::UnsupportedMediaType, "The charset is not known."))?;
    let text =
        charset.decode_without_bom_handling_and_without_replacement(bytes).ok_or_else(|| {
            Fault::new(Code::ParseError, format!("The text is not {}.", charset.name()))
        })?;
    from_text(&text, limits)
}

pub(crate) fn from_text<T: Decode>(text: &str, limits: Limits) -> Result<T, Errors> {
    let json = crate::to_vec(text).map_err(EncodeError::into_fault)?;
    limits.max_bytes(usize::MAX).decode(&json)
}

pub(crate) fn to_text(value: &impl Encode) -> Result<String, EncodeError> {
    let json = crate::to_string(value)?;
    Piece(&json).text().map_err(|reason| EncodeError::new(String::new(), reason.into()))
}

/// With the charset, unless the spec has given parameters of its own.
pub(crate) fn content_type(listed: super::table::MediaTypes) -> String {
    match media::concrete(listed, "text/plain") {
        own if own.contains(';') => own.to_owned(),
        own => format!("{own}; charset=utf-8"),
    }
}
