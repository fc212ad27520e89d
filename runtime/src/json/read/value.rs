//! Free-form JSON.

use serde_json::{Map, Number, Value};

use super::{Decode, Reader};
use crate::json::kind::Kinds;
use crate::json::tables::Verifier;

/// Of two members with one key, the later is kept. An integer past 64 bits becomes a float.
impl Decode for Value {
    #[inline(never)]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        value(r)
    }

    fn verify(value: &Self, v: &mut Verifier) -> Option<bool> {
        match value {
            Self::Array(items) => v.all(items, Self::verify),
            Self::Object(members) => v.all(members.values(), Self::verify),
            Self::Number(number) => Some(number.as_f64().is_some_and(f64::is_finite)),
            _ => Some(true),
        }
    }
}

/// It is inlined into the loops, so that a scalar is built where it is stored.
#[inline(always)]
fn value(r: &mut Reader<'_>) -> Option<Value> {
    match r.peek() {
        b'"' => r.read().map(Value::String),
        b'{' => object(r).map(Value::Object),
        b'[' => array(r).map(Value::Array),
        b't' | b'f' => r.read().map(Value::Bool),
        b'-' | b'0'..=b'9' => number(r).map(Value::Number),
        _ => r.literal(b"null").map(|()| Value::Null),
    }
}

#[inline(never)]
fn object(r: &mut Reader<'_>) -> Option<Map<String, Value>> {
    r.enter()?;
    let (mut members, mut first) = (Map::new(), true);
    while r.next_member(std::mem::take(&mut first)) {
        let key = r.string_as()?;
        r.colon()?;
        if let Some(value) = value(r) {
            members.insert(key, value);
        }
    }
    r.is_reading().then_some(members)
}

#[inline(never)]
fn array(r: &mut Reader<'_>) -> Option<Vec<Value>> {
    r.list(value)
}

#[inline]
fn number(r: &mut Reader<'_>) -> Option<Number> {
    let start = r.at;
    let (end, whole) = r.digits(start, 0);
    if matches!(end - start, 1..=19)
        && !matches!(r.byte(end), b'.' | b'e' | b'E')
        && (r.byte(start) != b'0' || end - start == 1)
    {
        r.at = end;
        return Some(whole.into());
    }
    other_number(r)
}

#[inline(never)]
fn other_number(r: &mut Reader<'_>) -> Option<Number> {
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
