//! Free-form JSON.

use serde_json::{Number, Value};

use super::{Decode, Reader};
use crate::kind::{Kind, Kinds};

/// Of two members with one key, the later is kept. An integer past 64 bits becomes a float.
impl Decode for Value {
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        match r.kind() {
            Kind::Null => r.literal(b"null").map(|()| Self::Null),
            Kind::Boolean => r.read().map(Self::Bool),
            Kind::Number => number(r).map(Self::Number),
            Kind::String => r.read().map(Self::String),
            Kind::Array => r.read().map(Self::Array),
            Kind::Object => {
                let mut members = serde_json::Map::new();
                r.members(|r, key| {
                    members.extend(r.read().map(|value| (key.into_owned(), value)))
                })?;
                Some(Self::Object(members))
            }
        }
    }
}

fn number(r: &mut Reader<'_>) -> Option<Number> {
    let start = r.at;
    let text = r.number_text(Kinds::NUMBER)?;
    if let Ok(integer) = text.parse::<u64>() {
        return Some(integer.into());
    }
    if let Ok(integer @ ..0) = text.parse::<i64>() {
        return Some(integer.into());
    }
    r.at = start;
    Number::from_f64(r.read()?)
}
