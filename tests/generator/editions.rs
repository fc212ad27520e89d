//! Which types each edition has for an operation.

use crate::workspace::{Workspace, assert_has};

const SPEC: &str = r##"
openapi: 3.1.0
paths:
  /a:
    patch:
      operationId: change
      parameters: [{name: Content-Type, in: header, schema: {type: string}}]
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Secret"}}}}
    post:
      operationId: add
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Item"}}}}
components:
  schemas:
    Secret: {type: object, required: [next], properties: {next: {type: string}}}
    Item: {type: object, properties: {count: {type: integer, default: 1}}}
    Receipt: {type: object, properties: {id: {type: integer, readOnly: true}}}
"##;

#[test]
fn edition_2_has_no_type_that_nothing_needs() {
    let [first, second] = ["1", "2"].map(|edition| {
        Workspace::with("api.yaml", SPEC).generate(&format!("--operations --edition {edition}")).0
    });
    for name in ["SecretPatch", "ItemInput", "ReceiptInput", "ChangeHeaders"] {
        assert!(first.contains(name) && !second.contains(name), "{name}");
    }
    assert_has(&second, &["pub type ChangeRequest = Secret;", "pub type AddRequest = Item;"]);
}
