//! From a generated struct to a request.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use http::header::{ACCEPT, CONTENT_LENGTH};
use http::{HeaderMap, Request};

use crate::http::form::multipart::Header;
use crate::http::form::template;
use crate::http::form::write::{Spelling, escaped};
use crate::http::operation::headers::header;
use crate::http::operation::table::{Endpoint, MediaTypes, Scheme, Secrets};
use crate::http::operation::{Basic, Head, Payload, lines, media, text};
use crate::{
    Encode, EncodeError, File, FromForm, HookError, RawJson, Selection, to_pairs, to_path, to_query,
};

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
    body: Vec<u8>,
    head: Head,
}

fn whole(error: impl Into<HookError>) -> EncodeError {
    EncodeError::new(String::new(), error.into())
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
        for (name, value) in to_pairs(value)? {
            let (name, value) = header(&name, &value)?;
            self.headers.try_append(name, value).map_err(whole)?;
        }
        Ok(())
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
        let (name, value) = header("content-type", content_type)?;
        self.body = body.into();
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
                let form = spelling.multipart(json)?;
                self.set_body(&form.content_type, form.body)
            }
            _ => self.json_text(json),
        }
    }

    pub fn json(&mut self, value: &impl Encode) -> Outcome {
        self.json_text(crate::to_vec(value)?)
    }

    pub fn form<T: FromForm + Encode>(&mut self, value: &T) -> Outcome {
        self.form_text(Spelling::of::<T>(), &crate::to_string(value)?)
    }

    pub fn json_payload<T>(&mut self, payload: &Payload<T>) -> Outcome {
        self.json_text(&**payload)
    }

    pub fn form_payload<T: FromForm>(&mut self, payload: &Payload<T>) -> Outcome {
        self.form_text(Spelling::of::<T>(), str::from_utf8(payload).map_err(whole)?)
    }

    pub fn text(&mut self, value: &impl Encode) -> Outcome {
        self.set_body(&text::content_type(self.media_types), text::to_text(value)?)
    }

    pub fn file(&mut self, value: &impl Encode) -> Outcome {
        let file =
            File::parse(&text::to_text(value)?).ok_or_else(|| whole("the data URL is damaged"))?;
        let media_type =
            media::of_bytes(file.media_type.as_deref(), self.media_types).map_err(whole)?;
        self.set_body(media_type, file.bytes)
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

    pub(super) fn finish(
        mut self,
        base: &str,
        credentials: &BTreeMap<&str, Secrets>,
    ) -> Result<Request<Vec<u8>>, EncodeError> {
        let endpoint = self.endpoint;
        let held = endpoint.security.iter().find_map(|own| Some((own, credentials.get(own.name)?)));
        if let Some((requirement, Secrets(secrets))) = held {
            let mut all = requirement.schemes.iter().zip(secrets);
            all.try_for_each(|(&scheme, secret)| self.authorize(scheme, secret))?;
        }
        if !self.cookies.is_empty() {
            self.secret_header("cookie", &self.cookies.join("; "))?;
        }
        let accepted: indexmap::IndexSet<&str> =
            endpoint.replies.iter().flat_map(|own| own.media_types).copied().collect();
        if !accepted.is_empty() && !self.headers.contains_key(ACCEPT) {
            self.headers.extend([header("accept", &Vec::from_iter(accepted).join(", "))?]);
        }
        // Some servers refuse such a request if it does not say that it is empty.
        if self.body.is_empty() && matches!(endpoint.method, "POST" | "PUT" | "PATCH") {
            self.headers.insert(CONTENT_LENGTH, 0.into());
        }
        self.headers.extend(self.head.headers);

        let path = self.path.unwrap_or_else(|| {
            let segments = template::segments(endpoint.path_and_query().0);
            segments.map(|own| own.end).collect::<Vec<_>>().join("/")
        });
        self.query.retain(|own| !own.is_empty());
        let mark = if self.query.is_empty() { "" } else { "?" };
        let uri = format!("{base}{path}{mark}{}", self.query.join("&"));
        let mut request =
            Request::builder().method(endpoint.method).uri(uri).body(self.body).map_err(whole)?;
        (*request.headers_mut(), *request.extensions_mut()) = (self.headers, self.head.extensions);
        Ok(request)
    }
}
