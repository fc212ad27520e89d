//! Serves Conduit on 127.0.0.1, on the port in `PORT`, with its database in memory.

mod api {
    include!(concat!(env!("OUT_DIR"), "/api.rs"));
}
mod db;
mod handlers;
mod hooks;

use axum::Router;
use axum::routing::get;
use specwire_runtime::axum::Reply;

const OPENAPI: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/openapi.json"));

struct App {
    pool: sqlx::SqlitePool,
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let port: u16 = std::env::var("PORT").map_or(Ok(3000), |port| port.parse())?;
    let app = Router::new()
        .nest("/api", api::router(App { pool: db::open().await? }))
        .route("/openapi.json", get(async || Reply(OPENAPI.to_vec())));
    let listener = tokio::net::TcpListener::bind(("127.0.0.1", port)).await?;
    println!("listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, app).await?)
}
