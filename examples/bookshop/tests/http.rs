//! Drives the service with a client that is generated from its published document.

mod shop;

use specwire_runtime::client::{Client, Tower};
use specwire_runtime::{File, Maybe, to_string};

use shop::api::*;
use shop::serve;

type Shop = Client<Tower>;

/// The status, and each fault as its pointer and its code.
fn refusal(problem: ProblemDetails) -> String {
    let faults = problem.errors.into_iter().flatten();
    faults.fold(problem.status.to_string(), |text, own| {
        format!("{text} {}:{}", own.pointer, own.code)
    })
}

/// Some fields of a book as JSON, or the refusal.
async fn get(shop: &Shop, id: i64, fields: &str) -> String {
    let mut request = GetBook::new(id);
    request.query.fields = Some(fields.to_owned());
    match shop.send(request).await.unwrap() {
        GetBookReply::Ok(book, _) => to_string(&book).unwrap(),
        GetBookReply::NotModified => "304".to_owned(),
        GetBookReply::BadRequest(problem)
        | GetBookReply::Unauthorized(problem)
        | GetBookReply::Forbidden(problem)
        | GetBookReply::NotFound(problem)
        | GetBookReply::UnprocessableContent(problem) => refusal(problem),
    }
}

async fn update(shop: &Shop, patch: BookPatch) -> Result<Book, String> {
    match shop.send(UpdateBook::new(1, patch)).await.unwrap() {
        UpdateBookReply::Ok(book) => Ok(book),
        UpdateBookReply::UnprocessableContent(problem) => Err(refusal(problem)),
        other => panic!("{other:?}"),
    }
}

fn price(text: &str) -> Price {
    text.parse().unwrap()
}

fn new_book() -> BookInput {
    BookInput::new(" Tides ".into(), "9791000000001".into(), 2, Genre::Poetry, price("9.90"))
}

#[tokio::test]
async fn the_list_is_a_page_of_one_view_and_the_detail_is_another() {
    let shop = serve().await;
    let query = ListBooksQuery { genre: Some(Genre::Poetry), limit: 1, ..ListBooksQuery::new() };
    let ListBooksReply::Ok(page) =
        shop.send(ListBooks { query, ..ListBooks::new() }).await.unwrap()
    else {
        panic!()
    };
    assert_eq!(
        (page.count, page.next.as_deref(), page.previous),
        (40, Some("/books?genre=poetry&ordering=id&limit=1&offset=1"), None)
    );
    assert_eq!(
        to_string(&page.results).unwrap(),
        r#"[{"id":2,"title":"Book 2","author":2,"price":"10.50","inStock":true}]"#
    );
    assert_eq!(
        get(&shop, 2, "isbn,author").await,
        r#"{"isbn":"9780000000002","author":{"id":2,"name":"Author 2"}}"#
    );
}

#[tokio::test]
async fn only_staff_see_and_set_the_cost() {
    let shop = serve().await;
    let patch = || BookPatch { cost: Maybe::Value(price("1.00")), ..BookPatch::new() };
    assert_eq!(get(&shop, 1, "cost").await, "{}");
    assert_eq!(update(&shop, patch()).await.unwrap_err(), "422 /cost:permission_denied");
    let staff = shop.clone().credentials(Credentials::Staff("secret".into()));
    assert_eq!(update(&staff, patch()).await.unwrap().cost, Some(price("1.00")));
    assert_eq!(get(&shop.credentials(Credentials::Staff("guess".into())), 1, "cost").await, "401");
}

#[tokio::test]
async fn a_book_is_created_or_refused_with_all_its_faults() {
    let shop = serve().await;
    let CreateBookReply::Created(book) = shop.send(CreateBook::new(new_book())).await.unwrap()
    else {
        panic!()
    };
    assert_eq!((book.id, &*book.title), (121, "Tides"));
    let bad = BookInput { title: " ".into(), author: 99, ..new_book() };
    let CreateBookReply::UnprocessableContent(problem) =
        shop.send(CreateBook::new(bad)).await.unwrap()
    else {
        panic!()
    };
    assert_eq!(refusal(problem), "422 /title:min_length /author:does_not_exist /isbn:unique");
    assert_eq!(get(&shop, 999, "id").await, "404");
    assert_eq!(get(&shop, 1, "colour").await, "400 /fields:invalid_selection");
}

