//! From requests to values.

use axum::extract::{FromRequest, FromRequestParts, OptionalFromRequest, Request};
use axum::http::request::Parts;

use super::body::{Encoding, Sent};
use super::{Json, limits_in, path};
use crate::http::operation::Payload;
use crate::http::operation::headers::decode_headers;
use crate::{Decode, Errors, FromForm, Selectable, Selection};

/// A body that is JSON, a form or a multipart form, by its content type, decoded.
/// `Option<Body<T>>` is `None` for a request with no body.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// use specwire_runtime::axum::Body;
///
/// async fn handle(Body(body): Body<BookInput>) -> String {
///     body.title
/// }
/// let app: axum::Router = axum::Router::new().route("/books", axum::routing::post(handle));
/// ```
#[derive(Debug, Clone)]
pub struct Body<T>(pub T);

/// The query string, decoded.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// use specwire_runtime::axum::Query;
///
/// async fn handle(Query(query): Query<GetBookQuery>) -> String {
///     format!("{:?}", query.limit)
/// }
/// let app: axum::Router = axum::Router::new().route("/books", axum::routing::get(handle));
/// ```
#[derive(Debug, Clone)]
pub struct Query<T>(pub T);

/// The parameters of the path, decoded.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// use specwire_runtime::axum::Path;
///
/// async fn handle(Path(path): Path<GetBookPath>) -> String {
///     path.id.to_string()
/// }
/// let app: axum::Router = axum::Router::new().route("/books/{id}", axum::routing::get(handle));
/// ```
#[derive(Debug, Clone)]
pub struct Path<T>(pub T);

/// The headers, decoded.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// use specwire_runtime::axum::Headers;
///
/// async fn handle(Headers(headers): Headers<GetBookHeaders>) -> String {
///     headers.x_trace.unwrap_or_default()
/// }
/// let app: axum::Router = axum::Router::new().route("/books", axum::routing::get(handle));
/// ```
#[derive(Debug, Clone)]
pub struct Headers<T>(pub T);

impl<T: Decode> Json<T> {
    pub(crate) fn read(sent: &Sent) -> Result<Self, Errors> {
        sent.expect_json()?;
        sent.limits.decode(&sent.bytes).map(Self)
    }
}

impl<T: FromForm> Body<T> {
    pub(crate) fn read(sent: &Sent) -> Result<Self, Errors> {
        let value = match sent.encoding()? {
            Encoding::Json => sent.limits.decode(&sent.bytes),
            Encoding::Form => sent.limits.max_bytes(usize::MAX).decode_query(&sent.form_text()?),
            Encoding::Multipart => sent.limits.decode_multipart(&sent.content_type, &sent.bytes),
        };
        value.map(Self)
    }
}

impl<T: FromForm> Payload<T> {
    pub(crate) fn read(sent: &Sent) -> Result<Self, Errors> {
        let limits = sent.limits.max_bytes(usize::MAX);
        let json = match sent.encoding()? {
            Encoding::Json => sent.bytes.clone(),
            Encoding::Form => limits.query_to_json::<T>(&sent.form_text()?)?.into(),
            Encoding::Multipart => {
                limits.multipart_to_json::<T>(&sent.content_type, &sent.bytes)?.into()
            }
        };
        Ok(Self::from_json(json))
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
        decode_headers(&parts.headers, limits_in(&parts.extensions)).map(Self)
    }
}

impl<T: Selectable, S: Sync> FromRequestParts<S> for Selection<T> {
    type Rejection = Errors;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Errors> {
        let query = parts.uri.query().unwrap_or_default();
        crate::json::read::check_size(query.len(), limits_in(&parts.extensions))?;
        Self::parse(query)
    }
}
