//! What the server answers by itself.

use axum::Extension;
use specwire_runtime::Limits;

use crate::service::Service;
use crate::{JSON, api, serve, start};

#[tokio::test]
async fn each_kind_of_refusal_has_its_status() {
    let running = start().await;
    let (lines, image) = (("content-type", "application/jsonl"), ("content-type", "image/png"));
    let (long, huge) = ("x".repeat(51), " ".repeat((2 << 20) + 1));
    let cases: [(_, &[_], &str, _); 11] = [
        ("PUT /body", &[("content-type", "text/csv")], "a", "415 :unsupported_media_type"),
        ("PUT /body", &[], "{}", "415 :unsupported_media_type"),
        ("PUT /body", &[JSON], &huge, "413 :too_large"),
        ("PUT /body", &[JSON], "{", "400 :parse_error"),
        ("PUT /body", &[image], &long, "422 :max_length"),
        ("PUT /body", &[("content-type", "text/plain")], &long, "422 :max_length"),
        (
            "PUT /body",
            &[lines],
            "{\"word\":\"\",\"size\":1}\r\n\n{\"size\":1}",
            "422 /1/word:required",
        ),
        ("POST /events?as=json", &[], "", "422 :required"),
        ("POST /events?as=xml", &[JSON], "[1]", "422 /as:invalid_choice /0:invalid"),
        ("POST /events", &[JSON], "[", "400 :parse_error /as:required"),
        (
            "GET /headers",
            &[("x-object", "word,a"), ("cookie", "commas=1,x")],
            "",
            "422 /X-Object/size:required /commas/1:invalid",
        ),
    ];
    for (line, headers, body, expected) in cases {
        assert_eq!(
            running.ask(line, headers, body).await.refusal(),
            expected,
            "{line} {headers:?}"
        );
    }
}

#[tokio::test]
async fn limits_come_from_a_layer() {
    let running =
        serve(api::router(Service::default()).layer(Extension(Limits::new().max_bytes(9)))).await;
    assert_eq!(running.ask("GET /query?text=abcde", &[], "").await.refusal(), "413 :too_large");
}

#[tokio::test]
async fn a_failure_is_reported_and_the_client_learns_nothing() {
    let service = Service::default();
    let running = serve(api::router(service.clone())).await;
    // The faults of stored data are not the request's. 404 has its own variant, and 500 has none.
    for line in ["GET /files/damaged", "DELETE /files/404", "DELETE /files/500"] {
        let expected = r#"{"status":500,"title":"Internal Server Error","type":"about:blank"}"#;
        let body: specwire_runtime::Value = running.ask(line, &[], "").await.body.parse().unwrap();
        assert_eq!(body, expected.parse::<specwire_runtime::Value>().unwrap());
    }
    let failures = service.failures.lock().unwrap().clone();
    assert_eq!(failures[0], "GET /files/{name}: /size: This field is required. [required]");
    assert_eq!(
        failures[1],
        "DELETE /files/{name}: the status 404 does not belong to this variant of the reply"
    );
    assert_eq!(running.ask("DELETE /files/409", &[], "").await.status, 409);
}

#[tokio::test]
async fn one_hook_gives_refusals_the_schema_of_the_spec() {
    let running = serve(api::router(Service { has_own_errors: true, ..Service::default() })).await;
    let answer = running.ask("GET /query?flag=2", &[], "").await;
    assert_eq!(answer.body, r#"{"word":"/flag: Expected a boolean. [invalid]","size":422}"#);
    let answer = running.ask("PUT /query", &[], "").await;
    assert_eq!(
        (answer.status, answer.header("allow"), &*answer.body),
        (405, "GET, HEAD".into(), r#"{"word":"","size":405}"#)
    );
}
