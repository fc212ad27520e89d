//! What leaves every message valid, and may still matter to a client: a property that is gone, another
//! default, a new hook, a setting that no schema shows.

use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use serde_json::Value as Json;

use super::proofs::Told;
use super::{Both, Findings, Message, Party, Verdict};
use crate::export::published::{EFFECTS, GUARDS};
use crate::load::Span;
use crate::schema::{Graph, Schema, SchemaId};
use crate::solver::Side;

/// Beyond so many pairs of places, the rest is not looked at, and that is told.
const MAX_PLACES: usize = 500_000;

/// One place of a value, with all the schemas that each version has for it.
type Place = (Both<Vec<SchemaId>>, Party, Side);

/// The schema that says what a value is, at the end of the references to it.
pub(super) fn describing(graph: &Graph, id: SchemaId) -> SchemaId {
    graph.closure(&[id]).into_iter().rfind(|&own| graph[own].says_something()).unwrap_or(id)
}

/// What one version says at a place.
#[derive(Default)]
struct Said {
    properties: IndexMap<Rc<str>, Vec<SchemaId>>,
    elements: Vec<SchemaId>,
}

fn said(graph: &Graph, schemas: &[SchemaId], side: Side) -> Said {
    let is_unsent = |own: &Schema| {
        (side == Side::Request && own.notes.read_only)
            || (side == Side::Reply && own.notes.write_only)
    };
    let mut all = Said::default();
    for schema in schemas.iter().map(|&id| &graph[id]) {
        for (name, &property) in &schema.properties {
            if !graph
                .closure(&[property])
                .iter()
                .any(|&part| is_unsent(&graph[part]) || graph[part].kinds.is_empty())
            {
                all.properties.entry(Rc::clone(name)).or_default().push(property);
            }
        }
        all.elements.extend(schema.of_elements());
    }
    all
}

/// The alternatives that have something inside. Two references to one schema give the same.
fn holders(graph: &Graph, schemas: &[SchemaId]) -> Vec<SchemaId> {
    let mut all = Vec::from_iter(graph.alternatives(schemas));
    all.retain(|&id| graph[id].shapes_objects() || graph[id].shapes_arrays());
    all.sort();
    all
}

struct Walk<'a> {
    graphs: Both<&'a Graph>,
    told: &'a Told,
    findings: &'a mut Findings,
    places: IndexSet<Place>,
    /// By index: the places that hold each one, and the findings at each.
    parents: HashMap<usize, Vec<usize>>,
    found: IndexMap<usize, Vec<usize>>,
}

pub(super) fn find(
    graphs: Both<&Graph>,
    messages: &[Message],
    told: &Told,
    findings: &mut Findings,
) {
    let (places, parents, found) = Default::default();
    let mut walk = Walk { graphs, told, findings, places, parents, found };
    let mut starts = HashMap::<usize, Vec<&Message>>::new();
    for message in messages {
        let (Some(old), Some(new)) = (message.schemas.old, message.schemas.new) else { continue };
        // With the place of a shared schema, its change is told once.
        let (before, after) =
            ([describing(graphs.old, old), old], [describing(graphs.new, new), new]);
        for (verdict, what, places) in
            walk.annotations(&message.part, Both { old: &before, new: &after }, message.sender)
        {
            walk.findings.add(verdict, what, message.operation.as_ref(), places);
        }
        let start = walk.place(Both { old: &[old], new: &[new] }, message.sender, message.side);
        start.into_iter().for_each(|at| starts.entry(at).or_default().push(message));
    }
    let mut done = 0;
    while done < walk.places.len().min(MAX_PLACES) {
        walk.compare(done);
        done += 1;
    }
    if done < walk.places.len() {
        let what =
            "the schemas combine in too many ways to look for properties that are gone".to_owned();
        walk.findings.add(Verdict::Caution, what, None, Both { old: None, new: None });
    }
    for (at, found) in walk.found {
        let (mut seen, mut pending) = (HashSet::from([at]), VecDeque::from([at]));
        while let Some(place) = pending.pop_front() {
            pending.extend(
                walk.parents.get(&place).into_iter().flatten().filter(|&&own| seen.insert(own)),
            );
            for message in starts.get(&place).into_iter().flatten() {
                found
                    .iter()
                    .for_each(|&own| walk.findings.0[own].touch(message.operation.as_ref()));
            }
        }
    }
}

