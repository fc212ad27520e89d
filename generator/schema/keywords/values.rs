//! The keywords that need no other schema.

use std::rc::Rc;

use indexmap::IndexMap;
use serde_json::Value as Json;

use super::Reading;
use crate::load::{Node, Number, Syntax, Value};
use crate::schema::registry::Flavor;
use crate::schema::{Dependent, Kinds, Limit, Repair};
use crate::{Dialect, Formats};

const TYPE_UNCHECKED: &str = "the value's type is not checked";

impl Reading<'_, '_> {
    pub(super) fn validation(&mut self, keyword: &str, node: &Node) {
        let limit = match keyword {
            "type" => return self.kinds(node),
            "enum" | "const" => return self.values(keyword, node),
            "format" => return self.format(node),
            "required" => return self.required(node),
            "dependentRequired" => return self.dependents(keyword, node),
            "minLength" => self.count(keyword, node).filter(|&min| min > 0).map(Limit::MinLength),
            "maxLength" => self.count(keyword, node).map(Limit::MaxLength),
            "minItems" => self.count(keyword, node).filter(|&min| min > 0).map(Limit::MinItems),
            "maxItems" => self.count(keyword, node).map(Limit::MaxItems),
            "minProperties" => {
                self.count(keyword, node).filter(|&min| min > 0).map(Limit::MinProperties)
            }
            "maxProperties" => self.count(keyword, node).map(Limit::MaxProperties),
            "uniqueItems" => self.flag(keyword, node).then_some(Limit::UniqueItems),
            "pattern" => return self.pattern_keyword(node),
            "minimum" if self.is_set("exclusiveMinimum") => {
                self.number(keyword, node).map(Limit::ExclusiveMinimum)
            }
            "maximum" if self.is_set("exclusiveMaximum") => {
                self.number(keyword, node).map(Limit::ExclusiveMaximum)
            }
            "minimum" => self.number(keyword, node).map(Limit::Minimum),
            "maximum" => self.number(keyword, node).map(Limit::Maximum),
            "exclusiveMinimum" => self.exclusive(keyword, node).map(Limit::ExclusiveMinimum),
            "exclusiveMaximum" => self.exclusive(keyword, node).map(Limit::ExclusiveMaximum),
            "multipleOf" => self.divisor(node).map(Limit::MultipleOf),
            // `minContains` and `maxContains` are read with `contains`.
            _ => return self.needs(keyword, node, "contains"),
        };
        limit.into_iter().for_each(|limit| self.add_limit(keyword, node, limit));
    }

    pub(super) fn add_limit(&mut self, keyword: &str, node: &Node, limit: Limit) {
        if !self.schema.kinds.overlaps(limit.kinds()) && self.site.node.get("type").is_some() {
            self.diagnostics()
                .warn(node.span, format!("`{keyword}` has no effect on values of this `type`"));
        }
        self.schema.limits.push(limit);
    }

    /// Warns of a keyword that means nothing without another.
    pub(super) fn needs(&mut self, keyword: &str, node: &Node, other: &str) {
        if self.site.node.get(other).is_none() {
            self.diagnostics()
                .warn(node.span, format!("`{keyword}` has no effect without `{other}`"));
        }
    }

    fn is_set(&self, keyword: &str) -> bool {
        self.site.node.get(keyword).and_then(Node::as_bool) == Some(true)
    }

    fn kinds(&mut self, node: &Node) {
        let names = node.as_list().unwrap_or(std::slice::from_ref(node));
        self.schema.kinds = names.iter().map(|name| self.kind(name)).collect();
        let is_standard = |name: &Node| name.as_str().and_then(Kinds::named).is_some();
        if !names.iter().all(is_standard) {
            self.respell_type();
        }
    }

    /// Notes for the export which types the schema is read as.
    pub(super) fn respell_type(&mut self) {
        let names: Vec<&str> = self.schema.kinds.each().map(|(name, _)| name).collect();
        match names[..] {
            _ if self.schema.kinds == Kinds::ALL => self.remove("type"),
            [only] => self.set("type", only),
            _ if self.rules.flavor == Flavor::OpenApi30
                && self.site.node.get("anyOf").is_none() =>
            {
                let branches = names.iter().map(|name| serde_json::json!({ "type": name }));
                self.remove("type");
                self.set("anyOf", branches.collect::<Vec<_>>());
            }
            _ => self.set("type", names),
        }
    }

