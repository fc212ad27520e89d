//! The steps by which one property of a request is validated.
//!
//! Generated code calls them as one chain, in the order that the generator has worked out, and
//! leaves out those that have nothing to do:
//!
//! ```text
//! target.property(v, &Self::COST, &mut self.cost).visible(..).writable(..).admit().require();
//! ```
//!
//! Each step starts with an inlined test of whether this request gives it anything to do. The rest
//! of it goes through `Property::slowly`.

mod links;
mod rights;
mod sides;
mod values;

pub use values::Null;

use std::mem::ManuallyDrop;

use super::containers::Listing;
use super::given::{Effect, Given, State};
use super::rules::PropertyRules;
use super::target::{Inherited, Mode, Presence, Scope, Target, Texts};
use super::tree::{Node, Outcome};
use super::valid::Changes;
use super::validation::Validation;
use crate::Fault;
use crate::json::write::recording::Recorded;

/// One property on its way through the steps.
pub struct Property<'p, 's, C: Changes, T> {
    v: &'p mut Validation,
    target: Target<'s, C>,
    /// As in `PropertyRules`.
    index: usize,
    rules: &'p PropertyRules,
    given: &'p mut Given<T>,
    /// What the `visible` hooks say.
    is_visible: bool,
    /// What the `writable` hooks say.
    is_permitted: bool,
    /// The request has it, even if it is no longer in `given`.
    is_sent: bool,
    /// `Drop` frees it. The compiler's own code for that would be too long to inline.
    loaded: ManuallyDrop<Option<Box<Loaded>>>,
}

/// What a step has loaded for those after it. Few properties have any.
#[derive(Default)]
struct Loaded {
    listing: Option<Listing>,
    /// What the model holds.
    stored: Option<Node>,
    /// Whether the validation's node is there for this property alone, and ends with it.
    owns_node: bool,
}

impl<C: Changes, T> Drop for Property<'_, '_, C, T> {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[expect(clippy::boxed_local, reason = "the box is freed here, out of line")]
        fn unload(loaded: Box<Loaded>, v: &mut Validation) {
            v.node.take_if(|_| loaded.owns_node);
        }

        if let Some(loaded) = self.loaded.take() {
            unload(loaded, self.v);
        }
    }
}

#[allow(missing_docs)]
impl<'s, C: Changes> Target<'s, C> {
    /// Starts on a property.
    #[inline(always)]
    pub fn property<'p, T>(
        self,
        v: &'p mut Validation,
        rules: &'p PropertyRules,
        given: &'p mut Given<T>,
    ) -> Property<'p, 's, C, T> {
        self.property_at(v, (rules.index, rules), given)
    }

    #[inline(always)]
    pub(crate) fn property_at<'p, T>(
        self,
        v: &'p mut Validation,
        (index, rules): (usize, &'p PropertyRules),
        given: &'p mut Given<T>,
    ) -> Property<'p, 's, C, T> {
        let is_sent = !given.is_absent();
        Property {
            v,
            target: self,
            index,
            rules,
            given,
            is_visible: true,
            is_permitted: true,
            is_sent,
            loaded: ManuallyDrop::new(None),
        }
    }
}

