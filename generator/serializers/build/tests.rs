use super::build;
use crate::pipeline::test_stages;
use crate::serializers::{Serializers, Step};

fn serializers(schemas: &str) -> Result<Serializers, String> {
    test_stages(schemas, |module, graph, options, diagnostics| {
        build(&module, graph, options, diagnostics)
    })
}

fn post(property: &str) -> String {
    format!(
        "Post: {{type: object, x-serializer: {{model: crate::Post, input: true}}, properties: {{it: {property}}}}}"
    )
}

#[test]
fn rights_come_before_defaults_and_validators_last() {
    let property =
        "{type: string, default: a, x-serializer: {visible: sees, writable: may, validate: check}}";
    let all = serializers(&post(property)).unwrap();
    let input = all[all.ids().next().unwrap()].input.as_ref().unwrap();
    assert!(matches!(
        input.properties[0].draft.as_ref().unwrap().steps[..],
        [
            Step::Visible(_),
            Step::Writable(_),
            Step::Admit,
            Step::LeaveIfUnchanged(_),
            Step::Or(_),
            Step::Validate(_)
        ]
    ));
}

#[test]
fn a_guard_that_cannot_be_honoured_is_an_error() {
    let named = "Version: {type: string, x-serializer: {codec: crate::A}}, \
        Staff: {type: object, x-serializer: {model: crate::Staff}, properties: {pay: {x-serializer: {visible: sees}}}}";
    let cases = [
        (
            "{type: array, items: {type: string, x-serializer: {unique: true}}}",
            "cannot honour `unique`",
        ),
        ("{type: string, x-serializer: {filter: keeps}}", "cannot honour `filter`"),
        ("{type: string, x-serializer: {rules: [holds]}}", "cannot honour `rules`"),
        (
            "{$ref: '#/components/schemas/Version', x-serializer: {codec: crate::B}}",
            "only one can hold",
        ),
        ("{$ref: '#/components/schemas/Staff', x-serializer: {codec: crate::B}}", "behind a codec"),
    ];
    for (property, message) in cases {
        let error = serializers(&format!("{named}, {}", post(property))).err();
        assert!(
            error.as_ref().is_some_and(|error| error.contains(message)),
            "{property}: {error:?}"
        );
    }
}

#[test]
fn a_child_may_override_the_codec_of_its_parent() {
    let child = "Reply: {allOf: [{$ref: '#/components/schemas/Post'}, {properties: {it: {x-serializer: {codec: crate::B}}}}]}";
    let parent = post("{type: string, x-serializer: {codec: crate::A}}");
    assert_eq!(serializers(&format!("{parent}, {child}")).map(|all| all.ids().count()), Ok(2));
}
