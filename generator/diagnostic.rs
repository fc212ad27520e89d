//! What is wrong with a spec and where, collected so that one run reports all of it.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Renderer, Snippet};

use crate::sources::{Excerpt, Sources, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Level {
    Error,
    Warning,
    Note,
}

/// An error, a warning or a note about a place in a file. `Display` renders it as rustc would.
///
/// ```no_run
/// for warning in specwire::Config::new("api.yaml").output("src/api.rs").generate()?.warnings() {
///     eprintln!("{warning}");
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Diagnostic {
    level: Level,
    message: String,
    help: Option<String>,
    excerpt: Option<Excerpt>,
}

impl Diagnostic {
    pub(crate) fn unplaced(message: String) -> Self {
        Self { level: Level::Error, message, help: None, excerpt: None }
    }

    pub(crate) fn note(message: String) -> Self {
        Self { level: Level::Note, ..Self::unplaced(message) }
    }

    /// Whether it keeps code from being generated.
    pub fn is_error(&self) -> bool {
        self.level == Level::Error
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file, the line and the column, counted from one.
    pub fn location(&self) -> Option<(&Path, usize, usize)> {
        self.excerpt.as_ref().map(|excerpt| (excerpt.path.as_path(), excerpt.line, excerpt.column))
    }

    /// The location and the message, on one line.
    pub(crate) fn brief(&self) -> String {
        let place = self
            .location()
            .map(|(path, line, column)| format!("{}:{line}:{column}: ", path.display()));
        format!("{}{}", place.unwrap_or_default(), self.message.replace('\n', " "))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = match self.level {
            Level::Error => annotate_snippets::Level::ERROR,
            Level::Warning => annotate_snippets::Level::WARNING,
            Level::Note => annotate_snippets::Level::NOTE,
        };
        let mut group = annotate_snippets::Group::with_title(level.primary_title(&self.message));
        let path = self
            .excerpt
            .as_ref()
            .map(|excerpt| excerpt.path.display().to_string())
            .unwrap_or_default();
        if let Some(excerpt) = &self.excerpt {
            let snippet = Snippet::source(&excerpt.text).line_start(excerpt.line).path(&path);
            group = group
                .element(snippet.annotation(AnnotationKind::Primary.span(excerpt.marked.clone())));
        }
        if let Some(help) = &self.help {
            group = group.element(annotate_snippets::Level::HELP.message(help));
        }
        let mut text = Renderer::plain().render(&[group]);
        if let Some(excerpt) = &self.excerpt {
            // Of a very long line only a part is shown, which the renderer takes for the whole.
            let shown = excerpt.text[..excerpt.marked.start].chars().count() + 1;
            let origin = |column| format!("{path}:{}:{column}", excerpt.line);
            text = text.replacen(&origin(shown), &origin(excerpt.column), 1);
        }
        f.write_str(&text)
    }
}

/// A diagnostic whose place has not been looked up yet.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Finding {
    level: Level,
    span: Option<Span>,
    message: String,
    help: Option<String>,
    is_deniable: bool,
}

impl Finding {
    /// Whether `deny-warnings` makes an error of it, as it does of any other warning.
    pub(crate) fn deniable(&mut self, is_deniable: bool) {
        self.is_deniable = is_deniable;
    }

    /// Says what to do.
    pub(crate) fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help = Some(help.into());
        self
    }

    /// Suggests the known name that is nearest to a wrong one, or else lists them.
    pub(crate) fn suggest<'a>(
        &mut self,
        wrong: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> &mut Self {
        let known: Vec<&str> = known.into_iter().collect();
        match nearest(wrong, known.iter().copied()) {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None if (1..=40).contains(&known.len()) => {
                self.help(format!("expected one of `{}`", known.join("`, `")))
            }
            None => self,
        }
    }
}

/// The name that `wrong` is most likely a misspelling of.
pub(crate) fn nearest<'a>(
    wrong: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let wrong = wrong.to_lowercase();
    let reach = (wrong.len() / 3).clamp(1, 8);
    let near = known
        .into_iter()
        .filter(|name| name.len().abs_diff(wrong.len()) <= reach && name.len() < 200);
    near.map(|name| (strsim::osa_distance(&wrong, &name.to_lowercase()), name))
        .filter(|(distance, _)| *distance <= reach)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
}

/// The findings of one run.
#[derive(Default)]
pub(crate) struct Diagnostics {
    findings: Vec<Finding>,
    topics: HashSet<String>,
    /// The index of the finding about each key whose value is in doubt.
    doubts: HashMap<Span, usize>,
}

impl Diagnostics {
    fn add(&mut self, level: Level, span: Option<Span>, message: String) -> &mut Finding {
        let index = self.findings.len();
        self.findings.push(Finding { level, span, message, help: None, is_deniable: true });
        &mut self.findings[index]
    }

    pub(crate) fn error(
        &mut self,
        span: impl Into<Option<Span>>,
        message: impl Into<String>,
    ) -> &mut Finding {
        self.add(Level::Error, span.into(), message.into())
    }

    pub(crate) fn warn(
        &mut self,
        span: impl Into<Option<Span>>,
        message: impl Into<String>,
    ) -> &mut Finding {
        self.add(Level::Warning, span.into(), message.into())
    }

    /// Warns at the first place only, of something that a spec tends to do everywhere.
    pub(crate) fn warn_once(&mut self, span: Span, message: String) -> Option<&mut Finding> {
        self.topics.insert(message.clone()).then(|| self.warn(span, message))
    }

    /// Warns of a key whose value is in doubt. It is an error if anything comes to rely on it.
    pub(crate) fn doubt(&mut self, key: Span, message: String) -> &mut Finding {
        self.doubts.insert(key, self.findings.len());
        self.warn(key, message)
    }

    /// Notes that generated code depends on the value under a key.
    pub(crate) fn rely_on(&mut self, key: Span) {
        if !self.doubts.is_empty()
            && let Some(&index) = self.doubts.get(&key)
        {
            self.findings[index].level = Level::Error;
        }
    }

    pub(crate) fn has_doubts(&self) -> bool {
        !self.doubts.is_empty()
    }

    pub(crate) fn note(&mut self, span: Span, message: impl Into<String>) -> &mut Finding {
        self.add(Level::Note, Some(span), message.into())
    }

    #[cfg(feature = "samples")]
    pub(crate) fn add_errors_of(&mut self, other: Self) {
        self.findings.extend(other.findings.into_iter().filter(|own| own.level == Level::Error));
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.findings.iter().any(|finding| finding.level == Level::Error)
    }

    pub(crate) fn error_count(&self) -> usize {
        self.findings.iter().filter(|finding| finding.level == Level::Error).count()
    }

    pub(crate) fn deny_warnings(&mut self) {
        for finding in self
            .findings
            .iter_mut()
            .filter(|finding| finding.level == Level::Warning && finding.is_deniable)
        {
            finding.level = Level::Error;
        }
    }

    /// In the order of the files, each once, and errors last, where they are seen.
    pub(crate) fn finish(mut self, sources: &Sources) -> Vec<Diagnostic> {
        self.findings.sort_by_key(|finding| (finding.level == Level::Error, finding.span));
        let mut seen = HashSet::new();
        let distinct = self.findings.iter().filter(|&finding| seen.insert(finding));
        distinct
            .map(|finding| Diagnostic {
                level: finding.level,
                message: finding.message.clone(),
                help: finding.help.clone(),
                excerpt: finding.span.map(|span| sources.excerpt(span)),
            })
            .collect()
    }
}

impl Diagnostic {
    pub(crate) fn is_note(&self) -> bool {
        self.level == Level::Note
    }
}
