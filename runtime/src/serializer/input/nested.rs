//! Which model does a nested object of a request mean: an existing one, or a new one?

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use smallvec::SmallVec;

use super::compare::is_same_scalar;
use super::draft::Base;
use super::keys::{KeyTable, SentKey};
use super::layout::Layout;
use super::lookup::does_not_exist;
use super::target::{Mode, Presence, Scope, Target};
use super::valid::Changes;
use super::validation::Validation;
use crate::serializer::output::json_column::Held;
use crate::{Code, Fault, HookError, Limits, Reader};

/// The stored models inside one property, and those that a request may link there.
pub struct NestedModels<'m, C: Changes> {
    pub(crate) models: SmallVec<[StoredModel<'m, C::Model>; 1]>,
    /// Why some stored model cannot be read.
    pub(crate) failure: Cell<Option<HookError>>,
    pub(crate) layout: Layout,
    linkable: Option<Linkable<'m, C::Model>>,
    /// Once an object has had a key.
    matching: RefCell<Option<Box<Matching>>>,
}

pub(crate) struct StoredModel<'m, M> {
    pub(crate) model: Held<'m, M>,
    /// Its index in its list, if it is an item.
    pub(crate) place: Option<usize>,
    /// The number of the last [`Siblings`] among which an object has meant it.
    pub(crate) meant_in: Cell<Option<usize>>,
}

#[derive(Default)]
struct Matching {
    keys: KeyTable,
    /// For each key of a stored model: the indices of those with it that the request can reach,
    /// ascending. A key can stand once in each list. `None` until they are in `keys`.
    stored: Option<Vec<SmallVec<[usize; 2]>>>,
    /// The item after the last one that was meant. Most requests keep the stored order.
    next_item: usize,
    /// The key of the last object, if that was new.
    last_new: Option<usize>,
}

impl Matching {
    /// `None` if no stored model has the key.
    fn namesakes(&self, key: usize) -> Option<&[usize]> {
        Some(self.stored.as_ref()?.get(key)?)
    }
}

/// The list or the map entry that an object is in.
#[derive(Clone, Copy, Default)]
pub(crate) struct Siblings {
    /// It tells this one from the others in the request.
    number: usize,
    /// The index of the first model that is stored there.
    first_model: usize,
    /// How many objects it has, as far as that is known.
    count: usize,
}

impl Validation {
    #[inline]
    pub(crate) fn siblings(&mut self, stored: Option<&Layout>, count: usize) -> Siblings {
        self.containers += 1;
        let first_model = stored.map_or(0, |layout| layout.first_model);
        Siblings { number: self.containers, first_model, count }
    }
}

/// Models by the identities of their keys, and the `filter` that they must pass.
type Linkable<'m, M> = (&'m HashMap<String, M>, &'m dyn Fn(&M) -> bool);

/// What an object means.
pub(crate) enum Meant<'m, M> {
    Stored(usize),
    Linked(&'m M),
    New,
}

/// How many stored keys with one identity are looked at for one that is spelt as it was sent.
const MAX_SPELLINGS: usize = 8;

fn taken() -> Fault {
    Fault::new(Code::Unique, "Another object has this key.")
}

fn repeated() -> Fault {
    Fault::new(Code::Unique, "An earlier item has this key.")
}

impl<C: Changes> Default for NestedModels<'_, C> {
    #[inline]
    fn default() -> Self {
        Self {
            models: SmallVec::new(),
            failure: Cell::default(),
            layout: Layout::default(),
            linkable: None,
            matching: RefCell::default(),
        }
    }
}

#[allow(missing_docs)]
impl<'m, C: Changes> NestedModels<'m, C> {
    /// Lets a key name a model that the parent does not have yet, if it passes the `filter`.
    pub fn link(
        &mut self,
        found: &'m HashMap<String, C::Model>,
        filter: &'m dyn Fn(&C::Model) -> bool,
    ) {
        self.linkable = Some((found, filter));
    }

    /// The scope for the property's value, once all models have been added.
    #[inline(always)]
    pub fn scope<'s>(&'s self, scope: Scope<'s>) -> Scope<'s> {
        for &index in scope.listing.map_or(&[][..], |listing| &listing.hidden) {
            self.layout.items().get(index).into_iter().for_each(|item| item.stays.set(true));
        }
        Scope { layout: Some(&self.layout), ..scope }
    }

