//! The one rule by which keys are matched, listed and kept apart.
//!
//! Two keys are the same if they would be stored as the same: after cleaning, and after the
//! conversion to the model's type. That is decided by their *identities*, which are text. A stored
//! key goes the same way as one that is sent, since it may be older than a setting.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

use hashbrown::HashTable;
use smallvec::SmallVec;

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

/// The keys that have been met inside one property, or in one bulk.
#[derive(Default)]
pub(crate) struct KeyTable {
    /// The identities, one after the other.
    text: Vec<u8>,
    entries: HashTable<Entry>,
    hasher: RandomState,
}

/// An identity in a [`KeyTable`].
pub(crate) type Identity = Range<usize>;

pub(crate) struct Entry {
    identity: Identity,
    hash: u64,
    /// Whether a stored model has the key, also one that the request cannot reach.
    pub(crate) is_stored: bool,
    /// The indices of those that it can reach, ascending. A key can stand once in each list.
    pub(crate) reachable: SmallVec<[usize; 2]>,
    /// The number of the last list or map entry in which an object that is not stored had it.
    pub(crate) new_in: Option<usize>,
}

impl KeyTable {
    #[inline]
    pub(crate) fn of_sent<C: Changes>(&mut self, changes: &C) -> Option<Identity> {
        self.text.reserve(128);
        append_identity::<C>(&mut self.text, |w| changes.write_key(w))
    }

    #[inline]
    pub(crate) fn of_stored<C: Changes>(&mut self, model: &C::Model) -> Option<Identity> {
        append_identity::<C>(&mut self.text, |w| C::write_key_of(model, w))
    }

    #[inline]
    pub(crate) fn bytes(&self, identity: &Identity) -> &[u8] {
        &self.text[identity.clone()]
    }

    /// Frees an identity that has no entry, and all that came after it.
    #[inline]
    pub(crate) fn forget(&mut self, identity: Identity) {
        self.text.truncate(identity.start);
    }

    pub(crate) fn reserve(&mut self, count: usize) {
        self.entries.reserve(count, |entry| entry.hash);
    }

    pub(crate) fn entry(&mut self, identity: Identity) -> &mut Entry {
        let (text, mut hasher) = (&self.text, self.hasher.build_hasher());
        let key = &text[identity.clone()];
        std::hash::Hasher::write(&mut hasher, key);
        let hash = std::hash::Hasher::finish(&hasher);
        let is_it = |entry: &Entry| entry.hash == hash && text[entry.identity.clone()] == *key;
        let new =
            || Entry { identity, hash, is_stored: false, reachable: SmallVec::new(), new_in: None };
        self.entries.entry(hash, is_it, |entry| entry.hash).or_insert_with(new).into_mut()
    }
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
