//! The keywords that hold other schemas, or lead to them.

use super::Reading;
use crate::Dialect;
use crate::load::Node;
use crate::schema::discriminator::Declared;
use crate::schema::registry::{Flavor, Location};
use crate::schema::{Condition, Contains, Pattern, Repair, SchemaId, Union};

impl Reading<'_, '_> {
    pub(super) fn reference(&mut self, keyword: &str, node: &Node) {
        let Some(reference) = node.as_str() else {
            return self.expected(keyword, node, "a string");
        };
        let own_root =
            (keyword == "$recursiveRef" && self.rules.is_lenient()).then(|| self.recursive_root());
        let own_root = own_root.flatten().filter(|_| reference == "#");
        if let Some(root) = &own_root {
            self.remove(keyword);
            self.set("$ref", root.as_str());
        }
        let reference = own_root.as_deref().unwrap_or(reference);
        let anchor = match keyword {
            "$dynamicRef" => {
                reference.split_once('#').map(|(_, name)| name).filter(|name| !name.is_empty())
            }
            "$recursiveRef" => Some(""),
            _ => None,
        };
        if let Some(target) = self.builder.reference(self.site, reference, node.span, anchor) {
            self.schema.all_of.insert(0, target);
        }
    }

    /// In an OpenAPI document, `#` would be the document. What is meant is the nearest schema with
    /// `$recursiveAnchor` around this one, or else its component.
    fn recursive_root(&self) -> Option<String> {
        let (registry, here) = (&self.builder.registry, &self.site.location);
        let keys: Vec<String> = here.keys().collect();
        let up_to = |length: usize| {
            keys[..length].iter().fold(Location::root(here.file), |own, key| own.child(key))
        };
        let has = |length: usize, key: &str| {
            registry.node(&up_to(length)).is_some_and(|own| own.get(key).is_some())
        };
        let is_component = keys.len() >= 3 && keys[..2] == ["components", "schemas"];
        let anchored = (1..=keys.len()).rfind(|&length| has(length, "$recursiveAnchor"));
        let length = anchored.or(is_component.then_some(3))?;
        let is_in_resource = (1..=keys.len()).any(|length| has(length, "$id"));
        (!is_in_resource).then(|| up_to(length).reference())
    }

    pub(super) fn applicator(&mut self, keyword: &str, node: &Node) {
        match keyword {
            "properties" => self.properties(node),
            "patternProperties" => self.pattern_properties(node),
            "additionalProperties" => {
                self.schema.additional_properties = Some(self.one(keyword, node))
            }
            "unevaluatedProperties" => {
                self.schema.unevaluated_properties = Some(self.one(keyword, node))
            }
            "propertyNames" => self.schema.property_names = Some(self.one(keyword, node)),
            "dependencies" | "dependentSchemas" => self.dependents(keyword, node),
            "prefixItems" => self.schema.prefix_items = self.many(keyword, node),
            "items" => self.items(node),
            "additionalItems" => self.additional_items(node),
            "unevaluatedItems" => self.schema.unevaluated_items = Some(self.one(keyword, node)),
            "contains" => self.contains(node),
            "allOf" => {
                let members = self.many(keyword, node);
                self.schema.all_of.extend(members);
            }
            "oneOf" | "anyOf" => self.union(keyword, node),
            "not" => self.schema.not = Some(self.one(keyword, node)),
            "if" => {
                let (test, then, otherwise) =
                    (self.one(keyword, node), self.sibling("then"), self.sibling("else"));
                self.schema.condition = Some(Condition { test, then, otherwise });
            }
            "discriminator" => self.discriminator(node),
            // `then` and `else` are read with `if`.
            _ => self.needs(keyword, node, "if"),
        }
    }

    fn one(&mut self, keyword: &str, node: &Node) -> SchemaId {
        self.child(keyword, None, node)
    }

    fn sibling(&mut self, keyword: &str) -> Option<SchemaId> {
        self.site.node.get(keyword).map(|node| self.one(keyword, node))
    }

    fn many(&mut self, keyword: &str, node: &Node) -> Vec<SchemaId> {
        if node.as_list().is_none() {
            self.expected(keyword, node, "a list of schemas");
        }
        let items = node.items().iter().enumerate();
        items.map(|(index, item)| self.child(keyword, Some(&index.to_string()), item)).collect()
    }

