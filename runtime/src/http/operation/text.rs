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
    // With the label `utf-16`, only the mark tells the byte order.
    let marked = Encoding::for_bom(bytes).filter(|_| label.eq_ignore_ascii_case("utf-16"));
    let (charset, bytes) = marked.map_or((charset, bytes), |(own, mark)| (own, &bytes[mark..]));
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

/// Text in the charset that its content type names.
pub(crate) fn encode(content_type: &str, text: String) -> Result<Vec<u8>, EncodeError> {
    let label = Header(content_type).parameter("charset").unwrap_or("utf-8").to_ascii_lowercase();
    let units = text.encode_utf16();
    let bytes = match (label.as_str(), Encoding::for_label_no_replacement(label.as_bytes())) {
        (_, Some(own)) if own == encoding_rs::UTF_8 => Some(text.into_bytes()),
        ("utf-16", _) => {
            Some([0xFEFF].into_iter().chain(units).flat_map(u16::to_le_bytes).collect())
        }
        (_, Some(own)) if own == encoding_rs::UTF_16LE => {
            Some(units.flat_map(u16::to_le_bytes).collect())
        }
        (_, Some(own)) if own == encoding_rs::UTF_16BE => {
            Some(units.flat_map(u16::to_be_bytes).collect())
        }
        // Browsers read these two as Windows-1252, and other readers do not.
        ("us-ascii" | "ascii", _) => text.is_ascii().then(|| text.into_bytes()),
        ("iso-8859-1" | "latin1", _) => text.chars().map(|own| u8::try_from(own).ok()).collect(),
        (_, charset) => charset.and_then(|own| {
            let (bytes, _, is_lossy) = own.encode(&text);
            (!is_lossy).then(|| bytes.into_owned())
        }),
    };
    let reason = || format!("the text cannot be written in the charset `{label}`");
    bytes.ok_or_else(|| EncodeError::new(String::new(), reason().into()))
}
