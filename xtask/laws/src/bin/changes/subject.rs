//! One schema, as specwire and as the `jsonschema` crate read it.

use std::fmt;
use std::io::Write;
use std::path::PathBuf;

use jsonschema::Draft;
use serde_json::Value as Json;
use specwire::{Config, Dialect, Formats, Sampling};

#[derive(Clone, Default)]
pub struct Reading {
    /// 2020-12 if there is none.
    pub dialect: Option<Dialect>,
    pub checks_formats: bool,
    /// The start of some URLs, and the folder that has their files.
    pub folders: Vec<(&'static str, PathBuf)>,
}

impl jsonschema::Retrieve for Reading {
    fn retrieve(
        &self,
        uri: &jsonschema::Uri<String>,
    ) -> Result<Json, Box<dyn std::error::Error + Send + Sync>> {
        let file =
            |(start, folder): &(_, PathBuf)| Some(folder.join(uri.as_str().strip_prefix(start)?));
        let path = self.folders.iter().find_map(file).ok_or("no folder has it")?;
        Ok(serde_json::from_slice(&std::fs::read(path)?)?)
    }
}

pub struct Subject {
    pub name: String,
    pub schema: Json,
    pub reading: Reading,
    pub config: Config,
    /// Values to try, whether valid or not.
    pub values: Vec<Json>,
    validator: jsonschema::Validator,
    _file: tempfile::TempPath,
}

impl Subject {
    /// `None` if the `jsonschema` crate does not take it for a schema.
    pub fn new(name: String, schema: Json, reading: &Reading) -> anyhow::Result<Option<Self>> {
        let dialect = reading.dialect.unwrap_or(Dialect::Draft2020);
        let draft = match dialect {
            Dialect::Draft4 => Draft::Draft4,
            Dialect::Draft6 => Draft::Draft6,
            Dialect::Draft7 => Draft::Draft7,
            Dialect::Draft2019 => Draft::Draft201909,
            _ => Draft::Draft202012,
        };
        let options = jsonschema::options().with_retriever(reading.clone());
        let options =
            if schema.get("$schema").is_some() { options } else { options.with_draft(draft) };
        let Ok(validator) = options.should_validate_formats(reading.checks_formats).build(&schema)
        else {
            return Ok(None);
        };
        let mut file = tempfile::Builder::new().suffix(".json").tempfile()?;
        file.write_all(schema.to_string().as_bytes())?;
        let formats = if reading.checks_formats { Formats::Typed } else { Formats::Ignore };
        let config = Config::new(file.path()).dialect(dialect).formats(formats);
        let config =
            reading.folders.iter().fold(config, |own, (start, folder)| own.map(*start, folder));
        let (reading, values, _file) = (reading.clone(), Vec::new(), file.into_temp_path());
        Ok(Some(Self { name, schema, reading, config, values, validator, _file }))
    }

    pub fn accepts(&self, value: &Json) -> bool {
        self.validator.is_valid(value)
    }

    pub fn samples(&self, count: usize) -> anyhow::Result<Vec<Json>> {
        let lines = self.config.sample(&Sampling::new().count(count))?;
        lines.iter().map(|line| Ok(serde_json::from_str(line)?)).collect()
    }
}

/// A small schema is shown, and a large one named.
impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.schema.to_string();
        f.write_str(if text.len() < 700 { &text } else { &self.name })
    }
}
