//! From schemas to types.
//!
//! The unit is the [`Term`]: several schemas that all hold. A term gets a [`Plan`], which is the
//! most precise kind of type for it, and whatever that type cannot say becomes a check. Null is
//! settled apart, at build time, so that all else here is about values that are not null.

mod array;
mod checks;
mod constants;
mod dispatch;
mod field;
mod object;
mod plan;
mod scalar;
mod term;
mod union;

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use super::{Body, Docs, Module, Origin, Step, Type, TypeDef, TypeId, format, steering};
use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::schema::{Graph, Kinds, Place, SchemaId, Settings};
use checks::Checks;
use plan::{Nominal, Plan};
use term::{Facts, Key, Term};

/// How deeply lists and maps may nest with no named type between them.
const MAX_NESTING: usize = 64;

struct Lowering<'a> {
    graph: &'a Graph,
    options: &'a Options,
    diagnostics: &'a mut Diagnostics,
    replacements: steering::Replacements,
    module: Module,
    facts: Facts,
    checks: Checks,
    /// What a named schema is if it is not null. `None` if that is `Value` or nothing at all.
    named: HashMap<SchemaId, Option<Type>>,
    inline: HashMap<Key, TypeId>,
    /// The lists and maps that are being lowered, and a name for each that turns out to recur.
    open: Vec<(Key, Option<TypeId>)>,
    /// Definitions whose bodies are yet to be made. With a queue, cycles need no recursion.
    unfinished: VecDeque<(TypeId, Term, Plan)>,
}

pub(super) fn all(graph: &Graph, options: &Options, diagnostics: &mut Diagnostics) -> Module {
    let replacements = steering::Replacements::new(graph, options, diagnostics);
    warn_of_unknown_formats(graph, options, diagnostics);
    let (module, facts, named, inline, open, unfinished) = Default::default();
    let checks = Checks::new(graph);
    let mut lowering = Lowering {
        graph,
        options,
        diagnostics,
        replacements,
        module,
        facts,
        checks,
        named,
        inline,
        open,
        unfinished,
    };
    for &root in &graph.roots {
        lowering.root(root);
    }
    // Merging schemas that have unions or recur can make exponentially many combinations.
    let max_types = 20_000 + 2 * graph.ids().len();
    while let Some((id, term, plan)) = lowering.unfinished.pop_front() {
        if lowering.module.ids().len() > max_types {
            let message = format!("merging the schemas here makes more than {max_types} types");
            lowering
                .diagnostics
                .error(term.span, message)
                .help("name fewer combinations of `allOf` and `oneOf`, or use `only`");
            break;
        }
        lowering.finish(id, &term, plan);
    }
    lowering.finish_checks();
    lowering.module
}

fn warn_of_unknown_formats(graph: &Graph, options: &Options, diagnostics: &mut Diagnostics) {
    for id in graph.ids() {
        let is_known = |name: &str| {
            super::Format::named(name).is_some()
                || format::is_otherwise_known(name)
                || options.replace_format.contains_key(name)
                || graph
                    .settings
                    .codecs
                    .iter()
                    .flat_map(|codecs| &codecs.0)
                    .any(|(format, _)| *format.value == *name)
        };
        if let Some(name) = graph[id].format.as_ref().filter(|name| !is_known(name)) {
            diagnostics.warn_once(graph[id].span, format!("the format `{name}` is not checked"));
        }
    }
}

