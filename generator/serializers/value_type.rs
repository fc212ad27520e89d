//! The types that hooks and drafts have for a value, with how a request's value is read.

use std::rc::Rc;

use super::{HookRef, SerializerId};
use crate::ir::{Body, Cleaning, Messages, Module, Step, Type, TypeId};
use crate::rust::Rust;

#[derive(Clone, PartialEq)]
pub(crate) enum ValueType {
    /// It is decoded as the plain types decode it.
    Wire(Type),
    /// What a codec makes of a value of this type.
    Coded(Type, Rust),
    /// The application's type for a serializer.
    Model(SerializerId),
    /// What a request says of a nested object, a union or a tuple.
    Changes(SerializerId, Reading),
    /// What it says of more properties of the same model.
    Group {
        serializer: SerializerId,
        is_nullable: bool,
        is_clearable: bool,
    },
    /// The key of another model.
    Link {
        key: Type,
        to: SerializerId,
        /// What stands before and after the key in a hyperlink.
        path: Option<[Rc<str>; 2]>,
        /// If a reply may nest the object: its property that has the key.
        expanded_by: Option<Rc<str>>,
    },

    Nullable(Box<ValueType>),
    /// An optional value, which null clears in a patch.
    Clearable(Box<ValueType>),
    Boxed(Box<ValueType>),
    List(Box<ValueType>, Matching),
    /// A list of a fixed length. One of drafts or links is a `Vec` until it is stored.
    Array(Box<ValueType>, u64),
    Joined {
        list: Box<ValueType>,
        separator: char,
        are_strings: bool,
    },
    /// With `is_patch`, a PATCH gives just the entries that change.
    Map {
        value: Box<ValueType>,
        is_patch: bool,
    },

    Checked(Box<ValueType>, Vec<Step>),
    /// Validation runs the checks, on what results from the request.
    CheckedLater(Box<ValueType>, Vec<Step>),
    Cleaned(Box<ValueType>, Cleaning),
    WithMessages(Box<ValueType>, Messages),
}

/// How a nested object is read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reading {
    /// In a PATCH it is a merge patch.
    Merged,
    /// In a list: in a PATCH it is a merge patch if it has a key.
    Item,
    /// In a union or a tuple: it is always given whole.
    Whole,
}

/// How the items of a list are matched to the stored ones.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Matching {
    /// Each is an object whose key every reply has.
    ByKey,
    /// The stored list is compared with the request's.
    ByComparison,
}

impl ValueType {
    pub(crate) fn inner(&self) -> Option<&Self> {
        match self {
            Self::Wire(_)
            | Self::Coded(..)
            | Self::Model(_)
            | Self::Changes(..)
            | Self::Group { .. }
            | Self::Link { .. } => None,
            Self::Nullable(inner)
            | Self::Clearable(inner)
            | Self::Boxed(inner)
            | Self::List(inner, _)
            | Self::Array(inner, _)
            | Self::Joined { list: inner, .. }
            | Self::Map { value: inner, .. }
            | Self::Checked(inner, _)
            | Self::CheckedLater(inner, _)
            | Self::Cleaned(inner, _)
            | Self::WithMessages(inner, _) => Some(inner),
        }
    }

