//! A small service on axum, sqlx and SQLite. Its router, and all that it reads and writes, is
//! generated from `specs/bookshop.yaml`.

#[path = "../../../generated/bookshop.rs"]
mod api;
mod db;
mod handlers;
mod hooks;

use axum::Router;
use axum::routing::get;
use specwire_runtime::axum::Reply;
use sqlx::SqlitePool;

pub use db::sample_database;

const OPENAPI: &[u8] = include_bytes!("../../../generated/bookshop.json");

struct Shop {
    pool: SqlitePool,
    staff_token: String,
}

/// The operations, and the document that describes them.
pub fn app(pool: SqlitePool, staff_token: String) -> Router {
    api::router(Shop { pool, staff_token })
        .route("/openapi.json", get(async || Reply(OPENAPI.to_vec())))
}
