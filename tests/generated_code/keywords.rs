//! What each keyword becomes, and what it admits.

#[path = "../../generated/tests/keywords.rs"]
pub mod api;

use api::*;
use specwire_runtime::{Maybe, from_str, to_string};

use crate::verdicts::{faults, refused, round_trip};

#[test]
fn absent_null_and_empty_are_three_things() {
    round_trip::<Presence>(&[
        r#"{"always":null}"#,
        r#"{"always":1,"either":null}"#,
        r#"{"always":1,"either":[],"optional":[]}"#,
    ]);
    assert_eq!(Presence::new(None).either, Maybe::Absent);
    refused::<Presence>(r#"{"optional":null}"#, &["/always required", "/optional null"]);
}

#[test]
fn the_plain_type_keeps_what_the_wire_held_and_has_accessors_for_defaults() {
    let account: Account = from_str(r#"{"id":1,"name":"n"}"#).unwrap();
    assert_eq!((account.page_size, account.page_size_or_default()), (None, 20));
    assert_eq!(
        (account.theme_or_default(), account.motto_or_default()),
        (AccountTheme::Dark, "none")
    );
    assert_eq!(account.since_or_default().unwrap().to_string(), "2001-02-03");
    assert_eq!(to_string(&account).unwrap(), r#"{"id":1,"name":"n"}"#);
}

#[test]
fn input_types_fill_in_defaults_and_drop_read_only_properties_at_any_depth() {
    let team: TeamInput = from_str(r#"{"members":[{"id":9,"name":"n","password":"p"}]}"#).unwrap();
    let expected = r#"{"members":[{"name":"n","password":"p","pageSize":20,"theme":"dark","motto":"none","since":"2001-02-03"}]}"#;
    assert_eq!(to_string(&team).unwrap(), expected);
    refused::<TeamInput>(r#"{"members":[{"name":"n"}]}"#, &["/members/0/password required"]);
}

#[test]
fn a_write_only_value_shows_in_no_output_and_no_debug() {
    let account: Account = from_str(r#"{"id":1,"name":"n","password":"hunter2"}"#).unwrap();
    assert!(!to_string(&account).unwrap().contains("hunter2"));
    let shown = format!("{:?}", AccountInput::new("n".into(), "hunter2".into()));
    assert!(shown.contains("password: <redacted>") && !shown.contains("hunter2"), "{shown}");
}

#[test]
fn formats_are_typed_and_written_back_as_they_came() {
    let json = concat!(
        r#"{"date":"2024-02-29","time":"23:59:60Z","dateTime":"9999-12-31T23:59:59.120+00:00","duration":"P1DT2H","#,
        r#""uuid":"0a8b1c2d-0000-4000-8000-00000000000f","uri":"HTTP://Example.com","ipv4":"10.0.0.1","ipv6":"::1","#,
        r#""bytes":"aGk=","decimal":"-1.50","decimalNumber":12.50,"small":255,"float":0.1,"double":5e-324}"#
    );
    let value: Formats = from_str(json).unwrap();
    assert_eq!(to_string(&value).unwrap(), json);
    assert_eq!((value.date.unwrap().day(), &value.bytes.unwrap()[..]), (29, &b"hi"[..]));
}

#[test]
fn a_value_outside_its_format_is_a_fault() {
    refused::<Formats>(
        r#"{"date":"2023-02-29","time":"12:00:00","uuid":"0a8b1c2d00004000800000000000000f","uri":"/a","ipv4":"01.1.1.1","bytes":"aGk"}"#,
        &[
            "/date invalid",
            "/time invalid",
            "/uuid invalid",
            "/uri invalid",
            "/ipv4 invalid",
            "/bytes invalid",
        ],
    );
    refused::<Formats>(
        r#"{"decimal":"0.00000000000000000000000000000001","small":256,"float":1e39,"double":-1e999}"#,
        &["/decimal max_digits", "/small max_value", "/float max_value", "/double min_value"],
    );
}

#[test]
fn a_condition_is_checked_and_what_it_names_is_kept() {
    round_trip::<Delivery>(&[
        r#"{"by":"pickup"}"#,
        r#"{"by":"post","address":"here"}"#,
        r#"{"address":1}"#,
    ]);
    refused::<Delivery>(r#"{"by":"post"}"#, &["/address required"]);
    refused::<Delivery>(r#"{"by":"post","address":1}"#, &["/address invalid"]);
}

#[test]
fn other_keys_go_into_typed_maps_in_their_order() {
    let json = r#"{"store":"s","x-open":true,"pens":2,"ink":1}"#;
    let stock: Stock = from_str(json).unwrap();
    assert_eq!((stock.matching["x-open"], stock.extra["ink"]), (true, 1));
    assert_eq!(to_string(&stock).unwrap(), json);
    refused::<Stock>(r#"{"x-open":1,"pens":true}"#, &["/x-open invalid", "/pens invalid"]);
}

#[test]
fn an_extra_key_cannot_repeat_a_field_on_output() {
    let mut stock = Stock::new();
    stock.extra.insert("store".into(), 1);
    assert_eq!(to_string(&stock).unwrap_err().pointer(), "/store");
}

#[test]
fn bounds_past_i64_widen_the_type() {
    let value: Extremes = from_str(r#"{"unsigned":18446744073709551615,"wide":-1e19}"#).unwrap();
    assert_eq!(
        (value.unsigned, value.wide),
        (Some(u64::MAX), Some(-10_000_000_000_000_000_000_i128))
    );
    refused::<Extremes>(r#"{"unsigned":-1}"#, &["/unsigned min_value"]);
    refused::<Extremes>(r#"{"unsigned":18446744073709551616}"#, &["/unsigned max_value"]);
}

#[test]
fn multiples_are_decimal_and_not_binary() {
    round_trip::<Price>(&["4.35", "1100.15", "0.3"]);
    refused::<Price>("0.01", &["invalid"]);
}

#[test]
fn patterns_look_around_and_have_ascii_classes() {
    round_trip::<Login>(&[r#""me2""#]);
    for json in [r#""me""#, r#""root2""#, r#""me२""#] {
        refused::<Login>(json, &["invalid"]);
    }
}

#[test]
fn tuples_and_fixed_arrays_have_their_lengths() {
    assert_eq!(from_str("[1.5, 2]"), Ok(Point(1.5, 2.0, None)));
    round_trip::<Point>(&[r#"[1.5,2.5,"a"]"#]);
    refused::<Point>("[1]", &["min_length"]);
    refused::<Point>(r#"[1,"b","a",4]"#, &["max_length", "/1 invalid"]);
    assert_eq!(from_str("[1, 2.0]"), Ok(Pair([1, 2])));
    refused::<Pair>("[1,2,3]", &["max_length"]);
}

#[test]
fn unique_items_compares_as_json_does() {
    round_trip::<Set>(&[r#"[1,"1",true,[1],{"a":1},{"a":2}]"#]);
    refused::<Set>(r#"[{"a":1,"b":"é"},0,{"b":"\u00e9","a":1.0}]"#, &["/2 unique"]);
}

#[test]
fn contains_counts_the_items_that_match() {
    round_trip::<Lottery>(&["[1,10,11]"]);
    refused::<Lottery>("[1]", &["invalid"]);
    refused::<Lottery>("[10,11,12]", &["invalid"]);
}

#[test]
fn unevaluated_properties_sees_what_a_dependent_schema_evaluated() {
    round_trip::<Sealed>(&[r#"{"kind":"k","detail":1}"#]);
    refused::<Sealed>(r#"{"detail":1}"#, &["/detail unknown_field"]);
}

#[test]
fn only_the_edge_that_closes_a_cycle_is_boxed() {
    let tree = Tree { left: Some(Box::new(Tree::default())), rest: Some(vec![Tree::default()]) };
    assert_eq!(to_string(&tree).unwrap(), r#"{"left":{},"rest":[{}]}"#);
}

#[test]
fn a_list_of_types_is_an_enum() {
    assert_eq!(from_str("123"), Ok(Scalar::Integer(123)));
    refused::<Scalar>(r#""123""#, &["max_length"]);
    refused::<Scalar>("null", &["null"]);
}

#[test]
fn validate_finds_the_faults_of_a_value_built_by_hand() {
    let order = Order::new("nobody".into(), vec![OrderLinesItem::new("AB-1".into(), 0)]);
    assert_eq!(
        faults(&order.validate().unwrap_err()),
        ["/email invalid", "/lines/0/quantity min_value"]
    );
    let not_a_number = Formats { double: Some(f64::NAN), ..Formats::default() };
    assert_eq!(faults(&not_a_number.validate().unwrap_err()), ["/double invalid"]);
    assert_eq!(Price(0.25).validate(), Ok(()));
}
