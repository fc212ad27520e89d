//! The schemas of operations: their bodies, and a made-up object for each place of parameters.

use std::rc::Rc;

use indexmap::IndexMap;

use super::builder::Builder;
use super::registry::Location;
use super::{Kinds, Parameter, Place, Schema, SchemaId, Style};
use crate::load::Node;
use crate::spelling::{joined, pascal};

/// What an operation's schema is for, if that bears on its type.
#[derive(Clone)]
pub(crate) enum Usage {
    /// With the properties that a form spells in a style of their own.
    Body {
        is_patch: bool,
        encodings: Vec<Parameter>,
    },
    Parameters(Vec<Parameter>),
}

pub(crate) const METHODS: [&str; 9] =
    ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];

/// A node, and where it is.
#[derive(Clone)]
struct Found {
    node: Node,
    location: Location,
    /// The component that it is in, if a reference led there.
    shared_as: Option<String>,
}

impl Found {
    fn child(&self, key: &str) -> Option<Self> {
        Some(Self {
            node: self.node.child(key)?.clone(),
            location: self.location.child(key),
            shared_as: self.shared_as.clone(),
        })
    }

    fn children(&self) -> Vec<(String, Self)> {
        let keys = self
            .node
            .entries()
            .map(|(key, _)| key.to_owned())
            .chain((0..self.node.items().len()).map(|index| index.to_string()));
        keys.filter_map(|key| Some((key.clone(), self.child(&key)?))).collect()
    }

    /// The media type of a body that a type is made for: JSON if there is that, or else a form.
    fn media(&self) -> Option<Self> {
        let rank = |name: &str| {
            ["application/json", "json", "x-www-form-urlencoded", "multipart/", "*/*"]
                .iter()
                .position(|sign| name.contains(sign))
        };
        let all = self.child("content")?.children().into_iter();
        all.filter_map(|(name, media)| Some((rank(&name)?, media)))
            .min_by_key(|(rank, _)| *rank)
            .map(|(_, media)| media)
    }
}

pub(super) struct Operation {
    /// In `UpperCamelCase`.
    word: String,
    /// What `only` may call it: its id and its tags.
    pub(super) names: Vec<String>,
    method: String,
    is_webhook: bool,
    own: Found,
    path_item: Found,
}

