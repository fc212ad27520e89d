//! The labelled values of each part of the test data.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Context;
use serde::Deserialize;
use serde_json::value::RawValue;
use specwire::{Config, Dialect, Formats, UnknownFields};

use super::harness::{Case, Expected, Group, Spec};
use super::oracle::{self, Sample, Wanted};
use super::{entries, file_name};
use crate::cargo;

type Groups = anyhow::Result<Vec<Group>>;

fn case(name: impl ToString, json: impl Into<Vec<u8>>, expected: Expected) -> Case {
    Case { name: name.to_string(), type_name: "Root".to_owned(), json: json.into(), expected }
}

fn group(
    name: impl Into<String>,
    spec: Spec,
    cases: Vec<Case>,
    configure: impl Fn(Config) -> Config + 'static,
) -> Group {
    Group { name: name.into(), spec, configure: Box::new(configure), cases }
}

fn label(valid: bool, accepted: Expected) -> Expected {
    if valid { accepted } else { Expected::Refused }
}

fn lines(path: &Path, expected: Expected) -> anyhow::Result<Vec<Case>> {
    let text = fs::read_to_string(path)?;
    Ok(text
        .lines()
        .zip(1..)
        .map(|(json, line)| case(format!("{}:{line}", file_name(path)), json, expected))
        .collect())
}

fn lossless(config: Config) -> Config {
    config.formats(Formats::Ignore).unknown_fields(UnknownFields::Keep)
}

