//! Why a run failed.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::Diagnostic;

/// Why nothing was generated. Both `Display` and `Debug` give the text for people, so a build
/// script can return it from `main`.
///
/// ```
/// let error = specwire::Config::new("missing.yaml").output("api.rs").check().unwrap_err();
/// assert!(error.to_string().contains("missing.yaml"));
/// ```
#[non_exhaustive]
pub enum Error {
    /// The spec, an overlay or the configuration has faults. Warnings are among them.
    Invalid(Vec<Diagnostic>),
    /// A file could not be read or written.
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
}

impl Error {
    pub(crate) fn io(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io { path: path.to_owned(), source }
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::Invalid(vec![Diagnostic::unplaced(message.into())])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(diagnostics) => {
                let texts: Vec<String> = diagnostics.iter().map(Diagnostic::to_string).collect();
                f.write_str(&texts.join("\n\n"))
            }
            Self::Io { path, source } => write!(f, "error: {}: {source}", path.display()),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
