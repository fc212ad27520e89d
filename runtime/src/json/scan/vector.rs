//! The scans with 16-byte vectors: SSE2 on x86-64, NEON on AArch64, and simd128 on WebAssembly.

#[cfg(not(target_feature = "sse2"))]
use wide::u8x16 as Block;

#[cfg(target_feature = "sse2")]
use super::sse2::Block;
use super::{WINDOW, plain};

#[inline(always)]
fn block_at(bytes: &[u8], at: usize) -> Option<Block> {
    Some(Block::from(*bytes.get(at..at.checked_add(16)?)?.first_chunk()?))
}

/// All bits of each lane that has this byte.
#[inline(always)]
fn lanes_with(block: Block, byte: u8) -> Block {
    block.simd_eq(Block::from([byte; 16]))
}

/// See [`plain::text_end`].
#[inline(always)]
pub(crate) fn text_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(block) = block_at(bytes, at) {
        let controls = block.simd_eq(block.min(Block::from([0x1f; 16])));
        let found = (lanes_with(block, b'"') | lanes_with(block, b'\\') | controls).to_bitmask();
        if found != 0 {
            return at + found.trailing_zeros() as usize;
        }
        at += 16;
    }
    last_text_end(bytes, at)
}

#[inline(never)]
fn last_text_end(bytes: &[u8], at: usize) -> usize {
    plain::text_end(bytes, at)
}

/// See [`plain::space_end`].
#[inline(always)]
pub(crate) fn space_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(block) = block_at(bytes, at) {
        let is = |byte| lanes_with(block, byte);
        let space = (is(b' ') | is(b'\n') | is(b'\r') | is(b'\t')).to_bitmask();
        if space != 0xffff {
            return at + space.trailing_ones() as usize;
        }
        at += 16;
    }
    plain::space_end(bytes, at)
}

/// Whether the windows agree in their first bytes: as many as `mask` has low bits set.
#[inline(always)]
pub(crate) fn has_prefix(window: &[u8; WINDOW], prefix: &[u8; WINDOW], mask: u32) -> bool {
    let same = |at| match (block_at(window, at), block_at(prefix, at)) {
        (Some(left), Some(right)) => left.simd_eq(right).to_bitmask(),
        _ => 0,
    };
    (same(0) | same(16) << 16) & mask == mask
}

/// A bit for each place in the window that has this byte.
#[inline(always)]
pub(crate) fn positions(window: &[u8; WINDOW], byte: u8) -> u32 {
    let half = |at| block_at(window, at).map_or(0, |block| lanes_with(block, byte).to_bitmask());
    half(0) | half(16) << 16
}
