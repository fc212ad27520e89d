//! Writing the application's own structs.

#[path = "../../generated/recipes/models.rs"]
mod api;

use std::borrow::Cow;
use std::sync::Arc;

use api::{
    BookSerializer, CountrySerializer, OfferSerializer, QuoteSerializer, SigningSerializer,
    UserSerializer,
};

use crate::valid;

#[derive(Clone)]
pub struct Author {
    name: String,
}

pub struct Book {
    id: u32,
    title: Box<str>,
    subtitle: Option<String>,
    author: Arc<Author>,
    editor: Option<Box<Author>>,
    tags: Vec<&'static str>,
    cents: u32,
}

impl Book {
    fn discount_price(&self) -> f64 {
        f64::from(self.cents) / 200.0
    }
}

pub struct Quote<'a> {
    text: &'a str,
    by: Cow<'a, Author>,
}

pub struct User {
    name: String,
    my_field: u8,
    r#type: String,
    two_factor: bool,
}

#[derive(Debug, PartialEq)]
pub struct Country {
    name_en: String,
    name_fr: String,
}

fn book() -> Book {
    let author = Arc::new(Author { name: "A".into() });
    Book {
        id: 1,
        title: "T".into(),
        subtitle: None,
        author,
        editor: None,
        tags: vec!["x"],
        cents: 500,
    }
}

fn user() -> User {
    User { name: "N".into(), my_field: 1, r#type: "admin".into(), two_factor: true }
}

#[test]
fn r01_my_own_struct() {
    let json = BookSerializer::new().to_string(&book()).unwrap();
    assert_eq!(json, r#"{"id":1,"title":"T","author":{"name":"A"},"tags":["x"]}"#);
}

#[test]
fn r01_many_from_slices_iterators_and_pointers() {
    let serializer = BookSerializer::new();
    let one = serializer.to_string(Box::new(book())).unwrap();
    let books = vec![book(), book()];
    assert_eq!(serializer.to_string(&books).unwrap(), format!("[{one},{one}]"));
    assert_eq!(serializer.to_string(&books[..0]).unwrap(), "[]");
    assert_eq!(serializer.to_string(books.iter().skip(1)).unwrap(), format!("[{one}]"));
    assert_eq!(serializer.to_string(&[Arc::new(book())][..]).unwrap(), format!("[{one}]"));
}

#[test]
fn r01_a_model_that_borrows() {
    let (text, author) = ("q".to_owned(), Author { name: "A".into() });
    let json = QuoteSerializer::new().to_string(Quote { text: &text, by: Cow::Borrowed(&author) });
    assert_eq!(json.unwrap(), r#"{"text":"q","by":{"name":"A"}}"#);
}

#[test]
fn r02_a_wire_name_unlike_the_field() {
    let json = UserSerializer::new().to_string(user()).unwrap();
    assert_eq!(json, r#"{"display_name":"N","my-field":1,"type":"admin","2fa":true}"#);
}

#[test]
fn r03_a_value_from_deeper_in() {
    let json = OfferSerializer::new().to_string(book()).unwrap();
    assert_eq!(json, r#"{"author":"A","price":2.5,"editor":null}"#);
}

#[test]
fn r03_an_optional_step_that_is_there() {
    let edited = Book { editor: Some(Author { name: "E".into() }.into()), ..book() };
    assert_eq!(
        OfferSerializer::new().to_string(edited).unwrap(),
        r#"{"author":"A","price":2.5,"editor":"E"}"#
    );
}

#[test]
fn r03_two_structs_flattened_into_one_object() {
    let json = SigningSerializer::new().to_string((Author { name: "A".into() }, user())).unwrap();
    assert_eq!(json, r#"{"name":"A","display_name":"N","my-field":1,"type":"admin","2fa":true}"#);
}

#[test]
fn r04_group_fields() {
    let (serializer, json) =
        (CountrySerializer::new(), r#"{"names":{"en":"Spain","fr":"Espagne"}}"#);
    let country = valid(serializer.read_create(json.as_bytes())).create(());
    assert_eq!(country, Country { name_en: "Spain".into(), name_fr: "Espagne".into() });
    assert_eq!(serializer.to_string(&country).unwrap(), json);
}

#[test]
fn r04_a_patch_of_a_group_changes_just_what_it_names() {
    let mut country = Country { name_en: "Spain".into(), name_fr: "?".into() };
    valid(CountrySerializer::new().read_update(&country, br#"{"names":{"fr":"Espagne"}}"#))
        .apply(&mut country);
    assert_eq!(country, Country { name_en: "Spain".into(), name_fr: "Espagne".into() });
}
