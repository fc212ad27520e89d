//! Text as it was sent. It is split first and percent-decoded last, so that an escaped delimiter
//! is data.

/// Which escapes a text may have.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Escapes {
    None,
    /// `%XX`.
    Path,
    /// `%XX`, and `+` for a space.
    Query,
}

#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub(super) raw: &'a str,
    pub(super) escapes: Escapes,
}

/// Which spellings of a delimiter separate.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Delimiting {
    Bare,
    /// Escaped ones too, unless there is a bare one: many clients escape them all.
    BareOrElseEscaped,
    Any,
}

impl<'a> Text<'a> {
    pub(super) fn plain(raw: &'a str) -> Self {
        Self { raw, escapes: Escapes::None }
    }

    pub(super) fn with(self, raw: &'a str) -> Self {
        Self { raw, ..self }
    }

    /// The byte that is spelt at an offset, and the length of its spelling. A `%` without two hex
    /// digits is itself, as it is for browsers.
    #[inline]
    fn byte_at(self, at: usize) -> Option<(u8, usize)> {
        let digit = |at: usize| char::from(*self.raw.as_bytes().get(at)?).to_digit(16);
        Some(match (*self.raw.as_bytes().get(at)?, self.escapes) {
            (b'+', Escapes::Query) => (b' ', 1),
            (b'%', Escapes::Path | Escapes::Query) => match (digit(at + 1), digit(at + 2)) {
                (Some(high), Some(low)) => ((high * 16 + low) as u8, 3),
                _ => (b'%', 1),
            },
            (byte, _) => (byte, 1),
        })
    }

    #[inline]
    pub(super) fn bytes(self) -> impl Iterator<Item = u8> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let (byte, length) = self.byte_at(at)?;
            at += length;
            Some(byte)
        })
    }

    /// The text without escapes, in `scratch` if it has any. `None` if that is not UTF-8.
    #[inline]
    pub(super) fn decoded<'s>(self, scratch: &'s mut Vec<u8>) -> Option<&'s str>
    where
        'a: 's,
    {
        if self.escapes == Escapes::None {
            return Some(self.raw);
        }
        scratch.clear();
        scratch.reserve(self.raw.len().max(64));
        scratch.extend(self.bytes());
        str::from_utf8(scratch).ok()
    }

    /// What follows a first character, in either spelling.
    pub(super) fn after(self, first: u8) -> Option<Self> {
        let (_, length) = self.byte_at(0).filter(|(byte, _)| *byte == first)?;
        Some(self.with(&self.raw[length..]))
    }

    /// What stands before the first `delimiter`, which is ASCII, and what stands after it.
    pub(super) fn split_once(self, delimiter: u8, how: Delimiting) -> (Self, Option<Self>) {
        let (mut at, takes_escaped) = (0, self.settle(delimiter, how) == Delimiting::Any);
        while let Some((byte, length)) = self.byte_at(at) {
            if byte == delimiter && (length == 1 || takes_escaped) {
                return (self.with(&self.raw[..at]), Some(self.with(&self.raw[at + length..])));
            }
            at += length;
        }
        (self, None)
    }

    /// The items of a list. An empty text has none.
    pub(super) fn split(self, delimiter: u8, how: Delimiting) -> impl Iterator<Item = Self> {
        let (mut rest, how) = ((!self.raw.is_empty()).then_some(self), self.settle(delimiter, how));
        std::iter::from_fn(move || {
            let item;
            (item, rest) = rest?.split_once(delimiter, how);
            Some(item)
        })
    }

    fn settle(self, delimiter: u8, how: Delimiting) -> Delimiting {
        match how {
            Delimiting::BareOrElseEscaped if self.raw.contains(char::from(delimiter)) => {
                Delimiting::Bare
            }
            Delimiting::BareOrElseEscaped => Delimiting::Any,
            settled => settled,
        }
    }
}

/// The names and values of a query string.
#[inline]
pub(super) fn pairs(mut query: &str) -> impl Iterator<Item = (Text<'_>, Text<'_>)> {
    std::iter::from_fn(
        #[inline(always)]
        move || {
            while let Some(rest) = query.strip_prefix('&') {
                query = rest;
            }
            if query.is_empty() {
                return None;
            }
            let name = take_until(&mut query, b'=');
            let value = match query.strip_prefix('=') {
                Some(rest) => {
                    query = rest;
                    take_until(&mut query, b'&')
                }
                None => Text::plain(""),
            };
            Some((name, value))
        },
    )
}

/// The bytes that end a name or a value, start an escape, or need an escape in JSON.
const IS_SPECIAL: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte < 128 {
        table[byte as usize] = matches!(byte, ..b' ' | b'&' | b'=' | b'%' | b'+' | b'"' | b'\\');
        byte += 1;
    }
    table
};

/// Takes all before `end` or `&`. It is marked as having no escapes only if JSON needs none either.
#[inline(always)]
fn take_until<'a>(query: &mut &'a str, end: u8) -> Text<'a> {
    let (bytes, mut at, mut escapes) = (query.as_bytes(), 0, Escapes::None);
    while let Some(&byte) = bytes.get(at) {
        if IS_SPECIAL[usize::from(byte)] {
            if byte == end || byte == b'&' {
                break;
            }
            escapes = Escapes::Query;
        }
        at += 1;
    }
    let raw;
    (raw, *query) = query.split_at(at);
    Text { raw, escapes }
}
