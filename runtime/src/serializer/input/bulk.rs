//! Requests that hold a list of objects, to be matched to stored models by key.

use std::collections::HashSet;

use super::lookup::identity;
use super::valid::Changes;
use crate::json::read;
use crate::{Decode, Encode, Limits, Reader};

/// How a list is applied to existing models. By default each item that has the key of one is a
/// partial update of it, and models that are not named stay.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let books = vec![Book::new(1, "Tides".into())];
/// let options = specwire_runtime::BulkOptions::new().delete_missing();
/// let bulk = BookSerializer::new().read_bulk(&books, br#"[{"title": "Dunes"}]"#, options)?;
/// assert_eq!(bulk.deletes, [0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, Default)]
#[must_use]
pub struct BulkOptions {
    pub(crate) replace: bool,
    pub(crate) delete_missing: bool,
}

impl BulkOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Each item must be a whole input.
    pub fn replace(self) -> Self {
        Self { replace: true, ..self }
    }

    /// Models that no item names are deleted.
    pub fn delete_missing(self) -> Self {
        Self { delete_missing: true, ..self }
    }
}

/// The valid keys of a list's items, each once, to load the models for a bulk change by.
///
/// A request that is no list has none. Reading it then reports why.
pub fn keys_of<C: Changes, K: Decode + Encode>(json: &[u8]) -> Vec<K> {
    let (Some((name, _)), Ok(text)) = (C::KEY, read::as_text(json, Limits::new())) else {
        return Vec::new();
    };
    let (mut keys, mut seen) = (Vec::new(), HashSet::new());
    Reader::new(text, Limits::new()).list(|r| {
        let problems = r.problems.len();
        keys.extend(r.look_at(name, K::decode).filter(|key| seen.insert(identity(key))));
        r.problems.truncate(problems);
        r.skip()
    });
    keys
}
