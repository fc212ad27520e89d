//! The serializers of unions and tuples, whose parts are variants and slots.

use super::Builder;
use super::columns::LinkAs;
use super::positions::Held;
use super::tags::tags_in;
use super::unused::Side;
use super::validators::Owner;
use super::value_types::Context;
use super::writes::{Purpose, Writing};
use crate::ir::{Body, Position};
use crate::serializers::{
    Input, Kind, Matching, Member, Nested, Operand, Part, Place, SerializerId, Slot, ValueType,
    Write,
};

impl<'a> Builder<'a> {
    pub(super) fn held_in_parts(&self, serializer: SerializerId) -> Held {
        let is_plain_tuple =
            self.all[serializer].kind == Kind::Tuple && self.has_plain_model(serializer);
        if is_plain_tuple { self.held_in_generated(serializer) } else { Held::AsModels }
    }

    /// Each with its variant's name or its slot's index.
    fn parts(&self, serializer: SerializerId) -> Vec<(String, Slot, Position<'a>)> {
        let wire = self.all[serializer].wire;
        let part = |(index, position): (usize, Position<'a>)| match &self.module[wire].body {
            Body::Union(union) => (union.variants[index].name.clone(), Slot::Required, position),
            Body::Tuple(tuple) => (index.to_string(), Slot::of(tuple, index), position),
            _ => (index.to_string(), Slot::Required, position),
        };
        self.module.parts(wire).into_iter().enumerate().map(part).collect()
    }

    fn write_part(
        &mut self,
        serializer: SerializerId,
        (index, name): (usize, &str),
        part: &Position<'a>,
        purpose: Purpose,
    ) -> Write {
        let (held, label) =
            (self.held_in_parts(serializer), self.label_if_own(serializer, &label_of(name)));
        let writing = Writing { purpose, member: Some(index), held, label };
        self.write(part, Operand::VALUE, writing)
    }

    /// Whether a reply or a request can be just this union, with no property around it.
    fn stands_alone(&self, serializer: SerializerId) -> bool {
        let wire = self.all[serializer].wire;
        let is_body = self.module.carriers().any(|own| own.wire == wire);
        is_body || (self.all[serializer].is_public && self.module.asks_for_serializer(wire))
    }

    pub(super) fn parts_output(&mut self, serializer: SerializerId) {
        let tags = match &self.module[self.all[serializer].wire].body {
            Body::Union(union) => tags_in(self.module, union),
            _ => Vec::new(),
        };
        for (index, (name, slot, position)) in self.parts(serializer).into_iter().enumerate() {
            let mut write = self.write_part(serializer, (index, &name), &position, Purpose::Reply);
            let has_own_model =
                write.nested_serializer().is_some_and(|inner| !self.has_plain_model(inner));
            if let Some(tag) = tags.iter().find(|tag| tag.variant == index)
                && has_own_model
                && self.tags.get(tag.ty, &tag.key).len() > 1
            {
                write = Write::Tagged {
                    key: tag.key.clone(),
                    json: tag.json.clone(),
                    then: write.into(),
                };
            }
            if self.stands_alone(serializer) {
                self.refuse_unused_in_part(&position, Side::Replies);
            }
            self.all[serializer]
                .output
                .members
                .push(Member { slot, ..Member::new(name.into(), write) });
        }
        self.all[serializer].output.views = self.passed_on_views(serializer);
        self.refuse_guards_of_the_union(serializer);
    }

    /// A variant that is written in the union inherits its settings, and a named one does not.
    fn refuse_guards_of_the_union(&mut self, serializer: SerializerId) {
        let members = &self.all[serializer].output.members;
        let variants: Vec<SerializerId> =
            members.iter().filter_map(|member| member.inner).collect();
        for (key, span) in
            self.settings(serializer).keys().filter(|(key, _)| key.kind().is_object_guard())
        {
            let lacks_it = |&variant: &SerializerId| {
                let schemas =
                    self.graph.closure(&self.module[self.all[variant].wire].origin.schemas);
                let mut settings = schemas.into_iter().flat_map(|id| &self.graph[id].settings);
                !settings.any(|own| own.keys().any(|found| found == (key, span)))
            };
            if variants.iter().any(lacks_it) {
                self.refuse(key, span);
            }
        }
    }

    pub(super) fn parts_input(&mut self, serializer: SerializerId) -> Input {
        let (wire, context) =
            (self.all[serializer].wire, Context::of_part(self.held_in_parts(serializer)));
        let is_request = self.stands_alone(serializer)
            && (self.module.asks_for_input(wire)
                || self.module.carriers().any(|own| own.wire == wire && own.reads));
        let mut input = Input::default();
        if is_request {
            input.validation =
                self.validation_of_parts(Owner { serializer, key: None }, wire, Some(serializer));
        }
        for (index, (name, slot, position)) in self.parts(serializer).into_iter().enumerate() {
            let mut ty = self.inner_value_type(&position, context);
            if is_request {
                // No property is around it that would clean it.
                let cleaning =
                    self.module.cleaning_of_variant(self.graph, wire, &position, self.diagnostics);
                ty = if cleaning.is_empty() { ty } else { ValueType::Cleaned(ty.into(), cleaning) };
                self.refuse_unused_in_part(&position, Side::Requests);
            }
            let stored =
                self.write_part(serializer, (index, &name), &position, Purpose::Comparison);
            let ty = match slot {
                Slot::Required => ty,
                Slot::Optional => ValueType::Nullable(ty.into()),
                Slot::Rest => ValueType::List(ty.into(), Matching::ByComparison),
            };
            let nested = ty.nested().map(|inner| Nested::new(inner, stored.clone()));
            let place = match (self.all[serializer].kind, slot) {
                (Kind::Tuple, Slot::Rest) => Place::Rest(index),
                (Kind::Tuple, _) => Place::Key(name.as_str().into()),
                _ => Place::Here,
            };
            let column = self.column(serializer, (&label_of(&name), place), &ty, &LinkAs::Model);
            input.parts.push(Part { name, slot, ty, stored, column, nested });
        }
        input
    }
}

/// A variant's name, or a slot's index made into one.
pub(super) fn label_of(part: &str) -> String {
    if part.starts_with(char::is_numeric) { format!("item_{part}") } else { part.to_owned() }
}
