//! How much code a spec gives, and how long that takes to build.

use std::fs;
use std::path::Path;

use specwire::{Config, Edition};

use super::generator::{STRIPE, cost};
use super::measure::Cost;
use crate::cargo::Scratch;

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
    println!("{:<42}{release}", "build Stripe for release");

    second(&spec).client(true).generate()?;
    let client = fs::read_to_string(&output)?;
    let items = client.split("\n\n").filter(|own| !own.trim_start().starts_with("rt::setters!"));
    let [without, with] = Cost::in_turns([Vec::from_iter(items).join("\n\n"), client], |code| {
        fs::write(&output, code)?;
        cost(&scratch, &["check"])
    })?;
    without.print("check Stripe's client with no setters", "with them", with);
    Ok(())
}
