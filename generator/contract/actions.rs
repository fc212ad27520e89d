//! What does a request do with its body?

use super::{Action, Count};
use crate::config::{Change, Edition};
use crate::schema::{Endpoint, MediaEntry};

/// What is known of a body in one media type.
pub(super) struct Sent<'a> {
    pub(super) entry: &'a MediaEntry,
    /// All the body's media types.
    pub(super) all: &'a [MediaEntry],
    /// `None` unless a serializer reads it.
    pub(super) count: Option<Count>,
    pub(super) has_key: bool,
    pub(super) is_patched_by_method: bool,
}

pub(super) fn action(endpoint: &Endpoint, sent: &Sent<'_>, edition: Edition) -> Action {
    let method = endpoint.method.as_str();
    let by_media_type = edition.has(Change::PatchByMediaType);
    let has_its_schema = |own: &&MediaEntry| own.schema == sent.entry.schema;
    let may_be_merge_patch = by_media_type
        && sent.all.iter().filter(has_its_schema).any(|own| own.name.is_merge_patch());
    let is_patch = match method {
        "PATCH" if sent.count.is_some() => true,
        _ if endpoint.request.is_made_of_parameters => false,
        "PATCH" => !by_media_type || may_be_merge_patch || sent.is_patched_by_method,
        _ => by_media_type && sent.entry.name.is_merge_patch(),
    };
    // What can be patched is there already, whatever the method is called.
    let is_replacement = method == "PUT" || may_be_merge_patch;
    match sent.count {
        Some(Count::Many) if is_patch => Action::BulkPatch,
        Some(Count::Many) if is_replacement && sent.has_key => Action::BulkReplace,
        Some(Count::Many) => Action::Many,
        _ if is_patch => Action::Patch,
        _ if is_replacement => Action::Replace,
        _ => Action::Create,
    }
}
