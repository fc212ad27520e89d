//! Hooks that compute properties.

#[path = "../../generated/recipes/computed.rs"]
mod api;

use std::cell::Cell;
use std::collections::HashMap;

use api::{
    BookHooks, BookSerializer, CoverHooks, CoverSerializer, FiguresHooks, FiguresSerializer,
    PermalinkSerializer, ReviewHooks, ShelfSerializer,
};
use specwire_runtime::{BaseUrl, HookError, block_on};

pub struct Book {
    id: i64,
}

pub struct Review {
    id: i64,
    book: i64,
    by: &'static str,
}

pub struct Shelf {
    books: Vec<Book>,
}

#[derive(Default)]
struct Request {
    favorites: Vec<i64>,
    reviews: Vec<Review>,
    counts: Cell<usize>,
    queries: Cell<usize>,
}

impl BookHooks for Request {
    fn is_favorite(&self, book: &Book) -> bool {
        self.favorites.contains(&book.id)
    }

    fn stock(&self, book: &Book) -> Result<i64, HookError> {
        Ok(u8::try_from(book.id)?.into())
    }

    fn reviews<'a>(&'a self, book: &'a Book) -> Vec<&'a Review> {
        self.reviews.iter().filter(|review| review.book == book.id).collect()
    }
}

impl ReviewHooks for Request {
    fn is_mine(&self, review: &Review) -> bool {
        review.by == "me"
    }
}

impl BaseUrl for Request {
    fn base_url(&self) -> &str {
        "https://example.com/"
    }
}

impl CoverHooks for Request {
    fn image(&self, book: &Book, width: i64, kind: &'static str) -> String {
        format!("{}-{width}.{kind}", book.id)
    }
}

impl FiguresHooks for Request {
    fn count(&self, _: &Book) -> usize {
        self.counts.set(self.counts.get() + 1);
        600
    }

    fn words(&self, _: &Book, count: &usize) -> i64 {
        *count as i64
    }

    fn minutes(&self, _: &Book, count: &usize) -> i64 {
        *count as i64 / 200
    }

    async fn sales(&self, books: &[&Book]) -> Result<HashMap<i64, i64>, HookError> {
        self.queries.set(self.queries.get() + 1);
        books.iter().map(|book| Ok((book.id, i64::from(u8::try_from(book.id)?) * 10))).collect()
    }

    fn sold(&self, book: &Book, sales: &HashMap<i64, i64>) -> i64 {
        sales[&book.id]
    }
}

#[test]
fn r05_computed_field() {
    let request = Request { favorites: vec![1], ..Request::default() };
    let json = BookSerializer::new(&request).to_string(Book { id: 1 }).unwrap();
    assert_eq!(json, r#"{"id":1,"isFavorite":true,"stock":1,"reviews":[]}"#);
}

#[test]
fn r05_a_hook_that_fails_leaves_no_half_document() {
    let mut buffer = b"before".to_vec();
    let error = BookSerializer::new(&Request::default())
        .append_to(&mut buffer, [Book { id: 1 }, Book { id: 300 }])
        .unwrap_err();
    assert_eq!((&buffer[..], error.pointer()), (&b"before"[..], "/1/stock"));
    assert!(error.into_cause().is::<std::num::TryFromIntError>());
}

#[test]
fn r06_one_hook_for_several_fields() {
    let json = CoverSerializer::new(&Request::default()).to_string(Book { id: 7 }).unwrap();
    assert_eq!(json, r#"{"image_sm":"7-64.png","image_md":"7-256.png","image_lg":"7-1024.jpg"}"#);
}

#[test]
fn r07_costly_work_is_done_once() {
    let (request, books) = (Request::default(), [Book { id: 1 }, Book { id: 2 }]);
    let json = block_on(FiguresSerializer::new(&request).to_string(&books)).unwrap();
    assert_eq!(
        json,
        r#"[{"id":1,"words":600,"minutes":3,"sold":10},{"id":2,"words":600,"minutes":3,"sold":20}]"#
    );
    assert_eq!((request.counts.get(), request.queries.get()), (2, 1));
}

#[test]
fn r07_and_not_at_all_if_no_selected_field_needs_it() {
    let (request, selection) =
        (Request::default(), FiguresSerializer::select("fields=id").unwrap());
    let json = block_on(
        FiguresSerializer::new(&request).selection(&selection).to_string([Book { id: 1 }]),
    )
    .unwrap();
    assert_eq!(
        (json.as_str(), request.counts.get(), request.queries.get()),
        (r#"[{"id":1}]"#, 0, 0)
    );
}

#[test]
fn r07_nested_objects_are_prepared_together_and_a_failure_is_the_error() {
    let (request, selection) =
        (Request::default(), ShelfSerializer::select("fields=books.sold").unwrap());
    let serializer = ShelfSerializer::new(&request).selection(&selection);
    let shelves = |ids: [i64; 2]| ids.map(|id| Shelf { books: vec![Book { id }] });
    let json = block_on(serializer.to_string(shelves([1, 2]))).unwrap();
    assert_eq!(
        (json.as_str(), request.queries.get()),
        (r#"[{"books":[{"sold":10}]},{"books":[{"sold":20}]}]"#, 1)
    );
    assert!(
        block_on(serializer.to_string(shelves([1, -1])))
            .unwrap_err()
            .into_cause()
            .is::<std::num::TryFromIntError>()
    );
}

#[test]
fn r08_the_context_reaches_nested_serializers() {
    let request =
        Request { reviews: vec![Review { id: 5, book: 1, by: "me" }], ..Request::default() };
    let json = BookSerializer::new(&request).to_string(Book { id: 1 }).unwrap();
    assert_eq!(
        json,
        r#"{"id":1,"isFavorite":false,"stock":1,"reviews":[{"url":"https://example.com/reviews/5","isMine":true}]}"#
    );
}

#[test]
fn r08_a_job_with_no_request_passes_the_base_url() {
    let json = PermalinkSerializer::new("https://example.com").to_string(Book { id: 1 }).unwrap();
    assert_eq!(json, r#"{"id":1,"url":"https://example.com/books/1"}"#);
}
