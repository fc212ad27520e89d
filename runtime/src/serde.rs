//! serde's traits for generated types, by way of their JSON.
//!
//! So a value from any format is validated by the one decoder, and the generated code stays two
//! one-line impls for each type, which cost the compiler next to nothing.

use std::borrow::Cow;
use std::fmt;

use serde_core::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
pub use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use crate::kind::{Kind, Kinds};
use crate::{Decode, Encode, Limits, Reader, Writer, read, write};

/// Implements `Serialize` and `Deserialize` for a generated type.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_impls {
    ($type:ty) => {
        impl $crate::generated::Serialize for $type {
            fn serialize<__S: $crate::generated::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::generated::serialize(self, serializer)
            }
        }

        impl<'de> $crate::generated::Deserialize<'de> for $type {
            fn deserialize<__D: $crate::generated::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::generated::deserialize(deserializer)
            }
        }
    };
}

/// Hands a value's JSON to a serializer.
///
/// # Errors
///
/// The serializer's, or the value holds what JSON cannot.
pub fn serialize<S: Serializer>(value: &impl Encode, serializer: S) -> Result<S::Ok, S::Error> {
    let json = crate::to_string(value).map_err(serde_core::ser::Error::custom)?;
    let mut reader = Reader::new(&json, Limits::new().max_bytes(usize::MAX));
    Tree::read(&mut reader)
        .ok_or_else(|| serde_core::ser::Error::custom(reader.into_errors()))?
        .serialize(serializer)
}

/// Decodes and validates what a self-describing format holds.
///
/// # Errors
///
/// The format's, or one with the text of every fault.
pub fn deserialize<'de, T: Decode, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    let mut outcome = Ok(());
    let json = write::text(|w| outcome = AsJson(w).deserialize(deserializer));
    outcome?;
    read::document(&json.map_err(de::Error::custom)?, Limits::new(), T::decode)
        .map_err(de::Error::custom)
}

/// Some formats must know a length in advance.
enum Tree<'a> {
    Null,
    Boolean(bool),
    Number(&'a str),
    String(Cow<'a, str>),
    Array(Vec<Tree<'a>>),
    Object(Vec<(Cow<'a, str>, Tree<'a>)>),
}

impl<'a> Tree<'a> {
    fn read(r: &mut Reader<'a>) -> Option<Self> {
        match r.kind() {
            Kind::Null => r.read().map(|()| Self::Null),
            Kind::Boolean => r.read().map(Self::Boolean),
            Kind::Number => r.number_text(Kinds::NUMBER).map(Self::Number),
            Kind::String => r.string().map(Self::String),
            Kind::Array => r.list(Self::read).map(Self::Array),
            Kind::Object => {
                let mut members = Vec::new();
                r.members(|r, key| members.extend(Self::read(r).map(|value| (key, value))))?;
                Some(Self::Object(members))
            }
        }
    }
}

impl Serialize for Tree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Boolean(flag) => serializer.serialize_bool(*flag),
            Self::Number(text) => match (text.parse(), text.parse(), text.parse()) {
                (Ok(integer), ..) => serializer.serialize_i64(integer),
                (_, Ok(integer), _) => serializer.serialize_u64(integer),
                (.., Ok(integer)) => serializer.serialize_i128(integer),
                _ => {
                    serializer.serialize_f64(text.parse().map_err(serde_core::ser::Error::custom)?)
                }
            },
            Self::String(text) => serializer.serialize_str(text),
            Self::Array(items) => serializer.collect_seq(items),
            Self::Object(members) => {
                serializer.collect_map(members.iter().map(|(key, value)| (&**key, value)))
            }
        }
    }
}

const UNWRITABLE: &str = "the value is nested too deeply, or holds what JSON cannot";

/// Writes what it visits.
struct AsJson<'w>(&'w mut Writer);

/// Writes the comma before an item, once it is known that there is one.
struct AsItem<'w>(&'w mut Writer);

/// Reads a key. One that is a number, as YAML has them, becomes its text.
struct Key;

/// With its feature `arbitrary_precision`, serde_json gives a number as a map with just this key.
const NUMBER_KEY: &str = "$serde_json::private::Number";

impl<'de> DeserializeSeed<'de> for AsJson<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> DeserializeSeed<'de> for AsItem<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        AsJson(self.0.item()).deserialize(deserializer)
    }
}

impl<'de> DeserializeSeed<'de> for Key {
    type Value = Cow<'de, str>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! keys {
    ($($method:ident($type:ty))*) => {$(
        fn $method<E: de::Error>(self, key: $type) -> Result<Self::Value, E> {
            crate::to_string(&key).map(Cow::Owned).map_err(E::custom)
        }
    )*};
}

impl<'de> Visitor<'de> for Key {
    type Value = Cow<'de, str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string, a number or a boolean as a key")
    }

    keys!(visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_u128(u128) visit_f32(f32) visit_f64(f64));

    fn visit_unit<E: de::Error>(self) -> Result<Self::Value, E> {
        Ok("null".into())
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<Self::Value, E> {
        Ok(key.to_owned().into())
    }

    fn visit_borrowed_str<E: de::Error>(self, key: &'de str) -> Result<Self::Value, E> {
        Ok(key.into())
    }
}

macro_rules! scalars {
    ($($method:ident($type:ty))*) => {$(
        fn $method<E: de::Error>(self, value: $type) -> Result<(), E> {
            self.0.write(&value);
            Ok(())
        }
    )*};
}

impl<'de> Visitor<'de> for AsJson<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value that JSON can hold")
    }

    scalars!(visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_u128(u128) visit_f32(f32) visit_f64(f64) visit_str(&str));

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.0.write(&());
        Ok(())
    }

    fn visit_none<E: de::Error>(self) -> Result<(), E> {
        self.visit_unit()
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.deserialize(deserializer)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        // It stays `None` if the writer has failed already.
        let mut outcome = None;
        self.0.array(|w| {
            outcome = Some(
                std::iter::from_fn(|| items.next_element_seed(AsItem(w)).transpose()).collect(),
            )
        });
        outcome.unwrap_or_else(|| Err(de::Error::custom(UNWRITABLE)))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let mut key = members.next_key_seed(Key)?;
        if key.as_deref() == Some(NUMBER_KEY) {
            self.0.loose(&members.next_value_seed(Key)?, false);
            return Ok(());
        }
        let mut write_all = |w: &mut Writer| {
            while let Some(name) = &key {
                members.next_value_seed(AsJson(w.entry(name)))?;
                key = members.next_key_seed(Key)?;
            }
            Ok(())
        };
        // It stays `None` if the writer has failed already.
        let mut outcome = None;
        self.0.object(|w| outcome = Some(write_all(w)));
        outcome.unwrap_or_else(|| Err(de::Error::custom(UNWRITABLE)))
    }
}
