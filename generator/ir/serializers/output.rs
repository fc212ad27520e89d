//! How a model is written.

use std::rc::Rc;

use super::{HookRef, ShapeId};
use crate::ir::{Literal, Type};
use crate::rust::Rust;
use crate::schema::settings::SourceStep;

#[derive(Default)]
pub(crate) struct Output {
    /// The properties that can be written; of a union, its variants.
    pub(crate) members: Vec<Member>,
    pub(crate) is_union: bool,
    /// The first is the default.
    pub(crate) views: Vec<View>,
    pub(crate) choose_view: Option<HookRef>,
    pub(crate) extend: Option<HookRef>,
    pub(crate) depth: Option<u32>,
    pub(crate) max_expand: Option<u32>,
    /// The names of what is worked out once for each object.
    pub(crate) per_object: Vec<String>,
    /// The maps of a plain type, which hold its other members.
    pub(crate) maps: Vec<String>,
    /// Every key of the schema.
    pub(crate) declared: Vec<Rc<str>>,
}

pub(crate) struct Member {
    /// A property's key, or a variant's name.
    pub(crate) key: Rc<str>,
    pub(crate) put: Put,
    pub(crate) guard: Option<HookRef>,
    /// What it holds, or relates to.
    pub(crate) inner: Option<ShapeId>,
    pub(crate) relation: Option<Related>,
    pub(crate) is_deferred: bool,
    pub(crate) loads: Vec<Rc<str>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Related {
    pub(crate) has_key: bool,
    pub(crate) is_expandable: bool,
}

/// Members are given by their indices.
#[derive(Clone, Default)]
pub(crate) struct View {
    pub(crate) name: Rc<str>,
    pub(crate) variant: String,
    pub(crate) shown: Vec<usize>,
    pub(crate) on_request: Vec<usize>,
    pub(crate) expanded: Vec<usize>,
    /// A member, and the index of a view of its shape.
    pub(crate) nested: Vec<(usize, usize)>,
    /// If it is writable, the keys that a request may set.
    pub(crate) settable: Option<Vec<Rc<str>>>,
}

/// A value that generated code has at hand.
#[derive(Clone)]
pub(crate) struct Operand {
    pub(crate) root: Root,
    pub(crate) steps: Vec<SourceStep>,
}

/// A variable that holds a reference.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Root {
    /// The shape's model.
    Model,
    /// What the enclosing [`Put`] has bound.
    Value,
}

impl Operand {
    pub(super) const VALUE: Self = Self { root: Root::Value, steps: Vec::new() };
    pub(super) const MODEL: Self = Self { root: Root::Model, steps: Vec::new() };

    pub(super) fn then(&self, steps: &[SourceStep]) -> Self {
        Self { root: self.root, steps: [&self.steps, steps].concat() }
    }
}

/// Statements that write one value, or one member.
#[derive(Clone)]
pub(crate) enum Put {
    Nothing,
    /// Constant JSON.
    Json(String),
    Fail(String),
    Scalar(Operand, Wire),
    Display(Operand),
    /// Starts a member.
    Key(Rc<str>, Box<Put>),
    /// Binds what an `Option`, a `Maybe` or a plain field holds.
    Unwrap {
        from: Operand,
        some: Box<Put>,
        null: Box<Put>,
        absent: Box<Put>,
    },
    /// Binds what a hook returns. `key` is where a failure is reported.
    Call {
        hook: HookRef,
        arguments: Vec<Passed>,
        failure_at: Option<Rc<str>>,
        then: Box<Put>,
    },
    /// Binds what a codec makes of one field, or of several.
    Encode {
        codec: Rust,
        from: Vec<Operand>,
        then: Box<Put>,
    },
    /// Binds each item.
    List {
        from: Operand,
        order: Vec<OrderKey>,
        filter: Option<HookRef>,
        item: Box<Put>,
    },
    /// Binds each value.
    Map {
        from: Operand,
        value: Box<Put>,
    },
    Joined(char, Box<Put>),
    /// `member` is `None` inside [`Put::Relation`], where the cursor has moved already.
    Nested {
        from: Operand,
        shape: ShapeId,
        member: Option<usize>,
    },
    Relation {
        member: usize,
        expanded: Box<Put>,
        key: Box<Put>,
    },
    Link(Vec<LinkPiece>),
}

/// The type that a property has, as far as a model's field must fit it.
#[derive(Clone)]
pub(crate) enum Wire {
    Text,
    Integer,
    Number,
    Bytes,
    Exactly(Type),
}

#[derive(Clone)]
pub(crate) enum Passed {
    Constant(Literal),
    PerObject {
        name: String,
        hook: HookRef,
    },
    /// By its index among the preparations.
    Prepared(usize),
}

#[derive(Clone)]
pub(crate) struct OrderKey {
    pub(crate) steps: Vec<SourceStep>,
    pub(crate) is_descending: bool,
}

#[derive(Clone)]
pub(crate) enum LinkPiece {
    Text(String),
    Value(Put),
}

/// A `prepare` hook, which gets all of a response's models of one shape.
pub(crate) struct Preparation {
    pub(crate) name: String,
    pub(crate) shape: ShapeId,
    pub(crate) hook: HookRef,
    pub(crate) ty: Rust,
    /// The members that use it.
    pub(crate) members: Vec<usize>,
}

impl Put {
    pub(crate) fn is_nothing(&self) -> bool {
        matches!(self, Self::Nothing)
    }

    pub(super) fn children(&self) -> Vec<&Self> {
        match self {
            Self::Key(_, then)
            | Self::Call { then, .. }
            | Self::Encode { then, .. }
            | Self::Joined(_, then) => vec![then],
            Self::List { item: inner, .. } | Self::Map { value: inner, .. } => vec![inner],
            Self::Unwrap { some, null, absent, .. } => vec![some, null, absent],
            Self::Relation { expanded, key, .. } => vec![expanded, key],
            Self::Link(pieces) => pieces
                .iter()
                .filter_map(
                    |piece| if let LinkPiece::Value(put) = piece { Some(put) } else { None },
                )
                .collect(),
            _ => Vec::new(),
        }
    }

    /// It and all that is inside it.
    pub(super) fn all(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.children().into_iter().flat_map(Self::all)).collect()
    }

    /// The shape whose function it calls.
    pub(crate) fn nested_shape(&self) -> Option<ShapeId> {
        self.all()
            .into_iter()
            .find_map(|put| if let Self::Nested { shape, .. } = put { Some(*shape) } else { None })
    }
}
