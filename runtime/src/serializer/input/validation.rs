//! The faults of a request while it is validated, and where in it validation is.
//!
//! No pointer is built on the way down. A fault starts with the pointer from the value at hand, and
//! each step back up puts its key before that. So a valid request pays for none.

use super::fields::Collected;
use super::given::Given;
use super::keep::Keep;
use super::tree::Node;
use crate::json::errors::push_token;
use crate::json::limits::StackGuard;
use crate::json::read::problem::Problem;
use crate::{Code, Errors, Fault, HookError, Limits, Reader};

/// The spec's own messages, by code.
pub(crate) type Messages = &'static [(&'static str, &'static str)];

/// One step from a value to a member or an item of it.
#[derive(Clone, Copy)]
pub(crate) enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

impl Step<'_> {
    pub(crate) fn with_text<T>(self, then: impl FnOnce(&str) -> T) -> T {
        match self {
            Self::Key(key) => then(key),
            Self::Index(index) => then(itoa::Buffer::new().format(index)),
        }
    }
}

/// Counts the findings of a request, and so tells which are new.
pub(crate) type Serial = usize;

/// Something that validation has found at a place in the request.
pub(crate) struct Finding {
    serial: Serial,
    /// From the value at hand, or from the last value that held both.
    pub(crate) pointer: String,
    pub(crate) what: Found,
}

pub(crate) enum Found {
    /// Its own pointer goes on from that of the finding.
    Fault(Fault),
    /// For the faults here, and at the items here.
    Messages(Messages),
    /// A value that is claimed as unique. Whether that is a fault is known only later.
    Claim,
    /// Why the stored value could not be merged with a patch.
    Unmergeable(String),
    /// Changes the faults so far, given the pointer.
    Amendment(fn(&mut Errors, &str)),
}

/// The faults so far, and the value at hand.
pub struct Validation {
    pub(crate) findings: Vec<Finding>,
    serial: Serial,
    /// That of the last fault, or zero.
    last_fault: Serial,
    /// Also counts those past the cap.
    faults: usize,
    /// How many findings are messages.
    wordings: usize,
    /// The faults of decoding. They have offsets, and get their pointers at the end.
    pub(crate) problems: Vec<Problem>,
    /// Why the stored model could not be read. That is no fault of the request.
    pub(crate) failure: Option<HookError>,
    /// The JSON of the value at hand, while that is inside one which some step looks at.
    pub(crate) node: Option<Box<Node>>,
    /// What stays of the stored value, from when a map or a list has been checked until what holds
    /// that takes it.
    pub(crate) keep: Option<Box<Keep>>,
    pub(crate) collected: Option<Box<Collected>>,
    /// How many lists and map entries have been entered.
    pub(crate) containers: usize,
    pub(crate) limits: Limits,
    pub(crate) stack: StackGuard,
}

#[allow(missing_docs)]
impl Validation {
    #[inline]
    pub(crate) fn new(limits: Limits) -> Self {
        Self {
            findings: Vec::new(),
            serial: 0,
            last_fault: 0,
            faults: 0,
            wordings: 0,
            problems: Vec::new(),
            failure: None,
            node: None,
            keep: None,
            collected: None,
            containers: 0,
            limits,
            stack: StackGuard::new(limits.stack_bytes),
        }
    }

    /// Notes something about the value at hand, and tells its index among the findings.
    pub(crate) fn note(&mut self, what: Found) -> usize {
        self.serial += 1;
        self.findings.push(Finding { serial: self.serial, pointer: String::new(), what });
        self.findings.len() - 1
    }

    /// More than a reply has, since some may turn out to be the same.
    fn is_past_cap(&self) -> bool {
        self.faults > self.limits.faults.saturating_mul(2)
    }

    /// Reports a fault of the value at hand.
    #[cold]
    pub fn report(&mut self, fault: Fault) {
        self.count_faults(1);
        if !self.is_past_cap() {
            self.note(Found::Fault(fault));
        }
    }

    /// Reports a fault where something was found before. The whole request must be at hand.
    pub(crate) fn report_at(&mut self, finding: usize, mut fault: Fault) {
        fault.pointer.insert_str(0, &self.findings[finding].pointer);
        self.report(fault);
    }

    fn count_faults(&mut self, count: usize) {
        self.serial += 1;
        (self.last_fault, self.faults) = (self.serial, self.faults + count);
    }

    /// Notes that a patch cannot be merged with the stored value at hand.
    #[cold]
    pub(crate) fn fail_to_merge(&mut self, cause: String) {
        self.count_faults(0);
        self.note(Found::Unmergeable(cause));
    }

    /// Reports the faults that were set aside when a property was decoded.
    #[cold]
    pub(crate) fn admit(&mut self, problems: Vec<Problem>) {
        self.count_faults(0);
        if self.problems.len() <= self.limits.faults {
            self.problems.extend(problems);
        }
    }

    /// Reports what a hook has said of an object.
    #[inline]
    pub fn judge(&mut self, outcome: Result<(), Errors>) {
        for fault in outcome.err().into_iter().flatten() {
            self.report(Fault { whole_object: fault.pointer.is_empty(), ..fault });
        }
    }

