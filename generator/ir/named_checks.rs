//! Gives each check of a value, and each pattern that is used more than once, a name. So it is
//! written and compiled once, however many properties have it.
//!
//! A short list of limits is named for what it says, as in `check_max_length_10`. Any other check
//! is named for the first property that has it, as in `check_book_isbn`.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::names::{Case, Scope};
use super::{Body, CheckFunction, CheckId, Module, Step, Type, TypeDef};
use crate::load::Number;
use crate::schema::{Limit, Pattern, Place};
use crate::spelling::snake;

/// A static that holds a pattern.
pub(crate) struct NamedPattern {
    pub(crate) name: String,
    pub(crate) pattern: Pattern,
    pub(crate) place: Place,
}

#[derive(Default)]
pub(crate) struct NamedChecks {
    /// By [`outline`], which few different checks share.
    functions: HashMap<Vec<String>, Vec<CheckId>>,
    /// By their source.
    pub(crate) patterns: IndexMap<String, NamedPattern>,
}

impl Module {
    /// The function that has exactly these steps.
    pub(crate) fn check_with(&self, steps: &[Step]) -> Option<&CheckFunction> {
        let alike = self.named_checks.functions.get(&outline(steps))?;
        alike.iter().map(|id| &self.checks[id.0]).find(|function| function.steps == steps)
    }
}

pub(super) fn assign(module: &mut Module) {
    let mut scope = Scope::of(module.checks.iter().map(|function| function.name.clone()));
    let mut key_patterns = Vec::new();
    for id in module.in_order() {
        let def = &module[id];
        let place = def.origin.place.clone();
        if let Body::Struct(body) = &def.body {
            let patterns = body.maps.iter().filter_map(|map| map.pattern.clone());
            key_patterns.extend(
                patterns.map(|own| (own, format!("{}_key", snake(&def.name)), place.clone())),
            );
        }
        // A serializer may read properties that its plain type does not hold.
        let properties =
            def.properties.iter().filter_map(|own| own.others.as_ref()?.pattern.clone());
        key_patterns.extend(
            properties.map(|own| (own, format!("{}_key", snake(&def.name)), place.clone())),
        );
        for (words, steps) in checks_in(def) {
            if module.check_with(&steps).is_none() {
                let said = steps.iter().map(limit_in_words).collect::<Option<Vec<_>>>();
                let words = said.filter(|all| all.len() <= 3).map_or(words, |all| all.join("_"));
                let name = scope.take(Case::Snake, &[format!("check_{words}")], &place.describe());
                let alike = module.named_checks.functions.entry(outline(&steps)).or_default();
                alike.push(CheckId(module.checks.len()));
                module.checks.push(CheckFunction { name, place: place.clone(), steps });
            }
        }
    }
    let mut patterns = IndexMap::new();
    for (pattern, words, place) in key_patterns.into_iter().chain(repeated_patterns(module)) {
        patterns.entry(pattern.source().to_owned()).or_insert_with(|| {
            let name = scope.take(Case::Snake, &[format!("{words}_pattern")], pattern.source());
            NamedPattern { name: name.to_uppercase(), pattern, place }
        });
    }
    module.named_checks.patterns = patterns;
}

/// The checks of a definition and of the values in it, each with the words for its place.
fn checks_in(def: &TypeDef) -> Vec<(String, Vec<Step>)> {
    let own = snake(&def.name);
    let mut types: Vec<(String, Type)> = match &def.body {
        Body::Alias(_) => Vec::new(),
        Body::Struct(body) => {
            let fields = body.fields.iter().map(|field| (&field.name, &field.ty));
            let all = fields.chain(body.maps.iter().map(|map| (&map.name, &map.ty)));
            all.map(|(name, ty)| (format!("{own}_{}", snake(name.without_escape())), ty.clone()))
                .collect()
        }
        other => other.types().into_iter().map(|ty| (own.clone(), ty.clone())).collect(),
    };
    types.push((own, Type::Never.checked(def.steps.clone())));
    let in_type = |(words, ty): &(String, Type)| -> Vec<_> {
        let all = ty.layers().map(Type::steps).filter(|steps| !steps.is_empty());
        all.map(|steps| (words.clone(), steps)).collect()
    };
    types.iter().flat_map(in_type).collect()
}

/// The patterns that stand more than once in the check functions.
fn repeated_patterns(module: &Module) -> Vec<(Pattern, String, Place)> {
    let mut uses: IndexMap<&str, (&Pattern, &CheckFunction, usize)> = IndexMap::new();
    for function in &module.checks {
        let mut pending: Vec<&Step> = function.steps.iter().collect();
        while let Some(step) = pending.pop() {
            for pattern in step.patterns() {
                uses.entry(pattern.source()).or_insert((pattern, function, 0)).2 += 1;
            }
            pending.extend(step.nested());
        }
    }
    let named = |(pattern, first, _): (&Pattern, &CheckFunction, usize)| {
        let words = first.name.strip_prefix("check_").unwrap_or(&first.name);
        (pattern.clone(), words.to_owned(), first.place.clone())
    };
    uses.into_values().filter(|(.., count)| *count > 1).map(named).collect()
}

/// A few words for each step. Equal steps have equal words.
fn outline(steps: &[Step]) -> Vec<String> {
    let words = |step: &Step| match step {
        Step::Limit(Limit::Pattern(pattern)) => pattern.source().to_owned(),
        Step::Property(key, _) | Step::IfHas(key, _) => key.to_string(),
        Step::Required(keys) => keys.join(","),
        Step::Strings(values) | Step::Values(values) => values.join(","),
        other => limit_in_words(other).unwrap_or_else(|| other.nested().len().to_string()),
    };
    steps.iter().map(words).collect()
}

fn limit_in_words(step: &Step) -> Option<String> {
    let number = |keyword: &str, number: &Number| match *number {
        Number::Integer(whole @ 0..) => Some(format!("{keyword}_{whole}")),
        Number::Integer(whole) => Some(format!("{keyword}_minus_{}", whole.unsigned_abs())),
        Number::Float(_) => None,
    };
    let limit = match step {
        Step::Format(format) => return Some(snake(format.rust_name())),
        Step::Limit(limit) => limit,
        _ => return None,
    };
    Some(match limit {
        Limit::MinLength(count) => format!("min_length_{count}"),
        Limit::MaxLength(count) => format!("max_length_{count}"),
        Limit::MinItems(count) => format!("min_items_{count}"),
        Limit::MaxItems(count) => format!("max_items_{count}"),
        Limit::MinProperties(count) => format!("min_properties_{count}"),
        Limit::MaxProperties(count) => format!("max_properties_{count}"),
        Limit::UniqueItems => "unique_items".to_owned(),
        Limit::Minimum(bound) => number("minimum", bound)?,
        Limit::Maximum(bound) => number("maximum", bound)?,
        Limit::ExclusiveMinimum(bound) => number("above", bound)?,
        Limit::ExclusiveMaximum(bound) => number("below", bound)?,
        Limit::MultipleOf(divisor) => number("multiple_of", divisor)?,
        Limit::Pattern(_) => return None,
    })
}
