//! The templates for the server and the client.

use askama::Template;

use super::expressions::{Cx, nested_templates};
use super::print::Rendered;
use crate::Error;
use crate::api::{
    Access, Api, Body, Content, Held, Keywords, Operation, Relations, Reply, Service, Setter,
    SuccessValue, Wrapper, Wrapping, Writer,
};
use crate::contract::{Action, Count, Framing, Status};
use crate::ir::{Docs, TypeId};
use crate::schema::pages::Next;
use crate::schema::{Place, Scheme, Server};
use crate::serializers::{Input, SerializerId};

nested_templates! {
    held(content: Content) => HeldTemplate in "api/held.rs.j2";
    in_request(content: Content) => RequestContentTemplate in "api/request_content.rs.j2";
    in_reply(content: Content) => ReplyContentTemplate in "api/reply_content.rs.j2";
    body_type(body: Body) => BodyTemplate in "api/body.rs.j2";
    servers(servers: [Server]) => ServersTemplate in "api/servers.rs.j2";
    setters(setters: [Setter]) => SettersTemplate in "api/setters.rs.j2";
}

#[derive(Template)]
#[template(path = "api/operation.rs.j2", escape = "none")]
struct OperationTemplate<'a> {
    cx: Cx<'a>,
    api: &'a Api,
    operation: &'a Operation,
}

#[derive(Template)]
#[template(path = "api/shared.rs.j2", escape = "none")]
struct SharedTemplate<'a> {
    cx: Cx<'a>,
    api: &'a Api,
}

#[derive(Template)]
#[template(path = "api/server.rs.j2", escape = "none")]
struct ServerTemplate<'a> {
    api: &'a Api,
    service: &'a Service,
}

#[derive(Template)]
#[template(path = "api/relations.rs.j2", escape = "none")]
struct RelationsTemplate<'a> {
    cx: Cx<'a>,
    api: &'a Api,
    id: &'a SerializerId,
    relations: &'a Relations,
}

#[derive(Template)]
#[template(path = "api/mock.rs.j2", escape = "none")]
struct MockTemplate<'a> {
    cx: Cx<'a>,
    api: &'a Api,
    service: &'a Service,
    mock: &'a str,
}

#[derive(Template)]
#[template(path = "sample.rs.j2", escape = "none")]
struct SampleTemplate<'a> {
    cx: Cx<'a>,
    id: &'a TypeId,
    json: &'a str,
}

/// What stands right after a type: its sample, its setters, and the enum of its relations.
pub(super) fn beside_types(cx: Cx<'_>, api: &Api) -> Result<Vec<(TypeId, String)>, Error> {
    let mut items = Vec::new();
    for (id, json) in &api.samples.of_types {
        items.push((*id, SampleTemplate { cx, id, json }.text()?));
    }
    for (id, setters) in &api.setters {
        items.push((*id, format!("rt::setters!({} {{ {} }});", cx.name(id), cx.setters(setters))));
    }
    for (id, relations) in &api.relations {
        items.push((cx.all[*id].wire, RelationsTemplate { cx, api, id, relations }.text()?));
    }
    Ok(items)
}

/// Each with the place that decides its file. What all operations share goes with the first.
pub(super) fn items<'a>(cx: Cx<'_>, api: &'a Api) -> Result<Vec<(&'a Place, String)>, Error> {
    let Some(first) = api.operations.first() else { return Ok(Vec::new()) };
    let mut items = Vec::new();
    for operation in &api.operations {
        items.push((&operation.place, OperationTemplate { cx, api, operation }.text()?));
    }
    if !api.alternatives.is_empty() || !api.views.is_empty() || !api.servers.is_empty() {
        items.push((&first.place, SharedTemplate { cx, api }.text()?));
    }
    for service in &api.services {
        items.push((&first.place, ServerTemplate { api, service }.text()?));
    }
    if let Some((mock, service)) = api.mock.as_ref().zip(api.services.first()) {
        items.push((&first.place, MockTemplate { cx, api, service, mock }.text()?));
    }
    Ok(items)
}

