//! What a scalar means, by the core schema of YAML 1.2.

use crate::load::{Number, Value};

/// A scalar with no quotes and no tag.
pub(super) fn plain(text: &str) -> Value {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Value::Null,
        "true" | "True" | "TRUE" => Value::Boolean(true),
        "false" | "False" | "FALSE" => Value::Boolean(false),
        _ => number(text).map_or_else(|| Value::String(text.into()), Value::Number),
    }
}

/// A scalar with a tag such as `!!str`. `None` if it is no value of that type.
pub(super) fn tagged(tag: &str, text: &str) -> Option<Value> {
    match (tag, plain(text)) {
        ("str" | "binary" | "timestamp", _) => Some(Value::String(text.into())),
        ("null", value @ Value::Null)
        | ("bool", value @ Value::Boolean(_))
        | ("int", value @ Value::Number(Number::Integer(_)))
        | ("float", value @ Value::Number(_)) => Some(value),
        _ => None,
    }
}

/// What is too large for a float stays text: `1e400` is far more likely a hash.
fn number(text: &str) -> Option<Number> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let in_radix = |digits: &str, radix| {
        let is_unsigned = !digits.starts_with(['+', '-']);
        i128::from_str_radix(digits, radix).ok().filter(|_| is_unsigned).map(Number::Integer)
    };
    match (text.split_at_checked(2), unsigned) {
        (Some(("0x", digits)), _) => in_radix(digits, 16),
        (Some(("0o", digits)), _) => in_radix(digits, 8),
        (_, ".inf" | ".Inf" | ".INF") if text.starts_with('-') => {
            Some(Number::Float(f64::NEG_INFINITY))
        }
        (_, ".inf" | ".Inf" | ".INF") => Some(Number::Float(f64::INFINITY)),
        _ if matches!(text, ".nan" | ".NaN" | ".NAN") => Some(Number::Float(f64::NAN)),
        _ => Number::parse(text),
    }
}
