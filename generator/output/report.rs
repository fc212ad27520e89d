//! What a run found and did.

use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};

use imara_diff::{Algorithm, BasicLineDiffPrinter, Diff, InternedInput, UnifiedDiffConfig};

use crate::Diagnostic;

/// What a run found and did.
///
/// ```no_run
/// let report = specwire::Config::new("api.yaml").output("src/api.rs").generate()?;
/// println!("wrote {:?}, which needs {:?}", report.changed(), Vec::from_iter(report.features()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default)]
pub struct Report {
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) features: BTreeSet<&'static str>,
    pub(super) changed: Vec<PathBuf>,
    pub(super) stale: Vec<Stale>,
}

impl Report {
    /// Where a spec is sloppy, and what was made of it.
    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| !diagnostic.is_note())
    }

    /// What [`Config::explain`](crate::Config::explain) asked for, and that no edition is given.
    pub fn notes(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_note())
    }

    /// The features of `specwire-runtime` that the code needs.
    pub fn features(&self) -> impl Iterator<Item = &str> {
        self.features.iter().copied()
    }

    /// The line to add under `[dependencies]`, with those features.
    pub fn dependency_line(&self) -> String {
        let version =
            concat!(env!("CARGO_PKG_VERSION_MAJOR"), ".", env!("CARGO_PKG_VERSION_MINOR"));
        if self.features.is_empty() {
            return format!("specwire-runtime = {version:?}");
        }
        format!(
            "specwire-runtime = {{ version = {version:?}, features = {:?} }}",
            Vec::from_iter(self.features())
        )
    }

    /// The files that were written or removed.
    pub fn changed(&self) -> &[PathBuf] {
        &self.changed
    }

    /// The files that are not as they should be. After `generate`, these are the files in
    /// `output-dir` that specwire did not write, and so does not remove.
    pub fn stale(&self) -> &[Stale] {
        &self.stale
    }
}

/// A file that is out of date, missing or left over. `Display` says which, with a diff.
///
/// ```no_run
/// for stale in specwire::Config::new("api.yaml").output("src/api.rs").check()?.stale() {
///     println!("{stale}");
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Stale {
    pub(super) path: PathBuf,
    pub(super) difference: Difference,
}

#[derive(Debug)]
pub(super) enum Difference {
    Changed {
        old: String,
        new: String,
    },
    Missing {
        new: String,
    },
    /// Generated once, but by no spec now.
    LeftOver,
    /// Not generated, in a directory for generated files.
    Foreign,
}

impl Stale {
    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl fmt::Display for Stale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = crate::sources::shortened(&self.path).display().to_string();
        match &self.difference {
            Difference::Changed { old, new } => {
                let lines = InternedInput::new(old.as_str(), new.as_str());
                let mut diff = Diff::compute(Algorithm::Myers, &lines);
                diff.postprocess_lines(&lines);
                let printer = BasicLineDiffPrinter(&lines.interner);
                let hunks =
                    diff.unified_diff(&printer, UnifiedDiffConfig::default(), &lines).to_string();
                write!(f, "{path} is stale:\n--- {path}\n+++ {path}\n{}", hunks.trim_end())
            }
            Difference::Missing { .. } => write!(f, "{path} is missing"),
            Difference::LeftOver => write!(f, "{path} is left over: no spec generates it"),
            Difference::Foreign => write!(
                f,
                "{path} is left over, and specwire did not write it: move or remove it yourself"
            ),
        }
    }
}
