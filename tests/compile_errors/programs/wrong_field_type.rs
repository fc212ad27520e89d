#[path = "../../../generated/tests/mistakes.rs"]
mod api;

pub struct Book {
    title: u32,
}

fn main() {}
