//! What the two sides of an operation share: the types in generated requests and replies.
// Each side uses its half of what reads and writes.
#![cfg_attr(not(all(feature = "server", feature = "client")), allow(dead_code))]

mod credentials;
pub(crate) mod documents;
pub(crate) mod events;
pub(crate) mod headers;
mod info;
pub(crate) mod lines;
pub(crate) mod media;
pub(crate) mod streams;
#[doc(hidden)]
pub mod table;
pub(crate) mod text;

pub use credentials::{Basic, Secret};
pub(crate) use documents::FromReply;
pub use documents::{Payload, Selected, Written};
pub use events::Event;
pub use http::{self, StatusCode};
pub use info::OperationInfo;
pub use streams::{ByteStream, ItemStream};

/// The request of one operation. `--server` and `--client` generate a struct for each.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// use specwire_runtime::operation::Operation;
///
/// let reply: <GetBook as Operation>::Reply = GetBookReply::NotFound;
/// ```
pub trait Operation: Sized + Send + 'static {
    /// The enum of the replies that the spec lists.
    type Reply: Send;

    #[doc(hidden)]
    const ENDPOINT: &'static table::Endpoint;
}

/// What a request has beside the parameters that its spec declares. `Debug` shows none of it, since
/// credentials are among it.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let mut request = GetBook::new(7);
/// request.head.headers.insert("accept-language", "de".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Head {
    /// On a server, the whole path and the query as the layers have left them, as for
    /// [`Paging`](crate::Paging). A client does not look at it.
    pub uri: http::Uri,
    /// On a server, all of them. A client sends these too, in place of its own of the same name.
    pub headers: http::HeaderMap,
    /// What layers have added.
    pub extensions: http::Extensions,
}

impl Head {
    /// The [`Limits`](crate::Limits) that a layer has put into the extensions, or else the default.
    pub fn limits(&self) -> crate::Limits {
        self.extensions.get().copied().unwrap_or_default()
    }

    /// On a server, the operation that the request is for.
    pub fn operation(&self) -> Option<OperationInfo> {
        self.extensions.get().copied()
    }

    /// On a server, the media type of the operation's successful replies that `Accept` prefers, as
    /// the spec spells it. `None` if `Accept` rules all of them out.
    pub fn preferred_media_type(&self) -> Option<&'static str> {
        use table::Status::{Class, Code, Default};
        let endpoint = self.operation()?.0;
        let mut offered =
            endpoint.reply_media_types(|own| matches!(own, Code(200..300) | Class(2)));
        if offered.is_empty() {
            offered = endpoint.reply_media_types(|own| own == Default);
        }
        media::preferred(&self.headers, &offered)
    }

    /// For the JSON of a body, which is larger than a form was when its size was checked.
    #[doc(hidden)]
    pub fn body_limits(&self) -> crate::Limits {
        crate::Limits { is_exact: true, ..self.limits().max_bytes(usize::MAX) }
    }

    /// Whether the body has come as something other than a merge patch.
    #[doc(hidden)]
    pub fn has_whole_body(&self) -> bool {
        let content_type = headers::content_type(&self.headers);
        !content_type.is_empty() && !media::is_merge_patch(&content_type)
    }
}

impl std::fmt::Debug for Head {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Head").finish_non_exhaustive()
    }
}
