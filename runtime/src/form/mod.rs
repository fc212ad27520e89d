//! Query strings, forms, path parameters and headers.
//!
//! They have only text. A static [`Layout`] says where a type has numbers, lists and objects, so
//! the text becomes JSON, which the type's one decoder then reads, with the same errors.

mod layout;
#[cfg(feature = "multipart")]
mod multipart;
mod styles;
mod tree;

pub use layout::{FromForm, Layout};
#[cfg(feature = "multipart")]
pub use multipart::{from_multipart, multipart_to_json};
pub use styles::{Parameter, Style};

use crate::{Errors, from_slice};
use styles::Pair;
use tree::Tree;

/// Decodes a query string, or the body of an `application/x-www-form-urlencoded` form.
///
/// Parameters, and a body's `encoding`, follow their `style` and `explode`. Otherwise a list is
/// `tags=x&tags=y` or `tags=x,y`, and an object is `address[city]=x` or `address.city=x`.
///
/// # Errors
///
/// As for [`from_slice`].
pub fn from_query<T: FromForm>(query: &str) -> Result<T, Errors> {
    from_slice(&query_to_json::<T>(query)?)
}

/// The JSON that [`from_query`] decodes, for a serializer's `read_` methods.
///
/// # Errors
///
/// The text is not UTF-8 once it is decoded, or a key is nested too deeply.
pub fn query_to_json<T: FromForm>(query: &str) -> Result<Vec<u8>, Errors> {
    let parts = query.trim_start_matches('?').split('&').filter(|part| !part.is_empty());
    let pairs = parts
        .map(|part| part.split_once('=').unwrap_or((part, "")))
        .map(|(name, value)| Pair::encoded(name, value));
    to_json::<T>(pairs.collect::<Result<_, _>>()?, Tree::default())
}

/// Decodes an operation's path parameters, headers or cookies from names and values that need no
/// more percent-decoding. The names of headers match in any case.
///
/// # Errors
///
/// As for [`from_slice`].
pub fn from_pairs<'a, T: FromForm>(
    pairs: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<T, Errors> {
    let pairs = pairs.into_iter().map(|(name, value)| Pair::plain(name, value));
    from_slice(&to_json::<T>(pairs.collect(), Tree::default())?)
}

fn to_json<T: FromForm>(pairs: Vec<Pair<'_>>, mut tree: Tree) -> Result<Vec<u8>, Errors> {
    let (layout, is_body) = (T::layout(), T::PARAMETERS.is_empty());
    let parameters = if is_body { T::ENCODINGS } else { T::PARAMETERS };
    let mut styled = Vec::new();
    for pair in pairs {
        if !is_body || parameters.iter().any(|parameter| parameter.takes(&pair.name)) {
            styled.push(pair);
        } else {
            tree.insert(layout, &pair.name, tree::Leaf::Text(pair.value.into_owned()))?;
        }
    }
    for parameter in parameters {
        parameter.gather(parameters, layout, &styled, &mut tree)?;
    }
    tree.to_json(layout)
}
