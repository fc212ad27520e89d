//! A body that is ready to be sent, but for the files that are yet to be read.

use std::io;
use std::ops::Range;

use crate::json::formats::file_source::FileSource;

#[derive(Clone, Default)]
pub(crate) struct Outgoing {
    pub(crate) bytes: Vec<u8>,
    /// Each with the offset in `bytes` at which its content belongs, in order.
    pub(crate) files: Vec<(usize, FileSource)>,
}

/// Some text, and the file that follows it.
pub(super) struct Stretch {
    pub(super) text: Vec<u8>,
    pub(super) content: Range<usize>,
    pub(super) source: Option<FileSource>,
}

impl Outgoing {
    /// Makes room between the contents of files, which lie side by side in `bytes`, and puts the
    /// text there. So no second buffer holds the files.
    pub(super) fn woven(mut bytes: Vec<u8>, stretches: Vec<Stretch>) -> Self {
        let added: usize = stretches.iter().map(|own| own.text.len()).sum();
        let (mut end, mut files) = (bytes.len() + added, Vec::new());
        bytes.reserve_exact(added);
        bytes.resize(end, 0);
        for Stretch { text, content, source } in stretches.into_iter().rev() {
            end -= content.len();
            bytes.copy_within(content, end);
            files.extend(source.map(|own| (end, own)));
            end -= text.len();
            bytes[end..end + text.len()].copy_from_slice(&text);
        }
        files.reverse();
        Self { bytes, files }
    }

    /// Reads the files.
    pub(crate) fn into_vec(self) -> io::Result<Vec<u8>> {
        if self.files.is_empty() {
            return Ok(self.bytes);
        }
        let (mut all, mut from) = (Vec::new(), 0);
        for (at, source) in self.files {
            all.extend_from_slice(&self.bytes[std::mem::replace(&mut from, at)..at]);
            source.open()?.read_to_end(&mut all)?;
        }
        all.reserve_exact(self.bytes.len() - from);
        all.extend_from_slice(&self.bytes[from..]);
        Ok(all)
    }
}

impl From<Vec<u8>> for Outgoing {
    fn from(bytes: Vec<u8>) -> Self {
        Self { bytes, files: Vec::new() }
    }
}
