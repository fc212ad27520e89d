//! From `x-serializer` settings to serializers.

mod constructions;
mod drafts;
mod hooks;
mod input;
mod members;
mod metadata;
mod needs;
mod relations;
mod spot;
mod uniques;
mod values;
mod views;

use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

use super::{Model, Names, Serializers, Shape, ShapeId};
use crate::config::Options;
use crate::diagnostic::{Diagnostics, Finding};
use crate::ir::names::{Case, Scope};
use crate::ir::{Body, Field, Module, TypeId};
use crate::load::Span;
use crate::rust::unescaped;
use crate::schema::Graph;
use crate::schema::settings::Located;
use crate::spelling::snake;

/// As many as the runtime's bit sets hold.
const MAX_MEMBERS: usize = 256;

struct Lowering<'a> {
    graph: &'a Graph,
    module: &'a Module,
    options: &'a Options,
    diagnostics: &'a mut Diagnostics,
    all: Serializers,
    shapes: HashMap<(TypeId, Model), ShapeId>,
    without_output: VecDeque<ShapeId>,
    without_input: VecDeque<ShapeId>,
    /// The tag that a union gives each of its variants.
    tags: HashMap<TypeId, (Rc<str>, String)>,
    bridged: HashSet<TypeId>,
    /// The newtypes that are being looked into, since one may hold itself.
    open: Vec<TypeId>,
    types: Scope,
    /// Of functions, and of the fields of the module's batches.
    stems: Scope,
    /// The settings that something has been made of.
    heeded: HashSet<Span>,
}

impl Module {
    /// Whether a type's schema, or a property of it, has settings that only a serializer heeds.
    fn has_serializer_settings(&self, id: TypeId) -> bool {
        let def = &self[id];
        let own = [&def.origin.settings]
            .into_iter()
            .chain(self.fields(id).iter().map(|field| &field.settings));
        let is_codec = |key: &str| matches!(key, "codec" | "style");
        matches!(def.body, Body::Struct(_) | Body::Union(_))
            && def.origin.twin_of.is_none()
            && own.flat_map(|settings| settings.serializer_keys()).any(|(key, _)| !is_codec(key))
    }
}

/// Whether a type's serializer reads requests too.
pub(in crate::ir) fn wants_input(module: &Module, id: TypeId) -> bool {
    let settings = &module[id].origin.settings;
    let implied = || {
        settings.is_about_input()
            || module.fields(id).iter().any(|field| field.settings.is_about_input())
    };
    module.has_serializer_settings(id)
        && settings.input.as_ref().map_or_else(implied, |input| input.value)
}

