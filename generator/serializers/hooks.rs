//! The methods that the application's context implements.

use std::rc::Rc;

use super::{SerializerId, ValueType};
use crate::ir::Type;
use crate::rust::Rust;

/// A trait that the context must have.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Bound {
    Hooks(SerializerId),
    InputHooks(SerializerId),
    SharedHooks,
    SharedInputHooks,
    BaseUrl,
}

/// A method of one of those traits.
#[derive(Clone)]
pub(crate) struct HookRef {
    pub(crate) owner: Bound,
    pub(crate) name: String,
}

pub(crate) struct Hook {
    pub(crate) name: String,
    pub(crate) signature: Signature,
    /// The properties that it serves.
    pub(crate) keys: Vec<Rc<str>>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Signature {
    Computed {
        parameters: Vec<(String, Argument)>,
        returns: ValueType,
        is_fallible: bool,
    },
    Visible,
    PerObject(Rust),
    Prepare(Rust),
    /// Of an item.
    Filter(ValueType),
    ChooseView,
    Extend,

    Writable,
    Default(ValueType),
    Validate(ValueType),
    ValidateNested(SerializerId),
    Rule,
    Find {
        key: Type,
        model: SerializerId,
    },
    New {
        key: Type,
        model: SerializerId,
    },
    /// For a new nested model of this serializer.
    ServerFields(SerializerId),
    /// Of each of the properties.
    Taken(Vec<Type>),
    BeforeStore(ValueType),
}

/// What a computed property's hook gets beside the model.
#[derive(Clone, PartialEq)]
pub(crate) enum Argument {
    /// A constant of the spec's.
    Constant(Type),
    /// What another hook has worked out.
    Shared(Rust),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dependence {
    Nothing,
    Model,
    /// Its views or its draft.
    Serializer,
}

impl Signature {
    pub(crate) fn is_for_input(&self) -> bool {
        match self {
            Self::Computed { .. }
            | Self::Visible
            | Self::PerObject(_)
            | Self::Prepare(_)
            | Self::Filter(_)
            | Self::ChooseView
            | Self::Extend => false,
            Self::Writable
            | Self::Default(_)
            | Self::Validate(_)
            | Self::ValidateNested(_)
            | Self::Rule
            | Self::Find { .. }
            | Self::New { .. }
            | Self::ServerFields(_)
            | Self::Taken(_)
            | Self::BeforeStore(_) => true,
        }
    }

    /// Which types of the serializer that has the hook are among its parameters.
    pub(super) fn dependence(&self) -> Dependence {
        match self {
            Self::ChooseView
            | Self::Default(_)
            | Self::Rule
            | Self::ServerFields(_)
            | Self::ValidateNested(_) => Dependence::Serializer,
            Self::Computed { .. }
            | Self::Visible
            | Self::PerObject(_)
            | Self::Prepare(_)
            | Self::Filter(_)
            | Self::Extend
            | Self::Writable
            | Self::Validate(_) => Dependence::Model,
            Self::Find { .. } | Self::New { .. } | Self::Taken(_) | Self::BeforeStore(_) => {
                Dependence::Nothing
            }
        }
    }
}
