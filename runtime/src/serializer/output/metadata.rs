//! Labels, choices and limits, for forms and for `OPTIONS` replies.

use serde_json::{Map, Value, json};

use crate::{Limits, Reader, Writer};

/// What a form needs to know of a serializer's properties. It derefs to a slice of them.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let labels: Vec<_> = BookSerializer::METADATA.iter().map(|field| field.label).collect();
/// assert_eq!(labels, ["Id", "Title", "Genre"]);
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Metadata {
    title: &'static str,
    fields: &'static [FieldInfo],
}

/// One property. Values of any type are given as JSON text.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let title = &BookSerializer::METADATA[1];
/// assert_eq!((title.required, title.limits), (true, &[("max_length", "10")][..]));
/// ```
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct FieldInfo {
    /// The key on the wire.
    pub name: &'static str,
    /// The `title`, or else the name in words.
    pub label: &'static str,
    /// The `format` if there is one, else the JSON type; `choice` for an enum.
    pub kind: &'static str,
    /// The `description`.
    pub description: Option<&'static str>,
    /// Whether a request to create must have it.
    pub required: bool,
    /// Whether a request cannot set it.
    pub read_only: bool,
    /// Whether no reply has it.
    pub write_only: bool,
    /// The values of an enum, or of a list's items.
    pub choices: &'static [Choice],
    /// Each by Django REST Framework's name, such as `max_length`.
    pub limits: &'static [(&'static str, &'static str)],
    /// The `default`.
    pub initial: Option<&'static str>,
    /// The `style` setting.
    pub style: Option<&'static str>,
}

/// One value of an enum.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let novel = &BookSerializer::METADATA[2].choices[0];
/// assert_eq!(novel.value, r#""novel""#);
/// ```
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Choice {
    /// As JSON text.
    pub value: &'static str,
    /// Its `title`, or else the value.
    pub label: &'static str,
}

impl Choice {
    #[doc(hidden)]
    pub const fn new(value: &'static str, label: &'static str) -> Self {
        Self { value, label }
    }
}

macro_rules! setters {
    ($($field:ident($($value:ident: $type:ty)?) = $stored:expr;)*) => {$(
        pub const fn $field(self $(, $value: $type)?) -> Self {
            Self { $field: $stored, ..self }
        }
    )*};
}

#[doc(hidden)]
impl FieldInfo {
    pub const fn new(name: &'static str, label: &'static str, kind: &'static str) -> Self {
        Self {
            name,
            label,
            kind,
            description: None,
            required: false,
            read_only: false,
            write_only: false,
            choices: &[],
            limits: &[],
            initial: None,
            style: None,
        }
    }

    setters! {
        description(text: &'static str) = Some(text);
        required() = true;
        read_only() = true;
        write_only() = true;
        choices(all: &'static [Choice]) = all;
        limits(all: &'static [(&'static str, &'static str)]) = all;
        initial(json: &'static str) = Some(json);
        style(json: &'static str) = Some(json);
    }
}

impl FieldInfo {
    fn to_value(self) -> Value {
        // What no `Value` can hold, such as `1e999`, is given as its text.
        let parsed = |json: &str| json.parse::<Value>().unwrap_or_else(|_| json.into());
        let choices = self
            .choices
            .iter()
            .map(|choice| json!({ "value": parsed(choice.value), "display_name": choice.label }));
        let optional = [
            ("write_only", self.write_only.then_some(Value::Bool(true))),
            ("help_text", self.description.map(Value::from)),
            ("choices", (!self.choices.is_empty()).then(|| choices.collect())),
            ("initial", self.initial.map(parsed)),
            ("style", self.style.map(parsed)),
        ];
        let always = [
            ("type", self.kind.into()),
            ("label", self.label.into()),
            ("required", self.required.into()),
            ("read_only", self.read_only.into()),
        ];
        let limits = self.limits.iter().map(|&(name, json)| (name, parsed(json)));
        always
            .into_iter()
            .chain(limits)
            .chain(optional.into_iter().filter_map(|(key, value)| Some((key, value?))))
            .collect()
    }
}

impl std::ops::Deref for Metadata {
    type Target = [FieldInfo];

    fn deref(&self) -> &[FieldInfo] {
        self.fields
    }
}

impl Metadata {
    #[doc(hidden)]
    pub const fn new(title: &'static str, fields: &'static [FieldInfo]) -> Self {
        Self { title, fields }
    }

    /// The body of an `OPTIONS` reply, as Django REST Framework has it, for an HTTP method.
    pub fn to_options(&self, method: &str) -> Value {
        let fields: Map<String, Value> =
            self.iter().map(|field| (field.name.to_owned(), field.to_value())).collect();
        json!({ "name": self.title, "actions": { method: fields } })
    }

    /// An object with the label of each property.
    pub fn to_labels(&self) -> Value {
        self.iter().map(|field| (field.name, field.label)).collect()
    }

    /// Writes the object that `write` gives, each value as `{"verbose_name", "value"}`.
    pub(super) fn label(self, w: &mut Writer, write: impl FnOnce(&mut Writer)) {
        w.rewrite(write, |w, json| {
            let mut object =
                Reader::new(json, Limits::new().max_bytes(usize::MAX).max_depth(usize::MAX));
            w.object(|w| {
                let complete = object.members(|r, key| {
                    let start = r.start();
                    r.skip();
                    w.entry(&key).object(|w| {
                        w.field(
                            r#","verbose_name":"#,
                            self.iter()
                                .find(|field| field.name == key)
                                .map_or(&*key, |field| field.label),
                        );
                        w.key(r#","value":"#).raw(r.slice(start, r.at));
                    });
                });
                if complete.is_none() {
                    w.fail("the value is nested too deeply");
                }
            });
        });
    }
}
