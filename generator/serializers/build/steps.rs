//! The steps by which one property is validated, in order.

use serde_json::Value as Json;

use super::Builder;
use super::members::Provider;
use super::properties::Subject;
use super::relations::Relation;
use super::validators::{Owner, Typed};
use crate::ir::{Access, Body, DefaultFrom, Literal, Position, Type};
use crate::rust::unescaped;
use crate::schema::settings::is_on;
use crate::serializers::{
    DraftField, Fields, Located, SerializerId, Setter, Signature, Step, Validation, ValueType,
};

/// How deeply groups are followed into other groups.
const MAX_GROUP_DEPTH: usize = 8;

impl<'a> Builder<'a> {
    /// What a caller may not set is dropped before a default is looked for, and a validator sees
    /// the value only once all that is inside it has been checked.
    pub(super) fn steps(&mut self, subject: &Subject<'a>, draft: &DraftField) -> Vec<Step> {
        let mut steps = self.steps_of_rights(subject, draft);
        steps.append(&mut self.steps_of_presence(subject, draft));
        if subject.setter != Setter::Key {
            steps.append(&mut self.steps_of_value(subject, draft));
            steps.append(&mut self.steps_of_validators(subject, &draft.ty));
        }
        steps
    }

    /// May the caller set it, and does the request change it?
    fn steps_of_rights(&mut self, subject: &Subject<'a>, draft: &DraftField) -> Vec<Step> {
        let (serializer, field, rules) = (subject.serializer, subject.field, &subject.field.rules);
        let (settings, key) = (&rules.settings, Some(&field.key));
        if subject.setter == Setter::Key {
            return vec![Step::Identify];
        }
        self.honour(&settings.required_on);
        self.honour(&settings.writable_on);
        let mut steps = Vec::new();
        if rules.access == Access::Both {
            let hooks = self.named_hooks(serializer, &settings.visible, &Signature::Visible, key);
            steps.extend(hooks.into_iter().map(Step::Visible));
        }
        let hooks = self.named_hooks(serializer, &settings.writable, &Signature::Writable, key);
        steps.extend(hooks.into_iter().map(Step::Writable));
        if subject.setter == Setter::Server {
            return steps;
        }
        steps.extend(subject.listing.of_model(&subject.provider).map(Step::Listing));
        let mut may_be_ignored = rules.is_restricted() || field.others.is_some();
        if let (Some(relation), Some(lookup)) = (&subject.relation, draft.lookup) {
            let by = relation.by.as_ref().map(|(by, _)| *by);
            let withheld =
                by.filter(|by| relation.may_expand && !by.rules.withheld_in_views.is_empty());
            let key = withheld.and_then(|by| self.member_index(relation.to, by));
            may_be_ignored |= key.is_some();
            steps.extend(key.map(Step::IgnoreKeylessObjects));
            steps.push(Step::Links(lookup));
        }
        steps.extend(may_be_ignored.then_some(Step::Admit));
        steps.extend(rules.is_key.then_some(Step::LeaveIfMatched));
        steps.extend(self.round_trip(subject, draft).map(Step::LeaveIfUnchanged));
        steps
    }

    /// When storing what a reply shows of the value could give another value than is stored, if ever.
    fn round_trip(&mut self, subject: &Subject<'a>, draft: &DraftField) -> Option<Located> {
        let (field, graph) = (subject.field, self.graph);
        if !field.rules.access.is_in_output() || draft.is_group() || field.others.is_some() {
            return None;
        }
        let is_converted =
            Position::of(field).all(self.module, graph).into_iter().any(|(_, position)| {
                let is_free_form = matches!(position.ty.non_null().bare(), Type::Value);
                is_free_form
                    || self.codec(&position).is_some()
                    || position.settings(graph).validate.is_some()
            });
        let settings = &field.rules.settings;
        match () {
            () if !subject.listing.is_empty() || settings.before_store.is_some() => {
                Some(Located::IfStored)
            }
            () if subject.relation.is_some() => {
                settings.order_by.as_ref().map(|_| Located::IfStored)
            }
            () if is_converted || settings.setter.is_some() => Some(Located::IfStored),
            () => (!field.rules.cleaning.is_empty()).then_some(Located::IfUntidy),
        }
    }

