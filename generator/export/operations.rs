//! Points each operation at the sides of its schemas, and gives it the parameters of a selection.

use percent_encoding::percent_decode_str;

use super::components::Components;
use super::sides::{Demand, Direction, Shaping, Side};
use crate::config::Edition;
use crate::diagnostic::Diagnostics;
use crate::ir::Change;
use crate::load::Node;
use crate::schema::settings::{self, OperationSettings};
use crate::schema::{DESCRIBES_PATCH, METHODS};

const SELECTION: [(&str, &str); 3] = [
    ("fields", "Only these properties, with commas between them. Dots lead into nested objects."),
    ("omit", "Not these properties, with commas between them."),
    (
        "expand",
        "The relations to nest and the deferred properties to add, with commas between them. `*` is all.",
    ),
];

/// Who sends an operation's request.
#[derive(Clone, Copy, PartialEq)]
enum Sender {
    Client,
    /// It is a webhook or a callback.
    Service,
}

struct Spelling<'s, 'a> {
    /// As it was, to look references up in.
    document: Node,
    components: &'s mut Components<'a>,
    edition: Edition,
    diagnostics: &'s mut Diagnostics,
}

pub(super) fn spell_out(
    root: &mut Node,
    components: &mut Components<'_>,
    edition: Edition,
    diagnostics: &mut Diagnostics,
) {
    let mut spelling = Spelling { document: root.clone(), components, edition, diagnostics };
    for (section, sender) in
        [("paths", Sender::Client), ("webhooks", Sender::Service), ("x-webhooks", Sender::Service)]
    {
        spelling.path_items(root.child_mut(section), sender, 0);
    }
    let Some(shared) = root.child_mut("components") else { return };
    for (_, callback) in shared.child_mut("callbacks").map(Node::children_mut).unwrap_or_default() {
        spelling.path_items(Some(callback), Sender::Service, 0);
    }
    // One that is used has been copied to its place if it had to change there.
    spelling.path_items(shared.child_mut("pathItems"), Sender::Client, 0);
}

/// The end of a chain of references inside the document.
fn resolved<'n>(mut node: &'n Node, document: &'n Node) -> &'n Node {
    for _ in 0..32 {
        let Some(reference) = node.text("$ref") else { break };
        let pointer = percent_decode_str(reference).decode_utf8_lossy();
        let mut keys =
            pointer.split('/').skip(1).map(|key| key.replace("~1", "/").replace("~0", "~"));
        let Some(target) = keys.try_fold(document, |node, key| node.child(&key)) else { break };
        node = target;
    }
    node
}

impl Spelling<'_, '_> {
    /// Changes what a node is or refers to. A shared one that this changes is copied into its place.
    fn change(&mut self, node: &mut Node, change: impl FnOnce(&mut Self, &mut Node)) {
        if node.text("$ref").is_none() {
            return change(self, node);
        }
        let mut own = resolved(node, &self.document).clone();
        node.entries()
            .filter(|(key, _)| *key != "$ref")
            .for_each(|(key, entry)| own.set(key, entry.node.clone()));
        let before = own.to_json();
        change(self, &mut own);
        if own.to_json() != before {
            *node = own;
        }
    }

    /// `depth` counts the callbacks around them.
    fn path_items(&mut self, all: Option<&mut Node>, sender: Sender, depth: usize) {
        for (path, item) in all.map(Node::children_mut).unwrap_or_default() {
            if !path.starts_with("x-") {
                self.path_item(item, sender, depth);
            }
        }
    }

    fn path_item(&mut self, item: &mut Node, sender: Sender, depth: usize) {
        // A shared one is about to be spelt out as a client's.
        if sender == Sender::Service && item.text("$ref").is_some() {
            *item = resolved(item, &self.document).clone();
        }
        self.change(item, |this, item| {
            let shared = item.get("parameters").cloned();
            for (key, child) in item.children_mut() {
                let operations = match key {
                    "additionalOperations" => child.children_mut(),
                    method if METHODS.contains(&method) => vec![(method, child)],
                    _ => continue,
                };
                for (method, operation) in operations {
                    this.operation(operation, &method.to_lowercase(), sender, shared.as_ref());
                    // A shared callback is spelt out among the components.
                    let callbacks = operation.child_mut("callbacks").filter(|_| depth < 4);
                    for (_, callback) in callbacks.map(Node::children_mut).unwrap_or_default() {
                        this.path_items(Some(callback), Sender::Service, depth + 1);
                    }
                }
            }
        });
    }

