//! The first layer: reading, checking and writing JSON. It uses no other layer.

pub(crate) mod check;
mod documents;
pub(crate) mod errors;
pub(crate) mod formats;
pub(crate) mod kind;
pub(crate) mod limits;
pub(crate) mod maybe;
pub(crate) mod number;
pub(crate) mod pattern;
pub(crate) mod raw;
pub(crate) mod read;
pub(crate) mod scan;
#[cfg(feature = "serde")]
pub(crate) mod serde;
pub(crate) mod tables;
pub(crate) mod write;

pub use documents::{Map, append_to, from_slice, from_str, to_string, to_vec, to_writer, validate};
