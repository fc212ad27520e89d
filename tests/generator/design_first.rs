//! The commands `diff` and `sample`. The part `changes` of the conformance run tries many more schemas.

use serde_json::{Value, json};

use crate::workspace::{Workspace, assert_has};

const SPEC: &str = "openapi: 3.0.3
paths:
  /books:
    post:
      parameters: [{name: shelf, in: query, schema: {type: string, pattern: '^[a-c]+$'}}]
      requestBody:
        required: true
        content: &book {application/json: {schema: {$ref: '#/components/schemas/Book'}}}
      responses: {'201': {description: Made., content: *book}}
components:
  securitySchemes: {staff: {type: http, scheme: bearer}}
  schemas:
    Book:
      type: object
      required: [id, title, cost, isLong]
      x-serializer: {model: crate::Book}
      properties:
        id: {type: integer, readOnly: true}
        title: {type: string, maxLength: 9}
        cost: {type: integer, readOnly: true}
        isLong: {type: boolean, x-serializer: {computed: true}}
        genre: {type: string, enum: [poetry, travel], writeOnly: true}
        pages: {type: integer, default: 1}
";

/// The exit status, and each change that is not safe.
fn diff(old: &str, new: &str, options: &str) -> (i32, Vec<Value>) {
    assert!(SPEC.contains(old), "{old}");
    let workspace = Workspace::with("old.yaml", SPEC);
    workspace.write("new.yaml", SPEC.replace(old, new));
    let run = workspace.run(format!("diff old.yaml new.yaml --format json {options}").trim_end());
    let report: Value = serde_json::from_str(&run.stdout).expect(&run.stderr);
    let changes = report["changes"].as_array().unwrap().iter();
    (run.status, changes.filter(|own| own["verdict"] != "safe").cloned().collect())
}

#[test]
fn another_spelling_is_no_change() {
    for (old, new) in [
        ("Book", "Volume"),
        ("3.0.3", "3.1.0"),
        ("enum: [poetry, travel]", "oneOf: [{enum: [travel]}, {enum: [poetry]}]"),
        ("maxLength: 9", "allOf: [{maxLength: 9}, {minLength: 0}]"),
        ("^[a-c]+$", "^(a|b|c)[abc]*$"),
    ] {
        assert_eq!(diff(old, new, "--strict"), (0, Vec::new()), "{new}");
    }
}

#[test]
fn a_break_is_found_in_the_right_direction_with_a_witness() {
    let witness = |old, new| {
        let (status, changes) = diff(old, new, "");
        assert!(status == 1 && changes[0]["verdict"] == "breaking", "{new}: {changes:?}");
        (changes[0]["message"].as_str().unwrap().to_owned(), changes[0]["witness"].clone())
    };
    let (message, value) = witness("maxLength: 9", "maxLength: 3");
    assert!(message.contains("request") && value["title"].as_str().unwrap().len() > 3);
    let (message, value) = witness("maxLength: 9", "maxLength: 12");
    assert!(message.contains("reply") && value["title"].as_str().unwrap().len() > 9);
    assert!(witness("[a-c]+", "[ab]+").1.to_string().contains('c'));
    assert_eq!(witness("poetry, travel", "poetry").1["genre"], "travel");
    let guarded = witness("cost: {", "cost: {x-serializer: {visible: is_staff}, ");
    assert_eq!(guarded.1.get("cost"), None);
    witness("    post:", "    put:");
    witness("    post:", "    post:\n      security: [{staff: []}]");
    witness("in: query", "in: query, required: true");
    assert_eq!(diff("poetry, travel", "poetry, travel, crime", "").0, 0);
}

#[test]
fn a_setting_that_no_keyword_shows_is_a_change_too() {
    let title = "maxLength: 9";
    for (old, new, verdict, words) in [
        ("default: 1", "default: 1, x-serializer: {max-digits: 3}", "breaking", "so many digits"),
        (title, "maxLength: 9, x-serializer: {case: upper}", "caution", "`case` has changed"),
        (
            "crate::Book",
            "crate::Book, choose-view: pick, views: {all: {omit: []}}",
            "caution",
            "`choose-view`",
        ),
    ] {
        let changes = diff(old, new, "").1;
        assert_eq!(changes[0]["verdict"], verdict, "{changes:?}");
        assert_has(changes[0]["message"].as_str().unwrap(), &[words]);
    }
}

