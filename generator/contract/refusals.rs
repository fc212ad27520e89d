//! With which statuses can the router refuse a request to an operation?

use crate::schema::settings::is_on;
use crate::schema::{Endpoint, Within};

pub(super) fn of(endpoint: &Endpoint, has_body: bool) -> Vec<u16> {
    let parameters = &endpoint.request.parameters;
    let is_decoded = has_body || !parameters.is_empty() || is_on(&endpoint.settings.selection);
    let is_secured = endpoint.security.iter().any(|own| !own.schemes.is_empty());
    // With an empty value, or a slash in one, the path is no longer that of the operation.
    let has_template = parameters.iter().any(|(within, _)| *within == Within::Path);
    let all = [
        (400, is_decoded),
        (401, is_secured),
        (403, is_secured),
        (404, has_template),
        (408, has_body),
        (413, has_body),
        (415, has_body),
        (422, is_decoded),
    ];
    all.into_iter().filter_map(|(status, applies)| applies.then_some(status)).collect()
}
