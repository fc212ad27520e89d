//! One function for each operation.

use axum::body::Bytes;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use specwire_runtime::axum::{Body, Path, Payload, Query, Reply};
use specwire_runtime::{BulkOptions, Selection};

use crate::api::*;
use crate::db;
use crate::failure::Failure;
use crate::session::Caller;

type Outcome<T = Reply> = Result<T, Failure>;

/// The id of a book until the database has given it one.
const UNSAVED: BookServerFields = BookServerFields { id: 0 };

pub async fn list_books(
    Query(query): Query<ListBooksQuery>,
    selection: Selection<Book>,
    caller: Caller,
) -> Outcome {
    let session = caller.session().await;
    let serializer = BookSerializer::new(&session).view(BookView::List).selection(&selection);
    let mut books = db::page(&session.db(), query.genre, query.limit, query.offset)?;
    db::load(&session.db(), &mut books, &serializer.relations())?;
    Ok(Reply(serializer.to_vec(&books)?))
}

pub async fn get_book(
    Path(path): Path<GetBookPath>,
    selection: Selection<Book>,
    caller: Caller,
) -> Outcome {
    let session = caller.session().await;
    let serializer = BookSerializer::new(&session).view(BookView::Detail).selection(&selection);
    let mut books = [session.book(path.id)?];
    db::load(&session.db(), &mut books, &serializer.relations())?;
    Ok(Reply(serializer.to_vec(&books[0])?))
}

pub async fn create_book(
    caller: Caller,
    payload: Payload<BookInput>,
) -> Outcome<(StatusCode, Reply)> {
    let session = caller.session().await;
    let serializer = BookSerializer::new(&session);
    let mut books = [serializer.read_create(&payload).await?.create(UNSAVED)];
    db::save(&mut session.db(), &mut books)?;
    Ok((StatusCode::CREATED, Reply(serializer.to_vec(&books[0])?)))
}

pub async fn update_book(
    Path(path): Path<UpdateBookPath>,
    caller: Caller,
    payload: Payload<BookPatch>,
) -> Outcome {
    let session = caller.session().await;
    let (serializer, mut books) = (BookSerializer::new(&session), [session.book(path.id)?]);
    serializer.read_update(&books[0], &payload).await?.apply(&mut books[0]);
    db::save(&mut session.db(), &mut books)?;
    Ok(Reply(serializer.to_vec(&books[0])?))
}

pub async fn update_books(caller: Caller, payload: Payload<UpdateBooksRequest>) -> Outcome {
    let session = caller.session().await;
    let serializer = BookSerializer::new(&session);
    let mut books = db::books(&session.db(), &BookSerializer::keys(&payload))?;
    let bulk = serializer.read_bulk(&books, &payload, BulkOptions::new()).await?;
    bulk.apply(&mut books, |new| new.create(UNSAVED));
    db::save(&mut session.db(), &mut books)?;
    Ok(Reply(serializer.to_vec(&books)?))
}

pub async fn get_cover(
    Path(path): Path<GetCoverPath>,
    caller: Caller,
) -> Outcome<impl IntoResponse> {
    let session = caller.session().await;
    let (media_type, image) = db::cover(&session.db(), path.id)?.ok_or(Failure::NotFound)?;
    Ok(([(header::CONTENT_TYPE, media_type)], Bytes::from(image)))
}

pub async fn upload_cover(
    Path(path): Path<UploadCoverPath>,
    caller: Caller,
    Body(upload): Body<UploadCoverRequest>,
) -> Outcome<StatusCode> {
    let session = caller.session().await;
    let book = session.book(path.id)?;
    db::set_cover(&session.db(), book.id, &upload.image)?;
    Ok(StatusCode::NO_CONTENT)
}
