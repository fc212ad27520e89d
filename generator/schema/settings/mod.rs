//! `x-serializer`: its keys, and the form of their values. What they mean is decided in the IR.

mod forms;
mod source;
mod value;

use std::rc::Rc;

pub(crate) use forms::{
    Action, Case, Codec, Computed, ComputedKeys, Literal, Relation, RelationKeys, Rule, Together,
    Unique, View,
};
pub(crate) use source::{LinkPart, LinkTemplate, Source, SourceStep};
pub(crate) use value::{Entries, Located, Name, RustAttribute, RustPath, RustType};
use value::{Setting, settings};

use crate::diagnostic::Diagnostics;
use crate::load::Node;

settings! {
    /// The `x-serializer` of one schema, or those of several merged.
    Settings {
        // About the generated type.
        "name" => name: Name,
        "field" => field: Name,
        "variants" => variants: Entries<Name>,
        "type" => replacement: RustType,
        "derive" => derives: Vec<RustPath>,
        "attribute" => attributes: Vec<RustAttribute>,
        "open" => open: bool,
        "group" => group: Rc<str>,

        // About an object's serializer.
        "model" => model: RustType,
        "views" => views: Entries<View>,
        "choose-view" => choose_view: Name,
        "depth" => depth: u32,
        "max-expand" => max_expand: u32,
        "per-object" => per_object: Entries<RustType>,
        "prepare" => prepare: Entries<RustType>,
        "extend" => extend: Name,
        "input" => input: bool,
        "create" => create: Entries<RustType>,
        "key" => key: Rc<str>,
        "rules" => rules: Vec<Located<Rule>>,
        "unique-together" => unique_together: Vec<Located<Together>>,

        // About a property.
        "source" => source: Vec<Source>,
        "computed" => computed: Computed,
        "link" => link: LinkTemplate,
        "relation" => relation: Relation,
        "view" => view: Rc<str>,
        "loads" => loads: Vec<Located<Rc<str>>>,
        "visible" => visible: Name,
        "deferred" => deferred: bool,
        "order-by" => order_by: Vec<Located<Rc<str>>>,
        "filter" => filter: Name,
        "writable" => writable: Name,
        "writable-on" => writable_on: Vec<Action>,
        "required-on" => required_on: Vec<Action>,
        "default" => default: Name,
        "hidden" => hidden: bool,
        "store" => store: bool,
        "unique" => unique: Unique,
        "link-existing" => link_existing: bool,
        "validate-nested" => validate_nested: Name,

        // About a value, wherever it is used.
        "codec" => codec: Codec,
        "separator" => separator: char,
        "max-digits" => max_digits: u32,
        "decimal-places" => decimal_places: u32,
        "image" => image: bool,
        "trim" => trim: bool,
        "case" => case: Case,
        "blank-as-null" => blank_as_null: bool,
        "validate" => validate: Name,
        "messages" => messages: Entries<Rc<str>>,
        "style" => style: Literal,
    }
}

settings! {
    /// The `x-serializer` at the top of an OpenAPI document.
    DocumentSettings {
        "trim" => trim: bool,
        "codecs" => codecs: Entries<Codec>,
    }
}

settings! {
    /// The `x-serializer` of an operation, which `export` reads.
    OperationSettings {
        "view" => view: Rc<str>,
        "selection" => selection: bool,
    }
}

pub(crate) fn read<T: Setting + Default>(node: &Node, diagnostics: &mut Diagnostics) -> T {
    T::read(node, diagnostics).unwrap_or_default()
}

/// The value of a setting that is `true` or `false`, and `false` by default.
pub(crate) fn is_on(setting: &Option<Located<bool>>) -> bool {
    setting.as_ref().is_some_and(|flag| flag.value)
}

/// The keys that every generated type heeds. The others need a serializer.
const ABOUT_TYPES: [&str; 12] = [
    "name",
    "field",
    "variants",
    "type",
    "derive",
    "attribute",
    "open",
    "group",
    "separator",
    "image",
    "max-digits",
    "decimal-places",
];

impl Settings {
    /// Whether a schema with these needs a type of its own, even if it only refers to another.
    pub(crate) fn shapes_type(&self) -> bool {
        self.replacement.is_some()
            || self.open.is_some()
            || self.variants.is_some()
            || self.model.is_some()
            || self.views.is_some()
            || self.separator.is_some()
            || self.image.is_some()
            || self.max_digits.is_some()
            || self.decimal_places.is_some()
    }

    /// Without those that are about one type alone.
    pub(crate) fn inheritable(&self) -> Self {
        Self { name: None, replacement: None, group: None, ..self.clone() }
    }

    /// Those that hold wherever a named schema is used.
    pub(crate) fn of_value(&self) -> Self {
        let Self {
            codec,
            trim,
            case,
            blank_as_null,
            validate,
            messages,
            style,
            max_digits,
            decimal_places,
            ..
        } = self.clone();
        Self {
            codec,
            trim,
            case,
            blank_as_null,
            validate,
            messages,
            style,
            max_digits,
            decimal_places,
            ..Self::default()
        }
    }

    /// The keys that are set and that only a serializer heeds, and where they are.
    pub(crate) fn serializer_keys(
        &self,
    ) -> impl Iterator<Item = (&'static str, crate::load::Span)> {
        self.keys().filter(|(key, _)| !ABOUT_TYPES.contains(key))
    }

    /// Whether they say anything about requests.
    pub(crate) fn is_about_input(&self) -> bool {
        const ABOUT_INPUT: [&str; 18] = [
            "create",
            "key",
            "rules",
            "unique-together",
            "writable",
            "writable-on",
            "required-on",
            "default",
            "hidden",
            "store",
            "unique",
            "link-existing",
            "validate-nested",
            "trim",
            "case",
            "blank-as-null",
            "validate",
            "messages",
        ];
        let has_writable_view =
            self.views.iter().flat_map(|views| &views.0).any(|(_, view)| is_on(&view.writable));
        let creates =
            self.relation.as_ref().is_some_and(|relation| is_on(&relation.keys.get_or_create));
        is_on(&self.input)
            || has_writable_view
            || creates
            || self.keys().any(|(key, _)| ABOUT_INPUT.contains(&key))
    }
}
