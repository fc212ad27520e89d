//! From keywords to the steps of a check.

use std::collections::HashMap;
use std::rc::Rc;

use super::Lowering;
use super::conjunction::{Conjunction, UnionId};
use crate::Formats;
use crate::ir::{Check, CheckFunction, CheckId, Format, Integer, Step};
use crate::load::Number;
use crate::schema::{Dependent, Graph, Kinds, Limit, Schema, SchemaId, Union, written_for};

/// The check functions that have been asked for.
pub(super) struct Checks {
    functions: HashMap<SchemaId, CheckId>,
    unfinished: Vec<(CheckId, SchemaId)>,
    /// Whether even a subschema that admits everything matters, for marking what it evaluates.
    marks: bool,
}

impl Checks {
    pub(super) fn new(graph: &Graph) -> Self {
        let marks = graph.ids().any(|id| has_unevaluated(&graph[id]));
        Self { functions: HashMap::new(), unfinished: Vec::new(), marks }
    }
}

fn has_unevaluated(schema: &Schema) -> bool {
    schema.unevaluated_items.or(schema.unevaluated_properties).is_some()
}

/// The keywords that a type says itself, beyond `type`.
#[derive(Clone, Copy)]
pub(super) struct Covered {
    /// `properties` and `required`.
    pub(super) properties: bool,
    /// `patternProperties` and `additionalProperties`.
    pub(super) patterns: bool,
    /// `prefixItems` and `items`.
    pub(super) items: bool,
}

impl Covered {
    pub(super) const NOTHING: Self = Self { properties: false, patterns: false, items: false };
    pub(super) const MEMBERS: Self = Self { properties: true, patterns: true, items: false };
    pub(super) const ITEMS: Self = Self { items: true, ..Self::NOTHING };
}

