//! One method for each operation. What validates a request and what saves it share a transaction.

use specwire_runtime::operation::ByteStream;
use specwire_runtime::server::{ETag, Failure, Refusal};
use specwire_runtime::{BulkOptions, Paging};
use tokio::io::AsyncWriteExt;

use crate::api::*;
use crate::hooks::Caller;
use crate::{Shop, db};

/// The id of a book until the database has given it one.
const UNSAVED: BookServerFields = BookServerFields { id: 0, version: 0 };

const PAGING: Paging = Paging::new(20).max_size(100);

/// Staff see more of a book than guests do, so the two have different tags for one version.
fn tag_of(book: &db::Book, caller: &Caller) -> ETag {
    ETag::new(format_args!("{}-{caller:?}", book.version))
}

impl Api for Shop {
    async fn list_books(
        &self,
        request: ListBooks,
        staff: Option<Caller>,
    ) -> Result<ListBooksReply, Failure> {
        let (mut db, query) = (self.pool.acquire().await?, &request.query);
        let page = PAGING.at_offset(&request.head.uri, Some(query.offset), Some(query.limit))?;
        let (mut books, count) = db::page(&mut db, query, &page).await?;
        db::load(&mut db, &mut books, request.loads()).await?;
        let reply = BookPageOf {
            count,
            next: page.next(count),
            previous: page.previous_within(count),
            results: &books,
        };
        Ok(ListBooksReply::Ok(request.write(&staff.unwrap_or(Caller::Guest), reply)?))
    }

    async fn get_book(
        &self,
        request: GetBook,
        staff: Option<Caller>,
    ) -> Result<GetBookReply, Failure> {
        let mut db = self.pool.acquire().await?;
        let mut book = db::book(&mut db, request.path.id).await?;
        let caller = staff.unwrap_or(Caller::Guest);
        let tag = tag_of(&book, &caller);
        tag.check(&request.head)?;
        db::load(&mut db, std::slice::from_mut(&mut book), request.loads()).await?;
        Ok(GetBookReply::Ok(
            request.write(&caller, &book)?,
            GetBookResponseHeaders::new(tag.into()),
        ))
    }

    async fn create_book(
        &self,
        request: CreateBook,
        staff: Option<Caller>,
    ) -> Result<CreateBookReply, Failure> {
        let (mut db, caller) = (self.pool.begin().await?, staff.unwrap_or(Caller::Guest));
        let mut books = [request.read(&caller, &mut db).await?.create(UNSAVED)];
        db::save(&mut db, &mut books).await?;
        db.commit().await?;
        Ok(CreateBookReply::Created(request.write(&caller, &books[0])?))
    }

    async fn update_book(
        &self,
        request: UpdateBook,
        staff: Option<Caller>,
    ) -> Result<UpdateBookReply, Failure> {
        let (mut db, caller) = (self.pool.begin().await?, staff.unwrap_or(Caller::Guest));
        let mut book = db::book(&mut db, request.path.id).await?;
        tag_of(&book, &caller).check(&request.head)?;
        request.read(&caller, &mut db, &book).await?.apply(&mut book);
        db::save(&mut db, std::slice::from_mut(&mut book)).await?;
        db.commit().await?;
        Ok(UpdateBookReply::Ok(request.write(&caller, &book)?))
    }

    async fn update_books(
        &self,
        request: UpdateBooks,
        staff: Option<Caller>,
    ) -> Result<UpdateBooksReply, Failure> {
        let (mut db, caller) = (self.pool.begin().await?, staff.unwrap_or(Caller::Guest));
        let mut books = db::books(&mut db, &request.keys()?).await?;
        let bulk = request.read(&caller, &mut db, &books, BulkOptions::new()).await?;
        bulk.apply(&mut books, |new| new.create(UNSAVED));
        db::save(&mut db, &mut books).await?;
        db.commit().await?;
        Ok(UpdateBooksReply::Ok(request.write(&caller, &books)?))
    }

    async fn upload_ebook(
        &self,
        mut request: UploadEbook,
        _: Caller,
    ) -> Result<UploadEbookReply, Failure> {
        let book = db::book(&mut *self.pool.acquire().await?, request.path.id).await?;
        // It is removed again unless the whole upload arrives, and is valid.
        let (file, path) = tempfile::NamedTempFile::new_in(&self.ebooks)?.into_parts();
        let mut file = tokio::fs::File::from(file);
        while let Some(mut ebook) = request.body.next_file().await? {
            while let Some(chunk) = ebook.chunk().await? {
                file.write_all(&chunk).await?;
            }
        }
        file.flush().await?;
        path.persist(self.ebooks.join(format!("{}.epub", book.id)))?;
        Ok(UploadEbookReply::NoContent)
    }

    async fn get_cover(
        &self,
        request: GetCover,
        _: Option<Caller>,
    ) -> Result<GetCoverReply, Failure> {
        let cover = db::cover(&mut *self.pool.acquire().await?, request.path.id).await?;
        let (media_type, image) = cover.ok_or_else(Refusal::not_found)?;
        Ok(GetCoverReply::Ok(ByteStream::from(image).with_media_type(media_type)))
    }

    async fn upload_cover(
        &self,
        request: UploadCover,
        _: Option<Caller>,
    ) -> Result<UploadCoverReply, Failure> {
        let (mut db, image) = (self.pool.acquire().await?, request.body.image);
        let stored =
            db::set_cover(&mut db, request.path.id, image.media_type.as_deref(), &image.bytes);
        Ok(stored.await?.then_some(UploadCoverReply::NoContent).ok_or_else(Refusal::not_found)?)
    }
}
