//! The one-file OpenAPI document to publish: what the service really sends and accepts.

mod bundle;
mod components;
mod context;
mod nullable;
mod objects;
mod operations;
mod repairs;
mod replies;
mod requests;
mod sides;

use std::collections::HashSet;
use std::path::Path;

use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::load::{Document, FileId, Node, Sources, Span};
use crate::{Error, ir, load, schema, serializers};
use context::Context;
use nullable::Version;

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
        edition: options.edition,
        open_enums: options.open_enums,
        operations: true,
        ..Options::default()
    };
    let bundled = Document { root: root.clone(), ..document };
    let Some(mut graph) = schema::build(file, bundled, &options, sources, diagnostics) else {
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
    repairs::apply(&mut root, &mut graph, &options);
    let mut components = components::Components::new(&graph, &module, &serializers, &root);
    operations::spell_out(&mut root, &mut components, options.edition, diagnostics);
    components.add_to(&mut root);
    finish(&mut root, &graph);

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

/// A reference to a place in the document.
fn reference_to(pointer: &str) -> String {
    const IN_FRAGMENT: &percent_encoding::AsciiSet =
        &percent_encoding::CONTROLS.add(b' ').add(b'%').add(b'{').add(b'}');
    format!("#{}", percent_encoding::utf8_percent_encode(pointer, IN_FRAGMENT))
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

/// Removes the settings, and says by the letter what the rest means.
fn finish(root: &mut Node, graph: &schema::Graph) {
    let version = Version::of(root);
    let in_unions =
        graph.ids().flat_map(|id| graph[id].unions.iter().map(move |union| (id, union)));
    let family =
        in_unions.filter(|(_, union)| union.discriminator.is_some()).flat_map(|(id, union)| {
            union.branches.iter().copied().chain([id]).filter_map(|own| graph.named(own))
        });
    let family: HashSet<Span> = family.map(|id| graph[id].span).collect();
    context::walk(root, Context::Object, &mut |node, context| {
        if context == Context::Schema {
            join_list(node);
            nullable::spell_out(node, version, family.contains(&node.span));
        }
        if matches!(context, Context::Schema | Context::Object | Context::Operation) {
            node.remove("x-serializer");
        }
    });
}
