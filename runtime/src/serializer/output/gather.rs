//! Finding the models of a reply for `prepare` hooks, before it is written.

use std::collections::HashSet;

use super::plan::{Cursor, CursorIdentity};
use crate::json::limits::StackGuard;
use crate::{EncodeError, HookError, Limits};

/// The models for one hook. Each is there once, however often the reply has it.
pub struct Gathered<'m, M> {
    models: Vec<&'m M>,
    addresses: HashSet<usize>,
}

impl<M> Default for Gathered<'_, M> {
    fn default() -> Self {
        Self { models: Vec::new(), addresses: HashSet::new() }
    }
}

#[allow(missing_docs)]
impl<'m, M> Gathered<'m, M> {
    pub fn push(&mut self, model: &'m M) {
        if self.addresses.insert(std::ptr::from_ref(model).addr()) {
            self.models.push(model);
        }
    }

    /// The models, unless there are none.
    pub fn models(&self) -> Option<&[&'m M]> {
        Some(&self.models[..]).filter(|models| !models.is_empty())
    }
}

/// The models that have been looked into, so that shared and cyclic ones cost no more than others.
pub struct Visits {
    seen: HashSet<(usize, CursorIdentity)>,
    stack: StackGuard,
    is_too_deep: bool,
}

impl Default for Visits {
    fn default() -> Self {
        let stack = StackGuard::new(Limits::new().stack_bytes);
        Self { seen: HashSet::new(), stack, is_too_deep: false }
    }
}

#[allow(missing_docs)]
impl Visits {
    /// Whether a model has yet to be looked into under this cursor.
    pub fn is_new<M>(&mut self, at: Cursor<'_>, model: &M) -> bool {
        self.is_too_deep |= self.stack.is_spent();
        !self.is_too_deep && self.seen.insert((std::ptr::from_ref(model).addr(), at.identity()))
    }

    pub fn finish(&self) -> Result<(), EncodeError> {
        match self.is_too_deep {
            true => Err(HookError::from("the value is nested too deeply").into()),
            false => Ok(()),
        }
    }
}