impl<'s, C: Changes, T> Property<'_, 's, C, T> {
    /// Runs the part of a step that is not inlined. That gets a copy, so the address of this
    /// property is never taken, and the compiler can keep all of it out of memory.
    #[inline(always)]
    fn slowly<R>(&mut self, step: impl FnOnce(&mut Property<'_, 's, C, T>) -> R) -> R {
        #[cold]
        #[inline(never)]
        fn call<'p, 's, C: Changes, T, R>(
            step: impl FnOnce(&mut Property<'p, 's, C, T>) -> R,
            mut copy: Property<'p, 's, C, T>,
        ) -> (R, ManuallyDrop<Option<Box<Loaded>>>) {
            (step(&mut copy), ManuallyDrop::new(copy.loaded.take()))
        }

        let loaded = ManuallyDrop::new(self.loaded.take());
        let copy = Property { v: &mut *self.v, given: &mut *self.given, loaded, ..*self };
        let outcome;
        (outcome, self.loaded) = call(step, copy);
        outcome
    }

    #[inline(always)]
    fn listed(&self) -> Option<&Listing> {
        self.loaded.as_ref()?.listing.as_ref()
    }

    fn stored(&self) -> Option<&Node> {
        self.loaded.as_ref()?.stored.as_ref()
    }

    fn load(&mut self) -> &mut Loaded {
        self.loaded.get_or_insert_default()
    }

    /// The JSON of what the model holds.
    fn record(&self) -> Option<Recorded> {
        self.target.record(self.index, self.rules)
    }

    /// Whether a plain GET in this view shows the caller the property.
    #[inline(always)]
    fn is_shown(&self) -> bool {
        self.is_visible && self.rules.member.is_some_and(|member| self.target.at.shows(member))
    }

    /// Whether some reply in this view shows it. Only then may an answer depend on its value.
    #[inline(always)]
    fn is_seen(&self) -> bool {
        self.is_visible
            && self.target.inherited.is_seen
            && self.rules.member.is_some_and(|member| self.target.at.can_show(member))
    }

    #[inline(always)]
    fn may_write(&self) -> bool {
        self.is_visible && self.is_permitted && self.target.is_open(self.rules)
    }

    /// Runs `step` at the property. A fault makes the property invalid.
    #[inline(always)]
    fn at(&mut self, step: impl FnOnce(&mut Validation, &mut Given<T>, Option<&Node>)) {
        let (given, stored) =
            (&mut *self.given, self.loaded.as_ref().and_then(|own| own.stored.as_ref()));
        let passes = match self.rules.is_others {
            true => self.v.at_others(given, |v, given| step(v, given, stored)),
            false => self.v.at(self.rules.key, |v| step(v, given, stored)),
        };
        if !passes {
            self.given.invalidate();
        }
    }

    /// Notes what the model will hold, for the keywords about the whole object.
    #[inline(always)]
    fn note(&mut self, outcome: impl FnOnce() -> Outcome) {
        if self.v.node.is_some() {
            self.slowly(|own| {
                own.at(|v, _, _| {
                    v.node.iter_mut().zip([outcome()]).for_each(|(node, own)| node.outcome = own)
                });
            });
        }
    }

    /// Forgets what the request said.
    fn ignore(&mut self) {
        self.note(|| Outcome::Ignored);
        *self.given = Given::default();
    }

    fn refuse(&mut self, fault: Fault) {
        let first_other = self.given.known_details().and_then(|details| details.others.first());
        let fault = match first_other {
            // The request has null for the group, and no member that the fault could be at.
            _ if self.target.presence == Presence::Null => fault,
            Some((key, _)) => fault.at(key),
            None if self.rules.is_others => fault,
            None => fault.at(self.rules.key),
        };
        self.ignore();
        *self.given = Given::invalid();
        self.v.report(fault);
    }

    /// Checks the lists, maps and objects inside the value.
    #[inline(always)]
    pub fn within(&mut self, check: impl FnOnce(&mut Validation, Scope<'_>, &mut T)) -> &mut Self {
        if !self.given.has_value() {
            return self;
        }
        let (target, rules) = (self.target, self.rules);
        let listing = self.loaded.as_mut().and_then(|own| own.listing.take());
        let is_partial = target.presence == Presence::Partial;
        let is_overwritten = target.mode == Mode::Overwrite && self.is_shown();
        let index = self.index;
        let sides = self.given.start().map(|start| (start, move || target.record(index, rules)));
        let texts = sides.as_ref().map(|(start, record)| Texts { start: *start, record });
        let scope = Scope {
            mode: if target.mode == Mode::Overwrite { Mode::Overwrite } else { Mode::Replace },
            inherited: Inherited { is_seen: self.is_seen(), ..target.inherited },
            is_partial,
            // Like an optional property, an additional one that a PUT leaves out stays.
            keeps_unnamed: is_partial || (rules.is_others && !is_overwritten),
            holds_objects: rules.holds_objects,
            texts: texts.as_ref(),
            listing: listing.as_ref(),
            ..target.scope(rules.member)
        };
        self.at(|v, given, stored| {
            if let Some(value) = given.parts() {
                check(v, Scope { stored, ..scope }, value);
            }
            if let Some(keep) = v.keep.take() {
                given.details().keep = *keep;
            }
        });
        self
    }

    /// Passes a valid value through hooks.
    #[inline(always)]
    pub fn validate(
        &mut self,
        validate: impl FnOnce(&mut Validation, T) -> Option<T>,
    ) -> &mut Self {
        if self.given.state() == State::Valid && self.given.effect() != Effect::Clear {
            self.at(|v, given, _| given.change(|value| validate(v, value)));
        }
        self
    }
}
