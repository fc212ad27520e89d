//! Matches the nested objects of a request to stored models.

use std::collections::{HashMap, HashSet};

use super::steps::Scene;
use crate::serializer::input::draft::Base;
use crate::serializer::input::lookup::does_not_exist;
use crate::serializer::input::{Action, Changes, Validation};
use crate::{Code, Fault};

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
            changes.key().is_some() && changes.draft().is_some_and(|draft| draft.members.0 == 1);
        let existing = match meant {
            Some(Meant::Current(index)) => Some(self.current[index]),
            Some(Meant::Stored(model)) => Some(model),
            Some(Meant::New) | None => None,
        };
        if let Some(draft) = changes.draft() {
            (draft.base, draft.is_lost) = (Base::copy_of(existing), meant.is_none());
        }
        let action = match existing {
            None => Action::Create,
            Some(_) if is_only_a_key => Action::Update,
            Some(_) => self.action,
        };
        meant.map(|_| Scene { action, existing, view: 0 })
    }
}
