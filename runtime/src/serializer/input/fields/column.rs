//! Where the values of one property go in the model.

use std::marker::PhantomData;

use super::{Fits, Fitting};
use crate::json::read;
use crate::serializer::convert::Proof;
use crate::serializer::input::given::{Details, Effect, Given, Held, Marked};
use crate::serializer::input::keep::Keep;
use crate::serializer::input::valid::Changes;
use crate::serializer::input::validation::Step;
use crate::{Decode, Limits};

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
/// which is never called: the compiler learns the type from it. The methods whose names end in
/// `_some` are for a property whose `None` is never stored.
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

/// The column of a property, or of a slot of a tuple.
pub const fn column<C, Schema, Property, S>(key: &'static str) -> Column<C, Schema, Property, S> {
    Column { place: Place::Key(key), types: PhantomData }
}

#[allow(missing_docs)]
impl<C: Changes, Schema, Property, S> Column<C, Schema, Property, S> {
    pub const HERE: Self = Self { place: Place::Here, types: PhantomData };

    pub const fn from_item(index: usize) -> Self {
        Self { place: Place::Rest(index), types: PhantomData }
    }

    /// Tells whether `check` found no fault.
    #[inline(always)]
    fn enter(self, f: &mut Fitting<'_>, check: impl FnOnce(&mut Fitting<'_>)) -> bool {
        let step = match self.place {
            Place::Key(key) => Some(Step::Key(key)),
            Place::Here => None,
            Place::Rest(index) => {
                f.first_index = index;
                None
            }
        };
        f.step(step, check)
    }

    #[inline]
    fn check_given<D>(
        self,
        f: &mut Fitting<'_>,
        given: &mut Given<D>,
        check: impl FnOnce(&mut D, &Keep, &mut Fitting<'_>),
    ) {
        let is_stored = given.effect() == Effect::Store;
        let (Some(value), details) = given.split() else { return };
        let keep = details.map_or(&Keep::Nothing, |details| &details.keep);
        if !is_stored || matches!(keep, Keep::All) {
            return;
        }
        let earlier = f.conversions();
        if !self.enter(f, |f| check(value, keep, f)) {
            given.invalidate();
        }
        if f.conversions() > earlier {
            f.hand_conversions_to(given.details(), earlier);
        }
    }

    /// Makes sure that the value can be stored.
    #[inline(always)]
    pub fn check<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        f: &mut Fitting<'_>,
        given: &mut Given<D>,
        _: fn(&mut C::Model, T),
    ) {
        if !given.is_absent_or(T::plainly_fits) {
            self.check_given(f, given, T::check);
        }
    }

    #[inline(always)]
    pub fn check_some<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        f: &mut Fitting<'_>,
        given: &mut Given<Option<D>>,
        _: fn(&mut C::Model, T),
    ) {
        if !given.is_absent_or(|value| value.as_ref().is_none_or(T::plainly_fits)) {
            self.check_given(f, given, |value, keep, f| {
                value.iter_mut().for_each(|own| T::check(own, keep, f))
            });
        }
    }

    /// Like `check`, for a variant or a slot.
    #[inline]
    pub fn check_part<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        f: &mut Fitting<'_>,
        value: &mut D,
        _: fn(&mut C::Model, T),
    ) {
        self.enter(f, |f| T::check(value, &Keep::Nothing, f));
    }

    /// The field's value, for a variant or a slot.
    #[inline]
    pub fn stored<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        value: D,
        proof: Proof<'_>,
    ) -> T {
        T::stored(value, proof)
    }

    /// As [`Fits::place`], for a variant.
    #[inline]
    pub fn place<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        value: &mut D,
        _: fn(&mut C::Model, T),
    ) -> Option<usize> {
        T::place(value)
    }

    /// Stores a variant's value in a model that is of that variant.
    #[inline]
    pub fn change<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        value: D,
        field: &mut T,
        proof: Proof<'_>,
    ) {
        field.assign(value, &Keep::Nothing, proof);
    }

    /// The field's value, if the request has one for it.
    #[inline(always)]
    pub fn value<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        given: Given<D>,
        proof: Proof<'_>,
    ) -> Option<T> {
        take(given, proof, |value, _, proof| Some(T::stored(value, proof)))
    }

    #[inline(always)]
    pub fn value_some<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        given: Given<Option<D>>,
        proof: Proof<'_>,
    ) -> Option<T> {
        take(given, proof, |value, _, proof| Some(T::stored(value?, proof)))
    }

    /// Says that a `value` is for the model's field, where nothing else does.
    #[inline]
    pub fn as_field<T>(self, value: Option<T>, _: fn(&mut C::Model, T)) -> Option<T> {
        value
    }

    /// Like `value`, where some parts of the field may stay. `copy` gives what it has.
    pub fn merged<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        given: Given<D>,
        copy: impl FnOnce() -> T,
        proof: Proof<'_>,
    ) -> Option<T> {
        take(given, proof, |value, keep, proof| Some(assigned(copy(), value, keep, proof)))
    }

    pub fn merged_some<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        given: Given<Option<D>>,
        copy: impl FnOnce() -> T,
        proof: Proof<'_>,
    ) -> Option<T> {
        take(given, proof, |value, keep, proof| Some(assigned(copy(), value?, keep, proof)))
    }

    /// Stores what the request has for a field, if it has anything.
    #[inline(always)]
    pub fn store<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        given: Given<D>,
        field: &mut T,
        proof: Proof<'_>,
    ) {
        take(given, proof, |value, keep, proof| assign(field, value, keep, proof));
    }

    #[inline(always)]
    pub fn store_some<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        given: Given<Option<D>>,
        field: &mut T,
        proof: Proof<'_>,
    ) {
        take(given, proof, |value, keep, proof| assign(field, value?, keep, proof));
    }

    /// Whether the field's type may hold a key in another spelling than it was sent in.
    #[inline]
    pub fn respells<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        _: fn(&mut crate::Reader<'_>) -> Option<D>,
        _: fn(&mut C::Model, T),
    ) -> bool {
        T::respells()
    }

    /// A key as the model would have it. One that does not fit stays, and is refused later.
    pub fn respelt<D: Decode, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        key: D,
        _: fn(&mut C::Model, T),
    ) -> D {
        let json = T::respells().then(|| T::respelt(&key)).flatten();
        json.and_then(|json| read::document(&json, Limits::new(), D::decode).ok()).unwrap_or(key)
    }
}

