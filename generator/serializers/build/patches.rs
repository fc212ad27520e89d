//! Which PATCH requests can be validated with no stored model?
//!
//! A hook that gets no existing model takes the request for one that creates. So whatever has such
//! a hook or a setter, or is compared or merged with what is stored, needs the model.

use super::Builder;
use crate::serializers::{DraftField, Input, Kind, SerializerId, Stage, Step};

/// How deeply groups are followed into other groups.
const MAX_DEPTH: usize = 8;

impl Builder<'_> {
    pub(super) fn find_lone_patches(&mut self) {
        for id in self.all.ids() {
            let Some(input) = &self.all[id].input else { continue };
            let is_possible = self.all[id].is_public && !self.is_judged_whole(id, input, 0);
            let needs = |index| is_possible && self.needs_model(input, index, 0);
            let needs: Vec<bool> = (0..input.properties.len()).map(needs).collect();
            let input = self.want_input(id);
            input.takes_patches_alone = is_possible;
            input.properties.iter_mut().zip(needs).for_each(|(own, needs)| own.needs_model = needs);
        }
    }

    /// Whether any PATCH needs the model.
    fn is_judged_whole(&self, id: SerializerId, input: &Input, depth: usize) -> bool {
        let is_whole = |stage: &Stage| {
            matches!(stage, Stage::ChooseView(_) | Stage::Rule { .. } | Stage::Finish { .. })
        };
        self.all[id].kind != Kind::Object || depth > MAX_DEPTH || input.stages.iter().any(is_whole)
    }

    fn needs_model(&self, input: &Input, index: usize, depth: usize) -> bool {
        let property = &input.properties[index];
        let Some(draft) = &property.draft else { return false };
        let is_in_stage = |stage: &Stage| match stage {
            Stage::Unique(set) => set.properties.contains(&index),
            Stage::ValidateNested { property, .. } => *property == index,
            _ => false,
        };
        let group = draft.ty.nested().filter(|_| draft.is_group());
        let group_needs_it = |id: SerializerId| {
            self.all[id].input.iter().any(|inner| {
                self.is_judged_whole(id, inner, depth + 1)
                    || (0..inner.properties.len())
                        .any(|index| self.needs_model(inner, index, depth + 1))
            })
        };
        // What a reply shows of it has been through the hook already. And a key that is sent back
        // must stay as it is, even if cleaning would change it.
        let may_be_sent_back = (draft.before_store.is_some() && property.member.is_some())
            || (property.rules.is_key
                && draft.has(|step| matches!(step, Step::LeaveIfUnchanged(_))));
        may_be_sent_back
            || draft.has_setter()
            || input.stages.iter().any(is_in_stage)
            || draft.steps.iter().any(|step| looks_at_model(step, draft))
            || group.is_some_and(group_needs_it)
    }
}

fn looks_at_model(step: &Step, draft: &DraftField) -> bool {
    match step {
        Step::Within => !draft.is_group(),
        Step::Visible(_)
        | Step::Writable(_)
        | Step::Listing(_)
        | Step::IgnoreKeylessObjects(_)
        | Step::Admit
        | Step::RequireKey(_)
        | Step::Merge
        | Step::WithStored
        | Step::WithStoredToMerge
        | Step::FollowToMerge
        | Step::CompleteMap(..)
        | Step::Validate(_) => true,
        Step::Links(_)
        | Step::Identify
        | Step::Follow
        | Step::LeaveIfMatched
        | Step::LeaveIfUnchanged(_)
        | Step::Or(_)
        | Step::ImplyGroup
        | Step::ImplyOthers
        | Step::OrDefault
        | Step::AwaitDefault
        | Step::Clear { .. }
        | Step::Require
        | Step::NoteCleaning(_)
        | Step::Resolve(_)
        | Step::ResolveOrMake { .. }
        | Step::NoteValue => false,
    }
}