impl Lowering<'_> {
    /// Makes sure that a named schema has a type of its name.
    fn root(&mut self, id: SchemaId) {
        let schema = &self.graph[id];
        let is_namesake = |target: &SchemaId| {
            self.graph[*target].name.is_some()
                && self.graph[*target].place.owner.word == schema.place.owner.word
        };
        if !schema.says_something()
            && schema.all_of.len() == 1
            && schema.all_of.iter().all(is_namesake)
        {
            return;
        }
        let ty = match self.named_type(id) {
            Some(Type::Named(_)) => return,
            Some(own) => self.or_null(own.bare().clone(), &[id]),
            None => self.lower(&[id]),
        };
        let term = self.term(&[id], None);
        let def = self.declare(&term, Some(id));
        self.module[def].body = if ty.is_plain() { Body::Alias(ty) } else { Body::Newtype(ty) };
    }

    /// The type of the values that satisfy all these schemas.
    fn lower(&mut self, tops: &[SchemaId]) -> Type {
        self.lower_at(tops, None)
    }

    /// `place` names the type if it is a merger that stands nowhere in the spec.
    fn lower_at(&mut self, tops: &[SchemaId], place: Option<Place>) -> Type {
        let term = self.term(tops, place);
        let ty = self.shape(term);
        match (ty.bare(), self.admits_null(tops)) {
            (Type::Never, true) => Type::Null,
            (Type::Value, false) => ty.checked(vec![Step::Kinds(Kinds::NOT_NULL)]),
            (Type::Value, true) => match ty {
                Type::Checked(value, steps) if !steps.iter().all(Step::passes_null) => {
                    value.checked(vec![Step::UnlessNull(steps)])
                }
                other => other,
            },
            _ => self.or_null(ty, tops),
        }
    }

    fn or_null(&mut self, ty: Type, tops: &[SchemaId]) -> Type {
        if self.admits_null(tops) { ty.nullable() } else { ty }
    }

    /// The type of a term's values, null aside.
    fn shape(&mut self, term: Term) -> Type {
        let (term, plan) = self.plan(term, None);
        if matches!(plan, Plan::Nominal(_)) {
            let key = term.key();
            if let Some(&known) = self.inline.get(&key) {
                return Type::Named(known);
            }
            let id = self.declare(&term, None);
            self.inline.insert(key, id);
            self.unfinished.push_back((id, term, plan));
            return Type::Named(id);
        }
        if matches!(plan, Plan::List | Plan::Map) {
            self.container(&term, plan)
        } else {
            self.anonymous(&term, plan)
        }
    }

    /// A list or a map may hold itself, and then needs a name.
    fn container(&mut self, term: &Term, plan: Plan) -> Type {
        let key = term.key();
        if let Some(&known) = self.inline.get(&key) {
            return Type::Named(known);
        }
        if let Some(index) = self.open.iter().position(|(open, _)| *open == key) {
            let id = self.open[index].1.unwrap_or_else(|| self.declare(term, None));
            return Type::Named(*self.open[index].1.insert(id));
        }
        if self.open.len() >= MAX_NESTING {
            self.diagnostics.error(
                term.span,
                format!("lists and maps nest more than {MAX_NESTING} levels deep here"),
            );
            return Type::Never;
        }
        self.open.push((key, None));
        let ty = self.anonymous(term, plan);
        let Some((key, Some(id))) = self.open.pop() else { return ty };
        self.module[id].body = Body::Newtype(ty);
        self.inline.insert(key, id);
        Type::Named(id)
    }

    /// A type that needs no definition.
    fn anonymous(&mut self, term: &Term, plan: Plan) -> Type {
        match plan {
            Plan::Never | Plan::Nominal(_) => Type::Never,
            Plan::Reuse { ty, rest } => {
                ty.checked(self.remaining_steps(term, &rest, checks::Said::NOTHING))
            }
            Plan::Own(rust) => Type::Own(rust).checked(self.all_steps(&term.tops)),
            Plan::Value => self.value(term),
            Plan::Scalar => self.scalar(term),
            Plan::List => self.list(term),
            Plan::Map => self.map(term),
        }
    }

    fn value(&mut self, term: &Term) -> Type {
        let steps = self.remaining_steps(term, &term.parts, checks::Said::NOTHING);
        let reason = match (term.kinds == Kinds::NOT_NULL, steps.is_empty()) {
            (false, _) => "the schema has no `type`, so values of other types are admitted too",
            (true, true) => "the schema is free-form",
            (true, false) => "the schema admits values of any type, which are checked",
        };
        self.explain(term.span, &term.place, reason);
        Type::Value.checked(steps)
    }

    fn explain(&mut self, span: crate::load::Span, place: &Place, reason: &str) {
        if self.options.explain {
            self.diagnostics.note(span, format!("`Value` at {}: {reason}", place.describe()));
        }
    }

    /// What a named schema is if it is not null. The first call defines it.
    fn named_type(&mut self, id: SchemaId) -> Option<Type> {
        if let Some(known) = self.named.get(&id) {
            return known.clone();
        }
        let term = self.term(&[id], None);
        let (term, plan) = self.plan(term, Some(id));
        let ty = match plan {
            Plan::Never | Plan::Value => None,
            Plan::Own(_) if self.replacements.of_schema(id).is_some() => {
                Some(self.anonymous(&term, plan))
            }
            _ => Some(self.define(id, term, plan)),
        };
        self.module.of_schema.extend(ty.as_ref().and_then(Type::named).map(|def| (id, def)));
        self.named.insert(id, ty.clone());
        ty
    }

    fn define(&mut self, id: SchemaId, term: Term, plan: Plan) -> Type {
        let outer = self.declare(&term, Some(id));
        let mut inner = outer;
        if self.admits_null(&[id]) {
            if let Plan::Reuse { ty, rest } = &plan
                && ty.is_plain()
                && self.remaining_steps(&term, rest, checks::Said::NOTHING).is_empty()
            {
                self.module[outer].body = Body::Alias(ty.clone().nullable());
                return ty.clone();
            }
            let mut def = self.module[outer].clone();
            def.origin.place = def.origin.place.with_suffix("Value");
            def.origin.settings =
                Rc::new(Settings { name: None, ..Settings::clone(&def.origin.settings) });
            inner = self.module.add(def);
            self.module[outer].body = Body::Alias(Type::Named(inner).nullable());
        }
        self.unfinished.push_back((inner, term, plan));
        Type::Named(inner)
    }

    /// Adds a definition with no body yet.
    fn declare(&mut self, term: &Term, named: Option<SchemaId>) -> TypeId {
        let graph = self.graph;
        let own = named.or(term.own);
        let mut settings = self.settings(&term.tops).inheritable();
        own.iter()
            .filter_map(|&own| graph[own].settings.as_ref())
            .for_each(|own| settings.merge(own));
        let (place, span) =
            named.map_or((&term.place, term.span), |id| (&graph[id].place, graph[id].span));
        let is_secret = term
            .parts
            .iter()
            .any(|&part| graph[part].notes.is_password() || graph[part].notes.write_only);
        let origin = Origin {
            place: place.clone(),
            tops: term.tops.clone(),
            span,
            is_named: named.is_some(),
            is_secret,
            settings: Rc::new(settings),
            usage: named.and_then(|id| graph.usages.get(&id)).cloned(),
            twin_of: None,
        };
        let docs = own.map_or_else(Docs::default, |own| self.docs(&[own]));
        let docs = Docs { deprecated: docs.deprecated && named.is_some(), ..docs };
        let (name, steps, derives, attributes) = Default::default();
        self.module.add(TypeDef {
            name,
            origin,
            docs,
            body: Body::Alias(Type::Never),
            steps,
            derives,
            attributes,
        })
    }

    fn finish(&mut self, id: TypeId, term: &Term, plan: Plan) {
        let (body, steps) = match plan {
            Plan::Nominal(Nominal::Struct) => self.structure(term),
            Plan::Nominal(Nominal::Tuple) => self.tuple(term),
            Plan::Nominal(Nominal::Enum(constants)) => self.enumeration(id, term, constants),
            Plan::Nominal(Nominal::Union(union, branches)) => {
                (self.union(term, union, branches), Vec::new())
            }
            Plan::Nominal(Nominal::ByKind(kinds)) => (self.union_by_kind(term, &kinds), Vec::new()),
            Plan::Reuse { .. } => match self.anonymous(term, plan) {
                ty @ Type::Named(_) => (Body::Alias(ty), Vec::new()),
                ty => (Body::Newtype(ty), Vec::new()),
            },
            other => (Body::Newtype(self.anonymous(term, other)), Vec::new()),
        };
        (self.module[id].body, self.module[id].steps) = (body, steps);
    }

    /// The settings of a type's schemas and of all that they include. The outer and the later win.
    fn settings(&self, tops: &[SchemaId]) -> Settings {
        let mut merged = Settings::default();
        for id in self.graph.closure(tops) {
            let Some(settings) = &self.graph[id].settings else { continue };
            // A union's model is an enum, and not that of its branches.
            let model =
                if self.graph[id].unions.is_empty() { settings.model.clone() } else { None };
            merged.merge(&Settings { model, ..Settings::clone(settings) });
        }
        merged
    }

    /// What these schemas say of themselves. A named schema that they refer to has its own docs.
    fn docs(&self, tops: &[SchemaId]) -> Docs {
        let mut docs = Docs::default();
        let mut pending = tops.to_vec();
        let mut fuel = 0..1000;
        while let (Some(id), Some(_)) = (pending.pop(), fuel.next()) {
            let schema = &self.graph[id];
            docs.title = docs.title.or_else(|| schema.notes.title.clone());
            docs.description = docs.description.or_else(|| schema.notes.description.clone());
            docs.deprecated |= schema.notes.deprecated;
            pending
                .extend(schema.all_of.iter().filter(|&&member| self.graph[member].name.is_none()));
        }
        docs
    }
}
