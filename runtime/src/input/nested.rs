//! Which model does an object of a request mean: an existing one, or a new one?

use std::collections::{HashMap, HashSet};

use super::lookup::does_not_exist;
use super::valid::Changes;
use super::validation::{Action, Scene, Validation};
use crate::{Code, Fault, Reader};

/// How an object of a request is read.
#[derive(Debug, Clone, Copy)]
pub struct Reading {
    /// It is part of a patch.
    pub partial: bool,
    /// Its key is read even if that is read-only, to tell which model it means.
    pub keyed: bool,
}

impl Reading {
    /// For an item of a list, which is always given whole.
    pub const ITEM: Self = Self { partial: false, keyed: true };

    /// For an object that is a property of this one.
    #[must_use]
    pub const fn nested(self) -> Self {
        Self { keyed: true, ..self }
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
}

impl<M> Default for Draft<M> {
    fn default() -> Self {
        Self { base: None, members: 0, is_broken: false, is_lost: false }
    }
}

impl<M> Draft<M> {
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

#[doc(hidden)]
impl Reader<'_> {
    /// Reads an object into a draft.
    pub fn draft<C: Changes>(&mut self, reading: Reading) -> Option<C> {
        C::read(self, reading)
    }
}

/// The models that some objects of a request may mean.
pub struct Known<'m, M> {
    current: Vec<&'m M>,
    by_key: Option<HashMap<String, usize>>,
    /// Other models that may be linked, by key.
    stored: Option<&'m HashMap<String, M>>,
    seen: HashSet<String>,
    /// The action for an object that means an existing model.
    action: Action,
    is_list: bool,
}

/// What an object means.
pub(super) enum Meant<'m, M> {
    Current(usize),
    Stored(&'m M),
    New,
}

impl<'m, M> Known<'m, M> {
    /// For one nested object, which is merged in a partial update.
    pub fn one(current: Vec<&'m M>, parent: Action) -> Self {
        Self {
            is_list: false,
            action: if parent == Action::Update { parent } else { Action::Replace },
            ..Self::list(current)
        }
    }

    /// For the items of a list, or the values of a map.
    pub fn list(current: Vec<&'m M>) -> Self {
        Self {
            current,
            by_key: None,
            stored: None,
            seen: HashSet::new(),
            action: Action::Replace,
            is_list: true,
        }
    }

    /// Lets a key name a model that the parent does not have yet.
    #[must_use]
    pub fn or_stored(self, stored: &'m HashMap<String, M>) -> Self {
        Self { stored: Some(stored), ..self }
    }

    /// `None` if a fault has been reported.
    pub(super) fn find<C: Changes<Model = M>>(
        &mut self,
        v: &mut Validation,
        changes: &C,
    ) -> Option<Meant<'m, M>> {
        let (Some((name, is_writable)), Some(key)) = (C::KEY, changes.key()) else {
            return Some(if self.is_list || self.current.is_empty() {
                Meant::New
            } else {
                Meant::Current(0)
            });
        };
        let key = key?;
        let index_all = || {
            self.current
                .iter()
                .enumerate()
                .filter_map(|(index, model)| Some((C::key_of(model)?, index)))
                .collect()
        };
        let current =
            self.by_key.get_or_insert_with(index_all).get(&key).copied().map(Meant::Current);
        let meant = current
            .or_else(|| self.stored?.get(&key).map(Meant::Stored))
            .or(is_writable.then_some(Meant::New));
        let fault = match meant {
            _ if !self.seen.insert(key) => {
                Fault::new(Code::Unique, "An earlier item has this key.")
            }
            None => does_not_exist(),
            meant => return meant,
        };
        v.report(fault.at(name));
        None
    }

    /// The scene of a nested object, unless it cannot be checked further.
    pub fn scene<C: Changes<Model = M>>(
        &mut self,
        v: &mut Validation,
        changes: &mut C,
    ) -> Option<Scene<'m, M>>
    where
        M: Clone,
    {
        if changes.draft().is_some_and(|draft| draft.is_broken) {
            return None;
        }
        let meant = self.find(v, changes);
        let is_only_a_key =
            changes.key().is_some() && changes.draft().is_some_and(|draft| draft.members == 1);
        let existing = match meant {
            Some(Meant::Current(index)) => Some(self.current[index]),
            Some(Meant::Stored(model)) => Some(model),
            Some(Meant::New) | None => None,
        };
        if let Some(draft) = changes.draft() {
            (draft.base, draft.is_lost) = (existing.cloned(), meant.is_none());
        }
        let action = match existing {
            None => Action::Create,
            Some(_) if is_only_a_key => Action::Update,
            Some(_) => self.action,
        };
        meant.map(|_| Scene { action, existing, view: 0 })
    }
}
