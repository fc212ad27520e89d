//! The keywords about a whole object, list or map, judged on the value that results from a
//! request: cleaned, less what was ignored, and merged with what is stored.

use super::draft::Draft;
use super::target::{Presence, Scope, Target};
use super::tree::{Content, Node, Outcome};
use super::valid::Changes;
use super::validation::Validation;
use crate::json::check::Check;
use crate::json::read::State;
use crate::json::read::clean::{CleanedAt, cleaning_here, paths_inside};
use crate::json::read::string::unquote;
use crate::json::write::recording::{Extent, Role};
use crate::{Code, Fault, Reader};

/// Where the node for an object was made.
#[derive(Clone, Copy, PartialEq)]
pub enum Following {
    /// For what holds it, if at all.
    FurtherOut,
    /// For the object itself, so it ends with that.
    FromHere,
}

impl Node {
    /// Notes what cleaning makes of the strings in a value of the request.
    pub(crate) fn clean(&mut self, paths: &[CleanedAt<'_>]) {
        match &mut self.content {
            _ if paths.is_empty() => {}
            Content::Scalar(json, _) if json.starts_with('"') => {
                if let Some(cleaning) = cleaning_here(paths) {
                    let clean = Self::record(|w| w.write(&cleaning.apply(&unquote(json))));
                    self.outcome = Outcome::Replaced(clean.into());
                }
            }
            Content::List(items) => {
                for (index, item) in items.iter_mut().enumerate() {
                    item.clean(&paths_inside(paths, Some(index)));
                }
            }
            Content::Object(members) => {
                let inside = paths_inside(paths, None);
                members.values_mut().for_each(|value| value.clean(&inside));
            }
            _ => {}
        }
    }
}

#[allow(missing_docs)]
impl Validation {
    /// Starts to follow the JSON of an object that has keywords about its whole, unless what holds
    /// it is followed already.
    #[inline]
    pub fn follow<C: Changes>(
        &mut self,
        target: &Target<'_, C>,
        draft: &Draft<C::Model>,
    ) -> Following {
        let Some(start) = draft.start().filter(|_| self.node.is_none()) else {
            return Following::FurtherOut;
        };
        self.node = Some(Node::parse_at(target.inherited.text, start, self.limits).into());
        Following::FromHere
    }

    /// Completes the object at hand with what stays of the stored one, and runs its `check`. No
    /// request can set the properties `read_only`.
    #[inline]
    pub fn finish<C: Changes>(
        &mut self,
        target: &Target<'_, C>,
        following: Following,
        (read_only, extent): (&[&str], Extent),
        check: Option<Check>,
    ) {
        if self.node.is_some() {
            self.complete(target, read_only, extent, check);
        }
        if following == Following::FromHere {
            self.node = None;
        }
    }

    fn complete<C: Changes>(
        &mut self,
        target: &Target<'_, C>,
        read_only: &[&str],
        extent: Extent,
        check: Option<Check>,
    ) {
        let Some(Content::Object(sent)) = self.node.as_mut().map(|node| &mut node.content) else {
            return;
        };
        for key in read_only {
            if let Some(ignored @ Node { outcome: Outcome::AsSent, .. }) = sent.get_mut(*key) {
                ignored.outcome = Outcome::Ignored;
            }
        }
        let mut stored = target.stored_to(extent);
        if let Some(Content::Object(stored)) = stored.as_mut().map(|node| &mut node.content) {
            // A request that sets a password anew must meet the keywords about it anew.
            stored.retain(|key, value| {
                value.role != Role::WriteOnly
                    || sent.get(key).is_none_or(|sent| matches!(sent.outcome, Outcome::Ignored))
            });
            for (key, value) in stored.iter().filter(|(_, value)| !value.is_absent()) {
                let member = sent.entry(key.clone()).or_default();
                let is_untouched = match member.outcome {
                    Outcome::AsSent => member.is_absent(),
                    Outcome::Ignored => true,
                    Outcome::Removed | Outcome::Replaced(_) => false,
                };
                if is_untouched {
                    member.outcome = Outcome::Replaced(value.clone().into());
                }
            }
        }
        let is_for_the_server = |fault: &Fault| {
            fault.code == Code::Required
                && fault.keys().next().is_some_and(|key| read_only.contains(&&*key))
        };
        if let Some(check) = check.filter(|_| target.presence != Presence::Implied) {
            let faults = self.new_faults(stored.as_ref(), extent, check).into_iter();
            faults.filter(|fault| !is_for_the_server(fault)).for_each(|fault| self.report(fault));
        }
    }

    /// Runs the `check` of the value at hand, once all inside it has been checked.
    pub fn check_result(&mut self, scope: Scope<'_>, check: Check) {
        let keeps_some = scope.is_partial
            || scope.listing.is_some_and(|listing| !listing.hidden.is_empty())
            || (scope.holds_objects && self.node.as_deref().and_then(Node::members).is_some());
        let faults = self.new_faults(scope.stored.filter(|_| keeps_some), Extent::Values, check);
        faults.into_iter().for_each(|fault| self.report(fault));
    }

    /// The faults of the result, less those that the stored value had already.
    fn new_faults(&self, stored: Option<&Node>, extent: Extent, check: Check) -> Vec<Fault> {
        let Some(result) = self.node.as_deref().and_then(Node::result) else { return Vec::new() };
        let mut faults = self.faults_of(result, extent, check);
        if let Some(stored) = stored.filter(|stored| !faults.is_empty() && !stored.is_absent()) {
            for old in self.faults_of(stored, extent, check) {
                faults.iter().position(|fault| *fault == old).map(|index| faults.remove(index));
            }
        }
        faults
    }

    fn faults_of(&self, value: &Node, extent: Extent, check: Check) -> Vec<Fault> {
        let (json, unknowns) = match extent {
            Extent::Values => value.to_json_and_unknowns(),
            Extent::Keys => value.keys().to_json_and_unknowns(),
        };
        // Some faults will be dropped, so more are collected than a reply has.
        let limits = self.limits.max_faults(self.limits.faults.saturating_mul(100));
        let mut reader = Reader::new(&json, limits.max_bytes(usize::MAX).max_depth(usize::MAX));
        reader.run_check(0..json.len(), check);
        if let State::Stopped(..) = reader.state {
            return reader.into_errors().faults;
        }
        let mut faults = reader.into_faults();
        faults.retain(|fault| !unknowns.contains(&fault.pointer));
        faults
    }
}
