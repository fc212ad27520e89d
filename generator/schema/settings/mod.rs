//! `x-serializer`: its keys, what kind each is, and the syntax of their values. What they do is
//! decided in the later stages.

mod compound;
mod kinds;
mod source;
mod value;

use std::rc::Rc;

pub(crate) use compound::{
    Action, Actions, Case, Changeset, Codec, Computed, ComputedKeys, Literal, Relation,
    RelationKeys, Rule, Together, Unique, View,
};
use kinds::schema_settings;
pub(crate) use kinds::{Belongs, Effect, Kind, Stake};
pub(crate) use source::{Constructor, LinkPart, LinkTemplate, Source, SourceStep};
pub(crate) use value::{All, ByName, Entries, Located, Name, RustAttribute, RustPath, RustType};
use value::{Setting, settings};

use crate::diagnostic::Diagnostics;
use crate::load::{Node, Span};

// Each row has the key, the type of its value, where it belongs, what it has an effect on, and
// what is at stake if it has none. Where two meet, the later wins, unless the type of the value
// says that they add up (`All`, `ByName`, `Actions`, `Unique`).
schema_settings! {
    Name "name" => name: Name = Type, Types, Nothing;
    Field "field" => field: Name = Type, Types, Nothing;
    Variants "variants" => variants: Entries<Name> = Type, Types, Nothing;
    Replacement "type" => replacement: RustType = Type, Types, Nothing;
    Derives "derive" => derives: Vec<RustPath> = Type, Types, Nothing;
    Attributes "attribute" => attributes: Vec<RustAttribute> = Type, Types, Nothing;
    Open "open" => open: bool = Type, Types, Nothing;
    Group "group" => group: Rc<str> = Type, Types, Nothing;

    Model "model" => model: RustType = Object, Replies, Nothing;
    Accessors "accessors" => accessors: bool = Object, Replies, Nothing;
    Views "views" => views: ByName<View> = Object, Replies, Nothing;
    ChooseView "choose-view" => choose_view: Name = Object, Replies, Data;
    Depth "depth" => depth: u32 = Object, Replies, Nothing;
    MaxExpand "max-expand" => max_expand: u32 = Object, Replies, Nothing;
    PerObject "per-object" => per_object: ByName<RustType> = Object, Replies, Nothing;
    Prepare "prepare" => prepare: ByName<RustType> = Object, Replies, Nothing;
    Extend "extend" => extend: All<Name> = Object, Replies, Nothing;
    Input "input" => input: bool = Object, Replies, Nothing;
    Create "create" => create: Entries<RustType> = Object, Requests, Nothing;
    Constructor "constructor" => constructor: Constructor = Object, Requests, Nothing;
    Changeset "changeset" => changeset: Vec<Located<Changeset>> = Object, Requests, Nothing;
    Identity "key" => key: Rc<str> = Object, Requests, Nothing;
    Rules "rules" => rules: All<Rule> = Object, Requests, Data;
    UniqueTogether "unique-together" => unique_together: All<Together> = Object, Requests, Data;

    Source "source" => source: Vec<Source> = Field, Replies, Nothing;
    Setter "setter" => setter: Name = Field, Requests, Nothing;
    Computed "computed" => computed: Computed = Field, Replies, Nothing;
    Link "link" => link: LinkTemplate = Field, Replies, Nothing;
    Loads "loads" => loads: Vec<Located<Rc<str>>> = Field, Replies, Nothing;

    Relation "relation" => relation: Relation = Property, Replies, Data;
    OrderBy "order-by" => order_by: Vec<Located<Rc<str>>> = Property, Replies, Nothing;
    Filter "filter" => filter: All<Name> = Property, Replies, Data;
    RequiredOn "required-on" => required_on: Vec<Action> = Property, Requests, Nothing;
    Default "default" => default: Name = Property, Requests, Nothing;
    Hidden "hidden" => hidden: bool = Property, Requests, Data;
    Store "store" => store: bool = Property, Requests, Data;
    Unique "unique" => unique: Unique = Property, Requests, Data;
    BeforeStore "before-store" => before_store: Name = Property, Requests, Data;
    LinkExisting "link-existing" => link_existing: bool = Property, Requests, Nothing;
    ValidateNested "validate-nested" => validate_nested: All<Name> = Property, Requests, Data;

    Visible "visible" => visible: All<Name> = Holder, Replies, Data;
    View "view" => view: Rc<str> = Holder, Replies, Data;
    Deferred "deferred" => deferred: bool = Holder, Replies, Nothing;
    Writable "writable" => writable: All<Name> = Holder, Requests, Data;
    WritableOn "writable-on" => writable_on: Actions = Holder, Requests, Data;

    Codec "codec" => codec: Codec = Value, Conversion, Data;
    Separator "separator" => separator: char = Type, Types, Nothing;
    MaxDigits "max-digits" => max_digits: u32 = Value, Types, Nothing;
    DecimalPlaces "decimal-places" => decimal_places: u32 = Value, Types, Nothing;
    Image "image" => image: bool = Type, Types, Nothing;
    Trim "trim" => trim: bool = Value, InputTypes, Nothing;
    Case "case" => case: Case = Value, InputTypes, Nothing;
    BlankAsNull "blank-as-null" => blank_as_null: bool = Value, InputTypes, Nothing;
    Validate "validate" => validate: All<Name> = Value, Requests, Data;
    Messages "messages" => messages: ByName<Rc<str>> = Value, InputTypes, Nothing;
    Style "style" => style: Literal = Value, Hint, Nothing;
}

