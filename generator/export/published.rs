//! A spec as its clients meet it.

use super::context::Context;
pub(crate) use super::selection::NAMES;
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

/// The graph of a spec with all its operations. Its spans are those of the spec.
pub(crate) struct Published {
    pub(crate) graph: Graph,
    /// Whether it is the graph of the export, in which the contract is spelt out.
    #[cfg_attr(not(feature = "diff"), expect(dead_code))]
    pub(crate) is_exported: bool,
}

/// A client needs the routes and the security, and no serializer has a say in its types.
fn for_a_client(options: &Options) -> Options {
    Options { client: true, server: false, only: Vec::new(), ..options.clone() }
}

impl Published {
    /// Only a spec with settings has to be exported.
    pub(crate) fn of(
        file: FileId,
        spec: Document,
        options: &Options,
        purpose: Purpose,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let is_open_api = spec.root.get("openapi").is_some();
        if !(is_open_api && has_settings(&spec.root)) {
            let graph =
                schema::build(file, spec.clone(), &for_a_client(options), sources, diagnostics)?;
            if !is_open_api || graph.ids().all(|id| graph[id].settings.is_none()) {
                return Some(Self { graph, is_exported: false });
            }
        }
        Self::exported(file, spec, options, purpose, sources, diagnostics)
    }

    pub(crate) fn exported(
        file: FileId,
        mut spec: Document,
        options: &Options,
        purpose: Purpose,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        spec.root = document(file, spec.clone(), options, purpose, sources, diagnostics)?;
        // Whatever the export has to be warned of, the spec has been.
        let mut again = Diagnostics::default();
        let graph = schema::build(file, spec, &for_a_client(options), sources, &mut again);
        diagnostics.add_errors_of(again);
        Some(Self { graph: graph?, is_exported: true })
    }
}

/// The settings that have a hook judge a value. A comparison finds them under this key.
pub(crate) const GUARDS: (&str, &[&str]) = (
    "x-guards",
    &[
        "visible",
        "writable",
        "filter",
        "validate",
        "validate-nested",
        "rules",
        "unique",
        "unique-together",
    ],
);

/// The same for those that a client can notice, though no schema shows them. A dot leads into a setting.
pub(crate) const EFFECTS: (&str, &[&str]) = (
    "x-effects",
    &[
        "blank-as-null",
        "case",
        "image",
        "trim",
        "choose-view",
        "link",
        "max-expand",
        "order-by",
        "relation.by",
        "relation.link",
        "relation.text",
        "separator",
    ],
);

const OF_A_JOINED_LIST: [&str; 4] = ["items", "minItems", "maxItems", "uniqueItems"];

/// Puts what a comparison needs where the graph will have it: what the settings do, the names that a
/// selection takes, and each reply's `x-unselected` as a media type of its own.
pub(super) fn expose(node: &mut Node, context: Context) {
    if context == Context::Schema
        && let Some(settings) = node.get("x-serializer").cloned()
    {
        for (mark, paths) in [GUARDS, EFFECTS] {
            let at = |path: &str| path.split('.').try_fold(&settings, |own, key| own.get(key));
            let found = paths.iter().filter_map(|&path| Some((path, at(path)?.clone())));
            node.set(mark, Node::mapping(found, node.span));
        }
        // A list with a `separator` is about to become a string, which says nothing of its items.
        for key in OF_A_JOINED_LIST.into_iter().filter(|_| settings.get("separator").is_some()) {
            if let Some((value, effects)) = node.get(key).cloned().zip(node.child_mut(EFFECTS.0)) {
                effects.set(key, value);
            }
        }
    }
    if let Some((names, schema)) = node.get(NAMES).cloned().zip(node.child_mut("schema")) {
        schema.set(NAMES, names);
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
