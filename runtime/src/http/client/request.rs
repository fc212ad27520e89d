//! From a generated struct to a request.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use http::header::{ACCEPT, CONTENT_LENGTH, CONTENT_TYPE, TRANSFER_ENCODING};
use http::{HeaderMap, Request};

use super::keyring::Keyring;
use super::{Address, whole};
use crate::http::form::multipart::Header;
use crate::http::form::write::outgoing::Outgoing;
use crate::http::form::write::{Spelling, escaped};
use crate::http::form::{is_json, template};
use crate::http::operation::headers::{append_headers, content_type, header};
use crate::http::operation::table::{Endpoint, MediaTypes, Scheme};
use crate::http::operation::{Basic, Head, Payload, lines, media, text};
use crate::json::formats::file_source::Aside;
use crate::{Encode, EncodeError, File, FromForm, RawJson, Selection, to_pairs, to_path, to_query};

/// What a request has for the connection that it came over, or for the body as it was sent.
const NOT_FORWARDED: &str = "accept-encoding connection content-encoding expect host keep-alive \
    proxy-authorization proxy-connection te trailer upgrade";

type Outcome = Result<(), EncodeError>;

/// Collects the parts of a request.
pub struct RequestWriter {
    endpoint: &'static Endpoint,
    /// `None` if it has no parameters.
    path: Option<String>,
    query: Vec<String>,
    headers: HeaderMap,
    cookies: Vec<String>,
    /// Those of the body that is being written.
    media_types: MediaTypes,
    body: Outgoing,
    head: Head,
}

#[allow(missing_docs)]
impl RequestWriter {
    pub(super) fn new(endpoint: &'static Endpoint) -> Self {
        let (path, headers, cookies, body, head) = Default::default();
        let query = vec![endpoint.path_and_query().1.to_owned()];
        let media_types = endpoint.bodies.first().copied().unwrap_or_default();
        Self { endpoint, path, query, headers, cookies, media_types, body, head }
    }

    pub fn head(&mut self, head: &Head) -> Outcome {
        self.head = head.clone();
        Ok(())
    }

    pub fn path<T: FromForm + Encode>(&mut self, value: &T) -> Outcome {
        self.path = Some(to_path(self.endpoint.path_and_query().0, value)?);
        Ok(())
    }

    pub fn query<T: FromForm + Encode>(&mut self, value: &T) -> Outcome {
        self.query.push(to_query(value)?);
        Ok(())
    }

    pub fn selection<T>(&mut self, selection: &Selection<T>) -> Outcome {
        selection.pairs.iter().for_each(|(name, value)| self.pair(name, value));
        Ok(())
    }

    pub fn headers<T: FromForm + Encode>(&mut self, value: &T) -> Outcome {
        append_headers(&mut self.headers, value)
    }

    pub fn cookies<T: FromForm + Encode>(&mut self, value: &T) -> Outcome {
        to_pairs(value)?.iter().try_for_each(|(name, value)| self.cookie(name, value))
    }

    fn pair(&mut self, name: &str, value: &str) {
        self.query.push(format!("{}={}", escaped(name), escaped(value)));
    }

    fn cookie(&mut self, name: &str, value: &str) -> Outcome {
        let is_token = http::HeaderName::try_from(name).is_ok();
        if !is_token || value.contains(';') || value.starts_with('"') {
            return Err(EncodeError::at_key(name, "a cookie's name must be a token, and its value cannot have `;` or start with a quote".into()));
        }
        self.cookies.push(format!("{name}={value}"));
        Ok(())
    }

    fn secret_header(&mut self, name: &str, value: &str) -> Outcome {
        let (name, mut value) = header(name, value)?;
        value.set_sensitive(true);
        self.headers.try_insert(name, value).map(drop).map_err(whole)
    }

    /// Chooses among several bodies, by their place in the table.
    pub fn body(&mut self, index: usize) -> &mut Self {
        self.media_types = self.endpoint.bodies[index];
        self
    }

    fn set_body(&mut self, content_type: &str, body: impl Into<Vec<u8>>) -> Outcome {
        self.set_outgoing(content_type, body.into().into())
    }

    fn set_outgoing(&mut self, content_type: &str, body: Outgoing) -> Outcome {
        let (name, value) = header("content-type", content_type)?;
        self.body = body;
        self.headers.try_insert(name, value).map(drop).map_err(whole)
    }

    fn json_text(&mut self, json: impl Into<Vec<u8>>) -> Outcome {
        self.set_body(media::concrete(self.media_types, "application/json"), json)
    }

    fn form_text(&mut self, spelling: Spelling, json: &str) -> Outcome {
        let media_type = media::concrete(self.media_types, "application/json");
        match Header(media_type).essence().as_str() {
            "application/x-www-form-urlencoded" => self.set_body(media_type, spelling.query(json)?),
            "multipart/form-data" => {
                let (content_type, body) = spelling.multipart(json)?;
                self.set_outgoing(&content_type, body)
            }
            _ => self.json_text(json),
        }
    }

    pub fn json(&mut self, value: &impl Encode) -> Outcome {
        self.json_text(crate::to_vec(value)?)
    }

    pub fn form<T: FromForm + Encode>(&mut self, value: &T) -> Outcome {
        if Header(media::concrete(self.media_types, "")).essence() != "multipart/form-data" {
            return self.form_text(Spelling::of::<T>(), &crate::to_string(value)?);
        }
        let (content_type, body) = Spelling::of::<T>().multipart_of(value)?;
        self.set_outgoing(&content_type, body)
    }

