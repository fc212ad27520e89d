//! Lists, arrays of a fixed length, and tuples.

use super::Lowering;
use super::checks::Covered;
use super::conjunction::Conjunction;
use crate::ir::{Body, Step, Tuple, Type};
use crate::schema::{Kinds, Limit, SchemaId};

/// A longer list of a fixed length is still a `Vec`, to keep it off the stack.
const MAX_ARRAY_LENGTH: u64 = 16;

impl Lowering<'_> {
    /// The least and the most items that the limits allow.
    fn lengths(&self, conjunction: &Conjunction) -> (u64, u64) {
        self.limits(conjunction).into_iter().fold((0, u64::MAX), |(min, max), limit| match *limit {
            Limit::MinItems(count) => (min.max(count), max),
            Limit::MaxItems(count) => (min, max.min(count)),
            _ => (min, max),
        })
    }

    /// The schemas of the item at an index, each with the part of the conjunction that has it.
    fn item_sources(&self, conjunction: &Conjunction, index: usize) -> Vec<(SchemaId, SchemaId)> {
        let graph = self.graph;
        let source = |&part: &SchemaId| {
            Some((part, graph[part].prefix_items.get(index).copied().or(graph[part].items)?))
        };
        conjunction.parts.iter().filter_map(source).collect()
    }

    fn item(&mut self, conjunction: &Conjunction, index: usize, word: &str) -> Type {
        self.lower_child(conjunction, &self.item_sources(conjunction, index), word)
    }

    fn kinds_of_items(&mut self, schemas: &[SchemaId]) -> Kinds {
        let graph = self.graph;
        let items = graph.value_closure(schemas).into_iter().filter_map(|part| graph[part].items);
        items.fold(Kinds::NOT_NULL, |kinds, item| kinds & self.kinds_of(item))
    }

    pub(super) fn list(&mut self, conjunction: &Conjunction) -> Type {
        let item = self.item(conjunction, 0, "Item");
        if conjunction.settled.is_empty() {
            let sources = self.item_sources(conjunction, 0).into_iter();
            self.warn_if_unsatisfiable(&sources.map(|(_, id)| id).collect::<Vec<_>>(), "an item");
        }
        let mut steps = self.remaining_steps(conjunction, &conjunction.parts, Covered::ITEMS);
        if let Some(separator) = self.settings(&conjunction.schemas).separator {
            let are_strings = self.kinds_of_items(&conjunction.schemas) == Kinds::STRING;
            return Type::Joined {
                list: Type::List(item.into()).checked(steps).into(),
                separator: separator.value,
                are_strings,
            };
        }
        match self.lengths(conjunction) {
            (min @ 1..=MAX_ARRAY_LENGTH, max)
                if min == max && !item.layers().any(|layer| matches!(layer, Type::Array(..))) =>
            {
                steps.retain(|step| {
                    !matches!(step, Step::Limit(Limit::MinItems(_) | Limit::MaxItems(_)))
                });
                Type::Array(item.into(), min).checked(steps)
            }
            _ => Type::List(item.into()).checked(steps),
        }
    }

    pub(super) fn tuple(&mut self, conjunction: &Conjunction) -> (Body, Vec<Step>) {
        let (min, max) = self.lengths(conjunction);
        let prefix = conjunction
            .parts
            .iter()
            .map(|&part| self.graph[part].prefix_items.len())
            .max()
            .unwrap_or(0);
        let length = prefix.min(max.try_into().unwrap_or(usize::MAX));
        let mut required: Vec<Type> = (0..length)
            .map(|index| self.item(conjunction, index, &format!("Item{}", index + 1)))
            .collect();
        let optional = required.split_off(length.min(min as usize));
        let rest = (max > length as u64)
            .then(|| self.item(conjunction, length, "Item"))
            .filter(|rest| !matches!(rest, Type::Never));
        let mut steps = self.remaining_steps(conjunction, &conjunction.parts, Covered::ITEMS);
        steps.retain(|step| match step {
            Step::Limit(Limit::MinItems(count)) => *count > required.len() as u64,
            Step::Limit(Limit::MaxItems(_)) => rest.is_some(),
            _ => true,
        });
        let schemas = (0..length + usize::from(rest.is_some()))
            .map(|index| {
                self.item_sources(conjunction, index).into_iter().map(|(_, id)| id).collect()
            })
            .collect();
        (Body::Tuple(Tuple { required, optional, rest, schemas }), steps)
    }
}
