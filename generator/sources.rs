//! The text of every file that was read, and places in it.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::{Path, PathBuf};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FileId(u32);

/// Bytes of a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub(crate) file: FileId,
    start: u32,
    length: u32,
}

impl Span {
    pub(crate) fn new(file: FileId, range: Range<usize>) -> Self {
        let narrow = |number: usize| number.try_into().unwrap_or(u32::MAX);
        Self { file, start: narrow(range.start), length: narrow(range.len()) }
    }

    pub(crate) fn at(file: FileId, at: usize) -> Self {
        Self::new(file, at..at)
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.length as usize
    }
}

/// The line of a span, or the part of a long line that is around it.
#[derive(Debug, Clone)]
pub(crate) struct Excerpt {
    pub(crate) path: PathBuf,
    pub(crate) line: usize,
    pub(crate) column: usize,
    pub(crate) text: String,
    pub(crate) marked: Range<usize>,
}

#[derive(Default)]
pub(crate) struct Sources {
    files: Vec<Source>,
}

struct Source {
    path: PathBuf,
    text: String,
    line_starts: OnceCell<Vec<usize>>,
}

impl Sources {
    pub(crate) fn add(&mut self, path: &Path, text: String) -> FileId {
        self.files.push(Source { path: path.to_owned(), text, line_starts: OnceCell::new() });
        FileId(self.files.len() as u32 - 1)
    }

    fn source(&self, file: FileId) -> &Source {
        &self.files[file.0 as usize]
    }

    pub(crate) fn text(&self, file: FileId) -> &str {
        &self.source(file).text
    }

    pub(crate) fn path(&self, file: FileId) -> &Path {
        &self.source(file).path
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|source| source.path.as_path())
    }

    /// A scalar as it was typed, if its span is known exactly.
    pub(crate) fn spelling(&self, span: Span) -> Option<&str> {
        self.text(span.file).get(span.range()).filter(|text| !text.is_empty())
    }

    pub(crate) fn excerpt(&self, span: Span) -> Excerpt {
        const CONTEXT: usize = 120;
        let Source { path, text, line_starts } = self.source(span.file);
        let line_starts = line_starts.get_or_init(|| {
            [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        });
        let boundary = |at: usize| {
            (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
        };
        let start = boundary(span.range().start.min(text.trim_end().len()));
        let line = line_starts.partition_point(|&at| at <= start);
        let (first, last) =
            (line_starts[line - 1], line_starts.get(line).map_or(text.len(), |next| next - 1));
        let shown =
            boundary(first.max(start.saturating_sub(CONTEXT)))..boundary(last.min(start + CONTEXT));
        let end = boundary(span.range().end.clamp(start, shown.end));
        Excerpt {
            path: shortened(path),
            line,
            column: text[first..start].chars().count() + 1,
            marked: start - shown.start..end - shown.start,
            text: text[shown].to_owned(),
        }
    }
}

/// A path as short as it can be written from the working directory.
pub(crate) fn shortened(path: &Path) -> PathBuf {
    let here = std::env::current_dir().unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).to_owned()
}
