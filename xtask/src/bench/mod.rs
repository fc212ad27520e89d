//! Builds `benches/` and runs it: as most users build, and for this machine's processor.

use std::path::PathBuf;

use anyhow::{Context, ensure};

use crate::cargo::cargo;

#[derive(clap::Args)]
pub struct Options {
    /// The directory of test data.
    #[arg(long, value_name = "DIR", default_value = "../shared/corpus")]
    corpus: PathBuf,
    /// Only this build.
    #[arg(long, value_enum)]
    build: Option<Build>,
    /// Only these groups: decode, shuffled, encode.
    groups: Vec<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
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
    for build in options.build.map_or(vec![Build::Default, Build::Native], |build| vec![build]) {
        let (name, flags) = match build {
            Build::Default => ("default", ""),
            Build::Native => ("native", "-C target-cpu=native"),
        };
        println!("== {name} build ==");
        let mut command = cargo();
        command.args(["run", "--quiet", "--release"]).current_dir(crate::root().join("benches"));
        command.env("CARGO_TARGET_DIR", crate::root().join("target/bench").join(name));
        command.env("SPECWIRE_CORPUS", &corpus).env("RUSTFLAGS", flags);
        ensure!(
            command.arg("--").args(&options.groups).status()?.success(),
            "the benchmark failed"
        );
    }
    Ok(())
}
