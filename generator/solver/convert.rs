//! From the schemas of a graph to terms.

use std::collections::HashMap;
use std::rc::Rc;

use serde_json::Value as Json;

use super::terms::{Hints, Keys, Term, TermId, Terms};
use crate::load::{Node, Number, Span};
use crate::schema::formats::Format;
use crate::schema::settings::{Settings, implies_read_only, is_on};
use crate::schema::{Dependent, Graph, Kinds, Limit, Pattern, Schema, SchemaId, Union};
use crate::schema::{Integer, written_for};

/// Which properties a value has, as `readOnly` and `writeOnly` divide them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Both,
    Request,
    Reply,
}

/// The only values that a schema's samples are to have, if any.
pub(crate) type OnlyValues<'a> = &'a dyn Fn(&Schema) -> Option<Vec<Json>>;

pub(crate) struct Conversion<'a> {
    pub(super) graph: &'a Graph,
    side: Side,
    /// `None` unless the terms are for samples.
    only_values: Option<OnlyValues<'a>>,
    known: HashMap<SchemaId, TermId>,
    waiting: Vec<SchemaId>,
    /// For a part of an `allOf`, the properties that the other parts keep from this side.
    unsent_around: HashMap<SchemaId, Vec<Rc<str>>>,
}

/// The parts of one schema's term.
pub(super) struct Parts<'t> {
    pub(super) terms: &'t mut Terms,
    schema: &'t Schema,
    all: Vec<TermId>,
}

impl Parts<'_> {
    fn span(&self, keyword: &str) -> Span {
        self.schema
            .node
            .as_ref()
            .and_then(|node| node.get(keyword))
            .map_or(self.schema.span, |own| own.span)
    }

    pub(super) fn make(&mut self, keyword: &str, term: Term) -> TermId {
        self.terms.add(term, self.span(keyword))
    }

    pub(super) fn add(&mut self, keyword: &str, term: Term) {
        let id = self.make(keyword, term);
        self.all.push(id);
    }

    /// That an object has a key. Unlike `Required`, it fails for any other value.
    pub(super) fn has(&mut self, keyword: &str, key: &Rc<str>) -> TermId {
        let both = [Term::Kinds(Kinds::OBJECT), Term::Required(Rc::clone(key))]
            .map(|own| self.make(keyword, own));
        self.make(keyword, Term::All(both.into()))
    }

    fn implication(&mut self, keyword: &str, unless: TermId, then: TermId) {
        self.add(keyword, Term::Any([unless, then].into()));
    }
}

impl<'a> Conversion<'a> {
    pub(crate) fn new(graph: &'a Graph, side: Side) -> Self {
        let (known, waiting, unsent_around) = Default::default();
        Self { graph, side, only_values: None, known, waiting, unsent_around }
    }

    pub(crate) fn for_samples(self, only_values: OnlyValues<'a>) -> Self {
        Self { only_values: Some(only_values), ..self }
    }

    pub(crate) fn term(&mut self, schema: SchemaId, terms: &mut Terms) -> TermId {
        let term = self.reference(schema, terms);
        while let Some(id) = self.waiting.pop() {
            self.define(id, terms);
        }
        term
    }

    pub(super) fn reference(&mut self, schema: SchemaId, terms: &mut Terms) -> TermId {
        *self.known.entry(schema).or_insert_with(|| {
            self.waiting.push(schema);
            terms.add(Term::Same(TermId::TRUE), self.graph[schema].span)
        })
    }

    fn define(&mut self, id: SchemaId, terms: &mut Terms) {
        let (schema, own) = (&self.graph[id], self.known[&id]);
        written_for!(schema, kinds nullable values format media_types limits prefix_items items contains
            unevaluated_items properties required pattern_properties additional_properties
            unevaluated_properties property_names dependents all_of unions not condition);
        let mut parts = Parts { terms, schema, all: Vec::new() };
        if let Some(values) = self.only_values.and_then(|own| own(schema)) {
            parts.all.push(parts.terms.values(&values, Some(schema.span)));
        }
        scalars(schema, &mut parts);
        self.digits(schema, &mut parts);
        self.arrays(schema, &mut parts);
        self.objects(id, &mut parts);
        self.in_place(schema, &mut parts);
        self.unevaluated(id, &mut parts);
        let mut term = if let [only] = parts.all[..] {
            Term::Same(only)
        } else {
            Term::All(parts.all[..].into())
        };
        if schema.nullable {
            let branches =
                [parts.make("nullable", term), parts.make("nullable", Term::Kinds(Kinds::NULL))];
            term = Term::Any(branches.into());
        }
        terms.replace(own, term);
        let listed = |key| schema.node.iter().filter_map(move |node| node.get(key));
        let examples =
            listed("examples").flat_map(Node::items).chain(listed("example")).map(Node::to_json);
        let examples: Vec<Json> =
            examples.chain(schema.notes.default.iter().map(|own| own.0.clone())).collect();
        if !examples.is_empty() || schema.notes.format.is_some() {
            terms.hints.insert(own, Hints { examples, format: schema.notes.format.clone() });
        }
    }

