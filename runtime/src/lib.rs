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

#[cfg(feature = "axum")]
pub mod axum;
pub mod bounds;
mod check;
#[cfg(feature = "client")]
pub mod client;
mod convert;
mod errors;
mod form;
mod formats;
#[doc(hidden)]
pub mod generated;
mod hooks;
mod input;
mod kind;
mod limits;
mod maybe;
mod number;
#[cfg(any(feature = "axum", feature = "client"))]
pub mod operation;
mod output;
mod paging;
mod pattern;
mod raw;
mod read;
mod scan;
#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "server")]
pub mod server;
mod stream;
mod tables;
mod write;

pub use convert::Converts;
pub use errors::{Code, Errors, Fault, ParseError};
pub use form::{
    FromForm, from_pairs, from_path, from_query, query_to_json, to_pairs, to_path, to_query,
};
#[cfg(feature = "multipart")]
pub use form::{Multipart, from_multipart, multipart_to_json, to_multipart};
pub use formats::*;
pub use hooks::{Codec, HookError, OutputCodec, block_on};
pub use input::{
    Bulk, BulkOptions, Changes, Creatable, Creation, Envelope, Fills, Given, InputError, Link,
    Patch, Update,
};
pub use limits::Limits;
pub use maybe::{Maybe, Never};
pub use output::{
    BaseUrl, Choice, Entries, FieldInfo, Metadata, Models, OneOrMany, Selectable, Selection,
};
pub use paging::{CursorPage, Page, PageLink, Paging, Position};
pub use raw::RawJson;
pub use read::{Decode, Reader};
pub use serde_json::{self, Value};
pub use stream::{Items, StreamError, read_array, read_lines, write_array, write_lines};
pub use write::{Encode, EncodeError, Writer};

#[cfg(feature = "chrono")]
pub use chrono;
#[cfg(feature = "compact")]
#[doc(no_inline)]
pub use compact_str::{self, CompactString};
#[cfg(feature = "time")]
pub use jiff;
#[cfg(feature = "time-rs")]
pub use time;
#[cfg(feature = "url")]
pub use url;

/// A JSON object with values of one type, in the order of the document.
///
/// ```
/// let stock: specwire_runtime::Map<u8> = specwire_runtime::from_str(r#"{"pens": 2, "ink": 1}"#)?;
/// assert_eq!(stock.keys().collect::<Vec<_>>(), ["pens", "ink"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type Map<T> = indexmap::IndexMap<String, T>;

/// Decodes and validates one JSON document, within the default [`Limits`].
///
/// # Errors
///
/// Every fault of the document, or the one syntax error or limit that stopped the reader.
pub fn from_slice<T: Decode>(json: &[u8]) -> Result<T, Errors> {
    Limits::new().decode(json)
}

/// Like [`from_slice`], for text.
///
/// # Errors
///
/// As for [`from_slice`].
pub fn from_str<T: Decode>(json: &str) -> Result<T, Errors> {
    read::document(read::unmarked(json), Limits::new(), T::decode)
}

/// Encodes a value as compact JSON. Constraints are not checked; [`validate`] does that.
///
/// # Errors
///
/// The value holds what JSON cannot, such as NaN, or is nested too deeply.
pub fn to_vec<T: Encode + ?Sized>(value: &T) -> Result<Vec<u8>, EncodeError> {
    let mut json = Vec::with_capacity(256);
    append_to(&mut json, value)?;
    Ok(json)
}

/// Like [`to_vec`], as text.
///
/// # Errors
///
/// As for [`to_vec`].
pub fn to_string<T: Encode + ?Sized>(value: &T) -> Result<String, EncodeError> {
    write::text(|w| value.encode(w))
}

/// Like [`to_vec`], at the end of a buffer that can be reused.
///
/// # Errors
///
/// As for [`to_vec`]. The buffer is then as it was.
pub fn append_to<T: Encode + ?Sized>(buffer: &mut Vec<u8>, value: &T) -> Result<(), EncodeError> {
    write::document(buffer, |w| value.encode(w))
}

/// Like [`to_vec`], into a writer. Nothing is written unless the whole value can be encoded.
///
/// # Errors
///
/// As for [`to_vec`], or the writer's own.
pub fn to_writer<W: std::io::Write, T: Encode + ?Sized>(
    mut writer: W,
    value: &T,
) -> Result<(), EncodeError> {
    Ok(writer.write_all(&to_vec(value)?)?)
}

/// Checks a value that was built by hand against its schema. Generated types have it as a method.
///
/// # Errors
///
/// The faults that decoding the value's JSON would give.
pub fn validate<T: Encode + Decode>(value: &T) -> Result<(), Errors> {
    if T::verify(value, &mut tables::Verifier::new()) == Some(true) {
        return Ok(());
    }
    let json = to_vec(value).map_err(|error| Errors::from(error.into_fault()))?;
    read::exactly::<T>(read::as_text(&json, Limits::new().max_bytes(usize::MAX))?).map(drop)
}
