#[path = "../../../generated/tests/wrong_fields.rs"]
mod api;

pub type Id = i64;

pub struct Ticket {
    id: Id,
    title: String,
    place: Place,
    assignee: User,
}

pub struct Place {
    room: String,
}

#[derive(Clone)]
pub struct User {
    id: i64,
}

fn main() {}