#[test]
fn a_name_that_a_selection_no_longer_takes_is_a_break() {
    let spec = SPEC.replace("    post:", "    post:\n      x-serializer: {selection: true}");
    let workspace = Workspace::with("old.yaml", &spec);
    workspace.write("new.yaml", spec.replace("default: 1", "default: 1, writeOnly: true"));
    let told = ["breaking: the query parameter `fields` no longer takes `pages`"];
    assert_has(&workspace.run("diff old.yaml new.yaml").stdout, &told);
}

#[test]
fn a_relation_that_can_now_be_expanded_breaks_nobody_until_it_is_nested_unasked() {
    let shelved = SPEC.replace("    post:", "    post:\n      x-serializer: {selection: true}")
        + "        shelf: {type: integer, x-serializer: {relation: {to: Shelf, expandable: false}}}
    Shelf: {required: [id], properties: {id: {type: integer}}, x-serializer: {model: crate::Shelf}}";
    let workspace = Workspace::with("old.yaml", &shelved);
    let expandable = shelved.replace("expandable: false", "expandable: true");
    let nested = expandable.replace("crate::Book", "crate::Book, depth: 1");
    for (spec, status) in [(expandable, 0), (nested, 1)] {
        workspace.write("new.yaml", spec);
        let run = workspace.run("diff old.yaml new.yaml");
        assert_eq!(run.status, status, "{}{}", run.stdout, run.stderr);
    }
}

#[test]
fn a_caution_and_a_new_property_break_only_on_request() {
    let (status, changes) = diff("default: 1", "default: 2", "");
    assert_eq!((status, &changes[0]["verdict"]), (0, &json!("caution")));
    assert_eq!(diff("default: 1", "default: 2", "--deny-warnings").0, 1);
    let more = "        note: {type: string}\n        pages:";
    assert_eq!(
        [diff("        pages:", more, "").0, diff("        pages:", more, "--strict").0],
        [0, 1]
    );
}

fn commit(workspace: &Workspace) {
    for line in
        ["init", "add .", "-c user.name=test -c user.email=test@example.com commit -m First"]
    {
        let mut git = std::process::Command::new("git");
        assert!(
            git.args(line.split(' '))
                .current_dir(workspace.path(""))
                .output()
                .unwrap()
                .status
                .success()
        );
    }
}

