//! How a new model is built from a request, and which of its fields the server gives.

use indexmap::IndexSet;

use super::Builder;
use super::members::Provider;
use super::parts::label_of;
use crate::config::Change;
use crate::ir::{Body, DefaultFrom, Holder};
use crate::rust::{escaped, is_name, unescaped};
use crate::schema::settings::{Constructor, Located, Source};
use crate::serializers::{
    Action, Certain, Construction, DraftField, Initial, Input, Kind, NewModel, SerializerId,
    ServerField, ServerFieldType, Signature, Step, Store, Target, Way,
};
use crate::spelling::snake;

/// How deeply groups and unions are followed into others of their kind.
const MAX_DEPTH: usize = 8;

impl Builder<'_> {
    pub(super) fn find_constructions(&mut self) {
        let with_input: Vec<SerializerId> =
            self.all.ids().filter(|&id| self.all[id].input.is_some()).collect();
        let [unions, objects] = [Kind::Union, Kind::Object].map(|kind| -> Vec<SerializerId> {
            with_input.iter().copied().filter(|&id| self.all[id].kind == kind).collect()
        });
        // What a union lists, each variant gets. Then the union gets what the variants need.
        for &id in &unions {
            let declared = self.declared_server_fields(id);
            self.pass_down(id, &declared, 0);
        }
        objects.into_iter().for_each(|id| self.construct(id));
        unions.into_iter().for_each(|id| self.gather_from_variants(id, 0));
        with_input.into_iter().for_each(|id| self.find_new_models(id));
    }

    fn server_gives_missing_fields(&self) -> bool {
        self.options.edition().has(Change::ServerGivesMissingFields)
    }

    fn declared_server_fields(&mut self, serializer: SerializerId) -> Vec<ServerField> {
        let mut fields = Vec::new();
        for (name, rust) in
            self.honour(&self.settings(serializer).create).into_iter().flat_map(|all| &all.0)
        {
            if !is_name(name) {
                self.error(name.span, format!("`{}` cannot be the name of a field", name.value));
            }
            fields.push(ServerField {
                name: escaped(name),
                ty: ServerFieldType::Declared(rust.0.clone()),
            });
        }
        fields
    }

    fn server_fields(&self, serializer: SerializerId) -> Vec<ServerField> {
        self.all[serializer].input.as_ref().map_or(Vec::new(), |input| input.server_fields.clone())
    }

    fn add_server_fields(&mut self, serializer: SerializerId, fields: &[ServerField]) {
        let span = self.module[self.all[serializer].wire].origin.span;
        let is_declared = |field: &ServerField| matches!(field.ty, ServerFieldType::Declared(_));
        for field in fields {
            match self.server_fields(serializer).iter().find(|own| own.name == field.name) {
                None => self.want_input(serializer).server_fields.push(field.clone()),
                Some(own) if own.ty != field.ty && is_declared(own) && is_declared(field) => {
                    self.error(
                        span,
                        format!(
                            "a union and its variants give the server's field `{}` different types",
                            field.name
                        ),
                    );
                }
                Some(_) => {}
            }
        }
    }

    /// The serializers of the variants that are one object or one union, and no list of them.
    fn direct_variants(&self, union: SerializerId) -> Vec<Option<SerializerId>> {
        let parts = self.all[union].input.iter().flat_map(|input| &input.parts);
        let direct = parts.map(|part| part.ty.nested().filter(|_| !part.ty.has_many()));
        direct.map(|inner| inner.filter(|&inner| self.all[inner].kind != Kind::Tuple)).collect()
    }

    fn pass_down(&mut self, serializer: SerializerId, fields: &[ServerField], depth: usize) {
        self.add_server_fields(serializer, fields);
        if self.all[serializer].kind == Kind::Union && depth < MAX_DEPTH && !fields.is_empty() {
            for variant in self.direct_variants(serializer).into_iter().flatten() {
                self.pass_down(variant, fields, depth + 1);
            }
        }
    }

    fn gather_from_variants(&mut self, union: SerializerId, depth: usize) {
        if depth >= MAX_DEPTH
            || (!self.server_gives_missing_fields() && self.server_fields(union).is_empty())
        {
            return;
        }
        let variants = self.direct_variants(union);
        for &variant in variants.iter().flatten() {
            if self.all[variant].kind == Kind::Union {
                self.gather_from_variants(variant, depth + 1);
            }
            self.add_server_fields(union, &self.server_fields(variant));
        }
        let count = self.server_fields(union).len();
        let has_all = |variant: &Option<SerializerId>| {
            variant.is_some_and(|id| {
                self.all[id].kind == Kind::Object && self.server_fields(id).len() == count
            })
        };
        self.want_input(union).carries_server_fields = count > 0 && variants.iter().all(has_all);
    }

    /// Works out how an object's model is built, if one ever is.
    fn construct(&mut self, serializer: SerializerId) {
        let (is_given, is_plain) =
            (self.server_gives_missing_fields(), self.holds_others(serializer));
        let is_nested = self.want_input(serializer).is_nested;
        let inherited = std::mem::take(&mut self.want_input(serializer).server_fields);
        let settings = self.settings(serializer);
        let is_declared =
            settings.create.is_some() || settings.constructor.is_some() || !inherited.is_empty();
        let is_body = self.module.carriers().any(|own| own.wire == self.all[serializer].wire);
        if !(is_declared || (is_nested && (is_plain || is_given)) || (is_body && is_plain)) {
            return;
        }
        let declared = self.declared_server_fields(serializer);
        self.add_server_fields(serializer, &declared);
        self.add_server_fields(serializer, &inherited);

        let mut given: IndexSet<String> =
            self.server_fields(serializer).into_iter().map(|field| field.name).collect();
        let mut certain = Vec::new();
        self.find_certain(serializer, &[], true, &mut given, &mut certain);
        let missing = || if is_given { Initial::Empty } else { Initial::Default };
        let mut others: Vec<(String, Initial)> = Vec::new();
        if let (true, Body::Struct(body)) = (is_plain, &self.module[self.all[serializer].wire].body)
        {
            for (index, field) in body.fields.iter().enumerate() {
                let held = self.type_in_model(self.all[serializer].wire, index);
                let Some(held) = held.filter(|_| !given.contains(&field.name.field)) else {
                    continue;
                };
                let name = field.name.field.clone();
                match (field.holder(), self.module.only_value(&field.ty)) {
                    (Holder::Required, Some(only)) => others.push((name, Initial::Literal(only))),
                    (Holder::Required, None) if is_given => {
                        let ty = ServerFieldType::Generated(held);
                        self.add_server_fields(serializer, &[ServerField { name, ty }]);
                    }
                    _ => others.push((name, missing())),
                }
            }
            others.extend(body.maps.iter().map(|map| (map.name.field.clone(), missing())));
        } else {
            others.extend(
                self.stored_fields(serializer, 0).into_iter().map(|name| (name, missing())),
            );
            let unloaded = self.unloaded_objects(serializer);
            others.extend(unloaded.into_iter().map(|name| (name, Initial::Empty)));
        }
        others.retain(|(name, _)| given.insert(name.clone()));
        let of_server =
            self.server_fields(serializer).into_iter().map(|own| (own.name, Initial::Server));
        let targets = certain.iter().flat_map(|own| &own.stores).flat_map(|store| &store.targets);
        let sent = targets.map(|target| (target.name().to_owned(), Initial::Certain));
        let fields = of_server.chain(sent).chain(others).collect();
        let (later, is_complete) = (Vec::new(), false);
        let literal = Construction { function: None, certain, fields, later, is_complete };
        let construction = match self.honour(&settings.constructor) {
            Some(constructor) => self.call_of(serializer, constructor, literal),
            None if self.has_setters(serializer, 0) => {
                let origin = &self.module[self.all[serializer].wire].origin;
                let message = format!(
                    "the model of `{}` has setters, so it needs a `constructor` to be created",
                    origin.place.describe()
                );
                self.error(origin.span, message)
                    .help("name one, such as `constructor: new(id, email)`");
                literal
            }
            None => literal,
        };
        let input = self.want_input(serializer);
        input.construction = Some(construction.straight_from(input));
    }

    /// Whether some property is stored by a method, also in a group.
    fn has_setters(&self, serializer: SerializerId, depth: usize) -> bool {
        self.all[serializer].input.iter().any(|input| {
            let mut groups =
                input.drafts().filter(|(.., draft)| draft.is_group() && depth < MAX_DEPTH);
            input
                .targets()
                .any(|target| target.way != Way::Assignment && target.source.0.len() == 1)
                || groups.any(|(.., draft)| {
                    draft.ty.nested().is_some_and(|group| self.has_setters(group, depth + 1))
                })
        })
    }

    /// Passes those fields of a struct expression to a constructor that it takes.
    fn call_of(
        &mut self,
        serializer: SerializerId,
        constructor: &Located<Constructor>,
        literal: Construction,
    ) -> Construction {
        let Construction { mut certain, fields: known, .. } = literal;
        let takes = |name: &str| constructor.arguments.iter().any(|own| own == name);
        let mut fields: Vec<(String, Initial)> = Vec::new();
        for name in &constructor.arguments {
            match known.iter().find(|(own, _)| own == name) {
                Some(_) if fields.iter().any(|(own, _)| own == name) => {
                    self.error(constructor.span, format!("`{name}` is given twice"));
                }
                Some(field) => fields.push(field.clone()),
                None => {
                    let message = format!("neither a request nor `create` gives a field `{name}`");
                    self.error(constructor.span, message)
                        .suggest(name, known.iter().map(|(own, _)| &**own));
                }
            }
        }
        certain.retain(|own| {
            let targets = own.stores.iter().flat_map(|store| &store.targets);
            let (taken, left): (Vec<&Target>, Vec<&Target>) = targets.partition(|own| takes(own.name()));
            if let (Some(taken), Some(left)) = (taken.first(), left.first()) {
                let (taken, left) = (taken.name(), left.name());
                self.error(constructor.span, format!("one property gives `{taken}` and `{left}`, so a constructor takes both or neither"));
            }
            left.is_empty()
        });
        let has_accessors = self.all[serializer].has_accessors;
        let left =
            known.iter().filter(|(name, from)| matches!(from, Initial::Server) && !takes(name));
        let later = left.map(|(name, _)| Target {
            source: Source::field(name),
            way: match has_accessors {
                true => Way::Setter(format!("set_{}", unescaped(name))),
                false => Way::Assignment,
            },
        });
        Construction {
            function: Some(constructor.function.clone()),
            certain,
            fields,
            later: later.collect(),
            is_complete: false,
        }
    }

    /// Finds the properties that every valid request has, and adds their fields to `given`.
    /// `groups` lead to `serializer`, and without `is_sent` the request may leave out the last of
    /// them.
    fn find_certain(
        &self,
        serializer: SerializerId,
        groups: &[String],
        is_sent: bool,
        given: &mut IndexSet<String>,
        certain: &mut Vec<Certain>,
    ) {
        for (index, property, draft) in self.all[serializer].input.iter().flat_map(Input::drafts) {
            let rules = &property.rules;
            // A generated model has a server's field for such a property, which programs name.
            let is_given_later = self.properties(serializer)[index].spare_default.is_some()
                && rules.default == Some(DefaultFrom::Schema)
                && self.holds_others(serializer);
            let is_required_key = rules.is_key && rules.required_on.contains(&Action::Create);
            let has_value = (rules.default.is_some() && !is_given_later)
                || (is_sent && (rules.is_sent_on_create() || is_required_key));
            if let Some(group) = draft.ty.nested().filter(|_| draft.is_group()) {
                let is_implied = draft.steps.iter().any(|step| matches!(step, Step::ImplyGroup));
                if (has_value || is_implied) && groups.len() < MAX_DEPTH {
                    let groups = [groups, std::slice::from_ref(&property.name)].concat();
                    self.find_certain(group, &groups, has_value, given, certain);
                }
                continue;
            }
            let targets = || draft.stores.iter().flat_map(|store| &store.targets);
            let is_direct = targets().all(
                |target| matches!(&target.source.0[..], [only] if !given.contains(&only.name)),
            );
            // Null leaves several columns with no value.
            let may_be_null =
                draft.stores.iter().any(|store| store.is_unwrapped && store.targets.len() > 1);
            if has_value && is_direct && !may_be_null && !draft.stores.is_empty() {
                given.extend(targets().map(|target| target.name().to_owned()).collect::<Vec<_>>());
                certain.push(Certain {
                    groups: groups.to_vec(),
                    name: property.name.clone(),
                    stores: draft.stores.clone(),
                });
            }
        }
    }

    /// The fields of the model that a request can change, also through its groups.
    fn stored_fields(&self, serializer: SerializerId, depth: usize) -> Vec<String> {
        let mut names = Vec::new();
        for (.., draft) in self.all[serializer].input.iter().flat_map(Input::drafts) {
            let targets = draft.stores.iter().flat_map(|store| &store.targets);
            names.extend(targets.map(|target| target.name().to_owned()));
            if let Some(group) = draft.ty.nested().filter(|_| draft.is_group() && depth < MAX_DEPTH)
            {
                names.extend(self.stored_fields(group, depth + 1));
            }
        }
        names
    }

    /// The fields for the objects of read-only relations that have a `key`. A new model has the
    /// key, and nothing has loaded the object yet.
    fn unloaded_objects(&mut self, serializer: SerializerId) -> Vec<String> {
        let mut names = Vec::new();
        for field in self.fields(serializer).iter().filter(|own| !own.rules.access.is_in_input()) {
            if let Some(relation) = self.relation(serializer, field)
                && relation.key.is_some()
                && self.holds_objects(serializer, field, &relation)
                && let Provider::Source(source) = self.provider(serializer, field)
                && let [step] = &source.0[..]
                && step.is_field()
            {
                names.push(step.name.clone());
            }
        }
        names
    }

    /// Decides where the server's fields come from for each object that a request nests.
    fn find_new_models(&mut self, serializer: SerializerId) {
        let has_own_fields = !self.server_fields(serializer).is_empty();
        let passes_on = self.all[serializer].kind == Kind::Union && has_own_fields;
        let span = self.module[self.all[serializer].wire].origin.span;
        let Some(mut input) = self.all[serializer].input.take() else { return };
        let properties = input
            .properties
            .iter()
            .map(|own| (own.name.clone(), own.draft.as_ref().is_some_and(DraftField::is_group)));
        let parts = input
            .parts
            .iter()
            .map(|part| (snake(&label_of(&part.name)), passes_on && !part.ty.has_many()));
        let places: Vec<(String, bool)> = properties.chain(parts).collect();
        for (index, nested) in input.all_nested_mut() {
            let (name, is_complete) = &places[index];
            let has_fields = if nested.serializer == serializer {
                has_own_fields
            } else {
                !self.server_fields(nested.serializer).is_empty()
            };
            nested.new_model = match () {
                () if *is_complete || !has_fields => NewModel::Complete,
                () if !self.server_gives_missing_fields() => NewModel::Defaults,
                () => {
                    let (hook, key) = (format!("new_{}", unescaped(name)), unescaped(name).into());
                    NewModel::Hook(self.hook(
                        serializer,
                        &hook,
                        span,
                        Signature::ServerFields(nested.serializer),
                        Some(&key),
                    ))
                }
            };
        }
        self.all[serializer].input = Some(input);
    }
}

