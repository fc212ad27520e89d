//! Writes sloppy schemas as they are read, so that other tools read them the same.

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};
use serde_json::json;

use crate::config::Options;
use crate::load::Node;
use crate::schema::{Graph, Listing, Location, Repair, Role, SchemaId};

/// Changes the document, and the graph's copy of each schema in it.
pub(super) fn apply(root: &mut Node, graph: &mut Graph, options: &Options) {
    let mut repairs = std::mem::take(&mut graph.repairs);
    repairs.extend(graph.ids().flat_map(|id| open_enum(graph, id, options)));
    // A merger takes the properties of other schemas, which must be right by then.
    let (mergers, others): (Vec<_>, Vec<_>) =
        repairs.into_iter().partition(|(_, repair)| matches!(repair, Repair::Merge(_)));
    for round in [others, mergers].into_iter().filter(|round| !round.is_empty()) {
        let mut places: HashMap<Location, (Vec<Repair>, Vec<SchemaId>)> = HashMap::new();
        round
            .into_iter()
            .for_each(|(location, own)| places.entry(location).or_default().0.push(own));
        for id in graph.ids().filter(|&id| graph[id].node.is_some()) {
            graph[id]
                .location
                .iter()
                .for_each(|own| places.entry(own.clone()).or_default().1.push(id));
        }
        // From the inside out, since a repair may move what is in a schema.
        let mut places: Vec<_> = places.into_iter().collect();
        places.sort_by(|(left, _), (right, _)| right.cmp(left));
        for (location, (repairs, ids)) in places {
            let Some(node) = root.at_mut(location.keys()) else {
                continue;
            };
            repairs.into_iter().for_each(|own| repair(node, own, graph));
            ids.into_iter().for_each(|id| graph[id].node = Some(node.clone()));
        }
    }
}

/// An open enum admits any string, so its values are only advice.
fn open_enum(graph: &Graph, id: SchemaId, options: &Options) -> Vec<(Location, Repair)> {
    let schema = &graph[id];
    let (Some(location), Some(values)) = (&schema.location, &schema.values) else {
        return Vec::new();
    };
    let strings: Vec<&str> = values.values().filter_map(|value| value.as_str()).collect();
    let listing = if schema.place.role == Role::Value {
        Listing::Alone(strings.len())
    } else {
        Listing::InBranch
    };
    let is_open = graph.is_open_enum(&[id], listing, options);
    if !is_open || !values.values().all(|value| value.is_string() || value.is_null()) {
        return Vec::new();
    }
    let has_type = schema.node.iter().any(|node| node.get("type").is_some());
    let kind = if strings.len() < values.len() && !schema.nullable {
        json!(["string", "null"])
    } else {
        json!("string")
    };
    let repairs = [
        Repair::Remove("enum".into()),
        Repair::Remove("const".into()),
        Repair::Set("x-extensible-enum".into(), strings.into()),
    ];
    let kind = (!has_type).then(|| Repair::Set("type".into(), kind));
    repairs.into_iter().chain(kind).map(|own| (location.clone(), own)).collect()
}

fn repair(node: &mut Node, repair: Repair, graph: &Graph) {
    if node.as_mapping().is_none() {
        *node = Node::mapping([], node.span);
    }
    match repair {
        Repair::Set(keyword, value) => node.set_json(&keyword, value),
        Repair::Remove(keyword) => _ = node.remove(&keyword),
        Repair::Rename(old, new) => node.remove(old).into_iter().for_each(|own| node.set(new, own)),
        Repair::Require(name) => {
            let mut names = names_in(node, "required");
            names.insert(name);
            node.set_json("required", Vec::from_iter(names));
        }
        Repair::MoveEnumToItems => {
            let mut items = node.get("items").cloned().unwrap_or(Node::mapping([], node.span));
            if items.get("$ref").or(items.get("enum")).is_some() {
                items = Node::mapping([("allOf", Node::list([items], node.span))], node.span);
            }
            node.remove("enum").into_iter().for_each(|values| items.set("enum", values));
            node.set("items", items);
        }
        Repair::RespellPattern(old, new) => {
            let Some(all) = node.child_mut("patternProperties") else { return };
            all.remove(&old).zip(new).into_iter().for_each(|(schema, new)| all.set(&new, schema));
        }
        Repair::Merge(parts) => merge(node, &parts, graph),
    }
}

fn names_in(node: &Node, keyword: &str) -> IndexSet<String> {
    node.get(keyword)
        .into_iter()
        .flat_map(Node::items)
        .filter_map(Node::as_str)
        .map(str::to_owned)
        .collect()
}

/// Makes one closed object of a schema and its `parts`, of which it is the last.
fn merge(node: &mut Node, parts: &[SchemaId], graph: &Graph) {
    const GATHERED: [&str; 7] = [
        "$ref",
        "allOf",
        "type",
        "properties",
        "patternProperties",
        "required",
        "additionalProperties",
    ];
    const OF_THE_PART_ALONE: [&str; 9] = [
        "title",
        "description",
        "example",
        "examples",
        "discriminator",
        "nullable",
        "deprecated",
        "xml",
        "default",
    ];
    let (span, mut required, mut rests) = (node.span, IndexSet::new(), Vec::new());
    let mut members: [IndexMap<&str, Vec<Node>>; 2] = Default::default();
    for (index, &id) in parts.iter().enumerate() {
        let Some(part) = &graph[id].node else { continue };
        required.extend(names_in(part, "required"));
        for (all, keyword) in members.iter_mut().zip(["properties", "patternProperties"]) {
            for (name, entry) in part.get(keyword).into_iter().flat_map(Node::entries) {
                all.entry(name).or_default().push(entry.node.clone());
            }
        }
        // A parent's union of its children is not a part of a child.
        let is_left = |key: &str| {
            GATHERED.contains(&key)
                || OF_THE_PART_ALONE.contains(&key)
                || key.starts_with("x-")
                || (matches!(key, "oneOf" | "anyOf") && graph[id].unions.is_empty())
        };
        let rest: Vec<_> = part
            .entries()
            .filter(|(key, _)| !is_left(key))
            .map(|(key, entry)| (key, entry.node.clone()))
            .collect();
        if !rest.is_empty() && index + 1 < parts.len() {
            rests.push(Node::mapping(rest, part.span));
        }
    }
    GATHERED.into_iter().for_each(|key| _ = node.remove(key));
    node.set_json("type", "object");
    if !required.is_empty() {
        node.set_json("required", Vec::from_iter(required));
    }
    for (all, keyword) in members
        .into_iter()
        .zip(["properties", "patternProperties"])
        .filter(|(all, _)| !all.is_empty())
    {
        let one = |mut schemas: Vec<Node>| match schemas.len() {
            1 => schemas.remove(0),
            _ => Node::mapping([("allOf", Node::list(schemas, span))], span),
        };
        node.set(keyword, Node::mapping(all.into_iter().map(|(name, own)| (name, one(own))), span));
    }
    node.set_json("additionalProperties", false);
    if !rests.is_empty() {
        node.set("allOf", Node::list(rests, span));
    }
}
