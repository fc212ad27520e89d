//! Specs as editors save them, and as people type them.

use crate::workspace::{Workspace, assert_has, code_of, errors_of, openapi};

fn clean() -> String {
    openapi(
        "3.0.3",
        "Café:\n  description: Crème – brûlée\n  type: string\n  enum: ['NO', '1.10', '2001-02-03', 'true']",
    )
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let (text, expected) = (clean(), code_of(clean()));
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let windows_1252 = text
        .chars()
        .map(|character| if character == '–' { 0x96 } else { character as u8 })
        .collect();
    let marked = format!("\u{feff}{text}").into_bytes();
    let saved = [
        marked,
        text.replace('\n', "\r\n").into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        windows_1252,
    ];
    for bytes in saved {
        assert_eq!(code_of(bytes), expected);
    }
}

#[test]
fn a_stray_byte_is_an_error_and_garbles_nothing() {
    let stray = ["title: Café\nenum: [".as_bytes(), b"\xe9]"].concat();
    assert_has(&errors_of(stray), &["is UTF-8, but not here", "api.yaml:2:8"]);
    assert_has(&errors_of(b"\xef\xbb\xbfenum: [\xe9]"), &["is UTF-8, but not here"]);

    let workspace = Workspace::with("api.yaml", clean());
    let project = b"# \xc3\xa9 \xe9\n[[spec]]\ninput = 'api.yaml'\noutput = 'api.rs'";
    workspace.write("specwire.toml", project);
    assert_eq!(workspace.run("generate").status, 2);
}

#[test]
fn unquoted_scalars_are_read_as_they_were_typed() {
    assert_eq!(code_of(clean().replace('\'', "").replace("3.0.3", "3.0")), code_of(clean()));
}

#[test]
fn anchors_and_merge_keys_are_expanded() {
    let merged = "A: &base {type: string, maxLength: 3}\nB:\n  <<: *base\n  maxLength: 4\nC: *base";
    let spelt_out = "A: {type: string, maxLength: 3}\nB: {type: string, maxLength: 4}\nC: {type: string, maxLength: 3}";
    assert_eq!(code_of(openapi("3.1.0", merged)), code_of(openapi("3.1.0", spelt_out)));
}

#[test]
fn neither_the_extension_nor_the_path_matters() {
    let json = "{\n\t\"title\": \"A\", \"enum\": [\"\\ud83d\\ude00\"]\n}";
    let workspace = Workspace::with("mes spécifications/API.YAML", json);
    assert_eq!(
        workspace
            .run_with(&["generate", "mes spécifications/API.YAML", "-o", "à part/a.rs"])
            .status,
        0
    );
    assert_eq!(
        workspace.read("à part/a.rs").replace("API.YAML", "api.yaml"),
        code_of("{title: A, enum: [😀]}")
    );
}

#[test]
fn a_project_file_may_have_a_byte_order_mark_and_crlf() {
    let workspace = Workspace::with("api.yaml", clean());
    workspace.write(
        "specwire.toml",
        "\u{feff}[[spec]]\r\ninput = 'api.yaml'\r\noutput = 'api.rs'\r\ndialect = 7\r\n",
    );
    assert_eq!(workspace.run("generate").status, 0);
}

#[test]
fn what_is_ambiguous_is_refused_with_its_cause_and_line() {
    assert_has(
        &errors_of("type: object\nproperties:\n\ta: {}\n"),
        &["indented with a tab", "api.yaml:3:1"],
    );
    assert_has(
        &errors_of("type: object\ntitle: A\ntype: string\n"),
        &["duplicate key `type`", "api.yaml:3:1"],
    );
    assert_has(
        &errors_of("---\ntype: object\n---\ntype: string\n"),
        &["several YAML documents", "api.yaml:3:1"],
    );
    assert_has(&errors_of("\n<!DOCTYPE html>\n<html></html>"), &["HTML", "api.yaml:2:1"]);
    assert_has(&errors_of("{\"type\": \"object\",\n}"), &["trailing comma", "api.yaml:2:1"]);
    assert_has(&errors_of("```yaml\ntype: object\n```"), &["Markdown", "api.yaml:1:1"]);
    assert_has(&errors_of("// A\n{\"type\": \"object\"}"), &["comments", "api.yaml:1:1"]);
    assert_has(&errors_of("{\"type\": \"object\" // A\n}"), &["comments", "api.yaml:1:19"]);
    assert_has(
        &errors_of("title: A\ntype:\u{a0}object\nenum: [{}]"),
        &["no-break", "api.yaml:2:6"],
    );
    assert_has(&errors_of(""), &["empty"]);
    assert_has(
        &errors_of("name: my-package\n"),
        &["neither an OpenAPI document nor a JSON Schema"],
    );
}
