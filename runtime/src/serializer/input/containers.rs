//! Checking the lists and maps of a request against the stored ones.

use std::collections::{HashMap, HashSet};

use super::align::{align, align_texts};
use super::compare::{Comparison, Question};
use super::keep::{Keep, Source};
use super::layout::Layout;
use super::target::{Mode, Scope};
use super::tree::{Content, Node, Outcome};
use super::validation::Validation;
use crate::{Map, Reader};

/// What a reply has of a stored list with a `filter` or an `order-by`. Items are given by their
/// indices in the stored list.
#[derive(Default)]
pub struct Listing {
    /// In the order of the reply.
    pub(crate) shown: Vec<usize>,
    pub(crate) hidden: Vec<usize>,
    /// Whether the items are relations, of which a list has each once.
    pub(crate) is_of_links: bool,
}

impl Listing {
    /// Adds the next item, in the order of the reply.
    pub fn add(&mut self, index: usize, is_shown: bool) {
        if is_shown { &mut self.shown } else { &mut self.hidden }.push(index);
    }

    /// The stored list as a reply has it.
    pub(crate) fn arranged(&self, stored: &Node) -> Node {
        if !matches!(stored.content, Content::List(_)) {
            return stored.clone();
        }
        let items = self.shown.iter().filter_map(|&index| stored.items().get(index).cloned());
        Content::List(items.collect()).into()
    }

    /// Where the items of the new list come from. Hidden ones keep their places, and so do all if
    /// the request has the shown ones as the reply had them.
    fn places(&self, meant: &[Option<usize>]) -> Vec<Source> {
        let mut hidden = self.hidden.clone();
        hidden.sort_unstable();
        let mut order: Vec<usize> = (0..meant.len()).collect();
        if meant.iter().copied().eq(self.shown.iter().copied().map(Some)) {
            order.sort_by_key(|&index| meant[index]);
        }
        let (mut places, mut sent) = (Vec::new(), order.into_iter().map(Source::Request));
        for index in hidden {
            places.extend(sent.by_ref().take(index.saturating_sub(places.len())));
            places.push(Source::Stored(index));
        }
        places.extend(sent);
        places
    }
}

impl<'s> Scope<'s> {
    /// For the item that means the stored one at an index, or for a new one.
    #[inline(always)]
    fn item(self, meant: Option<usize>) -> Self {
        let stored = meant.and_then(|index| self.stored?.items().get(self.first_item + index));
        let layout = meant.and_then(|index| self.layout?.items().get(index));
        Self { stored, layout, is_partial: false, keeps_unnamed: false, ..self.inner() }
    }

    fn entry(self, key: &str) -> Self {
        let stored = self.stored.and_then(|stored| stored.member(key));
        let layout = self.layout.and_then(|layout| layout.entries()?.get(key));
        Self { stored, layout, keeps_unnamed: self.is_partial, ..self.inner() }
    }

    /// The items of a list, or those that follow the slots of a tuple.
    fn items_of<'n>(&self, list: Option<&'n Node>) -> &'n [Node] {
        list.and_then(|list| list.items().get(self.first_item..)).unwrap_or(&[])
    }

    #[inline(always)]
    fn inner(self) -> Self {
        Self {
            mode: Mode::Overwrite,
            is_variant: false,
            first_item: 0,
            texts: None,
            listing: None,
            ..self
        }
    }
}

#[allow(missing_docs)]
impl Validation {
    /// Calls `check` for each item of a list, in the scope of the stored item that it means.
    #[inline(always)]
    pub fn items<'s, T>(
        &mut self,
        scope: Scope<'s>,
        items: &mut [T],
        mut check: impl FnMut(&mut Self, Scope<'s>, &mut T),
    ) {
        let scope = Scope { siblings: self.siblings(scope.layout, items.len()), ..scope };
        let has_stored = scope.layout.is_some_and(|layout| !layout.items().is_empty());
        let meant = match has_stored || scope.listing.is_some() {
            true => self.meant_items(scope, items.len()),
            false => Vec::new(),
        };
        for (index, item) in items.iter_mut().enumerate() {
            let inner = scope.item(meant.get(index).copied().flatten());
            self.at_item(scope.first_item + index, |v| check(v, inner, item));
        }
        self.keep = scope.listing.map(|listing| self.keep_hidden(scope, listing, &meant).into());
    }

