//! The faults of a request while its hooks run, and where in it they are running.

use super::given::{Given, State};
use crate::errors::push_token;
use crate::output::{Same, Via};
use crate::read::problem::Rule;
use crate::{Code, Errors, Fault, Joined, Limits, Map};

/// What is being done with an object.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    /// A new model is made.
    Create,
    /// An existing one gets a whole input, as by PUT.
    Replace,
    /// An existing one gets a part, as by PATCH.
    Update,
}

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

/// The faults so far, and the pointer of the value at hand.
pub struct Validation {
    pub(super) errors: Errors,
    pub(super) pointer: String,
    /// Also counts those past the cap.
    found: usize,
    pub(super) limits: Limits,
}

#[allow(missing_docs)]
impl Validation {
    pub(super) fn new(errors: Errors, limits: Limits) -> Self {
        Self { errors, pointer: String::new(), found: 0, limits }
    }

    /// Reports a fault of the value at hand.
    pub fn report(&mut self, mut fault: Fault) {
        self.found += 1;
        fault.pointer.insert_str(0, &self.pointer);
        let is_repeat = |earlier: &Fault| {
            earlier.pointer == fault.pointer
                && earlier.code == fault.code
                && (fault.code == Code::Required || earlier.message == fault.message)
        };
        if self.errors.len() >= self.limits.faults {
            self.errors.truncated = true;
        } else if !self.errors.iter().any(is_repeat) {
            self.errors.faults.push(fault);
        }
    }

    /// Reports what a hook has said of an object.
    pub fn judge(&mut self, outcome: Result<(), Errors>) {
        for fault in outcome.err().into_iter().flatten() {
            self.report(Fault { whole_object: fault.pointer.is_empty(), ..fault });
        }
    }

    /// Tells whether `check` found no fault.
    pub(super) fn at(&mut self, key: &str, check: impl FnOnce(&mut Self)) -> bool {
        let (length, found) = (self.pointer.len(), self.found);
        push_token(&mut self.pointer, key);
        check(self);
        self.pointer.truncate(length);
        self.found == found
    }

    /// Checks the parts of a property. A fault makes it invalid.
    pub fn within<T>(
        &mut self,
        key: &str,
        given: &mut Given<T>,
        check: impl FnOnce(&mut Self, &mut T),
    ) {
        if let Some(value) = &mut given.value
            && !self.at(key, |v| check(v, value))
        {
            given.state = State::Invalid;
        }
    }

    pub(super) fn refuse<T>(&mut self, key: &str, given: &mut Given<T>, fault: Fault) {
        *given = Given { state: State::Invalid, ..Given::default() };
        self.report(fault.at(key));
    }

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

    pub(super) fn decode<T>(
        &mut self,
        key: &str,
        given: &mut Given<T>,
        json: &str,
        read: impl FnOnce(&mut crate::Reader<'_>) -> Option<T>,
    ) {
        match crate::read::document(json, self.limits.max_bytes(usize::MAX), read) {
            Ok(value) => given.set(value),
            Err(errors) => errors.into_iter().for_each(|fault| self.refuse(key, given, fault)),
        }
    }

    /// Takes a hook's default for a relation. `None` if that model's key cannot be read.
    pub fn set_link<T>(&mut self, key: &str, given: &mut Given<T>, link: Option<T>) {
        match link {
            Some(link) => given.set(link),
            None => self.refuse(key, given, super::lookup::does_not_exist()),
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
        if self.errors.is_empty() {
            return;
        }
        self.at(key, |v| {
            let is_own = |rest: &str| {
                rest.is_empty()
                    || rest.strip_prefix('/').is_some_and(|index| index.parse::<usize>().is_ok())
            };
            for fault in v
                .errors
                .faults
                .iter_mut()
                .filter(|fault| fault.pointer.strip_prefix(&v.pointer).is_some_and(is_own))
            {
                if let Some((_, message)) = messages.iter().find(|(code, _)| fault.code == *code) {
                    fault.reword(message);
                }
            }
        });
    }
}

/// A value that has `L`s in it, inside any options, lists and maps. `How` keeps the impls apart.
pub trait Walk<L, How> {
    /// Calls `visit` for each, with the pointer at it.
    fn walk(&mut self, v: &mut Validation, visit: &mut impl FnMut(&mut Validation, &mut L));
}

impl<L> Walk<L, Same> for L {
    fn walk(&mut self, v: &mut Validation, visit: &mut impl FnMut(&mut Validation, &mut L)) {
        visit(v, self);
    }
}

impl<L, How, T: Walk<L, How>> Walk<L, Via<How>> for Box<T> {
    fn walk(&mut self, v: &mut Validation, visit: &mut impl FnMut(&mut Validation, &mut L)) {
        T::walk(self, v, visit);
    }
}

impl<L, How, T: Walk<L, How>> Walk<L, Via<How>> for Option<T> {
    fn walk(&mut self, v: &mut Validation, visit: &mut impl FnMut(&mut Validation, &mut L)) {
        self.iter_mut().for_each(|value| value.walk(v, visit));
    }
}

impl<L, How, T: Walk<L, How>> Walk<L, Via<How>> for Vec<T> {
    fn walk(&mut self, v: &mut Validation, visit: &mut impl FnMut(&mut Validation, &mut L)) {
        for (index, item) in self.iter_mut().enumerate() {
            v.at(itoa::Buffer::new().format(index), |v| item.walk(v, visit));
        }
    }
}

impl<L, How, T: Walk<L, How>, const SEPARATOR: char> Walk<L, Via<How>> for Joined<T, SEPARATOR> {
    fn walk(&mut self, v: &mut Validation, visit: &mut impl FnMut(&mut Validation, &mut L)) {
        <Vec<T> as Walk<L, Via<How>>>::walk(&mut self.0, v, visit);
    }
}

impl<L, How, T: Walk<L, How>> Walk<L, Via<How>> for Map<T> {
    fn walk(&mut self, v: &mut Validation, visit: &mut impl FnMut(&mut Validation, &mut L)) {
        for (key, value) in self {
            v.at(key, |v| value.walk(v, visit));
        }
    }
}

impl Validation {
    /// Calls `visit` for each `L` in a value.
    pub fn each<L, How>(
        &mut self,
        value: &mut impl Walk<L, How>,
        mut visit: impl FnMut(&mut Self, &mut L),
    ) {
        value.walk(self, &mut visit);
    }

    /// Calls a hook for each valid object in a property, with the parent of that property.
    pub fn each_with_parent<P, T: Walk<L, How>, L: super::Changes, How>(
        &mut self,
        key: &str,
        parent: &mut P,
        field: impl Fn(&mut P) -> &mut Given<T>,
        hook: impl Fn(&L, &P) -> Result<(), Errors>,
    ) {
        let mut taken = std::mem::take(field(parent));
        self.within(key, &mut taken, |v, value| {
            v.each(value, |v, item| {
                if item.is_valid() {
                    v.judge(hook(item, parent));
                }
            });
        });
        *field(parent) = taken;
    }
}
