//! The ranges that a `format` gives an integer.

/// An integer of a fixed size. `Display` gives its name in Rust.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Integer {
    signed: bool,
    pub(crate) bits: u32,
}

impl Integer {
    pub(crate) const I64: Self = Self { signed: true, bits: 64 };
    pub(crate) const U64: Self = Self { signed: false, bits: 64 };
    pub(crate) const I128: Self = Self { signed: true, bits: 128 };

    pub(crate) fn named(format: &str) -> Option<Self> {
        let (signed, bits) = match format.strip_prefix('u') {
            Some("int") => return Some(Self::U64),
            Some(rest) => (false, rest.strip_prefix("int")?),
            None => (true, format.strip_prefix("int")?),
        };
        matches!(bits, "8" | "16" | "32" | "64")
            .then(|| Some(Self { signed, bits: bits.parse().ok()? }))?
    }

    pub(crate) fn min(self) -> i128 {
        if self.signed { i128::MIN >> (128 - self.bits) } else { 0 }
    }

    pub(crate) fn max(self) -> i128 {
        i128::MAX >> (128 - self.bits - u32::from(!self.signed))
    }
}

impl std::fmt::Display for Integer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}", if self.signed { 'i' } else { 'u' }, self.bits)
    }
}
