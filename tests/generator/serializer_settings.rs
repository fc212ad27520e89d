//! Mistakes in `x-serializer` are found at build time.

use crate::workspace::{Workspace, assert_has, errors_of, openapi};

/// A schema with these settings and this further property, which is on line 8.
fn spec(settings: &str, property: &str) -> String {
    let book = format!(
        "Book:\n  x-serializer: {{model: crate::Book, {settings}}}\n  type: object\n  properties:\n    extra: {property}\n    title: {{type: string}}"
    );
    let author = "Author: {type: object, properties: {id: {type: integer}, pin: {type: integer, writeOnly: true}}}";
    openapi("3.1.0", &format!("{book}\n{author}"))
}

#[test]
fn a_name_that_is_not_there_gets_a_suggestion() {
    let cases = [
        (
            spec("views: {list: {fields: [titel]}}", "{}"),
            ["has no property `titel`", "api.yaml:5:66", "did you mean `title`?"],
        ),
        (
            spec("views: {a: {}, b: {extends: aa}}", "{}"),
            ["has no view `aa`", "api.yaml:5:", "did you mean `a`?"],
        ),
        (
            spec("", "{x-serializer: {soruce: name}}"),
            ["unknown key `soruce`", "api.yaml:8:", "did you mean `source`?"],
        ),
        (
            spec("", "{type: integer, x-serializer: {relation: {to: Auhtor}}}"),
            ["leads nowhere", "api.yaml:8:", "did you mean `Author`?"],
        ),
        (
            spec("prepare: {sales: u8}", "{x-serializer: {computed: {uses: sale}}}"),
            ["declares `sale`", "api.yaml:8:", "did you mean `sales`?"],
        ),
    ];
    for (spec, expected) in cases {
        assert_has(&errors_of(spec), &expected);
    }
}

#[test]
fn what_cannot_be_written_back_is_refused_on_a_writable_property() {
    let cases = [
        (
            "{type: string, x-serializer: {source: name()}}",
            "nothing can be stored through its source",
        ),
        ("{type: string, x-serializer: {codec: {output: crate::Shout}}}", "only for output"),
        (
            "{type: string, x-serializer: {relation: {to: Author, link: '/{id}/{id}'}}}",
            "can be read back",
        ),
    ];
    for (property, message) in cases {
        assert_has(
            &errors_of(spec("input: true", property)),
            &[message, "api.yaml:8:", "readOnly"],
        );
        Workspace::with(
            "api.yaml",
            spec("input: true", &property.replacen('{', "{readOnly: true, ", 1)),
        )
        .generate("--deny-warnings");
    }
}

#[test]
fn what_would_show_a_secret_or_never_end_is_refused() {
    assert_has(
        &errors_of(spec("", "{type: integer, x-serializer: {relation: {to: Author, by: pin}}}")),
        &["this would show it"],
    );
    let endless = spec(
        "views: {default: {expand: extra}}",
        "{type: string, x-serializer: {relation: {to: Book, by: title}}}",
    );
    assert_has(&errors_of(endless), &["expands relations that lead back to it"]);
    assert_has(
        &errors_of(spec("views: {a: {extends: b}, b: {extends: a}}", "{}")),
        &["extends itself"],
    );
}

#[test]
fn a_setting_in_the_wrong_place_is_not_passed_over() {
    let (_, warnings) = Workspace::with(
        "api.yaml",
        spec("deferred: true", "{type: string, x-serializer: {depth: 2}}"),
    )
    .generate("");
    assert_has(&warnings, &["`deferred` has no effect here", "`depth` has no effect here"]);
}
