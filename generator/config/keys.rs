//! The keys of `specwire.toml`, and how their values are read.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Options;
use crate::diagnostic::Diagnostics;
use crate::load::{FileId, Span};

pub(super) type Item<'a> = Spanned<DeValue<'a>>;

pub(super) struct Reader<'a> {
    pub(super) file: FileId,
    pub(super) diagnostics: &'a mut Diagnostics,
}

impl Reader<'_> {
    pub(super) fn error(&mut self, place: Range<usize>, message: String) {
        self.diagnostics.error(Span::new(self.file, place), message);
    }

    /// Reports an item that is not of the kind that was asked for.
    fn or_report<T>(&mut self, value: Option<T>, item: &Item<'_>, kind: &str) -> Option<T> {
        if value.is_none() {
            self.error(item.span(), format!("expected {kind}, not {}", item.get_ref().type_str()));
        }
        value
    }

    fn table<'a, 'b>(&mut self, item: &'a Item<'b>) -> Option<&'a DeTable<'b>> {
        self.or_report(item.get_ref().as_table(), item, "a table")
    }

    /// `dialect = 7` is as good as `dialect = "7"`.
    pub(super) fn word(&mut self, item: &Item<'_>) -> Option<String> {
        let number = item.get_ref().as_integer().map(|own| {
            i64::from_str_radix(own.as_str(), own.radix())
                .map_or_else(|_| own.to_string(), |own| own.to_string())
        });
        number.or_else(|| String::read(item, self))
    }
}

pub(super) trait FromToml: Sized {
    /// `None` after an error.
    fn read(item: &Item<'_>, reader: &mut Reader<'_>) -> Option<Self>;
}

impl FromToml for bool {
    fn read(item: &Item<'_>, reader: &mut Reader<'_>) -> Option<Self> {
        reader.or_report(item.get_ref().as_bool(), item, "a boolean")
    }
}

impl FromToml for String {
    fn read(item: &Item<'_>, reader: &mut Reader<'_>) -> Option<Self> {
        reader.or_report(item.get_ref().as_str(), item, "a string").map(str::to_owned)
    }
}

impl FromToml for PathBuf {
    fn read(item: &Item<'_>, reader: &mut Reader<'_>) -> Option<Self> {
        String::read(item, reader).map(Self::from)
    }
}

impl<T: FromToml> FromToml for Option<T> {
    fn read(item: &Item<'_>, reader: &mut Reader<'_>) -> Option<Self> {
        T::read(item, reader).map(Some)
    }
}

impl<T: FromToml> FromToml for Spanned<T> {
    fn read(item: &Item<'_>, reader: &mut Reader<'_>) -> Option<Self> {
        T::read(item, reader).map(|own| Self::new(item.span(), own))
    }
}

impl<T: FromToml> FromToml for Vec<T> {
    fn read(item: &Item<'_>, reader: &mut Reader<'_>) -> Option<Self> {
        let mut all = Self::new();
        for own in reader.or_report(item.get_ref().as_array(), item, "an array")? {
            all.extend(T::read(own, reader));
        }
        Some(all)
    }
}

impl<T: FromToml> FromToml for BTreeMap<String, T> {
    fn read(item: &Item<'_>, reader: &mut Reader<'_>) -> Option<Self> {
        let mut all = Self::new();
        for (key, own) in reader.table(item)? {
            T::read(own, reader).map(|own| all.insert(key.get_ref().to_string(), own));
        }
        Some(all)
    }
}

/// The version of the file's format.
pub(super) struct Version(pub(super) String);

impl FromToml for Version {
    fn read(item: &Item<'_>, reader: &mut Reader<'_>) -> Option<Self> {
        reader.word(item).map(Self)
    }
}

#[derive(Default)]
pub(super) struct File {
    pub(super) version: Option<Spanned<Version>>,
    pub(super) output_dir: Option<PathBuf>,
    pub(super) spec: Vec<Spanned<Options>>,
}

/// A struct with a field that is neither given a key nor listed after `..` does not compile.
macro_rules! tables {
    ($($name:ident { $($key:literal => $field:ident,)* } $(.. $keyless:ident;)?)*) => {$(
        impl FromToml for $name {
            fn read(item: &Item<'_>, reader: &mut Reader<'_>) -> Option<Self> {
                let mut all = Self::default();
                let Self { $($field,)* $($keyless: _)? } = &mut all;
                for (key, own) in reader.table(item)? {
                    match &**key.get_ref() {
                        $($key => if let Some(value) = FromToml::read(own, reader) {
                            *$field = value;
                        },)*
                        wrong => {
                            let span = Span::new(reader.file, key.span());
                            let message = format!("unknown key `{wrong}`");
                            reader.diagnostics.error(span, message).suggest(wrong, [$($key),*]);
                        }
                    }
                }
                Some(all)
            }
        }
    )*};
}

tables! {
    File {
        "version" => version,
        "output-dir" => output_dir,
        "spec" => spec,
    }

    Options {
        "input" => input,
        "output" => output,
        "export" => export,
        "overlay" => overlay,
        "edition" => chosen_edition,
        "operations" => operations,
        "server" => server,
        "client" => client,
        "webhooks" => webhooks,
        "serde" => serde,
        "samples" => samples,
        "root-name" => root_name,
        "dialect" => dialect,
        "formats" => formats,
        "dates" => dates,
        "strings" => strings,
        "unknown-fields" => unknown_fields,
        "read-only" => read_only,
        "map" => map,
        "only" => only,
        "rename" => rename,
        "replace" => replace,
        "replace-format" => replace_format,
        "derive" => derive,
        "attribute" => attribute,
        "open-enums" => open_enums,
        "lenient" => lenient,
        "split" => split,
        "explain" => explain,
        "deny-warnings" => deny_warnings,
    } .. is_for_export;
}
