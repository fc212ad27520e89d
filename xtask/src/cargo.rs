//! Crates that a task makes under `target/`, and Cargo itself.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, ensure};

pub fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
}

/// Runs a command, and returns its standard output. What it says on standard error is shown.
pub fn output(command: &mut Command) -> anyhow::Result<String> {
    let output = command
        .stderr(std::process::Stdio::inherit())
        .output()
        .with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(String::from_utf8(output.stdout)?)
}

/// Leaves a file alone if it has that content, so that Cargo builds nothing again.
pub fn write(path: &Path, text: &str) -> anyhow::Result<()> {
    if fs::read_to_string(path).ok().as_deref() != Some(text) {
        path.parent().map(fs::create_dir_all).transpose()?;
        fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

/// A crate of its own, whose only dependency is the runtime.
pub struct Scratch {
    pub directory: PathBuf,
}

impl Scratch {
    /// `targets` is the end of its manifest.
    pub fn new(name: &str, edition: &str, targets: &str) -> anyhow::Result<Self> {
        let directory = crate::root().join("target/scratch").join(name);
        let manifest = format!(
            "[package]\nname = \"{name}\"\nedition = \"{edition}\"\n\n[workspace]\n\n\
             [profile.dev]\ndebug = false\nincremental = false\n\n\
             [dependencies]\nspecwire-runtime = {{ path = \"../../../runtime\", features = [\"full\"] }}\n\n{targets}"
        );
        write(&directory.join("Cargo.toml"), &manifest)?;
        if !directory.join("Cargo.lock").exists() {
            fs::copy(crate::root().join("Cargo.lock"), directory.join("Cargo.lock"))?;
        }
        Ok(Self { directory })
    }

    pub fn cargo(&self, subcommand: &str) -> Command {
        let mut command = cargo();
        command.args([subcommand, "--quiet"]).current_dir(&self.directory);
        command.env("CARGO_TARGET_DIR", crate::root().join("target/scratch/target"));
        command
    }
}
