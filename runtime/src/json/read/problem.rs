//! Faults as the reader notes them: an offset and a rule, with no text yet, since most of those
//! of a union's trials are thrown away.

use std::collections::HashMap;

use super::{Reader, State, locate};
use crate::json::errors::push_token;
use crate::json::kind::Kinds;
use crate::json::number::Bound;
use crate::{Code, Errors, Fault, Limits, Value};

#[derive(Clone)]
pub(crate) struct Problem {
    pub(crate) at: usize,
    pub(crate) rule: Rule,
    /// The spec's own wording.
    pub(crate) message: Option<&'static str>,
}

/// What a length counts.
#[derive(Clone, Copy)]
pub(crate) enum Unit {
    Characters,
    Items,
    Properties,
}

/// The values that would have been accepted.
#[derive(Clone, Copy)]
pub(crate) enum Choices {
    Strings(&'static [&'static str]),
    Integers(&'static [i64]),
    Json(&'static [&'static str]),
}

/// What a value broke.
#[derive(Clone)]
pub(crate) enum Rule {
    Type(Kinds),
    NotNull,
    Never,
    /// The object at the offset lacks this key.
    Required(&'static str),
    UnknownKey,
    ReadOnly,
    DuplicateKey,
    Choice(Choices),
    MinLength(usize, Unit),
    MaxLength(usize, Unit),
    Minimum(Bound),
    Maximum(Bound),
    Above(Bound),
    Below(Bound),
    MultipleOf(Bound),
    Pattern(&'static str),
    Format(&'static str),
    Unique,
    MinContains(usize),
    MaxContains(usize),
    Not,
    Ambiguous,
    /// The rest of a list or a map was skipped, because there are enough faults before it.
    Unread,
    Own(Box<Fault>),
}

/// Why a document cannot be read on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stop {
    Syntax(&'static str),
    Size,
    Depth,
    Stack,
    RegexSteps,
    /// In an object that a check looks at.
    DuplicateKey,
}

impl Choices {
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Strings(all) | Self::Json(all) => all.len(),
            Self::Integers(all) => all.len(),
        }
    }

    fn to_fault(self) -> Fault {
        const SHOWN: usize = 10;
        let values: Vec<Value> = match self {
            Self::Strings(all) => all.iter().map(|&choice| choice.into()).collect(),
            Self::Integers(all) => all.iter().map(|&choice| choice.into()).collect(),
            Self::Json(all) => all.iter().map(|json| json.parse().unwrap_or_default()).collect(),
        };
        let shown = values.iter().take(SHOWN).map(Value::to_string).collect::<Vec<_>>().join(", ");
        let message = match values.len() {
            1 => format!("Must be {shown}."),
            0..=SHOWN => format!("Must be one of {shown}."),
            count => format!("Must be one of {shown}, or {} others.", count - SHOWN),
        };
        Fault::new(Code::InvalidChoice, message).with_limit(values)
    }
}

impl Rule {
    pub(crate) fn to_fault(&self) -> Fault {
        let length = |code, side: &str, count: usize, unit: Unit| {
            let (one, many) = match unit {
                Unit::Characters => ("character", "characters"),
                Unit::Items => ("item", "items"),
                Unit::Properties => ("property", "properties"),
            };
            let unit = if count == 1 { one } else { many };
            Fault::new(code, format!("Must have at {side} {count} {unit}.")).with_limit(count)
        };
        let number = |code, relation: &str, bound: Bound| {
            Fault::new(code, format!("Must be {relation} {bound}.")).with_limit(bound.to_value())
        };
        let contains = |side: &str, count: usize| {
            Fault::invalid(format!("At {side} {count} of the items must be of the required kind."))
                .with_limit(count)
        };
        match *self {
            Self::Type(kinds) => Fault::invalid(format!("Expected {kinds}.")),
            Self::NotNull => Fault::new(Code::Null, "This field may not be null."),
            Self::Never => Fault::invalid("No value is allowed here."),
            Self::Required(key) => Fault::new(Code::Required, "This field is required.").at(key),
            Self::UnknownKey => Fault::new(Code::UnknownField, "This field is not allowed."),
            Self::ReadOnly => Fault::new(Code::ReadOnly, "This field is read-only."),
            Self::DuplicateKey => {
                Fault::new(Code::DuplicateKey, "This key appears more than once.")
            }
            Self::Choice(choices) => choices.to_fault(),
            Self::MinLength(count, unit) => length(Code::MinLength, "least", count, unit),
            Self::MaxLength(count, unit) => length(Code::MaxLength, "most", count, unit),
            Self::Minimum(bound) => number(Code::MinValue, "at least", bound),
            Self::Maximum(bound) => number(Code::MaxValue, "at most", bound),
            Self::Above(bound) => number(Code::MinValue, "greater than", bound),
            Self::Below(bound) => number(Code::MaxValue, "less than", bound),
            Self::MultipleOf(bound) => number(Code::Invalid, "a multiple of", bound),
            Self::Pattern(source) => {
                Fault::invalid(format!("Must match the pattern {source}")).with_limit(source)
            }
            Self::Format(name) => {
                Fault::invalid(format!("Must be a valid {name}.")).with_limit(name)
            }
            Self::Unique => Fault::new(Code::Unique, "This item repeats an earlier one."),
            Self::MinContains(count) => contains("least", count),
            Self::MaxContains(count) => contains("most", count),
            Self::Not => Fault::invalid("This value is ruled out."),
            Self::Ambiguous => {
                Fault::invalid("Matches more than one alternative, and must match exactly one.")
            }
            Self::Unread => Fault::invalid("The value could not be read."),
            Self::Own(ref fault) => Fault::clone(fault),
        }
    }

