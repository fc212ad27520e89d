//! The parameters `fields`, `omit` and `expand`, and what a reply is without them.

use indexmap::IndexSet;

use super::components::Components;
use crate::contract::Operation;
use crate::load::Node;
use crate::schema::Within;
use crate::serializers::{Kind, SerializerId};

/// On the schema of a reply, the one that it has if the client selects nothing.
pub(crate) const UNSELECTED: &str = "x-unselected";

/// On such a parameter, the names that it takes.
pub(crate) const NAMES: &str = "x-names";

/// How many levels of nested objects the description of `expand` lists.
const LEVELS: usize = 3;

/// More names would not be read by anyone.
const MAX_NAMES: usize = 100;

pub(super) fn add_parameters(node: &mut Node, operation: &Operation, components: &Components<'_>) {
    let Some(content) = operation.contents().find(|own| own.is_selected) else { return };
    let Some(serializer) = components.serializer_of(content) else { return };
    let (mut properties, mut expandable) = (IndexSet::new(), IndexSet::new());
    let views = &components.serializers[serializer].output.views;
    let view = views.iter().position(|own| Some(&own.name) == content.view.as_ref()).unwrap_or(0);
    Names { components, properties: &mut properties, expandable: &mut expandable }
        .add(serializer, view, "", LEVELS);
    let all = [
        (
            "fields",
            "Only these properties, with commas between them. Dots lead into nested objects.",
            &properties,
        ),
        ("omit", "Not these properties, with commas between them.", &properties),
        (
            "expand",
            "The relations to nest and the deferred properties to add, with commas between them. `*` is all.",
            &expandable,
        ),
    ];
    let query =
        operation.endpoint.request.parameters.iter().find(|(within, _)| *within == Within::Query);
    let is_declared =
        |name| query.is_some_and(|(_, root)| components.graph[*root].properties.contains_key(name));
    let mut parameters = node.get("parameters").map(Node::items).unwrap_or_default().to_vec();
    for (name, purpose, names) in all.into_iter().filter(|(name, ..)| !is_declared(*name)) {
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let description = match names.is_empty() {
            true => format!("{purpose} This reply has none."),
            false => format!("{purpose} The names are `{}`.", names.join("`, `")),
        };
        let mut parameter = Node::mapping([], node.span);
        for (key, text) in [("name", name), ("in", "query"), ("description", &description)] {
            parameter.set_json(key, text);
        }
        parameter.set_json("schema", serde_json::json!({ "type": "string" }));
        parameter.set_json(NAMES, names);
        parameters.push(parameter);
    }
    node.set("parameters", Node::list(parameters, node.span));
}

struct Names<'n, 'a> {
    components: &'n Components<'a>,
    properties: &'n mut IndexSet<String>,
    expandable: &'n mut IndexSet<String>,
}

impl Names<'_, '_> {
    fn add(&mut self, serializer: SerializerId, view: usize, prefix: &str, levels: usize) {
        let own = &self.components.serializers[serializer];
        let view = own.output.views.get(view);
        let is_shown = |index: &usize| {
            own.output.choose_view.is_some()
                || view.is_none_or(|view| {
                    view.shown.contains(index) || view.on_request.contains(index)
                })
        };
        let mut inside = Vec::new();
        for (index, member) in
            own.output.members.iter().enumerate().filter(|(index, _)| is_shown(index))
        {
            let nested = view.and_then(|view| view.nested.iter().find(|(own, _)| *own == index));
            let inner = member.inner.map(|inner| (inner, nested.map_or(0, |(_, view)| *view)));
            if own.kind != Kind::Object {
                inside.extend(inner.map(|inner| (inner, prefix.to_owned())));
                continue;
            }
            let name = format!("{prefix}{}", member.key);
            let is_expandable = member.relation.as_ref().map(|own| own.is_expandable);
            let is_nested = is_expandable != Some(false)
                || view.is_some_and(|own| own.expanded.contains(&index));
            inside.extend(inner.filter(|_| is_nested).map(|inner| (inner, format!("{name}."))));
            if is_expandable == Some(true) || member.is_deferred {
                self.expandable.insert(name.clone());
            }
            self.properties.insert(name);
        }
        for ((inner, view), prefix) in inside.into_iter().filter(|_| levels > 1) {
            if self.properties.len() < MAX_NAMES {
                self.add(inner, view, &prefix, levels - 1);
            }
        }
    }
}

/// A selection may drop any property, so the schema of the reply requires none.
pub(super) fn tell_unselected(schema: &mut Node, unselected: Node) {
    let reference = unselected.text("$ref").or_else(|| unselected.get("items")?.text("$ref"));
    if let Some(name) = reference.and_then(|own| own.rsplit('/').next())
        && schema.get("description").is_none()
    {
        let words = if unselected.get("$ref").is_some() { "it" } else { "each item" };
        let text =
            format!("With no `fields`, `omit` or `expand`, {words} has the schema `{name}`.");
        schema.set_json("description", text);
    }
    schema.set(UNSELECTED, unselected);
}
