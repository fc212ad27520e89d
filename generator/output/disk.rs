//! Compares generated files with those on disk, and replaces those that differ.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::report::{Difference, Report, Stale};
use crate::{Error, emit};

/// The files that should exist.
#[derive(Default)]
pub(super) struct Plan {
    pub(super) files: Vec<(PathBuf, String)>,
    /// Directories that hold these files and nothing else.
    pub(super) owned: Vec<PathBuf>,
    /// Where the parts of a split output are, or were. Other files may live there too.
    pub(super) split_directories: Vec<PathBuf>,
    pub(super) report: Report,
}

impl Plan {
    pub(super) fn compare(self) -> Result<Report, Error> {
        let mut stale = self.left_over()?;
        for (path, new) in self.files {
            let difference = match read(&path)? {
                Some(old) if old == new => continue,
                Some(old) => Difference::Changed { old, new },
                None => Difference::Missing { new },
            };
            stale.push(Stale { path, difference });
        }
        Ok(Report { stale, ..self.report })
    }

    /// Every file is staged beside its place before the first is moved there.
    pub(super) fn write(self) -> Result<Report, Error> {
        let mut report = self.compare()?;
        let (mut staged, mut removed) = (Vec::new(), Vec::new());
        for Stale { path, difference } in std::mem::take(&mut report.stale) {
            match difference {
                Difference::Changed { new, .. } | Difference::Missing { new } => {
                    // Through a link, so that the link stays one.
                    let target = path.canonicalize().unwrap_or_else(|_| path.clone());
                    staged.push((
                        Staged::beside(&target, &new).map_err(Error::io(&path))?,
                        target,
                        path,
                    ));
                }
                Difference::LeftOver => removed.push(path),
                Difference::Foreign => report.stale.push(Stale { path, difference }),
            }
        }
        for (file, target, path) in staged {
            file.move_to(&target).map_err(Error::io(&path))?;
            report.changed.push(path);
        }
        for path in removed {
            fs::remove_file(&path).map_err(Error::io(&path))?;
            report.changed.push(path);
        }
        Ok(report)
    }

    fn left_over(&self) -> Result<Vec<Stale>, Error> {
        let planned: HashSet<&Path> = self.files.iter().map(|(path, _)| path.as_path()).collect();
        let mut found = Vec::new();
        for directory in &self.owned {
            list(directory, true, &mut found)?;
        }
        let owned = found.len();
        for directory in &self.split_directories {
            list(directory, false, &mut found)?;
        }
        let mut stale: Vec<Stale> = Vec::new();
        for (index, path) in
            found.into_iter().enumerate().filter(|(_, path)| !planned.contains(path.as_path()))
        {
            let is_rust = path.extension().is_some_and(|extension| extension == "rs");
            let text = if is_rust { read(&path)?.unwrap_or_default() } else { String::new() };
            let difference = match (index < owned, emit::Header::of(&text)) {
                (true, Some(_)) | (false, Some(emit::Header::Part)) => Difference::LeftOver,
                (true, None) => Difference::Foreign,
                (false, _) => continue,
            };
            if stale.iter().all(|earlier| earlier.path != path) {
                stale.push(Stale { path, difference });
            }
        }
        Ok(stale)
    }
}

/// With LF line ends, whatever the checkout has.
fn read(path: &Path) -> Result<Option<String>, Error> {
    if path.exists() && !path.is_file() {
        return Err(Error::io(path)(io::Error::other("not a regular file")));
    }
    match fs::read(path) {
        Ok(bytes) => Ok(Some(String::from_utf8_lossy(&bytes).replace("\r\n", "\n"))),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Error::io(path)(error)),
    }
}

/// The files of a directory that are not hidden, in order.
fn list(directory: &Path, recursive: bool, found: &mut Vec<PathBuf>) -> Result<(), Error> {
    if !directory.is_dir() {
        return Ok(());
    }
    let entries = fs::read_dir(directory).and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let mut entries = entries.map_err(Error::io(directory))?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for path in entries
        .iter()
        .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
        .map(fs::DirEntry::path)
    {
        if path.is_file() {
            found.push(path);
        } else if recursive && !path.is_symlink() {
            list(&path, true, found)?;
        }
    }
    Ok(())
}

/// A hidden file with new content. It is removed unless it is moved into its place.
struct Staged(Option<PathBuf>);

impl Staged {
    fn beside(path: &Path, text: &str) -> io::Result<Self> {
        let directory =
            path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(directory)?;
        let mut number = 0_u64;
        let (staged, mut file) = loop {
            let own = directory.join(format!(".specwire-{}-{number}", std::process::id()));
            match fs::File::create_new(&own) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
                created => break created.map(|file| (Self(Some(own)), file))?,
            }
        };
        file.write_all(text.as_bytes())?;
        if let Ok(old) = fs::metadata(path) {
            file.set_permissions(old.permissions())?;
        }
        Ok(staged)
    }

    fn move_to(mut self, path: &Path) -> io::Result<()> {
        self.0.iter().try_for_each(|own| fs::rename(own, path))?;
        self.0 = None;
        Ok(())
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        // The run has failed already, and reports why.
        _ = self.0.as_ref().map(fs::remove_file);
    }
}
