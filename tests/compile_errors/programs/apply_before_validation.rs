#[path = "../../../generated/tests/mistakes.rs"]
mod api;

pub struct Book {
    title: String,
}

fn main() {
    let patch: api::BookPatch = specwire_runtime::from_str("{}").unwrap();
    patch.apply(&mut Book { title: String::new() });
}
