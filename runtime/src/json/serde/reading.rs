//! From what a format holds to JSON, which the type's decoder then reads.

use std::borrow::Cow;
use std::fmt;

use serde_core::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::expected::{Decoder, Expected, Place, at_root, has_own_types};
use super::raw::{RAW_VALUE, is_at_key, is_serde_json};
use crate::json::{read, write};
use crate::{Decode, Limits, Writer};

/// Decodes and validates what a self-describing format holds.
///
/// # Errors
///
/// The format's, or one with the text of every fault.
pub fn deserialize<'de, T: Decode, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    let json = json_of(deserializer, |r| drop(T::decode(r)))?;
    read::document(&json, Limits::new(), T::decode).map_err(de::Error::custom)
}

/// One copy serves all types.
fn json_of<'de, D: Deserializer<'de>>(
    deserializer: D,
    decoder: Decoder,
) -> Result<Cow<'de, str>, D::Error> {
    // What can hold a decimal is taken as text, so that it keeps its digits. But serde_json gives
    // the key of a map as a number only if one is asked for.
    let is_asked = if is_serde_json::<D::Error>() {
        match at_root(decoder) {
            Expected::Object | Expected::Array | Expected::Float | Expected::Any
                if !is_at_key::<D>() =>
            {
                return deserializer.deserialize_newtype_struct(RAW_VALUE, RawText);
            }
            Expected::Boolean | Expected::Signed | Expected::Float => true,
            _ => false,
        }
    } else {
        deserializer.is_human_readable() && !has_own_types::<D::Error>()
    };
    rewritten(deserializer, is_asked.then(|| Place::root(decoder)).as_ref()).map(Cow::Owned)
}

fn rewritten<'de, D: Deserializer<'de>>(
    deserializer: D,
    place: Option<&Place>,
) -> Result<String, D::Error> {
    let (mut json, mut outcome) = (Vec::with_capacity(1024), Ok(()));
    let written =
        write::document(&mut json, |w| outcome = AsJson(w, place).deserialize(deserializer));
    outcome?;
    written.and_then(|()| write::into_text(json)).map_err(de::Error::custom)
}

macro_rules! as_text {
    ($($method:ident($type:ty))*) => {$(
        fn $method<E: de::Error>(self, value: $type) -> Result<Self::Value, E> {
            crate::to_string(&value).map(Cow::Owned).map_err(E::custom)
        }
    )*};
}

/// Takes the text of a value from serde_json.
struct RawText;

impl<'de> Visitor<'de> for RawText {
    type Value = Cow<'de, str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value that JSON can hold")
    }

    /// serde gives this where it has buffered the value, as under `flatten` or `untagged`.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Self::Value, D::Error> {
        rewritten(inner, None).map(Cow::Owned)
    }

    // A deserializer in front of serde_json may ignore the name, and give the value itself.
    as_text!(visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_u128(u128) visit_f32(f32) visit_f64(f64) visit_str(&str));

    fn visit_unit<E: de::Error>(self) -> Result<Self::Value, E> {
        Ok("null".into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Self::Value, A::Error> {
        rewritten(de::value::SeqAccessDeserializer::new(items), None).map(Cow::Owned)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Self::Value, A::Error> {
        let key = members.next_key_seed(Key)?;
        if key.as_deref() == Some(RAW_VALUE) {
            return members.next_value_seed(Key);
        }
        let mut outcome = Ok(());
        let json = write::text(|w| outcome = AsJson(w, None).object(key, members));
        outcome.and(json.map(Cow::Owned).map_err(de::Error::custom))
    }
}

const UNWRITABLE: &str = "the value is nested too deeply, or holds what JSON cannot";

/// Writes what it visits. With a place, it asks the format for the type that is expected there.
struct AsJson<'w>(&'w mut Writer, Option<&'w Place>);

/// Writes the comma before an item, once it is known that there is one.
struct AsItem<'w>(&'w mut Writer, Option<&'w Place>);

/// Reads a key. One that is a number, as YAML has them, becomes its text.
struct Key;

/// With its feature `arbitrary_precision`, serde_json gives a number as a map with just this key.
const NUMBER_KEY: &str = "$serde_json::private::Number";

impl<'de> DeserializeSeed<'de> for AsJson<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        match self.1 {
            Some(place) if place.admits_null() && place.expected() != Expected::Any => {
                deserializer.deserialize_option(self)
            }
            _ => self.visit_some(deserializer),
        }
    }
}

impl<'de> DeserializeSeed<'de> for AsItem<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        AsJson(self.0.item(), self.1).deserialize(deserializer)
    }
}

impl<'de> DeserializeSeed<'de> for Key {
    type Value = Cow<'de, str>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Key {
    type Value = Cow<'de, str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string, a number or a boolean as a key")
    }

    as_text!(visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_u128(u128) visit_f32(f32) visit_f64(f64));

    fn visit_unit<E: de::Error>(self) -> Result<Self::Value, E> {
        Ok("null".into())
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<Self::Value, E> {
        Ok(key.to_owned().into())
    }

    fn visit_string<E: de::Error>(self, key: String) -> Result<Self::Value, E> {
        Ok(key.into())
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
        match self.1.map_or(Expected::Any, Place::expected) {
            Expected::Any => deserializer.deserialize_any(self),
            Expected::Boolean => deserializer.deserialize_bool(self),
            Expected::Signed => deserializer.deserialize_i64(self),
            Expected::Unsigned => deserializer.deserialize_u64(self),
            Expected::Float => deserializer.deserialize_f64(self),
            Expected::String => deserializer.deserialize_str(self),
            Expected::Array => deserializer.deserialize_seq(self),
            Expected::Object => deserializer.deserialize_map(self),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let place = self.1.map(Place::item);
        // It stays `None` if the writer has failed already.
        let mut outcome = None;
        self.0.array(|w| {
            let next = || items.next_element_seed(AsItem(w, place.as_ref())).transpose();
            outcome = Some(std::iter::from_fn(next).collect());
        });
        outcome.unwrap_or_else(|| Err(de::Error::custom(UNWRITABLE)))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let key = members.next_key_seed(Key)?;
        self.object(key, members)
    }
}

impl AsJson<'_> {
    /// Writes an object whose first key has been read.
    fn object<'de, A: MapAccess<'de>>(
        self,
        mut key: Option<Cow<'de, str>>,
        mut members: A,
    ) -> Result<(), A::Error> {
        if key.as_deref() == Some(NUMBER_KEY) {
            self.0.loose(&members.next_value_seed(Key)?, false);
            return Ok(());
        }
        let mut write_all = |w: &mut Writer| {
            while let Some(name) = &key {
                let place = self.1.map(|place| place.member(name));
                members.next_value_seed(AsJson(w.entry(name), place.as_ref()))?;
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
