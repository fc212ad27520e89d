//! The routes that axum gets, so that its layers see every request that can reach a handler.
//!
//! axum cannot route a segment such as `{id}.json`, panics at two routes that differ only in names,
//! and compares escapes as text. So it gets a coarser route for each shape of path, and one for each
//! place where fixed text can be escaped. All of them lead to the matcher.
//!
//! Nothing here has a fallback of its own, since two of those cannot be merged. A layer on axum's
//! default fallback takes its place.

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;
use std::sync::Arc;
use std::task::{Context, Poll};

use axum::Router;
use axum::extract::Request;
use axum::response::Response;
use axum::routing::{MethodFilter, MethodRouter};
use http::Method;
use tower_layer::layer_fn;

use super::Pending;
use super::matching::{Route, is_unreserved};
use crate::http::form::template::Segment;

/// axum has room for 25 parameters in a route, those of a router around it included.
const MAX_SEGMENTS: usize = 16;

const REST: &str = "{*rest}";

/// How a request has come through axum.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    /// By a route for its path and its method.
    Listed,
    /// By one for its path. axum adds an `Allow` of its own to the response, unless that has one.
    Unlisted,
    /// By no route, and so past each `route_layer`.
    Unknown,
}

pub(super) type Responding = Pending<'static, Result<Response, Infallible>>;

/// A function as a service.
#[derive(Clone)]
pub(super) struct Entrance(pub(super) Arc<dyn Fn(Request) -> Responding + Send + Sync>);

impl tower_service::Service<Request> for Entrance {
    type Response = Response;
    type Error = Infallible;
    type Future = Responding;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request) -> Responding {
        self.0(request)
    }
}

pub(super) fn router(routes: &[Route], entrance: impl Fn(Way) -> Entrance) -> Router {
    let in_place = |way| {
        let own = entrance(way);
        layer_fn(move |_| own.clone())
    };
    let (listed, unlisted) =
        (entrance(Way::Listed), MethodRouter::new().layer(in_place(Way::Unlisted)));
    let mut router = Router::new().layer(in_place(Way::Unknown));
    for (path, methods) in paths(routes) {
        let filters = methods
            .iter()
            .filter_map(|own| MethodFilter::try_from(own.parse::<Method>().ok()?).ok());
        let own = match filters.reduce(MethodFilter::or) {
            Some(filter) => unlisted.clone().on_service(filter, listed.clone()),
            None => unlisted.clone(),
        };
        router = router.route(&path, own);
    }
    router
}

/// Paths that axum takes together, and that match at least what the templates do.
fn paths(routes: &[Route]) -> Vec<(String, BTreeSet<&'static str>)> {
    let mut by_shape: BTreeMap<String, (String, BTreeSet<&str>)> = BTreeMap::new();
    for route in routes {
        let mut spelt: Vec<String> = route.segments.iter().enumerate().map(for_axum).collect();
        if spelt.len() > MAX_SEGMENTS || route.endpoint.takes_rest {
            spelt.truncate((spelt.len() - 1).min(MAX_SEGMENTS));
            spelt.push(REST.to_owned());
        }
        // With these names, two routers that are merged agree on the routes that they share.
        let unnamed = |(index, own): (usize, &String)| match own.starts_with('{') && own != REST {
            true => format!("{{segment{index}}}"),
            false => own.clone(),
        };
        let shape: Vec<String> = spelt.iter().enumerate().map(unnamed).collect();
        for path in escapes(&shape) {
            by_shape.entry(path.clone()).or_insert((path, BTreeSet::new()));
        }
        let own = by_shape.entry(shape.join("/")).or_insert((spelt.join("/"), BTreeSet::new()));
        own.1.insert(route.endpoint.method);
    }
    // axum takes no parameter beside the rest of a path, which matches all that those would.
    let rests = by_shape.keys().filter_map(|own| own.strip_suffix(REST));
    let rests: BTreeSet<String> = rests.map(str::to_owned).collect();
    let is_covered =
        |shape: &str| shape.match_indices("{segment").any(|(at, _)| rests.contains(&shape[..at]));
    by_shape.into_iter().filter(|(shape, _)| !is_covered(shape)).map(|(_, own)| own).collect()
}

/// A path for each spelling of the first escape that a request can have in fixed text.
fn escapes(shape: &[String]) -> Vec<String> {
    let (mut all, whole) = (Vec::new(), shape.join("/"));
    let mut is_fixed = true;
    for (at, byte) in whole.bytes().enumerate() {
        is_fixed = byte == b'/' || (is_fixed && byte != b'{');
        if is_fixed && byte != b'/' {
            let (start, rest) = (&whole[..at], if at + 1 < whole.len() { REST } else { "" });
            all.extend([format!("{start}%{byte:02X}{rest}"), format!("{start}%{byte:02x}{rest}")]);
        }
    }
    all
}

fn for_axum((index, segment): (usize, &Segment<'_>)) -> String {
    let is_plain = |text: &str| text.bytes().all(is_unreserved);
    match &segment.parameters[..] {
        [] if is_plain(&segment.end) => segment.end.clone(),
        [(_, name)] if is_plain(name) && !name.is_empty() => format!("{{{name}}}"),
        _ => format!("{{segment{index}}}"),
    }
}
