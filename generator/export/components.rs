//! Each schema as a reply has it in some view, and as a request has it.

use std::collections::{HashMap, HashSet, VecDeque};

use indexmap::IndexMap;

use super::{SCHEMAS, is_data};
use crate::ir::serializers::{Member, ShapeId};
use crate::ir::{Body, Field, Module, Presence, Twin, Type, TypeId};
use crate::load::{Node, Span};
use crate::schema::{Graph, SchemaId};
use crate::spelling::recased;

/// Which side of a schema is meant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Side {
    /// With `is_selected`, a client's selection may drop or expand any property.
    Reply {
        view: usize,
        is_selected: bool,
    },
    Request(Twin),
}

impl Side {
    pub(super) const PLAIN: Self = Self::Reply { view: 0, is_selected: false };
}

pub(super) struct Components<'a> {
    graph: &'a Graph,
    module: &'a Module,
    /// In OpenAPI 3.0, `nullable` says what `null` as a type says later.
    has_nullable: bool,
    declared: Node,
    /// The type of each component, by its name.
    types: HashMap<&'a str, TypeId>,
    /// The type of each inline object, by its place.
    inline: HashMap<Span, TypeId>,
    shapes: HashMap<TypeId, ShapeId>,
    names: IndexMap<(TypeId, Side), String>,
    taken: HashSet<String>,
    waiting: VecDeque<(TypeId, Side)>,
    /// The inline objects that are being spelt out.
    open: HashSet<TypeId>,
}

impl<'a> Components<'a> {
    pub(super) fn new(graph: &'a Graph, module: &'a Module, root: &Node) -> Self {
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
        let is_inline_object = |&id: &TypeId| {
            module[id].origin.twin_of.is_none()
                && !module[id].origin.is_named
                && matches!(module[id].body, Body::Struct(_))
        };
        Self {
            graph,
            module,
            has_nullable: root.text("openapi").is_none_or(|version| version.starts_with("3.0")),
            types,
            inline: module
                .ids()
                .filter(is_inline_object)
                .map(|id| (module[id].origin.span, id))
                .collect(),
            shapes: module
                .serializers
                .ids()
                .map(|shape| (module.serializers[shape].wire, shape))
                .collect(),
            names: IndexMap::new(),
            taken: declared.entries().map(|(name, _)| name.to_owned()).collect(),
            waiting: VecDeque::new(),
            open: HashSet::new(),
            declared,
        }
    }

    /// The type that a reference leads to.
    pub(super) fn target(&self, reference: &str) -> Option<TypeId> {
        self.types.get(reference.strip_prefix(SCHEMAS)?).copied()
    }

