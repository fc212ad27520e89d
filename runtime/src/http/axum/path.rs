//! The parameters of a path as they were sent. axum only has them percent-decoded, when an
//! escaped comma can no longer be told from a separator.

use axum::extract::{FromRequestParts, MatchedPath, OriginalUri, RawPathParams};
use axum::http::request::Parts;
use percent_encoding::percent_decode_str;

use crate::{Code, Fault};

pub(super) async fn parameters(parts: &mut Parts) -> Result<Vec<(String, String)>, Fault> {
    let decoded = RawPathParams::from_request_parts(parts, &())
        .await
        .map_err(|_| Fault::new(Code::ParseError, "The path is not UTF-8."))?;
    let route = parts.extensions.get::<MatchedPath>().map(MatchedPath::as_str);
    // A nested router sees only the end of the path, and its route has the whole.
    let uri = parts.extensions.get::<OriginalUri>().map_or(&parts.uri, |original| &original.0);
    let as_sent = |(name, value): (&str, &str)| {
        let is_value = |raw: &&str| percent_decode_str(raw).eq(value.bytes());
        let raw = route.and_then(|route| captured(route, uri.path(), name)).filter(is_value);
        // If a layer has rewritten the path, the decoded value is all there is.
        (name.to_owned(), raw.map_or_else(|| value.replace('%', "%25"), str::to_owned))
    };
    Ok(decoded.iter().map(as_sent).collect())
}

/// What stands in `path` where `route` has `{name}` or `{*name}`.
fn captured<'p>(route: &str, path: &'p str, name: &str) -> Option<&'p str> {
    let (one, all) = (format!("{{{name}}}"), format!("{{*{name}}}"));
    let mut rest = path;
    for template in route.split('/') {
        let (segment, after) = rest.split_once('/').unwrap_or((rest, ""));
        if let Some((prefix, suffix)) = template.split_once(&one) {
            return segment.strip_prefix(prefix)?.strip_suffix(suffix);
        }
        if let Some(prefix) = template.strip_suffix(&all) {
            return rest.strip_prefix(prefix);
        }
        rest = after;
    }
    None
}
