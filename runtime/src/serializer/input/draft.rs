//! Decoding the objects, lists and maps of a request into drafts.
//!
//! A draft leaves `required` and the keywords about a whole value to validation, which knows the
//! action, the caller's rights and the stored model. Only where that would come too late does the
//! reader report them: see `Reader::needs_all_faults`.
//!
//! The reader does count the *gaps*: the properties that an object lacks and is sure to need. Once
//! there are more than a reply could list, it builds no more drafts. So `[{},{},…]` takes the
//! memory of a hundred of them, however long it is.

use std::borrow::Cow;
use std::num::Saturating;

use super::keys::SentKey;
use super::target::Presence;
use super::valid::Changes;
use crate::json::check::Check;
use crate::json::read::problem::Rule;
use crate::json::read::{Items, Keys, Object, Source};
use crate::{Map, Reader};

/// How an object of a request is read.
#[derive(Debug, Clone, Copy)]
pub struct Reading {
    /// It is a merge patch.
    pub partial: bool,
    /// Its key is read even if that is read-only, to tell which model it means.
    pub keyed: bool,
    /// It is inside a merge patch, so it is one too if it has a key.
    pub(crate) in_patch: bool,
}

impl Reading {
    /// For an object that is given whole, as a variant of a union is.
    pub const ITEM: Self = Self { partial: false, keyed: true, in_patch: false };

    /// For the object that a request is.
    #[inline]
    pub(crate) const fn top(partial: bool) -> Self {
        Self { partial, keyed: false, in_patch: false }
    }

    /// For an object that is a property of this one, or a value of a map there.
    #[inline]
    #[must_use]
    pub const fn nested(self) -> Self {
        Self { keyed: true, ..self }
    }

    /// For an object in a list that is a property of this one.
    #[inline]
    #[must_use]
    pub const fn item(self) -> Self {
        Self { in_patch: self.partial || self.in_patch, ..Self::ITEM }
    }
}

/// What a draft has beside its properties.
pub struct Draft<M> {
    /// The nested model that is being changed.
    pub base: Base<M>,
    /// How many members the object had, up to a bound.
    pub members: Saturating<u8>,
    /// It was no object at all. It stands in a list only so that the others keep their indices.
    pub is_broken: bool,
    /// Its key names no model, or is repeated.
    pub is_lost: bool,
    pub(crate) presence: Presence,
    /// See the method.
    start: u32,
}

/// The nested model that a draft changes.
pub enum Base<M> {
    /// It makes a new one.
    Nothing,
    /// The one in the model's field, which is changed where it is. In a list, it has this index.
    Stored(usize),
    /// This copy, which then takes the place of what the field has.
    Copied(Box<M>),
}

#[allow(missing_docs)]
impl<M> Base<M> {
    #[inline]
    pub fn is_none(&self) -> bool {
        matches!(self, Self::Nothing)
    }

    /// The copy, if it is one.
    #[inline]
    pub fn take(&mut self) -> Option<M> {
        match std::mem::replace(self, Self::Nothing) {
            Self::Copied(model) => Some(*model),
            Self::Nothing | Self::Stored(_) => None,
        }
    }

    pub(crate) fn copy_of(model: Option<&M>) -> Self
    where
        M: Clone,
    {
        model.map_or(Self::Nothing, |model| Self::Copied(Box::new(model.clone())))
    }
}

impl<M> Default for Draft<M> {
    #[inline]
    fn default() -> Self {
        Self::new(Reading::ITEM)
    }
}

impl<M> Draft<M> {
    /// For an object that is about to be read.
    #[inline]
    pub fn new(reading: Reading) -> Self {
        Self {
            base: Base::Nothing,
            members: Saturating(0),
            is_broken: false,
            is_lost: false,
            presence: if reading.partial { Presence::Partial } else { Presence::Whole },
            start: u32::MAX,
        }
    }

    /// Where the object starts in the request, if it is from there.
    #[inline]
    pub(crate) fn start(&self) -> Option<usize> {
        (self.start < u32::MAX).then_some(self.start as usize)
    }

    /// Whether it was an object that could be checked.
    #[inline]
    pub fn is_sound(&self) -> bool {
        !self.is_broken && !self.is_lost
    }
}

/// A model that a nested object can be made from when the spec does not say how.
#[diagnostic::on_unimplemented(
    message = "a request can hold a new `{Self}`, and the spec does not say how to build one",
    note = "give its schema a `create` setting, implement `Default` for it, or make the property `readOnly`"
)]
pub trait Blank: Default {}

