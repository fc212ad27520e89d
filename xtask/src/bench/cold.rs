//! The first build of a crate that generates one small type in its build script.
//!
//! Each has the dependencies that its tool's manual gives it. Cargo builds a crate from git or from a
//! registry without incremental compilation, so that is turned off for our paths too.

use std::path::Path;

use super::measure::Cost;
use crate::cargo::{self, cargo};

const SCHEMA: &str =
    r#"{"title": "Book", "type": "object", "properties": {"title": {"type": "string"}}}"#;

struct User {
    tool: &'static str,
    dependencies: &'static str,
    build_dependencies: &'static str,
    script: &'static str,
}

const USERS: [User; 2] = [
    User {
        tool: "specwire",
        dependencies: r#"specwire-runtime = { path = "../../../../runtime" }"#,
        build_dependencies: r#"specwire = { path = "../../../..", default-features = false }"#,
        script: r#"specwire::Config::new("api.json").build().unwrap();"#,
    },
    User {
        tool: "typify",
        dependencies: "serde = { version = \"1\", features = [\"derive\"] }\nserde_json = \"1\"",
        build_dependencies: "typify = { version = \"0.8\", default-features = false }\nserde_json = \"1\"",
        script: r#"let mut types = typify::TypeSpace::default();
            types.add_root_schema(serde_json::from_str(include_str!("api.json")).unwrap()).unwrap();
            std::fs::write(std::env::var("OUT_DIR").unwrap() + "/api.rs", types.to_stream().to_string()).unwrap();"#,
    },
];

pub fn run() -> anyhow::Result<()> {
    for user in &USERS {
        let directory = crate::root().join("target/scratch/cold").join(user.tool);
        user.write(&directory)?;
        cargo::output(cargo().args(["fetch", "--quiet"]).current_dir(&directory))?;
        let target = tempfile::tempdir()?;
        let mut build = cargo();
        build.arg("build").current_dir(&directory).env("CARGO_TARGET_DIR", target.path());
        build.env("CARGO_INCREMENTAL", "0");
        println!("{:<42}{}", format!("a cold build with {}", user.tool), Cost::of(&mut build)?);
    }
    Ok(())
}

impl User {
    fn write(&self, directory: &Path) -> anyhow::Result<()> {
        let Self { dependencies, build_dependencies, script, .. } = self;
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n\n[workspace]\n\n\
             [dependencies]\n{dependencies}\n\n[build-dependencies]\n{build_dependencies}\n"
        );
        let files = [
            ("Cargo.toml", manifest.as_str()),
            ("build.rs", &format!("fn main() {{ {script} }}")),
            ("api.json", SCHEMA),
            ("src/lib.rs", r#"include!(concat!(env!("OUT_DIR"), "/api.rs"));"#),
        ];
        files.iter().try_for_each(|(name, text)| cargo::write(&directory.join(name), text))
    }
}
