//! The keys of a struct, laid out for comparing them with the document.

use std::sync::OnceLock;

use crate::scan::{self, WINDOW};

/// The properties of one struct. The layout is made on first use rather than by a `const fn`,
/// which would slow every `cargo check` of a large spec.
pub struct Keys {
    names: &'static [&'static str],
    required: &'static [&'static str],
    table: OnceLock<Table>,
}

impl Keys {
    /// All keys in the order of the spec, and those that must be present.
    pub const fn new(names: &'static [&'static str], required: &'static [&'static str]) -> Self {
        Self { names, required, table: OnceLock::new() }
    }

    #[inline(always)]
    pub(super) fn table(&self) -> &Table {
        self.table.get_or_init(|| Table::new(self.names, self.required))
    }
}

pub(super) struct Table {
    pub(super) names: &'static [&'static str],
    pub(super) spellings: Box<[Spelling]>,
    /// A bit for each required key, in words of 64: the first, and the others.
    pub(super) required: (u64, Box<[u64]>),
    /// Open addressing by [`hash`], with a power of two of slots.
    slots: Box<[u32]>,
}

/// `"name":`, padded.
pub(super) struct Spelling {
    bytes: [u8; WINDOW],
    mask: u32,
    pub(super) length: u32,
}

impl Spelling {
    fn new(name: &str) -> Self {
        let length = name.len() + 3;
        let mut bytes = [0; WINDOW];
        if length > WINDOW || name.bytes().any(scan::is_special) {
            // A key starts with a quote, so this never matches, and the look-up finds the name.
            return Self { bytes, mask: 1, length: 0 };
        }
        bytes[..length].copy_from_slice(format!("\"{name}\":").as_bytes());
        Self { bytes, mask: u32::MAX >> (WINDOW - length), length: length as u32 }
    }

    #[inline(always)]
    pub(super) fn starts(&self, window: &[u8; WINDOW]) -> bool {
        scan::has_prefix(window, &self.bytes, self.mask)
    }
}

const EMPTY: u32 = u32::MAX;

/// Of the length and the bytes at both ends. The table is the spec's, so a client cannot fill it.
#[inline]
fn hash(name: &[u8]) -> usize {
    let ends = match (name.first_chunk(), name.last_chunk(), name) {
        (Some(&first), Some(&last), _) => {
            u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last))
        }
        (_, _, [first, .., last]) => u64::from(*first) << 8 | u64::from(*last),
        _ => name.first().copied().map_or(0, u64::from),
    };
    let mixed = ends.wrapping_add(name.len() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize
}

impl Table {
    #[cold]
    fn new(names: &'static [&'static str], required: &[&str]) -> Self {
        let mut slots = vec![EMPTY; (names.len() * 4 + 1).next_power_of_two()];
        for (index, name) in (0..).zip(names) {
            let mut slot = hash(name.as_bytes()) % slots.len();
            while slots[slot] != EMPTY {
                slot = (slot + 1) % slots.len();
            }
            slots[slot] = index;
        }
        let spellings = names.iter().map(|name| Spelling::new(name)).collect();
        let mut table =
            Self { names, spellings, required: (0, Box::default()), slots: slots.into() };
        let mut words = vec![0; names.len().div_ceil(64).max(1)];
        for index in required.iter().filter_map(|name| table.find(name)) {
            words[index / 64] |= 1 << (index % 64);
        }
        table.required = (words[0], words[1..].into());
        table
    }

    #[inline]
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        let mut slot = hash(name.as_bytes());
        loop {
            let index = self.slots[slot & (self.slots.len() - 1)] as usize;
            if *self.names.get(index)? == name {
                return Some(index);
            }
            slot += 1;
        }
    }
}
