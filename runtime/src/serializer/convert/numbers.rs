//! Storing any number in any type of number. What does not fit is a fault, and is never rounded.

use std::borrow::Cow;

use super::{FromScalar, KeyText, Proof, WireValue};
use crate::json::number::{Bound, Exact};
use crate::{Code, Fault, Writer};

/// The value of a number.
pub enum Numeral {
    /// It is whole.
    Integer(i128),
    /// It means its shortest spelling: `0.1` is one tenth.
    Float(f64),
    /// It is written out, as JSON writes numbers.
    Digits(String),
}

/// A value that a model may hold as a number.
pub trait Numeric: WireValue {
    /// Whether decoding may have rounded it.
    const IS_ROUNDED: bool = false;

    /// # Errors
    ///
    /// It is a map's key, and no number.
    fn numeral(&self) -> Result<Numeral, Fault>;
}

macro_rules! numeric_integers {
    ($($integer:ty)*) => {$(
        impl Numeric for $integer {
            #[inline]
            fn numeral(&self) -> Result<Numeral, Fault> {
                Ok(Numeral::Integer((*self).into()))
            }
        }
    )*};
}
numeric_integers!(i8 i16 i32 i64 i128 u8 u16 u32 u64);

impl<T: Numeric + std::fmt::Display> Numeric for crate::Text<T> {
    fn numeral(&self) -> Result<Numeral, Fault> {
        self.0.numeral()
    }
}

impl Numeric for KeyText {
    fn numeral(&self) -> Result<Numeral, Fault> {
        self.0.parse().map(Numeral::Integer).map_err(|_| Fault::invalid("Expected an integer."))
    }
}

impl Numeric for f64 {
    const IS_ROUNDED: bool = true;

    #[inline]
    fn numeral(&self) -> Result<Numeral, Fault> {
        let finite = self.is_finite().then_some(Numeral::Float(*self));
        finite.ok_or_else(|| Fault::invalid("Expected a finite number."))
    }
}

impl Numeric for f32 {
    fn numeral(&self) -> Result<Numeral, Fault> {
        widened(*self).numeral()
    }
}

#[cfg(feature = "decimal")]
impl Numeric for crate::Decimal {
    fn numeral(&self) -> Result<Numeral, Fault> {
        Ok(Numeral::Digits(self.to_string()))
    }
}

#[cfg(feature = "decimal")]
impl Numeric for crate::DecimalNumber {
    fn numeral(&self) -> Result<Numeral, Fault> {
        self.0.numeral()
    }
}

/// By way of its shortest spelling, so that 0.1 stays 0.1.
pub(crate) fn widened(float: f32) -> f64 {
    zmij::Buffer::new().format(float).parse().unwrap_or(float.into())
}

fn too_precise() -> Fault {
    Fault::new(Code::MaxDigits, "This number has more digits than can be stored.")
}

fn is_same(left: &str, right: &str) -> bool {
    Exact::new(left).compare(&Exact::new(right)).is_eq()
}

impl Numeral {
    fn digits(self, proof: Proof<'_>) -> Result<Cow<'_, str>, Fault> {
        Ok(match self {
            Self::Integer(integer) => integer.to_string().into(),
            Self::Digits(digits) => digits.into(),
            Self::Float(float) => match proof.spelling(float) {
                Some(spelling) => spelling.ok_or_else(too_precise)?.into(),
                None => zmij::Buffer::new().format(float).to_owned().into(),
            },
        })
    }

    #[inline]
    fn into_integer(self, min: i128, max: i128, proof: Proof<'_>) -> Result<i128, Fault> {
        match self {
            Self::Integer(integer) if (min..=max).contains(&integer) => Ok(integer),
            other => integer_of(&other.digits(proof)?, Bound::Integer(min), Bound::Integer(max)),
        }
    }

    #[inline]
    fn into_f64(self) -> Result<f64, Fault> {
        if let Self::Float(float) = self {
            return Ok(float);
        }
        let digits = self.digits(Proof::NONE)?;
        let is_exact = |float: &f64| is_same(zmij::Buffer::new().format(*float), &digits);
        digits.parse().ok().filter(is_exact).ok_or_else(too_precise)
    }
}

fn integer_of(digits: &str, min: Bound, max: Bound) -> Result<i128, Fault> {
    if min.place(digits).is_lt() {
        let fault = Fault::new(Code::MinValue, format!("Must be at least {min}."));
        return Err(fault.with_limit(min.to_value()));
    }
    if max.place(digits).is_gt() {
        let fault = Fault::new(Code::MaxValue, format!("Must be at most {max}."));
        return Err(fault.with_limit(max.to_value()));
    }
    Exact::new(digits).to_i128().ok_or_else(|| Fault::invalid("Expected an integer."))
}

/// The model has a type of number.
pub struct AsNumber;

macro_rules! integer_fields {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<D: Numeric> FromScalar<D, AsNumber> for $integer {
            const NEEDS_SPELLING: bool = D::IS_ROUNDED;

            #[inline]
            fn convert(value: D, proof: Proof<'_>) -> Result<Self, Fault> {
                let max = i128::try_from(Self::MAX).unwrap_or(i128::MAX);
                Ok(value.numeral()?.into_integer(Self::MIN as i128, max, proof)? as Self)
            }

            fn write_back(&self, w: &mut Writer) {
                w.write(self);
            }
        }
    )*};
}
integer_fields!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

#[diagnostic::do_not_recommend]
impl<D: Numeric> FromScalar<D, AsNumber> for f64 {
    #[inline]
    fn convert(value: D, _: Proof<'_>) -> Result<Self, Fault> {
        value.numeral()?.into_f64()
    }
}

#[diagnostic::do_not_recommend]
impl<D: Numeric> FromScalar<D, AsNumber> for f32 {
    fn convert(value: D, _: Proof<'_>) -> Result<Self, Fault> {
        let wide = value.numeral()?.into_f64()?;
        let narrow = zmij::Buffer::new().format(wide).parse::<Self>().ok();
        narrow.filter(|narrow| widened(*narrow) == wide).ok_or_else(too_precise)
    }
}

#[cfg(feature = "decimal")]
#[diagnostic::do_not_recommend]
impl<D: Numeric> FromScalar<D, AsNumber> for crate::Decimal {
    const NEEDS_SPELLING: bool = D::IS_ROUNDED;

    fn convert(value: D, proof: Proof<'_>) -> Result<Self, Fault> {
        crate::json::formats::decimal::from_number(&value.numeral()?.digits(proof)?)
    }
}
