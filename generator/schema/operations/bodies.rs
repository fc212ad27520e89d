//! The bodies of requests and replies, by their media types.

use super::endpoints::{MediaEntry, Request, Response, Within};
use super::found::Found;
use super::keys::Object;
use super::media_type::{MediaType, Syntax};
use super::parameters::Parameters;
use super::{BodyUsage, HeaderSets, Operation, Sender, Usage};
use crate::load::Node;
use crate::schema::builder::Builder;
use crate::schema::{Parameter, Place, Schema, SchemaId, Style};
use crate::spelling::{joined, pascal};

/// An entry of `content`.
pub(super) struct Media {
    pub(super) name: MediaType,
    pub(super) object: Found,
}

impl Media {
    /// Swagger 2.0 has a body's `schema` in the parameter or the response itself.
    fn of_swagger(object: &Found) -> Self {
        Self { name: MediaType::parse("application/json"), object: object.clone() }
    }
}

/// Which body of an operation it is.
struct Slot<'a> {
    /// What its type's name ends in, such as `Response404`.
    suffix: &'a str,
    /// The same for a shared component.
    shared_suffix: &'a str,
    /// Whether the service reads it.
    is_input: bool,
}

impl Builder<'_> {
    /// The entries of `content`, the one that is most likely used first.
    pub(super) fn media_types(&mut self, owner: &Found) -> Vec<Media> {
        let written = self.members(owner, "content");
        let media = |(name, written): (String, Found)| {
            let object = self.object(written, Object::MediaType)?;
            Some(Media { name: MediaType::parse(&name), object })
        };
        let mut all: Vec<Media> = written.into_iter().filter_map(media).collect();
        all.sort_by_key(|media| media.name.syntax());
        all
    }

    pub(super) fn add_request(
        &mut self,
        operation: &Operation,
        parameters: &Parameters,
        request: &mut Request,
    ) {
        let within = |place: &'static str| {
            parameters.iter().filter(move |((own, _), _)| own == place).map(|(_, found)| found)
        };
        for whole in within("querystring") {
            let all = self.media_types(whole);
            for media in all.iter().filter(|media| media.name.syntax() != Syntax::Form) {
                let message =
                    format!("`from_query` cannot read a query string that is `{}`", media.name);
                self.registry
                    .diagnostics
                    .warn(media.object.node.span, message)
                    .help("percent-decode it, and read it with `from_str`");
            }
            let slot = Slot { suffix: "Query", shared_suffix: "Query", is_input: true };
            let entries = self.add_bodies(operation, &slot, &all);
            let form = entries.iter().find(|own| own.name.syntax() == Syntax::Form);
            if request.parameters.iter().all(|(within, _)| *within != Within::Query) {
                request.parameters.extend(form.and_then(|own| Some((Within::Query, own.schema?))));
            }
        }
        let body = operation
            .own
            .child("requestBody")
            .and_then(|own| self.object(own, Object::RequestBody));
        request.needs_body |= body.as_ref().is_some_and(|own| own.is_on("required"));
        request.location = body.as_ref().map(|own| own.location.clone());
        let mut all = body.map(|body| self.media_types(&body)).unwrap_or_default();
        for body in within("body") {
            if all.is_empty() {
                all.push(Media::of_swagger(body));
                request.needs_body = body.is_on("required");
            } else {
                self.registry
                    .diagnostics
                    .warn(body.node.span, "an operation has one body; this one is left out");
            }
        }
        // The body of a webhook or a callback comes from the service, as a reply does.
        let is_input = operation.sender == Sender::Client;
        let slot = Slot { suffix: "Request", shared_suffix: "Request", is_input };
        let entries = self.add_bodies(operation, &slot, &all);
        request.content.extend(self.as_swagger_lists(operation, "consumes", &all, entries));
    }

    /// The `consumes` or `produces` of Swagger 2.0, the one that is most likely used first.
    pub(super) fn swagger_media_types(
        &mut self,
        operation: &Operation,
        key: &str,
    ) -> Vec<MediaType> {
        let document = self.document().filter(|own| own.node.get("swagger").is_some());
        let listed = document.and_then(|document| operation.own.child(key).or(document.child(key)));
        let names = listed.iter().flat_map(|own| own.node.items()).filter_map(Node::as_str);
        let mut names: Vec<MediaType> = names.map(MediaType::parse).collect();
        names.sort_by_key(MediaType::syntax);
        names
    }

    /// In Swagger 2.0 a body has one schema for all the media types that `key` lists.
    fn as_swagger_lists(
        &mut self,
        operation: &Operation,
        key: &str,
        all: &[Media],
        entries: Vec<MediaEntry>,
    ) -> Vec<MediaEntry> {
        let names = self.swagger_media_types(operation, key);
        let ([_], [entry], false) = (all, &entries[..], names.is_empty()) else { return entries };
        names.into_iter().map(|name| MediaEntry { name, ..entry.clone() }).collect()
    }

    pub(super) fn add_responses(
        &mut self,
        operation: &Operation,
        header_sets: &mut HeaderSets,
    ) -> Vec<Response> {
        let mut responses = self.members(&operation.own, "responses");
        responses.retain(|(status, _)| !status.starts_with("x-"));
        let statuses = responses.iter().map(|(status, _)| status);
        let success = statuses.filter(|status| status.starts_with('2')).min().cloned();
        let mut found = Vec::new();
        for (status, written) in responses {
            let Some(response) = self.object(written, Object::Response) else { continue };
            let suffix = match Some(&status) == success.as_ref() {
                true => "Response".to_owned(),
                false => format!("Response{}", pascal(&status)),
            };
            let mut all = self.media_types(&response);
            all.extend(response.child("schema").map(|_| Media::of_swagger(&response)));
            all.sort_by_key(|media| media.name.syntax());
            let slot = Slot { suffix: &suffix, shared_suffix: "Response", is_input: false };
            let entries = self.add_bodies(operation, &slot, &all);
            let place = operation.place(&joined(&suffix, "Headers"), false).giving_way_if(true);
            found.push(Response {
                status,
                span: response.node.span,
                location: response.location.clone(),
                prose: response.node.text("description").map(str::to_owned),
                content: self.as_swagger_lists(operation, "produces", &all, entries),
                headers: self.add_headers(place, &response, header_sets),
            });
        }
        found
    }

    /// One type for each distinct `schema` and `itemSchema` of a body. The first has the plainest name.
    fn add_bodies(
        &mut self,
        operation: &Operation,
        slot: &Slot<'_>,
        all: &[Media],
    ) -> Vec<MediaEntry> {
        let lists_events = self.is_since_3_2();
        let entry = |media: &Media| MediaEntry {
            lists_events,
            ..MediaEntry::new(media.name.clone(), &media.object)
        };
        let mut entries: Vec<MediaEntry> = all.iter().map(entry).collect();
        for (key, item) in [("schema", ""), ("itemSchema", "Item")] {
            let mut groups: Vec<(Found, Vec<&Media>)> = Vec::new();
            for media in all {
                let Some(schema) = media.object.child(key) else { continue };
                let is_same = |earlier: &Found| {
                    earlier.location.file == schema.location.file
                        && earlier.node.to_json() == schema.node.to_json()
                };
                match groups.iter_mut().find(|(earlier, _)| is_same(earlier)) {
                    Some((_, group)) => group.push(media),
                    None => groups.push((schema, vec![media])),
                }
            }
            for (index, (schema, group)) in groups.iter().enumerate() {
                let word =
                    joined(&if index == 0 { String::new() } else { group[0].name.word() }, item);
                let is_first =
                    std::ptr::eq(group[0], &all[0]) && group[0].name.syntax() != Syntax::Other;
                let is_in_first_release =
                    is_first && (item.is_empty() || slot.shared_suffix == "Response");
                let place = operation.place(&joined(slot.suffix, &word), slot.is_input);
                let usage = slot.is_input.then(|| self.usage(group));
                let shared_suffix = if index == 0 {
                    slot.shared_suffix
                } else {
                    &joined(slot.shared_suffix, &word)
                };
                let root = self.add_body(
                    place.giving_way_if(!is_in_first_release),
                    schema,
                    shared_suffix,
                    usage,
                );
                for entry in entries
                    .iter_mut()
                    .filter(|own| group.iter().any(|media| media.name == own.name))
                {
                    *if item.is_empty() { &mut entry.schema } else { &mut entry.item_schema } =
                        Some(root);
                }
            }
        }
        entries
    }

    fn add_body(
        &mut self,
        place: Place,
        found: &Found,
        suffix: &str,
        usage: Option<BodyUsage>,
    ) -> SchemaId {
        let body = self.operation_schema(found, place.clone(), suffix);
        let schema = Schema { all_of: vec![body], ..Schema::new(found.node.span, place) };
        self.add_root(schema, usage.map(Usage::Body))
    }

    /// `group` has the media types that share the schema.
    fn usage(&mut self, group: &[&Media]) -> BodyUsage {
        let mut encodings: Vec<Parameter> = Vec::new();
        let (mut deep_objects, mut files) = (Vec::new(), Vec::new());
        let is_multipart = group.iter().all(|media| media.name.is("multipart/form-data"));
        for media in group {
            for (name, written) in self.members(&media.object, "encoding") {
                let Some(found) = self.object(written, Object::Encoding) else { continue };
                deep_objects.extend(
                    (found.node.text("style") == Some("deepObject")).then(|| name.as_str().into()),
                );
                let listed = found.node.text("contentType").filter(|_| is_multipart);
                let is_file =
                    |own: &str| own.split(',').map(MediaType::parse).all(|own| own.is_binary());
                files.extend(listed.is_some_and(is_file).then(|| name.as_str().into()));
                let Some(own) = self.encoding(&name, &found.node) else { continue };
                match encodings.iter().find(|earlier| earlier.name == own.name) {
                    None => encodings.push(own),
                    Some(earlier) if *earlier == own => {}
                    Some(_) => {
                        let message = format!(
                            "`{name}` has another encoding in another media type; this one is left out"
                        );
                        self.registry.diagnostics.warn(found.node.span, message);
                    }
                }
            }
        }
        BodyUsage {
            is_form: group.iter().any(|media| media.name.syntax().is_form()),
            encodings,
            deep_objects,
            files,
        }
    }

    /// `None` if it is how any form is read, as `deepObject` and `text/plain` are.
    fn encoding(&mut self, name: &str, node: &Node) -> Option<Parameter> {
        if node.get("style").or(node.get("explode")).is_some() {
            let styled = Parameter::read(name, "formData", node, self.registry.diagnostics);
            return Some(styled).filter(|own| own.style != Some(Style::DeepObject));
        }
        let essence = |own: &str| own.split(';').next().unwrap_or(own).trim().to_lowercase();
        let listed: Vec<String> = node.text("contentType")?.split(',').map(essence).collect();
        // The type for any bytes rules nothing out.
        let is_any = |own: &String| matches!(own.as_str(), "" | "*/*" | "application/octet-stream");
        (!listed.iter().any(is_any) && listed != ["text/plain"])
            .then(|| Parameter::content(name, listed))
    }
}