    pub fn json_payload<T>(&mut self, payload: &Payload<T>) -> Outcome {
        self.json_text(&**payload)
    }

    pub fn form_payload<T: FromForm>(&mut self, payload: &Payload<T>) -> Outcome {
        self.form_text(Spelling::of::<T>(), str::from_utf8(payload).map_err(whole)?)
    }

    pub fn text(&mut self, value: &impl Encode) -> Outcome {
        let content_type = text::content_type(self.media_types);
        self.set_body(&content_type, text::encode(&content_type, text::to_text(value)?)?)
    }

    pub fn file(&mut self, value: &impl Encode) -> Outcome {
        let (json, mut aside) = Aside::of(value)?;
        let file = match aside.files.pop() {
            Some((file, _)) => File { bytes: aside.bytes, ..file },
            None => File::parse(&crate::from_str::<String>(&json).map_err(whole)?)
                .ok_or_else(|| whole("the data URL is damaged"))?,
        };
        let media_type =
            media::of_bytes(file.media_type.as_deref(), self.media_types).map_err(whole)?;
        let files = Vec::from_iter(file.source.map(|own| (file.bytes.len(), own)));
        self.set_outgoing(media_type, Outgoing { bytes: file.bytes, files })
    }

    pub fn lines<T: Encode>(&mut self, items: &[T]) -> Outcome {
        let media_type = media::concrete(self.media_types, "application/jsonl");
        let mut body = Vec::new();
        for (index, item) in items.iter().enumerate() {
            body.extend(lines::json_line(item, media_type).map_err(|error| error.at(index))?);
        }
        self.set_body(media_type, body)
    }

    pub fn lines_payload<T>(&mut self, payload: &Payload<Vec<T>>) -> Outcome {
        let items: Vec<RawJson> = crate::from_slice(payload).map_err(whole)?;
        self.lines(&items)
    }

    fn authorize(&mut self, scheme: Scheme, Basic { user, password }: &Basic) -> Outcome {
        let secret = password.expose();
        match scheme {
            Scheme::Basic if user.contains(':') => Err(EncodeError::at_key(
                "authorization",
                "a user's name cannot have a colon".into(),
            )),
            Scheme::Basic => {
                let pair = STANDARD.encode(format!("{user}:{secret}"));
                self.secret_header("authorization", &format!("Basic {pair}"))
            }
            Scheme::Authorization(word) => {
                self.secret_header("authorization", &format!("{word} {secret}"))
            }
            Scheme::Header(name) => self.secret_header(name, secret),
            Scheme::Cookie(name) => self.cookie(name, secret),
            Scheme::Query(name) => {
                self.pair(name, secret);
                Ok(())
            }
        }
    }

    /// The headers of the request's `head` replace those of the same name. If a handler passes its
    /// request on, they are those that came in, and give way to what is written now.
    fn add_head(&mut self) {
        let is_forwarded = self.head.operation().is_some();
        let mut own = std::mem::take(&mut self.head.headers);
        own.remove(CONTENT_LENGTH);
        own.remove(TRANSFER_ENCODING);
        if is_forwarded {
            // Whether JSON is a merge patch is told by how it came.
            let is_json = |all: &HeaderMap| is_json(&Header(&content_type(all)).essence());
            if is_json(&own) && is_json(&self.headers) {
                self.headers.remove(CONTENT_TYPE);
            } else {
                own.remove(CONTENT_TYPE);
            }
            let written =
                self.headers.keys().filter(|name| *name != ACCEPT).map(|own| own.as_str());
            written.chain(NOT_FORWARDED.split(' ')).for_each(|name| _ = own.remove(name));
        }
        for (name, value) in &mut own {
            value
                .set_sensitive(value.is_sensitive() || name == "authorization" || name == "cookie");
        }
        self.headers.extend(own);
    }

    pub(super) fn finish(
        mut self,
        address: &Address,
        keyring: &Keyring,
    ) -> Result<Request<Outgoing>, EncodeError> {
        let endpoint = self.endpoint;
        for (scheme, secret) in keyring.for_security(endpoint.security) {
            self.authorize(scheme, secret)?;
        }
        if !self.cookies.is_empty() {
            self.secret_header("cookie", &self.cookies.join("; "))?;
        }
        let accepted = match endpoint.accept {
            "" => endpoint.reply_media_types(|_| true).join(", "),
            own => own.to_owned(),
        };
        if !accepted.is_empty() && !self.headers.contains_key(ACCEPT) {
            self.headers.extend([header("accept", &accepted)?]);
        }
        self.add_head();
        // Some servers refuse such a request if it does not say that it is empty.
        let is_empty = self.body.bytes.is_empty() && self.body.files.is_empty();
        if is_empty && matches!(endpoint.method, "POST" | "PUT" | "PATCH") {
            self.headers.insert(CONTENT_LENGTH, 0.into());
        }

        let mut uri = match (address, self.path) {
            (Address::Exact(url), _) => url.clone(),
            (Address::Base(base), Some(path)) => format!("{base}{path}"),
            (Address::Base(base), None) => {
                let segments = template::segments(endpoint.path_and_query().0);
                format!("{base}{}", segments.map(|own| own.end).collect::<Vec<_>>().join("/"))
            }
        };
        for pairs in self.query.iter().filter(|own| !own.is_empty()) {
            uri.extend([if uri.contains('?') { "&" } else { "?" }, pairs]);
        }
        let mut request =
            Request::builder().method(endpoint.method).uri(uri).body(self.body).map_err(whole)?;
        (*request.headers_mut(), *request.extensions_mut()) = (self.headers, self.head.extensions);
        Ok(request)
    }
}
