//! Integers, and the grammar of all numbers.

use super::Reader;
use super::problem::{Choices, Rule};
use crate::json::kind::Kinds;
use crate::json::number::{Bound, Exact};

const ZEROS: u64 = u64::from_ne_bytes([b'0'; 8]);
const POWERS: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// How many of the word's first bytes are digits.
#[inline(always)]
fn leading_digits(word: u64) -> usize {
    let other = word.wrapping_add(0x4646_4646_4646_4646) | word.wrapping_sub(ZEROS);
    (other & 0x8080_8080_8080_8080).trailing_zeros() as usize / 8
}

/// The value of the word's first `count` digits, for a count from 1 to 8.
#[inline(always)]
fn value_of(word: u64, count: usize) -> u64 {
    let digits = word.wrapping_sub(ZEROS) << (64 - 8 * count);
    let pairs = digits.wrapping_mul(10).wrapping_add(digits >> 8);
    let high = (pairs & 0xff_0000_00ff).wrapping_mul(100 + (1_000_000 << 32));
    let low = ((pairs >> 16) & 0xff_0000_00ff).wrapping_mul(1 + (10_000 << 32));
    high.wrapping_add(low) >> 32
}

impl<'a> Reader<'a> {
    /// The end of the digits from `at` on, and `value` with them appended, if that has at most 19.
    #[inline(always)]
    pub(super) fn digits(&self, mut at: usize, mut value: u64) -> (usize, u64) {
        while let Some(word) = self.bytes().get(at..at + 8).and_then(<[u8]>::first_chunk) {
            let word = u64::from_le_bytes(*word);
            let count = leading_digits(word);
            if count == 0 {
                return (at, value);
            }
            value = value.wrapping_mul(POWERS[count]).wrapping_add(value_of(word, count));
            at += count;
            if count < 8 {
                return (at, value);
            }
        }
        while let digit @ b'0'..=b'9' = self.byte(at) {
            value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
            at += 1;
        }
        (at, value)
    }

    /// Reads an integer within the range of a Rust type. `1.0` and `1e2` are integers too.
    #[inline(always)]
    pub(crate) fn integer(&mut self, min: i128, max: i128) -> Option<i128> {
        let negative = self.peek() == b'-';
        let start = self.past(b'-', self.at);
        let (end, magnitude) = self.digits(start, 0);
        let plain = matches!(end - start, 1..=19)
            && !matches!(self.byte(end), b'.' | b'e' | b'E')
            && (self.byte(start) != b'0' || end - start == 1);
        let value = if negative { -i128::from(magnitude) } else { i128::from(magnitude) };
        if plain && (min..=max).contains(&value) {
            self.at = end;
            return Some(value);
        }
        self.unusual_integer(min, max)
    }

    #[cold]
    fn unusual_integer(&mut self, min: i128, max: i128) -> Option<i128> {
        let start = self.at;
        let exact = Exact::new(self.number_text(Kinds::INTEGER)?);
        let rule = match exact.to_i128() {
            _ if !exact.is_integer() => Rule::Type(Kinds::INTEGER),
            Some(value) if (min..=max).contains(&value) => return Some(value),
            _ if exact.negative => Rule::Minimum(Bound::Integer(min)),
            _ => Rule::Maximum(Bound::Integer(max)),
        };
        self.report(start, rule);
        None
    }

    /// Reads a number as it is written.
    #[inline]
    pub(crate) fn number_text(&mut self, expected: Kinds) -> Option<&'a str> {
        if !matches!(self.peek(), b'-' | b'0'..=b'9') {
            return self.mismatch(expected);
        }
        let start = self.at;
        self.at += usize::from(self.byte(start) == b'-');
        if self.byte(self.at) == b'0' {
            self.at += 1;
        } else {
            self.skip_digits()?;
        }
        if self.byte(self.at) == b'.' {
            self.at += 1;
            self.skip_digits()?;
        }
        if matches!(self.byte(self.at), b'e' | b'E') {
            self.at += 1 + usize::from(matches!(self.byte(self.at + 1), b'+' | b'-'));
            self.skip_digits()?;
        }
        Some(self.slice(start, self.at))
    }

    #[inline]
    fn skip_digits(&mut self) -> Option<()> {
        let (end, _) = self.digits(self.at, 0);
        if end == self.at {
            return self.syntax("expected a digit");
        }
        self.at = end;
        Some(())
    }

    /// Reads a number that may stand in a string, as .NET and OData send 64-bit integers.
    #[doc(hidden)]
    pub fn unquoted<T>(&mut self, read: impl FnOnce(&mut Reader<'_>) -> Option<T>) -> Option<T> {
        if self.peek() != b'"' {
            return read(self);
        }
        let start = self.at;
        let text = self.string()?;
        let mut number = Reader::new(&text, self.limits);
        if number.number_text(Kinds::NUMBER) != Some(&text) {
            self.report(start, Rule::Type(Kinds::NUMBER));
            return None;
        }
        self.read_instead(start, &text, read)
    }

    /// Reads a value of an integer enum.
    #[doc(hidden)]
    pub fn integer_choice<T: TryFrom<i64>>(&mut self, choices: &'static [i64]) -> Option<T> {
        let start = self.start();
        let value = T::try_from(self.read()?).ok();
        if value.is_none() {
            self.report(start, Rule::Choice(Choices::Integers(choices)));
        }
        value
    }
}