    /// The target of a nested object, unless it cannot be checked further. A stored model that it
    /// means will be changed where it is.
    #[inline(always)]
    pub fn target_in_place<'s>(
        &'s self,
        v: &mut Validation,
        scope: Scope<'s>,
        changes: &mut C,
    ) -> Option<Target<'s, C>> {
        let target = self.meant_by(v, scope, changes)?;
        if let Some(draft) = changes.draft().filter(|_| target.existing.is_some()) {
            draft.base = Base::Stored(target.place);
        }
        Some(target)
    }

    /// Like `target_in_place`, but the draft takes a copy of the model. So it can go anywhere: through
    /// a hook or a setter, or from one list to another.
    pub fn target<'s>(
        &'s self,
        v: &mut Validation,
        scope: Scope<'s>,
        changes: &mut C,
    ) -> Option<Target<'s, C>>
    where
        C::Model: Clone,
    {
        let target = self.meant_by(v, scope, changes)?;
        if let Some(draft) = changes.draft() {
            draft.base = Base::copy_of(target.existing);
        }
        Some(target)
    }

    /// Refuses a new object whose key a hook or a default has made that of another. It is for the
    /// object whose target was the last.
    pub fn keep_key_apart(&self, v: &mut Validation, scope: Scope<'_>, changes: &mut C) {
        if changes.draft().is_some_and(|draft| draft.base.is_none()) {
            self.claim_key(v, scope.siblings, changes);
        }
    }

    /// The targets of the stored models that no object of the request has meant.
    pub fn removed<'s>(&'s self, v: &mut Validation, scope: Scope<'s>) -> Vec<Target<'s, C>> {
        let mut removed = Vec::new();
        if self.descend(v).is_some() {
            self.layout.reachable(&mut |index| {
                let own = &self.models[index];
                removed.extend(own.meant_in.get().is_none().then(|| scope.removing(&*own.model)));
            });
        }
        removed
    }
}

impl<'m, C: Changes> NestedModels<'m, C> {
    /// What guards a model that cannot be read is not known, so the request cannot go on.
    #[inline(always)]
    fn descend(&self, v: &mut Validation) -> Option<()> {
        if let Some(failure) = self.failure.take() {
            v.failure.get_or_insert(failure);
        }
        v.descend()
    }

