//! Between a property and the model's fields: where a request's value is stored, and how the stored
//! value is read back to be compared with it.

use super::Builder;
use super::columns::LinkAs;
use super::members::Provider;
use super::properties::Subject;
use super::writes::{Missing, Purpose, follow};
use crate::ir::{Position, Type};
use crate::rust::{escaped, unescaped};
use crate::schema::settings::{Action, Source, SourceStep, Unique};
use crate::serializers::{
    BeforeStore, DraftField, Entries, Operand, Place, Setter, Signature, Store, Target, ValueType,
    Way, Write,
};

impl<'a> Builder<'a> {
    /// Whether the model has no field for a property, which is then only validated.
    fn is_unstored(&self, subject: &Subject<'a>) -> bool {
        let (serializer, field) = (subject.serializer, subject.field);
        field.rules.settings.store.as_ref().is_some_and(|store| !store.value)
            || (self.has_plain_model(serializer) && !field.access.is_in_output())
            || (field.others.is_some() && !self.holds_others(serializer))
    }

    pub(super) fn stores(&mut self, subject: &Subject<'a>, ty: &ValueType) -> Vec<Store> {
        let (serializer, field, rules) = (subject.serializer, subject.field, &subject.field.rules);
        self.honour(&rules.settings.store);
        if self.is_unstored(subject) || (subject.setter == Setter::Key && rules.default.is_none()) {
            return Vec::new();
        }
        let relation = subject.relation.as_ref();
        let mut stores = Vec::new();
        if let Some((key, relation)) = relation.and_then(|own| Some((own.key.as_ref()?, own))) {
            let by = relation.by.as_ref().map(|(by, _)| Position::of(by).non_null());
            let codec = by.and_then(|by| self.codec(&by)).map(|codec| codec.value.rust);
            stores.push(self.store(
                subject,
                ty,
                std::slice::from_ref(&key.value),
                &LinkAs::Key(codec),
            ));
        }
        let sources = match &subject.provider {
            _ if relation
                .is_some_and(|relation| !self.holds_objects(serializer, field, relation)) =>
            {
                None
            }
            Provider::Source(source) => Some(std::slice::from_ref(source)),
            Provider::Columns(sources) => Some(&sources[..]),
            Provider::Hook(_) | Provider::Group(_) | Provider::Link | Provider::Constant(_) => None,
        };
        stores.extend(sources.map(|sources| self.store(subject, ty, sources, &LinkAs::Model)));
        let count: usize = stores.iter().map(|store| store.targets.len()).sum();
        if let Some(setter) = rules.settings.setter.as_ref().filter(|_| count > 1) {
            self.error(
                setter.span,
                format!("`{}` is stored in several fields, and this is one setter", field.key),
            )
            .help("with `accessors: true`, each getter has the setter of its name");
        }
        if let (Some(filter), ValueType::Array(..)) = (&rules.settings.filter, ty.non_null()) {
            self.error(
                filter.span,
                "a list of a fixed length that requests can set cannot have a `filter`",
            );
        }
        stores
    }

    fn store(
        &mut self,
        subject: &Subject<'a>,
        ty: &ValueType,
        sources: &[Source],
        link: &LinkAs,
    ) -> Store {
        let field = subject.field;
        let is_unwrapped = matches!(ty, ValueType::Clearable(_))
            || (ty.is_optional() && (sources.len() > 1 || subject.setter == Setter::Key));
        let stored = if is_unwrapped { ty.bare().inner().unwrap_or(ty) } else { ty };
        let place =
            if field.others.is_some() { Place::Here } else { Place::Key(field.key.clone()) };
        Store {
            targets: sources.iter().map(|source| self.target(subject, source)).collect(),
            column: (sources.len() == 1)
                .then(|| self.column(subject.serializer, (&field.name.field, place), stored, link)),
            is_unwrapped,
            keeps_parts: ty.has_patched_map() || !subject.listing.is_empty(),
        }
    }

    fn target(&mut self, subject: &Subject<'a>, source: &Source) -> Target {
        let (serializer, field, rules) = (subject.serializer, subject.field, &subject.field.rules);
        let last = source
            .0
            .split_last()
            .filter(|(last, before)| !last.is_optional && before.iter().all(SourceStep::is_field));
        let way = match (last, self.honour(&rules.settings.setter)) {
            (Some(_), Some(setter)) => Some(Way::Setter(escaped(&setter.0))),
            (Some((last, _)), None) if !last.is_call => Some(Way::Assignment),
            (Some((last, _)), None) if self.all[serializer].has_accessors => Some(
                self.only_by_constructor(subject, source)
                    .unwrap_or_else(|| Way::Setter(format!("set_{}", unescaped(&last.name)))),
            ),
            _ => None,
        };
        if way.is_none() {
            let span = rules.settings.source.as_ref().map_or(field.span, |source| source.span);
            let message = format!(
                "`{}` is writable, and nothing can be stored through its source",
                field.key
            );
            self.error(span, message).help(
                "make it `readOnly`, give its getter a `setter`, or give it a source of plain fields, with no `()` and no `?`",
            );
        }
        Target { source: source.clone(), way: way.unwrap_or(Way::Assignment) }
    }

    /// A value that every new model is given, and that never changes, needs no setter.
    fn only_by_constructor(&self, subject: &Subject<'a>, source: &Source) -> Option<Way> {
        let (rules, [only]) = (&subject.field.rules, &source.0[..]) else { return None };
        let constructor = self.settings(subject.serializer).constructor.as_ref()?;
        let index = constructor.arguments.iter().position(|name| *name == only.name)?;
        let is_fixed = rules.is_certain_on_create()
            && rules.stamped_on.is_empty()
            && rules.writable_on.iter().all(|action| *action == Action::Create)
            && !matches!(subject.provider, Provider::Columns(_));
        let (function, count) = (constructor.function.clone(), constructor.arguments.len());
        is_fixed.then_some(Way::Constructor { function, index, count })
    }

