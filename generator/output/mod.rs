//! What is done with generated files: they are written, or compared with those on disk.

mod disk;
mod report;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

pub use report::{Report, Stale};

use crate::config::{Options, normalized};
use crate::{Config, Diagnostic, Error, Project, pipeline};
use disk::Plan;

impl Config {
    /// Writes the output. On an error the old output stays as it was, and a file whose content
    /// is the same is not touched.
    ///
    /// # Errors
    ///
    /// The spec has faults, or a file cannot be read or written.
    pub fn generate(&self) -> Result<Report, Error> {
        generate(std::slice::from_ref(self), None, &mut Vec::new())
    }

    /// Writes nothing, and tells in [`Report::stale`] what `generate` would change.
    ///
    /// # Errors
    ///
    /// The spec has faults, or a file cannot be read.
    pub fn check(&self) -> Result<Report, Error> {
        plan(std::slice::from_ref(self), None, &mut Vec::new())?.compare()
    }

    /// Generates from a build script, and tells Cargo of every file that was read and of each
    /// warning. A relative output is in `OUT_DIR`; the default for `my-api.yaml` is `my_api.rs`.
    /// An export goes there too, under its file name.
    ///
    /// # Errors
    ///
    /// As for [`generate`](Self::generate).
    pub fn build(&self) -> Result<Report, Error> {
        build(std::slice::from_ref(self), Vec::new())
    }
}

impl Project {
    /// Like [`Config::generate`], for every spec: all are written, or none. Generated files that
    /// are left over in `output-dir` are removed.
    ///
    /// # Errors
    ///
    /// As for [`Config::generate`].
    pub fn generate(&self) -> Result<Report, Error> {
        generate(&self.specs, self.output_dir.as_deref(), &mut Vec::new())
    }

    /// Like [`Config::check`], for every spec, and for files left over in `output-dir`.
    ///
    /// # Errors
    ///
    /// As for [`Config::check`].
    pub fn check(&self) -> Result<Report, Error> {
        plan(&self.specs, self.output_dir.as_deref(), &mut Vec::new())?.compare()
    }

    /// Like [`Config::build`], for every spec. Each output goes to `OUT_DIR`, under its file name.
    ///
    /// # Errors
    ///
    /// As for [`Config::generate`].
    pub fn build(&self) -> Result<Report, Error> {
        let in_out_dir = |spec: &Config| {
            spec.clone().output(spec.0.output_or_default().file_name().unwrap_or_default())
        };
        build(&self.specs.iter().map(in_out_dir).collect::<Vec<_>>(), vec![self.path.clone()])
    }
}

fn build(specs: &[Config], mut inputs: Vec<PathBuf>) -> Result<Report, Error> {
    let out_dir = std::env::var_os("OUT_DIR").map(PathBuf::from);
    let out_dir = out_dir.ok_or_else(|| {
        Error::usage("`OUT_DIR` is not set: outside a build script, call `generate`")
    })?;
    let specs: Vec<Config> = specs
        .iter()
        .map(|spec| {
            Config(Options {
                export: spec
                    .0
                    .export
                    .as_ref()
                    .and_then(|path| Some(out_dir.join(path.file_name()?))),
                ..spec.0.clone()
            })
            .output(out_dir.join(spec.0.output_or_default()))
        })
        .collect();
    let report = generate(&specs, None, &mut inputs);
    for input in inputs {
        println!("cargo::rerun-if-changed={}", input.display());
    }
    for diagnostic in report.iter().flat_map(|report| &report.diagnostics) {
        println!("cargo::warning={}", diagnostic.brief());
    }
    report
}

fn generate(
    specs: &[Config],
    output_dir: Option<&Path>,
    inputs: &mut Vec<PathBuf>,
) -> Result<Report, Error> {
    let mut report = plan(specs, output_dir, inputs)?.write()?;
    if specs.iter().any(|Config(own)| own.output.is_some() && own.chosen_edition.is_none()) {
        let message = "no edition is given, so this is edition 1, which keeps weaker types: \
            choose edition 2, or choose edition 1 to keep it";
        report.diagnostics.push(Diagnostic::note(message.to_owned()));
    }
    Ok(report)
}

/// Generates every spec in memory. The faults of all of them come back together.
fn plan(
    specs: &[Config],
    output_dir: Option<&Path>,
    inputs: &mut Vec<PathBuf>,
) -> Result<Plan, Error> {
    let mut plan = Plan::default();
    plan.owned.extend(output_dir.map(Path::to_owned));
    let mut faults = Vec::new();
    for Config(options) in specs {
        if options.output.is_none() && options.export.is_none() {
            return Err(Error::usage(format!(
                "no output is given for {}",
                options.input.display()
            )));
        }
        match pipeline::run(options, inputs) {
            Ok(generated) => {
                plan.files.extend(generated.files);
                plan.report.features.extend(generated.features);
                plan.report.diagnostics.extend(generated.diagnostics);
                plan.split_directories
                    .extend(options.output.iter().map(|output| output.with_extension("")));
            }
            Err(Error::Invalid(diagnostics)) => faults.extend(diagnostics),
            Err(other) => return Err(other),
        }
    }
    if !faults.is_empty() {
        return Err(Error::Invalid(faults));
    }
    let mut outputs = HashSet::new();
    if let Some((path, _)) = plan.files.iter().find(|(path, _)| !outputs.insert(identity(path))) {
        return Err(Error::usage(format!("two outputs have the path {}", path.display())));
    }
    let inputs: Vec<PathBuf> =
        inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
    let is_input = |path: &Path| path.canonicalize().is_ok_and(|path| inputs.contains(&path));
    match plan.files.iter().find(|(path, _)| is_input(path)) {
        Some((path, _)) => {
            Err(Error::usage(format!("the output would overwrite the input {}", path.display())))
        }
        None => Ok(plan),
    }
}

/// The same for two spellings of one path, even if the file is not there yet.
fn identity(path: &Path) -> PathBuf {
    let absolute = normalized(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()));
    let resolved = |existing: &Path| {
        Some(existing.canonicalize().ok()?.join(absolute.strip_prefix(existing).ok()?))
    };
    absolute.ancestors().find_map(resolved).unwrap_or_else(|| absolute.clone())
}
