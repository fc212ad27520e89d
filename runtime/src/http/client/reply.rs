//! From a response to a generated reply.

use http::StatusCode;
use http::response::Parts;

use super::{Call, ClientError, Received};
use crate::http::form::takes_list;
use crate::http::operation::events::{self, Fields};
use crate::http::operation::media::{self, Fit};
use crate::http::operation::table::Endpoint;
use crate::http::operation::{ByteStream, Event, FromReply, ItemStream, headers, lines, text};
use crate::{Decode, Errors, FromForm, HookError, Limits};

/// Many services end a stream of JSON events with this, and no spec can say so.
const END_MARK: &str = "[DONE]";

/// A response, and which of the operation's replies it is.
pub struct ReplyReader {
    received: Received,
    content_type: String,
    /// The index in the table. `None` if the spec does not list it.
    listed: Option<usize>,
    is_stream: bool,
    /// The body, if it is still arriving.
    chunks: Option<ByteStream>,
    limits: Limits,
}

#[allow(missing_docs)]
impl ReplyReader {
    pub(super) fn new(endpoint: &Endpoint, parts: Parts, limits: Limits) -> Self {
        let content_type = headers::content_type(&parts.headers);
        let status = endpoint.status_for(parts.status);
        let with_status =
            endpoint.replies.iter().enumerate().filter(|(_, own)| Some(own.status) == status);
        let fits = with_status.filter_map(|(index, own)| match own.media_types {
            // Where the spec describes no body, or the server does not say what it is, any will do.
            all if all.is_empty() || content_type.is_empty() => Some((Fit::LOOSEST, index)),
            all => Some((media::fit(&content_type, all)?, index)),
        });
        let listed = fits.min().map(|(_, index)| index);
        let is_stream = listed.is_some_and(|index| endpoint.replies[index].is_stream);
        let received = Received { status: parts.status, headers: parts.headers, body: Vec::new() };
        Self { received, content_type, listed, is_stream, chunks: None, limits }
    }

    pub(super) fn with_body(mut self, body: Vec<u8>) -> Self {
        self.received.body = body;
        self
    }

    pub(super) async fn with_stream(self, chunks: ByteStream) -> Result<Self, ClientError> {
        if self.is_stream {
            return Ok(Self { chunks: Some(chunks), ..self });
        }
        let body = chunks.into_vec(self.limits.bytes).await.map_err(ClientError::Transport)?;
        Ok(self.with_body(body))
    }

    pub(super) fn read<O: Call>(mut self) -> Result<O::Reply, ClientError> {
        match self.listed {
            Some(_) => O::read_reply(&mut self)
                .map_err(|errors| ClientError::Invalid(self.received.into(), errors)),
            None => Err(ClientError::Unlisted(self.received.into())),
        }
    }

    pub fn listed(&self) -> usize {
        crate::serializer::input::present(self.listed)
    }

    pub fn status(&self) -> StatusCode {
        self.received.status
    }

    /// The lines of a repeated header are one value with commas, as RFC 9110 says.
    pub fn headers<T: FromForm>(&self) -> Result<T, Errors> {
        let (all, mut pairs) = (&self.received.headers, Vec::new());
        for name in all.keys() {
            let lines: Vec<Vec<u8>> =
                all.get_all(name).iter().map(|own| own.as_bytes().to_vec()).collect();
            let values =
                if takes_list::<T>(name.as_str()) { lines } else { vec![lines.join(&b", "[..])] };
            pairs.extend(values.into_iter().map(|value| (name.as_str(), value)));
        }
        headers::decode(pairs.iter().map(|(name, value)| (*name, &value[..])), self.limits)
    }

    pub fn json<T: FromReply>(&self) -> Result<T, Errors> {
        T::from_reply(&self.received.body, self.limits)
    }

    pub fn text<T: Decode>(&self) -> Result<T, Errors> {
        crate::json::read::check_size(self.received.body.len(), self.limits)?;
        text::decode(&self.content_type, &self.received.body, self.limits)
    }

    pub fn bytes(&mut self) -> ByteStream {
        let bytes =
            self.chunks.take().unwrap_or_else(|| std::mem::take(&mut self.received.body).into());
        if self.content_type.is_empty() {
            bytes
        } else {
            bytes.with_media_type(&*self.content_type)
        }
    }

    pub fn lines<T: FromReply + 'static>(&mut self) -> ItemStream<T> {
        let limits = self.limits;
        lines::parsed(self.bytes(), limits, move |line| {
            Some(T::from_reply(lines::json_of(line?)?, limits).map_err(HookError::from))
        })
    }

    pub fn json_events<T: FromReply + 'static>(&mut self) -> ItemStream<Event<T>> {
        events::parsed(self.bytes(), self.limits, |fields, limits| {
            let data = T::from_reply(
                fields.data.as_ref().filter(|own| *own != END_MARK)?.as_bytes(),
                limits,
            );
            Some(data.map(|data| fields.with_data(data)).map_err(HookError::from))
        })
    }

    pub fn text_events<T: Decode + 'static>(&mut self) -> ItemStream<Event<T>> {
        events::parsed(self.bytes(), self.limits, |fields, limits| {
            let data = text::from_text(fields.data.as_ref()?, limits);
            Some(data.map(|data| fields.with_data(data)).map_err(HookError::from))
        })
    }

    pub fn whole_events<T: FromReply + 'static>(&mut self) -> ItemStream<T> {
        events::parsed(self.bytes(), self.limits, |fields, limits| {
            Some(Fields::into_item(fields, limits))
        })
    }
}
