//! Values for the schemas of a spec, from the program in `xtask/oracle`.

use std::path::Path;

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::cargo;

#[derive(Deserialize)]
pub struct Sample {
    /// A component's name, or an operation's id and `Request`.
    pub schema: String,
    pub origin: String,
    pub value: Box<RawValue>,
    pub valid: Option<bool>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    /// For components, each with the verdict of the `jsonschema` crate.
    Labelled,
    /// For the bodies of requests too.
    Unlabelled,
}

pub fn samples(spec: &Path, wanted: Wanted) -> anyhow::Result<Vec<Sample>> {
    let mut oracle = cargo::cargo();
    oracle.args(["run", "--quiet", "--manifest-path"]);
    oracle.arg(crate::root().join("xtask/oracle/Cargo.toml")).arg("--").arg(spec);
    oracle.args((wanted == Wanted::Unlabelled).then_some("--unlabelled"));
    let output =
        cargo::output(oracle.env("CARGO_TARGET_DIR", crate::root().join("target/oracle")))?;
    Ok(output.lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
}