#[tokio::test]
async fn a_patch_changes_what_it_names_and_null_clears() {
    let shop = serve().await;
    update(&shop, BookPatch { published: Maybe::Null, stock: Some(0), ..BookPatch::new() })
        .await
        .unwrap();
    assert_eq!(
        get(&shop, 1, "title,published,inStock").await,
        r#"{"title":"Book 1","inStock":false}"#
    );
}

#[tokio::test]
async fn a_bulk_update_is_all_or_nothing() {
    let shop = serve().await;
    let bulk = async |json: &str| {
        let patches = specwire_runtime::from_str(json).unwrap();
        shop.send(UpdateBooks::new(patches)).await.unwrap()
    };
    let UpdateBooksReply::UnprocessableContent(problem) =
        bulk(r#"[{"id":1,"title":"A"},{"id":2,"author":99}]"#).await
    else {
        panic!()
    };
    assert_eq!(refusal(problem), "422 /1/author:does_not_exist");
    assert_eq!(get(&shop, 1, "title").await, r#"{"title":"Book 1"}"#);
    let new = to_string(&new_book()).unwrap();
    let swap =
        format!(r#"[{{"id":1,"isbn":"9780000000002"}},{{"id":2,"isbn":"9780000000001"}},{new}]"#);
    assert!(matches!(bulk(&swap).await, UpdateBooksReply::Ok(books) if books[2].id == 121));
    assert_eq!(get(&shop, 1, "isbn").await, r#"{"isbn":"9780000000002"}"#);
}

#[tokio::test]
async fn a_cover_must_be_an_image() {
    let shop = serve().await;
    let upload = async |bytes: &[u8]| {
        let mut image = File::new(bytes);
        image.media_type = Some("image/png".into());
        shop.send(UploadCover::new(1, UploadCoverRequest::new(image))).await.unwrap()
    };
    let UploadCoverReply::UnprocessableContent(problem) =
        upload(b"just some text, long enough").await
    else {
        panic!()
    };
    assert_eq!(refusal(problem), "422 /image:invalid_image");
    let png = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\0\0\0\0";
    assert!(matches!(upload(png).await, UploadCoverReply::NoContent));
    update(&shop, BookPatch { stock: Some(1), ..BookPatch::new() }).await.unwrap();
    let GetCoverReply::Ok(cover) = shop.send(GetCover::new(1)).await.unwrap() else { panic!() };
    assert_eq!(cover.media_type(), Some("image/png"));
    assert_eq!(cover.into_vec(100).await.unwrap(), png);
}

#[tokio::test]
async fn the_list_is_ordered_and_followed_to_its_end() {
    let request =
        ListBooks::new().genre(Genre::Poetry).ordering(ListBooksQueryOrdering::MinusPrice);
    let books = serve().await.items(request.limit(7)).into_vec().await.unwrap();
    assert_eq!((books.len(), books[0].id, books[39].id), (40, Some(119), Some(2)));
}

#[tokio::test]
async fn a_tag_spares_a_download_and_stops_a_lost_update() {
    let shop = serve().await;
    let (_, first) = shop.call_with_head(GetBook::new(1)).await.unwrap();
    let mut again = GetBook::new(1);
    again.head.headers.insert("if-none-match", first.headers["etag"].clone());
    assert!(matches!(shop.send(again).await.unwrap(), GetBookReply::NotModified));
    let mut change = UpdateBook::new(1, BookPatch::new()).stock(9);
    change.head.headers.insert("if-match", first.headers["etag"].clone());
    shop.call(change.clone()).await.unwrap();
    assert_eq!(shop.call(change).await.unwrap_err().status().unwrap(), 412);
}

#[tokio::test]
async fn an_ebook_larger_than_the_routers_limit_is_streamed_to_its_file() {
    use std::io::Read;

    let staff = serve().await.credentials(Credentials::Staff("secret".into()));
    let ebook = File::from_reader(std::io::repeat(7).take(5_000_000));
    staff.call(UploadEbook::new(3, ebook.into())).await.unwrap();
    let stored = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("3.epub");
    assert_eq!(stored.metadata().unwrap().len(), 5_000_000);
}

#[tokio::test]
async fn the_mock_validates_and_answers_without_a_database() {
    let mock = Client::new("").unwrap().through(bookshop::mock());
    mock.call(CreateBook::new(new_book())).await.unwrap().validate().unwrap();
    let bad = CreateBook::new(BookInput { isbn: "1".into(), ..new_book() });
    assert_eq!(mock.call(bad).await.unwrap_err().status().unwrap(), 422);
}
