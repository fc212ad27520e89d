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

/// Of the first `length` bytes of a window, with no branch. It is the high bits that are mixed
/// well. The table is the spec's, so a client cannot fill it.
#[inline(always)]
fn hash(window: &[u8; WINDOW], length: usize) -> u64 {
    const ONES_THEN_ZEROS: [[u8; WINDOW]; 2] = [[0xff; WINDOW], [0; WINDOW]];
    const FACTORS: [u64; WINDOW / 8] = [
        0x9e37_79b9_7f4a_7c15,
        0xbf58_476d_1ce4_e5b9,
        0x94d0_49bb_1331_11eb,
        0xd6e8_feb8_6659_fd93,
    ];
    let masks = &ONES_THEN_ZEROS.as_flattened()[WINDOW - length.min(WINDOW)..][..WINDOW];
    let words = window.as_chunks().0.iter().zip(masks.as_chunks().0).zip(FACTORS);
    words.fold(0, |sum, ((&word, &mask), factor)| {
        sum.wrapping_add((u64::from_le_bytes(word) & u64::from_le_bytes(mask)).wrapping_mul(factor))
    })
}

/// As [`hash`] of a window that starts with the name's opening quote.
fn hash_of_name(name: &str) -> u64 {
    let mut window = [b'"'; WINDOW];
    let length = name.len().min(WINDOW - 1);
    window[1..=length].copy_from_slice(&name.as_bytes()[..length]);
    hash(&window, 1 + length)
}

impl Table {
    #[cold]
    fn new(names: &'static [&'static str], required: &[&str]) -> Self {
        let mut table = Self {
            names,
            spellings: names.iter().map(|name| Spelling::new(name)).collect(),
            required: (0, Box::default()),
            slots: vec![EMPTY; (names.len() * 8 + 2).next_power_of_two()].into(),
        };
        for (index, name) in (0..).zip(names) {
            let first = table.first_slot(hash_of_name(name));
            let taken = table.candidates(hash_of_name(name)).count();
            table.slots[(first + taken) % table.slots.len()] = index;
        }
        let mut words = vec![0; names.len().div_ceil(64).max(1)];
        for index in required.iter().filter_map(|name| table.find(name)) {
            words[index / 64] |= 1 << (index % 64);
        }
        table.required = (words[0], words[1..].into());
        table
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.candidates(hash_of_name(name)).find(|&index| self.names[index] == name)
    }

    /// The key that a window starts with, if it is there in its plain spelling.
    #[inline(always)]
    pub(super) fn spelt(&self, window: &[u8; WINDOW]) -> Option<(usize, &Spelling)> {
        let length = (scan::positions(window, b'"') & !1).trailing_zeros();
        self.candidates(hash(window, length as usize))
            .map(|index| (index, &self.spellings[index]))
            .find(|(_, spelling)| spelling.starts(window))
    }

    #[inline(always)]
    fn first_slot(&self, hash: u64) -> usize {
        (hash >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    /// The indices of the names that may have this hash.
    #[inline(always)]
    fn candidates(&self, hash: u64) -> impl Iterator<Item = usize> {
        let indices =
            (self.first_slot(hash)..).map(|slot| self.slots[slot & (self.slots.len() - 1)]);
        indices.take_while(|&index| index != EMPTY).map(|index| index as usize)
    }
}
