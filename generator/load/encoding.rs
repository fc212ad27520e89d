//! Text as editors save it: with a byte-order mark, in UTF-16 or Windows-1252, with CRLF.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(super) struct Decoded {
    /// With LF for every line end.
    pub(super) text: String,
    /// Where the first character is whose encoding had to be guessed.
    pub(super) guessed_from: Option<usize>,
}

pub(super) fn decode(bytes: Vec<u8>) -> Decoded {
    // Without a mark, UTF-16 shows in the zero half of its first, ASCII, character.
    let marked = Encoding::for_bom(&bytes).or(match bytes[..] {
        [0, 1..=127, ..] => Some((UTF_16BE, 0)),
        [1..=127, 0, ..] => Some((UTF_16LE, 0)),
        _ => None,
    });
    let (text, guessed) = match marked {
        Some((encoding, mark)) => {
            (encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned(), false)
        }
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => {
                (WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned(), true)
            }
        },
    };
    let text =
        if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text };
    let guessed_from =
        guessed.then(|| text.find(|character: char| !character.is_ascii())).flatten();
    Decoded { text, guessed_from }
}
