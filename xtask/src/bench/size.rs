//! How much code a spec gives, and how long that takes to build, against the first release.

use std::fs;
use std::path::Path;

use specwire::{Config, Edition};

use super::generator::{STRIPE, cost};
use super::measure::Cost;
use crate::cargo::{self, Scratch, cargo};

const FIRST_RELEASE: &str = "ac05653";

pub fn run(corpus: &Path) -> anyhow::Result<()> {
    let (scratch, spec) = (Scratch::new("stripe", "2024", "")?, corpus.join(STRIPE));
    let output = scratch.directory.join("src/api/mod.rs");
    let second = |spec: &Path| Config::new(spec).output(&output).edition(Edition::Second);
    for (row, config) in [
        ("Stripe with --operations", second(&spec).operations(true)),
        ("growth", second(&corpus.join("growth/web-types.json"))),
    ] {
        config.generate()?;
        println!("{row:<42}{} lines", fs::read_to_string(&output)?.lines().count());
    }

    let measure = |serde: bool, arguments: &[&str]| {
        Config::new(&spec).output(&output).serde(serde).generate()?;
        cost(&scratch, arguments)
    };
    let [plain, with_serde] = Cost::in_turns([false, true], |serde| measure(*serde, &["check"]))?;
    plain.print("check Stripe", "with --serde", with_serde);
    let release = measure(false, &["build", "--release"])?;

    let first = first_release(&spec)?;
    release.print(
        "build Stripe for release",
        FIRST_RELEASE,
        cost(&first, &["build", "--release"])?,
    );
    Ok(())
}

/// A crate with the code that the first release generates, and with its runtime.
fn first_release(spec: &Path) -> anyhow::Result<Scratch> {
    let tree = crate::root().join("target/scratch").join(FIRST_RELEASE);
    if !tree.exists() {
        crate::release::extract(FIRST_RELEASE, &[], &tree)?;
    }
    let scratch = Scratch::new("stripe-first", "2024", "")?;
    let manifest = scratch.directory.join("Cargo.toml");
    let text = fs::read_to_string(&manifest)?;
    fs::write(&manifest, text.replace("../../../runtime", &format!("../{FIRST_RELEASE}/runtime")))?;
    let mut generate = cargo();
    generate.args(["run", "--quiet", "--bin", "specwire", "--", "generate"]).arg(spec);
    generate.arg("-o").arg(scratch.directory.join("src/api.rs"));
    cargo::output(generate.current_dir(&tree).env("CARGO_TARGET_DIR", tree.join("target")))?;
    Ok(scratch)
}
