//! The components of the published document: one for each side of a schema that is referred to.

use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::SCHEMAS;
use super::context::Context;
use super::nullable::Version;
use super::sides::{Demand, Direction, Shaping, Side};
use crate::contract::Content;
use crate::ir::{Access, Body, Field, Module, Outlines, RequestVariant, Type, TypeId};
use crate::load::{Node, Span};
use crate::schema::settings::is_on;
use crate::schema::{Discriminator, Graph, SchemaId};
use crate::serializers::{Serializer, SerializerId, Serializers};

/// The keywords that judge an object as a whole.
pub(super) const ABOUT_THE_WHOLE: [&str; 13] = [
    "minProperties",
    "maxProperties",
    "dependentRequired",
    "dependentSchemas",
    "dependencies",
    "propertyNames",
    "unevaluatedProperties",
    "not",
    "if",
    "then",
    "else",
    "enum",
    "const",
];

pub(super) struct Components<'a> {
    pub(super) graph: &'a Graph,
    pub(super) module: &'a Module,
    pub(super) serializers: &'a Serializers,
    /// The types that are objects, or hold some.
    objects: HashSet<TypeId>,
    /// Those that have an expandable relation, or hold a type that has.
    pub(super) expandable: HashSet<TypeId>,
    /// Those of which a reply may lack some part, or hold a type that may.
    pub(super) incomplete: HashSet<TypeId>,
    /// Those that no serializer reaches, each with the key of the property that leads on.
    envelopes: HashMap<TypeId, Rc<str>>,
    /// Of all views. The first is the default.
    pub(super) view_names: IndexSet<Rc<str>>,
    outlines: Outlines<'a>,
    version: Version,
    declared: Node,
    /// The type of each component, by its name.
    types: HashMap<&'a str, TypeId>,
    /// The type of each inline object, by its place.
    inline: HashMap<Span, TypeId>,
    /// The discriminator of each union that has one, by its place.
    tags: HashMap<Span, &'a Discriminator>,
    by_type: HashMap<TypeId, &'a Serializer>,
    names: IndexMap<(TypeId, Side), String>,
    taken: HashSet<String>,
    waiting: VecDeque<(TypeId, Side)>,
    /// The inline objects that are being spelt out.
    open: HashSet<TypeId>,
}

impl<'a> Components<'a> {
    pub(super) fn new(
        graph: &'a Graph,
        module: &'a Module,
        serializers: &'a Serializers,
        root: &Node,
    ) -> Self {
        let declared = root
            .get("components")
            .and_then(|all| all.get("schemas"))
            .cloned()
            .unwrap_or_else(|| Node::mapping([], root.span));
        let is_component = |id: SchemaId| {
            graph[id]
                .name
                .as_deref()
                .filter(|name| declared.get(name).is_some_and(|node| node.span == graph[id].span))
        };
        let types = graph
            .roots
            .iter()
            .filter_map(|&id| Some((is_component(id)?, module.type_of(id)?)))
            .collect();
        let envelopes =
            module.envelopes().into_iter().filter(|(id, _)| !module[*id].origin.is_served);
        let envelopes: HashMap<TypeId, Rc<str>> =
            envelopes.map(|(id, own)| (id, Rc::clone(&module.fields(id)[own.field].key))).collect();
        let views = module.ids().flat_map(|id| &module[id].views).map(|view| Rc::clone(&view.name));
        let is_inline_object = |&id: &TypeId| {
            module[id].origin.variant_of.is_none()
                && !module[id].origin.is_named
                && !module[id].origin.copy_of.is_some_and(|own| module[own].origin.is_named)
                && matches!(module[id].body, Body::Struct(_))
        };
        let has = |id: TypeId, holds: fn(&Field) -> bool| module[id].properties.iter().any(holds);
        let is_expandable = |field: &Field| {
            field.rules.settings.relation.iter().any(|own| is_on(&own.keys.expandable))
        };
        let may_be_missing = |field: &Field| {
            let (rules, settings) = (&field.rules, &field.rules.settings);
            matches!(rules.access, Access::WriteOnly | Access::Hidden)
                || !rules.withheld_in_views.is_empty()
                || settings.visible.is_some()
                || settings.filter.is_some()
                || settings.relation.is_some()
        };
        Self {
            graph,
            module,
            serializers,
            objects: module.holding(|id| matches!(module[id].body, Body::Struct(_))),
            expandable: module.holding(|id| has(id, is_expandable)),
            incomplete: module.holding(|id| {
                has(id, may_be_missing) || module[id].origin.settings.extend.is_some()
            }),
            version: Version::of(root),
            types,
            inline: module
                .ids()
                .filter(is_inline_object)
                .map(|id| (module[id].origin.span, id))
                .collect(),
            tags: graph
                .ids()
                .filter_map(|id| {
                    Some((graph[id].span, graph[id].unions.first()?.discriminator.as_ref()?))
                })
                .collect(),
            by_type: serializers.ids().map(|id| (serializers[id].wire, &serializers[id])).collect(),
            names: IndexMap::new(),
            taken: declared.entries().map(|(name, _)| name.to_owned()).collect(),
            waiting: VecDeque::new(),
            open: HashSet::new(),
            envelopes,
            view_names: std::iter::once("default".into()).chain(views).collect(),
            outlines: Outlines::new(module),
            declared,
        }
    }

