//! Objects: as structs and as maps.

use std::borrow::Cow;
use std::cell::Cell;

use indexmap::map::Entry;

use super::Reader;
use super::keys::{Guess, Keys, Table};
use super::problem::{Rule, Stop};
use crate::Map;
use crate::json::kind::Kinds;
use crate::json::pattern::Pattern;
use crate::json::scan::{self, Member, WINDOW};
use crate::json::tables;

/// The index of a key that the struct does not have.
const OTHER: usize = usize::MAX - 1;
/// Stands for an index once there are no more keys.
const END: usize = usize::MAX;

/// An object that is being read into a struct.
pub struct Object {
    table: &'static Table,
    start: usize,
    expected: &'static Guess,
    seen: u64,
    first: bool,
    has_looked_ahead: Cell<bool>,
    /// Where the last key that was not the expected one starts.
    key_at: usize,
}

impl Object {
    /// Moves to the next member's value, and tells the index of its key. At the end of the
    /// object it reports the required keys that were missing.
    #[inline(always)]
    pub fn next(&mut self, r: &mut Reader<'_>) -> Option<usize> {
        Some(self.advance(r)).filter(|&index| index != END)
    }

    /// The usual cases are inlined: the key that was expected, and the end of the object.
    #[inline(always)]
    fn advance(&mut self, r: &mut Reader<'_>) -> usize {
        let (bytes, mut at) = (r.bytes(), r.at);
        if !self.first {
            if r.byte(at) != b',' {
                let (required, wide) = &self.table.required;
                if r.byte(at) == b'}' && self.seen & required == *required && wide.is_empty() {
                    r.leave();
                    return END;
                }
                return self.advance_slowly(r);
            }
            at += 1;
        }
        if r.byte(at) != b'"' {
            at = scan::space_end(bytes, at);
        }
        let index = self.expected.index();
        if let Some(spelling) = self.table.spellings.get(index)
            && let Some(window) = bytes.get(at..at + WINDOW).and_then(<[u8]>::first_chunk)
            && spelling.starts(window)
            && index < 64
            && mark(&mut self.seen, index)
        {
            r.at = r.past(b' ', at + spelling.length as usize);
            (self.expected, self.first) = (&spelling.next, false);
            return index;
        }
        if r.byte(at) != b'"' {
            return self.advance_slowly(r);
        }
        (r.at, self.first) = (at, false);
        self.at_key(r)
    }

    #[inline(never)]
    fn advance_slowly(&mut self, r: &mut Reader<'_>) -> usize {
        if self.next_member(r) { self.at_key(r) } else { END }
    }

    #[inline(always)]
    fn next_member(&mut self, r: &mut Reader<'_>) -> bool {
        if r.next_member(std::mem::take(&mut self.first)) {
            return true;
        }
        let (required, wide) = &self.table.required;
        if self.seen & required != *required || !wide.is_empty() {
            r.check_required(self.table, self.start, self.seen);
        }
        false
    }

    /// Goes on from the quote of a key that has to be looked up.
    #[inline(never)]
    fn at_key(&mut self, r: &mut Reader<'_>) -> usize {
        loop {
            let key_at = r.at;
            let Some(index) = r.find_key(self.table, self.expected.index()) else { return END };
            r.at = r.past(b' ', r.at);
            let Some(spelling) = self.table.spellings.get(index) else {
                self.key_at = key_at;
                return OTHER;
            };
            self.expected.sometimes_correct(index);
            self.expected = &spelling.next;
            let is_new = if index < 64 {
                mark(&mut self.seen, index)
            } else {
                r.mark_wide(self.table, index)
            };
            if is_new {
                return index;
            }
            r.report(key_at, Rule::DuplicateKey);
            r.skip();
            if !self.next_member(r) {
                return END;
            }
        }
    }

    /// In the wrong branch of a union most keys are unknown, and keeping their values is costly. So
    /// this looks ahead for a required key, and reports it if the object lacks it.
    #[inline(never)]
    fn is_lost(&self, r: &mut Reader<'_>) -> bool {
        let missing = self.table.required.0 & !self.seen;
        if missing == 0 || self.has_looked_ahead.replace(true) {
            return false;
        }
        let name = self.table.names[missing.trailing_zeros() as usize];
        if scan::find_member(r.bytes(), self.start, name) == Member::Absent {
            r.report(self.start, Rule::Required(name));
        }
        !r.is_reading()
    }

