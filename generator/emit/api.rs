//! The templates for the server and the client.

use askama::Template;

use super::expressions::{Cx, nested_templates};
use super::print::Rendered;
use crate::Error;
use crate::api::{
    Access, Api, Body, Codec, Content, Count, Held, Operation, Reading, Reply, Status, Writer,
};
use crate::ir::Docs;
use crate::schema::{Place, Scheme};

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
    Ok(items)
}

impl OperationTemplate<'_> {
    /// The runtime has a method of this name in each reader and writer of requests.
    fn request_method(&self, content: &Content) -> &'static str {
        match (content.codec, &content.held) {
            (Codec::Form, Held::Decoded) => "form",
            (Codec::Form, _) => "form_payload",
            (Codec::Json, Held::Payload { .. }) => "json_payload",
            (Codec::Bytes, _) => "file",
            _ => self.reply_method(content),
        }
    }

    /// The same for replies.
    fn reply_method(&self, content: &Content) -> &'static str {
        match content.codec {
            Codec::Json | Codec::Form => "json",
            Codec::Text => "text",
            Codec::Bytes => "bytes",
            Codec::Lines => "lines",
            Codec::JsonEvents => "json_events",
            Codec::TextEvents => "text_events",
            Codec::WholeEvents => "whole_events",
        }
    }

    /// An expression that reads a request's body from `r`.
    fn read_body(&self, content: &Content) -> String {
        let read = format!("r.{}()", self.request_method(content));
        if content.held == (Held::Payload { is_checked: true }) {
            format!("r.checked(|r| {read})")
        } else {
            read
        }
    }

    fn is_written_whole(&self, content: &Content) -> bool {
        content.codec == Codec::Json && content.held != Held::Decoded
    }

    /// The name of the parameter for what a method writes.
    fn argument(&self, writer: &Writer) -> &'static str {
        match (writer.wraps, writer.count) {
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
