//! What the contract needs to know of a schema, once its parts have been merged.

use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct Outline {
    pub(crate) sort: Sort,
    /// Whether it describes the fields of a server-sent event, and not its data.
    pub(crate) is_event: bool,
    /// Whether a form can be read into it.
    pub(crate) can_be_form: bool,
    /// Of an item, if it is a list.
    pub(crate) item: Option<Box<Self>>,
    pub(crate) placement: Placement,
    /// Whether it is one object, or a list of them. An envelope counts as what it holds.
    pub(crate) count: Count,
    /// Whether those objects have a `key`.
    pub(crate) has_key: bool,
    /// Whether a PATCH of it is a merge patch in any media type.
    pub(crate) is_patched_by_method: bool,
    /// The views of its objects, or of those that it carries.
    pub(crate) views: Vec<Rc<str>>,
    /// Equal for two bodies whose objects have one schema.
    pub(crate) identity: Option<usize>,
}

/// What a schema describes, as far as that bears on how it is sent.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sort {
    /// It admits anything.
    Unknown,
    File,
    Text,
    /// A number or a boolean.
    Literal,
    /// A list of integers, as which some tools describe bytes.
    Integers,
    Structure,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Count {
    One,
    Many,
}

/// Where a body has a schema with a serializer.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Placement {
    /// It is such a schema, a list of it, or an envelope around one of those.
    Direct {
        /// Whether that serializer can read it.
        reads: bool,
        is_enveloped: bool,
    },
    /// It is a schema with settings that is written inside a request, as with an `allOf` there.
    InRequest,
    /// Anywhere else, if at all.
    Inside,
}
