//! Why a call was no success.

use std::{error, fmt};

use http::{HeaderMap, StatusCode};

use super::keyring::Keyring;
use super::{ClientError, Received};

/// So many characters of the service's words are shown.
const SHOWN: usize = 500;

/// Why [`Client::call`](super::Client::call) gave no successful reply. `Reply` is the enum of the
/// operation's replies.
///
/// `Display` and `Debug` show the start of what the service said, without the client's credentials.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// use specwire_runtime::client::CallError;
///
/// fn advice(error: &CallError<GetBookReply>) -> &str {
///     match error.reply() {
///         Some(GetBookReply::NotFound) => "There is no such book.",
///         _ if error.is_timeout() => "Try again later.",
///         _ => error.text().unwrap_or("The shop cannot be reached."),
///     }
/// }
/// ```
pub struct CallError<Reply>(Box<Details<Reply>>);

struct Details<Reply> {
    cause: Result<(Reply, Received), ClientError>,
    text: Option<String>,
}

impl<Reply> CallError<Reply> {
    fn new(cause: Result<(Reply, Received), ClientError>, keyring: &Keyring) -> Self {
        let mut own = Self(Box::new(Details { cause, text: None }));
        let body = own.received().map(|own| &own.body).filter(|own| !own.is_empty());
        own.0.text = body.map(|own| keyring.redacted(String::from_utf8_lossy(own).into_owned()));
        own
    }

    pub(super) fn refused(reply: Reply, received: Received, keyring: &Keyring) -> Self {
        Self::new(Ok((reply, received)), keyring)
    }

    pub(super) fn failed(error: ClientError, keyring: &Keyring) -> Self {
        Self::new(Err(error), keyring)
    }

    /// The response as it came, if one did.
    pub fn received(&self) -> Option<&Received> {
        self.0.cause.as_ref().map_or_else(ClientError::received, |(_, own)| Some(own))
    }

    /// Its status.
    pub fn status(&self) -> Option<StatusCode> {
        self.received().map(|own| own.status)
    }

    /// All its headers.
    pub fn headers(&self) -> Option<&HeaderMap> {
        self.received().map(|own| &own.headers)
    }

    /// Its body as text, unless that is empty: the service's own words.
    pub fn text(&self) -> Option<&str> {
        self.0.text.as_deref()
    }

    /// The reply with its typed body, if it is one that the spec lists.
    pub fn reply(&self) -> Option<&Reply> {
        self.0.cause.as_ref().ok().map(|(reply, _)| reply)
    }

    /// That reply, or why there is none.
    ///
    /// # Errors
    ///
    /// The call gave no reply that the spec lists.
    pub fn into_reply(self) -> Result<Reply, ClientError> {
        self.0.cause.map(|(reply, _)| reply)
    }

    /// Whether no reply came in time.
    pub fn is_timeout(&self) -> bool {
        self.0.cause.as_ref().is_err_and(ClientError::is_timeout)
    }
}

impl<Reply> From<ClientError> for CallError<Reply> {
    fn from(error: ClientError) -> Self {
        Self::failed(error, &Keyring::default())
    }
}

impl<Reply> fmt::Display for CallError<Reply> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.0.cause, self.status().filter(|own| !own.is_success())) {
            (_, Some(status)) => write!(f, "the service answered with the status {status}")?,
            (Ok(_), None) => f.write_str("the service answered with no success")?,
            // The body of a success may have anything in it, such as a new token.
            (Err(error), None) => return error.fmt(f),
        }
        let Some(text) = self.text() else { return Ok(()) };
        let words = text.split(|own: char| own.is_whitespace() || own.is_control());
        let words = Vec::from_iter(words.filter(|own| !own.is_empty()).take(SHOWN)).join(" ");
        write!(f, ": {words:.SHOWN$}")
    }
}

impl<Reply> fmt::Debug for CallError<Reply> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("CallError").field(&format_args!("{self}")).finish()
    }
}

impl<Reply> error::Error for CallError<Reply> {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        self.0.cause.as_ref().err().and_then(|own| own.source())
    }
}
