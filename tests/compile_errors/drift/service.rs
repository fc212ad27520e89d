// A service for specs/tests/drift/base.yaml. Each program compiles it against an edited spec.

use api::{AddNote, AddNoteReply, GetBook, GetBookReply};
use specwire_runtime::operation::Written;
use specwire_runtime::server::Failure;

pub struct Book {
    title: String,
}

struct Shop;

/// What a shop would keep in a cache.
type Brief = Written<api::Book, api::view::Brief>;

impl api::ServerHooks for Shop {}

impl api::Api for Shop {
    async fn get_book(&self, request: GetBook) -> Result<GetBookReply, Failure> {
        if request.query.draft == Some(true) {
            return Ok(GetBookReply::NotFound);
        }
        let brief: Brief = request.write(Book { title: "Tides".into() })?;
        Ok(GetBookReply::Ok(brief))
    }

    async fn add_note(&self, request: AddNote) -> Result<AddNoteReply, Failure> {
        Ok(AddNoteReply::Created(api::Note(request.body.0.to_uppercase())))
    }
}
