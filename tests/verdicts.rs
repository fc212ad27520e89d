//! Assertions on what a decoder makes of a document.
#![allow(dead_code, reason = "each test program uses some")]

use specwire_runtime::{Decode, Encode, Errors, Value};

/// The documents are accepted, and written back equal.
#[track_caller]
pub fn round_trip<T: Decode + Encode>(documents: &[&str]) {
    for json in documents {
        let value: T = specwire_runtime::from_str(json)
            .unwrap_or_else(|errors| panic!("{json} is refused:\n{errors}"));
        let written = specwire_runtime::to_string(&value).unwrap();
        assert_eq!(written.parse::<Value>().unwrap(), json.parse::<Value>().unwrap());
    }
}

pub fn json_of(value: &impl Encode) -> Value {
    specwire_runtime::to_string(value).unwrap().parse().unwrap()
}

/// Each fault as its pointer and its code.
pub fn faults(errors: &Errors) -> Vec<String> {
    errors
        .iter()
        .map(|fault| format!("{} {}", fault.pointer(), fault.code()).trim().to_owned())
        .collect()
}

#[track_caller]
pub fn errors<T: Decode>(json: &str) -> Errors {
    specwire_runtime::from_str::<T>(json).err().unwrap_or_else(|| panic!("{json} is accepted"))
}

/// The document is refused, with exactly these faults.
#[track_caller]
pub fn refused<T: Decode>(json: &str, expected: &[&str]) {
    assert_eq!(faults(&errors::<T>(json)), expected, "for {json}");
}
