//! One object schema with all the properties of a side, whatever it inherits them from.

use serde_json::json;

use super::components::{ABOUT_THE_WHOLE, Components};
use super::requests::Asked;
use super::sides::{Demand, Direction, Shaping, Side};
use crate::ir::{Body, Field, TypeId};
use crate::load::Node;
use crate::schema::SchemaId;

/// The keywords that are made anew from the properties.
const SPELT_OUT: [&str; 11] = [
    "properties",
    "patternProperties",
    "additionalProperties",
    "required",
    "allOf",
    "$ref",
    "oneOf",
    "anyOf",
    "discriminator",
    "example",
    "examples",
];

/// A property, or the members that the schema does not name, as one side has it.
pub(super) struct Listed<'a> {
    pub(super) field: &'a Field,
    pub(super) schema: Node,
    pub(super) is_required: bool,
}

/// Whether the verdict of a keyword about a whole object can depend on one of these properties.
fn may_depend_on(keyword: &str, value: &Node, properties: &[&str]) -> bool {
    const ABOUT_ALL: [&str; 6] = [
        "minProperties",
        "maxProperties",
        "propertyNames",
        "additionalProperties",
        "patternProperties",
        "$ref",
    ];
    let mut pending = vec![(keyword, value)];
    while let Some((key, node)) = pending.pop().filter(|_| !properties.is_empty()) {
        if ABOUT_ALL.contains(&key)
            || [Some(key), node.as_str()].iter().flatten().any(|word| properties.contains(word))
        {
            return true;
        }
        pending.extend(node.entries().map(|(key, entry)| (key, &entry.node)));
        pending.extend(node.items().iter().map(|item| ("", item)));
    }
    false
}

impl<'a> Components<'a> {
    pub(super) fn object(&mut self, id: TypeId, side: Side) -> Node {
        let def = &self.module[id];
        let key = def.properties.iter().find(|field| field.rules.is_key).map(|field| &*field.key);
        if let (Direction::Request(Demand::PatchItem), Some(key)) = (side.direction, key) {
            let [whole, patch] = [Demand::Whole, Demand::Patch]
                .map(|demand| self.component(id, Side::request(demand, side.view)));
            let either = json!({ "anyOf": [{ "$ref": whole }, { "allOf": [{ "$ref": patch }], "required": [key] }] });
            return Node::from_json(&either, def.origin.span);
        }
        if let (Direction::Request(Demand::BulkItem { is_patch }), Some(key)) =
            (side.direction, key)
        {
            let [new, change] =
                [Demand::Create, if is_patch { Demand::Patch } else { Demand::Replace }]
                    .map(|demand| self.component(id, Side::request(demand, side.view)));
            let either = json!({ "anyOf": [{ "$ref": new }, { "allOf": [{ "$ref": change }], "required": [key] }] });
            return Node::from_json(&either, def.origin.span);
        }
        let side = if def.origin.is_served { side.plain() } else { side };
        let mut object = self.annotations(id, side);
        let listed = match side.direction {
            Direction::Request(_) => self.request_properties(id, side),
            Direction::Reply(shaping) => self.reply_properties(id, shaping, side),
        };
        // The service judges an object without what it ignores, and with its defaults.
        let is_altered = |field: &&Field| {
            let is_read = listed
                .iter()
                .any(|own| own.field.key == field.key && own.schema.get("readOnly").is_none());
            !is_read || field.rules.default.is_some()
        };
        let is_request = matches!(side.direction, Direction::Request(_));
        let altered = def
            .properties
            .iter()
            .filter(|field| is_request && def.origin.is_served && field.others.is_none());
        let altered: Vec<&str> = altered.filter(is_altered).map(|field| &*field.key).collect();
        let (others, named): (Vec<Listed<'_>>, Vec<Listed<'_>>) =
            listed.into_iter().partition(|own| own.field.others.is_some());
        let required: Vec<&str> =
            named.iter().filter(|own| own.is_required).map(|own| &*own.field.key).collect();
        match (side.direction, key) {
            _ if required.is_empty() => {}
            // Its key alone links a model, and leaves it as it is.
            (Direction::Request(Demand::Whole), Some(key)) => {
                object.set_json(
                    "anyOf",
                    json!([{ "required": required }, { "required": [key], "maxProperties": 1 }]),
                );
            }
            _ => object.set_json("required", required),
        }
        let is_extended =
            matches!(side.direction, Direction::Reply(_)) && def.origin.settings.extend.is_some();
        let is_closed = matches!(&def.body, Body::Struct(body) if body.is_closed && (is_request || self.says_it_is_closed(id)));
        if is_closed && !is_extended {
            object.set_json("additionalProperties", false);
        }
        object.set(
            "properties",
            Node::mapping(
                named.iter().map(|own| (&*own.field.key, own.schema.clone())),
                def.origin.span,
            ),
        );
        let mut patterns = Vec::new();
        for own in others.into_iter().filter(|own| {
            !is_extended && own.schema.entries().next().is_some()
                || own.field.others.iter().any(|others| others.pattern.is_some())
        }) {
            match own.field.others.as_ref().and_then(|others| others.pattern.as_ref()) {
                Some(pattern) => patterns.push((pattern.source(), own.schema)),
                None => object.set("additionalProperties", own.schema),
            }
        }
        if !patterns.is_empty() {
            object.set("patternProperties", Node::mapping(patterns, def.origin.span));
        }
        self.add_checks(&mut object, id, side, &altered);
        object
    }

