//! The published document, and a page that shows it.

use axum::Router;
use axum::response::Html;
use axum::routing::get;
use http::header::CONTENT_TYPE;
use swagger_ui_dist::{ApiDefinition, OpenApiSource, generate_routes};

/// Its links are relative, so that it works wherever the router is nested.
const PAGE: &str = r##"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>API documentation</title>
<link rel="stylesheet" href="FOLDER/viewer/swagger-ui.css">
<div id="viewer"></div>
<script src="FOLDER/viewer/swagger-ui-bundle.js"></script>
<script>SwaggerUIBundle({url: "FOLDER/DOCUMENT", dom_id: "#viewer", validatorUrl: null})</script>
</html>
"##;

/// A router with a page of documentation at `path`, and the exported `document` below it as
/// `openapi.json` or `openapi.yaml`. Swagger UI is inside the program, so it needs no network.
///
/// ```
/// let document = r#"{"openapi": "3.1.0"}"#;
/// let app = axum::Router::new().merge(specwire_runtime::server::docs("/docs", document));
/// ```
///
/// # Panics
///
/// `path` is no route that axum takes.
pub fn docs(path: &str, document: &'static str) -> Router {
    let path = path.trim_end_matches('/');
    let (name, media_type) = match document.trim_start().starts_with('{') {
        true => ("openapi.json", "application/json"),
        false => ("openapi.yaml", "application/yaml"),
    };
    let page = |folder: &str| get(Html(PAGE.replace("DOCUMENT", name).replace("FOLDER", folder)));
    let viewer = generate_routes(ApiDefinition {
        uri_prefix: format!("{path}/viewer"),
        api_definition: OpenApiSource::Uri(format!("../{name}")),
        title: None,
    });
    let router = viewer
        .route(&format!("{path}/{name}"), get(([(CONTENT_TYPE, media_type)], document)))
        .route(&format!("{path}/"), page("."));
    match path.rsplit_once('/') {
        Some((_, last)) => router.route(path, page(&format!("./{last}"))),
        None => router,
    }
}
