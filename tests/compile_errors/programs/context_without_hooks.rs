#[path = "../../../generated/tests/mistakes.rs"]
mod api;

pub struct Book {
    title: String,
}

fn main() {
    let _ = api::BookSerializer::new(&()).to_vec(Book { title: String::new() });
}
