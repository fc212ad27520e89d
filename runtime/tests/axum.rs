//! How errors become responses.
#![cfg(feature = "axum")]

use axum::response::{IntoResponse, Response};
use specwire_runtime::axum::drf_errors;
use specwire_runtime::{HookError, InputError, block_on, from_str};

fn parts(response: Response) -> (u16, String) {
    (
        response.status().as_u16(),
        String::from_utf8(
            block_on(axum::body::to_bytes(response.into_body(), 1000)).unwrap().to_vec(),
        )
        .unwrap(),
    )
}

#[test]
fn faults_can_be_replied_in_the_shape_of_drf() {
    let response = from_str::<Vec<bool>>("[1]").unwrap_err().into_response();
    assert_eq!(response.status(), 422);
    assert_eq!(
        parts(block_on(drf_errors(response))),
        (400, r#"{"0":["Expected a boolean."]}"#.to_owned())
    );
}

#[test]
fn a_hooks_failure_is_kept_from_the_client() {
    let response = InputError::Hook("the password is wrong".into()).into_response();
    assert_eq!(
        response.extensions().get::<std::sync::Arc<HookError>>().unwrap().to_string(),
        "the password is wrong"
    );
    let (status, body) = parts(response);
    assert!(status == 500 && !body.contains("password"));
}

#[test]
fn the_shape_of_drf_keeps_the_headers_of_the_reply() {
    let errors = from_str::<bool>("1").unwrap_err();
    let response = block_on(drf_errors(([("x-request-id", "7")], errors).into_response()));
    assert_eq!(response.headers()["x-request-id"], "7");
    assert_eq!(response.headers()["content-type"], "application/json");
}
