//! The rules for each property of a request.

use std::rc::Rc;

use super::Lowering;
use super::drafts::{Core, conversion};
use super::members::Origin;
use super::relations::Relation;
use super::spot::Spot;
use super::values::{Listing, Missing, follow};
use crate::ir::serializers::{
    Action, Conversion, Entry, EntryDefault, EntryOrigin, Inner, Input, Key, Model, Operand, Put,
    Rule, ShapeId, Signature, Store,
};
use crate::ir::{Body, Field, LeftOut, Presence, Step, Twin, Type, Union};
use crate::rust::{escaped, unescaped};
use crate::schema::settings::{self, Located, Source};

impl<'a> Lowering<'a> {
    pub(super) fn input(&mut self, shape: ShapeId) {
        let wire = self.all[shape].wire;
        let mut input = match &self.module[wire].body {
            Body::Union(union) => self.union_input(shape, union),
            Body::Struct(body) => Input { is_closed: body.is_closed, ..self.object_input(shape) },
            _ => Input::default(),
        };
        input.steps.clone_from(&self.module[wire].steps);
        input.refusal = LeftOut::for_read_only(self.options);
        input.twins = self
            .module
            .twin(wire, Twin::Input)
            .zip(self.module.twin(wire, Twin::Patch))
            .filter(|_| self.all[shape].is_public);
        input.is_nested = self.all[shape].input.as_ref().is_some_and(|blank| blank.is_nested);
        self.all[shape].input = Some(input);
    }

    fn union_input(&mut self, shape: ShapeId, union: &'a Union) -> Input {
        let mut read = union.clone();
        let mut entries = Vec::new();
        for (index, variant) in union.variants.iter().enumerate() {
            let mut ty =
                self.draft_type(&Spot::bare(&variant.ty), Core::Value { is_merged: false });
            if let Some(inner) = ty.draft().filter(|_| !ty.has_many()) {
                // A draft leaves `required` to a later step, but here it tells the variants apart.
                let required = self
                    .fields(inner)
                    .iter()
                    .filter(|field| field.access.is_in_input() && field.is_always_required());
                let keys: Vec<Rc<str>> = required.map(|field| Rc::clone(&field.key)).collect();
                ty = ty.checked(Vec::from_iter((!keys.is_empty()).then_some(Step::Required(keys))));
            }
            let current = self.all[shape].output.members[index].put.clone();
            let inner = ty.draft().map_or(Inner::Nothing, |shape| Inner::Objects {
                shape,
                current,
                is_single: !ty.has_many(),
                lookup: None,
            });
            let store = Store {
                targets: Vec::new(),
                conversion: conversion(&ty, &Conversion::Same),
                is_clearable: false,
            };
            read.variants[index].ty = ty.clone();
            entries.push(Entry {
                inner,
                stores: vec![store],
                ..Entry::new(variant.name.as_str().into(), variant.name.clone(), ty)
            });
        }
        Input { entries, union: Some(read), ..Input::default() }
    }

    fn object_input(&mut self, shape: ShapeId) -> Input {
        let settings = self.settings(shape);
        let key = self.heed(&settings.key).and_then(|key| self.exposed(shape, key, key.span));
        let mut input = Input::default();
        for field in self.fields(shape) {
            let is_key = key.as_ref().is_some_and(|(key, _)| key.key == field.key);
            let has_default = field.settings.default.is_some()
                || (field.default.is_some() && self.is_on(&field.settings.hidden));
            let origin = match (field.access.is_in_input(), is_key, has_default) {
                (true, ..) => Some(EntryOrigin::Client),
                (false, true, _) => Some(EntryOrigin::Key),
                (false, false, true) => Some(EntryOrigin::Server),
                (false, false, false) => None,
            };
            if let Some(hidden) =
                self.heed(&field.settings.hidden).filter(|hidden| hidden.value && !has_default)
            {
                self.error(
                    hidden.span,
                    format!("`{}` is hidden, so it needs a default", field.key),
                );
            }
            input.left_out.extend(
                matches!(origin, None | Some(EntryOrigin::Server)).then(|| Rc::clone(&field.key)),
            );
            input.entries.extend(origin.map(|origin| self.entry(shape, field, origin)));
        }
        input.key = key.and_then(|by| {
            let entry = input.entries.iter().position(|entry| entry.key == by.0.key)?;
            if input.entries[entry]
                .ty
                .layers()
                .any(|layer| matches!(layer, Type::Coded(..) | Type::Link { .. }))
            {
                self.error(
                    by.0.span,
                    "the `key` of a schema can have no codec, and be no relation",
                );
            }
            Some(Key {
                entry,
                ty: self.key_type(Some(&by)),
                put: self.put_value(by.0, &by.1, &Operand::MODEL),
            })
        });
        for rule in self.heed(&settings.rules).into_iter().flat_map(|rules| &rules.value) {
            let entries =
                rule.fields.as_ref().map(|names| self.entries_named(shape, &input, names));
            input.rules.push(Rule {
                hook: self.hook(
                    shape,
                    &escaped(&rule.hook.0),
                    rule.hook.span,
                    Signature::Rule,
                    None,
                ),
                entries,
            });
        }
        input.uniques = self.uniques(shape, &input);
        input
    }

