//! What the spec says of an operation, beside its schemas.

use super::found::Found;
use super::pages::Pages;
use super::parameters::Parameters;
use super::security::Requirement;
use super::{DESCRIBES_PATCH, MediaType, Operation, SchemaId, Sender, Server};
use crate::load::{Node, Span};
use crate::schema::builder::Builder;
use crate::schema::settings::{self, OperationSettings};
use crate::schema::styles::TAKES_REST;
use crate::schema::{Location, Place};

/// An operation, as it is written. Each schema in it is a root of the graph.
pub(crate) struct Endpoint {
    pub(crate) place: Place,
    pub(crate) span: Span,
    pub(crate) location: Location,
    pub(crate) sender: Sender,
    /// For a callback, the operation that has it.
    #[cfg_attr(not(feature = "diff"), expect(dead_code))]
    pub(crate) caller: Option<String>,
    /// In upper case.
    pub(crate) method: String,
    /// For a server or a client it starts with a slash, has just the path's parameters, and may end
    /// in a fixed query. Otherwise, and for a webhook or a callback, it is the key of the path item.
    pub(crate) path: String,
    pub(crate) id: Option<String>,
    pub(crate) tags: Vec<String>,
    /// Those that it has in place of the document's. Only a client has a use for these two.
    pub(crate) servers: Vec<Server>,
    pub(crate) pages: Option<Pages>,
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
    /// Whether the last segment of its path has a parameter that takes the rest.
    pub(crate) takes_rest: bool,
    /// The value of `Accept` that a parameter asks for.
    pub(crate) accept: Option<String>,
    /// Of `requestBody`, at the end of its references.
    pub(crate) location: Option<Location>,
    /// Whether the body is the `formData` of Swagger 2.0.
    pub(crate) is_made_of_parameters: bool,
    /// Whether the operation has `x-schema-is-patch`.
    pub(crate) describes_patch: bool,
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
    /// At the end of its references.
    pub(crate) location: Location,
    pub(crate) prose: Option<String>,
    pub(crate) headers: Option<SchemaId>,
    pub(crate) content: Vec<MediaEntry>,
}

/// An entry of `content`.
#[derive(Clone)]
pub(crate) struct MediaEntry {
    pub(crate) name: MediaType,
    pub(crate) span: Span,
    /// At the end of its references.
    pub(crate) location: Location,
    pub(crate) schema: Option<SchemaId>,
    pub(crate) item_schema: Option<SchemaId>,
    /// Whether a `schema` that is a list can describe whole events, as it does since OpenAPI 3.2.
    pub(crate) lists_events: bool,
}

impl MediaEntry {
    pub(super) fn new(name: MediaType, object: &Found) -> Self {
        let (span, location) = (object.node.span, object.location.clone());
        Self { name, span, location, schema: None, item_schema: None, lists_events: false }
    }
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
        // Types alone need neither of these, so a fault in them does not stop the types.
        let options = self.registry.options;
        let has_security =
            options.has_endpoints() && (operation.sender == Sender::Client || options.webhooks);
        let security = if has_security { self.security(operation) } else { Vec::new() };
        let settings =
            node.get("x-serializer").filter(|_| options.has_endpoints() || options.is_for_export);
        let settings: OperationSettings =
            settings.map(|own| settings::read(own, self.registry.diagnostics)).unwrap_or_default();
        let pages = match &settings.pages {
            Some(own) => Pages::of_setting(own, self.registry.diagnostics),
            None => Pages::of_extensions(node),
        };
        let tags = node.get("tags").into_iter().flat_map(Node::items).filter_map(Node::as_str);
        let endpoint = Endpoint {
            place: operation.place("", false),
            span: node.span,
            location: operation.own.location.clone(),
            sender: operation.sender,
            caller: operation.caller.clone(),
            method: operation.method.to_uppercase(),
            path,
            id: node.text("operationId").map(str::to_owned),
            tags: tags.map(str::to_owned).collect(),
            servers: if options.client { self.servers_of(operation) } else { Vec::new() },
            pages,
            prose: (!prose.is_empty()).then(|| prose.join("\n\n")),
            is_deprecated: operation.own.is_on("deprecated"),
            request: Request { describes_patch: operation.own.is_on(DESCRIBES_PATCH), ..request },
            responses,
            security,
            settings,
        };
        self.graph.endpoints.push(endpoint);
    }

    /// Makes a path's template and its parameters agree, so that each request can be routed.
    pub(super) fn route(
        &mut self,
        operation: &Operation,
        all: &mut Parameters,
        request: &mut Request,
    ) -> String {
        let (span, diagnostics) = (operation.own.node.span, &mut *self.registry.diagnostics);
        // A fragment is never sent. Some specs use it to list one path twice.
        let written = operation.key.split('#').next().unwrap_or_default();
        let (mut rest, query) = written.split_once('?').unwrap_or((written, ""));
        let (mut path, mut names) =
            (if rest.starts_with('/') { "" } else { "/" }.to_owned(), Vec::new());
        let key = |name: &str| ("path".to_owned(), name.to_owned());
        while let Some((before, (written, after))) =
            rest.split_once('{').and_then(|(before, own)| Some((before, own.split_once('}')?)))
        {
            let mut name = written.replace('/', "");
            let has_plus = name.starts_with('+') || name.ends_with('+');
            let takes_rest = has_plus && !after.contains('/');
            if !all.contains_key(&key(&name)) {
                let bare = name.trim_matches(['+', '*', '.', ';']).to_owned();
                if !all.contains_key(&key(&bare)) {
                    diagnostics.warn(span, format!("no parameter declares `{{{written}}}` of the path; it is taken for a string"));
                    all.insert(key(&name), text_parameter(&name, &operation.own));
                } else {
                    if !takes_rest {
                        diagnostics.warn(span, format!("`{{{written}}}` is read as `{{{bare}}}`, which is one segment of the path"));
                    }
                    name = bare;
                }
            }
            if let Some(parameter) = all.get_mut(&key(&name)).filter(|_| takes_rest) {
                parameter.node.set_json(TAKES_REST, true);
                request.takes_rest = true;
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