    /// Whether nothing has gone wrong so far.
    #[inline]
    pub(crate) fn is_clear(&self) -> bool {
        self.last_fault == 0 && self.problems.is_empty() && self.failure.is_none()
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

    #[inline(always)]
    pub(crate) fn serial(&self) -> Serial {
        self.serial
    }

    /// Ends a step that began at a serial, and tells whether it found no fault.
    #[inline(always)]
    pub(crate) fn step_back(&mut self, step: Option<Step<'_>>, since: Serial) -> bool {
        self.serial == since || self.locate(step, since)
    }

    #[cold]
    fn locate(&mut self, step: Option<Step<'_>>, since: Serial) -> bool {
        let mut token = String::new();
        step.inspect(|step| step.with_text(|key| push_token(&mut token, key)));
        for finding in self.findings.iter_mut().rev().take_while(|own| own.serial > since) {
            finding.pointer.insert_str(0, &token);
        }
        self.last_fault <= since
    }

    /// Tells whether `check` found no fault.
    #[inline(always)]
    pub(crate) fn passes(&mut self, check: impl FnOnce(&mut Self)) -> bool {
        self.step(None, check)
    }

    /// Runs `check` one step further in, or with `None` at the value at hand, and tells whether it
    /// found no fault.
    #[inline(always)]
    fn step(&mut self, step: Option<Step<'_>>, check: impl FnOnce(&mut Self)) -> bool {
        let since = self.serial;
        let entered = step.filter(|_| self.node.is_some()).map(|step| (step, self.enter(step)));
        check(self);
        if let Some((step, parent)) = entered {
            self.leave(step, parent);
        }
        self.step_back(step, since)
    }

    #[inline(always)]
    pub(crate) fn at(&mut self, key: &str, check: impl FnOnce(&mut Self)) -> bool {
        self.step(Some(Step::Key(key)), check)
    }

    /// At the whole request, or at one of its items.
    #[inline(always)]
    pub(crate) fn at_top(&mut self, item: Option<usize>, check: impl FnOnce(&mut Self)) {
        self.step(item.map(Step::Index), check);
    }

    #[inline(always)]
    pub fn at_item(&mut self, index: usize, check: impl FnOnce(&mut Self)) {
        self.step(Some(Step::Index(index)), check);
    }

    /// Makes a child of the node at hand the node at hand, and gives the parent.
    #[inline(never)]
    fn enter(&mut self, step: Step<'_>) -> Box<Node> {
        let mut parent = self.node.take().unwrap_or_default();
        self.node = Some(Box::new(parent.take(step)));
        parent
    }

    #[inline(never)]
    fn leave(&mut self, step: Step<'_>, mut parent: Box<Node>) {
        parent.put_back(step, *self.node.take().unwrap_or_default());
        self.node = Some(parent);
    }

    /// Checks the parts of a property. A fault makes it invalid.
    pub fn within<T>(
        &mut self,
        key: &str,
        given: &mut Given<T>,
        check: impl FnOnce(&mut Self, &mut T),
    ) {
        if given.parts().is_some_and(|value| !self.at(key, |v| check(v, value))) {
            given.invalidate();
        }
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

    /// Gives the faults of a property, and of its items, the spec's messages.
    #[inline]
    pub fn reword<T>(&mut self, key: &str, given: &Given<T>, messages: Messages) {
        if given.is_invalid() {
            self.note_messages(key, messages);
        }
    }

    #[cold]
    pub(crate) fn note_messages(&mut self, key: &str, messages: Messages) {
        self.wordings += 1;
        if self.wordings <= self.limits.faults.saturating_mul(8) {
            self.at(key, |v| _ = v.note(Found::Messages(messages)));
        }
    }

    /// All faults: those of decoding in the order of `text`, and then the others.
    #[cold]
    pub(crate) fn take_errors(&mut self, text: &str) -> Result<Errors, HookError> {
        let (mut errors, mut wordings) = (Errors::default(), Vec::new());
        if !self.problems.is_empty() {
            let mut reader = Reader::new(text, self.limits);
            reader.problems = std::mem::take(&mut self.problems);
            errors = reader.into_errors();
        }
        errors.truncated |= self.is_past_cap();
        for Finding { pointer, what, .. } in self.findings.drain(..) {
            match what {
                Found::Fault(mut fault) => {
                    fault.pointer.insert_str(0, &pointer);
                    add(&mut errors, fault, self.limits);
                }
                Found::Messages(messages) => wordings.push((pointer, messages)),
                Found::Claim => {}
                Found::Amendment(amend) => amend(&mut errors, &pointer),
                Found::Unmergeable(cause) => {
                    return Err(format!("cannot merge a patch into {pointer}: {cause}").into());
                }
            }
        }
        for (pointer, messages) in wordings {
            reword_at(&mut errors, &pointer, messages);
        }
        self.failure.take().map_or(Ok(errors), Err)
    }
}

/// Adds a fault, unless it is there already.
fn add(errors: &mut Errors, fault: Fault, limits: Limits) {
    let is_repeat = |earlier: &Fault| {
        earlier.pointer == fault.pointer
            && earlier.code == fault.code
            && (fault.code == Code::Required || earlier.message == fault.message)
    };
    if errors.len() >= limits.faults {
        errors.truncated = true;
    } else if !errors.iter().any(is_repeat) {
        errors.faults.push(fault);
    }
}

/// Gives the faults at a pointer, and at the items there, the spec's messages.
fn reword_at(errors: &mut Errors, pointer: &str, messages: Messages) {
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
