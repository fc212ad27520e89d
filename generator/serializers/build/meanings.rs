//! What becomes of the stored model that a nested object of a request means?
//!
//! As a rule it is changed where it is. It is copied only if the draft may not end in that place.
//! And the items of a list are not matched at all if that could make no difference.

use std::collections::HashSet;

use super::Builder;
use crate::serializers::{
    Action, DraftField, Initial, Input, Kind, Meaning, Nested, Property, SerializerId, Stage, Step,
    ValueType,
};

impl Builder<'_> {
    pub(super) fn find_meanings(&mut self) {
        let (moved, values) = (self.moved_unions(), self.values());
        for id in self.all.ids() {
            let Some(input) = &self.all[id].input else { continue };
            let meaning = |nested: &Nested, is_moved: bool| match self.all[nested.serializer].kind {
                Kind::Object if is_moved => Meaning::Copy,
                // A union or a tuple leaves the copying to its parts.
                _ => Meaning::InPlace,
            };
            let in_properties = input.drafts().filter_map(|(.., draft)| {
                let nested = draft.nested.as_ref()?;
                let as_values = self.meaning_of_values(id, draft, &values);
                Some(as_values.unwrap_or_else(|| meaning(nested, self.is_moved(draft))))
            });
            let in_parts = input.parts.iter().filter_map(|part| {
                Some(meaning(part.nested.as_ref()?, self.is_part_moved(id, &part.ty, &moved)))
            });
            let meanings: Vec<Meaning> = in_properties.chain(in_parts).collect();
            for ((_, nested), meaning) in self.want_input(id).all_nested_mut().zip(meanings) {
                nested.meaning = meaning;
            }
        }
    }

    /// Whether an object in a property may end elsewhere than where its model is, or in a value
    /// that is made anew.
    fn is_moved(&self, draft: &DraftField) -> bool {
        let is_container = |layer: &&ValueType| {
            matches!(layer, ValueType::List(..) | ValueType::Array(..) | ValueType::Map { .. })
        };
        let containers: Vec<&ValueType> = draft.ty.layers().filter(is_container).collect();
        let has_place = match &containers[..] {
            [] | [ValueType::List(..)] => true,
            // An object with a key may go from one entry to another.
            [outer @ .., ValueType::List(..) | ValueType::Map { .. }] => {
                outer.iter().all(|own| matches!(own, ValueType::Map { .. }))
                    && !draft.ty.nested().is_some_and(|inner| self.has_key(inner))
            }
            _ => false,
        };
        !has_place
            || draft.has_setter()
            || draft.has(|step| matches!(step, Step::Validate(_)))
            || draft.nested.as_ref().is_some_and(|nested| nested.linking.is_some())
    }

    fn has_key(&self, id: SerializerId) -> bool {
        self.all[id].input.as_ref().is_some_and(|input| input.key.is_some())
    }

    fn is_part_moved(
        &self,
        owner: SerializerId,
        ty: &ValueType,
        moved: &HashSet<SerializerId>,
    ) -> bool {
        let is_validated = self.all[owner].input.iter().any(|input| input.validation.is_some());
        self.all[owner].kind == Kind::Tuple
            || is_validated
            || ty.has_many()
            || moved.contains(&owner)
    }

    /// The unions that are moved somewhere, and so need copies of their variants everywhere.
    fn moved_unions(&self) -> HashSet<SerializerId> {
        let inputs = || self.all.ids().filter_map(|id| Some((id, self.all[id].input.as_ref()?)));
        let drafts = inputs().flat_map(|(_, input)| input.drafts());
        let moved = drafts.filter(|(.., draft)| self.is_moved(draft));
        let mut moved: HashSet<SerializerId> =
            moved.filter_map(|(.., draft)| draft.ty.nested()).collect();
        loop {
            let parts =
                inputs().flat_map(|(id, input)| input.parts.iter().map(move |part| (id, &part.ty)));
            let more = parts.filter(|(id, ty)| self.is_part_moved(*id, ty, &moved));
            let more: Vec<SerializerId> = more
                .filter_map(|(_, ty)| ty.nested())
                .filter(|inner| !moved.contains(inner))
                .collect();
            if more.is_empty() {
                return moved;
            }
            moved.extend(more);
        }
    }

    /// The objects that are mere values: one that is given whole gives the same model and the same
    /// faults, whatever was stored.
    fn values(&self) -> HashSet<SerializerId> {
        let mut values: HashSet<SerializerId> = self.all.ids().collect();
        loop {
            let is_value = |&id: &SerializerId| {
                self.all[id].input.as_ref().is_some_and(|input| self.is_value(id, input, &values))
            };
            let left: HashSet<SerializerId> = values.iter().copied().filter(is_value).collect();
            if left.len() == values.len() {
                return values;
            }
            values = left;
        }
    }

    fn is_value(&self, id: SerializerId, input: &Input, values: &HashSet<SerializerId>) -> bool {
        // A struct expression has every field of the model.
        let is_all_sent = input.construction.as_ref().is_some_and(|own| {
            let is_sent = |from: &Initial| match from {
                Initial::Sent(_, Some(other)) => {
                    matches!(**other, Initial::Empty) || self.has_plain_model(id)
                }
                other => matches!(other, Initial::Sent(..)),
            };
            own.function.is_none()
                && own.is_complete
                && own.fields.iter().all(|(_, from)| is_sent(from))
        });
        let is_plain = |property: &Property| {
            let (rules, Some(draft)) = (&property.rules, &property.draft) else { return true };
            let is_plain_step = |step: &Step| match step {
                Step::Require | Step::Or(_) | Step::OrDefault => true,
                // A list or a map that may not be empty stays if it is left out.
                Step::Clear { fields, .. } => fields.may_be_blank || !draft.ty.has_many(),
                Step::Within => self.holds_values(id, draft, values),
                _ => false,
            };
            property.member.is_some()
                && rules.access.is_in_input()
                && rules.withheld_in_views.is_empty()
                && rules.required_on.contains(&Action::Create)
                    == rules.required_on.contains(&Action::Replace)
                && draft.steps.iter().all(is_plain_step)
        };
        is_all_sent
            && input.key.is_none()
            && input
                .stages
                .iter()
                .all(|stage| matches!(stage, Stage::Property(_) | Stage::Messages { .. }))
            && input.properties.iter().all(is_plain)
    }

    /// A field of the application's may hold a generated model as JSON, with more than it names.
    fn holds_values(
        &self,
        owner: SerializerId,
        draft: &DraftField,
        values: &HashSet<SerializerId>,
    ) -> bool {
        draft.nested.as_ref().is_some_and(|nested| {
            values.contains(&nested.serializer)
                && (self.has_plain_model(owner) || !self.has_plain_model(nested.serializer))
        })
    }

    fn meaning_of_values(
        &self,
        owner: SerializerId,
        draft: &DraftField,
        values: &HashSet<SerializerId>,
    ) -> Option<Meaning> {
        let is_list_of_values = draft.ty.is_flat_list()
            && self.holds_values(owner, draft, values)
            && !draft.ty.is_checked_later()
            && !draft.has(|step| matches!(step, Step::Listing(_)));
        let inner = draft.ty.nested().filter(|_| is_list_of_values)?;
        let inside = self.reached([inner], |own| {
            own.input.iter().flat_map(Input::all_nested).map(|nested| nested.serializer).collect()
        });
        let mut properties =
            inside.iter().flat_map(|&id| &self.all[id].input).flat_map(|own| &own.properties);
        match properties.any(|property| property.rules.default.is_some()) {
            true => (!self.is_moved(draft)).then_some(Meaning::NothingButInPatch),
            false => Some(Meaning::Nothing),
        }
    }
}
