//! The three forms of errors.

use serde_json::json;

use crate::keywords::api::Order;
use crate::verdicts::errors;

const ORDER: &str =
    r#"{"test":1,"lines":[{"sku":"AB-1","quantity":1},{"sku":"secret","quantity":1e10}]}"#;

#[test]
fn text_has_a_line_for_each_fault_and_repeats_no_value() {
    let expected = [
        "/email: This field is required. [required]",
        "This value is ruled out. [invalid]",
        r"/lines/1/sku: Must match the pattern ^[A-Z]{2}-\d+$ [invalid]",
        "/lines/1/quantity: Must be at most 99. [max_value]",
    ];
    assert_eq!(errors::<Order>(ORDER).to_string(), expected.join("\n"));
}

#[test]
fn problem_details_have_pointer_code_and_limit() {
    let problem = errors::<Order>(ORDER).to_problem_details();
    assert_eq!(
        (&problem["status"], &problem["title"]),
        (&json!(422), &json!("Unprocessable Content"))
    );
    let expected = json!({"pointer": "/lines/1/quantity", "code": "max_value", "detail": "Must be at most 99.", "limit": 99});
    assert_eq!(problem["errors"][3], expected);
}

#[test]
fn the_drf_shape_nests_as_the_document_does() {
    let expected = json!({
        "email": ["This field is required."],
        "non_field_errors": ["This value is ruled out."],
        "lines": {"1": {"sku": [r"Must match the pattern ^[A-Z]{2}-\d+$"], "quantity": ["Must be at most 99."]}},
    });
    assert_eq!(errors::<Order>(ORDER).to_drf(), expected);
}

#[test]
fn a_syntax_error_is_the_only_fault_and_has_its_position() {
    let errors = errors::<Order>("{\"email\": 1,\n \"é\": [1,]}");
    assert_eq!((errors.len(), errors.status(), errors[0].position()), (1, 400, Some((2, 10))));
}
