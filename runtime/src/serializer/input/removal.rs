//! May the caller remove a stored model, with all that it holds?

use super::compare::Question;
use super::containers::Listing;
use super::rules::PropertyRules;
use super::target::Target;
use super::tree::Node;
use super::valid::Changes;
use super::validation::Validation;
use crate::{Code, Fault, Limits};

pub(crate) fn removal_denied() -> Fault {
    Fault::new(Code::PermissionDenied, "This would remove a value that you may not change.")
}

#[allow(missing_docs)]
impl<C: Changes> Target<'_, C> {
    /// Refuses the removal of the model if the caller may not change a property, and that holds
    /// something. `is_visible` and `is_permitted` ask its hooks.
    pub fn guard_removal(
        &self,
        v: &mut Validation,
        rules: &PropertyRules,
        is_visible: impl FnOnce(&C::Model) -> bool,
        is_permitted: impl FnOnce(&C::Model) -> bool,
    ) {
        let Some(model) = self.existing.filter(|_| self.inherited.guards_removal) else { return };
        let is_visible = is_visible(model);
        if is_visible && !self.is_closed_by_view(rules) && is_permitted(model) {
            return;
        }
        let is_seen = is_visible
            && self.inherited.is_seen
            && rules.member.is_some_and(|member| self.at.can_show(member));
        let holds_nothing = |stored: Node| {
            let is_default =
                |json| Node::parse(json, Limits::new()).agrees_with(&stored, Question::IsSame);
            stored.is_absent()
                || stored.is_null()
                || (rules.is_others && stored.members().is_some_and(|all| all.is_empty()))
                || (is_seen && rules.default.is_some_and(is_default))
        };
        if !self.stored(rules).is_none_or(holds_nothing) {
            v.report(removal_denied());
        }
    }
}

#[allow(missing_docs)]
impl Validation {
    /// Refuses the removal of a model if a `filter` hides some items of one of its lists.
    pub fn guard_hidden_items<C: Changes>(
        &mut self,
        target: Target<'_, C>,
        list: impl FnOnce(&C::Model, &mut Listing),
    ) {
        let Some(model) = target.existing.filter(|_| target.inherited.guards_removal) else {
            return;
        };
        let mut listing = Listing::default();
        list(model, &mut listing);
        if !listing.hidden.is_empty() {
            self.report(removal_denied());
        }
    }

    /// Refuses to exchange the variant of a model for one that needs other fields of the server's.
    pub fn refuse_variant(&mut self) {
        self.report(Fault::invalid("The object cannot be changed to this kind."));
    }
}
