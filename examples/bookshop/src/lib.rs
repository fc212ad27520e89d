//! A small service on axum and SQLite. All that it reads and writes is generated from
//! `specs/bookshop.yaml`.

#[path = "../../../generated/bookshop.rs"]
mod api;
mod db;
mod failure;
mod handlers;
mod hooks;
mod session;

use axum::Router;
use axum::routing::get;
use specwire_runtime::axum::Reply;

pub use db::sample_database;

const OPENAPI: &[u8] = include_bytes!("../../../generated/bookshop.json");

/// The routes.
pub fn app(database: rusqlite::Connection, staff_token: String) -> Router {
    Router::new()
        .route(
            "/books",
            get(handlers::list_books).post(handlers::create_book).patch(handlers::update_books),
        )
        .route("/books/{id}", get(handlers::get_book).patch(handlers::update_book))
        .route("/books/{id}/cover", get(handlers::get_cover).put(handlers::upload_cover))
        .route("/openapi.json", get(async || Reply(OPENAPI.to_vec())))
        .fallback(async || failure::Failure::NotFound)
        .with_state(session::Shop::new(database, staff_token))
}
