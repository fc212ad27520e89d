//! `format: binary`.

use std::borrow::Cow;
use std::path::Path;
use std::{fmt, io};

use super::data_url;
use super::file_source::FileSource;
use super::upload::Upload;
use crate::json::check::Json;
use crate::json::read::problem::Rule;
use crate::{Code, Decode, Encode, Fault, Reader, Writer};

/// An uploaded file.
///
/// JSON has it as a data URL by RFC 2397, such as `data:image/png;name=a.png;base64,...`. Any other
/// string is a file with just that text in it.
///
/// ```
/// let file: specwire_runtime::File = specwire_runtime::from_str(r#""data:text/plain;base64,SGk=""#)?;
/// assert_eq!((file.media_type.as_deref(), &file.bytes[..]), (Some("text/plain"), &b"Hi"[..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub struct File {
    /// As the client gave it. Never use it as a path.
    pub name: Option<String>,
    /// As the client gave it.
    pub media_type: Option<String>,
    /// The content. It is empty for a file from [`open`](Self::open) or
    /// [`from_reader`](Self::from_reader), which is read only when it is sent.
    pub bytes: Vec<u8>,
    pub(crate) source: Option<FileSource>,
}

impl File {
    /// A file with no name and no media type.
    pub fn new(bytes: impl Into<Vec<u8>>) -> Self {
        Self { bytes: bytes.into(), ..Self::default() }
    }

    /// The file at a path, with its name. A client streams it, and can send it again for a retry.
    ///
    /// # Errors
    ///
    /// There is no file that can be read.
    pub fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        let name = path.as_ref().file_name().map(|own| own.to_string_lossy().into_owned());
        Ok(Self { name, source: Some(FileSource::at(path.as_ref())?), ..Self::default() })
    }

    /// What a reader gives. A client streams it, and can send it only once.
    pub fn from_reader(reader: impl io::Read + Send + 'static) -> Self {
        Self { source: Some(FileSource::of(reader)), ..Self::default() }
    }

    /// The same file, with a name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The same file, with a media type.
    #[must_use]
    pub fn with_media_type(self, media_type: impl Into<String>) -> Self {
        Self { media_type: Some(media_type.into()), ..self }
    }

    /// With its content in memory.
    fn loaded(&self) -> io::Result<Cow<'_, Self>> {
        let Some(source) = &self.source else { return Ok(Cow::Borrowed(self)) };
        let mut bytes = Vec::new();
        source.open()?.read_to_end(&mut bytes)?;
        Ok(Cow::Owned(Self { bytes, source: None, ..self.clone() }))
    }

    /// `None` for a data URL whose Base64 is damaged.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        data_url::split(text).map_or_else(|| Some(Self::new(text)), |url| url.to_file())
    }

    fn as_upload(&self) -> Upload<'_> {
        Upload {
            name: self.name.as_deref(),
            media_type: self.media_type.as_deref(),
            bytes: &self.bytes,
            passed: None,
        }
    }
}

/// As JSON has it. That fails if the content is yet to be read, and cannot be.
impl fmt::Display for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.loaded().map_err(|_| fmt::Error)?.as_upload().fmt(f)
    }
}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = format_args!("{} bytes", self.bytes.len());
        f.debug_struct("File")
            .field("name", &self.name)
            .field("media_type", &self.media_type)
            .field("bytes", &bytes)
            .finish()
    }
}

impl From<File> for Vec<u8> {
    fn from(file: File) -> Self {
        file.bytes
    }
}

impl Decode for File {
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        let uploads = r.uploads;
        r.formatted("data URL", |text| match uploads.and_then(|all| all.get(text)) {
            Some(upload) => Some(upload.to_file()),
            None => Self::parse(text),
        })
    }
}

impl Encode for File {
    fn encode(&self, w: &mut Writer) {
        if let Some(aside) = &mut w.files {
            let token = aside.add(self);
            return w.text(&token);
        }
        match self.loaded() {
            Ok(file) => w.display(&file.as_upload()),
            Err(error) => w.fail(error),
        }
    }
}

impl Json<'_, '_> {
    /// The limits of a file: its size in bytes, its media types, and whether it must be an image.
    pub fn file(
        &mut self,
        min: usize,
        max: Option<usize>,
        media_types: &'static [&'static str],
        is_image: bool,
    ) {
        let Some(text) = self.string() else { return };
        let parsed;
        let file = match self.r.uploads.and_then(|all| all.get(&text)) {
            Some(upload) => upload,
            None => {
                parsed = File::parse(&text);
                let Some(file) = &parsed else {
                    return self.require(false, || Rule::Format("data URL"));
                };
                file.as_upload()
            }
        };
        let fault = match max.filter(|&max| file.size() > max) {
            Some(max) => {
                Fault::new(Code::MaxLength, format!("The file must have at most {max} bytes."))
                    .with_limit(max)
            }
            None if file.size() < min => {
                Fault::new(Code::MinLength, format!("The file must have at least {min} bytes."))
                    .with_limit(min)
            }
            None => match file.check_media_type(media_types) {
                Err(fault) => fault,
                Ok(()) if is_image && !file.is_image() => Fault::new(
                    Code::InvalidImage,
                    "The file is not a PNG, JPEG, GIF or WebP image.",
                ),
                Ok(()) => return,
            },
        };
        self.require(false, || Rule::Own(fault.into()));
    }
}
