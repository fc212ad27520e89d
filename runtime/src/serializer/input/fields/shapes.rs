//! The shapes of values, and the types that can hold those which are no collections.
//!
//! A shape says how a draft's value is stored, which its type alone does not: a `Vec<u8>` may be a
//! list of numbers or the result of a codec. `Option`, `Box`, `Vec`, arrays and `Map` are shapes too.

use std::marker::PhantomData;
use std::ops::Deref;

use super::{Fit, Fitting};
use crate::serializer::convert::{FromScalar, Proof, WireValue};
use crate::serializer::input::draft::Base;
use crate::serializer::input::keep::Keep;
use crate::serializer::input::present;
use crate::serializer::output::{Same, Via};
use crate::{Codec, Link, Map, Maybe};

/// A string, a number or a boolean.
pub struct Scalar;
/// A value that is stored as it is.
pub struct Exact;
/// A draft, which becomes a model.
pub struct Nested;
/// A relation, of which the model has the key.
pub struct Key<S>(PhantomData<S>);
/// A relation, of which the model has the related model.
pub struct Related;
/// A relation's key that the model has as a codec makes it.
pub struct Coded<C>(PhantomData<C>);

/// A type of a model's field that can hold a `D` of the shape `S`. `How` keeps the impls apart.
pub trait Fits<S, D, How>: Sized {
    /// Whether it can have more than the schema names, which storing must leave there.
    #[doc(hidden)]
    const HAS_MORE: bool = false;

