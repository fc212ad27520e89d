//! Reads the keywords of one schema.

mod applicators;
mod extensions;
mod patterns;
mod table;
mod values;

use std::rc::Rc;

pub(super) use table::is_known;
pub(crate) use table::{Nesting, nesting, takes_reference};

use super::builder::{Builder, Site};
use super::registry::{Location, Rules, Unresolved};
use super::{Kinds, Repair, Schema, SchemaId, Settings, settings};
use crate::diagnostic::{Diagnostics, Finding, nearest};
use crate::load::{Entry, Node, Span, Value};
use table::Vocabulary;

/// A schema that is being read.
struct Reading<'b, 'a> {
    builder: &'b mut Builder<'a>,
    site: &'b Site,
    rules: Rules,
    schema: Schema,
    /// Where the value of the current keyword is, if a reference stood in its place.
    elsewhere: Option<Location>,
}

pub(super) fn read(builder: &mut Builder<'_>, site: &Site) {
    let rules = builder.registry[site.resource].rules;
    if rules.is_lenient() {
        builder.lenient.push(site.id);
    }
    let schema = builder.graph[site.id].clone();
    let mut reading = Reading { builder, site, rules, schema, elsewhere: None };
    match site.node.value {
        Value::Boolean(true) => {}
        Value::Boolean(false) => reading.schema.kinds = Kinds::NONE,
        Value::Mapping(_) => reading.keywords(),
        Value::Null => {
            reading.sloppy(site.node.span, "a schema cannot be empty", "it admits any value");
            // Removing a keyword leaves a mapping.
            reading.remove("type");
        }
        _ => {
            let message =
                format!("a schema is a mapping or a boolean, not {}", site.node.describe());
            reading.diagnostics().error(site.node.span, message);
        }
    }
    let schema =
        Schema { is_referenced: reading.builder.graph[site.id].is_referenced, ..reading.schema };
    builder.graph[site.id] = schema;
}

impl Reading<'_, '_> {
    fn diagnostics(&mut self) -> &mut Diagnostics {
        self.builder.registry.diagnostics
    }

    /// Reports what breaks the rules but has a plain intent. OpenAPI gets away with a warning,
    /// and then `outcome` is what is done about it.
    fn sloppy(&mut self, span: Span, fault: impl Into<String>, outcome: &str) -> &mut Finding {
        if self.rules.is_lenient() {
            self.diagnostics().warn(span, format!("{}; {outcome}", fault.into()))
        } else {
            self.diagnostics().error(span, fault)
        }
    }

    fn repair(&mut self, repair: Repair) {
        self.builder.graph.repair(self.site.id, repair);
    }

    /// Notes for the export that a keyword is read as if it had this value.
    fn set(&mut self, keyword: &str, value: impl Into<serde_json::Value>) {
        self.repair(Repair::Set(keyword.to_owned(), value.into()));
    }

    /// Notes for the export that a keyword is left out.
    fn remove(&mut self, keyword: &str) {
        self.repair(Repair::Remove(keyword.to_owned()));
    }

    /// The subschema under a keyword, or under a key of its value.
    fn child(&mut self, keyword: &str, key: Option<&str>, node: &Node) -> SchemaId {
        let value = self.elsewhere.clone().unwrap_or_else(|| self.site.location.child(keyword));
        self.builder.child(self.site, (keyword, &value), key, node)
    }

    /// Reports a value of the wrong type for a keyword on which no verdict depends.
    fn leave_out(&mut self, keyword: &str, node: &Node, what: &str) {
        let message =
            format!("`{keyword}` must be {what}, not {}; it is left out", node.describe());
        self.diagnostics().warn(node.span, message);
        self.remove(keyword);
    }

    fn expected(&mut self, keyword: &str, node: &Node, what: &str) {
        self.diagnostics()
            .error(node.span, format!("`{keyword}` must be {what}, not {}", node.describe()));
    }