    /// Drops an unknown member.
    pub fn ignore(&self, r: &mut Reader<'_>) {
        r.drop_member();
    }

    /// Refuses an unknown member.
    pub fn reject(&self, r: &mut Reader<'_>) {
        if r.is_lenient() {
            r.unions.guess();
            return r.drop_member();
        }
        r.refuse(Rule::UnknownKey);
    }

    /// Gives the spec's message to the fault of a missing key, once the object has ended.
    pub fn word_required(&self, r: &mut Reader<'_>, key: &str, message: &'static str) {
        let own = r.problems.iter_mut().filter(|problem| {
            problem.at == self.start
                && matches!(problem.rule, Rule::Required(missing) if missing == key)
        });
        own.for_each(|problem| problem.message = Some(message));
    }

    /// Like `word_required`, for a key as JSON spells it.
    pub fn word_escaped(&self, r: &mut Reader<'_>, key: &str, message: &'static str) {
        if !r.problems.is_empty() {
            self.word_required(r, &super::string::unquote(&format!("\"{key}\"")), message);
        }
    }

    /// Refuses a read-only property.
    pub fn reject_read_only(&self, r: &mut Reader<'_>) {
        r.refuse(Rule::ReadOnly);
    }

    /// Reads an unknown member into a map.
    #[inline]
    pub fn keep<'a, T>(
        &self,
        r: &mut Reader<'a>,
        map: &mut Map<T>,
        read: impl FnOnce(&mut Reader<'a>) -> Option<T>,
    ) {
        if r.is_on_strict_trial() && self.is_lost(r) {
            return;
        }
        let key = r.string_at(self.key_at);
        r.insert(map, key, read);
    }

    /// Like `keep`, with a rule of a table.
    pub fn keep_by<T>(&self, r: &mut Reader<'_>, map: &mut Map<T>, rule: impl tables::Rule<T>) {
        self.keep(r, map, |r| rule.read(r));
    }

    /// The key of an unknown member.
    pub(crate) fn other_key<'a>(&self, r: &Reader<'a>) -> Cow<'a, str> {
        r.string_at(self.key_at)
    }

    /// A bit for each key that it lacks, of those that a serializer needs.
    #[inline(always)]
    pub(crate) fn lacking(&self, keys: &Keys, is_new: bool) -> u64 {
        keys.needed[usize::from(is_new)] & !self.seen
    }

    /// Where the object starts.
    pub fn start(&self) -> usize {
        self.start
    }

    /// Whether the key of an unknown member matches a pattern.
    pub fn key_matches(&self, r: &mut Reader<'_>, pattern: &Pattern) -> bool {
        let key = r.string_at(self.key_at);
        r.is_match(pattern, &key, self.key_at)
    }
}

/// Sets a bit, and tells whether it was clear.
#[inline(always)]
fn mark(word: &mut u64, bit: usize) -> bool {
    let before = *word;
    *word |= 1 << (bit % 64);
    *word != before
}

#[doc(hidden)]
impl Reader<'_> {
    /// Opens an object that is read into a struct.
    #[inline(always)]
    pub fn object(&mut self, keys: &'static Keys) -> Option<Object> {
        let start = self.open_object()?;
        let table = keys.table();
        if !table.required.1.is_empty() {
            self.open_wide(table);
        }
        Some(Object {
            table,
            start,
            expected: &table.first,
            seen: 0,
            first: true,
            has_looked_ahead: Cell::new(false),
            key_at: start,
        })
    }

    /// Reads an object whose values have one type.
    pub fn map<T>(&mut self, mut read: impl FnMut(&mut Self) -> Option<T>) -> Option<Map<T>> {
        let mut map = Map::new();
        self.members(|r, key| r.insert(&mut map, key, &mut read))?;
        Some(map)
    }

    /// Drops the value of a property that this type does not have.
    pub fn drop_member(&mut self) {
        let start = self.at;
        self.skip();
        self.unions.lose(self.at - start);
    }
}

impl<'a> Reader<'a> {
    #[inline(always)]
    fn open_object(&mut self) -> Option<usize> {
        if self.peek() != b'{' {
            return self.mismatch(Kinds::OBJECT);
        }
        let start = self.at;
        self.enter().map(|()| start)
    }

