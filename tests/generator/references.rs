//! `$ref` stands wherever real specs put it.

use serde_json::{Value, json};

use crate::workspace::{Workspace, assert_has};

fn document() -> Value {
    let object =
        json!({"type": "object", "required": ["a"], "properties": {"a": {"enum": ["x", "y"]}}});
    let content = json!({"application/json": {"schema": object}});
    json!({"openapi": "3.2.0", "paths": {"/notes": {"post": {
        "operationId": "add",
        "parameters": [{"name": "page", "in": "query", "schema": {"type": "integer"}}],
        "requestBody": {"content": content},
        "responses": {"200": {"content": content, "headers": {"X-Left": {"schema": {"type": "integer"}}}}},
        "callbacks": {"done": {"{$url}": {"post": {"requestBody": {"content": content}}}}},
    }}}})
}

/// The pointers to all lists and mappings inside a value.
fn places(value: &Value, pointer: &str) -> Vec<String> {
    let members =
        value.as_object().into_iter().flatten().map(|(key, own)| (key.replace('/', "~1"), own));
    let items =
        value.as_array().into_iter().flatten().enumerate().map(|(at, own)| (at.to_string(), own));
    let inner = members.chain(items).filter(|(_, own)| own.is_object() || own.is_array());
    inner
        .flat_map(|(key, own)| {
            let pointer = format!("{pointer}/{key}");
            places(own, &pointer).into_iter().chain([pointer])
        })
        .collect()
}

#[test]
fn any_part_of_an_operation_can_be_in_a_file_of_its_own() {
    let places = places(&document(), "");
    assert!(places.len() > 30);
    for place in places {
        let mut spec = document();
        let part =
            std::mem::replace(spec.pointer_mut(&place).unwrap(), json!({"$ref": "part.json"}));
        let workspace = Workspace::with("api.yaml", spec.to_string());
        workspace.write("part.json", part.to_string());
        let (code, _) = workspace.generate("--operations --export out.json");
        let types = ["AddQuery", "AddRequest", "AddResponse", "AddResponseHeaders"];
        assert!(types.iter().all(|name| code.contains(&format!(" {name} "))), "{place}");
        assert_eq!(code.matches("pub a: ").count(), 3, "{place}");
        assert!(!workspace.read("out.json").contains("part.json"), "{place}");
    }
}

#[test]
fn a_document_is_known_by_its_self() {
    let spec = "openapi: 3.2.0\n$self: https://example.com/api\ncomponents:\n  schemas:\n    \
                A: {type: array, items: {$ref: 'https://example.com/api#/components/schemas/B'}}\n    \
                B: {type: string}";
    assert_has(&Workspace::with("api.yaml", spec).generate("").0, &["pub struct A(pub Vec<B>);"]);
}
