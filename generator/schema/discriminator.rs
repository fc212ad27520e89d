//! OpenAPI's inheritance, rewritten as plain unions.
//!
//! A parent stands for any of its children, and each child includes the parent. That is a loop,
//! so the parent is split: the children include a new schema with its properties, the base, and
//! the parent itself becomes a union of the children.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use indexmap::IndexSet;

use super::place::Role;
use super::{Discriminator, Graph, Notes, Repair, Schema, SchemaId, Union};
use crate::diagnostic::Diagnostics;
use crate::load::Span;

/// A `discriminator` as the spec has it.
pub(super) struct Declared {
    pub(super) schema: SchemaId,
    pub(super) span: Span,
    pub(super) property: Rc<str>,
    pub(super) mapping: Vec<(String, SchemaId)>,
    pub(super) fallback: Option<SchemaId>,
}

/// For each schema, those that include it directly.
type Includers = HashMap<SchemaId, Vec<SchemaId>>;

/// All that include a schema, however indirectly. The graph may still have loops.
fn heirs(includers: &Includers, parent: SchemaId) -> IndexSet<SchemaId> {
    let mut found = IndexSet::from([parent]);
    let mut next = 0;
    while let Some(&id) = found.get_index(next) {
        found.extend(includers.get(&id).into_iter().flatten());
        next += 1;
    }
    found.swap_remove(&parent);
    found
}

pub(super) fn untangle(graph: &mut Graph, declared: &mut [Declared], lenient: &[SchemaId]) {
    let mut includers = Includers::new();
    for &id in lenient {
        graph[id].all_of.iter().for_each(|&member| includers.entry(member).or_default().push(id));
    }
    let mut parents: Vec<(SchemaId, Vec<SchemaId>)> = Vec::new();
    for declared in declared.iter_mut().filter(|declared| graph[declared.schema].unions.is_empty())
    {
        // It is often on an inline member of the named parent's `allOf`.
        if let (None, Some([owner])) =
            (&graph[declared.schema].name, includers.get(&declared.schema).map(Vec::as_slice))
        {
            declared.schema = *owner;
        }
        let is_child = |&id: &SchemaId| graph[id].name.is_some() && !is_mere_reference(graph, id);
        let mut children: IndexSet<SchemaId> =
            heirs(&includers, declared.schema).into_iter().filter(is_child).collect();
        children.sort();
        children.extend(
            declared
                .mapping
                .iter()
                .map(|(_, target)| *target)
                .filter(|&target| target != declared.schema),
        );
        if graph[declared.schema].unions.is_empty() && !children.is_empty() {
            parents.push((declared.schema, children.into_iter().collect()));
        }
    }
    for &id in
        lenient.iter().filter(|&&id| graph[id].name.is_some() && !graph[id].unions.is_empty())
    {
        let heirs = heirs(&includers, id);
        if graph[id]
            .unions
            .iter()
            .flat_map(|union| &union.branches)
            .any(|branch| heirs.contains(branch))
        {
            parents.push((id, Vec::new()));
        }
    }

    let mut bases = HashMap::new();
    for (parent, _) in &parents {
        bases.entry(*parent).or_insert_with(|| split(graph, *parent));
    }
    let base_of = |id: SchemaId| bases.get(&id).copied().unwrap_or(id);
    extend_bases(graph, &bases);
    for (parent, children) in parents {
        if children.is_empty() {
            let own: Vec<SchemaId> =
                graph[parent].unions.iter().flat_map(|union| union.branches.clone()).collect();
            for branch in own {
                graph[branch]
                    .all_of
                    .iter_mut()
                    .filter(|member| **member == parent)
                    .for_each(|member| *member = base_of(parent));
            }
        } else if graph[parent].unions.is_empty() {
            let branches = children
                .into_iter()
                .chain([parent])
                .map(|child| branch_to(graph, parent, base_of(child)))
                .collect();
            graph[parent].unions.push(Union { exclusive: true, branches, discriminator: None });
            graph[parent].all_of.clear();
        }
    }
}

/// `allOf` with only the parent in it declares a child, unless it is there to carry `nullable`.
fn is_mere_reference(graph: &Graph, id: SchemaId) -> bool {
    !graph[id].says_something()
        && matches!(graph[id].all_of[..], [only] if graph[id].nullable || graph[only].name.is_some())
}

