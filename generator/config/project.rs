//! `specwire.toml`: the specs of a project.

use std::path::{Component, Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::keys::{File, FromToml, Reader};
use super::{Config, Options};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::load::{self, FileId, Sources, Span};

/// The version of the file's format that this release writes and reads.
const VERSION: &str = "1";

/// The specs that a `specwire.toml` lists.
///
/// The `main` of an xtask:
///
/// ```no_run
/// fn main() -> Result<(), specwire::Error> {
///     let project = specwire::Project::load("specwire.toml")?;
///     let is_check = std::env::args().any(|argument| argument == "check");
///     let report = if is_check { project.check()? } else { project.generate()? };
///     report.warnings().for_each(|warning| eprintln!("{warning}"));
///     report.stale().iter().for_each(|stale| println!("{stale}"));
///     std::process::exit(if report.stale().is_empty() { 0 } else { 1 })
/// }
/// ```
#[derive(Debug, Clone)]
pub struct Project {
    pub(crate) path: PathBuf,
    pub(crate) specs: Vec<Config>,
    /// Holds generated files and nothing else, so any other file in it is left over.
    pub(crate) output_dir: Option<PathBuf>,
}

impl Project {
    /// Reads a `specwire.toml`. The paths in it are relative to its directory.
    ///
    /// # Errors
    ///
    /// The file cannot be read, or has faults.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_copy(path.as_ref(), path.as_ref())
    }

    /// Reads `copy`, whose paths mean what they would in a file at `path`.
    pub(crate) fn load_copy(copy: &Path, path: &Path) -> Result<Self, Error> {
        let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
        let file = load::text(copy, &mut sources, &mut diagnostics).map_err(Error::io(copy))?;
        let mut reader = Reader { file, diagnostics: &mut diagnostics };
        let parsed = match DeTable::parse(sources.text(file)) {
            Ok(all) => {
                File::read(&Spanned::new(all.span(), DeValue::Table(all.into_inner())), &mut reader)
            }
            Err(error) => {
                reader.error(error.span().unwrap_or_default(), error.message().to_owned());
                None
            }
        };
        let project = parsed.map(|own| Self::new(path, own, file, &mut diagnostics));
        project
            .filter(|_| !diagnostics.has_errors())
            .ok_or_else(|| Error::Invalid(diagnostics.finish(&sources)))
    }

    /// Changes the options of every spec.
    #[must_use]
    pub fn configure(mut self, change: impl FnMut(Config) -> Config) -> Self {
        self.specs = self.specs.into_iter().map(change).collect();
        self
    }

    fn new(path: &Path, parsed: File, file: FileId, diagnostics: &mut Diagnostics) -> Self {
        if let Some(version) = parsed.version.filter(|version| version.get_ref().0 != VERSION) {
            diagnostics
                .error(
                    Span::new(file, version.span()),
                    format!("this specwire reads version {VERSION} of the format"),
                )
                .help("install a newer specwire");
        }
        if parsed.spec.is_empty() {
            diagnostics
                .error(Span::at(file, 0), "no spec is listed")
                .help("add a `[[spec]]` with `input` and `output`");
        }
        let directory = path.parent().unwrap_or(Path::new(""));
        let mut specs: Vec<Config> = Vec::new();
        for entry in parsed.spec {
            let span = Span::new(file, entry.span());
            let mut options = entry.into_inner();
            if options.input.as_os_str().is_empty() {
                diagnostics.error(span, "this spec has no `input`");
            }
            if let Some(output_dir) = &parsed.output_dir {
                options.output = Some(output_dir.join(options.output_or_default()));
                options.export = options.export.map(|export| output_dir.join(export));
            }
            options.rebase(directory);
            if options.output.is_some()
                && specs.iter().any(|earlier| earlier.0.output == options.output)
            {
                diagnostics.error(span, "an earlier spec has the same output");
            }
            specs.push(Config(options));
        }
        let output_dir =
            parsed.output_dir.map(|output_dir| normalized(&directory.join(output_dir)));
        Self { path: path.to_owned(), specs, output_dir }
    }
}

impl Options {
    /// The output, or else a file name made from the input's.
    pub(crate) fn output_or_default(&self) -> PathBuf {
        let stem = self.input.file_stem().unwrap_or_default().to_string_lossy();
        self.output
            .clone()
            .unwrap_or_else(|| format!("{}.rs", crate::spelling::snake(&stem)).into())
    }
}

/// Without `.`, and without `name/..` where the name is not a link.
pub(crate) fn normalized(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() && !normal.is_symlink() => {
                _ = normal.pop()
            }
            other => normal.push(other),
        }
    }
    normal
}
