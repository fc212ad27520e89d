//! RFC 7396 for maps and free-form values, which have no fields to merge one by one.

use indexmap::IndexMap;

use crate::json::write;
use crate::serializer::input::{Given, Validation};
use crate::{Limits, Reader, Writer};

/// The members of an object as JSON text; of anything else, none.
fn members(json: &str) -> IndexMap<String, &str> {
    let mut members = IndexMap::new();
    Reader::new(json, Limits::new().max_bytes(usize::MAX).max_depth(usize::MAX)).members(
        |r, key| {
            let start = r.start();
            r.skip();
            members.insert(key.into_owned(), r.slice(start, r.at));
        },
    );
    members
}

/// Works on text, so that numbers and the order of keys stay as they are.
fn write_merged(w: &mut Writer, target: &str, patch: &str) {
    if !patch.starts_with('{') {
        return w.raw(patch);
    }
    let (target, patch) = (members(target), members(patch));
    w.object(|w| {
        for key in target.keys().chain(patch.keys().filter(|key| !target.contains_key(*key))) {
            let old = target.get(key).copied().unwrap_or("null");
            match patch.get(key) {
                Some(&"null") => {}
                Some(new) => write_merged(w.entry(key), old, new),
                None => w.entry(key).raw(old),
            }
        }
    });
}

impl Validation {
    /// Merges a patch with the value that `current` writes, and decodes the outcome in full.
    pub fn merge<T>(
        &mut self,
        key: &str,
        given: &mut Given<T>,
        current: impl FnOnce(&mut Writer),
        read: impl FnOnce(&mut Reader<'_>) -> Option<T>,
    ) {
        let Some(patch) = given.take_patch() else { return };
        let target = write::text(current).unwrap_or_default();
        let merged = write::text(|w| write_merged(w, &target, &patch)).unwrap_or_default();
        self.decode(key, given, &merged, read);
    }
}
