//! Which components does a document use?

use std::collections::HashSet;

use percent_encoding::percent_decode_str;

use crate::load::{Node, Value};

/// Those that only a reference can use. Security schemes are used by name.
const SECTIONS: [&str; 5] = ["schemas", "responses", "requestBodies", "mediaTypes", "pathItems"];

/// A section of `components`, and a name in it.
type Component = (String, String);

fn all(root: &Node) -> Vec<Component> {
    let names = |section: &'static str| {
        let entries = root
            .get("components")
            .and_then(|own| own.get(section))
            .into_iter()
            .flat_map(Node::entries);
        entries.map(move |(name, _)| (section.to_owned(), name.to_owned()))
    };
    SECTIONS.into_iter().flat_map(names).collect()
}

/// Any text that points into `components` counts, so nothing that may be meant is lost.
fn add_references(node: &Node, found: &mut Vec<Component>) {
    if let Value::String(text) = &node.value
        && let Some(pointer) = text.strip_prefix("#/components/")
    {
        let pointer = percent_decode_str(pointer).decode_utf8_lossy();
        let mut keys = pointer.split('/').map(|key| key.replace("~1", "/").replace("~0", "~"));
        found.extend(keys.next().zip(keys.next()));
    }
    // These name a schema, with no pointer.
    let mapping = node.get("discriminator").and_then(|own| own.get("mapping"));
    let mapped =
        mapping.into_iter().flat_map(Node::entries).filter_map(|(_, own)| own.node.as_str());
    let related = node.get("relation").and_then(|own| own.text("to"));
    found.extend(mapped.chain(related).map(|name| ("schemas".to_owned(), name.to_owned())));
    let children = node.entries().map(|(_, entry)| &entry.node).chain(node.items());
    children.for_each(|child| add_references(child, found));
}

/// What the document reaches from its operations, and from these components.
fn used(root: &Node, mut pending: Vec<Component>) -> HashSet<Component> {
    let components = root.get("components");
    let outside = root.entries().filter(|(key, _)| *key != "components");
    let unlisted =
        components.into_iter().flat_map(Node::entries).filter(|(key, _)| !SECTIONS.contains(key));
    outside.chain(unlisted).for_each(|(_, entry)| add_references(&entry.node, &mut pending));
    let schemas = components.and_then(|own| own.get("schemas"));
    let mut found = HashSet::new();
    while let Some(component) = pending.pop() {
        let node = components.and_then(|own| own.get(&component.0)?.get(&component.1));
        let Some(node) = node.filter(|_| found.insert(component.clone())) else { continue };
        add_references(node, &mut pending);
        // A parent with a discriminator does not name its children.
        for (name, child) in schemas
            .filter(|_| node.get("discriminator").is_some())
            .into_iter()
            .flat_map(Node::entries)
        {
            let mut parents = Vec::new();
            child.node.get("allOf").into_iter().for_each(|own| add_references(own, &mut parents));
            pending.extend(
                parents.contains(&component).then(|| ("schemas".to_owned(), name.to_owned())),
            );
        }
    }
    found
}

pub(super) fn unused(root: &Node) -> Vec<Component> {
    let used = used(root, Vec::new());
    all(root).into_iter().filter(|own| !used.contains(own)).collect()
}

/// `kept` are those that the spec's own operations do not use, and that it publishes on purpose.
pub(super) fn remove_unused(root: &mut Node, kept: &[Component]) {
    let (used, all) = (used(root, kept.to_vec()), all(root));
    let Some(components) = root.child_mut("components") else { return };
    for (section, name) in all.into_iter().filter(|own| !used.contains(own)) {
        let Some(entries) = components.child_mut(&section) else { continue };
        entries.remove(&name);
        if entries.entries().next().is_none() {
            components.remove(&section);
        }
    }
}
