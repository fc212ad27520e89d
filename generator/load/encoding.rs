//! Text as editors save it: with a byte-order mark, in UTF-16 or Windows-1252, with CRLF.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(super) struct Decoded {
    /// With LF for every line end.
    pub(super) text: String,
    pub(super) doubt: Option<Doubt>,
}

/// Why the text may not be what its author typed, and the first place where that shows.
pub(super) enum Doubt {
    /// The encoding had to be guessed.
    Guessed(usize),
    /// The encoding is known, and some bytes are not valid in it.
    Damaged(usize, &'static str),
}

pub(super) fn decode(bytes: Vec<u8>) -> Decoded {
    // Without a mark, UTF-16 shows in the zero half of its first, ASCII, character.
    let marked = Encoding::for_bom(&bytes).or(match bytes[..] {
        [0, 1..=127, ..] => Some((UTF_16BE, 0)),
        [1..=127, 0, ..] => Some((UTF_16LE, 0)),
        _ => None,
    });
    if let Some((encoding, mark)) = marked {
        return decode_as(encoding, &bytes[mark..]);
    }
    match String::from_utf8(bytes).map_err(|error| error.into_bytes()) {
        Ok(text) => Decoded { text: with_line_feeds(text), doubt: None },
        Err(bytes) if is_mostly_utf8(&bytes) => decode_as(UTF_8, &bytes),
        Err(bytes) => {
            let text = decode_as(WINDOWS_1252, &bytes).text;
            let doubt = text.find(|character: char| !character.is_ascii()).map(Doubt::Guessed);
            Decoded { text, doubt }
        }
    }
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Decoded {
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    let text = with_line_feeds(text.into_owned());
    let at = is_damaged.then(|| text.find(char::REPLACEMENT_CHARACTER)).flatten();
    Decoded { text, doubt: at.map(|at| Doubt::Damaged(at, encoding.name())) }
}

/// Text in a code page hardly ever spells a character of UTF-8 by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let valid = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    let invalid = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty());
    valid.filter(|character| !character.is_ascii()).count() >= invalid.count()
}

fn with_line_feeds(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}
