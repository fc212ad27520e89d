//! From schemas to types.
//!
//! The unit is the [`Conjunction`]: several schemas that all hold. It gets a [`Representation`],
//! which is the most precise kind of type for it, and whatever that type cannot say becomes a
//! check. Null is settled apart, at build time, so that all else here is about values that are not
//! null.

mod array;
mod checks;
mod conjunction;
mod constants;
mod dispatch;
mod emptiness;
mod field;
mod object;
mod representation;
mod scalar;
mod union;

use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

use super::{Body, Docs, Module, Origin, Step, Type, TypeDef, TypeId, format, overrides};
use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::schema::{Graph, Kinds, Place, SchemaId, Settings, Usage};
use checks::Checks;
use conjunction::{Conjunction, Facts, Key};
use representation::{Nominal, Representation};

/// How deeply lists and maps may nest with no named type between them.
const MAX_NESTING: usize = 64;

struct Lowering<'a> {
    graph: &'a Graph,
    options: &'a Options,
    diagnostics: &'a mut Diagnostics,
    replacements: overrides::Replacements,
    module: Module,
    facts: Facts,
    checks: Checks,
    /// Stands for the rules of each property until a later pass has worked them out.
    pending_rules: Rc<super::Rules>,
    /// What a named schema is if it is not null. `None` if that is `Value` or nothing at all.
    named: HashMap<SchemaId, Option<Type>>,
    inline: HashMap<Key, TypeId>,
    /// The named schemas that have a type of their name.
    rooted: HashSet<SchemaId>,
    /// The lists and maps that are being lowered, and a name for each that turns out to recur.
    open: Vec<(Key, Option<TypeId>)>,
    /// Definitions whose bodies are yet to be made. With a queue, cycles need no recursion.
    unfinished: VecDeque<(TypeId, Conjunction, Representation)>,
}