pub(in crate::ir) fn lower(
    module: &Module,
    graph: &Graph,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Serializers {
    let mut roots: Vec<TypeId> = module
        .in_order()
        .into_iter()
        .filter(|&id| module[id].origin.is_named && module.has_serializer_settings(id))
        .collect();
    // Parents first, so that a child finds the hooks that it inherits.
    roots.sort_by_cached_key(|&id| graph.closure(&module[id].origin.tops).len());
    let types = Scope::of(module.ids().map(|id| module[id].name.clone()));
    let (all, shapes, without_output, without_input, bridged, open, stems, heeded) =
        Default::default();
    let tags = members::tags(module, graph);
    let mut lowering = Lowering {
        graph,
        module,
        options,
        diagnostics,
        all,
        shapes,
        without_output,
        without_input,
        tags,
        bridged,
        open,
        types,
        stems,
        heeded,
    };
    for id in roots {
        let shape = lowering.shape(id);
        if wants_input(module, id) {
            lowering.want_input(shape);
        }
    }
    loop {
        if let Some(shape) = lowering.without_output.pop_front() {
            lowering.output(shape);
        } else if let Some(shape) = lowering.without_input.pop_front() {
            lowering.input(shape);
        } else {
            break;
        }
    }
    lowering.constructions();
    lowering.refuse_endless_views();
    lowering.find_needs();
    lowering.warn_of_unheeded();
    lowering.all
}

impl<'a> Lowering<'a> {
    /// The shape of a struct or a union, with the model that its schema names.
    fn shape(&mut self, wire: TypeId) -> ShapeId {
        let own = self
            .heed(&self.module[wire].origin.settings.model)
            .map(|model| Model::Own(model.0.clone()));
        self.shape_with(wire, own.unwrap_or(Model::Plain(wire)))
    }

    fn shape_with(&mut self, wire: TypeId, model: Model) -> ShapeId {
        if let Some(&known) = self.shapes.get(&(wire, model.clone())) {
            return known;
        }
        let def = &self.module[wire];
        let (name, identity) = (unescaped(&def.name), def.origin.place.describe());
        let mut item =
            |suffix: &str| self.types.take(Case::Type, &[format!("{name}{suffix}")], &identity);
        let names = Names {
            serializer: item("Serializer"),
            view: item("View"),
            hooks: item("Hooks"),
            input_hooks: item("InputHooks"),
            changes: item("Changes"),
            server_fields: item("ServerFields"),
            stem: self.stem(&snake(name), &identity),
        };
        let id = ShapeId(self.all.shapes.len());
        let is_public = def.origin.is_named && !self.shapes.keys().any(|(other, _)| *other == wire);
        self.shapes.insert((wire, model.clone()), id);
        let (output, input, hooks, input_hooks, needs, metadata, parents) = Default::default();
        self.all.shapes.push(Shape {
            wire,
            model,
            names,
            is_public,
            output,
            input,
            hooks,
            input_hooks,
            needs,
            metadata,
            parents,
        });
        self.without_output.push_back(id);
        id
    }

    /// A `snake_case` name that is no keyword when something is put before or after it.
    fn stem(&mut self, wish: &str, identity: &str) -> String {
        unescaped(&self.stems.take(Case::Snake, &[wish.to_owned()], identity)).to_owned()
    }

    fn want_input(&mut self, shape: ShapeId) {
        if self.all[shape].input.is_none() {
            self.all[shape].input = Some(super::Input::default());
            self.without_input.push_back(shape);
        }
    }

    fn fields(&self, shape: ShapeId) -> &'a [Field] {
        self.module.fields(self.all[shape].wire)
    }

    fn settings(&self, shape: ShapeId) -> &'a crate::schema::Settings {
        &self.module[self.all[shape].wire].origin.settings
    }

    /// The property that a setting names.
    fn property(&mut self, shape: ShapeId, name: &str, span: Span) -> Option<&'a Field> {
        let fields = self.fields(shape);
        let found = fields.iter().find(|field| *field.key == *name);
        if found.is_none() {
            let owner = self.module[self.all[shape].wire].origin.place.describe();
            self.error(span, format!("`{owner}` has no property `{name}`"))
                .suggest(name, fields.iter().map(|field| &*field.key));
        }
        found
    }

    fn error(&mut self, span: Span, message: impl Into<String>) -> &mut Finding {
        self.diagnostics.error(span, message)
    }

    /// Notes that a setting has an effect.
    fn heed<'s, T>(&mut self, setting: &'s Option<Located<T>>) -> Option<&'s Located<T>> {
        setting.as_ref().inspect(|setting| _ = self.heeded.insert(setting.span))
    }

    fn is_on(&mut self, setting: &Option<Located<bool>>) -> bool {
        self.heed(setting).is_some_and(|flag| flag.value)
    }

    fn warn_of_unheeded(&mut self) {
        // Input types heed the first four with no serializer, and the last may be overridden.
        const HEEDED_ELSEWHERE: [&str; 6] =
            ["trim", "case", "blank-as-null", "messages", "input", "style"];
        let inherited: HashSet<Span> =
            self.all.ids().flat_map(|shape| self.overridden(shape)).collect();
        for id in self.graph.ids() {
            for (key, span) in
                self.graph[id].settings.iter().flat_map(|settings| settings.serializer_keys())
            {
                if !self.heeded.contains(&span)
                    && !inherited.contains(&span)
                    && !HEEDED_ELSEWHERE.contains(&key)
                {
                    self.diagnostics
                        .warn(span, format!("`{key}` has no effect here"))
                        .help("see the reference for where each key belongs");
                }
            }
        }
    }

    /// The settings of a shape and its properties that a later one has replaced.
    fn overridden(&self, shape: ShapeId) -> Vec<Span> {
        let origin = &self.module[self.all[shape].wire].origin;
        let places = self
            .fields(shape)
            .iter()
            .map(|field| (&field.tops, &field.settings))
            .chain([(&origin.tops, &origin.settings)]);
        let mut spans = Vec::new();
        for (tops, merged) in places {
            let all = self
                .graph
                .closure(tops)
                .into_iter()
                .filter_map(|id| self.graph[id].settings.as_ref());
            let is_replaced = |&(key, span): &(&str, Span)| {
                merged.keys().any(|(other, winner)| other == key && winner != span)
            };
            spans.extend(
                all.flat_map(|settings| settings.serializer_keys())
                    .filter(is_replaced)
                    .map(|(_, span)| span),
            );
        }
        spans
    }
}
