//! The settings whose values are mappings, or words from a list.

use std::rc::Rc;

use super::source::{LinkTemplate, Source};
use super::value::{
    self, Entries, Located, Name, Repeatable, RustPath, RustType, Setting, parsed, settings,
};
use crate::diagnostic::Diagnostics;
use crate::load::Node;
use crate::rust::Rust;
use crate::schema::SchemaId;

type Names = Vec<Located<Rc<str>>>;

settings! {
    View {
        "extends" => extends: Rc<str>,
        "fields" => fields: Names,
        "omit" => omit: Names,
        "expand" => expand: Names,
        "nested" => nested: Entries<Located<Rc<str>>>,
        "writable" => writable: bool,
    }
}

settings! {
    ComputedKeys {
        "hook" => hook: Name,
        "args" => args: Entries<Literal>,
        "uses" => uses: Names,
        "returns" => returns: RustType,
        "fallible" => fallible: bool,
    }
}

settings! {
    RelationKeys {
        "to" => to: Rc<str>,
        "by" => by: Rc<str>,
        "key" => key: Source,
        "expandable" => expandable: bool,
        "link" => link: LinkTemplate,
        "text" => text: bool,
        "get-or-create" => get_or_create: bool,
    }
}

settings! {
    RuleKeys {
        "hook" => hook: Name,
        "fields" => fields: Names,
    }
}

settings! {
    Together {
        "fields" => fields: Names,
        "ignore-case" => ignore_case: bool,
        "message" => message: Rc<str>,
    }
}

settings! {
    CodecKeys {
        "output" => output: RustType,
    }
}

settings! {
    ChangesetKeys {
        "type" => ty: RustType,
        "set" => set: RustPath,
        "omit" => omit: Names,
    }
}

fn needed<T>(
    setting: Option<Located<T>>,
    key: &str,
    node: &Node,
    diagnostics: &mut Diagnostics,
) -> Option<Located<T>> {
    if node.as_mapping().is_some() && node.get(key).is_none() {
        diagnostics.error(node.span, format!("`{key}` is missing here"));
    }
    setting
}

/// `true`, the name of a hook, or a mapping. `None` is `false`, with which a child undoes it.
#[derive(Debug, Clone)]
pub(crate) struct Computed(pub(crate) Option<ComputedKeys>);

impl Setting for Computed {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        Some(Self(match (node.as_bool(), node.as_str()) {
            (Some(flag), _) => flag.then(ComputedKeys::default),
            (_, Some(_)) => Some(ComputedKeys {
                hook: Some(Setting::read(node, diagnostics)?),
                ..ComputedKeys::default()
            }),
            _ => Some(ComputedKeys::read(node, diagnostics)?),
        }))
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Relation {
    pub(crate) keys: RelationKeys,
    /// What `to` leads to.
    pub(crate) target: Option<SchemaId>,
}

impl Setting for Relation {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        let keys = RelationKeys::read(node, diagnostics)?;
        needed(keys.to.clone(), "to", node, diagnostics).map(|_| Self { keys, target: None })
    }
}

/// A validator across fields: the name of a hook, or a mapping.
#[derive(Debug, Clone)]
pub(crate) struct Rule {
    pub(crate) hook: Located<Name>,
    pub(crate) fields: Option<Names>,
}

impl Setting for Rule {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        if node.as_str().is_some() {
            return Some(Self { hook: Setting::read(node, diagnostics)?, fields: None });
        }
        let keys = RuleKeys::read(node, diagnostics)?;
        Some(Self {
            hook: needed(keys.hook, "hook", node, diagnostics)?,
            fields: keys.fields.map(|fields| fields.value),
        })
    }
}

impl Repeatable for Rule {
    fn is_same(&self, other: &Self) -> bool {
        self.hook.value == other.hook.value
    }
}

impl Repeatable for Together {
    fn is_same(&self, other: &Self) -> bool {
        let names = |together: &Self| -> Vec<Rc<str>> {
            together.fields.iter().flat_map(|all| &all.value).map(|name| Rc::clone(name)).collect()
        };
        names(self) == names(other)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Codec {
    pub(crate) rust: Rust,
    pub(crate) is_output_only: bool,
}

impl Setting for Codec {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        let rust = match node.as_mapping() {
            Some(_) => {
                needed(CodecKeys::read(node, diagnostics)?.output, "output", node, diagnostics)?
                    .value
            }
            None => RustType::read(node, diagnostics)?,
        };
        Some(Self { rust: rust.0, is_output_only: node.as_mapping().is_some() })
    }
}

/// A struct that says which fields of a model are set: a type, or a mapping.
#[derive(Debug, Clone)]
pub(crate) struct Changeset {
    pub(crate) ty: Rust,
    /// What a value is wrapped in.
    pub(crate) set: Rust,
    pub(crate) omit: Names,
}

impl Setting for Changeset {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        let keys = match node.as_mapping() {
            Some(_) => ChangesetKeys::read(node, diagnostics)?,
            None => ChangesetKeys { ty: Setting::read(node, diagnostics), ..Default::default() },
        };
        Some(Self {
            ty: needed(keys.ty, "type", node, diagnostics)?.value.0,
            set: keys.set.map_or_else(|| Rust::named("Some"), |set| set.value.0),
            omit: keys.omit.map_or_else(Vec::new, |names| names.value),
        })
    }
}

/// Any value.
#[derive(Debug, Clone)]
pub(crate) struct Literal(pub(crate) serde_json::Value);

impl Setting for Literal {
    fn read(node: &Node, _: &mut Diagnostics) -> Option<Self> {
        Some(Self(node.to_json()))
    }
}

impl Setting for char {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        parsed(node, diagnostics, |text| {
            text.parse().map_err(|_| "expected one character".to_owned())
        })
    }
}

fn word<T: Copy>(words: &[(&str, T)], node: &Node, diagnostics: &mut Diagnostics) -> Option<T> {
    let given = node.as_str().map_or_else(|| node.to_json().to_string(), str::to_owned);
    let found = words.iter().find(|(word, _)| *word == given).map(|(_, value)| *value);
    if found.is_none() {
        diagnostics
            .error(node.span, format!("`{given}` is not a value of this setting"))
            .suggest(&given, words.iter().map(|(word, _)| *word));
    }
    found
}

macro_rules! words {
    ($($name:ident { $($variant:ident = $word:literal),* })*) => {$(
        #[derive(Debug, Clone, Copy, PartialEq)]
        pub(crate) enum $name {
            $($variant),*
        }

        impl Setting for $name {
            fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
                word(&[$(($word, Self::$variant)),*], node, diagnostics)
            }
        }
    )*};
}

words! {
    Action { Create = "create", Replace = "replace", Update = "update" }
    Case { Lower = "lower", Upper = "upper", Keep = "keep" }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Unique {
    Exactly,
    IgnoringCase,
    No,
}

impl Setting for Unique {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        let words =
            [("true", Self::Exactly), ("ignore-case", Self::IgnoringCase), ("false", Self::No)];
        word(&words, node, diagnostics)
    }

    /// The stricter holds, unless the later is `false`.
    fn meet(self, later: Self) -> Self {
        if (self, later) == (Self::IgnoringCase, Self::Exactly) { self } else { later }
    }
}

/// The actions in which something is allowed. Where two lists meet, both must allow it.
#[derive(Debug, Clone)]
pub(crate) struct Actions(pub(crate) Vec<Action>);

impl Setting for Actions {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        Setting::read(node, diagnostics).map(Self)
    }

    fn meet(self, mut later: Self) -> Self {
        later.0.retain(|action| self.0.contains(action));
        later
    }
}
