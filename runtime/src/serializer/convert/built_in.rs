//! Conversions that a program may also ask for with `converts!`, which then has nothing to do.

use std::marker::PhantomData;
use std::num::NonZero;

use super::Converts;
use crate::{Fault, HookError};

/// From a model's type to the one that it is written as.
pub struct Conversion<Model, Wire>(PhantomData<(Model, Wire)>);

/// Answers for each [`Conversion`] that has no constant of its own.
pub trait NotBuiltIn {
    /// Whether the runtime makes it without `converts!`.
    const IS_BUILT_IN: bool = false;
}

impl<Model, Wire> NotBuiltIn for Conversion<Model, Wire> {}

/// A constant as a type, for a `where` clause.
pub struct Flag<const IS_SET: bool>;

/// The [`Flag`] is true.
pub trait IsSet {}

impl IsSet for Flag<true> {}

macro_rules! non_zero {
    ($($integer:ty)*) => {$(
        impl Converts for NonZero<$integer> {
            type Wire = $integer;
            const IS_REPEATABLE: bool = true;

            #[inline]
            fn to_wire(&self) -> Result<$integer, HookError> {
                Ok(self.get())
            }

            #[inline]
            fn from_wire(wire: $integer) -> Result<Self, Fault> {
                Self::new(wire).ok_or_else(|| Fault::invalid("Must not be zero."))
            }
        }

        #[allow(missing_docs, reason = "`NotBuiltIn` documents it")]
        impl Conversion<NonZero<$integer>, $integer> {
            pub const IS_BUILT_IN: bool = true;
        }
    )*};
}
non_zero!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

#[cfg(feature = "decimal")]
#[allow(missing_docs, reason = "`NotBuiltIn` documents it")]
impl Conversion<crate::Decimal, String> {
    pub const IS_BUILT_IN: bool = true;
}
