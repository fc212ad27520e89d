//! From a generated reply to a response.

use std::sync::Arc;

use axum::body::Body;
use axum::response::Response;
use bytes::Bytes;
use http::header::{CACHE_CONTROL, CONTENT_TYPE};
use http::{HeaderMap, HeaderValue, StatusCode};

use super::{Failure, Outcome};
use crate::http::operation::events::Fields;
use crate::http::operation::headers::append_headers;
use crate::http::operation::streams::Source;
use crate::http::operation::table::{Endpoint, Listed, Status};
use crate::http::operation::{ByteStream, Event, ItemStream, Written, lines, media, text};
use crate::{Code, Decode, Encode, Errors, Fault, FromForm, HookError, Limits};

/// Tells the application of a failure. It outlives the request, since a stream can fail later.
pub(super) type Report = Arc<dyn Fn(&'static Endpoint, HookError) + Send + Sync>;

/// Writes one of an operation's replies.
pub struct ReplyWriter {
    endpoint: &'static Endpoint,
    report: Report,
    listed: Listed,
    /// For a range of statuses.
    status: Option<StatusCode>,
    headers: HeaderMap,
    audit: Option<Audit>,
}

/// Reports a value of a reply that breaks its schema. The reply is sent all the same.
#[derive(Clone)]
struct Audit {
    endpoint: &'static Endpoint,
    report: Report,
    faults: fn(&[u8]) -> Option<Errors>,
}

fn faults_of<T: Decode>(json: &[u8]) -> Option<Errors> {
    Limits { is_exact: true, ..Limits::new().max_bytes(usize::MAX) }.decode::<T>(json).err()
}

/// A view, a guard or a selection leaves properties out, and expanding changes their types. What is
/// left to check is the constraints.
fn broken_constraints<T: Decode>(json: &[u8]) -> Option<Errors> {
    let limits = Limits::new().max_bytes(usize::MAX).max_faults(100_000);
    let is_constraint = |own: &Fault| match own.code() {
        Code::LimitExceeded => false,
        Code::MinLength => !own.whole_object,
        code => own.limit().is_some() || code == Code::Unique,
    };
    let errors: Errors =
        limits.decode::<T>(json).err()?.into_iter().filter(is_constraint).collect();
    (!errors.is_empty()).then_some(errors)
}

fn audit(own: &Option<Audit>, json: &[u8]) {
    if let Some((own, errors)) = own.as_ref().and_then(|own| Some((own, (own.faults)(json)?))) {
        (own.report)(own.endpoint, format!("the reply breaks its schema:\n{errors}").into());
    }
}

/// The same for a value that is not JSON yet. One that cannot be written fails later.
fn audit_value(own: &Option<Audit>, value: &impl Encode) {
    if let Some(Ok(json)) = own.as_ref().map(|_| crate::to_vec(value)) {
        audit(own, &json);
    }
}

#[allow(missing_docs)]
impl ReplyWriter {
    pub(super) fn new(endpoint: &'static Endpoint, report: Report) -> Self {
        let listed = Listed::default(&[]);
        Self { endpoint, report, listed, status: None, headers: HeaderMap::new(), audit: None }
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

    fn audit_by(&self, faults: fn(&[u8]) -> Option<Errors>) -> Option<Audit> {
        Some(Audit { endpoint: self.endpoint, report: Arc::clone(&self.report), faults })
    }

    /// In a debug build, the body or each of its items must be a valid `T`.
    #[must_use]
    pub fn of<T: Decode>(self) -> Self {
        if cfg!(debug_assertions) {
            Self { audit: self.audit_by(faults_of::<T>), ..self }
        } else {
            self
        }
    }

    /// The same for what a serializer has written.
    #[must_use]
    pub fn view_of<T: Decode>(self) -> Self {
        if cfg!(debug_assertions) {
            Self { audit: self.audit_by(broken_constraints::<T>), ..self }
        } else {
            self
        }
    }

    pub fn headers<T: FromForm + Encode>(mut self, headers: &T) -> Result<Self, Failure> {
        if cfg!(debug_assertions) {
            audit_value(&self.audit_by(faults_of::<T>), headers);
        }
        append_headers(&mut self.headers, headers)?;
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
        audit(&self.audit, json.as_bytes());
        let media_type = media::concrete(self.listed.media_types, "application/json");
        self.finish(Some(media_type), json)
    }

    pub fn text(self, value: impl Encode) -> Outcome {
        let content_type = text::content_type(self.listed.media_types);
        audit_value(&self.audit, &value);
        self.finish(Some(&content_type), text::encode(&content_type, text::to_text(&value)?)?)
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
        let chunks = chunks.catching_panics().map(move |chunk| chunk.map_err(&reported));
        self.finish(Some(media_type), Body::from_stream(chunks))
    }

    pub fn lines<T: Encode + 'static>(self, items: ItemStream<T>) -> Outcome {
        let media_type = media::concrete(self.listed.media_types, "application/jsonl");
        let items = self.audited(items, |item| item);
        self.stream(
            media_type,
            items.map(move |item| Ok(lines::json_line(&item?, media_type)?.into())),
        )
    }

    fn audited<T: 'static, V: Encode + 'static>(
        &self,
        items: ItemStream<T>,
        value: fn(&T) -> &V,
    ) -> ItemStream<T> {
        match self.audit.clone() {
            None => items,
            own => items.map(move |item| item.inspect(|item| audit_value(&own, value(item)))),
        }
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
        let events = self.audited(events, |event| &event.data);
        self.event_stream(events, |event| {
            let data = crate::to_string(&event.data)?;
            Ok(event.with_data(Some(data)))
        })
    }

    pub fn text_events<T: Encode + 'static>(self, events: ItemStream<Event<T>>) -> Outcome {
        let events = self.audited(events, |event| &event.data);
        self.event_stream(events, |event| {
            let data = text::to_text(&event.data)?;
            Ok(event.with_data(Some(data)))
        })
    }

    /// The data of each is an object with the fields of an event, and those go first.
    pub fn wrapped_events<T: Encode + 'static>(self, events: ItemStream<Event<T>>) -> Outcome {
        let events = self.audited(events, |event| &event.data);
        self.event_stream(events, |event| {
            let Fields { data, name, id, retry } = Fields::from_item(&event.data)?;
            Ok(Fields {
                data,
                name: name.or(event.name),
                id: id.or(event.id),
                retry: retry.or(event.retry),
            })
        })
    }

    /// Each item is an object with the fields of an event.
    pub fn whole_events<T: Encode + 'static>(self, items: ItemStream<T>) -> Outcome {
        let items = self.audited(items, |item| item);
        self.event_stream(items, |item| Fields::from_item(&item))
    }
}
