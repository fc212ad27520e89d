//! Who is calling, and their turn at the database.

use std::convert::Infallible;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::extract::FromRequestParts;
use axum::http::header::AUTHORIZATION;
use axum::http::request::Parts;
use rusqlite::Connection;
use tokio::sync::OwnedMutexGuard;

use crate::db;
use crate::failure::Failure;

#[derive(Clone)]
pub struct Shop {
    database: Arc<tokio::sync::Mutex<Connection>>,
    staff_token: Arc<str>,
}

impl Shop {
    pub fn new(database: Connection, staff_token: String) -> Self {
        Self { database: Arc::new(database.into()), staff_token: staff_token.into() }
    }
}

/// A client whose request may still be arriving.
pub struct Caller {
    shop: Shop,
    is_staff: bool,
}

impl FromRequestParts<Shop> for Caller {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, shop: &Shop) -> Result<Self, Infallible> {
        let token = parts
            .headers
            .get(AUTHORIZATION)
            .and_then(|value| value.as_bytes().strip_prefix(b"Bearer "));
        Ok(Self { shop: shop.clone(), is_staff: token == Some(shop.staff_token.as_bytes()) })
    }
}

impl Caller {
    /// Waits for the database. No other request has it until the session ends, so what is
    /// validated is still true when it is saved.
    pub async fn session(self) -> Session {
        Session { database: self.shop.database.lock_owned().await.into(), is_staff: self.is_staff }
    }
}

/// The context of the serializers.
pub struct Session {
    /// A connection is not `Sync`, which the context of a handler's future must be.
    database: Mutex<OwnedMutexGuard<Connection>>,
    pub is_staff: bool,
}

impl Session {
    pub fn db(&self) -> MutexGuard<'_, OwnedMutexGuard<Connection>> {
        self.database.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn book(&self, id: i64) -> Result<db::Book, Failure> {
        db::books(&self.db(), &[id])?.pop().ok_or(Failure::NotFound)
    }
}
