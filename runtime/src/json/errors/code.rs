//! The stable names of faults.

use std::fmt;

macro_rules! codes {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// What kind of fault it is, for programs. Names follow Django REST Framework where it
        /// has one. A code compares equal to its name.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = concat!("`", $name, "`:")] $(#[$doc])* $variant,)*
            /// A code of the application's own.
            Custom(&'static str),
        }

        impl Code {
            /// The name on the wire, such as `max_length`.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                    Self::Custom(name) => name,
                }
            }
        }
    };
}

codes! {
    /// a required property is missing.
    Required = "required",
    /// `null` where it is not allowed.
    Null = "null",
    /// the wrong type, format or pattern, or a rule with no code of its own.
    Invalid = "invalid",
    /// none of the values of an `enum`, a `const` or a discriminator.
    InvalidChoice = "invalid_choice",
    /// too few characters, items or properties.
    MinLength = "min_length",
    /// too many characters, items or properties.
    MaxLength = "max_length",
    /// a number below its range.
    MinValue = "min_value",
    /// a number above its range.
    MaxValue = "max_value",
    /// a decimal with too many digits.
    MaxDigits = "max_digits",
    /// a decimal with too many digits after the point.
    MaxDecimalPlaces = "max_decimal_places",
    /// a decimal with too many digits before the point.
    MaxWholeDigits = "max_whole_digits",
    /// a file of a media type that is not allowed.
    InvalidMediaType = "invalid_media_type",
    /// a file that must be an image is none.
    InvalidImage = "invalid_image",
    /// a value that must be unique is repeated, or taken.
    Unique = "unique",
    /// a key names no object.
    DoesNotExist = "does_not_exist",
    /// a property that is not allowed.
    UnknownField = "unknown_field",
    /// a property that the client cannot set.
    ReadOnly = "read_only",
    /// a property that this client may not set.
    PermissionDenied = "permission_denied",
    /// an object has one key twice.
    DuplicateKey = "duplicate_key",
    /// the document is not JSON, or not UTF-8.
    ParseError = "parse_error",
    /// the document has too many bytes.
    TooLarge = "too_large",
    /// the document is past another of the [`Limits`](crate::Limits).
    LimitExceeded = "limit_exceeded",
    /// `fields`, `omit` or `expand` names what there is not, or asks for too much.
    InvalidSelection = "invalid_selection",
    /// a request body of a media type that cannot be read.
    UnsupportedMediaType = "unsupported_media_type",
    /// a request body stopped arriving.
    Timeout = "timeout",
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl PartialEq<&str> for Code {
    fn eq(&self, name: &&str) -> bool {
        self.as_str() == *name
    }
}
