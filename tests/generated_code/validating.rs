//! The short cuts give the answers of the long way: `validate`, the learned order of keys, and serde.

#[path = "../../generated/tests/validating.rs"]
mod api;

use std::collections::HashMap;

use proptest::prelude::*;
use specwire_runtime::{CompactString, Map, Maybe, Value, from_str, to_string};

use api::{Code, Id, Sample, Search};

fn text() -> impl Strategy<Value = CompactString> + Clone {
    prop::sample::select(vec!["", "a", "b", "A", "ab", "äö", "\"\n", "𝄞", "abc", "abcd", "text"])
        .prop_map(CompactString::from)
}

/// One change to a value that is valid, so that no other fault hides what it does.
fn sample() -> impl Strategy<Value = Sample> {
    let real =
        prop::sample::select(vec![-0.0, 0.0, -1e-300, 0.5, 1.5, 1.4999999999999998, f64::NAN]);
    let with = |change: &dyn Fn(&mut Sample)| {
        let mut sample = Sample::new();
        change(&mut sample);
        sample
    };
    let leaf = prop_oneof![
        text().prop_map(move |own| with(&|s| s.text = Some(own.clone()))),
        prop::option::of(text())
            .prop_map(move |own| with(&|s| s.word = own.clone().map_or(Maybe::Null, Maybe::Value))),
        (-3..4).prop_map(move |own| with(&|s| s.whole = Some(own))),
        (-3..4_i64).prop_map(move |own| with(&|s| s.even = Some(own))),
        real.clone().prop_map(move |own| with(&|s| s.real = Maybe::Value(own))),
        real.prop_map(move |own| with(&|s| s.listed = Some(own))),
        prop::collection::vec(prop::option::of(text()), 0..4)
            .prop_map(move |own| with(&|s| s.tags = Some(own.clone()))),
        prop::collection::vec((text().prop_map(String::from), 0..3_i64), 0..3)
            .prop_map(move |own| with(&|s| s.counts = Some(Map::from_iter(own.clone())))),
        text().prop_map(move |own| with(&|s| s.code = Some(Code(own.to_string())))),
        (0..4_i64).prop_map(move |own| with(&|s| s.either = Some(own.into()))),
        (text(), text()).prop_map(move |(key, own)| with(
            &|s| _ = s.extra.insert(key.to_string(), own.clone())
        )),
    ];
    // The limit of depth is 128.
    (leaf, prop_oneof![0..3, 125..130]).prop_map(|(leaf, depth)| {
        (0..depth).fold(leaf, |inner, _| Sample { next: Some(inner.into()), ..Sample::new() })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    #[test]
    fn validate_agrees_with_decoding_the_values_json(sample in sample()) {
        match to_string(&sample) {
            Ok(json) => prop_assert_eq!(sample.validate(), from_str::<Sample>(&json).map(drop)),
            Err(_) => prop_assert!(sample.validate().is_err()),
        }
    }

    /// Each document is read often enough for the decoder to learn its order.
    #[test]
    fn the_order_that_was_learned_changes_no_result(
        order in Just(vec![r#""name":"a""#, r#""limit": 1"#, r#""price":2.5"#, r#""all":true"#, r#""new":[]"#]).prop_shuffle(),
        repeated in 0..20_usize,
    ) {
        let members = [&order[..], order.get(repeated..=repeated).unwrap_or_default()].concat();
        let json = format!("{{{}}}{}", members.join(","), " ".repeat(40));
        let is_refused = order.get(repeated).is_some_and(|member| !member.contains("new"));
        let expected = (!is_refused).then_some(r#"{"name":"a","limit":1,"price":2.5,"all":true}"#);
        for _ in 0..50 {
            let written = from_str::<Search>(&json).ok().map(|search| to_string(&search).unwrap());
            prop_assert_eq!(written.as_deref(), expected);
        }
    }
}

#[test]
fn a_format_with_only_text_is_asked_for_the_expected_type() {
    let query = "name=007&limit=5&offset=-1&price=1.5&all=true&size=2&other=x";
    let search: Search = serde_urlencoded::from_str(query).unwrap();
    let expected = r#"{"name":"007","limit":5,"offset":-1,"price":1.5,"all":true,"size":2}"#;
    assert_eq!(to_string(&search).unwrap(), expected);
    let error = serde_urlencoded::from_str::<Search>("limit=500").unwrap_err();
    assert_eq!(error.to_string(), "/limit: Must be at most 100. [max_value]");
    assert!(serde_urlencoded::from_str::<Search>("limit=five").is_err());
}

#[test]
fn a_format_with_types_of_its_own_is_held_to_them() {
    assert!(serde_json::from_str::<Search>(r#"{"limit":"5"}"#).is_err());
    assert!(serde_json::from_str::<Id>(r#""5""#).is_err());
    assert!(serde_norway::from_str::<Search>("limit: '5'").is_err());
    assert!(serde_norway::from_str::<Search>("name: 5").is_err());
    assert_eq!(serde_norway::from_str::<Search>("limit: 1.0").unwrap().limit, Some(1));
}

#[test]
fn a_number_can_key_a_map() {
    let map: HashMap<Id, u8> = serde_json::from_str(r#"{"7":1}"#).unwrap();
    assert_eq!(map[&Id(7)], 1);
    assert_eq!(serde_json::to_string(&map).unwrap(), r#"{"7":1}"#);
}

#[test]
fn each_way_through_serde_json_gives_the_same() {
    #[derive(serde::Deserialize, serde::Serialize)]
    struct Flattened {
        #[serde(flatten)]
        search: Search,
    }
    #[derive(serde::Deserialize)]
    #[serde(untagged)]
    enum Untagged {
        Search(Search),
    }

    let json = r#"{"name":"a\n","offset":null}"#;
    let (search, value): (Search, Value) = (from_str(json).unwrap(), json.parse().unwrap());
    assert_eq!(serde_json::from_str::<Search>(json).unwrap(), search);
    assert_eq!(serde_json::from_reader::<_, Search>(json.as_bytes()).unwrap(), search);
    assert_eq!(serde_json::from_value::<Search>(value.clone()).unwrap(), search);
    assert!(matches!(serde_json::from_str(json).unwrap(), Untagged::Search(own) if own == search));

    assert_eq!(serde_json::to_string(&[&search]).unwrap(), format!("[{json}]"));
    assert_eq!(serde_json::to_value(&search).unwrap(), value);
    assert_eq!(serde_json::to_string_pretty(&search).unwrap(), format!("{value:#}"));
    let flattened: Flattened = serde_json::from_str(json).unwrap();
    assert_eq!(serde_json::to_string(&flattened).unwrap(), json);
}
