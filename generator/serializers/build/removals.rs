//! What is done when a request drops a nested model: from a list, from a map, by null, or by
//! another variant.
//!
//! Its unique values are free for the rest of the request. And unless it has a `key`, it is only a
//! part of its parent, so dropping it would be a way around the guards on what it holds.

use std::collections::HashSet;

use super::Builder;
use crate::serializers::{Input, Kind, Property, Removal, SerializerId, Signature};

impl Builder<'_> {
    pub(super) fn find_removals(&mut self) {
        let releasing = self.with_holders(|input| input.unique_sets().next().is_some(), |_| true);
        let guarding = self.with_holders(
            |input| input.properties.iter().any(is_guarded),
            |input| input.key.is_none(),
        );
        let is_checked = |id: &SerializerId| releasing.contains(id) || guarding.contains(id);
        let inputs = self.all.ids().flat_map(|id| &self.all[id].input);
        let held: HashSet<SerializerId> =
            inputs.flat_map(Input::all_nested).map(|nested| nested.serializer).collect();
        for id in self.all.ids() {
            let is_union = self.all[id].kind == Kind::Union;
            let Some(input) = &mut self.all[id].input else { continue };
            let mut removal = Vec::new();
            for (index, nested) in input.all_nested_mut() {
                nested.checks_removal = nested.linking.is_none() && is_checked(&nested.serializer);
                removal.extend(nested.checks_removal.then_some(Removal::Nested(index)));
            }
            removal.extend(input.unique_sets().cloned().map(Removal::Release));
            let is_keyed = input.key.is_some();
            if !is_checked(&id) || !(held.contains(&id) || is_keyed || is_union) {
                continue;
            }
            let holds_others = removal.iter().any(|step| matches!(step, Removal::Nested(_)));
            let first = match is_keyed {
                true => Vec::from_iter(holds_others.then_some(Removal::Unguarded)),
                false if guarding.contains(&id) => self.guards(id),
                false => Vec::new(),
            };
            self.want_input(id).removal = first.into_iter().chain(removal).collect();
        }
    }

    /// The serializers whose input `has` something, and those that own the models of one that is
    /// found. Only those whose input `counts`.
    fn with_holders(
        &self,
        has: fn(&Input) -> bool,
        counts: fn(&Input) -> bool,
    ) -> HashSet<SerializerId> {
        let inputs = || {
            self.all.ids().filter_map(|id| {
                Some((id, self.all[id].input.as_ref().filter(|input| counts(input))?))
            })
        };
        let mut found: HashSet<SerializerId> = HashSet::new();
        loop {
            let holds_one = |input: &Input| {
                input
                    .all_nested()
                    .any(|own| own.linking.is_none() && found.contains(&own.serializer))
            };
            let more = inputs()
                .filter(|(id, input)| !found.contains(id) && (has(input) || holds_one(input)));
            let more: Vec<SerializerId> = more.map(|(id, _)| id).collect();
            if more.is_empty() {
                return found;
            }
            found.extend(more);
        }
    }

    fn guards(&mut self, serializer: SerializerId) -> Vec<Removal> {
        let mut steps = Vec::from_iter(
            self.all[serializer].output.choose_view.clone().map(Removal::ChooseView),
        );
        let properties = self.want_input(serializer).properties.iter().enumerate();
        let guarded: Vec<usize> =
            properties.filter(|(_, own)| is_guarded(own)).map(|(index, _)| index).collect();
        for property in guarded {
            let field = &self.properties(serializer)[property];
            let (rules, key) = (&field.rules, Some(&field.key));
            let mut hooks = |setting, signature, applies: bool| match applies {
                true => self.named_hooks(serializer, setting, &signature, key),
                false => Vec::new(),
            };
            let visible =
                hooks(&rules.settings.visible, Signature::Visible, rules.access.is_in_output());
            let writable =
                hooks(&rules.settings.writable, Signature::Writable, rules.access.is_in_input());
            if rules.is_guarded() || !rules.closed_in_views.is_empty() {
                steps.push(Removal::Guard { property, visible, writable });
            }
            if rules.settings.filter.is_some() && rules.access.is_in_output() {
                let related = self.relation(serializer, field).map(|relation| relation.to);
                let (listing, provider) =
                    (self.listing(serializer, field, related), self.provider(serializer, field));
                steps.extend(listing.of_model(&provider).map(Removal::HiddenItems));
            }
        }
        steps
    }
}

/// Whether the model holds it, and a hook or a view keeps some caller from changing it.
fn is_guarded(property: &Property) -> bool {
    let rules = &property.rules;
    let is_filtered = rules.settings.filter.is_some() && property.member.is_some();
    property.stored.is_some()
        && (rules.is_guarded() || !rules.closed_in_views.is_empty() || is_filtered)
}
