//! The reader, against serde_json: as a free-form value, and through the generated decoder that
//! the first byte picks.
#![no_main]

#[path = "../../generated/tests/composition.rs"]
mod composition;
#[path = "../../generated/tests/keywords.rs"]
mod keywords;

use std::fmt::Debug;

use specwire_runtime::{Code, Decode, Encode, Value, from_slice, read_array, to_vec};

type Decoder = fn(&[u8], Option<&Value>);

macro_rules! decoders {
    ($($module:ident: $($name:ident)*;)*) => { &[$($(typed::<$module::$name>,)*)*] };
}

const DECODERS: &[Decoder] = decoders! {
    composition: Payment Shelf Door Code Size Loan Nest NotNest;
    keywords: Order Formats Delivery Stock Counts Extremes Price Point Set Lottery Sealed Tree;
};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, json @ ..] = input else { return };
    let decode = DECODERS[usize::from(*choice) % DECODERS.len()];
    let unmarked = json.strip_prefix(b"\xef\xbb\xbf").unwrap_or(json);
    let theirs = match serde_json::from_slice::<Value>(unmarked) {
        // Ours reads one level more, and can skip a number that no `f64` holds.
        Err(error)
            if ["recursion", "number out"]
                .iter()
                .any(|limit| error.to_string().starts_with(limit)) =>
        {
            return decode(json, Some(&Value::Null));
        }
        outcome => outcome.ok(),
    };
    assert_eq!(from_slice::<Value>(json).ok(), theirs);
    if let Some(value) = &theirs {
        assert_eq!(to_vec(value).unwrap(), serde_json::to_vec(value).unwrap());
    }
    let streamed: Option<Value> = read_array::<Value, _>(json).map(Result::ok).collect();
    assert_eq!(streamed.as_ref(), theirs.as_ref().filter(|value| value.is_array()));
    decode(json, theirs.as_ref());
});

/// Only JSON is accepted, JSON is never a syntax error, and what is written is read again.
fn typed<T: Decode + Encode + PartialEq + Debug>(json: &[u8], theirs: Option<&Value>) {
    match from_slice::<T>(json) {
        Ok(value) => {
            assert!(theirs.is_some(), "accepted as {value:?}");
            let written = to_vec(&value).unwrap();
            // Rounding a number, or dropping an unknown member, may break a constraint.
            if let Err(errors) = from_slice::<T>(&written) {
                assert_eq!(errors.status(), 422, "{errors}");
            }
        }
        Err(errors) => {
            let is_syntax = errors.iter().any(|fault| fault.code() == Code::ParseError);
            assert!(!is_syntax || theirs.is_none_or(Value::is_null), "{errors}");
            let _renderings = (errors.to_string(), errors.to_drf(), errors.to_problem_details());
        }
    }
}
