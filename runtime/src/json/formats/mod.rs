//! The types of string formats.
//!
//! A well-known type is used where it holds exactly the values of the format. Where it would
//! refuse or change some, there is a type here that converts to it.

#[cfg(feature = "base64")]
mod bytes;
#[cfg(feature = "chrono")]
pub(crate) mod chrono;
#[cfg(feature = "file")]
mod data_url;
#[cfg(feature = "time")]
pub(crate) mod date_time;
#[cfg(feature = "decimal")]
pub(crate) mod decimal;
#[cfg(feature = "time")]
mod duration;
#[cfg(feature = "time")]
mod everyday_time;
#[cfg(feature = "file")]
mod file;
#[cfg(feature = "file")]
pub(crate) mod file_source;
pub(crate) mod identifiers;
mod joined;
mod regex_syntax;
pub(crate) mod syntax;
mod text;
#[cfg(feature = "file")]
pub(crate) mod upload;
#[cfg(feature = "uri")]
mod uri;

#[cfg(feature = "base64")]
pub use bytes::Bytes;
#[cfg(feature = "time")]
pub use date_time::{DateTime, Time};
#[cfg(feature = "decimal")]
pub use decimal::DecimalNumber;
#[cfg(feature = "time")]
pub use duration::Duration;
#[cfg(feature = "file")]
pub use file::File;
#[cfg(feature = "time")]
pub use jiff::civil::Date;
pub use joined::Joined;
#[cfg(feature = "decimal")]
pub use rust_decimal::Decimal;
pub use text::Text;
#[cfg(feature = "uri")]
pub use uri::Uri;
#[cfg(feature = "uuid")]
pub use uuid::Uuid;

/// Makes a format of a type that has `Display`, `fn parse(&str) -> Option<Self>`, and the same as
/// `parse_everyday` for lenient readers.
#[allow(unused_macros, reason = "the formats that use it are optional")]
macro_rules! string_format {
    ($type:ty, $name:literal $(, meaning: $meaning:path)?) => {
        impl std::str::FromStr for $type {
            type Err = $crate::ParseError;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                Self::parse(text).ok_or($crate::ParseError::format($name))
            }
        }

        impl $crate::Decode for $type {
            fn decode(r: &mut $crate::Reader<'_>) -> Option<Self> {
                r.formatted_or($name, Self::parse, Self::parse_everyday)
            }
        }

        impl $crate::Encode for $type {
            fn encode(&self, w: &mut $crate::Writer) {
                $(w.note_meaning(|text| Self::parse(text).map($meaning));)?
                w.display(self);
            }
        }
    };
}
#[allow(unused_imports, reason = "the formats that use it are optional")]
use string_format;
