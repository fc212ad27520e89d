//! The lists and maps of a model. They are changed in place where a request names only a part, so
//! that the rest stays as it is, bit for bit.

use std::any::TypeId;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use indexmap::IndexMap;

use super::{Fits, Fitting};
use crate::serializer::convert::{FromScalar, KeyText, Proof, key_text};
use crate::serializer::input::keep::Keep;
use crate::serializer::input::validation::Step;
use crate::serializer::output::Writes;
use crate::{Fault, Joined, Map};

/// The shape of a list.
pub trait List {
    type Item;
}

impl<S> List for Vec<S> {
    type Item = S;
}

impl<S, const N: usize> List for [S; N] {
    type Item = S;
}

/// A list as a draft has it.
pub trait Items {
    type Item;

    fn as_mut_slice(&mut self) -> &mut [Self::Item];
    fn into_vec(self) -> Vec<Self::Item>;
}

macro_rules! items {
    ($([$($generics:tt)*] $list:ty $(= .$field:tt)?;)*) => {$(
        impl<D, $($generics)*> Items for $list {
            type Item = D;

            #[inline]
            fn as_mut_slice(&mut self) -> &mut [D] {
                &mut self$(.$field)?[..]
            }

            #[inline]
            fn into_vec(self) -> Vec<D> {
                Vec::from(self$(.$field)?)
            }
        }
    )*};
}

items! {
    [] Vec<D>;
    [const N: usize] [D; N];
    [const SEPARATOR: char] Joined<D, SEPARATOR> = .0;
}

#[inline]
fn check_items<S, D, How, T: Fits<S, D, How>>(items: &mut [D], f: &mut Fitting<'_>) {
    for (index, item) in (std::mem::take(&mut f.first_index)..).zip(items) {
        if !T::plainly_fits(item) {
            f.step(Some(Step::Index(index)), |f| T::check(item, &Keep::Nothing, f));
        }
    }
}

#[inline]
fn stored_items<S, D, How, T: Fits<S, D, How>>(items: Vec<D>, proof: Proof<'_>) -> Vec<T> {
    let mut stored: Vec<T> = items.into_iter().map(|item| T::stored(item, proof)).collect();
    // It is made where the drafts lay, which may have been much larger.
    if size_of::<T>() < size_of::<D>() && stored.capacity() > 2 * stored.len() {
        stored.shrink_to_fit();
    }
    stored
}

/// The list that a request leaves. Its items that change a stored one take that from `stored`.
#[inline]
fn changed_items<S, D, How, T: Fits<S, D, How>>(
    stored: impl FnOnce() -> Vec<T>,
    mut items: Vec<D>,
    keep: &Keep,
    proof: Proof<'_>,
) -> Vec<T> {
    if keep.is_nothing() && items.iter_mut().all(|item| T::place(item).is_none()) {
        return stored_items(items, proof);
    }
    let mut stored = stored();
    let mut places = items.iter_mut().map(T::place).zip(0..);
    if keep.is_nothing() && places.all(|(place, index)| place == Some(index)) {
        stored.truncate(items.len());
        stored.iter_mut().zip(items).for_each(|(held, item)| held.assign(item, keep, proof));
        return stored;
    }
    let mut stored: Vec<Option<T>> = stored.into_iter().map(Some).collect();
    let changed = |mut item| {
        let Some(place) = T::place(&mut item) else { return Some(T::stored(item, proof)) };
        let mut held = stored.get_mut(place)?.take()?;
        held.assign(item, &Keep::Nothing, proof);
        Some(held)
    };
    let sent = items.into_iter().map(changed).collect();
    keep.arrange(stored, sent)
}

macro_rules! lists {
    ($([$($generics:tt)*] $list:ty $(where $($bound:path),*)? = |$field:ident| $taken:expr, $new:expr;)*) => {$(
        impl<L: List, D: Items, How, T: Fits<L::Item, D::Item, How> $($(+ $bound)*)?, $($generics)*>
            Fits<L, D, AsList<How>> for $list
        {
            #[inline]
            fn check(items: &mut D, _: &Keep, f: &mut Fitting<'_>) {
                check_items::<_, _, How, T>(items.as_mut_slice(), f);
            }

            #[inline]
            fn stored(items: D, proof: Proof<'_>) -> Self {
                $new(stored_items::<_, _, How, T>(items.into_vec(), proof))
            }

            #[inline]
            fn assign(&mut self, items: D, keep: &Keep, proof: Proof<'_>) {
                let $field = &mut *self;
                let stored = || $taken.into_iter().collect();
                *self = $new(changed_items::<_, _, How, T>(stored, items.into_vec(), keep, proof));
            }

            fn place(items: &mut D) -> Option<usize> {
                items.as_mut_slice().iter_mut().find_map(T::place)
            }
        }
    )*};
}

/// The model has a list, whose items are stored in this way.
pub struct AsList<How>(std::marker::PhantomData<How>);

lists! {
    [] Vec<T> = |field| std::mem::take(field), Self::from;
    [] VecDeque<T> = |field| std::mem::take(field), Self::from;
    [] Box<[T]> = |field| std::mem::take(field).into_vec(), Self::from;
    [] Arc<[T]> where Clone = |field| field.iter().cloned(), Self::from;
    [] BTreeSet<T> where Ord = |field| std::mem::take(field), Self::from_iter;
    [S: BuildHasher + Default] HashSet<T, S> where Eq, Hash = |field| std::mem::take(field), Self::from_iter;
    [const SEPARATOR: char] Joined<T, SEPARATOR> = |field| std::mem::take(&mut field.0), Joined;
}

