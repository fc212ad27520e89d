//! Generates code for specs, builds one program from it, and has that decode labelled values.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::PathBuf;

use specwire::{Config, Edition};

use super::{Tally, json};
use crate::cargo::{self, Scratch};

/// A spec, and values for its types.
pub struct Group {
    pub name: String,
    pub spec: Spec,
    pub configure: Box<dyn Fn(Config) -> Config>,
    pub cases: Vec<Case>,
}

pub enum Spec {
    File(PathBuf),
    Text(String),
}

pub struct Case {
    pub name: String,
    pub type_name: String,
    pub json: Vec<u8>,
    pub expected: Expected,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Expected {
    Refused,
    Accepted,
    /// Accepted, and written back equal.
    RoundTrip,
    /// It is no JSON but `name=value` pairs joined by `&`, which mean this JSON.
    Form(&'static str),
    /// Whatever another group says of the case with this name.
    Agreement,
}

/// Reads cases as `index length\n` and that many bytes, and prints a line for each.
const MAIN: &str = r#"
type Run = fn(&[u8]) -> String;

#[allow(dead_code)]
fn json<T: specwire_runtime::Decode + specwire_runtime::Encode>(json: &[u8]) -> String {
    answer(specwire_runtime::from_slice::<T>(json))
}

#[allow(dead_code)]
fn form<T: specwire_runtime::FromForm + specwire_runtime::Encode>(pairs: &[u8]) -> String {
    answer(specwire_runtime::from_query::<T>(std::str::from_utf8(pairs).unwrap()))
}

fn answer(outcome: Result<impl specwire_runtime::Encode, specwire_runtime::Errors>) -> String {
    match outcome {
        Ok(value) => specwire_runtime::to_string(&value).map_or_else(|error| format!("?{error}"), |json| format!("+{json}")),
        Err(errors) => format!("-{:?}", errors.to_string()),
    }
}

fn main() {
    let cases = std::fs::read("cases").unwrap();
    let mut rest = &cases[..];
    while let Some(end) = rest.iter().position(|&byte| byte == b'\n') {
        let (index, length) = std::str::from_utf8(&rest[..end]).unwrap().split_once(' ').unwrap();
        let (json, after) = rest[end + 1..].split_at(length.parse().unwrap());
        println!("{}", TYPES[index.parse::<usize>().unwrap()](json));
        rest = after;
    }
}
"#;

pub fn run(part: &str, groups: Vec<Group>, edition: Edition) -> anyhow::Result<Tally> {
    let scratch = Scratch::new(part, "2021", "")?;
    let mut tally = Tally::default();
    let (mut modules, mut types, mut input, mut cases) =
        (String::new(), Vec::<String>::new(), Vec::new(), Vec::new());
    for (index, group) in groups.into_iter().enumerate() {
        let spec = match group.spec {
            Spec::File(path) => path,
            Spec::Text(text) => {
                let path = scratch.directory.join(format!("specs/s{index}.json"));
                cargo::write(&path, &text)?;
                path
            }
        };
        let config = Config::new(spec)
            .edition(edition)
            .root_name("Root")
            .output(scratch.directory.join(format!("src/s{index}.rs")));
        if let Err(error) = (group.configure)(config).generate() {
            let cause = error.to_string();
            let cause = &cause[cause.find("error").unwrap_or(0)..];
            tally.failures.extend(
                group.cases.iter().map(|case| format!("{}: {}: {cause}", group.name, case.name)),
            );
            continue;
        }
        writeln!(modules, "mod s{index};")?;
        for case in group.cases {
            let run = if matches!(case.expected, Expected::Form(_)) { "form" } else { "json" };
            let entry = format!("{run}::<s{index}::{}>", case.type_name);
            if types.last() != Some(&entry) {
                types.push(entry);
            }
            input.extend(
                format!("{} {}\n", types.len() - 1, case.json.len())
                    .bytes()
                    .chain(case.json.iter().copied()),
            );
            cases.push((format!("{} (s{index})", group.name), case));
        }
    }
    let main = format!(
        "#![deny(warnings)]\n#![allow(deprecated)]\n{modules}\nconst TYPES: &[Run] = &[{}];\n{MAIN}",
        types.join(",\n")
    );
    cargo::write(&scratch.directory.join("src/main.rs"), &main)?;
    std::fs::write(scratch.directory.join("cases"), input)?;

    let output = cargo::output(&mut scratch.cargo("run"))?;
    anyhow::ensure!(output.lines().count() == cases.len(), "the program did not answer every case");
    let mut first_verdicts = HashMap::new();
    for ((group, case), answer) in cases.iter().zip(output.lines()) {
        let expected = match case.expected {
            Expected::Agreement => match first_verdicts.insert(&case.name, answer.starts_with('+'))
            {
                Some(true) => Expected::Accepted,
                Some(false) => Expected::Refused,
                None => continue,
            },
            other => other,
        };
        let outcome = judge(case, expected, answer);
        tally.count(outcome.map_err(|verdict| format!("{group}: {}: {verdict}", case.name)));
    }
    tally.remarks.push(format!(
        "{} accepted",
        output.lines().filter(|answer| answer.starts_with('+')).count()
    ));
    Ok(tally)
}

fn judge(case: &Case, expected: Expected, answer: &str) -> Result<(), String> {
    let given = || String::from_utf8_lossy(&case.json);
    match (expected, answer.split_at(1)) {
        (Expected::Refused, ("-", _)) | (Expected::Accepted, ("+", _)) => Ok(()),
        (Expected::RoundTrip, ("+", written)) if json::equal(&case.json, written.as_bytes()) => {
            Ok(())
        }
        (Expected::Form(json), ("+", written))
            if json::equal(json.as_bytes(), written.as_bytes()) =>
        {
            Ok(())
        }
        (Expected::RoundTrip | Expected::Form(_), ("+", written)) => {
            Err(format!("written back as {written}, from {}", given()))
        }
        (_, ("+", _)) => Err(format!("accepted {}", given())),
        (_, (_, cause)) => Err(format!("{cause} for {}", given())),
    }
}
