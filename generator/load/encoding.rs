//! Text as editors save it: with a byte-order mark, in UTF-16 or Windows-1252, with CRLF.

/// What Windows-1252 has from 0x80 to 0x9F. Each other byte is the character of its number.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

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
    match &bytes[..] {
        [0xef, 0xbb, 0xbf, rest @ ..] => return utf_8(rest),
        [0xfe, 0xff, rest @ ..] | rest @ [0, 1..=127, ..] => {
            return utf_16(rest, u16::from_be_bytes);
        }
        [0xff, 0xfe, rest @ ..] | rest @ [1..=127, 0, ..] => {
            return utf_16(rest, u16::from_le_bytes);
        }
        _ => {}
    }
    match String::from_utf8(bytes).map_err(|error| error.into_bytes()) {
        Ok(text) => Decoded { text: with_line_feeds(text), doubt: None },
        Err(bytes) if is_mostly_utf8(&bytes) => utf_8(&bytes),
        Err(bytes) => {
            let text = with_line_feeds(bytes.iter().copied().map(windows_1252).collect());
            let doubt = text.find(|character: char| !character.is_ascii()).map(Doubt::Guessed);
            Decoded { text, doubt }
        }
    }
}

fn windows_1252(byte: u8) -> char {
    let own = byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into()));
    own.unwrap_or(byte.into())
}

fn utf_8(bytes: &[u8]) -> Decoded {
    let is_damaged = str::from_utf8(bytes).is_err();
    decoded(String::from_utf8_lossy(bytes).into_owned(), is_damaged.then_some("UTF-8"))
}

fn utf_16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
    const LONE_SURROGATE: u16 = 0xdc00;
    // Half a unit at the end is damage too.
    let whole = |pair: &[u8]| pair.try_into().map_or(LONE_SURROGATE, unit);
    let units: Vec<u16> = bytes.chunks(2).map(whole).collect();
    let is_damaged = String::from_utf16(&units).is_err();
    decoded(String::from_utf16_lossy(&units), is_damaged.then_some("UTF-16"))
}

fn decoded(text: String, damaged_as: Option<&'static str>) -> Decoded {
    let text = with_line_feeds(text);
    let doubt = |name| Some(Doubt::Damaged(text.find(char::REPLACEMENT_CHARACTER)?, name));
    Decoded { doubt: damaged_as.and_then(doubt), text }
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

#[cfg(test)]
mod tests {
    #[test]
    fn each_byte_of_the_code_page_is_as_encoding_rs_has_it() {
        let bytes = Vec::from_iter(0..=255);
        let ours = String::from_iter(bytes.iter().copied().map(super::windows_1252));
        assert_eq!(ours, encoding_rs::WINDOWS_1252.decode(&bytes).0);
    }
}
