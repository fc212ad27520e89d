//! `specwire init`.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Context;
use heck::ToSnakeCase;
use specwire::{Config, Edition, Report};

use crate::options::PROJECT_FILE;

/// Writes the file, and returns what to tell the user.
pub fn run(spec: Option<PathBuf>, output: Option<PathBuf>) -> anyhow::Result<String> {
    let spec = spec.or_else(find_spec).unwrap_or_else(|| "openapi.yaml".into());
    let module = spec.file_stem().unwrap_or_default().to_string_lossy().to_snake_case();
    let output = output.unwrap_or_else(|| format!("src/{module}.rs").into());
    let quoted = |path: &Path| {
        toml::Value::from(path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"))
    };
    let text = format!(
        "version = 1\n\n[[spec]]\ninput = {}\noutput = {}\nedition = 2\n",
        quoted(&spec),
        quoted(&output)
    );
    let file = File::create_new(PROJECT_FILE).and_then(|mut file| file.write_all(text.as_bytes()));
    file.with_context(|| format!("cannot create {PROJECT_FILE}"))?;

    let report: Report =
        Config::new(&spec).output(&output).edition(Edition::Second).check().unwrap_or_default();
    let first =
        if spec.exists() { String::new() } else { format!("write {}, and ", spec.display()) };
    Ok(format!(
        "wrote {PROJECT_FILE}\n\nAdd this under [dependencies] in Cargo.toml:\n\n{}\n\nThen {first}run `specwire generate`.",
        report.dependency_line()
    ))
}

fn find_spec() -> Option<PathBuf> {
    let names = ["openapi", "api", "swagger", "schema"];
    let candidates = ["", "specs/", "spec/"].into_iter().flat_map(|directory| {
        names.into_iter().flat_map(move |name| {
            ["yaml", "yml", "json"].map(|extension| format!("{directory}{name}.{extension}"))
        })
    });
    candidates.map(PathBuf::from).find(|path| path.is_file())
}
