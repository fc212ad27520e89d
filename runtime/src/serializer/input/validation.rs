//! The faults of a request while it is validated, and where in it validation is.

use super::given::{Given, State};
use super::keep::Keep;
use super::tree::Node;
use crate::json::errors::push_token;
use crate::json::limits::StackGuard;
use crate::json::read::problem::Problem;
use crate::{Code, Errors, Fault, HookError, Limits, Reader};

/// The spec's own messages, by code.
pub(crate) type Messages = &'static [(&'static str, &'static str)];

/// The faults so far, and the value at hand.
pub struct Validation {
    pub(crate) errors: Errors,
    /// The faults of decoding. They have offsets, and get their pointers at the end.
    pub(crate) problems: Vec<Problem>,
    /// The messages for the faults at some pointers, which are put in at the end.
    pub(crate) messages: Vec<(String, Messages)>,
    /// Why the stored model could not be read. That is no fault of the request.
    pub(crate) failure: Option<HookError>,
    pub(crate) pointer: String,
    /// The JSON at `pointer`, unless no step of this request needs it.
    pub(crate) node: Option<Node>,
    /// What stays of the stored value at `pointer`, once a map or a list has been checked there.
    pub(crate) keep: Keep,
    /// How many lists and map entries have been entered.
    pub(crate) containers: usize,
    /// Also counts those past the cap.
    pub(crate) found: usize,
    pub(crate) limits: Limits,
    pub(crate) stack: StackGuard,
}

#[allow(missing_docs)]
impl Validation {
    #[inline]
    pub(crate) fn new(errors: Errors, limits: Limits) -> Self {
        Self {
            errors,
            problems: Vec::new(),
            messages: Vec::new(),
            failure: None,
            pointer: String::new(),
            node: None,
            keep: Keep::Nothing,
            containers: 0,
            found: 0,
            limits,
            stack: StackGuard::new(limits.stack_bytes),
        }
    }

    /// Reports a fault of the value at hand.
    pub fn report(&mut self, mut fault: Fault) {
        self.found += 1;
        if self.errors.len() >= self.limits.faults {
            self.errors.truncated = true;
            return;
        }
        fault.pointer.insert_str(0, &self.pointer);
        let is_repeat = |earlier: &Fault| {
            earlier.pointer == fault.pointer
                && earlier.code == fault.code
                && (fault.code == Code::Required || earlier.message == fault.message)
        };
        if !self.errors.iter().any(is_repeat) {
            self.errors.faults.push(fault);
        }
    }

    /// Reports the faults that were set aside when a property was decoded.
    pub(crate) fn admit(&mut self, problems: Vec<Problem>) {
        self.found += problems.len();
        if self.problems.len() <= self.limits.faults {
            self.problems.extend(problems);
        }
    }

    /// Reports what a hook has said of an object.
    pub fn judge(&mut self, outcome: Result<(), Errors>) {
        for fault in outcome.err().into_iter().flatten() {
            self.report(Fault { whole_object: fault.pointer.is_empty(), ..fault });
        }
    }

    /// Whether the stack has room for one more nested object. If not, that is a fault.
    #[inline]
    pub(crate) fn descend(&mut self) -> Option<()> {
        if self.stack.is_spent() { self.refuse_depth() } else { Some(()) }
    }

    #[cold]
    fn refuse_depth(&mut self) -> Option<()> {
        let limit = self.limits.stack_bytes;
        let message = format!("Nested too deeply: the limit max_stack_bytes is {limit}.");
        self.report(Fault::new(Code::LimitExceeded, message).with_limit(limit));
        None
    }

    /// Tells whether `check` found no fault.
    pub(crate) fn passes(&mut self, check: impl FnOnce(&mut Self)) -> bool {
        let found = self.found;
        check(self);
        self.found == found
    }

    /// Runs `check` at a member or an item of the value at hand, and tells whether it found no
    /// fault.
    #[inline(always)]
    pub(crate) fn at(&mut self, key: &str, check: impl FnOnce(&mut Self)) -> bool {
        let length = self.pointer.len();
        push_token(&mut self.pointer, key);
        let mut parent = None;
        if self.node.is_some() {
            self.enter(key, &mut parent);
        }
        let passes = self.passes(check);
        if parent.is_some() || self.node.is_some() {
            self.leave(key, &mut parent);
        }
        self.pointer.truncate(length);
        passes
    }

    /// Like `at`, for an index.
    pub fn at_item(&mut self, index: usize, check: impl FnOnce(&mut Self)) {
        self.at(itoa::Buffer::new().format(index), check);
    }

    fn enter(&mut self, key: &str, parent: &mut Option<Node>) {
        *parent = self.node.take();
        self.node = parent.as_mut().map(|parent| parent.take(key));
    }

    fn leave(&mut self, key: &str, parent: &mut Option<Node>) {
        if let (Some(parent), Some(child)) = (&mut *parent, self.node.take()) {
            parent.put_back(key, child);
        }
        self.node = parent.take();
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

    pub(crate) fn refuse<T>(&mut self, key: &str, given: &mut Given<T>, fault: Fault) {
        *given = Given::invalid();
        self.report(fault.at(key));
    }

    /// Decodes JSON that stands for the value at hand, and reports its faults.
    pub(crate) fn decode_text<T>(
        &mut self,
        json: &str,
        read: impl FnOnce(&mut Reader<'_>) -> Option<T>,
    ) -> Option<T> {
        crate::json::read::document(json, self.limits.max_bytes(usize::MAX), read)
            .map_err(|errors| errors.into_iter().for_each(|fault| self.report(fault)))
            .ok()
    }

    /// Like `decode_text`, for a property of the object at hand.
    pub(crate) fn decode<T>(
        &mut self,
        key: &str,
        given: &mut Given<T>,
        json: &str,
        read: impl FnOnce(&mut Reader<'_>) -> Option<T>,
    ) {
        self.at(key, |v| match v.decode_text(json, read) {
            Some(value) => given.set(value),
            None => *given = Given::invalid(),
        });
    }

    /// Gives the faults of a property, and of its items, the spec's messages.
    pub fn reword<T>(&mut self, key: &str, given: &Given<T>, messages: Messages) {
        if given.is_invalid() && self.messages.len() <= self.limits.faults.saturating_mul(8) {
            self.at(key, |v| v.messages.push((v.pointer.clone(), messages)));
        }
    }

    /// All faults: those of decoding in the order of `text`, and then the others.
    pub(crate) fn into_errors(mut self, text: &str) -> Errors {
        if !self.problems.is_empty() {
            let mut reader = Reader::new(text, self.limits);
            reader.problems = std::mem::take(&mut self.problems);
            let later = std::mem::replace(&mut self.errors, reader.into_errors());
            self.errors.truncated |= later.truncated;
            later.into_iter().for_each(|fault| self.report(fault));
        }
        for (pointer, messages) in &self.messages {
            reword_at(&mut self.errors, pointer, messages);
        }
        self.errors
    }
}

/// Gives the faults at a pointer, and at the items there, the spec's messages.
pub(crate) fn reword_at(errors: &mut Errors, pointer: &str, messages: &[(&str, &'static str)]) {
    let is_own = |rest: &str| {
        rest.is_empty()
            || rest.strip_prefix('/').is_some_and(|index| index.parse::<usize>().is_ok())
    };
    let own = errors.faults.iter_mut();
    for fault in own.filter(|fault| fault.pointer.strip_prefix(pointer).is_some_and(is_own)) {
        if let Some((_, message)) = messages.iter().find(|(code, _)| fault.code == *code) {
            fault.reword(message);
        }
    }
}
