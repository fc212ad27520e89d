//! What the code of `--client` runs on.
//!
//! A [`Client`] turns a generated request into an `http::Request`, and an `http::Response` into the
//! generated reply. So it works with any HTTP library, and in tests with none. Given a transport,
//! it also sends them.

mod body;
mod call_error;
mod error;
mod keyring;
mod location;
pub(crate) mod pages;
mod reply;
mod request;
mod resuming;
mod retries;
mod sending;
mod servers;
pub(crate) mod setters;
mod tower;
#[cfg(feature = "reqwest")]
mod with_reqwest;

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

pub use body::RequestBody;
pub use call_error::CallError;
pub use error::{ClientError, Received};
pub use pages::{Paged, PagedItems};
#[doc(hidden)]
pub use reply::ReplyReader;
#[doc(hidden)]
pub use request::RequestWriter;
#[cfg(feature = "reqwest")]
pub use reqwest;
pub use retries::Retries;
pub use servers::ServerUrl;
pub use tower::{Tower, Transport};
#[cfg(feature = "reqwest")]
pub use with_reqwest::transport;

use crate::http::form::write::outgoing::Outgoing;
use crate::http::operation::table::Credentials;
use crate::http::operation::{ByteStream, Operation};
use crate::{EncodeError, Errors, HookError, Limits};
use keyring::{Keyring, Renewal};

type Pending<T> = std::pin::Pin<Box<dyn Future<Output = T> + Send>>;

/// An error of a request as a whole.
fn whole(error: impl Into<HookError>) -> EncodeError {
    EncodeError::new(String::new(), error.into())
}

/// The client's side of an operation. `--client` implements it for each request.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let client = specwire_runtime::client::Client::new("https://example.com")?;
/// assert_eq!(client.request(&GetBook::new(7))?.uri(), "https://example.com/books/7");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Call: Operation {
    #[doc(hidden)]
    fn write_request(&self, w: &mut RequestWriter) -> Result<(), EncodeError>;

    #[doc(hidden)]
    fn read_reply(r: &mut ReplyReader) -> Result<Self::Reply, Errors>;
}

/// An operation with the type of its success, for [`Client::call`]. `--client` implements it.
pub trait Succeeds: Call {
    /// What its successful reply holds.
    type Success;

    #[doc(hidden)]
    fn success(reply: Self::Reply) -> Result<Self::Success, Self::Reply>;
}

#[derive(Debug, Clone)]
enum Address {
    /// What the paths of the spec are appended to. It has no slash at its end.
    Base(String),
    /// The URL of any request.
    Exact(String),
}

/// Whether it is a path, or a URL with a scheme and no user.
fn is_usable(url: &str) -> bool {
    let is_whole = |uri: http::Uri| {
        uri.authority().is_none_or(|own| uri.scheme().is_some() && !own.as_str().contains('@'))
    };
    !url.contains('#') && url.parse().is_ok_and(is_whole)
}

/// Where a service is, and who is calling it. `Http` is what sends the requests, if anything does.
///
/// ```
/// use specwire_runtime::client::Client;
///
/// let client = Client::new("http://127.0.0.1:3000/v1")?;
/// assert!(Client::new("http://127.0.0.1:3000?key=1").is_err());
/// # Ok::<(), specwire_runtime::client::ClientError>(())
/// ```
#[derive(Clone)]
pub struct Client<Http = ()> {
    address: Address,
    keyring: Keyring,
    renewal: Option<Arc<Renewal>>,
    limits: Limits,
    retries: Retries,
    timeout: Option<Duration>,
    http: Http,
}

impl Client {
    /// `base_url` is what the paths of the spec are appended to. It may be just a path, for a
    /// service in the same process. One of the spec's `servers` is used only if it is given here.
    ///
    /// # Errors
    ///
    /// It is no URL, or has a query, a fragment or a user.
    pub fn new(base_url: &str) -> Result<Self, ClientError> {
        let base = base_url.trim_end_matches('/');
        if base.contains('?') || !is_usable(&format!("{base}/")) {
            return Err(ClientError::BaseUrl);
        }
        Ok(Self {
            address: Address::Base(base.to_owned()),
            keyring: Keyring::default(),
            renewal: None,
            limits: Limits::new(),
            retries: Retries::new(0),
            timeout: None,
            http: (),
        })
    }

