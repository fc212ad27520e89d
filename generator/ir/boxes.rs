//! Which values go into a `Box`: those that would close a cycle, and those so large that moving
//! them about would be slow and would fill the stack.

use super::{Body, Module, Presence, Type, TypeId};
use crate::digraph::Digraph;

/// A union is as large as its largest variant, whichever it holds.
const MAX_VARIANT_BYTES: u64 = 512;
const MAX_FIELD_BYTES: u64 = 2048;

/// One type holding another in place. The later an edge sorts, the sooner it gets the box.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    preference: Preference,
    /// Of the holder in the spec.
    rank: usize,
    from: TypeId,
    /// Its index among the holder's types.
    slot: usize,
    to: TypeId,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Preference {
    Wrapper,
    Required,
    Optional,
    Variant,
}

pub(super) fn insert(module: &mut Module) {
    let edges = edges(module);
    let graph_of = |edges: &[Edge]| {
        let mut graph = Digraph::new(module.ids().len());
        edges.iter().for_each(|edge| graph.add_edge(edge.from.0, edge.to.0));
        graph
    };
    let component = graph_of(&edges).components();
    let mut acyclic = graph_of(&[]);
    let (mut boxed, mut kept) = (Vec::new(), Vec::new());
    for edge in edges {
        let is_internal = component[edge.from.0] == component[edge.to.0];
        if is_internal && acyclic.has_path(edge.to.0, edge.from.0) {
            boxed.push(edge);
            continue;
        }
        if is_internal {
            acyclic.add_edge(edge.from.0, edge.to.0);
        }
        kept.push(edge);
    }
    let (rank, mut held_first) = (graph_of(&kept).components(), Vec::from_iter(module.ids()));
    held_first.sort_unstable_by_key(|id| rank[id.0]);
    for edge in boxed {
        put_in_box(module[edge.from].body.types_mut().swap_remove(edge.slot));
    }
    box_large_values(module, held_first);
}

fn edges(module: &Module) -> Vec<Edge> {
    let mut edges = Vec::new();
    for (rank, from) in module.in_order().into_iter().enumerate() {
        let body = &module[from].body;
        for (slot, ty) in body.types().into_iter().enumerate().take(slots_in_place(body)) {
            let preference = match body {
                Body::Union(_) => Preference::Variant,
                Body::Struct(body)
                    if body.fields[slot].presence != Presence::Required || ty.is_nullable() =>
                {
                    Preference::Optional
                }
                Body::Struct(_) | Body::Tuple(_) => Preference::Required,
                _ => Preference::Wrapper,
            };
            edges.extend(held_in_place(ty).map(|to| Edge { preference, rank, from, slot, to }));
        }
    }
    edges.sort_unstable();
    edges
}

/// How many of a body's types are not those of a map's or a list's items.
fn slots_in_place(body: &Body) -> usize {
    match body {
        Body::Struct(body) => body.fields.len(),
        Body::Tuple(body) => body.required.len() + body.optional.len(),
        _ => usize::MAX,
    }
}

fn held_in_place(ty: &Type) -> Option<TypeId> {
    ty.named().filter(|_| {
        !ty.layers().any(|layer| matches!(layer, Type::Boxed(_) | Type::List(_) | Type::Map(_)))
    })
}

fn put_in_box(ty: &mut Type) {
    match ty.inner_mut() {
        Some(inner) => put_in_box(inner),
        None => *ty = Type::Boxed(ty.clone().into()),
    }
}

fn box_large_values(module: &mut Module, held_first: Vec<TypeId>) {
    let mut sizes = vec![0; module.ids().len()];
    for id in held_first {
        let body = &mut module[id].body;
        let (in_place, is_union) = (slots_in_place(body), matches!(body, Body::Union(_)));
        let limit = match body {
            Body::Union(_) => MAX_VARIANT_BYTES,
            Body::Struct(_) | Body::Tuple(_) => MAX_FIELD_BYTES,
            _ => u64::MAX,
        };
        let mut total = 8;
        for (slot, ty) in body.types_mut().into_iter().enumerate() {
            if slot < in_place && held_in_place(ty).is_some() && size(ty, &sizes) > limit {
                put_in_box(ty);
            }
            let own = if slot < in_place {
                size(ty, &sizes)
            } else {
                size(&Type::Map(Type::Null.into()), &sizes)
            };
            total = if is_union { total.max(own) } else { total.saturating_add(own) };
        }
        sizes[id.0] = total;
    }
}

/// Roughly, on a 64-bit target. It must not depend on the machine that generates.
fn size(ty: &Type, sizes: &[u64]) -> u64 {
    match ty {
        Type::Null | Type::Never | Type::Boolean => 1,
        Type::Integer(_) | Type::F32 | Type::F64 | Type::Boxed(_) => 8,
        Type::Value
        | Type::DecimalNumber
        | Type::String
        | Type::CompactString
        | Type::Format(_)
        | Type::Own(_)
        | Type::List(_) => 24,
        Type::Map(_) => 72,
        Type::Named(id) => sizes[id.0],
        Type::Array(item, length) => size(item, sizes).saturating_mul(*length),
        other => other.inner().map_or(24, |inner| size(inner, sizes)),
    }
}
