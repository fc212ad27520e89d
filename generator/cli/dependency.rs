//! The line for `Cargo.toml` that gets the runtime from where this command came from.

use std::path::{Path, PathBuf};

use specwire::Report;

/// Where the runtime of this version is.
#[derive(Debug, PartialEq)]
enum Source {
    Registry,
    Git { url: String, commit: String },
    Path(PathBuf),
}

pub fn line(report: &Report) -> String {
    let quoted = |text: &str| toml::Value::from(text);
    let source = match source() {
        Source::Registry => return report.dependency_line(),
        Source::Git { url, commit } => format!("git = {}, rev = {}", quoted(&url), quoted(&commit)),
        Source::Path(path) => format!("path = {}", quoted(&path.to_string_lossy())),
    };
    let features = Vec::from_iter(report.features());
    let features =
        if features.is_empty() { String::new() } else { format!(", features = {features:?}") };
    format!("specwire-runtime = {{ {source}{features} }}")
}

fn source() -> Source {
    let record = || {
        let root = std::env::current_exe().ok()?.parent()?.parent()?.to_owned();
        installed_from(&std::fs::read_to_string(root.join(".crates.toml")).ok()?)
    };
    record().or_else(|| beside(Path::new(env!("CARGO_MANIFEST_DIR")))).unwrap_or(Source::Registry)
}

/// `cargo install` notes each package in `.crates.toml`, as in `specwire 0.1.0 (git+URL#COMMIT)`.
/// `None` if it has no note of a repository or a registry.
fn installed_from(record: &str) -> Option<Source> {
    let record: toml::Table = record.parse().ok()?;
    let mut packages = record.get("v1")?.as_table()?.keys();
    let own = concat!("specwire ", env!("CARGO_PKG_VERSION"), " (");
    match packages.find_map(|key| key.strip_prefix(own)?.strip_suffix(')'))?.split_once('+')? {
        ("git", rest) => {
            let (url, commit) = rest.rsplit_once('#')?;
            let url = url.split_once('?').map_or(url, |(url, _branch)| url);
            Some(Source::Git { url: url.to_owned(), commit: commit.to_owned() })
        }
        ("path", _) => None,
        _ => Some(Source::Registry),
    }
}

/// The runtime in a checkout, or its unpacked package beside ours.
fn beside(package: &Path) -> Option<Source> {
    let unpacked = package.with_file_name(concat!("specwire-runtime-", env!("CARGO_PKG_VERSION")));
    [package.join("runtime"), unpacked]
        .into_iter()
        .find(|path| path.join("Cargo.toml").is_file())
        .map(Source::Path)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn source_of(origin: &str) -> Option<Source> {
        let version = env!("CARGO_PKG_VERSION");
        installed_from(&format!(
            "[v1]\n\"other 1.0.0 (git+x#y)\" = []\n\"specwire {version} ({origin})\" = []"
        ))
    }

    #[test]
    fn the_note_of_cargo_install_names_the_source() {
        let git = Source::Git { url: "https://example.com/a+b".into(), commit: "abc".into() };
        assert_eq!(source_of("git+https://example.com/a+b?branch=main#abc"), Some(git));
        assert_eq!(source_of("registry+https://example.com/index"), Some(Source::Registry));
        assert_eq!(source_of("path+file:///checkout"), None);
    }
}
