//! From a request to its generated struct.

use axum::body::{Body, HttpBody};
use axum::extract::Request;

use super::matching::Captures;
use crate::http::axum::body::{Encoding, Sent};
use crate::http::operation::headers::{content_type, decode_cookies, decode_headers};
use crate::http::operation::table::{self, Endpoint, Fit};
use crate::http::operation::{Head, Payload, lines, text};
use crate::json::formats::upload::{Upload, Uploads};
use crate::json::read;
use crate::{Code, Decode, Errors, Fault, FromForm, Reader, Selectable, Selection};

/// A request that has arrived. Each method notes its faults, so that all come back together.
pub struct RequestReader {
    head: Head,
    captures: Captures,
    sent: Sent,
    /// Which of the operation's bodies it has.
    body: Option<usize>,
    errors: Errors,
}

#[allow(missing_docs)]
impl RequestReader {
    pub(super) async fn receive(
        endpoint: &Endpoint,
        head: Head,
        captures: Captures,
        body: Body,
    ) -> Result<Self, Errors> {
        let content_type = content_type(&head.headers);
        let (limits, bytes) = (head.limits(), Default::default());
        let mut sent = Sent { content_type, bytes, limits };
        let mut chosen = None;
        if !endpoint.bodies.is_empty() {
            chosen = body_for(endpoint, &sent.content_type);
            // A body of the wrong type is not even read.
            if chosen.is_none() && body.size_hint().lower() > 0 {
                return Err(unsupported(endpoint));
            }
            let mut request = Request::new(body);
            request.extensions_mut().clone_from(&head.extensions);
            sent = sent.receive(request).await?;
            match (sent.bytes.is_empty(), chosen) {
                (true, _) if !endpoint.needs_body => chosen = None,
                (true, None) => {
                    return Err(Fault::new(Code::Required, "A body is required.").into());
                }
                (false, None) => return Err(unsupported(endpoint)),
                (_, Some(_)) => {}
            }
        }
        Ok(Self { head, captures, sent, body: chosen, errors: Errors::default() })
    }

    pub(super) fn into_errors(mut self) -> Errors {
        self.errors.truncated |= self.errors.len() > self.sent.limits.faults;
        self.errors.faults.truncate(self.sent.limits.faults);
        self.errors
    }

    fn noted<T>(&mut self, outcome: Result<T, Errors>) -> Option<T> {
        outcome.map_err(|errors| self.note(errors)).ok()
    }

    fn note(&mut self, errors: Errors) {
        // The first fault decides the status, and what cannot be read goes before what is not valid.
        let at = if errors.status() == 422 { self.errors.len() } else { 0 };
        self.errors.truncated |= errors.truncated;
        self.errors.faults.splice(at..at, errors.faults);
    }

    fn query_text(&self) -> &str {
        self.head.uri.query().unwrap_or_default()
    }

    pub fn head(&mut self) -> Head {
        std::mem::take(&mut self.head)
    }

    pub fn path<T: FromForm>(&mut self) -> Option<T> {
        let pairs = self.captures.iter().map(|(name, value)| (*name, value.as_str()));
        self.noted(self.sent.limits.decode_path(pairs))
    }

    pub fn query<T: FromForm>(&mut self) -> Option<T> {
        self.noted(self.sent.limits.decode_query(self.query_text()))
    }

    pub fn headers<T: FromForm>(&mut self) -> Option<T> {
        self.noted(decode_headers(&self.head.headers, self.sent.limits))
    }

    pub fn cookies<T: FromForm>(&mut self) -> Option<T> {
        self.noted(decode_cookies(&self.head.headers, self.sent.limits))
    }

    pub fn selection<T: Selectable>(&mut self) -> Option<Selection<T>> {
        let size = read::check_size(self.query_text().len(), self.sent.limits);
        self.noted(size.and_then(|()| Selection::parse(self.query_text())))
    }

    /// The index of the body's media types. `None` if there is no body.
    pub fn body(&self) -> Option<usize> {
        self.body
    }

