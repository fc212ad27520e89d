#[path = "../../../generated/tests/mistakes.rs"]
mod api;

pub struct Book {
    name: String,
}

fn main() {}