/// Moves all that a parent says, but its unions, into a new schema.
fn split(graph: &mut Graph, parent: SchemaId) -> SchemaId {
    let old = &graph[parent];
    let emptied = Schema {
        name: old.name.clone(),
        location: old.location.clone(),
        notes: old.notes.clone(),
        settings: old.settings.clone(),
        nullable: old.nullable,
        is_referenced: true,
        unions: old.unions.clone(),
        ..Schema::new(old.span, old.place.clone())
    };
    let mut base = std::mem::replace(&mut graph[parent], emptied);
    base.place = base.place.with_suffix("Base");
    base.settings = base
        .settings
        .map(|settings| Rc::new(super::Settings { model: None, ..settings.inheritable() }));
    base.notes = Notes { default: None, ..base.notes };
    (base.nullable, base.is_referenced) = (false, true);
    base.unions.clear();
    let base = graph.add(base);
    graph[parent].all_of.push(base);
    base
}

/// Makes each schema that extends a parent include its base. One that only refers to the parent,
/// to add a description or `nullable`, still means any of the children.
fn extend_bases(graph: &mut Graph, bases: &HashMap<SchemaId, SchemaId>) {
    for id in graph.ids() {
        let adds_properties = |member: &SchemaId| {
            graph[*member].name.is_none() && !graph[*member].properties.is_empty()
        };
        let extends = (graph[id].name.is_some() && !is_mere_reference(graph, id))
            || !graph[id].properties.is_empty()
            || graph[id].all_of.iter().any(adds_properties);
        let mut pending = if extends { vec![id] } else { Vec::new() };
        let mut seen = HashSet::new();
        while let Some(current) = pending.pop() {
            for index in 0..graph[current].all_of.len() {
                let member = graph[current].all_of[index];
                match bases.get(&member) {
                    Some(&base) => graph[current].all_of[index] = base,
                    None if graph[member].name.is_none() && seen.insert(member) => {
                        pending.push(member)
                    }
                    None => {}
                }
            }
        }
    }
}

fn branch_to(graph: &mut Graph, parent: SchemaId, child: SchemaId) -> SchemaId {
    let word = &graph[child].place.owner.word;
    let place = super::Place {
        role: Role::Branch(word.as_str().into()),
        ..graph[parent].place.with_suffix(word)
    };
    graph[child].is_referenced = true;
    graph.add(Schema { all_of: vec![child], ..Schema::new(graph[parent].span, place) })
}

/// The discriminators of the unions that have none, and whose branches all extend one parent that
/// has. springdoc writes `oneOf: [Cat, Dog]` so, and means the discriminator of `Pet`.
pub(super) fn inherited(
    graph: &Graph,
    declared: &[Declared],
    lenient: &[SchemaId],
) -> Vec<Declared> {
    // A base has the place of the parent that it was split from.
    let parents: HashMap<Span, &Declared> =
        declared.iter().map(|own| (graph[own.schema].span, own)).collect();
    let parents_of = |id: SchemaId| -> Vec<Span> {
        let spans = graph.closure(&[id]).into_iter().map(|part| graph[part].span);
        spans.filter(|span| parents.contains_key(span)).collect()
    };
    let inherit = |&id: &SchemaId| {
        let [union] = &graph[id].unions[..] else { return None };
        let branches = union.branches.iter().filter(|&&branch| !graph.is_null(branch));
        let named: Vec<SchemaId> = branches.map(|&own| graph.named(own)).collect::<Option<_>>()?;
        if named.len() < 2 || !parents_of(id).is_empty() {
            return None;
        }
        let is_shared = |span: &Span| named.iter().all(|&own| parents_of(own).contains(span));
        let parent = parents[&parents_of(named[0]).into_iter().rfind(is_shared)?];
        let is_branch =
            |target: SchemaId| named.iter().any(|&own| graph[own].span == graph[target].span);
        Some(Declared {
            schema: id,
            span: graph[id].span,
            property: Rc::clone(&parent.property),
            mapping: parent
                .mapping
                .iter()
                .filter(|(_, target)| is_branch(*target))
                .cloned()
                .collect(),
            // The parent as a branch stands for its other children too.
            fallback: [Some(parent.schema), parent.fallback]
                .into_iter()
                .flatten()
                .find(|&own| is_branch(own)),
        })
    };
    lenient.iter().filter(|_| !parents.is_empty()).filter_map(inherit).collect()
}

/// Notes for the export which tag picks which branch.
pub(super) fn spell_out(graph: &mut Graph, id: SchemaId) {
    let Some(union) = graph[id].unions.first() else { return };
    let Some(Discriminator { property, tags, fallback: None }) = &union.discriminator else {
        return;
    };
    let mut mapping = serde_json::Map::new();
    for (&branch, tags) in union.branches.iter().zip(tags) {
        let target = graph.named(branch).and_then(|named| graph[named].location.as_ref());
        for (tag, target) in tags.iter().flat_map(|tag| Some(tag).zip(target)) {
            mapping.insert(tag.clone(), format!("#{}", target.pointer).into());
        }
    }
    let spelt = serde_json::json!({ "propertyName": **property, "mapping": mapping });
    graph.repair(id, Repair::Set("discriminator".into(), spelt));
}

