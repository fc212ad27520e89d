//! From a response to a generated reply.

use http::response::Parts;
use http::{HeaderMap, StatusCode, Uri};

use super::{Call, ClientError, Received};
use crate::http::form::multipart::Header;
use crate::http::operation::media::{self, Fit};
use crate::http::operation::table::{Endpoint, Listed};
use crate::http::operation::{
    ByteStream, Event, FromReply, ItemStream, events, headers, lines, text,
};
use crate::{Decode, Errors, FromForm, Limits};

/// A response, and which of the operation's replies it is.
pub struct ReplyReader {
    received: Received,
    /// Where it has come from, after any redirects, if the client has sent the request.
    pub(super) url: Uri,
    content_type: String,
    /// The index in the table. `None` if the spec does not list it.
    listed: Option<usize>,
    /// Whether that is only a lenient client's guess.
    is_guess: bool,
    is_lenient: bool,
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
        // A variant with a body is not for a reply that can have none.
        let is_bare = matches!(parts.status.as_u16(), 100..200 | 204 | 205 | 304);
        let is_for_it =
            |own: &Listed| Some(own.status) == status && (!is_bare || own.media_types.is_empty());
        let with_status = || endpoint.replies.iter().enumerate().filter(|(_, own)| is_for_it(own));
        let fits = with_status().filter_map(|(index, own)| match own.media_types {
            // Where the spec describes no body, or the server does not say what it is, any will do.
            all if all.is_empty() || content_type.is_empty() => Some((Fit::LOOSEST, index)),
            all => Some((media::fit(&content_type, all)?, index)),
        });
        let exact = fits.min().map(|(_, index)| index);
        let family = |own: &str| Header(own).essence().split('/').next().map(str::to_owned);
        let is_kin =
            |own: &Listed| own.media_types.iter().any(|own| family(own) == family(&content_type));
        let guess = || with_status().min_by_key(|(_, own)| !is_kin(own)).map(|(index, _)| index);
        let listed = exact.or_else(|| endpoint.is_lenient.then(guess).flatten());
        Self {
            received: Received { status: parts.status, headers: parts.headers, body: Vec::new() },
            url: Uri::default(),
            is_guess: exact.is_none(),
            is_lenient: endpoint.is_lenient,
            is_stream: listed.is_some_and(|index| endpoint.replies[index].is_stream),
            content_type,
            listed,
            chunks: None,
            limits,
        }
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

    pub(super) fn read<O: Call>(mut self) -> Result<(O::Reply, Received), ClientError> {
        match self.listed.map(|_| O::read_reply(&mut self)) {
            Some(Ok(reply)) => Ok((reply, self.received)),
            Some(Err(errors)) if !self.is_guess => {
                Err(ClientError::Invalid(self.received.into(), errors))
            }
            _ => Err(ClientError::Unlisted(self.received.into())),
        }
    }

    pub(super) fn received(&self) -> &Received {
        &self.received
    }

    pub(super) fn into_received(self) -> Received {
        self.received
    }

    pub(super) fn head(&self) -> &HeaderMap {
        &self.received.headers
    }

    /// Whether it is a success whose events are arriving.
    pub(super) fn has_events(&self) -> bool {
        let is_arriving = self.status().is_success() && self.chunks.is_some();
        is_arriving && Header(&self.content_type).essence() == "text/event-stream"
    }

    pub(super) fn map_chunks(self, change: impl FnOnce(ByteStream) -> ByteStream) -> Self {
        Self { chunks: self.chunks.map(change), ..self }
    }

    pub fn listed(&self) -> usize {
        crate::serializer::input::present(self.listed)
    }

    pub fn status(&self) -> StatusCode {
        self.received.status
    }

    /// A lenient client goes without the optional headers that it cannot read.
    pub fn headers<T: FromForm>(&self) -> Result<T, Errors> {
        headers::decode_headers(self.head(), self.limits).or_else(|errors| {
            let (mut rest, mut faults) = (self.head().clone(), errors.clone());
            loop {
                let names = faults.iter().filter_map(|own| own.keys().next());
                if !self.is_lenient || names.filter(|name| rest.remove(name).is_some()).count() == 0
                {
                    return Err(errors);
                }
                match headers::decode_headers(&rest, self.limits) {
                    Ok(headers) => return Ok(headers),
                    Err(others) => faults = others,
                }
            }
        })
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
        let has_records = Header(&self.content_type).essence().ends_with("json-seq");
        let items = if has_records { lines::of_records } else { lines::of_lines };
        items(self.bytes(), self.limits)
    }

    pub fn json_events<T: FromReply + 'static>(&mut self) -> ItemStream<Event<T>> {
        events::parsed(self.bytes(), self.limits, |event, limits| {
            T::from_reply(event.data.as_bytes(), limits).map(|data| event.with_data(data))
        })
    }

    /// For a schema of all fields of an event, whose type stands in the place of the data.
    pub fn wrapped_events<T: FromReply + 'static>(&mut self) -> ItemStream<Event<T>> {
        events::parsed(self.bytes(), self.limits, |event, limits| {
            event.to_item(limits).map(|item| event.with_data(item))
        })
    }

    pub fn text_events<T: Decode + 'static>(&mut self) -> ItemStream<Event<T>> {
        events::parsed(self.bytes(), self.limits, |event, limits| {
            text::from_text(&event.data, limits).map(|data| event.with_data(data))
        })
    }

    pub fn whole_events<T: FromReply + 'static>(&mut self) -> ItemStream<T> {
        events::parsed(self.bytes(), self.limits, Event::to_item)
    }
}
