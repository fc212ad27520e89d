//! Which operation is a request for?
//!
//! The templates are a tree of segments, so the time does not grow with their number. Two spellings
//! of a path that RFC 3986 takes for equal find the same operation, with the same values.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeSet;

use foldhash::HashMap;
use http::header::ALLOW;
use http::{Method, StatusCode, Uri};
use percent_encoding::percent_decode_str;
use smallvec::SmallVec;

use super::Refusal;
use crate::http::form::template::{self, Segment};
use crate::http::operation::table::Endpoint;

/// The parameters of a path, by name, still percent-encoded.
pub(super) type Captures = SmallVec<[(&'static str, String); 2]>;

pub(super) struct Route {
    pub(super) endpoint: &'static Endpoint,
    pub(super) segments: Vec<Segment<'static>>,
    /// The higher is the more exact. Equal for the methods of one template.
    rank: (Vec<usize>, usize),
}

#[derive(Default)]
struct Node {
    /// By their decoded text.
    fixed: HashMap<Vec<u8>, Node>,
    /// For all segments that have a parameter.
    variable: Option<Box<Node>>,
    /// The routes that end here.
    routes: Vec<usize>,
    /// Those that take whatever follows.
    rests: Vec<usize>,
}

pub(super) struct Matcher {
    pub(super) routes: Vec<Route>,
    root: Node,
}

impl Matcher {
    pub(super) fn new(all: impl Iterator<Item = &'static Endpoint>) -> Self {
        let (routes, mut root) = (all.map(Route::new).collect::<Vec<_>>(), Node::default());
        for (index, route) in routes.iter().enumerate() {
            let way =
                &route.segments[..route.segments.len() - usize::from(route.endpoint.takes_rest)];
            let node = way.iter().fold(&mut root, |node, segment| match segment.parameters[..] {
                [] => node.fixed.entry(percent_decode_str(&segment.end).collect()).or_default(),
                _ => node.variable.get_or_insert_default(),
            });
            if route.endpoint.takes_rest { &mut node.rests } else { &mut node.routes }.push(index);
        }
        Self { routes, root }
    }

    /// The routes whose fixed segments a path has, the most exact first.
    fn candidates(&self, path: &str) -> SmallVec<[usize; 8]> {
        let mut found = SmallVec::<[usize; 8]>::new();
        let mut pending = SmallVec::<[_; 4]>::from_iter([(&self.root, Some(path))]);
        while let Some((node, rest)) = pending.pop() {
            let Some(rest) = rest else {
                found.extend_from_slice(&node.routes);
                continue;
            };
            found.extend_from_slice(&node.rests);
            let (text, rest) =
                rest.split_once('/').map_or((rest, None), |(own, rest)| (own, Some(rest)));
            let fixed = node.fixed.get(&*Cow::<[u8]>::from(percent_decode_str(text)));
            pending
                .extend(fixed.into_iter().chain(node.variable.as_deref()).map(|own| (own, rest)));
        }
        found.sort_unstable_by_key(|&index| (Reverse(&self.routes[index].rank), index));
        found
    }

    /// The index of the route. `HEAD` is answered by a template's `GET` if it has no `HEAD`.
    pub(super) fn find(&self, method: &Method, uri: &Uri) -> Result<(usize, Captures), Refusal> {
        let candidates = self.candidates(uri.path());
        let methods = [Some(method.as_str()), (method == Method::HEAD).then_some("GET")];
        for equals in candidates.chunk_by(|&a, &b| self.routes[a].rank == self.routes[b].rank) {
            for method in methods.into_iter().flatten() {
                let mut own =
                    equals.iter().filter(|&&own| self.routes[own].endpoint.method == method);
                if let Some(found) =
                    own.find_map(|&own| Some((own, self.routes[own].captures(uri)?)))
                {
                    return Ok(found);
                }
            }
        }
        let allowed = self.allowed(uri);
        if allowed.is_empty() {
            return Err(Refusal::not_found());
        }
        let mut refusal = Refusal::new(StatusCode::METHOD_NOT_ALLOWED);
        refusal.headers.push((ALLOW, allowed));
        Err(refusal)
    }

    /// The value of `Allow`.
    pub(super) fn allowed(&self, uri: &Uri) -> String {
        let routes = self.candidates(uri.path()).into_iter().map(|index| &self.routes[index]);
        let fitting = routes.filter(|route| route.captures(uri).is_some());
        let mut allowed: BTreeSet<&str> = fitting.map(|route| route.endpoint.method).collect();
        allowed.extend(allowed.contains("GET").then_some("HEAD"));
        Vec::from_iter(allowed).join(", ")
    }
}

impl Route {
    fn new(endpoint: &'static Endpoint) -> Self {
        let (path, query) = endpoint.path_and_query();
        let mut segments: Vec<_> = template::segments(path).collect();
        for segment in &mut segments {
            let texts = segment.parameters.iter_mut().map(|(before, _)| before);
            texts.chain([&mut segment.end]).for_each(|own| *own = normalized(own, |_| true).into());
        }
        // Fixed text comes before `{id}.json`, that before `{id}`, and that before `{rest+}`.
        let of_one = |segment: &Segment<'_>| match &segment.parameters[..] {
            [] => usize::MAX,
            all => {
                1 + all.iter().map(|(before, _)| before.len()).sum::<usize>() + segment.end.len()
            }
        };
        let mut exactness: Vec<usize> = segments.iter().map(of_one).collect();
        if endpoint.takes_rest {
            exactness.insert(segments.len() - 1, 0);
        }
        Self { endpoint, segments, rank: (exactness, query.len()) }
    }

    /// `None` if the request is not for this template.
    pub(super) fn captures(&self, uri: &Uri) -> Option<Captures> {
        let (mut captures, mut texts) =
            (Captures::new(), uri.path().splitn(self.segments.len(), '/'));
        for segment in &self.segments {
            let text = texts.next()?;
            if !self.endpoint.takes_rest && text.contains('/') {
                return None;
            }
            capture(segment, text, &mut captures)?;
        }
        // A handler is likely to look for the rest below some folder.
        if self.endpoint.takes_rest {
            let rest = uri.path().splitn(self.segments.len(), '/').last()?;
            let rest = percent_decode_str(rest).decode_utf8_lossy();
            if rest.starts_with(['/', '\\'])
                || rest.split(['/', '\\']).any(|own| matches!(own, "." | ".."))
            {
                return None;
            }
        }
        let wanted = self.endpoint.path_and_query().1;
        (wanted.is_empty() || has_pairs(uri.query().unwrap_or_default(), wanted))
            .then_some(captures)
    }
}

pub(super) fn is_unreserved(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"-._~".contains(&byte)
}

/// With the unreserved characters that `is_wanted` admits bare, and other escapes in upper case.
fn normalized(text: &str, is_wanted: impl Fn(u8) -> bool) -> Cow<'_, str> {
    let Some((first, rest)) = text.split_once('%') else { return text.into() };
    let mut all = first.to_owned();
    for piece in rest.split('%') {
        let digits = piece.get(..2).filter(|own| own.bytes().all(|own| own.is_ascii_hexdigit()));
        match digits.and_then(|own| u8::from_str_radix(own, 16).ok()) {
            Some(byte) if is_unreserved(byte) && is_wanted(byte) => all.push(byte.into()),
            Some(byte) => all += &format!("%{byte:02X}"),
            // It stands for itself, and must not start an escape with what is decoded after it.
            None => all += "%25",
        }
        all += &piece[digits.map_or(0, str::len)..];
    }
    all.into()
}

