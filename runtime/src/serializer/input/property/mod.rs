//! The steps by which one property of a request is validated.
//!
//! Generated code calls them as one chain, in the order that the generator has worked out, and
//! leaves out those that have nothing to do:
//!
//! ```text
//! v.property(target, 2, &mut self.cost).visible(..).writable(..).admit().require().validate(..);
//! ```

mod links;
mod rights;
mod values;

pub use values::Null;

use super::containers::Listing;
use super::given::{Effect, Given, State};
use super::keep::Keep;
use super::rules::PropertyRules;
use super::target::{Inherited, Mode, Presence, Scope, Target};
use super::tree::{Content, Members, Node, Outcome};
use super::valid::Changes;
use super::validation::Validation;
use crate::Fault;

/// One property on its way through the steps.
pub struct Property<'p, 's, C: Changes, T> {
    v: &'p mut Validation,
    target: Target<'s, C>,
    index: usize,
    rules: &'static PropertyRules,
    given: &'p mut Given<T>,
    /// What the `visible` hooks say.
    is_visible: bool,
    /// What the `writable` hooks say.
    is_permitted: bool,
    /// The request has it, even if it is no longer in `given`.
    is_sent: bool,
    listing: Option<Listing>,
    /// What the model holds, once a step has asked.
    stored: Option<Node>,
}

#[allow(missing_docs)]
impl Validation {
    /// Starts on the property at an index of `C::RULES`.
    #[inline]
    pub fn property<'p, 's, C: Changes, T>(
        &'p mut self,
        target: Target<'s, C>,
        index: usize,
        given: &'p mut Given<T>,
    ) -> Property<'p, 's, C, T> {
        let (rules, is_sent) = (&C::RULES[index], !given.is_absent());
        Property {
            v: self,
            target,
            index,
            rules,
            given,
            is_visible: true,
            is_permitted: true,
            is_sent,
            listing: None,
            stored: None,
        }
    }

    /// Runs `check` at a property, and tells whether it found no fault. The members that the
    /// schema does not name, whose `keys` the request has, are an object of their own meanwhile.
    fn at_property(
        &mut self,
        rules: &PropertyRules,
        keys: &[String],
        check: impl FnOnce(&mut Self),
    ) -> bool {
        if !rules.is_others {
            return self.at(rules.key, check);
        }
        let Some(mut object) = self.node.take() else { return self.passes(check) };
        let mut members = Members::new();
        for key in keys {
            members.entry(key.clone()).or_insert_with(|| object.take(key));
        }
        self.node = Some(Content::Object(members).into());
        let passes = self.passes(check);
        if let Some(Node { content: Content::Object(members), outcome, .. }) = self.node.take() {
            for (key, mut member) in members {
                if matches!(outcome, Outcome::Ignored) {
                    member.outcome = Outcome::Ignored;
                }
                object.put_back(&key, member);
            }
        }
        self.node = Some(object);
        passes
    }
}

impl<C: Changes, T> Property<'_, '_, C, T> {
    /// Whether a plain GET in this view shows the caller the property.
    fn is_shown(&self) -> bool {
        self.is_visible && self.rules.member.is_some_and(|member| self.target.at.shows(member))
    }

    /// Whether some reply in this view shows it. Only then may an answer depend on its value.
    fn is_seen(&self) -> bool {
        self.is_visible
            && self.target.inherited.is_seen
            && self.rules.member.is_some_and(|member| self.target.at.can_show(member))
    }

    fn may_write(&self) -> bool {
        self.is_visible && self.is_permitted && self.target.is_open(self.rules)
    }

    fn load_stored(&mut self) {
        if self.stored.is_none() {
            self.stored = self.target.stored(Some(self.index));
        }
    }

    /// Runs `step` at the property. A fault makes the property invalid.
    fn at(&mut self, step: impl FnOnce(&mut Validation, &mut Given<T>, Option<&Node>)) {
        let keys = self.given.details.as_ref().map_or(Vec::new(), |details| details.keys.clone());
        let (given, stored) = (&mut *self.given, self.stored.as_ref());
        if !self.v.at_property(self.rules, &keys, |v| step(v, given, stored)) {
            self.given.state = State::Invalid;
        }
    }

    /// Notes what the model will hold, for the keywords about the whole object.
    fn note(&mut self, outcome: impl FnOnce() -> Outcome) {
        if self.v.node.is_some() {
            self.at(|v, _, _| {
                v.node.iter_mut().zip([outcome()]).for_each(|(node, own)| node.outcome = own)
            });
        }
    }

    /// Forgets what the request said.
    fn ignore(&mut self) {
        self.note(|| Outcome::Ignored);
        *self.given = Given::default();
    }

    fn refuse(&mut self, fault: Fault) {
        let first_other = self.given.details.as_ref().and_then(|details| details.keys.first());
        let fault = match first_other {
            // The request has null for the group, and no member that the fault could be at.
            _ if self.target.presence == Presence::Null => fault,
            Some(key) => fault.at(key),
            None if self.rules.is_others => fault,
            None => fault.at(self.rules.key),
        };
        self.ignore();
        *self.given = Given::invalid();
        self.v.report(fault);
    }

    /// Loads what the model holds, for the steps inside the value.
    pub fn with_stored(&mut self) -> &mut Self {
        if self.given.value.is_some() {
            self.load_stored();
        }
        self
    }

    /// Checks the lists, maps and objects inside the value.
    pub fn within(&mut self, check: impl FnOnce(&mut Validation, Scope<'_>, &mut T)) -> &mut Self {
        if self.given.value.is_none() {
            return self;
        }
        let (target, listing) = (self.target, self.listing.take());
        let is_partial = target.presence == Presence::Partial;
        let is_overwritten = target.mode == Mode::Overwrite && self.is_shown();
        let scope = Scope {
            mode: if target.mode == Mode::Overwrite { Mode::Overwrite } else { Mode::Replace },
            inherited: Inherited { is_seen: self.is_seen(), ..target.inherited },
            is_partial,
            // Like an optional property, an additional one that a PUT leaves out stays.
            keeps_unnamed: is_partial || (self.rules.is_others && !is_overwritten),
            holds_objects: self.rules.holds_objects,
            listing: listing.as_ref(),
            ..target.scope(self.rules.member)
        };
        self.at(|v, given, stored| {
            v.keep = Keep::Nothing;
            given.value.iter_mut().zip([check]).for_each(|(value, check)| {
                check(v, Scope { stored, ..scope }, value);
            });
            match std::mem::take(&mut v.keep) {
                Keep::Nothing => {}
                keep => given.details().keep = keep,
            }
        });
        self
    }

    /// Passes a valid value through hooks.
    pub fn validate(
        &mut self,
        validate: impl FnOnce(&mut Validation, T) -> Option<T>,
    ) -> &mut Self {
        if self.given.state == State::Valid && self.given.effect != Effect::Clear {
            self.at(|v, given, _| {
                given.value = given.value.take().and_then(|value| validate(v, value))
            });
        }
        self
    }
}
