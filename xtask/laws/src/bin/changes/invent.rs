//! Schemas and values that are made up from a few names and numbers, so that they often meet.

use fastrand::Rng;
use serde_json::{Map, Value as Json, json};

const KEYS: [&str; 4] = ["a", "b", "c", "xa"];
const TEXTS: [&str; 7] = ["", "a", "b", "ab", "xa", "abc1", "12"];
const NUMBERS: [f64; 8] = [-1.0, 0.0, 0.5, 1.0, 1.5, 2.0, 3.0, 6.0];
const PATTERNS: [&str; 7] = ["^a", "^x", "b", "^[a-c]+$", "[0-9]$", "^.{2}$", "^(ab|b)*$"];
const TYPES: [&str; 7] = ["null", "boolean", "integer", "number", "string", "array", "object"];

fn pick<T: Copy>(random: &mut Rng, all: &[T]) -> T {
    all[random.usize(..all.len())]
}

fn some<T: Copy>(random: &mut Rng, all: &[T]) -> Vec<T> {
    let count = random.usize(1..=2);
    random.choose_multiple(all.iter().copied(), count)
}

fn number(random: &mut Rng) -> Json {
    let own = pick(random, &NUMBERS);
    if own.fract() == 0.0 { json!(own as i64) } else { json!(own) }
}

pub fn value(random: &mut Rng, depth: u32) -> Json {
    match random.u8(..if depth == 0 { 6 } else { 10 }) {
        0 => Json::Null,
        1 => random.bool().into(),
        2 | 3 => number(random),
        4 | 5 => pick(random, &TEXTS).into(),
        6 | 7 => (0..random.u8(..4)).map(|_| value(random, depth - 1)).collect(),
        _ => (0..random.u8(..4)).map(|_| (pick(random, &KEYS), value(random, depth - 1))).collect(),
    }
}

/// A keyword with its value.
pub fn keyword(random: &mut Rng, depth: u32) -> (&'static str, Json) {
    let counts = [
        "minLength",
        "maxLength",
        "minItems",
        "maxItems",
        "minProperties",
        "maxProperties",
        "minContains",
        "maxContains",
    ];
    let of_one = [
        "items",
        "contains",
        "additionalProperties",
        "not",
        "if",
        "then",
        "else",
        "propertyNames",
        "unevaluatedProperties",
        "unevaluatedItems",
    ];
    let inner = |random: &mut Rng| schema(random, depth.saturating_sub(1));
    match random.u8(..if depth == 0 { 12 } else { 25 }) {
        0..=2 => ("type", pick(random, &TYPES).into()),
        3 => ("type", some(random, &TYPES).into()),
        4 => ("enum", json!([value(random, 1), "c", 7])),
        5 => ("const", value(random, 1)),
        6 => (
            pick(random, &["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"]),
            number(random),
        ),
        7 | 8 => (pick(random, &counts), random.u8(..4).into()),
        9 => ("pattern", pick(random, &PATTERNS).into()),
        10 => ("required", some(random, &KEYS).into()),
        11 => match random.u8(..3) {
            0 => ("multipleOf", pick(random, &[0.5, 2.0, 3.0]).into()),
            1 => ("uniqueItems", true.into()),
            _ => ("dependentRequired", json!({ pick(random, &KEYS): some(random, &KEYS) })),
        },
        12..=15 => (pick(random, &of_one), inner(random)),
        16..=19 => {
            let all = (0..random.u8(1..=3)).map(|_| inner(random)).collect();
            (pick(random, &["allOf", "anyOf", "oneOf", "prefixItems"]), all)
        }
        20..=22 => (
            "properties",
            some(random, &KEYS).into_iter().map(|key| (key, inner(random))).collect(),
        ),
        23 => ("dependentSchemas", json!({ pick(random, &KEYS): inner(random) })),
        _ => ("patternProperties", json!({ pick(random, &PATTERNS): inner(random) })),
    }
}

fn schema(random: &mut Rng, depth: u32) -> Json {
    if random.u8(..12) == 0 {
        return random.bool().into();
    }
    let keywords = (0..random.u32(1..=2 + depth)).map(|_| keyword(random, depth));
    keywords.map(|(name, own)| (name.to_owned(), own)).collect::<Map<_, _>>().into()
}

/// One in four refers to itself.
pub fn document(random: &mut Rng) -> Json {
    let mut root = schema(random, 2);
    match random.u8(..8) {
        _ if root.is_boolean() => {}
        0 => root["properties"]["a"] = json!({ "$ref": "#" }),
        1 => root["items"] = json!({ "anyOf": [{ "$ref": "#" }, schema(random, 1)] }),
        _ => {}
    }
    root
}
