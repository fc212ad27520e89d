//! Arrays: as lists, with a fixed length, and as tuples.

use super::Reader;
use super::problem::{Rule, Unit};
use crate::json::kind::Kinds;

/// The most room that a list gets on a guess.
const MAX_GUESSED_ITEMS: usize = 32;

/// The most that the first list at some depth gets, of which nothing is known.
const FIRST_GUESS_BYTES: usize = 1000;

/// An array whose items are being read one by one.
pub struct Items {
    start: usize,
    count: usize,
    ended: bool,
}

impl Items {
    /// Moves to the next item, if there is one.
    #[inline(always)]
    pub(crate) fn advance(&mut self, r: &mut Reader<'_>) -> bool {
        if self.ended {
            return false;
        }
        if r.next_item(self.count == 0) {
            self.count += 1;
            return true;
        }
        self.ended = true;
        r.last_array = if r.is_reading() { (self.start, self.count) } else { (usize::MAX, 0) };
        false
    }

    /// Reads the next item of a tuple, if there is one.
    #[inline(always)]
    pub fn next<'a, T>(
        &mut self,
        r: &mut Reader<'a>,
        read: impl FnOnce(&mut Reader<'a>) -> Option<T>,
    ) -> Option<T> {
        if self.advance(r) { read(r) } else { None }
    }

    /// Reads the items that are left.
    #[inline(always)]
    pub fn rest<'a, T>(
        &mut self,
        r: &mut Reader<'a>,
        mut read: impl FnMut(&mut Reader<'a>) -> Option<T>,
    ) -> Option<Vec<T>> {
        self.take_while(
            r,
            #[inline(always)]
            |r, items| {
                if let Some(item) = read(r) {
                    items.push(item)
                }
            },
            |_, _| true,
        )
    }

    /// How many items have been reached.
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub(crate) fn has_ended(&self) -> bool {
        self.ended
    }

    /// Has `push` read items as long as `goes_on`, which gets their count, says so.
    #[inline(always)]
    pub(crate) fn take_while<'a, T>(
        &mut self,
        r: &mut Reader<'a>,
        mut push: impl FnMut(&mut Reader<'a>, &mut Vec<T>),
        goes_on: impl Fn(&Reader<'a>, usize) -> bool,
    ) -> Option<Vec<T>> {
        let before = self.count;
        let mut items = Vec::new();
        let depth = r.room % r.list_lengths.len();
        while goes_on(r, self.count) && self.advance(r) {
            if items.capacity() == 0 {
                items = Vec::with_capacity(match r.list_lengths[depth] {
                    0 => (FIRST_GUESS_BYTES / size_of::<T>().max(1)).clamp(1, 8),
                    length => length.into(),
                });
            }
            push(r, &mut items);
        }
        if !items.is_empty() {
            r.list_lengths[depth] = items.len().min(MAX_GUESSED_ITEMS) as u8;
        }
        (items.len() == self.count - before).then_some(items)
    }

    /// Steps over the items that are left, and checks how many there were in all.
    #[inline(always)]
    pub fn end(mut self, r: &mut Reader<'_>, min: usize, max: Option<usize>) {
        while self.advance(r) {
            r.skip();
        }
        if self.count < min {
            r.report(self.start, Rule::MinLength(min, Unit::Items));
        }
        if let Some(max) = max.filter(|&max| self.count > max) {
            r.report(self.start, Rule::MaxLength(max, Unit::Items));
        }
    }
}

#[doc(hidden)]
impl Reader<'_> {
    /// Opens an array.
    #[inline(always)]
    pub fn items(&mut self) -> Option<Items> {
        if self.peek() != b'[' {
            return self.mismatch(Kinds::ARRAY);
        }
        let start = self.at;
        self.enter()?;
        Some(Items { start, count: 0, ended: false })
    }

    /// Reads an array of any length.
    #[inline(always)]
    pub fn list<T>(&mut self, read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        if self.peek() == b'[' && self.byte(self.at + 1) == b']' && self.room > 0 {
            self.at += 2;
            return Some(Vec::new());
        }
        self.filled_list(read)
    }

    #[inline]
    fn filled_list<T>(&mut self, read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.items()?.rest(self, read)
    }

    /// Reads an array of exactly `N` items.
    #[inline]
    pub fn array<T, const N: usize>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<[T; N]> {
        let mut items = self.items()?;
        let mut slots = [const { None }; N];
        for slot in &mut slots {
            *slot = items.next(self, &mut read);
        }
        items.end(self, N, Some(N));
        if slots.iter().any(Option::is_none) {
            return None;
        }
        Some(slots.map(|slot| slot.unwrap_or_else(|| unreachable!("every slot is filled"))))
    }
}

impl Reader<'_> {
    /// Steps over a comma, or over the closing bracket.
    #[inline(always)]
    pub(super) fn next_item(&mut self, first: bool) -> bool {
        match self.peek() {
            b',' if !first => {
                self.at += 1;
                true
            }
            b']' => {
                self.leave();
                false
            }
            _ => first || self.syntax::<()>("expected `,` or `]`").is_some(),
        }
    }
}
