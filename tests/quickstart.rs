//! The serializer on the first page of the manual.

#[path = "../generated/quickstart.rs"]
mod api;

pub struct Book {
    id: i64,
    name: String,
}

struct Favorites(Vec<i64>);

impl api::BookHooks for Favorites {
    fn is_favorite(&self, book: &Book) -> bool {
        self.0.contains(&book.id)
    }
}

#[test]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    let favorites = Favorites(vec![1]);
    let serializer = api::BookSerializer::new(&favorites);

    let input = serializer.read_create(br#"{"title": "Tides"}"#)?;
    let book = input.create(api::BookServerFields { id: 1 });
    assert_eq!(serializer.to_string(&book)?, r#"{"id":1,"title":"Tides","isFavorite":true}"#);

    let errors = specwire_runtime::from_str::<api::BookInput>(r#"{"title": 7}"#).unwrap_err();
    assert_eq!(errors.to_string(), "/title: Expected a string. [invalid]");
    Ok(())
}
