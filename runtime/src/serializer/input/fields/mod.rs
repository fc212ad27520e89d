//! Storing the values of a request in the fields of a model, whose types the generator cannot see.
//!
//! The last stage of validation goes through the whole draft, and has each value checked against
//! the type of its field. So storing cannot fail. Generated code has a [`Column`] for each field.
//! For a type that holds every value, as `String` holds any text, the check compiles to nothing.

mod collections;
mod column;
mod json;
mod shapes;

use std::any::Any;
use std::collections::VecDeque;
use std::sync::Arc;

pub(crate) use column::assigned;
pub use column::{Column, FitsProperty, column};
pub use shapes::{Coded, Exact, Fits, IntoModel, Key, Nested, Related, Scalar};

use super::given::{Details, Effect, Given};
use super::valid::Changes;
use super::validation::{Messages, Step, Validation};
use crate::Fault;
use crate::serializer::convert::{Conversions, Kept, Proof, Results, Spellings};

/// A draft whose values can be checked against the fields of its model.
pub trait Fit: Changes {
    /// Checks each.
    fn fit(&mut self, f: &mut Fitting<'_>);
}

/// What the walks through a request collect. Few requests have any of it.
#[derive(Default)]
pub(crate) struct Collected {
    /// The results of conversions, until the property that they are for takes them.
    conversions: Conversions,
    spellings: Option<Arc<Spellings>>,
    /// The values for `before-store` hooks, each with the number of its hook, in the request's order.
    pub(crate) pending: VecDeque<(usize, Box<dyn Any + Send>)>,
}

impl Collected {
    /// Gives an object at the top what storing needs, and none of its properties has taken.
    pub(crate) fn hand_over(&mut self, kept: &mut Option<Box<Kept>>) {
        if self.spellings.is_some() || !self.conversions.queue().is_empty() {
            let results = Box::new(std::mem::take(&mut self.conversions));
            kept.get_or_insert_with(|| Kept::new(results)).spellings = self.spellings.clone();
        }
    }
}

/// One walk through a draft.
pub struct Fitting<'a> {
    v: &'a mut Validation,
    text: &'a str,
    walk: Walk,
    /// What gets the results of conversions, for the code of an earlier release.
    keeper: Option<&'a dyn Results>,
    /// That of the first item of the next list, which may be the rest of a tuple.
    first_index: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Walk {
    /// It checks values, and collects those that a `before-store` hook will replace.
    Checking,
    /// It puts the results of these hooks in, and checks just those.
    Replacing,
}

impl<'a> Fitting<'a> {
    #[inline]
    pub(crate) fn new(
        v: &'a mut Validation,
        text: &'a str,
        walk: Walk,
        keeper: Option<&'a dyn Results>,
    ) -> Self {
        Self { v, text, walk, keeper, first_index: 0 }
    }

    fn collected(&mut self) -> &mut Collected {
        self.v.collected.get_or_insert_default()
    }

    /// How many results of conversions no property has taken yet.
    #[inline(always)]
    fn conversions(&mut self) -> usize {
        self.v.collected.as_mut().map_or(0, |own| own.conversions.queue().len())
    }

    /// All but the first `earlier` of them.
    fn hand_conversions_to(&mut self, details: &mut Details, earlier: usize) {
        details.conversions.queue().extend(self.collected().conversions.queue().drain(earlier..));
    }

    /// Tells whether `check` found no fault.
    #[inline(always)]
    fn step(&mut self, step: Option<Step<'_>>, check: impl FnOnce(&mut Self)) -> bool {
        let since = self.v.serial();
        check(self);
        self.v.step_back(step, since)
    }

    /// Checks one value that holds no others.
    fn leaf(&mut self, check: impl FnOnce(Proof<'_>) -> Result<(), Fault>) {
        let Collected { conversions, spellings, .. } = &**self.v.collected.get_or_insert_default();
        let results = Some(self.keeper.unwrap_or(conversions));
        if self.walk == Walk::Checking
            && let Err(fault) = check(Proof { results, spellings: spellings.as_deref() })
        {
            self.v.report(fault);
        }
    }

    fn note_spellings(&mut self) {
        let text = self.text;
        self.collected().spellings.get_or_insert_with(|| Arc::new(Spellings::of(text)));
    }

    #[inline(always)]
    fn nested(&mut self, changes: &mut impl Fit) {
        if changes.draft().is_none_or(|draft| draft.is_sound()) && self.v.descend().is_some() {
            changes.fit(self);
        }
    }
}

#[allow(missing_docs)]
impl Fitting<'_> {
    /// For a `source: self` group.
    #[inline]
    pub fn group(&mut self, key: &str, given: &mut Given<impl Fit>) {
        if let Some(group) = given.parts() {
            self.step(Some(Step::Key(key)), |f| f.nested(group));
        }
    }

    #[inline]
    pub fn reword<T>(&mut self, key: &str, given: &Given<T>, messages: Messages) {
        self.v.reword(key, given, messages);
    }

    /// For a property with a `before-store` hook. `part` finds the hook's value in the draft's, and
    /// `check` is for its result.
    pub fn before_store<D, T: Clone + Send + 'static>(
        &mut self,
        hook: usize,
        given: &mut Given<D>,
        part: fn(&mut D) -> Option<&mut T>,
        check: impl FnOnce(&mut Self, &mut Given<D>),
    ) {
        let is_stored = given.effect() == Effect::Store;
        let Some(value) = given.parts().filter(|_| is_stored).and_then(part) else { return };
        if self.walk == Walk::Checking {
            return self.collected().pending.push_back((hook, Box::new(value.clone())));
        }
        *value = *super::present(
            self.collected().pending.pop_front().and_then(|(_, own)| own.downcast().ok()),
        );
        self.walk = Walk::Checking;
        check(self, given);
        self.walk = Walk::Replacing;
    }
}

/// What a setter may return.
#[diagnostic::on_unimplemented(
    message = "a setter returns `{Self}`, and storing a valid request cannot fail",
    note = "check the value in a `validate` hook, or in the `TryFrom` of the setter's parameter"
)]
pub trait Infallible {}

impl Infallible for () {}
impl<M: ?Sized> Infallible for &mut M {}

/// Makes sure that a setter has no failure to report.
pub fn infallible(_: impl Infallible) {}

/// Stands for the other arguments of a constructor, in a function that is never called.
pub fn some_value<T>() -> T {
    super::present(None)
}