    fn kind(&mut self, node: &Node) -> Kinds {
        let name = match &node.value {
            Value::String(name) => name,
            // In YAML the quotes around "null" are easily forgotten.
            Value::Null if self.rules.syntax == Syntax::Yaml => return Kinds::NULL,
            _ => {
                let fault = format!("`type` must be the name of a type, not {}", node.describe());
                self.sloppy(node.span, fault, TYPE_UNCHECKED);
                return Kinds::ALL;
            }
        };
        if let Some(kinds) = Kinds::named(name) {
            return kinds;
        }
        let lowercase = name.to_lowercase();
        let meant = match lowercase.as_str() {
            "file" if self.rules.is_lenient() => {
                self.schema.format = Some("binary".into());
                self.set("format", "binary");
                return Kinds::STRING;
            }
            "int" | "long" | "int32" | "int64" => "integer",
            "float" | "double" => "number",
            "bool" => "boolean",
            other => other,
        };
        let fault = format!("unknown type `{name}`");
        match Kinds::named(meant) {
            Some(_) => self
                .sloppy(node.span, fault, &format!("it is read as `{meant}`"))
                .help(format!("write `{meant}`")),
            None if meant == "any" => {
                self.sloppy(node.span, fault, "any value is admitted").help("leave `type` out")
            }
            None => self
                .sloppy(node.span, fault, TYPE_UNCHECKED)
                .suggest(name, Kinds::NAMED.map(|(known, _)| known)),
        };
        Kinds::named(meant).unwrap_or(Kinds::ALL)
    }

    fn values(&mut self, keyword: &str, node: &Node) {
        let listed = match node.as_list() {
            _ if keyword == "const" => std::slice::from_ref(node),
            Some([]) if self.rules.is_lenient() => {
                self.sloppy(node.span, "`enum` lists no value", "it is left out");
                return self.remove(keyword);
            }
            Some(listed) => listed,
            None => return self.expected(keyword, node, "a list"),
        };
        let is_just_null = listed.iter().all(|item| matches!(item.value, Value::Null));
        let admits_null = self.schema.kinds.includes(Kinds::NULL) || self.is_set("nullable");
        if is_just_null && !admits_null && self.rules.is_lenient() {
            self.sloppy(
                node.span,
                "null is not of this schema's `type`",
                "it is admitted, as the only value",
            );
            match self.rules.flavor {
                Flavor::OpenApi30 => self.set("nullable", true),
                _ => self.set("type", "null"),
            }
            self.schema.kinds = Kinds::NULL;
        }
        let mut values = IndexMap::new();
        for item in listed {
            let value = self.value_of_type(item);
            if self.rules.is_lenient()
                && self.schema.kinds == Kinds::ARRAY
                && !value.is_array()
                && !value.is_null()
            {
                return self.item_values(node);
            }
            let is_admitted = self.schema.kinds.includes(Kinds::of(&value))
                || (value.is_null() && self.is_set("nullable"));
            if !is_admitted {
                self.diagnostics().warn(
                    item.span,
                    format!("{value} is not of this schema's `type`, so it is never admitted"),
                );
            }
            values.insert(value.to_string(), value);
        }
        if listed.iter().any(|item| !values.contains_key(&item.to_json().to_string())) {
            let mut meant = values.values().cloned();
            self.set(
                keyword,
                if keyword == "const" { meant.next().into() } else { meant.collect::<Json>() },
            );
        }
        if let Some(earlier) = &self.schema.values {
            values.retain(|text, _| earlier.contains_key(text));
        }
        self.schema.values = Some(Rc::new(values));
    }

    /// `enum: [a, b]` on an array is meant for its items.
    fn item_values(&mut self, node: &Node) {
        self.sloppy(node.span, "`enum` on an array lists no arrays", "it is applied to the items");
        self.repair(Repair::MoveEnumToItems);
        let values = node.items().iter().map(Node::to_json).map(|value| (value.to_string(), value));
        let place = self.schema.place.with_suffix("Item");
        let item = crate::schema::Schema {
            values: Some(Rc::new(values.collect())),
            ..crate::schema::Schema::new(node.span, place)
        };
        let items = Some(self.builder.graph.add(item));
        let aspect = crate::schema::Schema {
            items,
            ..crate::schema::Schema::new(node.span, self.schema.place.clone())
        };
        self.schema.all_of.push(self.builder.graph.add(aspect));
    }