    fn keywords(&mut self) {
        let node = &self.site.node;
        let is_reference = node.get("$ref").is_some() && self.rules.reference_stands_alone();
        // `type` comes first, because it tells what sloppy values were meant to be.
        let (kind, others): (Vec<_>, Vec<_>) =
            node.entries().partition(|(keyword, _)| *keyword == "type");
        for (keyword, entry) in kind.into_iter().chain(others) {
            let (span, vocabulary) = (entry.key, table::vocabulary(keyword, self.rules));
            let Some(value) = &self.value_of(keyword, entry, vocabulary) else { continue };
            match vocabulary {
                None => self.unknown(keyword, span),
                Some(Vocabulary::Inert) => {}
                Some(Vocabulary::Annotation) => self.annotation(keyword, value),
                Some(Vocabulary::Reference) => self.reference(keyword, value),
                Some(_) if is_reference => {
                    let message =
                        format!("`{keyword}` beside `$ref` has no effect in this dialect");
                    self.diagnostics()
                        .warn(span, message)
                        .help("to apply both, put the `$ref` in an `allOf`");
                    self.remove(keyword);
                }
                Some(_)
                    if matches!(value.value, Value::Null)
                        && keyword != "const"
                        && keyword != "type" =>
                {
                    self.sloppy(span, format!("`{keyword}` has no value"), "it is left out");
                    self.remove(keyword);
                }
                Some(Vocabulary::Validation) if self.rules.validation => {
                    self.validation(keyword, value)
                }
                Some(Vocabulary::Applicator) if self.rules.applicators => {
                    self.applicator(keyword, value)
                }
                Some(_) => {
                    _ = self
                        .diagnostics()
                        .warn_once(span, format!("the metaschema turns `{keyword}` off"))
                }
            }
        }
        self.elsewhere = None;
        self.leave_unmatched_keys_unchecked();
        if self.rules.is_lenient() && !is_reference {
            self.extensions();
        }
    }

    /// The value of a keyword, from wherever it is. `None` after an error.
    fn value_of(
        &mut self,
        keyword: &str,
        entry: &Entry,
        vocabulary: Option<Vocabulary>,
    ) -> Option<Node> {
        self.elsewhere = None;
        let mut value = entry.node.clone();
        if self.rules.is_lenient() && takes_reference(keyword, &value) {
            let location;
            (location, value) =
                self.builder.registry.dereference(self.site.location.child(keyword), value)?;
            self.elsewhere = Some(location);
        }
        let diagnostics = self.diagnostics();
        match vocabulary {
            None => {}
            Some(_) if matches!(keyword, "title" | "description" | "deprecated" | "$comment") => {}
            Some(Vocabulary::Inert) if !keyword.starts_with('$') => {}
            Some(Vocabulary::Inert) => diagnostics.rely_on(entry.key),
            Some(Vocabulary::Applicator) if keyword != "discriminator" => {
                diagnostics.rely_on(entry.key);
                if matches!(nesting(keyword, &value), Some(Nesting::Many)) {
                    value.entries().for_each(|(_, member)| diagnostics.rely_on(member.key));
                }
            }
            Some(_) => {
                diagnostics.rely_on(entry.key);
                diagnostics.rely_on_all(&value);
            }
        }
        Some(value)
    }

    fn unknown(&mut self, keyword: &str, span: Span) {
        let extension = keyword.strip_prefix("x-").or(keyword.strip_prefix("X-"));
        let likely = nearest(keyword, table::names())
            .filter(|likely| extension.is_none() || *likely == "x-serializer");
        if extension.is_some() && likely.is_none() {
            return;
        }
        let message = match is_known(keyword) {
            true => format!("`{keyword}` is not a keyword of this dialect, and has no effect"),
            false => format!("unknown keyword `{keyword}` has no effect"),
        };
        if let (Some(finding), Some(likely)) = (
            self.diagnostics().warn_once(span, message),
            likely.filter(|likely| *likely != keyword),
        ) {
            finding.help(format!("did you mean `{likely}`?"));
        }
    }

    fn annotation(&mut self, keyword: &str, node: &Node) {
        match keyword {
            "title" => self.schema.notes.title = self.prose(keyword, node),
            "description" => self.schema.notes.description = self.prose(keyword, node),
            "default" => {
                let value = self.value_of_type(node);
                if value != node.to_json() {
                    self.set(keyword, value.clone());
                }
                self.schema.notes.default = Some(Rc::new((value, node.span)));
            }
            "deprecated" => self.deprecated(node),
            "readOnly" => self.schema.notes.read_only = self.flag(keyword, node),
            "writeOnly" => self.schema.notes.write_only = self.flag(keyword, node),
            "nullable" | "x-nullable" => self.nullable(keyword, node),
            "contentEncoding" => self.content_encoding(node),
            "contentMediaType" => self.media_type(node),
            "x-serializer" => self.settings(node),
            _ => {}
        }
    }

