//! reqwest as a transport.

use std::sync::Arc;

use http::{Request, Response};
use tower_service::Service;

use super::tower::{self, Tower, Transport, sealed};
use super::{Client, RequestBody};
use crate::HookError;

/// reqwest's builder, set to leave redirects to [`Client`].
///
/// By itself, reqwest follows each redirect, even one that the spec lists as a reply. It would also
/// take an API key along to another origin, in its header or in `Referer`. In a browser, `fetch`
/// follows redirects whatever is set.
///
/// ```
/// use specwire_runtime::client::{Client, transport};
///
/// let client = Client::new("http://127.0.0.1:3000")?.using(transport().build()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn transport() -> reqwest::ClientBuilder {
    platform::builder()
}

/// The URL may have an API key in its query.
fn without_url(error: impl Into<HookError>) -> HookError {
    error
        .into()
        .downcast::<reqwest::Error>()
        .map_or_else(|other| other, |own| own.without_url().into())
}

impl sealed::Sealed for reqwest::Client {}
impl Transport for reqwest::Client {}

impl From<reqwest::Client> for Tower {
    fn from(http: reqwest::Client) -> Self {
        tower(move |request| http.execute(request))
    }
}

fn tower<F, E>(send: impl Fn(reqwest::Request) -> F + Send + Sync + 'static) -> Tower
where
    F: Future<Output = Result<reqwest::Response, E>> + platform::Sendable + 'static,
    E: Into<HookError>,
{
    Tower(Arc::new(move |request: Request<RequestBody>| {
        let (parts, body) = request.into_parts();
        let sending = platform::body(body).and_then(|body| {
            Ok(send(Request::from_parts(parts, body).try_into().map_err(without_url)?))
        });
        platform::boxed(async move { Ok(platform::response(sending?.await.map_err(without_url)?)) })
    }))
}

impl Client {
    /// Sends requests with a reqwest client, which should come from [`transport`]. Proxies and TLS
    /// are its concern.
    pub fn using(self, http: reqwest::Client) -> Client<reqwest::Client> {
        self.over(http)
    }

    /// Sends requests to a tower service that takes those of reqwest, such as a client of
    /// reqwest-middleware.
    pub fn through_reqwest<S>(self, service: S) -> Client<Tower>
    where
        S: Service<reqwest::Request, Response = reqwest::Response, Error: Into<HookError>>,
        S: Clone + Send + Sync + 'static,
        S::Future: platform::Sendable,
    {
        self.over(tower(move |request| tower::call(service.clone(), request)))
    }
}

#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
mod platform {
    pub use Send as Sendable;

    use super::{HookError, RequestBody, Response, without_url};
    use crate::http::client::Pending;
    use crate::http::operation::ByteStream;

    pub(super) fn builder() -> reqwest::ClientBuilder {
        reqwest::Client::builder().redirect(reqwest::redirect::Policy::none()).referer(false)
    }

    pub(super) fn boxed<T>(future: impl Future<Output = T> + Send + 'static) -> Pending<T> {
        Box::pin(future)
    }

    /// Middleware can repeat only a body that is in memory.
    pub(super) fn body(body: RequestBody) -> Result<reqwest::Body, HookError> {
        Ok(body.in_memory().map_or_else(|| reqwest::Body::wrap(body), Into::into))
    }

    pub(super) fn response(response: reqwest::Response) -> Response<ByteStream> {
        Response::from(response).map(|body| ByteStream::of_body(body, without_url))
    }
}

/// A browser's futures cannot leave their thread, and there is no other.
#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
mod platform {
    use futures_util::TryStreamExt;
    use send_wrapper::SendWrapper;

    use super::{HookError, RequestBody, Response, without_url};
    use crate::http::client::Pending;
    use crate::http::operation::ByteStream;

    pub trait Sendable {}
    impl<T> Sendable for T {}

    pub(super) fn builder() -> reqwest::ClientBuilder {
        reqwest::Client::builder()
    }

    pub(super) fn boxed<T>(future: impl Future<Output = T> + 'static) -> Pending<T> {
        Box::pin(SendWrapper::new(future))
    }

    pub(super) fn body(body: RequestBody) -> Result<reqwest::Body, HookError> {
        Ok(body.in_memory().ok_or("in a browser, a file must be in memory")?.into())
    }

    pub(super) fn response(own: reqwest::Response) -> Response<ByteStream> {
        let (status, headers) = (own.status(), own.headers().clone());
        let chunks = SendWrapper::new(own.bytes_stream().map_err(without_url));
        let mut response = Response::new(ByteStream::new(chunks));
        (*response.status_mut(), *response.headers_mut()) = (status, headers);
        response
    }
}
