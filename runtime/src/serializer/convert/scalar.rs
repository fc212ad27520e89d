//! Storing a string, a number or a boolean in the type that a model has for it.

use std::any::TypeId;
use std::convert::Infallible;
use std::fmt::Display;
use std::marker::PhantomData;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::ops::Deref;
use std::rc::Rc;

use super::{Converts, Proof, or_fault};
use crate::serializer::input::present;
use crate::serializer::output::{ByConverts, Converted, Same, Via};
use crate::{Encode, Fault, Maybe, Writer};

/// The type that a draft has for a scalar.
pub trait WireValue: Clone + Encode {}

impl<D: Clone + Encode> WireValue for D {}

/// A generated enum.
pub trait Enum: WireValue {}

/// A type of a model that a `D` from a request can be stored in. `How` only keeps the impls apart.
pub trait FromScalar<D: WireValue, How>: Sized {
    /// Whether it needs the digits of a number as the request has them, which a float has lost.
    const NEEDS_SPELLING: bool = false;

    /// # Errors
    ///
    /// The value does not fit.
    fn convert(value: D, proof: Proof<'_>) -> Result<Self, Fault>;

    /// Makes sure that `stored` cannot fail.
    ///
    /// # Errors
    ///
    /// As for `convert`.
    #[inline]
    fn check(value: &D, proof: Proof<'_>) -> Result<(), Fault> {
        Self::convert(value.clone(), proof).map(drop)
    }

    /// Whether `check` runs nothing of the application's, and keeps nothing.
    #[inline(always)]
    fn is_pure() -> bool {
        true
    }

    /// For a value that has passed `check`.
    #[inline]
    fn stored(value: D, proof: Proof<'_>) -> Self {
        present(Self::convert(value, proof).ok())
    }

    /// Whether two values may become one, as in a type that makes its text lower case.
    #[inline]
    fn respells() -> bool {
        false
    }

    /// Writes it as a `D`, or else nothing. Only the keys of a type that `respells` go this way.
    fn write_back(&self, _: &mut Writer) {}
}

/// A `check` that keeps its result for [`kept`].
pub(super) fn keep<T: FromScalar<D, How> + Send + 'static, D: WireValue, How>(
    value: &D,
    proof: Proof<'_>,
) -> Result<(), Fault> {
    T::convert(value.clone(), proof).map(|result| proof.keep(value, result))
}

pub(super) fn kept<T: FromScalar<D, How> + 'static, D: WireValue, How>(
    value: D,
    proof: Proof<'_>,
) -> T {
    present(proof.take(&value).or_else(|| T::convert(value, proof).ok()))
}

#[inline(always)]
pub(super) fn is_infallible<Error: 'static>() -> bool {
    TypeId::of::<Error>() == TypeId::of::<Infallible>()
}

#[diagnostic::do_not_recommend]
impl<D: WireValue, By, How, T> FromScalar<D, ByConverts<By, How>> for T
where
    T: Converts<By, Wire: FromScalar<D, How>> + Send + 'static,
{
    const NEEDS_SPELLING: bool = T::Wire::NEEDS_SPELLING;

    #[inline]
    fn convert(value: D, proof: Proof<'_>) -> Result<Self, Fault> {
        T::from_wire(T::Wire::convert(value, proof)?)
    }

    #[inline]
    fn check(value: &D, proof: Proof<'_>) -> Result<(), Fault> {
        match (T::IS_REPEATABLE, T::IS_TOTAL) {
            (true, true) => T::Wire::check(value, proof),
            (true, false) => {
                <T as FromScalar<D, ByConverts<By, How>>>::convert(value.clone(), proof).map(drop)
            }
            (false, _) => keep::<T, D, ByConverts<By, How>>(value, proof),
        }
    }

    #[inline(always)]
    fn is_pure() -> bool {
        T::IS_REPEATABLE && T::Wire::is_pure()
    }

    #[inline]
    fn stored(value: D, proof: Proof<'_>) -> Self {
        match T::IS_REPEATABLE {
            true => present(T::from_wire(T::Wire::stored(value, proof)).ok()),
            false => kept::<T, D, ByConverts<By, How>>(value, proof),
        }
    }

    #[inline]
    fn respells() -> bool {
        !T::IS_REPEATABLE || T::Wire::respells()
    }

    fn write_back(&self, w: &mut Writer) {
        match self.to_wire() {
            Ok(wire) => wire.write_back(w),
            Err(error) => w.fail(error),
        }
    }
}

/// The type has `Deref`, and `From` or `TryFrom` for its target.
pub struct Wrapper<How>(PhantomData<How>);

