//! The one edit that needs no change to the service: the route moves with it.

#[path = "../../../generated/tests/drift/path_moved.rs"]
mod api;

include!("service.rs");

fn main() {
    let status = |path: &str| {
        let request = axum::http::Request::post(path).header("content-type", "application/json");
        let request = request.body(axum::body::Body::from(r#""a""#)).unwrap();
        let response = tower_service::Service::call(&mut api::router(Shop), request);
        specwire_runtime::block_on(response).unwrap().status().as_u16()
    };
    assert_eq!([status("/memos"), status("/notes")], [201, 404]);
}
