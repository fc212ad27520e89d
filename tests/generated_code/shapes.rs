//! The code for each small spec of `specs/shapes` takes one value and refuses another.

/// The valid value is written back as it was, and the other has just this fault.
macro_rules! shapes {
    ($($test:ident in $path:literal: $valid:literal, $invalid:literal => $fault:literal;)*) => {$(
        #[path = $path]
        mod $test;

        #[test]
        fn $test() {
            let value: $test::Shape = specwire_runtime::from_str($valid).unwrap();
            assert_eq!(specwire_runtime::to_string(&value).unwrap(), $valid);
            assert_eq!(value.validate(), Ok(()));
            let errors = specwire_runtime::from_str::<$test::Shape>($invalid).unwrap_err();
            assert_eq!(crate::verdicts::faults(&errors), [$fault]);
        }
    )*};
}

shapes! {
    structure in "../../generated/shapes/struct.rs":
        r#"{"id":1,"note":null,"rating":null}"#, r#"{"id":1}"# => "/note required";
    defaults in "../../generated/shapes/defaults.rs":
        r#"{}"#, r#"{"limit":"20"}"# => "/limit invalid";
    constraints in "../../generated/shapes/constraints.rs":
        r#"{"isbn":"9780000000002","tags":["a"]}"#, r#"{"tags":[""]}"# => "/tags/0 min_length";
    formats in "../../generated/shapes/formats.rs":
        r#"{"born":"2020-02-29"}"#, r#"{"email":"a"}"# => "/email invalid";
    string_enum in "../../generated/shapes/string_enum.rs":
        r#""on-hold""#, r#""old""# => "invalid_choice";
    integer_enum in "../../generated/shapes/integer_enum.rs":
        r#"2"#, r#"3"# => "invalid_choice";
    newtype in "../../generated/shapes/newtype.rs":
        r#""äöü""#, r#""abcd""# => "max_length";
    map in "../../generated/shapes/map.rs":
        r#"{"name":"a","b":1}"#, r#"{"b":"1"}"# => "/b invalid";
    tuple in "../../generated/shapes/tuple.rs":
        r#"["a",1]"#, r#"["a"]"# => "min_length";
    all_of in "../../generated/shapes/all_of.rs":
        r#"{"name":"a","age":1}"#, r#"{"age":1}"# => "/name required";
    tagged_union in "../../generated/shapes/tagged_union.rs":
        r#"{"kind":"circle","radius":1.5}"#, r#"{"kind":"circle"}"# => "/radius required";
    union_by_type in "../../generated/shapes/union_by_type.rs":
        r#"7"#, r#"true"# => "invalid";
    recursion in "../../generated/shapes/recursion.rs":
        r#"{"parent":{"children":[{}]}}"#, r#"{"parent":{"parent":1}}"# => "/parent/parent invalid";
    condition in "../../generated/shapes/condition.rs":
        r#"{"card":"1","expiry":"2"}"#, r#"{"card":"1"}"# => "/expiry required";
    read_only in "../../generated/shapes/read_only.rs":
        r#"{"id":1}"#, r#"{}"# => "/id required";
    pattern_union in "../../generated/shapes/pattern_union.rs":
        r#"{"size":2.0,"sub":[{}]}"#, r#"{"size":2.5}"# => "/size invalid";
}

#[test]
fn the_serializer_of_the_readme_is_short_enough_to_review() {
    assert!(include_str!("../../generated/quickstart.rs").lines().count() < 350);
}
