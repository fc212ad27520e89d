//! What `diff` makes of the parts of an operation that are no schemas.

use serde_json::Value;

use crate::workspace::Workspace;

const SPEC: &str = "openapi: 3.1.0
servers: [{url: 'https://{region}.example.com/v1', variables: {region: {default: eu, enum: [eu, us]}}}]
paths:
  /books/{id}:
    put:
      security: [{key: [], staff: [read]}]
      parameters: [{name: id, in: path, required: true, schema: {type: string, maxLength: 5}}]
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: {properties: {title: {type: string}, tags: {type: array, items: {type: string}}}}
            encoding: {}
          multipart/form-data:
            schema: {properties: {cover: {type: string, format: binary}, notes: {type: object}}}
            encoding: {cover: {contentType: 'image/png, image/jpeg'}}
components:
  securitySchemes:
    key: {type: apiKey, in: header, name: X-Key}
    staff: {type: oauth2, flows: {password: {tokenUrl: 'https://example.com/token', scopes: {}}}}
";

type Edit<'a> = (&'a str, &'a str);

fn edited(edits: &[Edit<'_>]) -> String {
    edits.iter().fold(SPEC.to_owned(), |spec, (old, new)| {
        assert!(spec.contains(old), "{old}");
        spec.replace(old, new)
    })
}

/// Each change that is not safe, as `verdict: message`.
fn changes(old: &[Edit<'_>], new: &[Edit<'_>]) -> Vec<String> {
    let workspace = Workspace::with("old.yaml", edited(old));
    workspace.write("new.yaml", edited(new));
    let run = workspace.run("diff old.yaml new.yaml --format json");
    let report: Value = serde_json::from_str(&run.stdout).expect(&run.stderr);
    let all = report["changes"].as_array().unwrap().iter().filter(|own| own["verdict"] != "safe");
    let text = |own: &Value| own.as_str().unwrap().to_owned();
    all.map(|own| format!("{}: {}", text(&own["verdict"]), text(&own["message"]))).collect()
}

#[test]
fn what_leaves_each_request_as_it_was_is_no_change() {
    let all: [&[Edit<'_>]; 9] = [
        &[("X-Key", "x-key")],
        &[("/v1'", "/v1/'")],
        &[("region", "place"), ("[eu, us]", "[us, eu, asia]")],
        &[("/v1'", "'"), ("/books", "/v1/books")],
        &[("encoding: {}", "encoding: {tags: {style: form, explode: true}}")],
        &[("encoding: {}", "encoding: {title: {explode: false}}")],
        &[("image/png, image/jpeg", "image/*")],
        &[("encoding: {cover", "encoding: {notes: {contentType: application/json}, cover")],
        &[("paths:", "paths:\n  /books/bestsellers: {put: {}}\n  /books/new: {get: {}}")],
    ];
    for edits in all {
        assert_eq!(changes(&[], edits), [""; 0], "{edits:?}");
    }
}

#[test]
fn each_other_change_is_told_once() {
    let form = "of the request body as `application/x-www-form-urlencoded`";
    let respelt = format!("breaking: `tags` {form} is now spelt in another style");
    for (edit, expected) in [
        (("encoding: {}", "encoding: {tags: {explode: false}}"), &*respelt),
        (("encoding: {}", "encoding: {tags: {style: deepObject}}"), &respelt),
        (
            ("image/png, ", ""),
            "breaking: `cover` of the request body as `multipart/form-data` can no longer be `image/png`",
        ),
        (("X-Key", "X-Secret"), "breaking: the credentials `key` and `staff` are no longer enough"),
        (
            ("[read]", "[read, write]"),
            "breaking: the credentials `key` and `staff` now need the scope `write`",
        ),
        (
            ("password:", "clientCredentials:"),
            "caution: the flow `password` is no longer at `https://example.com/token`",
        ),
        (("[eu, us]", "[eu]"), "caution: the server `https://us.example.com/v1` is gone"),
        (
            ("    put:", "    servers: [{url: 'https://us.example.com/v1'}]\n    put:"),
            "caution: the server `https://eu.example.com/v1` is gone",
        ),
        (
            ("paths:", "paths:\n  /books/new: {put: {}}"),
            "caution: the operation is new, and takes some requests from `PUT /books/{id}`",
        ),
    ] {
        assert_eq!(changes(&[], &[edit]), [expected]);
    }
}

#[test]
fn a_template_matters_where_it_shows_in_the_path() {
    let (matrix, renamed) =
        (("in: path", "in: path, style: matrix"), [("{id}", "{key}"), ("name: id", "name: key")]);
    assert_eq!(changes(&[], &renamed), [""; 0]);
    assert_eq!(
        changes(&[matrix], &[matrix, renamed[0], renamed[1]]),
        ["breaking: the path parameter `key` is now spelt in another style"]
    );
    assert_eq!(
        changes(&[("{id}", "{id+}")], &[]),
        ["breaking: the last parameter no longer takes the rest of the path"]
    );
}