    /// Adds a property's `before-store` hook to the module's list, and returns its index there.
    pub(super) fn before_store(
        &mut self,
        subject: &Subject<'a>,
        draft: &DraftField,
    ) -> Option<usize> {
        let (field, settings) = (subject.field, &subject.field.rules.settings);
        let span = settings.before_store.as_ref()?.span;
        self.refuse_conflicts(&self.graph.applying(&field.schemas), "before-store", |own| {
            own.before_store.as_ref().map(|own| (own.0.clone(), own.span))
        });
        if draft.ty.holds_drafts() || draft.ty.has_patched_map() || !subject.listing.is_empty() {
            self.error(span, "`before-store` replaces a whole value, so it cannot be on an object, a map, a relation, or a list with a `filter` or an order");
        } else if field.rules.is_key || self.is_unique(subject) {
            self.error(span, "`before-store` runs after keys and unique values are compared, so it cannot be on one");
        }
        let ty = draft.ty.non_null().rust_type();
        let signature = Signature::BeforeStore(ty.clone());
        let hook = self.named_hook(
            subject.serializer,
            &settings.before_store,
            signature,
            Some(&field.key),
        )?;
        self.all.before_store.push(BeforeStore { hook, ty });
        Some(self.all.before_store.len() - 1)
    }

    /// Writes what the model holds. `ty` is the draft's type, if the property has a draft.
    pub(super) fn write_stored(
        &mut self,
        subject: &Subject<'a>,
        ty: Option<&ValueType>,
    ) -> Option<Write> {
        let (serializer, field) = (subject.serializer, subject.field);
        let is_shown = field.rules.access.is_in_output();
        if self.is_unstored(subject)
            || matches!(field.ty, Type::Never)
            || (!is_shown && ty.is_none())
        {
            return None;
        }
        // Nothing has required of a write-only field that it is no `Option`.
        let anyhow = Missing::both(Write::Nothing);
        let missing = match self.missing(serializer, field, Missing::null().null) {
            None if !is_shown && field.others.is_none() => Some(anyhow.clone()),
            missing => missing,
        };
        let is_compared = is_shown || ty.is_some_and(|ty| self.is_secret_needed(subject, ty));
        match &subject.relation {
            Some(relation) if is_compared => {
                return self.write_stored_keys(
                    serializer,
                    field,
                    relation,
                    missing.as_ref().unwrap_or(&anyhow),
                );
            }
            Some(_) => return Some(Write::Unknown),
            None => {}
        }
        let is_merged = ty.is_some_and(|ty| ty.is_merged_as_json(self.module));
        let purpose =
            if is_shown || is_merged { Purpose::Comparison } else { Purpose::SecretComparison };
        let writing = self.writing(serializer, field, purpose);
        let has_input = ty.is_some_and(|ty| ty.nested().is_some());
        match &subject.provider {
            Provider::Hook(_) | Provider::Link | Provider::Constant(Write::Tag { .. }) => None,
            Provider::Constant(json) => Some(json.clone()),
            Provider::Group(group) if has_input => Some(Write::Stored {
                from: Operand::MODEL,
                label: None,
                serializer: *group,
                member: writing.member,
            }),
            Provider::Columns(sources) if purpose == Purpose::Comparison => {
                Some(self.write_columns(serializer, field, sources))
            }
            Provider::Group(_) | Provider::Columns(_) => Some(Write::Unknown),
            // A secret may well have no getter.
            Provider::Source(_) if !is_compared && self.has_getter(serializer, field) => {
                Some(Write::Unknown)
            }
            // Any other method may be costly, and is no part of what is stored.
            Provider::Source(source)
                if source.0.iter().any(|step| step.is_call)
                    && !(self.has_getter(serializer, field)
                        && (ty.is_some() || field.rules.settings.source.is_none())) =>
            {
                None
            }
            Provider::Source(source) => {
                Some(follow(&Operand::MODEL, source, missing.as_ref(), |from| {
                    if !is_compared {
                        return Write::Unknown;
                    }
                    match self.write(&Position::of(field).non_null(), from, writing) {
                        write if write.nested_serializer().is_some() && !has_input => {
                            Write::Unknown
                        }
                        Write::Map { from, value, .. } if field.others.is_some() => {
                            Write::Map { from, value, entries: Entries::Members }
                        }
                        write => write,
                    }
                }))
            }
        }
    }

    fn is_unique(&self, subject: &Subject<'a>) -> bool {
        let (field, object) = (subject.field, self.settings(subject.serializer));
        let together =
            object.unique_together.iter().flat_map(|all| &all.0).flat_map(|set| &set.fields);
        field.rules.settings.unique.as_ref().is_some_and(|unique| unique.value != Unique::No)
            || together.flat_map(|names| &names.value).any(|name| name.value == field.key)
    }

    /// Whether validation needs the value of a property that no reply has, or can have it at no
    /// risk: the model's field may be of a type that can be stored to, and not written.
    fn is_secret_needed(&self, subject: &Subject<'a>, ty: &ValueType) -> bool {
        let is_readable = !self.has_getter(subject.serializer, subject.field)
            && subject.field.rules.settings.before_store.is_none();
        let is_simple =
            |wire: &Type| matches!(wire.bare(), Type::String | Type::Boolean | Type::Integer(_));
        self.is_unique(subject)
            || (is_readable && matches!(ty.core(), ValueType::Wire(wire) if is_simple(wire)))
            || ty.nested().is_some()
            || ty.has_patched_map()
            || ty.is_merged_as_json(self.module)
    }
}
