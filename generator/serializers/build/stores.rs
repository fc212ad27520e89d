//! Between a property and the model's fields: where a request's value is stored, and how the stored
//! value is read back to be compared with it.

use super::Builder;
use super::members::Provider;
use super::properties::Subject;
use super::writes::{Missing, Purpose, follow};
use crate::ir::{Position, Type};
use crate::schema::settings::{Source, Unique};
use crate::serializers::{Entries, LinkAs, Operand, Setter, Store, ValueType, Write};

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
        let maps = ty
            .layers()
            .filter(|layer| matches!(layer, ValueType::Map { is_patch: true, .. }))
            .count();
        let update_depth = maps.checked_sub(1).or((!subject.listing.is_empty()).then_some(0));
        let store = |targets: Vec<Source>, link: LinkAs| {
            let is_unwrapped = matches!(ty, ValueType::Clearable(_))
                || (ty.is_optional() && (targets.len() > 1 || subject.setter == Setter::Key));
            let stored = if is_unwrapped { ty.bare().inner().unwrap_or(ty) } else { ty };
            Store { targets, ty: stored.clone(), is_unwrapped, link, update_depth }
        };
        let relation = subject.relation.as_ref();
        let key = relation.and_then(|relation| relation.key.as_ref());
        let own = match &subject.provider {
            _ if relation
                .is_some_and(|relation| !self.holds_objects(serializer, field, relation)) =>
            {
                None
            }
            Provider::Source(source) => Some(store(vec![source.clone()], LinkAs::Model)),
            Provider::Columns(sources) => Some(store(sources.clone(), LinkAs::Model)),
            Provider::Hook(_) | Provider::Group(_) | Provider::Link | Provider::Constant(_) => None,
        };
        let stores: Vec<Store> = key
            .map(|key| store(vec![key.value.clone()], LinkAs::Key))
            .into_iter()
            .chain(own)
            .collect();
        if stores
            .iter()
            .flat_map(|store| &store.targets)
            .any(|target| !target.is_place() || target.0.is_empty())
        {
            let span = rules.settings.source.as_ref().map_or(field.span, |source| source.span);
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
        if let (Some(filter), ValueType::Array(..)) = (&rules.settings.filter, ty.non_null()) {
            self.error(
                filter.span,
                "a list of a fixed length that requests can set cannot have a `filter`",
            );
        }
        stores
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
                serializer: *group,
                member: writing.member,
            }),
            Provider::Columns(sources) if purpose == Purpose::Comparison => {
                Some(self.write_columns(field, sources))
            }
            Provider::Group(_) | Provider::Columns(_) => Some(Write::Unknown),
            // A method may be costly, and is no part of what is stored.
            Provider::Source(source) if source.0.iter().any(|step| step.is_call) => None,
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

    /// Whether validation needs the value of a property that no reply has, or can have it at no
    /// risk: the model's field may be of a type that can be stored to, and not written.
    fn is_secret_needed(&self, subject: &Subject<'a>, ty: &ValueType) -> bool {
        let (field, object) = (subject.field, self.settings(subject.serializer));
        let together =
            object.unique_together.iter().flat_map(|all| &all.0).flat_map(|set| &set.fields);
        let is_unique =
            field.rules.settings.unique.as_ref().is_some_and(|unique| unique.value != Unique::No)
                || together.flat_map(|names| &names.value).any(|name| name.value == field.key);
        let is_simple =
            |wire: &Type| matches!(wire.bare(), Type::String | Type::Boolean | Type::Integer(_));
        is_unique
            || matches!(ty.core(), ValueType::Wire(wire) if is_simple(wire))
            || ty.nested().is_some()
            || ty.has_patched_map()
            || ty.is_merged_as_json(self.module)
    }
}
