//! From a request to its generated struct.

use std::borrow::Cow;
use std::sync::Arc;

use axum::body::{Body, HttpBody};

use super::keywords::Keywords;
use super::matching::Captures;
use crate::http::axum::arrival::{Arrival, size_limit};
use crate::http::axum::body::{Encoding, Sent};
use crate::http::form;
use crate::http::operation::headers::{content_type, decode_cookies, decode_headers};
use crate::http::operation::media::{self, Fit};
use crate::http::operation::table::{Endpoint, Scheme};
use crate::http::operation::{FromReply, Head, Payload, Written, lines, text};
use crate::json::check::Check;
use crate::json::formats::upload::{Passed, Upload, Uploads};
use crate::json::read;
use crate::{Code, Decode, Errors, Fault, FromForm, Limits, Reader, Selectable, Selection};

/// A request that has arrived. Each method notes its faults, so that all come back together.
pub struct RequestReader {
    head: Head,
    captures: Captures,
    /// Where the service's credentials are, which are no members of an object.
    schemes: Option<Arc<[Scheme]>>,
    pub(super) sent: Sent,
    /// The body, if the handler takes it as it arrives.
    pub(super) arriving: Option<super::upload::Arriving>,
    /// Which of the operation's bodies it has.
    body: Option<usize>,
    keywords: Option<Keywords>,
    errors: Errors,
}

#[allow(missing_docs)]
impl RequestReader {
    pub(super) async fn receive(
        endpoint: &Endpoint,
        mut head: Head,
        captures: Captures,
        schemes: Option<Arc<[Scheme]>>,
        body: Body,
    ) -> Result<Self, Errors> {
        let content_type = content_type(&head.headers);
        // `--lenient` is for what a client reads.
        let (limits, bytes) = (Limits { is_exact: true, ..head.limits() }, Default::default());
        let mut sent = Sent { content_type, bytes, limits };
        let (mut chosen, mut arriving) = (None, None);
        if !endpoint.bodies.is_empty() {
            chosen = body_for(endpoint, &sent.content_type);
            // A body of the wrong type is not even read.
            if chosen.is_none() && body.size_hint().lower() > 0 {
                return Err(unsupported(endpoint));
            }
            let limit = size_limit(&mut head.extensions, limits, endpoint.file_bytes);
            let is_empty = if endpoint.is_streamed && chosen.is_some() {
                let is_empty = body.is_end_stream();
                let kept = size_limit(&mut head.extensions, limits, 0);
                arriving = Some(super::upload::Arriving::new(body, limit, kept, endpoint, &sent)?);
                is_empty
            } else {
                sent.bytes = Arrival::new(body, limit, limits)?.whole().await?;
                sent.limits.bytes = limits.bytes.max(sent.bytes.len());
                sent.bytes.is_empty()
            };
            match (is_empty, chosen) {
                (true, _) if !endpoint.needs_body => chosen = None,
                (true, None) => {
                    return Err(Fault::new(Code::Required, "A body is required.").into());
                }
                (false, None) => return Err(unsupported(endpoint)),
                (_, Some(_)) => {}
            }
        }
        let (keywords, errors) = Default::default();
        Ok(Self { head, captures, schemes, sent, arriving, body: chosen, keywords, errors })
    }

    pub(super) fn into_errors(mut self) -> Errors {
        self.errors.truncated |= self.errors.len() > self.sent.limits.faults;
        self.errors.faults.truncate(self.sent.limits.faults);
        self.errors
    }

    pub(crate) fn limits(&self) -> Limits {
        self.sent.limits
    }

    pub(crate) fn noted<T>(&mut self, outcome: Result<T, Errors>) -> Option<T> {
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
        let mut query = Cow::from(self.query_text());
        if self.schemes.is_some() {
            let is_secret = |pair: &str| {
                let is_it = |key: &str, own: &_| matches!(own, Scheme::Query(name) if *name == key);
                form_urlencoded::parse(pair.as_bytes())
                    .any(|(key, _)| self.is_secret::<T>(&key, is_it))
            };
            query = Vec::from_iter(query.split('&').filter(|own| !is_secret(own))).join("&").into();
        }
        self.noted(self.sent.limits.decode_query(&query))
    }

    /// Whether a key is that of a credential, and not also a parameter's.
    fn is_secret<T: FromForm>(&self, key: &str, is_it: impl Fn(&str, &Scheme) -> bool) -> bool {
        let mut schemes = self.schemes.iter().flat_map(|own| own.iter());
        schemes.any(|own| is_it(key, own)) && !form::declares::<T>(key)
    }

    pub fn headers<T: FromForm>(&mut self) -> Option<T> {
        self.noted(decode_headers(&self.head.headers, self.sent.limits))
    }

    pub fn cookies<T: FromForm>(&mut self) -> Option<T> {
        let is_it = |key: &str, own: &_| matches!(own, Scheme::Cookie(name) if *name == key);
        let is_secret = |key: &str| self.is_secret::<T>(key, is_it);
        self.noted(decode_cookies(&self.head.headers, is_secret, self.sent.limits))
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

    /// Has the body that is read next checked for what its reader does not see, such as the
    /// `maxItems` of a list. The check does not see the `ignored` members of its objects.
    pub fn held_to(&mut self, check: Check, ignored: &'static [&'static str]) -> &mut Self {
        self.keywords = Some(Keywords::Around(check, ignored));
        self
    }