    /// For the settings `max-digits` and `decimal-places`, on a number or on one in a string.
    fn digits(&self, schema: &Schema, parts: &mut Parts<'_>) {
        const KEY: &str = "x-serializer";
        /// No decimal has so many.
        const MAX: u32 = 64;
        let Some(settings) = &schema.settings else { return };
        let [all, places] = [&settings.max_digits, &settings.decimal_places]
            .map(|own| own.as_ref().map(|own| own.value.min(MAX)));
        // How many digits may stand before the point, and how many after it.
        let splits: Vec<(u32, u32)> = match (all, places) {
            (None, None) => return,
            (None, Some(places)) => vec![(MAX, places)],
            (Some(all), Some(places)) => vec![(all.saturating_sub(places), places)],
            (Some(all), None) => (0..=all).map(|places| (all - places, places)).collect(),
        };
        let earlier = parts.terms.ids().len();
        let texts = splits
            .iter()
            .map(|(whole, places)| format!(r"[0-9]{{0,{whole}}}(\.[0-9]{{0,{places}}})?"));
        // No pattern can count the digits of text with an exponent. So no sample has one, and no
        // proof rests on its being refused.
        let others = if self.only_values.is_some() { "" } else { "|[^0-9.-]" };
        let source = format!("^-?0*({})${others}", Vec::from_iter(texts).join("|"));
        if let Ok(pattern) = Pattern::new(&source, false) {
            parts.add(KEY, Term::Limit(Limit::Pattern(pattern)));
        }
        let power = |text: String| Number::from_float(text.parse().unwrap_or(f64::MAX));
        let numbers = splits.iter().map(|(whole, places)| {
            let limits = [
                Limit::MultipleOf(power(format!("1e-{places}"))),
                Limit::ExclusiveMinimum(power(format!("-1e{whole}"))),
                Limit::ExclusiveMaximum(power(format!("1e{whole}"))),
            ];
            let limits = limits.map(|own| parts.make(KEY, Term::Limit(own)));
            parts.make(KEY, Term::All(limits.into()))
        });
        let any = Term::Any(numbers.collect());
        parts.add(KEY, any);
        let own = parts.terms.ids().skip(earlier);
        parts.terms.of_digits.extend(own);
    }

    fn arrays(&mut self, schema: &Schema, parts: &mut Parts<'_>) {
        for (index, &item) in schema.prefix_items.iter().enumerate() {
            let item = self.reference(item, parts.terms);
            parts.add("prefixItems", Term::Item(index, item));
        }
        if let Some(item) = schema.items.map(|own| self.reference(own, parts.terms)) {
            parts.add("items", Term::Items(schema.prefix_items.len(), item));
        }
        if let Some(contains) = schema.contains {
            let item = self.reference(contains.schema, parts.terms);
            parts.add("contains", Term::Contains(contains.min, item));
            if let Some(max) = contains.max {
                let more = parts.make("maxContains", Term::Contains(max.saturating_add(1), item));
                let unless = parts.make("maxContains", Term::Kinds(Kinds::ALL - Kinds::ARRAY));
                let not_more = parts.make("maxContains", Term::Not(more));
                parts.implication("maxContains", unless, not_more);
            }
        }
    }

    fn is_unsent(&self, property: SchemaId) -> bool {
        let parts = Vec::from_iter(
            self.graph.applying(&[property]).into_iter().map(|own| &self.graph[own]),
        );
        let has = |test: fn(&Settings) -> bool| {
            parts.iter().any(|own| own.settings.as_deref().is_some_and(test))
        };
        match self.side {
            Side::Both => false,
            _ if has(|own| is_on(&own.hidden)) => true,
            Side::Request if has(implies_read_only) && !has(|own| own.writable.is_some()) => true,
            Side::Request => parts.iter().any(|own| own.notes.read_only),
            Side::Reply => parts.iter().any(|own| own.notes.write_only),
        }
    }

