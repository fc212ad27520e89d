use super::{CleaningStep, Inside, Rules};
use crate::ir::{Access, Module, test_module};
use crate::schema::settings::Action;

/// `Book` has these settings, and the required property `it`.
fn book(settings: &str, property: &str) -> Result<Module, String> {
    test_module(&format!(
        "Book: {{type: object, required: [it], x-serializer: {{input: true, {settings}}}, properties: {{it: {property}, other: {{}}}}}}"
    ))
}

fn rules(settings: &str, property: &str) -> Rules {
    let module = book(settings, property).unwrap();
    let book = module.ids().find(|&id| module[id].name == "Book").unwrap();
    Rules::clone(&module[book].properties[0].rules)
}

#[test]
fn a_put_need_not_have_what_a_get_does_not_show() {
    let rules = rules("views: {brief: {fields: [other]}}", "{type: string}");
    assert!(rules.is_required(Action::Replace, 0) && rules.is_required(Action::Create, 1));
    assert!(!rules.is_required(Action::Replace, 1));
}

#[test]
fn a_writable_view_closes_what_it_leaves_out() {
    let rules = rules("views: {brief: {fields: [other], writable: true}}", "{type: string}");
    assert!(rules.is_writable(Action::Update, 0) && !rules.is_writable(Action::Update, 1));
    assert!(!rules.is_certain_on_create());
}

#[test]
fn what_is_settable_only_on_create_is_certain_there() {
    let rules = rules("", "{type: string, x-serializer: {writable-on: create}}");
    assert!(rules.is_certain_on_create() && !rules.is_required(Action::Replace, 0));
}

#[test]
fn a_secret_or_a_guard_at_any_depth_holds_for_the_whole_property() {
    let within = |inner: &str| {
        format!("{{type: array, items: {{additionalProperties: {inner}, type: object}}}}")
    };
    assert!(rules("", &within("{type: string, format: password}")).access == Access::WriteOnly);
    assert!(rules("", &within("{type: string, readOnly: true}")).access == Access::ReadOnly);
    assert!(rules("", &within("{type: string, x-serializer: {writable: is_staff}}")).is_guarded());
}

#[test]
fn cleaning_reaches_the_text_in_maps_and_tuples_but_no_password() {
    let tuple = "{type: array, items: false, prefixItems: [{type: string, format: password}, {type: object, additionalProperties: {type: string}}]}";
    let places = rules("trim: true", tuple).cleaning.places;
    let found: Vec<_> = places.iter().map(|place| (&place.path[..], &place.steps[..])).collect();
    assert_eq!(found, [(&[Inside::Item(1), Inside::Values][..], &[CleaningStep::Trim][..])]);
}

#[test]
fn what_cannot_be_honoured_is_an_error() {
    let cases = [
        ("{oneOf: [{type: string, readOnly: true}, {type: integer}]}", "cannot be `readOnly`"),
        (
            "{type: string, if: {minLength: 3}, then: {x-serializer: {validate: check}}}",
            "under a condition",
        ),
        ("{type: array, contains: {properties: {pin: {writeOnly: true}}}}", "under a condition"),
        (
            "{oneOf: [{type: string, enum: [a], x-serializer: {case: lower}}, {type: string, format: uuid}]}",
            "cannot be cleaned",
        ),
    ];
    for (property, message) in cases {
        let error = book("", property).err().unwrap_or_else(|| panic!("{property} is accepted"));
        assert!(error.contains(message), "{property}: {error}");
    }
}
