//! The functions that read and write whole documents.

use super::{read, tables, write};
use crate::{Decode, Encode, EncodeError, Errors, Limits};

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
