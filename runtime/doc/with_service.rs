// The module `api` of an example: the generated code, and the structs that its spec names.
include!("service.rs");

#[derive(Default)]
pub struct BookColumns {
    pub title: Option<String>,
    pub genre: Option<Option<BookGenre>>,
}

pub struct StoredReview {
    pub book: Book,
}
