//! Strings and their escapes.

use std::borrow::Cow;

use super::Reader;
use super::problem::{Choices, Rule};
use crate::json::kind::Kinds;
use crate::json::scan;

impl<'a> Reader<'a> {
    /// Reads a string, borrowed from the document unless it has escapes.
    #[inline(always)]
    pub(crate) fn string(&mut self) -> Option<Cow<'a, str>> {
        self.string_as()
    }

    #[inline(always)]
    pub(crate) fn string_as<T: From<&'a str> + From<String>>(&mut self) -> Option<T> {
        if self.peek() != b'"' {
            return self.mismatch(Kinds::STRING);
        }
        let start = self.at + 1;
        let end = scan::text_end(self.bytes(), start);
        if self.byte(end) != b'"' {
            return self.escaped_string(start, end).map(T::from);
        }
        self.at = end + 1;
        Some(self.slice(start, end).into())
    }

    #[inline(never)]
    fn escaped_string(&mut self, start: usize, end: usize) -> Option<String> {
        self.scratch.clear();
        let scratch = &mut self.scratch;
        let outcome = resolve(self.text, start, end, |piece| match piece {
            Piece::Text(text) => scratch.push_str(text),
            Piece::Escape(character) => scratch.push(character),
        });
        self.settle(outcome).map(|()| self.scratch.as_str().to_owned())
    }

    /// The content of the valid string whose opening quote is at an offset.
    #[inline(always)]
    pub(crate) fn string_at(&self, at: usize) -> Cow<'a, str> {
        let end = scan::text_end(self.bytes(), at + 1);
        if self.byte(end) == b'"' {
            return Cow::Borrowed(self.slice(at + 1, end));
        }
        unquote(self.slice(at, end_of(self.bytes(), at)))
    }

    /// Steps over the string whose quote is next.
    #[inline]
    pub(super) fn skip_string(&mut self) -> Option<()> {
        let start = self.at + 1;
        let end = scan::text_end(self.bytes(), start);
        if self.byte(end) == b'"' {
            self.at = end + 1;
            return Some(());
        }
        self.settle(resolve(self.text, start, end, |_| {}))
    }

    fn settle(&mut self, outcome: Result<usize, (usize, &'static str)>) -> Option<()> {
        let (Ok(at) | Err((at, _))) = outcome;
        self.at = at;
        outcome.map_or_else(|(_, cause)| self.syntax(cause), |_| Some(()))
    }

    /// Reads a string of a format that has a type of its own.
    #[inline]
    pub(crate) fn formatted<T>(
        &mut self,
        format: &'static str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        self.formatted_or(format, parse, |_| None)
    }

    /// Like `formatted`. A lenient reader tries `parse_everyday` on what `parse` refuses.
    #[inline]
    pub(crate) fn formatted_or<T>(
        &mut self,
        format: &'static str,
        parse: impl FnOnce(&str) -> Option<T>,
        parse_everyday: fn(&str) -> Option<T>,
    ) -> Option<T> {
        let start = self.start();
        let text = self.string()?;
        let value = parse(&text).or_else(|| {
            self.unions.guess();
            self.is_lenient().then(|| parse_everyday(&text)).flatten()
        });
        if value.is_none() {
            self.report(start, Rule::Format(format));
        }
        value
    }

    /// Reads a value of a string enum.
    #[doc(hidden)]
    #[inline]
    pub fn choice<T: std::str::FromStr>(&mut self, choices: &'static [&'static str]) -> Option<T> {
        let mut value = None;
        self.choose(choices, &mut |text| {
            value = text.parse().ok();
            value.is_some()
        });
        value
    }

    /// One copy serves all enums. `take` tells whether the text is a value of the enum.
    #[inline(never)]
    fn choose(&mut self, choices: &'static [&'static str], take: &mut dyn FnMut(&str) -> bool) {
        let start = self.start();
        if !matches!(self.byte(start), b'"' | b'n') {
            return self.refuse(Rule::Choice(Choices::Strings(choices)));
        }
        if self.string().is_some_and(|text| !take(&text)) {
            self.report(start, Rule::Choice(Choices::Strings(choices)));
        }
    }
}

enum Piece<'a> {
    Text(&'a str),
    Escape(char),
}

/// Hands over a string's content piece by piece. `start..end` is its first run of plain text.
/// Returns the offset after the closing quote, or that of the syntax error.
#[inline(always)]
fn resolve<'a>(
    text: &'a str,
    mut start: usize,
    mut end: usize,
    mut take: impl FnMut(Piece<'a>),
) -> Result<usize, (usize, &'static str)> {
    let bytes = text.as_bytes();
    loop {
        take(Piece::Text(text.get(start..end).unwrap_or_default()));
        match bytes.get(end) {
            Some(b'"') => return Ok(end + 1),
            Some(b'\\') => {
                let (character, length) = escape(&bytes[end..]).map_err(|cause| (end, cause))?;
                take(Piece::Escape(character));
                start = end + length;
            }
            Some(_) => return Err((end, "a control character in a string must be escaped")),
            None => return Err((end, "expected a closing quote")),
        }
        end = scan::text_end(bytes, start);
    }
}

/// The character that the escape at the start of `bytes` stands for, and the escape's length.
#[inline]
fn escape(bytes: &[u8]) -> Result<(char, usize), &'static str> {
    const INVALID: &str = "invalid escape";
    const LONE: &str = "half of a surrogate pair";
    let unit = |at: usize| {
        let digits = bytes.get(at..at + 6)?.strip_prefix(b"\\u")?;
        digits.iter().try_fold(0, |sum, &digit| Some(sum * 16 + char::from(digit).to_digit(16)?))
    };
    let character = match bytes.get(1).ok_or(INVALID)? {
        &byte @ (b'"' | b'\\' | b'/') => char::from(byte),
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        _ => {
            let (code, length) = match unit(0).ok_or(INVALID)? {
                high @ 0xd800..=0xdbff => match unit(6) {
                    Some(low @ 0xdc00..=0xdfff) => {
                        (0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00), 12)
                    }
                    _ => return Err(LONE),
                },
                code => (code, 6),
            };
            return Ok((char::from_u32(code).ok_or(LONE)?, length));
        }
    };
    Ok((character, 2))
}

/// The content of a valid string, given with its quotes.
pub(crate) fn unquote(quoted: &str) -> Cow<'_, str> {
    let end = scan::text_end(quoted.as_bytes(), 1);
    if end + 1 >= quoted.len() {
        return Cow::Borrowed(quoted.get(1..end).unwrap_or_default());
    }
    let mut content = String::with_capacity(quoted.len());
    let _valid = resolve(quoted, 1, end, |piece| match piece {
        Piece::Text(text) => content.push_str(text),
        Piece::Escape(character) => content.push(character),
    });
    Cow::Owned(content)
}

/// The offset after the valid string whose opening quote is at `start`.
pub(crate) fn end_of(bytes: &[u8], start: usize) -> usize {
    let mut at = scan::text_end(bytes, start + 1);
    while bytes.get(at) == Some(&b'\\') {
        at = scan::text_end(bytes, at + 2);
    }
    at + 1
}
