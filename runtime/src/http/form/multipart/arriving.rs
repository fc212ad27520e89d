//! Splits a form as it arrives. The content of its files is handed on, and all else is kept, to be
//! decoded at the end like any form.

use std::borrow::Cow;

use bytes::{Bytes, BytesMut};
use memchr::memmem::{self, Finder};

use super::split::{self, Section, after_boundary, malformed};
use super::{Gathering, Header, json};
use crate::http::form::layout_of;
use crate::json::formats::upload::{Passed, Uploads, token_prefix};
use crate::{Errors, Fault, FromForm, Limits};

/// The longest line of a boundary, with its padding.
const MAX_LINE: usize = 1024;

/// What the bytes so far have given.
pub(crate) enum Piece {
    FileStart { field: String, name: Option<String>, media_type: Option<String> },
    Content(Bytes),
    FileEnd,
    NeedsMore,
    End,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// Before the first boundary, or in a part that is no file.
    Keeping,
    Headers,
    File,
    Ended,
}

pub(crate) struct Splitter {
    delimiter: Finder<'static>,
    pending: BytesMut,
    has_all: bool,
    state: State,
    /// The form so far, with a token for the content of each file.
    kept: Vec<u8>,
    token: String,
}

impl Splitter {
    pub(crate) fn new(content_type: &str) -> Result<Self, Fault> {
        let delimiter = Finder::new(&split::delimiter(Header(content_type))?).into_owned();
        // With this, the first boundary looks like the others.
        let pending = BytesMut::from("\r\n");
        let (kept, token) = (Vec::new(), token_prefix());
        Ok(Self { delimiter, pending, has_all: false, state: State::Keeping, kept, token })
    }

    /// `None` tells of the end of the body.
    pub(crate) fn push(&mut self, chunk: Option<Bytes>) {
        self.has_all = chunk.is_none();
        self.pending.extend_from_slice(&chunk.unwrap_or_default());
    }

    /// How many bytes are held that belong to no file.
    pub(crate) fn kept(&self) -> usize {
        self.kept.len() + if self.state == State::Headers { self.pending.len() } else { 0 }
    }

    pub(crate) fn next<T: FromForm>(&mut self) -> Result<Piece, Fault> {
        loop {
            let piece = match self.state {
                State::Ended => Some(Piece::End),
                State::Headers => self.headers::<T>()?,
                State::Keeping | State::File => self.content(),
            };
            match piece {
                Some(Piece::NeedsMore) if self.has_all => {
                    return Err(malformed("the last boundary is missing"));
                }
                Some(piece) => return Ok(piece),
                None => {}
            }
        }
    }

    fn keep(&mut self, count: usize) {
        self.kept.extend_from_slice(&self.pending.split_to(count));
    }

    /// How many of the pending bytes are surely content. If a boundary follows them, also the
    /// length of its line, and whether it is the last.
    fn find_boundary(&self) -> (usize, Option<(usize, bool)>) {
        let length = self.delimiter.needle().len();
        for at in self.delimiter.find_iter(&self.pending) {
            let after = &self.pending[at + length..];
            let line = &after[..after.len().min(MAX_LINE)];
            if !self.has_all && line.len() < MAX_LINE && !line.contains(&b'\n') {
                return (at, None);
            }
            match after_boundary(line) {
                Some(Some(rest)) => return (at, Some((length + line.len() - rest.len(), false))),
                Some(None) => return (at, Some((length + 2, true))),
                None => {}
            }
        }
        (self.pending.len().saturating_sub(length), None)
    }

    fn content(&mut self) -> Option<Piece> {
        match (self.find_boundary(), self.state) {
            ((0, None), _) => Some(Piece::NeedsMore),
            ((0, Some((length, is_last))), was) => {
                self.keep(length);
                self.state = if is_last { State::Ended } else { State::Headers };
                (was == State::File).then_some(Piece::FileEnd)
            }
            ((count, _), State::File) => {
                Some(Piece::Content(self.pending.split_to(count).freeze()))
            }
            ((count, _), _) => {
                self.keep(count);
                None
            }
        }
    }

    fn headers<T: FromForm>(&mut self) -> Result<Option<Piece>, Fault> {
        let Some(end) = memmem::find(&self.pending, b"\r\n\r\n") else {
            // A search from the start for each chunk must not add up.
            if self.pending.len() > 16 * MAX_LINE {
                return Err(malformed("the headers of a part are too long"));
            }
            return Ok(Some(Piece::NeedsMore));
        };
        // A part with no content may lack its empty line, so that the boundary starts here.
        let (after, delimiter) = (&self.pending[end + 2..], self.delimiter.needle());
        if !self.has_all && delimiter.starts_with(after) {
            return Ok(Some(Piece::NeedsMore));
        }
        let has_content = !after.starts_with(delimiter);
        let part = Section { headers: &self.pending[..end], content: &[] }.to_part(None, None)?;
        let is_file = has_content
            && layout_of::<T>(part.name.split('[').next().unwrap_or_default()).is_for_files()
            && part.file_name.as_deref() != Some("");
        let is_encoded = matches!(part.content, Cow::Owned(_))
            || part.media_type.as_deref() == Some("multipart/mixed");
        if is_file && is_encoded {
            return Err(malformed("a file must be a part of its own, and not be encoded"));
        }
        let start = is_file.then(|| Piece::FileStart {
            field: part.name,
            name: part.file_name,
            media_type: part.media_type,
        });
        self.keep(end + if has_content { 4 } else { 2 });
        self.kept.extend(self.token.bytes().filter(|_| is_file));
        self.state = if is_file { State::File } else { State::Keeping };
        Ok(start)
    }

    /// `passed` has each file that was handed on.
    pub(crate) fn decode<T: FromForm>(
        &self,
        content_type: &str,
        passed: &[Passed],
        limits: Limits,
    ) -> Result<T, Errors> {
        let mut parts = split::parts(content_type, &self.kept)?;
        let files = parts.iter_mut().filter(|part| *part.content == *self.token.as_bytes());
        files.zip(passed).for_each(|(part, own)| part.passed = Some(*own));
        // Such a part has not been handed on, and would be lost.
        if parts
            .iter()
            .any(|part| part.file_name.as_deref() == Some("") && !part.content.is_empty())
        {
            return Err(malformed("a file has an empty name").into());
        }
        json(Gathering::of::<T>(), &parts, Some(Uploads::new()))?.decode(limits)
    }
}
