//! One property of a request, and the field that its draft has for it.

use std::rc::Rc;

use super::Builder;
use super::members::Provider;
use super::relations::Relation;
use super::value_types::Context;
use super::writes::Listing;
use crate::ir::{Field, Position};
use crate::rust::unescaped;
use crate::schema::settings::Source;
use crate::serializers::{
    Action, DraftField, HookRef, Located, Lookup, Nested, Operand, OtherKeys, Property, Reading,
    SerializerId, Setter, Signature, Step, ValueType, Write,
};

/// What is known of a property while its draft is built.
pub(super) struct Subject<'a> {
    pub(super) serializer: SerializerId,
    pub(super) field: &'a Field,
    pub(super) setter: Setter,
    pub(super) provider: Provider<'a>,
    pub(super) relation: Option<Relation<'a>>,
    /// Its `order-by` and `filter`, if a request can meet them.
    pub(super) listing: Listing,
}

impl<'a> Builder<'a> {
    pub(super) fn request_property(
        &mut self,
        serializer: SerializerId,
        field: &'a Field,
    ) -> Property {
        let (rules, settings) = (&field.rules, &field.rules.settings);
        let setter = match (rules.access.is_in_input(), rules.is_key, rules.default) {
            (true, ..) => Some(Setter::Client),
            (false, true, _) => Some(Setter::Key),
            (false, false, Some(_)) => Some(Setter::Server),
            (false, false, None) => None,
        };
        if let Some(hidden) =
            self.honour(&settings.hidden).filter(|hidden| hidden.value && rules.default.is_none())
        {
            self.error(hidden.span, format!("`{}` is hidden, so it needs a default", field.key));
        }
        self.warn_of_idle_default(serializer, field);
        let (member, relation) =
            (self.member_index(serializer, field), self.relation(serializer, field));
        let has_objects = relation.as_ref().is_none_or(|relation| relation.key.is_none());
        let listing = match member.is_some() && setter == Some(Setter::Client) && has_objects {
            true => self.listing(serializer, field, relation.as_ref().map(|relation| relation.to)),
            false => Listing::default(),
        };
        let provider = self.provider(serializer, field);
        let subject = Subject {
            serializer,
            field,
            setter: setter.unwrap_or(Setter::Server),
            provider,
            relation,
            listing,
        };

        let ty = setter.map(|_| self.draft_type(&subject));
        let stored = self.write_stored(&subject, ty.as_ref());
        let is_hyperlink =
            subject.relation.as_ref().is_some_and(|relation| relation.keys.link.is_some());
        let pattern = field.others.as_ref().map(|others| others.pattern.clone());
        Property {
            key: Rc::clone(&field.key),
            name: field.name.field.clone(),
            rules: Rc::clone(rules),
            member,
            others: pattern.map(|pattern| pattern.map_or(OtherKeys::All, OtherKeys::Matching)),
            constant_default: field.default_for_requests().cloned(),
            is_veiled: settings.visible.is_some()
                || settings.filter.is_some()
                || settings.order_by.is_some()
                || is_hyperlink,
            needs_model: true,
            draft: ty.map(|ty| self.draft_field(&subject, ty, stored.as_ref())),
            stored,
        }
    }

    /// Schemas with no settings are spared: many published ones have such defaults.
    fn warn_of_idle_default(&mut self, serializer: SerializerId, field: &Field) {
        let is_idle = field.spare_default.is_some() && field.rules.default.is_none();
        if is_idle
            && field.rules.access.is_in_input()
            && self.module.asks_for_serializer(self.all[serializer].wire)
        {
            let message =
                format!("`{}` is required in requests, so its `default` has no effect", field.key);
            self.diagnostics.warn(field.span, message).help(
                "to let a POST leave it out, add `required-on: replace`: see recipe r51, \"Always in the reply, optional on POST\"",
            );
        }
    }

