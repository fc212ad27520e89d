//! Real documents of real schemas, with their unknown fields kept. The peer has no types: it
//! parses a `Value`, and validates that with the `jsonschema` crate.

use serde_json::Value;
use specwire_runtime::Decode;

use crate::race::{Race, Times, print_geometric_mean};
use crate::{corpus_file, mount};

include!(concat!(env!("OUT_DIR"), "/real.rs"));

pub fn run() {
    print_geometric_mean("real documents, geometric mean", &all());
}

fn race<Root: Decode>(name: &str) -> Times {
    let schema = serde_json::from_slice(&corpus_file(&format!("documents/{name}/schema.json")));
    let validator =
        jsonschema::options().should_validate_formats(false).build(&schema.unwrap()).unwrap();
    let lines = corpus_file(&format!("documents/{name}/valid.jsonl"));
    let documents: Vec<&[u8]> =
        lines.split(|&byte| byte == b'\n').filter(|own| !own.is_empty()).collect();
    let theirs = |json: &&[u8]| {
        let value: Value = serde_json::from_slice(json).unwrap();
        assert!(validator.is_valid(&value));
        value
    };
    Race::default()
        .with("specwire", || {
            Vec::from_iter(
                documents.iter().map(|json| specwire_runtime::from_slice::<Root>(json).unwrap()),
            )
        })
        .with("Value, jsonschema", || Vec::from_iter(documents.iter().map(theirs)))
        .run(name)
}
