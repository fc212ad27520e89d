//! `format: decimal`, on a string and on a number.

use std::fmt;

use rust_decimal::Decimal;

use crate::json::kind::{Kind, Kinds};
use crate::json::number::{Exact, is_decimal};
use crate::json::read::problem::Rule;
use crate::{Code, Decode, Encode, Fault, Reader, Writer};

/// A [`Decimal`] that JSON holds as a number. A plain `Decimal` is a string there.
///
/// ```
/// use specwire_runtime::DecimalNumber;
///
/// let price: DecimalNumber = specwire_runtime::from_str("12.50")?;
/// assert_eq!(price.to_string(), "12.50");
/// # Ok::<(), specwire_runtime::Errors>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Default)]
pub struct DecimalNumber(pub Decimal);

/// Never rounds: a number that does not fit is a fault.
pub(crate) fn from_number(text: &str) -> Result<Decimal, Fault> {
    let plain = (text.len() <= 64).then(|| Decimal::from_str_exact(text).ok()).flatten();
    let value = plain.or_else(|| {
        let mut exact = Exact::new(text);
        let scale = u32::try_from(-exact.exponent.min(0)).ok()?;
        exact.exponent = exact.exponent.max(0);
        Decimal::try_from_i128_with_scale(exact.to_i128()?, scale).ok()
    });
    value.ok_or_else(|| Fault::new(Code::MaxDigits, "Must have at most 28 digits.").with_limit(28))
}

fn exactly(r: &mut Reader<'_>, start: usize, text: &str) -> Option<Decimal> {
    from_number(text).map_err(|fault| r.report(start, Rule::Own(Box::new(fault)))).ok()
}

impl Decode for Decimal {
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        let start = r.start();
        if r.is_lenient() && r.kind() == Kind::Number {
            r.unions.guess();
            return r.read().map(|DecimalNumber(decimal)| decimal);
        }
        let text = r.string()?;
        if !is_decimal(&text) {
            r.report(start, Rule::Format("decimal"));
            return None;
        }
        exactly(r, start, &text)
    }
}

impl Encode for Decimal {
    fn encode(&self, w: &mut Writer) {
        w.note_meaning(|text| Some(Self::from_str_exact(text).ok()?.normalize().to_string()));
        w.display(self);
    }
}

impl Decode for DecimalNumber {
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        let start = r.start();
        if r.is_lenient() && r.kind() == Kind::String {
            r.unions.guess();
            return r.read().map(Self);
        }
        let text = r.number_text(Kinds::NUMBER)?;
        exactly(r, start, text).map(Self)
    }
}

impl Encode for DecimalNumber {
    fn encode(&self, w: &mut Writer) {
        w.unquoted(&self.0);
    }
}

impl fmt::Display for DecimalNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::ops::Deref for DecimalNumber {
    type Target = Decimal;

    fn deref(&self) -> &Decimal {
        &self.0
    }
}

impl From<Decimal> for DecimalNumber {
    fn from(decimal: Decimal) -> Self {
        Self(decimal)
    }
}

impl From<DecimalNumber> for Decimal {
    fn from(number: DecimalNumber) -> Self {
        number.0
    }
}