/// Each file as a free-form value, and as an unknown field that is skipped.
pub fn json_syntax(directory: &Path) -> Groups {
    let (mut free, mut skipped) = (Vec::new(), Vec::new());
    for path in entries(directory)?
        .iter()
        .filter(|path| path.extension().is_some_and(|extension| extension == "json"))
    {
        let (name, json) = (file_name(path), fs::read(path)?);
        let expected = label(name.starts_with("y_"), Expected::Accepted);
        skipped.push(case(&name, [&br#"{"unknown":"#[..], &json, b"}"].concat(), expected));
        free.push(case(name, json, expected));
    }
    let with_one_field = r#"{"type": "object", "properties": {"known": {"type": "integer"}}}"#;
    Ok(vec![
        group("free-form", Spec::Text("{}".into()), free, |config| config),
        group("skipped", Spec::Text(with_one_field.into()), skipped, |config| config),
    ])
}

pub fn shapes(path: &Path) -> Groups {
    #[derive(Deserialize)]
    struct Shape {
        name: String,
        spec: Box<RawValue>,
        valid: Vec<Box<RawValue>>,
        invalid: Vec<Box<RawValue>>,
    }
    let shapes: Vec<Shape> = serde_json::from_slice(&fs::read(path)?)?;
    let shape = |shape: Shape| {
        let valid = shape.valid.iter().map(|json| case("valid", json.get(), Expected::RoundTrip));
        let cases = valid
            .chain(shape.invalid.iter().map(|json| case("invalid", json.get(), Expected::Refused)))
            .collect();
        group(shape.name, Spec::Text(shape.spec.get().into()), cases, |config| config)
    };
    Ok(shapes.into_iter().map(shape).collect())
}

pub fn schema_suite(directory: &Path) -> Groups {
    #[derive(Deserialize)]
    struct Tests {
        description: String,
        schema: Box<RawValue>,
        tests: Vec<Test>,
    }
    #[derive(Deserialize)]
    struct Test {
        description: String,
        data: Box<RawValue>,
        valid: bool,
    }
    let mut groups = Vec::new();
    for folder in entries(directory)?.into_iter().filter(|folder| folder.is_dir()) {
        let (dialect, formats) = match file_name(&folder).as_str() {
            "formats" | "regex" => (Dialect::Draft2020, Formats::Typed),
            name => match name.strip_prefix("draft") {
                Some(version) => (version.parse().map_err(anyhow::Error::msg)?, Formats::Ignore),
                None => continue,
            },
        };
        for path in entries(&folder)?.into_iter().filter(|path| path.is_file()) {
            for tests in serde_json::from_slice::<Vec<Tests>>(&fs::read(&path)?)? {
                let cases = tests.tests.iter().map(|test| {
                    case(&test.description, test.data.get(), label(test.valid, Expected::Accepted))
                });
                let name =
                    format!("{}/{}: {}", file_name(&folder), file_name(&path), tests.description);
                let suite = directory.to_owned();
                groups.push(group(
                    name,
                    Spec::Text(tests.schema.get().into()),
                    cases.collect(),
                    move |config| {
                        config
                            .dialect(dialect)
                            .formats(formats)
                            .map("http://localhost:1234/", suite.join("remotes"))
                            .map("http://json-schema.org/", suite.join("metaschemas"))
                            .map("https://json-schema.org/", suite.join("metaschemas"))
                    },
                ));
            }
        }
    }
    Ok(groups)
}

pub fn documents(directory: &Path) -> Groups {
    let folder = |folder: std::path::PathBuf| {
        let mut cases = lines(&folder.join("valid.jsonl"), Expected::RoundTrip)?;
        cases.extend(lines(&folder.join("invalid.jsonl"), Expected::Refused)?);
        Ok(group(file_name(&folder), Spec::File(folder.join("schema.json")), cases, lossless))
    };
    entries(directory)?.into_iter().map(folder).collect()
}

pub fn bench(directory: &Path) -> Groups {
    let mut groups = Vec::new();
    for schema in entries(directory)? {
        if let Some(name) = file_name(&schema).strip_suffix(".schema.json") {
            let json = fs::read(directory.join(format!("{name}.json")))?;
            groups.push(group(
                name,
                Spec::File(schema),
                vec![case(name, json, Expected::RoundTrip)],
                |config| config,
            ));
        }
    }
    Ok(groups)
}

/// The labels are python-jsonschema's.
pub fn webhooks(directory: &Path) -> Groups {
    let (schema, payloads) = (directory.join("schema.json"), directory.join("payloads.jsonl"));
    let script = crate::root().join("xtask/scripts/verdicts.py");
    let verdicts = cargo::output(Command::new("python3").args([&script, &schema, &payloads]))
        .context("this part needs `pip install jsonschema`")?;
    let mut cases = lines(&payloads, Expected::Refused)?;
    anyhow::ensure!(cases.len() == verdicts.lines().count(), "a payload has no verdict");
    for (case, verdict) in cases.iter_mut().zip(verdicts.lines()) {
        case.expected = label(verdict == "valid", Expected::RoundTrip);
    }
    Ok(vec![group("webhooks", Spec::File(schema), cases, lossless)])
}

/// The values and their labels are from `xtask/oracle`.
pub fn differential(corpus: &Path) -> Groups {
    let spec = |path: std::path::PathBuf| {
        let (mut cases, mut renames) = (Vec::new(), std::collections::BTreeMap::new());
        for Sample { schema, origin, value, valid } in oracle::samples(&path, Wanted::Labelled)? {
            let valid = valid.context("the oracle gave no verdict")?;
            // Naming each type spares working out which name it was given.
            let next = format!("Case{}", renames.len());
            let type_name = renames.entry(schema.clone()).or_insert(next).clone();
            cases.push(Case {
                type_name,
                ..case(
                    format!("{schema} ({origin})"),
                    value.get(),
                    label(valid, Expected::Accepted),
                )
            });
        }
        let configure = move |config: Config| {
            renames.iter().fold(config.formats(Formats::Ignore), |config, (schema, name)| {
                config.rename(schema, name)
            })
        };
        Ok(group(file_name(&path), Spec::File(path), cases, configure))
    };
    ["specs/stripe.yaml", "large/github.json"]
        .into_iter()
        .map(|path| spec(corpus.join(path)))
        .collect()
}