fn capture(segment: &Segment<'static>, text: &str, captures: &mut Captures) -> Option<()> {
    let found = match &segment.parameters[..] {
        [] => {
            let is_same = text == segment.end
                || percent_decode_str(text).eq(percent_decode_str(&segment.end));
            return is_same.then_some(());
        }
        [(start, name)] if start.is_empty() && segment.end.is_empty() => {
            Captures::from_iter([(*name, Some(text).filter(|own| !own.is_empty())?.to_owned())])
        }
        // A client escapes what would be taken for a separator, so those that are bare go first.
        _ => split(segment, &normalized(text, |own| own.is_ascii_alphanumeric()))
            .or_else(|| split(segment, &normalized(text, |_| true)))?,
    };
    for (name, value) in found {
        // A template may have a parameter twice. Two values that differ are then a fault.
        let is_same = |own: &(_, String)| {
            own.0 == name && percent_decode_str(&own.1).eq(percent_decode_str(&value))
        };
        if !captures.iter().any(is_same) {
            captures.push((name, value));
        }
    }
    Some(())
}

/// Where the text between two parameters is found more than once, the earlier gets the most.
fn split(segment: &Segment<'static>, text: &str) -> Option<Captures> {
    let ((start, first), others) = segment.parameters.split_first()?;
    let (mut rest, mut found) =
        (text.strip_prefix(start)?.strip_suffix(&segment.end)?, Captures::new());
    let is_in_escape = |before: &str| before.bytes().rev().take(2).any(|own| own == b'%');
    for (before, name) in others.iter().rev() {
        // With nothing between them, only the styles `label` and `matrix` show where one starts.
        let at = match before.is_empty() {
            true => rest.rfind(['.', ';']),
            false => {
                rest.rmatch_indices(before).map(|own| own.0).find(|&at| !is_in_escape(&rest[..at]))
            }
        }?;
        found.push((
            name,
            Some(&rest[at + before.len()..]).filter(|own| !own.is_empty())?.to_owned(),
        ));
        rest = &rest[..at];
    }
    found.push((first, Some(rest).filter(|own| !own.is_empty())?.to_owned()));
    found.iter().all(|(_, value)| !is_in_escape(value)).then_some(found)
}

/// A wanted key with no value is satisfied by any.
fn has_pairs(query: &str, wanted: &str) -> bool {
    form_urlencoded::parse(wanted.as_bytes()).all(|(key, value)| {
        form_urlencoded::parse(query.as_bytes())
            .any(|own| own.0 == key && (value.is_empty() || own.1 == value))
    })
}
