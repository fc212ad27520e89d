//! Files that are borrowed from a request, and their way past JSON to the decoder.

use std::collections::BTreeMap;
use std::fmt;
use std::hash::{BuildHasher, RandomState};

use super::data_url;
#[cfg(feature = "multipart")]
pub(crate) use super::data_url::forgiving_base64;
use crate::{Code, Fault, File};

/// A [`File`] that owns nothing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Upload<'a> {
    pub(crate) name: Option<&'a str>,
    pub(crate) media_type: Option<&'a str>,
    pub(crate) bytes: &'a [u8],
    pub(crate) passed: Option<Passed>,
}

/// What is still known of a file that a handler has taken chunk by chunk.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Passed {
    /// Tells it from the other files of its form.
    pub(crate) index: usize,
    pub(crate) size: usize,
    pub(crate) is_image: bool,
}

/// Whether some bytes start as a PNG, JPEG, GIF or WebP image of some size does.
pub(crate) fn is_image(bytes: &[u8]) -> bool {
    use imagesize::ImageType::{Gif, Jpeg, Png, Webp};
    matches!(imagesize::image_type(bytes), Ok(Png | Jpeg | Gif | Webp))
        && imagesize::blob_size(bytes).is_ok_and(|size| size.width > 0 && size.height > 0)
}

impl Upload<'_> {
    pub(super) fn size(self) -> usize {
        self.passed.map_or(self.bytes.len(), |own| own.size)
    }

    pub(super) fn to_file(self) -> File {
        File {
            name: self.name.map(str::to_owned),
            media_type: self.media_type.map(str::to_owned),
            bytes: self.bytes.to_vec(),
            source: None,
        }
    }

    /// Its media type must be one of these, which may end in `/*`. With none, any will do.
    pub(crate) fn check_media_type(self, allowed: &'static [&'static str]) -> Result<(), Fault> {
        let own = self.media_type.unwrap_or("application/octet-stream");
        let own = own.split(';').next().unwrap_or(own).trim().to_ascii_lowercase();
        let is_it = |wanted: &&str| {
            *wanted == "*/*"
                || wanted.strip_suffix('*').map_or(own == *wanted, |family| own.starts_with(family))
        };
        if allowed.is_empty() || allowed.iter().any(is_it) {
            return Ok(());
        }
        let message = format!("The file must be of the type {}.", allowed.join(" or "));
        Err(Fault::new(Code::InvalidMediaType, message).with_limit(allowed))
    }

    pub(super) fn is_image(self) -> bool {
        self.passed.map_or_else(|| is_image(self.bytes), |own| own.is_image)
    }
}

/// As JSON has it.
impl fmt::Display for Upload<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_bare = self.name.is_none() && self.media_type.is_none();
        match is_bare.then(|| str::from_utf8(self.bytes)) {
            Some(Ok(text)) if data_url::split(text).is_none() => f.write_str(text),
            _ => data_url::write(*self, f),
        }
    }
}

/// Text that no client can guess.
pub(crate) fn token_prefix() -> String {
    format!("{:016x}-", RandomState::new().hash_one(0))
}

/// The files of one form. Its JSON has a short token for each, in place of Base64.
///
/// A token starts with a random number. Otherwise a part of JSON could name one file a thousand
/// times, and have it copied as often.
pub(crate) struct Uploads<'a> {
    prefix: String,
    all: Vec<Upload<'a>>,
    /// Equal files have one token, so that `uniqueItems` sees them.
    indices: BTreeMap<Upload<'a>, usize>,
}

#[cfg_attr(not(feature = "multipart"), expect(dead_code, reason = "only a form has uploads"))]
impl<'a> Uploads<'a> {
    pub(crate) fn new() -> Self {
        Self { prefix: token_prefix(), all: Vec::new(), indices: BTreeMap::new() }
    }

    /// Returns the token.
    pub(crate) fn add(&mut self, upload: Upload<'a>) -> String {
        let index = *self.indices.entry(upload).or_insert_with(|| {
            self.all.push(upload);
            self.all.len() - 1
        });
        format!("{}{index}", self.prefix)
    }

    pub(super) fn get(&self, token: &str) -> Option<Upload<'a>> {
        self.all.get(token.strip_prefix(&self.prefix)?.parse::<usize>().ok()?).copied()
    }
}
