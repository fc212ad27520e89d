//! `unevaluatedProperties` and `unevaluatedItems`, in terms of the other keywords.
//!
//! What is evaluated depends on which branches and conditions hold. So each way in which they can
//! hold is one alternative, in which the keyword is like `additionalProperties` or `items`.

use std::rc::Rc;

use super::convert::{Conversion, Parts};
use super::terms::{Keys, Term, TermId};
use crate::schema::{Dependent, Pattern, SchemaId};

const MAX_WAYS: usize = 512;

/// What is evaluated if some terms hold.
#[derive(Clone, Default)]
struct Way {
    guards: Vec<TermId>,
    names: Vec<Rc<str>>,
    patterns: Vec<Pattern>,
    prefix: usize,
    contained: Vec<TermId>,
    has_all: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Properties,
    Items,
}

impl Way {
    fn is_idle(&self) -> bool {
        self.names.is_empty()
            && self.patterns.is_empty()
            && self.prefix == 0
            && self.contained.is_empty()
            && !self.has_all
    }

    fn and(&self, other: &Self) -> Self {
        Self {
            guards: [&self.guards[..], &other.guards].concat(),
            names: [&self.names[..], &other.names].concat(),
            patterns: [&self.patterns[..], &other.patterns].concat(),
            prefix: self.prefix.max(other.prefix),
            contained: [&self.contained[..], &other.contained].concat(),
            has_all: self.has_all || other.has_all,
        }
    }
}

/// Each of `ways` together with each of `others`. `None` if those are too many.
fn product(ways: Vec<Way>, others: Vec<Way>) -> Option<Vec<Way>> {
    if others.iter().all(Way::is_idle) {
        return Some(ways);
    }
    (ways.len() * others.len() <= MAX_WAYS)
        .then(|| ways.iter().flat_map(|way| others.iter().map(|other| way.and(other))).collect())
}

fn guarded(mut ways: Vec<Way>, guard: TermId) -> Vec<Way> {
    ways.iter_mut().for_each(|way| way.guards.push(guard));
    ways
}

impl Conversion<'_> {
    pub(super) fn unevaluated(&mut self, id: SchemaId, parts: &mut Parts<'_>) {
        let schema = &self.graph[id];
        let both = [
            ("unevaluatedProperties", Subject::Properties, schema.unevaluated_properties),
            ("unevaluatedItems", Subject::Items, schema.unevaluated_items),
        ];
        for (keyword, subject, rest) in both {
            let Some(rest) = rest.map(|own| self.reference(own, parts.terms)) else { continue };
            let Some(ways) = self.ways(id, subject, true, parts, &mut 10_000) else {
                parts.add(keyword, Term::Opaque("too many branches bear on what is evaluated"));
                continue;
            };
            let alternative = |Way { mut guards, names, patterns, prefix, contained, has_all }| {
                let term = match subject {
                    _ if has_all => Term::Same(TermId::TRUE),
                    Subject::Properties => {
                        Term::Members(Keys::Others(names, patterns).into(), rest)
                    }
                    Subject::Items => Term::Items(
                        prefix,
                        parts.make(
                            keyword,
                            Term::Any(contained.into_iter().chain([rest]).collect()),
                        ),
                    ),
                };
                guards.push(parts.make(keyword, term));
                parts.make(keyword, Term::All(guards.into()))
            };
            let all = ways.into_iter().map(alternative).collect();
            parts.add(keyword, Term::Any(all));
        }
    }

    fn ways(
        &mut self,
        id: SchemaId,
        subject: Subject,
        is_top: bool,
        parts: &mut Parts<'_>,
        fuel: &mut usize,
    ) -> Option<Vec<Way>> {
        *fuel = fuel.checked_sub(1)?;
        let schema = &self.graph[id];
        let own = match subject {
            Subject::Properties => Way {
                names: schema.properties.keys().cloned().collect(),
                patterns: schema.pattern_properties.iter().map(|(own, _)| own.clone()).collect(),
                has_all: schema.additional_properties.is_some()
                    || (!is_top && schema.unevaluated_properties.is_some()),
                ..Way::default()
            },
            Subject::Items => Way {
                prefix: schema.prefix_items.len(),
                contained: Vec::from_iter(
                    schema
                        .contains
                        .filter(|own| own.evaluates)
                        .map(|own| self.reference(own.schema, parts.terms)),
                ),
                has_all: schema.items.is_some() || (!is_top && schema.unevaluated_items.is_some()),
                ..Way::default()
            },
        };
        let mut ways = vec![own];
        let mut of = |this: &mut Self, parts: &mut Parts<'_>, id: Option<SchemaId>| match id {
            Some(id) => this.ways(id, subject, false, parts, fuel),
            None => Some(vec![Way::default()]),
        };
        let or_not = |ways: Vec<Way>| [ways, vec![Way::default()]].concat();
        for &member in &schema.all_of {
            ways = product(ways, of(self, parts, Some(member))?)?;
        }
        for union in &schema.unions {
            let mut each = Vec::new();
            for &branch in &union.branches {
                each.push(guarded(
                    of(self, parts, Some(branch))?,
                    self.reference(branch, parts.terms),
                ));
            }
            ways = match union.exclusive {
                true => product(ways, each.concat())?,
                false => each.into_iter().map(or_not).try_fold(ways, product)?,
            };
        }
        if let Some(condition) = schema.condition {
            let test = self.reference(condition.test, parts.terms);
            let then =
                product(of(self, parts, Some(condition.test))?, of(self, parts, condition.then)?)?;
            let otherwise =
                guarded(of(self, parts, condition.otherwise)?, parts.make("if", Term::Not(test)));
            ways = product(ways, [guarded(then, test), otherwise].concat())?;
        }
        for (key, dependent) in &schema.dependents {
            if let Dependent::Schema(then) = dependent {
                let then =
                    guarded(of(self, parts, Some(*then))?, parts.has("dependentSchemas", key));
                ways = product(ways, or_not(then))?;
            }
        }
        Some(ways)
    }
}
