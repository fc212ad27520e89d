//! What the scans use of the crate `wide`, for x86. That crate would double the runtime's first build.

use safe_arch::{cmp_eq_mask_i8_m128i, m128i, min_u8_m128i, move_mask_i8_m128i};

#[derive(Clone, Copy)]
pub(super) struct Block(m128i);

impl Block {
    #[inline(always)]
    pub(super) fn simd_eq(self, other: Self) -> Self {
        Self(cmp_eq_mask_i8_m128i(self.0, other.0))
    }

    #[inline(always)]
    pub(super) fn min(self, other: Self) -> Self {
        Self(min_u8_m128i(self.0, other.0))
    }

    #[inline(always)]
    pub(super) fn to_bitmask(self) -> u32 {
        move_mask_i8_m128i(self.0).cast_unsigned()
    }
}

impl From<[u8; 16]> for Block {
    #[inline(always)]
    fn from(bytes: [u8; 16]) -> Self {
        Self(bytes.into())
    }
}

impl std::ops::BitOr for Block {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