    /// Reads an object. `read` gets each key, and consumes its value.
    #[inline]
    pub(crate) fn members(&mut self, mut read: impl FnMut(&mut Self, Cow<'a, str>)) -> Option<()> {
        self.open_object()?;
        let mut first = true;
        while self.next_member(std::mem::take(&mut first)) {
            let key = self.key()?;
            read(self, key);
        }
        self.is_reading().then_some(())
    }

    /// Moves to the quote of the next key, or over the closing brace.
    #[inline(always)]
    pub(crate) fn next_member(&mut self, first: bool) -> bool {
        let expected = match self.peek() {
            b',' if !first => {
                self.at += 1;
                if self.peek() == b'"' {
                    return true;
                }
                "expected a key"
            }
            b'"' if first => return true,
            b'}' => {
                self.leave();
                return false;
            }
            _ if first => "expected a key or `}`",
            _ => "expected `,` or `}`",
        };
        self.syntax::<()>(expected).is_some()
    }

    /// Reads a key and its colon.
    #[inline(always)]
    pub(crate) fn key(&mut self) -> Option<Cow<'a, str>> {
        let key = self.string()?;
        self.colon().map(|()| key)
    }

    #[inline(always)]
    pub(super) fn colon(&mut self) -> Option<()> {
        if self.peek() != b':' {
            return self.syntax("expected `:`");
        }
        self.at += 1;
        Some(())
    }

    pub(crate) fn insert<T>(
        &mut self,
        map: &mut Map<T>,
        key: Cow<'a, str>,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) {
        match map.entry(key.into_owned()) {
            Entry::Occupied(_) => self.refuse(Rule::DuplicateKey),
            Entry::Vacant(entry) => {
                if let Some(value) = read(self) {
                    entry.insert(value);
                }
            }
        }
    }

    #[inline(always)]
    fn window(&self) -> Option<&'a [u8; WINDOW]> {
        self.bytes().get(self.at..self.at + WINDOW)?.first_chunk()
    }

    #[inline(always)]
    fn find_key(&mut self, table: &Table, expected: usize) -> Option<usize> {
        if let Some((index, spelling)) = self.window().and_then(|window| table.spelt(window)) {
            self.at += spelling.length as usize;
            return Some(index);
        }
        self.find_unusual_key(table, expected)
    }

    /// For a key that is unknown, long, escaped, or near the end of the document.
    #[inline(never)]
    fn find_unusual_key(&mut self, table: &Table, expected: usize) -> Option<usize> {
        let key = self.key()?;
        if table.names.get(expected) == Some(&&*key) {
            return Some(expected);
        }
        Some(table.find(&key).unwrap_or(OTHER))
    }

    #[inline(never)]
    fn open_wide(&mut self, table: &Table) {
        self.seen.resize(self.seen.len() + table.required.1.len(), 0);
    }

    #[inline(never)]
    fn mark_wide(&mut self, table: &Table, index: usize) -> bool {
        let base = self.seen.len().saturating_sub(table.required.1.len());
        self.seen.get_mut(base + index / 64 - 1).is_none_or(|word| mark(word, index))
    }

    #[inline(never)]
    fn check_required(&mut self, table: &Table, start: usize, seen: u64) {
        let (required, wide) = &table.required;
        let base = self.seen.len().saturating_sub(wide.len());
        for word in 0..=wide.len() {
            let mut missing = match word.checked_sub(1) {
                None => required & !seen,
                Some(word) => wide[word] & !self.seen.get(base + word).unwrap_or(&0),
            };
            while missing != 0 {
                let index = word * 64 + missing.trailing_zeros() as usize;
                self.report(start, Rule::Required(table.names[index]));
                missing &= missing - 1;
            }
        }
        self.seen.truncate(base);
    }

    /// Matches a pattern against the string at an offset.
    #[inline(always)]
    pub(crate) fn is_match(&mut self, pattern: &Pattern, text: &str, at: usize) -> bool {
        pattern.matches(text, self.limits.regex_steps).unwrap_or_else(|| {
            // Not just a mismatch: under `not`, that would let the value in.
            self.stop_at(at, Stop::RegexSteps);
            false
        })
    }
}
