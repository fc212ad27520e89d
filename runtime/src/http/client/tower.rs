//! What carries a request to a service.

use std::future::poll_fn;
use std::sync::Arc;

use bytes::Bytes;
use http::{Request, Response};
use tower_service::Service;

use super::{Client, Pending, RequestBody};
use crate::HookError;
use crate::http::operation::ByteStream;

pub(super) type Exchange = Pending<Result<Response<ByteStream>, HookError>>;

/// What a [`Client`] sends with: a `reqwest::Client`, or a [`Tower`]. It cannot be implemented
/// elsewhere, since any tower service will do.
pub trait Transport: Clone + Send + Sync + Into<Tower> + 'static + sealed::Sealed {}

pub(super) mod sealed {
    pub trait Sealed {}
}

/// A tower service as a transport, whatever its type. [`Client::through`] makes it.
#[derive(Clone)]
pub struct Tower(pub(super) Arc<dyn Fn(Request<RequestBody>) -> Exchange + Send + Sync>);

impl sealed::Sealed for Tower {}
impl Transport for Tower {}

/// Waits until a service is ready, and calls it.
pub(super) async fn call<S: Service<R>, R>(
    mut service: S,
    request: R,
) -> Result<S::Response, S::Error> {
    poll_fn(|cx| service.poll_ready(cx)).await?;
    service.call(request).await
}

impl Client {
    /// Sends requests to a tower service: a generated router in the same process, a client of
    /// hyper, or either of them inside layers. It should follow no redirects.
    pub fn through<S, B>(self, service: S) -> Client<Tower>
    where
        S: Service<
                Request<RequestBody>,
                Response = Response<B>,
                Error: Into<HookError>,
                Future: Send,
            >,
        S: Clone + Send + Sync + 'static,
        B: http_body::Body<Data = Bytes, Error: Into<HookError>> + Send + 'static,
    {
        self.over(Tower(Arc::new(move |request| {
            let service = service.clone();
            Box::pin(async move {
                let response = call(service, request).await.map_err(Into::into)?;
                Ok(response.map(|body| ByteStream::of_body(body, Into::into)))
            })
        })))
    }
}
