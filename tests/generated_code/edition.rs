//! The types of edition 2, as a person uses them.

#[path = "../../generated/tests/edition.rs"]
mod api;

use std::collections::HashSet;

use api::*;
use serde_json::json;
use specwire_runtime::from_str;

use crate::verdicts::{faults, json_of, refused, round_trip};

pub struct Ledger {
    balance: i64,
    limit: i32,
}

#[test]
fn vendor_extensions_name_variants_and_shape_types() {
    assert_eq!(from_str("1"), Ok(JobState::Done));
    assert_eq!(from_str(r#""gold""#), Ok(Tier::Other("gold".into())));
    round_trip::<Port>(&["80", r#""http""#]);
    refused::<Port>("1.5", &["invalid"]);
    round_trip::<Resource>(&[r#"{"kind":"Pod","spec":{"a":[1]}}"#]);
}

#[test]
fn a_variant_spells_its_signs_and_drops_the_name_of_its_enum() {
    let variants = [Ordering::MinusCreated, Ordering::Created, Ordering::APlus];
    assert_eq!(variants.map(|own| own.as_str()), ["-created", "created", "A+"]);
    assert_eq!(Phase::New.as_str(), "PHASE_NEW");
}

#[test]
fn an_integer_in_disguise_loses_no_digit_and_keeps_its_bounds() {
    round_trip::<Counters>(&[r#"{"number":9007199254740993,"quoted":"-9007199254740993"}"#]);
    assert_eq!(from_str::<Counters>(r#"{"either":"5"}"#).unwrap().either, Some(5));
    refused::<Counters>(
        r#"{"either":10,"number":1.5,"quoted":"1e3"}"#,
        &["/either max_value", "/number invalid", "/quoted invalid"],
    );
}

#[test]
fn a_serializer_stores_such_an_integer_in_an_integer() {
    let serializer = LedgerSerializer::new();
    let input = serializer.read_create(br#"{"balance":"-7","limit":"3"}"#).unwrap();
    let ledger = input.create(());
    assert_eq!((ledger.balance, ledger.limit), (-7, 3));
    assert_eq!(serializer.to_string(&ledger).unwrap(), r#"{"balance":"-7","limit":3}"#);
}

#[test]
fn identical_inline_objects_are_one_type_that_can_be_hashed() {
    let route: Route = from_str(r#"{"from":{"x":1},"to":{"x":1}}"#).unwrap();
    assert_eq!(HashSet::from([route.from, route.to]).len(), 1);
}

#[test]
fn values_convert_into_unions_and_need_no_tag() {
    let messages: [ChatMessage; 2] =
        [ChatUserMessage::new("Hello".into()).into(), ChatToolMessage::new().into()];
    assert!(matches!(messages, [ChatMessage::User(_), ChatMessage::Tool(_)]));
    assert_eq!(
        json_of(&messages),
        json!([{"role": "user", "content": "Hello"}, {"role": "tool", "done": true}])
    );
}

#[test]
fn a_variant_is_never_written_with_the_tag_of_another() {
    let message = ChatUserMessage { role: "tool".into(), content: "Hello".into() };
    assert_eq!(json_of(&ChatMessage::User(message))["role"], "user");
}

#[test]
fn a_newtype_is_parsed_with_its_constraints_and_borrowed_as_its_text() {
    let slugs = HashSet::from(["abc".parse::<Slug>().unwrap()]);
    assert!(slugs.contains("abc"));
    assert_eq!(faults(&"ABC".parse::<Slug>().unwrap_err()), ["invalid"]);
    assert!("00000000-0000-0000-0000-000000000000".parse::<Token>().unwrap().is_nil());
}
