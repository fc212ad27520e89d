//! Query strings, forms, path parameters and headers.
//!
//! They have only text. A static [`Layout`] says where a type has numbers, lists and objects, so
//! the text becomes JSON, which the type's one decoder then reads, with the same errors.

mod flat;
mod gather;
mod json;
mod layout;
#[cfg(feature = "multipart")]
pub(crate) mod multipart;
mod scalar;
mod styles;
pub(crate) mod template;
mod text;
mod tree;
pub(crate) mod write;

pub use layout::{FromForm, Layout};
#[cfg(feature = "multipart")]
pub use multipart::{from_multipart, multipart_to_json};
pub use styles::{Parameter, Style};
#[cfg(any(feature = "axum", feature = "client"))]
pub(crate) use styles::{header_items, is_json};
#[cfg(feature = "multipart")]
pub use write::{Multipart, to_multipart};
pub use write::{to_pairs, to_path, to_query};

use crate::json::read;
use crate::{Errors, Limits};
use gather::Gathering;
use json::Json;
use text::{Escapes, Text};
use tree::Value;

/// Decodes a query string, or the body of an `application/x-www-form-urlencoded` form.
///
/// Parameters, and a body's `encoding`, follow their `style` and `explode`. Otherwise a list is
/// `tags=x&tags=y` or `tags=x,y`, and an object is `address[city]=x` or `address.city=x`. A comma
/// that is percent-encoded is part of a string.
///
/// # Errors
///
/// As for [`from_slice`](crate::from_slice).
pub fn from_query<T: FromForm>(query: &str) -> Result<T, Errors> {
    Limits::new().decode_query(query)
}

/// The JSON that [`from_query`] decodes, for a serializer's `read_` methods.
///
/// # Errors
///
/// The text is not UTF-8 once it is decoded, or a key is nested too deeply.
pub fn query_to_json<T: FromForm>(query: &str) -> Result<Vec<u8>, Errors> {
    Limits::new().query_to_json::<T>(query)
}

/// Decodes an operation's headers or cookies from names and values that need no percent-decoding.
/// The names of headers match in any case.
///
/// # Errors
///
/// As for [`from_slice`](crate::from_slice).
pub fn from_pairs<'a, T: FromForm>(
    pairs: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<T, Errors> {
    Limits::new().decode_pairs(pairs)
}

/// Decodes an operation's path parameters from their names, and their values as they stand in
/// the path. So `Paris%2C%20France,Rome` is a list of two.
///
/// # Errors
///
/// As for [`from_slice`](crate::from_slice).
pub fn from_path<'a, T: FromForm>(
    pairs: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<T, Errors> {
    Limits::new().decode_path(pairs)
}

impl Limits {
    /// Like [`from_query`], within these limits.
    ///
    /// # Errors
    ///
    /// As for [`from_slice`](crate::from_slice).
    pub fn decode_query<T: FromForm>(self, query: &str) -> Result<T, Errors> {
        read::check_size(query.len(), self)?;
        let is_flat = T::ENCODINGS.is_empty() && !query.starts_with('?');
        match is_flat.then(|| flat::json(query, T::layout(), T::PARAMETERS)).flatten() {
            Some(json) => read::document(&json, self.max_bytes(usize::MAX), T::decode),
            None => query_json(Gathering::of::<T>(), query, self)?.decode(self),
        }
    }

    pub(crate) fn query_to_json<T: FromForm>(self, query: &str) -> Result<Vec<u8>, Errors> {
        query_json(Gathering::of::<T>(), query, self)?.into_bytes(self)
    }

    pub(crate) fn decode_pairs<'a, T: FromForm>(
        self,
        pairs: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<T, Errors> {
        pairs_json(Gathering::of::<T>(), &mut pairs.into_iter(), Escapes::None, self)?.decode(self)
    }

    pub(crate) fn decode_path<'a, T: FromForm>(
        self,
        pairs: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<T, Errors> {
        pairs_json(Gathering::of::<T>(), &mut pairs.into_iter(), Escapes::Path, self)?.decode(self)
    }
}

/// Whether a type has a parameter or a property of this name.
#[cfg(any(feature = "axum", feature = "client"))]
pub(crate) fn declares<T: FromForm>(name: &str) -> bool {
    T::PARAMETERS.iter().any(|own| own.is_named(name)) || T::layout().listed(name).is_some()
}

/// What a type has for the parameter of this name.
#[cfg(any(feature = "axum", feature = "client"))]
pub(crate) fn layout_of<T: FromForm>(name: &str) -> Layout {
    let parameter = T::PARAMETERS.iter().find(|own| own.is_named(name));
    T::layout().property(parameter.map_or(name, |own| own.name))
}

#[cfg(any(feature = "axum", feature = "client"))]
pub(crate) fn is_secret<T: FromForm>(name: &str) -> bool {
    T::PARAMETERS.iter().any(|own| own.is_secret && own.is_named(name))
}

/// About how long the JSON for this much text is.
fn json_size(text: usize) -> usize {
    text.saturating_add(text.min(1024) + 64)
}

fn query_json<'a>(
    mut form: Gathering<'a>,
    query: &'a str,
    limits: Limits,
) -> Result<Json<'a>, Errors> {
    read::check_size(query.len(), limits)?;
    let mut scratch = Vec::new();
    for (name, value) in text::pairs(query.strip_prefix('?').unwrap_or(query)) {
        match name.decoded(&mut scratch) {
            Some(name) => form.add(name, Value::Commas(value))?,
            None => form.pass_over(&String::from_utf8_lossy(&scratch))?,
        }
    }
    Json::default().write(form.finish(), json_size(query.len()))
}

fn pairs_json<'a>(
    mut form: Gathering<'a>,
    pairs: &mut dyn Iterator<Item = (&'a str, &'a str)>,
    escapes: Escapes,
    limits: Limits,
) -> Result<Json<'a>, Errors> {
    let mut size = 0_usize;
    for (name, raw) in pairs {
        let before = form.count();
        form.add(name, Value::Commas(Text { raw, escapes }))?;
        // A header that is none of the parameters is not this reader's concern.
        size = size.saturating_add(if form.count() > before { raw.len() } else { 0 });
        read::check_size(size, limits)?;
    }
    Json::default().write(form.finish(), json_size(size))
}

/// Implements `FromForm` for a type that needs no more than its layout.
#[doc(hidden)]
#[macro_export]
macro_rules! __form {
    ($name:ty, $layout:expr $(,)?) => {
        impl $crate::FromForm for $name {
            fn layout() -> $crate::generated::Layout {
                $layout
            }
        }
    };
}