    /// It and each type inside, from the outside in.
    pub(crate) fn layers(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |layer| layer.inner())
    }

    /// The innermost layer.
    pub(crate) fn core(&self) -> &Self {
        self.layers().last().unwrap_or(self)
    }

    /// Without the layers that only say how it is read.
    pub(crate) fn bare(&self) -> &Self {
        match self {
            Self::Checked(inner, _)
            | Self::CheckedLater(inner, _)
            | Self::Cleaned(inner, _)
            | Self::WithMessages(inner, _) => inner.bare(),
            other => other,
        }
    }

    /// Whether its value is an `Option`.
    pub(crate) fn is_optional(&self) -> bool {
        matches!(self.bare(), Self::Nullable(_) | Self::Clearable(_))
    }

    /// What it holds if it is not null, without the layers that only say how it is read.
    pub(crate) fn non_null(&self) -> &Self {
        match self.bare() {
            Self::Nullable(inner) | Self::Clearable(inner) => inner.non_null(),
            other => other,
        }
    }

    pub(super) fn checked(self, steps: Vec<Step>) -> Self {
        match self {
            _ if steps.is_empty() => self,
            Self::Wire(ty) => Self::Wire(ty.checked(steps)),
            other => Self::Checked(other.into(), steps),
        }
    }

    /// Just the Rust type, so that one hook can serve values that are checked in different ways.
    pub(super) fn rust_type(&self) -> Self {
        let inner = |inner: &Self| Box::new(inner.rust_type());
        match self {
            Self::Wire(ty) => Self::Wire(ty.bare().clone()),
            Self::Coded(_, codec) => Self::Coded(Type::Null, codec.clone()),
            Self::Model(_) => self.clone(),
            Self::Changes(serializer, _) | Self::Group { serializer, .. } => {
                Self::Changes(*serializer, Reading::Whole)
            }
            Self::Link { key, to, .. } => {
                Self::Link { key: key.bare().clone(), to: *to, path: None, expanded_by: None }
            }
            Self::Nullable(ty) | Self::Clearable(ty) => Self::Nullable(inner(ty)),
            Self::Boxed(ty) => Self::Boxed(inner(ty)),
            Self::List(ty, _) => Self::List(inner(ty), Matching::ByKey),
            Self::Array(ty, length) => Self::Array(inner(ty), *length),
            Self::Joined { list, separator, .. } => {
                Self::Joined { list: inner(list), separator: *separator, are_strings: true }
            }
            Self::Map { value, .. } => Self::Map { value: inner(value), is_patch: false },
            Self::Checked(ty, _)
            | Self::CheckedLater(ty, _)
            | Self::Cleaned(ty, _)
            | Self::WithMessages(ty, _) => ty.rust_type(),
        }
    }

    /// For a stored value, which is read as it is.
    pub(super) fn without_cleaning(&self) -> Self {
        if let Self::Cleaned(inner, _) = self { Self::clone(inner) } else { self.clone() }
    }

    /// Whether a patch of the value is merged with the stored one as JSON, because the draft has
    /// no fields for its members.
    pub(crate) fn is_merged_as_json(&self, module: &Module) -> bool {
        let is_object = |wire: &Type| match wire.bare() {
            Type::Value | Type::Map(_) => true,
            Type::Named(id) => matches!(module[module.resolve(*id)].body, Body::Struct(_)),
            _ => false,
        };
        matches!(self.non_null(), Self::Wire(wire) | Self::Coded(wire, _) if is_object(wire))
    }

    /// Whether the steps inside it compare it with the stored value.
    pub(super) fn needs_stored(&self) -> bool {
        let merges = |layer: &Self| matches!(layer, Self::Map { value, is_patch: true } if value.nested().is_none() || value.is_optional());
        self.is_aligned() || self.is_checked_later() || self.layers().any(merges)
    }

    /// Whether it has a list of objects that are matched to the stored ones by comparing them.
    pub(super) fn is_aligned(&self) -> bool {
        let is_it =
            |layer: &Self| matches!(layer, Self::List(_, Matching::ByComparison) | Self::Array(..));
        self.nested().is_some() && self.layers().any(is_it)
    }

    /// Whether it is a list of any length, with no list or map inside.
    pub(super) fn is_flat_list(&self) -> bool {
        matches!(self.non_null(), Self::List(item, _) if !item.has_many())
    }

    /// The serializer of the drafts in it.
    pub(crate) fn nested(&self) -> Option<SerializerId> {
        match self.core() {
            Self::Changes(serializer, _) | Self::Group { serializer, .. } => Some(*serializer),
            _ => None,
        }
    }

    /// Whether it has drafts or links in it.
    pub(crate) fn holds_drafts(&self) -> bool {
        self.nested().is_some() || matches!(self.core(), Self::Link { .. })
    }

    pub(crate) fn has_many(&self) -> bool {
        self.layers()
            .any(|layer| matches!(layer, Self::List(..) | Self::Array(..) | Self::Map { .. }))
    }

    pub(crate) fn has_patched_map(&self) -> bool {
        self.layers().any(|layer| matches!(layer, Self::Map { is_patch: true, .. }))
    }

    pub(crate) fn is_checked_later(&self) -> bool {
        self.layers().any(|layer| matches!(layer, Self::CheckedLater(..)))
    }

    /// Whether validation has something to do inside it.
    pub(crate) fn needs_walk(&self) -> bool {
        self.nested().is_some() || self.has_patched_map() || self.is_checked_later()
    }

    /// Whether it is of plain types alone, which implement `Encode`.
    pub(crate) fn is_encodable(&self) -> bool {
        matches!(self.core(), Self::Wire(_))
    }

    /// Whether its `Decode` is all it takes to read it.
    pub(crate) fn is_plain(&self) -> bool {
        self.layers().all(|layer| match layer {
            Self::Wire(ty) => ty.is_plain(),
            Self::Map { is_patch, .. } => !is_patch,
            other => matches!(
                other,
                Self::Nullable(_) | Self::Boxed(_) | Self::List(..) | Self::Array(..)
            ),
        })
    }
}

/// The way from a value to the `validate` hooks in it.
#[derive(Clone)]
pub(crate) enum Validation {
    /// What is inside goes first.
    Hooks {
        inside: Option<Box<Validation>>,
        hooks: Vec<HookRef>,
        /// The length that a `Vec` must still have afterwards.
        length: Option<u64>,
    },
    Nullable(Box<Validation>),
    Boxed(Box<Validation>),
    Joined(Box<Validation>),
    Items(Box<Validation>),
    Array(Box<Validation>),
    Entries(Box<Validation>),
    Newtype(TypeId, Box<Validation>),
    /// For each variant of a union, or each slot of a tuple. With a serializer, the value is its
    /// draft, and otherwise of the plain type.
    Parts {
        ty: TypeId,
        serializer: Option<SerializerId>,
        parts: Vec<Option<Validation>>,
    },
}

impl Validation {
    /// The hooks inside the value, and those of the value itself.
    pub(super) fn split_outermost(self) -> (Option<Self>, Option<Self>) {
        match self {
            Self::Nullable(inner) => {
                let (inside, own) = inner.split_outermost();
                let nullable = |inner: Self| Self::Nullable(inner.into());
                (inside.map(nullable), own.map(nullable))
            }
            Self::Hooks { inside, hooks, length } => {
                (inside.map(|inside| *inside), Some(Self::Hooks { inside: None, hooks, length }))
            }
            inside => (Some(inside), None),
        }
    }

    pub(super) fn hooks(&self) -> Vec<&HookRef> {
        match self {
            Self::Hooks { inside, hooks, .. } => {
                inside.iter().flat_map(|inside| inside.hooks()).chain(hooks).collect()
            }
            Self::Nullable(inner)
            | Self::Boxed(inner)
            | Self::Joined(inner)
            | Self::Items(inner)
            | Self::Array(inner)
            | Self::Entries(inner)
            | Self::Newtype(_, inner) => inner.hooks(),
            Self::Parts { parts, .. } => parts.iter().flatten().flat_map(Self::hooks).collect(),
        }
    }
}
