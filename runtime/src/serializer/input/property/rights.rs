//! The steps that decide whether the caller may set a property, and whether it must.

use super::Property;
use crate::json::read::problem::Rule;
use crate::serializer::input::compare::Question;
use crate::serializer::input::containers::Listing;
use crate::serializer::input::empty::Emptiness;
use crate::serializer::input::given::{Effect, Given};
use crate::serializer::input::target::{Mode, Presence, Target};
use crate::serializer::input::tree::{Node, Outcome};
use crate::serializer::input::valid::Changes;
use crate::serializer::input::validation::Validation;
use crate::{Code, Fault, Limits};

pub(crate) fn denied() -> Fault {
    Fault::new(Code::PermissionDenied, "You may not set this field.")
}

pub(crate) fn removal_denied() -> Fault {
    Fault::new(Code::PermissionDenied, "This would remove a value that you may not change.")
}

#[allow(missing_docs)]
impl<C: Changes, T> Property<'_, '_, C, T> {
    /// Asks a `visible` hook. A new model has nothing to hide.
    pub fn visible(&mut self, hook: impl FnOnce(&C::Model) -> bool) -> &mut Self {
        self.is_visible = self.is_visible && self.target.existing.is_none_or(hook);
        self
    }

    /// Asks a `writable` hook, unless the action or the view has settled it.
    pub fn writable(&mut self, hook: impl FnOnce(Option<&C::Model>) -> bool) -> &mut Self {
        self.is_permitted = self.may_write() && hook(self.target.existing);
        self
    }

    /// Has `list` say which items of the stored list a reply shows, and in which order.
    pub fn listing(&mut self, list: impl FnOnce(&C::Model, &mut Listing)) -> &mut Self {
        if let Some(model) = self.target.existing {
            list(model, self.listing.insert(Listing::default()));
        }
        self
    }

    /// Ignores or refuses a value that the caller may not set.
    pub fn admit(&mut self) -> &mut Self {
        if self.given.is_absent() {
            return self;
        }
        let is_partial = self.target.presence == Presence::Partial;
        if self.may_write() {
            let details = self.given.details.as_mut();
            self.v.admit(details.map_or(Vec::new(), |own| std::mem::take(&mut own.problems)));
        } else if !self.target.is_open(self.rules) {
            // A key that may not be set has still told which model is meant.
            let is_matched = self.rules.is_key && self.agrees(Question::IsHarmless { is_partial });
            match self.rules.refuses && !is_matched {
                true => self.refuse(Rule::ReadOnly.to_fault()),
                false => self.ignore(),
            }
        } else if self.agrees(Question::IsHarmless { is_partial }) {
            self.ignore();
        } else {
            self.refuse(denied());
        }
        self
    }

    /// Leaves the model's value alone if the request has sent back what a reply shows of it. So a
    /// codec, a cleaning or a validator that is not reversible changes nothing on a round trip.
    pub fn leave_if_unchanged(&mut self) -> &mut Self {
        if !self.given.is_absent() && self.agrees(Question::IsSame) {
            self.given.effect = Effect::Leave;
        }
        self
    }

    /// Compares the request's value with the stored one, if the caller can see that.
    pub(crate) fn agrees(&mut self, question: Question) -> bool {
        if !self.is_seen() || self.target.existing.is_none() {
            return false;
        }
        self.load_stored();
        let arranged = self.listing.as_ref().zip(self.stored.as_ref());
        let arranged = arranged.map(|(listing, stored)| listing.arranged(stored));
        let question = match question {
            // Additional properties that a request leaves out stay as they are.
            Question::IsHarmless { .. } if self.rules.is_others => {
                Question::IsHarmless { is_partial: true }
            }
            other => other,
        };
        let mut agrees = false;
        self.at(|v, _, stored| {
            let both = v.node.as_ref().zip(arranged.as_ref().or(stored));
            agrees = both.is_some_and(|(sent, stored)| sent.agrees_with(stored, question));
        });
        agrees
    }

    /// Refuses a request that lacks a required property. A PUT need not have one that a plain GET
    /// does not show, since it may be that reply sent back.
    #[inline(always)]
    pub fn require(&mut self) -> &mut Self {
        if self.is_sent || !self.given.is_absent() || self.target.presence == Presence::Implied {
            return self;
        }
        self.miss()
    }

    fn miss(&mut self) -> &mut Self {
        let is_withheld = self.rules.member.is_some() && !self.is_shown();
        let is_required = self.rules.required_on.contains(&self.target.mode.action())
            && self.may_write()
            && !(is_withheld
                && self.target.mode.action() == crate::serializer::input::Action::Replace);
        match self.target.presence {
            _ if !is_required => {}
            Presence::Null => self.refuse(Rule::NotNull.to_fault()),
            _ => self.refuse(Fault::new(Code::Required, "This field is required.")),
        }
        self
    }

    /// Refuses a new object that has no key, unless the model's field can be without one.
    pub fn require_key(&mut self, emptiness: Emptiness) -> &mut Self {
        if self.target.mode == Mode::Create
            && self.given.is_absent()
            && emptiness != Emptiness::Absent
        {
            let cannot = "A new object needs this key, and you may not set it.";
            self.refuse(match self.may_write() {
                true => Fault::new(Code::Required, "This field is required."),
                false => Fault::new(Code::PermissionDenied, cannot),
            });
        }
        self
    }
}

#[allow(missing_docs)]
impl<C: Changes, K> Property<'_, '_, C, Option<K>> {
    /// For a read-only key, which only tells which model is meant. Null is no key.
    pub fn identify(&mut self) -> &mut Self {
        if let Some(None) = self.given.get() {
            *self.given = Given::default();
        }
        self.note(|| Outcome::Ignored);
        self
    }
}

#[allow(missing_docs)]
impl Validation {
    /// Refuses the removal of a model if the caller may not change the property at `index`, and it
    /// holds something. `is_visible` and `is_permitted` ask its hooks.
    pub fn guard_removal<C: Changes>(
        &mut self,
        target: Target<'_, C>,
        index: usize,
        is_visible: impl FnOnce(&C::Model) -> bool,
        is_permitted: impl FnOnce(&C::Model) -> bool,
    ) {
        let Some(model) = target.existing.filter(|_| target.inherited.guards_removal) else {
            return;
        };
        let (rules, is_visible) = (&C::RULES[index], is_visible(model));
        if is_visible && !target.is_closed_by_view(rules) && is_permitted(model) {
            return;
        }
        let is_seen = is_visible
            && target.inherited.is_seen
            && rules.member.is_some_and(|member| target.at.can_show(member));
        let holds_nothing = |stored: Node| {
            let is_default =
                |json| Node::parse(json, Limits::new()).agrees_with(&stored, Question::IsSame);
            stored.is_absent()
                || stored.is_null()
                || (rules.is_others && stored.members().is_some_and(|all| all.is_empty()))
                || (is_seen && rules.default.is_some_and(is_default))
        };
        if !target.stored(Some(index)).is_none_or(holds_nothing) {
            self.report(removal_denied());
        }
    }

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
