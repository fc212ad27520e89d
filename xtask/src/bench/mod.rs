//! The benchmarks: those of generated code are in `benches/`, and those of the generator here.

mod generator;
mod measure;

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use clap::ValueEnum;

use crate::cargo::cargo;

#[derive(clap::Args)]
pub struct Options {
    /// The directory of test data.
    #[arg(long, value_name = "DIR", default_value = "../shared/corpus")]
    corpus: PathBuf,
    /// Only this build of the generated code and its peers.
    #[arg(long, value_enum)]
    build: Option<Build>,
    /// The groups to run.
    #[arg(value_enum, default_values = ["decode", "shuffled", "encode", "order", "unions", "books", "forms"])]
    groups: Vec<Group>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Group {
    Decode,
    Shuffled,
    Encode,
    Order,
    Unions,
    Webhooks,
    Books,
    /// A query, and an upload.
    Forms,
    /// Ten times the payload.
    Scaling,
    Streams,
    /// The generator against openapi-to-rust, and on ten times the schemas.
    Generate,
    /// The compiler on the code for Stripe.
    Compile,
}

#[derive(Clone, Copy, ValueEnum)]
enum Build {
    Default,
    /// With `target-cpu=native`, which sonic-rs needs to be at its best.
    Native,
}

pub fn run(options: &Options) -> anyhow::Result<()> {
    let corpus = options
        .corpus
        .canonicalize()
        .with_context(|| format!("there is no {}: give --corpus", options.corpus.display()))?;
    let mut races = options.groups.clone();
    races.retain(|group| !matches!(group, Group::Generate | Group::Compile));
    if !races.is_empty() {
        for build in options.build.map_or(Build::value_variants().to_vec(), |build| vec![build]) {
            race(&corpus, build, &races)?;
        }
    }
    if options.groups.contains(&Group::Generate) {
        generator::generate(&corpus)?;
    }
    if options.groups.contains(&Group::Compile) {
        generator::compile(&corpus)?;
    }
    Ok(())
}

fn race(corpus: &Path, build: Build, groups: &[Group]) -> anyhow::Result<()> {
    let (name, flags) = match build {
        Build::Default => ("default", ""),
        Build::Native => ("native", "-C target-cpu=native"),
    };
    println!("== {name} build ==");
    // A process for each, so that none runs on a heap that another has left in pieces.
    for group in groups.iter().filter_map(Group::to_possible_value) {
        let mut command = cargo();
        command.args(["run", "--quiet", "--release"]).current_dir(crate::root().join("benches"));
        command.args(groups.contains(&Group::Webhooks).then_some("--features=webhooks")).arg("--");
        command.env("CARGO_TARGET_DIR", crate::root().join("target/bench").join(name));
        command.env("SPECWIRE_CORPUS", corpus).env("RUSTFLAGS", flags);
        ensure!(command.arg(group.get_name()).status()?.success(), "the benchmark failed");
    }
    Ok(())
}
