//! The type that a draft has for the value at a position, and how it is read.

use super::Builder;
use super::positions::Held;
use super::relations::Relation;
use crate::ir::{Contents, Field, Position, Type};
use crate::schema::settings::{LinkPart, Source, is_on};
use crate::serializers::{Matching, Reading, SerializerId, ValueType};

/// What holds at a position of a request.
#[derive(Clone, Copy)]
pub(super) struct Context<'r, 'a> {
    pub(super) reading: Reading,
    pub(super) held: Held,
    /// Set if the property is a relation, so that its values are keys.
    pub(super) relation: Option<&'r Relation<'a>>,
    /// Whether the value is a list whose `filter` keeps items from the request.
    pub(super) is_filtered: bool,
}

impl Context<'_, '_> {
    /// For a variant or a slot.
    pub(super) fn of_part(held: Held) -> Self {
        Self { reading: Reading::Whole, held, relation: None, is_filtered: false }
    }

    fn in_list(self) -> Self {
        let reading = if self.reading == Reading::Whole { Reading::Whole } else { Reading::Item };
        Self { reading, is_filtered: false, ..self }
    }
}

impl<'a> Builder<'a> {
    /// For a value inside a property, whose own `messages` apply to it.
    pub(super) fn inner_value_type(
        &mut self,
        position: &Position<'a>,
        context: Context<'_, 'a>,
    ) -> ValueType {
        match (self.value_type(position, context), position.settings(self.graph).own_messages()) {
            (ty, messages) if messages.is_empty() => ty,
            (ty, messages) => ValueType::WithMessages(ty.into(), messages),
        }
    }

    pub(super) fn value_type(
        &mut self,
        position: &Position<'a>,
        context: Context<'_, 'a>,
    ) -> ValueType {
        let is_nullable = position.ty.is_nullable();
        if let Some(relation) =
            context.relation.filter(|_| !is_nullable && self.items(position).is_none())
        {
            return self.link_type(position, relation);
        }
        if let Some(codec) = self.codec(position).filter(|_| !is_nullable) {
            if codec.is_output_only {
                self.error(
                    codec.span,
                    "this codec is only for output, and a property that has it is writable",
                )
                .help("make the property `readOnly`");
            }
            return ValueType::Coded(self.behind_codec(position, &codec), codec.rust.clone());
        }
        if let Type::Checked(inner, steps) = position.ty {
            let ty = self.value_type(&position.with(inner), context);
            let keeps_items =
                context.is_filtered && !matches!(ty.non_null(), ValueType::Joined { .. });
            // A request replaces a list, so the result has as many items as were sent.
            let only_counts = steps.iter().all(crate::ir::Step::only_counts_items);
            let is_changed_inside = (ty.nested().is_some() || ty.has_patched_map()) && !only_counts;
            return match is_changed_inside || keeps_items {
                true => ValueType::CheckedLater(ty.into(), steps.clone()),
                false => ty.checked(steps.clone()),
            };
        }
        match self.contents(position) {
            Contents::Leaf => ValueType::Wire(position.ty.clone()),
            Contents::Enum(id) => {
                self.bridge(id);
                ValueType::Wire(position.ty.clone())
            }
            Contents::Object(id) | Contents::Union(id, _) | Contents::Tuple(id, _) => {
                let Some(serializer) = self.nested(id, context.held) else {
                    return ValueType::Wire(position.ty.clone());
                };
                self.want_input(serializer).is_nested = true;
                ValueType::Changes(serializer, context.reading)
            }
            Contents::Nullable(same) => ValueType::Nullable(self.value_type(&same, context).into()),
            Contents::Boxed(same) => ValueType::Boxed(self.value_type(&same, context).into()),
            Contents::Newtype(id, same) => {
                self.inside(id, |builder| builder.value_type(&same, context))
            }
            Contents::Joined { separator, are_strings, list } => {
                let list = self.value_type(&list, Context { is_filtered: false, ..context }).into();
                ValueType::Joined { list, separator, are_strings }
            }
            Contents::List(item) => {
                let item = self.inner_value_type(&item, context.in_list());
                let matching = self.matching(&item);
                ValueType::List(item.into(), matching)
            }
            Contents::Array(item, length) => {
                ValueType::Array(self.inner_value_type(&item, context.in_list()).into(), length)
            }
            Contents::Map(value) => {
                let value =
                    self.inner_value_type(&value, Context { is_filtered: false, ..context }).into();
                ValueType::Map { value, is_patch: context.reading == Reading::Merged }
            }
        }
    }

    fn matching(&self, item: &ValueType) -> Matching {
        let has_shown_key = |serializer: SerializerId| {
            let mut rules = self.fields(serializer).iter().map(|field| &field.rules);
            rules.any(|rules| rules.is_key && rules.withheld_in_views.is_empty())
        };
        match item.nested().filter(|_| !item.has_many()).is_some_and(has_shown_key) {
            true => Matching::ByKey,
            false => Matching::ByComparison,
        }
    }

    /// The type of the key by which a relation finds its models.
    pub(super) fn key_type(&mut self, by: Option<&(&'a Field, Source)>) -> Type {
        by.map_or(Type::String, |(field, _)| self.wire_type(field.ty.non_null()))
    }

    fn link_type(&mut self, position: &Position<'a>, relation: &Relation<'a>) -> ValueType {
        let (to, by) = (relation.to, relation.by.as_ref());
        let mut key = self.key_type(by);
        let path = match relation.keys.link.as_ref().map(|link| &link.0[..]) {
            None if !is_on(&relation.keys.text) => {
                key = key.bare().clone().checked(self.wire_type(position.ty).steps());
                None
            }
            Some([LinkPart::Text(before), LinkPart::Property(name), LinkPart::Text(after)])
                if by.is_some_and(|(by, _)| *by.key == **name) =>
            {
                Some([before.as_str().into(), after.as_str().into()])
            }
            _ => {
                self.error(
                    relation.span,
                    "only a key, or a link with just the key in it, can be read back",
                )
                .help("make the property `readOnly`");
                None
            }
        };
        if let Some((by, _)) = by.filter(|_| is_on(&relation.keys.get_or_create)) {
            // A key is looked up as it would be stored.
            key = by.rules.cleaning.around(key);
        }
        let expanded_by = by.filter(|_| relation.may_expand).map(|(by, _)| by.key.clone());
        ValueType::Link { key, to, path, expanded_by }
    }
}
