//! The keywords of JSON Schema, applied to a value's text.
//!
//! A check looks at the JSON and not at the decoded value, so one implementation of each keyword
//! serves every Rust type, and numbers are judged before they are rounded. As in JSON Schema, a
//! keyword passes any value that is not of its type.

mod applicators;
mod array;
mod canonical;
mod object;
mod scalar;

use std::borrow::Cow;
use std::collections::HashSet;
use std::ops::Range;

use foldhash::HashMap;

pub use crate::json::formats::syntax::Format;
use crate::json::kind::Kind;
use crate::json::read::Mode;
use crate::json::read::problem::{Rule, Stop};
use crate::{Decode, Reader};

/// A schema, or the part of one that a type cannot say.
pub type Check = fn(&mut Json<'_, '_>);

/// One value of a document, with valid syntax.
pub struct Json<'r, 'a> {
    pub(crate) r: &'r mut Reader<'a>,
    start: usize,
    end: usize,
    /// With `start == end` there is no text, and this is all that a keyword has.
    known: Known<'r>,
    /// Its items or members in [`Workspace::children`], once a keyword has asked for them.
    children: Option<Range<usize>>,
    /// Where the marks of the current schema start in [`Workspace::evaluated`].
    scope: usize,
}

/// What a decoded value tells of its JSON. Most keywords need no more.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Known<'v> {
    Nothing,
    Null,
    Integer(i128),
    /// The float that is nearest to the number.
    Rounded(f64),
    String(&'v str),
    /// The length of an array.
    Items(usize),
}

/// What the checks of a document share.
#[derive(Default)]
pub(crate) struct Workspace<'a> {
    children: Vec<Child<'a>>,
    /// The children that a keyword has looked at, for `unevaluated*`.
    evaluated: Vec<usize>,
    /// By check and offset. Keeps alternatives that share a recursive property polynomial.
    outcomes: Option<HashMap<(usize, usize), Outcome>>,
    /// Whether faults are being counted, rather than reported.
    weighing: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Passed,
    Failed,
}

/// An item, or a member.
struct Child<'a> {
    key: Cow<'a, str>,
    key_at: usize,
    value: Range<usize>,
}

#[doc(hidden)]
impl Reader<'_> {
    /// Reads a value, and checks its JSON.
    #[inline(always)]
    pub fn read_checked<T: Decode>(&mut self, check: Check) -> Option<T> {
        self.read_by(check)
    }

    /// Like `read_checked`. Each check is a type of its own here, so that it can be inlined.
    #[inline(always)]
    pub fn read_by<T: Decode>(&mut self, check: impl Fn(&mut Json<'_, '_>)) -> Option<T> {
        let start = self.start();
        let value = T::decode(self);
        self.check_value(start, &value, check);
        value
    }

    /// Where the next value starts.
    pub fn position(&mut self) -> usize {
        self.start()
    }

    /// Checks the JSON of the value that has been read from a position on.
    pub fn check_since(&mut self, start: usize, check: Check) {
        self.run_check(start..self.at, check);
    }

    /// Reads a value with `read`, and checks its JSON.
    #[inline(always)]
    pub fn checked<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Option<T>,
        check: Check,
    ) -> Option<T> {
        let start = self.start();
        let value = read(self);
        self.run_check(start..self.at, check);
        value
    }
}

impl Reader<'_> {
    #[inline(always)]
    pub(crate) fn run_check(&mut self, value: Range<usize>, check: Check) {
        self.check_undecoded(value, check);
    }

    /// Checks what has been read from `start` on. `value` is as the JSON has it, with nothing
    /// cleaned or left out.
    #[inline(always)]
    pub(crate) fn check_value<T: Decode>(
        &mut self,
        start: usize,
        value: &Option<T>,
        check: impl Fn(&mut Json<'_, '_>),
    ) {
        match value {
            Some(value) if self.is_reading() && !self.is_lenient() => {
                self.check_text(start..self.at, T::known(value), check);
            }
            _ => self.check_slowly(start..self.at, &check),
        }
    }

    /// Checks the document, once it has been read.
    pub(crate) fn check_whole(&mut self, check: &dyn Fn(&mut Json<'_, '_>)) {
        self.check_slowly(0..self.at, check);
    }

    /// Checks a value that has no text. The reader stops if a keyword needs that.
    #[inline(always)]
    pub(crate) fn check_known(&mut self, known: Known<'_>, check: impl Fn(&mut Json<'_, '_>)) {
        check(&mut Json { r: self, start: 0, end: 0, known, children: None, scope: 0 });
    }

    /// A lenient reader leaves checks to `validate`, but they still tell which branch fits best.
    #[inline(never)]
    fn weigh_leniently(&mut self, value: Range<usize>, check: &dyn Fn(&mut Json<'_, '_>)) {
        if !self.unions.is_running() {
            return;
        }
        let problems = self.problems.len();
        self.mode = Mode::Validating;
        self.tentatively(1, |r| r.check_text(value, Known::Nothing, check));
        self.mode = Mode::Lenient;
        if self.problems.len() > problems {
            self.problems.truncate(problems);
            self.unions.guess();
        }
    }

    /// One copy serves all checks.
    #[inline(never)]
    fn check_slowly(&mut self, value: Range<usize>, check: &dyn Fn(&mut Json<'_, '_>)) {
        self.check_undecoded(value, check);
    }

    #[inline(always)]
    fn check_undecoded(&mut self, value: Range<usize>, check: impl Fn(&mut Json<'_, '_>)) {
        if !self.is_reading() {
            return;
        }
        if self.is_lenient() {
            return self.weigh_leniently(value, &check);
        }
        self.check_text(value, Known::Nothing, check);
    }

    #[inline(always)]
    fn check_text(
        &mut self,
        Range { start, end }: Range<usize>,
        known: Known<'_>,
        check: impl Fn(&mut Json<'_, '_>),
    ) {
        let scope = self.checks.evaluated.len();
        let mut json = Json { r: self, start, end, known, children: None, scope };
        check(&mut json);
        if let Some(children) = json.children {
            self.checks.children.truncate(children.start);
            self.checks.evaluated.truncate(scope);
        }
    }
}