    /// Some specs put their advice here, in place of `true`.
    fn deprecated(&mut self, node: &Node) {
        let is_deprecated = node.as_bool().unwrap_or_else(|| {
            let meant = word_as_flag(node).unwrap_or(!matches!(node.value, Value::Null));
            let message = format!("`deprecated` must be a boolean; it is read as {meant}");
            self.diagnostics().warn(node.span, message);
            self.set("deprecated", meant);
            meant
        });
        self.schema.notes.deprecated = is_deprecated;
    }

    fn settings(&mut self, node: &Node) {
        let mut settings: Settings = settings::read(node, self.diagnostics());
        if let Some(relation) = &mut settings.relation
            && let Some(to) = relation.keys.to.clone()
        {
            relation.value.target = self
                .by_name(&to, to.span)
                .map_err(|fault| fault.report(to.span, self.diagnostics()))
                .ok();
            self.builder.related.extend(relation.target);
        }
        self.schema.settings = Some(Rc::new(settings));
    }

    /// The schema of a component's name, or of a reference.
    fn by_name(&mut self, name: &str, span: Span) -> Result<SchemaId, Unresolved> {
        let (registry, resource) = (&mut self.builder.registry, self.site.resource);
        let containers = ["#/components/schemas", "#/definitions", "#/$defs"];
        let container = containers
            .into_iter()
            .find(|container| registry.resolve(resource, container).is_ok())
            .unwrap_or(containers[0]);
        let as_name = format!("{container}/{name}");
        let reference = if name.contains(['#', '/'])
            || (name.contains('.') && registry.resolve(resource, &as_name).is_err())
        {
            name
        } else {
            &as_name
        };
        registry.resolve(resource, reference)?;
        self.builder.reference(self.site, reference, span, None).ok_or(Unresolved::Malformed)
    }

    fn nullable(&mut self, keyword: &str, node: &Node) {
        self.schema.nullable |= self.flag(keyword, node);
        let is_versioned = self
            .builder
            .registry
            .documents
            .first()
            .is_some_and(|(_, root)| root.get("openapi").is_some());
        if self.schema.nullable
            && self.rules.flavor == super::registry::Flavor::OpenApi31
            && is_versioned
        {
            let message =
                format!("`{keyword}` is not a keyword since OpenAPI 3.1; it is read as in 3.0");
            if let Some(finding) = self.diagnostics().warn_once(node.span, message) {
                finding.help("add \"null\" to `type` instead");
            }
        }
    }

    /// Text for people. An unquoted `2024` is as good as any.
    fn prose(&mut self, keyword: &str, node: &Node) -> Option<Rc<str>> {
        match &node.value {
            Value::String(text) => Some(Rc::clone(text)).filter(|text| !text.trim().is_empty()),
            Value::Null => None,
            Value::Boolean(_) | Value::Number(_) => {
                let text =
                    self.builder.registry.sources.spelling(node.span).map(Rc::<str>::from)?;
                self.set(keyword, &*text);
                Some(text)
            }
            _ => {
                self.diagnostics()
                    .warn(node.span, format!("`{keyword}` is not text, and is left out"));
                self.remove(keyword);
                None
            }
        }
    }

    fn flag(&mut self, keyword: &str, node: &Node) -> bool {
        let meant = word_as_flag(node);
        match (node.as_bool(), meant) {
            (Some(_), _) => {}
            (None, Some(flag)) => {
                let fault = format!("`{keyword}` must be a boolean");
                self.sloppy(node.span, fault, &format!("it is read as {flag}"));
                self.set(keyword, flag);
            }
            (None, None) => self.expected(keyword, node, "a boolean"),
        }
        node.as_bool().or(meant).unwrap_or(false)
    }
}

/// YAML 1.1 had more words for booleans.
fn word_as_flag(node: &Node) -> Option<bool> {
    match node.as_str()?.to_lowercase().as_str() {
        "true" | "yes" | "on" => Some(true),
        "false" | "no" | "off" => Some(false),
        _ => None,
    }
}