    /// Makes sure that the value can be stored, less what is kept of the stored one.
    #[doc(hidden)]
    fn check(value: &mut D, keep: &Keep, f: &mut Fitting<'_>);

    /// Whether it is plain that `check` would find no fault, and keep nothing.
    #[inline(always)]
    #[doc(hidden)]
    fn plainly_fits(_: &D) -> bool {
        false
    }

    /// The field's value.
    #[doc(hidden)]
    fn stored(value: D, proof: Proof<'_>) -> Self;

    /// Stores the value, beside what is to be kept.
    #[inline]
    #[doc(hidden)]
    fn assign(&mut self, value: D, _: &Keep, proof: Proof<'_>) {
        *self = Self::stored(value, proof);
    }

    /// If the value changes a stored model where that is: the model's index in its list. Such a
    /// value can only be assigned.
    #[inline]
    #[doc(hidden)]
    fn place(_: &mut D) -> Option<usize> {
        None
    }

    /// As [`FromScalar::respells`].
    #[inline]
    #[doc(hidden)]
    fn respells() -> bool {
        false
    }

    /// The JSON of what a value would be stored as.
    #[doc(hidden)]
    fn respelt(_: &D) -> Option<String> {
        None
    }
}

/// A draft that stands inside another.
pub trait IntoModel: Fit {
    /// The model that it has changed or made.
    fn into_model(self, proof: Proof<'_>) -> Self::Model;

    /// As [`Fits::place`].
    #[inline]
    fn place(&mut self) -> Option<usize> {
        if let Base::Stored(place) = self.draft()?.base { Some(place) } else { None }
    }

    /// Puts a new model in place of one, unless it was to change a model that is no longer there.
    #[inline]
    fn replace(mut self, model: &mut Self::Model, proof: Proof<'_>) {
        if self.place().is_none() {
            *model = self.into_model(proof);
        }
    }
}

impl<D: WireValue, How, T: FromScalar<D, How>> Fits<Scalar, D, How> for T {
    #[inline]
    fn check(value: &mut D, _: &Keep, f: &mut Fitting<'_>) {
        if T::NEEDS_SPELLING {
            f.note_spellings();
        }
        f.leaf(|proof| T::check(value, proof));
    }

    #[inline(always)]
    fn plainly_fits(value: &D) -> bool {
        T::is_pure() && !T::NEEDS_SPELLING && T::check(value, Proof::NONE).is_ok()
    }

    #[inline]
    fn stored(value: D, proof: Proof<'_>) -> Self {
        T::stored(value, proof)
    }

    #[inline]
    fn respells() -> bool {
        T::respells()
    }

    fn respelt(value: &D) -> Option<String> {
        let converted = T::convert(value.clone(), Proof::NONE).ok()?;
        crate::json::write::text(|w| converted.write_back(w)).ok()
    }
}

impl<T> Fits<Exact, T, Same> for T {
    #[inline]
    fn check(_: &mut T, _: &Keep, _: &mut Fitting<'_>) {}

    #[inline(always)]
    fn plainly_fits(_: &T) -> bool {
        true
    }

    #[inline]
    fn stored(value: T, _: Proof<'_>) -> Self {
        value
    }
}

impl<C: IntoModel<Model = M>, M> Fits<Nested, C, Same> for M {
    #[inline]
    fn check(changes: &mut C, _: &Keep, f: &mut Fitting<'_>) {
        f.nested(changes);
    }

    #[inline]
    fn stored(changes: C, proof: Proof<'_>) -> Self {
        changes.into_model(proof)
    }

    #[inline]
    fn assign(&mut self, mut changes: C, _: &Keep, proof: Proof<'_>) {
        match changes.place() {
            Some(_) => changes.apply_with(self, proof),
            None => *self = changes.into_model(proof),
        }
    }

    #[inline]
    fn place(changes: &mut C) -> Option<usize> {
        changes.place()
    }
}

impl<K, M> Fits<Related, Link<K, M>, Same> for M {
    #[inline]
    fn check(_: &mut Link<K, M>, _: &Keep, _: &mut Fitting<'_>) {}

    #[inline]
    fn stored(link: Link<K, M>, _: Proof<'_>) -> Self {
        link.into_model()
    }
}

impl<S, K, M, How, T: Fits<S, K, How>> Fits<Key<S>, Link<K, M>, How> for T {
    #[inline]
    fn check(link: &mut Link<K, M>, keep: &Keep, f: &mut Fitting<'_>) {
        T::check(&mut link.key, keep, f);
    }

    #[inline]
    fn stored(link: Link<K, M>, proof: Proof<'_>) -> Self {
        T::stored(link.key, proof)
    }
}

/// Keeps the results of two codecs for one type apart.
struct Decoded<C: Codec>(C::Model);

impl<C, How, T: Fits<Exact, C::Model, How>> Fits<Coded<C>, C::Wire, How> for T
where
    C: Codec<Wire: WireValue, Model: Send> + 'static,
{
    #[inline]
    fn check(key: &mut C::Wire, _: &Keep, f: &mut Fitting<'_>) {
        f.leaf(|proof| {
            let decoded = Decoded::<C>(C::from_wire(key.clone())?);
            proof.keep(key, decoded);
            Ok(())
        });
    }

    #[inline]
    fn stored(key: C::Wire, proof: Proof<'_>) -> Self {
        let kept = proof.take::<Decoded<C>>(&key).map(|own| own.0);
        T::stored(present(kept.or_else(|| C::from_wire(key).ok())), proof)
    }
}

/// The draft has the value in a box, and the model in this way.
pub struct Unboxed<How>(PhantomData<How>);

impl<S, D, How, T: Fits<S, D, How>> Fits<Box<S>, Box<D>, Unboxed<How>> for T {
    const HAS_MORE: bool = T::HAS_MORE;

    #[inline]
    fn check(value: &mut Box<D>, keep: &Keep, f: &mut Fitting<'_>) {
        T::check(value, keep, f);
    }

    #[inline]
    fn stored(value: Box<D>, proof: Proof<'_>) -> Self {
        T::stored(*value, proof)
    }

    #[inline]
    fn assign(&mut self, value: Box<D>, keep: &Keep, proof: Proof<'_>) {
        T::assign(self, *value, keep, proof);
    }

    #[inline]
    fn place(value: &mut Box<D>) -> Option<usize> {
        T::place(value)
    }
}

/// Gives an empty field a value, unless that was to change a model which is no longer there.
#[inline]
pub(crate) fn fill<D, T>(
    field: &mut T,
    mut value: D,
    stored: impl FnOnce(D) -> T,
    place: impl FnOnce(&mut D) -> Option<usize>,
) {
    if place(&mut value).is_none() {
        *field = stored(value);
    }
}

macro_rules! optional_fields {
    ($($field:ident: $some:path, $null:path;)*) => {$(
        impl<S, D, How, T: Fits<S, D, How>> Fits<Option<S>, Option<D>, (How,)> for $field<T> {
            const HAS_MORE: bool = T::HAS_MORE;

            #[inline]
            fn check(value: &mut Option<D>, keep: &Keep, f: &mut Fitting<'_>) {
                value.iter_mut().for_each(|value| T::check(value, keep, f));
            }

            #[inline(always)]
            fn plainly_fits(value: &Option<D>) -> bool {
                value.as_ref().is_none_or(T::plainly_fits)
            }

            #[inline]
            fn stored(value: Option<D>, proof: Proof<'_>) -> Self {
                value.map_or($null, |value| $some(T::stored(value, proof)))
            }

            #[inline]
            fn assign(&mut self, value: Option<D>, keep: &Keep, proof: Proof<'_>) {
                match (self, value) {
                    ($some(held), Some(value)) => held.assign(value, keep, proof),
                    (field, Some(value)) => fill(field, value, |value| $some(T::stored(value, proof)), T::place),
                    (field, None) => *field = $null,
                }
            }

            #[inline]
            fn place(value: &mut Option<D>) -> Option<usize> {
                T::place(value.as_mut()?)
            }
        }

        optional_fields!(@present $field, $some: [] Exact, [] Nested, [] Related, [S] Vec<S>, [S, const N: usize] [S; N], [S] Map<S>);
    )*};
    (@present $field:ident, $some:path: $([$($generics:tt)*] $shape:ty),*) => {$(
        impl<D, How, T: Fits<$shape, D, How>, $($generics)*> Fits<$shape, D, Via<How>> for $field<T> {
            const HAS_MORE: bool = T::HAS_MORE;

            #[inline]
            fn check(value: &mut D, keep: &Keep, f: &mut Fitting<'_>) {
                T::check(value, keep, f);
            }

            #[inline]
            fn stored(value: D, proof: Proof<'_>) -> Self {
                $some(T::stored(value, proof))
            }

            #[inline]
            fn assign(&mut self, value: D, keep: &Keep, proof: Proof<'_>) {
                match self {
                    $some(held) => held.assign(value, keep, proof),
                    _ => fill(self, value, |value| $some(T::stored(value, proof)), T::place),
                }
            }

            #[inline]
            fn place(value: &mut D) -> Option<usize> {
                T::place(value)
            }
        }
    )*};
}

optional_fields! {
    Option: Some, None;
    Maybe: Maybe::Value, Maybe::Null;
}

/// The type has `Deref`, and `From` for its target, as `Box` and sqlx's `Json` do.
pub struct Pointer<How>(PhantomData<How>);

// The target is no parameter of its own: the compiler would then look for one that fits before it
// sees that a type has no `Deref`, and never finish.
macro_rules! pointers {
    ($([$($generics:tt)*] $shape:ty $(where $clone:path)?),*) => {$(
        impl<D, How, P, $($generics)*> Fits<$shape, D, Pointer<How>> for P
        where
            P: Deref<Target: Fits<$shape, D, How> $(+ $clone)?> + From<<P as Deref>::Target>,
        {
            const HAS_MORE: bool = P::Target::HAS_MORE;

            #[inline]
            fn check(value: &mut D, keep: &Keep, f: &mut Fitting<'_>) {
                P::Target::check(value, keep, f);
            }

            #[inline]
            fn stored(value: D, proof: Proof<'_>) -> Self {
                P::Target::stored(value, proof).into()
            }

            #[inline]
            fn place(value: &mut D) -> Option<usize> {
                P::Target::place(value)
            }

            $(fn assign(&mut self, mut value: D, keep: &Keep, proof: Proof<'_>) {
                if keep.is_nothing() && !P::Target::HAS_MORE && P::Target::place(&mut value).is_none() {
                    *self = P::Target::stored(value, proof).into();
                    return;
                }
                let mut held = <P::Target as $clone>::clone(self);
                held.assign(value, keep, proof);
                *self = held.into();
            })?
        }
    )*};
}

pointers!(
    [] Exact,
    [] Related,
    [] Nested where Clone,
    [S] Option<S> where Clone,
    [S] Vec<S> where Clone,
    [S, const N: usize] [S; N] where Clone,
    [S] Map<S> where Clone
);
