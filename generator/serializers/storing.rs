//! How the values of a valid request get into a model, into a new one, or into a changeset.

use std::rc::Rc;

use super::{HookRef, Label, Operand, SerializerId, ValueType, Wire};
use crate::ir::Literal;
use crate::rust::Rust;
use crate::schema::settings::Source;

/// Where a value goes in the model.
#[derive(Clone)]
pub(crate) struct Store {
    /// Several for the columns of one codec.
    pub(crate) targets: Vec<Target>,
    /// `None` for several targets, which get the parts of the codec's tuple as they are.
    pub(crate) column: Option<Column>,
    /// Whether the `None` of the draft's field is never stored.
    pub(crate) is_unwrapped: bool,
    /// Whether a request can leave some entries or items as they are.
    pub(crate) keeps_parts: bool,
}

/// A field of a model.
#[derive(Clone)]
pub(crate) struct Target {
    /// How it is read.
    pub(crate) source: Source,
    pub(crate) way: Way,
}

/// How a field gets a value.
#[derive(Clone, PartialEq)]
pub(crate) enum Way {
    Assignment,
    /// By a method beside its getter.
    Setter(String),
    /// Only when the model is made: as the argument at `index` of `count`.
    Constructor {
        function: String,
        index: usize,
        count: usize,
    },
}

impl Target {
    /// The field of the model that it is, or that it is inside of.
    pub(crate) fn name(&self) -> &str {
        self.source.0.first().map_or("", |step| &step.name)
    }
}

/// A constant of a draft, which converts its values to the type of one field.
#[derive(Clone)]
pub(crate) struct Column {
    pub(crate) owner: SerializerId,
    pub(crate) name: String,
    pub(crate) label: Label,
    pub(crate) place: Place,
    /// What a draft has for a value.
    pub(crate) ty: ValueType,
    pub(crate) shape: Shape,
}

/// Where the values of a column stand in their object, union or tuple.
#[derive(Clone)]
pub(crate) enum Place {
    Key(Rc<str>),
    /// A variant, or the members that the schema does not name.
    Here,
    /// The items of a tuple from this index on.
    Rest(usize),
}

/// How a draft's value is stored. The runtime has a type for each.
#[derive(Clone)]
pub(crate) enum Shape {
    Scalar,
    Exact,
    Nested,
    Key(Box<Shape>),
    Related,
    Coded(Rust),
    Optional(Box<Shape>),
    Boxed(Box<Shape>),
    List(Box<Shape>),
    Array(Box<Shape>, u64),
    Map(Box<Shape>),
}

/// A `before-store` hook, as one property has it.
pub(crate) struct BeforeStore {
    pub(crate) hook: HookRef,
    /// Of the value if it is not null.
    pub(crate) ty: ValueType,
}

#[derive(Clone)]
pub(crate) struct ServerField {
    pub(crate) name: String,
    pub(crate) ty: ServerFieldType,
}

#[derive(Clone, PartialEq)]
pub(crate) enum ServerFieldType {
    /// As `create` gives it.
    Declared(Rust),
    /// That of a generated model's field.
    Generated(ValueType),
}

/// How a model is made. What is not given here, the request is then applied to.
pub(crate) struct Construction {
    /// `None` for a struct expression.
    pub(crate) function: Option<String>,
    /// The values that every valid request has, and that give several of `fields`.
    pub(crate) certain: Vec<Certain>,
    /// Those of the struct expression, or the arguments of the function.
    pub(crate) fields: Vec<(String, Initial)>,
    /// The server's fields that the function does not take.
    pub(crate) later: Vec<Target>,
    /// Whether that leaves nothing of the request.
    pub(crate) is_complete: bool,
}

#[derive(Clone)]
pub(crate) struct Certain {
    /// The draft's fields that lead to the group which has it, if it is in one.
    pub(crate) groups: Vec<String>,
    /// Its field of that draft.
    pub(crate) name: String,
    pub(crate) stores: Vec<Store>,
}

#[derive(Clone)]
pub(crate) enum Initial {
    Server,
    /// One of those from a [`Certain`].
    Certain,
    /// The value of a property that has just this field. Unless every valid request has one, there
    /// is another for when it has none.
    Sent(Certain, Option<Box<Initial>>),
    Default,
    /// `None`, or an empty list or map. Any other type is a compile error.
    Empty,
    Literal(Literal),
}

/// A struct of the application's whose fields say which of the model's are set.
pub(crate) struct Changeset {
    pub(crate) ty: Rust,
    /// What a value is wrapped in, such as `Some`.
    pub(crate) set: Rust,
    pub(crate) entries: Vec<ChangesetEntry>,
    /// Whether a new model's values go through a setter or a constructor, and so must be taken from
    /// a model.
    pub(crate) needs_model: bool,
}

pub(crate) struct ChangesetEntry {
    /// As in [`Certain`].
    pub(crate) groups: Vec<String>,
    pub(crate) name: String,
    pub(crate) store: Store,
    pub(crate) can_be_cleared: bool,
}

/// The one place where the compiler checks the type of the fields that a property has in a model.
pub(crate) struct FieldCheck {
    pub(crate) label: Label,
    /// What all other code calls the property.
    pub(crate) alias: String,
    pub(crate) demands: Vec<Demand>,
}

/// What the type of a field must be able to do.
pub(crate) enum Demand {
    Stores(Column, Target),
    Writes(Operand, Wire),
    /// Both.
    Holds(Column, Target, Wire),
}
