//! Measures generated code against the public test data, and against the laws of a serializer.

mod cases;
mod compile;
mod export;
mod harness;
mod json;
mod laws;
mod oracle;
mod routers;
mod sdk;
mod styles;

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Context;
use specwire::Edition;

use compile::{Extent, Lints};

#[derive(clap::Args)]
pub struct Options {
    /// The directory of test data. Each part but `laws` needs it.
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// Only the parts that take a few minutes in all, and need no download.
    #[arg(long)]
    quick: bool,
    /// The edition of the generated code. The laws have their own.
    #[arg(long, default_value = "2")]
    edition: Edition,
    /// Only these parts.
    #[arg(value_enum)]
    parts: Vec<Part>,
    #[command(flatten)]
    laws: laws::Options,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    JsonSyntax,
    Shapes,
    SchemaSuite,
    Documents,
    Bench,
    Webhooks,
    Specs,
    Directory,
    Dialects,
    /// Parameters and forms, by the style table of OpenAPI.
    Styles,
    Large,
    /// How many properties with a shape became `Value`.
    Precision,
    /// Verdicts on Stripe and GitHub, against the `jsonschema` crate.
    Differential,
    /// Verdicts of the code for the exports of `specs` and `dialects`, against the sources'.
    Export,
    /// Calls of Stripe, OpenAI and Oxide, against a mock.
    Sdk,
    /// `diff` and `sample`, against labelled pairs and the `jsonschema` crate.
    Changes,
    /// Every setting at every position, in specs that are built by program.
    Laws,
}

const QUICK: [Part; 7] = [
    Part::JsonSyntax,
    Part::Shapes,
    Part::SchemaSuite,
    Part::Documents,
    Part::Bench,
    Part::Changes,
    Part::Laws,
];

/// What one part found.
#[derive(Default)]
struct Tally {
    passed: usize,
    failures: Vec<String>,
    remarks: Vec<String>,
}

impl Tally {
    fn count(&mut self, outcome: Result<(), String>) {
        match outcome {
            Ok(()) => self.passed += 1,
            Err(failure) => self.failures.push(failure),
        }
    }
}

pub fn run(options: &Options) -> anyhow::Result<bool> {
    use clap::ValueEnum;

    let all = if options.quick { &QUICK } else { Part::value_variants() };
    let parts = if options.parts.is_empty() { all } else { &options.parts };
    if parts == [Part::Laws] {
        return laws::run(&options.laws, options.quick);
    }
    // Generating the large specs takes minutes without optimisation.
    if !options.quick && std::env::var_os("SPECWIRE_XTASK_OPTIMISED").is_none() {
        let mut again = crate::cargo::cargo();
        again
            .args(["run", "--quiet", "--profile", "corpus", "--package", "xtask", "--"])
            .args(std::env::args_os().skip(1));
        return Ok(again.env("SPECWIRE_XTASK_OPTIMISED", "1").status()?.success());
    }
    let corpus = options.corpus.as_ref().context("these parts need --corpus")?;
    let corpus =
        corpus.canonicalize().with_context(|| format!("there is no {}", corpus.display()))?;
    let (mut passed, mut failed) = (0, 0);
    for part in parts {
        let name = part.to_possible_value().context("a part has no name")?.get_name().to_owned();
        let started = Instant::now();
        let tally = measure(*part, &name, &corpus, options)
            .with_context(|| format!("in the part {name}"))?;
        for failure in tally.failures.iter().take(40) {
            println!("FAILED {}", failure.chars().take(600).collect::<String>());
        }
        let total = tally.passed + tally.failures.len();
        println!("{name}: {} of {total} ({:.0?})", tally.passed, started.elapsed());
        tally.remarks.iter().for_each(|remark| println!("    {remark}"));
        passed += tally.passed;
        failed += tally.failures.len();
    }
    println!("conformance: {passed} passed, {failed} failed");
    Ok(failed == 0)
}

fn measure(part: Part, name: &str, corpus: &Path, options: &Options) -> anyhow::Result<Tally> {
    let (directory, edition) = (corpus.join(name), options.edition);
    let groups = match part {
        Part::JsonSyntax => cases::json_syntax(&directory)?,
        Part::Shapes => cases::shapes(&corpus.join("shapes.json"))?,
        Part::SchemaSuite => cases::schema_suite(&directory)?,
        Part::Documents => cases::documents(&directory)?,
        Part::Bench => cases::bench(&directory)?,
        Part::Webhooks => cases::webhooks(&directory)?,
        Part::Styles => styles::groups(&corpus.join("dialects")),
        Part::Differential => cases::differential(corpus)?,
        Part::Export => return export::run(corpus, edition),
        Part::Specs => {
            return compile::all(name, &directory, Lints::All, Extent::ServerAndClient, edition);
        }
        Part::Directory | Part::Dialects => {
            return compile::all(name, &directory, Lints::Rustc, Extent::ServerAndClient, edition);
        }
        Part::Large => {
            return compile::all(name, &directory, Lints::Rustc, Extent::Types, edition);
        }
        Part::Laws => {
            let mut tally = Tally::default();
            let all_hold = laws::run(&options.laws, options.quick)?;
            tally.count(if all_hold { Ok(()) } else { Err("a law is broken".into()) });
            return Ok(tally);
        }
        Part::Sdk => return sdk::run(&corpus.join("specs"), edition),
        Part::Changes => return changes(corpus, options.quick),
        Part::Precision => {
            return compile::precision(&[corpus.join("specs"), corpus.join("large")], edition);
        }
    };
    harness::run(name, groups, edition)
}

fn changes(corpus: &Path, is_quick: bool) -> anyhow::Result<Tally> {
    let (profile, count) = if is_quick { ("dev", "100") } else { ("corpus", "3000") };
    let mut run = crate::cargo::cargo();
    run.args([
        "run",
        "--quiet",
        "--profile",
        profile,
        "--package",
        "laws",
        "--bin",
        "changes",
        "--",
    ]);
    let status =
        run.args(["--count", count, "--corpus"]).arg(corpus).current_dir(crate::root()).status()?;
    let mut tally = Tally::default();
    tally.count(if status.success() {
        Ok(())
    } else {
        Err("a verdict or a sample is wrong".into())
    });
    Ok(tally)
}

/// The entries of a directory, in order.
fn entries(directory: &Path) -> anyhow::Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(directory)
        .with_context(|| format!("cannot list {}", directory.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<anyhow::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
