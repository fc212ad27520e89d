//! Which operation is a request for?
//!
//! axum cannot route a segment such as `{id}.json`, and panics at two routes that differ only in
//! names. So it gets a coarser route for each shape of path, and all of them lead here.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use http::header::ALLOW;
use http::{Method, StatusCode, Uri};
use percent_encoding::percent_decode_str;

use super::Refusal;
use crate::http::form::template::{self, Segment};
use crate::http::operation::table::Endpoint;

/// axum has room for 25 parameters in a route, those of a router around it included.
const MAX_SEGMENTS: usize = 16;

/// The parameters of a path, by name, as they were sent.
pub(super) type Captures = Vec<(&'static str, String)>;

pub(super) struct Route<T> {
    pub(super) endpoint: &'static Endpoint,
    segments: Vec<Segment<'static>>,
    pub(super) target: T,
}

/// The routes by their number of segments, the most exact first.
pub(super) struct Matcher<T>(BTreeMap<usize, Vec<Route<T>>>);

impl<T> Matcher<T> {
    pub(super) fn new(all: Vec<(&'static Endpoint, T)>) -> Self {
        let mut by_length: BTreeMap<usize, Vec<Route<T>>> = BTreeMap::new();
        for (endpoint, target) in all {
            let segments: Vec<_> = template::segments(endpoint.path_and_query().0).collect();
            by_length.entry(segments.len()).or_default().push(Route { endpoint, segments, target });
        }
        for routes in by_length.values_mut() {
            routes.sort_by_cached_key(|route| {
                let exactness: Vec<usize> = route.segments.iter().map(exactness).collect();
                Reverse((exactness, route.endpoint.path_and_query().1.len()))
            });
        }
        Self(by_length)
    }

    /// Routes that axum takes, which together match at least what the templates do.
    pub(super) fn for_axum(&self) -> impl Iterator<Item = String> + use<T> {
        let mut by_shape = BTreeMap::new();
        for route in self.0.values().flatten() {
            let spelt = route.segments.iter().take(MAX_SEGMENTS).enumerate().map(for_axum);
            let mut spelt: Vec<String> = spelt.collect();
            spelt.extend((route.segments.len() > MAX_SEGMENTS).then(|| "{*rest}".to_owned()));
            let shape = spelt.iter().map(|own| if own.starts_with('{') { "{}" } else { own });
            by_shape.entry(shape.collect::<Vec<_>>().join("/")).or_insert_with(|| spelt.join("/"));
        }
        by_shape.into_values()
    }

    pub(super) fn find(
        &self,
        method: &Method,
        uri: &Uri,
    ) -> Result<(&Route<T>, Captures), Refusal> {
        let sent: Vec<&str> = uri.path().split('/').collect();
        let routes = self.0.get(&sent.len()).map_or(&[][..], Vec::as_slice);
        let matches = |route: &Route<T>| {
            let mut captures = Captures::new();
            let mut pairs = route.segments.iter().zip(&sent);
            (pairs.all(|(segment, text)| capture(segment, text, &mut captures).is_some())
                && has_pairs(uri.query().unwrap_or_default(), route.endpoint.path_and_query().1))
            .then_some(captures)
        };
        let with = |method: &str| {
            let mut own = routes.iter().filter(|route| route.endpoint.method == method);
            own.find_map(|route| Some((route, matches(route)?)))
        };
        let as_get = || (method == Method::HEAD).then(|| with("GET")).flatten();
        with(method.as_str()).or_else(as_get).ok_or_else(|| {
            let fitting = routes.iter().filter(|route| matches(route).is_some());
            let mut allowed: BTreeSet<&str> = fitting.map(|route| route.endpoint.method).collect();
            if allowed.is_empty() {
                return Refusal::new(StatusCode::NOT_FOUND);
            }
            allowed.extend(allowed.contains("GET").then_some("HEAD"));
            let mut refusal = Refusal::new(StatusCode::METHOD_NOT_ALLOWED);
            refusal.headers.push((ALLOW, Vec::from_iter(allowed).join(", ")));
            refusal
        })
    }
}

/// Fixed text comes before `{id}.json`, and that before `{id}`.
fn exactness(segment: &Segment<'_>) -> usize {
    match &segment.parameters[..] {
        [] => usize::MAX,
        all => all.iter().map(|(before, _)| before.len()).sum::<usize>() + segment.end.len(),
    }
}

fn for_axum((index, segment): (usize, &Segment<'_>)) -> String {
    let is_plain =
        |text: &str| text.bytes().all(|own| own.is_ascii_alphanumeric() || b"-._~".contains(&own));
    match &segment.parameters[..] {
        [] if is_plain(&segment.end) => segment.end.clone(),
        [(_, name)] if is_plain(name) && !name.is_empty() => format!("{{{name}}}"),
        _ => format!("{{segment{index}}}"),
    }
}

/// Where the text between two parameters is found more than once, the earlier gets the most.
fn capture(segment: &Segment<'static>, text: &str, captures: &mut Captures) -> Option<()> {
    let Some(((start, first), others)) = segment.parameters.split_first() else {
        let is_same =
            text == segment.end || percent_decode_str(text).eq(percent_decode_str(&segment.end));
        return is_same.then_some(());
    };
    let mut rest = text.strip_prefix(start)?.strip_suffix(&segment.end)?;
    for (before, name) in others.iter().rev() {
        // With nothing between them, only the styles `label` and `matrix` show where one starts.
        let at = if before.is_empty() { rest.rfind(['.', ';']) } else { rest.rfind(before) }?;
        let value = Some(&rest[at + before.len()..]).filter(|own| !own.is_empty())?;
        captures.push((name, value.to_owned()));
        rest = &rest[..at];
    }
    (!rest.is_empty()).then(|| captures.push((first, rest.to_owned())))
}

/// A wanted key with no value is satisfied by any.
fn has_pairs(query: &str, wanted: &str) -> bool {
    form_urlencoded::parse(wanted.as_bytes()).all(|(key, value)| {
        form_urlencoded::parse(query.as_bytes())
            .any(|own| own.0 == key && (value.is_empty() || own.1 == value))
    })
}
