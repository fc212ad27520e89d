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

        #[allow(dead_code, reason = "not every mapping is merged or listed")]
        impl $name {
            /// Takes each setting that `over` has.
            pub(crate) fn merge(&mut self, over: &Self) {
                $(if over.$field.is_some() {
                    self.$field.clone_from(&over.$field);
                })*
            }

            /// The keys that are set, and where.
            pub(crate) fn keys(&self) -> impl Iterator<Item = (&'static str, crate::load::Span)> {
                [$(self.$field.as_ref().map(|setting| ($key, setting.span))),*].into_iter().flatten()
            }
        }
    };
}
pub(super) use settings;
