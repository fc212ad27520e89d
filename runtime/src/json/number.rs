//! Exact arithmetic on JSON numbers as they are written, in time linear in their length.

use std::cmp::Ordering;
use std::fmt;

/// A number from a spec: a bound, or the operand of `multipleOf`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Bound {
    Integer(i128),
    /// Means its shortest decimal spelling: `0.1` is one tenth.
    Float(f64),
}

macro_rules! bound_from_integer {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Bound {
            #[inline]
            fn from(integer: $integer) -> Self {
                Self::Integer(integer.into())
            }
        }
    )*};
}
bound_from_integer!(i32 i64 u64 i128);

impl From<f64> for Bound {
    #[inline]
    fn from(float: f64) -> Self {
        Self::Float(float)
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) => integer.fmt(f),
            Self::Float(float) => f.write_str(zmij::Buffer::new().format(*float)),
        }
    }
}

impl Bound {
    pub(crate) fn to_value(self) -> serde_json::Value {
        self.with_exact(|_, text| text.parse().unwrap_or_default())
    }

    fn with_exact<T>(self, then: impl FnOnce(Exact<'_>, &str) -> T) -> T {
        let (mut integers, mut floats) = (itoa::Buffer::new(), zmij::Buffer::new());
        let text = match self {
            Self::Integer(integer) => integers.format(integer),
            Self::Float(float) => floats.format(float),
        };
        then(Exact::new(text), text)
    }

    /// How a JSON number compares to this one.
    #[inline]
    pub(crate) fn place(self, number: &str) -> Ordering {
        if let (Self::Integer(bound), Some((whole, fraction))) = (self, plain_parts(number)) {
            return i128::from(whole).cmp(&bound).then(fraction);
        }
        self.place_slowly(number)
    }

    fn place_slowly(self, number: &str) -> Ordering {
        self.place_rounded(fast_float2::parse(number).ok())
            .unwrap_or_else(|| self.with_exact(|bound, _| Exact::new(number).compare(&bound)))
    }

    /// The same from the number's nearest float. Rounding keeps order, so only a tie is no answer.
    #[inline(always)]
    pub(crate) fn place_rounded(self, rounded: Option<f64>) -> Option<Ordering> {
        let bound = match self {
            Self::Integer(integer) => integer as f64,
            Self::Float(float) => float,
        };
        rounded?.partial_cmp(&bound).filter(|order| order.is_ne())
    }

    /// Whether a JSON number is a whole multiple of this one.
    pub(crate) fn divides(self, number: &str) -> bool {
        self.with_exact(|divisor, _| Exact::new(number).is_multiple_of(&divisor))
    }
}

/// The whole part of a short number with no exponent, and how its fraction compares to zero.
#[inline]
fn plain_parts(number: &str) -> Option<(i64, Ordering)> {
    let unsigned = number.strip_prefix('-').unwrap_or(number);
    if unsigned.len() > 18 {
        return None;
    }
    let digit = |byte: u8| byte.is_ascii_digit().then(|| i64::from(byte - b'0'));
    let mut bytes = unsigned.bytes();
    let mut before_point = bytes.by_ref().take_while(|&byte| byte != b'.');
    let whole = before_point.try_fold(0, |sum, byte| Some(sum * 10 + digit(byte)?))?;
    let fraction = bytes.try_fold(0, |sum, byte| Some(sum + digit(byte)?))?;
    let sign = if unsigned.len() < number.len() { -1 } else { 1 };
    Some((sign * whole, (sign * fraction).cmp(&0)))
}

/// Whether text is a sign, digits and a fraction, and then perhaps an exponent.
pub(crate) fn is_decimal(text: &str) -> bool {
    let digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    digits(whole)
        && digits(fraction)
        && digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent))
}

/// `digits × 10^exponent`, with no zero at either end of the digits. Zero has no digits.
pub(crate) struct Exact<'a> {
    pub(crate) negative: bool,
    /// The digits on either side of the point.
    parts: [&'a str; 2],
    pub(crate) exponent: i128,
}

