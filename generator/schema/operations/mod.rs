//! The schemas of operations: their bodies, and a made-up object for each place of parameters.

mod bodies;
mod endpoints;
mod found;
mod keys;
mod media_type;
pub(crate) mod pages;
mod parameters;
mod security;
mod servers;

pub(crate) use endpoints::{Endpoint, MediaEntry, Response, Within};
pub(crate) use media_type::MediaType;
pub(crate) use security::{Requirement, Scheme};
pub(crate) use servers::Server;

use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

use super::builder::Builder;
use super::registry::Location;
use super::{Parameter, Place, Schema, SchemaId};
use crate::load::Node;
use crate::spelling::{joined, pascal};
use found::Found;
use keys::Object;

/// What an operation's schema is for, if that bears on its type.
#[derive(Clone)]
pub(crate) enum Usage {
    Body(BodyUsage),
    Parameters(Vec<Parameter>),
    ReplyHeaders(Vec<Parameter>),
}

/// The body of a request.
#[derive(Clone, Default)]
pub(crate) struct BodyUsage {
    /// Whether it can come as a form.
    pub(crate) is_form: bool,
    /// The properties that a form spells in a way of their own.
    pub(crate) encodings: Vec<Parameter>,
    /// Those in the style `deepObject`, which any form is read in.
    pub(crate) deep_objects: Vec<Rc<str>>,
    /// Those whose `contentType` is that of a file, in a body that is always a multipart form.
    pub(crate) files: Vec<Rc<str>>,
}

/// On an operation whose request schema is that of a merge patch already, as in an export. A patch
/// of it would admit null for what cannot be removed.
pub(crate) const DESCRIBES_PATCH: &str = "x-schema-is-patch";

pub(crate) const METHODS: [&str; 9] =
    ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];

/// Who sends an operation's request.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sender {
    Client,
    Webhook,
    Callback,
}

#[derive(Clone)]
pub(super) struct Operation {
    /// In `UpperCamelCase`.
    word: String,
    /// What `only` may call it: its id and its tags.
    pub(super) names: Vec<String>,
    method: String,
    /// The key of its path item: a path, a webhook's name, or a callback's expression.
    key: String,
    sender: Sender,
    /// For a callback, the method and the path of the operation that has it.
    caller: Option<String>,
    /// Its position in the document.
    rank: usize,
    own: Found,
    /// The path item, and before it the one that its `$ref` leads to.
    path_items: Vec<Found>,
}

impl Operation {
    /// A webhook or a callback goes to any URL. A receiver's router has it under its name.
    fn path_of_receiver(&self) -> String {
        let name = match self.sender {
            Sender::Callback => crate::spelling::snake(&self.word),
            _ => self.key.trim_start_matches('/').to_owned(),
        };
        format!(
            "/{}",
            name.replace(|own: char| !own.is_alphanumeric() && !"-._/".contains(own), "-")
        )
    }

    fn place(&self, suffix: &str, is_request: bool) -> Place {
        Place::of_operation(&joined(&self.word, suffix), self.rank, is_request)
            .giving_way_if(self.sender == Sender::Callback)
    }
}

/// The type of each set of a reply's headers, by their names and definitions. Large specs have the
/// same few in every reply.
type HeaderSets = HashMap<Vec<(String, String)>, SchemaId>;