    /// What if the request lacks it, or has null?
    fn steps_of_presence(&mut self, subject: &Subject<'a>, draft: &DraftField) -> Vec<Step> {
        let (field, rules) = (subject.field, &subject.field.rules);
        let mut steps = Vec::from_iter(rules.default.map(|default| match default {
            DefaultFrom::Schema => {
                let json = field.default_for_requests();
                json.and_then(|json| self.literal(json, &draft.ty))
                    .map_or(Step::OrDefault, Step::Or)
            }
            DefaultFrom::Hook => Step::AwaitDefault,
        }));
        if subject.setter != Setter::Client {
            return steps;
        }
        let fields = || Fields {
            targets: draft.stores.iter().flat_map(|store| store.targets.clone()).collect(),
            may_be_blank: self.admits_blank(&field.ty),
        };
        let null_clears = matches!(subject.provider, Provider::Columns(_))
            || matches!(draft.ty, ValueType::Clearable(_));
        let is_cleared = null_clears || rules.is_clearable || !subject.listing.filters.is_empty();
        steps.extend(
            (is_cleared && draft.ty.is_optional())
                .then(|| Step::Clear { null_clears, fields: fields() }),
        );
        steps.extend((!rules.required_on.is_empty()).then_some(Step::Require));
        steps.extend(
            (rules.is_key && !rules.is_certain_on_create()).then(|| Step::RequireKey(fields())),
        );
        steps.extend(field.others.is_some().then_some(Step::ImplyOthers));
        if let Provider::Group(group) = subject.provider {
            steps.extend(self.has_defaults(group, 0).then_some(Step::ImplyGroup));
        }
        steps
    }

    /// A default as an expression, unless it must go through a cleaning, a codec or a draft.
    fn literal(&self, json: &Json, ty: &ValueType) -> Option<Literal> {
        match (ty, json) {
            (ValueType::Wire(wire), _) if !matches!(wire, Type::Cleaned(..)) => {
                self.module.literal(json, wire)
            }
            (ValueType::Nullable(_), Json::Null) => Some(Literal::None),
            (ValueType::Nullable(inner), _) => {
                Some(Literal::Some(self.literal(json, inner)?.into()))
            }
            (ValueType::List(item, _), Json::Array(items)) => items
                .iter()
                .map(|json| self.literal(json, item))
                .collect::<Option<_>>()
                .map(Literal::List),
            (ValueType::Map { .. }, Json::Object(all)) if all.is_empty() => Some(Literal::EmptyMap),
            (ValueType::Cleaned(inner, _), Json::Array(items)) if items.is_empty() => {
                self.literal(json, inner)
            }
            (ValueType::Checked(inner, _) | ValueType::WithMessages(inner, _), _) => {
                self.literal(json, inner)
            }
            _ => None,
        }
    }

    /// Whether it is a list, a map or a free-form value with no check that an empty one could fail.
    fn admits_blank(&self, ty: &Type) -> bool {
        match ty {
            Type::List(_) | Type::Map(_) | Type::Value => true,
            Type::Nullable(inner) | Type::Joined { list: inner, .. } => self.admits_blank(inner),
            Type::Named(id) => {
                matches!(
                    &self.module[self.module.resolve(*id)].body,
                    Body::Newtype(Type::List(_) | Type::Map(_))
                )
            }
            _ => false,
        }
    }

    /// Whether a group has a property with a default, itself or in a group of its own.
    fn has_defaults(&mut self, group: SerializerId, depth: usize) -> bool {
        self.fields(group).iter().any(|field| match self.provider(group, field) {
            Provider::Group(inner) => {
                depth < MAX_GROUP_DEPTH && self.has_defaults(inner, depth + 1)
            }
            _ => field.rules.default.is_some(),
        })
    }

