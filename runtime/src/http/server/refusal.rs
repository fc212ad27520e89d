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
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_service.rs")); }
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
    pub(super) fn new(status: StatusCode) -> Self {
        Self { status, errors: Errors::default(), headers: Vec::new() }
    }

    pub(super) fn for_faults(errors: Errors) -> Self {
        let status = StatusCode::from_u16(errors.status()).unwrap_or(StatusCode::BAD_REQUEST);
        Self { errors, ..Self::new(status) }
    }

    /// 400, 401, 403, 404, 405, 413, 415 or 422; or 500, if the application has failed.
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
        if !self.errors.is_empty() {
            return self.errors.into_response();
        }
        let (status, title) = (self.status.as_u16(), self.status.canonical_reason());
        let details = serde_json::json!({"type": "about:blank", "title": title, "status": status});
        (self.status, [(header::CONTENT_TYPE, "application/problem+json")], details.to_string())
            .into_response()
    }
}