    fn is_about_whole_object(&self, first_byte: u8) -> bool {
        match self {
            Self::Type(kinds) => *kinds == Kinds::OBJECT,
            Self::MinLength(..) | Self::MaxLength(..) | Self::Not | Self::Ambiguous => {
                first_byte == b'{'
            }
            _ => false,
        }
    }
}

impl Stop {
    pub(crate) fn to_fault(self, text: &str, at: usize, limits: Limits) -> Fault {
        let past = |code, what: &str, name: &str, limit: usize| {
            let mut fault =
                Fault::new(code, format!("{what}: the limit {name} is {limit}.")).with_limit(limit);
            fault.pointer = locate::pointer(text, at);
            fault
        };
        let exceeded = Code::LimitExceeded;
        match self {
            Self::Syntax(cause) => {
                let (line, column) = locate::line_and_column(text, at);
                let ended = at >= text.len() && cause.starts_with("expected");
                let cause = if ended { "the document ends early" } else { cause };
                Fault::new(
                    Code::ParseError,
                    format!("Invalid JSON at line {line}, column {column}: {cause}."),
                )
                .with_position(line, column)
            }
            Self::DuplicateKey => {
                Fault { pointer: locate::pointer(text, at), ..Rule::DuplicateKey.to_fault() }
            }
            Self::Size => {
                past(Code::TooLarge, "The document is too large", "max_bytes", limits.bytes)
            }
            Self::Depth => past(exceeded, "Nested too deeply", "max_depth", limits.depth),
            Self::Stack => {
                past(exceeded, "Nested too deeply", "max_stack_bytes", limits.stack_bytes)
            }
            Self::RegexSteps => {
                past(exceeded, "The pattern takes too long", "max_regex_steps", limits.regex_steps)
            }
        }
    }
}

impl Reader<'_> {
    #[cold]
    pub(crate) fn into_errors(mut self) -> Errors {
        if let State::Stopped(at, stop) = self.state {
            return stop.to_fault(self.text, at, self.limits).into();
        }
        if self.problems.is_empty() {
            return Fault::invalid("The value could not be read.").into();
        }
        let count = self.problems.len();
        self.problems.retain(|problem| !matches!(problem.rule, Rule::Unread));
        let truncated = count > self.limits.faults || count > self.problems.len();
        self.problems.truncate(self.limits.faults);

        let mut faults: Vec<Fault> = Vec::new();
        let mut known = HashMap::new();
        for fault in self.into_faults() {
            // A type and a check may find the same thing. The check comes later, and has the
            // schema's limit where the type has only its own range.
            let wording = (fault.code == Code::Invalid).then(|| fault.message.clone());
            let index =
                *known.entry((fault.pointer.clone(), fault.code, wording)).or_insert(faults.len());
            match faults.get_mut(index) {
                Some(earlier) => *earlier = fault,
                None => faults.push(fault),
            }
        }
        Errors { faults, truncated, item: None }
    }

    /// One fault for each problem, in the order of the document.
    pub(crate) fn into_faults(mut self) -> Vec<Fault> {
        self.problems.sort_by_key(|problem| problem.at);
        let mut locator = locate::Locator::new(self.text);
        let fault = |problem: &Problem| {
            let mut fault = problem.rule.to_fault();
            let mut pointer = String::new();
            locator.keys_at(problem.at).for_each(|key| push_token(&mut pointer, &key));
            fault.pointer.insert_str(0, &pointer);
            fault.whole_object |= problem.rule.is_about_whole_object(self.byte(problem.at));
            if let Some(message) = problem.message {
                fault.reword(message);
            }
            fault
        };
        self.problems.iter().map(fault).collect()
    }
}