impl Construction {
    /// Has each field that one property gives take its value where the model is made.
    fn straight_from(mut self, input: &Input) -> Self {
        let only_field = |stores: &[Store]| match stores {
            [Store { targets, column: Some(_), .. }] if targets[0].source.0.len() == 1 => {
                Some(targets[0].name().to_owned())
            }
            _ => None,
        };
        let has_groups = input.drafts().any(|(.., draft)| draft.is_group());
        self.is_complete = !has_groups;
        for (_, property, draft) in input.drafts().filter(|(.., draft)| !draft.stores.is_empty()) {
            if self.certain.iter().any(|own| own.groups.is_empty() && own.name == property.name) {
                continue;
            }
            let is_alone =
                |name: &String| input.targets().filter(|own| own.name() == name).count() == 1;
            let name = only_field(&draft.stores).filter(is_alone);
            let name = name.filter(|_| self.function.is_none() && !has_groups);
            match self.fields.iter_mut().find(|(own, _)| Some(own) == name.as_ref()) {
                Some((_, from @ (Initial::Empty | Initial::Default))) => {
                    let (name, stores) = (property.name.clone(), draft.stores.clone());
                    let sent = Certain { groups: Vec::new(), name, stores };
                    *from = Initial::Sent(sent, Some(from.clone().into()));
                }
                _ => self.is_complete = false,
            }
        }
        self.certain.retain(|certain| {
            let name = only_field(&certain.stores);
            let field = self.fields.iter_mut().find(|(own, _)| Some(own) == name.as_ref());
            field.map(|(_, from)| *from = Initial::Sent(certain.clone(), None)).is_none()
        });
        self
    }
}
