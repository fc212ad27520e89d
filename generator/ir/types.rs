//! The types of values, with how each is read.

use std::rc::Rc;

use super::{Cleaning, Format, Integer, Step, TypeId};
use crate::rust::Rust;

/// The spec's own messages, by code.
pub(crate) type Messages = Vec<(Rc<str>, Rc<str>)>;

/// A type, and how it is read.
#[derive(Clone, PartialEq)]
pub(crate) enum Type {
    Null,
    Never,
    Value,
    Boolean,
    Integer(Integer),
    F32,
    F64,
    DecimalNumber,
    String,
    /// What the last pass makes of a `String`, with `--strings compact`.
    CompactString,
    /// A string format that has a type of its own.
    Format(Format),
    /// The user's.
    Own(Rust),
    Named(TypeId),
    Boxed(Box<Type>),
    Nullable(Box<Type>),
    List(Box<Type>),
    Array(Box<Type>, u64),
    Map(Box<Type>),
    /// With what the type cannot say.
    Checked(Box<Type>, Vec<Step>),
    /// A list that JSON has as one string.
    Joined {
        list: Box<Type>,
        separator: char,
        are_strings: bool,
    },
    Cleaned(Box<Type>, Cleaning),
    WithMessages(Box<Type>, Messages),
    /// A number that may also be read from a string.
    Unquoted(Box<Type>),
}

impl Type {
    pub(crate) fn checked(self, mut steps: Vec<Step>) -> Self {
        match self {
            _ if steps.is_empty() => self,
            Self::Checked(inner, mut earlier) => {
                earlier.append(&mut steps);
                Self::Checked(inner, earlier)
            }
            other => Self::Checked(other.into(), steps),
        }
    }

    pub(super) fn nullable(self) -> Self {
        match self {
            // It reads more simply this way round.
            Self::Checked(inner, steps) if steps.iter().all(Step::passes_null) => {
                Self::Checked(inner.nullable().into(), steps)
            }
            other => Self::Nullable(other.into()),
        }
    }

    /// Without the checks around it.
    pub(crate) fn bare(&self) -> &Self {
        match self {
            Self::Checked(inner, _)
            | Self::Cleaned(inner, _)
            | Self::WithMessages(inner, _)
            | Self::Unquoted(inner) => inner.bare(),
            other => other,
        }
    }

    /// What it holds if it is not null.
    pub(crate) fn non_null(&self) -> &Self {
        if let Self::Nullable(inner) = self.bare() { inner } else { self }
    }

    pub(crate) fn is_nullable(&self) -> bool {
        matches!(self.bare(), Self::Nullable(_))
    }

    pub(crate) fn is_number(&self) -> bool {
        matches!(self.bare(), Self::Integer(_) | Self::F32 | Self::F64 | Self::DecimalNumber)
    }

    pub(crate) fn is_displayable(&self) -> bool {
        matches!(self.bare(), Self::String | Self::Integer(_) | Self::Format(_))
    }

    pub(crate) fn inner(&self) -> Option<&Self> {
        match self {
            Self::Boxed(inner)
            | Self::Nullable(inner)
            | Self::List(inner)
            | Self::Map(inner)
            | Self::Array(inner, _)
            | Self::Checked(inner, _)
            | Self::Joined { list: inner, .. }
            | Self::Cleaned(inner, _)
            | Self::Unquoted(inner)
            | Self::WithMessages(inner, _) => Some(inner),
            _ => None,
        }
    }

    pub(super) fn inner_mut(&mut self) -> Option<&mut Self> {
        match self {
            Self::Boxed(inner)
            | Self::Nullable(inner)
            | Self::List(inner)
            | Self::Map(inner)
            | Self::Array(inner, _)
            | Self::Checked(inner, _)
            | Self::Joined { list: inner, .. }
            | Self::Cleaned(inner, _)
            | Self::Unquoted(inner)
            | Self::WithMessages(inner, _) => Some(inner),
            _ => None,
        }
    }

    /// It and each type inside, from the outside in.
    pub(crate) fn layers(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |layer| layer.inner())
    }

    /// Whether its `Decode` is all it takes to read it.
    pub(crate) fn is_plain(&self) -> bool {
        self.layers().all(|layer| match layer {
            Self::Boxed(_) | Self::Nullable(_) | Self::List(_) | Self::Array(..) | Self::Map(_) => {
                true
            }
            other => other.inner().is_none(),
        })
    }

    /// Whether the runtime's `each`, `nullable` and `checked` can say how it is read. Then `validate`
    /// can judge a value of it without writing its JSON.
    pub(crate) fn has_rule(&self) -> bool {
        match self {
            _ if self.is_plain() => true,
            Self::Checked(inner, _)
            | Self::Nullable(inner)
            | Self::List(inner)
            | Self::Array(inner, _)
            | Self::Map(inner) => inner.has_rule(),
            _ => false,
        }
    }

    /// The same nullable type with its checks inside, unless one of them has a say on null.
    pub(crate) fn with_null_outside(&self) -> Option<Self> {
        match self {
            Self::Nullable(_) => Some(self.clone()),
            Self::Checked(inner, steps) if steps.iter().all(Step::passes_null) => {
                let Self::Nullable(value) = &**inner else { return None };
                Some(Self::Nullable(Self::Checked(value.clone(), steps.clone()).into()))
            }
            _ => None,
        }
    }

    /// Whether its Rust type implements `Decode`, which a list in a string does not.
    pub(crate) fn has_decode(&self) -> bool {
        !self.layers().any(|layer| matches!(layer, Self::Joined { .. }))
    }

    /// The checks around it.
    pub(crate) fn steps(&self) -> Vec<Step> {
        if let Self::Checked(_, steps) = self { steps.clone() } else { Vec::new() }
    }

    /// Whether the two differ at most in their checks.
    pub(crate) fn is_same_rust_type(&self, other: &Self) -> bool {
        match (self.bare(), other.bare()) {
            (own @ (Self::Array(..) | Self::Joined { .. }), other) => own == other,
            (own, other) => match own.inner().zip(other.inner()) {
                Some((inner, others)) => {
                    std::mem::discriminant(own) == std::mem::discriminant(other)
                        && inner.is_same_rust_type(others)
                }
                None => own == other,
            },
        }
    }

    pub(crate) fn has_many(&self) -> bool {
        self.layers().any(|layer| matches!(layer, Self::List(_) | Self::Array(..) | Self::Map(_)))
    }

    /// The generated type at its core.
    pub(crate) fn named(&self) -> Option<TypeId> {
        self.layers().find_map(|layer| if let Self::Named(id) = layer { Some(*id) } else { None })
    }

    pub(super) fn named_mut(&mut self) -> Option<&mut TypeId> {
        match self {
            Self::Named(id) => Some(id),
            other => other.inner_mut()?.named_mut(),
        }
    }
}
