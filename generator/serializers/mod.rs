//! The stage after the types: how each object is written from the application's struct, and how a
//! request is read into it.
//!
//! The files here describe a finished serializer, and `build` makes them from the settings.

mod build;
mod hooks;
mod input;
mod output;
mod storing;
mod value_type;

use std::rc::Rc;

pub(crate) use build::build;
pub(crate) use hooks::{Argument, Bound, Hook, HookRef, Signature};
pub(crate) use input::*;
pub(crate) use output::*;
pub(crate) use storing::*;
pub(crate) use value_type::{Matching, Reading, Validation, ValueType};

use indexmap::{IndexMap, IndexSet};

use crate::ir::names::Scope;
use crate::ir::{Field, Step as Check, TypeId};
use crate::rust::Rust;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct SerializerId(usize);

#[derive(Default)]
pub(crate) struct Serializers {
    all: Vec<Serializer>,
    /// The enums that stand in models, and so need conversions.
    pub(crate) bridges: Vec<Bridge>,
    /// For the types that have no `model`, and hold one that has.
    pub(crate) generated_models: IndexMap<TypeId, GeneratedModel>,
    pub(crate) envelopes: Vec<Envelope>,
    /// The properties, variants and slots that the compiler's errors can name.
    pub(crate) labels: IndexSet<String>,
    pub(crate) shared: SharedHooks,
    /// What every `async` hook is lent, such as a database's connection.
    pub(crate) connection: Option<Rust>,
    /// Whether what is written must be no `Option`.
    pub(crate) refuses_options: bool,
    /// Whether reading a request is `async` even if it waits for no hook.
    pub(crate) always_reads_async: bool,
    pub(crate) before_store: Vec<BeforeStore>,
    /// What `prepare` hooks give, for a whole response.
    pub(crate) preparations: Vec<Preparation>,
    pub(crate) lookups: Vec<Lookup>,
    pub(crate) uniques: Vec<Unique>,
    /// The names of all types and traits so far.
    pub(crate) type_names: Scope,
}

impl std::ops::Index<SerializerId> for Serializers {
    type Output = Serializer;

    fn index(&self, id: SerializerId) -> &Serializer {
        &self.all[id.0]
    }
}

impl std::ops::IndexMut<SerializerId> for Serializers {
    fn index_mut(&mut self, id: SerializerId) -> &mut Serializer {
        &mut self.all[id.0]
    }
}

impl Serializers {
    pub(crate) fn ids(&self) -> impl Iterator<Item = SerializerId> + use<> {
        (0..self.all.len()).map(SerializerId)
    }
}

/// An object, a union or a tuple, together with the type of the application that it stands for.
pub(crate) struct Serializer {
    pub(crate) wire: TypeId,
    pub(crate) kind: Kind,
    pub(crate) model: Model,
    pub(crate) names: Names,
    /// Whether it has a `…Serializer` type.
    pub(crate) is_public: bool,
    /// Whether its model is read by getters and changed by setters.
    pub(crate) has_accessors: bool,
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

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Object,
    Union,
    Tuple,
}

impl Serializer {
    pub(crate) fn has_context(&self) -> bool {
        !self.needs.output.is_empty() || !self.needs.input.is_empty()
    }

    /// Whether writing waits for a `prepare` hook, and so is `async`.
    pub(crate) fn is_prepared(&self) -> bool {
        !self.needs.preparations.is_empty()
    }

    /// Whether validation collects keys or unique values from the whole request.
    pub(crate) fn is_batched(&self) -> bool {
        !self.needs.lookups.is_empty() || !self.needs.uniques.is_empty()
    }

    /// Whether validation calls an `async` hook.
    pub(crate) fn waits_for_storage(&self) -> bool {
        self.is_batched() || !self.needs.before_store.is_empty()
    }

    /// Whether removing one of its models frees unique values.
    pub(crate) fn releases(&self) -> bool {
        !self.needs.uniques.is_empty()
    }

    pub(crate) fn has_views(&self) -> bool {
        self.output.views.len() > 1 || self.output.choose_view.is_some()
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Model {
    Own(Rust),
    /// The generated type, or its [`GeneratedModel`] if it has one.
    Plain(TypeId),
}

/// The items that are generated for a serializer.
#[derive(Default)]
pub(crate) struct Names {
    /// In `snake_case`, for its functions and its table.
    pub(crate) stem: String,
    /// The static that selections are read against.
    pub(crate) table: String,
    pub(crate) serializer: String,
    pub(crate) view: String,
    pub(crate) hooks: String,
    pub(crate) input_hooks: String,
    pub(crate) changes: String,
    pub(crate) server_fields: String,
    /// The constants for the indices of an object's members in replies.
    pub(crate) members: Vec<String>,
    /// And for those of its properties in requests.
    pub(crate) properties: Vec<String>,
}

#[derive(Default)]
pub(crate) struct Needs {
    /// Of the context.
    pub(crate) output: Vec<Bound>,
    pub(crate) input: Vec<Bound>,
    /// Of the context, to remove one of its models.
    pub(crate) removal: Vec<Bound>,
    /// Whether some nested object can name a model that is stored elsewhere.
    pub(crate) links_models: bool,
    /// Indices into the lists of [`Serializers`].
    pub(crate) preparations: Vec<usize>,
    pub(crate) lookups: Vec<usize>,
    pub(crate) uniques: Vec<usize>,
    pub(crate) before_store: Vec<usize>,
}

/// A generated enum, as a model's field or as what one converts to.
pub(crate) struct Bridge {
    pub(crate) wire: TypeId,
    /// The application's enum, whose variants have the same names.
    pub(crate) model: Option<Rust>,
}

/// A copy of a struct, a union or a tuple that has the application's types inside.
#[derive(Default)]
pub(crate) struct GeneratedModel {
    pub(crate) name: String,
    /// In the order of `Body::types`. `None` for a field that a hook computes, which it lacks.
    pub(crate) types: Vec<Option<ValueType>>,
    pub(crate) is_clone: bool,
}

/// An object with no settings, one of whose properties leads to a serializer's schema.
pub(crate) struct Envelope {
    pub(crate) wire: TypeId,
    pub(crate) serializer: SerializerId,
    /// The index of that property's field.
    pub(crate) field: usize,
    /// The envelope that the property is, by its index, unless it is the schema or a list of it.
    pub(crate) inner: Option<usize>,
    pub(crate) is_list: bool,
    /// The name of its copy that holds models, unless no reply is one.
    pub(crate) for_replies: Option<String>,
    /// If requests can be read: the keys that lead to the schema, and the keywords beside it.
    pub(crate) for_requests: Option<(Vec<Rc<str>>, Vec<Check>)>,
}

/// The traits for the hooks that `shared-hooks` lists.
#[derive(Default)]
pub(crate) struct SharedHooks {
    pub(crate) output_name: String,
    pub(crate) input_name: String,
    /// Each with the first serializer that has it.
    pub(crate) hooks: Vec<(SerializerId, Hook)>,
}

/// What a value is called in the compiler's errors.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Label {
    pub(crate) schema: TypeId,
    /// An index into the module's labels.
    pub(crate) property: usize,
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
    pub(crate) fn source_of(&self, field: &Field) -> Option<&str> {
        self.taken
            .iter()
            .find(|(own, _)| *own == field.name.field)
            .map(|(_, theirs)| theirs.as_str())
    }
}
