//! Versions of OpenAPI and JSON Schema, and references between files.

use crate::workspace::{Workspace, assert_has, code_of, errors_of, openapi};

#[test]
fn each_version_of_openapi_says_the_same_in_its_own_words() {
    let modern = code_of(openapi("3.1.0", "Age: {type: [integer, 'null'], exclusiveMinimum: 3}"));
    assert_eq!(
        code_of(openapi("3.2.0", "Age: {type: [integer, 'null'], exclusiveMinimum: 3}")),
        modern
    );
    assert_eq!(
        code_of(openapi(
            "3.0.3",
            "Age: {type: integer, nullable: true, minimum: 3, exclusiveMinimum: true}"
        )),
        modern
    );
    assert_eq!(
        code_of(
            "swagger: '2.0'\ndefinitions:\n  Age: {type: integer, x-nullable: true, minimum: 3, exclusiveMinimum: true}"
        ),
        modern
    );
}

#[test]
fn the_dialect_option_is_for_files_without_a_metaschema() {
    let tuple = code_of("{prefixItems: [{type: string}], items: false, type: array}");
    let old = "{items: [{type: string}], additionalItems: false, type: array}";
    assert_eq!(Workspace::with("api.yaml", old).generate("--dialect 2019-09").0, tuple);
    assert_has(&errors_of(old), &["`prefixItems`"]);
}

#[test]
fn a_recursive_reference_means_the_outermost_schema() {
    let workspace = Workspace::with(
        "tree.json",
        r##"{"$recursiveAnchor": true, "type": "object", "properties": {"next": {"$recursiveRef": "#"}}}"##,
    );
    workspace.write(
        "api.yaml",
        "{$recursiveAnchor: true, $ref: tree.json, properties: {label: {type: string}}}",
    );
    assert_has(
        &workspace.generate("--dialect 2019-09 --root-name Labelled").0,
        &["pub next: Option<Box<Labelled>>"],
    );
}

#[test]
fn references_lead_into_other_files_into_paths_and_into_the_middle_of_a_schema() {
    let schemas = "A:\n  type: object\n  properties:\n    money: {$ref: 'common types.yaml#/Money'}\n    unit: {$ref: 'common types.yaml#/Money/properties/unit'}\n    reply: {$ref: '#/paths/~1a/get/responses/200/content/application~1json/schema'}";
    let paths = "paths:\n  /a:\n    get:\n      responses:\n        200:\n          content:\n            application/json:\n              schema: {type: boolean}\n";
    let workspace = Workspace::with("api.yaml", openapi("3.0.3", schemas) + paths);
    workspace.write(
        "common types.yaml",
        "Money: {type: object, properties: {unit: {type: string, enum: [EUR]}}}",
    );
    assert_has(
        &workspace.generate("").0,
        &["pub money: Option<Money>", "pub unit: Option<MoneyUnit>", "pub reply: Option<bool>"],
    );
}

#[test]
fn a_url_is_read_from_its_mapped_directory_and_never_downloaded() {
    let workspace = Workspace::with(
        "api.yaml",
        "{type: array, items: {$ref: 'https://example.com/schemas/tag.json'}}",
    );
    assert_has(
        &workspace.run("generate api.yaml -o api.rs").stderr,
        &["nothing is downloaded", "--map https://example.com/schemas/=DIR"],
    );
    workspace.write("vendor/tag.json", r#"{"type": "string"}"#);
    assert_has(
        &workspace.generate("--map https://example.com/schemas/=vendor").0,
        &["pub struct Api(pub Vec<Tag>);"],
    );
}
