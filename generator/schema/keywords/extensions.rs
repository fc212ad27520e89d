//! What other tools put into a spec to say more about a type: vendor extensions, and formats that
//! contradict `type`.

use std::rc::Rc;

use indexmap::IndexMap;
use serde_json::Value as Json;

use super::Reading;
use crate::Formats;
use crate::config::Change;
use crate::load::Node;
use crate::schema::Integer;
use crate::schema::{Kinds, ValueNotes};

/// Each has a list beside `enum`, or a mapping from its values.
const NAMES: [&str; 4] = ["x-enum-varnames", "x-enumNames", "x-enum-names", "x-speakeasy-enums"];
const DESCRIPTIONS: [&str; 2] = ["x-enum-descriptions", "x-enumDescriptions"];

impl Reading<'_, '_> {
    pub(super) fn extensions(&mut self) {
        let options = self.builder.registry.options;
        if options.edition().has(Change::VendorExtensions) {
            self.extensible_enum();
            self.value_notes();
            self.kubernetes();
            let keys = ["x-ms-discriminator-value", "x-discriminator-value"];
            self.schema.notes.tag =
                keys.iter().find_map(|key| self.site.node.text(key)).map(Rc::from);
        }
        if options.edition().has(Change::IntegersInDisguise) && options.formats == Formats::Typed {
            self.integer_format();
        }
    }

    fn is_on(&self, keyword: &str) -> bool {
        self.site.node.get(keyword).and_then(Node::as_bool) == Some(true)
    }

    fn extensible_enum(&mut self) {
        let node = &self.site.node;
        // Zalando's lists the known values in place of `enum`, alone or each with a description.
        let known = node.get("x-extensible-enum").map(Node::items).unwrap_or_default().iter();
        let known: Option<Vec<&str>> =
            known.map(|own| own.as_str().or(own.text("value"))).collect();
        let known =
            known.filter(|all| !all.is_empty() && self.schema.kinds.includes(Kinds::STRING));
        if let (Some(known), None) = (&known, &self.schema.values) {
            let null = self.schema.kinds.includes(Kinds::NULL).then_some(Json::Null);
            let values = known.iter().copied().map(Json::from).chain(null);
            self.schema.values = Some(Rc::new(values.map(|own| (own.to_string(), own)).collect()));
        }
        let model_as_string = node.get("x-ms-enum").and_then(|own| own.get("modelAsString"));
        self.schema.notes.is_open = (known.is_some() && node.get("enum").is_none())
            || model_as_string.and_then(Node::as_bool) == Some(true)
            || node.text("x-speakeasy-unknown-values") == Some("allow");
    }

    fn value_notes(&mut self) {
        let Some(values) = self.schema.values.clone() else { return };
        let mut notes: IndexMap<String, ValueNotes> = IndexMap::new();
        for (key, name) in NAMES.iter().flat_map(|keyword| self.by_value(keyword, &values)) {
            notes.entry(key).or_default().name = Some(name);
        }
        for (key, text) in DESCRIPTIONS.iter().flat_map(|keyword| self.by_value(keyword, &values)) {
            notes.entry(key).or_default().description = Some(text);
        }
        let of_azure = self.site.node.get("x-ms-enum").and_then(|own| own.get("values"));
        for item in [of_azure, self.site.node.get("x-extensible-enum")]
            .into_iter()
            .flatten()
            .flat_map(Node::items)
        {
            if let Some(value) = item.get("value") {
                let (name, description) =
                    (item.text("name").map(Rc::from), item.text("description").map(Rc::from));
                notes.insert(value.to_json().to_string(), ValueNotes { name, description });
            }
        }
        self.schema.notes.value_notes = (!notes.is_empty()).then(|| Rc::new(notes));
    }