    /// What is done with the value that it has by now?
    fn steps_of_value(&mut self, subject: &Subject<'a>, draft: &DraftField) -> Vec<Step> {
        let (cleaning, ty, is_listed) =
            (&subject.field.rules.cleaning, &draft.ty, !subject.listing.is_empty());
        let mut steps =
            Vec::from_iter((!cleaning.is_empty()).then(|| Step::NoteCleaning(cleaning.clone())));
        steps.extend(
            (subject.setter == Setter::Client && ty.is_merged_as_json(self.module))
                .then_some(Step::Merge),
        );
        if let (Some(relation), Some(lookup)) = (&subject.relation, draft.lookup) {
            steps.push(self.resolution(subject, relation, lookup));
        }
        steps.extend(self.step_of_sides(subject, draft));
        steps.extend((ty.needs_walk() || is_listed).then_some(Step::Within));
        steps
    }

    /// What the steps inside the value need of its JSON, and of what is stored.
    fn step_of_sides(&mut self, subject: &Subject<'a>, draft: &DraftField) -> Option<Step> {
        let (field, ty) = (subject.field, &draft.ty);
        // The items of a plain list are matched by the two texts, which a default does not have.
        let needs_trees = ty.is_aligned() && (!ty.is_flat_list() || field.rules.default.is_some());
        if needs_trees || ty.is_checked_later() || !subject.listing.is_empty() {
            return Some(Step::WithStored);
        }
        let keeps_entries = ty.nested().is_none()
            && (field.others.is_some() || self.round_trip(subject, draft).is_some());
        ty.has_patched_map().then_some(match () {
            () if keeps_entries => Step::WithStored,
            () if ty.needs_stored() => Step::WithStoredToMerge,
            () => Step::FollowToMerge,
        })
    }

    fn steps_of_validators(&mut self, subject: &Subject<'a>, ty: &ValueType) -> Vec<Step> {
        let (serializer, field) = (subject.serializer, subject.field);
        let owner = Owner { serializer, key: Some(&field.key) };
        let mut validation = if let Provider::Group(_) = subject.provider {
            let signature = Signature::Validate(ty.rust_type());
            let hooks =
                self.named_hooks(serializer, &field.rules.settings.validate, &signature, owner.key);
            (!hooks.is_empty()).then_some(Validation::Hooks { inside: None, hooks, length: None })
        } else {
            self.validation(owner, &Position::of(field), Typed::AsDraft(self.context(subject)))
        };
        if let ValueType::Clearable(_) = ty {
            validation = validation.map(|inner| Validation::Nullable(inner.into()));
        }
        match ty.non_null() {
            // The entries that the request does not name pass through no hook of their own.
            ValueType::Map { value, is_patch: true } if ty.is_encodable() => {
                let (of_entries, of_map) =
                    validation.map_or((None, None), Validation::split_outermost);
                of_entries
                    .map(Step::Validate)
                    .into_iter()
                    .chain([Step::CompleteMap(value.without_cleaning(), of_map)])
                    .collect()
            }
            _ => {
                let is_noted = validation.is_some()
                    && ty.is_encodable()
                    && !ty.has_patched_map()
                    && subject.listing.is_empty();
                validation
                    .map(Step::Validate)
                    .into_iter()
                    .chain(is_noted.then_some(Step::NoteValue))
                    .collect()
            }
        }
    }

    /// Finds the models that a relation's keys name, or makes them.
    fn resolution(
        &mut self,
        subject: &Subject<'a>,
        relation: &Relation<'a>,
        lookup: usize,
    ) -> Step {
        if !is_on(&relation.keys.get_or_create) {
            return Step::Resolve(lookup);
        }
        let (field, key) = (subject.field, self.key_type(relation.by.as_ref()));
        let signature = Signature::New { key: key.bare().clone(), model: relation.to };
        let name = format!("new_{}", unescaped(&field.name.field));
        let new = self.hook(subject.serializer, &name, relation.span, signature, Some(&field.key));
        let signature = Signature::Validate(ValueType::Wire(key.bare().clone()));
        let validators = relation.by.iter().flat_map(|(by, _)| {
            self.named_hooks(relation.to, &by.rules.settings.validate, &signature, Some(&by.key))
        });
        Step::ResolveOrMake { lookup, validators: validators.collect(), key, new }
    }
}
