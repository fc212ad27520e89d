#[path = "../../../generated/tests/wrong_fields.rs"]
mod api;

pub type Id = String;

pub struct Ticket {
    id: Id,
    title: String,
    place: Place,
    assignee: Option<User>,
}

pub struct Place {
    room: String,
}

#[derive(Clone)]
pub struct User {
    id: i64,
}

fn main() {}
