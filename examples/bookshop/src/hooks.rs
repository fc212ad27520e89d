//! What the spec leaves to the application.

use specwire_runtime::{Codec, Fault, HookError};

use crate::api::{BookHooks, BookInputHooks};
use crate::db::{self, Author, Book};
use crate::session::Session;

impl BookHooks for Session {
    fn in_stock(&self, book: &Book) -> bool {
        book.stock > 0
    }

    fn is_staff(&self, _: &Book) -> bool {
        self.is_staff
    }
}

impl BookInputHooks for Session {
    async fn find_author(&self, ids: &[i64]) -> Result<Vec<Author>, HookError> {
        Ok(db::authors(&self.db(), ids)?)
    }

    async fn taken_isbn(&self, isbns: &[String]) -> Result<Vec<String>, HookError> {
        Ok(db::known_isbns(&self.db(), isbns)?)
    }

    fn may_set_cost(&self, _: Option<&Book>) -> bool {
        self.is_staff
    }
}

/// "12.50" is 1250.
pub struct Cents;

impl Codec for Cents {
    type Model = i64;
    type Wire = String;

    fn to_wire(cents: &i64) -> Result<String, HookError> {
        Ok(format!("{}.{:02}", cents / 100, cents % 100))
    }

    fn from_wire(price: String) -> Result<i64, Fault> {
        price.replace('.', "").parse().map_err(|_| Fault::invalid("Not a price."))
    }
}
