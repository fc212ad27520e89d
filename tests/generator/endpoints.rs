//! What `--server` and `--client` say about operations that they cannot take as they are written.

use crate::workspace::{Workspace, assert_has};

fn workspace(paths: &str) -> Workspace {
    Workspace::with("api.yaml", format!("openapi: 3.1.0\npaths:\n  {paths}\n"))
}

#[test]
fn what_is_repaired_or_left_out_gets_a_warning() {
    let id = "parameters: [{name: id, in: path, required: true, schema: {type: string}}]";
    let cases = [
        ("/a/{id}: {get: {}}".to_owned(), "no parameter declares `{id}`"),
        (format!("/a: {{get: {{{id}}}}}"), "the path has no `{id}`"),
        (format!("/{{id+}}/a: {{get: {{{id}}}}}"), "`{id+}` is read as `{id}`"),
        ("/a?q={q}: {get: {}}".to_owned(), "`q={q}` in the path's query is left out"),
        (
            "/a#1: {get: {operationId: one}}\n  /a#2: {get: {}}".to_owned(),
            "cannot tell this operation from `One`",
        ),
        ("/a: {get: {responses: {ok: {}}}}".to_owned(), "`ok` is no status"),
        (
            "/a: {get: {security: [{key: []}]}}".to_owned(),
            "the security scheme `key` is not defined",
        ),
    ];
    for (paths, warning) in cases {
        assert_has(&workspace(&paths).generate("--server").1, &[warning, "api.yaml:"]);
    }
    assert_has(&workspace("{}").generate("--client").1, &["there is no operation"]);
}

#[test]
fn what_would_leave_an_operation_open_or_out_of_its_view_is_an_error() {
    let book = "{type: object, properties: {a: {}}, x-serializer: {model: crate::Book, views: {list: {}}}}";
    let reply =
        format!("responses: {{200: {{content: {{application/json: {{schema: {book}}}}}}}}}");
    let cases = [
        ("security: [key]".to_owned(), "a security requirement must be a mapping"),
        ("security: true".to_owned(), "a security requirement must be a mapping"),
        ("x-serializer: {selection: true}".to_owned(), "`selection` needs a reply"),
        (format!("x-serializer: {{view: lst}}, {reply}"), "did you mean `list`?"),
    ];
    for (operation, error) in cases {
        let run = workspace(&format!("/a: {{get: {{{operation}}}}}"))
            .run("generate api.yaml -o api.rs --server");
        assert_eq!(run.status, 2);
        assert_has(&run.stderr, &[error, "api.yaml:3:"]);
    }
}

#[test]
fn the_options_only_add_to_the_types_of_operations() {
    let workspace = Workspace::with("api.yaml", include_str!("../../specs/tests/contract.yaml"));
    let (types, _) = workspace.generate("--edition 2 --operations");
    assert!(!types.contains("rt::http"));
    let (both, _) = workspace.generate("--edition 2 --server --client");
    let (_, items) = types.split_once("mod generated {").unwrap();
    assert!(items.trim_end().trim_end_matches('}').split("\n\n").all(|own| both.contains(own)));
}

#[test]
fn a_body_of_any_shape_may_be_nullable() {
    let pet =
        "{type: object, properties: {id: {type: integer, readOnly: true}, name: {type: string}}}";
    for schema in [
        format!("{{type: [array, 'null'], items: {pet}}}"),
        format!("{{type: [object, 'null'], additionalProperties: {pet}}}"),
        format!("{{anyOf: [{pet}, {{type: 'null'}}]}}"),
        "{type: [string, 'null'], maxLength: 3}".to_owned(),
    ] {
        for media_type in ["application/json", "application/merge-patch+json"] {
            let body = format!("{{content: {{{media_type}: {{schema: {schema}}}}}}}");
            let paths = format!("/a: {{patch: {{operationId: change, requestBody: {body}}}}}");
            let (code, _) = workspace(&paths).generate("--edition 2 --server --client");
            assert_has(&code, &["pub type ChangeRequest = Option<"]);
        }
    }
}