impl<S, D: Items, How, T: Fits<S, D::Item, How>, const N: usize> Fits<[S; N], D, AsList<How>>
    for [T; N]
{
    fn check(items: &mut D, _: &Keep, f: &mut Fitting<'_>) {
        check_items::<_, _, How, T>(items.as_mut_slice(), f);
    }

    fn stored(items: D, proof: Proof<'_>) -> Self {
        crate::serializer::input::present(
            stored_items::<_, _, How, T>(items.into_vec(), proof).try_into().ok(),
        )
    }

    /// A list of a fixed length has no `filter`, so its items only change places.
    fn assign(&mut self, items: D, keep: &Keep, proof: Proof<'_>) {
        let items = changed_items::<_, _, How, T>(Vec::new, items.into_vec(), keep, proof);
        *self = crate::serializer::input::present(items.try_into().ok());
    }
}

/// The key of a model's map.
pub trait MapKey<How>: Sized {
    fn check(key: &str, proof: Proof<'_>) -> Result<(), Fault>;
    fn stored(key: String, proof: Proof<'_>) -> Self;
    /// `None` if it cannot be written, and so no request can name it.
    fn text(&self) -> Option<String>;
}

impl<In, Out, K: FromScalar<KeyText, In> + Writes<KeyText, Out> + 'static> MapKey<(In, Out)> for K {
    /// Two spellings of one key, such as `7` and `07`, would overwrite each other.
    fn check(key: &str, proof: Proof<'_>) -> Result<(), Fault> {
        if TypeId::of::<K>() == TypeId::of::<String>() {
            return Ok(());
        }
        let key = KeyText(key.to_owned());
        match key_text(&K::convert(key.clone(), proof)?) {
            Ok(text) if text == key.0 => <K as FromScalar<_, _>>::check(&key, proof),
            _ => Err(Fault::invalid("Spell this key as a reply would have it.")),
        }
    }

    fn stored(key: String, proof: Proof<'_>) -> Self {
        <K as FromScalar<_, _>>::stored(KeyText(key), proof)
    }

    fn text(&self) -> Option<String> {
        key_text(self).ok()
    }
}

/// The model has a map, whose keys and values are stored in these ways.
pub struct AsMap<KeyHow, How>(std::marker::PhantomData<(KeyHow, How)>);

macro_rules! maps {
    ($([$($generics:tt)*] $map:ty, $key:ty => $value:ty, $remove:ident;)*) => {$(
        impl<S, D, KeyHow, How, $($generics)*> Fits<Map<S>, Map<D>, AsMap<KeyHow, How>> for $map
        where
            $key: MapKey<KeyHow>,
            $value: Fits<S, D, How>,
        {
            fn check(entries: &mut Map<D>, keep: &Keep, f: &mut Fitting<'_>) {
                for (key, value) in entries {
                    match keep.of_entry(key) {
                        Keep::All => {}
                        keep => _ = f.step(Some(Step::Key(key)), |f| {
                            f.leaf(|proof| <$key as MapKey<KeyHow>>::check(key, proof));
                            <$value as Fits<S, D, How>>::check(value, keep, f);
                        }),
                    }
                }
            }

            fn stored(entries: Map<D>, proof: Proof<'_>) -> Self {
                let entry = |(key, value)| {
                    (<$key as MapKey<KeyHow>>::stored(key, proof), <$value as Fits<S, D, How>>::stored(value, proof))
                };
                entries.into_iter().map(entry).collect()
            }

            fn assign(&mut self, entries: Map<D>, keep: &Keep, proof: Proof<'_>) {
                // Where nothing is kept, the map gets the order of the request.
                let mut replaced = Self::default();
                if let Keep::Entries { unnamed, .. } = keep {
                    let stays = |key: String| entries.contains_key(&key) || keep.has_entry(&key);
                    self.retain(|key, _| <$key as MapKey<KeyHow>>::text(key).map_or(*unnamed, stays));
                } else {
                    std::mem::swap(self, &mut replaced);
                }
                for (key, mut value) in entries {
                    let keep = keep.of_entry(&key);
                    if matches!(keep, Keep::All) {
                        continue;
                    }
                    let key = <$key as MapKey<KeyHow>>::stored(key, proof);
                    let is_in_place = <$value as Fits<S, D, How>>::place(&mut value).is_some();
                    if let Some(held) = self.get_mut(&key) {
                        <$value as Fits<S, D, How>>::assign(held, value, keep, proof);
                    } else if !is_in_place {
                        self.insert(key, <$value as Fits<S, D, How>>::stored(value, proof));
                    } else if let Some(mut held) = replaced.$remove(&key) {
                        <$value as Fits<S, D, How>>::assign(&mut held, value, keep, proof);
                        self.insert(key, held);
                    }
                }
            }

            fn place(entries: &mut Map<D>) -> Option<usize> {
                entries.values_mut().find_map(<$value as Fits<S, D, How>>::place)
            }
        }
    )*};
}

maps! {
    [K: Eq + Hash, T, H: BuildHasher + Default] IndexMap<K, T, H>, K => T, swap_remove;
    [K: Ord, T] BTreeMap<K, T>, K => T, remove;
    [K: Eq + Hash, T, H: BuildHasher + Default] HashMap<K, T, H>, K => T, remove;
    [] serde_json::Map<String, crate::Value>, String => crate::Value, remove;
}
