//! Between the values of a schema and the types that a model has for them.
//!
//! Writing goes through `output::Writes`, and storing through [`FromScalar`]. Each has impls for a
//! few basic types, and reaches all others through [`Converts`] or through `Deref`.

mod built_in;
#[cfg(feature = "chrono")]
mod chrono;
#[cfg(feature = "time")]
mod jiff;
mod kept;
mod numbers;
mod scalar;
mod text;
#[cfg(feature = "time-rs")]
mod time;

pub use built_in::{Conversion, Flag, IsSet, NotBuiltIn};
pub use kept::Proof;
pub(crate) use kept::{Conversions, Kept, Results, Spellings};
pub(crate) use numbers::widened;
pub use numbers::{Numeral, Numeric};
pub use scalar::{Enum, FromScalar, WireValue, Wraps};
pub(crate) use text::key_text;
pub use text::{KeyText, Textual};

use crate::{Fault, HookError};

/// A type of a model's field that is written as another, and read from it. Such a type needs no
/// setting in the spec, and works in lists, in maps, as a map's key and as the key of a relation.
///
/// [`converts!`](crate::converts) implements it in one line. A type that has `Deref` and the
/// matching `From` or `TryFrom` works as it is. No type with `Deref` may have this trait, or the
/// compiler finds two ways to write it.
///
/// `By` lets you implement it for a type of another crate: name any type of your own there.
///
/// ```
/// use specwire_runtime::{Converts, Fault, HookError};
///
/// struct Shop;
///
/// impl Converts<Shop> for std::cmp::Ordering {
///     type Wire = i8;
///
///     fn to_wire(&self) -> Result<i8, HookError> {
///         Ok(*self as i8)
///     }
///
///     fn from_wire(sign: i8) -> Result<Self, Fault> {
///         Ok(sign.cmp(&0))
///     }
/// }
/// ```
pub trait Converts<By = ()>: Sized {
    /// Any type that a model could have in its place, such as `i64`, `String` or `DateTime`.
    type Wire;

    /// Whether `from_wire` is cheap and always gives the same answer. It is then run again when the
    /// value is stored, and otherwise its result is kept.
    #[doc(hidden)]
    const IS_REPEATABLE: bool = false;

    /// Whether a repeatable `from_wire` also takes every value, so that validation need not run it.
    #[doc(hidden)]
    const IS_TOTAL: bool = false;

    /// For output.
    ///
    /// # Errors
    ///
    /// The value cannot be written. That stops the output.
    fn to_wire(&self) -> Result<Self::Wire, HookError>;

    /// For input. It runs once, while the request is validated. For a `key`, it also runs to tell
    /// which model is meant.
    ///
    /// # Errors
    ///
    /// The fault is reported at the value.
    fn from_wire(wire: Self::Wire) -> Result<Self, Fault>;
}

