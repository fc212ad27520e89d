//! What the code of `--server` runs on.
//!
//! A request passes four steps, and is refused at the first that fails: routing (404, 405), the
//! application's `authenticate` (401, 403), receiving the body (415, 413, 408), and decoding (400, 422).

mod access;
#[cfg(feature = "docs")]
mod docs;
mod etag;
mod failure;
mod keywords;
mod matching;
pub(crate) mod mock;
mod mounting;
mod operations;
mod refusal;
mod reply;
mod request;
mod routes;
mod upload;

#[doc(hidden)]
pub use axum::Router;
pub use axum::response::Response;
#[cfg(feature = "docs")]
pub use docs::docs;
pub use etag::ETag;
#[doc(hidden)]
pub use failure::print_failure;
pub use failure::{Denial, Failure};
pub use operations::Operations;
pub use refusal::Refusal;
#[doc(hidden)]
pub use reply::ReplyWriter;
#[doc(hidden)]
pub use request::RequestReader;
#[doc(hidden)]
pub use routes::{Handler, Routes};
pub use upload::{Upload, UploadedFile};

/// The server's side of an operation.
#[doc(hidden)]
pub trait Served: crate::http::operation::Operation {
    /// `None` after a fault.
    fn read_request(r: &mut RequestReader) -> Option<Self>;

    fn write_reply(reply: Self::Reply, w: ReplyWriter) -> Outcome;
}

#[doc(hidden)]
pub type Outcome = Result<Response, Failure>;

type Pending<'a, T> = std::pin::Pin<Box<dyn Future<Output = T> + Send + 'a>>;