#[diagnostic::do_not_recommend]
impl<M: Default> Blank for M {}

/// The start of a new nested model.
pub fn blank_model<M: Blank>() -> M {
    M::default()
}

/// A group of which the request has no member.
pub(crate) fn empty_group<C: Changes>(presence: Presence) -> Option<C> {
    let mut group = C::read(&mut Reader::new("{}", crate::Limits::new()), Reading::top(true))?;
    group.draft()?.presence = presence;
    Some(group)
}

/// Whether an object is given whole, and does more than name a model by its key.
fn is_whole<C: Changes>(changes: &mut C) -> bool {
    let has_key = changes.sent_key() != SentKey::Absent;
    changes.draft().is_some_and(|draft| {
        draft.presence == Presence::Whole && !(has_key && draft.members.0 == 1)
    })
}

#[doc(hidden)]
impl Reader<'_> {
    /// Reads an object into a draft.
    #[inline(always)]
    pub fn draft<C: Changes>(&mut self, reading: Reading) -> Option<C> {
        let reading = self.reading_of::<C>(reading);
        C::read(self, reading)
    }

    /// Reads the members of an object into its draft, and gives the object once it has ended.
    /// `read` gets the index of each key.
    #[inline(always)]
    pub fn members_into<C: Changes>(
        &mut self,
        keys: &'static Keys,
        changes: &mut C,
        mut read: impl FnMut(&mut Self, &mut C, &Object, usize),
    ) -> Option<Object> {
        let Some(mut members) = self.object(keys) else {
            changes.draft()?.is_broken = true;
            return None;
        };
        let mut count = 0_usize;
        while let Some(index) = members.next(self) {
            count += 1;
            read(self, changes, &members, index);
        }
        let draft = changes.draft()?;
        draft.members = Saturating(count.try_into().unwrap_or(u8::MAX));
        let start = self.in_request(members.start()).and_then(|start| start.try_into().ok());
        draft.start = start.unwrap_or(u32::MAX);
        let is_partial = draft.presence == Presence::Partial;
        let gaps = members.lacking(keys, self.source == Source::Creation);
        if gaps != 0 && !is_partial {
            self.note_gaps(changes, gaps);
        }
        Some(members)
    }

    /// Reads a `source: self` group, for which null clears the fields if `admits_null`.
    pub fn group<C: Changes>(&mut self, reading: Reading, admits_null: bool) -> Option<C> {
        if admits_null && self.peek() == b'n' {
            self.read::<()>()?;
            return empty_group(Presence::Null);
        }
        self.draft(reading.nested())
    }

    /// Reads a list or a tuple of drafts. If a fault leaves nothing to validate, it is read once
    /// more, for the faults that validation would have found in its other items.
    #[inline]
    pub fn drafts<T>(&mut self, read: impl Fn(&mut Self) -> Option<T>) -> Option<T> {
        let (start, problems) = (self.start(), self.problems.len());
        let (mut value, mut is_again) = (None, false);
        // A loop has just one copy of `read`.
        loop {
            let outcome = read(self);
            if is_again {
                self.is_strict = false;
                return value;
            }
            value = outcome;
            if value.is_some() || !self.is_reading() || self.needs_all_faults() {
                return value;
            }
            self.problems.truncate(problems);
            (self.at, self.is_strict, is_again) = (start, true, true);
        }
    }

    /// Reads a list of drafts or links. One with more than `max_items` gives nothing, so that no
    /// hook sees it, and the keyword's own check reports it.
    #[inline]
    pub fn draft_list<T>(
        &mut self,
        max_items: usize,
        read: impl Fn(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        self.list_by(max_items, |r, items| items.extend(read(r)))
    }

    /// Like `draft_list`, where each item is just an object. It is read where it will lie.
    #[inline]
    pub fn objects<C: Changes>(&mut self, max_items: usize, reading: Reading) -> Option<Vec<C>> {
        self.list_by(max_items, |r, items| {
            let reading = r.reading_of::<C>(reading);
            if C::blank(reading).map(std::mem::forget).is_none() {
                return items.extend(C::read(r, reading));
            }
            // Unlike `push`, this makes the draft in its place.
            items.resize_with(items.len() + 1, || super::present(C::blank(reading)));
            items.last_mut().into_iter().for_each(|item| item.read_members(r, reading));
        })
    }

    /// Reads a map. In a merge patch it leaves out the entries that are null, and with `is_merged`
    /// those that are objects: validation deals with both, once it has the stored map.
    pub fn map_patch<T>(
        &mut self,
        reading: Reading,
        is_merged: bool,
        mut read: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Map<T>> {
        let (mut map, start, gaps, mut is_cut) = (Map::new(), self.start(), self.gaps, false);
        self.members(|r, key| match r.has_enough(gaps) {
            true => is_cut = r.skip().is_some(),
            false => r.entry_of_patch(&mut map, key, (reading, is_merged), &mut read),
        })?;
        if is_cut {
            self.report(start, Rule::Unread);
        }
        Some(map)
    }

    /// Reads a value whose `check` validation runs, on what results from it.
    pub fn checked_later<T>(
        &mut self,
        is_partial: bool,
        read: impl FnOnce(&mut Self) -> Option<T>,
        check: Check,
    ) -> Option<T> {
        let start = self.start();
        let value = read(self);
        if !is_partial && (value.is_none() || self.needs_all_faults()) {
            self.check_since(start, check);
        }
        value
    }

    /// Whether the object that has just been read must be judged now, and not by validation.
    #[inline]
    pub fn judges<C: Changes>(&self, changes: &mut C) -> bool {
        self.needs_all_faults() && is_whole(changes)
    }

    /// Reports a property that the object at `start` lacks.
    pub fn require<T>(&mut self, start: usize, key: &'static str, given: &super::Given<T>) {
        if given.is_absent() {
            self.report(start, Rule::Required(key));
        }
    }
}

impl<'a> Reader<'a> {
    /// How the next object is read: inside a merge patch, one that has a key is a patch too.
    #[inline(always)]
    fn reading_of<C: Changes>(&mut self, reading: Reading) -> Reading {
        Reading { partial: reading.partial | (reading.in_patch && self.has_key::<C>()), ..reading }
    }

    #[inline(always)]
    fn list_by<T>(
        &mut self,
        max_items: usize,
        push: impl Fn(&mut Self, &mut Vec<T>),
    ) -> Option<Vec<T>> {
        self.drafts(|r| {
            let (start, gaps, mut items) = (r.start(), r.gaps, r.items()?);
            let list =
                items.take_while(r, &push, |r, count| count < max_items && !r.has_enough(gaps));
            if items.has_ended() {
                return list;
            }
            r.rest_of_drafts(list, (start, items), max_items, &|r| push(r, &mut Vec::new()))
        })
    }

    /// Whether the next value is an object with a key that is not null.
    #[inline]
    pub(crate) fn has_key<C: Changes>(&mut self) -> bool {
        C::KEY.is_some_and(|(name, _)| self.look_at(name, |r| Some(r.peek() != b'n')) == Some(true))
    }

    pub(crate) fn entry_of_patch<T>(
        &mut self,
        map: &mut Map<T>,
        key: Cow<'a, str>,
        (reading, is_merged): (Reading, bool),
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) {
        match reading.partial && (self.peek() == b'n' || (is_merged && self.peek() == b'{')) {
            true => _ = self.skip(),
            false => self.insert(map, key, read),
        }
    }

    /// `gaps` has a bit for each.
    #[cold]
    fn note_gaps<C: Changes>(&mut self, changes: &mut C, gaps: u64) {
        // Where no model is stored, a key alone is no way to name one.
        let is_sure = match self.source {
            Source::Creation => true,
            Source::Change => is_whole(changes),
            Source::Other => false,
        };
        if is_sure && !self.needs_all_faults() {
            self.gaps += gaps.count_ones() as usize;
        }
    }

    /// Whether there are more gaps than a reply could list, and some since there were `before`.
    #[inline]
    pub(crate) fn has_enough(&self, before: usize) -> bool {
        self.gaps > before && self.gaps > self.limits.faults
    }

    /// Goes on with a list that may have too many items or too many gaps.
    #[cold]
    pub(crate) fn rest_of_drafts<T>(
        &mut self,
        list: Option<Vec<T>>,
        (start, mut items): (usize, Items),
        max_items: usize,
        read: &dyn Fn(&mut Self),
    ) -> Option<Vec<T>> {
        let built = items.count();
        while items.advance(self) {
            // The faults of its items are reported as the plain decoder reports them.
            if self.needs_all_faults() { read(self) } else { _ = self.skip() }
        }
        if items.count() > max_items {
            return None;
        }
        if items.count() > built {
            self.report(start, Rule::Unread);
        }
        list
    }
}
