//! Storing the values of a request in the fields of a model, whose types the generator cannot see.
//!
//! The last stage of validation goes through the whole draft, and has each value checked against
//! the type of its field. So storing cannot fail. Generated code has a [`Column`] for each field.

mod collections;
mod json;
mod shapes;

use std::any::Any;
use std::collections::VecDeque;
use std::marker::PhantomData;

pub use shapes::{Coded, Exact, Fits, IntoModel, Key, Nested, Related, Scalar};

use super::given::{Effect, Given, State};
use super::keep::Keep;
use super::valid::Changes;
use super::validation::{Messages, Validation};
use crate::Fault;
use crate::json::errors::push_token;
use crate::serializer::convert::{Kept, Proof};

/// A draft whose values can be checked against the fields of its model.
pub trait Fit: Changes {
    /// Checks each.
    fn fit(&mut self, f: &mut Fitting<'_>);
}

/// The values for `before-store` hooks, each with the number of its hook, in the request's order.
pub(crate) type Pending = VecDeque<(usize, Box<dyn Any + Send>)>;

/// One walk through a draft.
pub struct Fitting<'a> {
    pub(crate) v: &'a mut Validation,
    pub(crate) text: &'a str,
    pub(crate) kept: &'a mut Kept,
    pub(crate) pending: &'a mut Pending,
    pub(crate) walk: Walk,
    /// That of the first item of the next list, which may be the rest of a tuple.
    pub(crate) first_index: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Walk {
    /// It checks values, and collects those that a `before-store` hook will replace.
    Checking,
    /// It puts the results of these hooks in, and checks just those.
    Replacing,
}

#[allow(missing_docs)]
impl Fitting<'_> {
    #[inline(always)]
    fn at(&mut self, key: &str, check: impl FnOnce(&mut Self)) {
        let length = self.v.pointer.len();
        push_token(&mut self.v.pointer, key);
        check(self);
        self.v.pointer.truncate(length);
    }

    /// Checks one value that holds no others.
    #[inline]
    fn leaf(&mut self, check: impl FnOnce(Proof<'_>) -> Result<(), Fault>) {
        if self.walk == Walk::Checking
            && let Err(fault) = check(Proof(Some(self.kept)))
        {
            self.v.report(fault);
        }
    }

    fn nested(&mut self, changes: &mut impl Fit) {
        if changes.draft().is_none_or(|draft| draft.is_sound()) && self.v.descend().is_some() {
            changes.fit(self);
        }
    }

    /// For a `source: self` group.
    pub fn group(&mut self, key: &str, given: &mut Given<impl Fit>) {
        if let Some(group) = &mut given.value {
            self.at(key, |f| f.nested(group));
        }
    }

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
        let Some(value) =
            given.value.as_mut().filter(|_| given.effect == Effect::Store).and_then(part)
        else {
            return;
        };
        if self.walk == Walk::Checking {
            return self.pending.push_back((hook, Box::new(value.clone())));
        }
        *value = *super::present(self.pending.pop_front().and_then(|(_, own)| own.downcast().ok()));
        self.walk = Walk::Checking;
        check(self, given);
        self.walk = Walk::Replacing;
    }
}

/// Like [`Fits`], with the names that an error of the compiler is to give.
#[diagnostic::on_unimplemented(
    message = "the model has `{Self}` for `{Property}` of `{Schema}`, which is read as `{D}`",
    label = "for this property",
    note = "for a nullable property, make the field an `Option`",
    note = "for a type of chrono or time, turn on the runtime's feature `chrono` or `time-rs`",
    note = "for a type of your own, add a line such as `specwire_runtime::converts!(UserId(i64));`",
    note = "if requests are not to set it, make the property `readOnly`"
)]
pub trait FitsProperty<Schema, Property, S, D, How>: Fits<S, D, How> {}

#[diagnostic::do_not_recommend]
impl<Schema, Property, S, D, How, T: Fits<S, D, How>> FitsProperty<Schema, Property, S, D, How>
    for T
{
}

/// Where the values of a property go. `C` is the draft that has it, and `S` the shape of its value.
///
/// The type of the field has no name here. So some methods take a function that sets the field,
/// which is never called: the compiler learns the type from it.
pub struct Column<C, Schema, Property, S> {
    place: Place,
    types: PhantomData<fn(C, Schema, Property, S)>,
}