/// Lets a model have a type of your own or of another crate, as [`Converts`] does.
///
/// ```
/// # use std::net::{Ipv4Addr, SocketAddr};
/// # use std::panic::AssertUnwindSafe;
/// pub struct UserId(i64);
///
/// // By its one field.
/// specwire_runtime::converts!(UserId(i64));
/// // By `FromStr` and `Display`.
/// specwire_runtime::converts!(SocketAddr as str);
/// // By `From` or `TryFrom`, in both directions, and `Clone`.
/// specwire_runtime::converts!(Ipv4Addr as u32);
/// // By `Deref`, and this function where the type has no `From`.
/// specwire_runtime::converts!(AssertUnwindSafe<i64>, wrap = AssertUnwindSafe);
/// ```
#[macro_export]
macro_rules! converts {
    (@impl $model:ty, $wire:ty, $is_wrapper:literal, $to_wire:expr, $from_wire:expr) => {
        const _: () = {
            #[allow(unused_imports)]
            use $crate::generated::NotBuiltIn as _;

            pub struct ThisCrate;

            const IS_NEEDED: bool = !<$crate::generated::Conversion<$model, $wire>>::IS_BUILT_IN;

            // With two ways to convert one type, the compiler could choose neither.
            impl $crate::Converts<ThisCrate> for $model
            where
                for<'a> $crate::generated::Flag<IS_NEEDED>: $crate::generated::IsSet,
            {
                type Wire = $wire;
                const IS_REPEATABLE: bool = $is_wrapper;
                const IS_TOTAL: bool = $is_wrapper;

                fn to_wire(&self) -> ::core::result::Result<$wire, $crate::HookError> {
                    $crate::generated::or_failure($to_wire(self))
                }

                fn from_wire(wire: $wire) -> ::core::result::Result<Self, $crate::Fault> {
                    $crate::generated::or_fault($from_wire(wire))
                }
            }
        };
    };
    ($($model:ident)::+ ($wire:ty)) => {
        $crate::converts!(@impl $($model)::+, $wire, true,
            |own: &Self| <$wire as ::core::convert::TryFrom<$wire>>::try_from(::core::clone::Clone::clone(&own.0)),
            |wire| ::core::result::Result::<Self, $crate::Fault>::Ok(Self(wire)));
    };
    ($model:ty, wrap = $wrap:expr) => {
        const _: () = {
            pub struct ThisCrate;

            impl $crate::generated::Wraps<ThisCrate> for $model {
                fn wrap(target: Self::Target) -> Self {
                    $wrap(target)
                }
            }
        };
    };
    ($model:ty as str) => {
        $crate::converts!(@impl $model, ::std::string::String, false,
            |own: &Self| ::core::result::Result::<_, $crate::Fault>::Ok(::std::string::ToString::to_string(own)),
            |wire: ::std::string::String| wire.parse::<Self>());
    };
    ($model:ty as $wire:ty) => {
        $crate::converts!(@impl $model, $wire, false,
            |own: &Self| ::core::convert::TryInto::<$wire>::try_into(::core::clone::Clone::clone(own)),
            ::core::convert::TryInto::<Self>::try_into);
    };
}

/// The error of a conversion as a fault. One that is a [`Fault`] already keeps its code.
pub fn or_fault<T, E: std::fmt::Display + 'static>(outcome: Result<T, E>) -> Result<T, Fault> {
    outcome.map_err(|error| match (&error as &dyn std::any::Any).downcast_ref::<Fault>() {
        Some(fault) => fault.clone(),
        None => Fault::invalid(error.to_string()),
    })
}

/// The error of a conversion as the failure of an output.
pub fn or_failure<T, E: std::fmt::Display>(outcome: Result<T, E>) -> Result<T, HookError> {
    outcome.map_err(|error| error.to_string().into())
}

/// Implements [`Converts`] for the types of dates and times.
#[cfg(feature = "time")]
macro_rules! conversions {
    ($($(#[$doc:meta])* $model:ty as $wire:ty {
        |$own:ident| $to_wire:expr, |$sent:ident| $from_wire:expr $(,)?
    })*) => {$(
        $(#[$doc])*
        impl $crate::Converts for $model {
            type Wire = $wire;
            const IS_REPEATABLE: bool = true;

            fn to_wire(&self) -> Result<$wire, $crate::HookError> {
                let $own = self;
                $to_wire
            }

            #[inline]
            fn from_wire($sent: $wire) -> Result<Self, $crate::Fault> {
                $from_wire
            }
        }
    )*};
}
#[cfg(feature = "time")]
use conversions;

/// Lets plain types have a type that converts to one of the runtime's, and drafts too.
#[cfg(any(feature = "chrono", feature = "time-rs"))]
macro_rules! on_the_wire {
    ($($model:ty as $wire:ty),*) => {$(
        impl $crate::Decode for $model {
            fn decode(r: &mut $crate::Reader<'_>) -> Option<Self> {
                r.convert(<Self as $crate::Converts>::from_wire)
            }
        }

        impl $crate::Encode for $model {
            fn encode(&self, w: &mut $crate::Writer) {
                match <Self as $crate::Converts>::to_wire(self) {
                    Ok(wire) => w.write(&wire),
                    Err(error) => w.fail(error),
                }
            }
        }

        impl $crate::serializer::convert::Textual for $model {}

        #[diagnostic::do_not_recommend]
        impl $crate::serializer::convert::FromScalar<$model, $crate::serializer::output::Converted> for $wire {
            fn convert(value: $model, _: $crate::serializer::convert::Proof<'_>) -> Result<Self, $crate::Fault> {
                $crate::serializer::convert::or_fault(<$model as $crate::Converts>::to_wire(&value))
            }
        }
    )*};
}
#[cfg(any(feature = "chrono", feature = "time-rs"))]
use on_the_wire;
