//! The replies that the server gives by itself.

use axum::response::{IntoResponse, Response};
use http::{HeaderName, StatusCode, header};

use crate::http::axum::Json;
use crate::{Encode, Errors};

/// Why a request gets none of its operation's replies. As a response it is RFC 9457 problem details.
///
/// The hook `refuse` can make another response of it. The router then adds `Allow` to a 405, and
/// `WWW-Authenticate` to a 401.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// use specwire_runtime::server::{Refusal, Response};
///
/// struct Shop;
///
/// impl ServerHooks for Shop {
///     fn refuse(&self, refusal: Refusal) -> Response {
///         refusal.with_body(refusal.errors().to_drf())
///     }
/// }
/// ```
#[derive(Debug)]
pub struct Refusal {
    status: StatusCode,
    errors: Errors,
    pub(super) headers: Vec<(HeaderName, String)>,
}

impl Refusal {
    /// Ends a request with a status, through `?` from a handler, a hook or any function below them.
    /// The operation must list it, or the router must be able to send it there by itself.
    ///
    /// ```
    /// use specwire_runtime::server::{Failure, Refusal};
    ///
    /// fn title(id: usize) -> Result<&'static str, Failure> {
    ///     Ok(["Tides"].get(id).ok_or_else(Refusal::not_found)?)
    /// }
    /// assert!(title(7).is_err());
    /// ```
    pub fn new(status: StatusCode) -> Self {
        Self { status, errors: Errors::default(), headers: Vec::new() }
    }

    /// Status 403.
    pub fn forbidden() -> Self {
        Self::new(StatusCode::FORBIDDEN)
    }

    /// Status 404.
    pub fn not_found() -> Self {
        Self::new(StatusCode::NOT_FOUND)
    }

    /// Status 409.
    pub fn conflict() -> Self {
        Self::new(StatusCode::CONFLICT)
    }

    /// Tells the client why, with some faults or one [`Fault`](crate::Fault).
    #[must_use]
    pub fn because(self, errors: impl Into<Errors>) -> Self {
        Self { errors: errors.into(), ..self }
    }

    pub(super) fn for_faults(errors: Errors) -> Self {
        let status = StatusCode::from_u16(errors.status()).unwrap_or(StatusCode::BAD_REQUEST);
        Self { errors, ..Self::new(status) }
    }

    /// One of the class 4XX; or 500, if the application has failed.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// The request's faults. There are none if the status says all.
    pub fn errors(&self) -> &Errors {
        &self.errors
    }

    /// The default response: RFC 9457 problem details.
    pub fn problem_details(self) -> Response {
        self.into_response()
    }

    /// The response that Django REST Framework would give: its shape, and 400 in place of 422.
    pub fn drf(mut self) -> Response {
        if self.status == StatusCode::UNPROCESSABLE_ENTITY {
            self.status = StatusCode::BAD_REQUEST;
        }
        match self.errors.is_empty() {
            true => self.with_body(serde_json::json!({ "detail": self.status.canonical_reason() })),
            false => self.with_body(self.errors.to_drf()),
        }
    }

    /// A response with its status, and with a value of your own error schema as JSON.
    pub fn with_body(&self, body: impl Encode) -> Response {
        let mut response = Json(body).into_response();
        if response.status().is_success() {
            *response.status_mut() = self.status;
        }
        response
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        if !self.errors.is_empty() && self.errors.status() == self.status {
            return self.errors.into_response();
        }
        let mut details = match self.errors.is_empty() {
            true => serde_json::json!({ "type": "about:blank" }),
            false => self.errors.to_problem_details(),
        };
        details["title"] = self.status.canonical_reason().unwrap_or("Refused").into();
        details["status"] = self.status.as_u16().into();
        (self.status, [(header::CONTENT_TYPE, "application/problem+json")], details.to_string())
            .into_response()
    }
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "the request is refused with the status {}", self.status)
    }
}

impl std::error::Error for Refusal {}
