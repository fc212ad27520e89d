//! `--lenient`.

#[path = "../../generated/tests/lenient.rs"]
mod api;

use api::*;
use serde_json::json;
use specwire_runtime::{from_str, to_string};

use crate::verdicts::{faults, json_of, refused};

#[test]
fn what_fits_is_read_and_left_to_validate() {
    let visit: Visit = from_str(r#"{"id": 10, "nick": null, "state": "lost", "new": 1}"#).unwrap();
    assert_eq!(to_string(&visit).unwrap(), r#"{"id":10,"state":"lost"}"#);
    assert_eq!(faults(&visit.validate().unwrap_err()), ["/id max_value", "/state invalid_choice"]);
}

#[test]
fn what_does_not_fit_is_still_refused() {
    refused::<Visit>(
        r#"{"id":null,"nick":1,"at":"soon"}"#,
        &["/id null", "/nick invalid", "/at invalid"],
    );
    refused::<Visit>("{}", &["/id required"]);
}

#[test]
fn new_values_and_variants_are_written_back_unchanged() {
    let text = r#"{"id":1,"code":3,"pet":{"wings":2.0,"kind":"bird"}}"#;
    let visit: Visit = from_str(text).unwrap();
    assert_eq!(to_string(&visit).unwrap(), text);
    assert_eq!(
        faults(&visit.validate().unwrap_err()),
        ["/code invalid_choice", "/pet/kind invalid_choice"]
    );
}

#[test]
fn a_known_variant_with_a_fault_is_not_taken_for_a_new_one() {
    refused::<Pet>(r#"{"kind":"cat","lives":"nine"}"#, &["/lives invalid"]);
}

#[test]
fn one_of_takes_the_branch_that_loses_least() {
    let account: Account = from_str(r#"{"id":1,"name":"n"}"#).unwrap();
    assert!(matches!(account, Account::Full(_)));
    assert!(account.validate().is_err());
}

#[test]
fn formats_have_their_everyday_spellings() {
    let read = |key: &str, text: &str| {
        from_str::<Visit>(&json!({"id": 1, key: text}).to_string())
            .map(|own| json_of(&own)[key].take())
    };
    for text in ["2024-05-01T10:00:00", "2024-05-01 10:00", "2024-05-01 10:00:00 UTC"] {
        assert_eq!(read("at", text), Ok(json!("2024-05-01T10:00:00Z")), "{text}");
    }
    assert_eq!(read("at", "2024-05-01T11:00:00+0100"), Ok(json!("2024-05-01T11:00:00+01:00")));
    assert_eq!(read("day", "2024-05-01T00:00:00Z"), Ok(json!("2024-05-01")));
    assert!(read("day", "2024-05-01T10:00:00Z").is_err());
    assert_eq!(read("blob", "-_8"), Ok(json!("+/8=")));
}
