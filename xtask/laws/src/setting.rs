//! The settings under test. Each is about the property `x` of the object `Leaf`.

use clap::ValueEnum;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ValueEnum)]
pub enum Setting {
    /// Nothing but constraints.
    Nothing,
    WholeObject,
    /// The property is optional, and the model's field is not.
    NeverEmpty,
    ReadOnly,
    WriteOnly,
    Password,
    Hidden,
    Visible,
    VisibleAndWritable,
    Writable,
    WritableOnCreate,
    RequiredOnCreate,
    Deferred,
    DefaultValue,
    DefaultHook,
    NotStored,
    Computed,
    Filter,
    Separator,
    Trim,
    Case,
    BlankAsNull,
    Codec,
    Validate,
    Messages,
    Unique,
    UniqueTogether,
    Rules,
    NestedView,
    ChosenView,
    PerObject,
    Prepare,
    Extend,
    BeforeStore,
    /// A write-only value goes through a method of the model that changes it, as a password does.
    Setter,
    /// The model has a type of its own for the text, whose conversion can fail.
    Converted,
    /// The hooks that wait get a connection, and one of them is shared.
    Connection,
    /// Requests and replies stand in an envelope, which the program puts on and takes off.
    Envelope,
}

/// The schema that a setting's keywords stand on.
#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Value,
    Property,
    Object,
}

use Setting::*;

impl Setting {
    pub fn keywords(self) -> (Owner, Value) {
        let on = |owner, settings| (owner, json!({ "x-serializer": settings }));
        let using = |result: &str, settings| {
            let computed = json!({"hook": format!("from_{result}"), "uses": result});
            let property = json!({"type": "string", "x-serializer": {"computed": computed}});
            (Owner::Object, json!({"properties": {result: property}, "x-serializer": settings}))
        };
        let public = json!({"public": {"omit": ["x"], "writable": true}});
        match self {
            Nothing | NeverEmpty | Envelope => (Owner::Object, json!({})),
            WholeObject => (Owner::Object, json!({"dependentRequired": {"x": ["note"]}})),
            ReadOnly => (Owner::Property, json!({"readOnly": true})),
            WriteOnly => (Owner::Value, json!({"writeOnly": true})),
            Password => (Owner::Value, json!({"format": "password"})),
            Hidden => on(Owner::Property, json!({"hidden": true, "default": "fallback"})),
            Visible => on(Owner::Property, json!({"visible": "is_staff"})),
            VisibleAndWritable => {
                on(Owner::Property, json!({"visible": "is_staff", "writable": "may_write"}))
            }
            Writable => on(Owner::Property, json!({"writable": "may_write"})),
            WritableOnCreate => on(Owner::Property, json!({"writable-on": ["create"]})),
            RequiredOnCreate => on(Owner::Property, json!({"required-on": ["create"]})),
            Deferred => on(Owner::Property, json!({"deferred": true})),
            DefaultValue => (Owner::Property, json!({"default": "declared"})),
            DefaultHook => on(Owner::Property, json!({"default": "fallback"})),
            NotStored => {
                (Owner::Property, json!({"writeOnly": true, "x-serializer": {"store": false}}))
            }
            Computed => on(Owner::Property, json!({"computed": "fallback"})),
            Filter => on(Owner::Property, json!({"filter": "keeps"})),
            Separator => on(Owner::Property, json!({"separator": ","})),
            Trim => on(Owner::Value, json!({"trim": true})),
            Case => on(Owner::Value, json!({"case": "lower"})),
            BlankAsNull => on(Owner::Property, json!({"blank-as-null": true})),
            Codec => on(Owner::Value, json!({"codec": "driver::Prefixed"})),
            Validate => on(Owner::Value, json!({"validate": "refuse_bad"})),
            Messages => on(Owner::Value, json!({"messages": {"max_length": "Shorter, please."}})),
            Unique => on(Owner::Property, json!({"unique": "ignore-case"})),
            UniqueTogether => {
                on(Owner::Object, json!({"unique-together": [{"fields": ["name", "x"]}]}))
            }
            Rules => on(Owner::Object, json!({"rules": ["refuse_bad_object"]})),
            NestedView => on(Owner::Object, json!({"views": public})),
            ChosenView => {
                on(Owner::Object, json!({"views": public, "choose-view": "public_for_guests"}))
            }
            PerObject => using("once", json!({"per-object": {"once": "usize"}})),
            Prepare => using(
                "batch",
                json!({"prepare": {"batch": "usize"}, "choose-view": "same_view", "views": {"a": {}, "b": {}}}),
            ),
            Extend => on(Owner::Object, json!({"extend": "add_more"})),
            BeforeStore => on(Owner::Property, json!({"before-store": "stamp"})),
            Setter => {
                (Owner::Property, json!({"writeOnly": true, "x-serializer": {"setter": "stamp_x"}}))
            }
            Converted => (Owner::Value, json!({})),
            Connection => on(Owner::Property, json!({"unique": true})),
        }
    }

    pub fn needs_own_model(self) -> bool {
        matches!(self, NeverEmpty | Codec | Converted)
    }

    /// Whether `x` is a list of strings, and not one string.
    pub fn is_about_a_list(self) -> bool {
        matches!(self, Filter | Separator)
    }

    /// Whether a guest must not learn the stored value.
    pub fn is_secret(self) -> bool {
        matches!(
            self,
            WriteOnly
                | Password
                | NotStored
                | Setter
                | Hidden
                | Visible
                | VisibleAndWritable
                | Filter
                | NestedView
                | ChosenView
        )
    }

    /// Whether a guest must not change the stored value.
    pub fn is_protected(self) -> bool {
        self.is_guard()
            || matches!(self, ReadOnly | Hidden | WritableOnCreate | Computed | NotStored)
    }

    /// Whether the right to the value depends on the caller, who then cannot delete what holds it.
    pub fn is_guard(self) -> bool {
        matches!(self, Visible | VisibleAndWritable | Writable | Filter | NestedView | ChosenView)
    }

    /// Whether a guest must not give the value to a new object.
    pub fn is_protected_when_new(self) -> bool {
        self.is_protected() && !matches!(self, WritableOnCreate | Filter | ChosenView)
    }

    /// Whether a hook can refuse a request, which no document can say.
    pub fn refuses_by_hook(self) -> bool {
        self.is_guard()
            || matches!(self, Validate | Unique | UniqueTogether | Rules | Converted | Connection)
    }

    /// Whether there is no setting at all, so that the serializer must agree with the plain
    /// decoder.
    pub fn is_plain(self) -> bool {
        matches!(self, Nothing | WholeObject | Envelope)
    }
}
