//! The values of `format` that mean something.

use super::{Feature, Integer};

/// A format of strings that is checked. The runtime has a variant of each name.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Byte,
    Date,
    DateTime,
    Decimal,
    Duration,
    Email,
    /// `binary`. Any string is one, so the runtime has no check of this name.
    File,
    Hostname,
    Ip,
    Ipv4,
    Ipv6,
    Iri,
    IriReference,
    JsonPointer,
    /// An integer in a string. The runtime has no check of this name.
    QuotedInteger(Integer),
    Regex,
    Time,
    Uri,
    UriReference,
    Uuid,
}

impl Format {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "binary" => Self::File,
            "byte" => Self::Byte,
            "date" => Self::Date,
            "date-time" => Self::DateTime,
            "decimal" => Self::Decimal,
            "duration" => Self::Duration,
            "email" => Self::Email,
            "hostname" => Self::Hostname,
            "ip" => Self::Ip,
            "ipv4" => Self::Ipv4,
            "ipv6" => Self::Ipv6,
            "iri" => Self::Iri,
            "iri-reference" => Self::IriReference,
            "json-pointer" => Self::JsonPointer,
            "regex" => Self::Regex,
            "time" => Self::Time,
            "uri" => Self::Uri,
            "uri-reference" => Self::UriReference,
            "uuid" => Self::Uuid,
            _ => return None,
        })
    }

    /// The runtime's name for it, and for its type if it has one there.
    pub(crate) fn rust_name(self) -> &'static str {
        match self {
            Self::Byte => "Byte",
            Self::Date => "Date",
            Self::DateTime => "DateTime",
            Self::Decimal => "Decimal",
            Self::Duration => "Duration",
            Self::Email => "Email",
            Self::File => "File",
            Self::Hostname => "Hostname",
            Self::Ip => "Ip",
            Self::Ipv4 => "Ipv4",
            Self::Ipv6 => "Ipv6",
            Self::Iri => "Iri",
            Self::IriReference => "IriReference",
            Self::JsonPointer => "JsonPointer",
            Self::QuotedInteger(_) => "Text",
            Self::Regex => "Regex",
            Self::Time => "Time",
            Self::Uri => "Uri",
            Self::UriReference => "UriReference",
            Self::Uuid => "Uuid",
        }
    }

    /// Whether it has a type of its own. The others stay `String`.
    pub(super) fn is_typed(self) -> bool {
        !matches!(
            self,
            Self::Email
                | Self::Hostname
                | Self::Iri
                | Self::IriReference
                | Self::JsonPointer
                | Self::Regex
                | Self::UriReference
        )
    }

    /// Whether a value can be the empty string.
    pub(super) fn can_be_empty(self) -> bool {
        matches!(
            self,
            Self::Byte | Self::IriReference | Self::JsonPointer | Self::Regex | Self::UriReference
        )
    }

    /// Whether a value can have a comma.
    pub(super) fn can_have_comma(self) -> bool {
        self.can_be_empty() || matches!(self, Self::Email | Self::File | Self::Iri | Self::Uri)
    }

    pub(super) fn feature(self) -> Option<Feature> {
        match self {
            Self::Byte => Some(Feature::Base64),
            Self::File => Some(Feature::File),
            Self::Date | Self::DateTime | Self::Duration | Self::Time => Some(Feature::Time),
            Self::Decimal => Some(Feature::Decimal),
            Self::Iri | Self::IriReference | Self::Uri | Self::UriReference => Some(Feature::Uri),
            Self::Uuid => Some(Feature::Uuid),
            Self::Email
            | Self::Hostname
            | Self::Ip
            | Self::Ipv4
            | Self::Ipv6
            | Self::JsonPointer
            | Self::QuotedInteger(_)
            | Self::Regex => None,
        }
    }
}

/// Whether a format is one that says nothing about validity, or is about numbers.
pub(super) fn is_otherwise_known(name: &str) -> bool {
    matches!(name, "password" | "float" | "double") || Integer::named(name).is_some()
}
