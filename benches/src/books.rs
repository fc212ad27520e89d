//! A serializer that writes the application's structs, against what is done without one.

use serde::Serialize;
use serde_json::Value;

use crate::race::Race;
use crate::{memory, mount};

mount!(books);

pub struct Book {
    id: i64,
    title: String,
    isbn: String,
    summary: String,
    pages: u32,
    cents: i64,
    tags: Vec<String>,
    author: Author,
}

pub struct Author {
    id: i64,
    name: String,
    country: String,
}

struct Request {
    /// In ascending order.
    favorites: Vec<i64>,
    percent_off: i64,
}

impl books::BookHooks for Request {
    fn is_favorite(&self, book: &Book) -> bool {
        self.favorites.binary_search(&book.id).is_ok()
    }

    fn sale_price(&self, book: &Book) -> i64 {
        book.cents * (100 - self.percent_off) / 100
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct BookReply {
    id: i64,
    title: String,
    isbn: String,
    summary: String,
    pages: u32,
    tags: Vec<String>,
    author: AuthorReply,
    is_favorite: bool,
    sale_price: i64,
}

#[derive(Serialize)]
struct AuthorReply {
    id: i64,
    name: String,
    country: String,
}

fn copies(request: &Request, books: &[Book]) -> Vec<BookReply> {
    use books::BookHooks;
    let copy = |book: &Book| BookReply {
        id: book.id,
        title: book.title.clone(),
        isbn: book.isbn.clone(),
        summary: book.summary.clone(),
        pages: book.pages,
        tags: book.tags.clone(),
        author: AuthorReply {
            id: book.author.id,
            name: book.author.name.clone(),
            country: book.author.country.clone(),
        },
        is_favorite: request.is_favorite(book),
        sale_price: request.sale_price(book),
    };
    books.iter().map(copy).collect()
}

fn pruned(request: &Request, books: &[Book]) -> Vec<u8> {
    let keep = |value: &mut Value, keys: &[&str]| {
        value.as_object_mut().unwrap().retain(|key, _| keys.contains(&key.as_str()));
    };
    let mut value = serde_json::to_value(copies(request, books)).unwrap();
    for book in value.as_array_mut().unwrap() {
        keep(book, &["id", "title", "author", "isFavorite"]);
        keep(&mut book["author"], &["name"]);
    }
    serde_json::to_vec(&value).unwrap()
}

fn book(id: i64) -> Book {
    Book {
        id,
        title: format!("A field guide to rivers, volume {id}"),
        isbn: format!("978{:010}", id * 7919),
        summary: format!("Follows river {id} from its source to the sea, with maps of each bend."),
        pages: 120 + id as u32 % 400,
        cents: 995 + id,
        tags: vec!["nature".into(), "travel".into()],
        author: Author {
            id: id % 50,
            name: format!("Survey team {}", id % 50),
            country: "Norway".into(),
        },
    }
}

pub fn run() {
    let request = Request { favorites: (0..1000).step_by(40).collect(), percent_off: 15 };
    let all: Vec<Book> = (0..1000).map(book).collect();
    let selection =
        books::BookSerializer::select("fields=id,title,author.name,isFavorite").unwrap();
    let whole = books::BookSerializer::new(&request);
    let narrowed = books::BookSerializer::new(&request).selection(&selection);

    let copied = || serde_json::to_vec(&copies(&request, &all)).unwrap();
    assert!(whole.to_vec(&all).unwrap() == copied(), "the outputs differ");
    Race::default()
        .with("specwire", || whole.to_vec(&all).unwrap())
        .with("copy, serde_json", copied)
        .run("write 1,000 books");

    let parsed = |json: Vec<u8>| serde_json::from_slice::<Value>(&json).unwrap();
    assert_eq!(parsed(narrowed.to_vec(&all).unwrap()), parsed(pruned(&request, &all)));
    Race::default()
        .with("specwire", || narrowed.to_vec(&all).unwrap())
        .with("pruning a Value", || pruned(&request, &all))
        .run("write 1,000 books, with a selection");

    let mut buffer = Vec::with_capacity(1 << 20);
    let usage = memory::of(|| {
        whole.append_to(&mut buffer, &all).and_then(|()| narrowed.append_to(&mut buffer, &all))
    });
    println!("both, into a buffer with room: {} allocations\n", usage.allocations);
}