/// Works out which values of its discriminator pick each branch of a union.
pub(super) fn assign_tags(graph: &mut Graph, declared: &[Declared], diagnostics: &mut Diagnostics) {
    for declared in declared {
        let Some(union) = graph[declared.schema].unions.first() else { continue };
        let branches = union.branches.clone();
        // A base has the name of the parent that it was split from.
        let identity =
            |id: SchemaId| graph.named(id).map_or(graph[id].span, |named| graph[named].span);
        let mut mapped: HashMap<Span, Vec<String>> = HashMap::new();
        for (tag, target) in &declared.mapping {
            mapped.entry(identity(*target)).or_default().push(tag.clone());
        }
        let taken: HashSet<&str> = declared.mapping.iter().map(|(tag, _)| tag.as_str()).collect();
        let tags_of = |branch: SchemaId| {
            let mut tags = mapped.get(&identity(branch)).cloned().unwrap_or_default();
            let own = graph.named(branch).and_then(|named| graph[named].notes.tag.as_deref());
            tags.extend(own.filter(|_| tags.is_empty()).map(str::to_owned));
            let constants = graph.strings_of_property(branch, &declared.property);
            // A list that all the branches inherit tells nothing about this one.
            let own =
                constants.iter().flatten().filter(|constant| !taken.contains(constant.as_str()));
            let name = graph.named(branch).and_then(|named| graph[named].name.as_deref());
            match name.filter(|name| {
                tags.is_empty()
                    && constants
                        .as_ref()
                        .is_none_or(|all| all.iter().any(|constant| constant == name))
            }) {
                Some(name) => tags.push(name.to_owned()),
                None if tags.is_empty() => tags.extend(constants.iter().flatten().cloned()),
                None if declared.mapping.len() < branches.len() => {}
                None => tags.extend(own.cloned()),
            }
            tags
        };
        let tags: Vec<Vec<String>> = branches.iter().map(|&branch| tags_of(branch)).collect();
        let is_object = |branch: SchemaId| {
            graph
                .closure(&[branch])
                .iter()
                .all(|&part| graph[part].kinds.includes(super::Kinds::OBJECT))
        };
        if let Some((&branch, _)) =
            branches.iter().zip(&tags).find(|(branch, tags)| tags.is_empty() && is_object(**branch))
        {
            let message = format!(
                "no value of `{}` picks this branch, so the discriminator is left out",
                declared.property
            );
            diagnostics
                .warn(graph[branch].span, message)
                .help("give the branch a `const` there, or list it in `mapping`");
            continue;
        }
        let present: HashSet<Span> = branches.iter().map(|&branch| identity(branch)).collect();
        for (tag, _) in
            declared.mapping.iter().filter(|(_, target)| !present.contains(&identity(*target)))
        {
            diagnostics.warn(
                declared.span,
                format!(
                    "the discriminator maps `{tag}` to a schema that is no branch; it is left out"
                ),
            );
        }
        let fallback = declared.fallback.and_then(|target| {
            branches.iter().position(|&branch| identity(branch) == identity(target))
        });
        let objects: Vec<SchemaId> =
            branches.iter().copied().filter(|&branch| is_object(branch)).collect();
        for branch in objects {
            declare_tag(graph, branch, declared, diagnostics);
        }
        graph[declared.schema].unions[0].discriminator =
            Some(Discriminator { property: Rc::clone(&declared.property), tags, fallback });
    }
}

/// A branch needs the tag as a property, to write it back.
fn declare_tag(
    graph: &mut Graph,
    branch: SchemaId,
    declared: &Declared,
    diagnostics: &mut Diagnostics,
) {
    let parts = graph.closure(&[declared.schema, branch]);
    let may_have_it = |&part: &SchemaId| {
        graph[part].properties.contains_key(&declared.property)
            || (part != declared.schema && !graph[part].unions.is_empty())
    };
    if parts.iter().any(may_have_it) {
        return;
    }
    let span = graph[branch].span;
    diagnostics.warn(
        span,
        format!(
            "this branch does not have the discriminator `{}` as a property; it is added",
            declared.property
        ),
    );
    let tag = graph.add(Schema {
        kinds: super::Kinds::STRING,
        ..Schema::new(span, graph[branch].place.with_suffix("Tag"))
    });
    graph[branch].properties.insert(Rc::clone(&declared.property), tag);
    if declared.fallback.is_none() {
        graph[branch].required.push(Rc::clone(&declared.property));
    }
}
