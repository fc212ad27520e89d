//! An operation's parameters, and the headers of its replies.

use std::rc::Rc;

use indexmap::IndexMap;

use super::endpoints::{MediaEntry, Request, Within};
use super::found::Found;
use super::keys::Object;
use super::media_type::{MediaType, Syntax};
use super::{BodyUsage, HeaderSets, Operation, Usage};
use crate::config::Change;
use crate::load::Node;
use crate::schema::builder::Builder;
use crate::schema::{Escaping, Kinds, Parameter, Place, Schema, SchemaId, Style, keywords};

/// Each value of `in` that has an object made for it, the end of that type's name, and the part of
/// a request that it is, unless it is the body.
const PLACES: [(&str, &str, Option<Within>); 5] = [
    ("path", "Path", Some(Within::Path)),
    ("query", "Query", Some(Within::Query)),
    ("header", "Headers", Some(Within::Headers)),
    ("cookie", "Cookies", Some(Within::Cookies)),
    ("formData", "Request", None),
];

/// In place of `in`, for a required `Accept` with one value. It picks the version of some APIs.
const ACCEPT: &str = "accept";

/// By `in` and `name`.
pub(super) type Parameters = IndexMap<(String, String), Found>;

impl Builder<'_> {
    /// Those of the operation replace those of its path.
    pub(super) fn parameters(&mut self, operation: &Operation) -> Parameters {
        let mut all = Parameters::new();
        for owner in operation.path_items.iter().chain([&operation.own]) {
            let mut own = Parameters::new();
            for (_, written) in self.members(owner, "parameters") {
                let span = written.node.span;
                let Some(parameter) = self.object(written, Object::Parameter) else { continue };
                let Some(identity) = self.identity(&parameter.node) else { continue };
                if own.insert(identity, parameter).is_some() {
                    let message = "this parameter is listed twice; the earlier one is left out";
                    self.registry.diagnostics.warn(span, message);
                }
            }
            all.extend(own);
        }
        all
    }

    /// `None` after a warning.
    fn identity(&mut self, parameter: &Node) -> Option<(String, String)> {
        let (sources, diagnostics) = (&self.registry.sources, &mut *self.registry.diagnostics);
        let name =
            parameter.get("name").and_then(|name| name.as_str().or(sources.spelling(name.span)));
        let (Some(name), Some(place), Some(within)) =
            (name, parameter.get("in"), parameter.text("in"))
        else {
            diagnostics
                .warn(parameter.span, "this parameter has no `name` or no `in`; it is left out");
            return None;
        };
        let known = PLACES.iter().map(|(own, ..)| *own).chain(["querystring", "body"]);
        if !known.clone().any(|own| own == within) {
            let message = format!("a parameter cannot be in `{within}`; it is left out");
            diagnostics.warn(place.span, message).suggest(within, known);
            return None;
        }
        if within == "header"
            && name.eq_ignore_ascii_case("accept")
            && self.registry.options.edition().has(Change::NoMediaTypeParameters)
            && only_value(parameter).is_some()
        {
            return Some((ACCEPT.to_owned(), String::new()));
        }
        let is_negotiation =
            ["accept", "content-type"].iter().any(|own| own.eq_ignore_ascii_case(name));
        if within == "header"
            && is_negotiation
            && self.registry.options.edition().has(Change::NoMediaTypeParameters)
        {
            diagnostics
                .warn(
                    parameter.span,
                    format!("OpenAPI ignores a parameter for the header `{name}`"),
                )
                .help("list the media types under `content`");
            return None;
        }
        Some((within.to_owned(), name.to_owned()))
    }

    pub(super) fn add_parameters(
        &mut self,
        operation: &Operation,
        all: &Parameters,
        request: &mut Request,
    ) {
        request.accept =
            all.get(&(ACCEPT.to_owned(), String::new())).and_then(|own| only_value(&own.node));
        for (within, suffix, part) in PLACES {
            let own = all.iter().filter(|((place, _), _)| place == within);
            let own: Vec<(&str, &Found)> = own.map(|((_, name), found)| (&**name, found)).collect();
            let place = operation.place(suffix, true);
            let Some((object, mut parameters)) = self.object_of(place, within, "Parameter", &own)
            else {
                continue;
            };
            let usage = if within == "formData" {
                // Any form is read with a key for each item, but a part is split only on request.
                let mut lists =
                    own.iter().map(|(_, found)| found.node.text("type") == Some("array"));
                parameters.retain(|own| {
                    (lists.next() == Some(true) && !own.explode) || own.style != Some(Style::Form)
                });
                Usage::Body(BodyUsage {
                    is_form: true,
                    encodings: parameters,
                    ..BodyUsage::default()
                })
            } else {
                Usage::Parameters(parameters)
            };
            let is_required = !object.required.is_empty();
            let root = self.add_root(object, Some(usage));
            if let Some(part) = part {
                request.parameters.push((part, root));
                continue;
            }
            let has_file = own.iter().any(|(_, found)| found.node.text("type") == Some("file"));
            let mut names = self.swagger_media_types(operation, "consumes");
            names.retain(|name| name.syntax().is_form());
            if has_file || names.is_empty() {
                let form = "application/x-www-form-urlencoded";
                names = vec![MediaType::parse(if has_file { "multipart/form-data" } else { form })];
            }
            let entry = |name| MediaEntry { schema: Some(root), ..MediaEntry::new(name, own[0].1) };
            request.is_made_of_parameters = true;
            (request.content, request.needs_body) =
                (names.into_iter().map(entry).collect(), is_required);
        }
    }

    pub(super) fn add_headers(
        &mut self,
        place: Place,
        response: &Found,
        known: &mut HeaderSets,
    ) -> Option<SchemaId> {
        let mut headers = Vec::new();
        for (name, written) in self.members(response, "headers") {
            if name.eq_ignore_ascii_case("content-type") {
                let message = "OpenAPI ignores a reply's header `Content-Type`".to_owned();
                self.registry.diagnostics.warn_once(written.node.span, message);
            } else if let Some(header) = self.object(written, Object::Parameter) {
                headers.push((name, header));
            }
        }
        // A `$ref` in a definition means something else in another file.
        let definition = |own: &Found| format!("{:?}{}", own.location.file, own.node.to_json());
        let set: Vec<_> =
            headers.iter().map(|(name, own)| (name.clone(), definition(own))).collect();
        let span = response.node.get("headers").map_or(response.node.span, |own| own.span);
        if let Some(&first) = known.get(&set) {
            return Some(
                self.add_root(Schema { all_of: vec![first], ..Schema::new(span, place) }, None),
            );
        }
        let headers: Vec<(&str, &Found)> =
            headers.iter().map(|(name, own)| (&**name, own)).collect();
        let (object, parameters) = self.object_of(place, "header", "Header", &headers)?;
        let root = self.add_root(object, Some(Usage::ReplyHeaders(parameters)));
        known.insert(set, root);
        Some(root)
    }

    /// An object with a property for each parameter. `suffix` ends the name of a shared one's type.
    fn object_of(
        &mut self,
        place: Place,
        within: &str,
        suffix: &str,
        all: &[(&str, &Found)],
    ) -> Option<(Schema, Vec<Parameter>)> {
        let span = all.first()?.1.node.span;
        let mut object = Schema { kinds: Kinds::OBJECT, ..Schema::new(span, place.clone()) };
        let mut parameters = Vec::new();
        for &(name, found) in all {
            let (content, is_json) = self.content_of_parameter(found).unzip();
            let mut parameter =
                Parameter::read(name, within, &found.node, self.registry.diagnostics);
            parameter.is_json = is_json == Some(true);
            // Earlier versions do not say whether a cookie is percent-encoded.
            if within == "cookie"
                && found.node.text("style") != Some("cookie")
                && self.is_since_3_2()
            {
                parameter.escaping = Escaping::Always;
            }
            parameters.push(parameter);
            let schema = found.child("schema").or(content).unwrap_or_else(|| swagger_schema(found));
            let own = place.child(&found.node, "properties", Some(name), &schema.node);
            let inner = self.operation_schema(&schema, own.clone(), suffix);
            let mut property = Schema { all_of: vec![inner], ..Schema::new(found.node.span, own) };
            property.notes.description = found.node.text("description").map(Rc::from);
            property.notes.is_credential =
                suffix == "Parameter" && self.is_credential(name, within);
            property.notes.deprecated = found.is_on("deprecated");
            // The type is named for where its schema is written.
            self.graph[inner].is_referenced |= schema.shared_as.is_some();
            object.properties.insert(name.into(), self.graph.add(property));
            let required = found.node.get("required").filter(|own| own.as_bool().is_none());
            if let Some(node) = required {
                let message = format!(
                    "`required` must be a boolean, not {}; it is left out",
                    node.describe()
                );
                self.registry.diagnostics.warn(node.span, message);
            }
            object
                .required
                .extend((within == "path" || found.is_on("required")).then(|| name.into()));
        }
        Some((object, parameters))
    }

    /// The schema under `content`, and whether the value is JSON.
    fn content_of_parameter(&mut self, parameter: &Found) -> Option<(Found, bool)> {
        let mut all = self.media_types(parameter).into_iter();
        let first = all.next()?;
        for other in all {
            let message = "a parameter has one media type; this one is left out";
            self.registry.diagnostics.warn(other.object.node.span, message);
        }
        let schema = first.object.child("schema")?;
        let is_json = first.name.syntax() != Syntax::Other;
        let target = self.registry.dereference(schema.location.clone(), schema.node.clone());
        let structure = ["properties", "items", "allOf", "oneOf", "anyOf", "additionalProperties"];
        let has_structure =
            |(_, node): (_, Node)| structure.iter().any(|key| node.get(key).is_some());
        if !is_json && target.is_some_and(has_structure) {
            let message =
                format!("`{}` is not read or written: its type only has JSON", first.name);
            self.registry.diagnostics.warn_once(first.object.node.span, message);
        }
        Some((schema, is_json))
    }
}

/// The one value that a required parameter has, or has by default.
fn only_value(parameter: &Node) -> Option<String> {
    let schema = parameter.get("schema").unwrap_or(parameter);
    let listed = schema.get("enum").map(Node::items).filter(|own| own.len() == 1);
    let value = schema.text("const").or(schema.text("default")).or_else(|| listed?[0].as_str());
    value
        .filter(|_| parameter.get("required").and_then(Node::as_bool) == Some(true))
        .map(str::to_owned)
}

/// In Swagger 2.0 a parameter has the keywords of its schema among its own.
fn swagger_schema(parameter: &Found) -> Found {
    fn keywords(node: &Node) -> Node {
        let is_keyword = |key: &str| {
            (keywords::is_known(key) || key.starts_with("x-"))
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