    /// The type that a reference leads to.
    pub(super) fn target(&self, reference: &str) -> Option<TypeId> {
        self.types.get(reference.strip_prefix(SCHEMAS)?).copied()
    }

    pub(super) fn serializer(&self, id: TypeId) -> Option<&'a Serializer> {
        self.by_type.get(&id).copied()
    }

    /// The serializer that writes a reply.
    pub(super) fn serializer_of(&self, content: &Content) -> Option<SerializerId> {
        let direct = || Some(self.outlines.direct(&self.module.type_of_unit(content.unit?)?)?.core);
        let wire = self.module.carrier(content).map(|own| own.wire).or_else(direct)?;
        self.serializers.ids().find(|&id| self.serializers[id].wire == wire)
    }

    /// Whether a property of an envelope is the one that leads to its models.
    pub(super) fn is_enveloped(&self, owner: TypeId, field: &Field) -> bool {
        self.envelopes.get(&owner) == Some(&field.key)
    }

    /// Whether an object that is written in its operation has other properties on a side than it
    /// seems to have.
    pub(super) fn is_spelt_out_at_root(&self, id: TypeId, side: Side) -> bool {
        let (def, is_request) = (&self.module[id], matches!(side.direction, Direction::Request(_)));
        let is_changed = def.origin.is_served
            || side.is_patch()
            || (is_request && self.envelopes.contains_key(&id));
        is_changed && def.origin.place.owner.is_operation() && matches!(def.body, Body::Struct(_))
    }

    /// In a reply, an envelope is as it is written.
    fn is_reply_envelope(&self, id: TypeId, side: Side) -> bool {
        matches!(side.direction, Direction::Reply(_)) && self.envelopes.contains_key(&id)
    }

    /// Replaces the schemas that serializers reach, and adds those of their other sides that are
    /// referred to. With `all_sides`, also their views and their inputs.
    pub(super) fn add_to(mut self, root: &mut Node, all_sides: bool) {
        let mut schemas = self.declared.clone();
        let declared: Vec<TypeId> =
            schemas.entries().filter_map(|(name, _)| self.types.get(name).copied()).collect();
        for id in declared {
            self.reference(id, Side::PLAIN);
            if !all_sides {
                continue;
            }
            for view in &self.module[id].views {
                self.reference(id, Side { view: self.view_named(Some(&view.name)), ..Side::PLAIN });
            }
            for (variant, demand) in
                [(RequestVariant::Input, Demand::Create), (RequestVariant::Patch, Demand::Patch)]
            {
                if self.serializer(id).is_some() && self.module.request_type(id, variant).is_some()
                {
                    self.reference(id, Side::request(demand, 0));
                }
            }
        }
        while let Some((id, side)) = self.waiting.pop_front() {
            let schema = self.side_of(id, side);
            schemas.set(&self.names[&(id, side)], schema);
        }
        root.child_mut("components")
            .into_iter()
            .for_each(|components| components.set("schemas", schemas.clone()));
    }

    /// Whether it is an envelope, or a named list or the like of what a serializer has.
    fn leads_to_models(&self, id: TypeId) -> bool {
        let is_model = |own: TypeId| self.serializer(self.module.resolve(own)).is_some();
        match &self.module[id].body {
            Body::Alias(ty) | Body::Newtype(ty) => ty.named().is_some_and(is_model),
            _ => self.envelopes.contains_key(&id),
        }
    }

    /// A reference to a side of a named type, unless it has no such side.
    pub(super) fn reference(&mut self, id: TypeId, side: Side) -> Option<String> {
        let def = &self.module[id];
        let is_served = def.origin.is_served && self.objects.contains(&id);
        let has = |variant| self.module.request_type(id, variant).is_some();
        let is_map = matches!(&def.body, Body::Newtype(ty) if matches!(ty.bare(), Type::Map(_)));
        let side = if is_served || self.leads_to_models(id) { side } else { side.plain() };
        match side.direction {
            _ if is_served || self.leads_to_models(id) || (side.is_patch() && is_map) => {
                Some(self.component(id, side))
            }
            Direction::Request(Demand::Patch) if has(RequestVariant::Patch) => {
                Some(self.component(id, side))
            }
            Direction::Request(_) if has(RequestVariant::Input) => {
                Some(self.component(id, Side::request(Demand::Create, 0)))
            }
            Direction::Request(_) | Direction::Reply(_) => None,
        }
    }

    /// A reference to a side of a type, which is thereby due to be written.
    pub(super) fn component(&mut self, id: TypeId, side: Side) -> String {
        let side = self.simplest(id, side);
        if !self.names.contains_key(&(id, side)) {
            let (definition, suffix) = (&self.module[id], self.suffix(side));
            let is_named = definition.origin.is_named;
            let stem: &str = if is_named {
                &definition.origin.place.owner.key
            } else {
                self.module.spoken_name(id)
            };
            let mut name = format!("{stem}{suffix}");
            let replaces_declared = is_named
                && suffix.is_empty()
                && self.declared.get(stem).is_some()
                && !definition.origin.place.owner.is_operation();
            while !replaces_declared && !self.taken.insert(name.clone()) {
                name.push('_');
            }
            self.names.insert((id, side), name);
            self.waiting.push_back((id, side));
        }
        format!("{SCHEMAS}{}", self.names[&(id, side)])
    }

    fn side_of(&mut self, id: TypeId, side: Side) -> Node {
        if matches!(self.module[id].body, Body::Struct(_)) && !self.is_reply_envelope(id, side) {
            return self.object(id, side);
        }
        let origin = &self.module[id].origin;
        let mut node = self.declared(id).unwrap_or_else(|| Node::mapping([], origin.span));
        self.rewrite(&mut node, side, self.incomplete.contains(&id));
        node
    }

    /// A named type's schema, as it is written.
    pub(super) fn declared(&self, id: TypeId) -> Option<Node> {
        self.declared.get(&self.module[id].origin.place.owner.key).cloned()
    }

    /// Makes every reference and inline object in a schema that of a side. With `is_incomplete`, a
    /// reply may lack parts of the objects in it.
    pub(super) fn rewrite(&mut self, node: &mut Node, side: Side, is_incomplete: bool) {
        let shapes_objects = ["properties", "allOf", "$ref", "required", "patternProperties"];
        let inline = self
            .inline
            .get(&node.span)
            .filter(|_| shapes_objects.iter().any(|key| node.get(key).is_some()));
        if let Some(&id) = inline.filter(|&&id| !self.is_reply_envelope(id, side)) {
            *node = self.inline_object(id, side);
            return;
        }
        self.loosen(node, side, is_incomplete);
        let written = references_of_branches(node);
        let is_nullable_union = |node: &Node| {
            node.items().iter().filter(|branch| branch.text("type") != Some("null")).count() <= 1
        };
        for (key, child) in node.children_mut() {
            match key {
                "$ref" => self.redirect(child, side),
                "discriminator" => {
                    let mapping =
                        child.child_mut("mapping").map(Node::children_mut).unwrap_or_default();
                    mapping
                        .into_iter()
                        .for_each(|(_, target)| self.redirect(target, side.in_part()));
                }
                "items" => self.rewrite(child, side.in_list(), is_incomplete),
                "prefixItems" | "oneOf" | "anyOf"
                    if key == "prefixItems" || !is_nullable_union(child) =>
                {
                    self.rewrite(child, side.in_part(), is_incomplete);
                }
                "properties" => {
                    child
                        .children_mut()
                        .into_iter()
                        .for_each(|(_, property)| self.rewrite(property, side, is_incomplete));
                }
                "patternProperties" => {
                    child
                        .children_mut()
                        .into_iter()
                        .for_each(|(_, value)| self.rewrite_entry(value, side, is_incomplete));
                }
                "additionalProperties" => self.rewrite_entry(child, side, is_incomplete),
                "dependentSchemas" | "dependencies" | "$defs" | "definitions" => {
                    child
                        .children_mut()
                        .into_iter()
                        .for_each(|(_, own)| self.rewrite(own, side, is_incomplete));
                }
                _ if !key.is_empty()
                    && matches!(
                        Context::Schema.child(key, child),
                        Context::Data | Context::Settings
                    ) => {}
                _ => self.rewrite(child, side, is_incomplete),
            }
        }
        self.keep_tags(node, &written);
    }

    /// A tag leads to a branch by its component's name. So if a branch is no longer the reference
    /// that was `written`, `mapping` must say where its tags lead.
    fn keep_tags(&self, node: &mut Node, written: &[Option<String>]) {
        let (now, span) = (references_of_branches(node), node.span);
        let Some((discriminator, known)) =
            node.child_mut("discriminator").zip(self.tags.get(&span))
        else {
            return;
        };
        for ((now, written), tags) in now.iter().zip(written).zip(&known.tags) {
            let Some(reference) = now.as_deref().filter(|_| now != written) else { continue };
            let mut mapping =
                discriminator.get("mapping").cloned().unwrap_or(Node::mapping([], span));
            tags.iter().for_each(|tag| mapping.set_json(tag, reference));
            discriminator.set("mapping", mapping);
        }
    }

    /// For the values of a map, which null removes in a patch.
    pub(super) fn rewrite_entry(&mut self, value: &mut Node, side: Side, is_incomplete: bool) {
        self.rewrite(value, side, is_incomplete);
        if side.is_patch() && value.as_mapping().is_some() {
            *value = self.or_null(value.clone());
        }
    }

    /// Drops the keywords that are about more than this side has of the value.
    fn loosen(&self, node: &mut Node, side: Side, is_incomplete: bool) {
        let is_partial = match side.direction {
            Direction::Reply(shaping) => is_incomplete || shaping != Shaping::Nothing,
            Direction::Request(demand) => demand != Demand::Create,
        };
        let target = node.text("$ref").and_then(|reference| self.target(reference));
        let is_object = target.is_some_and(|id| matches!(self.module[id].body, Body::Struct(_)));
        let is_map = node.get("additionalProperties").or(node.get("patternProperties")).is_some();
        if let (Some(id), Direction::Request(_)) = (target.filter(|_| is_object), side.direction) {
            self.excuse_ignored(node, id, side);
        }
        if is_partial && is_object {
            ABOUT_THE_WHOLE.into_iter().for_each(|key| _ = node.remove(key));
        } else if is_map && side.is_patch() {
            ["minProperties", "maxProperties", "default"]
                .into_iter()
                .for_each(|key| _ = node.remove(key));
        }
        if is_partial && matches!(side.direction, Direction::Reply(_)) {
            // With properties left out, more than one branch may match, and two items may be equal.
            if let Some(branches) = node.remove("oneOf") {
                node.remove("discriminator");
                node.set("anyOf", branches);
            }
            let items = node.get("items");
            if items.is_some_and(|items| {
                ["$ref", "properties", "oneOf", "allOf"].iter().any(|key| items.get(key).is_some())
            }) {
                node.remove("uniqueItems");
            }
        }
    }

    /// One that inherits becomes a component: what it inherits may hold it again, or many like it.
    pub(super) fn inline_object(&mut self, id: TypeId, side: Side) -> Node {
        let (graph, origin) = (self.graph, &self.module[id].origin);
        let inherits = graph
            .closure(&origin.schemas)
            .iter()
            .any(|&part| graph[part].node.iter().any(|node| node.get("$ref").is_some()));
        if inherits || !self.open.insert(id) {
            let reference = serde_json::json!({ "$ref": self.component(id, side) });
            return Node::from_json(&reference, origin.span);
        }
        let object = self.object(id, side);
        self.open.remove(&id);
        object
    }

    fn redirect(&mut self, reference: &mut Node, side: Side) {
        let target =
            reference.as_str().and_then(|text| self.target(text).or(self.types.get(text).copied()));
        if let Some(to) = target.and_then(|id| self.reference(id, side)) {
            *reference = Node::from_json(&to.into(), reference.span);
        }
    }

    pub(super) fn or_null(&self, node: Node) -> Node {
        let null = Node::from_json(&self.version.null(), node.span);
        any_of(vec![node, null])
    }
}

fn references_of_branches(union: &Node) -> Vec<Option<String>> {
    let branches = union.get("oneOf").or(union.get("anyOf")).map(Node::items).unwrap_or_default();
    branches.iter().map(|branch| branch.text("$ref").map(str::to_owned)).collect()
}

pub(super) fn any_of(mut nodes: Vec<Node>) -> Node {
    let span = nodes[0].span;
    if nodes.len() == 1 {
        nodes.remove(0)
    } else {
        Node::mapping([("anyOf", Node::list(nodes, span))], span)
    }
}