    /// Like `items`, for a list of objects that are all matched by their keys.
    #[inline(always)]
    pub fn keyed_items<'s, T>(
        &mut self,
        scope: Scope<'s>,
        items: &mut [T],
        mut check: impl FnMut(&mut Self, Scope<'s>, &mut T),
    ) {
        // A listing needs to know where each item was.
        if scope.listing.is_some() {
            return self.items(scope, items, &mut check as &mut dyn FnMut(&mut _, _, &mut _));
        }
        let scope = Scope { siblings: self.siblings(scope.layout, items.len()), ..scope };
        for (index, item) in items.iter_mut().enumerate() {
            self.at_item(scope.first_item + index, |v| check(v, scope.item(None), item));
        }
        self.keep = None;
    }

    #[inline(never)]
    fn meant_items(&self, scope: Scope<'_>, count: usize) -> Vec<Option<usize>> {
        let stored_count = scope.layout.map_or(0, |layout| layout.items().len());
        let all: Vec<usize> = (0..stored_count).collect();
        let candidates = scope.listing.map_or(&all, |listing| &listing.shown);
        if candidates.is_empty() {
            return vec![None; count];
        }
        let is_seen = scope.inherited.is_seen;
        let texts = scope.texts.filter(|_| is_seen && scope.stored.is_none());
        if let Some((start, stored)) = texts.and_then(|own| Some((own.start, (own.record)()?))) {
            let meant = align_texts((scope.inherited.text, start), &stored, self.limits);
            // A stored list that cannot be written has no items to compare.
            if meant.len() == count && !stored.has_failed() {
                return meant;
            }
        }
        match scope.items_of(self.node.as_deref()) {
            sent if sent.len() == count => {
                align(sent, scope.items_of(scope.stored.filter(|_| is_seen)), candidates)
            }
            // The list was sent as one string, or what is stored cannot be compared with it.
            _ => align(&vec![Node::default(); count], &[], candidates),
        }
    }

    /// Has the items that a `filter` hides stay in the list.
    fn keep_hidden(
        &mut self,
        scope: Scope<'_>,
        listing: &Listing,
        meant: &[Option<usize>],
    ) -> Keep {
        let stored = scope.stored.map_or(&[][..], Node::items);
        let hidden = || listing.hidden.iter().filter_map(|&index| stored.get(index));
        let mut places = listing.places(meant);
        let Some(Content::List(sent)) = self.node.as_mut().map(|node| &mut node.content) else {
            return Keep::Items(places);
        };
        if listing.is_of_links {
            // A request that links a hidden item again gets the answer that any other link gets.
            let linked: HashSet<String> =
                hidden().map(|item| item.identity(Comparison::Json)).collect();
            let is_linked = |index: usize| {
                sent.get(index)
                    .is_some_and(|item| linked.contains(&item.identity(Comparison::Json)))
            };
            for place in &mut places {
                if let Source::Request(index) = *place
                    && is_linked(index)
                {
                    *place = Source::Nowhere(index);
                }
            }
        }
        sent.extend(hidden().cloned());
        Keep::Items(places)
    }

