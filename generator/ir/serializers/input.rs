//! How a request is read, checked and stored in a model.

use std::rc::Rc;

use serde_json::Value as Json;

use super::{HookRef, Put, ShapeId};
use crate::ir::{LeftOut, Messages, Step, Type, TypeId, Union};
use crate::rust::Rust;
pub(crate) use crate::schema::settings::Action;
use crate::schema::settings::Source;

#[derive(Default)]
pub(crate) struct Input {
    /// The properties that a request or a default can set; of a union, its variants.
    pub(crate) entries: Vec<Entry>,
    /// How a variant is chosen.
    pub(crate) union: Option<Union>,
    /// The keys that a client cannot set.
    pub(crate) left_out: Vec<Rc<str>>,
    pub(crate) refusal: LeftOut,
    pub(crate) is_closed: bool,
    /// Checks of the whole object.
    pub(crate) steps: Vec<Step>,
    pub(crate) key: Option<Key>,
    pub(crate) rules: Vec<Rule>,
    /// Indices into the module's list.
    pub(crate) uniques: Vec<usize>,
    /// How a model is built, if the spec says so.
    pub(crate) construction: Option<Construction>,
    /// Whether it stands inside another, which then has it make its own model.
    pub(crate) is_nested: bool,
    /// The types for a whole input and for a patch, if it is public.
    pub(crate) twins: Option<(TypeId, TypeId)>,
}

/// A field of a draft.
pub(crate) struct Entry {
    pub(crate) key: Rc<str>,
    pub(crate) name: String,
    pub(crate) ty: Type,
    pub(crate) origin: EntryOrigin,
    /// The actions in which a client may set it, if not all.
    pub(crate) actions: Option<Vec<Action>>,
    /// The writable views that leave it out.
    pub(crate) closed_views: Vec<usize>,
    pub(crate) guard: Option<HookRef>,
    pub(crate) required_on: Vec<Action>,
    pub(crate) default: Option<EntryDefault>,
    /// Writes what the model holds, for a patch to be merged with.
    pub(crate) merge: Option<Put>,
    pub(crate) inner: Inner,
    pub(crate) validate: Option<HookRef>,
    pub(crate) validate_nested: Option<HookRef>,
    pub(crate) messages: Messages,
    pub(crate) stores: Vec<Store>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum EntryOrigin {
    Client,
    /// Read-only, but read to tell which model a nested object means.
    Key,
    /// Only its default sets it.
    Server,
}

pub(crate) enum EntryDefault {
    Constant(Json),
    Hook(HookRef),
    /// The hook gives the related model.
    Related(HookRef, usize),
}

/// What is inside a value that needs checking of its own.
pub(crate) enum Inner {
    Nothing,
    /// Keys of other models, which a look-up finds. With a hook, those that it misses are made.
    Links {
        lookup: usize,
        new: Option<HookRef>,
    },
    /// `current` leads to the nested models that the existing one has.
    Objects {
        shape: ShapeId,
        current: Put,
        is_single: bool,
        lookup: Option<usize>,
    },
    /// More properties of the same model.
    Group(ShapeId),
}

/// Where a value goes in the model.
pub(crate) struct Store {
    /// Several for the columns of one codec.
    pub(crate) targets: Vec<Source>,
    pub(crate) conversion: Conversion,
    /// The value is an `Option`, and `None` gives the field its type's default.
    pub(crate) is_clearable: bool,
}

/// From a draft's value to what the runtime can store.
#[derive(Clone, PartialEq)]
pub(crate) enum Conversion {
    Same,
    Draft,
    LinkKey,
    LinkModel,
    Boxed(Box<Conversion>),
    Nullable(Box<Conversion>),
    List(Box<Conversion>),
    Joined(Box<Conversion>),
    Map(Box<Conversion>),
}

/// The property that tells models apart.
pub(crate) struct Key {
    pub(crate) entry: usize,
    pub(crate) ty: Type,
    /// Writes a model's.
    pub(crate) put: Put,
}

pub(crate) struct Rule {
    pub(crate) hook: HookRef,
    /// The entries that must be valid for it to run. `None` means all.
    pub(crate) entries: Option<Vec<usize>>,
}

/// The keys of one relation in a whole request.
pub(crate) struct Lookup {
    pub(crate) name: String,
    pub(crate) hook: HookRef,
    pub(crate) key: Type,
    pub(crate) model: ShapeId,
    /// Writes a model's key.
    pub(crate) put: Put,
}

pub(crate) struct Unique {
    pub(crate) name: String,
    pub(crate) hook: HookRef,
    pub(crate) parts: Vec<UniquePart>,
    pub(crate) ignores_case: bool,
    pub(crate) message: Option<Rc<str>>,
}

pub(crate) struct UniquePart {
    pub(crate) entry: usize,
    /// Of its value if that is not null; of a relation, of its key.
    pub(crate) ty: Type,
    /// Writes the existing model's.
    pub(crate) put: Put,
}

/// The fields of a model's struct expression.
#[derive(Default)]
pub(crate) struct Construction {
    pub(crate) server_fields: Vec<(String, Rust)>,
    /// The entries that are sure to have a value.
    pub(crate) certain: Vec<usize>,
    /// The other fields, which start as their type's default.
    pub(crate) blank: Vec<String>,
}

impl Entry {
    /// One that any client may set, and that has no rule.
    pub(super) fn new(key: Rc<str>, name: String, ty: Type) -> Self {
        let (actions, closed_views, guard, required_on, default, merge) = Default::default();
        let (validate, validate_nested, messages, stores) = Default::default();
        let (origin, inner) = (EntryOrigin::Client, Inner::Nothing);
        Self {
            key,
            name,
            ty,
            origin,
            actions,
            closed_views,
            guard,
            required_on,
            default,
            merge,
            inner,
            validate,
            validate_nested,
            messages,
            stores,
        }
    }

    pub(crate) fn is_from_client(&self) -> bool {
        self.origin == EntryOrigin::Client
    }

    /// Whether some client, some time, may not set it.
    pub(crate) fn is_restricted(&self) -> bool {
        self.actions.is_some() || !self.closed_views.is_empty() || self.guard.is_some()
    }

    /// Whether its value is an `Option`.
    pub(crate) fn is_optional(&self) -> bool {
        matches!(self.ty.bare(), Type::Nullable(_) | Type::Clearable(_))
    }
}

impl Input {
    pub(crate) fn key(&self) -> Option<&Key> {
        self.key.as_ref().filter(|_| self.twins.is_some())
    }
}

impl Conversion {
    pub(crate) fn is_same(&self) -> bool {
        *self == Self::Same
    }
}

impl Inner {
    pub(crate) fn is_nothing(&self) -> bool {
        matches!(self, Self::Nothing)
    }

    pub(crate) fn shape(&self) -> Option<ShapeId> {
        if let Self::Objects { shape, .. } | Self::Group(shape) = self {
            Some(*shape)
        } else {
            None
        }
    }

    pub(crate) fn lookup(&self) -> Option<usize> {
        match self {
            Self::Links { lookup, .. } => Some(*lookup),
            Self::Objects { lookup, .. } => *lookup,
            Self::Nothing | Self::Group(_) => None,
        }
    }
}
