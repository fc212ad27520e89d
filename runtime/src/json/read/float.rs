//! Floating-point numbers.

use super::Reader;
use super::problem::Rule;
use crate::json::kind::Kinds;
use crate::json::number::Bound;

/// For each number of decimal places `n`: the first 64 bits of `10^-n`, cut off, and the power of
/// two that they were scaled by.
const RECIPROCALS: [(u64, u32); 19] = {
    let mut table = [(1 << 63, 63); 19];
    let mut places = 1;
    while places < table.len() {
        let power = 10_u128.pow(places as u32);
        let scale = 64 + power.ilog2();
        table[places] = (((1 << scale) / power) as u64, scale);
        places += 1;
    }
    table
};

/// For prices and the like.
const POWERS: [f64; 8] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];

/// The float nearest to `digits / 10^places`, unless 64 bits of precision cannot tell which.
#[inline(always)]
fn nearest(digits: u64, places: usize) -> Option<f64> {
    // Both are exact as floats then, so the division rounds once.
    if digits < 1 << 53
        && let Some(power) = POWERS.get(places)
    {
        return Some(digits.cast_signed() as f64 / power);
    }
    if digits == 0 {
        return Some(0.0);
    }
    let (reciprocal, scale) = *RECIPROCALS.get(places)?;
    let zeros = digits.leading_zeros();
    // The reciprocal and the product are both cut off, so the true value is in `high..high + 2`.
    let high = ((u128::from(digits << zeros) * u128::from(reciprocal)) >> 64) as u64;
    let dropped = 10 + (high >> 63) as u32;
    let half = 1 << (dropped - 1);
    if (high & (2 * half - 1)).wrapping_sub(half - 1) < 2 {
        return None;
    }
    let significand = ((high >> (dropped - 1)) + 1) >> 1;
    // The significand's leading bit adds one to the exponent, or two if rounding has carried.
    let exponent = 1023 + 51 + 64 + dropped - zeros - scale;
    Some(f64::from_bits((u64::from(exponent) << 52) + significand))
}

impl Reader<'_> {
    /// Reads an `f64`. Nearly all have no exponent and at most 19 digits, and take one pass.
    #[inline(always)]
    pub(super) fn double(&mut self) -> Option<f64> {
        let negative = self.peek() == b'-';
        let start = self.past(b'-', self.at);
        let (mut end, mut digits) = (start, 0_u64);
        while let digit @ b'0'..=b'9' = self.byte(end) {
            digits = digits.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
            end += 1;
        }
        let whole = end - start;
        let mut is_plain = whole == 1 || (whole > 1 && self.byte(start) != b'0');
        let mut places = 0;
        if self.byte(end) == b'.' {
            let fraction = end + 1;
            (end, digits) = self.digits(fraction, digits);
            places = end - fraction;
            is_plain &= places > 0;
        }
        if is_plain
            && whole + places <= 19
            && !matches!(self.byte(end), b'e' | b'E')
            && let Some(magnitude) = nearest(digits, places)
        {
            self.at = end;
            return Some(f64::from_bits(magnitude.to_bits() | u64::from(negative) << 63));
        }
        self.float(f64::MAX)
    }

    /// Reads any number, correctly rounded. One past `max`, the type's largest, is a fault.
    #[inline(never)]
    pub(super) fn float<F: fast_float2::FastFloat + Into<f64>>(&mut self, max: f64) -> Option<F> {
        let start = self.start();
        let text = self.number_text(Kinds::NUMBER)?;
        let value = fast_float2::parse::<F, _>(text).ok().filter(|&value| value.into().is_finite());
        match value {
            Some(_) => {}
            None if text.starts_with('-') => self.report(start, Rule::Minimum(Bound::Float(-max))),
            None => self.report(start, Rule::Maximum(Bound::Float(max))),
        }
        value
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    fn assert_as_std(text: &str) {
        let ours: f64 = crate::from_str(&format!("{text}        ")).unwrap();
        assert_eq!(ours.to_bits(), text.parse::<f64>().unwrap().to_bits(), "{text}");
    }

    #[test]
    fn ties_and_carries_round_as_in_the_standard_library() {
        let texts = "0 -0.0 0.5 1 0.1 9007199254740993 9007199254740995 4503599627370496.5 \
            4503599627370497.5 0.999999999999999999 9999999999999999999 18446744073709551616 \
            0.000000000000000001 1.0000000000000001110 1.5e300";
        texts.split_whitespace().for_each(assert_as_std);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 20_000,
            rng_seed: prop::test_runner::RngSeed::Fixed(1),
            ..ProptestConfig::default()
        })]

        #[test]
        fn plain_decimals_round_as_in_the_standard_library(
            digits: u64,
            shift in 0..64,
            places in 1..21_usize,
        ) {
            let padded = format!("{:0width$}", digits >> shift, width = places + 1);
            let (whole, fraction) = padded.split_at(padded.len() - places);
            assert_as_std(&padded.trim_start_matches('0').chars().chain(['1']).collect::<String>());
            assert_as_std(&format!("-{whole}.{fraction}"));
        }
    }
}