/// Hands `store` the value, if it is to be stored, with what stays and what has been converted.
#[inline(always)]
fn take<D, R>(
    given: Given<D>,
    proof: Proof<'_>,
    store: impl FnOnce(D, &Keep, Proof<'_>) -> Option<R>,
) -> Option<R> {
    match given.0 {
        Held::Absent => None,
        Held::Valid(value) => store(value, &Keep::Nothing, proof),
        Held::Marked(marked) => take_marked(marked, proof, store),
    }
}

#[inline(never)]
#[expect(clippy::boxed_local, reason = "the box is freed here, out of line")]
fn take_marked<D, R>(
    marked: Box<Marked<D>>,
    proof: Proof<'_>,
    store: impl FnOnce(D, &Keep, Proof<'_>) -> Option<R>,
) -> Option<R> {
    let (value, mut details) = marked.into_stored()?;
    let (keep, proof) = match details.as_deref_mut() {
        Some(Details { keep, conversions, .. }) => (&*keep, proof.or_own(conversions)),
        None => (&Keep::Nothing, proof),
    };
    store(value, keep, proof)
}

#[inline]
fn assign<S, D, How>(
    field: &mut impl Fits<S, D, How>,
    value: D,
    keep: &Keep,
    proof: Proof<'_>,
) -> Option<()> {
    (!matches!(keep, Keep::All)).then(|| field.assign(value, keep, proof))
}

pub(crate) fn assigned<S, D, How, T: Fits<S, D, How>>(
    mut field: T,
    value: D,
    keep: &Keep,
    proof: Proof<'_>,
) -> T {
    assign(&mut field, value, keep, proof);
    field
}
