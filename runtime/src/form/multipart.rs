//! `multipart/form-data`.

use std::convert::Infallible;

use super::FromForm;
use super::styles::Pair;
use super::tree::{Leaf, Tree};
use crate::{Code, Errors, Fault, File, block_on, from_slice};

const MAX_PARTS: usize = 10_000;

/// Decodes a `multipart/form-data` body. `content_type` is the header's value, with the boundary.
/// A part with a file name becomes a [`File`]; the others are read as [`from_query`](crate::from_query) reads.
///
/// # Errors
///
/// As for [`from_slice`].
pub fn from_multipart<T: FromForm>(content_type: &str, body: &[u8]) -> Result<T, Errors> {
    from_slice(&multipart_to_json::<T>(content_type, body)?)
}

/// The JSON that [`from_multipart`] decodes, for a serializer's `read_` methods.
///
/// # Errors
///
/// The body is not a multipart form.
pub fn multipart_to_json<T: FromForm>(content_type: &str, body: &[u8]) -> Result<Vec<u8>, Errors> {
    let malformed = |error: multer::Error| {
        Fault::new(Code::ParseError, format!("Invalid multipart form: {error}."))
    };
    let boundary = multer::parse_boundary(content_type).map_err(malformed)?;
    let chunks = futures_util::stream::iter([Ok::<_, Infallible>(body.to_vec())]);
    let (mut parts, mut tree, layout) =
        (multer::Multipart::new(chunks, boundary), Tree::default(), T::layout());
    let mut styled = Vec::new();
    // The whole body is there, so nothing is ever waited for.
    for count in 0.. {
        let Some(part) = block_on(parts.next_field()).map_err(malformed)? else { break };
        if count == MAX_PARTS {
            return Err(Fault::new(
                Code::LimitExceeded,
                format!("A form may have {MAX_PARTS} parts."),
            )
            .with_limit(MAX_PARTS)
            .into());
        }
        let key = part.name().unwrap_or_default().to_owned();
        let (name, media_type) = (
            part.file_name().map(str::to_owned),
            part.content_type().map(|media| media.essence_str().to_owned()),
        );
        let bytes = block_on(part.bytes()).map_err(malformed)?.to_vec();
        let is_json = media_type.as_deref() == Some("application/json") && name.is_none();
        let leaf = match (name, String::from_utf8(bytes)) {
            // This is what a browser sends when no file was chosen.
            (Some(name), Ok(text)) if name.is_empty() && text.is_empty() => continue,
            (None, Ok(text)) if is_json => Leaf::Json(text),
            (None, Ok(text)) if T::ENCODINGS.iter().any(|encoding| encoding.takes(&key)) => {
                styled.push((key, text));
                continue;
            }
            (None, Ok(text)) => Leaf::Text(text),
            (name, text) => {
                let bytes =
                    text.map_or_else(std::string::FromUtf8Error::into_bytes, String::into_bytes);
                Leaf::Whole(File { name, media_type, bytes }.to_string())
            }
        };
        tree.insert(layout, &key, leaf)?;
    }
    super::to_json::<T>(styled.iter().map(|(key, text)| Pair::plain(key, text)).collect(), tree)
}
