//! Where a type has what is not text.

use super::Parameter;
use crate::Decode;

/// A generated type that can be read from a query string or a form: an input or patch type, or
/// the parameters or the request of an operation.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let book: BookInput = specwire_runtime::from_query("title=Sea+Tides&genre=novel")?;
/// assert_eq!(specwire_runtime::to_query(&book)?, "title=Sea%20Tides&genre=novel");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from a form or a query string",
    note = "use the schema's input type; `x-serializer: {{input: true}}` gives it one"
)]
pub trait FromForm: Decode {
    /// If it is an operation's parameters, how each is spelt.
    #[doc(hidden)]
    const PARAMETERS: &'static [Parameter] = &[];

    /// If it is a body, the properties that have an `encoding`.
    #[doc(hidden)]
    const ENCODINGS: &'static [Parameter] = &[];

    /// If it is a body, the properties whose `encoding` has the style `deepObject`. Any form is read
    /// so, and only these are written so.
    #[doc(hidden)]
    const DEEP_OBJECTS: &'static [&'static str] = &[];

    #[doc(hidden)]
    fn layout() -> Layout;
}

/// As much of a type as turning text into its JSON needs.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Layout {
    /// What the first release says of every string and of every file. A part with a file name is
    /// taken for a file, and a comma in a list for a separator.
    Text,
    /// Any string.
    String,
    /// A string that is never empty, such as a URI.
    NonEmpty,
    /// A string that is never empty and has no comma, such as a date.
    Token,
    File,
    /// A free-form value. It is a file if it has a file name, and otherwise a string.
    Any,
    /// A key that the type does not have. Its value is passed on, and is never a fault here.
    Undeclared,
    Number,
    Boolean,
    /// The text is JSON already.
    Json,
    /// An empty text is null.
    Nullable(&'static Layout),
    List(&'static Layout),
    /// The properties, and what any other key is.
    Object(&'static [(&'static str, Layout)], &'static Layout),
    /// A union or a tuple.
    Either(&'static [Layout]),
    /// Another type's, which may hold this one.
    Of(fn() -> Layout),
}

/// The sorts of values that a layout admits, as a set.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Admits(u16);

impl Admits {
    pub(super) const STRING: Self = Self(1);
    const NON_EMPTY: Self = Self(1 << 1);
    const TOKEN: Self = Self(1 << 2);
    pub(super) const FILE: Self = Self(1 << 3);
    /// A string or a file, whichever a part looks like.
    pub(super) const STRING_OR_FILE: Self = Self(1 << 4);
    pub(super) const NUMBER: Self = Self(1 << 5);
    pub(super) const BOOLEAN: Self = Self(1 << 6);
    pub(super) const JSON: Self = Self(1 << 7);
    pub(super) const NULL: Self = Self(1 << 8);
    pub(super) const LIST: Self = Self(1 << 9);
    pub(super) const OBJECT: Self = Self(1 << 10);
    /// The layout has alternatives.
    pub(super) const EITHER: Self = Self(1 << 11);

    pub(super) const EMPTY_STRING: Self = Self::STRING.or(Self::STRING_OR_FILE);
    pub(super) const SOME_STRING: Self = Self::EMPTY_STRING.or(Self::NON_EMPTY).or(Self::TOKEN);
    pub(super) const SCALAR: Self =
        Self::SOME_STRING.or(Self::FILE).or(Self::NUMBER).or(Self::BOOLEAN).or(Self::JSON);
    /// What may have a comma in its text.
    const COMMAS: Self = Self::EMPTY_STRING
        .or(Self::NON_EMPTY)
        .or(Self::FILE)
        .or(Self::JSON)
        .or(Self::LIST)
        .or(Self::OBJECT);

    pub(super) const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub(super) fn any(self, of: Self) -> bool {
        self.0 & of.0 != 0
    }

    /// Whether it admits some of these, and nothing else but null.
    pub(super) fn only(self, these: Self) -> bool {
        self.any(these) && self.0 & !these.or(Self::NULL).or(Self::EITHER).0 == 0
    }
}

impl Layout {
    /// An object with these properties and no others.
    pub const fn object(properties: &'static [(&'static str, Self)]) -> Self {
        Self::Object(properties, &Self::Undeclared)
    }

    #[inline]
    pub(super) fn admits(self) -> Admits {
        match self {
            Self::Text | Self::Any | Self::Undeclared => Admits::STRING_OR_FILE,
            Self::String => Admits::STRING,
            Self::NonEmpty => Admits::NON_EMPTY,
            Self::Token => Admits::TOKEN,
            Self::File => Admits::FILE,
            Self::Number => Admits::NUMBER,
            Self::Boolean => Admits::BOOLEAN,
            Self::Json => Admits::JSON,
            Self::List(_) => Admits::LIST,
            Self::Object(..) => Admits::OBJECT,
            Self::Nullable(_) | Self::Either(_) | Self::Of(_) => self.admits_inside(),
        }
    }

    fn admits_inside(self) -> Admits {
        match self {
            Self::Nullable(inner) => inner.admits().or(Admits::NULL),
            Self::Either(all) => {
                all.iter().map(|own| own.admits()).fold(Admits::EITHER, Admits::or)
            }
            Self::Of(layout) => layout().admits(),
            other => other.admits(),
        }
    }

    /// Whether any comma in a list of these separates items, even one that is percent-encoded or
    /// stands in a part. That is so if no item can have one, as with numbers.
    pub(super) fn is_split_at_any_comma(self) -> bool {
        matches!(self, Self::Text) || !self.admits().any(Admits::COMMAS)
    }

    /// The first of its alternatives for which `pick` has an answer.
    #[inline]
    fn find<T>(self, pick: &impl Fn(Self) -> Option<T>) -> Option<T> {
        match self {
            Self::Nullable(inner) => inner.find(pick),
            Self::Of(layout) => layout().find(pick),
            Self::Either(all) => all.iter().find_map(|layout| layout.find(pick)),
            other => pick(other),
        }
    }

    /// Whether it is a string that cannot have a comma, as a date cannot.
    #[cfg(any(feature = "axum", feature = "client"))]
    pub(crate) fn is_token(self) -> bool {
        self.admits().only(Admits::TOKEN)
    }

    /// Whether it is a file, or a list of files.
    #[cfg(feature = "server")]
    pub(crate) fn is_for_files(self) -> bool {
        let admits = self.item().unwrap_or(self).admits();
        admits.only(Admits::FILE) && !self.admits().or(admits).any(Admits::EITHER)
    }

    pub(crate) fn item(self) -> Option<Self> {
        self.find(&|layout| if let Self::List(item) = layout { Some(*item) } else { None })
    }

    /// A property that the layout names.
    #[inline]
    pub(super) fn listed(self, key: &str) -> Option<&'static (&'static str, Self)> {
        self.find(&|layout| match layout {
            Self::Object(properties, _) => properties.iter().find(|(name, _)| *name == key),
            _ => None,
        })
    }

    /// What stands under a key that the layout does not name: an item, or another member.
    pub(super) fn unlisted(self, key: &str) -> Self {
        let other =
            || self.find(&|own| if let Self::Object(_, other) = own { Some(*other) } else { None });
        let fallback = if matches!(self, Self::Undeclared) { self } else { Self::Any };
        self.item().filter(|_| key.parse::<u32>().is_ok()).or_else(other).unwrap_or(fallback)
    }

    pub(super) fn property(self, key: &str) -> Self {
        self.listed(key).map_or_else(|| self.unlisted(key), |(_, layout)| *layout)
    }
}
