//! The scans without vectors, for the last bytes of a slice.

const ONES: u64 = u64::from_ne_bytes([1; 8]);

/// Whether a byte cannot stand for itself in a JSON string.
#[inline(always)]
pub(crate) fn is_special(byte: u8) -> bool {
    byte == b'"' || byte == b'\\' || byte < 0x20
}

/// Zero if no byte of the word is special. Else the lowest set bit is in the first that is.
#[inline(always)]
pub(crate) fn special_bytes(word: u64) -> u64 {
    let below = |word: u64, limit: u64| word.wrapping_sub(ONES * limit) & !word;
    let found = below(word, 0x20) | below(word ^ (ONES * 0x22), 1) | below(word ^ (ONES * 0x5c), 1);
    found & (ONES * 0x80)
}

/// The first quote, backslash or control character from `at` on, or the length.
#[inline]
pub(crate) fn text_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(word) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let found = special_bytes(u64::from_le_bytes(*word));
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while bytes.get(at).is_some_and(|&byte| !is_special(byte)) {
        at += 1;
    }
    at
}

/// The first byte from `at` on that is not white space, or the length.
#[inline]
pub(crate) fn space_end(bytes: &[u8], mut at: usize) -> usize {
    while matches!(bytes.get(at), Some(b' ' | b'\n' | b'\r' | b'\t')) {
        at += 1;
    }
    at
}