impl OperationTemplate<'_> {
    /// The runtime has a method of this name in each reader and writer of requests.
    fn request_method(&self, content: &Content) -> &'static str {
        match (content.framing, &content.held) {
            (Framing::Form, Held::Decoded | Held::Upload) => "form",
            (Framing::Form, _) => "form_payload",
            (Framing::Json, Held::Payload) => "json_payload",
            (Framing::Lines, Held::Payload) => "lines_payload",
            (Framing::Bytes, _) => "file",
            _ => self.reply_method(content),
        }
    }

    /// The same where a server reads a body in another way than a client writes it.
    fn reading_method(&self, content: &Content) -> &'static str {
        match (content.framing, &content.held) {
            (Framing::Form, Held::Upload) => "streamed_form",
            (_, Held::Upload) => "streamed_file",
            (_, Held::Written { .. }) => "written",
            _ => self.request_method(content),
        }
    }

    /// The method that has a debug build check a reply's values, unless their type says all.
    fn audit(&self, content: &Content) -> Option<&'static str> {
        let can_be_wrong = content.framing != Framing::Bytes
            && content.ty.named().is_some()
            && content.ty.has_decode();
        can_be_wrong.then_some(if content.held == Held::Decoded { "of" } else { "view_of" })
    }

    /// The pattern of a successful reply, which binds what a call gives of it.
    fn success_pattern(&self, reply: &Reply) -> String {
        let is_given = |name: &str| match self.operation.success.value {
            _ if name == "status" => reply.status == Status::Default,
            SuccessValue::Body(_) => name == "body",
            SuccessValue::Headers(_) => name == "headers",
            SuccessValue::Nothing | SuccessValue::Reply => false,
        };
        let fields: Vec<&str> = self
            .bindings(reply)
            .into_iter()
            .map(|own| if is_given(own) { own } else { "_" })
            .collect();
        if fields.is_empty() { String::new() } else { format!("({})", fields.join(", ")) }
    }

    /// The same for replies.
    fn reply_method(&self, content: &Content) -> &'static str {
        match content.framing {
            Framing::Json | Framing::Form => "json",
            Framing::Text => "text",
            Framing::Bytes => "bytes",
            Framing::Lines => "lines",
            Framing::JsonEvents if content.wraps_events => "wrapped_events",
            Framing::JsonEvents => "json_events",
            Framing::TextEvents => "text_events",
            Framing::WholeEvents => "whole_events",
        }
    }

    fn media_types(&self, content: &Content) -> String {
        self.cx.all_quoted(&content.media_types)
    }

    /// The type of the map, the list or the tuple that a made-up model holds.
    fn wrapped_type(&self, writer: &Writer) -> String {
        let wire = self.cx.serializer(&writer.serializer).wire;
        let copy = self.cx.all.generated_models.get(&wire).and_then(|own| own.types[0].as_ref());
        match (copy, self.cx.module[wire].body.types()[0], &writer.wrapper) {
            (Some(ty), ..) => self.cx.field_type(ty).to_string(),
            (None, ty, Some(Wrapper::Field(_))) => format!("rt::Map<{}>", self.cx.ty(ty)),
            (None, ty, _) => self.cx.ty(ty).to_string(),
        }
    }

    fn is_written_whole(&self, content: &Content) -> bool {
        content.framing == Framing::Json && content.held != Held::Decoded
    }

    /// The name of the parameter for what a method writes.
    fn argument(&self, writer: &Writer) -> &'static str {
        match (writer.wraps, writer.count) {
            _ if writer.wrapper.is_some() => "models",
            (false, _) => "reply",
            (true, Count::One) => "model",
            (true, Count::Many) => "models",
        }
    }

    /// The variables for the fields of a reply's variant.
    fn bindings(&self, reply: &Reply) -> Vec<&'static str> {
        let all = [
            ("status", reply.status.is_range()),
            ("body", reply.content.is_some()),
            ("headers", reply.headers.is_some()),
        ];
        all.into_iter().filter_map(|(name, is_there)| is_there.then_some(name)).collect()
    }

    /// The fields of the request that are decoded.
    fn decoded(&self) -> Vec<&'static str> {
        let operation = self.operation;
        let parts = operation.parts.iter().map(|part| part.within.name());
        parts
            .chain(operation.selection.map(|_| "selection"))
            .chain(operation.body.as_ref().map(|_| "body"))
            .collect()
    }
}

impl SharedTemplate<'_> {
    fn has_secrets(&self) -> bool {
        self.api.alternatives.iter().any(|own| !own.secrets().is_empty())
    }

    /// Text from the spec reaches a comment only as `Docs`.
    fn docs(&self, text: String) -> String {
        self.cx.docs(&Docs { description: Some(text.into()), ..Docs::default() }).to_string()
    }
}
