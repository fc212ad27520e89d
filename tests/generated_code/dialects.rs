//! Schemas as the tools of other languages write them.

#[path = "../../generated/tests/dialects.rs"]
mod api;

use api::*;
use serde_json::json;
use specwire_runtime::{Decode, from_str};

use crate::verdicts::{refused, round_trip};

fn accepts<T: Decode>(text: &str) -> bool {
    from_str::<T>(&json!(text).to_string()).is_ok()
}

#[test]
fn a_union_of_children_follows_the_discriminator_of_their_parent() {
    assert!(matches!(from_str(r#"{"type":"Dog"}"#), Ok(Found::Dog(_))));
    refused::<Found>(r#"{"type":"Cat","lives":"x"}"#, &["/lives invalid"]);
}

#[test]
fn closed_parts_close_the_merged_object() {
    round_trip::<Invoice>(&[r#"{"id":"a","total":1.5}"#]);
    assert!(from_str::<Invoice>(r#"{"other":1}"#).is_err());
    assert!(from_str::<Entity>(r#"{"total":1}"#).is_err());
}

#[test]
fn a_long_repetition_is_counted_exactly() {
    assert_eq!(
        [0, 1, 262_144, 262_145].map(|n| accepts::<Long>(&"é".repeat(n))),
        [false, true, true, false]
    );
    assert!(!accepts::<Long>("a\nb"));
    assert_eq!([2048, 2049].map(|n| accepts::<Printable>(&"é".repeat(n))), [true, false]);
    assert!(!accepts::<Printable>("\u{1}"));
    assert_eq!(["é b c", "a b c d", ""].map(accepts::<Words>), [true, false, false]);
}

#[test]
fn a_pattern_may_have_octal_escapes() {
    assert_eq!(["a0", "a\t", "a/"].map(accepts::<FileName>), [true, false, false]);
}

#[test]
fn the_format_regex_is_checked() {
    assert_eq!(["(a|b)+\\d", "[", "a)"].map(accepts::<Rule>), [true, false, false]);
}
