//! Compares generated files with those on disk, and replaces those that differ.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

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
                    staged.push((stage(&target, &new).map_err(Error::io(&path))?, target, path));
                }
                Difference::LeftOver => removed.push(path),
                Difference::Foreign => report.stale.push(Stale { path, difference }),
            }
        }
        for (file, target, path) in staged {
            file.persist(target).map_err(|failure| Error::io(&path)(failure.error))?;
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

fn stage(path: &Path, text: &str) -> io::Result<tempfile::TempPath> {
    let directory =
        path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(directory)?;
    // Created as any file is, and not readable by its owner alone.
    let mut file: NamedTempFile =
        tempfile::Builder::new().make_in(directory, |path| fs::File::create_new(path))?;
    file.write_all(text.as_bytes())?;
    if let Ok(old) = fs::metadata(path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    Ok(file.into_temp_path())
}
