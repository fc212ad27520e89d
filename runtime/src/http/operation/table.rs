//! The static description of an operation, which generated code fills in.
#![allow(missing_docs)]

pub use super::credentials::{Credentials, Requirement, Scheme, Secrets};

/// The media types that stand for one Rust type. The first is the one that is written.
pub type MediaTypes = &'static [&'static str];

/// Generated code ends each with `..Endpoint::NONE`, so that fields can be added.
#[derive(Clone, Copy)]
pub struct Endpoint {
    /// The `operationId`, if it has one.
    pub id: &'static str,
    pub tags: &'static [&'static str],
    pub method: &'static str,
    /// The template, and after a `?` what the query must have.
    pub path: &'static str,
    /// Whether the last segment of the template takes the rest of a path.
    pub takes_rest: bool,
    /// Any one of them will do.
    pub security: &'static [Requirement],
    pub bodies: &'static [MediaTypes],
    pub needs_body: bool,
    /// How many bytes the spec allows the files of a body to have.
    pub file_bytes: u64,
    /// Whether the handler gets the body as it arrives.
    pub is_streamed: bool,
    /// What a client sends as `Accept`, if the spec has a parameter that says so.
    pub accept: &'static str,
    /// Whether a client makes do with a reply that strays from the spec.
    pub is_lenient: bool,
    pub replies: &'static [Listed],
    /// The statuses that the router may send by itself.
    pub refusals: &'static [u16],
    pub __more: (),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Code(u16),
    /// 4 for `4XX`.
    Class(u16),
    Default,
}

/// One variant of a reply's enum.
#[derive(Clone, Copy)]
pub struct Listed {
    pub(crate) status: Status,
    pub(crate) media_types: MediaTypes,
    /// Whether it is handed over before it has arrived.
    pub(crate) is_stream: bool,
}

impl Listed {
    pub const fn code(code: u16, media_types: MediaTypes) -> Self {
        Self { status: Status::Code(code), ..Self::default(media_types) }
    }

    pub const fn class(class: u16, media_types: MediaTypes) -> Self {
        Self { status: Status::Class(class), ..Self::default(media_types) }
    }

    pub const fn default(media_types: MediaTypes) -> Self {
        Self { status: Status::Default, media_types, is_stream: false }
    }

    #[must_use]
    pub const fn stream(self) -> Self {
        Self { is_stream: true, ..self }
    }
}

impl Endpoint {
    pub const NONE: Self = Self {
        id: "",
        tags: &[],
        method: "",
        path: "",
        takes_rest: false,
        security: &[],
        bodies: &[],
        needs_body: false,
        file_bytes: 0,
        is_streamed: false,
        accept: "",
        is_lenient: false,
        replies: &[],
        refusals: &[],
        __more: (),
    };

    /// The template of the path, and the pairs that the query must have.
    pub(crate) fn path_and_query(&self) -> (&'static str, &'static str) {
        self.path.split_once('?').unwrap_or((self.path, ""))
    }

    pub(crate) fn may_refuse_with(&self, code: http::StatusCode) -> bool {
        self.refusals.contains(&code.as_u16()) || self.status_for(code).is_some()
    }

    /// The media types of the replies with some statuses, each once.
    pub(crate) fn reply_media_types(&self, has: impl Fn(Status) -> bool) -> Vec<&'static str> {
        let all = self.replies.iter().filter(|own| has(own.status)).flat_map(|own| own.media_types);
        all.copied().collect::<indexmap::IndexSet<_>>().into_iter().collect()
    }

    /// The entry of `responses` that a status belongs to: the most exact one.
    pub(crate) fn status_for(&self, code: http::StatusCode) -> Option<Status> {
        let fitting =
            [Status::Code(code.as_u16()), Status::Class(code.as_u16() / 100), Status::Default];
        self.replies.iter().map(|own| own.status).filter(|own| fitting.contains(own)).min()
    }
}
