//! The input of an object: its properties, and the order in which validation goes through them.

use std::rc::Rc;

use indexmap::IndexSet;

use super::Builder;
use super::columns::LinkAs;
use super::unused::Side;
use crate::ir::{self, Body, LeftOut, RequestVariant, Type};
use crate::rust::escaped;
use crate::schema::settings::Located;
use crate::serializers::{
    Input, Key, Kind, Operand, Property, SerializerId, Setter, Shape, Signature, Stage, Step,
    ValueType,
};

impl Builder<'_> {
    pub(super) fn input(&mut self, serializer: SerializerId) {
        let (module, wire) = (self.module, self.all[serializer].wire);
        let input = match self.all[serializer].kind {
            Kind::Object => self.object_input(serializer),
            Kind::Union | Kind::Tuple => self.parts_input(serializer),
        };
        let [whole, patch] = [RequestVariant::Input, RequestVariant::Patch]
            .map(|variant| module.request_type(wire, variant));
        let request_types = whole.zip(patch).filter(|_| self.all[serializer].is_public);
        let (refusal, own) = (LeftOut::for_read_only(self.options), self.want_input(serializer));
        *own = Input {
            checks: module[wire].steps.clone(),
            refusal,
            request_types,
            reads_requests: request_types.is_some(),
            is_nested: own.is_nested,
            ..input
        };
    }

    fn object_input(&mut self, serializer: SerializerId) -> Input {
        let (def, settings) = (&self.module[self.all[serializer].wire], self.settings(serializer));
        let is_closed = matches!(&def.body, Body::Struct(body) if body.is_closed);
        let mut input = Input { is_closed, ..Input::default() };
        let (mut defaults, mut nested_validators, mut messages) =
            (Vec::new(), Vec::new(), Vec::new());
        for (property, field) in self.properties(serializer).iter().enumerate() {
            let built = self.request_property(serializer, field);
            if let Some(draft) = &built.draft {
                let hook = self.default_hook(serializer, field, draft);
                defaults.extend(hook.map(|hook| Stage::Default {
                    property,
                    hook,
                    lookup: draft.lookup,
                }));
                if let Some(signature) = draft.ty.nested().map(Signature::ValidateNested) {
                    let setting = &field.rules.settings.validate_nested;
                    let hooks = self.named_hooks(serializer, setting, &signature, Some(&field.key));
                    nested_validators.extend(
                        hooks.into_iter().map(|hook| Stage::ValidateNested { property, hook }),
                    );
                }
                let own = field.messages();
                messages.extend(
                    (!own.is_empty()).then_some(Stage::Messages { property, messages: own }),
                );
            }
            input.properties.push(built);
        }
        input.key = self.key(serializer, &input.properties);

        // Each property first by itself, and then together with the others.
        let choose_view = self.all[serializer].output.choose_view.clone();
        let mut stages = Vec::from_iter(choose_view.map(Stage::ChooseView));
        stages.extend(input.drafts().map(|(index, ..)| Stage::Property(index)));
        stages.append(&mut defaults);
        stages.push(Stage::Finish { keys_only: false });
        stages.append(&mut nested_validators);
        for rule in self.honour(&settings.rules).into_iter().flat_map(|rules| &rules.0) {
            let needs = rule.fields.as_ref().map(|names| self.settable(serializer, &input, names));
            let hook = self.hook(
                serializer,
                &escaped(&rule.hook.0),
                rule.hook.span,
                Signature::Rule,
                None,
            );
            stages.push(Stage::Rule { hook, needs });
        }
        stages.extend(self.uniques(serializer, &input).into_iter().map(Stage::Unique));
        stages.append(&mut messages);

        for (index, ..) in input.drafts().filter(|(.., draft)| draft.setter != Setter::Key) {
            self.refuse_unused_in(&self.properties(serializer)[index], Side::Requests);
        }
        Input { stages, ..input }
    }

    fn key(&mut self, serializer: SerializerId, properties: &[Property]) -> Option<Key> {
        let name = self.honour(&self.settings(serializer).key)?;
        let parts = self.graph.closure(&self.module[self.all[serializer].wire].origin.schemas);
        self.refuse_conflicts(&parts, "key", |own| {
            own.key.as_ref().map(|own| (own.to_string(), own.span))
        });
        let by = self.exposed(serializer, name, name.span)?;
        let property = properties.iter().position(|property| property.rules.is_key)?;
        let (rules, draft) = (&properties[property].rules, properties[property].draft.as_ref()?);
        if matches!(draft.ty.core(), ValueType::Coded(..) | ValueType::Link { .. }) {
            self.error(by.0.span, "the `key` of a schema can have no codec, and be no relation");
        }
        let (ty, write) =
            (self.key_type(Some(&by)), self.write_value(serializer, &by, &Operand::MODEL));
        let is_sent = draft.setter == Setter::Client;
        let read = if is_sent { rules.cleaning.around(ty.clone()) } else { ty.clone() };
        let is_validated = draft.has(|step| matches!(step, Step::Validate(_)));
        let is_literal =
            matches!(ty.bare(), Type::String | Type::Integer(_)) && read == ty && !is_validated;
        let conversion = draft.stores.first().filter(|_| is_sent).and_then(|store| {
            let mut column = store.column.clone()?;
            if matches!(column.shape, Shape::Optional(_)) {
                let named = (&*properties[property].name, column.place);
                column = self.column(serializer, named, draft.ty.non_null(), &LinkAs::Key(None));
            }
            Some((column, store.targets[0].clone()))
        });
        let changes_later = is_validated || rules.default.is_some();
        Some(Key { property, ty, read, write, is_literal, conversion, changes_later })
    }

    /// The indices of the properties that a setting names, which a request or a default must set.
    pub(super) fn settable(
        &mut self,
        serializer: SerializerId,
        input: &Input,
        names: &[Located<Rc<str>>],
    ) -> Vec<usize> {
        let mut indices = Vec::new();
        for name in names {
            let mut drafts = input.drafts().filter(|(.., draft)| draft.setter != Setter::Key);
            match drafts
                .find(|(_, property, _)| property.key == name.value && property.others.is_none())
            {
                Some((index, ..)) => indices.push(index),
                None if self.property(serializer, name, name.span).is_some() => {
                    self.error(
                        name.span,
                        format!("`{}` is read-only, so no request has it", name.value),
                    );
                }
                None => {}
            }
        }
        indices
    }

    /// An object that only requires properties, and stands inside no other, needs no code to
    /// write what its model holds.
    pub(super) fn find_stored_readers(&mut self) {
        let inputs = self.all.ids().filter_map(|id| self.all[id].input.as_ref());
        let inner: IndexSet<SerializerId> =
            inputs.flat_map(Input::types).filter_map(ValueType::nested).collect();
        for id in self.all.ids() {
            let Some(input) = &mut self.all[id].input else { continue };
            input.reads_stored =
                !input.only_requires() || !input.removal.is_empty() || inner.contains(&id);
        }
    }

    /// Following what becomes of each value is only worth it where some keyword about a whole
    /// object or list looks at the result.
    pub(super) fn drop_unjudged_steps(&mut self) {
        let mut judged = IndexSet::new();
        for (id, input) in self.all.ids().filter_map(|id| Some((id, self.all[id].input.as_ref()?)))
        {
            let is_object = self.all[id].kind == Kind::Object;
            let needs_values = |step: &ir::Step| !is_object || !step.looks_only_at_keys();
            judged.extend(input.checks.iter().any(needs_values).then_some(id));
            judged.extend(
                input.types().filter(|ty| ty.is_checked_later()).filter_map(ValueType::nested),
            );
        }
        let mut done = 0;
        while let Some(&id) = judged.get_index(done) {
            judged.extend(
                self.all[id].input.iter().flat_map(Input::types).filter_map(ValueType::nested),
            );
            done += 1;
        }
        for id in self.all.ids() {
            let Some(input) = &mut self.all[id].input else { continue };
            let is_judged = judged.contains(&id) || !input.checks.is_empty();
            for stage in &mut input.stages {
                if let Stage::Finish { keys_only } = stage {
                    *keys_only = !judged.contains(&id);
                }
            }
            for draft in input.properties.iter_mut().flat_map(|property| &mut property.draft) {
                let is_checked_later = draft.ty.is_checked_later();
                let is_needed = |step: &Step| match step {
                    Step::NoteCleaning(_) => is_judged || is_checked_later,
                    other => is_judged || !matches!(other, Step::NoteValue),
                };
                draft.steps.retain(is_needed);
                draft.steps_after_default.retain(is_needed);
            }
            let has_steps = |index: usize| {
                input.properties[index].draft.iter().any(|own| !own.steps.is_empty())
            };
            input.stages.retain(|stage| match stage {
                Stage::Property(index) => has_steps(*index),
                other => is_judged || !matches!(other, Stage::Finish { .. }),
            });
        }
    }
}
