//! The one-file OpenAPI document to publish: what the service really sends and accepts.

mod bundle;
mod components;
mod objects;
mod operations;
mod replies;
mod requests;
mod sides;

use std::path::Path;

use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::load::{Document, FileId, Node, Sources};
use crate::{Error, ir, load, schema, serializers};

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
    let serializers = serializers::build(&module, &graph, &options, diagnostics);
    if diagnostics.has_errors() {
        return Ok(None);
    }
    let mut components = components::Components::new(&graph, &module, &serializers, &root);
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

/// A list with a `separator` is a string on the wire.
fn join_list(schema: &mut Node) {
    let Some(separator) = schema.get("x-serializer").and_then(|own| own.text("separator")) else {
        return;
    };
    let own = schema.text("description").map_or(String::new(), |own| format!("{own} "));
    let description = format!("{own}A list, with `{separator}` between its items.");
    let types = schema.get("type").map_or(&[][..], Node::items);
    let has_null = types.iter().any(|ty| ty.as_str() == Some("null"));
    let kept = ["title", "nullable", "readOnly", "writeOnly", "deprecated"];
    let kept = kept.into_iter().filter_map(|key| Some((key, schema.get(key)?.clone())));
    *schema = Node::mapping(kept.collect::<Vec<_>>(), schema.span);
    schema.set_json(
        "type",
        if has_null { serde_json::json!(["string", "null"]) } else { "string".into() },
    );
    schema.set_json("description", description);
}

fn remove_settings(node: &mut Node, are_names: bool) {
    if !are_names {
        join_list(node);
        node.remove("x-serializer");
    }
    for (key, child) in
        node.children_mut().into_iter().filter(|(key, _)| are_names || !is_data(key))
    {
        remove_settings(child, !are_names && holds_names(key) && child.as_mapping().is_some());
    }
}
