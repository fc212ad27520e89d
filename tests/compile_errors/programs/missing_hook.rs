#[path = "../../../generated/tests/mistakes.rs"]
mod api;

pub struct Book {
    title: String,
}

impl api::BookHooks for () {}

fn main() {}
