//! Which values does validation go back to in the request's JSON?
//!
//! Most steps need only the value that has been read. Those that compare it with what is stored, or
//! judge what results from it, need its JSON. So the reader notes where just those values stand.

use super::Builder;
use crate::serializers::{DraftField, Input, Kind, Located, Meaning, Step, ValueType};

impl Builder<'_> {
    pub(super) fn find_sides(&mut self) {
        // A union may hold another, or itself.
        while let Some((id, need)) = self.all.ids().find_map(|id| {
            let input = self.all[id].input.as_ref()?;
            let need = self.need_of_parts(self.all[id].kind, input);
            (need > input.parts_need).then_some((id, need))
        }) {
            self.want_input(id).parts_need = need;
        }
        for id in self.all.ids() {
            let drafts = self.all[id].input.iter().flat_map(Input::drafts);
            let followed: Vec<Located> = drafts.map(|(.., draft)| self.followed(draft)).collect();
            let properties = self.all[id].input.iter_mut().flat_map(|input| &mut input.properties);
            for (draft, followed) in properties.flat_map(|own| &mut own.draft).zip(followed) {
                draft.located =
                    draft.steps.iter().map(|step| need_of(step, draft)).fold(followed, Ord::max);
                if followed != Located::Never {
                    draft.steps.insert(0, Step::Follow);
                }
            }
        }
    }

    fn need_of_parts(&self, kind: Kind, input: &Input) -> Located {
        let own = match () {
            () if kind == Kind::Tuple && !input.checks.is_empty() => Located::Always,
            () if input.compares_parts() => Located::IfStored,
            () => Located::Never,
        };
        input.parts.iter().map(|part| self.need_inside(&part.ty)).fold(own, Ord::max)
    }

    /// When something inside a value needs JSON that it cannot find by itself.
    fn need_inside(&self, ty: &ValueType) -> Located {
        // An object that is read from a cleaned copy has no place in the request.
        let is_copied =
            ty.nested().is_some() && ty.layers().any(|own| matches!(own, ValueType::Cleaned(..)));
        let inner = ty.nested().and_then(|inner| self.all[inner].input.as_ref());
        match is_copied || ty.is_checked_later() {
            true => Located::Always,
            false => inner.map_or(Located::Never, |inner| inner.parts_need),
        }
    }

    /// When all steps of a property follow its JSON.
    fn followed(&self, draft: &DraftField) -> Located {
        // Relations are compared by their keys, which `Links` puts in place of what was sent.
        let compares_links = draft.has(|step| matches!(step, Step::Links(_)))
            && draft.has(|step| {
                matches!(step, Step::Admit | Step::LeaveIfUnchanged(_) | Step::WithStored)
            });
        self.need_inside(&draft.ty).max(if compares_links {
            Located::IfStored
        } else {
            Located::Never
        })
    }
}

fn need_of(step: &Step, draft: &DraftField) -> Located {
    let is_matched = draft.nested.as_ref().is_some_and(|own| own.meaning != Meaning::Nothing);
    match step {
        Step::LeaveIfUnchanged(located) => *located,
        Step::Within if is_matched && draft.ty.is_aligned() => Located::IfStored,
        Step::Follow
        | Step::IgnoreKeylessObjects(_)
        | Step::Admit
        | Step::Merge
        | Step::Resolve(_)
        | Step::WithStored
        | Step::WithStoredToMerge
        | Step::FollowToMerge => Located::IfStored,
        Step::Visible(_)
        | Step::Writable(_)
        | Step::Listing(_)
        | Step::Links(_)
        | Step::Identify
        | Step::LeaveIfMatched
        | Step::ImplyGroup
        | Step::ImplyOthers
        | Step::Or(_)
        | Step::OrDefault
        | Step::AwaitDefault
        | Step::Clear { .. }
        | Step::Require
        | Step::RequireKey(_)
        | Step::NoteCleaning(_)
        | Step::ResolveOrMake { .. }
        | Step::Within
        | Step::CompleteMap(..)
        | Step::Validate(_)
        | Step::NoteValue => Located::Never,
    }
}