    /// Merges each entry of a patch that `Reader::map_patch` has left out for being an object
    /// with the stored one, and decodes it into the map.
    pub fn merge_entries<T>(
        &mut self,
        scope: Scope<'_>,
        map: &mut Map<T>,
        read: impl Fn(&mut Reader<'_>) -> Option<T>,
    ) {
        let sent = self.node.as_deref().and_then(Node::members).filter(|_| scope.is_partial);
        let objects = sent.into_iter().flatten().filter(|(_, value)| value.members().is_some());
        for key in objects.map(|(key, _)| key.clone()).collect::<Vec<_>>() {
            let (scope, mut value) = (scope.entry(&key), None);
            self.at(&key, |v| value = v.merged(scope.stored, scope.inherited.is_seen, &read));
            map.extend(value.map(|value| (key, value)));
        }
    }

    /// Merges the patch at hand with a stored value, and decodes the outcome in full.
    pub(crate) fn merged<T>(
        &mut self,
        stored: Option<&Node>,
        is_seen: bool,
        read: impl FnOnce(&mut Reader<'_>) -> Option<T>,
    ) -> Option<T> {
        let patch = self.node.as_deref_mut()?;
        let merged = match stored {
            // Sent back as it is, a null in it is a value, and removes nothing.
            Some(stored) if is_seen && patch.agrees_with(stored, Question::IsSame) => patch.clone(),
            _ => patch.merged_into(stored),
        };
        let unreadable = stored.filter(|stored| matches!(stored.content, Content::Unknown(_)));
        if let Some(cause) = unreadable.unwrap_or(&merged).failure() {
            self.fail_to_merge(cause.to_string());
            return None;
        }
        let json = merged.to_json();
        patch.outcome = Outcome::Replaced(merged.into());
        self.decode_text(&json, read)
    }

    /// Calls `check` for each entry of a map, in the scope of the stored entry with its key.
    pub fn entries<'s, T>(
        &mut self,
        scope: Scope<'s>,
        map: &mut Map<T>,
        mut check: impl FnMut(&mut Self, Scope<'s>, &mut T),
    ) {
        let mut named = self.settle_nulls(scope);
        let is_named = |key: &String| map.contains_key(key) || named.contains_key(key);
        for (key, layout) in scope.layout.and_then(Layout::entries).into_iter().flatten() {
            layout.stays.set(scope.keeps_unnamed && !is_named(key));
        }
        let mut is_whole = !scope.keeps_unnamed && named.values().all(Keep::is_nothing);
        for (key, value) in &mut *map {
            let (mut scope, mut keep) = (scope.entry(key), None);
            scope.siblings = self.siblings(scope.layout, 0);
            self.at(key, |v| {
                let is_same = !scope.holds_objects && v.is_sent_back(scope);
                check(v, scope, value);
                let inside = v.keep.take().map(|keep| *keep);
                keep = if is_same { Some(Keep::All) } else { inside };
            });
            is_whole &= keep.is_none();
            named.extend(keep.map(|keep| (key.clone(), keep)));
        }
        self.note_unnamed_entries(scope);
        self.keep = (!is_whole).then(|| {
            map.keys().for_each(|key| _ = named.entry(key.clone()).or_default());
            Box::new(Keep::Entries { named, unnamed: scope.keeps_unnamed })
        });
    }

    fn is_sent_back(&self, scope: Scope<'_>) -> bool {
        let both = self.node.as_ref().zip(scope.stored).filter(|_| scope.inherited.is_seen);
        both.is_some_and(|(sent, stored)| sent.agrees_with(stored, Question::IsSame))
    }

    /// In a patch, null removes an entry. But a patch that has exactly the stored keys is a reply
    /// sent back, and there null for an entry that is null leaves it.
    fn settle_nulls(&mut self, scope: Scope<'_>) -> HashMap<String, Keep> {
        let sent = self.node.as_mut().map(|node| &mut node.content).filter(|_| scope.is_partial);
        let Some(Content::Object(sent)) = sent else { return HashMap::new() };
        let stored = scope.stored.and_then(Node::members).filter(|stored| {
            scope.inherited.is_seen
                && stored.len() == sent.len()
                && sent.keys().all(|key| stored.contains_key(key))
        });
        let settle = |(key, value): (&String, &mut Node)| {
            if stored.is_some_and(|stored| stored[key].is_null()) {
                return (key.clone(), Keep::All);
            }
            value.outcome = Outcome::Removed;
            (key.clone(), Keep::Nothing)
        };
        sent.iter_mut().filter(|(_, value)| value.is_null()).map(settle).collect()
    }

    /// Notes what becomes of the stored entries that the request does not name.
    fn note_unnamed_entries(&mut self, scope: Scope<'_>) {
        let Some(Content::Object(sent)) = self.node.as_mut().map(|node| &mut node.content) else {
            return;
        };
        for (key, stored) in scope.stored.and_then(Node::members).into_iter().flatten() {
            sent.entry(key.clone()).or_insert_with(|| {
                let kept = || Outcome::Replaced(stored.clone().into());
                let outcome = if scope.keeps_unnamed { kept() } else { Outcome::Removed };
                Node { outcome, ..Node::default() }
            });
        }
    }
}
