//! Holds `specwire diff` and `specwire sample` against the `jsonschema` crate.
//!
//! The crate must accept each sample, and confirm each witness. Where `diff` finds no break, the
//! crate must find none either, among the samples of the old side and its labelled values.

mod corpus;
mod invent;
mod mutate;
mod subject;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use serde_json::Value as Json;
use specwire::{Senders, Verdict};

use subject::{Reading, Subject};

#[derive(Parser)]
struct Options {
    /// The public test data. Without it, only made-up schemas are tested.
    #[arg(long)]
    corpus: Option<PathBuf>,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How many made-up schemas are mutated. Each other part tries a number of pairs in proportion.
    #[arg(long, default_value_t = 3000)]
    count: usize,
}

/// What one part found.
#[derive(Default)]
struct Tally {
    total: usize,
    /// Where specwire said that it cannot tell, or found no sample.
    open: Vec<String>,
    wrong: Vec<String>,
}

impl Tally {
    /// Tells whether nothing is wrong, and no more than a share is left open.
    fn report(self, part: &str, allowed: f64) -> bool {
        let short = |text: &String| text.chars().take(1500).collect::<String>();
        self.wrong.iter().take(15).for_each(|own| println!("FAILED {}", short(own)));
        self.open.iter().take(15).for_each(|own| println!("open: {}", short(own)));
        let (total, open, wrong) = (self.total, self.open.len(), self.wrong.len());
        println!("{part}: {total} tried, {open} left open, {wrong} wrong");
        wrong == 0 && open as f64 <= allowed * total as f64
    }

    fn samples(&mut self, subject: &Subject) {
        self.total += 1;
        match subject.samples(10) {
            Ok(all) => {
                let invalid = all.iter().find(|own| !subject.accepts(own));
                self.wrong.extend(invalid.map(|own| format!("{subject} refuses its sample {own}")));
            }
            Err(error) if error.to_string().contains("no value satisfies") => {
                let valid = subject.values.iter().find(|own| subject.accepts(own));
                self.wrong.extend(valid.map(|own| format!("{subject} is satisfied by {own}")));
            }
            Err(error) => self.open.push(format!("{subject}: {error}")),
        }
    }

    /// The worst verdict on a pair. `None` if specwire does not read one of the two.
    fn pair(&mut self, old: &Subject, new: &Subject) -> anyhow::Result<Option<Verdict>> {
        let Ok(changes) = new.config.diff(&old.config, Senders::Any) else { return Ok(None) };
        self.total += 1;
        let refutes = |value: &Json| old.accepts(value) && !new.accepts(value);
        for witness in changes.iter().filter_map(specwire::Change::witness) {
            if !refutes(&serde_json::from_str(&witness)?) {
                self.wrong.push(format!("{witness} is no witness from {old} to {new}"));
            }
        }
        let worst = changes.iter().map(specwire::Change::verdict).min().unwrap_or(Verdict::Safe);
        if worst == Verdict::Unknown {
            let why = changes.to_string().lines().next().unwrap_or_default().to_owned();
            self.open.push(format!("{why}, from {old} to {new}"));
        } else if worst != Verdict::Breaking {
            let samples = old.samples(25).unwrap_or_default();
            let missed =
                samples.iter().chain(&old.values).chain(&new.values).find(|own| refutes(own));
            self.wrong.extend(missed.map(|own| format!("{own} breaks from {old} to {new}")));
        }
        Ok(Some(worst))
    }

    /// Compares a schema with a mutant of it, in both directions.
    fn mutant(&mut self, old: &Subject, random: &mut fastrand::Rng) -> anyhow::Result<()> {
        let (schema, what) = mutate::once(&old.schema, random);
        if let Some(new) = Subject::new(format!("{} with {what}", old.name), schema, &old.reading)?
        {
            self.pair(old, &new)?;
            self.pair(&new, old)?;
        }
        Ok(())
    }
}

fn main() -> anyhow::Result<ExitCode> {
    let options = Options::parse();
    let mut random = fastrand::Rng::with_seed(options.seed);
    let (mut samples, mut pairs) = (Tally::default(), Tally::default());
    for _ in 0..options.count {
        let schema = invent::document(&mut random);
        let Some(mut own) = Subject::new("made up".to_owned(), schema, &Reading::default())? else {
            continue;
        };
        own.values = (0..200).map(|_| invent::value(&mut random, 2)).collect();
        samples.samples(&own);
        pairs.mutant(&own, &mut random)?;
    }
    let mut all_hold = samples.report("samples of made-up schemas", 0.02);
    all_hold &= pairs.report("mutants of made-up schemas", 0.05);
    if let Some(corpus) = &options.corpus {
        all_hold &= corpus::labelled_pairs(corpus)?.report("labelled pairs", 0.0);
        let (files, real) = (corpus::suite(corpus)?, corpus::documents(corpus)?);
        let [mut of_suite, mut of_real, mut in_files, mut mutants] = Default::default();
        files.iter().flatten().for_each(|own| Tally::samples(&mut of_suite, own));
        real.iter().for_each(|own| Tally::samples(&mut of_real, own));
        let of_file = |file| corpus::pairs_of(file);
        let mut all: Vec<_> = files.iter().map(Vec::as_slice).flat_map(of_file).collect();
        random.shuffle(&mut all);
        for (old, new) in all.into_iter().take(options.count * 4) {
            Tally::pair(&mut in_files, old, new)?;
        }
        for own in real.iter().cycle().take(options.count / 250 * real.len()) {
            Tally::mutant(&mut mutants, own, &mut random)?;
        }
        all_hold &= of_suite.report("samples of the schema suite", 0.02);
        all_hold &= of_real.report("samples of real schemas", 0.0);
        all_hold &= in_files.report("pairs from one file of the suite", 0.05);
        all_hold &= mutants.report("mutants of real schemas", 0.05);
    }
    Ok(if all_hold { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