    fn over<Http>(self, http: Http) -> Client<Http> {
        let Self { address, keyring, renewal, limits, retries, timeout, http: () } = self;
        Client { address, keyring, renewal, limits, retries, timeout, http }
    }
}

impl<Http> Client<Http> {
    /// Adds a value of the generated enum `Credentials`. An operation is sent with the first of its
    /// alternatives that the client has, and with no others.
    #[must_use]
    pub fn credentials(self, credentials: impl Credentials) -> Self {
        Self { keyring: self.keyring.with(Some(credentials.into_secrets().into())), ..self }
    }

    /// Has a function give credentials that expire. It is called before the first operation that
    /// takes any, and again when the service answers 401. That request is then sent once more.
    /// Clones of the client share what it gave. [`request`](Self::request) does not call it.
    #[must_use]
    pub fn credentials_from<C, F>(self, fetch: impl Fn() -> F + Send + Sync + 'static) -> Self
    where
        C: Credentials,
        F: Future<Output = Result<C, HookError>> + Send + 'static,
    {
        let renewal = Renewal::new(move || {
            let fetching = fetch();
            Box::pin(async move { Ok(fetching.await?.into_secrets().into()) })
        });
        Self { renewal: Some(renewal.into()), ..self }
    }

    /// Tries again after a passing failure, and resumes an event stream that breaks off.
    #[must_use]
    pub fn retrying(self, retries: Retries) -> Self {
        Self { retries, ..self }
    }

    /// How long each try may take: until the end of the reply, or of its head if it is a stream.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// A client like this one, with no credentials, that sends each request to exactly this URL. It
    /// is for a webhook or a callback, whose URL the subscriber has given.
    ///
    /// # Errors
    ///
    /// It is no URL, or has a fragment or a user.
    pub fn at(&self, url: &str) -> Result<Self, ClientError>
    where
        Http: Clone,
    {
        let address =
            is_usable(url).then(|| Address::Exact(url.to_owned())).ok_or(ClientError::BaseUrl)?;
        Ok(Self { address, keyring: Keyring::default(), renewal: None, ..self.clone() })
    }

    /// Reads replies within other limits than the default. In a stream they hold for each item.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The HTTP request for an operation. Headers with credentials are marked as sensitive. An API
    /// key in the query is a part of the URI, which that request's `Debug` shows.
    ///
    /// # Errors
    ///
    /// A value cannot stand in its place, as a line break cannot in a header.
    pub fn request<O: Call>(&self, request: &O) -> Result<http::Request<Vec<u8>>, ClientError> {
        let (parts, body) = self.write(request, &self.keyring)?.into_parts();
        let body = body.into_vec().map_err(|error| ClientError::Request(error.into()))?;
        Ok(http::Request::from_parts(parts, body))
    }

    fn write<O: Call>(
        &self,
        request: &O,
        keyring: &Keyring,
    ) -> Result<http::Request<Outgoing>, ClientError> {
        let mut w = RequestWriter::new(O::ENDPOINT);
        let written = request.write_request(&mut w);
        written.and_then(|()| w.finish(&self.address, keyring)).map_err(ClientError::Request)
    }

    /// Reads a response that has arrived whole, by its status and its media type.
    ///
    /// # Errors
    ///
    /// The spec does not list it, or it does not fit its schema.
    pub fn read<O: Call>(
        &self,
        response: http::Response<Vec<u8>>,
    ) -> Result<O::Reply, ClientError> {
        let (parts, body) = response.into_parts();
        Ok(ReplyReader::new(O::ENDPOINT, parts, self.limits).with_body(body).read::<O>()?.0)
    }

    /// Like [`read`](Self::read), for one that is still arriving. It waits for the body, unless the
    /// reply is a stream.
    ///
    /// # Errors
    ///
    /// As for `read`, or the body does not arrive.
    pub async fn receive<O: Call>(
        &self,
        response: http::Response<ByteStream>,
    ) -> Result<O::Reply, ClientError> {
        let (parts, body) = response.into_parts();
        let reader = ReplyReader::new(O::ENDPOINT, parts, self.limits).with_stream(body).await?;
        Ok(reader.read::<O>()?.0)
    }
}

impl<Http> fmt::Debug for Client<Http> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The URL of a webhook is often a secret.
        let base = if let Address::Base(own) = &self.address { own } else { "<redacted>" };
        f.debug_struct("Client").field("base", &base).finish_non_exhaustive()
    }
}
