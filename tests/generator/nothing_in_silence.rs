//! Whatever a spec has and the code does not gets a warning at its line.

use crate::workspace::{Workspace, assert_has, errors_of, openapi};

/// The spec generates, with a warning that has these words and this line.
#[track_caller]
fn assert_warns(spec: &str, words: &str, line: usize) {
    let workspace = Workspace::with("api.yaml", spec);
    let (_, warnings) = workspace.generate("--operations --edition 2");
    let own = warnings.split("warning: ").find(|warning| warning.contains(words));
    assert_has(own.unwrap_or(&warnings), &[words, &format!("api.yaml:{line}:")]);
    let denied =
        workspace.run("generate api.yaml -o api.rs --operations --edition 2 --deny-warnings");
    assert_eq!(denied.status, 2);
}

#[test]
fn a_part_of_an_operation_that_gets_no_type() {
    let xml = "{content: {application/xml: {schema: {type: object, properties: {a: {}}}}}}";
    let samples = [
        ("parameters: [{name: a, in: Query, schema: {}}]", "cannot be in `Query`"),
        ("parameters: [{in: query, schema: {}}]", "has no `name`"),
        ("parameters: [{name: a, in: query}, {name: a, in: query}]", "listed twice"),
        ("parameters: [{name: a, in: query, schema: {}, maximum: 3}]", "belongs in the `schema`"),
        ("parameters: [{name: Accept, in: header, schema: {}}]", "OpenAPI ignores"),
        ("requestbody: {}", "did you mean `requestBody`?"),
        (&format!("requestBody: {xml}"), "`application/xml` is not read"),
        ("requestBody: {content: {multipart/mixed: {itemEncoding: {}}}}", "not supported"),
        ("responses: {200: {content: application/json}}", "`content` cannot be"),
    ];
    for (part, words) in samples {
        assert_warns(
            &format!("openapi: 3.2.0\npaths:\n  /a:\n    post:\n      {part}\n"),
            words,
            5,
        );
    }
}

#[test]
fn an_output_with_no_types() {
    assert_warns("openapi: 3.1.0\npaths: {}\n", "no types", 1);
}

#[test]
fn a_schema_or_a_property_that_nothing_satisfies() {
    for schema in [
        "{allOf: [{type: string}, {type: integer}]}",
        "{type: integer, minimum: 2, maximum: 1}",
        "{type: string, maxLength: 1, enum: [long]}",
        "{type: object, required: [a], additionalProperties: false}",
        "{type: object, properties: {a: {type: array, minItems: 2, maxItems: 1}}}",
    ] {
        assert_warns(&openapi("3.1.0", &format!("A: {schema}")), "no value satisfies", 4);
    }
}

#[test]
fn what_cannot_be_read_in_openapi_goes_unchecked() {
    assert_warns(&openapi("3.0.3", "A: {type: string, pattern: '('}"), "not checked", 4);
    assert_warns(&openapi("3.0.3", "A: {type: text}"), "not checked", 4);
    assert_has(&errors_of("{type: text}"), &["error: unknown type `text`"]);
}

#[test]
fn a_fault_that_changes_no_verdict() {
    assert_warns("type: string\ndeprecated: Use another.", "`deprecated`", 2);
    assert_warns("type: string\ndefinitions: {description: Parts.}", "not a schema", 2);
    assert_warns("type: string\nexamples:\n  - a: 1\n    a: 2", "duplicate key `a`", 4);
}

#[test]
fn a_fault_outside_of_what_is_generated_stops_nothing() {
    let spec = openapi("3.1.0", "A: {type: string}\nB: {$ref: '#/nowhere'}")
        + "paths: {/a: {$ref: missing.yaml}}";
    assert_has(&Workspace::with("api.yaml", spec).generate("--only A").0, &["pub struct A("]);
}

#[test]
fn two_outputs_with_one_path_are_an_error() {
    let entry =
        |input: &str, output: &str| format!("[[spec]]\ninput = '{input}'\noutput = '{output}'\n");
    let workspace =
        Workspace::with("specwire.toml", entry("a.yaml", "api.rs") + &entry("b.yaml", "./api.rs"));
    ["a.yaml", "b.yaml"].into_iter().for_each(|name| workspace.write(name, "type: string"));
    let run = workspace.run("generate");
    assert_eq!((run.status, workspace.path("api.rs").exists()), (2, false));
    assert_has(&run.stderr, &["the same output", "specwire.toml:4:"]);
}

#[test]
fn a_default_that_no_request_can_get() {
    let spec = "
components:
  schemas:
    Ticket:
      x-serializer: {create: {}}
      required: [tags]
      properties:
        tags: {type: string, default: new}";
    assert_warns(spec, "recipe r51", 8);
}

#[test]
fn a_default_that_its_type_cannot_hold_gets_a_warning() {
    for (schema, warning) in [
        ("type: string, format: date, default: today", Some(r#""today" is no `date`"#)),
        ("type: string, format: date, default: '2100-02-29'", Some("is no `date`")),
        ("type: string, format: date, default: '2000-02-29'", None),
        ("type: string, format: decimal, default: '1e500'", Some("is no `decimal`")),
        ("type: integer, format: int32, default: 99999999999", Some("is no `i32`")),
        ("type: array, items: {type: string, format: uuid}, default: ['']", Some("is no `uuid`")),
    ] {
        let spec =
            openapi("3.1.0", &format!("A: {{type: object, properties: {{a: {{{schema}}}}}}}"));
        let (_, warnings) = Workspace::with("api.yaml", spec).generate("--edition 2");
        assert_eq!(
            warnings.contains("the default of `a` cannot be given"),
            warning.is_some(),
            "{schema}"
        );
        assert_has(&warnings, warning.as_slice());
    }
}

#[test]
fn a_guard_in_a_parameter_or_a_header() {
    let user = "{$ref: '#/components/schemas/User'}";
    for part in [
        format!("parameters: [{{name: user, in: query, style: deepObject, schema: {user}}}]"),
        format!(
            "responses: {{204: {{description: Done., headers: {{user: {{schema: {user}}}}}}}}}"
        ),
    ] {
        let spec = format!(
            "openapi: 3.1.0\npaths:\n  /a:\n    get:\n      {part}\ncomponents:\n  schemas:\n    User:\n      \
             type: object\n      properties: {{pay: {{type: integer, x-serializer: {{visible: a, writable: b}}}}}}\n"
        );
        let (_, warnings) = Workspace::with("api.yaml", &spec).generate("--server --edition 2");
        assert_has(&warnings, &["`user` is no body", "api.yaml:5:"]);
    }
}
