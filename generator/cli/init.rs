//! `specwire init`.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Context;
use heck::ToSnakeCase;
use specwire::{Config, Edition, Report};

use crate::dependency;
use crate::options::PROJECT_FILE;

const FIRST_SPEC: &str = "\
openapi: 3.1.0
info: {title: My API, version: '1'}
components:
  schemas:
    Book:
      type: object
      required: [title]
      properties:
        title: {type: string, maxLength: 100}
";

/// Writes the files, and returns what to tell the user.
pub fn run(spec: Option<PathBuf>, output: Option<PathBuf>) -> anyhow::Result<String> {
    let chosen = spec.or_else(find_spec);
    let spec = chosen.clone().unwrap_or_else(|| "openapi.yaml".into());
    let output = output.unwrap_or_else(|| format!("src/{}.rs", module_for(&spec)).into());
    let quoted = |path: &Path| {
        toml::Value::from(path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"))
    };
    let text = format!(
        "version = 1\n\n[[spec]]\ninput = {}\noutput = {}\nedition = 2\n",
        quoted(&spec),
        quoted(&output)
    );
    create(Path::new(PROJECT_FILE), &text)?;
    let mut written = PROJECT_FILE.to_owned();
    if chosen.is_none() {
        create(&spec, FIRST_SPEC)?;
        written += &format!(" and {}", spec.display());
    }
    let config = Config::new(&spec).output(&output).edition(Edition::Second);
    let (dependency, first) = match config.check() {
        Ok(report) => (dependency::line(&report), String::new()),
        Err(_) => {
            let task = if spec.exists() {
                "Mend the errors that `specwire check` shows in"
            } else {
                "Write"
            };
            (dependency::line(&Report::default()), format!("First: {task} {}.\n\n", spec.display()))
        }
    };
    let module = output.file_stem().unwrap_or_default().to_string_lossy();
    Ok(format!(
        "wrote {written}\n\n{first}\
         1. Add this under [dependencies] in Cargo.toml:\n\n{dependency}\n\n\
         2. Run `specwire generate`, now and after each change of the spec.\n\
         3. Add `mod {module};` to src/main.rs or src/lib.rs."
    ))
}

fn create(path: &Path, text: &str) -> anyhow::Result<()> {
    let file = File::create_new(path).and_then(|mut file| file.write_all(text.as_bytes()));
    file.with_context(|| format!("cannot create {}", path.display()))
}

/// The spec's own name, if a module can have that.
fn module_for(spec: &Path) -> String {
    let name = spec.file_stem().unwrap_or_default().to_string_lossy().to_snake_case();
    let is_fit = name.is_ascii()
        && syn::parse_str::<syn::Ident>(&name).is_ok()
        && !matches!(&*name, "main" | "lib" | "gen");
    if is_fit { name } else { "api".to_owned() }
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