impl Builder<'_> {
    /// In the order of the document.
    pub(super) fn operations(&mut self) -> Vec<Operation> {
        let Some(document) = self.document() else { return Vec::new() };
        Object::Document.check(&document.node, self.registry.diagnostics);
        let mut operations = Vec::new();
        for (section, sender) in [
            ("paths", Sender::Client),
            ("webhooks", Sender::Webhook),
            ("x-webhooks", Sender::Webhook),
        ] {
            for (path, item) in self.members(&document, section) {
                let unnamed = |method: &str| match sender {
                    Sender::Client => pascal(&format!("{method} {path}")),
                    _ => pascal(&path),
                };
                if !path.starts_with("x-") {
                    operations.extend(self.path_operations((&path, item), sender, &unnamed));
                }
            }
        }
        operations
    }

    /// `unnamed` gives the name of an operation that has no id, from its method.
    fn path_operations(
        &mut self,
        (key, item): (&str, Found),
        sender: Sender,
        unnamed: &dyn Fn(&str) -> String,
    ) -> Vec<Operation> {
        let mut beside = item.clone();
        let mut path_items = Vec::from_iter(self.object(item, Object::PathItem));
        if beside.node.remove("$ref").is_some() {
            Object::PathItem.check(&beside.node, self.registry.diagnostics);
            path_items.push(beside);
        }
        let mut by_method = indexmap::IndexMap::new();
        for item in &path_items {
            let standard =
                item.children().into_iter().filter(|(own, _)| METHODS.contains(&own.as_str()));
            by_method.extend(standard.chain(self.members(item, "additionalOperations")));
        }
        let operation = |(method, own): (String, Found)| {
            let own = self.object(own, Object::Operation)?;
            let id = own.node.text("operationId").filter(|id| !pascal(id).is_empty());
            let tags =
                own.node.get("tags").into_iter().flat_map(Node::items).filter_map(Node::as_str);
            Some(Operation {
                word: id.map_or_else(|| unnamed(&method), pascal),
                names: id.into_iter().chain(tags).map(str::to_owned).collect(),
                method: method.to_lowercase(),
                key: key.to_owned(),
                sender,
                caller: None,
                rank: 0,
                path_items: path_items.clone(),
                own,
            })
        };
        by_method.into_iter().filter_map(operation).collect()
    }

    /// Adds the schemas of these operations, each with its position, and of their callbacks.
    pub(super) fn add_operations(&mut self, all: &[(&Operation, usize)]) {
        let mut pending: VecDeque<Operation> =
            all.iter().map(|&(operation, rank)| Operation { rank, ..operation.clone() }).collect();
        let (mut header_sets, mut callbacks) = (HeaderSets::new(), HashSet::new());
        if self.registry.options.client {
            self.graph.servers = self.servers_of_document();
        }
        while let Some(operation) = pending.pop_front() {
            let mut parameters = self.parameters(&operation);
            let mut request = endpoints::Request::default();
            let path = match operation.sender {
                Sender::Client if self.registry.options.has_endpoints() => {
                    self.route(&operation, &mut parameters, &mut request)
                }
                Sender::Webhook | Sender::Callback if self.registry.options.webhooks => {
                    let named =
                        Operation { key: operation.path_of_receiver(), ..operation.clone() };
                    self.route(&named, &mut parameters, &mut request)
                }
                _ => operation.key.clone(),
            };
            let first_root = self.graph.roots.len();
            self.add_parameters(&operation, &parameters, &mut request);
            self.add_request(&operation, &parameters, &mut request);
            let responses = self.add_responses(&operation, &mut header_sets);
            self.describe_roots(first_root, &operation);
            self.add_endpoint(&operation, path, request, responses);
            pending.extend(self.callbacks(&operation, &mut callbacks));
        }
    }

    /// A callback that several operations share is named for its component, and is added once.
    fn callbacks(&mut self, operation: &Operation, seen: &mut HashSet<Location>) -> Vec<Operation> {
        let mut all = Vec::new();
        for (name, written) in self.members(&operation.own, "callbacks") {
            let is_shared = written.node.get("$ref").is_some();
            let Some(callback) =
                self.follow(written).filter(|own| seen.insert(own.location.clone()))
            else {
                continue;
            };
            let word = match callback.location.keys().last().filter(|_| is_shared) {
                Some(component) => pascal(&component),
                None => joined(&operation.word, &pascal(&name)),
            };
            let mut own = Vec::new();
            for (url, item) in
                callback.children().into_iter().filter(|(url, _)| !url.starts_with("x-"))
            {
                own.extend(self.path_operations((&url, item), Sender::Callback, &|_| word.clone()));
            }
            let has_several = own.len() > 1;
            for mut callback in own {
                if has_several && callback.word == word {
                    callback.word = joined(&word, &pascal(&callback.method));
                }
                let caller = Some(format!("{} {}", operation.method, operation.key));
                all.push(Operation { rank: operation.rank, caller, ..callback });
            }
        }
        all
    }

    /// The schema at a place of an operation. One in a shared component is named for that.
    fn operation_schema(&mut self, found: &Found, place: Place, suffix: &str) -> SchemaId {
        match &found.shared_as {
            Some(component) if found.node.get("$ref").is_none() => {
                let word = pascal(component);
                let word = if word.ends_with(suffix) { word } else { joined(&word, suffix) };
                let name =
                    (!matches!(suffix, "Parameter" | "Header")).then(|| word.as_str().into());
                let shared = Place::of_operation(&word, place.owner.rank.1, false);
                self.adopt(
                    found.location.clone(),
                    &found.node,
                    shared.giving_way_if(place.owner.gives_way),
                    name,
                )
            }
            _ => self.adopt(found.location.clone(), &found.node, place, None),
        }
    }

    /// Says what the roots from an index on are for.
    fn describe_roots(&mut self, first: usize, operation: &Operation) {
        let is_unfit = |character: char| character == '`' || !character.is_ascii_graphic();
        let method = operation.method.to_uppercase().replace(is_unfit, " ");
        let own = &match operation.sender {
            Sender::Client if operation.key.contains(is_unfit) => "an operation".to_owned(),
            Sender::Client => format!("`{method} {}`", operation.key),
            Sender::Webhook | Sender::Callback => "a webhook or a callback".to_owned(),
        };
        for &id in &self.graph.roots[first..] {
            let word = &self.graph[id].place.owner.word;
            let part = match self.graph.usages.get(&id) {
                Some(Usage::Body(_)) => "The body of a request to",
                Some(Usage::Parameters(_)) if word.ends_with("Path") => "The path parameters of",
                Some(Usage::Parameters(_)) if word.ends_with("Query") => "The query of",
                Some(Usage::Parameters(_)) if word.ends_with("Cookies") => "The cookies of",
                Some(Usage::Parameters(_)) => "The request headers of",
                Some(Usage::ReplyHeaders(_)) => "The headers of a reply to",
                None => "The content of a reply to",
            };
            // What is written under `components` is named for that, and is not one operation's.
            let whose = if word.starts_with(&operation.word) {
                own
            } else {
                "the operations that refer to it"
            };
            self.graph.purposes.insert(id, format!("{part} {whose}.").into());
        }
    }

    fn add_root(&mut self, schema: Schema, usage: Option<Usage>) -> SchemaId {
        let id =
            self.graph.add(Schema { name: Some(Rc::clone(&schema.place.owner.key)), ..schema });
        self.graph.roots.push(id);
        self.graph.usages.extend(usage.map(|usage| (id, usage)));
        id
    }
}
