//! The application's own structs, and SQLite.

use std::collections::HashMap;

use chrono::NaiveDate;
use specwire_runtime::Page;
use specwire_runtime::server::{Failure, Refusal};
use sqlx::sqlite::SqlitePoolOptions;
use sqlx::types::Json;
use sqlx::{FromRow, Result, SqliteConnection, SqlitePool, query, query_as, query_scalar};

use crate::api::{BookRelation, ListBooksQuery};

#[derive(FromRow)]
pub struct Book {
    pub id: i64,
    pub title: String,
    pub isbn: String,
    pub author_id: i64,
    /// Loaded only if it is going to be written.
    #[sqlx(skip)]
    pub author: Option<Author>,
    pub genre: String,
    pub published: Option<NaiveDate>,
    pub price: i64,
    pub stock: i32,
    /// Unknown until staff set it.
    pub cost: Option<i64>,
    /// Each save adds one.
    pub version: i64,
}

#[derive(Clone, FromRow)]
pub struct Author {
    pub id: i64,
    pub name: String,
}

/// A database in memory, with 120 books by 12 authors. It lives as long as its one connection.
pub async fn sample_database() -> Result<SqlitePool> {
    let options = SqlitePoolOptions::new().max_connections(1).idle_timeout(None).max_lifetime(None);
    let pool = options.test_before_acquire(false).connect("sqlite::memory:").await?;
    sqlx::raw_sql(include_str!("sample.sql")).execute(&pool).await?;
    Ok(pool)
}

/// One page of a genre, or of all books, and how many there are in all.
pub async fn page(
    db: &mut SqliteConnection,
    query: &ListBooksQuery,
    page: &Page,
) -> Result<(Vec<Book>, i64)> {
    let sql = "SELECT * FROM book WHERE ?1 IS NULL OR genre = ?1
        ORDER BY CASE ?2 WHEN 'price' THEN price WHEN '-price' THEN -price END, id LIMIT ?3 OFFSET ?4";
    let genre = query.genre.map(|own| own.as_str());
    let books = query_as(sql).bind(genre).bind(query.ordering.as_str());
    let books = books.bind(page.limit()).bind(page.offset()).fetch_all(&mut *db).await?;
    let sql = "SELECT count(*) FROM book WHERE ?1 IS NULL OR genre = ?1";
    Ok((books, query_scalar(sql).bind(genre).fetch_one(db).await?))
}

/// With `?`, a book that is not there ends the request with 404.
pub async fn book(db: &mut SqliteConnection, id: i64) -> Result<Book, Failure> {
    Ok(books(db, &[id]).await?.pop().ok_or_else(Refusal::not_found)?)
}

pub async fn books(db: &mut SqliteConnection, ids: &[i64]) -> Result<Vec<Book>> {
    let sql = "SELECT * FROM book WHERE id IN (SELECT value FROM json_each(?)) ORDER BY id";
    query_as(sql).bind(Json(ids)).fetch_all(db).await
}

pub async fn authors(db: &mut SqliteConnection, ids: &[i64]) -> Result<Vec<Author>> {
    let sql = "SELECT * FROM author WHERE id IN (SELECT value FROM json_each(?))";
    query_as(sql).bind(Json(ids)).fetch_all(db).await
}

pub async fn known_isbns(db: &mut SqliteConnection, isbns: &[String]) -> Result<Vec<String>> {
    let sql = "SELECT isbn FROM book WHERE isbn IN (SELECT value FROM json_each(?))";
    query_scalar(sql).bind(Json(isbns)).fetch_all(db).await
}

/// Loads the relations that a serializer is going to read, with one query for each.
pub async fn load(
    db: &mut SqliteConnection,
    books: &mut [Book],
    all: Vec<BookRelation>,
) -> Result<()> {
    // This stops compiling when the spec gains a relation.
    for BookRelation::Author in all {
        let ids: Vec<i64> = books.iter().map(|book| book.author_id).collect();
        let authors: HashMap<i64, Author> =
            authors(db, &ids).await?.into_iter().map(|author| (author.id, author)).collect();
        books.iter_mut().for_each(|book| book.author = authors.get(&book.author_id).cloned());
    }
    Ok(())
}

/// A book with the id 0 is new, and gets its id.
pub async fn save(db: &mut SqliteConnection, books: &mut [Book]) -> Result<()> {
    // Taken out first, so that two books can swap their ISBNs.
    let ids: Vec<i64> = books.iter().map(|book| book.id).collect();
    let sql = "DELETE FROM book WHERE id IN (SELECT value FROM json_each(?))";
    query(sql).bind(Json(ids)).execute(&mut *db).await?;
    for book in books {
        book.id = query_scalar(
            "INSERT INTO book VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ? + 1) RETURNING id",
        )
        .bind(book.id)
        .bind(&book.title)
        .bind(&book.isbn)
        .bind(book.author_id)
        .bind(&book.genre)
        .bind(book.published)
        .bind(book.price)
        .bind(book.stock)
        .bind(book.cost)
        .bind(book.version)
        .fetch_one(&mut *db)
        .await?;
    }
    Ok(())
}

/// Its media type and its bytes.
pub async fn cover(db: &mut SqliteConnection, book: i64) -> Result<Option<(String, Vec<u8>)>> {
    query_as("SELECT media_type, image FROM cover WHERE book_id = ?")
        .bind(book)
        .fetch_optional(db)
        .await
}

/// Tells whether there is such a book.
pub async fn set_cover(
    db: &mut SqliteConnection,
    book: i64,
    media_type: Option<&str>,
    image: &[u8],
) -> Result<bool> {
    let sql = "INSERT OR REPLACE INTO cover SELECT id, ?2, ?3 FROM book WHERE id = ?1";
    Ok(query(sql).bind(book).bind(media_type).bind(image).execute(db).await?.rows_affected() > 0)
}
