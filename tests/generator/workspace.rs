//! A directory to run the command in.

use std::fs;
use std::path::PathBuf;

pub struct Workspace(tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// An OpenAPI document around some components, which are indented by the caller or in flow style.
pub fn openapi(version: &str, schemas: &str) -> String {
    let schemas: String = schemas.lines().map(|line| format!("    {line}\n")).collect();
    format!("openapi: {version}\ncomponents:\n  schemas:\n{schemas}")
}

impl Workspace {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let workspace = Self::new();
        workspace.write(name, content);
        workspace
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run_with(&self, arguments: &[&str]) -> Run {
        let output = assert_cmd::cargo::cargo_bin_cmd!("specwire")
            .current_dir(self.0.path())
            .args(arguments)
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code().expect("an exit status"),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.run_with(&arguments.split(' ').collect::<Vec<_>>())
    }

    /// Generates from `api.yaml`, and returns the code and the warnings.
    #[track_caller]
    pub fn generate(&self, options: &str) -> (String, String) {
        let run = self.run(format!("generate api.yaml -o api.rs {options}").trim());
        assert_eq!(run.status, 0, "{}", run.stderr);
        (self.read("api.rs"), run.stderr)
    }
}

#[track_caller]
pub fn code_of(spec: impl AsRef<[u8]>) -> String {
    Workspace::with("api.yaml", spec).generate("").0
}

/// What the command says of a spec that it refuses.
#[track_caller]
pub fn errors_of(spec: impl AsRef<[u8]>) -> String {
    let workspace = Workspace::with("api.yaml", spec);
    let run = workspace.run("generate api.yaml -o api.rs");
    assert_eq!(run.status, 2, "{}", run.stderr);
    assert!(!workspace.path("api.rs").exists());
    run.stderr
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}
