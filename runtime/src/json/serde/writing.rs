//! From a value's JSON to a serializer.

use std::borrow::Cow;

use serde_core::ser::{Error, Serialize, SerializeMap, SerializeSeq, Serializer};

use super::raw::{Raw, takes_raw_json, takes_raw_numbers};
use crate::json::kind::{Kind, Kinds};
use crate::json::write;
use crate::{Encode, Limits, Reader};

/// Hands a value's JSON to a serializer.
///
/// # Errors
///
/// The serializer's, or the value holds what JSON cannot.
pub fn serialize<S: Serializer>(value: &impl Encode, serializer: S) -> Result<S::Ok, S::Error> {
    serialize_json(&value, serializer)
}

/// One copy serves all types.
fn serialize_json<S: Serializer>(value: &dyn Encode, serializer: S) -> Result<S::Ok, S::Error> {
    let mut buffer = Vec::with_capacity(1024);
    write::document(&mut buffer, |w| value.encode(w)).map_err(Error::custom)?;
    let json = simdutf8::basic::from_utf8(&buffer).map_err(Error::custom)?;
    if takes_raw_json::<S>() {
        return Raw(json).serialize(serializer);
    }
    let mut reader = Reader::new(json, Limits::new().max_bytes(usize::MAX));
    let mut tokens = Vec::with_capacity(json.len() / 8);
    read(&mut reader, &mut tokens).ok_or_else(|| Error::custom(reader.into_errors()))?;
    Tokens(&tokens).serialize(serializer)
}

/// The values of a document, in its order. They are listed first because some formats must know a
/// length in advance.
enum Token<'a> {
    Null,
    Boolean(bool),
    Number(&'a str),
    /// A key is one too.
    String(Cow<'a, str>),
    Array(Extent),
    Object(Extent),
}

#[derive(Clone, Copy)]
struct Extent {
    /// Its items or members.
    length: usize,
    /// Its own token, and all those inside it.
    tokens: usize,
}

fn read<'a>(r: &mut Reader<'a>, tokens: &mut Vec<Token<'a>>) -> Option<()> {
    let (index, mut length) = (tokens.len(), 0);
    tokens.push(Token::Null);
    tokens[index] = match r.kind() {
        Kind::Null => r.read().map(|()| Token::Null)?,
        Kind::Boolean => Token::Boolean(r.read()?),
        Kind::Number => Token::Number(r.number_text(Kinds::NUMBER)?),
        Kind::String => Token::String(r.string()?),
        Kind::Array => {
            length = r.list(|r| read(r, tokens))?.len();
            Token::Array(Extent { length, tokens: tokens.len() - index })
        }
        Kind::Object => {
            r.members(|r, key| {
                tokens.push(Token::String(key));
                length += usize::from(read(r, tokens).is_some());
            })?;
            Token::Object(Extent { length, tokens: tokens.len() - index })
        }
    };
    Some(())
}

/// The tokens from one value on.
#[derive(Clone, Copy)]
struct Tokens<'t>(&'t [Token<'t>]);

impl Tokens<'_> {
    /// The first value. The tokens then start after it.
    fn take(&mut self) -> Self {
        let count = match self.0.first() {
            Some(Token::Array(extent) | Token::Object(extent)) => extent.tokens,
            _ => 1,
        };
        let (value, rest) = self.0.split_at(count.min(self.0.len()));
        self.0 = rest;
        Self(value)
    }
}

impl Serialize for Tokens<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (first, inside) = self.0.split_first().ok_or_else(|| Error::custom("no value"))?;
        let mut inside = Tokens(inside);
        match first {
            Token::Null => serializer.serialize_none(),
            Token::Boolean(flag) => serializer.serialize_bool(*flag),
            Token::Number(text) if takes_raw_numbers::<S>() => Raw(text).serialize(serializer),
            Token::Number(text) => number(text, serializer),
            Token::String(text) => serializer.serialize_str(text),
            Token::Array(extent) => {
                let mut items = serializer.serialize_seq(Some(extent.length))?;
                (0..extent.length).try_for_each(|_| items.serialize_element(&inside.take()))?;
                items.end()
            }
            Token::Object(extent) => {
                let mut members = serializer.serialize_map(Some(extent.length))?;
                (0..extent.length)
                    .try_for_each(|_| members.serialize_entry(&inside.take(), &inside.take()))?;
                members.end()
            }
        }
    }
}

fn number<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    match text.parse::<i128>().map(|whole| (i64::try_from(whole), u64::try_from(whole), whole)) {
        Ok((Ok(integer), ..)) => serializer.serialize_i64(integer),
        Ok((_, Ok(integer), _)) => serializer.serialize_u64(integer),
        Ok((.., integer)) => serializer.serialize_i128(integer),
        Err(_) => serializer.serialize_f64(fast_float2::parse(text).map_err(Error::custom)?),
    }
}
