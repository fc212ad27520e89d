//! Names that collide with each other, or with Rust's.

#[path = "../../generated/tests/names.rs"]
mod api;

use api::{Car, CarPaint, CarWheel, CarWheelValue, Keys, Operator, Prelude};
use specwire_runtime::from_str;

use crate::verdicts::{refused, round_trip};

#[test]
fn enum_values_that_make_one_name_stay_apart() {
    for text in Operator::VALUES {
        assert_eq!(text.parse::<Operator>().unwrap().to_string(), *text);
    }
    assert_eq!(
        [Operator::Gt, Operator::Name, Operator::Empty, Operator::V2nd].map(|value| value.as_str()),
        [">", "name", "", "2nd"]
    );
    refused::<Operator>(r#""Name""#, &["invalid_choice"]);
}

#[test]
fn properties_that_make_one_name_stay_apart() {
    let json = r#"{"href":1,"_href":2,"Href":3,"@href":4,"self":5,"match":6,"+5":7,"-5":8,"":9,"r":10,"member":11,
        "quote\"and\\slash":12,"a-key-that-is-longer-than-one-comparison":13}"#;
    round_trip::<Keys>(&[json]);
    let keys: Keys = from_str(json).unwrap();
    assert_eq!(
        [keys.href, keys.at_href, keys.self_, keys.r#match, keys.minus_5, keys.r],
        [1, 4, 5, 6, 8, 10].map(Some)
    );
    refused::<Keys>(r#"{"-5":"x"}"#, &["/-5 invalid"]);
}

#[test]
fn a_component_keeps_its_name_against_an_inline_type() {
    let car = Car::new(CarWheelValue::new(17), CarWheel::new("b".into()));
    assert_eq!(from_str(r#"{"wheel":{"inches":17},"spare":{"brand":"b"}}"#), Ok(car));
}

#[test]
fn identical_inline_enums_are_one_type() {
    let car: Car =
        from_str(r#"{"wheel":{"inches":1},"spare":{"brand":""},"paint":"red","seats":"red"}"#)
            .unwrap();
    assert_eq!([car.paint, car.seats], [Some(CarPaint::Red); 2]);
}

#[test]
fn components_may_have_the_names_of_the_prelude() {
    round_trip::<Prelude>(&[
        r#"{"text":"ab","option":{"on":false},"result":"None","box":{"in":{}},"list":["a"],"some":1,"itself":true}"#,
    ]);
    refused::<api::String>(r#""abc""#, &["max_length"]);
    assert_eq!(from_str(r#"["Some","Option"]"#), Ok([api::Result::Some, api::Result::Option]));
}