#[diagnostic::do_not_recommend]
impl<D: WireValue, How, T: FromScalar<D, How>, P> FromScalar<D, Wrapper<How>> for P
where
    P: Deref<Target = T> + TryFrom<T, Error: Display + 'static> + Send + 'static,
{
    const NEEDS_SPELLING: bool = T::NEEDS_SPELLING;

    fn convert(value: D, proof: Proof<'_>) -> Result<Self, Fault> {
        or_fault(P::try_from(T::convert(value, proof)?))
    }

    fn check(value: &D, proof: Proof<'_>) -> Result<(), Fault> {
        match is_infallible::<P::Error>() {
            true => T::check(value, proof),
            false => keep::<P, D, Wrapper<How>>(value, proof),
        }
    }

    fn is_pure() -> bool {
        is_infallible::<P::Error>() && T::is_pure()
    }

    fn stored(value: D, proof: Proof<'_>) -> Self {
        match is_infallible::<P::Error>() {
            true => present(P::try_from(T::stored(value, proof)).ok()),
            false => kept::<P, D, Wrapper<How>>(value, proof),
        }
    }

    fn respells() -> bool {
        true
    }

    fn write_back(&self, w: &mut Writer) {
        T::write_back(self, w);
    }
}

/// Stands in for the `From` that a type with `Deref` lacks. `By` is as for [`Converts`].
pub trait Wraps<By>: Deref<Target: Sized> {
    /// The value that derefs to this one.
    fn wrap(target: Self::Target) -> Self;
}

/// The type has [`Wraps`].
pub struct ByWraps<By, How>(PhantomData<(By, How)>);

#[diagnostic::do_not_recommend]
impl<D: WireValue, By, How, T: FromScalar<D, How>, P> FromScalar<D, ByWraps<By, How>> for P
where
    P: Wraps<By, Target = T>,
{
    const NEEDS_SPELLING: bool = T::NEEDS_SPELLING;

    fn convert(value: D, proof: Proof<'_>) -> Result<Self, Fault> {
        T::convert(value, proof).map(P::wrap)
    }

    fn check(value: &D, proof: Proof<'_>) -> Result<(), Fault> {
        T::check(value, proof)
    }

    fn is_pure() -> bool {
        T::is_pure()
    }

    fn stored(value: D, proof: Proof<'_>) -> Self {
        P::wrap(T::stored(value, proof))
    }

    fn respells() -> bool {
        true
    }

    fn write_back(&self, w: &mut Writer) {
        T::write_back(self, w);
    }
}

macro_rules! holders {
    ($($holder:ty = $new:path, $held:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<D: WireValue, How, T: FromScalar<D, How>> FromScalar<D, Via<How>> for $holder {
            const NEEDS_SPELLING: bool = T::NEEDS_SPELLING;

            fn convert(value: D, proof: Proof<'_>) -> Result<Self, Fault> {
                T::convert(value, proof).map($new)
            }

            #[inline]
            fn check(value: &D, proof: Proof<'_>) -> Result<(), Fault> {
                T::check(value, proof)
            }

            #[inline(always)]
            fn is_pure() -> bool {
                T::is_pure()
            }

            #[inline]
            fn stored(value: D, proof: Proof<'_>) -> Self {
                $new(T::stored(value, proof))
            }

            #[inline]
            fn respells() -> bool {
                T::respells()
            }

            fn write_back(&self, w: &mut Writer) {
                let held: fn(&Self) -> Option<&T> = $held;
                held(self).inspect(|value| value.write_back(w));
            }
        }
    )*};
}

// An `Rc` is not `Send`, and so is no `Wrapper`.
holders! {
    Option<T> = Some, Option::as_ref;
    Maybe<T> = Maybe::Value, Maybe::value;
    Rc<T> = Rc::new, |own| Some(own);
}

macro_rules! by_from {
    (@one [$($generics:tt)*] $wire:ty, $field:ty, $how:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> FromScalar<$wire, $how> for $field {
            #[inline]
            fn convert(value: $wire, _: Proof<'_>) -> Result<Self, Fault> {
                Ok(value.into())
            }

            #[inline]
            fn check(_: &$wire, _: Proof<'_>) -> Result<(), Fault> {
                Ok(())
            }
        }
    };
    ($($wire:ty => $field:ty;)*) => {$(by_from!(@one [] $wire, $field, Converted);)*};
}

by_from!(@one [E: Enum] E, E, Same);
by_from! {
    bool => bool;
    String => std::path::PathBuf;
    IpAddr => IpAddr;
    Ipv4Addr => Ipv4Addr;
    Ipv4Addr => IpAddr;
    Ipv6Addr => Ipv6Addr;
    Ipv6Addr => IpAddr;
}
#[cfg(feature = "base64")]
by_from!(crate::Bytes => Vec<u8>;);
#[cfg(feature = "file")]
by_from!(crate::File => crate::File; crate::File => Vec<u8>;);
#[cfg(feature = "time")]
by_from! {
    crate::Date => crate::Date;
    crate::DateTime => crate::DateTime;
    crate::Duration => crate::Duration;
    crate::Time => crate::Time;
}
#[cfg(feature = "uri")]
by_from!(crate::Uri => crate::Uri;);
#[cfg(feature = "uuid")]
by_from!(crate::Uuid => crate::Uuid;);

#[cfg(feature = "url")]
#[diagnostic::do_not_recommend]
impl FromScalar<crate::Uri, Converted> for url::Url {
    fn convert(uri: crate::Uri, _: Proof<'_>) -> Result<Self, Fault> {
        or_fault(Self::try_from(&uri))
    }
}
