//! Which operation gets a request.

use axum::Router;
use axum::middleware::map_response;
use axum::response::Response;
use axum::routing::get;

use crate::service::Service;
use crate::{api, serve, start};

#[tokio::test]
async fn the_most_exact_template_wins() {
    let running = start().await;
    let cases = [
        ("/files/latest?a=1", r#"["latest","/v1/files/latest?a=1"]"#),
        ("/files/l%61test", r#"["latest","/v1/files/l%61test"]"#),
        ("/files/7.json", r#"["json",7]"#),
        ("/files/.json", r#"["file",".json"]"#),
        ("/files/a%2Fb", r#"["file","a/b"]"#),
        ("/files/v1.0...v1.1/:compare/%c3%a9?diff", r#"["v1.0","v1.1"]"#),
    ];
    for (path, expected) in cases {
        assert_eq!(running.ask(&format!("GET {path}"), &[], "").await.body, expected);
    }
    // The fixed path has no DELETE, and the template beside it does.
    assert_eq!(running.ask("DELETE /files/latest", &[], "").await.status, 204);
}

#[tokio::test]
async fn an_unknown_path_is_404_and_an_unknown_method_405() {
    let running = start().await;
    for path in [
        "/none",
        "/files",
        "/files/",
        "/files/a/b",
        "/files/a...b/:compare/%C3%A9",
        "/files/a/:compare/%C3%A9?diff",
    ] {
        assert_eq!(running.ask(&format!("GET {path}"), &[], "").await.refusal(), "404", "{path}");
    }
    let answer = running.ask("PUT /files/latest", &[], "").await;
    assert_eq!(
        (answer.refusal(), answer.header("allow")),
        ("405".into(), "DELETE, GET, HEAD".into())
    );
    let head = running.ask("HEAD /files/a", &[], "").await;
    assert_eq!(
        (head.status, head.header("content-length"), head.body),
        (200, "12".into(), String::new())
    );
}

#[tokio::test]
async fn the_router_takes_layers_and_stands_beside_other_routes() {
    let stamp = async |mut response: Response| {
        response.headers_mut().insert("x-stamp", 1.into());
        response
    };
    let own = Router::new().route("/files/{path}/size", get(async || "12"));
    let running =
        serve(api::router(Service::default()).route_layer(map_response(stamp)).merge(own)).await;
    assert_eq!(running.ask("GET /files/7.json", &[], "").await.header("x-stamp"), "1");
    assert_eq!(running.ask("GET /files/a/size", &[], "").await.body, "12");
}

#[tokio::test]
async fn it_can_stand_below_a_parameter() {
    let tenants = Router::new().nest_service("/{tenant}", api::router(Service::default()));
    let running = serve(tenants).await;
    assert_eq!(running.ask("GET /acme/files/a", &[], "").await.body, r#"["file","a"]"#);
    assert_eq!(running.ask("GET /acme/none", &[], "").await.refusal(), "404");
}