impl<'a> Exact<'a> {
    /// `number` has JSON's grammar.
    pub(crate) fn new(number: &'a str) -> Self {
        let unsigned = number.trim_start_matches('-');
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let saturated = if exponent.starts_with('-') { i64::MIN } else { i64::MAX };
        let mut exponent = i128::from(exponent.parse().unwrap_or(saturated));
        let (mut whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let mut fraction = fraction.trim_end_matches('0');
        exponent -= fraction.len() as i128;
        if fraction.is_empty() {
            let trimmed = whole.trim_end_matches('0');
            exponent += (whole.len() - trimmed.len()) as i128;
            whole = trimmed;
        }
        whole = whole.trim_start_matches('0');
        if whole.is_empty() {
            fraction = fraction.trim_start_matches('0');
        }
        let zero = whole.is_empty() && fraction.is_empty();
        Self {
            negative: !zero && unsigned.len() < number.len(),
            parts: [whole, fraction],
            exponent: if zero { 0 } else { exponent },
        }
    }

    /// How many digits a number has before and after its point, once its exponent is applied.
    pub(crate) fn digits_as_written(number: &str) -> (i128, i128) {
        let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
        let fraction = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let exact = Exact::new(number);
        let places = fraction as i128 - i128::from(exponent.parse().unwrap_or(i64::MIN));
        ((exact.len() + exact.exponent).max(0), places.max(0))
    }

    pub(crate) fn digits(&self) -> impl Iterator<Item = u8> {
        self.parts.iter().flat_map(|part| part.bytes()).map(|byte| byte.wrapping_sub(b'0'))
    }

    fn len(&self) -> i128 {
        (self.parts[0].len() + self.parts[1].len()) as i128
    }

    pub(crate) fn is_integer(&self) -> bool {
        self.exponent >= 0
    }

    /// The value of an integer, if it fits.
    pub(crate) fn to_i128(&self) -> Option<i128> {
        let scale = 10_u128.checked_pow(u32::try_from(self.exponent).ok()?)?;
        let magnitude = self.significand()?.checked_mul(scale)?;
        if self.negative {
            0_i128.checked_sub_unsigned(magnitude)
        } else {
            magnitude.try_into().ok()
        }
    }

    fn significand(&self) -> Option<u128> {
        self.digits().try_fold(0_u128, |sum, digit| sum.checked_mul(10)?.checked_add(digit.into()))
    }

    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        let sign = |number: &Self| if number.negative { -1 } else { number.len().min(1) };
        let magnitude = (self.len() + self.exponent)
            .cmp(&(other.len() + other.exponent))
            .then_with(|| self.digits().cmp(other.digits()));
        sign(self).cmp(&sign(other)).then(if self.negative {
            magnitude.reverse()
        } else {
            magnitude
        })
    }

    fn is_multiple_of(&self, divisor: &Self) -> bool {
        if self.len() == 0 {
            return true;
        }
        let shift = self.exponent - divisor.exponent;
        let Some(modulus) = divisor.significand().filter(|&modulus| modulus > 0 && shift >= 0)
        else {
            return false;
        };
        // Each power of ten adds a 2 and a 5, and a u128 has fewer than 128 of either.
        let zeros = std::iter::repeat_n(0, shift.min(128) as usize);
        let step = |rest: u128, digit: u8| match rest.checked_mul(10) {
            Some(tenfold) => (tenfold % modulus + u128::from(digit)) % modulus,
            None => (0..10).fold(u128::from(digit), |sum, _| (sum + rest) % modulus),
        };
        self.digits().chain(zeros).fold(0, step) == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_compare_past_the_precision_of_a_float() {
        let bound = Bound::from(9_007_199_254_740_992_i64);
        assert_eq!(bound.place("9007199254740993"), Ordering::Greater);
        assert_eq!(bound.place("9007199254740992.0"), Ordering::Equal);
        assert_eq!(bound.place("9007199254740991.9999"), Ordering::Less);
        assert_eq!(Bound::from(0).place("1e-99999999999999999999"), Ordering::Greater);
        assert_eq!(Bound::from(0).place("-0.0e5"), Ordering::Equal);
        assert_eq!(Bound::from(-0.1).place("-0.10000000000000000001"), Ordering::Less);
    }

    #[test]
    fn a_fraction_decides_only_between_equal_whole_parts() {
        for number in ["-2.5", "-2.0", "-1", "-0.5", "-0.0", "0", "0.01", "1.00", "1.5", "0.2e1"] {
            for bound in -3..3 {
                let expected = number.parse::<f64>().unwrap().partial_cmp(&f64::from(bound));
                assert_eq!(Some(Bound::from(bound).place(number)), expected, "{number} {bound}");
            }
        }
    }

    #[test]
    fn multiples_are_decimal() {
        for multiple in ["19.99", "0", "-4.35", "1e308", "1100.10", "1e9999999999999999999999"] {
            assert!(Bound::from(0.01).divides(multiple), "{multiple}");
        }
        assert!(!Bound::from(0.01).divides("0.005"));
        assert!(!Bound::from(3).divides("1e400"));
        assert!(Bound::from(20).divides("100"));
        assert!(!Bound::from(20).divides("110"));
    }
}
