//! The parts of a stored map or list that a request leaves as they are.

use std::collections::HashMap;

/// What stays of a stored value.
#[derive(Clone, Default)]
pub enum Keep {
    /// The request's value takes its place.
    #[default]
    Nothing,
    /// All of it.
    All,
    /// Of a map.
    Entries {
        /// For each key that the request has. One that it has no value for is removed.
        named: HashMap<String, Keep>,
        /// Whether the other entries stay.
        unnamed: bool,
    },
    /// The items that a list will have, in order.
    Items(Vec<Source>),
}

/// Where an item of a list comes from, by its index there.
#[derive(Clone, Copy)]
pub enum Source {
    /// The request's list.
    Request(usize),
    /// The stored list.
    Stored(usize),
    /// The request's list, and it is dropped, because the list has it already.
    Nowhere(usize),
}

impl Keep {
    #[inline]
    pub(crate) fn is_nothing(&self) -> bool {
        matches!(self, Self::Nothing)
    }

    fn named(&self, key: &str) -> Option<&Self> {
        if let Self::Entries { named, .. } = self { named.get(key) } else { None }
    }

    /// For an entry that the request has a value for.
    pub(crate) fn of_entry(&self, key: &str) -> &Self {
        self.named(key).unwrap_or(&Self::Nothing)
    }

    /// Whether a stored entry stays, if the request has no value for it.
    pub(crate) fn has_entry(&self, key: &str) -> bool {
        let unnamed = matches!(self, Self::Entries { unnamed: true, .. });
        self.named(key).map_or(unnamed, |keep| matches!(keep, Self::All))
    }

    /// The items of a list. Those of the request that are not placed, which a hook has added, go
    /// to the end.
    pub(crate) fn arrange<T>(
        &self,
        mut stored: Vec<Option<T>>,
        mut sent: Vec<Option<T>>,
    ) -> Vec<T> {
        let Self::Items(places) = self else { return sent.into_iter().flatten().collect() };
        let take = |place: &Source| match *place {
            Source::Request(index) => sent.get_mut(index)?.take(),
            Source::Stored(index) => stored.get_mut(index)?.take(),
            Source::Nowhere(index) => sent.get_mut(index)?.take().and(None),
        };
        let mut items: Vec<T> = places.iter().filter_map(take).collect();
        items.extend(sent.into_iter().flatten());
        items
    }
}
