//! What a server or a client needs to know of an operation, beside its schemas.

use super::found::Found;
use super::parameters::Parameters;
use super::security::Requirement;
use super::{Operation, SchemaId};
use crate::load::{Node, Span};
use crate::schema::Place;
use crate::schema::builder::Builder;
use crate::schema::settings::{self, OperationSettings};

/// An operation of `paths`. Each schema in it is a root of the graph.
pub(crate) struct Endpoint {
    pub(crate) place: Place,
    pub(crate) span: Span,
    /// In upper case.
    pub(crate) method: String,
    /// It starts with a slash, and has just the path's parameters. It may end in a fixed query.
    pub(crate) path: String,
    pub(crate) tag: Option<String>,
    pub(crate) prose: Option<String>,
    pub(crate) is_deprecated: bool,
    pub(crate) request: Request,
    pub(crate) responses: Vec<Response>,
    /// Any one will do. An empty one needs no credentials.
    pub(crate) security: Vec<Requirement>,
    pub(crate) settings: OperationSettings,
}

#[derive(Default)]
pub(crate) struct Request {
    pub(crate) parameters: Vec<(Within, SchemaId)>,
    pub(crate) content: Vec<MediaEntry>,
    pub(crate) needs_body: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Within {
    Path,
    Query,
    Headers,
    Cookies,
}

pub(crate) struct Response {
    /// Its key in `responses`.
    pub(crate) status: String,
    pub(crate) span: Span,
    pub(crate) prose: Option<String>,
    pub(crate) headers: Option<SchemaId>,
    pub(crate) content: Vec<MediaEntry>,
}

/// An entry of `content`.
#[derive(Clone)]
pub(crate) struct MediaEntry {
    /// In lower case.
    pub(crate) name: String,
    pub(crate) schema: Option<SchemaId>,
    pub(crate) item_schema: Option<SchemaId>,
}

impl Builder<'_> {
    pub(super) fn add_endpoint(
        &mut self,
        operation: &Operation,
        path: String,
        request: Request,
        responses: Vec<Response>,
    ) {
        let node = &operation.own.node;
        let prose: Vec<&str> =
            ["summary", "description"].iter().filter_map(|key| node.text(key)).collect();
        let endpoint = Endpoint {
            place: operation.place("", false),
            span: node.span,
            method: operation.method.to_uppercase(),
            path,
            tag: node.get("tags").and_then(|all| all.items().first()?.as_str()).map(str::to_owned),
            prose: (!prose.is_empty()).then(|| prose.join("\n\n")),
            is_deprecated: operation.own.is_on("deprecated"),
            request,
            responses,
            security: self.security(operation),
            settings: node
                .get("x-serializer")
                .map(|own| settings::read(own, self.registry.diagnostics))
                .unwrap_or_default(),
        };
        self.graph.endpoints.push(endpoint);
    }

    /// Makes a path's template and its parameters agree, so that each request can be routed.
    pub(super) fn route(
        &mut self,
        operation: &Operation,
        written: &str,
        all: &mut Parameters,
    ) -> String {
        let (span, diagnostics) = (operation.own.node.span, &mut *self.registry.diagnostics);
        // A fragment is never sent. Some specs use it to list one path twice.
        let written = written.split('#').next().unwrap_or_default();
        let (mut rest, query) = written.split_once('?').unwrap_or((written, ""));
        let (mut path, mut names) =
            (if rest.starts_with('/') { "" } else { "/" }.to_owned(), Vec::new());
        let key = |name: &str| ("path".to_owned(), name.to_owned());
        while let Some((before, (written, after))) =
            rest.split_once('{').and_then(|(before, own)| Some((before, own.split_once('}')?)))
        {
            let mut name = written.replace('/', "");
            if !all.contains_key(&key(&name)) {
                let bare = name.trim_matches(['+', '*', '.', ';']).to_owned();
                if all.contains_key(&key(&bare)) {
                    diagnostics.warn(span, format!("`{{{written}}}` is read as `{{{bare}}}`, which is one segment of the path"));
                    name = bare;
                } else {
                    diagnostics.warn(span, format!("no parameter declares `{{{written}}}` of the path; it is taken for a string"));
                    all.insert(key(&name), text_parameter(&name, &operation.own));
                }
            }
            if names.contains(&name) {
                diagnostics.warn(
                    span,
                    format!(
                        "the path has `{{{name}}}` twice, which a server takes for a repeated value"
                    ),
                );
            }
            path.extend([before, "{", &name, "}"]);
            names.push(name);
            rest = after;
        }
        all.retain(|(within, name), found| {
            let is_used = within != "path" || names.contains(name);
            if !is_used {
                diagnostics.warn(
                    found.node.span,
                    format!("the path has no `{{{name}}}`, so this parameter is left out"),
                );
            }
            is_used
        });
        let is_fixed = |pair: &&str| {
            pair.bytes().all(|own| own.is_ascii_graphic() && !b"{}\"<>".contains(&own))
        };
        let (fixed, others): (Vec<&str>, Vec<&str>) =
            query.split('&').filter(|own| !own.is_empty()).partition(is_fixed);
        for pair in others {
            diagnostics
                .warn(span, format!("`{pair}` in the path's query is left out"))
                .help("declare it as a parameter with `in: query`");
        }
        let mark = if fixed.is_empty() { "" } else { "?" };
        format!("{path}{rest}{mark}{}", fixed.join("&"))
    }
}

fn text_parameter(name: &str, operation: &Found) -> Found {
    let mut node = Node::mapping([], operation.node.span);
    node.set_json("schema", serde_json::json!({"type": "string"}));
    Found {
        node,
        location: operation.location.child("parameters").child(&format!("{{{name}}}")),
        shared_as: None,
    }
}
