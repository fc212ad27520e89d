//! Queries that a program has made, against the crate serde_json_path.

use proptest::prelude::*;
use proptest::sample::select as one_of;
use proptest::test_runner::{Config, RngSeed};
use serde_json_path::{JsonPath, PathElement};

use super::{Node, Route, select};
use crate::load::{Sources, tree};

const DOCUMENT: &str = r#"{"a": [1, 2.5, "b", null, true, [0, 1, 2], {"a": "ab", "b": 1}, {"b": [1]}],
    "b": {"a": 1, "b": "b\n", "é": {"a": [0, 1, 2], "x-y": "a"}, "'": 2, "\"": 3}}"#;

fn document() -> Node {
    let file = Sources::default().add("a.json".as_ref(), DOCUMENT.to_owned());
    tree::build(file, DOCUMENT, &mut serde_json::Deserializer::from_str(DOCUMENT)).unwrap().0
}

fn words(all: &'static str) -> BoxedStrategy<String> {
    one_of(Vec::from_iter(all.split(' '))).prop_map(str::to_owned).boxed()
}

fn joined(parts: impl Into<Vec<BoxedStrategy<String>>>) -> BoxedStrategy<String> {
    parts.into().prop_map(|own| own.concat()).boxed()
}

fn segments() -> BoxedStrategy<String> {
    let bound = || words("  0 1 2 -1 -3 9 -9");
    let selector = prop_oneof![
        words(r#"* 'a' "b" 'x-y' '\'' '"' "\u00e9" 0 5 -1 -9 01"#),
        joined([bound(), words(":"), bound(), words(":"), bound()]),
    ];
    let plain = words(".a .b .* ..a ..* .é [0] ['b']  .");
    plain
        .prop_recursive(3, 12, 3, move |inner| {
            let query = joined([words("@ @ $"), inner.clone()]);
            let operand = prop_oneof![
                query.clone(),
                words("@ @.a @.b $.a[5] 1 2.5 1e0 'b' 'ab' null true length(@) length(@.a)"),
                joined([words("count( value("), query.clone(), words(")")]),
            ];
            let operand = operand.boxed();
            let test = prop_oneof![
                joined([words(" !"), query]),
                joined([operand.clone(), words("== != < \t==\t"), operand.clone()]),
                // The other one departs from the standard in ordering lists, and what is absent.
                joined([operand.clone(), words("<= >= >"), words("1 'b' null")]),
                joined([
                    words("match( search( !match("),
                    operand,
                    words(",'a.') ,'b.?') ,'b') ,'[')")
                ]),
            ];
            let test = test.boxed();
            let tests = joined([
                words("( !("),
                test.clone(),
                words("&& || )&&("),
                test.clone(),
                words(")"),
            ]);
            let selector = prop_oneof![
                selector.clone(),
                joined([words("?"), prop_oneof![test, tests].boxed()])
            ];
            let selectors = prop::collection::vec(selector, 1..3).prop_map(|own| own.join(", "));
            joined([inner, words("[ ..["), selectors.boxed(), words("]")])
        })
        .boxed()
}

#[test]
fn a_query_selects_what_another_implementation_does() {
    let root = document();
    let json = root.to_json();
    let config = Config {
        cases: 5000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    proptest!(config, |(segments in segments())| {
        let query = format!("${segments}");
        let key = |element: &PathElement<'_>| match element {
            PathElement::Name(name) => (*name).to_owned(),
            PathElement::Index(index) => index.to_string(),
        };
        let theirs = JsonPath::parse(&query).map(|own| {
            own.query_located(&json).locations().map(|own| own.iter().map(key).collect()).collect()
        });
        let sorted = |mut all: Vec<Route>| {
            all.sort();
            all
        };
        prop_assert_eq!(select(&query, &root).ok().map(sorted), theirs.ok().map(sorted), "{}", query);
    });
}

#[test]
fn what_is_absent_equals_what_is_absent() {
    assert_eq!(select("$[?$.none <= $.other]", &document()).unwrap(), [["a"], ["b"]]);
}

#[test]
fn a_query_that_would_not_end_is_refused() {
    let wide = format!("[{}]", ["*"; 400].join(","));
    for (query, cause) in [
        (format!("$[?{}@]", "(".repeat(100_000)), "nested too deeply"),
        (format!("$[?{}", "length(".repeat(100_000)), "nested too deeply"),
        (format!("${}", wide.repeat(3)), "too many nodes"),
    ] {
        assert!(select(&query, &document()).unwrap_err().contains(cause));
    }
}