#[test]
fn a_project_in_many_files_is_compared_with_a_git_revision() {
    let workspace = Workspace::with("api.json", r#"{"items": {"$ref": "parts/word.json"}}"#);
    workspace.write("parts/word.json", r#"{"type": "string"}"#);
    workspace.write("specwire.toml", "[[spec]]\ninput = 'api.json'\noutput = 'api.rs'");
    commit(&workspace);
    assert_eq!(workspace.run("diff").status, 0);
    workspace.write("parts/word.json", r#"{"type": "string", "minLength": 1}"#);
    let run = workspace.run("diff --since HEAD --format markdown");
    assert_eq!(run.status, 1);
    assert_has(&run.stdout, &["**breaking**", "word.json:1", r#"[""]"#]);
    assert_eq!(workspace.run("diff --since nowhere").status, 2);
}

#[test]
fn a_revision_is_read_as_its_own_project_file_lists_it() {
    let entry = |input: &str, output: &str, more: &str| {
        format!("[[spec]]\ninput = '{input}'\noutput = '{output}'\n{more}\n")
    };
    let workspace = Workspace::with("first/api.yaml", SPEC);
    let open =
        "overlay: 1.0.0\nactions: [{target: '$..parameters[0].schema.pattern', remove: true}]";
    workspace.write("open.yaml", open);
    workspace.write("old.json", "{}");
    let api = entry("first/api.yaml", "api.rs", "overlay = ['open.yaml']");
    workspace.write("specwire.toml", api + &entry("old.json", "old.rs", ""));
    commit(&workspace);
    assert_eq!(workspace.run("diff").stdout.trim(), "no changes");
    std::fs::rename(workspace.path("first"), workspace.path("second")).unwrap();
    workspace.write("new.json", "{}");
    let api = entry("second/api.yaml", "api.rs", "");
    workspace.write("specwire.toml", api + &entry("new.json", "new.rs", ""));
    let told = [
        "breaking: the query parameter `shelf` must now meet",
        "caution: the spec `old.json` is no longer listed",
        "safe: the spec `new.json` is new",
    ];
    assert_has(&workspace.run("diff").stdout, &told);
}

#[test]
fn neither_the_routers_refusals_nor_the_first_setting_break_a_client() {
    let plain = "openapi: 3.1.0
paths:
  /books:
    get: {responses: {204: {description: Some.}}}
    patch: {requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Book'}}}}}
components:
  schemas:
    Book:
      required: [title]
      properties: {title: {type: string}}
";
    let set = format!("{plain}      x-serializer: {{model: crate::Book}}\n");
    let searched = set.replace(
        "get: {",
        "get: {parameters: [{name: page, in: query, schema: {type: integer}}], ",
    );
    for (old, new) in [(plain, &*set), (&set, plain), (&set, &searched)] {
        let workspace = Workspace::with("api.yaml", old);
        workspace.write(
            "specwire.toml",
            "[[spec]]\ninput = 'api.yaml'\noutput = 'api.rs'\nserver = true",
        );
        commit(&workspace);
        workspace.write("api.yaml", new);
        let run = workspace.run("diff --deny-warnings");
        assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
    }
}

#[test]
fn samples_follow_their_seed_and_their_side() {
    let workspace = Workspace::with("api.yaml", SPEC);
    let sample =
        |options: &str| workspace.run(&format!("sample api.yaml --count 20 {options}")).stdout;
    assert!(sample("--seed 1") == sample("--seed 1") && sample("--seed 1") != sample("--seed 2"));
    let (requests, replies) = (sample("--side request"), sample("--side reply"));
    assert_eq!(requests.matches(r#""title""#).count(), 20);
    for (key, is_in_requests) in [("id", false), ("isLong", false), ("genre", true)] {
        let key = format!("{key:?}");
        assert_eq!(
            [requests.contains(&key), replies.contains(&key)],
            [is_in_requests, !is_in_requests]
        );
    }
}

#[test]
fn samples_keep_to_their_digits_and_their_separator() {
    let spec = "type: object
required: [price, weight, sizes]
properties:
  price: {type: string, format: decimal, x-serializer: {max-digits: 3, decimal-places: 2}}
  weight: {type: number, x-serializer: {max-digits: 2}}
  sizes: {type: array, minItems: 2, items: {enum: [s, m]}, x-serializer: {separator: ';'}}
";
    let run = Workspace::with("api.yaml", spec).run("sample api.yaml --count 30");
    assert_eq!(run.stdout.lines().count(), 30, "{}", run.stderr);
    let digits = |text: &str| {
        let unsigned = text.trim_start_matches(['-', '0']);
        let (whole, places) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        (whole.len(), places.len())
    };
    for line in run.stdout.lines() {
        let value: Value = line.parse().unwrap();
        let (price, weight) =
            (digits(value["price"].as_str().unwrap()), digits(&value["weight"].to_string()));
        assert!(price.0 <= 1 && price.1 <= 2 && weight.0 + weight.1 <= 2, "{line}");
        let sizes = Vec::from_iter(value["sizes"].as_str().unwrap().split(';'));
        assert!(sizes.len() >= 2 && sizes.iter().all(|own| ["s", "m"].contains(own)), "{line}");
    }
}

#[test]
fn a_schema_with_no_value_has_no_sample_and_is_located() {
    let spec =
        "type: object\nrequired: [a]\nproperties:\n  a: {type: integer, minimum: 2, maximum: 1}\n";
    let run = Workspace::with("api.yaml", spec).run("sample api.yaml");
    assert_eq!((run.status, &*run.stdout), (2, ""));
    assert_has(&run.stderr, &["no value satisfies", "api.yaml:4"]);
}