impl<'a> Json<'_, 'a> {
    /// The type of the value.
    #[inline(always)]
    pub fn kind(&self) -> Kind {
        match self.known {
            Known::Nothing => Kind::of(self.r.byte(self.start)),
            Known::Null => Kind::Null,
            Known::Integer(_) | Known::Rounded(_) => Kind::Number,
            Known::String(_) => Kind::String,
            Known::Items(_) => Kind::Array,
        }
    }

    /// Whether the value's JSON is at hand. If not, the reader stops, and the verdict is void.
    #[inline(always)]
    fn has_text(&mut self) -> bool {
        if self.start == self.end {
            self.r.stop(Stop::Syntax("expected a value"));
        }
        self.start < self.end
    }

    #[inline(always)]
    fn text(&mut self) -> &'a str {
        if self.has_text() { self.r.slice(self.start, self.end) } else { "0" }
    }

    #[inline(always)]
    pub(crate) fn require(&mut self, holds: bool, rule: impl FnOnce() -> Rule) {
        if !holds {
            self.r.report(self.start, rule());
        }
    }

    /// The value's children, if it is of that kind.
    #[inline(always)]
    fn children_of(&mut self, kind: Kind) -> Range<usize> {
        if self.kind() != kind || !self.r.is_reading() {
            return 0..0;
        }
        self.children.clone().unwrap_or_else(|| self.list_children())
    }

    #[inline(never)]
    fn list_children(&mut self) -> Range<usize> {
        if !self.has_text() {
            return 0..0;
        }
        let children = self.find_children();
        if let Some(at) = self.repeated_key(children.clone()) {
            // Not just a fault: under `not`, that would let the value in.
            self.r.stop_at(at, Stop::DuplicateKey);
        }
        self.children.insert(children).clone()
    }

    fn find_children(&mut self) -> Range<usize> {
        let first = self.r.checks.children.len();
        self.r.checks.children.reserve(16);
        let (start, is_object) = (self.start, self.kind() == Kind::Object);
        let note = |r: &mut Reader<'a>, key, key_at| {
            let start = r.start();
            r.skip_valid();
            r.checks.children.push(Child { key, key_at, value: start..r.at });
        };
        self.r.tentatively(1, |r| {
            r.at = start;
            if is_object {
                let mut first = r.enter().is_some();
                while r.next_member(std::mem::take(&mut first)) {
                    let key_at = r.at;
                    let Some(key) = r.key() else { break };
                    note(r, key, key_at);
                }
            } else if let Some(mut items) = r.items() {
                while items.advance(r) {
                    note(r, Cow::Borrowed(""), 0);
                }
            }
        });
        first..self.r.checks.children.len()
    }

    fn repeated_key(&self, children: Range<usize>) -> Option<usize> {
        let members = &self.r.checks.children[children];
        let mut keys = None;
        let repeats = |&(index, member): &(usize, &'_ Child<'a>)| match members.len() {
            0..=16 => members[..index].iter().any(|earlier| earlier.key == member.key),
            _ => !keys.get_or_insert_with(HashSet::new).insert(member.key.clone()),
        };
        (self.kind() == Kind::Object)
            .then(|| members.iter().enumerate().find(repeats))?
            .map(|(_, member)| member.key_at)
    }

    /// Checks a child, and marks it as evaluated.
    fn descend(&mut self, child: usize, check: Check) {
        self.r.checks.evaluated.push(child);
        self.check_child(child, check);
    }

    fn check_child(&mut self, child: usize, check: Check) {
        let r = &mut *self.r;
        let value = r.checks.children[child].value.clone();
        if !matches!(r.byte(value.start), b'{' | b'[') {
            return r.run_check(value, check);
        }
        if r.stack.is_spent() {
            return r.stop_at(value.start, Stop::Stack);
        }
        let key = (check as usize, value.start);
        let problems = r.problems.len();
        match r.checks.outcomes.as_ref().and_then(|outcomes| outcomes.get(&key)) {
            Some(Outcome::Passed) => {}
            Some(Outcome::Failed) if r.checks.weighing => r.report(value.start, Rule::Not),
            _ if r.is_reading() => {
                r.run_check(value, check);
                let outcome =
                    if r.problems.len() == problems { Outcome::Passed } else { Outcome::Failed };
                r.checks.outcomes.get_or_insert_default().insert(key, outcome);
            }
            _ => {}
        }
    }
}
