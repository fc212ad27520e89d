//! The reader and the writer, with serde_json as the oracle.

mod oracle;

use proptest::prelude::*;
use specwire_runtime::{Value, from_slice, from_str, to_string};

fn text() -> impl Strategy<Value = String> {
    prop_oneof![".{0,40}", r#"[a-c"\\\n\x00-\x1f/]{0,70}"#, "[a-z ]{0,70}"]
}

fn value() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        (any::<i64>(), 0..64).prop_map(|(integer, shift)| Value::from(integer >> shift)),
        any::<u64>().prop_map(Value::from),
        any::<f64>().prop_map(Value::from),
        text().prop_map(Value::from),
    ];
    leaf.prop_recursive(4, 40, 6, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..6).prop_map(Value::from),
            prop::collection::vec((text(), inner), 0..6).prop_map(Value::from_iter),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn what_is_written_is_what_serde_json_writes_and_is_read_back(value in value()) {
        let json = to_string(&value).unwrap();
        prop_assert_eq!(&json, &value.to_string());
        prop_assert_eq!(from_str(&json), Ok(value.clone()));
        prop_assert_eq!(from_str(&format!("{value:#}")), Ok(value));
    }

    #[test]
    fn a_damaged_document_gets_the_same_verdict(value in value(), at: prop::sample::Index, byte in prop::sample::select(&b"\"\\,:[]{}0-+.eu \x00\xff"[..]), cut: bool) {
        let mut json = value.to_string().into_bytes();
        let at = at.index(json.len());
        if cut { json.truncate(at) } else { json[at] = byte }
        prop_assert_eq!(from_slice::<Value>(&json).ok(), oracle::read(&json));
    }

    #[test]
    fn floats_come_back_bit_for_bit(double: u64, single: u32) {
        let (double, single) = (f64::from_bits(double), f32::from_bits(single));
        prop_assume!(double.is_finite() && single.is_finite());
        prop_assert_eq!(from_str::<f64>(&to_string(&double).unwrap()).unwrap().to_bits(), double.to_bits());
        prop_assert_eq!(from_str::<f32>(&to_string(&single).unwrap()).unwrap().to_bits(), single.to_bits());
    }

    #[test]
    fn decimals_round_as_the_standard_library_rounds_them(number in r"-?(0|[1-9][0-9]{0,22})(\.[0-9]{1,22})?(e-?[0-9]{1,2})?", padding in 0..40_usize) {
        let read: f64 = from_str(&format!("{number}{}", " ".repeat(padding))).unwrap();
        prop_assert_eq!(read.to_bits(), number.parse::<f64>().unwrap().to_bits());
    }

    #[test]
    fn integers_are_read_exactly_or_refused(number in "-?[1-9][0-9]{0,21}", padding in 0..40_usize) {
        let json = format!("{number}{}", " ".repeat(padding));
        prop_assert_eq!(from_str::<i64>(&json).ok(), number.parse().ok());
        prop_assert_eq!(from_str::<u64>(&json).ok(), number.parse().ok());
        prop_assert_eq!(from_str::<i16>(&json).ok(), number.parse().ok());
    }
}

#[test]
fn a_failure_leaves_the_buffer_as_it_was() {
    let mut buffer = b"before".to_vec();
    assert!(
        specwire_runtime::append_to(&mut buffer, &[[1.0], [f64::INFINITY]])
            .is_err_and(|error| error.pointer() == "/1/0")
    );
    assert_eq!(buffer, b"before");
}
