//! The same spec gives the same bytes, and a small change a small diff.

use crate::workspace::{code_of, openapi};

const ORDER: &str = "Order: {type: object, properties: {status: {type: string, enum: [open, paid]}, to: {title: Address, type: object, properties: {city: {type: string}}}}}";

fn names(code: &str) -> Vec<&str> {
    let declared = code.lines().filter_map(|line| {
        ["pub struct ", "pub enum ", "pub type "]
            .iter()
            .find_map(|item| line.trim().strip_prefix(item))
    });
    declared.filter_map(|rest| rest.split([' ', '(']).next()).collect()
}

#[test]
fn inline_types_are_named_by_title_or_place() {
    assert_eq!(names(&code_of(openapi("3.1.0", ORDER))), ["Order", "OrderStatus", "OrderAddress"]);
}

#[test]
fn a_schema_added_after_the_others_changes_none_of_their_code() {
    let before = code_of(openapi("3.1.0", ORDER));
    let after = code_of(openapi("3.1.0", &format!("{ORDER}\n{}", ORDER.replace("Order", "Bill"))));
    assert!(after.starts_with(before.trim_end().trim_end_matches('}')));
}

#[test]
fn a_schema_added_before_the_others_renames_nothing() {
    let after = code_of(openapi("3.1.0", &format!("{}\n{ORDER}", ORDER.replace("Order", "Bill"))));
    assert_eq!(names(&after)[3..], ["Order", "OrderStatus", "OrderAddress"]);
}

#[test]
fn names_that_collide_resolve_the_same_way_whatever_is_added() {
    let with = |more: &str| {
        code_of(openapi(
            "3.1.0",
            &format!("{more}user_id: {{type: string}}\nUserId: {{type: integer}}"),
        ))
    };
    let (before, after) = (with(""), with("user-id: {type: boolean}\n"));
    assert_eq!(names(&before)[1], "UserId");
    assert_eq!(names(&after)[1..], names(&before));
}

#[test]
fn yaml_and_json_give_the_same_code() {
    let json = r#"{"openapi": "3.1.0", "components": {"schemas": {"A": {"type": "number", "maximum": 1.0, "enum": [1, 0.5]}}}}"#;
    assert_eq!(
        code_of(json),
        code_of(openapi("3.1.0", "A: {type: number, maximum: 1, enum: [1.0, 0.5]}"))
    );
}
