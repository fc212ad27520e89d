//! The keys of a struct, laid out for comparing them with the document.

use std::cell::Cell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use super::string::unquote;
use crate::json::scan::{self, WINDOW};

/// The properties of one struct. The layout is made on first use rather than by a `const fn`,
/// which would slow every `cargo check` of a large spec.
pub struct Keys {
    names: &'static [&'static str],
    required: Required,
    /// Bits for the keys that a draft is sure to need: in any whole object, and in a new one.
    pub(super) needed: [u64; 2],
    table: OnceLock<Table>,
}

#[derive(Clone, Copy)]
enum Required {
    Named(&'static [&'static str]),
    /// A flag for each of the first keys.
    Flagged(&'static [bool]),
}

impl Keys {
    /// All keys in the order of the spec, and those that must be present.
    pub const fn new(names: &'static [&'static str], required: &'static [&'static str]) -> Self {
        Self { names, required: Required::Named(required), needed: [0; 2], table: OnceLock::new() }
    }

    /// All keys as JSON spells them between the quotes, and whether each must be present.
    pub const fn escaped(names: &'static [&'static str], required: &'static [bool]) -> Self {
        Self {
            names,
            required: Required::Flagged(required),
            needed: [0; 2],
            table: OnceLock::new(),
        }
    }

    /// The indices of the keys without which a serializer is sure to refuse a whole object.
    pub const fn needed(mut self, indices: &[usize]) -> Self {
        self.needed[0] |= bits(indices);
        self.needed_if_new(indices)
    }

    /// The same, for an object that makes a new model.
    pub const fn needed_if_new(mut self, indices: &[usize]) -> Self {
        self.needed[1] |= bits(indices);
        self
    }

    #[inline(always)]
    pub(super) fn table(&self) -> &Table {
        self.table.get().unwrap_or_else(|| self.lay_out())
    }

    #[cold]
    #[inline(never)]
    fn lay_out(&self) -> &Table {
        self.table.get_or_init(|| match self.required {
            Required::Named(required) => Table::new(self.names, required),
            Required::Flagged(flags) => {
                let names = unescaped(self.names);
                let required = names.iter().zip(flags).filter(|(_, is_required)| **is_required);
                Table::new(names, &required.map(|(name, _)| *name).collect::<Vec<_>>())
            }
        })
    }

    /// How many there are. The index of any other key is past them.
    #[expect(clippy::len_without_is_empty, reason = "only generated code calls it")]
    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.table().find(name).is_some()
    }
}

/// Of ascending indices. Those from 64 on only go uncounted.
const fn bits(mut indices: &[usize]) -> u64 {
    let mut bits = 0;
    while let [index @ ..64, rest @ ..] = indices {
        (bits, indices) = (bits | 1 << *index, rest);
    }
    bits
}

/// The keys are a static, so what this leaks is made once and lives as long as they do.
fn unescaped(names: &'static [&'static str]) -> &'static [&'static str] {
    if !names.iter().any(|name| name.contains('\\')) {
        return names;
    }
    let resolve = |name| &*unquote(&format!("\"{name}\"")).into_owned().leak();
    names.iter().map(resolve).collect::<Vec<_>>().leak()
}

/// The index of the key that is expected next. It starts as the spec's order has it, and follows
/// the order that senders really use. A wrong guess costs a look-up and never changes a result.
pub(super) struct Guess(AtomicU32);

impl Guess {
    /// All threads read a guess, and a write takes its cache line from the others. Clients that
    /// disagree would cause a write at every key, so only one wrong guess in this many is corrected.
    const ONE_IN: u32 = 64;

    #[inline(always)]
    pub(super) fn index(&self) -> usize {
        self.0.load(Ordering::Relaxed) as usize
    }

    #[inline(always)]
    pub(super) fn sometimes_correct(&self, index: usize) {
        // A counter would fall into step with a document that has 64 wrong guesses.
        thread_local!(static RANDOM: Cell<u32> = const { Cell::new(0) });
        let random = RANDOM.get().wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        RANDOM.set(random);
        if random < u32::MAX / Self::ONE_IN && index != self.index() {
            self.0.store(index as u32, Ordering::Relaxed);
        }
    }
}

pub(super) struct Table {
    pub(super) names: &'static [&'static str],
    pub(super) spellings: Box<[Spelling]>,
    pub(super) first: Guess,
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
    pub(super) next: Guess,
}

impl Spelling {
    fn new(name: &str, next: u32) -> Self {
        let next = Guess(next.into());
        let length = name.len() + 3;
        let mut bytes = [0; WINDOW];
        if length > WINDOW || name.bytes().any(scan::is_special) {
            // A key starts with a quote, so this never matches, and the look-up finds the name.
            return Self { bytes, mask: 1, length: 0, next };
        }
        bytes[..length].copy_from_slice(format!("\"{name}\":").as_bytes());
        Self { bytes, mask: u32::MAX >> (WINDOW - length), length: length as u32, next }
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
            spellings: names
                .iter()
                .zip(1..)
                .map(|(name, next)| Spelling::new(name, next))
                .collect(),
            first: Guess(0.into()),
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
