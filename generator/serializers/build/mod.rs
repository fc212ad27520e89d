//! From `x-serializer` settings to serializers. [`build`] has the passes in order.

mod changesets;
mod columns;
mod conflicts;
mod constructions;
mod envelopes;
mod field_checks;
mod generated_models;
mod hooks;
mod lost_values;
mod meanings;
mod members;
mod metadata;
mod needs;
mod objects;
mod parts;
mod patches;
mod positions;
mod properties;
mod relations;
mod removals;
mod sides;
mod steps;
mod stores;
mod tags;
#[cfg(test)]
mod tests;
mod uniques;
mod unused;
mod unused_reasons;
mod validators;
mod value_types;
mod views;
mod writes;

use std::collections::{HashMap, HashSet, VecDeque};

use super::{Input, Kind, Label, Model, Names, Serializer, SerializerId, Serializers};
use crate::config::{Change, Options};
use crate::diagnostic::{Diagnostics, Finding};
use crate::ir::names::{Case, Scope};
use crate::ir::{Body, Field, Module, TypeId};
use crate::load::Span;
use crate::rust::unescaped;
use crate::schema::settings::{Key, Located};
use crate::schema::{Graph, Settings};
use crate::spelling::snake;

/// As many as the runtime's bit sets hold.
const MAX_MEMBERS: usize = 256;

struct Builder<'a> {
    graph: &'a Graph,
    module: &'a Module,
    options: &'a Options,
    diagnostics: &'a mut Diagnostics,
    all: Serializers,
    known: HashMap<(TypeId, Model), SerializerId>,
    without_output: VecDeque<SerializerId>,
    without_input: VecDeque<SerializerId>,
    tags: tags::Tags,
    holders: positions::Holders,
    bridged: HashSet<TypeId>,
    /// The named types that are being looked into, since one may hold itself.
    open: Vec<TypeId>,
    types: Scope,
    /// Of functions, and of the fields of the module's batches.
    stems: Scope,
    /// The settings that something has been made of.
    honoured: HashSet<Span>,
    /// Those that protect data, and must be among them in the end.
    to_be_honoured: Vec<(Key, Span)>,
    /// The names of each draft's constants.
    columns: HashMap<SerializerId, Scope>,
}

