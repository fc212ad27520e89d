//! Real documents of real schemas, with their unknown fields kept. The peer has no types: it
//! parses a `Value`, and validates that with the `jsonschema` crate.

use serde_json::Value;
use specwire_runtime::Decode;

use crate::mount;
use crate::race::{Race, Times, print_geometric_mean};

include!(concat!(env!("OUT_DIR"), "/real.rs"));
include!(concat!(env!("OUT_DIR"), "/configs.rs"));

pub fn run() {
    print_geometric_mean("real documents, geometric mean", &real());
    print_geometric_mean("small configuration files, geometric mean", &configs());
}

fn race<Root: Decode>(folder: &str) -> Times {
    let folder = std::path::Path::new(folder);
    let file = |name| std::fs::read(folder.join(name)).unwrap();
    let schema = serde_json::from_slice(&file("schema.json"));
    let validator =
        jsonschema::options().should_validate_formats(false).build(&schema.unwrap()).unwrap();
    let lines = file("valid.jsonl");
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
        .run(&folder.file_name().unwrap().to_string_lossy())
}
