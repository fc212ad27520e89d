//! What each serializer needs of the context, through all that it reaches.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::Lowering;
use crate::ir::serializers::{
    Bound, EntryDefault, HookRef, Inner, Model, Needs, Passed, Put, Shape, ShapeId,
};

impl Lowering<'_> {
    pub(super) fn find_needs(&mut self) {
        for id in self.all.ids() {
            let written = self.reached(id, |shape| {
                shape.output.members.iter().filter_map(|member| member.put.nested_shape()).collect()
            });
            let read = self.reached(id, |shape| {
                entries(shape).filter_map(|entry| entry.inner.shape()).collect()
            });
            let (written, read) = (
                written.iter().map(|&id| (id, &self.all[id])),
                read.iter().map(|&id| &self.all[id]),
            );
            let lookups: BTreeSet<usize> =
                read.clone().flat_map(entries).filter_map(|entry| entry.inner.lookup()).collect();
            let uniques: BTreeSet<usize> = read
                .clone()
                .flat_map(|shape| &shape.input)
                .flat_map(|input| input.uniques.iter().copied())
                .collect();
            let batched = lookups
                .iter()
                .map(|&index| &self.all.lookups[index].hook)
                .chain(uniques.iter().map(|&index| &self.all.uniques[index].hook));
            let preparations: Vec<usize> = (0..self.all.preparations.len())
                .filter(|&index| {
                    written.clone().any(|(id, _)| id == self.all.preparations[index].shape)
                })
                .collect();
            let prepared =
                preparations.iter().map(|&index| self.all.preparations[index].hook.owner);
            self.all[id].needs = Needs {
                output: written
                    .flat_map(|(_, shape)| output_bounds(shape))
                    .chain(prepared)
                    .collect::<BTreeSet<_>>()
                    .into_iter()
                    .collect(),
                input: read
                    .flat_map(input_hooks)
                    .chain(batched)
                    .map(|hook| hook.owner)
                    .collect::<BTreeSet<_>>()
                    .into_iter()
                    .collect(),
                preparations,
                lookups: lookups.into_iter().collect(),
                uniques: uniques.into_iter().collect(),
            };
        }
        self.all.ids().for_each(|id| self.refuse_what_cannot_be_held(id));
    }

    fn reached(&self, start: ShapeId, next: impl Fn(&Shape) -> Vec<ShapeId>) -> IndexSet<ShapeId> {
        let mut found = IndexSet::from([start]);
        let mut done = 0;
        while let Some(&id) = found.get_index(done) {
            found.extend(next(&self.all[id]));
            done += 1;
        }
        found
    }

    /// A `prepare` hook and a draft hold on to models.
    fn refuse_what_cannot_be_held(&mut self, id: ShapeId) {
        let shape = &self.all[id];
        let span = self.module[shape.wire].origin.span;
        let is_held = shape.input.is_some()
            || !shape.needs.preparations.is_empty()
            || self.all.lookups.iter().any(|lookup| lookup.model == id);
        if is_held && matches!(&shape.model, Model::Own(rust) if rust.borrows()) {
            self.diagnostics
                .error(span, "a model with the lifetime `'_` can have no input and no `prepare`")
                .help("write `'static`");
        }
        for member in &shape.output.members {
            let prepares = member
                .put
                .nested_shape()
                .is_some_and(|inner| !self.all[inner].needs.preparations.is_empty());
            if prepares
                && member.put.all().iter().any(
                    |put| matches!(put, Put::Call { then, .. } if then.nested_shape().is_some()),
                )
            {
                let message = format!(
                    "`{}` is computed while it is written, which is too late for the `prepare` hook of its objects",
                    member.key
                );
                self.diagnostics.error(span, message).help("give it a `source` instead");
            }
        }
    }
}

fn entries(shape: &Shape) -> impl Iterator<Item = &crate::ir::serializers::Entry> {
    shape.input.iter().flat_map(|input| &input.entries)
}

fn output_bounds(shape: &Shape) -> Vec<Bound> {
    let output = &shape.output;
    let guards = output.members.iter().flat_map(|member| &member.guard);
    let mut bounds: Vec<Bound> =
        guards.chain(&output.choose_view).chain(&output.extend).map(|hook| hook.owner).collect();
    for put in output.members.iter().flat_map(|member| member.put.all()) {
        match put {
            Put::Call { hook, arguments, .. } => {
                bounds.push(hook.owner);
                bounds.extend(arguments.iter().filter_map(|passed| {
                    if let Passed::PerObject { hook, .. } = passed {
                        Some(hook.owner)
                    } else {
                        None
                    }
                }));
            }
            Put::List { filter: Some(hook), .. } => bounds.push(hook.owner),
            Put::Link(_) => bounds.push(Bound::BaseUrl),
            _ => {}
        }
    }
    bounds
}

fn input_hooks(shape: &Shape) -> Vec<&HookRef> {
    let mut hooks: Vec<&HookRef> =
        shape.input.iter().flat_map(|input| &input.rules).map(|rule| &rule.hook).collect();
    for entry in entries(shape) {
        hooks.extend(entry.guard.iter().chain(&entry.validate).chain(&entry.validate_nested));
        if let Some(EntryDefault::Hook(hook) | EntryDefault::Related(hook, _)) = &entry.default {
            hooks.push(hook);
        }
        if let Inner::Links { new: Some(hook), .. } = &entry.inner {
            hooks.push(hook);
        }
    }
    hooks
}
