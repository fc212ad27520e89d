//! Checks of a value's JSON, for what a type cannot say.

use std::rc::Rc;

use super::Format;
use crate::schema::{Kinds, Limit, Pattern, Place};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct CheckId(pub(crate) usize);

/// The check of a value, or of a schema that is referred to. It may be shared or recursive.
pub(crate) struct CheckFunction {
    pub(crate) name: String,
    pub(crate) place: Place,
    pub(crate) steps: Vec<Step>,
}

/// A subschema.
#[derive(Clone, PartialEq)]
pub(crate) enum Check {
    Inline(Vec<Step>),
    Function(CheckId),
}

impl Check {
    pub(crate) fn steps(&self) -> &[Step] {
        if let Self::Inline(steps) = self { steps } else { &[] }
    }

    pub(super) fn is_trivial(&self) -> bool {
        matches!(self, Self::Inline(steps) if steps.is_empty())
    }
}

/// A keyword.
#[derive(Clone, PartialEq)]
pub(crate) enum Step {
    Never,
    /// `Never`, for a property.
    Unknown,
    Kinds(Kinds),
    Strings(Vec<String>),
    /// Each as JSON.
    Values(Vec<String>),
    Limit(Limit),
    Format(Format),
    /// The most digits of a decimal: in all, and after the point.
    Digits(Option<u32>, Option<u32>),
    /// Sizes are in bytes.
    File {
        min: u64,
        max: Option<u64>,
        media_types: Vec<String>,
        is_image: bool,
    },
    Required(Vec<Rc<str>>),
    Property(Rc<str>, Check),
    PatternProperties(Pattern, Check),
    AdditionalProperties {
        names: Vec<Rc<str>>,
        patterns: Vec<Pattern>,
        check: Check,
    },
    PropertyNames(Check),
    UnevaluatedProperties(Check),
    IfHas(Rc<str>, Vec<Step>),
    PrefixItems(Vec<Check>),
    Items {
        prefix: usize,
        check: Check,
    },
    Contains {
        min: u64,
        max: Option<u64>,
        check: Check,
    },
    /// Its children do not count as evaluated.
    Unmarked(Check),
    UnevaluatedItems(Check),
    Apply(Check),
    Union {
        exclusive: bool,
        checks: Vec<Check>,
    },
    Not(Check),
    Condition {
        test: Check,
        then: Vec<Step>,
        otherwise: Vec<Step>,
    },
    UnlessNull(Vec<Step>),
}

impl Step {
    /// Whether it passes null whatever its subschemas say.
    pub(super) fn passes_null(&self) -> bool {
        !matches!(
            self,
            Self::Never
                | Self::Unknown
                | Self::Kinds(_)
                | Self::Strings(_)
                | Self::Values(_)
                | Self::Apply(_)
                | Self::Union { .. }
                | Self::Not(_)
                | Self::Condition { .. }
        )
    }

    /// Whether its verdict on an object is the same whatever values the members have.
    pub(crate) fn looks_only_at_keys(&self) -> bool {
        let all = |steps: &[Self]| steps.iter().all(Self::looks_only_at_keys);
        let inline = |check: &Check| matches!(check, Check::Inline(steps) if all(steps));
        match self {
            Self::Kinds(_) | Self::Limit(_) | Self::Required(_) | Self::PropertyNames(_) => true,
            Self::IfHas(_, steps) | Self::UnlessNull(steps) => all(steps),
            Self::Apply(check) | Self::Not(check) => inline(check),
            Self::Union { checks, .. } => checks.iter().all(inline),
            Self::Condition { test, then, otherwise } => {
                inline(test) && all(then) && all(otherwise)
            }
            _ => false,
        }
    }

    pub(crate) fn max_items(&self) -> Option<u64> {
        if let Self::Limit(Limit::MaxItems(limit)) = self { Some(*limit) } else { None }
    }

    pub(crate) fn only_counts_items(&self) -> bool {
        matches!(self, Self::Limit(Limit::MinItems(_) | Limit::MaxItems(_)))
    }

    /// Its own patterns, and not those of the steps inside it.
    pub(super) fn patterns(&self) -> &[Pattern] {
        match self {
            Self::Limit(Limit::Pattern(pattern)) | Self::PatternProperties(pattern, _) => {
                std::slice::from_ref(pattern)
            }
            Self::AdditionalProperties { patterns, .. } => patterns,
            _ => &[],
        }
    }

    /// Whether it is written as an `if`, and not as a call.
    pub(crate) fn is_block(&self) -> bool {
        match self {
            Self::Condition { then, otherwise, .. } => !then.is_empty() || !otherwise.is_empty(),
            other => matches!(other, Self::IfHas(..) | Self::UnlessNull(_)),
        }
    }

    /// The steps that are written inside this one.
    pub(super) fn nested(&self) -> Vec<&Self> {
        match self {
            Self::Property(_, check)
            | Self::PatternProperties(_, check)
            | Self::AdditionalProperties { check, .. }
            | Self::PropertyNames(check)
            | Self::UnevaluatedProperties(check)
            | Self::Items { check, .. }
            | Self::Contains { check, .. }
            | Self::Unmarked(check)
            | Self::UnevaluatedItems(check)
            | Self::Apply(check)
            | Self::Not(check) => check.steps().iter().collect(),
            Self::PrefixItems(checks) | Self::Union { checks, .. } => {
                checks.iter().flat_map(Check::steps).collect()
            }
            Self::IfHas(_, steps) | Self::UnlessNull(steps) => steps.iter().collect(),
            Self::Condition { test, then, otherwise } => {
                test.steps().iter().chain(then).chain(otherwise).collect()
            }
            _ => Vec::new(),
        }
    }
}
