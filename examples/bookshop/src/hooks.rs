//! What the spec leaves to the application.

use specwire_runtime::operation::Head;
use specwire_runtime::server::Denial;
use specwire_runtime::{Codec, Fault, HookError};
use sqlx::SqliteConnection;

use crate::Shop;
use crate::api::{BookHooks, BookInputHooks, Credentials, ServerHooks};
use crate::db::{self, Author, Book};

/// The context of the serializers.
#[derive(Debug, PartialEq)]
pub enum Caller {
    Guest,
    Staff,
}

impl ServerHooks for Shop {
    type Caller = Caller;

    async fn authenticate(
        &self,
        credentials: Credentials,
        _: &[&str],
        _: &Head,
    ) -> Result<Caller, Denial> {
        let Credentials::Staff(token) = credentials;
        if token.is(&self.staff_token) { Ok(Caller::Staff) } else { Err(Denial::Unauthorized) }
    }

    fn report(&self, _: &str, error: HookError) {
        tracing::error!(%error);
    }
}

impl BookHooks for Caller {
    fn in_stock(&self, book: &Book) -> bool {
        book.stock > 0
    }

    fn is_staff(&self, _: &Book) -> bool {
        *self == Self::Staff
    }
}

impl BookInputHooks for Caller {
    async fn find_author(
        &self,
        db: &mut SqliteConnection,
        ids: &[i64],
    ) -> Result<Vec<Author>, HookError> {
        Ok(db::authors(db, ids).await?)
    }

    async fn taken_isbn(
        &self,
        db: &mut SqliteConnection,
        isbns: &[String],
    ) -> Result<Vec<String>, HookError> {
        Ok(db::known_isbns(db, isbns).await?)
    }

    fn may_set_cost(&self, _: Option<&Book>) -> bool {
        *self == Self::Staff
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
