//! How long it takes to generate code and to compile it, against openapi-to-rust.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::json;

use super::measure::Cost;
use crate::cargo::{self, Scratch, cargo};

const PEER: &str = "openapi-to-rust";
pub(super) const STRIPE: &str = "specs/stripe.yaml";

/// Release builds of both generators.
struct Generators {
    ours: PathBuf,
    theirs: PathBuf,
}

impl Generators {
    fn build() -> anyhow::Result<Self> {
        let target = crate::root().join("target");
        let mut build = cargo();
        build.args(["build", "--quiet", "--release", "--bin", "specwire", "--target-dir"]);
        cargo::output(build.arg(&target).current_dir(crate::root()))?;
        let peer = target.join("bench/peer");
        let mut install = cargo();
        install.args(["install", "--quiet", PEER, "--version", "~0.23", "--root"]);
        cargo::output(install.arg(&peer))?;
        Ok(Self { ours: target.join("release/specwire"), theirs: peer.join("bin").join(PEER) })
    }

    fn ours(&self, spec: &Path, directory: &Path) -> Command {
        let mut command = Command::new(&self.ours);
        command.arg("generate").arg(spec).arg("-o").arg(directory.join("mod.rs"));
        command
    }

    fn theirs(&self, spec: &Path, directory: &Path) -> Command {
        let mut command = Command::new(&self.theirs);
        command.args(["generate", "--types-only"]).arg(spec).arg("--output-dir").arg(directory);
        command
    }
}

pub fn generate(corpus: &Path) -> anyhow::Result<()> {
    let generators = Generators::build()?;
    let output = crate::root().join("target/scratch/generate");
    for name in [STRIPE, "large/github.json", "large/microsoft-graph.json"] {
        let spec = corpus.join(name);
        let [ours, theirs] = Cost::in_turns(
            [
                generators.ours(&spec, &output.join("ours")),
                generators.theirs(&spec, &output.join("theirs")),
            ],
            Cost::of,
        )?;
        ours.print(&format!("generate {name}"), PEER, theirs);
    }
    let (stripe, changed) = (corpus.join(STRIPE), output.join("changed.yaml"));
    fs::write(
        &changed,
        fs::read_to_string(&stripe)?.replacen("maxLength: 5000", "maxLength: 4999", 1),
    )?;
    let mut diff = Command::new(&generators.ours);
    diff.arg("diff").args([&stripe, &changed]);
    let [ours, compared] =
        Cost::in_turns([generators.ours(&stripe, &output.join("ours")), diff], Cost::of)?;
    ours.print("generate Stripe", "diff with one change", compared);
    let for_schemas = |count: usize| {
        let spec = output.join(format!("{count}.json"));
        cargo::write(&spec, &spec_with(count))?;
        anyhow::Ok(generators.ours(&spec, &output.join(count.to_string())))
    };
    let [few, many] = Cost::in_turns([for_schemas(1_000)?, for_schemas(10_000)?], Cost::of)?;
    few.print("generate 1,000 schemas", "10,000", many);
    Ok(())
}

/// Objects that all reach one another, each with an enum, a union and constraints.
///
/// It is put together as text: a child's peak of memory counts what this process has held.
fn spec_with(count: usize) -> String {
    let other = |index: usize| json!({"$ref": format!("#/components/schemas/S{}", index % count)});
    let schema = |index: usize| {
        let properties = json!({
            "name": {"type": "string", "maxLength": 100, "description": "What it is called."},
            "state": {"enum": ["new", format!("state {index}")]},
            "next": other(index + 1),
            "parts": {"type": "array", "items": other(index * 7)},
            "owner": {"oneOf": [{"type": "string"}, other(index * 13)]},
        });
        let schema = json!({"type": "object", "required": ["name"], "properties": properties});
        format!(r#""S{index}": {schema}"#)
    };
    let schemas = (0..count).map(schema).collect::<Vec<_>>().join(",");
    format!(r#"{{"openapi": "3.1.0", "components": {{"schemas": {{{schemas}}}}}}}"#)
}

pub fn compile(corpus: &Path) -> anyhow::Result<()> {
    let (generators, spec) = (Generators::build()?, corpus.join(STRIPE));
    let ours = Scratch::new("stripe", "2024", "")?;
    let our_code = ours.directory.join("src/api");
    let plain = Cost::of(&mut generators.ours(&spec, &our_code))?.then(cost(&ours, &["check"])?);

    let their_code = crate::root().join("target/scratch/stripe-peer/src/api");
    let generating = Cost::of(&mut generators.theirs(&spec, &their_code))?;
    let needed = fs::read_to_string(their_code.join("REQUIRED_DEPS.toml"))?;
    let theirs = Scratch::new("stripe-peer", "2024", &needed.replace("[dependencies]", ""))?;
    plain.print("generate Stripe and check it", PEER, generating.then(cost(&theirs, &["check"])?));
    Ok(())
}

/// Of a Cargo command on the crate's module `api`, once its dependencies are built.
pub(super) fn cost(scratch: &Scratch, arguments: &[&str]) -> anyhow::Result<Cost> {
    let run = |library: &str| {
        cargo::write(&scratch.directory.join("src/lib.rs"), library)?;
        Cost::of(scratch.cargo(arguments[0]).args(&arguments[1..]))
    };
    run("")?;
    run("pub mod api;")
}
