//! Counts the SQL statements of a request. sqlx logs each, and a process has one logger.

mod shop;

use std::sync::atomic::{AtomicUsize, Ordering};

use shop::api::*;

struct Counter(AtomicUsize);

impl log::Log for Counter {
    fn enabled(&self, metadata: &log::Metadata<'_>) -> bool {
        metadata.target() == "sqlx::query"
    }

    fn log(&self, record: &log::Record<'_>) {
        self.0.fetch_add(usize::from(self.enabled(record.metadata())), Ordering::Relaxed);
    }

    fn flush(&self) {}
}

static STATEMENTS: Counter = Counter(AtomicUsize::new(0));

#[tokio::test]
async fn the_authors_of_a_hundred_books_take_one_statement_more() {
    let client = shop::serve().await;
    log::set_logger(&STATEMENTS).unwrap();
    log::set_max_level(log::LevelFilter::Trace);
    let mut counts = Vec::new();
    for expand in [None, Some("author".to_owned())] {
        let query = ListBooksQuery { limit: 100, expand, ..ListBooksQuery::new() };
        let reply = client.send(ListBooks { query, ..ListBooks::new() }).await.unwrap();
        assert!(matches!(reply, ListBooksReply::Ok(page) if page.results.len() == 100));
        // A statement is logged after its rows, so this waits for the connection with one of its own.
        client.send(GetCover::new(1)).await.unwrap();
        counts.push(STATEMENTS.0.load(Ordering::Relaxed));
    }
    assert_eq!(counts, [3, 7]);
}
