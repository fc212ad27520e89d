//! From values and errors to responses.

use std::sync::Arc;

use axum::Extension;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};

use crate::{Encode, EncodeError, Errors, HookError, InputError, Value};

/// A JSON body: as an extractor it is decoded and validated, and as a response encoded.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// use specwire_runtime::axum::Json;
///
/// async fn add_book(Json(input): Json<BookInput>) -> Json<Book> {
///     Json(Book::new(1, input.title))
/// }
/// let app: axum::Router = axum::Router::new().route("/books", axum::routing::post(add_book));
/// ```
#[derive(Debug, Clone)]
pub struct Json<T>(pub T);

/// A response with the JSON that a serializer has written.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// use specwire_runtime::{EncodeError, axum::Reply};
///
/// async fn first_book() -> Result<Reply, EncodeError> {
///     Ok(Reply(BookSerializer::new().to_vec(&Book::new(1, "Tides".into()))?))
/// }
/// let app: axum::Router = axum::Router::new().route("/first", axum::routing::get(first_book));
/// ```
#[derive(Debug, Clone)]
pub struct Reply(pub Vec<u8>);

impl IntoResponse for Reply {
    fn into_response(self) -> Response {
        ([(header::CONTENT_TYPE, "application/json")], self.0).into_response()
    }
}

impl<T: Encode> IntoResponse for Json<T> {
    fn into_response(self) -> Response {
        crate::to_vec(&self.0).map(Reply).into_response()
    }
}

fn problem(status: u16, details: &Value) -> Response {
    let status = StatusCode::from_u16(status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    (status, [(header::CONTENT_TYPE, "application/problem+json")], details.to_string())
        .into_response()
}

/// The errors stay in the response's extensions, for a layer to render otherwise.
impl IntoResponse for Errors {
    fn into_response(self) -> Response {
        let response = problem(self.status(), &self.to_problem_details());
        (Extension(self), response).into_response()
    }
}

/// Tells the client nothing. The error is in the extensions as an `Arc<HookError>`, to be logged.
fn server_error(error: HookError) -> Response {
    let details = serde_json::json!({ "type": "about:blank", "title": "Internal Server Error", "status": 500 });
    (Extension(Arc::new(error)), problem(500, &details)).into_response()
}

/// Status 500, which tells the client nothing. The error is in the response's extensions as an
/// `Arc<HookError>`, to be logged. An `expand` that adds too much is the client's fault: status 400.
impl IntoResponse for EncodeError {
    fn into_response(self) -> Response {
        match self.client_fault() {
            Some(fault) => Errors::from(fault.clone()).into_response(),
            None => server_error(self.into()),
        }
    }
}

/// As [`Errors`] if the request has faults, and as [`EncodeError`] if a hook failed.
impl IntoResponse for InputError {
    fn into_response(self) -> Response {
        match self {
            Self::Invalid(errors) => errors.into_response(),
            Self::Hook(error) => server_error(error),
        }
    }
}

/// For `axum::middleware::map_response`: replies to faults as Django REST Framework does, in its
/// shape and with 400 in place of 422. The reply keeps its other headers.
pub async fn drf_errors(mut response: Response) -> Response {
    let Some(errors) = response.extensions_mut().remove::<Errors>() else { return response };
    if response.status() == StatusCode::UNPROCESSABLE_ENTITY {
        *response.status_mut() = StatusCode::BAD_REQUEST;
    }
    let headers = response.headers_mut();
    headers.insert(header::CONTENT_TYPE, HeaderValue::from_static("application/json"));
    // These described the body that is replaced.
    headers.remove(header::CONTENT_LENGTH);
    headers.remove(header::CONTENT_ENCODING);
    response.map(|_| errors.to_drf().to_string().into())
}
