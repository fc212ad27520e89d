//! The types that a model of the first release may hold. None of its conversions can fail.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;
use std::sync::Arc;

use crate::serializer::output::{Converted, Same, Via};
use crate::{Map, Maybe};

/// A type of a model's field that can hold a `W` from a request. `How` only keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "the model has `{Self}` for a property that is read as `{W}`",
    label = "for this property",
    note = "storing cannot fail, so the field must hold every value: change it, or the schema's `format`",
    note = "or give the property a `codec`, or make it `readOnly`"
)]
pub trait Stores<W, How> {
    /// The field's value.
    fn stored(value: W) -> Self;
}

/// A value of a request as a field of a model.
#[inline]
pub fn store<T: Stores<W, How>, W, How>(value: W) -> T {
    T::stored(value)
}

/// The value of a nullable property.
pub struct Nullable<W>(pub Option<W>);
/// The items of a list.
pub struct Many<W>(pub Vec<W>);
/// The items of a list that has exactly `N` of them.
pub struct Fixed<W, const N: usize>(pub Vec<W>);
/// The entries of a map.
pub struct Keyed<W>(pub Vec<(String, W)>);

#[diagnostic::do_not_recommend]
impl<W> Stores<W, Same> for W {
    #[inline]
    fn stored(value: W) -> Self {
        value
    }
}

macro_rules! generic {
    ($([$($generics:tt)*] $field:ty: $wire:ty, $how:ty = |$value:ident| $stored:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<W, How, T: Stores<W, How>, $($generics)*> Stores<$wire, $how> for $field {
            #[inline]
            fn stored($value: $wire) -> Self {
                $stored
            }
        }
    )*};
}

macro_rules! lists {
    ($([$($generics:tt)*] $field:ty $(where $($bound:path),*)?;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<W, How, T: Stores<W, How> $($(+ $bound)*)?, $($generics)*> Stores<Many<W>, (How,)> for $field {
            fn stored(items: Many<W>) -> Self {
                items.0.into_iter().map(T::stored).collect()
            }
        }

        #[diagnostic::do_not_recommend]
        impl<W, How, T: Stores<W, How> $($(+ $bound)*)?, const N: usize, $($generics)*> Stores<Fixed<W, N>, (How,)> for $field {
            fn stored(items: Fixed<W, N>) -> Self {
                items.0.into_iter().map(T::stored).collect()
            }
        }
    )*};
}

generic! {
    [] Option<T>: W, Via<How> = |value| Some(T::stored(value));
    [] Maybe<T>: W, Via<How> = |value| Maybe::Value(T::stored(value));
    [] Box<T>: W, Via<How> = |value| Box::new(T::stored(value));
    [] Rc<T>: W, Via<How> = |value| Rc::new(T::stored(value));
    [] Arc<T>: W, Via<How> = |value| Arc::new(T::stored(value));
    [] Option<T>: Nullable<W>, (How,) = |value| value.0.map(T::stored);
    [] Maybe<T>: Nullable<W>, (How,) = |value| value.0.map(T::stored).map_or(Maybe::Null, Maybe::Value);
    [const N: usize] Vec<T>: [W; N], (How,) = |items| items.into_iter().map(T::stored).collect();
    [const N: usize] [T; N]: Fixed<W, N>, (How,) = |items| items.into_array().map(T::stored);
    [const SEPARATOR: char] crate::Joined<T, SEPARATOR>: Many<W>, (How,) = |items| Self(items.0.into_iter().map(T::stored).collect());
    [] Map<T>: Keyed<W>, (How,) = |entries| entries.stored();
    [] BTreeMap<String, T>: Keyed<W>, (How,) = |entries| entries.stored();
    [S: BuildHasher + Default] HashMap<String, T, S>: Keyed<W>, (How,) = |entries| entries.stored();
}

lists! {
    [] Vec<T>;
    [] VecDeque<T>;
    [] Box<[T]>;
    [] Arc<[T]>;
    [] BTreeSet<T> where Ord;
    [S: BuildHasher + Default] HashSet<T, S> where Eq, Hash;
}

impl<W, const N: usize> Fixed<W, N> {
    fn into_array(self) -> [W; N] {
        self.0.try_into().unwrap_or_else(|_| unreachable!("validation has checked the length"))
    }
}

impl<W> Keyed<W> {
    fn stored<C: FromIterator<(String, T)>, T: Stores<W, How>, How>(self) -> C {
        self.0.into_iter().map(|(key, value)| (key, T::stored(value))).collect()
    }
}

#[diagnostic::do_not_recommend]
impl Stores<f32, Converted> for f64 {
    fn stored(value: f32) -> Self {
        crate::serializer::convert::widened(value)
    }
}

macro_rules! by_from {
    ($($wire:ty => $($field:ty),*;)*) => {$($(
        #[diagnostic::do_not_recommend]
        impl Stores<$wire, Converted> for $field {
            #[inline]
            fn stored(value: $wire) -> Self {
                value.into()
            }
        }
    )*)*};
}

by_from! {
    String => Box<str>, Rc<str>, Arc<str>, Cow<'_, str>, std::path::PathBuf;
    i8 => i16, i32, i64, i128;
    i16 => i32, i64, i128;
    i32 => i64, i128;
    i64 => i128;
    u8 => u16, u32, u64, usize, i16, i32, i64;
    u16 => u32, u64, usize, i32, i64;
    u32 => u64, i64;
    u64 => u128, i128;
    std::net::Ipv4Addr => std::net::IpAddr;
    std::net::Ipv6Addr => std::net::IpAddr;
}
#[cfg(feature = "base64")]
by_from!(crate::Bytes => Vec<u8>;);
#[cfg(feature = "file")]
by_from!(crate::File => Vec<u8>;);
#[cfg(feature = "decimal")]
by_from!(crate::DecimalNumber => crate::Decimal;);
#[cfg(feature = "time")]
by_from!(crate::DateTime => jiff::Timestamp;);
#[cfg(feature = "uri")]
by_from!(crate::Uri => String;);
#[cfg(feature = "uuid")]
by_from!(crate::Uuid => String;);