    pub(super) fn entries_named(
        &mut self,
        shape: ShapeId,
        input: &Input,
        names: &[Located<Rc<str>>],
    ) -> Vec<usize> {
        let mut entries = Vec::new();
        for name in names {
            match input
                .entries
                .iter()
                .position(|entry| entry.key == name.value && entry.origin != EntryOrigin::Key)
            {
                Some(entry) => entries.push(entry),
                None if self.property(shape, name, name.span).is_some() => {
                    _ = self.error(
                        name.span,
                        format!("`{}` is read-only, so no request has it", name.value),
                    )
                }
                None => {}
            }
        }
        entries
    }

    fn entry(&mut self, shape: ShapeId, field: &'a Field, origin: EntryOrigin) -> Entry {
        let (settings, key) = (&field.settings, Some(&field.key));
        if origin == EntryOrigin::Key {
            let ty = Type::Nullable(self.wire_type(field.ty.non_null()).into());
            return Entry {
                origin,
                ..Entry::new(Rc::clone(&field.key), field.name.field.clone(), ty)
            };
        }
        let (relation, source) = (self.relation(field), self.origin(shape, field));
        let mut ty = match (&source, &relation) {
            (Origin::Group(group), _) => {
                self.want_input(*group);
                Type::Draft { shape: *group, is_merged: true }
            }
            (_, Some(relation)) => self.draft_type(&Spot::of(field), Core::Link(relation)),
            _ => self.draft_type(&Spot::of(field), Core::Value { is_merged: true }),
        };
        let required_on = match self.heed(&settings.required_on) {
            Some(actions) => actions.value.clone(),
            None if field.presence == Presence::Required && origin == EntryOrigin::Client => {
                vec![Action::Create, Action::Replace]
            }
            None => Vec::new(),
        };
        let has_default = settings.default.is_some() || field.default.is_some();
        let is_clearable = field.presence != Presence::Required
            && required_on.is_empty()
            && !has_default
            && !matches!(source, Origin::Group(_));
        let value = ty.non_null().clone();
        ty = field.cleaning.around(ty);
        if is_clearable && !ty.is_nullable() {
            ty = Type::Clearable(ty.into());
        }
        let mut entry = Entry {
            origin,
            required_on,
            messages: field.messages(),
            ..Entry::new(Rc::clone(&field.key), field.name.field.clone(), ty)
        };
        entry.actions = self.heed(&settings.writable_on).map(|actions| actions.value.clone());
        let views = self.all[shape].output.views.iter().enumerate();
        let is_left_out = |view: &crate::ir::serializers::View| {
            origin == EntryOrigin::Client
                && view.settable.as_ref().is_some_and(|keys| !keys.contains(&field.key))
        };
        entry.closed_views =
            views.filter(|(_, view)| is_left_out(view)).map(|(index, _)| index).collect();
        entry.guard = self.named_hook(shape, &settings.writable, Signature::Writable, key);
        entry.validate =
            self.named_hook(shape, &settings.validate, Signature::Validate(value.clone()), key);
        entry.inner = self.inner(shape, field, &source, relation.as_ref(), &value);
        if let Some(inner) = entry.inner.shape() {
            entry.validate_nested = self.named_hook(
                shape,
                &settings.validate_nested,
                Signature::ValidateNested(inner),
                key,
            );
        }
        entry.default = self.default(shape, field, &entry, relation.as_ref());
        if let (Origin::Source(source), Type::Map(_) | Type::Value, false) =
            (&source, value.bare(), value.holds_drafts())
        {
            entry.merge = Some(self.put_value(field, source, &Operand::MODEL));
        }
        entry.stores = self.stores(shape, field, source, relation.as_ref(), &entry.ty);
        if entry.stores.is_empty() {
            // The model has nothing for a patch to be merged with.
            entry.merge = entry.merge.map(|_| Put::Nothing);
            if let Inner::Objects { current, .. } = &mut entry.inner {
                *current = Put::Nothing;
            }
        }
        entry
    }