    fn objects(&mut self, id: SchemaId, parts: &mut Parts<'_>) {
        let (graph, schema) = (self.graph, &self.graph[id]);
        let mut unsent = self.unsent_around.remove(&id).unwrap_or_default();
        if self.side != Side::Both
            && (!schema.properties.is_empty()
                || !schema.required.is_empty()
                || schema.all_of.len() > 1)
        {
            let declared =
                graph.closure(&[id]).into_iter().flat_map(|part| &graph[part].properties);
            unsent.extend(
                declared.filter(|(_, own)| self.is_unsent(**own)).map(|(name, _)| Rc::clone(name)),
            );
        }
        for part in schema.in_place().filter(|&own| !unsent.is_empty() && !graph[own].is_referenced)
        {
            self.unsent_around.insert(part, unsent.clone());
        }
        for name in schema.required.iter().filter(|name| !unsent.contains(name)) {
            parts.add("required", Term::Required(Rc::clone(name)));
        }
        for (name, &property) in &schema.properties {
            let term = match unsent.contains(name) {
                true => Term::Unsent(Rc::clone(name)),
                false => Term::Property(Rc::clone(name), self.reference(property, parts.terms)),
            };
            parts.all.push(parts.terms.add(term, graph[property].span));
        }
        for (pattern, value) in &schema.pattern_properties {
            let value = self.reference(*value, parts.terms);
            parts.add(
                "patternProperties",
                Term::Members(Keys::Matching(pattern.clone()).into(), value),
            );
        }
        if let Some(value) =
            schema.additional_properties.map(|own| self.reference(own, parts.terms))
        {
            let patterns = schema.pattern_properties.iter().map(|(own, _)| own.clone()).collect();
            let keys = Keys::Others(schema.properties.keys().cloned().collect(), patterns);
            parts.add("additionalProperties", Term::Members(keys.into(), value));
        }
        if let Some(names) = schema.property_names.map(|own| self.reference(own, parts.terms)) {
            parts.add("propertyNames", Term::Names(names));
        }
        for (key, dependent) in &schema.dependents {
            let (keyword, then) = match dependent {
                Dependent::Schema(own) => ("dependentSchemas", self.reference(*own, parts.terms)),
                Dependent::Required(names) => {
                    let all = names
                        .iter()
                        .map(|own| parts.make("dependentRequired", Term::Required(Rc::clone(own))));
                    let all = Term::All(all.collect());
                    ("dependentRequired", parts.make("dependentRequired", all))
                }
            };
            let has = parts.has(keyword, key);
            let lacks = parts.make(keyword, Term::Not(has));
            parts.implication(keyword, lacks, then);
        }
    }

    fn in_place(&mut self, schema: &Schema, parts: &mut Parts<'_>) {
        for &member in &schema.all_of {
            parts.all.push(self.reference(member, parts.terms));
        }
        schema.unions.iter().for_each(|union| self.union(union, parts));
        if let Some(not) = schema.not.map(|own| self.reference(own, parts.terms)) {
            parts.add("not", Term::Not(not));
        }
        if let Some(condition) = schema.condition {
            let test = self.reference(condition.test, parts.terms);
            let fails = parts.make("if", Term::Not(test));
            for (keyword, unless, then) in
                [("then", fails, condition.then), ("else", test, condition.otherwise)]
            {
                if let Some(then) = then.map(|own| self.reference(own, parts.terms)) {
                    parts.implication(keyword, unless, then);
                }
            }
        }
    }

    /// A discriminator picks the branch, even where branches overlap.
    fn union(&mut self, union: &Union, parts: &mut Parts<'_>) {
        let keyword = if union.exclusive { "oneOf" } else { "anyOf" };
        let mut branches: Vec<TermId> =
            union.branches.iter().map(|&own| self.reference(own, parts.terms)).collect();
        let Some(discriminator) = &union.discriminator else {
            let term = if union.exclusive { Term::One } else { Term::Any };
            return parts.add(keyword, term(branches.into()));
        };
        let key = &discriminator.property;
        for (index, (branch, tags)) in branches.iter_mut().zip(&discriminator.tags).enumerate() {
            if !tags.is_empty() && discriminator.fallback != Some(index) {
                let tags: Vec<Json> = tags.iter().map(|own| own.as_str().into()).collect();
                let tag = Term::Property(
                    Rc::clone(key),
                    parts.terms.values(&tags, Some(parts.span("discriminator"))),
                );
                let [has, tag] = [Term::Required(Rc::clone(key)), tag]
                    .map(|own| parts.make("discriminator", own));
                *branch = parts.make(keyword, Term::All([has, tag, *branch].into()));
            }
        }
        parts.add(keyword, Term::Any(branches.into()));
    }
}

fn scalars(schema: &Schema, parts: &mut Parts<'_>) {
    if schema.kinds != Kinds::ALL {
        parts.add("type", Term::Kinds(schema.kinds));
    }
    if let Some(values) = &schema.values {
        let keyword =
            if schema.node.iter().any(|own| own.get("const").is_some()) { "const" } else { "enum" };
        let span = parts.span(keyword);
        parts.all.push(parts.terms.values(values.values(), Some(span)));
    }
    for limit in &schema.limits {
        parts.add(limit.keyword(), Term::Limit(limit.clone()));
    }
    if let Some(format) = schema.format.as_deref().and_then(Format::named) {
        parts.add("format", Term::Format(format));
    }
    // An integer with no format has 64 bits too.
    if let Some(integer) =
        schema.format.as_deref().and_then(Integer::named).filter(|own| *own != Integer::I64)
    {
        parts.add("format", Term::Limit(Limit::Minimum(Number::Integer(integer.min()))));
        if integer.max() < Integer::I64.max() {
            parts.add("format", Term::Limit(Limit::Maximum(Number::Integer(integer.max()))));
        }
    }
}
