//! Every spelling of a path reaches one operation, through the same layers.

use axum::extract::{Extension, Request};
use axum::middleware::{Next, from_fn, map_request, map_response};
use axum::response::Response;
use axum::routing::get;
use axum::{Router, http::StatusCode};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use specwire_runtime::block_on;
use specwire_runtime::operation::OperationInfo;

use crate::desk::Desk;
use crate::{api, ask, in_process, router};

/// Tells the operation of each response that has come through the `route_layer`.
async fn stamp(mut response: Response) -> Response {
    let id = response.extensions().get::<OperationInfo>().and_then(|own| own.id());
    if let Some(id) = id {
        response.headers_mut().insert("x-operation", id.try_into().unwrap());
    }
    response
}

const SEGMENTS: [&str; 16] = [
    "",
    "tickets",
    "1",
    "attachments",
    "files",
    "size",
    "users",
    "me",
    "builds",
    "logs",
    "1.txt",
    "echo",
    "..",
    "é",
    "a b",
    "Users",
];

/// Some bytes are escaped, in either case. Those that a URL cannot have bare always are.
fn spelt(path: &str, choices: &[u8]) -> String {
    let spell = |(byte, choice): (u8, &u8)| match choice {
        _ if byte == b'/' => "/".to_owned(),
        2.. if byte.is_ascii_graphic() => char::from(byte).to_string(),
        1 => format!("%{byte:02x}"),
        _ => format!("%{byte:02X}"),
    };
    path.bytes().zip(choices.iter().cycle()).map(spell).collect()
}

#[test]
fn no_two_spellings_part_ways() {
    let own = router().route_layer(map_response(stamp));
    let routers = [("", own.clone()), ("/v1", Router::new().nest("/v1", own))];
    let known =
        ["tickets/1", "users/me", "builds/1/logs/1.txt", "files/a b/size", "files/é/a", "echo"];
    let paths = prop_oneof![
        prop::collection::vec(prop::sample::select(&SEGMENTS[..]), 1..5)
            .prop_map(|own| own.join("/")),
        prop::sample::select(known.to_vec()).prop_map(str::to_owned),
    ];
    let methods = prop::sample::select(&["GET", "HEAD", "PUT", "DELETE", "QUERY"][..]);
    let config = Config {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    proptest!(config, |(path in paths, method in methods, choices in prop::collection::vec(0_u8..8, 1..20))| {
        for (prefix, router) in &routers {
            let [plain, escaped] = [&[2][..], &choices].map(|choices| {
                let answer = block_on(ask(router, &format!("{method} {prefix}/{}", spelt(&path, choices)), &[], ()));
                let operation = answer.header("x-operation");
                assert!(answer.status >= 400 || !operation.is_empty(), "a handler ran without the layer");
                // Below a prefix, a path that axum does not know is the outer router's to refuse.
                let allowed = if answer.status == 405 { answer.header("allow") } else { String::new() };
                // The links of a page repeat the path as it was spelt.
                let body = answer.body.rsplit("?page=").next().map(str::to_owned);
                (answer.status, operation, allowed, body.filter(|_| answer.status != 404))
            });
            prop_assert_eq!(plain, escaped);
        }
    });
}

#[tokio::test]
async fn each_path_finds_its_most_exact_template() {
    let cases = [
        ("HEAD /users/me", "401 "),
        ("HEAD /users/you", "204 "),
        ("GET /files/2026/a%20b.txt", "200 file 2026/a b.txt"),
        ("GET /files/a/size", "200 size of a"),
        ("GET /files/a/b/size", "200 file a/b/size"),
        ("GET /builds/7/logs/%37.txt", "200 log 7"),
    ];
    for (line, expected) in cases {
        let answer = ask(&router(), line, &[], ()).await;
        assert_eq!(format!("{} {}", answer.status, answer.body), expected);
    }
    for path in ["/files/", "/files/a/../b", "/files/a/%2e%2E", "/files/a%2F..%2Fb", "/files//etc"]
    {
        assert_eq!(ask(&router(), &format!("GET {path}"), &[], ()).await.status, 404, "{path}");
    }
    assert_eq!(ask(&router(), "GET /builds/7/logs/8.txt", &[], ()).await.status, 422);
    let client = in_process(router());
    assert_eq!(client.call(api::GetFile::new("a/100%".into())).await.unwrap(), "file a/100%");
    assert!(client.request(&api::GetFile::new("a/../b".into())).is_err());
}

#[tokio::test]
async fn it_merges_with_a_fallback_and_with_another_generated_router() {
    let site = Router::new().route("/scans", get(async || "own")).fallback(async || "site");
    let hooks = api::webhook_router(crate::recipes::Receiver::default());
    for app in
        [site.clone().merge(router()).merge(hooks.clone()), hooks.merge(router()).merge(site)]
    {
        for (path, expected) in [("/none", "site"), ("/scans", "own"), ("/%66iles/a", "file a")] {
            assert_eq!(ask(&app, &format!("GET {path}"), &[], ()).await.body, expected);
        }
    }
}

#[tokio::test]
async fn a_handler_sees_the_whole_uri_as_the_layers_left_it() {
    let pin = async |mut request: Request| {
        *request.uri_mut() = "/numbers?api_key=pinned".parse().unwrap();
        request
    };
    let app = Router::new().nest("/{tenant}/v1", router().layer(map_request(pin)));
    let answer = ask(&app, "GET /acme/v1/numbers?own", &[("x-app", "1")], ()).await;
    assert_eq!(answer.header("link"), "/acme/v1/numbers?api_key=pinned");
}

#[tokio::test]
async fn a_layer_knows_its_operation_and_can_stand_on_one() {
    let describe =
        async |Extension(own): Extension<OperationInfo>, request: Request, next: Next| {
            ([("x-seen", format!("{own} {:?}", own.tags()))], next.run(request).await)
        };
    let limit = async |_: Request, _: Next| StatusCode::TOO_MANY_REQUESTS;
    let app = api::operations(Desk::default())
        .layer_on::<api::GetSize, _>(from_fn(limit))
        .layer(from_fn(describe))
        .into_router();
    let answer = ask(&app, "GET /files/a/%73ize", &[], ()).await;
    assert_eq!(
        (answer.status, &*answer.header("x-seen")),
        (429, r#"GET /files/{name}/size ["files"]"#)
    );
    assert_eq!(ask(&app, "GET /files/a", &[], ()).await.body, "file a");
}

#[tokio::test]
async fn the_page_of_documentation_links_only_to_what_is_served() {
    let app = Router::new().nest("/v1", specwire_runtime::server::docs("/docs", "openapi: 3.1.0"));
    let page = ask(&app, "GET /v1/docs", &[], ()).await.body;
    let links: Vec<&str> = page.split('"').filter_map(|own| own.strip_prefix("./")).collect();
    assert!(links.len() == 3 && !page.contains("//"));
    for link in links {
        assert_eq!(ask(&app, &format!("GET /v1/{link}"), &[], ()).await.status, 200);
    }
}
