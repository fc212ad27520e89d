//! The one-file OpenAPI document to publish: what the service really sends and accepts.

mod bundle;
mod components;
mod context;
mod nullable;
mod objects;
mod operations;
#[cfg(feature = "samples")]
pub(crate) mod published;
mod refusals;
mod repairs;
mod replies;
mod requests;
mod selection;
mod sides;
mod usage;

use std::collections::HashSet;
use std::path::Path;

use crate::analysis::Analysis;
use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::load::{Document, FileId, Node, Sources, Span};
use crate::{Error, load, schema};
use context::Context;
use nullable::Version;

const SCHEMAS: &str = "#/components/schemas/";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Publication,
    /// It is only read again, and may say what no OpenAPI document can.
    #[cfg(feature = "diff")]
    Comparison,
    /// The same, for the replies of the mock.
    #[cfg(feature = "samples")]
    Mock,
}

impl Purpose {
    /// A sample of a list with a `separator` is made as a list, and joined afterwards.
    fn joins_lists(self) -> bool {
        #[cfg(feature = "samples")]
        if self == Self::Mock {
            return false;
        }
        true
    }
}

/// Each node keeps the place of what it was made from. `None` after an error.
pub(crate) fn document(
    file: FileId,
    document: Document,
    options: &Options,
    purpose: Purpose,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Node> {
    if document.root.get("openapi").is_none() {
        diagnostics.error(document.root.span, "only an OpenAPI 3 document can be exported");
        return None;
    }
    // The bundle has other schemas than the spec, so it is analysed by itself.
    let mut root = bundle::bundle(file, &document, options, sources, diagnostics)?;
    let (options, bundled) = (options.for_export(), Document { root: root.clone(), ..document });
    let Analysis { mut graph, contract, module, serializers } =
        Analysis::of(file, bundled, &options, sources, diagnostics)?;
    repairs::apply(&mut root, &mut graph, &options);
    let unused = usage::unused(&root);
    let mut components = components::Components::new(&graph, &module, &serializers, &root);
    operations::spell_out(&mut root, &contract, &mut components);
    components.add_to(&mut root, contract.operations.is_empty());
    // A refusal answers only a request that was not valid, so a new one breaks no client.
    if options.server && purpose == Purpose::Publication {
        refusals::list(&mut root, &contract, &graph, diagnostics);
    }
    #[cfg(feature = "samples")]
    if purpose != Purpose::Publication {
        context::walk(&mut root, Context::Object, &mut published::expose);
    }
    finish(&mut root, &graph, purpose);
    if purpose == Purpose::Publication && !contract.operations.is_empty() {
        usage::remove_unused(&mut root, &unused);
    }
    Some(root)
}

/// As YAML if `path` says so, and otherwise as JSON.
pub(crate) fn text(root: &Node, path: &Path) -> Result<String, Error> {
    let is_yaml = path.extension().is_some_and(|extension| {
        extension.eq_ignore_ascii_case("yaml") || extension.eq_ignore_ascii_case("yml")
    });
    let text = if is_yaml {
        load::to_yaml(root)
    } else {
        serde_json::to_string_pretty(root)
            .map(|json| json + "\n")
            .map_err(|error| error.to_string())
    };
    text.map_err(Error::usage)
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
    let kept =
        ["title", "nullable", "readOnly", "writeOnly", "deprecated", "x-guards", "x-effects"];
    let kept = kept.into_iter().filter_map(|key| Some((key, schema.get(key)?.clone())));
    *schema = Node::mapping(kept.collect::<Vec<_>>(), schema.span);
    schema.set_json(
        "type",
        if has_null { serde_json::json!(["string", "null"]) } else { "string".into() },
    );
    schema.set_json("description", description);
}

/// The settings that say which values are valid. What is not published keeps them, for the solver.
const OF_VALUES: [&str; 4] = ["max-digits", "decimal-places", "image", "separator"];

/// Removes the settings, and says by the letter what the rest means.
fn finish(root: &mut Node, graph: &schema::Graph, purpose: Purpose) {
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
            if purpose.joins_lists() {
                join_list(node);
            }
            nullable::spell_out(node, version, family.contains(&node.span));
        }
        if matches!(context, Context::Schema | Context::Object | Context::Operation) {
            let settings = node.remove("x-serializer").filter(|_| purpose != Purpose::Publication);
            let kept = OF_VALUES
                .iter()
                .filter_map(|&key| Some((key, settings.as_ref()?.get(key)?.clone())));
            let kept = Vec::from_iter(kept);
            if !kept.is_empty() {
                node.set("x-serializer", Node::mapping(kept, node.span));
            }
        }
    });
}
