//! The kinds of key by which the objects of a case are told apart.

use clap::ValueEnum;
use serde_json::{Value, json};

use crate::spec::Side;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ValueEnum)]
pub enum Key {
    Integer,
    Text,
    Uuid,
    /// It is trimmed and made lower case, and the stored keys are not in that form.
    Cleaned,
    /// The model has a type of its own for it, which makes it lower case.
    Converted,
    /// A `validate` hook makes it lower case.
    Validated,
}

/// Each object has a key of its own name, so that objects can be merged into each other.
pub fn name(level: usize) -> String {
    format!("id{level}")
}

impl Key {
    /// `module` is the path of the case's module.
    pub fn schema(self, side: Side, module: &str) -> Value {
        let text = |settings| json!({"type": "string", "x-serializer": settings});
        match (self, side) {
            (Self::Integer, _) => json!({"type": "integer"}),
            (Self::Uuid, _) => json!({"type": "string", "format": "uuid"}),
            (Self::Cleaned, Side::Wire) => text(json!({"trim": true, "case": "lower"})),
            (Self::Converted, Side::Storage) => text(json!({"type": format!("{module}::Lower")})),
            (Self::Validated, Side::Wire) => text(json!({"validate": "lower"})),
            _ => json!({"type": "string"}),
        }
    }

    /// Whether a request's key is always stored as it was sent.
    pub fn is_plain(self) -> bool {
        matches!(self, Self::Integer | Self::Text | Self::Uuid)
    }

    /// The key of the object with this number, as it is stored.
    pub fn of(self, number: u64) -> Value {
        match self {
            Self::Integer => number.into(),
            Self::Uuid => format!("00000000-0000-4000-a000-{number:012}").into(),
            Self::Text | Self::Cleaned => format!("Key {number}").into(),
            Self::Converted | Self::Validated => format!("key {number}").into(),
        }
    }

    /// Another spelling that would be stored as the same key, if there is one.
    pub fn respelt(self, number: u64) -> Option<Value> {
        match self {
            Self::Integer => Some((number as f64).into()),
            Self::Text => None,
            _ => Some(self.of(number).as_str()?.to_uppercase().into()),
        }
    }

    /// Gives each object of a document, which has a number for its key, a key of this kind.
    pub fn spell_all(self, document: &mut Value) {
        match document {
            Value::Array(items) => items.iter_mut().for_each(|item| self.spell_all(item)),
            Value::Object(members) => {
                for (name, member) in members {
                    match member.as_u64().filter(|_| name.starts_with("id")) {
                        Some(number) => *member = self.of(number),
                        None => self.spell_all(member),
                    }
                }
            }
            _ => {}
        }
    }
}
