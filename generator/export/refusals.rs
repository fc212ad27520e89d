//! Lists the replies that the router gives by itself.

use serde_json::json;

use super::SCHEMAS;
use super::operations::change;
use crate::contract::{Contract, Operation};
use crate::diagnostic::Diagnostics;
use crate::load::Node;
use crate::schema::Graph;

const PROBLEM: &str = "application/problem+json";

/// What a refusal has for a body.
struct Body {
    media_type: &'static str,
    /// The name of its schema.
    name: String,
}

fn reason(status: u16) -> &'static str {
    match status {
        400 => "The request cannot be read.",
        401 => "The credentials are missing or not valid.",
        403 => "The credentials do not allow this.",
        404 => "There is nothing at this path.",
        408 => "The body did not arrive in time.",
        413 => "The body is too large.",
        415 => "The body has a media type that is not listed.",
        _ => "The request has faults.",
    }
}

pub(super) fn list(
    root: &mut Node,
    contract: &Contract,
    graph: &Graph,
    diagnostics: &mut Diagnostics,
) {
    let Some(schemas) = root.at_mut(["components", "schemas"].map(str::to_owned).into_iter())
    else {
        return;
    };
    let body = match &graph.settings.refusals {
        Some(name) => {
            if schemas.get(name).is_none() {
                diagnostics
                    .error(name.span, format!("there is no schema `{}`", name.value))
                    .suggest(name, schemas.entries().map(|(own, _)| own));
            }
            Body { media_type: "application/json", name: name.to_string() }
        }
        None => {
            let mut name = "ProblemDetails".to_owned();
            while schemas.get(&name).is_some() {
                name.push('_');
            }
            schemas.set_json(&name, problem_details());
            Body { media_type: PROBLEM, name }
        }
    };
    let written = root.clone();
    for operation in &contract.operations {
        if let Some(node) = root.at_mut(operation.endpoint.location.keys()) {
            operation
                .refusals
                .iter()
                .for_each(|&status| add(node, operation, status, &body, &written));
        }
    }
}

/// An entry of the spec that covers the status stays, since a handler may send it too.
fn add(node: &mut Node, operation: &Operation, status: u16, body: &Body, written: &Node) {
    let media = json!({ "schema": { "$ref": format!("{SCHEMAS}{}", body.name) } });
    let mut responses = node.get("responses").cloned().unwrap_or(Node::mapping([], node.span));
    let covering = operation.replies.iter().filter(|own| own.status.covers(status));
    match covering.min_by_key(|own| own.status).map(|own| &own.response) {
        None => {
            let mut response = Node::mapping([], node.span);
            response.set_json("description", reason(status));
            if operation.endpoint.method != "HEAD" {
                response.set_json("content", json!({ body.media_type: media }));
            }
            responses.set(&status.to_string(), response);
        }
        Some(listed) => {
            let Some(response) = responses.child_mut(&listed.status) else { return };
            change(response, &listed.location, written, |response| {
                // With no `content`, a response says nothing of its body.
                let content =
                    response.child_mut("content").filter(|own| own.entries().next().is_some());
                if let Some(content) = content.filter(|own| own.get(body.media_type).is_none()) {
                    content.set_json(body.media_type, media);
                }
            });
        }
    }
    node.set("responses", responses);
}

fn problem_details() -> serde_json::Value {
    let (text, integer) = (json!({ "type": "string" }), json!({ "type": "integer" }));
    let fault = json!({
        "type": "object",
        "required": ["pointer", "code", "detail"],
        "properties": {
            "pointer": { "type": "string", "description": "The JSON Pointer of the value." },
            "code": text,
            "detail": text,
            "limit": { "description": "The limit that was broken." },
            "line": integer,
            "column": integer,
        },
    });
    json!({
        "description": "Why a request was refused, by RFC 9457.",
        "type": "object",
        "required": ["type", "title", "status"],
        "properties": {
            "type": text,
            "title": text,
            "status": integer,
            "detail": text,
            "errors": { "type": "array", "items": fault },
        },
    })
}
