//! `nullable: true` admits null here whatever stands beside it. By the letter of OpenAPI 3.0 it
//! only adds null to a `type`, and in 3.1 it means nothing. This says the same by the letter.

use serde_json::json;

use crate::load::{Node, Value};

/// The keywords that can refuse null, other than `type` and `enum`.
const APPLYING: [&str; 9] =
    ["$ref", "allOf", "oneOf", "anyOf", "discriminator", "not", "if", "then", "else"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Version {
    /// It has `nullable`.
    OpenApi30,
    /// It has null as a type.
    Later,
}

impl Version {
    pub(super) fn of(document: &Node) -> Self {
        // Unquoted, `3.0` is a number.
        let version =
            document.get("openapi").map(|own| own.to_json().to_string()).unwrap_or_default();
        let mut numbers = version.trim_matches('"').split('.');
        if numbers.nth(1).is_none_or(|minor| minor == "0") { Self::OpenApi30 } else { Self::Later }
    }

    /// The schema of null alone.
    pub(super) fn null(self) -> serde_json::Value {
        match self {
            Self::OpenApi30 => json!({ "type": "object", "nullable": true, "enum": [null] }),
            Self::Later => json!({ "type": "null" }),
        }
    }
}

/// `may_be_child` says that the schema's `allOf` must stay where it is, to show its parent.
pub(super) fn spell_out(schema: &mut Node, version: Version, may_be_child: bool) {
    let is_on = |key: &str| schema.get(key).and_then(Node::as_bool) == Some(true);
    let is_nullable = is_on("nullable") || is_on("x-nullable");
    if may_be_child && schema.get("allOf").is_some() {
        return;
    }
    if version == Version::Later {
        ["nullable", "x-nullable"].into_iter().for_each(|key| _ = schema.remove(key));
    }
    if !is_nullable {
        return;
    }
    let (span, null) = (schema.span, Node::from_json(&version.null(), schema.span));
    if let Some(only) = schema.remove("const") {
        schema.set("enum", Node::list([only], span));
    }
    append(schema, "enum", Node { value: Value::Null, span });
    match (version, schema.get("type").map(Node::to_json)) {
        (Version::OpenApi30, _) => schema.set_json("nullable", true),
        (Version::Later, Some(name)) if name.is_string() && name != "null" => {
            schema.set_json("type", json!([name, "null"]))
        }
        (Version::Later, _) => append(schema, "type", Node::from_json(&"null".into(), span)),
    }
    // A parent's discriminator finds its children by their references to it.
    let is_union = schema.get("oneOf").or(schema.get("anyOf")).is_some();
    let present: Vec<&str> = APPLYING
        .into_iter()
        .filter(|key| schema.get(key).is_some() && (is_union || *key != "discriminator"))
        .collect();
    match present[..] {
        [] => {}
        ["anyOf"] => append(schema, "anyOf", null),
        // A named parent must keep its union, which its children are cut out of.
        _ if may_be_child && is_union => {
            append(schema, if schema.get("oneOf").is_some() { "oneOf" } else { "anyOf" }, null)
        }
        _ => {
            let moved: Vec<_> =
                present.into_iter().filter_map(|key| Some((key, schema.remove(key)?))).collect();
            schema.set("anyOf", Node::list([Node::mapping(moved, span), null], span));
        }
    }
}

/// Adds an item to the list under a keyword, if there is one and it lacks the item.
fn append(schema: &mut Node, keyword: &str, item: Node) {
    let Some(items) = schema.get(keyword).and_then(Node::as_list) else { return };
    if items.iter().all(|own| own.to_json() != item.to_json()) {
        schema.set(keyword, Node::list(items.iter().cloned().chain([item]), schema.span));
    }
}
