//! The static description of a serializer: its properties and its views.

use std::ops::{BitAnd, BitOr, Not};

/// A set of a serializer's properties, by index. The generator refuses more than it holds.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Bits([u64; 4]);

impl Bits {
    pub(crate) const NONE: Self = Self([0; 4]);
    pub(crate) const ALL: Self = Self([u64::MAX; 4]);

    const fn of(mut indices: &[usize]) -> Self {
        let mut bits = Self::NONE;
        while let [index, rest @ ..] = indices {
            bits.insert(*index);
            indices = rest;
        }
        bits
    }

    pub(crate) const fn insert(&mut self, index: usize) {
        self.0[index / 64 % 4] |= 1 << (index % 64);
    }

    /// Whether a property is in the set.
    #[inline(always)]
    pub fn has(&self, index: usize) -> bool {
        self.0[index / 64 % 4] & (1 << (index % 64)) != 0
    }
}

impl BitAnd for Bits {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl BitOr for Bits {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl Not for Bits {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}

/// What a selection, a view and a look ahead need to know of one serializer.
pub struct Shape {
    /// Of a union, its variants.
    pub(crate) properties: &'static [Property],
    /// The first is the default.
    pub(crate) views: &'static [View],
    pub(crate) is_union: bool,
    pub(crate) depth: Option<u32>,
    pub(crate) max_expand: usize,
    /// A hook picks the view for each object.
    pub(crate) chooses_view: bool,
}

pub(crate) static EVERYTHING: View = View { shown: Bits::ALL, ..View::new(&[]) };

#[allow(missing_docs, reason = "each is the setting of its name")]
impl Shape {
    pub const fn object(properties: &'static [Property], views: &'static [View]) -> Self {
        Self { properties, views, is_union: false, depth: None, max_expand: 5, chooses_view: false }
    }

    pub const fn union(variants: &'static [Property]) -> Self {
        Self { is_union: true, ..Self::object(variants, &[]) }
    }

    pub const fn views(self, views: &'static [View]) -> Self {
        Self { views, ..self }
    }

    pub const fn depth(self, depth: u32) -> Self {
        Self { depth: Some(depth), ..self }
    }

    pub const fn max_expand(self, max_expand: usize) -> Self {
        Self { max_expand, ..self }
    }

    pub const fn chooses_view(self) -> Self {
        Self { chooses_view: true, ..self }
    }

    #[inline]
    pub(crate) fn view(&self, index: usize) -> &'static View {
        self.views.get(index).unwrap_or(&EVERYTHING)
    }
}

/// A property that can be written. A write-only one is not among them.
pub struct Property {
    pub(crate) name: &'static str,
    /// What it holds, or relates to.
    pub(crate) inner: Option<&'static Shape>,
    pub(crate) is_relation: bool,
    /// The model has the relation's key apart from its object.
    pub(crate) has_key: bool,
    pub(crate) is_expandable: bool,
    pub(crate) is_deferred: bool,
    /// The relations that its source or its hook reads.
    pub(crate) loads: &'static [&'static str],
}

#[allow(missing_docs, reason = "each is the setting of its name")]
impl Property {
    pub const fn new(name: &'static str) -> Self {
        Self {
            name,
            inner: None,
            is_relation: false,
            has_key: false,
            is_expandable: false,
            is_deferred: false,
            loads: &[],
        }
    }

    pub const fn nested(self, inner: &'static Shape) -> Self {
        Self { inner: Some(inner), ..self }
    }

    pub const fn relation(self, to: &'static Shape) -> Self {
        Self { is_relation: true, ..self.nested(to) }
    }

    pub const fn with_key(self) -> Self {
        Self { has_key: true, ..self }
    }

    pub const fn expandable(self) -> Self {
        Self { is_expandable: true, ..self }
    }

    pub const fn deferred(self) -> Self {
        Self { is_deferred: true, ..self }
    }

    pub const fn loads(self, loads: &'static [&'static str]) -> Self {
        Self { loads, ..self }
    }
}

/// A named set of properties.
pub struct View {
    pub(crate) shown: Bits,
    /// Shown if a selection asks for them.
    pub(crate) on_request: Bits,
    pub(crate) expanded: Bits,
    /// The view of each nested property that does not have the default.
    pub(crate) inner_views: &'static [(usize, usize)],
}

#[allow(missing_docs, reason = "each is the setting of its name")]
impl View {
    pub const fn new(shown: &[usize]) -> Self {
        Self {
            shown: Bits::of(shown),
            on_request: Bits::NONE,
            expanded: Bits::NONE,
            inner_views: &[],
        }
    }

    pub const fn on_request(self, deferred: &[usize]) -> Self {
        Self { on_request: Bits::of(deferred), ..self }
    }

    pub const fn expand(self, relations: &[usize]) -> Self {
        Self { expanded: Bits::of(relations), ..self }
    }

    pub const fn nested(self, inner_views: &'static [(usize, usize)]) -> Self {
        Self { inner_views, ..self }
    }
}
