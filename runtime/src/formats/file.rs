//! `format: binary`.

use std::fmt;

use base64::Engine;
use base64::display::Base64Display;
use base64::engine::general_purpose::STANDARD;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use crate::check::Json;
use crate::read::problem::Rule;
use crate::{Code, Decode, Encode, Fault, Reader, Writer};

/// An uploaded file.
///
/// JSON has it as a data URL, `data:image/png;name=a.png;base64,...`. Any other string is a file
/// with just that text in it.
#[derive(Clone, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct File {
    /// As the client gave it. Never use it as a path.
    pub name: Option<String>,
    /// As the client gave it.
    pub media_type: Option<String>,
    /// The content.
    pub bytes: Vec<u8>,
}

const RESERVED: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'%').add(b',').add(b';').add(b'\\');

impl File {
    /// A file with no name and no media type.
    pub fn new(bytes: impl Into<Vec<u8>>) -> Self {
        Self { bytes: bytes.into(), ..Self::default() }
    }

    fn from_data_url(text: &str) -> Option<Self> {
        let (header, content) = text.strip_prefix("data:")?.split_once(";base64,")?;
        let (media_type, name) = header
            .split_once(";name=")
            .map_or((header, None), |(media_type, name)| (media_type, Some(name)));
        let decoded = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
        Some(Self {
            name: name.map(decoded),
            media_type: (!media_type.is_empty()).then(|| decoded(media_type)),
            bytes: STANDARD.decode(content).ok()?,
        })
    }

    fn parse(text: &str) -> Self {
        Self::from_data_url(text).unwrap_or_else(|| Self::new(text))
    }

    /// Whether its media type is one of these, which may end in `/*`.
    fn is_of(&self, media_types: &[&str]) -> bool {
        let own =
            self.media_type.as_deref().unwrap_or("application/octet-stream").to_ascii_lowercase();
        media_types.iter().any(|wanted| {
            *wanted == "*/*"
                || wanted.strip_suffix('*').map_or(own == *wanted, |family| own.starts_with(family))
        })
    }

    /// Whether it starts as a PNG, JPEG, GIF or WebP image of some size does.
    fn is_image(&self) -> bool {
        use imagesize::ImageType::{Gif, Jpeg, Png, Webp};
        matches!(imagesize::image_type(&self.bytes), Ok(Png | Jpeg | Gif | Webp))
            && imagesize::blob_size(&self.bytes).is_ok_and(|size| size.width > 0 && size.height > 0)
    }
}

/// As JSON has it.
impl fmt::Display for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let (None, None, Ok(text)) = (&self.name, &self.media_type, str::from_utf8(&self.bytes))
            && Self::from_data_url(text).is_none()
        {
            return f.write_str(text);
        }
        write!(
            f,
            "data:{}",
            utf8_percent_encode(self.media_type.as_deref().unwrap_or_default(), RESERVED)
        )?;
        if let Some(name) = &self.name {
            write!(f, ";name={}", utf8_percent_encode(name, RESERVED))?;
        }
        write!(f, ";base64,{}", Base64Display::new(&self.bytes, &STANDARD))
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
        r.string().map(|text| Self::parse(&text))
    }
}

impl Encode for File {
    fn encode(&self, w: &mut Writer) {
        w.display(self);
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
        let Some(file) = self.string().map(|text| File::parse(&text)) else { return };
        let fault = match max.filter(|&max| file.bytes.len() > max) {
            Some(max) => {
                Fault::new(Code::MaxLength, format!("The file must have at most {max} bytes."))
                    .with_limit(max)
            }
            None if file.bytes.len() < min => {
                Fault::new(Code::MinLength, format!("The file must have at least {min} bytes."))
                    .with_limit(min)
            }
            None if !media_types.is_empty() && !file.is_of(media_types) => Fault::new(
                Code::InvalidMediaType,
                format!("The file must be of the type {}.", media_types.join(" or ")),
            )
            .with_limit(media_types),
            None if is_image && !file.is_image() => {
                Fault::new(Code::InvalidImage, "The file is not a PNG, JPEG, GIF or WebP image.")
            }
            None => return,
        };
        self.require(false, || Rule::Own(fault.into()));
    }
}
