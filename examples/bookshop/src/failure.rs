//! Why a handler gives no reply of its own.

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use specwire_runtime::axum::Json;
use specwire_runtime::{EncodeError, InputError};

use crate::api::Problem;

pub enum Failure {
    NotFound,
    Other(InputError),
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::Other(error)
    }
}

impl From<EncodeError> for Failure {
    fn from(error: EncodeError) -> Self {
        Self::Other(InputError::Hook(error.into()))
    }
}

impl From<rusqlite::Error> for Failure {
    fn from(error: rusqlite::Error) -> Self {
        Self::Other(InputError::Hook(error.into()))
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let Self::Other(error) = self else {
            let problem = Json(Problem::new("Not Found".to_owned(), 404));
            return (
                StatusCode::NOT_FOUND,
                [(header::CONTENT_TYPE, "application/problem+json")],
                problem,
            )
                .into_response();
        };
        if let InputError::Hook(cause) = &error {
            eprintln!("error: {cause}");
        }
        error.into_response()
    }
}
