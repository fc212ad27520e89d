//! Starts the service on a port of its own.

pub mod api;

use specwire_runtime::client::{Client, reqwest};

pub async fn serve() -> Client<reqwest::Client> {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let client = Client::new(&format!("http://{}", listener.local_addr().unwrap())).unwrap();
    let app = bookshop::app(bookshop::sample_database().await.unwrap(), "secret".to_owned());
    tokio::spawn(axum::serve(listener, app).into_future());
    client.using(reqwest::Client::builder().no_proxy().build().unwrap())
}