#[derive(Clone, Copy)]
enum Place {
    /// A property, or a slot of a tuple.
    Key(&'static str),
    /// A variant of a union, or the members that the schema does not name.
    Here,
    /// The items of a tuple, from this index on.
    Rest(usize),
}

#[allow(missing_docs)]
impl<C: Changes, Schema, Property, S> Column<C, Schema, Property, S> {
    pub const HERE: Self = Self { place: Place::Here, types: PhantomData };

    pub const fn at(key: &'static str) -> Self {
        Self { place: Place::Key(key), types: PhantomData }
    }

    pub const fn from_item(index: usize) -> Self {
        Self { place: Place::Rest(index), types: PhantomData }
    }

    #[inline(always)]
    fn enter(self, f: &mut Fitting<'_>, check: impl FnOnce(&mut Fitting<'_>)) {
        match self.place {
            Place::Key(key) => f.at(key, check),
            Place::Here => check(f),
            Place::Rest(index) => {
                f.first_index = index;
                check(f);
            }
        }
    }

    #[inline(always)]
    fn check_given<D>(
        self,
        f: &mut Fitting<'_>,
        given: &mut Given<D>,
        check: impl FnOnce(&mut D, &Keep, &mut Fitting<'_>),
    ) {
        let Some(value) = given.value.as_mut().filter(|_| given.effect == Effect::Store) else {
            return;
        };
        let (keep, found) =
            (given.details.as_ref().map_or(&Keep::Nothing, |own| &own.keep), f.v.found);
        if !matches!(keep, Keep::All) {
            self.enter(f, |f| check(value, keep, f));
        }
        if f.v.found > found {
            given.state = State::Invalid;
        }
    }

    #[inline]
    pub fn check<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        f: &mut Fitting<'_>,
        given: &mut Given<D>,
        _: fn(&mut C::Model, T),
    ) {
        self.check_given(f, given, T::check);
    }

    /// Like `check`, for a property whose `None` is never stored.
    #[inline]
    pub fn check_some<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        f: &mut Fitting<'_>,
        given: &mut Given<Option<D>>,
        _: fn(&mut C::Model, T),
    ) {
        self.check_given(f, given, |value, keep, f| {
            value.iter_mut().for_each(|own| T::check(own, keep, f))
        });
    }

    /// Like `check`, for a variant or a slot.
    pub fn check_part<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        f: &mut Fitting<'_>,
        value: &mut D,
        _: fn(&mut C::Model, T),
    ) {
        self.enter(f, |f| T::check(value, &Keep::Nothing, f));
    }

    /// The field's value.
    #[inline]
    pub fn stored<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        value: D,
        proof: Proof<'_>,
    ) -> T {
        T::stored(value, proof)
    }

    /// Like `stored`, where nothing else says that it is for the model's field.
    pub fn stored_as<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        value: D,
        proof: Proof<'_>,
        _: fn(&mut C::Model, T),
    ) -> T {
        T::stored(value, proof)
    }

    /// The value of a field, of which some parts may stay.
    pub fn changed<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        mut field: T,
        value: D,
        keep: &Keep,
        proof: Proof<'_>,
    ) -> T {
        assign(&mut field, value, keep, proof);
        field
    }

    /// Stores what the request has for a field, if it has anything.
    #[inline]
    pub fn apply<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        given: &mut Given<D>,
        field: &mut T,
        proof: Proof<'_>,
    ) {
        if let Some((value, keep)) = given.take_update() {
            assign(field, value, &keep, proof);
        }
    }

    /// Like `apply`, for a property whose `None` is never stored.
    #[inline]
    pub fn apply_some<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        given: &mut Given<Option<D>>,
        field: &mut T,
        proof: Proof<'_>,
    ) {
        if let Some((Some(value), keep)) = given.take_update() {
            assign(field, value, &keep, proof);
        }
    }
}

#[inline]
fn assign<S, D, How>(field: &mut impl Fits<S, D, How>, value: D, keep: &Keep, proof: Proof<'_>) {
    if !matches!(keep, Keep::All) {
        field.assign(value, keep, proof);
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
