//! `data:` URLs, by RFC 2397.

use std::fmt;

use base64::Engine;
use base64::display::Base64Display;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::File;
use super::upload::Upload;

const RESERVED: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'%').add(b',').add(b';').add(b'\\');

/// A data URL, in the pieces that it is written in.
pub(super) struct Pieces<'a> {
    /// The media type and its parameters.
    header: &'a str,
    is_base64: bool,
    data: &'a str,
}

fn strip_prefix_in_any_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// `None` for other text, such as `data: 1,2`.
pub(super) fn split(text: &str) -> Option<Pieces<'_>> {
    let (header, data) = strip_prefix_in_any_case(text, "data:")?.split_once(',')?;
    if let Some((header, last)) = header.rsplit_once(';')
        && last.trim().eq_ignore_ascii_case("base64")
    {
        return Some(Pieces { header, is_base64: true, data });
    }
    let essence = header.split(';').next().unwrap_or(header);
    let is_media_type = essence.contains('/') && !essence.contains([' ', '"']);
    (essence.is_empty() || is_media_type).then_some(Pieces { header, is_base64: false, data })
}

impl Pieces<'_> {
    /// `None` if the data is not the Base64 that it is said to be.
    pub(super) fn to_file(&self) -> Option<File> {
        let decoded = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
        let (mut name, mut pieces) = (None, Vec::new());
        for (index, piece) in self.header.split(';').enumerate() {
            match strip_prefix_in_any_case(piece, "name=").filter(|_| index > 0) {
                Some(own) => name = Some(decoded(own)),
                None => pieces.push(decoded(piece)),
            }
        }
        if pieces.len() > 1 && pieces[0].is_empty() {
            pieces[0] = "text/plain".to_owned();
        }
        let unescaped = || percent_decode_str(self.data).collect::<Vec<u8>>();
        let bytes = match self.is_base64 {
            true => STANDARD.decode(self.data).ok().or_else(|| forgiving_base64(&unescaped()))?,
            false => unescaped(),
        };
        let media_type = Some(pieces.join(";")).filter(|own| !own.is_empty());
        Some(File { name, media_type, bytes, source: None })
    }
}

/// As browsers read it: white space and padding do not matter.
pub(crate) fn forgiving_base64(text: &[u8]) -> Option<Vec<u8>> {
    let digits: Vec<u8> = text.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect();
    STANDARD.decode(&digits).or_else(|_| STANDARD_NO_PAD.decode(&digits)).ok()
}

pub(super) fn write(file: Upload<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_str("data:")?;
    let media_type = file.media_type.unwrap_or_default();
    for (index, piece) in media_type.split(';').enumerate() {
        // A parameter that would be read back as something else stays in the piece before it.
        let is_safe =
            strip_prefix_in_any_case(piece, "name=").is_none() && !media_type.starts_with(';');
        let separator = match index {
            0 => "",
            _ if is_safe => ";",
            _ => "%3B",
        };
        write!(f, "{separator}{}", utf8_percent_encode(piece, RESERVED))?;
    }
    if let Some(name) = file.name {
        write!(f, ";name={}", utf8_percent_encode(name, RESERVED))?;
    }
    write!(f, ";base64,{}", Base64Display::new(file.bytes, &STANDARD))
}