    pub(super) fn context<'s>(&self, subject: &'s Subject<'a>) -> Context<'s, 'a> {
        let held = self.held(subject.serializer, subject.field);
        let is_filtered = !subject.listing.filters.is_empty();
        Context { reading: Reading::Merged, held, relation: subject.relation.as_ref(), is_filtered }
    }

    fn draft_type(&mut self, subject: &Subject<'a>) -> ValueType {
        let (field, rules) = (subject.field, &subject.field.rules);
        if subject.setter == Setter::Key {
            return ValueType::Nullable(
                ValueType::Wire(self.wire_type(field.ty.non_null())).into(),
            );
        }
        if let Provider::Group(serializer) = subject.provider {
            self.want_input(serializer);
            let (is_nullable, is_clearable) = (field.ty.is_nullable(), rules.is_clearable);
            let group = ValueType::Group { serializer, is_nullable, is_clearable };
            return match field.ty.steps() {
                steps if steps.is_empty() => group,
                steps => ValueType::CheckedLater(group.into(), steps),
            };
        }
        let ty =
            match (self.value_type(&Position::of(field), self.context(subject)), &rules.cleaning) {
                (ty, cleaning) if cleaning.is_empty() => ty,
                // Other members are read one by one.
                (ValueType::Map { value, is_patch }, cleaning) if field.others.is_some() => {
                    ValueType::Map {
                        value: ValueType::Cleaned(value, cleaning.of_values()).into(),
                        is_patch,
                    }
                }
                (ty, cleaning) => ValueType::Cleaned(ty.into(), cleaning.clone()),
            };
        if rules.is_clearable && !ty.is_optional() { ValueType::Clearable(ty.into()) } else { ty }
    }

    fn draft_field(
        &mut self,
        subject: &Subject<'a>,
        ty: ValueType,
        stored: Option<&Write>,
    ) -> DraftField {
        let (serializer, field, rules) = (subject.serializer, subject.field, &subject.field.rules);
        let is_required = [Action::Create, Action::Replace]
            .iter()
            .all(|action| rules.required_on.contains(action));
        let nested = self.nested_objects(subject, &ty, stored);
        let related = subject
            .relation
            .as_ref()
            .map(|relation| self.lookup(serializer, field, relation.to, relation.by.as_ref()));
        let linked = nested.as_ref().and_then(|nested| Some(nested.linking.as_ref()?.0));
        let draft = DraftField {
            setter: subject.setter,
            located: Located::Never,
            may_be_ignored: false,
            tells_variants_apart: is_required
                && !rules.is_guarded()
                && rules.settings.writable_on.is_none(),
            steps: Vec::new(),
            steps_after_default: Vec::from_iter(ty.is_encodable().then_some(Step::NoteValue)),
            lookup: related.or(linked),
            nested,
            stores: self.stores(subject, &ty),
            before_store: None,
            ty,
        };
        let steps = self.steps(subject, &draft);
        // The faults of a key count at once, since it is read before anything is admitted.
        let may_be_ignored = !rules.is_key && steps.iter().any(|step| matches!(step, Step::Admit));
        let before_store = self.before_store(subject, &draft);
        DraftField { steps, may_be_ignored, before_store, ..draft }
    }

    fn nested_objects(
        &mut self,
        subject: &Subject<'a>,
        ty: &ValueType,
        stored: Option<&Write>,
    ) -> Option<Nested> {
        let (inner, field) = (ty.nested()?, subject.field);
        let mut nested = Nested::new(inner, stored.cloned().unwrap_or(Write::Nothing));
        nested.is_in_replies = self.member_index(subject.serializer, field).is_some();
        let is_group = matches!(subject.provider, Provider::Group(_));
        let link = if is_group { None } else { self.honour(&field.rules.settings.link_existing) };
        if let Some(link) = link.filter(|link| link.value) {
            let Some(key) = &self.settings(inner).key else {
                self.error(link.span, "to link existing objects, their schema needs a `key`");
                return Some(nested);
            };
            let by = self.exposed(inner, key, key.span);
            let is_item = matches!(ty.non_null(), ValueType::List(item, _) if !item.has_many() && !item.is_optional());
            let filters = if is_item { subject.listing.filters.clone() } else { Vec::new() };
            nested.linking =
                Some((self.lookup(subject.serializer, field, inner, by.as_ref()), filters));
        }
        Some(nested)
    }

    /// The look-up of the models that a property's keys name.
    fn lookup(
        &mut self,
        serializer: SerializerId,
        field: &Field,
        model: SerializerId,
        by: Option<&(&'a Field, Source)>,
    ) -> usize {
        let (key, name) = (self.key_type(by).bare().clone(), unescaped(&field.name.field));
        let signature = Signature::Find { key: key.clone(), model };
        let hook =
            self.hook(serializer, &format!("find_{name}"), field.span, signature, Some(&field.key));
        let write = by.map_or(Write::Nothing, |by| self.write_value(model, by, &Operand::MODEL));
        let name = self.stem(&format!("{}_{name}", self.all[serializer].names.stem), &field.key);
        self.all.lookups.push(Lookup {
            name,
            hook,
            key,
            model,
            write,
            is_by_key: field.rules.settings.relation.is_none(),
        });
        self.all.lookups.len() - 1
    }

    pub(super) fn default_hook(
        &mut self,
        serializer: SerializerId,
        field: &'a Field,
        draft: &DraftField,
    ) -> Option<HookRef> {
        let (settings, parts) = (&field.rules.settings, self.graph.applying(&field.schemas));
        let Some(setting) = &settings.default else {
            if field.rules.default.is_some() && settings.relation.is_some() {
                self.error(
                    field.span,
                    "a relation's default must come from a hook, which gives the model",
                );
            }
            return None;
        };
        self.refuse_conflicts(&parts, "default", |own| {
            own.default.as_ref().map(|own| (own.0.clone(), own.span))
        });
        let ty = match draft.ty.non_null() {
            ValueType::Link { to, .. } => ValueType::Model(*to),
            _ if draft.ty.holds_drafts() => {
                self.error(
                    setting.span,
                    "a hook cannot give the default of a nested object, or of a list of relations",
                );
                return None;
            }
            key if draft.setter == Setter::Key => key.rust_type(),
            _ => draft.ty.rust_type(),
        };
        self.named_hook(serializer, &settings.default, Signature::Default(ty), Some(&field.key))
    }
}
