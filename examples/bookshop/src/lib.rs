//! A small service on axum, sqlx and SQLite. Its router, and all that it reads and writes, is
//! generated from `specs/bookshop.yaml`.

#[path = "../../../generated/bookshop.rs"]
mod api;
mod db;
mod handlers;
mod hooks;

use std::path::PathBuf;

use axum::Router;
use axum::extract::{Extension, Request};
use axum::middleware::{Next, from_fn};
use axum::response::Response;
use specwire_runtime::operation::OperationInfo;
use specwire_runtime::server::docs;
use sqlx::SqlitePool;
use tracing::Instrument;

pub use db::sample_database;

const OPENAPI: &str = include_str!("../../../generated/bookshop.json");

struct Shop {
    pool: SqlitePool,
    staff_token: String,
    /// The folder of the e-books.
    ebooks: PathBuf,
}

/// The operations, and a page of their documentation.
pub fn app(pool: SqlitePool, staff_token: String, ebooks: PathBuf) -> Router {
    let operations = api::operations(Shop { pool, staff_token, ebooks }).layer(from_fn(trace));
    operations.into_router().merge(docs("/docs", OPENAPI))
}

/// The same operations with no database: they validate each request, and answer with samples.
pub fn mock() -> Router {
    api::router(api::Mock).merge(docs("/docs", OPENAPI))
}

async fn trace(
    Extension(operation): Extension<OperationInfo>,
    request: Request,
    next: Next,
) -> Response {
    let span = tracing::info_span!("request", operation = operation.id());
    let response = next.run(request).instrument(span.clone()).await;
    tracing::info!(parent: &span, status = response.status().as_u16());
    response
}