pub(crate) fn build(
    module: &Module,
    graph: &Graph,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Serializers {
    let is_root =
        |&id: &TypeId| module[id].origin.is_entry && module[id].origin.variant_of.is_none();
    let mut roots: Vec<TypeId> = module.in_order().into_iter().filter(is_root).collect();
    // Named schemas have the first pick of names, and a child finds the hooks of its parents.
    roots.sort_by_cached_key(|&id| {
        (!module[id].origin.is_named, graph.closure(&module[id].origin.schemas).len())
    });
    let (all, known, without_output, without_input, bridged, open, stems, honoured) =
        Default::default();
    let has_any = !roots.is_empty() || module.carriers().next().is_some();
    let mut builder = Builder {
        graph,
        module,
        options,
        diagnostics,
        all,
        known,
        without_output,
        without_input,
        tags: if has_any { tags::Tags::of(module, graph) } else { tags::Tags::default() },
        holders: if has_any {
            positions::Holders::of(module, graph)
        } else {
            positions::Holders::default()
        },
        bridged,
        open,
        types: Scope::of(module.ids().map(|id| module[id].name.clone())),
        stems,
        honoured,
        to_be_honoured: Vec::new(),
        columns: HashMap::new(),
    };
    builder.all.connection = graph.settings.connection.as_ref().map(|own| own.0.clone());
    builder.all.refuses_options = options.edition().has(Change::OptionIsNoList);
    builder.all.always_reads_async = !options.edition().has(Change::AsyncOnlyToWait);
    if has_any {
        builder.find_generated_models();
    }
    for id in roots {
        let serializer = builder.serializer(id);
        if module.asks_for_input(id) {
            builder.want_input(serializer);
        }
    }
    builder.build_sides();
    // These come last, so that they take no name which the others want.
    for carrier in module.carriers() {
        let serializer = builder.serializer(carrier.wire);
        builder.all[serializer].is_public = true;
        if carrier.reads {
            builder.want_input(serializer);
        }
    }
    builder.build_sides();
    for carrier in module.carriers().filter(|own| own.reads) {
        let serializer = builder.serializer(carrier.wire);
        builder.want_input(serializer).reads_requests = true;
    }
    // These follow nested serializers, so all must be there. The first two add hooks to `needs`.
    builder.find_constructions();
    builder.find_removals();
    builder.drop_unjudged_steps();
    builder.find_meanings();
    builder.find_sides();
    builder.find_stored_readers();
    builder.find_field_checks();
    builder.find_changesets();
    builder.find_lone_patches();
    builder.find_needs();
    builder.refuse_endless_views();
    // These name their types last, so that they take no name which a serializer wants.
    builder.finish_generated_models();
    builder.finish_shared_hooks();
    builder.find_envelopes();
    builder.report_lost_values();
    builder.report_unused_settings();
    builder.all.type_names = builder.types;
    builder.all.all.iter_mut().filter(|own| own.kind == Kind::Object).for_each(name_indices);
    builder.all
}

/// The code names the properties, so that adding one renumbers nothing.
fn name_indices(serializer: &mut Serializer) {
    let constants = |keys: Vec<&str>| {
        let mut scope = Scope::default();
        let name = |key: &str| {
            let words = if key == "*" { "others".to_owned() } else { snake(key) };
            unescaped(&scope.take(Case::Snake, &[words], key)).to_uppercase()
        };
        keys.into_iter().map(name).collect()
    };
    let properties = serializer.input.iter().flat_map(|input| &input.properties);
    serializer.names.properties = constants(properties.map(|own| &*own.key).collect());
    serializer.names.members =
        constants(serializer.output.members.iter().map(|own| &*own.key).collect());
}

impl<'a> Builder<'a> {
    /// Each side of a serializer asks for those of the objects that it holds. An input refers to
    /// the members and views of its output, so outputs go first.
    fn build_sides(&mut self) {
        loop {
            if let Some(serializer) = self.without_output.pop_front() {
                self.output(serializer);
            } else if let Some(serializer) = self.without_input.pop_front() {
                self.input(serializer);
            } else {
                return;
            }
        }
    }

    /// The serializer of a struct, a union or a tuple, with the model that its schema names.
    fn serializer(&mut self, wire: TypeId) -> SerializerId {
        let own = self.honour(&self.module[wire].origin.settings.model);
        self.serializer_with(
            wire,
            own.map_or(Model::Plain(wire), |model| Model::Own(model.0.clone())),
        )
    }

    fn serializer_with(&mut self, wire: TypeId, model: Model) -> SerializerId {
        if let Some(&known) = self.known.get(&(wire, model.clone())) {
            return known;
        }
        let def = &self.module[wire];
        let kind = match def.body {
            Body::Union(_) => Kind::Union,
            Body::Tuple(_) => Kind::Tuple,
            _ => Kind::Object,
        };
        let (name, identity) =
            (unescaped(self.module.spoken_name(wire)), def.origin.place.describe());
        let stem = self.stem(&snake(name), &identity);
        let mut item =
            |suffix: &str| self.types.take(Case::Type, &[format!("{name}{suffix}")], &identity);
        let names = Names {
            serializer: item("Serializer"),
            view: item("View"),
            hooks: item("Hooks"),
            input_hooks: item("InputHooks"),
            changes: item("Changes"),
            server_fields: item("ServerFields"),
            table: format!("{}_SHAPE", stem.to_uppercase()),
            stem,
            members: Vec::new(),
            properties: Vec::new(),
        };
        let id = SerializerId(self.all.all.len());
        let is_first = !self.known.keys().any(|(other, _)| *other == wire);
        let stands_alone = (def.origin.is_named && !def.origin.is_carried) || def.origin.is_entry;
        let is_public = stands_alone && is_first && kind != Kind::Tuple;
        let has_accessors = self.has_accessors(&model);
        self.known.insert((wire, model.clone()), id);
        let (output, input, hooks, input_hooks, needs, metadata, parents) = Default::default();
        self.all.all.push(Serializer {
            wire,
            kind,
            model,
            names,
            is_public,
            has_accessors,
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

    /// `accessors` says how a model is made, so it holds for each schema that has that model.
    fn has_accessors(&mut self, model: &Model) -> bool {
        let (module, Model::Own(rust)) = (self.module, model) else { return false };
        let all = module.ids().map(|id| &module[id].origin.settings);
        let namesakes = all.filter(|own| own.model.as_ref().is_some_and(|own| own.0 == *rust));
        namesakes.filter(|own| self.is_on(&own.accessors)).count() > 0
    }

    /// What a property, a variant or a slot of a serializer's schema is called.
    fn label(&mut self, serializer: SerializerId, name: &str) -> Label {
        let (property, _) = self.all.labels.insert_full(name.to_owned());
        Label { schema: self.all[serializer].wire, property }
    }

    /// The same, unless the model is generated and so cannot but fit.
    fn label_if_own(&mut self, serializer: SerializerId, name: &str) -> Option<Label> {
        (!self.has_plain_model(serializer)).then(|| self.label(serializer, name))
    }

    /// A `snake_case` name that is no keyword when something is put before or after it.
    fn stem(&mut self, wish: &str, identity: &str) -> String {
        unescaped(&self.stems.take(Case::Snake, &[wish.to_owned()], identity)).to_owned()
    }

    fn want_input(&mut self, serializer: SerializerId) -> &mut Input {
        if self.all[serializer].input.is_none() {
            self.without_input.push_back(serializer);
        }
        self.all[serializer].input.get_or_insert_default()
    }

    /// The properties that the schema names.
    fn fields(&self, serializer: SerializerId) -> &'a [Field] {
        self.module.declared_properties(self.all[serializer].wire)
    }

    /// The same, and then one for each map of other members.
    fn properties(&self, serializer: SerializerId) -> &'a [Field] {
        &self.module[self.all[serializer].wire].properties
    }

    fn settings(&self, serializer: SerializerId) -> &'a Settings {
        &self.module[self.all[serializer].wire].origin.settings
    }

    fn has_plain_model(&self, serializer: SerializerId) -> bool {
        matches!(self.all[serializer].model, Model::Plain(_))
    }

    /// The property that a setting names.
    fn property(&mut self, serializer: SerializerId, name: &str, span: Span) -> Option<&'a Field> {
        let fields = self.fields(serializer);
        let found = fields.iter().find(|field| *field.key == *name);
        if found.is_none() {
            let owner = self.module[self.all[serializer].wire].origin.place.describe();
            self.error(span, format!("`{owner}` has no property `{name}`"))
                .suggest(name, fields.iter().map(|field| &*field.key));
        }
        found
    }

    fn error(&mut self, span: Span, message: impl Into<String>) -> &mut Finding {
        self.diagnostics.error(span, message)
    }

    /// Notes that a setting has an effect.
    fn honour<'s, T>(&mut self, setting: &'s Option<Located<T>>) -> Option<&'s Located<T>> {
        setting.as_ref().inspect(|setting| _ = self.honoured.insert(setting.span))
    }

    fn is_on(&mut self, setting: &Option<Located<bool>>) -> bool {
        self.honour(setting).is_some_and(|flag| flag.value)
    }
}