    /// A value of `enum`, `const` or `default`, as the schema's type has it if that is what was
    /// meant: `"1"` for an integer, or an unquoted `1.10` for a string.
    pub(super) fn value_of_type(&mut self, node: &Node) -> Json {
        let (value, kinds) = (node.to_json(), self.schema.kinds);
        let meant = match &value {
            _ if kinds.includes(Kinds::of(&value)) => None,
            Json::Bool(_) | Json::Number(_)
                if kinds.includes(Kinds::STRING)
                    && (self.rules.is_lenient() || self.rules.syntax == Syntax::Yaml) =>
            {
                Some(
                    self.builder
                        .registry
                        .sources
                        .spelling(node.span)
                        .map_or_else(|| value.to_string(), str::to_owned)
                        .into(),
                )
            }
            Json::String(text) if self.rules.is_lenient() => match text.parse() {
                Ok(Json::Number(number)) => Some(Number::from_json(&number).to_json()),
                Ok(flag @ Json::Bool(_)) => Some(flag),
                _ => None,
            },
            _ => None,
        };
        let Some(meant) = meant.filter(|meant| kinds.includes(Kinds::of(meant))) else {
            return value;
        };
        self.diagnostics().warn(
            node.span,
            format!("this value is not of the schema's `type`; it is read as {meant}"),
        );
        meant
    }

    fn format(&mut self, node: &Node) {
        let Value::String(name) = &node.value else {
            return self.leave_out("format", node, "a string");
        };
        let name = &if &**name == "file" && self.rules.is_lenient() {
            "binary".into()
        } else {
            Rc::clone(name)
        };
        self.schema.notes.format = Some(Rc::clone(name));
        let options = self.builder.registry.options;
        if options.formats == Formats::Typed || options.replace_format.contains_key(&**name) {
            self.schema.format = Some(Rc::clone(name));
        }
    }

    /// `binary` is no encoding of text. Some OpenAPI documents say so for a file.
    pub(super) fn content_encoding(&mut self, node: &Node) {
        if node.as_str() == Some("binary")
            && self.rules.is_lenient()
            && self.site.node.get("format").is_none()
        {
            self.format(node);
        }
    }

    /// In OpenAPI, a media type that is not text and has no encoding makes a file.
    pub(super) fn media_type(&mut self, node: &Node) {
        let listed = node.as_str().unwrap_or_default();
        let is_binary = !listed.starts_with("text/")
            && !listed.contains("json")
            && !listed.contains("xml")
            && self.site.node.get("format").is_none();
        let is_file = self.site.node.text("format") == Some("binary")
            || (is_binary
                && self.rules.is_lenient()
                && self.site.node.text("contentEncoding").is_none_or(|own| own == "binary"));
        if is_file
            && self.builder.registry.options.formats == Formats::Typed
            && self.schema.kinds.includes(Kinds::STRING)
        {
            self.schema.format = Some("binary".into());
            self.schema.kinds =
                if self.schema.kinds == Kinds::ALL { Kinds::STRING } else { self.schema.kinds };
            // The type for any bytes rules nothing out.
            let types = listed
                .split(',')
                .map(|name| name.trim().to_lowercase())
                .filter(|_| listed != "application/octet-stream");
            self.schema.media_types = types.collect();
        }
    }

    fn required(&mut self, node: &Node) {
        if node.as_bool().is_some() {
            // The object that has this property reads it.
            let fault = "`required` must be a list of names, on the object";
            self.sloppy(node.span, fault, "it is applied to this property");
            self.remove("required");
        } else {
            let names = self.names("required", node);
            if node.items().iter().any(|name| name.as_str().is_none()) {
                self.set("required", names.iter().map(|name| &**name).collect::<Vec<_>>());
            }
            self.schema.required.extend(names);
        }
    }