    /// The names of a type's views.
    pub(super) fn views(&self, id: TypeId) -> Option<Vec<&'a str>> {
        let shape = &self.module.serializers[*self.shapes.get(&id)?];
        Some(shape.output.views.iter().map(|view| &*view.name).collect())
    }

    /// Replaces the schemas that have serializers, and adds their other sides.
    pub(super) fn add_to(mut self, root: &mut Node) {
        let declared = self.declared.clone();
        for id in declared
            .entries()
            .filter_map(|(name, _)| self.types.get(name).copied())
            .collect::<Vec<_>>()
        {
            let views = self.views(id).map_or(0, |views| views.len());
            let replies = (0..views).map(|view| Side::Reply { view, is_selected: false });
            for side in replies.chain(
                [Twin::Input, Twin::Patch].map(Side::Request).into_iter().filter(|_| views > 0),
            ) {
                self.reference(id, side);
            }
        }
        let mut schemas = declared;
        while let Some((id, side)) = self.waiting.pop_front() {
            let schema = self.side_of(id, side);
            schemas.set(&self.names[&(id, side)], schema);
        }
        root.child_mut("components")
            .into_iter()
            .for_each(|components| components.set("schemas", schemas.clone()));
    }

    /// A reference to a side of a named type, unless it has no such side.
    fn reference(&mut self, id: TypeId, side: Side) -> Option<String> {
        match side {
            Side::Request(twin) if self.module.twin(id, twin).is_some() => {
                Some(self.component(id, side))
            }
            Side::Request(Twin::Patch) => self.reference(id, Side::Request(Twin::Input)),
            Side::Request(_) => None,
            Side::Reply { .. } => self.shapes.contains_key(&id).then(|| self.component(id, side)),
        }
    }

    /// A reference to a side of a type, which is thereby due to be written.
    fn component(&mut self, id: TypeId, side: Side) -> String {
        if !self.names.contains_key(&(id, side)) {
            let (definition, suffix) = (&self.module[id], self.suffix(id, side));
            let is_named = definition.origin.is_named;
            let stem: &str =
                if is_named { &definition.origin.place.owner.key } else { &definition.name };
            let mut name = format!("{stem}{suffix}");
            let replaces_declared = is_named && suffix.is_empty();
            while !replaces_declared && !self.taken.insert(name.clone()) {
                name.push('_');
            }
            self.names.insert((id, side), name);
            self.waiting.push_back((id, side));
        }
        format!("{SCHEMAS}{}", self.names[&(id, side)])
    }

    fn suffix(&self, id: TypeId, side: Side) -> String {
        match side {
            Side::Request(twin) => twin.suffix().to_owned(),
            Side::Reply { view, is_selected } => {
                let views = self.views(id).unwrap_or_default();
                let name = views.get(view).filter(|_| view > 0).map(|name| recased(name));
                name.unwrap_or_default() + if is_selected { "Selection" } else { "" }
            }
        }
    }

    fn side_of(&mut self, id: TypeId, side: Side) -> Node {
        if matches!(self.module[id].body, Body::Struct(_)) {
            return self.object(id, side);
        }
        let mut node = self
            .declared
            .get(&self.module[id].origin.place.owner.key)
            .cloned()
            .unwrap_or_else(|| self.declared.clone());
        let side =
            if side == Side::Request(Twin::Patch) { Side::Request(Twin::Input) } else { side };
        // With properties left out, more than one branch may match.
        if let (Side::Reply { is_selected: true, .. }, Some(branches)) =
            (side, node.get("oneOf").cloned())
        {
            node.remove("oneOf");
            node.remove("discriminator");
            node.set("anyOf", branches);
        }
        self.rewrite(&mut node, side);
        node
    }

    /// Makes every reference and inline object in a schema that of a side.
    pub(super) fn rewrite(&mut self, node: &mut Node, side: Side) {
        if let Some(&id) = self
            .inline
            .get(&node.span)
            .filter(|_| node.get("properties").is_some() || node.get("allOf").is_some())
        {
            *node = self.inline_object(id, side);
            return;
        }
        for (key, child) in node.children_mut() {
            match key {
                "$ref" => self.redirect(child, side),
                "mapping" => child
                    .children_mut()
                    .into_iter()
                    .for_each(|(_, target)| self.redirect(target, side)),
                "items" | "prefixItems" if side == Side::Request(Twin::Patch) => {
                    self.rewrite(child, Side::Request(Twin::Input))
                }
                "properties" => child
                    .children_mut()
                    .into_iter()
                    .for_each(|(_, property)| self.rewrite(property, side)),
                _ if is_data(key) || key == "x-serializer" => {}
                _ => self.rewrite(child, side),
            }
        }
    }

    /// One that inherits becomes a component: what it inherits may hold it again, or many like it.
    fn inline_object(&mut self, id: TypeId, side: Side) -> Node {
        let (graph, origin) = (self.graph, &self.module[id].origin);
        let inherits = graph
            .closure(&origin.tops)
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

    /// One object with all the properties of a side, whatever it inherits them from.
    fn object(&mut self, id: TypeId, side: Side) -> Node {
        const SPELT_OUT: [&str; 9] = [
            "properties",
            "required",
            "allOf",
            "$ref",
            "oneOf",
            "anyOf",
            "discriminator",
            "example",
            "examples",
        ];
        let (graph, origin) = (self.graph, &self.module[id].origin);
        let mut object = Node::mapping([], origin.span);
        object.set_json("type", "object");
        for part in graph.closure(&origin.tops) {
            let is_kept = |key: &str| {
                !SPELT_OUT.contains(&key)
                    && (matches!(side, Side::Request(Twin::Input) | Side::PLAIN)
                        || matches!(
                            key,
                            "type" | "title" | "description" | "nullable" | "additionalProperties"
                        ))
            };
            graph[part]
                .node
                .iter()
                .flat_map(Node::entries)
                .filter(|(key, _)| is_kept(key))
                .for_each(|(key, entry)| object.set(key, entry.node.clone()));
        }
        let properties = match side {
            Side::Request(twin) => self.request_properties(
                self.module.twin(id, twin).or(self.module.twin(id, Twin::Input)).unwrap_or(id),
                twin,
            ),
            Side::Reply { view, is_selected } => self.reply_properties(id, view, is_selected),
        };
        let required: Vec<&str> = properties
            .iter()
            .filter(|(.., is_required)| *is_required)
            .map(|(field, ..)| &*field.key)
            .collect();
        if !required.is_empty() {
            object.set_json("required", required);
        }
        if matches!((&self.module[id].body, side), (Body::Struct(body), Side::Request(_)) if body.is_closed)
        {
            object.set_json("additionalProperties", false);
        }
        object.set(
            "properties",
            Node::mapping(
                properties.iter().map(|(field, node, _)| (&*field.key, node.clone())),
                origin.span,
            ),
        );
        object
    }

    /// The schema of a property, as it is written.
    fn written(&self, field: &Field) -> Node {
        let mut nodes: Vec<Node> =
            field.tops.iter().filter_map(|&top| self.graph[top].node.clone()).collect();
        let mut node = match nodes.len() {
            0 | 1 => nodes.pop().unwrap_or_else(|| Node::mapping([], field.span)),
            _ => Node::mapping([("allOf", Node::list(nodes, field.span))], field.span),
        };
        if let Some(Type::Joined { separator, .. }) =
            field.ty.layers().find(|layer| matches!(layer, Type::Joined { .. }))
        {
            let description = format!(
                "{}A list, with `{separator}` between its items.",
                field.docs.description.as_deref().map(|own| format!("{own} ")).unwrap_or_default()
            );
            node = Node::from_json(
                &serde_json::json!({ "type": "string", "description": description }),
                field.span,
            );
            node = if field.ty.is_nullable() { self.or_null(node) } else { node };
        }
        node
    }

    fn or_null(&self, node: Node) -> Node {
        let null = if self.has_nullable {
            serde_json::json!({ "type": "object", "nullable": true, "enum": [null] })
        } else {
            serde_json::json!({ "type": "null" })
        };
        any_of([Node::from_json(&null, node.span), node].into_iter().rev().collect())
    }

    fn request_properties(&mut self, twin: TypeId, kind: Twin) -> Vec<(&'a Field, Node, bool)> {
        let fields = self.module.fields(twin);
        let property = |field: &'a Field| {
            let mut node = self.written(field);
            node.remove("readOnly");
            self.rewrite(&mut node, Side::Request(kind));
            if kind == Twin::Patch {
                node.remove("default");
                if matches!(field.ty.non_null().bare(), Type::Map(_)) {
                    node = Node::from_json(
                        &serde_json::json!({ "type": "object", "description": "Merged key by key. Null removes a key." }),
                        field.span,
                    );
                }
            }
            let is_written_nullable = !matches!(field.ty.non_null().bare(), Type::Map(_))
                && field.tops.iter().all(|&top| self.graph.admits(top, &serde_json::Value::Null));
            (
                field,
                if field.ty.is_nullable() && !is_written_nullable {
                    self.or_null(node)
                } else {
                    node
                },
                field.presence == Presence::Required,
            )
        };
        fields.iter().map(property).collect()
    }

    fn reply_properties(
        &mut self,
        id: TypeId,
        view: usize,
        is_selected: bool,
    ) -> Vec<(&'a Field, Node, bool)> {
        let module = self.module;
        let Some(output) = self.shapes.get(&id).map(|&shape| &module.serializers[shape].output)
        else {
            return module
                .fields(id)
                .iter()
                .map(|field| (field, self.written(field), field.presence == Presence::Required))
                .collect();
        };
        // A hook may choose any view.
        let views = if output.choose_view.is_some() {
            &output.views[..]
        } else {
            output.views.get(view..=view).unwrap_or_default()
        };
        let mut properties = Vec::new();
        for (index, member) in output.members.iter().enumerate() {
            let Some(field) = module.fields(id).iter().find(|field| field.key == member.key) else {
                continue;
            };
            let showing: Vec<_> = views
                .iter()
                .filter(|view| {
                    view.shown.contains(&index) || (is_selected && view.on_request.contains(&index))
                })
                .collect();
            let mut forms: Vec<Node> = Vec::new();
            for view in &showing {
                let inner = Side::Reply {
                    view: view
                        .nested
                        .iter()
                        .find(|(own, _)| *own == index)
                        .map_or(0, |(_, view)| *view),
                    is_selected,
                };
                let may_expand = (is_selected || output.depth.is_some())
                    && member.relation.is_some_and(|relation| relation.is_expandable);
                let is_expanded = view.expanded.contains(&index);
                let mut own = self.written(field);
                self.rewrite(&mut own, inner);
                let expanded = (is_expanded || may_expand)
                    .then(|| self.expanded(field, member, inner))
                    .flatten();
                for form in (!is_expanded).then_some(own).into_iter().chain(expanded) {
                    forms.extend(Some(form).filter(|form| {
                        forms.iter().all(|earlier| earlier.to_json() != form.to_json())
                    }));
                }
            }
            if !forms.is_empty() {
                let mut node = any_of(forms);
                if !field.access.is_in_input() {
                    node.set_json("readOnly", true);
                }
                properties.push((
                    field,
                    node,
                    !is_selected
                        && field.presence == Presence::Required
                        && showing.len() == views.len(),
                ));
            }
        }
        properties
    }

    /// A relation as its objects.
    fn expanded(&mut self, field: &Field, member: &Member, side: Side) -> Option<Node> {
        let reference = self.reference(self.module.serializers[member.inner?].wire, side)?;
        let one = serde_json::json!({ "$ref": reference });
        let node = Node::from_json(
            &if field.ty.has_many() {
                serde_json::json!({ "type": "array", "items": one })
            } else {
                one
            },
            field.span,
        );
        Some(if field.ty.is_nullable() { self.or_null(node) } else { node })
    }
}

fn any_of(mut nodes: Vec<Node>) -> Node {
    let span = nodes[0].span;
    if nodes.len() == 1 {
        nodes.remove(0)
    } else {
        Node::mapping([("anyOf", Node::list(nodes, span))], span)
    }
}