impl Walk<'_> {
    /// `None` unless both versions have something inside it.
    fn place(&mut self, schemas: Both<&[SchemaId]>, sender: Party, side: Side) -> Option<usize> {
        let both = Both {
            old: holders(self.graphs.old, schemas.old),
            new: holders(self.graphs.new, schemas.new),
        };
        (!both.old.is_empty()).then(|| self.places.insert_full((both, sender, side)).0)
    }

    fn compare(&mut self, at: usize) {
        let (schemas, sender, side) = self.places[at].clone();
        let (old, new) =
            (said(self.graphs.old, &schemas.old, side), said(self.graphs.new, &schemas.new, side));
        let (mut inside, mut notes) =
            (vec![Both { old: &old.elements[..], new: &new.elements[..] }], Vec::new());
        let whose = match side {
            Side::Both => "",
            Side::Request => " of a request",
            Side::Reply => " of a reply",
        };
        for (name, before) in &old.properties {
            let (part, span) =
                (format!("the property `{name}`{whose}"), self.graphs.old[before[0]].span);
            match new.properties.get(name) {
                Some(after) => {
                    inside.push(Both { old: before, new: after });
                    notes.extend(self.annotations(&part, Both { old: before, new: after }, sender));
                }
                None if before
                    .iter()
                    .flat_map(|&own| self.graphs.old.closure(&[own]))
                    .any(|own| self.told.properties.contains(&self.graphs.old[own].span)) => {}
                None => {
                    let holder = schemas.new.first().map(|&own| self.graphs.new[own].span);
                    notes.push((
                        Verdict::Caution,
                        format!("{part} is gone"),
                        Both { old: Some(span), new: holder },
                    ));
                }
            }
        }
        for (name, after) in
            new.properties.iter().filter(|(name, _)| !old.properties.contains_key(*name))
        {
            let is_required =
                schemas.new.iter().any(|&own| self.graphs.new[own].required.contains(name));
            let places = Both { old: None, new: Some(self.graphs.new[after[0]].span) };
            if !(is_required && sender == Party::Client) {
                notes.push((Verdict::Safe, format!("the property `{name}`{whose} is new"), places));
            }
        }
        for (verdict, what, places) in notes {
            let index = self.findings.index(verdict, what, places);
            self.found.entry(at).or_default().push(index);
        }
        for both in inside {
            let inner = self.place(both, sender, side);
            inner.into_iter().for_each(|own| self.parents.entry(own).or_default().push(at));
        }
    }

    fn annotations(
        &self,
        part: &str,
        schemas: Both<&[SchemaId]>,
        sender: Party,
    ) -> Vec<(Verdict, String, Both<Option<Span>>)> {
        let of = |graph: &Graph, schemas: &[SchemaId]| {
            let parts = graph.alternatives(schemas).into_iter().map(|own| &graph[own]);
            let defaults: Vec<String> =
                parts.filter_map(|own| Some(own.notes.default.as_ref()?.0.to_string())).collect();
            (std::collections::BTreeSet::from_iter(defaults), Some(graph[schemas[0]].span))
        };
        let (old, new) = (of(self.graphs.old, schemas.old), of(self.graphs.new, schemas.new));
        let (places, mut notes) = (Both { old: old.1, new: new.1 }, Vec::new());
        if old.0 != new.0 && (!old.0.is_empty() || sender == Party::Client) {
            let [before, after] = [&old.0, &new.0]
                .map(|all| all.first().map_or("none".to_owned(), |own| format!("`{own}`")));
            notes.push((
                Verdict::Caution,
                format!("the default of {part} was {before}, and is now {after}"),
                places,
            ));
        }
        let marked = |(mark, _)| Both {
            old: settings(self.graphs.old, schemas.old, mark),
            new: settings(self.graphs.new, schemas.new, mark),
        };
        let (guards, effects) = (marked(GUARDS), marked(EFFECTS));
        let applies = |own: &&(&str, Json)| concerns(own.0, sender);
        for (key, _) in guards
            .new
            .iter()
            .filter(applies)
            .filter(|own| own.1 != false && !guards.old.contains(own))
        {
            let what = format!("a new hook, under `{key}`, judges {part}");
            notes.push((Verdict::Caution, what, places));
        }
        let is_kept = |own: &&(&str, Json)| effects.old.contains(own) && effects.new.contains(own);
        for (key, _) in
            effects.old.iter().chain(&effects.new).filter(applies).filter(|own| !is_kept(own))
        {
            notes.push((Verdict::Caution, format!("`{key}` has changed for {part}"), places));
        }
        notes
    }
}

/// The settings under a mark, of a value and of the items of its lists and maps.
fn settings<'a>(graph: &'a Graph, schemas: &[SchemaId], mark: &str) -> Vec<(&'a str, Json)> {
    let (mut all, mut done) = (graph.alternatives(schemas), 0);
    while let Some(&id) = all.get_index(done) {
        all.extend(graph.alternatives(&Vec::from_iter(graph[id].of_elements())));
        done += 1;
    }
    let marked = all.into_iter().filter_map(|own| graph[own].node.as_ref()?.get(mark));
    marked.flat_map(|own| own.entries()).map(|(key, entry)| (key, entry.node.to_json())).collect()
}

/// Whether a setting has a say in what a party sends.
fn concerns(setting: &str, sender: Party) -> bool {
    match setting {
        "visible" | "filter" | "choose-view" | "link" | "max-expand" | "order-by" => {
            sender == Party::Service
        }
        "blank-as-null" | "case" | "image" | "trim" => sender == Party::Client,
        _ => sender == Party::Client || !GUARDS.1.contains(&setting),
    }
}