impl Builder<'_> {
    /// Follows `$ref`s between things that are not schemas.
    fn dereference(&mut self, mut found: Found) -> Option<Found> {
        for _ in 0..32 {
            let Some(reference) = found.node.get("$ref") else { return Some(found) };
            let from = self.registry.resource_around(&found.location);
            let target = self.registry.resolve(from, reference.as_str().unwrap_or_default());
            let location = target
                .map_err(|fault| fault.report(reference.span, self.registry.diagnostics))
                .ok()?;
            let keys: Vec<String> = location.keys().collect();
            let shared_as = keys.last().filter(|_| keys[0] != "paths").cloned();
            found = Found { node: self.registry.node(&location)?.clone(), location, shared_as };
        }
        self.registry.diagnostics.error(found.node.span, "this reference leads back to itself");
        None
    }

    /// In the order of the document. Without `follow`, a path in another file is passed over.
    pub(super) fn operations(&mut self, follow: bool) -> Vec<Operation> {
        let location = Location::root(self.main);
        let Some(node) = self.registry.node(&location).cloned() else { return Vec::new() };
        let (document, mut operations) = (Found { node, location, shared_as: None }, Vec::new());
        for section in ["paths", "webhooks", "x-webhooks"] {
            for (path, item) in document
                .child(section)
                .iter()
                .flat_map(Found::children)
                .filter(|(path, _)| !path.starts_with("x-"))
            {
                let Some(path_item) = (if follow { self.dereference(item) } else { Some(item) })
                else {
                    continue;
                };
                let path_item = Found { shared_as: None, ..path_item };
                let standard = path_item
                    .children()
                    .into_iter()
                    .filter(|(method, _)| METHODS.contains(&method.as_str()));
                for (method, own) in standard
                    .chain(path_item.child("additionalOperations").iter().flat_map(Found::children))
                {
                    let id = own.node.text("operationId").filter(|id| !pascal(id).is_empty());
                    let is_webhook = section != "paths";
                    let word = id.map_or_else(
                        || {
                            pascal(&if is_webhook {
                                path.clone()
                            } else {
                                format!("{method} {path}")
                            })
                        },
                        pascal,
                    );
                    let tags = own
                        .node
                        .get("tags")
                        .map(Node::items)
                        .unwrap_or_default()
                        .iter()
                        .filter_map(Node::as_str);
                    let names = id.into_iter().chain(tags).map(str::to_owned).collect();
                    operations.push(Operation {
                        word,
                        names,
                        method: method.to_lowercase(),
                        is_webhook,
                        own,
                        path_item: path_item.clone(),
                    });
                }
            }
        }
        operations
    }

    /// `rank` is the operation's position in the document.
    pub(super) fn add_operation(&mut self, operation: &Operation, rank: usize) {
        let mut parameters: IndexMap<(String, String), Found> = IndexMap::new();
        for (_, parameter) in [&operation.path_item, &operation.own]
            .iter()
            .filter_map(|owner| owner.child("parameters"))
            .flat_map(|all| all.children())
        {
            let Some(parameter) = self.dereference(parameter) else { continue };
            let name = parameter
                .node
                .get("name")
                .and_then(|name| name.as_str().or(self.registry.sources.spelling(name.span)));
            match name.zip(parameter.node.text("in")) {
                Some((name, place)) => {
                    _ = parameters.insert((place.to_owned(), name.to_owned()), parameter.clone())
                }
                None => {
                    _ = self.registry.diagnostics.warn(
                        parameter.node.span,
                        "this parameter has no `name` or no `in`; it is left out",
                    )
                }
            }
        }
        let place = |suffix: &str, is_request| {
            Place::of_operation(&joined(&operation.word, suffix), rank, is_request)
        };
        for (within, suffix) in [
            ("path", "Path"),
            ("query", "Query"),
            ("header", "Headers"),
            ("cookie", "Cookies"),
            ("formData", "Request"),
        ] {
            let own: Vec<(&str, &Found)> = parameters
                .iter()
                .filter(|((place, _), _)| place == within)
                .map(|((_, name), found)| (name.as_str(), found))
                .collect();
            self.add_parameters(place(suffix, true), within, &own);
        }

        let in_place = |within: &str| {
            parameters.iter().find(|((place, _), _)| place == within).map(|(_, found)| found)
        };
        if let Some(whole) =
            in_place("querystring").and_then(|found| found.media()?.child("schema"))
        {
            let usage = Usage::Body { is_patch: false, encodings: Vec::new() };
            self.add_body(place("Query", true), &whole, "Query", Some(usage));
        }
        let request = operation.own.child("requestBody").and_then(|body| self.dereference(body));
        let body = request.as_ref().and_then(Found::media).or(in_place("body").cloned());
        if let Some(schema) = body.and_then(|body| body.child("schema")) {
            // A webhook's body comes from the server, as a reply does.
            let usage = (!operation.is_webhook).then(|| Usage::Body {
                is_patch: operation.method == "patch",
                encodings: request.map(|body| self.encodings(&body, &schema)).unwrap_or_default(),
            });
            self.add_body(place("Request", usage.is_some()), &schema, "Request", usage);
        }

        let responses = operation
            .own
            .child("responses")
            .iter()
            .flat_map(Found::children)
            .filter(|(status, _)| !status.starts_with("x-"))
            .collect::<Vec<_>>();
        let success = responses
            .iter()
            .map(|(status, _)| status)
            .filter(|status| status.starts_with('2'))
            .min()
            .cloned();
        for (status, response) in responses {
            let Some(response) = self.dereference(response) else { continue };
            let media = response.media().unwrap_or(response);
            let suffix = if Some(&status) == success.as_ref() {
                "Response".to_owned()
            } else {
                format!("Response{}", pascal(&status))
            };
            for (key, more) in [("schema", ""), ("itemSchema", "Item")] {
                media.child(key).inspect(|schema| {
                    self.add_body(place(&joined(&suffix, more), false), schema, "Response", None)
                });
            }
        }
    }

    /// The schema at a place of an operation. One in a shared component is named for that.
    fn operation_schema(&mut self, found: &Found, place: Place, suffix: &str) -> SchemaId {
        match &found.shared_as {
            Some(component) if found.node.get("$ref").is_none() => {
                let word = pascal(component);
                let word = if word.ends_with(suffix) { word } else { joined(&word, suffix) };
                let name = (suffix != "Parameter").then(|| word.as_str().into());
                self.adopt(
                    found.location.clone(),
                    &found.node,
                    Place::of_operation(&word, place.owner.rank.1, false),
                    name,
                )
            }
            _ => self.adopt(found.location.clone(), &found.node, place, None),
        }
    }

    fn add_root(&mut self, schema: Schema, usage: Option<Usage>) {
        let id =
            self.graph.add(Schema { name: Some(Rc::clone(&schema.place.owner.key)), ..schema });
        self.graph.roots.push(id);
        self.graph.usages.extend(usage.map(|usage| (id, usage)));
    }

    fn add_body(&mut self, place: Place, found: &Found, suffix: &str, usage: Option<Usage>) {
        let body = self.operation_schema(found, place.clone(), suffix);
        self.add_root(Schema { all_of: vec![body], ..Schema::new(found.node.span, place) }, usage);
    }

    fn add_parameters(&mut self, place: Place, within: &str, all: &[(&str, &Found)]) {
        let Some((_, first)) = all.first() else { return };
        let mut object =
            Schema { kinds: Kinds::OBJECT, ..Schema::new(first.node.span, place.clone()) };
        let mut parameters = Vec::new();
        for &(name, found) in all {
            let content = found.media().and_then(|media| media.child("schema"));
            parameters.push(Parameter {
                is_json: content.is_some(),
                ..Parameter::read(name, within, &found.node, self.registry.diagnostics)
            });
            let schema = found.child("schema").or(content).unwrap_or_else(|| swagger_schema(found));
            let own = place.child(&found.node, "properties", Some(name), &schema.node);
            let inner = self.operation_schema(&schema, own.clone(), "Parameter");
            let mut property = Schema { all_of: vec![inner], ..Schema::new(found.node.span, own) };
            property.notes.description = found.node.text("description").map(Rc::from);
            property.notes.deprecated =
                found.node.get("deprecated").and_then(Node::as_bool) == Some(true);
            // The type is named for where its schema is written.
            self.graph[inner].is_referenced |= schema.shared_as.is_some();
            object.properties.insert(name.into(), self.graph.add(property));
            object.required.extend(
                (within == "path"
                    || found.node.get("required").and_then(Node::as_bool) == Some(true))
                .then(|| name.into()),
            );
        }
        let usage = if within == "formData" {
            // Any form is read with commas, and with a key for each item.
            parameters.retain(|parameter| parameter.style != Style::Form);
            Usage::Body { is_patch: false, encodings: parameters }
        } else {
            Usage::Parameters(parameters)
        };
        self.add_root(object, Some(usage));
    }

    /// The styles that a body's `encoding` gives. Any form is read as `deepObject` has it.
    fn encodings(&mut self, body: &Found, schema: &Found) -> Vec<Parameter> {
        let media = body.node.get("content").into_iter().flat_map(Node::entries);
        let all = media.filter_map(|(_, media)| media.node.get("encoding")).flat_map(Node::entries);
        let mut encodings: Vec<Parameter> = Vec::new();
        for (name, node) in all.map(|(name, entry)| (name, &entry.node)) {
            let parameter = Parameter::read(name, "formData", node, self.registry.diagnostics);
            let is_styled = node.get("style").or(node.get("explode")).is_some();
            if !is_styled || parameter.style == Style::DeepObject {
                continue;
            }
            if schema.node.get("$ref").is_some() || schema.shared_as.is_some() {
                self.registry
                    .diagnostics
                    .warn(
                        node.span,
                        "a shared schema is read as any form is, and not in this style",
                    )
                    .help("write the body's schema in the operation");
            } else if encodings.iter().all(|earlier| earlier.name != parameter.name) {
                encodings.push(parameter);
            }
        }
        encodings
    }
}

/// In Swagger 2.0 a parameter has the keywords of its schema among its own.
fn swagger_schema(parameter: &Found) -> Found {
    fn keywords(node: &Node) -> Node {
        let is_keyword = |key: &str| {
            super::keywords::is_known(key)
                && !matches!(key, "required" | "description" | "deprecated")
        };
        let own = node.entries().filter(|(key, _)| is_keyword(key));
        Node::mapping(
            own.map(|(key, entry)| {
                (key, if key == "items" { keywords(&entry.node) } else { entry.node.clone() })
            }),
            node.span,
        )
    }
    Found {
        node: keywords(&parameter.node),
        location: parameter.location.child("schema"),
        shared_as: parameter.shared_as.clone(),
    }
}
