//! The export says by the letter what the generated code does.

use serde_json::{Value, json};

use crate::workspace::{Workspace, openapi};

fn export_of(spec: &str) -> Value {
    let workspace = Workspace::with("api.yaml", spec);
    let run = workspace.run("export api.yaml -o out.json");
    assert_eq!(run.status, 0, "{}", run.stderr);
    let again = workspace.run("generate out.json -o api.rs --operations --deny-warnings");
    assert_eq!(again.status, 0, "{}", again.stderr);
    workspace.read("out.json").parse().unwrap()
}

#[test]
fn it_has_the_repairs_of_a_sloppy_spec() {
    let samples = [
        ("{type: string, enum: [1.10, NO]}", json!({"type": "string", "enum": ["1.10", "NO"]})),
        (
            "{type: integer, enum: ['1'], default: '1'}",
            json!({"type": "integer", "enum": [1], "default": 1}),
        ),
        ("{type: integer, default: many}", json!({"type": "integer"})),
        ("{type: string, pattern: '('}", json!({"type": "string"})),
        ("{type: string, nullable: true}", json!({"type": ["string", "null"]})),
        (
            "{properties: {a: {type: string, required: true}}}",
            json!({"type": "object", "required": ["a"], "properties": {"a": {"type": "string"}}}),
        ),
    ];
    for (sloppy, clean) in samples {
        let export = export_of(&openapi("3.1.0", &format!("A: {sloppy}")));
        assert_eq!(export["components"]["schemas"]["A"], clean, "{sloppy}");
    }
}

#[test]
fn references_by_id_still_lead_somewhere_and_those_in_data_are_left_alone() {
    let schemas = "A:\n  $id: https://example.com/a\n  type: array\n  items: {$ref: '#/$defs/b'}\n  \
                   $defs: {b: {type: string}}\n  examples: [[{$ref: nowhere}]]\n  x-own: {$ref: nowhere}";
    let export = export_of(&openapi("3.1.0", schemas));
    let schema = &export["components"]["schemas"]["A"];
    assert_eq!(schema["items"]["$ref"], "#/components/schemas/A/$defs/b");
    assert_eq!([&schema["examples"][0][0], &schema["x-own"]], [&json!({"$ref": "nowhere"}); 2]);
}

#[test]
fn an_operation_is_found_wherever_it_stands_and_has_no_parameter_twice() {
    let spec = r##"
openapi: 3.2.0
paths:
  /shared: {$ref: "#/components/pathItems/Pay"}
  /other:
    parameters: [{name: fields, in: query, schema: {type: string}}]
    additionalOperations:
      LINK:
        x-serializer: {selection: true}
        requestBody: &body {content: {application/json: {schema: {$ref: "#/components/schemas/Payment"}}}}
        responses: {200: *body}
components:
  pathItems:
    Pay: {post: {requestBody: *body}}
  schemas:
    Payment:
      type: object
      x-serializer: {model: crate::Payment, input: true}
      properties: {id: {type: integer, readOnly: true}, card: {type: string}, iban: {type: string}}
      oneOf: [{required: [card]}, {required: [iban]}]
"##;
    let export = export_of(spec);
    let link = &export["paths"]["/other"]["additionalOperations"]["LINK"];
    for operation in [link, &export["components"]["pathItems"]["Pay"]["post"]] {
        let schema = &operation["requestBody"]["content"]["application/json"]["schema"];
        assert_eq!(schema["$ref"], "#/components/schemas/PaymentInput");
    }
    let names: Vec<_> =
        link["parameters"].as_array().unwrap().iter().map(|own| &own["name"]).collect();
    assert_eq!(names, ["omit", "expand"]);
    assert!(export["components"]["schemas"]["PaymentInput"].to_string().contains("oneOf"));
}

#[test]
fn a_tag_leads_to_its_branch_whatever_that_is_called_in_the_export() {
    let spec = "openapi: 3.1.0
paths:
  /pets:
    post:
      requestBody:
        content:
          application/json:
            schema:
              oneOf: [{$ref: '#/components/schemas/Cat'}, {$ref: '#/components/schemas/Dog'}]
              discriminator: {propertyName: kind, mapping: {hound: Dog}}
components:
  schemas:
    Cat: {type: object, properties: {lives: {type: integer}, MORE}}
    Dog: {type: object, properties: {breed: {type: string}, MORE}}
";
    for more in
        ["", "id: {type: integer, readOnly: true}", "kind: {type: string}, id: {readOnly: true}"]
    {
        let export = export_of(&spec.replace("MORE", more));
        let union = &export["paths"]["/pets"]["post"]["requestBody"]["content"]["application/json"]
            ["schema"];
        for (index, tag) in ["Cat", "hound"].into_iter().enumerate() {
            assert_eq!(
                union["discriminator"]["mapping"][tag], union["oneOf"][index]["$ref"],
                "{more}"
            );
        }
    }
}

#[test]
fn a_request_may_still_have_the_properties_of_two_branches_that_it_both_meets() {
    let spec = "openapi: 3.1.0
paths:
  /payments:
    post: {requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Payment'}}}}}
components:
  schemas:
    Payment:
      properties:
        id: {type: integer, readOnly: true}
        source:
          type: object
          unevaluatedProperties: false
          anyOf:
            - {required: [card], properties: {card: {type: string}}}
            - {required: [account], properties: {account: {type: string}}}
";
    let workspace = Workspace::with("api.yaml", spec);
    workspace.write("out.json", export_of(spec).to_string());
    for line in ["diff api.yaml out.json", "diff out.json api.yaml --strict"] {
        let run = workspace.run(line);
        assert_eq!(run.status, 0, "{}", run.stdout);
    }
}
