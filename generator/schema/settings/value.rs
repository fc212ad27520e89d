//! Reads the values of settings from nodes, with an error at each that does not fit.

use std::rc::Rc;

use crate::diagnostic::Diagnostics;
use crate::load::{Node, Number, Span, Value};
use crate::rust::{self, Rust};

/// A setting with the place where it is written.
#[derive(Debug, Clone)]
pub(crate) struct Located<T> {
    pub(crate) value: T,
    pub(crate) span: Span,
}

impl<T> std::ops::Deref for Located<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

pub(crate) trait Setting: Sized {
    /// `None` means that an error has been reported.
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self>;

    /// What holds where both are given, as by an `allOf` parent and its child.
    fn meet(self, later: Self) -> Self {
        later
    }
}

pub(super) fn expected<T>(what: &str, node: &Node, diagnostics: &mut Diagnostics) -> Option<T> {
    diagnostics.error(node.span, format!("expected {what}, not {}", node.describe()));
    None
}

/// Reads text that `parse` understands.
pub(super) fn parsed<T>(
    node: &Node,
    diagnostics: &mut Diagnostics,
    parse: impl FnOnce(&str) -> Result<T, String>,
) -> Option<T> {
    parse(&Rc::<str>::read(node, diagnostics)?)
        .map_err(|message| _ = diagnostics.error(node.span, message))
        .ok()
}

impl Setting for bool {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        node.as_bool().or_else(|| expected("`true` or `false`", node, diagnostics))
    }
}

impl Setting for u32 {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        let count = if let Value::Number(Number::Integer(count)) = node.value {
            count.try_into().ok()
        } else {
            None
        };
        count.or_else(|| expected("a whole number, zero or more", node, diagnostics))
    }
}

impl Setting for Rc<str> {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        node.as_str().map(Self::from).or_else(|| expected("text", node, diagnostics))
    }
}

impl<T: Setting> Setting for Located<T> {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        T::read(node, diagnostics).map(|value| Self { value, span: node.span })
    }
}

/// One item needs no brackets.
impl<T: Setting> Setting for Vec<T> {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        let items = node.as_list().unwrap_or(std::slice::from_ref(node));
        Some(items.iter().filter_map(|item| T::read(item, diagnostics)).collect())
    }
}

/// A mapping whose keys the user chooses.
#[derive(Debug, Clone)]
pub(crate) struct Entries<T>(pub(crate) Vec<(Located<Rc<str>>, T)>);

impl<T: Setting> Setting for Entries<T> {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        node.as_mapping().or_else(|| expected("a mapping", node, diagnostics))?;
        let entry = |(key, entry): (&str, &crate::load::Entry)| {
            Some((
                Located { value: key.into(), span: entry.key },
                T::read(&entry.node, diagnostics)?,
            ))
        };
        Some(Self(node.entries().filter_map(entry).collect()))
    }
}

/// Like `Entries`, but where two meet, only an entry of the same name is overridden.
#[derive(Debug, Clone)]
pub(crate) struct ByName<T>(pub(crate) Vec<(Located<Rc<str>>, T)>);

impl<T: Setting> Setting for ByName<T> {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        Entries::read(node, diagnostics).map(|entries| Self(entries.0))
    }

    fn meet(self, mut later: Self) -> Self {
        let has = |name: &str| later.0.iter().any(|(own, _)| *own.value == *name);
        let inherited: Vec<_> = self.0.into_iter().filter(|(name, _)| !has(name)).collect();
        later.0.extend(inherited);
        later
    }
}

/// Guards, validators or rules. Where two lists meet, all hold, the earlier first.
#[derive(Debug, Clone)]
pub(crate) struct All<T>(pub(crate) Vec<Located<T>>);

/// Tells whether a guard, a validator or a rule is listed twice.
pub(crate) trait Repeatable {
    fn is_same(&self, other: &Self) -> bool;
}

impl Repeatable for Name {
    fn is_same(&self, other: &Self) -> bool {
        self == other
    }
}

impl<T: Setting + Repeatable> Setting for All<T> {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        Setting::read(node, diagnostics).map(Self)
    }

    fn meet(mut self, later: Self) -> Self {
        self.0.retain(|earlier| !later.0.iter().any(|own| own.is_same(earlier)));
        self.0.extend(later.0);
        self
    }
}

/// A Rust identifier, not yet escaped.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Name(pub(crate) String);

impl Name {
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let name = text.strip_prefix("r#").unwrap_or(text);
        if rust::is_name(name) {
            Ok(Self(name.to_owned()))
        } else {
            Err(format!("`{text}` cannot be a name in Rust"))
        }
    }
}

impl Setting for Name {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        parsed(node, diagnostics, Self::parse)
    }
}

macro_rules! rust_settings {
    ($($name:ident = $parse:path;)*) => {$(
        #[derive(Debug, Clone)]
        pub(crate) struct $name(pub(crate) Rust);

        impl Setting for $name {
            fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
                parsed(node, diagnostics, $parse).map(Self)
            }
        }
    )*};
}

rust_settings! {
    RustType = Rust::type_;
    RustPath = Rust::path;
    RustAttribute = Rust::attribute;
}

/// Defines a mapping of settings with fixed keys, each optional.
macro_rules! settings {
    ($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $key:literal => $field:ident: $type:ty,)* }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Default)]
        pub(crate) struct $name {
            $($(#[$field_doc])* pub(crate) $field: Option<Located<$type>>,)*
        }

        impl Setting for $name {
            fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
                node.as_mapping().or_else(|| value::expected("a mapping", node, diagnostics))?;
                let mut settings = Self::default();
                for (key, entry) in node.entries() {
                    match key {
                        $($key => settings.$field = Setting::read(&entry.node, diagnostics),)*
                        _ => _ = diagnostics.error(entry.key, format!("unknown key `{key}` under `x-serializer`")).suggest(key, [$($key),*]),
                    }
                }
                Some(settings)
            }
        }
    };
}
pub(super) use settings;
