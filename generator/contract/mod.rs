//! What each operation really takes and gives.
//!
//! The spec lists media types and schemas. The contract says what each of them *is*: how it is
//! framed, what a request does with it, and whether a serializer stands between it and the handler.
//! The request types, the server, the client, the export and `diff` read that here, and decide none
//! of it again. It knows nothing of Rust.

mod actions;
mod build;
mod framing;
mod outline;
mod protection;
mod refusals;
mod status;

use std::collections::HashSet;
use std::rc::Rc;

pub(crate) use build::build;
pub(crate) use outline::{Count, Outline, Placement, Sort};
pub(crate) use status::Status;

use crate::schema::{Endpoint, MediaEntry, Response, SchemaId};

#[derive(Default)]
pub(crate) struct Contract {
    pub(crate) operations: Vec<Operation>,
    /// The schemas of the bodies whose type is a merge patch of what the schema says.
    patches: HashSet<SchemaId>,
}

pub(crate) struct Operation {
    /// Its method, path, parameters and security. What it says of bodies has moved to `body` and
    /// `replies`.
    pub(crate) endpoint: Endpoint,
    /// One for each media type that is served.
    pub(crate) body: Vec<Content>,
    pub(crate) replies: Vec<Reply>,
    /// The statuses that the router may send by itself.
    pub(crate) refusals: Vec<u16>,
}

pub(crate) struct Reply {
    pub(crate) status: Status,
    pub(crate) response: Response,
    pub(crate) contents: Vec<Content>,
}

/// A body in one media type.
#[derive(Clone)]
pub(crate) struct Content {
    pub(crate) entry: MediaEntry,
    pub(crate) framing: Framing,
    /// Whether the unit of `JsonEvents` describes all fields of an event, and not its data.
    pub(crate) wraps_events: bool,
    /// `None` if it is any JSON, any text or any bytes.
    pub(crate) unit: Option<Unit>,
    /// What the service does with it. `None` if the service sends it.
    pub(crate) action: Option<Action>,
    pub(crate) serving: Serving,
    /// The operation's view, if the schema has it and it is not the default.
    pub(crate) view: Option<Rc<str>>,
    /// Whether a client's `fields`, `omit` and `expand` apply to it.
    pub(crate) is_selected: bool,
}

/// The schema of the value that a body is, or of each value in a stream.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Unit {
    Whole(SchemaId),
    /// Before `itemSchema`, the schema of a stream was often a list of its items.
    ItemOf(SchemaId),
}

/// How values become the bytes of a body.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Framing {
    Json,
    /// URL-encoded or multipart.
    Form,
    Text,
    Bytes,
    Lines,
    /// Server-sent events whose data is JSON.
    JsonEvents,
    TextEvents,
    /// Those whose schema describes all their fields.
    WholeEvents,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Action {
    Create,
    Replace,
    Patch,
    /// It is a list of new models.
    Many,
    /// It is a list whose items replace the models that have their keys, or are new.
    BulkReplace,
    /// The same, but an item patches its model.
    BulkPatch,
}

/// What a serializer has to do with a body.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Serving {
    Nothing,
    /// The handler has no other way to the body.
    Only(Route),
    /// There is nothing to protect, and earlier releases gave the handler the plain type. So it has
    /// that too.
    Also(Route),
}

/// Which serializer reads or writes a body.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Route {
    /// That of the schema that the body is, or is a list or an envelope of.
    Direct,
    /// One that is made for the body, and leads to each schema in it that has its own.
    Carrier,
}

impl Contract {
    /// Whether the type for a body's schema is a merge patch.
    pub(crate) fn has_patch_type(&self, schema: SchemaId) -> bool {
        self.patches.contains(&schema)
    }

    /// The contents of all requests and replies, each with its operation.
    pub(crate) fn contents(&self) -> impl Iterator<Item = (&Operation, &Content)> {
        self.operations.iter().flat_map(|own| own.contents().map(move |content| (own, content)))
    }
}

impl Operation {
    pub(crate) fn contents(&self) -> impl Iterator<Item = &Content> {
        self.body.iter().chain(self.replies.iter().flat_map(|reply| &reply.contents))
    }

    /// Whether a content is a whole input, and has a patch type since a merge patch has its schema.
    pub(crate) fn is_whole_beside_patch(&self, content: &Content) -> bool {
        let is_patch = |own: &Content| own.action.is_some_and(Action::is_patch);
        !is_patch(content) && self.body.iter().any(|own| is_patch(own) && own.unit == content.unit)
    }
}

impl Unit {
    pub(crate) fn schema(self) -> SchemaId {
        let (Self::Whole(schema) | Self::ItemOf(schema)) = self;
        schema
    }
}

impl Action {
    pub(crate) fn is_patch(self) -> bool {
        matches!(self, Self::Patch | Self::BulkPatch)
    }

    pub(crate) fn is_bulk(self) -> bool {
        matches!(self, Self::BulkReplace | Self::BulkPatch)
    }
}

impl Serving {
    pub(crate) fn route(self) -> Option<Route> {
        match self {
            Self::Nothing => None,
            Self::Only(route) | Self::Also(route) => Some(route),
        }
    }
}
