//! What is said of bad and of sloppy specs.

use crate::workspace::{Workspace, assert_has, code_of, errors_of, openapi};

#[test]
fn every_fault_is_shown_with_its_line() {
    let spec = "Pet:\n  type: strnig\n  minLength: -1\nToy:\n  $ref: '#/components/schemas/Pat'";
    let expected = "\
warning: unknown type `strnig`; the value's type is not checked
 --> api.yaml:5:13
  |
5 |       type: strnig
  |             ^^^^^^
  |
  = help: did you mean `string`?

error: `minLength` must be a whole number, zero or more
 --> api.yaml:6:18
  |
6 |       minLength: -1
  |                  ^^

error: `#/components/schemas/Pat` leads nowhere: there is no `Pat`
 --> api.yaml:8:13
  |
8 |       $ref: '#/components/schemas/Pat'
  |             ^^^^^^^^^^^^^^^^^^^^^^^^^^
  |
  = help: did you mean `Pet`?
";
    assert_eq!(errors_of(openapi("3.1.0", spec)), expected);
}

#[test]
fn a_fault_far_into_one_line_of_json_has_its_column() {
    let spec = format!(r#"{{"description":"{}","pattern":"("}}"#, "x".repeat(5000));
    assert_has(&errors_of(spec), &["invalid pattern", "api.yaml:1:5029"]);
}

#[test]
fn a_misspelt_key_gets_a_suggestion() {
    assert_has(
        &errors_of(openapi("3.1.0", "Pet: {x-serializer: {naem: Animal}}")),
        &["api.yaml:4:26", "did you mean `name`?"],
    );
    let (_, warnings) =
        Workspace::with("api.yaml", openapi("3.1.0", "Pet: {type: string, maxlength: 3}"))
            .generate("");
    assert_has(&warnings, &["did you mean `maxLength`?"]);
    let run = Workspace::with("specwire.toml", "[[spec]]\ninput = 'a.yaml'\nouput = 'a.rs'\n")
        .run("generate");
    assert_has(&run.stderr, &["specwire.toml:3:1", "did you mean `output`?"]);
}

#[test]
fn sloppy_openapi_gives_the_code_that_was_meant_and_a_located_warning() {
    let object = |property: &str| format!("{{type: object, properties: {{a: {property}}}}}");
    let pairs = [
        (object("{type: integer, default: '5'}"), object("{type: integer, default: 5}")),
        (object("{type: integer, default: many}"), object("{type: integer}")),
        (object("{type: integer, enum: ['1', '2']}"), object("{type: integer, enum: [1, 2]}")),
        (
            object("{type: string, required: true}"),
            "{type: object, required: [a], properties: {a: {type: string}}}".to_owned(),
        ),
        (object("{type: string, maxLength: '9'}"), object("{type: string, maxLength: 9}")),
        ("{properties: {a: {type: string}}}".to_owned(), object("{type: string}")),
    ];
    for (sloppy, clean) in pairs {
        let workspace = Workspace::with("api.yaml", openapi("3.0.3", &format!("A: {sloppy}")));
        let (code, warnings) = workspace.generate("");
        assert_eq!(code, code_of(openapi("3.0.3", &format!("A: {clean}"))), "{sloppy}");
        assert_has(&warnings, &["warning: ", "api.yaml:4:"]);
        assert_eq!(workspace.run("generate api.yaml -o api.rs --deny-warnings").status, 2);
    }
}

#[test]
fn plain_json_schema_gets_no_leniency() {
    assert_has(
        &errors_of(r#"{"properties": {"a": {"required": true}}}"#),
        &["`required` must be a list"],
    );
    assert!(
        code_of(r#"{"type": "string", "nullable": true}"#).contains("pub struct Api(pub String);")
    );
}

#[test]
fn rust_in_a_spec_is_a_path_and_never_an_expression() {
    for bad in ["'[u8; { std::process::exit(0) }]'", "'evil!()'", "'u8; fn main() {}'"] {
        assert_has(
            &errors_of(openapi("3.1.0", &format!("A: {{x-serializer: {{type: {bad}}}}}"))),
            &["is not a", "api.yaml:4:"],
        );
    }
}
