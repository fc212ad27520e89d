//! Questions about values that can be answered at build time.

use std::collections::HashMap;

use serde_json::Value as Json;

use super::{Dependent, Graph, Kinds, Limit, Schema, SchemaId, written_for};
use crate::config::Options;
use crate::load::Number;

/// Where the values of an enum are listed.
#[derive(Clone, Copy)]
pub(crate) enum Listing {
    /// As the whole schema of a value, with their number.
    Alone(usize),
    /// As one branch of a union.
    InBranch,
}

impl Graph {
    /// Whether an enum of these parts, of which the last has the last word, admits any string.
    pub(crate) fn is_open_enum(
        &self,
        parts: &[SchemaId],
        listing: Listing,
        options: &Options,
    ) -> bool {
        let asked = parts.iter().rev().find_map(|&own| self[own].settings.as_ref()?.open.as_ref());
        // One value is a tag, and in a branch an open enum would match what the others are for.
        let by_option = options.open_enums && matches!(listing, Listing::Alone(2..));
        asked.map_or(by_option || parts.iter().any(|&own| self[own].notes.is_open), |own| own.value)
    }

    /// Whether a schema admits a value. For scalars the answer is exact, formats aside. In arrays
    /// and objects, `contains` and `unevaluated*` are taken to hold.
    pub(crate) fn admits(&self, id: SchemaId, value: &Json) -> bool {
        self.admits_but_for(id, value, &|_, _| false)
    }

    /// As `admits`, with some unions of the value itself left out: each by schema and index.
    pub(crate) fn admits_but_for(
        &self,
        id: SchemaId,
        value: &Json,
        is_left_out: &dyn Fn(SchemaId, usize) -> bool,
    ) -> bool {
        Evaluation { graph: self, known: HashMap::new(), is_left_out }.admits(id, value)
    }

    /// The strings that an object of this schema can have under a key, if they can be listed and
    /// it can have nothing else there.
    pub(crate) fn strings_of_property(&self, id: SchemaId, name: &str) -> Option<Vec<String>> {
        self.strings_within(id, name, &mut 1000)
    }

    fn strings_within(&self, id: SchemaId, name: &str, fuel: &mut usize) -> Option<Vec<String>> {
        *fuel = fuel.checked_sub(1)?;
        let parts = self.closure(&[id]);
        let declared: Vec<SchemaId> =
            parts.iter().flat_map(|&part| self[part].schemas_of_property(name)).collect();
        if declared.iter().any(|&property| self[property].kinds.is_empty()) {
            return Some(Vec::new());
        }
        if let Some(values) =
            self.closure(&declared).iter().find_map(|&part| self[part].values.as_ref())
        {
            let admitted = values
                .values()
                .filter(|value| declared.iter().all(|&property| self.admits(property, value)));
            return admitted.map(|value| value.as_str().map(str::to_owned)).collect();
        }
        parts.iter().flat_map(|&part| &self[part].unions).find_map(|union| {
            let all: Option<Vec<_>> = union
                .branches
                .iter()
                .map(|&branch| self.strings_within(branch, name, fuel))
                .collect();
            Some(
                all?.into_iter().flatten().collect::<indexmap::IndexSet<_>>().into_iter().collect(),
            )
        })
    }
}

struct Evaluation<'g> {
    graph: &'g Graph,
    /// By schema and the value's address, since many paths may lead to one schema.
    known: HashMap<(SchemaId, *const Json), bool>,
    is_left_out: &'g dyn Fn(SchemaId, usize) -> bool,
}

