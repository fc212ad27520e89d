//! The application's own structs, and SQLite.

use std::collections::HashMap;

use rusqlite::types::Type::Text;
use rusqlite::{Connection, Error, OptionalExtension, Params, Result, Row, params};
use specwire_runtime::{Date, Encode, File};

use crate::api::Genre;

pub struct Book {
    pub id: i64,
    pub title: String,
    pub isbn: String,
    pub author_id: i64,
    /// Loaded only if it is going to be written.
    pub author: Option<Author>,
    pub genre: String,
    pub published: Option<Date>,
    pub price: i64,
    pub stock: i32,
    /// Unknown until staff set it.
    pub cost: Option<i64>,
}

#[derive(Clone)]
pub struct Author {
    pub id: i64,
    pub name: String,
}

/// A database in memory, with 120 books by 12 authors.
pub fn sample_database() -> Result<Connection> {
    let db = Connection::open_in_memory()?;
    db.execute_batch(include_str!("sample.sql"))?;
    Ok(db)
}

fn all<T>(
    db: &Connection,
    sql: &str,
    params: impl Params,
    read: impl Fn(&Row<'_>) -> Result<T>,
) -> Result<Vec<T>> {
    db.prepare_cached(sql)?.query_map(params, read)?.collect()
}

/// A list as one parameter, for `json_each`.
fn json(values: &[impl Encode]) -> Result<[String; 1]> {
    specwire_runtime::to_string(values)
        .map(|json| [json])
        .map_err(|error| Error::ToSqlConversionFailure(error.into()))
}

fn book(row: &Row<'_>) -> Result<Book> {
    let published =
        row.get::<_, Option<String>>("published")?.map(|date| date.parse::<Date>()).transpose();
    Ok(Book {
        id: row.get("id")?,
        title: row.get("title")?,
        isbn: row.get("isbn")?,
        author_id: row.get("author_id")?,
        author: None,
        genre: row.get("genre")?,
        published: published
            .map_err(|error| Error::FromSqlConversionFailure(5, Text, error.into()))?,
        price: row.get("price")?,
        stock: row.get("stock")?,
        cost: row.get("cost")?,
    })
}

pub fn page(db: &Connection, genre: Option<Genre>, limit: i32, offset: i32) -> Result<Vec<Book>> {
    let sql = "SELECT * FROM book WHERE ?1 IS NULL OR genre = ?1 ORDER BY id LIMIT ?2 OFFSET ?3";
    all(db, sql, params![genre.map(|genre| genre.as_str()), limit, offset], book)
}

pub fn books(db: &Connection, ids: &[i64]) -> Result<Vec<Book>> {
    all(
        db,
        "SELECT * FROM book WHERE id IN (SELECT value FROM json_each(?1)) ORDER BY id",
        json(ids)?,
        book,
    )
}

pub fn authors(db: &Connection, ids: &[i64]) -> Result<Vec<Author>> {
    let sql = "SELECT id, name FROM author WHERE id IN (SELECT value FROM json_each(?1))";
    all(db, sql, json(ids)?, |row| Ok(Author { id: row.get(0)?, name: row.get(1)? }))
}

pub fn known_isbns(db: &Connection, isbns: &[String]) -> Result<Vec<String>> {
    all(
        db,
        "SELECT isbn FROM book WHERE isbn IN (SELECT value FROM json_each(?1))",
        json(isbns)?,
        |row| row.get(0),
    )
}

/// Loads the relations that a serializer is going to read, with one query for each.
pub fn load(db: &Connection, books: &mut [Book], relations: &[String]) -> Result<()> {
    if relations.iter().any(|relation| relation == "author") {
        let ids: Vec<i64> = books.iter().map(|book| book.author_id).collect();
        let authors: HashMap<i64, Author> =
            authors(db, &ids)?.into_iter().map(|author| (author.id, author)).collect();
        books.iter_mut().for_each(|book| book.author = authors.get(&book.author_id).cloned());
    }
    Ok(())
}

/// In one transaction. A book with the id 0 is new, and gets its id.
pub fn save(db: &mut Connection, books: &mut [Book]) -> Result<()> {
    let transaction = db.transaction()?;
    // Taken out first, so that two books can swap their ISBNs.
    let ids: Vec<i64> = books.iter().map(|book| book.id).collect();
    transaction
        .execute("DELETE FROM book WHERE id IN (SELECT value FROM json_each(?1))", json(&ids)?)?;
    for book in books {
        let Book { id, title, isbn, author_id, genre, published, price, stock, cost, .. } = &*book;
        let values = params![
            id,
            title,
            isbn,
            author_id,
            genre,
            published.map(|date| date.to_string()),
            price,
            stock,
            cost
        ];
        transaction.execute(
            "INSERT INTO book VALUES (nullif(?1, 0), ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)",
            values,
        )?;
        book.id = transaction.last_insert_rowid();
    }
    transaction.commit()
}

pub fn cover(db: &Connection, book: i64) -> Result<Option<(String, Vec<u8>)>> {
    db.query_row("SELECT media_type, image FROM cover WHERE book_id = ?1", [book], |row| {
        Ok((row.get(0)?, row.get(1)?))
    })
    .optional()
}

pub fn set_cover(db: &Connection, book: i64, image: &File) -> Result<()> {
    db.execute(
        "INSERT OR REPLACE INTO cover VALUES (?1, ?2, ?3)",
        params![book, image.media_type, image.bytes],
    )
    .map(drop)
}
