//! The templates for the server and the client.

use askama::Template;

use super::expressions::{Cx, nested_templates};
use super::print::Rendered;
use crate::Error;
use crate::api::{Access, Api, Body, Content, Held, Keywords, Operation, Reply, Wrapper, Writer};
use crate::contract::{Action, Count, Framing, Status};
use crate::ir::{Docs, TypeId};
use crate::schema::{Place, Scheme};
use crate::serializers::Input;

nested_templates! {
    held(content: Content) => HeldTemplate in "api/held.rs.j2";
    in_request(content: Content) => RequestContentTemplate in "api/request_content.rs.j2";
    in_reply(content: Content) => ReplyContentTemplate in "api/reply_content.rs.j2";
    body_type(body: Body) => BodyTemplate in "api/body.rs.j2";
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
}

#[derive(Template)]
#[template(path = "api/mock.rs.j2", escape = "none")]
struct MockTemplate<'a> {
    cx: Cx<'a>,
    api: &'a Api,
    mock: &'a str,
}

#[derive(Template)]
#[template(path = "sample.rs.j2", escape = "none")]
pub(super) struct SampleTemplate<'a> {
    pub(super) cx: Cx<'a>,
    pub(super) id: &'a TypeId,
    pub(super) json: &'a str,
}

/// Each with the place that decides its file. What all operations share goes with the first.
pub(super) fn items<'a>(cx: Cx<'_>, api: &'a Api) -> Result<Vec<(&'a Place, String)>, Error> {
    let Some(first) = api.operations.first() else { return Ok(Vec::new()) };
    let mut items = Vec::new();
    for operation in &api.operations {
        items.push((&operation.place, OperationTemplate { cx, api, operation }.text()?));
    }
    if !api.alternatives.is_empty() || !api.views.is_empty() {
        items.push((&first.place, SharedTemplate { cx, api }.text()?));
    }
    if api.has_server {
        items.push((&first.place, ServerTemplate { api }.text()?));
    }
    if let Some(mock) = &api.mock {
        items.push((&first.place, MockTemplate { cx, api, mock }.text()?));
    }
    Ok(items)
}

impl OperationTemplate<'_> {
    /// The runtime has a method of this name in each reader and writer of requests.
    fn request_method(&self, content: &Content) -> &'static str {
        match (content.framing, &content.held) {
            (Framing::Form, Held::Decoded) => "form",
            (Framing::Form, _) => "form_payload",
            (Framing::Json, Held::Payload) => "json_payload",
            (Framing::Lines, Held::Payload) => "lines_payload",
            (Framing::Bytes, _) => "file",
            _ => self.reply_method(content),
        }
    }

    /// The same for replies.
    fn reply_method(&self, content: &Content) -> &'static str {
        match content.framing {
            Framing::Json | Framing::Form => "json",
            Framing::Text => "text",
            Framing::Bytes => "bytes",
            Framing::Lines => "lines",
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
