//! Strings and their escapes.

use super::{Writer, buffer};
use crate::json::scan;

impl Writer {
    #[inline]
    pub(crate) fn string(&mut self, text: &str) {
        self.out.push(b'"');
        self.content(text);
        self.out.push(b'"');
    }

    #[inline(always)]
    pub(crate) fn content(&mut self, text: &str) {
        if buffer::is_plain(text.as_bytes()) {
            buffer::append(&mut self.out, text.as_bytes());
        } else {
            self.escaped_content(text.as_bytes());
        }
    }

    #[inline(never)]
    fn escaped_content(&mut self, text: &[u8]) {
        const HEX: &[u8; 16] = b"0123456789abcdef";
        let mut start = 0;
        loop {
            let end = scan::text_end(text, start);
            buffer::append(&mut self.out, &text[start..end]);
            let Some(&byte) = text.get(end) else { return };
            let letter = match byte {
                b'"' | b'\\' => byte,
                b'\n' => b'n',
                b'\r' => b'r',
                b'\t' => b't',
                0x08 => b'b',
                0x0c => b'f',
                _ => b'u',
            };
            self.out.extend_from_slice(&[b'\\', letter]);
            if letter == b'u' {
                self.out.extend_from_slice(&[
                    b'0',
                    b'0',
                    HEX[usize::from(byte >> 4)],
                    HEX[usize::from(byte & 15)],
                ]);
            }
            start = end + 1;
        }
    }
}

/// Escapes what is formatted into it.
pub(super) struct Escaping<'w>(pub(super) &'w mut Writer);

impl std::fmt::Write for Escaping<'_> {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.0.content(text);
        Ok(())
    }
}
