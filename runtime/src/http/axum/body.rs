//! A request's body as it was sent.

use std::borrow::Cow;

use axum::body::Bytes;
use axum::extract::Request;
use axum::http::header;
use percent_encoding::{NON_ALPHANUMERIC, percent_decode, utf8_percent_encode};

use super::arrival::{Arrival, size_limit};
use crate::http::form::is_json;
use crate::http::form::multipart::Header;
use crate::json::read;
use crate::{Code, Errors, Fault, Limits};

pub(crate) struct Sent {
    pub(crate) content_type: String,
    pub(crate) bytes: Bytes,
    pub(crate) limits: Limits,
}

#[derive(PartialEq)]
pub(crate) enum Encoding {
    Json,
    Form,
    Multipart,
}

fn unsupported(expected: &str) -> Errors {
    let message = format!("The content type must be that of {expected}.");
    Fault::new(Code::UnsupportedMediaType, message).into()
}

impl Sent {
    /// With no bytes yet.
    pub(crate) fn announced_by(request: &Request) -> Self {
        let header = request.headers().get(header::CONTENT_TYPE);
        Self {
            content_type: header.and_then(|own| own.to_str().ok()).unwrap_or_default().to_owned(),
            bytes: Bytes::new(),
            limits: super::limits_in(request.extensions()),
        }
    }

    pub(crate) async fn receive(self, mut request: Request) -> Result<Self, Errors> {
        let limit = size_limit(request.extensions_mut(), self.limits, 0);
        let bytes = Arrival::new(request.into_body(), limit, self.limits)?.whole().await?;
        Ok(Self { bytes, ..self })
    }

    pub(crate) fn encoding(&self) -> Result<Encoding, Errors> {
        match Header(&self.content_type).essence().as_str() {
            "application/x-www-form-urlencoded" => Ok(Encoding::Form),
            "multipart/form-data" => Ok(Encoding::Multipart),
            other if is_json(other) => Ok(Encoding::Json),
            _ => Err(unsupported("JSON or a form")),
        }
    }

    pub(crate) fn expect_json(&self) -> Result<(), Errors> {
        if self.encoding() == Ok(Encoding::Json) { Ok(()) } else { Err(unsupported("JSON")) }
    }

    /// A URL-encoded form, with its escapes in UTF-8 whatever charset the content type names.
    pub(crate) fn form_text(&self) -> Result<Cow<'_, str>, Errors> {
        let label = Header(&self.content_type).parameter("charset").unwrap_or("utf-8");
        let charset = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
            .filter(|charset| charset.is_ascii_compatible())
            .ok_or_else(|| unsupported("a form in a known charset"))?;
        let damaged = || {
            let message = format!("The form is not {}.", charset.name());
            Errors::from(Fault::new(Code::ParseError, message))
        };
        if charset == encoding_rs::UTF_8 {
            let text = simdutf8::basic::from_utf8(&self.bytes).map_err(|_| damaged())?;
            return Ok(read::unmarked(text).into());
        }
        let is_delimiter = |byte: &u8| b"&=+,|".contains(byte);
        let mut form = String::with_capacity(self.bytes.len());
        for piece in self.bytes.split_inclusive(is_delimiter) {
            let (run, delimiter) = match piece.split_last() {
                Some((last, run)) if is_delimiter(last) => (run, Some(char::from(*last))),
                _ => (piece, None),
            };
            let bytes: Vec<u8> = percent_decode(run).collect();
            let text = charset.decode_without_bom_handling_and_without_replacement(&bytes);
            form.extend(utf8_percent_encode(&text.ok_or_else(damaged)?, NON_ALPHANUMERIC));
            form.extend(delimiter);
        }
        Ok(form.into())
    }
}
