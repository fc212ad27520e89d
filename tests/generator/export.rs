//! The document to publish, and `--only` with operations.

use serde_json::{Value, json};

use crate::workspace::{Workspace, assert_has};

const SPEC: &str = r##"
openapi: 3.1.0
paths:
  /pets:
    get:
      operationId: listPets
      tags: [reading]
      x-serializer: {view: brief, selection: true}
      responses: {200: {$ref: "shared.yaml#/Pets"}}
    post:
      requestBody: &pet {content: {application/json: {schema: {$ref: "#/components/schemas/Pet"}}}}
      responses: {201: *pet}
    patch:
      operationId: changePet
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Pet"}}}}
components:
  schemas:
    Pet:
      type: object
      required: [id, name, owner, chip, secret]
      x-serializer: {model: crate::Pet, input: true, views: {brief: {fields: [name, owner]}}}
      properties:
        id: {type: integer, x-serializer: {computed: true}}
        name: {$ref: "shared.yaml#/Name"}
        owner: {type: integer, x-serializer: {relation: {to: Owner, expandable: true}}}
        chip: {type: string, x-serializer: {visible: is_vet}}
        secret: {type: string, writeOnly: true}
        x-serializer: {type: boolean}
    Owner: {type: object, required: [id], properties: {id: {type: integer}}}
"##;

const SHARED: &str = r#"
Name: {type: string, maxLength: 9}
Pets:
  description: Some.
  content: {application/json: {schema: {type: array, items: {$ref: "api.yaml#/components/schemas/Pet"}}}}
"#;

fn workspace() -> Workspace {
    let workspace = Workspace::with("api.yaml", SPEC);
    workspace.write("shared.yaml", SHARED);
    workspace
}

fn exported() -> Value {
    let workspace = workspace();
    assert_eq!(workspace.run("export api.yaml -o out.json").stderr, "");
    workspace.read("out.json").parse().unwrap()
}

fn reference(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

#[test]
fn a_reply_has_what_the_serializer_writes() {
    let expected = json!({
        "type": "object",
        "required": ["id", "name", "owner"],
        "properties": {
            "id": {"type": "integer", "readOnly": true}, "name": reference("Name"), "owner": {"type": "integer"},
            "chip": {"type": "string", "readOnly": true}, "x-serializer": {"type": "boolean"},
        },
    });
    let schemas = &exported()["components"]["schemas"];
    assert_eq!(
        (&schemas["Pet"], &schemas["Name"]),
        (&expected, &json!({"type": "string", "maxLength": 9}))
    );
}

#[test]
fn an_operation_has_its_view_and_its_selection() {
    let document = exported();
    let operation = &document["paths"]["/pets"]["get"];
    assert_eq!(
        operation["responses"]["200"]["content"]["application/json"]["schema"]["items"],
        reference("PetBriefSelection")
    );
    assert_eq!(
        operation["parameters"]
            .as_array()
            .unwrap()
            .iter()
            .map(|parameter| &parameter["name"])
            .collect::<Vec<_>>(),
        ["fields", "omit", "expand"]
    );
    let properties = json!({"name": reference("Name"), "owner": {"anyOf": [{"type": "integer"}, reference("OwnerSelection")]}});
    assert_eq!(
        document["components"]["schemas"]["PetBriefSelection"],
        json!({"type": "object", "properties": properties})
    );
}

#[test]
fn a_request_has_the_input_or_the_patch() {
    let document = exported();
    assert_eq!(
        document["paths"]["/pets"]["patch"]["requestBody"]["content"]["application/json"]["schema"],
        reference("PetPatch")
    );
    let schemas = &document["components"]["schemas"];
    assert_eq!(
        (&schemas["PetInput"]["required"], &schemas["PetPatch"]["required"]),
        (&json!(["name", "owner", "secret"]), &Value::Null)
    );
    assert_eq!(
        schemas["PetPatch"]["properties"]["x-serializer"],
        json!({"anyOf": [{"type": "boolean"}, {"type": "null"}]})
    );
}

#[test]
fn the_export_can_be_yaml_and_is_a_spec_in_turn() {
    let workspace = workspace();
    workspace.run("export api.yaml -o out.yaml");
    assert!(workspace.read("out.yaml").starts_with("openapi: 3.1.0\n"));
    assert_eq!(
        workspace.run("generate out.yaml -o client.rs --operations --deny-warnings").status,
        0
    );
}

#[test]
fn only_takes_tags_and_operation_ids() {
    let (by_tag, by_id) =
        (workspace().generate("--only reading").0, workspace().generate("--only changePet").0);
    assert_has(&by_tag, &["ListPetsResponse"]);
    assert_has(&by_id, &["pub type ChangePetRequest = PetPatch;"]);
    assert!(!by_tag.contains("ChangePetRequest") && !by_id.contains("ListPetsResponse"));
}

#[test]
fn an_inline_object_that_extends_its_holder_becomes_a_component() {
    let spec = r##"
openapi: 3.1.0
components:
  schemas:
    Folder:
      type: object
      x-serializer: {model: crate::Folder, input: true}
      properties:
        id: {type: integer, readOnly: true}
        parent:
          allOf: [{$ref: "#/components/schemas/Folder"}, {properties: {distance: {type: integer}}}]
"##;
    let workspace = Workspace::with("api.yaml", spec);
    assert_eq!(workspace.run("export api.yaml -o out.json").stderr, "");
    let document: Value = serde_json::from_str(&workspace.read("out.json")).unwrap();
    let properties = |name: &str| &document["components"]["schemas"][name]["properties"];
    let parent = json!({"$ref": "#/components/schemas/FolderParentInput"});
    assert_eq!(properties("FolderInput"), &json!({"parent": parent}));
    assert_eq!(
        properties("FolderParentInput"),
        &json!({"parent": parent, "distance": {"type": "integer"}})
    );
}

#[test]
fn the_patch_of_an_export_is_not_patched_again() {
    let workspace = workspace();
    assert_eq!(workspace.run("export api.yaml -o out.json").status, 0);
    assert_eq!(workspace.run("generate out.json -o out.rs --operations").status, 0);
    let code = workspace.read("out.rs");
    assert_has(&code, &["pub struct PetPatch {"]);
    assert!(!code.contains("PetPatchPatch"));
}
