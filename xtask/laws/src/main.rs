//! Tests the laws of a serializer on specs that are built by program. `cargo xtask conformance
//! laws` runs it.
//!
//! A *case* is a small object, the *leaf*, with one or two settings, at one or two positions. Its
//! code is generated and compiled into a program, and the checks send requests to that.

mod adapter;
mod case;
mod checks;
mod document;
mod key;
mod models;
mod position;
mod program;
mod service;
mod setting;
mod spec;

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

use case::Case;
use checks::{Breaches, Law, Trial, transplant};
use position::Position;
use program::{Build, Workshop};
use service::Service;
use setting::Setting;

#[derive(Parser)]
struct Options {
    /// The specwire to test.
    #[arg(long, value_name = "DIR")]
    checkout: PathBuf,
    /// Where the cases are built.
    #[arg(long, value_name = "DIR")]
    scratch: PathBuf,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How many cases with one setting at one position, by default all.
    #[arg(long, value_name = "COUNT")]
    singles: Option<usize>,
    /// How many cases with two settings or two positions.
    #[arg(long, value_name = "COUNT", default_value_t = 200)]
    pairs: usize,
    /// Writes each request and its outcome to this file, to compare two checkouts by.
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Only the cases whose description has one of these texts.
    only: Vec<String>,
}

/// The cases to try, each after its control.
fn cases(options: &Options) -> Vec<Case> {
    let random = &mut fastrand::Rng::with_seed(options.seed);
    let mut chosen = case::pairs(options.pairs, random);
    let mut singles = case::singles();
    if let Some(count) = options.singles {
        random.shuffle(&mut singles);
        singles.truncate(count);
    }
    chosen.extend(singles.into_iter().chain(case::regressions()));
    chosen.retain(|case| {
        options.only.is_empty() || options.only.iter().any(|text| case.to_string().contains(text))
    });
    let mut seen = HashSet::new();
    chosen
        .into_iter()
        .flat_map(|case| [case.control(), case])
        .filter(|case| seen.insert(case.clone()))
        .collect()
}

/// A spec may be refused where a setting cannot be honoured, if the error names the place.
fn may_be_refused(case: &Case, message: &str, is_control_refused: bool) -> bool {
    let is_conditional = case.any_position(Position::is_conditional)
        && (case.any_setting(|setting| !setting.is_plain()) || !case.key.is_plain());
    let settings_clash = case.settings.len() > 1 && is_control_refused;
    let has_parts =
        case.any_position(|position| matches!(position, Position::TupleSlot | Position::Variant));
    // A union with a `model` can be written by itself, with no property that could be left out.
    let would_show_a_variant = case.around_value == Some(Position::Variant)
        && case.model.is_own()
        && case.any_setting(Setting::is_secret);
    let has_no_view = case.has(Setting::NestedView) && has_parts && message.contains("has no view");
    // What a JSON column holds is plain here, and so has no field for a write-only value.
    let would_be_lost =
        case.positions.contains(&Position::JsonColumn) && message.contains("then not stored");
    message.contains("--> api.json:")
        && (is_conditional
            || settings_clash
            || has_no_view
            || would_show_a_variant
            || would_be_lost)
}

fn main() -> anyhow::Result<ExitCode> {
    let options = Options::parse();
    let cases = cases(&options);
    let workshop =
        Workshop::new(&options.checkout.canonicalize()?, &std::path::absolute(&options.scratch)?)?;
    let builds = workshop.build(&cases)?;

    let (mut answers, mut record) = (HashMap::new(), String::new());
    let (mut refused, mut failed) = (0, Vec::new());
    for (index, (case, build)) in cases.iter().zip(&builds).enumerate() {
        let control = case.control();
        let breaches = match build {
            Build::Refused { message }
                if may_be_refused(case, message, !answers.contains_key(&control)) =>
            {
                refused += 1;
                continue;
            }
            Build::Refused { message } | Build::DoesNotCompile { message } => {
                let law = if message.contains("Default`") {
                    Law::NoInventedValue
                } else {
                    Law::Everywhere
                };
                Breaches::from([(law, message.lines().take(2).collect::<Vec<_>>().join(" "))])
            }
            Build::Ready { program, module, export } => {
                let mut trial = Trial::new(case, Service::start(program, module)?);
                answers.insert(case, trial.run(export));
                record.extend(trial.record());
                let difference = answers
                    .get(&control)
                    .and_then(|top| transplant::difference(&answers[case], top));
                trial.breaches.extend(difference.map(|difference| (Law::Everywhere, difference)));
                trial.breaches
            }
        };
        for (law, breach) in &breaches {
            println!("FAILED {law:?} in {case} ({}): {breach}", workshop.folder(index).display());
        }
        failed.extend(Some(breaches).filter(|breaches| !breaches.is_empty()));
    }

    options.record.iter().try_for_each(|path| std::fs::write(path, &record))?;
    println!(
        "laws: {} of {} specs; {refused} of them are rightly refused",
        cases.len() - failed.len(),
        cases.len()
    );
    for (number, law) in (1..).zip(Law::value_variants()) {
        let count = failed.iter().filter(|breaches| breaches.contains_key(law)).count();
        println!("    {number:>2}. {law:?}: broken by {count}");
    }
    Ok(if failed.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
