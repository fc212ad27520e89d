//! What `--samples` adds to the code.

use std::collections::HashMap;

use super::Content;
use crate::contract::Status;
use crate::ir::TypeId;
use crate::schema::Location;

/// Each value is JSON.
#[derive(Default)]
pub(crate) struct Samples {
    pub(crate) of_types: HashMap<TypeId, String>,
    /// By the place of their operation.
    pub(crate) of_replies: HashMap<(Location, Status), MockReply>,
}

#[cfg_attr(not(feature = "samples"), allow(dead_code))]
pub(crate) struct MockReply {
    pub(crate) headers: Option<String>,
    /// By media type. For a stream, it is one item.
    pub(crate) bodies: HashMap<String, String>,
}

/// The JSON of one variant of a reply. What the variant does not have is empty.
pub(crate) struct Sample {
    pub(crate) body: String,
    pub(crate) headers: String,
}

impl Samples {
    pub(super) fn of_reply(
        &self,
        operation: &Location,
        status: Status,
        content: Option<&Content>,
        has_headers: bool,
    ) -> Option<Sample> {
        let own = self.of_replies.get(&(operation.clone(), status));
        let body = match content {
            Some(content) => own?.bodies.get(&content.media_types[0].to_string())?.clone(),
            None => String::new(),
        };
        Some(Sample {
            body,
            headers: if has_headers { own?.headers.clone()? } else { String::new() },
        })
    }
}
