//! The scans with SSE2, which every x86-64 processor has.

use std::arch::x86_64::{
    __m128i, _mm_cmpeq_epi8, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128,
    _mm_set1_epi8,
};

use super::{WINDOW, portable};

/// 16 bytes, or the 16 answers to a question about them.
#[derive(Clone, Copy)]
struct Block(__m128i);

impl Block {
    #[inline(always)]
    fn at(bytes: &[u8], at: usize) -> Option<Self> {
        let block = bytes.get(at..at.checked_add(16)?)?;
        // SAFETY: `block` has 16 bytes, and the load needs no alignment.
        Some(Self(unsafe { _mm_loadu_si128(block.as_ptr().cast()) }))
    }

    #[inline(always)]
    fn of(byte: u8) -> Self {
        // SAFETY: SSE2 is part of x86-64.
        Self(unsafe { _mm_set1_epi8(byte.cast_signed()) })
    }

    #[inline(always)]
    fn equals(self, other: Self) -> Self {
        // SAFETY: SSE2 is part of x86-64.
        Self(unsafe { _mm_cmpeq_epi8(self.0, other.0) })
    }

    #[inline(always)]
    fn is(self, byte: u8) -> Self {
        self.equals(Self::of(byte))
    }

    #[inline(always)]
    fn at_most(self, byte: u8) -> Self {
        // SAFETY: SSE2 is part of x86-64.
        self.equals(Self(unsafe { _mm_min_epu8(self.0, Self::of(byte).0) }))
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: SSE2 is part of x86-64.
        Self(unsafe { _mm_or_si128(self.0, other.0) })
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        // SAFETY: SSE2 is part of x86-64.
        unsafe { _mm_movemask_epi8(self.0) }.cast_unsigned()
    }
}

/// See [`portable::text_end`].
#[inline(always)]
pub(crate) fn text_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(block) = Block::at(bytes, at) {
        let found = block.is(b'"').or(block.is(b'\\')).or(block.at_most(0x1f)).bits();
        if found != 0 {
            return at + found.trailing_zeros() as usize;
        }
        at += 16;
    }
    last_text_end(bytes, at)
}

#[inline(never)]
fn last_text_end(bytes: &[u8], at: usize) -> usize {
    portable::text_end(bytes, at)
}

/// See [`portable::space_end`].
#[inline(always)]
pub(crate) fn space_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(block) = Block::at(bytes, at) {
        let space =
            block.is(b' ').or(block.is(b'\n')).or(block.is(b'\r')).or(block.is(b'\t')).bits();
        if space != 0xffff {
            return at + space.trailing_ones() as usize;
        }
        at += 16;
    }
    portable::space_end(bytes, at)
}

/// See [`portable::has_prefix`].
#[inline(always)]
pub(crate) fn has_prefix(window: &[u8; WINDOW], prefix: &[u8; WINDOW], mask: u32) -> bool {
    let same = |at| match (Block::at(window, at), Block::at(prefix, at)) {
        (Some(left), Some(right)) => left.equals(right).bits(),
        _ => 0,
    };
    (same(0) | same(16) << 16) & mask == mask
}

/// See [`portable::positions`].
#[inline(always)]
pub(crate) fn positions(window: &[u8; WINDOW], byte: u8) -> u32 {
    let half = |at| Block::at(window, at).map_or(0, |block| block.is(byte).bits());
    half(0) | half(16) << 16
}