    #[inline(always)]
    fn meant_by<'s>(
        &'s self,
        v: &mut Validation,
        scope: Scope<'s>,
        changes: &mut C,
    ) -> Option<Target<'s, C>> {
        let (presence, members) = match changes.draft() {
            Some(draft) if draft.is_broken => return None,
            Some(draft) => (draft.presence, draft.members.0),
            None => (Presence::Whole, 0),
        };
        self.descend(v)?;
        let key = changes.sent_key();
        let meant = match key {
            SentKey::Absent => {
                Some(scope.layout.and_then(Layout::model).map_or(Meant::New, Meant::Stored))
            }
            SentKey::Invalid => None,
            SentKey::Valid => self.find(v, scope.siblings, scope.inherited.text, changes),
        };
        let (existing, place) = match meant {
            Some(Meant::Stored(index)) => {
                let own = &self.models[index];
                own.meant_in.set(Some(scope.siblings.number));
                (Some(&*own.model), own.place.unwrap_or(scope.place))
            }
            Some(Meant::Linked(model)) => (Some(model), 0),
            Some(Meant::New) => (None, 0),
            None => {
                changes.draft()?.is_lost = true;
                return None;
            }
        };
        let is_matched = key == SentKey::Valid && existing.is_some();
        let mode = match existing {
            None => Mode::Create,
            Some(_) if presence == Presence::Partial || (is_matched && members == 1) => {
                Mode::Update
            }
            Some(_) if is_matched && !scope.is_variant && !scope.inherited.in_patch => {
                Mode::Replace
            }
            Some(_) => scope.mode,
        };
        let target = Target::new(existing, mode, scope.at, scope.inherited, presence);
        Some(Target { is_matched, place, ..target })
    }

    /// What an object with a valid key means. `None` if a fault has been reported.
    pub(crate) fn find(
        &self,
        v: &mut Validation,
        siblings: Siblings,
        text: &str,
        changes: &mut C,
    ) -> Option<Meant<'m, C::Model>> {
        let (name, is_writable) = C::KEY?;
        let matching = &mut *self.matching.borrow_mut();
        let matching = matching.get_or_insert_default();
        matching.last_new = None;
        let meant = match self.next_in_order(matching, changes) {
            Some(index) => Ok(Meant::Stored(index)),
            None => {
                let Some(key) = self.number_of(matching, siblings, changes) else {
                    return Some(Meant::New);
                };
                let linked = self.linkable.and_then(|(found, filter)| {
                    Some((found.get(str::from_utf8(matching.keys.identity(key)).ok()?)?, filter))
                });
                let namesakes = matching.namesakes(key);
                let is_stored = namesakes.is_some();
                match (namesakes.and_then(|all| self.nearest(all, siblings, text, changes)), linked)
                {
                    (Some(index), _) => Ok(Meant::Stored(index)),
                    _ if matching.keys.is_new_again(key, siblings.number) => Err(repeated()),
                    (_, Some((model, filter))) if !is_stored && filter(model) => {
                        Ok(Meant::Linked(model))
                    }
                    (_, None) if !is_stored && is_writable => {
                        matching.last_new = Some(key);
                        Ok(Meant::New)
                    }
                    _ => Err(if is_writable { taken() } else { does_not_exist() }),
                }
            }
        };
        let meant = meant.and_then(|meant| {
            let Meant::Stored(index) = meant else { return Ok(meant) };
            let own = &self.models[index];
            matching.next_item = own.place.map_or(0, |place| place + 1);
            let is_again = own.meant_in.replace(Some(siblings.number)) == Some(siblings.number);
            if is_again { Err(repeated()) } else { Ok(meant) }
        });
        meant.map_err(|fault| v.report(fault.at(name))).ok()
    }

    /// Whether an object has a valid key that no stored model has.
    pub(crate) fn lacks(&self, changes: &C) -> bool {
        let matching = &mut *self.matching.borrow_mut();
        let matching = matching.get_or_insert_default();
        changes.sent_key() == SentKey::Valid
            && self.next_in_order(matching, changes).inspect(|_| matching.next_item += 1).is_none()
            && self
                .number_of(matching, Siblings::default(), changes)
                .is_some_and(|key| matching.namesakes(key).is_none())
    }

    /// The model of the next item of a plain list, if that has just the object's key.
    #[inline]
    fn next_in_order(&self, matching: &mut Matching, changes: &C) -> Option<usize> {
        let item =
            self.layout.items().get(matching.next_item).filter(|_| C::key_rule().is_none())?;
        let index = item.model().filter(|_| !item.stays.get())?;
        matching.keys.take::<C>(|w| changes.write_key(w))?;
        matching.keys.is_key_of::<C>(&self.models[index].model).then_some(index)
    }

    /// The number of an object's key. Those of the stored models come first.
    fn number_of(&self, matching: &mut Matching, siblings: Siblings, changes: &C) -> Option<usize> {
        let Matching { keys, stored, .. } = matching;
        stored.get_or_insert_with(|| self.index(keys, siblings));
        keys.take::<C>(|w| changes.write_key(w))?;
        Some(keys.number())
    }

    fn index(&self, keys: &mut KeyTable, siblings: Siblings) -> Vec<SmallVec<[usize; 2]>> {
        keys.reserve(self.models.len().max(siblings.count));
        let mut is_reachable = vec![false; self.models.len()];
        self.layout.reachable(&mut |index| is_reachable[index] = true);
        let mut stored = Vec::with_capacity(self.models.len());
        for (index, own) in self.models.iter().enumerate() {
            if keys.take::<C>(|w| C::write_key_of(&own.model, w)).is_some() {
                let key = keys.number();
                stored.resize_with(stored.len().max(key + 1), SmallVec::new);
                stored[key].extend(is_reachable[index].then_some(index));
            }
        }
        stored
    }

    /// Of the models that have a key: the one that is stored among these siblings, or else one that
    /// is moved there. Where cleaning makes one key of several, it is the one that is spelt as sent.
    fn nearest(
        &self,
        namesakes: &[usize],
        siblings: Siblings,
        text: &str,
        changes: &mut C,
    ) -> Option<usize> {
        let near = &namesakes[namesakes.partition_point(|&index| index < siblings.first_model)..];
        let spelt_as_sent = || {
            let r = &mut Reader::again(text, changes.draft()?.start()?, Limits::new());
            let sent = r.look_at(C::KEY?.0, |r| r.skipped())?;
            near.iter().take(MAX_SPELLINGS).find(|&&index| {
                let stored =
                    crate::json::write::text(|w| C::write_key_of(&self.models[index].model, w));
                stored.is_ok_and(|stored| is_same_scalar(sent, &stored, None))
            })
        };
        let exact = (near.len() > 1 && C::key_rule().is_some()).then(spelt_as_sent).flatten();
        exact.or(near.first()).or(namesakes.first()).copied()
    }

    /// Refuses a new object if its key, as it is now, is that of another.
    pub(crate) fn claim_key(&self, v: &mut Validation, siblings: Siblings, changes: &mut C) {
        let (Some((name, _)), SentKey::Valid) = (C::KEY, changes.sent_key()) else { return };
        let matching = &mut *self.matching.borrow_mut();
        let matching = matching.get_or_insert_default();
        let Some(key) = self.number_of(matching, siblings, changes) else { return };
        if matching.last_new.take() == Some(key) {
            return;
        }
        let is_again = matching.keys.is_new_again(key, siblings.number);
        if is_again || matching.namesakes(key).is_some() {
            v.report(if is_again { repeated() } else { taken() }.at(name));
            changes.draft().into_iter().for_each(|draft| draft.is_lost = true);
        }
    }
}

#[allow(missing_docs)]
impl<'s> Scope<'s> {
    /// The target of an object that makes a new model whatever is stored, because the request gives
    /// all that such a model has.
    #[inline(always)]
    pub fn new_object<C: Changes>(
        self,
        v: &mut Validation,
        changes: &mut C,
    ) -> Option<Target<'s, C>> {
        let presence = changes.draft().filter(|draft| !draft.is_broken)?.presence;
        v.descend()?;
        Some(Target::new(None, Mode::Create, self.at, self.inherited, presence))
    }
}
