//! Points each body of an operation at the side of its schema that the contract gives it.

use std::collections::HashSet;

use super::components::Components;
use super::selection;
use super::sides::{Demand, Direction, Shaping, Side};
use crate::contract::{Action, Content, Contract, Framing, Operation, Route, Unit};
use crate::load::Node;
use crate::schema::{DESCRIBES_PATCH, Location, MediaType};

pub(super) fn spell_out(root: &mut Node, contract: &Contract, components: &mut Components<'_>) {
    let written = root.clone();
    let mut seen = HashSet::new();
    for operation in contract.operations.iter().filter(|own| seen.insert(&own.endpoint.location)) {
        if let Some(node) = root.at_mut(operation.endpoint.location.keys()) {
            Spelling { written: &written, components }.operation(node, operation);
        }
    }
}

struct Spelling<'s, 'a> {
    /// The document as it was, for what operations share.
    written: &'s Node,
    components: &'s mut Components<'a>,
}

/// Changes a node that may be a reference to `target`. What is shared is copied if it changes.
pub(super) fn change(
    node: &mut Node,
    target: &Location,
    written: &Node,
    change: impl FnOnce(&mut Node),
) {
    let shared =
        node.get("$ref").and_then(|_| target.keys().try_fold(written, |own, key| own.child(&key)));
    let Some(mut own) = shared.cloned() else { return change(node) };
    let beside = node.entries().filter(|(key, _)| *key != "$ref");
    beside.for_each(|(key, entry)| own.set(key, entry.node.clone()));
    let before = own.to_json();
    change(&mut own);
    if own.to_json() != before {
        *node = own;
    }
}

impl Spelling<'_, '_> {
    fn operation(&mut self, node: &mut Node, operation: &Operation) {
        let (request, written) = (&operation.endpoint.request, self.written);
        if let (Some(body), Some(target)) = (node.child_mut("requestBody"), &request.location) {
            change(body, target, written, |body| self.contents(body, &operation.body, operation));
        }
        if operation.body.iter().any(|own| own.action.is_some_and(Action::is_patch)) {
            node.set_json(DESCRIBES_PATCH, true);
        }
        for reply in &operation.replies {
            let response = &reply.response;
            if let Some(own) =
                node.at_mut(["responses".to_owned(), response.status.clone()].into_iter())
            {
                change(own, &response.location, written, |own| {
                    self.contents(own, &reply.contents, operation)
                });
            }
        }
        selection::add_parameters(node, operation, self.components);
    }

    /// `holder` is a request body or a response.
    fn contents(&mut self, holder: &mut Node, contents: &[Content], operation: &Operation) {
        let listed = holder.child_mut("content").map(Node::children_mut).unwrap_or_default();
        for (name, media) in listed {
            let Some(content) =
                contents.iter().find(|own| own.entry.name == MediaType::parse(name))
            else {
                continue;
            };
            let (entry, written) = (&content.entry, self.written);
            change(media, &entry.location, written, |media| {
                for (key, root) in [("schema", entry.schema), ("itemSchema", entry.item_schema)] {
                    let (Some(schema), Some(root)) = (media.child_mut(key), root) else { continue };
                    let side = self.side(content, operation);
                    let is_one_line = content.framing == Framing::Lines
                        && content.unit == Some(Unit::Whole(root));
                    self.schema(
                        schema,
                        content,
                        root,
                        if is_one_line { side.in_list() } else { side },
                    );
                }
            });
        }
    }

    fn side(&mut self, content: &Content, operation: &Operation) -> Side {
        let direction = match content.action {
            None if content.is_selected => Direction::Reply(Shaping::Selection),
            None => Direction::Reply(Shaping::Nothing),
            Some(_) if operation.endpoint.request.describes_patch => {
                Direction::Request(Demand::Create)
            }
            Some(Action::Create | Action::Many) => Direction::Request(Demand::Create),
            Some(Action::Replace) => Direction::Request(Demand::Replace),
            Some(Action::Patch) => Direction::Request(Demand::Patch),
            Some(Action::BulkReplace) => Direction::Request(Demand::Bulk { is_patch: false }),
            Some(Action::BulkPatch) => Direction::Request(Demand::Bulk { is_patch: true }),
        };
        Side { view: self.components.view_named(content.view.as_ref()), direction }
    }

    fn schema(
        &mut self,
        node: &mut Node,
        content: &Content,
        root: crate::schema::SchemaId,
        side: Side,
    ) {
        let (module, written) = (self.components.module, node.clone());
        let carrier =
            module.carrier(content).filter(|_| content.serving.route() == Some(Route::Carrier));
        let object = match carrier {
            Some(own)
                if !own.is_wrapper && module[own.wire].origin.copy_of == module.type_of(root) =>
            {
                Some(own.wire)
            }
            _ => module.type_of(root),
        };
        match object.filter(|&id| self.components.is_spelt_out_at_root(id, side)) {
            Some(id) => *node = self.components.inline_object(id, side),
            None => self.components.rewrite(node, side, false),
        }
        if content.is_selected {
            let mut unselected = written;
            let content = Content { is_selected: false, ..content.clone() };
            let side = Side { direction: Direction::Reply(Shaping::Nothing), ..side };
            self.schema(&mut unselected, &content, root, side);
            selection::tell_unselected(node, unselected);
        }
    }
}
