//! The steps by which one property is checked.

use crate::json::read::problem::Rule;
use crate::serializer::input::given::{Given, State};
use crate::serializer::input::validation::reword_at;
use crate::serializer::input::{Action, Validation};
use crate::{Code, Fault};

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
            self.at(key, |v| {
                let is_inside = |fault: &Fault| {
                    fault
                        .pointer
                        .strip_prefix(&v.pointer)
                        .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
                };
                v.errors.faults.retain(|fault| !is_inside(fault));
            });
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
        match given.value.take_if(|_| given.state == State::Valid).map(hook) {
            Some(Ok(value)) => given.value = Some(value),
            Some(Err(fault)) => self.refuse(key, given, fault),
            None => {}
        }
    }

    /// Gives the faults of a property, and of its items, the spec's messages.
    pub fn word(&mut self, key: &str, messages: &[(&str, &'static str)]) {
        if !self.errors.is_empty() {
            self.at(key, |v| reword_at(&mut v.errors, &v.pointer, messages));
        }
    }
}