    fn inner(
        &mut self,
        shape: ShapeId,
        field: &'a Field,
        source: &Origin<'a>,
        relation: Option<&Relation<'a>>,
        value: &Type,
    ) -> Inner {
        match (source, relation, value.draft()) {
            (Origin::Group(group), ..) => Inner::Group(*group),
            (_, Some(relation), _) => {
                let lookup = self.lookup(shape, field, relation.to, relation.by.as_ref());
                let signature = Signature::New {
                    key: self.all.lookups[lookup].key.clone(),
                    model: relation.to,
                };
                let name = format!("new_{}", unescaped(&field.name.field));
                let new = settings::is_on(&relation.keys.get_or_create)
                    .then(|| self.hook(shape, &name, relation.span, signature, Some(&field.key)));
                Inner::Links { lookup, new }
            }
            (Origin::Source(source), None, Some(inner)) => {
                let spot = Spot::of(field).non_null();
                let current =
                    follow(&Operand::MODEL, source, Some(&Missing::both(Put::Nothing)), |from| {
                        self.put(&spot, from, 0, Listing::default())
                    });
                let lookup = self
                    .heed(&field.settings.link_existing)
                    .filter(|link| link.value)
                    .and_then(|link| {
                        let Some(key) = &self.settings(inner).key else {
                            self.error(
                                link.span,
                                "to link existing objects, their schema needs a `key`",
                            );
                            return None;
                        };
                        let by = self.exposed(inner, key, key.span)?;
                        Some(self.lookup(shape, field, inner, Some(&by)))
                    });
                Inner::Objects { shape: inner, current, is_single: !value.has_many(), lookup }
            }
            _ => Inner::Nothing,
        }
    }

    fn default(
        &mut self,
        shape: ShapeId,
        field: &Field,
        entry: &Entry,
        relation: Option<&Relation<'a>>,
    ) -> Option<EntryDefault> {
        if field.default.is_some() && field.settings.default.is_none() && relation.is_some() {
            self.error(
                field.span,
                "a relation's default must come from a hook, which gives the model",
            );
        }
        let Some(setting) = &field.settings.default else {
            return field
                .default
                .as_ref()
                .map(|default| EntryDefault::Constant(default.json.clone()));
        };
        let key = Some(&field.key);
        match (relation, entry.inner.lookup()) {
            (Some(relation), Some(lookup)) if relation.items.is_none() => self
                .named_hook(
                    shape,
                    &field.settings.default,
                    Signature::Default(Type::Model(relation.to)),
                    key,
                )
                .map(|hook| EntryDefault::Related(hook, lookup)),
            _ if entry.ty.holds_drafts() => {
                self.error(
                    setting.span,
                    "a hook cannot give the default of a nested object, or of a list of relations",
                );
                None
            }
            _ => self
                .named_hook(
                    shape,
                    &field.settings.default,
                    Signature::Default(entry.ty.clone()),
                    key,
                )
                .map(EntryDefault::Hook),
        }
    }

    fn stores(
        &mut self,
        shape: ShapeId,
        field: &'a Field,
        source: Origin<'a>,
        relation: Option<&Relation<'a>>,
        ty: &Type,
    ) -> Vec<Store> {
        let has_no_field =
            matches!(self.all[shape].model, Model::Plain(_)) && !field.access.is_in_output();
        if has_no_field || self.heed(&field.settings.store).is_some_and(|store| !store.value) {
            return Vec::new();
        }
        let store = |targets: Vec<Source>, link: Conversion| match ty {
            Type::Clearable(value) => {
                Store { targets, conversion: conversion(value, &link), is_clearable: true }
            }
            _ if targets.len() > 1 => {
                Store { targets, conversion: Conversion::Same, is_clearable: ty.is_nullable() }
            }
            _ => Store { targets, conversion: conversion(ty, &link), is_clearable: false },
        };
        let key = relation
            .and_then(|relation| relation.keys.key.as_ref())
            .map(|key| store(vec![key.value.clone()], Conversion::LinkKey));
        let own = match source {
            _ if relation.is_some_and(|relation| !self.holds_objects(shape, field, relation)) => {
                None
            }
            Origin::Source(source) => Some(store(vec![source], Conversion::LinkModel)),
            Origin::Columns(sources) => Some(store(sources, Conversion::Same)),
            Origin::Hook(_) | Origin::Group(_) | Origin::Link | Origin::Constant(_) => None,
        };
        let stores: Vec<Store> = key.into_iter().chain(own).collect();
        if stores
            .iter()
            .flat_map(|store| &store.targets)
            .any(|target| !target.is_place() || target.0.is_empty())
        {
            let span = field.settings.source.as_ref().map_or(field.span, |source| source.span);
            self.error(
                span,
                format!(
                    "`{}` is writable, and nothing can be stored through its source",
                    field.key
                ),
            )
            .help(
                "make it `readOnly`, or give it a source of plain fields, with no `()` and no `?`",
            );
        }
        stores
    }
}
