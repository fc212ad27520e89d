//! How a value is read and checked, where its type alone does not say.
//!
//! The simplest rule is a check function. The others wrap one: `each(nullable(check_max_length_5))`
//! is the rule of a `Vec<Option<String>>`.

use super::Verifier;
use crate::json::check::Json;
use crate::{Decode, Encode, Map, Maybe, Reader};

/// Reads a `T`.
pub trait Rule<T> {
    /// As [`Decode::decode`].
    fn read(&self, r: &mut Reader<'_>) -> Option<T>;
}

/// Judges a `T` that was built by hand.
pub trait Admits<T> {
    /// Whether its JSON is sure to be read without a fault.
    fn admits(&self, value: &T, v: &mut Verifier) -> bool;
}

/// The rule of a value that only has to be of its type.
pub struct Decoded;

impl<T: Decode> Rule<T> for Decoded {
    #[inline(always)]
    fn read(&self, r: &mut Reader<'_>) -> Option<T> {
        T::decode(r)
    }
}

impl<T: Decode + Encode> Admits<T> for Decoded {
    #[inline]
    fn admits(&self, value: &T, v: &mut Verifier) -> bool {
        T::verify(value, v).unwrap_or_else(|| v.decodes_again(value))
    }
}

impl<T: Decode, F: Fn(&mut Json<'_, '_>) + Copy> Rule<T> for F {
    #[inline(always)]
    fn read(&self, r: &mut Reader<'_>) -> Option<T> {
        r.read_by(*self)
    }
}

impl<T: Decode + Encode, F: Fn(&mut Json<'_, '_>)> Admits<T> for F {
    #[inline]
    fn admits(&self, value: &T, v: &mut Verifier) -> bool {
        Decoded.admits(value, v) && v.passes(value, self)
    }
}

pub struct Checked<R, F>(R, F);

/// A rule for what is inside a value, and a check of the whole.
pub fn checked<R, F: Fn(&mut Json<'_, '_>)>(inside: R, check: F) -> Checked<R, F> {
    Checked(inside, check)
}

impl<T: Decode, R: Rule<T>, F: Fn(&mut Json<'_, '_>)> Rule<T> for Checked<R, F> {
    #[inline]
    fn read(&self, r: &mut Reader<'_>) -> Option<T> {
        let start = r.start();
        let value = self.0.read(r);
        r.check_value(start, &value, &self.1);
        value
    }
}

impl<T: Decode + Encode, R: Admits<T>, F: Fn(&mut Json<'_, '_>)> Admits<T> for Checked<R, F> {
    fn admits(&self, value: &T, v: &mut Verifier) -> bool {
        self.0.admits(value, v) && v.passes(value, &self.1)
    }
}

pub struct Each<R>(R);

/// A rule for each item of a list, or each value of a map.
pub fn each<R>(rule: R) -> Each<R> {
    Each(rule)
}

macro_rules! collections {
    ($([$($generics:tt)*] $collection:ty: $read:ident, $values:ident;)*) => {$(
        impl<T, R: Rule<T>, $($generics)*> Rule<$collection> for Each<R> {
            #[inline]
            fn read(&self, r: &mut Reader<'_>) -> Option<$collection> {
                r.$read(|r| self.0.read(r))
            }
        }

        impl<T, R: Admits<T>, $($generics)*> Admits<$collection> for Each<R> {
            fn admits(&self, all: &$collection, v: &mut Verifier) -> bool {
                v.all(all.$values(), |value, v| Some(self.0.admits(value, v))) == Some(true)
            }
        }
    )*};
}
collections! {
    [] Vec<T>: list, iter;
    [const N: usize] [T; N]: array, iter;
    [] Map<T>: map, values;
}

pub struct Nullable<R>(R);

/// A rule for a value that is not null.
pub fn nullable<R>(rule: R) -> Nullable<R> {
    Nullable(rule)
}

impl<T, R: Rule<T>> Rule<Option<T>> for Nullable<R> {
    #[inline]
    fn read(&self, r: &mut Reader<'_>) -> Option<Option<T>> {
        r.nullable(|r| self.0.read(r))
    }
}

impl<T, R: Admits<T>> Admits<Option<T>> for Nullable<R> {
    #[inline]
    fn admits(&self, value: &Option<T>, v: &mut Verifier) -> bool {
        value.as_ref().is_none_or(|value| self.0.admits(value, v))
    }
}

impl<T, R: Admits<T>> Admits<Maybe<T>> for Nullable<R> {
    #[inline]
    fn admits(&self, value: &Maybe<T>, v: &mut Verifier) -> bool {
        value.value().is_none_or(|value| self.0.admits(value, v))
    }
}

pub struct ReadWith<F>(F);

/// A rule that is a function, as for a value that is cleaned while it is read.
pub fn read_with<T, F: Fn(&mut Reader<'_>) -> Option<T>>(read: F) -> ReadWith<F> {
    ReadWith(read)
}

impl<T, F: Fn(&mut Reader<'_>) -> Option<T>> Rule<T> for ReadWith<F> {
    #[inline(always)]
    fn read(&self, r: &mut Reader<'_>) -> Option<T> {
        self.0(r)
    }
}

impl<T, F> Admits<T> for ReadWith<F> {
    /// Only reading can tell.
    fn admits(&self, _: &T, _: &mut Verifier) -> bool {
        false
    }
}

#[doc(hidden)]
impl Reader<'_> {
    /// Reads a property into its variable, which is `None` since no key is read twice. The fields
    /// of one type and rule share one copy of this, which keeps a large spec quick to build.
    pub fn fill<T>(&mut self, variable: &mut Option<T>, rule: impl Rule<T>) {
        std::mem::forget(std::mem::replace(variable, rule.read(self)));
    }
}
