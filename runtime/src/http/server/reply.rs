//! From a generated reply to a response.

use std::sync::Arc;

use axum::body::Body;
use axum::response::Response;
use bytes::Bytes;
use http::header::{CACHE_CONTROL, CONTENT_TYPE};
use http::{HeaderMap, HeaderValue, StatusCode};

use super::{Failure, Outcome};
use crate::http::operation::events::Fields;
use crate::http::operation::headers::header;
use crate::http::operation::streams::Source;
use crate::http::operation::table::{Endpoint, Listed, Status};
use crate::http::operation::{ByteStream, Event, ItemStream, Written, lines, media, text};
use crate::{Encode, FromForm, HookError, to_pairs};

/// Tells the application of a failure. It outlives the request, since a stream can fail later.
pub(super) type Report = Arc<dyn Fn(&Endpoint, HookError) + Send + Sync>;

/// Writes one of an operation's replies.
pub struct ReplyWriter {
    endpoint: &'static Endpoint,
    report: Report,
    listed: Listed,
    /// For a range of statuses.
    status: Option<StatusCode>,
    headers: HeaderMap,
}

#[allow(missing_docs)]
impl ReplyWriter {
    pub(super) fn new(endpoint: &'static Endpoint, report: Report) -> Self {
        let listed = Listed::default(&[]);
        Self { endpoint, report, listed, status: None, headers: HeaderMap::new() }
    }

    /// Chooses the reply, by its place in the table.
    #[must_use]
    pub fn listed(self, index: usize) -> Self {
        Self { listed: self.endpoint.replies[index], ..self }
    }

    #[must_use]
    pub fn status(self, status: StatusCode) -> Self {
        Self { status: Some(status), ..self }
    }

    pub fn headers<T: FromForm + Encode>(mut self, headers: &T) -> Result<Self, Failure> {
        for (name, value) in to_pairs(headers)? {
            let (name, value) = header(&name, &value)?;
            self.headers.try_append(name, value)?;
        }
        Ok(self)
    }

    fn finish(mut self, content_type: Option<&str>, body: impl Into<Body>) -> Outcome {
        let status = match (self.listed.status, self.status) {
            (Status::Code(code), _) => StatusCode::from_u16(code)?,
            (range, Some(own)) if self.endpoint.status_for(own) == Some(range) => own,
            (_, own) => {
                let own = own.as_ref().map_or("none", StatusCode::as_str);
                return Err(format!(
                    "the status {own} does not belong to this variant of the reply"
                )
                .into());
            }
        };
        if let Some(content_type) = content_type {
            self.headers.insert(CONTENT_TYPE, content_type.try_into()?);
        }
        let mut response = Response::new(body.into());
        (*response.status_mut(), *response.headers_mut()) = (status, self.headers);
        Ok(response)
    }

    pub fn empty(self) -> Outcome {
        self.finish(None, ())
    }

    pub fn json(self, value: impl Encode) -> Outcome {
        self.json_text(crate::to_string(&value)?)
    }

    pub fn written<T, View>(self, value: Written<T, View>) -> Outcome {
        self.json_text(value.into_string())
    }

    fn json_text(self, json: String) -> Outcome {
        let media_type = media::concrete(self.listed.media_types, "application/json");
        self.finish(Some(media_type), json)
    }

    pub fn text(self, value: impl Encode) -> Outcome {
        let content_type = text::content_type(self.listed.media_types);
        self.finish(Some(&content_type), text::to_text(&value)?)
    }

    pub fn bytes(self, bytes: ByteStream) -> Outcome {
        let media_type = media::of_bytes(bytes.media_type(), self.listed.media_types)?.to_owned();
        match bytes.source {
            Source::Whole(bytes) => self.finish(Some(&media_type), bytes),
            Source::Chunks(chunks) => self.stream(&media_type, chunks),
        }
    }

    fn stream(self, media_type: &str, chunks: ItemStream<Bytes>) -> Outcome {
        let (report, endpoint) = (Arc::clone(&self.report), self.endpoint);
        let reported = move |error| {
            report(endpoint, error);
            HookError::from("the reply was broken off")
        };
        let chunks = chunks.map(move |chunk| chunk.map_err(&reported));
        self.finish(Some(media_type), Body::from_stream(chunks))
    }

    pub fn lines<T: Encode + 'static>(self, items: ItemStream<T>) -> Outcome {
        let media_type = media::concrete(self.listed.media_types, "application/jsonl");
        self.stream(
            media_type,
            items.map(move |item| Ok(lines::json_line(&item?, media_type)?.into())),
        )
    }

    fn event_stream<T: 'static>(
        mut self,
        items: ItemStream<T>,
        fields: fn(T) -> Result<Fields, HookError>,
    ) -> Outcome {
        self.headers.entry(CACHE_CONTROL).or_insert(HeaderValue::from_static("no-cache"));
        self.stream(
            "text/event-stream",
            items.map(move |item| Ok(fields(item?)?.to_text()?.into())),
        )
    }

    pub fn json_events<T: Encode + 'static>(self, events: ItemStream<Event<T>>) -> Outcome {
        self.event_stream(events, |event| {
            let data = crate::to_string(&event.data)?;
            Ok(event.with_data(Some(data)))
        })
    }

    pub fn text_events<T: Encode + 'static>(self, events: ItemStream<Event<T>>) -> Outcome {
        self.event_stream(events, |event| {
            let data = text::to_text(&event.data)?;
            Ok(event.with_data(Some(data)))
        })
    }

    /// Each item is an object with the fields of an event.
    pub fn whole_events<T: Encode + 'static>(self, items: ItemStream<T>) -> Outcome {
        self.event_stream(items, |item| Fields::from_item(&item))
    }
}
