//! Changing a stored map or list in place, so that the parts which a request does not name stay
//! as they are, bit for bit.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use super::stores::{Fixed, Keyed, Many, Nullable, Stores};
use crate::output::Via;
use crate::{Joined, Map, Maybe};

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

/// The depth of a map or a list whose values are replaced whole.
pub struct Last;
/// The depth of a map whose values are maps again.
pub struct Deeper<Depth>(PhantomData<Depth>);

/// A type of a model's field that can be changed in part.
#[diagnostic::on_unimplemented(
    message = "the model has `{Self}` for a map or a list that a request can change in part",
    note = "use a map or a list of the standard library, or give the property a `codec`"
)]
pub trait Updates<W, How, Depth>: Stores<W, How> {
    /// Stores `value`, beside what is to be kept.
    fn update(&mut self, value: W, keep: &Keep);
}

/// Changes a field of a model.
pub fn update<Depth, T: Updates<W, How, Depth>, W, How>(field: &mut T, value: W, keep: &Keep) {
    match keep {
        Keep::All => {}
        Keep::Nothing => *field = T::stored(value),
        Keep::Entries { .. } | Keep::Items(_) => field.update(value, keep),
    }
}

macro_rules! wrappers {
    ($($wrapper:ty $(where $bound:path)?: $wire:ty, $how:ty = |$field:ident, $value:ident| $parts:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<W, How, Depth, T: Updates<W, How, Depth> $(+ $bound)?> Updates<$wire, $how, Depth> for $wrapper {
            fn update(&mut self, $value: $wire, keep: &Keep) {
                let $field = &mut *self;
                let parts: Result<(&mut T, W), $wire> = $parts;
                match parts {
                    Ok((inner, value)) => inner.update(value, keep),
                    Err(value) => *self = <Self as Stores<$wire, $how>>::stored(value),
                }
            }
        }
    )*};
}

wrappers! {
    Box<T>: W, Via<How> = |field, value| Ok((field, value));
    Rc<T> where Clone: W, Via<How> = |field, value| Ok((Rc::make_mut(field), value));
    Arc<T> where Clone: W, Via<How> = |field, value| Ok((Arc::make_mut(field), value));
    Option<T>: W, Via<How> = |field, value| match field {
        Some(inner) => Ok((inner, value)),
        None => Err(value),
    };
    Maybe<T>: W, Via<How> = |field, value| match field {
        Maybe::Value(inner) => Ok((inner, value)),
        _ => Err(value),
    };
    Option<T>: Nullable<W>, (How,) = |field, value| match (field, value.0) {
        (Some(inner), Some(value)) => Ok((inner, value)),
        (_, value) => Err(Nullable(value)),
    };
    Maybe<T>: Nullable<W>, (How,) = |field, value| match (field, value.0) {
        (Maybe::Value(inner), Some(value)) => Ok((inner, value)),
        (_, value) => Err(Nullable(value)),
    };
}

impl Keep {
    fn of_entry(&self, key: &str) -> Option<&Self> {
        if let Self::Entries { named, .. } = self { named.get(key) } else { None }
    }

    /// Whether a stored entry stays, if the request has no value for it.
    fn has_entry(&self, key: &str) -> bool {
        let unnamed = matches!(self, Self::Entries { unnamed: true, .. });
        self.of_entry(key).map_or(unnamed, |keep| matches!(keep, Self::All))
    }

    /// The items of a list. Those of the request that are not placed, which a hook has added, go
    /// to the end.
    fn arrange<T>(&self, stored: impl IntoIterator<Item = T>, sent: Vec<T>) -> Vec<T> {
        let Self::Items(places) = self else { return sent };
        let mut stored: Vec<Option<T>> = stored.into_iter().map(Some).collect();
        let mut sent: Vec<Option<T>> = sent.into_iter().map(Some).collect();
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

macro_rules! maps {
    ($([$($generics:tt)*] $map:ty;)*) => {$(
        maps!(@one [T: Stores<W, How>, $($generics)*] $map, Last, |held, value, _keep| *held = T::stored(value));
        maps!(@one [Depth, T: Updates<W, How, Depth>, $($generics)*] $map, Deeper<Depth>, |held, value, keep| update(held, value, keep));
    )*};
    (@one [$($generics:tt)*] $map:ty, $depth:ty, |$held:ident, $value:ident, $keep:ident| $change:expr) => {
        #[diagnostic::do_not_recommend]
        impl<W, How, $($generics)*> Updates<Keyed<W>, (How,), $depth> for $map {
            fn update(&mut self, entries: Keyed<W>, keep: &Keep) {
                let sent: HashSet<&str> = entries.0.iter().map(|(key, _)| key.as_str()).collect();
                self.retain(|key, _| sent.contains(key.as_str()) || keep.has_entry(key));
                for (key, $value) in entries.0 {
                    match (self.get_mut(&key), keep.of_entry(&key).unwrap_or(&Keep::Nothing)) {
                        (Some(_), Keep::All) => {}
                        (Some($held), $keep) => $change,
                        (None, _) => _ = self.insert(key, T::stored($value)),
                    }
                }
            }
        }
    };
}

maps! {
    [] Map<T>;
    [] BTreeMap<String, T>;
    [S: BuildHasher + Default] HashMap<String, T, S>;
}

macro_rules! lists {
    ($([$($generics:tt)*] $list:ty $(where $($bound:path),*)? = |$field:ident| $taken:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<W, How, T: Stores<W, How> $($(+ $bound)*)?, $($generics)*> Updates<Many<W>, (How,), Last> for $list {
            fn update(&mut self, items: Many<W>, keep: &Keep) {
                let ($field, sent) = (&mut *self, items.0.into_iter().map(T::stored).collect());
                *self = keep.arrange($taken, sent).into_iter().collect();
            }
        }

        #[diagnostic::do_not_recommend]
        impl<W, How, T: Stores<W, How> $($(+ $bound)*)?, const N: usize, $($generics)*> Updates<Fixed<W, N>, (How,), Last> for $list {
            fn update(&mut self, items: Fixed<W, N>, keep: &Keep) {
                <Self as Updates<Many<W>, (How,), Last>>::update(self, Many(items.0), keep);
            }
        }
    )*};
}

lists! {
    [] Vec<T> = |field| std::mem::take(field);
    [] VecDeque<T> = |field| std::mem::take(field);
    [] Box<[T]> = |field| std::mem::take(field).into_vec();
    [] Arc<[T]> where Clone = |field| field.to_vec();
    [] BTreeSet<T> where Ord = |field| std::mem::take(field);
    [S: BuildHasher + Default] HashSet<T, S> where Eq, Hash = |field| std::mem::take(field);
}

#[diagnostic::do_not_recommend]
impl<W, How, T: Stores<W, How>, const SEPARATOR: char> Updates<Many<W>, (How,), Last>
    for Joined<T, SEPARATOR>
{
    fn update(&mut self, items: Many<W>, keep: &Keep) {
        <Vec<T> as Updates<Many<W>, (How,), Last>>::update(&mut self.0, items, keep);
    }
}

/// A list of a fixed length has no `filter`, so its items only change places.
#[diagnostic::do_not_recommend]
impl<W, How, T: Stores<W, How>, const N: usize> Updates<Fixed<W, N>, (How,), Last> for [T; N] {
    fn update(&mut self, items: Fixed<W, N>, keep: &Keep) {
        *self = <Self as Stores<Fixed<W, N>, (How,)>>::stored(Fixed(keep.arrange([], items.0)));
    }
}
