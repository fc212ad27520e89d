//! Calls the service in this process, with no socket.

pub mod api;

use specwire_runtime::client::{Client, Tower};

pub async fn serve() -> Client<Tower> {
    let (pool, ebooks) = (bookshop::sample_database().await.unwrap(), env!("CARGO_TARGET_TMPDIR"));
    Client::new("").unwrap().through(bookshop::app(pool, "secret".to_owned(), ebooks.into()))
}
