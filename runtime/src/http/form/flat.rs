//! The short way for the usual query, which has only plain values and lists of them.
//!
//! It writes JSON in one pass, with no tree. At anything else it gives up, and the query takes the
//! long way, which gives the same value for whatever this one accepts.

use super::text::{Escapes, Text, pairs};
use super::{Layout, Parameter, scalar};
use crate::json::write::buffer::append;

#[derive(Clone, Copy)]
enum Scalar {
    /// Any string, even an empty one.
    String,
    NonEmptyString,
    Number,
    Boolean,
}

impl Scalar {
    #[inline]
    fn of(layout: &Layout) -> Option<Self> {
        match layout {
            Layout::Text | Layout::String => Some(Self::String),
            Layout::NonEmpty | Layout::Token => Some(Self::NonEmptyString),
            Layout::Number => Some(Self::Number),
            Layout::Boolean => Some(Self::Boolean),
            _ => None,
        }
    }

    #[inline]
    fn write(self, json: &mut Vec<u8>, text: Text<'_>) -> Option<()> {
        let is_json = match self {
            Self::NonEmptyString if text.raw.is_empty() => return None,
            Self::String | Self::NonEmptyString => return write_string(json, text),
            Self::Number => text.escapes == Escapes::None && scalar::is_json_number(text.raw),
            Self::Boolean => matches!(text.raw, "true" | "false"),
        };
        is_json.then(|| append(json, text.raw.as_bytes()))
    }
}

#[inline(always)]
fn write_string(json: &mut Vec<u8>, text: Text<'_>) -> Option<()> {
    json.push(b'"');
    match text.escapes {
        Escapes::None => append(json, text.raw.as_bytes()),
        Escapes::Path | Escapes::Query => write_decoded(json, text)?,
    }
    json.push(b'"');
    Some(())
}

fn write_decoded(json: &mut Vec<u8>, text: Text<'_>) -> Option<()> {
    for byte in text.bytes() {
        match byte {
            ..b' ' => return None,
            b'"' | b'\\' => json.extend([b'\\', byte]),
            _ => json.push(byte),
        }
    }
    Some(())
}

/// Whether a key that is no parameter's name means nothing, as that of a tracking link does.
fn is_foreign(name: Text<'_>, properties: &[(&str, Layout)], parameters: &[Parameter]) -> bool {
    let is_flat =
        |layout: &Layout| matches!(layout, Layout::List(_)) || Scalar::of(layout).is_some();
    name.escapes == Escapes::None
        // The layouts of the first release do not list the parameters that are text.
        && parameters.iter().all(|own| own.name != name.raw)
        && !name.raw.contains('[')
        && properties.iter().all(|(_, layout)| is_flat(layout))
}

/// `parameters` are those of an operation. A body has none.
pub(super) fn json(query: &str, layout: Layout, parameters: &[Parameter]) -> Option<String> {
    let Layout::Object(properties, _) = layout else { return None };
    if properties.len() > u64::BITS as usize || !parameters.iter().all(Parameter::is_plain) {
        return None;
    }
    let mut json = Vec::with_capacity(super::json_size(query.len()));
    let (mut seen, mut previous) = (0_u64, None);
    for (name, value) in pairs(query) {
        let is_it = |&index: &usize| properties[index].0 == name.raw;
        // Clients tend to send them in the order of the spec.
        let next = previous.map_or(0, |index| index + 1);
        let index = match (next..properties.len()).find(is_it).or_else(|| (0..next).rfind(is_it)) {
            Some(index) => index,
            None if !parameters.is_empty() && is_foreign(name, properties, parameters) => continue,
            None => return None,
        };
        let (is_repeated, layout) = (seen & (1 << index) != 0, &properties[index].1);
        if name.escapes != Escapes::None || (is_repeated && previous != Some(index)) {
            return None;
        }
        if !is_repeated {
            json.push(if seen == 0 { b'{' } else { b',' });
            write_string(&mut json, name)?;
            json.push(b':');
        }
        match layout {
            Layout::List(_) if value.raw.is_empty() => return None,
            // In a body, commas can separate the items.
            Layout::List(_) if parameters.is_empty() && value.bytes().any(|own| own == b',') => {
                return None;
            }
            Layout::List(item) => {
                json.truncate(json.len() - usize::from(is_repeated));
                json.push(if is_repeated { b',' } else { b'[' });
                Scalar::of(item)?.write(&mut json, value)?;
                json.push(b']');
            }
            _ if is_repeated => return None,
            _ => Scalar::of(layout)?.write(&mut json, value)?,
        }
        (seen, previous) = (seen | (1 << index), Some(index));
    }
    json.extend_from_slice(if seen == 0 { b"{}" } else { b"}" });
    String::from_utf8(json).ok()
}
