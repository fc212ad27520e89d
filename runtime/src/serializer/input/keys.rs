//! The one rule by which keys are matched, listed and kept apart.
//!
//! Two keys are the same if they would be stored as the same: after cleaning, and after the
//! conversion to the model's type. That is decided by their *identities*, which are text. A stored
//! key goes the same way as one that is sent, since it may be older than a setting.

use std::collections::HashSet;
use std::hash::{BuildHasher, Hasher, RandomState};
use std::ops::Range;

use hashbrown::HashTable;

use super::given::{Given, State};
use super::lookup::identity;
use super::valid::Changes;
use crate::json::{read, write};
use crate::{Encode, Limits, Reader, Writer};

/// Whether an object of a request has a key.
#[derive(Clone, Copy, PartialEq)]
pub enum SentKey {
    /// It has none, or null.
    Absent,
    /// It has a fault.
    Invalid,
    /// It has one.
    Valid,
}

/// From the JSON of a key to its identity.
pub type KeyRule = fn(&mut Reader<'_>) -> Option<String>;

#[doc(hidden)]
impl<T> Given<T> {
    /// For the property that is the key. `key` is its value, unless that is null.
    #[inline]
    pub fn as_key<K>(&self, key: Option<&K>) -> SentKey {
        match (self.state(), key) {
            (State::Invalid, _) => SentKey::Invalid,
            (_, Some(_)) => SentKey::Valid,
            (_, None) => SentKey::Absent,
        }
    }
}

/// Appends the identity of the key that `write` gives, and tells where. `None` if it gives no key.
#[inline]
fn append_identity<C: Changes>(
    text: &mut Vec<u8>,
    write: impl FnOnce(&mut Writer),
) -> Option<Range<usize>> {
    let start = text.len();
    write::document(text, write).ok()?;
    if matches!(&text[start..], b"" | b"null") {
        text.truncate(start);
        return None;
    }
    if let Some(rule) = C::key_rule() {
        respell(text, start, rule);
    }
    Some(start..text.len())
}

/// A stored key that is not valid stays as it is. No request can name it.
fn respell(text: &mut Vec<u8>, start: usize, rule: KeyRule) {
    let json = str::from_utf8(&text[start..]).ok();
    if let Some(identity) = json.and_then(|json| read::document(json, Limits::new(), rule).ok()) {
        text.truncate(start);
        text.extend_from_slice(identity.as_bytes());
    }
}

/// The identity of a model's key.
pub(crate) fn identity_of<C: Changes>(model: &C::Model) -> Option<String> {
    let mut text = Vec::new();
    append_identity::<C>(&mut text, |w| C::write_key_of(model, w))?;
    String::from_utf8(text).ok()
}

/// The keys that have been met inside one property, or in one bulk. Each is known by its number.
///
/// A list of small objects may be long, so a key takes little more room than its text.
#[derive(Default)]
pub(crate) struct KeyTable {
    /// The identities of the entries, one after the other, and then the one at hand.
    text: Vec<u8>,
    entries: Vec<Entry>,
    /// The numbers of the entries, once there are too many to go through.
    index: Option<(HashTable<usize>, RandomState)>,
}

struct Entry {
    /// Where its identity ends.
    end: usize,
    /// The number of the last list or map entry in which an object that is not stored had it.
    new_in: usize,
}

/// How many entries are gone through one by one.
const FEW: usize = 16;

fn identity_at<'t>(text: &'t [u8], entries: &[Entry], number: usize) -> &'t [u8] {
    &text[number.checked_sub(1).map_or(0, |before| entries[before].end)..entries[number].end]
}

impl KeyTable {
    /// Takes the key that `write` gives in hand. `None` if it gives none.
    #[inline]
    pub(crate) fn take<C: Changes>(&mut self, write: impl FnOnce(&mut Writer)) -> Option<()> {
        self.text.truncate(self.entries.last().map_or(0, |last| last.end));
        self.text.reserve(128);
        append_identity::<C>(&mut self.text, write).map(drop)
    }

    /// The identity of the key at hand.
    #[inline]
    pub(crate) fn at_hand(&self) -> &[u8] {
        &self.text[self.entries.last().map_or(0, |last| last.end)..]
    }

    /// Whether the key at hand is that of a model.
    #[inline]
    pub(crate) fn is_key_of<C: Changes>(&mut self, model: &C::Model) -> bool {
        let (length, end) = (self.at_hand().len(), self.text.len());
        let stored = append_identity::<C>(&mut self.text, |w| C::write_key_of(model, w));
        let is_same =
            stored.is_some_and(|stored| self.text[stored] == self.text[end - length..end]);
        self.text.truncate(end);
        is_same
    }

    pub(crate) fn reserve(&mut self, count: usize) {
        self.entries.reserve_exact(count);
        if count > FEW && self.index.is_none() {
            let (mut table, state) = (HashTable::with_capacity(count), RandomState::new());
            let hash =
                |&number: &usize| hash_of(&state, identity_at(&self.text, &self.entries, number));
            (0..self.entries.len())
                .for_each(|number| _ = table.insert_unique(hash(&number), number, hash));
            self.index = Some((table, state));
        }
    }

    /// The number of the key at hand, which is added if it is new.
    pub(crate) fn number(&mut self) -> usize {
        if self.entries.len() == FEW && self.index.is_none() {
            self.reserve(2 * FEW);
        }
        let (Self { text, entries, index }, mut start) = (self, 0);
        let (key, next) = (&text[entries.last().map_or(0, |last| last.end)..], entries.len());
        let number = match index {
            Some((table, state)) => {
                let identity = |&number: &usize| identity_at(text, entries, number);
                let rehash = |number: &usize| hash_of(state, identity(number));
                *table
                    .entry(hash_of(state, key), |own| identity(own) == key, rehash)
                    .or_insert(next)
                    .get()
            }
            None => {
                // Most keys differ near their ends.
                let is_it = |entry: &Entry| {
                    let own = &text[std::mem::replace(&mut start, entry.end)..entry.end];
                    own.iter().rev().eq(key.iter().rev())
                };
                entries.iter().position(is_it).unwrap_or(next)
            }
        };
        if number == next {
            entries.push(Entry { end: text.len(), new_in: usize::MAX });
        }
        number
    }

    /// Notes that a new object in a list or a map entry has a key, and tells whether another had.
    pub(crate) fn is_new_again(&mut self, key: usize, container: usize) -> bool {
        std::mem::replace(&mut self.entries[key].new_in, container) == container
    }

    pub(crate) fn identity(&self, key: usize) -> &[u8] {
        identity_at(&self.text, &self.entries, key)
    }
}

#[inline]
pub(crate) fn hash_of(state: &RandomState, key: &[u8]) -> u64 {
    let mut hasher = state.build_hasher();
    hasher.write(key);
    hasher.finish()
}

/// The valid keys of a list's items, each once and as it would be stored, to load the models for a
/// bulk change by.
///
/// A request that is no list has none. Reading it then reports why.
pub fn keys_in<C: Changes, K: Encode>(
    json: &[u8],
    read_key: impl Fn(&mut Reader<'_>) -> Option<K>,
) -> Vec<K> {
    let (Some((name, _)), Ok(text)) = (C::KEY, read::as_text(json, Limits::new())) else {
        return Vec::new();
    };
    let (mut keys, mut seen) = (Vec::new(), HashSet::new());
    Reader::new(text, Limits::new()).list(|r| {
        let key = r.look_at(name, &read_key).filter(|_| r.problems.is_empty());
        keys.extend(key.filter(|key| seen.insert(identity(key))));
        r.problems.clear();
        r.skip()
    });
    keys
}
