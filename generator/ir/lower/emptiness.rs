//! Warns of schemas that no value satisfies. One that says `false` or `not: {}` means to be so.

use super::Lowering;
use super::conjunction::Conjunction;
use crate::config::Change;
use crate::load::{Number, Span};
use crate::schema::{Kinds, Limit, SchemaId};

impl Lowering<'_> {
    /// `subject` is what the message calls the schemas.
    pub(super) fn warn_if_unsatisfiable(&mut self, schemas: &[SchemaId], subject: &str) {
        let graph = self.graph;
        // A mere reference is as empty as its target, which has its own warning.
        let is_reference = matches!(*schemas, [only] if !graph[only].says_something() && graph[only].all_of.len() == 1 && graph[graph[only].all_of[0]].name.is_some());
        let Some(&last) = schemas.last().filter(|_| !is_reference) else { return };
        if let Some(cause) = self.contradiction(schemas).filter(|_| !self.admits_null(schemas)) {
            self.warn_of_emptiness(
                graph[last].span,
                format!("no value satisfies {subject}: {cause}"),
            );
        }
    }

    /// Each of `sources` is a part of the object's conjunction, and a schema of the property in it.
    pub(super) fn warn_if_property_is_unsatisfiable(
        &mut self,
        conjunction: &Conjunction,
        key: &str,
        sources: &[(SchemaId, SchemaId)],
        is_required: bool,
    ) {
        let graph = self.graph;
        let is_declared =
            |&(part, _): &(SchemaId, SchemaId)| graph[part].properties.contains_key(key);
        let is_false = |&(_, schema): &(SchemaId, SchemaId)| graph[schema].kinds.is_empty();
        let message = match sources.iter().find(|source| is_false(source)) {
            Some(_) if is_required => {
                format!("no value satisfies this schema: `{key}` is required, and not allowed")
            }
            Some(closed)
                if !is_declared(closed)
                    && sources.iter().any(|own| is_declared(own) && !is_false(own)) =>
            {
                format!(
                    "no value satisfies `{key}`: another part of the object allows no such property"
                )
            }
            Some(_) => return,
            None => {
                let schemas: Vec<SchemaId> = sources.iter().map(|(_, schema)| *schema).collect();
                return self.warn_if_unsatisfiable(&schemas, &format!("`{key}`"));
            }
        };
        self.warn_of_emptiness(conjunction.span, message);
    }

    fn warn_of_emptiness(&mut self, span: Span, message: String) {
        self.diagnostics
            .warn(span, message)
            .deniable(self.options.edition().has(Change::UnsatisfiableIsDenied));
    }

    fn contradiction(&mut self, schemas: &[SchemaId]) -> Option<&'static str> {
        let (graph, conjunction) = (self.graph, self.conjunction(schemas, None));
        let parts = || conjunction.parts.iter().map(|&part| &graph[part]);
        if parts().any(|part| part.kinds.is_empty() || part.not.is_some()) {
            return None;
        }
        if let Some(values) = parts().find_map(|part| part.values.as_ref()) {
            let is_admitted = |value| schemas.iter().all(|&id| graph.admits(id, value));
            return (!values.values().any(is_admitted))
                .then_some("its other keywords refuse each listed value");
        }
        if conjunction.kinds.is_empty() {
            return Some("its parts have no type in common");
        }
        let limits = self.limits(&conjunction);
        let crosses = |kinds: Kinds| {
            let own = || limits.iter().filter(|limit| limit.kinds().overlaps(kinds));
            own().any(|lower| own().any(|upper| cross(lower, upper)))
        };
        let mut all = conjunction.kinds.each();
        all.all(|(_, kinds)| crosses(kinds)).then_some("its lower limit is above its upper limit")
    }
}

/// Whether nothing is between two limits on one thing.
fn cross(lower: &Limit, upper: &Limit) -> bool {
    let bounds =
        |min: &Number, max: &Number, is_strict: bool| min > max || (is_strict && min == max);
    match (lower, upper) {
        (Limit::MinLength(min), Limit::MaxLength(max))
        | (Limit::MinItems(min), Limit::MaxItems(max))
        | (Limit::MinProperties(min), Limit::MaxProperties(max)) => min > max,
        (Limit::Minimum(min), Limit::Maximum(max)) => bounds(min, max, false),
        (
            Limit::Minimum(min) | Limit::ExclusiveMinimum(min),
            Limit::Maximum(max) | Limit::ExclusiveMaximum(max),
        ) => bounds(min, max, true),
        _ => false,
    }
}
