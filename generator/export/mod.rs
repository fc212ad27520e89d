//! The one-file OpenAPI document to publish: what the service really sends and accepts.

mod bundle;
mod components;
mod operations;

use std::path::Path;

use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::load::{Document, FileId, Node, Sources};
use crate::{Error, ir, load, schema};

const SCHEMAS: &str = "#/components/schemas/";

/// As YAML if `path` says so, and otherwise as JSON. `None` after an error.
pub(crate) fn text(
    file: FileId,
    document: Document,
    options: &Options,
    path: &Path,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Result<Option<String>, Error> {
    if document.root.get("openapi").is_none() {
        diagnostics.error(document.root.span, "only an OpenAPI 3 document can be exported");
        return Ok(None);
    }
    let Some(mut root) = bundle::bundle(file, &document, options, sources, diagnostics) else {
        return Ok(None);
    };
    // Every operation's types, and nothing that is only about Rust.
    let options = Options {
        unknown_fields: options.unknown_fields,
        read_only: options.read_only,
        formats: options.formats,
        operations: true,
        ..Options::default()
    };
    let bundled = Document { root: root.clone(), ..document };
    let Some(graph) = schema::build(file, bundled, &options, sources, diagnostics) else {
        return Ok(None);
    };
    let module = ir::lower(&graph, &options, diagnostics);
    if diagnostics.has_errors() {
        return Ok(None);
    }
    let mut components = components::Components::new(&graph, &module, &root);
    operations::spell_out(&mut root, &mut components, diagnostics);
    components.add_to(&mut root);
    remove_settings(&mut root, false);

    let is_yaml = path.extension().is_some_and(|extension| {
        extension.eq_ignore_ascii_case("yaml") || extension.eq_ignore_ascii_case("yml")
    });
    let text = if is_yaml {
        load::to_yaml(&root)
    } else {
        serde_json::to_string_pretty(&root)
            .map(|json| json + "\n")
            .map_err(|error| error.to_string())
    };
    text.map(Some).map_err(Error::usage)
}

/// Whether a key holds data, in which `$ref` and `x-serializer` mean nothing.
fn is_data(key: &str) -> bool {
    matches!(key, "example" | "default" | "const" | "enum" | "value")
}

/// Whether the keys under a key are names that the author chose.
fn holds_names(key: &str) -> bool {
    matches!(
        key,
        "properties"
            | "patternProperties"
            | "schemas"
            | "$defs"
            | "definitions"
            | "responses"
            | "headers"
            | "parameters"
            | "examples"
    )
}

fn remove_settings(node: &mut Node, are_names: bool) {
    if !are_names {
        node.remove("x-serializer");
    }
    for (key, child) in
        node.children_mut().into_iter().filter(|(key, _)| are_names || !is_data(key))
    {
        remove_settings(child, !are_names && holds_names(key) && child.as_mapping().is_some());
    }
}
