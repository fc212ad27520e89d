//! Where a type has what is not text.

use super::Parameter;
use crate::Decode;

/// A generated type that can be read from a query string or a form: an input or patch type, or
/// the parameters or the request of an operation.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from a form or a query string",
    note = "use the schema's input type; `x-serializer: {{input: true}}` gives it one"
)]
pub trait FromForm: Decode {
    /// If it is an operation's parameters, how each is spelt.
    #[doc(hidden)]
    const PARAMETERS: &'static [Parameter] = &[];

    /// If it is a body, the properties that have a style of their own.
    #[doc(hidden)]
    const ENCODINGS: &'static [Parameter] = &[];

    #[doc(hidden)]
    fn layout() -> Layout;
}

/// As much of a type as turning text into its JSON needs.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Layout {
    Text,
    Number,
    Boolean,
    /// The text is JSON already.
    Json,
    /// An empty text is null.
    Nullable(&'static Layout),
    List(&'static Layout),
    /// The properties that are not plain text, and what any other is.
    Object(&'static [(&'static str, Layout)], &'static Layout),
    /// A union or a tuple.
    Either(&'static [Layout]),
    /// Another type's, which may hold this one.
    Of(fn() -> Layout),
}

impl Layout {
    /// The first of its alternatives for which `pick` has an answer.
    pub(super) fn find<T>(self, pick: &impl Fn(Self) -> Option<T>) -> Option<T> {
        pick(self).or_else(|| match self {
            Self::Nullable(inner) => inner.find(pick),
            Self::Of(layout) => layout().find(pick),
            Self::Either(all) => all.iter().find_map(|layout| layout.find(pick)),
            _ => None,
        })
    }

    pub(super) fn admits(self, is_it: impl Fn(Self) -> bool) -> bool {
        self.find(&|layout| is_it(layout).then_some(())).is_some()
    }

    pub(super) fn is_object(self) -> bool {
        self.admits(|layout| matches!(layout, Self::Object(..)))
    }

    pub(super) fn item(self) -> Option<Self> {
        self.find(&|layout| if let Self::List(item) = layout { Some(*item) } else { None })
    }

    /// A property that the layout names.
    pub(super) fn listed(self, key: &str) -> Option<Self> {
        self.find(&|layout| match layout {
            Self::Object(properties, _) => {
                properties.iter().find(|(name, _)| *name == key).map(|(_, layout)| *layout)
            }
            _ => None,
        })
    }

    pub(super) fn property(self, key: &str) -> Self {
        let other = || {
            self.find(&|layout| {
                if let Self::Object(_, other) = layout { Some(*other) } else { None }
            })
        };
        self.listed(key).or_else(other).unwrap_or(Self::Text)
    }
}
