//! Booleans, numbers and strings.

use super::Lowering;
use super::checks::Covered;
use super::conjunction::Conjunction;
use crate::config::Change;
use crate::ir::{Format, Integer, Step, Type};
use crate::load::Number;
use crate::schema::{Kinds, Limit};

impl Lowering<'_> {
    pub(super) fn scalar(&mut self, conjunction: &Conjunction) -> Type {
        if conjunction.kinds.includes(Kinds::INTEGER | Kinds::STRING) {
            let number =
                Conjunction { kinds: conjunction.kinds - Kinds::STRING, ..conjunction.clone() };
            return Type::Unquoted(self.scalar(&number).into());
        }
        let graph = self.graph;
        let quoted = self.disguised_integer(conjunction).map(Format::QuotedInteger);
        let mut formats =
            conjunction.parts.iter().rev().filter_map(|&part| graph[part].format.as_deref());
        let ty = match conjunction.kinds {
            Kinds::BOOLEAN => Type::Boolean,
            Kinds::INTEGER => Type::Integer(
                formats
                    .find_map(Integer::named)
                    .unwrap_or_else(|| self.integer_for_bounds(conjunction)),
            ),
            Kinds::STRING => formats
                .find_map(Format::named)
                .filter(|format| format.is_typed())
                .or(quoted)
                .map_or(Type::String, Type::Format),
            _ => match formats.next() {
                Some("float") => Type::F32,
                Some("decimal") => Type::DecimalNumber,
                _ => Type::F64,
            },
        };
        let mut steps = self.remaining_steps(conjunction, &conjunction.parts, Covered::NOTHING);
        steps.retain(|step| !is_implied(step, &ty));
        ty.checked(steps)
    }

    /// The integer that a format names, where the edition takes it to say what a string holds.
    fn disguised_integer(&self, conjunction: &Conjunction) -> Option<Integer> {
        let mut formats =
            conjunction.parts.iter().rev().filter_map(|&part| self.graph[part].format.as_deref());
        formats
            .find_map(Integer::named)
            .filter(|_| self.options.edition().has(Change::IntegersInDisguise))
    }

    /// Whether the values are numbers that may stand in strings. For a number with a fraction only
    /// a pattern says so: without one, OData means `"NaN"` and `"INF"`.
    pub(super) fn is_number_or_its_text(&self, conjunction: &Conjunction) -> bool {
        let parts = || conjunction.parts.iter().map(|&part| &self.graph[part]);
        let is_fraction = || {
            parts()
                .any(|part| matches!(part.format.as_deref(), Some("float" | "double" | "decimal")))
                && self.limits(conjunction).iter().any(|limit| matches!(limit, Limit::Pattern(_)))
                && self.options.edition().has(Change::IntegersInDisguise)
        };
        parts().all(|part| part.values.is_none())
            && ((conjunction.kinds == Kinds::INTEGER | Kinds::STRING
                && self.disguised_integer(conjunction).is_some())
                || (conjunction.kinds == Kinds::NUMBER | Kinds::STRING && is_fraction()))
    }

    /// 64 bits, unless the bounds ask for more.
    fn integer_for_bounds(&self, conjunction: &Conjunction) -> Integer {
        let (mut min, mut max) = (None, None);
        for limit in self.limits(conjunction) {
            match *limit {
                Limit::Minimum(bound) => min = min.max(Some(whole(bound, f64::ceil))),
                Limit::ExclusiveMinimum(bound) => {
                    min = min.max(Some(whole(bound, f64::floor).saturating_add(1)))
                }
                Limit::Maximum(bound) => {
                    max = max.into_iter().chain([whole(bound, f64::floor)]).min()
                }
                Limit::ExclusiveMaximum(bound) => {
                    max = max.into_iter().chain([whole(bound, f64::ceil).saturating_sub(1)]).min()
                }
                _ => {}
            }
        }
        let listed = conjunction
            .parts
            .iter()
            .filter_map(|&part| self.graph[part].values.as_ref())
            .flat_map(|values| values.values());
        let extremes: Vec<i128> = listed
            .filter_map(|value| Some(whole(Number::from_json(value.as_number()?), f64::floor)))
            .chain(min)
            .chain(max)
            .collect();
        let candidate = if min >= Some(0) { Integer::U64 } else { Integer::I64 };
        if extremes.iter().all(|bound| (candidate.min()..=candidate.max()).contains(bound)) {
            candidate
        } else {
            Integer::I128
        }
    }
}

fn whole(number: Number, round: fn(f64) -> f64) -> i128 {
    match number {
        Number::Integer(integer) => integer,
        Number::Float(float) => round(float) as i128,
    }
}

/// Whether every value of a type passes a step.
fn is_implied(step: &Step, ty: &Type) -> bool {
    match (step, ty) {
        (Step::Format(checked), Type::Format(typed)) => checked == typed,
        (Step::Limit(Limit::Minimum(min)), Type::Integer(integer)) => {
            *min <= Number::Integer(integer.min())
        }
        (Step::Limit(Limit::Maximum(max)), Type::Integer(integer)) => {
            *max >= Number::Integer(integer.max())
        }
        _ => false,
    }
}
