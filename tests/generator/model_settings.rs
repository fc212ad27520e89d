//! Mistakes in the settings that map a schema to a real model, and what each message says.

use serde_json::{Value, json};

use crate::workspace::{Workspace, assert_has, errors_of, openapi};

/// A schema with these settings and this further property.
fn spec(settings: &str, property: &str) -> String {
    let user = format!(
        "User:\n  x-serializer: {{model: crate::User, {settings}}}\n  type: object\n  required: [name]\n  properties:\n    extra: {property}\n    name: {{type: string}}"
    );
    openapi("3.1.0", &user)
}

fn warnings_of(spec: String) -> String {
    Workspace::with("api.yaml", spec).generate("").1
}

#[test]
fn a_setting_without_effect_says_why() {
    let validated = "{type: string, x-serializer: {validate: validate_extra}}";
    let cases = [
        (spec("input: false", validated), "no serializer reads `User` from a request"),
        (
            spec(
                "input: true",
                "{type: string, readOnly: true, x-serializer: {validate: validate_extra}}",
            ),
            "`extra` of `User` is read-only",
        ),
        (
            spec("", "{type: array, items: {type: string, x-serializer: {source: other}}}"),
            "`extra` of `User` has this schema inside its value",
        ),
        (
            format!("x-serializer: {{connection: crate::Db}}\n{}", spec("input: true", validated)),
            "`connection` has no effect, because no hook is `async`",
        ),
        (
            format!(
                "x-serializer: {{shared-hooks: [validate_extr]}}\n{}",
                spec("input: true", validated)
            ),
            "did you mean `validate_extra`?",
        ),
    ];
    for (spec, reason) in cases {
        assert_has(&warnings_of(spec), &[reason, "api.yaml:"]);
    }
}

#[test]
fn following_the_advice_of_such_a_warning_ends_it() {
    let validated = "{type: string, x-serializer: {validate: validate_extra}}";
    assert_has(&warnings_of(spec("input: false", validated)), &["`input: true`"]);
    assert_eq!(warnings_of(spec("input: true", validated)), "");
}

#[test]
fn a_secret_that_a_json_column_would_lose_is_reported() {
    let column = |settings: &str| {
        let key = format!("{{type: string, writeOnly: true, x-serializer: {{{settings}}}}}");
        spec("input: true", &format!("{{type: object, properties: {{key: {key}}}}}"))
    };
    assert_has(&warnings_of(column("")), &["`key` is validated and then not stored", "`model`"]);
    assert_eq!(warnings_of(column("store: false")), "");
}

#[test]
fn a_model_that_cannot_be_built_or_saved_is_refused() {
    let text = "{type: string}";
    let cases = [
        ("accessors: true, create: {}", text, "has setters, so it needs a `constructor`"),
        ("create: {}, constructor: 'new(name, name)'", text, "`name` is given twice"),
        ("create: {}, constructor: new(nam)", text, "did you mean `name`?"),
        ("changeset: [crate::Row, crate::Row]", text, "this changeset is listed twice"),
        ("changeset: {type: crate::Row, omit: [nam]}", text, "no request sets `nam`"),
        (
            "changeset: crate::Row",
            "{type: string, x-serializer: {source: profile.bio}}",
            "list it under `omit`",
        ),
        (
            "input: true",
            "{type: string, x-serializer: {unique: true, before-store: hash}}",
            "runs after keys and unique values are compared",
        ),
        (
            "input: true",
            "{type: object, properties: {a: {type: string}}, x-serializer: {before-store: hash}}",
            "replaces a whole value",
        ),
    ];
    for (settings, property, message) in cases {
        assert_has(&errors_of(spec(settings, property)), &[message, "api.yaml:"]);
    }
}

#[test]
fn a_shared_hook_has_one_signature() {
    let schema = |name: &str, kind: &str| {
        format!(
            "{name}: {{type: object, x-serializer: {{model: crate::{name}, input: true}}, properties: {{code: {{type: {kind}, x-serializer: {{unique: true}}}}}}}}"
        )
    };
    let both = |kind: &str| {
        let schemas = format!("{}\n{}", schema("A", "string"), schema("B", kind));
        format!("x-serializer: {{shared-hooks: [taken_code]}}\n{}", openapi("3.1.0", &schemas))
    };
    assert_has(&errors_of(both("integer")), &["`taken_code` cannot be shared", "for `A`"]);
    assert_eq!(warnings_of(both("string")), "");
}

#[test]
fn the_export_of_an_envelope_has_the_side_of_what_is_inside() {
    let spec = r##"
openapi: 3.1.0
paths:
  /user:
    patch:
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/OneUser"}}}}
      responses:
        200: {description: It., content: {application/json: {schema: {$ref: "#/components/schemas/OneUser"}}}}
components:
  schemas:
    OneUser: {type: object, required: [user], properties: {user: {$ref: "#/components/schemas/User"}}}
    User:
      type: object
      required: [name, pin]
      x-serializer: {model: crate::User, input: true}
      properties: {name: {type: string}, pin: {type: string, writeOnly: true}}
"##;
    let workspace = Workspace::with("api.yaml", spec);
    assert_eq!(workspace.run("export api.yaml -o out.json").stderr, "");
    let document: Value = workspace.read("out.json").parse().unwrap();
    let follow = |schema: &Value| document.pointer(&schema["$ref"].as_str().unwrap()[1..]).unwrap();
    let inside = |message: &Value| {
        let envelope = follow(&message["content"]["application/json"]["schema"]);
        assert_eq!(envelope["required"], json!(["user"]));
        follow(&envelope["properties"]["user"])
    };
    let operation = &document["paths"]["/user"]["patch"];
    let (request, reply) =
        (inside(&operation["requestBody"]), inside(&operation["responses"]["200"]));
    assert_eq!(
        (&request["required"], &request["properties"]["pin"]["type"]),
        (&Value::Null, &json!("string"))
    );
    assert_eq!((&reply["required"], &reply["properties"]["pin"]), (&json!(["name"]), &Value::Null));
}