    /// The texts that an extension has for the values, each by the value's JSON.
    fn by_value(
        &mut self,
        keyword: &str,
        values: &IndexMap<String, Json>,
    ) -> Vec<(String, Rc<str>)> {
        let Some(node) = self.site.node.get(keyword) else { return Vec::new() };
        let listed = values.values().filter(|value| !value.is_null()).count();
        if node.as_list().is_some_and(|all| all.len() != listed && all.len() != values.len()) {
            let message =
                format!("`{keyword}` does not have one entry for each value; it is left out");
            self.diagnostics().warn(node.span, message);
            return Vec::new();
        }
        let has_entry =
            |(_, value): &(&String, &Json)| !value.is_null() || node.items().len() > listed;
        let text = |(index, (key, value)): (usize, (&String, &Json))| {
            let own =
                node.items().get(index).or_else(|| node.get(value.as_str().unwrap_or(key)))?;
            Some((key.clone(), Rc::from(own.as_str().filter(|text| !text.trim().is_empty())?)))
        };
        values.iter().filter(has_entry).enumerate().filter_map(text).collect()
    }

    fn kubernetes(&mut self) {
        let node = &self.site.node;
        if self.is_on("x-kubernetes-int-or-string") || node.text("format") == Some("int-or-string")
        {
            self.schema.format.take_if(|name| &**name == "int-or-string");
            if self.schema.unions.is_empty() {
                let null = if node.get("type").is_some() {
                    self.schema.kinds & Kinds::NULL
                } else {
                    Kinds::NONE
                };
                self.schema.kinds = Kinds::INTEGER | Kinds::STRING | null;
                self.respell_type();
            }
        }
        // An embedded resource has `apiVersion`, `kind` and `metadata`, whether or not it lists them.
        let keeps_others = self.is_on("x-kubernetes-preserve-unknown-fields")
            || self.is_on("x-kubernetes-embedded-resource");
        if keeps_others
            && !self.schema.properties.is_empty()
            && self.schema.additional_properties.is_none()
        {
            let anything = Node::from_json(&true.into(), node.span);
            self.schema.additional_properties =
                Some(self.child("additionalProperties", None, &anything));
        }
    }

    /// A format such as `int64` says that the value is an integer, whatever JSON has for it.
    fn integer_format(&mut self) {
        let node = &self.site.node;
        if self.schema.format.as_deref().and_then(Integer::named).is_none()
            || !self.schema.all_of.is_empty()
        {
            return;
        }
        // OData: `anyOf: [{type: integer}, {type: string}]`.
        let branches = node.get("anyOf").or(node.get("oneOf")).map(Node::items).unwrap_or_default();
        let only_type = |branch: &Node| {
            let is_bare =
                branch.entries().all(|(key, _)| matches!(key, "type" | "format" | "nullable"));
            let is_nullable = branch.get("nullable").and_then(Node::as_bool) == Some(true);
            let kinds = Kinds::named(branch.text("type").filter(|_| is_bare)?)?;
            Some(if is_nullable { kinds | Kinds::NULL } else { kinds })
        };
        let of_branches: Option<Kinds> = branches.iter().map(only_type).collect();
        if let Some(kinds) = of_branches.filter(|own| own.includes(Kinds::INTEGER | Kinds::STRING))
            && self.schema.unions.len() == 1
        {
            self.schema.unions.clear();
            self.schema.kinds = self.schema.kinds & kinds;
        }
        // For OpenAPI 3.0, which has no lists of types, .NET gives only a format and a pattern.
        if self.schema.kinds == Kinds::ALL
            && self.schema.unions.is_empty()
            && node.get("pattern").is_some()
        {
            self.schema.kinds = Kinds::INTEGER | Kinds::STRING;
        }
        if self.schema.kinds != Kinds::ALL && self.schema.kinds.includes(Kinds::NUMBER) {
            self.schema.kinds = (self.schema.kinds - Kinds::NUMBER) | Kinds::INTEGER;
            if node.get("type").is_some() {
                self.respell_type();
            }
        }
    }
}
