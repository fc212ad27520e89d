//! serde_json, as the oracle.

use serde_json::{Number, Value};

/// With its feature `arbitrary_precision` it keeps the spelling of a number, whatever its size. This
/// reads as it does without.
pub fn read(json: &[u8]) -> Option<Value> {
    rounded(serde_json::from_slice(json).ok()?)
}

fn rounded(value: Value) -> Option<Value> {
    match value {
        Value::Number(own) if own.is_u64() || own.as_i64().is_some_and(i64::is_negative) => {
            Some(own.into())
        }
        Value::Number(own) => Number::from_f64(own.as_f64()?).map(Value::from),
        Value::Array(items) => items.into_iter().map(rounded).collect(),
        Value::Object(members) => {
            members.into_iter().map(|(key, own)| Some((key, rounded(own)?))).collect()
        }
        other => Some(other),
    }
}
