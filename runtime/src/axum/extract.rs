//! From requests to values.

use std::marker::PhantomData;

use axum::body::Bytes;
use axum::extract::{FromRequest, FromRequestParts, RawPathParams, Request};
use axum::http::request::Parts;
use axum::http::{StatusCode, header};

use super::Json;
use crate::{Code, Decode, Errors, Fault, FromForm, Limits, Selectable, Selection};

/// A body that is JSON, a form or a multipart form, by its content type, decoded.
#[derive(Debug, Clone)]
pub struct Body<T>(pub T);

/// Such a body as JSON, not yet decoded, for a serializer's `read_` methods. `T` is the input or
/// patch type whose fields a form has. It derefs to the bytes.
pub struct Payload<T> {
    json: Bytes,
    limits: Limits,
    layout: PhantomData<fn() -> T>,
}

/// The query string, decoded.
#[derive(Debug, Clone)]
pub struct Query<T>(pub T);

/// The parameters of the path, decoded.
#[derive(Debug, Clone)]
pub struct Path<T>(pub T);

/// The headers, decoded.
#[derive(Debug, Clone)]
pub struct Headers<T>(pub T);

impl<T> std::ops::Deref for Payload<T> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.json
    }
}

#[derive(PartialEq)]
enum Encoding {
    Json,
    Form,
    Multipart,
}

/// The encoding, and the header that says so.
fn encoding(request: &Request, allowed: &[Encoding]) -> Result<(Encoding, String), Errors> {
    let header = request
        .headers()
        .get(header::CONTENT_TYPE)
        .and_then(|value| value.to_str().ok())
        .unwrap_or_default();
    let encoding =
        match header.split(';').next().unwrap_or_default().trim().to_ascii_lowercase().as_str() {
            "application/x-www-form-urlencoded" => Some(Encoding::Form),
            "multipart/form-data" => Some(Encoding::Multipart),
            other => {
                (other == "application/json" || other.ends_with("+json")).then_some(Encoding::Json)
            }
        };
    let expected = if allowed.len() == 1 { "JSON" } else { "JSON or a form" };
    let unsupported = || {
        Fault::new(
            Code::UnsupportedMediaType,
            format!("The content type must be that of {expected}."),
        )
        .into()
    };
    encoding
        .filter(|encoding| allowed.contains(encoding))
        .map(|encoding| (encoding, header.to_owned()))
        .ok_or_else(unsupported)
}

async fn bytes(request: Request) -> Result<(Bytes, Limits), Errors> {
    let limits = request.extensions().get().copied().unwrap_or_default();
    let bytes =
        Bytes::from_request(request, &()).await.map_err(|rejection| match rejection.status() {
            StatusCode::PAYLOAD_TOO_LARGE => Fault::new(Code::TooLarge, "The body is too large."),
            _ => Fault::new(Code::ParseError, "The body could not be read."),
        })?;
    Ok((bytes, limits))
}

impl<T: Decode, S: Sync> FromRequest<S> for Json<T> {
    type Rejection = Errors;

    async fn from_request(request: Request, _: &S) -> Result<Self, Errors> {
        encoding(&request, &[Encoding::Json])?;
        let (json, limits) = bytes(request).await?;
        limits.decode(&json).map(Self)
    }
}

impl<T: FromForm, S: Sync> FromRequest<S> for Payload<T> {
    type Rejection = Errors;

    async fn from_request(request: Request, _: &S) -> Result<Self, Errors> {
        let (encoding, header) =
            encoding(&request, &[Encoding::Json, Encoding::Form, Encoding::Multipart])?;
        let (body, limits) = bytes(request).await?;
        let json = match encoding {
            Encoding::Json => body,
            Encoding::Form => {
                crate::query_to_json::<T>(crate::read::as_text(&body, limits)?)?.into()
            }
            Encoding::Multipart => crate::multipart_to_json::<T>(&header, &body)?.into(),
        };
        Ok(Self { json, limits, layout: PhantomData })
    }
}

impl<T: FromForm, S: Sync> FromRequest<S> for Body<T> {
    type Rejection = Errors;

    async fn from_request(request: Request, state: &S) -> Result<Self, Errors> {
        let payload = Payload::<T>::from_request(request, state).await?;
        payload.limits.decode(&payload).map(Self)
    }
}

impl<T: FromForm, S: Sync> FromRequestParts<S> for Query<T> {
    type Rejection = Errors;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Errors> {
        crate::from_query(parts.uri.query().unwrap_or_default()).map(Self)
    }
}

impl<T: FromForm, S: Sync> FromRequestParts<S> for Path<T> {
    type Rejection = Errors;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Errors> {
        let pairs = RawPathParams::from_request_parts(parts, &())
            .await
            .map_err(|_| Fault::new(Code::ParseError, "The path is not UTF-8."))?;
        crate::from_pairs(&pairs).map(Self)
    }
}

impl<T: FromForm, S: Sync> FromRequestParts<S> for Headers<T> {
    type Rejection = Errors;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Errors> {
        let values: Vec<_> = parts
            .headers
            .iter()
            .map(|(name, value)| (name.as_str(), String::from_utf8_lossy(value.as_bytes())))
            .collect();
        crate::from_pairs(values.iter().map(|(name, value)| (*name, &**value))).map(Self)
    }
}

impl<T: Selectable, S: Sync> FromRequestParts<S> for Selection<T> {
    type Rejection = Errors;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Errors> {
        Self::parse(parts.uri.query().unwrap_or_default())
    }
}