pub(super) fn all(graph: &Graph, options: &Options, diagnostics: &mut Diagnostics) -> Module {
    let replacements = overrides::Replacements::new(graph, options, diagnostics);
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
        pending_rules: Rc::default(),
        named,
        inline,
        rooted: HashSet::new(),
        open,
        unfinished,
    };
    for &root in &graph.roots {
        lowering.root(root);
    }
    // Merging schemas that have unions or recur can make exponentially many combinations.
    let max_types = 20_000 + 2 * graph.ids().len();
    while let Some((id, conjunction, representation)) = lowering.unfinished.pop_front() {
        if lowering.module.ids().len() > max_types {
            let message = format!("merging the schemas here makes more than {max_types} types");
            lowering
                .diagnostics
                .error(conjunction.span, message)
                .help("name fewer combinations of `allOf` and `oneOf`, or use `only`");
            break;
        }
        lowering.finish(id, &conjunction, representation);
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
        if !self.rooted.insert(id) {
            return;
        }
        let is_namesake = |target: &SchemaId| {
            self.graph[*target].name.is_some()
                && self.graph[*target].place.owner.word == schema.place.owner.word
        };
        let target = match schema.all_of[..] {
            [only] if !schema.says_something() && is_namesake(&only) => Some(only),
            _ => None,
        };
        if let Some(target) = target {
            self.root(target);
            self.module.of_root.extend(self.module.type_of_root(target).map(|ty| (id, ty)));
            if let (Some(Usage::Body(usage)), Some(&ty)) =
                (self.graph.usages.get(&id), self.module.of_schema.get(&target))
            {
                self.module.namesakes.push((id, ty, usage.clone()));
            }
            return;
        }
        self.warn_if_unsatisfiable(&[id], "this schema");
        let ty = match self.named_type(id) {
            Some(Type::Named(_)) => return,
            Some(own) => self.or_null(own.bare().clone(), &[id]),
            None => self.lower(&[id]),
        };
        let conjunction = self.conjunction(&[id], None);
        let def = self.declare(&conjunction, Some(id));
        self.module[def].body = if ty.is_plain() { Body::Alias(ty) } else { Body::Newtype(ty) };
    }

    /// The type of the values that satisfy all these schemas.
    fn lower(&mut self, schemas: &[SchemaId]) -> Type {
        self.lower_at(schemas, None)
    }

    /// `place` names the type if it is a merger that stands nowhere in the spec.
    fn lower_at(&mut self, schemas: &[SchemaId], place: Option<Place>) -> Type {
        let conjunction = self.conjunction(schemas, place);
        let ty = self.non_null_type(conjunction);
        match (ty.bare(), self.admits_null(schemas)) {
            (Type::Never, true) => Type::Null,
            (Type::Value, false) => ty.checked(vec![Step::Kinds(Kinds::NOT_NULL)]),
            (Type::Value, true) => match ty {
                Type::Checked(value, steps) if !steps.iter().all(Step::passes_null) => {
                    value.checked(vec![Step::UnlessNull(steps)])
                }
                other => other,
            },
            _ => self.or_null(ty, schemas),
        }
    }

    fn or_null(&mut self, ty: Type, schemas: &[SchemaId]) -> Type {
        if self.admits_null(schemas) { ty.nullable() } else { ty }
    }

    /// The type of a conjunction's values, null aside.
    fn non_null_type(&mut self, conjunction: Conjunction) -> Type {
        let (conjunction, representation) = self.representation(conjunction, None);
        if matches!(representation, Representation::Nominal(_)) {
            let key = conjunction.key();
            if let Some(&known) = self.inline.get(&key) {
                return Type::Named(known);
            }
            let id = self.declare(&conjunction, None);
            self.inline.insert(key, id);
            self.unfinished.push_back((id, conjunction, representation));
            return Type::Named(id);
        }
        if matches!(representation, Representation::List | Representation::Map) {
            self.container(&conjunction, representation)
        } else {
            self.anonymous(&conjunction, representation)
        }
    }

    /// A list or a map may hold itself, and then needs a name.
    fn container(&mut self, conjunction: &Conjunction, representation: Representation) -> Type {
        let key = conjunction.key();
        if let Some(&known) = self.inline.get(&key) {
            return Type::Named(known);
        }
        if let Some(index) = self.open.iter().position(|(open, _)| *open == key) {
            let id = self.open[index].1.unwrap_or_else(|| self.declare(conjunction, None));
            return Type::Named(*self.open[index].1.insert(id));
        }
        if self.open.len() >= MAX_NESTING {
            self.diagnostics.error(
                conjunction.span,
                format!("lists and maps nest more than {MAX_NESTING} levels deep here"),
            );
            return Type::Never;
        }
        self.open.push((key, None));
        let ty = self.anonymous(conjunction, representation);
        let Some((key, Some(id))) = self.open.pop() else { return ty };
        self.module[id].body = Body::Newtype(ty);
        self.inline.insert(key, id);
        Type::Named(id)
    }

    /// A type that needs no definition.
    fn anonymous(&mut self, conjunction: &Conjunction, representation: Representation) -> Type {
        match representation {
            Representation::Never | Representation::Nominal(_) => Type::Never,
            Representation::Reuse { ty, rest } => {
                ty.checked(self.remaining_steps(conjunction, &rest, checks::Covered::NOTHING))
            }
            Representation::Own(rust) => {
                Type::Own(rust).checked(self.all_steps(&conjunction.schemas))
            }
            Representation::Value => self.value(conjunction),
            Representation::Scalar => self.scalar(conjunction),
            Representation::List => self.list(conjunction),
            Representation::Map => self.map(conjunction),
        }
    }

    fn value(&mut self, conjunction: &Conjunction) -> Type {
        let steps = self.remaining_steps(conjunction, &conjunction.parts, checks::Covered::NOTHING);
        let reason = match (conjunction.kinds == Kinds::NOT_NULL, steps.is_empty()) {
            (false, _) => "the schema has no `type`, so values of other types are admitted too",
            (true, true) => "the schema is free-form",
            (true, false) => "the schema admits values of any type, which are checked",
        };
        self.explain(conjunction.span, &conjunction.place, reason);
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
        let conjunction = self.conjunction(&[id], None);
        let (conjunction, representation) = self.representation(conjunction, Some(id));
        let ty = match representation {
            Representation::Never | Representation::Value => None,
            Representation::Own(_) if self.replacements.of_schema(id).is_some() => {
                Some(self.anonymous(&conjunction, representation))
            }
            _ => Some(self.define(id, conjunction, representation)),
        };
        self.module.of_schema.extend(ty.as_ref().and_then(Type::named).map(|def| (id, def)));
        self.named.insert(id, ty.clone());
        ty
    }

    fn define(
        &mut self,
        id: SchemaId,
        conjunction: Conjunction,
        representation: Representation,
    ) -> Type {
        let outer = self.declare(&conjunction, Some(id));
        let mut inner = outer;
        if self.admits_null(&[id]) {
            if let Representation::Reuse { ty, rest } = &representation
                && ty.is_plain()
                && self.remaining_steps(&conjunction, rest, checks::Covered::NOTHING).is_empty()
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
        self.unfinished.push_back((inner, conjunction, representation));
        Type::Named(inner)
    }

    /// Adds a definition with no body yet.
    fn declare(&mut self, conjunction: &Conjunction, named: Option<SchemaId>) -> TypeId {
        let graph = self.graph;
        let own = named.or(conjunction.own);
        let mut settings = self.settings(&conjunction.schemas).inheritable();
        own.iter()
            .filter_map(|&own| graph[own].settings.as_ref())
            .for_each(|own| settings.merge(own));
        let (place, span) = named.map_or((&conjunction.place, conjunction.span), |id| {
            (&graph[id].place, graph[id].span)
        });
        let is_secret = conjunction
            .parts
            .iter()
            .any(|&part| graph[part].notes.is_password() || graph[part].notes.write_only);
        let origin = Origin {
            place: place.clone(),
            schemas: conjunction.schemas.clone(),
            span,
            is_named: named.is_some(),
            is_secret,
            is_served: false,
            is_carried: false,
            copy_of: None,
            is_entry: false,
            settings: Rc::new(settings),
            root: named,
            usage: named.and_then(|id| graph.usages.get(&id)).cloned(),
            purpose: named.and_then(|id| graph.purposes.get(&id)).cloned(),
            variant_of: None,
        };
        let docs = own.map_or_else(Docs::default, |own| self.docs(&[own]));
        let docs = Docs { deprecated: docs.deprecated && named.is_some(), ..docs };
        let (name, steps, derives, attributes, properties, views) = Default::default();
        let id = self.module.add(TypeDef {
            name,
            origin,
            docs,
            body: Body::Alias(Type::Never),
            steps,
            derives,
            attributes,
            properties,
            views,
            is_lenient: false,
        });
        self.module.of_root.extend(named.map(|named| (named, id)));
        id
    }

    fn finish(&mut self, id: TypeId, conjunction: &Conjunction, representation: Representation) {
        let (body, steps) = match representation {
            Representation::Nominal(Nominal::Struct) => self.structure(conjunction),
            Representation::Nominal(Nominal::Tuple) => self.tuple(conjunction),
            Representation::Nominal(Nominal::Enum(constants)) => {
                self.enumeration(id, conjunction, constants)
            }
            Representation::Nominal(Nominal::Union(union, branches)) => {
                (self.union(conjunction, union, branches), Vec::new())
            }
            Representation::Nominal(Nominal::ByKind(kinds)) => {
                (self.union_by_kind(conjunction, &kinds), Vec::new())
            }
            Representation::Reuse { .. } => match self.anonymous(conjunction, representation) {
                ty @ Type::Named(_) => (Body::Alias(ty), Vec::new()),
                ty => (Body::Newtype(ty), Vec::new()),
            },
            other => (Body::Newtype(self.anonymous(conjunction, other)), Vec::new()),
        };
        (self.module[id].body, self.module[id].steps) = (body, steps);
    }

    /// The settings of a type's schemas and of all that they include. The outer and the later win.
    fn settings(&self, schemas: &[SchemaId]) -> Settings {
        let mut merged = Settings::default();
        for id in self.graph.closure(schemas) {
            let Some(settings) = &self.graph[id].settings else { continue };
            // A union's model is an enum, and not that of its branches.
            let model =
                if self.graph[id].unions.is_empty() { settings.model.clone() } else { None };
            merged.merge(&Settings { model, ..Settings::clone(settings) });
        }
        merged
    }

    /// What these schemas say of themselves. A named schema that they refer to has its own docs.
    fn docs(&self, schemas: &[SchemaId]) -> Docs {
        let mut docs = Docs::default();
        let mut pending = schemas.to_vec();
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
