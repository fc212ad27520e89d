//! Generates and compiles the programs that serve the cases.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, ensure};
use serde_json::Value;

use crate::adapter;
use crate::case::{Case, Edition};
use crate::spec::{self, Side};

const CASES_IN_A_PROGRAM: usize = 25;

/// The specwire under test, and the crate that is built with it.
pub struct Workshop {
    generator: PathBuf,
    directory: PathBuf,
}

/// What became of a case's spec.
pub enum Build {
    Ready {
        program: PathBuf,
        module: String,
        export: Value,
    },
    /// The generator refused the spec, or warned of it.
    Refused {
        message: String,
    },
    DoesNotCompile {
        message: String,
    },
}

fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
}

/// Leaves a file alone if it has that content, so that Cargo builds nothing again.
fn write(path: &Path, text: &str) -> anyhow::Result<()> {
    if fs::read_to_string(path).ok().as_deref() != Some(text) {
        path.parent().map(fs::create_dir_all).transpose()?;
        fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

fn module_name(index: usize) -> String {
    format!("case_{index}")
}

impl Workshop {
    pub fn new(checkout: &Path, directory: &Path) -> anyhow::Result<Self> {
        let target = checkout.join("target");
        let mut build = cargo();
        build.args(["build", "--quiet", "--bin", "specwire", "--target-dir"]).arg(&target);
        ensure!(build.current_dir(checkout).status()?.success(), "the generator does not build");
        let manifest = format!(
            "[package]\nname = \"driver\"\nedition = \"2024\"\n\n[workspace]\n\n\
             [profile.dev]\ndebug = false\nincremental = false\n\n\
             [dependencies]\nserde_json = \"1\"\nspecwire-runtime = {{ path = {}, features = [\"full\"] }}\n",
            serde_json::to_string(&checkout.join("runtime"))?
        );
        write(&directory.join("Cargo.toml"), &manifest)?;
        write(&directory.join("src/lib.rs"), include_str!("../driver/lib.rs"))?;
        if !directory.join("Cargo.lock").exists() {
            fs::copy(checkout.join("Cargo.lock"), directory.join("Cargo.lock"))?;
        }
        // Another build in the checkout may replace the file while the cases are generated.
        let name = format!("specwire{}", std::env::consts::EXE_SUFFIX);
        let generator = directory.join(&name);
        fs::copy(target.join("debug").join(&name), &generator)?;
        Ok(Self { generator, directory: directory.to_owned() })
    }

    /// The folder with a case's spec and code.
    pub fn folder(&self, index: usize) -> PathBuf {
        self.directory.join("cases").join(module_name(index))
    }

    pub fn build(&self, cases: &[Case]) -> anyhow::Result<Vec<Build>> {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        let numbered: Vec<_> = cases.iter().enumerate().collect();
        let mut builds = Vec::new();
        std::thread::scope(|scope| {
            let generate = |&(index, case): &(usize, &Case)| {
                self.generate(index, case).with_context(|| format!("in {case}"))
            };
            let chunks = numbered.chunks(numbered.len().div_ceil(threads).max(1));
            let workers: Vec<_> = chunks
                .map(|chunk| {
                    scope.spawn(move || {
                        chunk.iter().map(generate).collect::<anyhow::Result<Vec<_>>>()
                    })
                })
                .collect();
            for worker in workers {
                builds.extend(worker.join().ok().context("a worker panicked")??);
            }
            anyhow::Ok(())
        })?;
        // A case that does not compile is taken out, so that the others in its program can run.
        loop {
            self.write_programs(&builds)?;
            let errors = self.compile()?;
            if errors.is_empty() {
                return Ok(builds);
            }
            errors
                .into_iter()
                .for_each(|(index, message)| builds[index] = Build::DoesNotCompile { message });
        }
    }

    fn generate(&self, index: usize, case: &Case) -> anyhow::Result<Build> {
        let (folder, module) = (self.folder(index), module_name(index));
        let path = format!("crate::{module}");
        let [wire, storage] =
            [Side::Wire, Side::Storage].map(|side| spec::build(case, side, &path));
        let mut runs = vec![("api", &wire, vec!["--export", "export.json"])];
        runs.extend(case.has_storage().then(|| ("storage", &storage, Vec::new())));
        for (name, spec, flags) in runs {
            write(
                &folder.join(format!("{name}.json")),
                &serde_json::to_string_pretty(&spec.document)?,
            )?;
            let mut generate = Command::new(&self.generator);
            generate.args([
                "generate",
                &format!("{name}.json"),
                "-o",
                &format!("{name}.rs"),
                "--deny-warnings",
            ]);
            if case.edition == Edition::Second {
                generate.args(["--edition", "2"]);
            }
            let output = generate.args(flags).current_dir(&folder).output()?;
            if !output.status.success() {
                return Ok(Build::Refused { message: String::from_utf8(output.stderr)? });
            }
        }
        match adapter::module(case, &wire.root, &storage.root, &folder) {
            Ok(text) => write(&folder.join("mod.rs"), &text)?,
            Err(error) => return Ok(Build::DoesNotCompile { message: error.to_string() }),
        }
        let program = format!(
            "target/debug/program_{}{}",
            index / CASES_IN_A_PROGRAM,
            std::env::consts::EXE_SUFFIX
        );
        let export = serde_json::from_slice(&fs::read(folder.join("export.json"))?)?;
        Ok(Build::Ready { program: self.directory.join(program), module, export })
    }

    fn write_programs(&self, builds: &[Build]) -> anyhow::Result<()> {
        let path = |number: usize| self.directory.join(format!("src/bin/program_{number}.rs"));
        let programs = builds.chunks(CASES_IN_A_PROGRAM);
        (programs.len()..)
            .map(path)
            .take_while(|path| path.exists())
            .try_for_each(fs::remove_file)?;
        for (number, builds) in programs.enumerate() {
            let (mut modules, mut table) = (String::new(), String::new());
            for build in builds {
                if let Build::Ready { module, .. } = build {
                    modules +=
                        &format!("#[path = \"../../cases/{module}/mod.rs\"]\nmod {module};\n");
                    table += &format!("(\"{module}\", {module}::serve), ");
                }
            }
            write(
                &path(number),
                &format!("#![allow(unused)]\n{modules}fn main() {{ driver::main(&[{table}]) }}\n"),
            )?;
        }
        Ok(())
    }

    /// The first error of each case that does not compile.
    fn compile(&self) -> anyhow::Result<HashMap<usize, String>> {
        let mut build = cargo();
        build.args([
            "build",
            "--quiet",
            "--bins",
            "--keep-going",
            "--message-format=json",
            "--target-dir=target",
        ]);
        let output = build.current_dir(&self.directory).output()?;
        let (mut errors, mut elsewhere) = (HashMap::new(), String::new());
        for line in String::from_utf8(output.stdout)?.lines() {
            let message = &serde_json::from_str::<Value>(line)?["message"];
            let Some(text) = message["rendered"].as_str().filter(|_| message["level"] == "error")
            else {
                continue;
            };
            let number = text
                .split_once("cases/case_")
                .and_then(|(_, rest)| rest.split_once('/')?.0.parse().ok());
            match number {
                Some(index) => drop(errors.entry(index).or_insert_with(|| text.to_owned())),
                None => elsewhere += text,
            }
        }
        ensure!(
            output.status.success() || !errors.is_empty(),
            "{elsewhere}{}",
            String::from_utf8_lossy(&output.stderr)
        );
        Ok(errors)
    }
}
