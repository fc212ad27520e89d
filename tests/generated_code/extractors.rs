//! The extractors, in a router of axum.

use axum::extract::Request;
use axum::routing::{get, post};
use axum::{Extension, Router};
use serde_json::json;
use specwire_runtime::axum::{Body, Headers, Json, Path, Query};
use specwire_runtime::{Limits, Value, block_on};
use tower_service::Service;

use crate::forms::api::{ReportRequest, TripsHeaders, TripsPath, TripsQuery};
use crate::verdicts::json_of;

async fn trips(
    Path(path): Path<TripsPath>,
    Query(query): Query<TripsQuery>,
    Headers(headers): Headers<TripsHeaders>,
) -> Json<Value> {
    Json(json!([path.cities, query.via, headers.x_tags]))
}

async fn report(body: Option<Body<ReportRequest>>) -> Json<Value> {
    Json(body.map_or(Value::Null, |body| json_of(&body.0)))
}

/// The status and the body of the reply. A request may have 40 bytes in each place.
fn send(request: axum::http::request::Builder, body: &'static [u8]) -> (u16, Value) {
    let routes = Router::new().route("/trips/{cities}", get(trips)).route("/reports", post(report));
    let mut app = Router::new().nest("/v1", routes).layer(Extension(Limits::new().max_bytes(40)));
    let response = block_on(app.call(request.body(axum::body::Body::from(body)).unwrap())).unwrap();
    let status = response.status().as_u16();
    let body = block_on(axum::body::to_bytes(response.into_body(), 1000)).unwrap();
    (status, serde_json::from_slice(&body).unwrap())
}

#[test]
fn parameters_are_split_as_they_were_sent() {
    let request = Request::get("/v1/trips/a%2Cb,100%25?via=c%2Cd").header("x-tags", r#"e,,"f,g""#);
    assert_eq!(send(request, b""), (200, json!([["a,b", "100%"], ["c,d"], ["e", "\"f,g\""]])));
}

#[test]
fn limits_hold_for_the_path_the_query_and_the_headers() {
    let long = "x".repeat(41);
    let requests = [
        Request::get(format!("/v1/trips/{long}")),
        Request::get(format!("/v1/trips/a?via={long}")),
        Request::get("/v1/trips/a").header("x-tags", &long),
    ];
    assert_eq!(requests.map(|request| send(request, b"").0), [413; 3]);
    assert_eq!(send(Request::get("/v1/trips/a").header("user-agent", long), b"").0, 200);
}

#[test]
fn an_optional_body_may_be_missing_but_not_wrong() {
    let with = |content_type| Request::post("/v1/reports").header("content-type", content_type);
    assert_eq!(send(Request::post("/v1/reports"), b""), (200, Value::Null));
    assert_eq!(send(with("application/json"), br#"{"count":1}"#), (200, json!({"count": 1})));
    assert_eq!(send(with("application/json"), br#"{"count":""}"#).0, 422);
    assert_eq!(send(with("text/xml"), b"<a/>").0, 415);
}

#[test]
fn a_form_is_read_in_the_charset_that_it_names() {
    let content_type = "application/x-www-form-urlencoded; charset=ISO-8859-1";
    let request = Request::post("/v1/reports").header("content-type", content_type);
    assert_eq!(send(request, b"note=caf%E9+%26"), (200, json!({"note": "café &"})));
}
