//! Extractors and responses for [axum].
//!
//! Every rejection is an [`Errors`](crate::Errors), which replies with RFC 9457 problem details
//! and the status that fits: 400, 408, 413, 415 or 422. A [`Selection`](crate::Selection) is an
//! extractor too. The size of a body is bounded by axum's `DefaultBodyLimit`, and all else by the
//! [`Limits`](crate::Limits) in the request's extensions, if there are any. They hold for bodies,
//! queries, paths and headers alike.
//!
//! ```
//! use axum::{Router, middleware::map_response, routing::post};
//! use specwire_runtime::axum::{Json, drf_errors};
//!
//! async fn sum(Json(numbers): Json<Vec<u8>>) -> Json<u64> {
//!     Json(numbers.into_iter().map(u64::from).sum())
//! }
//!
//! let app: Router = Router::new().route("/sum", post(sum)).layer(map_response(drf_errors));
//! ```

pub(crate) mod arrival;
pub(crate) mod body;
mod extract;
mod path;
mod respond;

pub use crate::http::operation::Payload;
pub use extract::{Body, Headers, Path, Query};
pub use respond::{Json, Reply, drf_errors};

fn limits_in(extensions: &axum::http::Extensions) -> crate::Limits {
    extensions.get().copied().unwrap_or_default()
}
