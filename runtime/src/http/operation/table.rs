//! The static description of an operation, which generated code fills in.
#![allow(missing_docs)]

pub use super::credentials::{Credentials, Requirement, Scheme, Secrets};
use crate::http::form::is_json;
use crate::http::form::multipart::Header;

/// The media types that stand for one Rust type. The first is the one that is written.
pub type MediaTypes = &'static [&'static str];

/// Generated code ends each with `..Endpoint::NONE`, so that fields can be added.
#[derive(Clone, Copy)]
pub struct Endpoint {
    pub method: &'static str,
    /// The template, and after a `?` what the query must have.
    pub path: &'static str,
    /// Any one of them will do.
    pub security: &'static [Requirement],
    pub bodies: &'static [MediaTypes],
    pub needs_body: bool,
    pub replies: &'static [Listed],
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
        method: "",
        path: "",
        security: &[],
        bodies: &[],
        needs_body: false,
        replies: &[],
        __more: (),
    };

    /// The template of the path, and the pairs that the query must have.
    pub(crate) fn path_and_query(&self) -> (&'static str, &'static str) {
        self.path.split_once('?').unwrap_or((self.path, ""))
    }

    /// The entry of `responses` that a status belongs to: the most exact one.
    pub(crate) fn status_for(&self, code: http::StatusCode) -> Option<Status> {
        let fitting =
            [Status::Code(code.as_u16()), Status::Class(code.as_u16() / 100), Status::Default];
        self.replies.iter().map(|own| own.status).filter(|own| fitting.contains(own)).min()
    }
}

/// How well a content type fits what the spec lists. The lower is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// With the same parameters, such as a `version`.
    Spelling,
    Essence,
    /// `image/*`.
    Family,
    /// `*/*`.
    Anything,
    /// Both are JSON.
    Syntax,
}

pub(crate) fn fit(content_type: &str, listed: MediaTypes) -> Option<Fit> {
    let essence = Header(content_type).essence();
    let of_one = |own: &&str| {
        let wanted = own.split(';').next().unwrap_or(own).trim();
        match wanted.split_once('*') {
            None if own.eq_ignore_ascii_case(content_type) => Some(Fit::Spelling),
            None if wanted == essence => Some(Fit::Essence),
            Some(("", _)) => Some(Fit::Anything),
            Some((start, end)) if essence.starts_with(start) && essence.ends_with(end) => {
                Some(Fit::Family)
            }
            _ => (is_json(wanted) && is_json(&essence)).then_some(Fit::Syntax),
        }
    };
    listed.iter().filter_map(of_one).min()
}

/// The media type to write, where the value has none of its own. `usual` is for a range.
pub(crate) fn concrete(listed: MediaTypes, usual: &'static str) -> &'static str {
    listed.iter().copied().find(|own| !own.contains('*')).unwrap_or(usual)
}

/// The media type to write for bytes, which may say what they are.
pub(crate) fn of_bytes(own: Option<&str>, listed: MediaTypes) -> Result<&str, String> {
    const BYTES: &str = "application/octet-stream";
    let is_listed = |own: &str| fit(own, listed).is_some_and(|fit| fit < Fit::Syntax);
    match (own, listed) {
        (Some(own), _) if is_listed(own) => Ok(own),
        (_, _) if is_listed(BYTES) => Ok(BYTES),
        (None, [only]) if !only.contains('*') => Ok(only),
        _ => Err(format!("the media type of the bytes must be {}", listed.join(" or "))),
    }
}
