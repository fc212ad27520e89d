//! Files on their way out: content that is yet to be read, and its way past JSON to a request.

use std::hash::{Hash, Hasher};
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::upload::token_prefix;
use crate::File;

type Content = Box<dyn Read + Send>;

/// Where the content of a [`File`] is. Two are equal if one is a clone of the other.
#[derive(Clone)]
pub(crate) struct FileSource(Arc<Place>);

enum Place {
    /// With the size that it had at first.
    Path(PathBuf, u64),
    /// `None` once it has been opened.
    Reader(Mutex<Option<Content>>),
}

impl FileSource {
    pub(super) fn at(path: &Path) -> io::Result<Self> {
        let file = std::fs::File::open(path)?;
        match file.metadata()? {
            own if own.is_file() => Ok(Self(Arc::new(Place::Path(path.into(), own.len())))),
            own if own.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            // A pipe has no size, and gives its content once.
            _ => Ok(Self::of(file)),
        }
    }

    pub(super) fn of(reader: impl Read + Send + 'static) -> Self {
        Self(Arc::new(Place::Reader(Mutex::new(Some(Box::new(reader))))))
    }

    /// `None` for a reader, which also cannot be opened twice.
    #[cfg(feature = "client")]
    pub(crate) fn size(&self) -> Option<u64> {
        if let Place::Path(_, size) = *self.0 { Some(size) } else { None }
    }

    pub(crate) fn open(&self) -> io::Result<Content> {
        match &*self.0 {
            Place::Path(path, size) => {
                let file = std::fs::File::open(path)?;
                if file.metadata()?.len() != *size {
                    return Err(io::Error::other(format!("{} has changed", path.display())));
                }
                Ok(Box::new(file.take(*size)))
            }
            Place::Reader(reader) => (reader.lock().ok().and_then(|mut own| own.take()))
                .ok_or_else(|| io::Error::other("the reader of this file has been used up")),
        }
    }
}

impl PartialEq for FileSource {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for FileSource {}

impl Hash for FileSource {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

/// The files of a value that is being written. Its JSON has a token for each, in place of Base64.
pub(crate) struct Aside {
    prefix: String,
    /// The content of all, one after the other.
    pub(crate) bytes: Vec<u8>,
    /// Each has no bytes of its own, but a range of those.
    pub(crate) files: Vec<(File, Range<usize>)>,
}

#[cfg_attr(not(feature = "multipart"), expect(dead_code, reason = "only a form sets files aside"))]
impl Aside {
    /// The JSON of a value, and its files.
    pub(crate) fn of(value: &impl crate::Encode) -> Result<(String, Self), crate::EncodeError> {
        let empty = || Self { prefix: token_prefix(), bytes: Vec::new(), files: Vec::new() };
        let mut aside = None;
        let json = crate::json::write::text(|w| {
            w.files = Some(Box::new(empty()));
            value.encode(w);
            aside = w.files.take();
        })?;
        Ok((json, aside.map_or_else(empty, |own| *own)))
    }

    /// The index of the file that a token stands for.
    pub(crate) fn index_of(&self, token: &str) -> Option<usize> {
        token.strip_prefix(&self.prefix)?.parse().ok().filter(|&own| own < self.files.len())
    }
}

impl Aside {
    /// Returns the token.
    pub(super) fn add(&mut self, file: &File) -> String {
        let start = self.bytes.len();
        self.bytes.reserve_exact(file.bytes.len());
        self.bytes.extend_from_slice(&file.bytes);
        let (name, media_type) = (file.name.clone(), file.media_type.clone());
        let own = File { name, media_type, bytes: Vec::new(), source: file.source.clone() };
        self.files.push((own, start..self.bytes.len()));
        format!("{}{}", self.prefix, self.files.len() - 1)
    }
}
