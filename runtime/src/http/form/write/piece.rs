//! A value's JSON, taken apart one level at a time. Keys keep their order, and numbers their digits.

use std::ops::Range;

use crate::json::read;
use crate::{Decode, Limits, Map, Reader};

/// Why a value cannot be written. The caller knows the place.
pub(crate) type Reason = String;

/// One JSON value.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a>(pub(crate) &'a str);

pub(crate) enum Shape<'a> {
    Null,
    /// A string without its quotes, a number or a boolean.
    Text(String),
    List(Vec<Piece<'a>>),
    Object(Vec<(String, Piece<'a>)>),
}

/// Where a value stands.
struct Extent(Range<usize>);

impl Decode for Extent {
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        let start = r.start();
        r.skip()?;
        Some(Self(start..r.at))
    }
}

impl<'a> Piece<'a> {
    fn read<T: Decode>(self) -> Result<T, Reason> {
        let limits = Limits::new().max_bytes(usize::MAX);
        read::document(self.0, limits, T::decode).map_err(|errors| errors.to_string())
    }

    pub(crate) fn shape(self) -> Result<Shape<'a>, Reason> {
        let piece = |Extent(range)| Self(&self.0[range]);
        Ok(match self.0.trim() {
            "null" => Shape::Null,
            json if json.starts_with('"') => Shape::Text(self.read()?),
            json if json.starts_with('[') => {
                Shape::List(self.read::<Vec<Extent>>()?.into_iter().map(piece).collect())
            }
            json if json.starts_with('{') => {
                let members = self.read::<Map<Extent>>()?.into_iter();
                Shape::Object(members.map(|(key, value)| (key, piece(value))).collect())
            }
            literal => Shape::Text(literal.to_owned()),
        })
    }

    /// A string's content, or else the JSON. Null has no text.
    pub(crate) fn text(self) -> Result<String, Reason> {
        Ok(match self.shape()? {
            Shape::Null => String::new(),
            Shape::Text(text) => text,
            Shape::List(_) | Shape::Object(_) => self.0.to_owned(),
        })
    }
}