settings! {
    /// The `x-serializer` at the top of an OpenAPI document.
    DocumentSettings {
        "trim" => trim: bool,
        "codecs" => codecs: Entries<Codec>,
        "connection" => connection: RustType,
        "refusals" => refusals: Rc<str>,
        "shared-hooks" => shared_hooks: Vec<Located<Name>>,
    }
}

settings! {
    /// The `x-serializer` of an operation.
    OperationSettings {
        "view" => view: Rc<str>,
        "selection" => selection: bool,
        "stream" => stream: bool,
        "pages" => pages: PageSettings,
    }
}

settings! {
    /// How the pages of an operation's list follow one another.
    PageSettings {
        "items" => items: Rc<str>,
        "by" => by: Rc<str>,
        "at" => at: Rc<str>,
        "parameter" => parameter: Rc<str>,
        "more" => more: Rc<str>,
    }
}

pub(crate) fn read<T: Setting + Default>(node: &Node, diagnostics: &mut Diagnostics) -> T {
    T::read(node, diagnostics).unwrap_or_default()
}

/// The value of a setting that is `true` or `false`, and `false` by default.
pub(crate) fn is_on(setting: &Option<Located<bool>>) -> bool {
    setting.as_ref().is_some_and(|flag| flag.value)
}

/// What a hook computes cannot be set. Nor can what a guard hides, unless another guard says who
/// may.
pub(crate) fn implies_read_only(settings: &Settings) -> bool {
    settings.computed.as_ref().is_some_and(|computed| computed.0.is_some())
        || settings.link.is_some()
        || settings.relation.as_ref().is_some_and(|relation| is_on(&relation.keys.text))
        || (settings.visible.is_some() && settings.writable.is_none())
}

impl Settings {
    /// Whether a schema with these needs a type of its own, even if it only refers to another.
    pub(crate) fn shapes_type(&self) -> bool {
        self.replacement.is_some()
            || self.open.is_some()
            || self.variants.is_some()
            || self.model.is_some()
            || self.views.is_some()
            || self.keys().any(|(key, _)| key.kind().is_object_guard())
            || self.separator.is_some()
            || self.image.is_some()
            || self.max_digits.is_some()
            || self.decimal_places.is_some()
    }

    /// Without those that are about one type alone.
    pub(crate) fn inheritable(&self) -> Self {
        Self { name: None, replacement: None, group: None, ..self.clone() }
    }

    /// The keys that are set and that only a serializer honours, and where they are.
    pub(crate) fn serializer_keys(&self) -> impl Iterator<Item = (Key, Span)> {
        self.keys().filter(|(key, _)| key.kind().effect != Effect::Types)
    }

    /// Whether a schema that has these, itself or on a property, gets a serializer.
    pub(crate) fn asks_for_serializer(&self) -> bool {
        self.keys().any(|(key, _)| key.kind().effect.asks_for_serializer())
    }

    /// The spec's own messages, by code.
    pub(crate) fn own_messages(&self) -> Vec<(Rc<str>, Rc<str>)> {
        let messages = self.messages.iter().flat_map(|messages| &messages.0);
        messages.map(|(code, message)| (Rc::clone(code), Rc::clone(message))).collect()
    }

    /// Whether they say anything about requests.
    pub(crate) fn is_about_input(&self) -> bool {
        let has_writable_view =
            self.views.iter().flat_map(|views| &views.0).any(|(_, view)| is_on(&view.writable));
        let creates =
            self.relation.as_ref().is_some_and(|relation| is_on(&relation.keys.get_or_create));
        is_on(&self.input)
            || has_writable_view
            || creates
            || self.keys().any(|(key, _)| key.kind().effect.is_on_requests())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::{self, Sources};

    fn merged(earlier: &str, later: &str) -> Settings {
        let parse = |yaml: &str| {
            let (sources, diagnostics) = (&mut Sources::default(), &mut Diagnostics::default());
            let file = sources.add("api.yaml".as_ref(), yaml.to_owned());
            read::<Settings>(&load::parse(file, sources, diagnostics).unwrap().root, diagnostics)
        };
        let mut settings = parse(earlier);
        settings.merge(&parse(later));
        settings
    }

    #[test]
    fn guards_that_meet_add_up() {
        let settings = merged(
            "{visible: a, writable-on: [create, replace]}",
            "{visible: [a, b], writable-on: [replace, update]}",
        );
        let hooks: Vec<_> =
            settings.visible.unwrap().value.0.into_iter().map(|name| name.value.0).collect();
        assert_eq!(hooks, ["a", "b"]);
        assert_eq!(settings.writable_on.unwrap().value.0, [Action::Replace]);
    }

    #[test]
    fn other_settings_are_overridden() {
        assert_eq!(merged("{depth: 1}", "{depth: 2}").depth.unwrap().value, 2);
    }
}
