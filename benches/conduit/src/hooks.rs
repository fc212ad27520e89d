//! What the spec leaves to the application. No type needs a conversion.

use specwire_runtime::HookError;
use specwire_runtime::operation::Head;
use specwire_runtime::server::{Denial, Refusal, Response};
use sqlx::SqliteConnection;

use crate::api::*;
use crate::{App, db};

pub fn problem(messages: Vec<String>) -> GenericErrorModel {
    GenericErrorModel::new(GenericErrorModelErrors::new(messages))
}

impl ServerHooks for App {
    type Caller = db::User;

    async fn authenticate(
        &self,
        credentials: Credentials,
        _: &[&str],
        _: &Head,
    ) -> Result<db::User, Denial> {
        let Credentials::Token(header) = credentials;
        let token = header.expose().strip_prefix("Token ").ok_or(Denial::Unauthorized)?;
        db::user_by_token(&self.pool, token).await?.ok_or(Denial::Unauthorized)
    }

    fn refuse(&self, refusal: Refusal) -> Response {
        refusal.with_body(problem(refusal.errors().iter().map(ToString::to_string).collect()))
    }
}

impl SharedInputHooks for App {
    async fn taken_email(
        &self,
        db: &mut SqliteConnection,
        emails: &[String],
    ) -> Result<Vec<String>, HookError> {
        Ok(db::known_emails(db, emails).await?)
    }

    async fn taken_username(
        &self,
        db: &mut SqliteConnection,
        names: &[String],
    ) -> Result<Vec<String>, HookError> {
        Ok(db::known_usernames(db, names).await?)
    }

    async fn hash_password(
        &self,
        _: &mut SqliteConnection,
        password: String,
    ) -> Result<String, HookError> {
        Ok(tokio::task::spawn_blocking(|| password_auth::generate_hash(password)).await?)
    }
}
