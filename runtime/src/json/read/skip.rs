//! Stepping over a value, with its syntax checked in full.

use super::Reader;
use crate::json::kind::Kinds;
use crate::json::scan;

impl<'a> Reader<'a> {
    /// Steps over the next value.
    #[inline]
    pub(crate) fn skip(&mut self) -> Option<()> {
        match self.peek() {
            b'"' => self.skip_string(),
            b'{' => self.skip_object(),
            b'[' => self.skip_array(),
            b't' => self.literal(b"true"),
            b'f' => self.literal(b"false"),
            b'-' | b'0'..=b'9' => self.number_text(Kinds::NUMBER).map(drop),
            _ => self.literal(b"null"),
        }
    }

    /// Steps over the next value, and gives its JSON.
    pub(crate) fn skipped(&mut self) -> Option<&'a str> {
        let start = self.start();
        self.skip().map(|()| self.slice(start, self.at))
    }

    /// Steps over a value whose syntax has been checked already.
    #[inline]
    pub(crate) fn skip_valid(&mut self) {
        match self.peek() {
            b'{' | b'[' => self.at = scan::container_end(self.bytes(), self.at),
            _ => _ = self.skip(),
        }
    }

    #[inline(never)]
    fn skip_object(&mut self) -> Option<()> {
        self.enter()?;
        let mut first = true;
        while self.next_member(std::mem::take(&mut first)) {
            self.skip_string()?;
            self.colon()?;
            self.skip()?;
        }
        self.is_reading().then_some(())
    }

    #[inline(never)]
    fn skip_array(&mut self) -> Option<()> {
        self.enter()?;
        let mut first = true;
        while self.next_item(std::mem::take(&mut first)) {
            self.skip()?;
        }
        self.is_reading().then_some(())
    }
}
