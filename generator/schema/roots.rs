//! What kind of document the spec is, and which of its schemas are generated.

use std::collections::HashSet;

use super::builder::Builder;
use super::registry::{Flavor, Location, Rules};
use super::{Repair, keywords};
use crate::Dialect;
use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::load::{Document, Node, Sources, Value};

/// How the main document is read, unless it is of no kind that is known.
pub(crate) fn rules(
    document: &Document,
    options: &Options,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Rules> {
    let root = &document.root;
    let rules = |flavor, dialect| Rules {
        dialect,
        flavor,
        validation: true,
        applicators: true,
        syntax: document.syntax,
    };
    let Some(version) = root.get("openapi").or(root.get("swagger")) else {
        if root.get("components").is_some_and(|components| components.get("schemas").is_some()) {
            return Some(rules(Flavor::OpenApi31, Dialect::Draft2020));
        }
        let is_schema = match &root.value {
            Value::Boolean(_) => true,
            Value::Mapping(entries) => {
                entries.is_empty() || entries.keys().any(|key| keywords::is_known(key))
            }
            _ => false,
        };
        if !is_schema {
            diagnostics
                .error(root.span, "this is neither an OpenAPI document nor a JSON Schema")
                .help("expected `openapi`, `swagger`, `components`, or the keywords of a schema");
        }
        return is_schema.then(|| rules(Flavor::JsonSchema, options.dialect));
    };
    // Unquoted, `3.0` is a number.
    let text = version.as_str().or(sources.spelling(version.span)).unwrap_or_default();
    match text.split('.').take(2).collect::<Vec<_>>()[..] {
        ["2" | "3"] | ["2" | "3", "0"] => Some(rules(Flavor::OpenApi30, Dialect::Draft2020)),
        ["3", "1" | "2"] => {
            let dialect = root.text("jsonSchemaDialect").and_then(super::registry::known_dialect);
            Some(rules(Flavor::OpenApi31, dialect.unwrap_or(Dialect::Draft2020)))
        }
        _ => {
            diagnostics
                .error(version.span, format!("unknown OpenAPI version `{text}`"))
                .help("2.0, 3.0, 3.1 and 3.2 are read");
            None
        }
    }
}

/// Reads the schemas that are asked for, and what they need.
pub(super) fn add(builder: &mut Builder<'_>, flavor: Flavor) {
    let document = Location::root(builder.main);
    let mut named: Vec<(Option<String>, Location, Node)> = Vec::new();
    if flavor == Flavor::JsonSchema {
        let root = builder.registry.node(&document);
        named.extend(root.map(|root| (None, document.clone(), root.clone())));
    }
    let first: &[&str] =
        if flavor == Flavor::JsonSchema { &["$defs"] } else { &["components", "schemas"] };
    for path in [first, &["definitions"]] {
        let Some((container, node)) = container(builder, path) else { continue };
        let diagnostics = &mut *builder.registry.diagnostics;
        if !matches!(node.value, Value::Mapping(_) | Value::Null) {
            let message =
                format!("expected a mapping of names to schemas, not {}", node.describe());
            diagnostics.error(node.span, message);
        }
        for (name, entry) in node.entries() {
            if matches!(entry.node.value, Value::Mapping(_) | Value::Boolean(_) | Value::Null) {
                named.push((Some(name.to_owned()), container.child(name), entry.node.clone()));
            } else {
                let what = entry.node.describe();
                diagnostics.warn(
                    entry.key,
                    format!("`{name}` is {what}, not a schema, so it gets no type"),
                );
                builder.graph.repairs.push((container.clone(), Repair::Remove(name.to_owned())));
            }
        }
    }

    let only = &builder.registry.options.only;
    let wants_operations = builder.registry.options.has_operation_types();
    let schema_names = || named.iter().filter_map(|(name, ..)| name.as_deref());
    let wanted: HashSet<&str> = only.iter().map(String::as_str).collect();
    // The entries of `only` that mean a name: as the spec spells it, or as Rust does.
    let asking_for = |name: &str| {
        [wanted.get(name), wanted.get(&*crate::spelling::pascal(name))]
            .into_iter()
            .flatten()
            .copied()
    };
    // A schema that has the name of a tag is what `only` means, unless operations are asked for.
    let for_schemas: HashSet<&str> = schema_names().flat_map(asking_for).collect();
    let has_operations =
        flavor != Flavor::JsonSchema && (wants_operations || for_schemas.len() < wanted.len());
    let operations = if has_operations { builder.operations() } else { Vec::new() };
    let names = || {
        schema_names()
            .chain(operations.iter().flat_map(|operation| &operation.names).map(String::as_str))
    };
    let found: HashSet<&str> = names().flat_map(asking_for).collect();
    for wanted in only.iter().filter(|wanted| !found.contains(wanted.as_str())) {
        builder
            .registry
            .diagnostics
            .error(None, format!("`only`: the spec has no `{wanted}`"))
            .suggest(wanted, names());
    }
    for (name, location, node) in &named {
        if only.is_empty() || name.as_ref().is_some_and(|name| asking_for(name).next().is_some()) {
            builder.registry.diagnostics.rely_on(node.span);
            let id = builder.root(location.clone());
            builder.graph.roots.extend(id);
        }
    }
    builder.read_all();
    let mut meant = Vec::new();
    for (rank, operation) in operations.iter().enumerate() {
        let is_meant = operation
            .names
            .iter()
            .flat_map(|name| asking_for(name))
            .any(|wanted| wants_operations || !for_schemas.contains(wanted));
        if (wants_operations && only.is_empty()) || is_meant {
            meant.push((operation, rank));
        }
    }
    builder.add_operations(&meant);
    builder.read_all();

    // A parent with a discriminator needs its children, and does not name them.
    if builder
        .discriminators
        .iter()
        .any(|declared| builder.graph[declared.schema].unions.is_empty())
    {
        for (_, location, _) in named.iter().filter(|(.., node)| node.get("allOf").is_some()) {
            builder.root(location.clone());
        }
        builder.read_all();
    }
    let roots: indexmap::IndexSet<_> =
        builder.graph.roots.iter().chain(&builder.related).copied().collect();
    builder.graph.roots = roots.into_iter().collect();

    let settings = builder
        .registry
        .node(&document.child("x-serializer"))
        .filter(|_| flavor != Flavor::JsonSchema)
        .cloned();
    settings.iter().for_each(|node| builder.registry.diagnostics.rely_on_all(node));
    builder.graph.settings = settings
        .map(|node| super::settings::read(&node, builder.registry.diagnostics))
        .unwrap_or_default();
}

/// A mapping of names to schemas in the main document. Each step to it may be a reference.
fn container(builder: &mut Builder<'_>, path: &[&str]) -> Option<(Location, Node)> {
    let registry = &mut builder.registry;
    let mut found =
        (Location::root(builder.main), registry.node(&Location::root(builder.main))?.clone());
    for &key in path {
        let entry = found.1.as_mapping()?.get(key)?;
        registry.diagnostics.rely_on(entry.key);
        found = registry.dereference(found.0.child(key), entry.node.clone())?;
        if key == "components" && found.0.pointer.is_empty() {
            registry.components_file = Some(found.0.file);
        }
    }
    Some(found)
}
