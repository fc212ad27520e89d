//! The changes between two versions, for a person, a pull request or a program.

use std::fmt::{self, Write};
use std::path::Path;

use serde_json::{Value as Json, json};

use super::Findings;
use crate::Config;
use crate::load::Sources;

/// How many operations the text names for one change, and how much of a witness it shows.
const MAX_OPERATIONS: usize = 5;
const MAX_WITNESS: usize = 400;

/// What a change means for the clients of the old version.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Verdict {
    /// It is proved to break one.
    Breaking,
    /// That could be neither proved nor refuted.
    Unknown,
    /// Every message is still valid, but a client may depend on what changed.
    Caution,
    /// It is proved to break none.
    Safe,
}

/// One change, with all the operations that it touches. `Display` tells it in a few lines.
#[derive(Debug, Clone)]
pub struct Change {
    verdict: Verdict,
    what: String,
    operations: Vec<String>,
    /// In the old and the new version: the file and the line.
    places: [Option<(String, usize)>; 2],
    witness: Option<Json>,
}

/// What [`Config::diff`] found, the worst first. `Display` gives the text for a person.
#[derive(Debug, Clone, Default)]
pub struct Changes(Vec<Change>);

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Breaking => "breaking",
            Self::Unknown => "unknown",
            Self::Caution => "caution",
            Self::Safe => "safe",
        })
    }
}

/// Long texts and long lists are cut short, for reading.
fn abridged(value: &Json) -> String {
    match value {
        Json::String(text) if text.chars().count() > 40 => {
            let start = Json::from(text.chars().take(8).collect::<String>());
            format!("{start}…({} characters)", text.chars().count())
        }
        Json::Array(items) if items.len() > 6 => {
            format!("[{},…({} items)]", abridged(&items[0]), items.len())
        }
        Json::Array(items) => {
            format!("[{}]", items.iter().map(abridged).collect::<Vec<_>>().join(","))
        }
        Json::Object(members) => {
            let members = members
                .iter()
                .map(|(key, own)| format!("{}:{}", Json::from(&**key), abridged(own)));
            format!("{{{}}}", members.collect::<Vec<_>>().join(","))
        }
        other => other.to_string(),
    }
}

impl Change {
    /// What it means.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// A whole body, parameter or value as JSON, which the sender may send and the receiver refuses.
    pub fn witness(&self) -> Option<String> {
        self.witness.as_ref().map(Json::to_string)
    }

    /// The lines below its first, each with its label.
    fn details(&self) -> Vec<(&'static str, String)> {
        let mut operations =
            self.operations[..self.operations.len().min(MAX_OPERATIONS)].join(", ");
        if self.operations.len() > MAX_OPERATIONS {
            _ = write!(operations, " and {} more", self.operations.len() - MAX_OPERATIONS);
        }
        let witness = self.witness.as_ref().map(abridged).map(|own| {
            match own.char_indices().nth(MAX_WITNESS) {
                Some((end, _)) => format!("{}… (the format `json` has all of it)", &own[..end]),
                None => own,
            }
        });
        let [old, new] =
            self.places.clone().map(|own| own.map(|(file, line)| format!("{file}:{line}")));
        let all = [
            ("in", Some(operations).filter(|own| !own.is_empty())),
            ("old", old),
            ("new", new),
            ("witness", witness),
        ];
        all.into_iter().filter_map(|(label, text)| Some((label, text?))).collect()
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.verdict, self.what)?;
        self.details().iter().try_for_each(|(label, text)| write!(f, "\n  {label:>7}: {text}"))
    }
}

impl Changes {
    pub(super) fn of(findings: Findings, sources: &Sources) -> Self {
        let change = |own: super::Finding| Change {
            verdict: own.verdict,
            what: own.what,
            operations: own.operations.iter().map(ToString::to_string).collect(),
            places: [own.places.old, own.places.new].map(|span| {
                let excerpt = sources.excerpt(span?);
                Some((excerpt.path.display().to_string(), excerpt.line))
            }),
            witness: own.witness,
        };
        let mut all = Self::default();
        all.append(Self(findings.0.into_iter().map(change).collect()));
        all
    }

    /// For a spec that only one version has.
    pub(super) fn of_spec(verdict: Verdict, Config(spec): &Config, change: &str) -> Self {
        let what =
            format!("the spec `{}` {change}", crate::sources::shortened(&spec.input).display());
        Self(vec![Change {
            verdict,
            what,
            operations: Vec::new(),
            places: [None, None],
            witness: None,
        }])
    }

    pub(super) fn append(&mut self, other: Self) {
        self.0.extend(other.0);
        self.0.sort_by_key(|own| own.verdict);
    }

    /// Names the files of a revision as git does.
    pub(super) fn rename_old_files(&mut self, directory: &Path, revision: &str) {
        for (file, _) in self.0.iter_mut().filter_map(|own| own.places[0].as_mut()) {
            if let Ok(path) = Path::new(file).strip_prefix(directory) {
                *file = format!("{revision}:{}", path.display());
            }
        }
    }

    /// Each change, the worst first.
    pub fn iter(&self) -> impl Iterator<Item = &Change> {
        self.0.iter()
    }

    /// Whether some change is `breaking` or `unknown`.
    pub fn may_break(&self) -> bool {
        self.iter().any(|own| own.verdict <= Verdict::Unknown)
    }

    fn summary(&self) -> String {
        let groups = self.0.chunk_by(|left, right| left.verdict == right.verdict);
        let counts: Vec<String> =
            groups.map(|own| format!("{} {}", own.len(), own[0].verdict)).collect();
        if counts.is_empty() { "no changes".to_owned() } else { counts.join(", ") }
    }

    /// For a pull request.
    pub fn to_markdown(&self) -> String {
        let mut text = format!("### API changes: {}\n", self.summary());
        for change in self.iter() {
            _ = write!(text, "\n- **{}**: {}", change.verdict, change.what.replace('\n', " "));
            change
                .details()
                .iter()
                .for_each(|(label, own)| _ = write!(text, "\n  - {label}: `` {own} ``"));
        }
        text
    }

    /// `{"changes": [...]}`, with whole witnesses and all operations.
    pub fn to_json(&self) -> String {
        let entry = |change: &Change| {
            let mut entry = json!({ "verdict": change.verdict.to_string(), "message": change.what, "operations": change.operations });
            for (key, place) in ["old", "new"].into_iter().zip(&change.places) {
                place
                    .iter()
                    .for_each(|(file, line)| entry[key] = json!({ "file": file, "line": line }));
            }
            change.witness.iter().for_each(|own| entry["witness"] = own.clone());
            entry
        };
        json!({ "changes": self.iter().map(entry).collect::<Vec<_>>() }).to_string()
    }
}

impl fmt::Display for Changes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|change| write!(f, "{change}\n\n"))?;
        f.write_str(&self.summary())
    }
}