    /// Drops what stands beside a reference to an object, and looks at what the service ignores.
    pub(super) fn excuse_ignored(&self, node: &mut Node, id: TypeId, side: Side) {
        let fields =
            self.module.declared_properties(id).iter().filter(|_| self.module[id].origin.is_served);
        let ignored = fields.filter(|field| self.asked(id, field, side) == Asked::Nothing);
        let ignored: Vec<&str> = ignored.map(|field| &*field.key).collect();
        for key in ABOUT_THE_WHOLE {
            if node.get(key).is_some_and(|value| may_depend_on(key, value, &ignored)) {
                node.remove(key);
            }
        }
    }

    fn parts(&self, id: TypeId) -> impl Iterator<Item = &'a Node> + use<'a> {
        let graph = self.graph;
        graph
            .closure(&self.module[id].origin.schemas)
            .into_iter()
            .filter_map(|part| graph[part].node.as_ref())
    }

    /// Whether the schema closes the object, and not just the option `unknown-fields`.
    fn says_it_is_closed(&self, id: TypeId) -> bool {
        self.parts(id).any(|part| {
            part.get("additionalProperties").or(part.get("unevaluatedProperties")).is_some()
        })
    }

    /// The object's title, description and the like. Of the derived sides, only a few hold.
    fn annotations(&self, id: TypeId, side: Side) -> Node {
        let mut object = Node::mapping([], self.module[id].origin.span);
        object.set_json("type", "object");
        let is_main = side == Side::PLAIN || side == Side::request(Demand::Create, 0);
        let is_kept = |key: &str| match is_main {
            true => !SPELT_OUT.contains(&key) && !ABOUT_THE_WHOLE.contains(&key),
            false => matches!(key, "type" | "title" | "description" | "nullable" | "x-serializer"),
        };
        for (key, entry) in self.parts(id).flat_map(Node::entries).filter(|(key, _)| is_kept(key)) {
            object.set(key, entry.node.clone());
        }
        object
    }

    /// Adds the keywords about the whole object, if this side has the whole object. What a PUT or a
    /// PATCH must meet depends on what is stored, so no schema can say it. The same goes for a
    /// keyword that looks at a property which the service has `altered` by then.
    fn add_checks(&self, object: &mut Node, id: TypeId, side: Side, altered: &[&str]) {
        let (graph, def) = (self.graph, &self.module[id]);
        let is_whole = match side.direction {
            Direction::Request(demand) => demand == Demand::Create,
            Direction::Reply(shaping) => {
                shaping == Shaping::Nothing && !self.incomplete.contains(&id)
            }
        };
        if !is_whole || def.steps.is_empty() {
            return;
        }
        let parts = graph.closure(&def.origin.schemas);
        // A union of which the object is one branch has been decided.
        let is_open = |part: SchemaId| {
            let mut branches = graph[part].unions.iter().flat_map(|union| &union.branches);
            !branches.any(|id| parts.contains(id))
        };
        let checks_of = |&part: &SchemaId| {
            let is_check = |key: &str| {
                (ABOUT_THE_WHOLE.contains(&key) && key != "unevaluatedProperties")
                    || (is_open(part) && matches!(key, "oneOf" | "anyOf"))
            };
            let checks =
                graph[part].node.iter().flat_map(Node::entries).filter(|(key, _)| is_check(key));
            let mut checks: Vec<(&str, Node)> =
                checks.map(|(key, entry)| (key, entry.node.clone())).collect();
            // Without its `if`, a `then` or an `else` has no effect.
            checks.retain(|(key, node)| !may_depend_on(key, node, altered));
            (!checks.is_empty()).then(|| Node::mapping(checks, def.origin.span))
        };
        match &parts.iter().filter_map(checks_of).collect::<Vec<Node>>()[..] {
            [] => {}
            [only] => only.entries().for_each(|(key, entry)| object.set(key, entry.node.clone())),
            several => object.set("allOf", Node::list(several.to_vec(), def.origin.span)),
        }
        // That of such a union stays with it, since its other branches may evaluate properties too.
        let mut own =
            parts.iter().filter(|&&part| is_open(part)).flat_map(|&part| &graph[part].node);
        if let Some(unevaluated) = own.find_map(|part| part.get("unevaluatedProperties")) {
            object.set("unevaluatedProperties", unevaluated.clone());
        }
    }

    /// The schema of a property as it is written; of other members, that of one value.
    pub(super) fn written(&self, field: &Field) -> Node {
        let schemas = field.others.as_ref().map_or(&field.schemas, |others| &others.schemas);
        let mut nodes: Vec<Node> =
            schemas.iter().filter_map(|&id| self.graph[id].node.clone()).collect();
        let mut node = match nodes.len() {
            0 | 1 => nodes
                .pop()
                .filter(|node| node.as_bool() != Some(true))
                .unwrap_or_else(|| Node::mapping([], field.span)),
            _ => Node::mapping([("allOf", Node::list(nodes, field.span))], field.span),
        };
        if field.rules.settings.filter.is_some() {
            let named =
                node.text("$ref").and_then(|reference| self.declared(self.target(reference)?));
            node = named.unwrap_or(node);
            // The items that the filter hides count for these.
            ["minItems", "contains", "minContains"]
                .into_iter()
                .for_each(|key| _ = node.remove(key));
        }
        node
    }

    /// Whether a reply may lack parts of the objects in a property.
    pub(super) fn holds_incomplete(&self, field: &Field) -> bool {
        field.ty.named().is_some_and(|id| self.incomplete.contains(&id))
    }
}
