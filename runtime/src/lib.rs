//! The runtime of the code that specwire generates from OpenAPI and JSON Schema: a JSON reader that
//! validates as it reads, a JSON writer, and errors that name every fault.
//!
//! # From a spec to a type in use
//!
//! Add this crate to yours, and describe a type in `api.yaml`:
//!
//! ```yaml
//! components:
//!   schemas:
//!     Book:
//!       type: object
//!       required: [id, title]
//!       properties:
//!         id: {type: integer, readOnly: true}
//!         title: {type: string, maxLength: 10}
//! ```
//!
//! Run `specwire generate api.yaml -o src/api.rs --edition 2`. It says which features of this
//! crate the code needs; `full` has them all. Then add `mod api;`, and use the type:
//!
//! ```
//! # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
//! use specwire_runtime::{from_str, to_string};
//!
//! let book: api::Book = from_str(r#"{"id": 1, "title": "Tides"}"#)?;
//! assert_eq!(to_string(&book)?, r#"{"id":1,"title":"Tides"}"#);
//!
//! let errors = from_str::<api::Book>(r#"{"id": 1, "title": "Far too long"}"#).unwrap_err();
//! assert_eq!(errors.to_string(), "/title: Must have at most 10 characters. [max_length]");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to look
//!
//! | to | see |
//! |---|---|
//! | read and write JSON | [`from_slice`], [`to_vec`], [`Limits`], [`read_array`] |
//! | read a query string or a form | [`from_query`], [`FromForm`] |
//! | report a bad request | [`Errors`], [`Fault`] |
//! | store a request in your own struct | [`Creation`], [`Update`], [`Bulk`] |
//! | use a type of your own in a field | [`converts!`], [`Codec`], [`Decode`] |
//! | understand an error of the compiler | [`bounds`] |
//! | serve or call operations | the modules `server`, `client` and `axum`, each with its feature |
#![cfg_attr(docsrs, feature(doc_cfg))]
#![warn(missing_docs)]

mod compat;
#[doc(hidden)]
pub mod generated;
mod http;
mod json;
mod serializer;

pub use json::errors::{Code, Errors, Fault, ParseError};
#[cfg(feature = "base64")]
pub use json::formats::Bytes;
#[cfg(feature = "file")]
pub use json::formats::File;
#[cfg(feature = "uri")]
pub use json::formats::Uri;
#[cfg(feature = "uuid")]
pub use json::formats::Uuid;
#[cfg(feature = "time")]
pub use json::formats::{Date, DateTime, Duration, Time};
#[cfg(feature = "decimal")]
pub use json::formats::{Decimal, DecimalNumber};
pub use json::formats::{Joined, Text};
pub use json::limits::Limits;
pub use json::maybe::{Maybe, Never};
pub use json::raw::RawJson;
pub use json::read::{Decode, Reader};
pub use json::write::{Encode, EncodeError, Writer};
pub use json::{Map, append_to, from_slice, from_str, to_string, to_vec, to_writer, validate};

pub use serializer::bounds;
pub use serializer::convert::Converts;
pub use serializer::hooks::{Codec, HookError, OutputCodec, block_on};
pub use serializer::input::{
    Bulk, BulkOptions, Changes, Creatable, Creation, Envelope, Fills, Given, InputError, Link,
    Patch, Update,
};
pub use serializer::output::{
    BaseUrl, Choice, Entries, FieldInfo, Metadata, Models, OneOrMany, Selectable, Selection,
};
pub use serializer::paging::{CursorPage, Page, PageLink, Paging, Position};

#[cfg(feature = "axum")]
pub use self::http::axum;
#[cfg(feature = "client")]
pub use self::http::client;
pub use self::http::form::{
    FromForm, from_pairs, from_path, from_query, query_to_json, to_pairs, to_path, to_query,
};
#[cfg(feature = "multipart")]
pub use self::http::form::{Multipart, from_multipart, multipart_to_json, to_multipart};
#[cfg(any(feature = "axum", feature = "client"))]
pub use self::http::operation;
#[cfg(feature = "server")]
pub use self::http::server;
pub use self::http::stream::{
    Items, StreamError, read_array, read_lines, write_array, write_lines,
};

#[cfg(feature = "chrono")]
pub use chrono;
#[cfg(feature = "compact")]
#[doc(no_inline)]
pub use compact_str::{self, CompactString};
#[cfg(feature = "time")]
pub use jiff;
pub use serde_json::{self, Value};
#[cfg(feature = "time-rs")]
pub use time;
#[cfg(feature = "url")]
pub use url;
