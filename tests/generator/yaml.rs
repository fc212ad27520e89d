//! YAML 1.2, by what the export makes of it.

use serde_json::{Value, json};

use crate::workspace::Workspace;

/// What the YAML means, which is indented by the caller or in flow style.
fn meaning(yaml: &str) -> Value {
    let workspace = Workspace::with("api.yaml", format!("openapi: 3.1.0\nx-data:\n  {yaml}\n"));
    let run = workspace.run("export api.yaml -o out.json");
    assert_eq!(run.status, 0, "{}", run.stderr);
    workspace.read("out.json").parse::<Value>().unwrap()["x-data"].take()
}

#[test]
fn an_alias_means_the_latest_anchor_of_its_name() {
    assert_eq!(meaning("[&a 1, *a, &a 2, &b 3, *a]"), json!([1, 1, 2, 3, 2]));
}

#[test]
fn a_merge_key_in_quotes_is_a_key() {
    assert_eq!(meaning("[{<<: {a: 1}}, {'<<': {a: 1}}]"), json!([{"a": 1}, {"<<": {"a": 1}}]));
}

#[test]
fn scalars_follow_the_core_schema() {
    assert_eq!(
        meaning("[no, 0o17, 0x1F, 017, 0b1, 1_000, 12:30, 15e-1, ~, !!str 1, 2024-01-01]"),
        json!(["no", 15, 31, 17, "0b1", "1_000", "12:30", 1.5, null, "1", "2024-01-01"])
    );
}

#[test]
fn what_only_version_1_2_allows_is_read() {
    assert_eq!(
        meaning("- |\n    \ttab\n  - a\u{2028}b\n  - {a: ?b}"),
        json!(["\ttab\n", "a\u{2028}b", {"a": "?b"}])
    );
}

#[test]
fn the_export_quotes_what_version_1_1_would_misread() {
    let data = "['no', 'y', '12:30', '1_000', '017', '2024-01-01', '=', 1e-7, {'<<': 1, 'on': 2}]";
    let workspace = Workspace::with("api.yaml", format!("openapi: 3.1.0\nx-data: {data}\n"));
    workspace.run("export api.yaml -o out.yaml");
    let expected = r#"x-data: - "no" - "y" - "12:30" - "1_000" - "017" - "2024-01-01" - "=" - 1.0e-7 - "<<": 1 "on": 2"#;
    let written = workspace.read("out.yaml").split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(written.contains(expected), "{written}");
}