    /// `shared` has the parameters of its path.
    fn operation(
        &mut self,
        operation: &mut Node,
        method: &str,
        sender: Sender,
        shared: Option<&Node>,
    ) {
        let settings: OperationSettings = operation
            .get("x-serializer")
            .map(|node| settings::read(node, self.diagnostics))
            .unwrap_or_default();
        let as_reply = &mut |this: &mut Self, _: &str, schema: &mut Node| {
            let side = reply_side(schema, &settings, this.components, this.diagnostics);
            this.components.rewrite(schema, side, false);
        };
        let is_spelt_out = operation.get(DESCRIBES_PATCH).and_then(Node::as_bool) == Some(true);
        let mut has_patch = false;
        match (sender, operation.child_mut("requestBody")) {
            (_, None) => {}
            (Sender::Service, Some(body)) => self.each_core(body, as_reply),
            (Sender::Client, Some(body)) => {
                self.each_core(body, &mut |this, media_type, schema| {
                    let views = views_of(schema, this.components).into_iter().flatten();
                    let view = views
                        .map(Some)
                        .position(|view| view == settings.view.as_ref().map(|name| &*name.value));
                    let demand = if is_spelt_out {
                        Demand::Create
                    } else {
                        this.demand(method, media_type, schema)
                    };
                    this.components.rewrite(
                        schema,
                        Side::request(demand, view.unwrap_or(0)),
                        false,
                    );
                    // A plain object that is written inside the operation stays as it is.
                    has_patch |= demand == Demand::Patch && schema.get("$ref").is_some();
                })
            }
        }
        if has_patch {
            operation.set_json(DESCRIBES_PATCH, true);
        }
        let responses = operation.child_mut("responses").filter(|_| sender == Sender::Client);
        for (status, response) in responses.map(Node::children_mut).unwrap_or_default() {
            if status.starts_with('2') {
                self.each_core(response, as_reply);
            }
        }
        if settings::is_on(&settings.selection) && sender == Sender::Client {
            self.add_selection(operation, shared);
        }
    }

    fn demand(&self, method: &str, media_type: &str, schema: &Node) -> Demand {
        let is_patch = match self.edition.has(Change::PatchByMediaType) {
            true => {
                let target = self.components.core(schema);
                let has_serializer =
                    target.is_some_and(|id| self.components.module[id].origin.is_served);
                media_type.contains("merge-patch+json") || (method == "patch" && has_serializer)
            }
            false => method == "patch",
        };
        match method {
            _ if is_patch => Demand::Patch,
            "put" => Demand::Replace,
            _ => Demand::Create,
        }
    }

    /// Changes each schema of a body or a response, given its media type; of a list, that of its
    /// items. So in a PATCH of a list, each item is a patch.
    fn each_core(
        &mut self,
        holder: &mut Node,
        change: &mut impl FnMut(&mut Self, &str, &mut Node),
    ) {
        self.change(holder, |this, holder| {
            for (name, media) in
                holder.child_mut("content").map(Node::children_mut).unwrap_or_default()
            {
                this.change(media, |this, media| {
                    let schemas = media.children_mut().into_iter();
                    for (_, schema) in
                        schemas.filter(|(key, _)| matches!(*key, "schema" | "itemSchema"))
                    {
                        match schema.child_mut("items") {
                            Some(items) => change(this, name, items),
                            None => change(this, name, schema),
                        }
                    }
                });
            }
        });
    }

    fn add_selection(&self, operation: &mut Node, shared: Option<&Node>) {
        let mut parameters =
            operation.get("parameters").map(Node::items).unwrap_or_default().to_vec();
        for (name, description) in SELECTION {
            let is_it = |parameter: &Node| {
                let parameter = resolved(parameter, &self.document);
                (parameter.text("name"), parameter.text("in")) == (Some(name), Some("query"))
            };
            if !parameters.iter().chain(shared.into_iter().flat_map(Node::items)).any(is_it) {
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
}

fn views_of<'a>(schema: &Node, components: &Components<'a>) -> Option<Vec<&'a str>> {
    components.views(components.core(schema)?)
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
        diagnostics.error(span, format!("`{key}` needs a reply that refers to a schema with a serializer, or is a list or an envelope of such"));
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