impl Lowering<'_> {
    /// The steps for what some parts of a conjunction say, and its type does not.
    pub(super) fn remaining_steps(
        &mut self,
        conjunction: &Conjunction,
        parts: &[SchemaId],
        covered: Covered,
    ) -> Vec<Step> {
        let mut steps = Vec::new();
        for &part in parts {
            let schema = &self.graph[part];
            let is_dynamic = (schema.unevaluated_items.is_some()
                && conjunction.kinds.includes(Kinds::ARRAY))
                || (schema.unevaluated_properties.is_some()
                    && conjunction.kinds.includes(Kinds::OBJECT)
                    && !(covered.properties && self.static_unevaluated(part).is_some()));
            if is_dynamic {
                // What was evaluated is known only from going through the whole schema.
                steps.push(Step::Apply(self.check(part)));
                continue;
            }
            self.own_steps(schema, conjunction.kinds, covered, &mut steps);
            for UnionId(_, index) in self.open_unions(conjunction, &[part]) {
                steps.push(self.union_step(&schema.unions[index]));
            }
        }
        steps
    }

    /// The steps for all that some schemas say.
    pub(super) fn all_steps(&mut self, schemas: &[SchemaId]) -> Vec<Step> {
        schemas.iter().flat_map(|&schema_id| self.spliced(schema_id)).collect()
    }

    pub(super) fn finish_checks(&mut self) {
        while let Some((CheckId(index), id)) = self.checks.unfinished.pop() {
            self.module.checks[index].steps = self.steps(id);
        }
    }

    fn check(&mut self, id: SchemaId) -> Check {
        let schema = &self.graph[id];
        let is_simple = schema.in_place().next().is_none()
            && !Schema { kinds: Kinds::ALL, ..schema.clone() }.says_something();
        if !schema.is_referenced || is_simple {
            return match self.steps(id) {
                steps if steps.len() != 1 => Check::Inline(steps),
                mut steps => match steps.remove(0) {
                    Step::Apply(check) => check,
                    only => Check::Inline(vec![only]),
                },
            };
        }
        Check::Function(*self.checks.functions.entry(id).or_insert_with(|| {
            let function = CheckId(self.module.checks.len());
            self.module.checks.push(CheckFunction {
                name: String::new(),
                place: schema.place.clone(),
                steps: Vec::new(),
            });
            self.checks.unfinished.push((function, id));
            function
        }))
    }

    /// A subschema as steps among those of the schema around it.
    fn spliced(&mut self, id: SchemaId) -> Vec<Step> {
        let needs_scope = |step: &Step| {
            matches!(
                step,
                Step::UnevaluatedItems(_) | Step::UnevaluatedProperties(_) | Step::UnlessNull(_)
            )
        };
        match self.check(id) {
            Check::Inline(steps) if !steps.iter().any(needs_scope) => steps,
            check => vec![Step::Apply(check)],
        }
    }

    /// The check of a member or an item, unless it can make no difference.
    fn child_check(&mut self, id: SchemaId) -> Option<Check> {
        Some(self.check(id)).filter(|check| self.checks.marks || !check.is_trivial())
    }

    /// As `child_check`, for keys that the schema does not name.
    fn others_check(&mut self, id: SchemaId) -> Option<Check> {
        if self.graph[id].kinds.is_empty() {
            Some(Check::Inline(vec![Step::Unknown]))
        } else {
            self.child_check(id)
        }
    }

    /// The whole of a schema.
    fn steps(&mut self, id: SchemaId) -> Vec<Step> {
        let schema = &self.graph[id];
        let mut steps = match schema.kinds {
            Kinds::NONE => return vec![Step::Never],
            Kinds::ALL => Vec::new(),
            kinds => vec![Step::Kinds(kinds)],
        };
        steps.extend(self.all_steps(&schema.all_of));
        self.own_steps(schema, schema.kinds, Covered::NOTHING, &mut steps);
        steps.extend(schema.unions.iter().map(|union| self.union_step(union)));
        steps.extend(schema.unevaluated_items.map(|id| Step::UnevaluatedItems(self.check(id))));
        steps.extend(
            schema
                .unevaluated_properties
                .and_then(|id| self.others_check(id))
                .map(Step::UnevaluatedProperties),
        );
        if schema.nullable && !steps.iter().all(Step::passes_null) {
            vec![Step::UnlessNull(steps)]
        } else {
            steps
        }
    }

    /// All but `type`, `allOf`, unions and `unevaluated*`, for values of some types.
    fn own_steps(
        &mut self,
        schema: &Schema,
        kinds: Kinds,
        covered: Covered,
        steps: &mut Vec<Step>,
    ) {
        written_for!(schema, kinds nullable values format media_types limits prefix_items items contains
            unevaluated_items properties required pattern_properties additional_properties
            unevaluated_properties property_names dependents all_of unions not condition);
        if let Some(values) = &schema.values {
            let strings: Option<Vec<String>> =
                values.values().map(|value| value.as_str().map(str::to_owned)).collect();
            steps.push(
                strings
                    .map_or_else(|| Step::Values(values.keys().cloned().collect()), Step::Strings),
            );
        }
        let limits = schema.limits.iter().filter(|limit| kinds.overlaps(limit.kinds())).cloned();
        let is_file = kinds.includes(Kinds::STRING)
            && schema.format.as_deref().and_then(Format::named) == Some(Format::File);
        if is_file {
            steps.extend(file_steps(schema, limits));
        } else {
            steps.extend(limits.map(Step::Limit));
        }
        // With formats ignored, a schema only has one that the user's type replaces.
        if let Some(name) =
            schema.format.as_deref().filter(|_| self.options.formats == Formats::Typed)
        {
            steps.extend(
                Format::named(name)
                    .filter(|_| kinds.includes(Kinds::STRING) && !is_file)
                    .map(Step::Format),
            );
            if let Some(integer) =
                Integer::named(name).filter(|_| kinds & Kinds::NUMBER == Kinds::INTEGER)
            {
                steps.extend(
                    [
                        Limit::Minimum(Number::Integer(integer.min())),
                        Limit::Maximum(Number::Integer(integer.max())),
                    ]
                    .map(Step::Limit),
                );
            }
        }
        if let Some(settings) = schema
            .settings
            .as_ref()
            .filter(|settings| settings.max_digits.is_some() || settings.decimal_places.is_some())
        {
            let count = |setting: &Option<crate::schema::settings::Located<u32>>| {
                setting.as_ref().map(|count| count.value)
            };
            steps.push(Step::Digits(count(&settings.max_digits), count(&settings.decimal_places)));
        }
        if kinds.includes(Kinds::ARRAY) {
            self.array_steps(schema, covered, steps);
        }
        if kinds.includes(Kinds::OBJECT) {
            self.object_steps(schema, covered, steps);
        }
        steps.extend(schema.not.map(|not| Step::Not(self.check(not))));
        if let Some(condition) = schema.condition {
            let (then, otherwise) = (
                self.all_steps(condition.then.as_slice()),
                self.all_steps(condition.otherwise.as_slice()),
            );
            steps.push(Step::Condition { test: self.check(condition.test), then, otherwise });
        }
    }

    fn array_steps(&mut self, schema: &Schema, covered: Covered, steps: &mut Vec<Step>) {
        if !covered.items {
            let prefix: Vec<Check> = schema.prefix_items.iter().map(|&id| self.check(id)).collect();
            let items = schema
                .items
                .and_then(|id| self.child_check(id))
                .map(|check| Step::Items { prefix: prefix.len(), check });
            steps.extend(
                (!prefix.is_empty()).then_some(Step::PrefixItems(prefix)).into_iter().chain(items),
            );
        }
        if let Some(contains) = schema.contains {
            let step = Step::Contains {
                min: contains.min,
                max: contains.max,
                check: self.check(contains.schema),
            };
            steps.push(if contains.evaluates || !self.checks.marks {
                step
            } else {
                Step::Unmarked(Check::Inline(vec![step]))
            });
        }
    }

    fn object_steps(&mut self, schema: &Schema, covered: Covered, steps: &mut Vec<Step>) {
        if !covered.properties {
            steps.extend(
                (!schema.required.is_empty()).then(|| Step::Required(schema.required.clone())),
            );
            for (name, &id) in &schema.properties {
                steps.extend(
                    self.child_check(id).map(|check| Step::Property(Rc::clone(name), check)),
                );
            }
        }
        if !covered.properties || (!covered.patterns && !schema.pattern_properties.is_empty()) {
            for (pattern, id) in &schema.pattern_properties {
                steps.extend(
                    self.child_check(*id)
                        .map(|check| Step::PatternProperties(pattern.clone(), check)),
                );
            }
            if let Some(check) = schema.additional_properties.and_then(|id| self.others_check(id)) {
                let patterns =
                    schema.pattern_properties.iter().map(|(pattern, _)| pattern.clone()).collect();
                steps.push(Step::AdditionalProperties {
                    names: schema.properties.keys().cloned().collect(),
                    patterns,
                    check,
                });
            }
        }
        let is_telling = |check: &Check| {
            !check.is_trivial() && !matches!(check.steps(), [Step::Kinds(Kinds::STRING)])
        };
        steps.extend(
            schema
                .property_names
                .map(|id| self.check(id))
                .filter(is_telling)
                .map(Step::PropertyNames),
        );
        for (key, dependent) in &schema.dependents {
            let then = match dependent {
                Dependent::Required(names) => {
                    Vec::from_iter((!names.is_empty()).then(|| Step::Required(names.clone())))
                }
                Dependent::Schema(id) => self.spliced(*id),
            };
            steps.extend((!then.is_empty()).then(|| Step::IfHas(Rc::clone(key), then)));
        }
    }

    fn union_step(&mut self, union: &Union) -> Step {
        let Some(discriminator) = &union.discriminator else {
            return Step::Union {
                exclusive: union.exclusive,
                checks: union.branches.iter().map(|&branch| self.check(branch)).collect(),
            };
        };
        let branch = |(index, &branch): (usize, &SchemaId)| {
            let tags = Check::Inline(vec![Step::Strings(discriminator.tags[index].clone())]);
            let tag = (discriminator.fallback != Some(index))
                .then(|| Step::Property(Rc::clone(&discriminator.property), tags));
            Check::Inline(tag.into_iter().chain(self.spliced(branch)).collect())
        };
        Step::Union {
            exclusive: false,
            checks: union.branches.iter().enumerate().map(branch).collect(),
        }
    }
}

/// The lengths of a file are those of its bytes, and not of the text that JSON has for it.
fn file_steps(schema: &Schema, limits: impl Iterator<Item = Limit>) -> Vec<Step> {
    let (mut min, mut max, mut steps) = (0, None, Vec::new());
    for limit in limits {
        match limit {
            Limit::MinLength(bytes) => min = bytes,
            Limit::MaxLength(bytes) => max = Some(bytes),
            other => steps.push(Step::Limit(other)),
        }
    }
    let is_image = schema
        .settings
        .as_ref()
        .is_some_and(|settings| crate::schema::settings::is_on(&settings.image));
    if min > 0 || max.is_some() || is_image || !schema.media_types.is_empty() {
        steps.push(Step::File { min, max, media_types: schema.media_types.clone(), is_image });
    }
    steps
}
