//! Why a call gave no reply.

use std::{error, fmt};

use http::{HeaderMap, StatusCode};

use crate::{EncodeError, Errors, HookError};

/// Why a call gave none of the replies that the spec lists. A listed 404 is a reply, and no error.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// use specwire_runtime::client::ClientError;
///
/// let client = specwire_runtime::client::Client::new("https://example.com")?;
/// let response = specwire_runtime::operation::http::Response::builder().status(503).body(b"later".to_vec())?;
/// assert!(matches!(client.read::<GetBook>(response), Err(ClientError::Unlisted(_))));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum ClientError {
    /// The base URL cannot be used.
    BaseUrl,
    /// The request could not be written, and was not sent.
    Request(EncodeError),
    /// It could not be sent, or the reply did not arrive whole or was past the size limit.
    Transport(HookError),
    /// The spec does not list the reply's status, or its media type.
    Unlisted(Box<Received>),
    /// The reply does not fit its schema.
    Invalid(Box<Received>, Errors),
    /// The function that gives credentials has failed.
    Credentials(HookError),
}

impl ClientError {
    /// The response, if one has come.
    pub fn received(&self) -> Option<&Received> {
        match self {
            Self::Unlisted(received) | Self::Invalid(received, _) => Some(received),
            _ => None,
        }
    }

    /// Whether the client's timeout, or one of its transport, has run out.
    pub fn is_timeout(&self) -> bool {
        let is_it = |error: &(dyn error::Error + 'static)| {
            #[cfg(feature = "reqwest")]
            if error.downcast_ref().is_some_and(reqwest::Error::is_timeout) {
                return true;
            }
            let of_io = error.downcast_ref().map(std::io::Error::kind);
            error.is::<TimedOut>() || of_io == Some(std::io::ErrorKind::TimedOut)
        };
        std::iter::successors(error::Error::source(self), |own| own.source()).any(is_it)
    }
}

#[derive(Debug)]
pub(super) struct TimedOut(pub(super) std::time::Duration);

impl fmt::Display for TimedOut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no reply came within {:?}", self.0)
    }
}

impl error::Error for TimedOut {}

/// A response as it came. `Debug` shows only its status, since the rest may repeat credentials.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// use specwire_runtime::client::ClientError;
///
/// let client = specwire_runtime::client::Client::new("https://example.com")?;
/// let response = specwire_runtime::operation::http::Response::builder().status(503).body(b"later".to_vec())?;
/// let Err(ClientError::Unlisted(received)) = client.read::<GetBook>(response) else { panic!() };
/// assert_eq!((received.status.as_u16(), &received.body[..]), (503, &b"later"[..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[non_exhaustive]
pub struct Received {
    /// Its status.
    pub status: StatusCode,
    /// Its headers.
    pub headers: HeaderMap,
    /// Its body. That of a stream has not been read, and is empty.
    pub body: Vec<u8>,
}

impl fmt::Debug for Received {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let body = format_args!("{} bytes", self.body.len());
        f.debug_struct("Received")
            .field("status", &self.status)
            .field("body", &body)
            .finish_non_exhaustive()
    }
}

impl fmt::Display for ClientError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BaseUrl => f.write_str(
                "the base URL must be a path, or a URL with a scheme, and have no query, fragment or user",
            ),
            Self::Request(error) => error.fmt(f),
            Self::Transport(error) => write!(f, "the call failed: {error}"),
            Self::Credentials(error) => write!(f, "no credentials could be had: {error}"),
            Self::Unlisted(reply) => {
                write!(f, "the spec lists no reply with the status {}", reply.status)?;
                let media_type = reply.headers.get(http::header::CONTENT_TYPE);
                media_type.map_or(Ok(()), |own| write!(f, " and the media type {own:?}"))
            }
            Self::Invalid(reply, errors) => {
                write!(f, "the reply with the status {} does not fit its schema:\n{errors}", reply.status)
            }
        }
    }
}

impl error::Error for ClientError {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        match self {
            Self::Transport(error) | Self::Credentials(error) => Some(&**error),
            _ => None,
        }
    }
}
