//! The properties of an object as a request has them. It reads the same rules as the serializer.

use serde_json::json;

use super::components::{Components, any_of};
use super::objects::Listed;
use super::sides::{Demand, Direction, Side};
use crate::ir::{Body, Field, LeftOut, Presence, RequestVariant, Type, TypeId};
use crate::load::Node;
use crate::schema::settings::is_on;

/// What one side of requests asks of a property.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Asked {
    /// No request can set it.
    Nothing,
    Value {
        is_required: bool,
        may_be_expanded: bool,
    },
}

impl<'a> Components<'a> {
    pub(super) fn asked(&self, owner: TypeId, field: &Field, side: Side) -> Asked {
        let (Direction::Request(demand), rules) = (side.direction, &field.rules) else {
            return Asked::Nothing;
        };
        let output = self.serializer(owner).map(|serializer| &serializer.output);
        // A hook may choose any view for an existing model.
        let may_choose =
            demand != Demand::Create && output.is_some_and(|output| output.choose_view.is_some());
        let views = &self.module[owner].views;
        let view = self.own_view(owner, side);
        let views = if may_choose { 0..views.len() } else { view..view + 1 };
        let actions = || demand.actions().iter().copied();
        let is_writable = actions().any(|action| rules.is_writable(action, view));
        if !is_writable && !rules.is_key {
            return Asked::Nothing;
        }
        let is_expanded = |view: usize| {
            self.module[owner].views.get(view).is_some_and(|view| view.expands(field))
        };
        let is_deep = output.is_some_and(|output| output.depth > Some(0));
        let is_expandable = rules.settings.relation.iter().any(|own| is_on(&own.keys.expandable));
        Asked::Value {
            is_required: actions()
                .all(|action| views.clone().all(|view| rules.is_required(action, view))),
            may_be_expanded: views.clone().any(is_expanded) || (is_deep && is_expandable),
        }
    }

    pub(super) fn request_properties(&mut self, id: TypeId, side: Side) -> Vec<Listed<'a>> {
        let def = &self.module[id];
        if !def.origin.is_served {
            return self.plain_request_properties(id, side);
        }
        let input = self.serializer(id).and_then(|serializer| serializer.input.as_ref());
        let is_refused = input.is_some_and(|input| input.refusal == LeftOut::RefusedAsReadOnly);
        let limits_others = matches!(&def.body, Body::Struct(body) if body.is_closed || body.maps.iter().any(|map| map.ty != Type::Value));
        let mut listed = Vec::new();
        for field in &def.properties {
            let (schema, is_required) = match self.asked(id, field, side) {
                Asked::Value { is_required, may_be_expanded } => {
                    let mut schema = self.request_schema(id, field, side, field.rules.is_clearable);
                    if may_be_expanded {
                        schema = any_of(vec![schema, self.expanded_in_request(field)]);
                    }
                    (schema, is_required)
                }
                Asked::Nothing if is_refused => {
                    (Node::from_json(&json!({ "not": {} }), field.span), false)
                }
                // It is ignored, whatever its value.
                Asked::Nothing if limits_others => {
                    (Node::from_json(&json!({ "readOnly": true }), field.span), false)
                }
                Asked::Nothing => continue,
            };
            listed.push(Listed { field, schema, is_required });
        }
        listed
    }

    /// For an object that no serializer reads, as its input or patch type has them.
    fn plain_request_properties(&mut self, id: TypeId, side: Side) -> Vec<Listed<'a>> {
        let module = self.module;
        let patch =
            module.request_type(id, RequestVariant::Patch).filter(|_| side.plain().is_patch());
        let ty = patch.or(module.request_type(id, RequestVariant::Input)).unwrap_or(id);
        let listed = |field: &'a Field| {
            // A request with an empty envelope has nothing for the serializer to read.
            let is_needed = self.is_enveloped(id, field) && self.is_read_by_serializer(field);
            let side = if self.is_enveloped(id, field) { side } else { side.plain() };
            Listed {
                field,
                schema: self.request_schema(id, field, side, field.ty.is_nullable() && !is_needed),
                is_required: field.presence == Presence::Required || is_needed,
            }
        };
        let others = module[id].properties.iter().filter(|field| field.others.is_some());
        module.fields(ty).iter().chain(others).map(listed).collect()
    }

    fn is_read_by_serializer(&self, enveloped: &Field) -> bool {
        let held = enveloped.ty.named().map(|id| self.module.original(self.module.resolve(id)));
        let serializer = held.and_then(|id| self.serializer(id));
        serializer.is_none_or(|own| own.input.as_ref().is_some_and(|input| input.reads_requests))
    }

    fn request_schema(
        &mut self,
        owner: TypeId,
        field: &Field,
        side: Side,
        is_clearable: bool,
    ) -> Node {
        let (mut node, inner) = (self.written(field), self.inner_side(owner, field, side));
        node.remove("readOnly");
        if field.others.is_some() {
            self.rewrite_entry(&mut node, inner, false);
            return node;
        }
        self.rewrite(&mut node, inner, false);
        if !side.is_patch() {
            return node;
        }
        node.remove("default");
        let admits_null =
            field.schemas.iter().all(|&id| self.graph.admits(id, &serde_json::Value::Null));
        if (is_clearable || field.rules.is_key && !field.rules.access.is_in_input()) && !admits_null
        {
            return self.or_null(node);
        }
        node
    }

    /// A relation as a reply nests it. Only the key of each object counts.
    fn expanded_in_request(&self, field: &Field) -> Node {
        let one = json!({ "type": "object", "description": "The object as a reply has it. Only its key is read." });
        Node::from_json(
            &if field.ty.has_many() { json!({ "type": "array", "items": one }) } else { one },
            field.span,
        )
    }
}
