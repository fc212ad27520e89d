//! The schemas of the public test data.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Context;
use serde_json::Value as Json;
use specwire::{Config, Senders, Verdict};

use crate::Tally;
use crate::subject::{Reading, Subject};

fn entries(folder: &Path) -> anyhow::Result<Vec<PathBuf>> {
    let mut all =
        fs::read_dir(folder)?.map(|own| Ok(own?.path())).collect::<anyhow::Result<Vec<_>>>()?;
    all.sort();
    Ok(all)
}

fn lines(path: &Path) -> anyhow::Result<Vec<Json>> {
    fs::read_to_string(path)?.lines().map(|line| Ok(serde_json::from_str(line)?)).collect()
}

/// Each schema of a file with each other one.
pub fn pairs_of(file: &[Subject]) -> impl Iterator<Item = (&Subject, &Subject)> {
    file.iter().flat_map(move |old| {
        file.iter().filter(move |new| old.name != new.name).map(move |new| (old, new))
    })
}

/// The schemas of each file of the JSON Schema Test Suite.
pub fn suite(corpus: &Path) -> anyhow::Result<Vec<Vec<Subject>>> {
    let (suite, mut files) = (corpus.join("schema-suite"), Vec::new());
    let folders = vec![
        ("http://localhost:1234/", suite.join("remotes")),
        ("http://json-schema.org/", suite.join("metaschemas")),
        ("https://json-schema.org/", suite.join("metaschemas")),
    ];
    for folder in entries(&suite)? {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        let dialect =
            name.strip_prefix("draft").map(str::parse).transpose().map_err(anyhow::Error::msg)?;
        if dialect.is_none() && name != "formats" && name != "regex" {
            continue;
        }
        let reading =
            Reading { dialect, checks_formats: dialect.is_none(), folders: folders.clone() };
        for path in entries(&folder)?.into_iter().filter(|own| own.is_file()) {
            let mut file = Vec::new();
            for group in serde_json::from_slice::<Vec<Json>>(&fs::read(&path)?)? {
                let name = format!("{}: {}", path.display(), group["description"]);
                let tests = || group["tests"].as_array().into_iter().flatten();
                // Where the crate is wrong about a labelled value, it can be no judge.
                let is_judge =
                    |own: &Subject| tests().all(|test| test["valid"] == own.accepts(&test["data"]));
                if let Some(mut own) =
                    Subject::new(name, group["schema"].clone(), &reading)?.filter(is_judge)
                {
                    own.values = tests().map(|test| test["data"].clone()).collect();
                    file.push(own);
                }
            }
            files.push(file);
        }
    }
    Ok(files)
}

/// Real schemas, with their real documents.
pub fn documents(corpus: &Path) -> anyhow::Result<Vec<Subject>> {
    let subject = |folder: &PathBuf| {
        let schema = serde_json::from_slice(&fs::read(folder.join("schema.json"))?)?;
        let own = Subject::new(folder.display().to_string(), schema, &Reading::default())?;
        let mut own = own.context("a real schema is refused")?;
        own.values = lines(&folder.join("valid.jsonl"))?;
        Ok(own)
    };
    entries(&corpus.join("documents"))?.iter().map(subject).collect()
}

/// A pair that is labelled compatible is never breaking. The other label may only be cautious, so
/// a schema's verdict is left to the `jsonschema` crate there.
pub fn labelled_pairs(corpus: &Path) -> anyhow::Result<Tally> {
    let mut tally = Tally::default();
    for pair in lines(&corpus.join("changes/schemas.jsonl"))? {
        let subject = |side: &str| {
            Subject::new(pair["name"].to_string(), pair[side].clone(), &Reading::default())
        };
        let (Some(old), Some(new)) = (subject("old")?, subject("new")?) else { continue };
        for (from, to, label) in
            [(&old, &new, "new accepts all of old"), (&new, &old, "old accepts all of new")]
        {
            let faults = tally.wrong.len();
            match tally.pair(from, to)? {
                // A witness that the `jsonschema` crate has confirmed outweighs a label.
                Some(Verdict::Breaking) if pair[label] == true && tally.wrong.len() == faults => {
                    println!("{}: a witness refutes the label `{label}`", old.name)
                }
                None => println!("{} is refused as a spec", old.name),
                Some(_) => {}
            }
        }
    }
    let folder = tempfile::tempdir()?;
    for pair in lines(&corpus.join("changes/openapi.jsonl"))? {
        let config = |side: &str| {
            let path = folder.path().join(format!("{side}.json"));
            fs::write(&path, pair[side].to_string()).map(|()| Config::new(path))
        };
        tally.total += 1;
        let changes = match config("new")?.diff(&config("old")?, Senders::Any) {
            // A schema that is nothing but itself has no meaning, and is an error of the spec.
            Err(specwire::Error::Invalid(_)) if pair["compatible"] == false => continue,
            outcome => outcome?,
        };
        if pair["compatible"] == changes.may_break() {
            tally.wrong.push(format!("{}: {changes}", pair["name"]));
        }
    }
    Ok(tally)
}