    /// The same for the number of its bytes.
    pub fn sized(&mut self, min: usize, max: Option<usize>) -> &mut Self {
        self.keywords = Some(Keywords::Size(min, max));
        self
    }

    /// The same for a body that has a patch type, and must be a `T` unless it is a merge patch.
    pub fn whole_unless_patch<T: Decode>(&mut self) -> &mut Self {
        let whole = Keywords::Whole(|json, limits| limits.decode::<T>(json).map(drop));
        self.keywords = self.head.has_whole_body().then_some(whole);
        self
    }

    fn meets_keywords(&mut self, body: &[u8]) -> Option<()> {
        let limits = self.sent.limits.max_bytes(usize::MAX);
        let outcome = self.keywords.take().map_or(Ok(()), |own| own.check(body, limits));
        self.noted(outcome)
    }

    fn payload<T>(&mut self, payload: Payload<T>) -> Option<Payload<T>> {
        self.meets_keywords(&payload).and(Some(payload))
    }

    pub fn json<T: Decode>(&mut self) -> Option<T> {
        self.meets_keywords(&self.sent.bytes.clone())?;
        self.noted(self.sent.limits.decode(&self.sent.bytes))
    }

    fn is_form(&self) -> bool {
        matches!(self.sent.encoding(), Ok(Encoding::Form | Encoding::Multipart))
    }

    /// A form, a multipart form or JSON.
    pub fn form<T: FromForm>(&mut self) -> Option<T> {
        if self.is_form() {
            if self.keywords.is_some() {
                self.form_payload::<T>()?;
            }
            self.noted(crate::http::axum::Body::read(&self.sent).map(|own| own.0))
        } else {
            self.json()
        }
    }

    pub fn json_payload<T>(&mut self) -> Option<Payload<T>> {
        self.payload(Payload::from_json(self.sent.bytes.clone()))
    }

    /// The body of a webhook that the sender's serializer has written.
    pub fn written<T, View>(&mut self) -> Option<Written<T, View>> {
        self.noted(FromReply::from_reply(&self.sent.bytes, self.sent.limits))
    }

    pub fn form_payload<T: FromForm>(&mut self) -> Option<Payload<T>> {
        if !self.is_form() {
            return self.json_payload();
        }
        self.noted(Payload::read(&self.sent)).and_then(|payload| self.payload(payload))
    }

    pub fn text<T: Decode>(&mut self) -> Option<T> {
        self.noted(text::decode(&self.sent.content_type, &self.sent.bytes, self.sent.limits))
    }

    /// The whole body as a file, with the limits of its schema.
    pub fn file<T: Decode>(&mut self) -> Option<T> {
        self.meets_keywords(&self.sent.bytes.clone())?;
        self.noted(decode_file(&self.sent, None))
    }

    pub fn lines<T: Decode>(&mut self) -> Option<Vec<T>> {
        if self.keywords.is_some() {
            self.lines_payload::<T>()?;
        }
        self.each_line(|json, limits| limits.decode(json))
    }

    /// The lines as one list of JSON.
    pub fn lines_payload<T>(&mut self) -> Option<Payload<Vec<T>>> {
        let mut list = Vec::with_capacity(self.sent.bytes.len() + 2);
        list.push(b'[');
        self.each_line(|json, limits| {
            // Each line must be one value, or `1,2` would pass for two items.
            read::document(read::as_utf8(json, limits)?, limits, |r| r.skip())?;
            list.extend((list.len() > 1).then_some(b','));
            list.extend_from_slice(json);
            Ok(())
        })?;
        list.push(b']');
        self.payload(Payload::from_json(list.into()))
    }

    fn each_line<T>(
        &mut self,
        mut read: impl FnMut(&[u8], Limits) -> Result<T, Errors>,
    ) -> Option<Vec<T>> {
        let (bytes, limits) = (self.sent.bytes.clone(), self.sent.limits);
        let items = lines::items(&bytes).map(|json| read(json, limits));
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

/// The whole body as a file. With `passed`, a handler has taken its bytes.
pub(super) fn decode_file<T: Decode>(sent: &Sent, passed: Option<Passed>) -> Result<T, Errors> {
    let media_type = Some(sent.content_type.as_str()).filter(|own| !own.is_empty());
    let mut uploads = Uploads::new();
    let token = uploads.add(Upload { name: None, media_type, bytes: &sent.bytes, passed });
    let json = format!("\"{token}\"");
    let mut reader = Reader::new(&json, sent.limits.max_bytes(usize::MAX));
    reader.uploads = Some(&uploads);
    let file = T::decode(&mut reader);
    reader.finish(file)
}

fn body_for(endpoint: &Endpoint, content_type: &str) -> Option<usize> {
    // RFC 9110 allows this guess.
    let content_type =
        if content_type.is_empty() { "application/octet-stream" } else { content_type };
    let fits = endpoint.bodies.iter().enumerate().filter_map(|(index, listed)| {
        Some((media::fit(content_type, listed).filter(Fit::is_listed)?, index))
    });
    fits.min().map(|(_, index)| index)
}

fn unsupported(endpoint: &Endpoint) -> Errors {
    let listed = endpoint.bodies.concat();
    let message = format!("The content type must be {}.", listed.join(" or "));
    Fault::new(Code::UnsupportedMediaType, message).with_limit(listed).into()
}
