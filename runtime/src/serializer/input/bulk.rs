//! Requests that hold a list of objects, to be matched to stored models by key.

use std::hash::RandomState;

use super::draft::Reading;
use super::keys::{KeyTable, SentKey, hash_of};
use super::nested::{Meant, NestedModels};
use super::request::{Incoming, Item, Standing};
use super::target::Mode;
use super::valid::Changes;
use crate::{Code, Errors, Fault, Reader};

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
    update_only: bool,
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

    /// An item that names no model is a fault, and not a new model.
    pub fn update_only(self) -> Self {
        Self { update_only: true, ..self }
    }

    /// Models that no item names are deleted.
    pub fn delete_missing(self) -> Self {
        Self { delete_missing: true, ..self }
    }
}

#[allow(missing_docs)]
impl<'m, C: Changes> Incoming<'m, C> {
    /// Reads a list of new models.
    pub fn many(&mut self, json: &'m [u8]) -> Result<&mut Self, Errors> {
        self.list(json, |r| Self::read_item(r, Reading::top(false), Mode::Create))?;
        Ok(self)
    }

    /// Reads a list whose items are matched to models by key.
    pub fn matched(
        &mut self,
        models: &'m [C::Model],
        json: &'m [u8],
        options: BulkOptions,
    ) -> Result<&mut Self, Errors> {
        self.models = models;
        let mut stored = NestedModels::<C>::default();
        stored.push_items(models.iter(), NestedModels::push);
        let may_be_new = !options.update_only && C::KEY.is_some_and(|(_, is_writable)| is_writable);
        self.list(json, |r| {
            let (start, problems, gaps) = (r.start(), r.problems.len(), r.gaps);
            if !options.replace && (options.update_only || r.has_key::<C>()) {
                let read = Self::read_item(r, Reading::top(true).nested(), Mode::Update)?;
                let is_new = |changes| may_be_new && r.is_reading() && stored.lacks(changes);
                if !read.0.changes.as_ref().is_some_and(is_new) {
                    return Some(read);
                }
                // A new model is no patch, so it is read again as a whole input.
                r.problems.truncate(problems);
                (r.at, r.gaps) = (start, gaps);
            }
            Self::read_item(r, Reading::ITEM, Mode::Replace)
        })?;
        self.match_keys(&stored, options);
        Ok(self)
    }

    /// Refuses each new item whose key is that of another, now that the hooks have run.
    pub fn keep_keys_apart(&mut self) {
        let has_new = self.standings.iter().any(|standing| standing.mode == Some(Mode::Create));
        if !self.is_list || !has_new || (self.models.is_empty() && self.has_distinct_hashes()) {
            return;
        }
        let mut stored = NestedModels::<C>::default();
        stored.push_items(self.models.iter(), NestedModels::push);
        let siblings = self.validation.siblings(None, self.items.len());
        self.each(|item, _, v, target| {
            if let Some(changes) = item.changes.as_mut().filter(|_| target.existing.is_none()) {
                stored.claim_key(v, siblings, changes);
            }
        });
    }

    /// If so, the keys differ too. That is told with less memory than a table of them takes.
    fn has_distinct_hashes(&self) -> bool {
        let (mut keys, state) = (KeyTable::default(), RandomState::new());
        let mut hashes = Vec::with_capacity(self.items.len());
        for changes in self.items.iter().flat_map(|item| &item.changes) {
            let is_taken = keys.take::<C>(|w| changes.write_key(w)).is_some();
            hashes.extend(is_taken.then(|| hash_of(&state, keys.at_hand())));
        }
        hashes.sort_unstable();
        hashes.is_sorted_by(|left, right| left < right)
    }

    fn list(
        &mut self,
        json: &'m [u8],
        read: impl Fn(&mut Reader<'_>) -> Option<(Item<C>, Standing)>,
    ) -> Result<(), Errors> {
        self.is_list = true;
        self.decode(json, |own, r| {
            let max_items = if own.contents.has_too_many_items() { 0 } else { usize::MAX };
            let (items, standings) = r.drafts(|r| read_list(r, max_items, &read))?;
            (own.items, own.standings) = (items.into(), standings.into());
            Some(())
        })
    }

    fn match_keys(&mut self, stored: &NestedModels<'_, C>, options: BulkOptions) {
        let (text, siblings) = (self.contents.text, self.validation.siblings(None, 0));
        self.each(|item, standing, v, _| {
            let Some(changes) = &mut item.changes else { return };
            let meant = match changes.sent_key() {
                SentKey::Absent => Some(Meant::New),
                SentKey::Invalid => None,
                SentKey::Valid => stored.find(v, siblings, text, changes),
            };
            match meant {
                Some(Meant::Stored(index)) => standing.model = index,
                Some(Meant::New) if options.update_only => {
                    let fault = match changes.sent_key() {
                        SentKey::Absent => Fault::new(Code::Required, "This field is required."),
                        _ => super::lookup::does_not_exist(),
                    };
                    v.report(C::KEY.iter().fold(fault, |fault, (name, _)| fault.at(name)));
                    standing.mode = None;
                }
                other => standing.mode = other.map(|_| Mode::Create),
            }
        });
        if options.delete_missing {
            let is_unnamed = |&index: &usize| stored.models[index].meant_in.get().is_none();
            self.deletes = (0..stored.models.len()).filter(is_unnamed).collect();
        }
    }
}

/// As `Reader::draft_list`, for the list that a request is.
fn read_list<C>(
    r: &mut Reader<'_>,
    max_items: usize,
    read: &impl Fn(&mut Reader<'_>) -> Option<(Item<C>, Standing)>,
) -> Option<(Vec<Item<C>>, Vec<Standing>)> {
    let (start, mut list) = (r.start(), r.items()?);
    let (mut items, mut standings) = (Vec::new(), Vec::new());
    while list.count() < max_items && !r.has_enough(0) && list.advance(r) {
        let Some((item, standing)) = read(r) else { continue };
        if items.len() == items.capacity() {
            let more = more_room(items.len(), r.at - start, r.text.len() - r.at);
            items.reserve_exact(more);
            standings.reserve_exact(more);
        }
        items.push(item);
        standings.push(standing);
    }
    let is_complete = items.len() == list.count();
    let read = |r: &mut Reader<'_>| drop(read(r));
    let items = r.rest_of_drafts(is_complete.then_some(items), (start, list), max_items, &read)?;
    Some((items, standings))
}

/// How many more items a full list is to have room for, by the bytes that its items have taken and
/// those that are left. Doubling would leave up to half of a large list unused.
fn more_room(count: usize, read: usize, left: usize) -> usize {
    const MAX_GROWTH: usize = 8;
    let mut total = count + 1 + left.div_ceil((read / (count + 1)).max(1));
    // The last step is a long one, so that little is copied when the list is at its largest.
    while total > MAX_GROWTH * count.max(16) {
        total = total.div_ceil(MAX_GROWTH);
    }
    total.saturating_sub(count).max(count / MAX_GROWTH).max(1)
}
