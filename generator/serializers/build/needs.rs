//! What each serializer needs of the context, through all that it reaches.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::Builder;
use crate::serializers::{
    Bound, HookRef, Input, Kind, Model, Needs, NewModel, Passed, Removal, Serializer, SerializerId,
    Stage, Step, Write,
};

impl Builder<'_> {
    pub(super) fn find_needs(&mut self) {
        for id in self.all.ids() {
            self.all[id].needs = self.with_output_needs(id, self.input_needs(id));
        }
        self.all.ids().for_each(|id| self.refuse_what_cannot_be_held(id));
    }

    fn with_output_needs(&self, id: SerializerId, needs: Needs) -> Needs {
        let all = &self.all;
        let written = self.reached([id], |serializer| {
            serializer
                .output
                .members
                .iter()
                .filter_map(|member| member.write.nested_serializer())
                .collect()
        });
        let is_reached = |&index: &usize| written.contains(&all.preparations[index].serializer);
        let preparations: Vec<usize> = (0..all.preparations.len()).filter(is_reached).collect();
        let mut output: BTreeSet<Bound> =
            written.iter().flat_map(|&id| output_bounds(&all[id])).collect();
        output.extend(preparations.iter().map(|&index| all.preparations[index].hook.owner));
        Needs { output: Vec::from_iter(output), preparations, ..needs }
    }

    fn input_needs(&self, id: SerializerId) -> Needs {
        let all = &self.all;
        let read = self.reached([id], |serializer| {
            serializer
                .input
                .iter()
                .flat_map(Input::all_nested)
                .map(|nested| nested.serializer)
                .collect()
        });
        let inputs = || read.iter().flat_map(|&id| &all[id].input);
        let removed = read.iter().flat_map(|&id| {
            // A union removes its own model when a request changes the variant, and a bulk its
            // items.
            let is_own =
                all[id].kind == Kind::Union || all[id].input.iter().any(|own| own.key.is_some());
            removable_in(&all[id]).into_iter().chain(is_own.then_some(id))
        });
        let lookups: BTreeSet<usize> =
            inputs().flat_map(Input::drafts).filter_map(|(.., draft)| draft.lookup).collect();
        let uniques: BTreeSet<usize> =
            inputs().flat_map(Input::unique_sets).map(|set| set.unique).collect();
        let before_store: Vec<usize> =
            inputs().flat_map(Input::drafts).filter_map(|(.., draft)| draft.before_store).collect();
        let of_variants =
            all[id].input.iter().flat_map(|own| &own.validation).flat_map(|own| own.hooks());
        let hooks = inputs()
            .flat_map(input_hooks)
            .chain(of_variants)
            .chain(before_store.iter().map(|&index| &all.before_store[index].hook))
            .chain(lookups.iter().map(|&index| &all.lookups[index].hook))
            .chain(uniques.iter().map(|&index| &all.uniques[index].hook));
        let mut input = self.removal_bounds(removed);
        input.extend(hooks.map(|hook| hook.owner));
        Needs {
            input: Vec::from_iter(input),
            removal: Vec::from_iter(self.removal_bounds([id])),
            links_models: inputs().flat_map(Input::all_nested).any(|own| own.linking.is_some()),
            lookups: Vec::from_iter(lookups),
            uniques: Vec::from_iter(uniques),
            before_store,
            ..Needs::default()
        }
    }

    fn removal_bounds(&self, removed: impl IntoIterator<Item = SerializerId>) -> BTreeSet<Bound> {
        let inputs =
            self.reached(removed, removable_in).into_iter().flat_map(|id| &self.all[id].input);
        inputs
            .flat_map(|input| &input.removal)
            .flat_map(removal_hooks)
            .map(|hook| hook.owner)
            .collect()
    }

    pub(super) fn reached(
        &self,
        starts: impl IntoIterator<Item = SerializerId>,
        next: impl Fn(&Serializer) -> Vec<SerializerId>,
    ) -> IndexSet<SerializerId> {
        let mut found = IndexSet::from_iter(starts);
        let mut done = 0;
        while let Some(&id) = found.get_index(done) {
            found.extend(next(&self.all[id]));
            done += 1;
        }
        found
    }

    /// A `prepare` hook and a draft hold on to models.
    fn refuse_what_cannot_be_held(&mut self, id: SerializerId) {
        let serializer = &self.all[id];
        let span = self.module[serializer.wire].origin.span;
        let is_held = serializer.input.is_some()
            || !serializer.needs.preparations.is_empty()
            || self.all.lookups.iter().any(|lookup| lookup.model == id);
        if is_held && matches!(&serializer.model, Model::Own(rust) if rust.borrows()) {
            self.diagnostics
                .error(span, "a model with the lifetime `'_` can have no input and no `prepare`")
                .help("write `'static`");
        }
        for (_, property, draft) in serializer.input.iter().flat_map(Input::drafts) {
            let is_dropped = draft.stores.is_empty() && !draft.is_group();
            if is_dropped
                && draft
                    .ty
                    .nested()
                    .is_some_and(|inner| !self.all[inner].needs.before_store.is_empty())
            {
                let message = format!(
                    "`{}` is not stored, so the `before-store` hooks inside it would never run",
                    property.key
                );
                self.diagnostics.error(span, message);
            }
        }
        for member in &serializer.output.members {
            let prepares = member
                .write
                .nested_serializer()
                .is_some_and(|inner| !self.all[inner].needs.preparations.is_empty());
            if prepares
                && member.write.all().iter().any(
                    |write| matches!(write, Write::Call { then, .. } if then.nested_serializer().is_some()),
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

fn removable_in(serializer: &Serializer) -> Vec<SerializerId> {
    let nested = serializer.input.iter().flat_map(Input::all_nested);
    nested.filter(|nested| nested.checks_removal).map(|nested| nested.serializer).collect()
}

fn output_bounds(serializer: &Serializer) -> Vec<Bound> {
    let output = &serializer.output;
    let guards = output.members.iter().flat_map(|member| &member.guards);
    let mut bounds: Vec<Bound> =
        guards.chain(&output.choose_view).chain(&output.extend).map(|hook| hook.owner).collect();
    for write in output.members.iter().flat_map(|member| member.write.all()) {
        match write {
            Write::Call { hook, arguments, .. } => {
                bounds.push(hook.owner);
                bounds.extend(arguments.iter().filter_map(|passed| {
                    if let Passed::PerObject { hook, .. } = passed {
                        Some(hook.owner)
                    } else {
                        None
                    }
                }));
            }
            Write::List { filters, .. } => bounds.extend(filters.iter().map(|hook| hook.owner)),
            Write::Link(_) => bounds.push(Bound::BaseUrl),
            _ => {}
        }
    }
    bounds
}

/// Those that checking one object calls, without the look-ups and the unique values.
fn input_hooks(input: &Input) -> Vec<&HookRef> {
    let mut hooks = Vec::new();
    for stage in &input.stages {
        match stage {
            Stage::ChooseView(hook)
            | Stage::Default { hook, .. }
            | Stage::ValidateNested { hook, .. }
            | Stage::Rule { hook, .. } => hooks.push(hook),
            Stage::Property(_)
            | Stage::Unique(_)
            | Stage::Finish { .. }
            | Stage::Messages { .. } => {}
        }
    }
    hooks.extend(input.drafts().flat_map(|(.., draft)| &draft.steps).flat_map(step_hooks));
    for nested in input.all_nested() {
        hooks.extend(nested.linking.iter().flat_map(|(_, filters)| filters));
        if let NewModel::Hook(hook) = &nested.new_model {
            hooks.push(hook);
        }
    }
    hooks
}

fn step_hooks(step: &Step) -> Vec<&HookRef> {
    match step {
        Step::Visible(hook) | Step::Writable(hook) => vec![hook],
        Step::Listing(list) => filters(list),
        Step::ResolveOrMake { validators, new, .. } => validators.iter().chain([new]).collect(),
        Step::Validate(validation) | Step::CompleteMap(_, Some(validation)) => validation.hooks(),
        Step::CompleteMap(_, None)
        | Step::IgnoreKeylessObjects(_)
        | Step::Links(_)
        | Step::Identify
        | Step::Admit
        | Step::Follow
        | Step::LeaveIfMatched
        | Step::LeaveIfUnchanged(_)
        | Step::Or(_)
        | Step::WithStoredToMerge
        | Step::FollowToMerge
        | Step::ImplyGroup
        | Step::ImplyOthers
        | Step::OrDefault
        | Step::AwaitDefault
        | Step::Clear { .. }
        | Step::Require
        | Step::RequireKey(_)
        | Step::NoteCleaning(_)
        | Step::Merge
        | Step::Resolve(_)
        | Step::WithStored
        | Step::Within
        | Step::NoteValue => Vec::new(),
    }
}

fn removal_hooks(step: &Removal) -> Vec<&HookRef> {
    match step {
        Removal::ChooseView(hook) => vec![hook],
        Removal::Guard { visible, writable, .. } => visible.iter().chain(writable).collect(),
        Removal::HiddenItems(list) => filters(list),
        Removal::Unguarded | Removal::Release(_) | Removal::Nested(_) => Vec::new(),
    }
}

fn filters(list: &Write) -> Vec<&HookRef> {
    let all = list.all().into_iter();
    all.flat_map(|write| if let Write::List { filters, .. } = write { &filters[..] } else { &[] })
        .collect()
}
