//! A spec as its clients meet it.

use super::{Purpose, document};
use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::load::{Document, FileId, Node, Sources};
use crate::schema::{self, Graph};

/// In the media type of what a reply is if its client selects nothing.
pub(crate) const UNSELECTED_PARAMETER: &str = "selection=none";

fn has_settings(node: &Node) -> bool {
    node.get("x-serializer").is_some()
        || node.entries().map(|(_, entry)| &entry.node).chain(node.items()).any(has_settings)
}

/// The graph of a spec with all its operations. If it has settings, it is the graph of its export, in
/// which the contract is spelt out. Its spans are those of the spec in any case.
pub(crate) fn graph(
    file: FileId,
    mut spec: Document,
    options: &Options,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Graph> {
    // A client needs the routes and the security, and no serializer has a say in its types.
    let reading = Options { client: true, server: false, only: Vec::new(), ..options.clone() };
    let is_open_api = spec.root.get("openapi").is_some();
    if !(is_open_api && has_settings(&spec.root)) {
        let graph = schema::build(file, spec.clone(), &reading, sources, diagnostics)?;
        if !is_open_api || graph.ids().all(|id| graph[id].settings.is_none()) {
            return Some(graph);
        }
    }
    spec.root = document(file, spec.clone(), options, Purpose::Comparison, sources, diagnostics)?;
    // Whatever the export has to be warned of, the spec has been.
    let mut again = Diagnostics::default();
    let graph = schema::build(file, spec, &reading, sources, &mut again);
    diagnostics.add_errors_of(again);
    graph
}

/// Makes each reply's `x-unselected` a media type of its own, and marks what a hook judges.
pub(super) fn expose(node: &mut Node, context: super::context::Context) {
    use super::context::Context;
    const GUARDS: [&str; 8] = [
        "visible",
        "writable",
        "filter",
        "validate",
        "validate-nested",
        "rules",
        "unique",
        "unique-together",
    ];
    if context == Context::Schema
        && let Some(settings) = node.get("x-serializer").cloned()
    {
        let guards = settings.entries().filter(|(key, _)| GUARDS.contains(key));
        node.set(
            "x-guards",
            Node::mapping(guards.map(|(key, entry)| (key, entry.node.clone())), node.span),
        );
    }
    let Some(content) = node.child_mut("content").filter(|_| context == Context::Object) else {
        return;
    };
    for (name, entry) in content.clone().entries() {
        let unselected =
            |key| Some((key, entry.node.get(key)?.get(super::selection::UNSELECTED)?.clone()));
        let schemas: Vec<_> = ["schema", "itemSchema"].into_iter().filter_map(unselected).collect();
        if !schemas.is_empty() {
            content.set(
                &format!("{name}; {UNSELECTED_PARAMETER}"),
                Node::mapping(schemas, entry.node.span),
            );
        }
    }
}
