//! Decoding the objects of a request into drafts.
//!
//! A draft leaves `required` and the keywords about a whole value to validation, which knows the
//! action, the caller's rights and the stored model. Only where that would come too late does the
//! reader report them: see `Reader::needs_all_faults`.

use super::target::Presence;
use super::valid::Changes;
use crate::json::check::Check;
use crate::json::read::problem::Rule;
use crate::json::read::{Keys, Object};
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
    pub(crate) const fn top(partial: bool) -> Self {
        Self { partial, keyed: false, in_patch: false }
    }

    /// For an object that is a property of this one, or a value of a map there.
    #[must_use]
    pub const fn nested(self) -> Self {
        Self { keyed: true, ..self }
    }

    /// For an object in a list that is a property of this one.
    #[must_use]
    pub const fn item(self) -> Self {
        Self { in_patch: self.partial || self.in_patch, ..Self::ITEM }
    }
}

/// What a draft has beside its properties.
pub struct Draft<M> {
    /// A copy of the nested model that is being changed.
    pub base: Option<M>,
    /// How many members the object had.
    pub members: usize,
    /// It was no object at all. It stands in a list only so that the others keep their indices.
    pub is_broken: bool,
    /// Its key names no model, or is repeated.
    pub is_lost: bool,
    pub(crate) presence: Presence,
}

impl<M> Default for Draft<M> {
    fn default() -> Self {
        Self { base: None, members: 0, is_broken: false, is_lost: false, presence: Presence::Whole }
    }
}

impl<M> Draft<M> {
    /// For an object that is about to be read.
    pub fn new(reading: Reading) -> Self {
        let presence = if reading.partial { Presence::Partial } else { Presence::Whole };
        Self { presence, ..Self::default() }
    }

    /// Whether it was an object that could be checked.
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

#[doc(hidden)]
impl Reader<'_> {
    /// Reads an object into a draft.
    pub fn draft<C: Changes>(&mut self, mut reading: Reading) -> Option<C> {
        reading.partial |= reading.in_patch && self.has_key::<C>();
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
        let mut count = 0;
        while let Some(index) = members.next(self) {
            count += 1;
            read(self, changes, &members, index);
        }
        changes.draft()?.members = count;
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
    pub fn drafts<T>(&mut self, read: impl Fn(&mut Self) -> Option<T>) -> Option<T> {
        let (start, problems) = (self.start(), self.problems.len());
        let value = read(self);
        if value.is_none() && self.is_reading() && !self.needs_all_faults() {
            self.problems.truncate(problems);
            (self.at, self.is_strict) = (start, true);
            read(self);
            self.is_strict = false;
        }
        value
    }

    /// Reads a map. In a merge patch it leaves out the entries that are null, and with `is_merged`
    /// those that are objects: validation deals with both, once it has the stored map.
    pub fn map_patch<T>(
        &mut self,
        reading: Reading,
        is_merged: bool,
        mut read: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Map<T>> {
        let mut map = Map::new();
        self.members(|r, key| match r.is_left_to_validation(reading, is_merged) {
            true => _ = r.skip(),
            false => r.insert(&mut map, key, &mut read),
        })?;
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
    pub fn judges<C: Changes>(&self, changes: &mut C) -> bool {
        let has_key = changes.key().is_some();
        self.needs_all_faults()
            && changes.draft().is_some_and(|draft| {
                draft.presence == Presence::Whole && !(has_key && draft.members == 1)
            })
    }

    /// Reports a property that the object at `start` lacks.
    pub fn require<T>(&mut self, start: usize, key: &'static str, given: &super::Given<T>) {
        if given.is_absent() {
            self.report(start, Rule::Required(key));
        }
    }
}

impl Reader<'_> {
    /// Whether the next value is an object with a key that is not null.
    pub(crate) fn has_key<C: Changes>(&mut self) -> bool {
        C::KEY.is_some_and(|(name, _)| self.look_at(name, |r| Some(r.peek() != b'n')) == Some(true))
    }

    pub(crate) fn is_left_to_validation(&mut self, reading: Reading, is_merged: bool) -> bool {
        reading.partial && (self.peek() == b'n' || (is_merged && self.peek() == b'{'))
    }
}