impl Evaluation<'_> {
    fn admits(&mut self, id: SchemaId, value: &Json) -> bool {
        let schema = &self.graph[id];
        written_for!(schema, kinds nullable values format media_types limits prefix_items items contains
            unevaluated_items properties required pattern_properties additional_properties
            unevaluated_properties property_names dependents all_of unions not condition);
        if value.is_null() && schema.nullable {
            return true;
        }
        if !schema.kinds.includes(Kinds::of(value)) {
            return false;
        }
        if let Some(&known) = self.known.get(&(id, value)) {
            return known;
        }
        let admits =
            schema.values.as_ref().is_none_or(|values| values.contains_key(&value.to_string()))
                && schema.limits.iter().all(|limit| holds(limit, value))
                && self.in_place(id, value)
                && self.children(schema, value);
        if schema.is_referenced {
            self.known.insert((id, value), admits);
        }
        admits
    }

    fn in_place(&mut self, id: SchemaId, value: &Json) -> bool {
        let (schema, is_left_out) = (&self.graph[id], self.is_left_out);
        schema.all_of.iter().all(|&member| self.admits(member, value))
            && schema.unions.iter().enumerate().filter(|(index, _)| !is_left_out(id, *index)).all(
                |(_, union)| {
                    let matches = union
                        .branches
                        .iter()
                        .filter(|&&branch| self.admits(branch, value))
                        .take(2)
                        .count();
                    matches == 1
                        || (matches > 1 && (!union.exclusive || union.discriminator.is_some()))
                },
            )
            && schema.not.is_none_or(|not| !self.admits(not, value))
            && schema.condition.is_none_or(|condition| {
                let chosen = if self.admits(condition.test, value) {
                    condition.then
                } else {
                    condition.otherwise
                };
                chosen.is_none_or(|chosen| self.admits(chosen, value))
            })
    }

    fn children(&mut self, schema: &Schema, value: &Json) -> bool {
        match value {
            Json::Array(items) => items.iter().enumerate().all(|(index, item)| {
                schema
                    .prefix_items
                    .get(index)
                    .copied()
                    .or(schema.items)
                    .is_none_or(|id| self.admits(id, item))
            }),
            Json::Object(members) => {
                let has_all = |names: &[std::rc::Rc<str>]| {
                    names.iter().all(|name| members.contains_key(&**name))
                };
                has_all(&schema.required)
                    && members.iter().all(|(key, member)| {
                        schema.schemas_of_property(key).iter().all(|&id| self.admits(id, member))
                    })
                    && schema.dependents.iter().filter(|(key, _)| members.contains_key(&**key)).all(
                        |(_, dependent)| match dependent {
                            Dependent::Required(names) => has_all(names),
                            Dependent::Schema(id) => self.admits(*id, value),
                        },
                    )
            }
            _ => true,
        }
    }
}

impl Schema {
    /// What `properties`, `patternProperties` and `additionalProperties` apply to a key.
    pub(crate) fn schemas_of_property(&self, key: &str) -> Vec<SchemaId> {
        let matching = self
            .pattern_properties
            .iter()
            .filter(|(pattern, _)| pattern.matches(key))
            .map(|(_, id)| *id);
        let named: Vec<SchemaId> = matching.chain(self.properties.get(key).copied()).collect();
        if named.is_empty() { self.additional_properties.into_iter().collect() } else { named }
    }
}

#[cfg(feature = "samples")]
impl Limit {
    /// `None` if two numbers are too far apart to tell.
    pub(crate) fn verdict(&self, value: &Json) -> Option<bool> {
        match (self, value.as_number().map(Number::from_json)) {
            (Self::MultipleOf(divisor), Some(number)) => is_multiple(number, *divisor),
            _ => Some(holds(self, value)),
        }
    }
}

fn holds(limit: &Limit, value: &Json) -> bool {
    let number = value.as_number().map(Number::from_json);
    let length = || value.as_str().map(|text| text.chars().count() as u64);
    let items = value.as_array().map(|items| items.len() as u64);
    let members = value.as_object().map(|members| members.len() as u64);
    match limit {
        Limit::MinLength(min) => length().is_none_or(|length| length >= *min),
        Limit::MaxLength(max) => length().is_none_or(|length| length <= *max),
        Limit::Pattern(pattern) => value.as_str().is_none_or(|text| pattern.matches(text)),
        Limit::Minimum(min) => number.is_none_or(|number| number >= *min),
        Limit::Maximum(max) => number.is_none_or(|number| number <= *max),
        Limit::ExclusiveMinimum(min) => number.is_none_or(|number| number > *min),
        Limit::ExclusiveMaximum(max) => number.is_none_or(|number| number < *max),
        Limit::MultipleOf(divisor) => {
            number.and_then(|own| is_multiple(own, *divisor)) != Some(false)
        }
        Limit::MinItems(min) => items.is_none_or(|count| count >= *min),
        Limit::MaxItems(max) => items.is_none_or(|count| count <= *max),
        Limit::UniqueItems => value.as_array().is_none_or(|items| {
            let mut seen = std::collections::HashSet::new();
            items.iter().all(|item| seen.insert(item.to_string()))
        }),
        Limit::MinProperties(min) => members.is_none_or(|count| count >= *min),
        Limit::MaxProperties(max) => members.is_none_or(|count| count <= *max),
    }
}

/// By their decimal spellings.
fn is_multiple(number: Number, divisor: Number) -> Option<bool> {
    let places = number.places().max(divisor.places());
    Some(number.scaled(places)?.checked_rem(divisor.scaled(places)?) == Some(0))
}
