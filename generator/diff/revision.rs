//! Compares a spec with what it was in a revision of its git repository.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::{Changes, Senders, Verdict};
use crate::{Config, Error, Project};

impl Config {
    /// Like [`diff`](Self::diff), with the spec and all that it refers to as a git revision has them.
    ///
    /// # Errors
    ///
    /// As for `diff`, or git does not know the revision.
    pub fn diff_since(&self, revision: &str, senders: Senders) -> Result<Changes, Error> {
        let missing = || Error::usage(format!("{revision} has no {}", self.0.input.display()));
        Revision::check_out(revision, &self.0.input)?
            .diff(self.clone(), self, senders)?
            .ok_or_else(missing)
    }
}

impl Project {
    /// Like [`Config::diff_since`], for every spec. Each is compared with the input and the overlays
    /// that the revision's `specwire.toml` has for the same output.
    ///
    /// # Errors
    ///
    /// As for `Config::diff_since`.
    pub fn diff_since(&self, revision: &str, senders: Senders) -> Result<Changes, Error> {
        let revision = Revision::check_out(revision, &self.path)?;
        let copy = revision.copy_of(&self.path);
        let mut earlier = match copy.exists() {
            true => Self::load_copy(&copy, &self.path)?.specs,
            false => Vec::new(),
        };
        let mut all = Changes::default();
        for (new, Config(listed)) in self.specs.iter().zip(Self::load(&self.path)?.specs) {
            let by_output =
                |Config(own): &Config| own.output.is_some() && own.output == listed.output;
            let at = (earlier.iter().position(by_output))
                .or_else(|| earlier.iter().position(|own| own.0.input == listed.input));
            let mut old = new.clone();
            if let Some(Config(entry)) = at.map(|at| earlier.remove(at)) {
                // An overlay that no entry lists is the caller's, and is for both versions.
                old.0.overlay.retain(|own| !listed.overlay.contains(own));
                old.0.overlay.splice(..0, entry.overlay);
                old.0.input = entry.input;
            }
            let changes = revision.diff(old, new, senders)?;
            all.append(changes.unwrap_or_else(|| Changes::of_spec(Verdict::Safe, new, "is new")));
        }
        for old in
            earlier.iter().filter(|old| self.specs.iter().all(|own| own.0.input != old.0.input))
        {
            all.append(Changes::of_spec(Verdict::Caution, old, "is no longer listed"));
        }
        Ok(all)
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

    fn files(&self) -> PathBuf {
        self.directory.path().join("files")
    }

    /// Where the revision would have a file, which need not exist today. What is outside the
    /// repository has only one version.
    fn copy_of(&self, path: &Path) -> PathBuf {
        let real = path.ancestors().find_map(|own| {
            let existing = Path::new(".").join(own).canonicalize().ok()?;
            Some(PathBuf::from_iter(existing.iter().chain(path.strip_prefix(own).ok()?)))
        });
        let inside = real.as_deref().and_then(|own| own.strip_prefix(&self.repository).ok());
        inside.map_or_else(|| path.to_owned(), |own| self.files().join(own))
    }

    /// `old` is read as the revision has it. `None` if that does not have its input.
    fn diff(
        &self,
        Config(mut old): Config,
        new: &Config,
        senders: Senders,
    ) -> Result<Option<Changes>, Error> {
        let paths = old.overlay.iter_mut().chain(old.map.values_mut()).chain([&mut old.input]);
        paths.for_each(|own| *own = self.copy_of(own));
        old.overlay.retain(|own| own.exists());
        if !old.input.exists() {
            return Ok(None);
        }
        let mut changes = new.diff(&Config(old), senders)?;
        changes.rename_old_files(&crate::sources::shortened(&self.files()), self.name);
        Ok(Some(changes))
    }
}
