//! How a model is written.

use std::rc::Rc;

use super::{HookRef, Label, SerializerId};
use crate::ir::{Format, Literal, Tuple, Type};
use crate::rust::Rust;
use crate::schema::settings::SourceStep;

#[derive(Default)]
pub(crate) struct Output {
    /// The properties that can be written, and then the maps of other members. Of a union, its
    /// variants; of a tuple, its slots.
    pub(crate) members: Vec<Member>,
    /// Whether it is a variant of several unions, which give it different tags.
    pub(crate) takes_tag: bool,
    /// The first is the default.
    pub(crate) views: Vec<View>,
    pub(crate) choose_view: Option<HookRef>,
    pub(crate) extend: Vec<HookRef>,
    pub(crate) depth: Option<u32>,
    pub(crate) max_expand: Option<u32>,
    /// The names of what is worked out once for each object.
    pub(crate) per_object: Vec<String>,
    /// Every key of the schema.
    pub(crate) declared: Vec<Rc<str>>,
}

pub(crate) struct Member {
    /// A property's key, or a variant's name.
    pub(crate) key: Rc<str>,
    pub(crate) write: Write,
    pub(crate) slot: Slot,
    pub(crate) guards: Vec<HookRef>,
    /// What it holds, or relates to.
    pub(crate) inner: Option<SerializerId>,
    pub(crate) relation: Option<Related>,
    pub(crate) is_deferred: bool,
    pub(crate) loads: Vec<Rc<str>>,
}

/// Whether a tuple has a slot. Anything else is `Required`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Slot {
    Required,
    Optional,
    /// The items after the slots.
    Rest,
}

impl Output {
    /// Whether it writes members that the schema does not name.
    pub(crate) fn has_others(&self) -> bool {
        let is_map =
            |member: &Member| matches!(member.write, Write::Map { entries: Entries::Members, .. });
        !self.extend.is_empty() || self.members.iter().any(is_map)
    }
}

impl Slot {
    pub(crate) fn of(tuple: &Tuple, index: usize) -> Self {
        match index.checked_sub(tuple.required.len()) {
            None => Self::Required,
            Some(past) if past < tuple.optional.len() => Self::Optional,
            Some(_) => Self::Rest,
        }
    }
}

impl Member {
    pub(super) fn new(key: Rc<str>, write: Write) -> Self {
        let (inner, slot) = (write.nested_serializer(), Slot::Required);
        let (guards, loads) = (Vec::new(), Vec::new());
        Self { key, write, slot, guards, inner, relation: None, is_deferred: false, loads }
    }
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
    /// A member, and the index of a view of its serializer.
    pub(crate) nested: Vec<(usize, usize)>,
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
    /// The serializer's model.
    Model,
    /// What the enclosing [`Write`] has bound.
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
pub(crate) enum Write {
    Nothing,
    /// Constant JSON.
    Json(String),
    Fail(String),
    /// For a stored value that cannot be read back, such as a hash.
    Unknown,
    /// The tag that the union has left for this property, or else constant JSON.
    Tag {
        key: Rc<str>,
        usual: String,
    },
    /// Leaves a tag for the variant that `then` writes.
    Tagged {
        key: Rc<str>,
        json: String,
        then: Box<Write>,
    },
    /// It has a label if the value is of a type of the application's.
    Scalar(Operand, Wire, Option<Label>),
    Display(Operand),
    /// Starts a member.
    Key(Rc<str>, Box<Write>),
    /// Binds what an `Option`, a `Maybe` or a plain field holds.
    Unwrap {
        from: Operand,
        some: Box<Write>,
        null: Box<Write>,
        absent: Box<Write>,
    },
    /// Binds what a hook returns. `key` is where a failure is reported.
    Call {
        hook: HookRef,
        arguments: Vec<Passed>,
        failure_at: Option<Rc<str>>,
        then: Box<Write>,
    },
    /// Binds what a codec makes of one field, or of several.
    Encode {
        codec: Rust,
        from: Vec<Operand>,
        then: Box<Write>,
    },
    /// Binds each item.
    List {
        from: Operand,
        order: Vec<OrderKey>,
        filters: Vec<HookRef>,
        item: Box<Write>,
    },
    /// Binds each value.
    Map {
        from: Operand,
        value: Box<Write>,
        entries: Entries,
    },
    Joined(char, Box<Write>),
    /// `member` is `None` inside [`Write::Relation`], where the cursor has moved already.
    Nested {
        from: Operand,
        label: Option<Label>,
        serializer: SerializerId,
        member: Option<usize>,
    },
    /// A nested model as it is stored. `member` is `None` if no reply has it.
    Stored {
        from: Operand,
        label: Option<Label>,
        serializer: SerializerId,
        member: Option<usize>,
    },
    Relation {
        member: usize,
        expanded: Box<Write>,
        key: Box<Write>,
    },
    Link(Vec<LinkPiece>),
}

/// What the entries of a map are written as.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Entries {
    Object,
    /// The same, but a value that cannot be written leaves the others.
    StoredObject,
    /// More members of the object that is being written.
    Members,
}

/// The type that a property has, as far as a model's field must fit it.
#[derive(Clone)]
pub(crate) enum Wire {
    Text,
    Integer,
    Number,
    Bytes,
    QuotedInteger,
    /// As the runtime has it, whichever crate the plain types have for it.
    Date(Format),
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
    Value(Write),
}

/// A `prepare` hook, which gets all of a response's models of one serializer.
pub(crate) struct Preparation {
    pub(crate) name: String,
    pub(crate) serializer: SerializerId,
    pub(crate) hook: HookRef,
    pub(crate) ty: Rust,
    /// The members that use it.
    pub(crate) members: Vec<usize>,
}

impl Write {
    pub(crate) fn is_nothing(&self) -> bool {
        matches!(self, Self::Nothing)
    }

    pub(super) fn children(&self) -> Vec<&Self> {
        match self {
            Self::Key(_, then)
            | Self::Tagged { then, .. }
            | Self::Call { then, .. }
            | Self::Encode { then, .. }
            | Self::Joined(_, then) => vec![then],
            Self::List { item: inner, .. } | Self::Map { value: inner, .. } => vec![inner],
            Self::Unwrap { some, null, absent, .. } => vec![some, null, absent],
            Self::Relation { expanded, key, .. } => vec![expanded, key],
            Self::Link(pieces) => pieces
                .iter()
                .filter_map(
                    |piece| if let LinkPiece::Value(write) = piece { Some(write) } else { None },
                )
                .collect(),
            Self::Nothing
            | Self::Json(_)
            | Self::Fail(_)
            | Self::Unknown
            | Self::Tag { .. }
            | Self::Scalar(..)
            | Self::Display(_)
            | Self::Nested { .. }
            | Self::Stored { .. } => Vec::new(),
        }
    }

    /// It and all that is inside it.
    pub(super) fn all(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.children().into_iter().flat_map(Self::all)).collect()
    }

    /// Whether a method gives some value that it goes through.
    pub(crate) fn calls_getter(&self) -> bool {
        self.all().into_iter().any(|write| match write {
            Self::Unwrap { from, .. } | Self::Stored { from, .. } => {
                from.steps.iter().any(|step| step.is_call)
            }
            _ => false,
        })
    }

    /// The serializer whose function it calls.
    pub(crate) fn nested_serializer(&self) -> Option<SerializerId> {
        self.all().into_iter().find_map(|write| {
            if let Self::Nested { serializer, .. } | Self::Stored { serializer, .. } = write {
                Some(*serializer)
            } else {
                None
            }
        })
    }
}