    fn names(&mut self, keyword: &str, node: &Node) -> Vec<Rc<str>> {
        if node.as_list().is_none() {
            self.expected(keyword, node, "a list of names");
        }
        let mut name =
            |item: &Node| match (&item.value, self.builder.registry.sources.spelling(item.span)) {
                (Value::String(name), _) => Some(Rc::clone(name)),
                (Value::Number(_) | Value::Boolean(_) | Value::Null, Some(name))
                    if self.rules.syntax == Syntax::Yaml =>
                {
                    Some(name.into())
                }
                _ => {
                    self.diagnostics().error(
                        item.span,
                        format!("`{keyword}` lists names, and this is {}", item.describe()),
                    );
                    None
                }
            };
        node.items().iter().filter_map(&mut name).collect()
    }

    /// `dependencies`, and the two keywords that it was split into.
    pub(super) fn dependents(&mut self, keyword: &str, node: &Node) {
        if node.as_mapping().is_none() {
            self.expected(keyword, node, "a mapping");
        }
        for (name, entry) in node.entries() {
            let lists_names = keyword == "dependentRequired"
                || (keyword == "dependencies" && entry.node.as_list().is_some());
            let dependent = match lists_names {
                true => Dependent::Required(self.names(keyword, &entry.node)),
                false => Dependent::Schema(self.child(keyword, Some(name), &entry.node)),
            };
            self.schema.dependents.push((name.into(), dependent));
        }
    }

    fn number(&mut self, keyword: &str, node: &Node) -> Option<Number> {
        match (&node.value, node.as_str().and_then(Number::parse)) {
            (Value::Number(number), _) if number.as_f64().is_finite() => return Some(*number),
            (Value::Number(_), _) => {
                self.sloppy(node.span, format!("`{keyword}` must be finite"), "it is left out");
                self.remove(keyword);
            }
            (_, Some(number)) => {
                self.sloppy(
                    node.span,
                    format!("`{keyword}` must be a number, not a string"),
                    "it is read as one",
                );
                self.set(keyword, number.to_json());
                return Some(number);
            }
            _ => self.expected(keyword, node, "a number"),
        }
        None
    }

    /// No document has more than `u32::MAX` of anything, and that fits any target's `usize`.
    pub(super) fn count(&mut self, keyword: &str, node: &Node) -> Option<u64> {
        let count = self.number(keyword, node)?.as_f64();
        if count < 0.0 || count.fract() != 0.0 {
            self.diagnostics()
                .error(node.span, format!("`{keyword}` must be a whole number, zero or more"));
            return None;
        }
        Some(count.min(u32::MAX.into()) as u64)
    }

    /// Up to draft 4 and OpenAPI 3.0, it is a flag on `minimum` or `maximum`.
    fn exclusive(&mut self, keyword: &str, node: &Node) -> Option<Number> {
        let bound = keyword["exclusive".len()..].to_lowercase();
        let Some(flag) = node.as_bool() else {
            let number = self.number(keyword, node)?;
            if self.rules.flavor == Flavor::OpenApi30 && self.site.node.get(&bound).is_none() {
                self.set(&bound, number.to_json());
                self.set(keyword, true);
            }
            return Some(number);
        };
        if self.rules.dialect > Dialect::Draft4 && !self.rules.is_lenient() {
            self.expected(keyword, node, "a number in this dialect");
        } else if flag {
            self.needs(keyword, node, &bound);
        }
        if self.rules.flavor == Flavor::OpenApi31 && self.rules.dialect > Dialect::Draft4 {
            self.remove(keyword);
            if flag {
                let is_lower = keyword == "exclusiveMinimum";
                let names = if is_lower {
                    ("minimum", "exclusiveMinimum")
                } else {
                    ("maximum", "exclusiveMaximum")
                };
                self.repair(Repair::Rename(names.0, names.1));
            }
        }
        None
    }

    fn divisor(&mut self, node: &Node) -> Option<Number> {
        let divisor = self.number("multipleOf", node)?;
        if divisor.as_f64() <= 0.0 {
            self.sloppy(node.span, "`multipleOf` must be greater than zero", "it is left out");
            self.remove("multipleOf");
            return None;
        }
        Some(divisor)
    }
}
