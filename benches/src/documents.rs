//! The three large documents: decoded as they are, minified and reordered, and encoded.

use serde::Serialize;
use serde::de::DeserializeOwned;
use specwire_runtime::{Decode, Encode};

use crate::race::{Race, Times, print_geometric_mean};
use crate::reordered::{self, Order};
use crate::{corpus_file, mount};

mount!(twitter, twitter_serde);
mount!(twitter_compact);
mount!(citm_catalog, citm_catalog_serde);
mount!(canada, canada_serde);

/// Runs a generic function for each document.
macro_rules! each {
    ($race:ident $(, $argument:expr)?) => {
        [
            $race::<twitter::Root, twitter_serde::Root>("twitter" $(, $argument)?),
            $race::<citm_catalog::Root, citm_catalog_serde::Root>("citm_catalog" $(, $argument)?),
            $race::<canada::Root, canada_serde::Root>("canada" $(, $argument)?),
        ]
    };
}

#[derive(Clone, Copy)]
enum Form {
    AsItIs,
    Minified,
    Reordered(Order),
}

pub fn decoding() {
    let times: Vec<Times> =
        each!(decode, Form::AsItIs).into_iter().chain(each!(decode, Form::Minified)).collect();
    print_geometric_mean("decode, geometric mean", &times);
}

pub fn reordered() {
    for order in [Order::Alphabetical, Order::Shuffled] {
        print_geometric_mean("geometric mean", &each!(decode, Form::Reordered(order)));
    }
}

pub fn compact_strings() {
    println!("with --strings compact:");
    decode::<twitter_compact::Root, twitter_serde::Root>("twitter", Form::AsItIs);
}

pub fn encoding() {
    print_geometric_mean("encode, geometric mean", &each!(encode));
}

fn decode<Ours: Decode + Clone, Theirs: DeserializeOwned>(name: &str, form: Form) -> Times {
    let original = corpus_file(&format!("bench/{name}.json"));
    let (label, json) = match form {
        Form::AsItIs => ("", original),
        Form::Minified => (", minified", minified(&original)),
        Form::Reordered(order @ Order::Shuffled) => {
            (", shuffled", reordered::json(&original, order))
        }
        Form::Reordered(order) => (", alphabetical", reordered::json(&original, order)),
    };
    let value: Ours = specwire_runtime::from_slice(&json).unwrap();
    let mut buffers = simd_json::Buffers::default();
    Race::default()
        .with("specwire", || specwire_runtime::from_slice::<Ours>(&json).unwrap())
        .with("serde_json", || serde_json::from_slice::<Theirs>(&json).unwrap())
        .with("sonic-rs", || sonic_rs::from_slice::<Theirs>(&json).unwrap())
        .with_input(
            "simd-json",
            || json.clone(),
            |json| simd_json::serde::from_slice_with_buffers::<Theirs>(json, &mut buffers).unwrap(),
        )
        .with("clone()", || value.clone())
        .run(&format!("decode {name}{label}"))
}

/// Each writes into a buffer that it has used before.
fn encode<Ours: Decode + Encode, Theirs: DeserializeOwned + Serialize>(name: &str) -> Times {
    let json = corpus_file(&format!("bench/{name}.json"));
    let ours: Ours = specwire_runtime::from_slice(&json).unwrap();
    let theirs: Theirs = serde_json::from_slice(&json).unwrap();
    assert!(
        specwire_runtime::to_vec(&ours).unwrap() == serde_json::to_vec(&theirs).unwrap(),
        "the outputs for {name} differ"
    );
    fn reusing(mut write: impl FnMut(&mut Vec<u8>)) -> impl FnMut() -> usize {
        let mut buffer = Vec::new();
        move || {
            buffer.clear();
            write(&mut buffer);
            buffer.len()
        }
    }
    Race::default()
        .with("specwire", reusing(|buffer| specwire_runtime::append_to(buffer, &ours).unwrap()))
        .with("serde_json", reusing(|buffer| serde_json::to_writer(buffer, &theirs).unwrap()))
        .with("sonic-rs", reusing(|buffer| sonic_rs::to_writer(buffer, &theirs).unwrap()))
        .with("simd-json", reusing(|buffer| simd_json::serde::to_writer(buffer, &theirs).unwrap()))
        .run(&format!("encode {name}"))
}

/// Without white space, and otherwise the same bytes.
fn minified(json: &[u8]) -> Vec<u8> {
    let (mut in_string, mut escaped) = (false, false);
    let keep = |byte: &u8| {
        in_string ^= *byte == b'"' && !escaped;
        escaped = *byte == b'\\' && !escaped;
        in_string || !byte.is_ascii_whitespace()
    };
    json.iter().copied().filter(keep).collect()
}
