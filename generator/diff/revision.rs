//! Compares a spec with what it was in a revision of its git repository.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::{Changes, Senders};
use crate::{Config, Error, Project};

impl Config {
    /// Like [`diff`](Self::diff), with the spec and all that it refers to as a git revision has them.
    ///
    /// # Errors
    ///
    /// As for `diff`, or git does not know the revision.
    pub fn diff_since(&self, revision: &str, senders: Senders) -> Result<Changes, Error> {
        Revision::check_out(revision, &self.0.input)?.diff(std::slice::from_ref(self), senders)
    }
}

impl Project {
    /// Like [`Config::diff_since`], for every spec that the revision has too.
    ///
    /// # Errors
    ///
    /// As for `Config::diff_since`.
    pub fn diff_since(&self, revision: &str, senders: Senders) -> Result<Changes, Error> {
        Revision::check_out(revision, &self.path)?.diff(&self.specs, senders)
    }
}

/// The files of a revision, in a directory that is removed afterwards.
struct Revision<'a> {
    name: &'a str,
    repository: PathBuf,
    directory: tempfile::TempDir,
}

impl<'a> Revision<'a> {
    /// `file` is some file of the repository.
    fn check_out(name: &'a str, file: &Path) -> Result<Self, Error> {
        let (file, directory) = (
            file.canonicalize().map_err(Error::io(file))?,
            tempfile::tempdir().map_err(Error::io(file))?,
        );
        // With an index of its own, git leaves the user's as it is.
        let git = |inside: &Path, arguments: &[&str]| {
            let mut git = Command::new("git");
            git.current_dir(inside).env("GIT_INDEX_FILE", directory.path().join("index"));
            let output = git
                .args(arguments)
                .output()
                .map_err(|error| Error::usage(format!("cannot run git: {error}")))?;
            let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_owned();
            output
                .status
                .success()
                .then(|| text(&output.stdout))
                .ok_or_else(|| Error::usage(format!("git: {}", text(&output.stderr))))
        };
        let repository =
            PathBuf::from(git(file.parent().unwrap_or(&file), &["rev-parse", "--show-toplevel"])?);
        git(&repository, &["read-tree", "--end-of-options", name])?;
        git(
            &repository,
            &[
                "checkout-index",
                "--all",
                &format!("--prefix={}/files/", directory.path().display()),
            ],
        )?;
        Ok(Self {
            name,
            repository: repository.canonicalize().map_err(Error::io(&repository))?,
            directory,
        })
    }

    fn diff(&self, specs: &[Config], senders: Senders) -> Result<Changes, Error> {
        let files = self.directory.path().join("files");
        // What is outside the repository has only one version.
        let then = |path: &PathBuf| {
            let inside = path
                .canonicalize()
                .ok()
                .and_then(|own| Some(files.join(own.strip_prefix(&self.repository).ok()?)));
            inside.unwrap_or_else(|| path.clone())
        };
        let mut all = Changes::default();
        for new in specs {
            let mut old = new.0.clone();
            old.input = then(&old.input);
            old.overlay = old.overlay.iter().map(then).filter(|own| own.exists()).collect();
            old.map.values_mut().for_each(|own| *own = then(own));
            if old.input.exists() {
                all.append(new.diff(&Config(old), senders)?);
            } else if specs.len() == 1 {
                return Err(Error::usage(format!(
                    "{} has no {}",
                    self.name,
                    new.0.input.display()
                )));
            }
        }
        all.rename_old_files(&crate::sources::shortened(&files), self.name);
        Ok(all)
    }
}
