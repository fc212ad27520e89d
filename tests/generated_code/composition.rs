//! Unions, inheritance and null.

#[path = "../../generated/tests/composition.rs"]
pub mod api;

use api::*;
use specwire_runtime::{Maybe, from_str};

use crate::verdicts::{refused, round_trip};

#[test]
fn a_parent_that_lists_its_children_is_their_union() {
    round_trip::<Payment>(&[
        r#"{"note":"n","digits":4,"method":"debit"}"#,
        r#"{"method":"voucher"}"#,
    ]);
    refused::<Payment>(r#"{"method":"debit"}"#, &["/digits required"]);
    refused::<Payment>(r#"{"method":"cheque"}"#, &["/method invalid_choice"]);
    refused::<Payment>(r#"{"method":"voucher","note":5}"#, &["/note invalid"]);
    refused::<Payment>(r#"{"digits":4}"#, &["/method required"]);
}

#[test]
fn two_tags_of_one_variant_are_both_written_back() {
    round_trip::<Payment>(&[
        r#"{"method":"debit","digits":1}"#,
        r#"{"method":"credit","digits":1}"#,
    ]);
    assert!(matches!(from_str(r#"{"method":"credit","digits":1}"#), Ok(Payment::Card(_))));
}

#[test]
fn a_discriminator_on_the_parent_alone_finds_the_children() {
    round_trip::<Shelf>(&[
        r#"{"holds":{"medium":"Disc","minutes":74}}"#,
        r#"{"holds":{"medium":"Medium"}}"#,
    ]);
    refused::<Shelf>(
        r#"{"holds":{"medium":"Disc","minutes":"long"}}"#,
        &["/holds/minutes invalid"],
    );
}

#[test]
fn distinct_constants_pick_the_branch_wherever_the_tag_stands() {
    assert_eq!(from_str(r#"{"angle":30,"state":"open"}"#), Ok(Door::Open(DoorOpen::new(30))));
    refused::<Door>(r#"{"angle":30}"#, &["/state required"]);
    refused::<Door>(r#"{"state":"open"}"#, &["/angle required"]);
    refused::<Door>(r#"{"state":"shut","state":"open"}"#, &["/state duplicate_key"]);
}

#[test]
fn any_of_two_strings_is_a_string() {
    assert_eq!(from_str(r##""#1""##), Ok(Code("#1".to_owned())));
    round_trip::<Code>(&[r#""12345""#]);
    refused::<Code>(r#""1234""#, &["min_length"]);
    refused::<Code>("12345", &["invalid"]);
}

#[test]
fn all_of_intersects_the_constraints_of_a_repeated_property() {
    round_trip::<Rating>(&[r#"{"stars":3}"#]);
    refused::<Rating>(r#"{"stars":1}"#, &["/stars min_value"]);
    refused::<Rating>(r#"{"stars":6}"#, &["/stars max_value"]);
    refused::<Rating>("{}", &["/stars required"]);
}

#[test]
fn a_property_that_no_value_satisfies_must_be_absent() {
    round_trip::<Contradiction>(&[r#"{"turns":2}"#]);
    refused::<Contradiction>(r#"{"side":"left"}"#, &["/side invalid"]);
    refused::<Contradiction>(r#"{"side":"right"}"#, &["/side invalid"]);
}

#[test]
fn one_of_needs_exactly_one_match() {
    round_trip::<Contact>(&[r#"{"schema":2,"phone":"1"}"#, r#"{"schema":2,"post":"N1"}"#]);
    refused::<Contact>(r#"{"schema":2,"phone":"1","post":"N1"}"#, &["invalid"]);
    refused::<Contact>(r#"{"schema":2}"#, &["/phone required"]);
}

#[test]
fn a_failed_union_reports_the_branch_that_was_meant() {
    refused::<Contact>(r#"{"schema":2,"post":"too long"}"#, &["/post max_length"]);
}

#[test]
fn any_of_takes_the_branch_that_loses_least() {
    round_trip::<Size>(&[r#"{"width":1}"#, r#"{"width":1,"height":2}"#]);
    refused::<Size>(r#"{"height":2}"#, &["/width required"]);
}

#[test]
fn nullable_admits_null_beside_references_and_unions() {
    let loan: Loan = from_str(r#"{"shelf":null,"spare":null}"#).unwrap();
    assert_eq!((loan.shelf, loan.spare, loan.cover), (None, Maybe::Null, Maybe::Absent));
    refused::<Loan>("{}", &["/shelf required"]);
    refused::<Loan>(r#"{"shelf":3}"#, &["/shelf invalid"]);
}

#[test]
fn an_enum_or_blank_or_null_takes_just_those() {
    round_trip::<Loan>(&[
        r#"{"shelf":null,"cover":"soft"}"#,
        r#"{"shelf":null,"cover":""}"#,
        r#"{"shelf":null,"cover":null}"#,
    ]);
    refused::<Loan>(r#"{"shelf":null,"cover":"none"}"#, &["/cover invalid_choice"]);
}

#[test]
fn an_enum_of_integers_takes_no_strings() {
    assert_eq!(from_str("-2"), Ok(Floor::Minus2));
    refused::<Floor>("1", &["invalid_choice"]);
    refused::<Floor>(r#""7""#, &["invalid"]);
}

#[test]
fn a_named_nullable_string_is_checked_at_the_top_level() {
    round_trip::<Remark>(&["null", r#""äöü""#]);
    refused::<Remark>(r#""four""#, &["max_length"]);
}
