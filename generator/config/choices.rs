//! The options that take one of a few words.

use std::str::FromStr;

use super::keys::{FromToml, Item, Reader};

macro_rules! choices {
    ($($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)* })*) => {$(
        $(#[$doc])*
        ///
        /// It parses from the word that the command line and `specwire.toml` have for it:
        ///
        /// ```
        $(#[doc = concat!("assert_eq!(\"", $word, "\".parse(), Ok(specwire::", stringify!($name), "::", stringify!($variant), "));")])*
        /// ```
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl FromStr for $name {
            type Err = String;

            fn from_str(word: &str) -> Result<Self, String> {
                match word {
                    $($word => Ok(Self::$variant),)*
                    _ => Err(format!("expected one of `{}`, not `{word}`", [$($word),*].join("`, `"))),
                }
            }
        }

        impl FromToml for $name {
            fn read(item: &Item<'_>, reader: &mut Reader<'_>) -> Option<Self> {
                reader.word(item)?.parse().map_err(|message| reader.error(item.span(), message)).ok()
            }
        }
    )*};
}

choices! {
    /// A version of JSON Schema.
    Dialect {
        /// `4`
        Draft4 = "4",
        /// `6`
        Draft6 = "6",
        /// `7`
        Draft7 = "7",
        /// `2019-09`
        Draft2019 = "2019-09",
        /// `2020-12`
        #[default]
        Draft2020 = "2020-12",
    }

    /// Which names, types and signatures the generated code has. A later edition has better ones,
    /// and code that is written against an earlier one keeps working with that.
    Edition {
        /// `1`
        #[default]
        First = "1",
        /// `2`
        Second = "2",
    }

    /// What `format` does.
    Formats {
        /// Formats are checked, and many get a type of their own.
        #[default]
        Typed = "typed",
        /// A format is only documentation.
        Ignore = "ignore",
    }

    /// The crate whose types the formats `date` and `date-time` have.
    Dates {
        /// jiff's `Date`, and the runtime's `DateTime`.
        #[default]
        Jiff = "jiff",
        /// `NaiveDate` and `DateTime<FixedOffset>`.
        Chrono = "chrono",
        /// `Date` and `OffsetDateTime`.
        Time = "time",
    }

    /// The type of the text in plain structs.
    Strings {
        /// `String`.
        #[default]
        Std = "std",
        /// compact_str's `CompactString`, which holds up to 24 bytes without allocating.
        Compact = "compact",
    }

    /// What becomes of properties that a schema neither names nor rules out.
    UnknownFields {
        /// They are dropped.
        #[default]
        Ignore = "ignore",
        /// They go into a map beside the fields, and are written back.
        Keep = "keep",
        /// They are faults.
        Reject = "reject",
    }

    /// What an input type does with a read-only property.
    ReadOnly {
        /// It is dropped.
        #[default]
        Ignore = "ignore",
        /// It is a fault.
        Reject = "reject",
    }
}