    /// For a body that may be left out.
    pub fn optional<T>(&mut self, read: fn(&mut Self) -> Option<T>) -> Option<Option<T>> {
        if self.body.is_some() { read(self).map(Some) } else { Some(None) }
    }

    pub fn json<T: Decode>(&mut self) -> Option<T> {
        self.noted(self.sent.limits.decode(&self.sent.bytes))
    }

    fn is_form(&self) -> bool {
        matches!(self.sent.encoding(), Ok(Encoding::Form | Encoding::Multipart))
    }

    /// A form, a multipart form or JSON.
    pub fn form<T: FromForm>(&mut self) -> Option<T> {
        if self.is_form() {
            self.noted(crate::http::axum::Body::read(&self.sent).map(|own| own.0))
        } else {
            self.json()
        }
    }

    pub fn json_payload<T>(&mut self) -> Option<Payload<T>> {
        Some(Payload::from_json(self.sent.bytes.clone()))
    }

    pub fn form_payload<T: FromForm>(&mut self) -> Option<Payload<T>> {
        if self.is_form() { self.noted(Payload::read(&self.sent)) } else { self.json_payload() }
    }

    /// For a body with keywords that its serializer does not see, such as the `maxItems` of a list.
    pub fn checked<T: Decode>(
        &mut self,
        read: fn(&mut Self) -> Option<Payload<T>>,
    ) -> Option<Payload<T>> {
        let payload = read(self)?;
        self.noted(self.sent.limits.max_bytes(usize::MAX).decode::<T>(&payload)).and(Some(payload))
    }

    pub fn text<T: Decode>(&mut self) -> Option<T> {
        self.noted(text::decode(&self.sent.content_type, &self.sent.bytes, self.sent.limits))
    }

    /// The whole body as a file, with the limits of its schema.
    pub fn file<T: Decode>(&mut self) -> Option<T> {
        let media_type = Some(self.sent.content_type.as_str()).filter(|own| !own.is_empty());
        let mut uploads = Uploads::new();
        let token = uploads.add(Upload { name: None, media_type, bytes: &self.sent.bytes });
        let json = format!("\"{token}\"");
        let mut reader = Reader::new(&json, self.sent.limits.max_bytes(usize::MAX));
        reader.uploads = Some(&uploads);
        let file = T::decode(&mut reader);
        let outcome = reader.finish(file);
        self.noted(outcome)
    }

    pub fn lines<T: Decode>(&mut self) -> Option<Vec<T>> {
        let (bytes, limits) = (self.sent.bytes.clone(), self.sent.limits);
        let items =
            bytes.split(|byte| *byte == b'\n').filter_map(|line| lines::item_of(line, limits));
        let (mut all, mut is_valid) = (Vec::new(), true);
        for (index, item) in items.enumerate() {
            let at_index = |mut errors: Errors| {
                errors
                    .faults
                    .iter_mut()
                    .for_each(|own| own.pointer.insert_str(0, &format!("/{index}")));
                errors
            };
            match self.noted(item.map_err(at_index)) {
                Some(item) => all.push(item),
                None if self.errors.len() > limits.faults => return None,
                None => is_valid = false,
            }
        }
        is_valid.then_some(all)
    }
}

fn body_for(endpoint: &Endpoint, content_type: &str) -> Option<usize> {
    // RFC 9110 allows this guess.
    let content_type =
        if content_type.is_empty() { "application/octet-stream" } else { content_type };
    let fits = endpoint.bodies.iter().enumerate().filter_map(|(index, listed)| {
        Some((table::fit(content_type, listed).filter(|fit| *fit < Fit::Syntax)?, index))
    });
    fits.min().map(|(_, index)| index)
}

fn unsupported(endpoint: &Endpoint) -> Errors {
    let listed = endpoint.bodies.concat();
    let message = format!("The content type must be {}.", listed.join(" or "));
    Fault::new(Code::UnsupportedMediaType, message).with_limit(listed).into()
}
