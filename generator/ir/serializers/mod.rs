//! Serializers: how each object is written from the application's struct, and read into it.

mod hooks;
mod input;
mod lower;
mod output;

use std::rc::Rc;

pub(crate) use hooks::{Argument, Bound, Hook, HookRef, Signature};
pub(crate) use input::*;
pub(super) use lower::{lower, wants_input};
pub(crate) use output::*;

use super::TypeId;
use crate::rust::Rust;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ShapeId(usize);

#[derive(Default)]
pub(crate) struct Serializers {
    pub(crate) shapes: Vec<Shape>,
    /// Enums and newtypes that stand in models, and so need conversions.
    pub(crate) bridges: Vec<Bridge>,
    /// What `prepare` hooks give, for a whole response.
    pub(crate) preparations: Vec<Preparation>,
    pub(crate) lookups: Vec<Lookup>,
    pub(crate) uniques: Vec<Unique>,
}

impl std::ops::Index<ShapeId> for Serializers {
    type Output = Shape;

    fn index(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.0]
    }
}

impl std::ops::IndexMut<ShapeId> for Serializers {
    fn index_mut(&mut self, id: ShapeId) -> &mut Shape {
        &mut self.shapes[id.0]
    }
}

impl Serializers {
    pub(crate) fn ids(&self) -> impl Iterator<Item = ShapeId> + use<> {
        (0..self.shapes.len()).map(ShapeId)
    }
}

/// An object or a union, together with the type of the application that it stands for.
pub(crate) struct Shape {
    pub(crate) wire: TypeId,
    pub(crate) model: Model,
    pub(crate) names: Names,
    /// Whether it is a named schema's, and so has a serializer of its own.
    pub(crate) is_public: bool,
    pub(crate) output: Output,
    pub(crate) input: Option<Input>,
    pub(crate) hooks: Vec<Hook>,
    pub(crate) input_hooks: Vec<Hook>,
    /// What it and all that it reaches need.
    pub(crate) needs: Needs,
    pub(crate) metadata: Vec<FieldInfo>,
    /// The schemas that it extends, and whose plain types it can be built from.
    pub(crate) parents: Vec<Parent>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Model {
    Own(Rust),
    /// The generated type.
    Plain(TypeId),
}

/// The items that are generated for a shape.
#[derive(Default)]
pub(crate) struct Names {
    /// In `snake_case`, for its functions and its table.
    pub(crate) stem: String,
    pub(crate) serializer: String,
    pub(crate) view: String,
    pub(crate) hooks: String,
    pub(crate) input_hooks: String,
    pub(crate) changes: String,
    pub(crate) server_fields: String,
}

#[derive(Default)]
pub(crate) struct Needs {
    /// Of the context.
    pub(crate) output: Vec<Bound>,
    pub(crate) input: Vec<Bound>,
    /// Indices into the lists of [`Serializers`].
    pub(crate) preparations: Vec<usize>,
    pub(crate) lookups: Vec<usize>,
    pub(crate) uniques: Vec<usize>,
}

/// A generated type, as a model's field or as what one converts to.
pub(crate) enum Bridge {
    /// With the application's enum, whose variants have the same names.
    Enum(TypeId, Option<Rust>),
    Newtype(TypeId),
}

/// A row of the table for forms.
pub(crate) struct FieldInfo {
    pub(crate) key: Rc<str>,
    pub(crate) label: String,
    pub(crate) kind: String,
    pub(crate) description: Option<Rc<str>>,
    pub(crate) is_required: bool,
    pub(crate) is_read_only: bool,
    pub(crate) is_write_only: bool,
    /// Each as JSON, with its label.
    pub(crate) choices: Vec<(String, String)>,
    pub(crate) limits: Vec<(&'static str, String)>,
    pub(crate) initial: Option<String>,
    pub(crate) style: Option<String>,
}

pub(crate) struct Parent {
    pub(crate) ty: TypeId,
    pub(crate) method: String,
    /// The fields that are taken from it: the child's name of each, and the parent's.
    pub(crate) taken: Vec<(String, String)>,
}

impl Parent {
    /// The parent's field that one of the child's is taken from.
    pub(crate) fn source_of(&self, field: &super::Field) -> Option<&str> {
        self.taken
            .iter()
            .find(|(own, _)| *own == field.name.field)
            .map(|(_, theirs)| theirs.as_str())
    }
}
