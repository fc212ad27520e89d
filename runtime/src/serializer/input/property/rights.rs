//! The steps that decide whether the caller may set a property, and whether it must.

use super::Property;
use crate::json::read::problem::Rule;
use crate::serializer::input::compare::Question;
use crate::serializer::input::containers::Listing;
use crate::serializer::input::empty::Emptiness;
use crate::serializer::input::given::{Effect, Given};
use crate::serializer::input::removal::removal_denied;
use crate::serializer::input::rules::Action;
use crate::serializer::input::target::{Mode, Presence};
use crate::serializer::input::tree::Outcome;
use crate::serializer::input::valid::Changes;
use crate::{Code, Fault};

#[allow(missing_docs)]
impl<C: Changes, T> Property<'_, '_, C, T> {
    /// Asks a `visible` hook. A new model has nothing to hide.
    #[inline(always)]
    pub fn visible(&mut self, hook: impl FnOnce(&C::Model) -> bool) -> &mut Self {
        self.is_visible = self.is_visible && self.target.existing.is_none_or(hook);
        self
    }

    /// Asks a `writable` hook, unless the action or the view has settled it.
    #[inline(always)]
    pub fn writable(&mut self, hook: impl FnOnce(Option<&C::Model>) -> bool) -> &mut Self {
        self.is_permitted = self.may_write() && hook(self.target.existing);
        self
    }

    /// Has `list` say which items of the stored list a reply shows, and in which order.
    #[inline]
    pub fn listing(&mut self, list: impl FnOnce(&C::Model, &mut Listing)) -> &mut Self {
        if let Some(model) = self.target.existing {
            list(model, self.load().listing.insert(Listing::default()));
        }
        self
    }

    /// Ignores or refuses a value that the caller may not set.
    #[inline(always)]
    pub fn admit(&mut self) -> &mut Self {
        if self.given.is_invalid() || !(self.given.is_absent() || self.may_write()) {
            self.slowly(|own| own.settle_right());
        }
        self
    }

    fn settle_right(&mut self) {
        let question =
            Question::IsHarmless { is_partial: self.target.presence == Presence::Partial };
        if self.may_write() {
            let problems = std::mem::take(&mut self.given.details().problems);
            if !problems.is_empty() {
                self.v.admit(problems);
            }
        } else if !self.target.is_open(self.rules) {
            // A key that may not be set has still told which model is meant.
            let is_matched = self.rules.is_key && (self.target.is_matched || self.agrees(question));
            match self.rules.refuses && !is_matched {
                true => self.refuse(Rule::ReadOnly.to_fault()),
                false => self.ignore(),
            }
        } else if self.agrees(question) {
            self.ignore();
        } else {
            self.refuse(Fault::new(Code::PermissionDenied, "You may not set this field."));
        }
    }

    /// Leaves the model's value alone if the request has sent back what a reply shows of it. So a
    /// codec, a cleaning or a validator that is not reversible changes nothing on a round trip.
    #[inline(always)]
    pub fn leave_if_unchanged(&mut self) -> &mut Self {
        let can_compare = self.given.start().is_some() || self.v.node.is_some();
        if can_compare && !self.given.is_absent() {
            self.slowly(|own| {
                if own.given.effect() == Effect::Store && own.agrees(Question::IsSame) {
                    own.given.marked().effect = Effect::Leave;
                }
            });
        }
        self
    }

    /// Leaves a model the key by which it was named, however the request has spelt that.
    #[inline(always)]
    pub fn leave_if_matched(&mut self) -> &mut Self {
        if self.target.is_matched && C::key_rule().is_some() && !self.given.is_absent() {
            self.given.marked().effect = Effect::Leave;
        }
        self
    }

    /// Refuses a request that lacks a required property.
    #[inline(always)]
    pub fn require(&mut self) -> &mut Self {
        let is_patch =
            self.target.mode == Mode::Update && !self.rules.required_on.has(Action::Update);
        if !self.is_sent && !is_patch && self.given.is_absent() {
            self.slowly(|own| match own.target.presence {
                _ if !own.is_required() => {}
                Presence::Null => own.refuse(Rule::NotNull.to_fault()),
                _ => own.refuse(Fault::new(Code::Required, "This field is required.")),
            });
        }
        self
    }

    /// Whether this caller must send it. A PUT need not have what a plain GET does not show, since
    /// it may be that reply sent back.
    #[inline]
    pub(super) fn is_required(&self) -> bool {
        let action = self.target.mode.action();
        self.rules.required_on.has(action)
            && self.target.presence != Presence::Implied
            && self.may_write()
            && !(action == Action::Replace && self.rules.member.is_some() && !self.is_shown())
    }

    /// Refuses a new object that has no key, unless the model's field can be without one.
    #[inline(always)]
    pub fn require_key(&mut self, emptiness: Emptiness) -> &mut Self {
        if self.target.mode == Mode::Create
            && self.given.is_absent()
            && emptiness != Emptiness::Absent
        {
            let cannot = "A new object needs this key, and you may not set it.";
            self.slowly(|own| match own.may_write() {
                true => own.refuse(Fault::new(Code::Required, "This field is required.")),
                false => own.refuse(Fault::new(Code::PermissionDenied, cannot)),
            });
        }
        self
    }

    #[inline(always)]
    pub(super) fn has_hidden_items(&self) -> bool {
        self.listed().is_some_and(|list| !list.hidden.is_empty())
    }

    pub(super) fn refuse_removal(&mut self) {
        self.refuse(removal_denied());
    }
}

#[allow(missing_docs)]
impl<C: Changes, K> Property<'_, '_, C, Option<K>> {
    /// For a read-only key, which only tells which model is meant. Null is no key.
    #[inline(always)]
    pub fn identify(&mut self) -> &mut Self {
        if let Some(None) = self.given.get() {
            *self.given = Given::default();
        }
        self.note(|| Outcome::Ignored);
        self
    }
}