    fn properties(&mut self, node: &Node) {
        if node.as_mapping().is_none() {
            self.expected("properties", node, "a mapping of names to schemas");
        }
        for (name, entry) in node.entries() {
            let id = self.child("properties", Some(name), &entry.node);
            self.schema.properties.insert(name.into(), id);
            if entry.node.get("required").and_then(Node::as_bool) == Some(true) {
                self.schema.required.push(name.into());
                self.repair(Repair::Require(name.to_owned()));
            }
        }
    }

    fn pattern_properties(&mut self, node: &Node) {
        if node.as_mapping().is_none() {
            self.expected("patternProperties", node, "a mapping of patterns to schemas");
        }
        for (source, entry) in node.entries() {
            let id = self.child("patternProperties", Some(source), &entry.node);
            let pattern =
                self.pattern(source, entry.key, "the keys that it stands for are not checked");
            let respelt = pattern.as_ref().map(Pattern::in_ecma_262);
            if respelt != Some(None) {
                self.repair(Repair::RespellPattern(source.to_owned(), respelt.flatten()));
            }
            self.schema.pattern_properties.extend(pattern.map(|pattern| (pattern, id)));
        }
    }

    fn items(&mut self, node: &Node) {
        if node.as_list().is_none() {
            self.schema.items = Some(self.one("items", node));
            return;
        }
        if self.rules.dialect >= Dialect::Draft2020 {
            self.sloppy(
                node.span,
                "`items` must be one schema in this dialect",
                "the list is read as a tuple",
            )
            .help("a tuple is written with `prefixItems`");
            // OpenAPI 3.0 has no way to write a tuple.
            if self.rules.flavor == Flavor::OpenApi31 {
                self.repair(Repair::Rename("items", "prefixItems"));
                self.repair(Repair::Rename("additionalItems", "items"));
            }
        }
        self.schema.prefix_items = self.many("items", node);
    }

    fn additional_items(&mut self, node: &Node) {
        if self.site.node.get("items").and_then(Node::as_list).is_some() {
            self.schema.items = Some(self.one("additionalItems", node));
        } else {
            self.diagnostics()
                .warn(node.span, "`additionalItems` has no effect unless `items` is a list");
        }
    }

    fn contains(&mut self, node: &Node) {
        let has_counts = self.rules.dialect >= Dialect::Draft2019 && self.rules.validation;
        let site = self.site;
        let mut count = |keyword| {
            site.node.get(keyword).filter(|_| has_counts).and_then(|node| self.count(keyword, node))
        };
        let (min, max) = (count("minContains").unwrap_or(1), count("maxContains"));
        let evaluates = self.rules.dialect >= Dialect::Draft2020;
        self.schema.contains =
            Some(Contains { schema: self.one("contains", node), min, max, evaluates });
    }

    fn union(&mut self, keyword: &str, node: &Node) {
        let branches = self.many(keyword, node);
        if !branches.is_empty() {
            self.schema.unions.push(Union {
                exclusive: keyword == "oneOf",
                branches,
                discriminator: None,
            });
        } else if node.as_list().is_some() {
            self.sloppy(node.span, format!("`{keyword}` lists no schema"), "it is left out");
            self.remove(keyword);
        }
    }

    fn discriminator(&mut self, node: &Node) {
        // Swagger 2.0 has just the name.
        let Some(property) = node.as_str().or(node.text("propertyName")) else {
            self.sloppy(node.span, "a discriminator needs a `propertyName`", "it is left out");
            return self.remove("discriminator");
        };
        if node.as_str().is_some() {
            self.set("discriminator", serde_json::json!({ "propertyName": property }));
        }
        let entries = node.get("mapping").into_iter().flat_map(Node::entries);
        let mapping = entries
            .filter_map(|(tag, entry)| Some((tag.to_owned(), self.mapped(&entry.node)?)))
            .collect();
        let fallback = node.get("defaultMapping").and_then(|target| self.mapped(target));
        self.builder.discriminators.push(Declared {
            schema: self.site.id,
            span: node.span,
            property: property.into(),
            mapping,
            fallback,
        });
    }

    /// A target of a discriminator is a component's name, or a reference.
    fn mapped(&mut self, node: &Node) -> Option<SchemaId> {
        let target = node.as_str().unwrap_or_default();
        let found = self.by_name(target, node.span).ok();
        if found.is_none() {
            self.diagnostics().warn(
                node.span,
                format!(
                    "the discriminator maps to `{target}`, which leads nowhere; it is left out"
                ),
            );
        }
        found
    }
}
