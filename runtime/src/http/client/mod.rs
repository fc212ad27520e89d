//! What the code of `--client` runs on.
//!
//! A [`Client`] turns a generated request into an `http::Request`, and an `http::Response` into the
//! generated reply. So it works with any HTTP library, and in tests with none. With the feature
//! `reqwest`, it also sends them.

mod error;
mod reply;
mod request;
#[cfg(feature = "reqwest")]
mod sending;

use std::collections::BTreeMap;
use std::fmt;

pub use error::{ClientError, Received};
#[doc(hidden)]
pub use reply::ReplyReader;
#[doc(hidden)]
pub use request::RequestWriter;
#[cfg(feature = "reqwest")]
pub use reqwest;

use crate::http::operation::table::{Credentials, Secrets};
use crate::http::operation::{ByteStream, Operation};
use crate::{EncodeError, Errors, Limits};

/// The client's side of an operation. `--client` implements it for each request.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_service.rs")); }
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
    /// With no slash at its end.
    base: String,
    /// By the name of their variant.
    credentials: BTreeMap<&'static str, Secrets>,
    limits: Limits,
    #[cfg_attr(not(feature = "reqwest"), expect(dead_code))]
    http: Http,
}

impl Client {
    /// `base_url` is what the paths of the spec are appended to. It may be just a path, for a
    /// service in the same process. The spec's `servers` are never used.
    ///
    /// # Errors
    ///
    /// It is no URL, or has a query, a fragment or a user.
    pub fn new(base_url: &str) -> Result<Self, ClientError> {
        let base = base_url.trim_end_matches('/');
        let is_usable = |uri: http::Uri| {
            uri.authority().is_none_or(|own| uri.scheme().is_some() && !own.as_str().contains('@'))
        };
        if base.contains(['?', '#']) || !format!("{base}/").parse().is_ok_and(is_usable) {
            return Err(ClientError::BaseUrl);
        }
        Ok(Self {
            base: base.to_owned(),
            credentials: BTreeMap::new(),
            limits: Limits::new(),
            http: (),
        })
    }
}

impl<Http> Client<Http> {
    /// Adds a value of the generated enum `Credentials`. An operation is sent with the first of its
    /// alternatives that the client has, and with no others.
    #[must_use]
    pub fn credentials(mut self, credentials: impl Credentials) -> Self {
        let (requirement, secrets) = credentials.into_secrets();
        self.credentials.insert(requirement.name, secrets);
        self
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
        let mut w = RequestWriter::new(O::ENDPOINT);
        let written = request.write_request(&mut w);
        written.and_then(|()| w.finish(&self.base, &self.credentials)).map_err(ClientError::Request)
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
        ReplyReader::new(O::ENDPOINT, parts, self.limits).with_body(body).read::<O>()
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
        ReplyReader::new(O::ENDPOINT, parts, self.limits).with_stream(body).await?.read::<O>()
    }
}

impl<Http> fmt::Debug for Client<Http> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Client").field("base", &self.base).finish_non_exhaustive()
    }
}
