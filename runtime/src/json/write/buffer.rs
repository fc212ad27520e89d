//! Appending short runs of bytes with a few fixed-size moves, where `memcpy` would be a call.

use std::mem::MaybeUninit;

use crate::json::scan;

/// Copies the first and the last `N` bytes, which is all of up to `2 * N`.
#[inline(always)]
fn copy_ends<const N: usize>(to: &mut [MaybeUninit<u8>], from: &[u8]) {
    if let (Some(first), Some(last)) = (from.first_chunk::<N>(), from.last_chunk::<N>()) {
        to[..N].copy_from_slice(&first.map(MaybeUninit::new));
        to[from.len() - N..from.len()].copy_from_slice(&last.map(MaybeUninit::new));
    }
}

/// Initialises the first `from.len()` bytes of `to`, for a length of at most 32.
#[inline(always)]
fn copy_short(to: &mut [MaybeUninit<u8>], from: &[u8]) {
    match from.len() {
        16.. => copy_ends::<16>(to, from),
        8.. => copy_ends::<8>(to, from),
        4.. => copy_ends::<4>(to, from),
        2.. => copy_ends::<2>(to, from),
        _ => copy_ends::<1>(to, from),
    }
}

#[inline(always)]
pub(crate) fn append(out: &mut Vec<u8>, bytes: &[u8]) {
    if bytes.len() > 32 {
        return out.extend_from_slice(bytes);
    }
    out.reserve(32);
    copy_short(out.spare_capacity_mut(), bytes);
    // SAFETY: `copy_short` has initialised that many bytes of the spare capacity.
    unsafe { out.set_len(out.len() + bytes.len()) };
}

/// Formats a finite float in the buffer's spare room. Copying digits that were just stored one
/// by one would stall the processor.
#[inline(always)]
pub(super) fn append_float(out: &mut Vec<u8>, float: impl zmij::Float) {
    const { assert!(align_of::<zmij::Buffer>() == 1) };
    out.reserve(size_of::<zmij::Buffer>());
    let spare = out.spare_capacity_mut().as_mut_ptr();
    // SAFETY: the spare capacity has room for a `Buffer`, which needs no alignment.
    let buffer = unsafe { &mut *spare.cast::<MaybeUninit<zmij::Buffer>>() };
    let digits = buffer.write(zmij::Buffer::new()).format_finite(float);
    let length = digits.len();
    if digits.as_ptr().addr() != spare.addr() {
        return append(out, zmij::Buffer::new().format_finite(float).as_bytes());
    }
    // SAFETY: `digits` is initialised, and is the start of the spare capacity.
    unsafe { out.set_len(out.len() + length) };
}

/// Whether text can stand in a JSON string as it is.
#[inline(always)]
pub(super) fn is_plain(text: &[u8]) -> bool {
    let plain_word = |word| scan::special_bytes(word) == 0;
    if text.len() >= 16 {
        let whole_blocks = text.len() & !15;
        scan::text_end(&text[..whole_blocks], 0) == whole_blocks
            && scan::text_end(&text[text.len() - 16..], 0) == 16
    } else if let (Some(&first), Some(&last)) = (text.first_chunk(), text.last_chunk()) {
        plain_word(u64::from_le_bytes(first)) & plain_word(u64::from_le_bytes(last))
    } else if let (Some(&first), Some(&last)) = (text.first_chunk(), text.last_chunk()) {
        plain_word(u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last)))
    } else {
        !text.iter().copied().any(scan::is_special)
    }
}
