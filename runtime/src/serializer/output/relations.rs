//! Which relations will a reply read?

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;

use super::plan::{Cursor, CursorIdentity};
use super::shape::{Property, Shape};
use crate::Limits;

/// Schemas that hold one another have more paths than anyone can load. Past this many nested
/// objects, the longer paths are left out.
const MAX_OBJECTS: usize = 4096;

/// One nested object of the reply.
struct Stop<'a> {
    at: Cursor<'a>,
    identity: CursorIdentity,
    /// The dotted path to it, with a dot at the end.
    prefix: String,
    /// The index of each property on the way, by which paths are ordered.
    indices: Vec<usize>,
    parent: Option<usize>,
}

/// As dotted paths, in the order of the reply. A model that holds itself is listed once.
pub(super) fn read_from(root: Cursor<'_>) -> Vec<String> {
    let mut found: Vec<(Vec<usize>, String)> = Vec::new();
    let mut leads_on = HashMap::new();
    let (prefix, indices) = (String::new(), Vec::new());
    let mut stops =
        vec![Stop { at: root, identity: root.identity(), prefix, indices, parent: None }];
    let mut next = 0;
    while let Some(stop) = stops.get(next) {
        let way = || std::iter::successors(Some(stop), |stop| stops.get(stop.parent?));
        let has_room = stops.len() < MAX_OBJECTS && stop.indices.len() < Limits::new().depth;
        let mut inside: Vec<Stop<'_>> = Vec::new();
        for (at, index, property) in stop.at.possible().flat_map(written) {
            let (prefix, indices) = (&stop.prefix, || [&stop.indices[..], &[index]].concat());
            let inner = match property.is_relation {
                true => at.expanded(index),
                false => property.inner.map(|_| at.nested(index)),
            };
            let is_read = property.is_relation && (inner.is_some() || !property.has_key);
            let names = property.loads.iter().copied().chain(is_read.then_some(property.name));
            found.extend(names.map(|name| (indices(), format!("{prefix}{name}"))));

            let Some(inner) = inner.filter(|_| has_room) else { continue };
            let identity = inner.identity();
            let is_twin = |other: &Stop<'_>| {
                other.identity == identity && other.indices.last() == Some(&index)
            };
            if *leads_on.entry(identity.0).or_insert_with(|| reads_relations(inner.shape))
                && !way().any(|earlier| earlier.identity == identity)
                && !inside.iter().any(is_twin)
            {
                let prefix = match at.shape.is_union {
                    true => prefix.clone(),
                    false => format!("{prefix}{}.", property.name),
                };
                inside.push(Stop {
                    at: inner,
                    identity,
                    prefix,
                    indices: indices(),
                    parent: Some(next),
                });
            }
        }
        stops.append(&mut inside);
        next += 1;
    }
    found.sort_by(|(left, _), (right, _)| left.cmp(right));
    found.into_iter().map(|(_, path)| path).collect::<IndexSet<_>>().into_iter().collect()
}

fn written(at: Cursor<'_>) -> impl Iterator<Item = (Cursor<'_>, usize, &'static Property)> {
    let (fields, all) = (at.fields(), at.shape.properties.iter().enumerate());
    all.filter(move |(index, _)| fields.has(*index)).map(move |(index, own)| (at, index, own))
}

/// Whether a shape, or one that it holds, has a relation or reads one.
fn reads_relations(shape: &'static Shape) -> bool {
    let (mut pending, mut seen) = (vec![shape], HashSet::new());
    while let Some(shape) = pending.pop() {
        if shape.properties.iter().any(|own| own.is_relation || !own.loads.is_empty()) {
            return true;
        }
        let inner = shape.properties.iter().filter_map(|property| property.inner);
        pending.extend(inner.filter(|inner| seen.insert(std::ptr::from_ref(*inner))));
    }
    false
}

/// The rest of each path that leads through a property. `None` if none leads to it.
pub fn below<'a>(paths: &'a [impl AsRef<str>], name: &str) -> Option<Vec<&'a str>> {
    let rests = || paths.iter().filter_map(|own| own.as_ref().strip_prefix(name));
    let inner: Vec<&str> = rests().filter_map(|own| own.strip_prefix('.')).collect();
    (!inner.is_empty() || rests().any(str::is_empty)).then_some(inner)
}
