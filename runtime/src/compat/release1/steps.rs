//! The steps by which one property is checked.

use std::sync::Arc;

use crate::json::read::problem::Rule;
use crate::serializer::input::given::{Given, State};
use crate::serializer::input::validation::{Found, Messages};
use crate::serializer::input::{Action, Link, Lookup, Validation, identity};
use crate::serializer::output::{Cursor, Frame, Models, Plan};
use crate::{Code, Encode, EncodeError, Errors, Fault, Writer};

/// The circumstances of one object of a request.
pub struct Scene<'m, M> {
    /// What is being done.
    pub action: Action,
    /// The model that is being changed.
    pub existing: Option<&'m M>,
    /// The index of the serializer's view.
    pub view: usize,
}

impl<M> Clone for Scene<'_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Copy for Scene<'_, M> {}

impl<M> Scene<'_, M> {
    /// Whether the action is one of these.
    pub fn is(&self, actions: &[Action]) -> bool {
        actions.contains(&self.action)
    }

    /// Whether a default is filled in. It must not reset what this client cannot set.
    pub fn takes_default(&self, is_settable: bool) -> bool {
        self.action == Action::Create || (self.action == Action::Replace && is_settable)
    }
}

#[allow(missing_docs)]
impl Validation {
    /// Forgets what the request said of a property, and any fault in that.
    pub fn ignore<T>(&mut self, key: &str, given: &mut Given<T>) {
        if std::mem::take(given).is_invalid() {
            self.at(key, |v| _ = v.note(Found::Amendment(retract)));
        }
    }

    pub fn refuse_read_only<T>(&mut self, key: &str, given: &mut Given<T>) {
        self.forbid(key, given, Rule::ReadOnly.to_fault());
    }

    /// Refuses a property that a guard does not allow, and passes the guard's answer on.
    pub fn permit<T>(&mut self, key: &str, given: &mut Given<T>, is_allowed: bool) -> bool {
        if !is_allowed {
            self.forbid(
                key,
                given,
                Fault::new(Code::PermissionDenied, "You may not set this field."),
            );
        }
        is_allowed
    }

    /// Decodes a constant default, if the property is absent.
    pub fn or_default<T>(
        &mut self,
        key: &str,
        given: &mut Given<T>,
        json: &str,
        read: impl FnOnce(&mut crate::Reader<'_>) -> Option<T>,
    ) {
        if given.is_absent() {
            self.decode(key, given, json, read);
        }
    }

    /// Takes a hook's default for a relation. `None` if that model's key cannot be read.
    pub fn set_link<T>(&mut self, key: &str, given: &mut Given<T>, link: Option<T>) {
        match link {
            Some(link) => given.set(link),
            None => self.refuse(key, given, crate::serializer::input::lookup::does_not_exist()),
        }
    }

    fn forbid<T>(&mut self, key: &str, given: &mut Given<T>, fault: Fault) {
        if !given.is_absent() {
            self.ignore(key, given);
            self.refuse(key, given, fault);
        }
    }

    pub fn require<T>(&mut self, key: &str, given: &mut Given<T>) {
        if given.is_absent() {
            self.refuse(key, given, Fault::new(Code::Required, "This field is required."));
        }
    }

    /// Passes a valid value through a hook.
    pub fn validate<T>(
        &mut self,
        key: &str,
        given: &mut Given<T>,
        hook: impl FnOnce(T) -> Result<T, Fault>,
    ) {
        if given.state() == State::Valid {
            given.change(|value| hook(value).map_err(|fault| self.report(fault.at(key))).ok());
        }
        if given.state() == State::Valid && !given.has_value() {
            *given = Given::invalid();
        }
    }

    /// Gives the faults of a property, and of its items, the spec's messages.
    pub fn word(&mut self, key: &str, messages: Messages) {
        if !self.is_clear() {
            self.at(key, |v| _ = v.note(Found::Messages(messages)));
        }
    }

    fn refuse<T>(&mut self, key: &str, given: &mut Given<T>, fault: Fault) {
        *given = Given::invalid();
        self.report(fault.at(key));
    }

    /// Decodes JSON that stands for a property of the object at hand.
    pub(super) fn decode<T>(
        &mut self,
        key: &str,
        given: &mut Given<T>,
        json: &str,
        read: impl FnOnce(&mut crate::Reader<'_>) -> Option<T>,
    ) {
        self.at(key, |v| match v.decode_text(json, read) {
            Some(value) => given.set(value),
            None => *given = Given::invalid(),
        });
    }
}

/// Drops the faults at a pointer, and inside the value there.
fn retract(errors: &mut Errors, pointer: &str) {
    let is_inside = |rest: &str| rest.is_empty() || rest.starts_with('/');
    errors.faults.retain(|fault| !fault.pointer.strip_prefix(pointer).is_some_and(is_inside));
}

#[doc(hidden)]
impl<T> Given<T> {
    /// What a unique property will hold: what the request gives, or else what the model has.
    pub fn or_existing<U: Clone>(
        &self,
        existing: &Option<U>,
        part: impl FnOnce(&T) -> Option<&U>,
    ) -> Option<U> {
        if self.is_absent() { existing.clone() } else { self.get().and_then(part).cloned() }
    }
}

#[allow(missing_docs)]
impl<K: Encode, M: Clone> Lookup<K, M> {
    /// A key that is missing gets one new model, however often it is named.
    pub fn resolve_or(&mut self, link: &mut Link<K, M>, new: impl FnOnce(&K) -> M) {
        let found = Arc::make_mut(&mut self.found).entry(identity(&link.key));
        link.model = Some(found.or_insert_with(|| new(&link.key)).clone());
    }
}

#[allow(missing_docs)]
impl<'a> Plan<'a> {
    /// Like `append_in`, with no envelope.
    pub fn append_items<M, K, S: Models<M, K>>(
        &self,
        buffer: &mut Vec<u8>,
        items: impl IntoIterator<Item = S::Item>,
        write: impl Fn(&mut Writer, Cursor<'a>, &M),
    ) -> Result<(), EncodeError> {
        self.append_in::<M, K, S>(&Frame::default(), buffer, items, write)
    }
}
