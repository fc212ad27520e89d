//! The benchmarks: those of generated code are in `benches/`, and those of the generator here.

mod cold;
mod generator;
mod measure;
mod size;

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
    #[arg(value_enum, default_values = ["order", "serializer", "service", "forms", "real", "decode", "reordered", "compact", "encode", "unions", "books"])]
    groups: Vec<Group>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Group {
    /// A request of 1 KB: decoded, through serde, and validated.
    Order,
    /// The same through a serializer: POST, PUT and PATCH, and long lists.
    Serializer,
    /// The same through the router.
    Service,
    /// The last of 1,000 routes, and an upload of 1 GB.
    Router,
    /// A query, and an upload.
    Forms,
    /// Real documents, with their unknown fields kept.
    Real,
    Decode,
    /// The large documents with their keys in other orders.
    Reordered,
    /// With `--strings compact`.
    Compact,
    Encode,
    Unions,
    Webhooks,
    Books,
    /// Ten times the payload.
    Scaling,
    Streams,
    /// The generator against openapi-to-rust, and on ten times the schemas.
    Generate,
    /// The compiler on the code for Stripe, against openapi-to-rust's.
    Compile,
    /// The lines of code for some specs, and their builds.
    Size,
    /// A cold build of a crate with a build script, against typify.
    Cold,
}

impl Group {
    /// The feature of the crate in `benches/` that has its generated code.
    fn feature(self) -> Option<&'static str> {
        match self {
            Self::Serializer => Some("serializer"),
            Self::Service | Self::Forms => Some("service"),
            Self::Router => Some("router"),
            Self::Real => Some("real"),
            Self::Decode
            | Self::Reordered
            | Self::Compact
            | Self::Encode
            | Self::Unions
            | Self::Books => Some("large"),
            Self::Webhooks => Some("webhooks"),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Build {
    /// Cargo's release profile as it is.
    Plain,
    /// With thin LTO, one codegen unit and `target-cpu=native`, which sonic-rs needs to be at its best.
    Tuned,
}

pub fn run(options: &Options) -> anyhow::Result<()> {
    let corpus = options
        .corpus
        .canonicalize()
        .with_context(|| format!("there is no {}: give --corpus", options.corpus.display()))?;
    let mut races = Vec::new();
    for &group in &options.groups {
        match group {
            Group::Generate => generator::generate(&corpus)?,
            Group::Compile => generator::compile(&corpus)?,
            Group::Size => size::run(&corpus)?,
            Group::Cold => cold::run()?,
            _ => races.push(group),
        }
    }
    let builds = options.build.as_slice();
    let builds = if builds.is_empty() { Build::value_variants() } else { builds };
    builds.iter().filter(|_| !races.is_empty()).try_for_each(|&build| race(&corpus, build, &races))
}

fn race(corpus: &Path, build: Build, groups: &[Group]) -> anyhow::Result<()> {
    let (name, profile, flags) = match build {
        Build::Plain => ("plain", "release", ""),
        Build::Tuned => ("tuned", "tuned", "-C target-cpu=native"),
    };
    println!("== {name} build ==");
    let features: Vec<&str> = groups.iter().filter_map(|group| group.feature()).collect();
    // A process for each, so that none runs on a heap that another has left in pieces.
    for group in groups.iter().filter_map(Group::to_possible_value) {
        let mut command = cargo();
        command.args(["run", "--quiet", "--profile", profile, "--features", &features.join(",")]);
        command.current_dir(crate::root().join("benches"));
        command.env("CARGO_TARGET_DIR", crate::root().join("target/bench").join(name));
        command.env("SPECWIRE_CORPUS", corpus).env("RUSTFLAGS", flags);
        ensure!(command.args(["--", group.get_name()]).status()?.success(), "the benchmark failed");
    }
    Ok(())
}
