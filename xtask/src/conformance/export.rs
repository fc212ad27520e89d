//! Does the code for a spec's export give the same verdicts as that for the spec?

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use specwire::{Config, Edition};

use super::harness::{self, Case, Expected, Group, Spec};
use super::oracle::{self, Wanted};
use super::{Tally, entries, file_name};

pub fn run(corpus: &Path, edition: Edition) -> anyhow::Result<Tally> {
    let directory = crate::root().join("target/scratch/exports");
    let code_of = |config: Config| -> anyhow::Result<String> {
        let output = directory.join("api.rs");
        config.edition(edition).operations(true).output(&output).generate()?;
        Ok(std::fs::read_to_string(output)?)
    };
    let (mut groups, mut identical) = (Vec::new(), 0);
    for source in [entries(&corpus.join("specs"))?, entries(&corpus.join("dialects"))?].concat() {
        if std::fs::read_to_string(&source)?.lines().any(|line| line.starts_with("swagger:")) {
            continue;
        }
        let export = directory.join(file_name(&source));
        let codes =
            [code_of(Config::new(&source).export(&export))?, code_of(Config::new(&export))?];
        if without_comments(&codes[0]).eq(without_comments(&codes[1])) {
            identical += 1;
        } else {
            groups.extend(pair([source, export], &codes)?);
        }
    }
    let differing = groups.len() / 2;
    let mut tally = harness::run("export", groups, edition)?;
    tally
        .remarks
        .push(format!("these are for {differing} specs; {identical} more give the same code"));
    Ok(tally)
}

fn without_comments(code: &str) -> impl Iterator<Item = &str> {
    code.lines().filter(|line| !line.trim_start().starts_with("//"))
}

/// The same values for the source's types and for the export's.
fn pair(specs: [PathBuf; 2], codes: &[String; 2]) -> anyhow::Result<[Group; 2]> {
    let (name, samples) = (file_name(&specs[0]), oracle::samples(&specs[0], Wanted::Unlabelled)?);
    // The export has no schema that only the source's operations used.
    let (mut types, exported) = (type_names(&codes[0]), type_names(&codes[1]));
    types.retain(|name, _| exported.contains_key(name));
    let case = |(index, sample): (usize, &oracle::Sample)| {
        Some(Case {
            name: format!("{name}: {} ({index})", sample.schema),
            type_name: (*types.get(&letters(&sample.schema))?).to_owned(),
            json: sample.value.get().into(),
            expected: Expected::Agreement,
        })
    };
    Ok(specs.map(|spec| Group {
        name: "the export".to_owned(),
        spec: Spec::File(spec),
        configure: Box::new(|config| config.operations(true)),
        cases: samples.iter().enumerate().filter_map(case).collect(),
    }))
}

/// The types of some code, each by its `letters`.
fn type_names(code: &str) -> HashMap<String, &str> {
    let names =
        code.lines().filter_map(|line| match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["pub", "struct" | "enum" | "type", name, ..] => name.split(['(', ';']).next(),
            _ => None,
        });
    names.map(|name| (letters(name), name)).collect()
}

/// What stays of a name in any case.
fn letters(name: &str) -> String {
    name.to_lowercase().matches(char::is_alphanumeric).collect()
}
