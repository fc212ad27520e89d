//! Points each operation at the sides of its schemas, and gives it the parameters of a selection.

use super::components::Components;
use super::sides::{Demand, Direction, Shaping, Side};
use crate::diagnostic::Diagnostics;
use crate::load::Node;
use crate::schema::METHODS;
use crate::schema::settings::{self, OperationSettings};

const SELECTION: [(&str, &str); 3] = [
    ("fields", "Only these properties, with commas between them. Dots lead into nested objects."),
    ("omit", "Not these properties, with commas between them."),
    (
        "expand",
        "The relations to nest and the deferred properties to add, with commas between them. `*` is all.",
    ),
];

pub(super) fn spell_out(
    root: &mut Node,
    components: &mut Components<'_>,
    diagnostics: &mut Diagnostics,
) {
    let document = root.clone();
    for (_, path_item) in root.child_mut("paths").map(Node::children_mut).unwrap_or_default() {
        for (method, operation) in
            path_item.children_mut().into_iter().filter(|(method, _)| METHODS.contains(method))
        {
            let settings: OperationSettings = operation
                .get("x-serializer")
                .map(|node| settings::read(node, diagnostics))
                .unwrap_or_default();
            let demand = match method {
                "patch" => Demand::Patch,
                "put" => Demand::Replace,
                _ => Demand::Create,
            };
            if let Some(body) = operation.child_mut("requestBody") {
                // In a PATCH of a list, each item is a patch.
                each_core(body, &document, &mut |schema| {
                    let views = views_of(schema, components).into_iter().flatten();
                    let view = views
                        .map(Some)
                        .position(|view| view == settings.view.as_ref().map(|name| &*name.value));
                    components.rewrite(schema, Side::request(demand, view.unwrap_or(0)), false);
                });
            }
            let responses =
                operation.child_mut("responses").map(Node::children_mut).unwrap_or_default();
            for (_, response) in responses.into_iter().filter(|(status, _)| status.starts_with('2'))
            {
                each_core(response, &document, &mut |schema| {
                    let side = reply_side(schema, &settings, components, diagnostics);
                    components.rewrite(schema, side, false);
                });
            }
            if settings::is_on(&settings.selection) {
                add_selection(operation);
            }
        }
    }
}

/// Changes each schema of a body or a response; of a list, that of its items. A shared one that
/// this changes is copied into its place.
fn each_core(holder: &mut Node, document: &Node, change: &mut impl FnMut(&mut Node)) {
    let shared = holder.text("$ref").and_then(|reference| {
        reference.split('/').skip(1).try_fold(document, |node, key| node.child(key))
    });
    let mut own = shared.unwrap_or(holder).clone();
    let before = own.to_json();
    for (_, media) in own.child_mut("content").map(Node::children_mut).unwrap_or_default() {
        match media.child_mut("schema") {
            Some(schema) if schema.get("items").is_some() => {
                schema.child_mut("items").into_iter().for_each(&mut *change)
            }
            schema => schema.into_iter().for_each(&mut *change),
        }
    }
    if own.to_json() != before {
        *holder = own;
    }
}

fn views_of<'a>(schema: &Node, components: &Components<'a>) -> Option<Vec<&'a str>> {
    components.views(components.target(schema.text("$ref")?)?)
}

fn reply_side(
    schema: &Node,
    settings: &OperationSettings,
    components: &Components<'_>,
    diagnostics: &mut Diagnostics,
) -> Side {
    let views = views_of(schema, components);
    let keys = [
        ("view", settings.view.as_ref().map(|own| own.span)),
        ("selection", settings.selection.as_ref().map(|own| own.span)),
    ];
    if let (None, Some((key, span))) =
        (&views, keys.into_iter().find_map(|(key, span)| Some((key, span?))))
    {
        diagnostics.error(span, format!("`{key}` needs a reply that refers to a schema with a serializer, or is a list of such"));
    }
    let view = settings.view.as_ref().zip(views).and_then(|(name, views)| {
        let index = views.iter().position(|view| **view == *name.value);
        if index.is_none() {
            diagnostics
                .error(name.span, format!("the reply has no view `{}`", name.value))
                .suggest(name, views);
        }
        index
    });
    let shaping =
        if settings::is_on(&settings.selection) { Shaping::Selection } else { Shaping::Nothing };
    Side { view: view.unwrap_or(0), direction: Direction::Reply(shaping) }
}

fn add_selection(operation: &mut Node) {
    let mut parameters = operation.get("parameters").map(Node::items).unwrap_or_default().to_vec();
    for (name, description) in SELECTION {
        if !parameters.iter().any(|parameter| parameter.text("name") == Some(name)) {
            let mut parameter = Node::mapping([], operation.span);
            [("name", name), ("in", "query"), ("description", description)]
                .into_iter()
                .for_each(|(key, text)| parameter.set_json(key, text));
            parameter.set_json("schema", serde_json::json!({ "type": "string" }));
            parameters.push(parameter);
        }
    }
    operation.set("parameters", Node::list(parameters, operation.span));
}
