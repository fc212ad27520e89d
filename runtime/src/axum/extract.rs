//! From requests to values.

use std::marker::PhantomData;

use axum::body::Bytes;
use axum::extract::{FromRequest, FromRequestParts, OptionalFromRequest, Request};
use axum::http::request::Parts;

use super::body::{Encoding, Sent};
use super::{Json, limits_in, path};
use crate::{Decode, Errors, Fault, FromForm, Selectable, Selection, form};

/// A body that is JSON, a form or a multipart form, by its content type, decoded.
/// `Option<Body<T>>` is `None` for a request with no body.
#[derive(Debug, Clone)]
pub struct Body<T>(pub T);

/// Such a body as JSON, not yet decoded, for a serializer's `read_` methods. `T` is the input or
/// patch type whose fields a form has. It derefs to the bytes.
pub struct Payload<T> {
    json: Bytes,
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

impl<T: Decode> Json<T> {
    fn read(sent: &Sent) -> Result<Self, Errors> {
        sent.expect_json()?;
        sent.limits.decode(&sent.bytes).map(Self)
    }
}

impl<T: FromForm> Body<T> {
    fn read(sent: &Sent) -> Result<Self, Errors> {
        let value = match sent.encoding()? {
            Encoding::Json => sent.limits.decode(&sent.bytes),
            Encoding::Form => sent.limits.max_bytes(usize::MAX).decode_query(&sent.form_text()?),
            Encoding::Multipart => sent.limits.decode_multipart(&sent.content_type, &sent.bytes),
        };
        value.map(Self)
    }
}

impl<T: FromForm> Payload<T> {
    fn read(sent: &Sent) -> Result<Self, Errors> {
        let limits = sent.limits.max_bytes(usize::MAX);
        let json = match sent.encoding()? {
            Encoding::Json => sent.bytes.clone(),
            Encoding::Form => limits.query_to_json::<T>(&sent.form_text()?)?.into(),
            Encoding::Multipart => {
                limits.multipart_to_json::<T>(&sent.content_type, &sent.bytes)?.into()
            }
        };
        Ok(Self { json, layout: PhantomData })
    }
}

macro_rules! body_extractors {
    ($($extractor:ident<T: $bound:ident>, after $check:ident;)*) => {$(
        impl<T: $bound, S: Sync> FromRequest<S> for $extractor<T> {
            type Rejection = Errors;

            async fn from_request(request: Request, _: &S) -> Result<Self, Errors> {
                // A body of the wrong type is not even read.
                let announced = Sent::announced_by(&request);
                announced.$check()?;
                Self::read(&announced.receive(request).await?)
            }
        }

        impl<T: $bound, S: Sync> OptionalFromRequest<S> for $extractor<T> {
            type Rejection = Errors;

            async fn from_request(request: Request, _: &S) -> Result<Option<Self>, Errors> {
                let sent = Sent::announced_by(&request).receive(request).await?;
                (!sent.bytes.is_empty()).then(|| Self::read(&sent)).transpose()
            }
        }
    )*};
}

body_extractors! {
    Json<T: Decode>, after expect_json;
    Body<T: FromForm>, after encoding;
    Payload<T: FromForm>, after encoding;
}

impl<T: FromForm, S: Sync> FromRequestParts<S> for Query<T> {
    type Rejection = Errors;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Errors> {
        limits_in(&parts.extensions).decode_query(parts.uri.query().unwrap_or_default()).map(Self)
    }
}

impl<T: FromForm, S: Sync> FromRequestParts<S> for Path<T> {
    type Rejection = Errors;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Errors> {
        let pairs = path::parameters(parts).await?;
        let pairs = pairs.iter().map(|(name, value)| (name.as_str(), value.as_str()));
        limits_in(&parts.extensions).decode_path(pairs).map(Self)
    }
}

impl<T: FromForm, S: Sync> FromRequestParts<S> for Headers<T> {
    type Rejection = Errors;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Errors> {
        let mut pairs = Vec::with_capacity(parts.headers.len());
        for (name, value) in &parts.headers {
            match str::from_utf8(value.as_bytes()) {
                Ok(value) => pairs.push((name.as_str(), value)),
                Err(_) if form::declares::<T>(name.as_str()) => {
                    return Err(Fault::invalid("This header is not UTF-8.").at(name).into());
                }
                Err(_) => {}
            }
        }
        limits_in(&parts.extensions).decode_pairs(pairs).map(Self)
    }
}

impl<T: Selectable, S: Sync> FromRequestParts<S> for Selection<T> {
    type Rejection = Errors;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Errors> {
        let query = parts.uri.query().unwrap_or_default();
        crate::read::check_size(query.len(), limits_in(&parts.extensions))?;
        Self::parse(query)
    }
}
