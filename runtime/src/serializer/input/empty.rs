//! Which fields of a model can be emptied?
//!
//! The generator does not see the application's types, so it leaves the answer to method
//! resolution: `FieldOf` and `Place` have inherent methods for the types that can be empty, and
//! those of `AlwaysFull` apply to all others.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::marker::PhantomData;
use std::sync::Arc;

use crate::{Joined, Maybe, Value};

/// What is left of a field once it is emptied. The later is the less.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Emptiness {
    /// It cannot be emptied.
    Never,
    /// An empty list or map, or null: a reply still has the property.
    Blank,
    /// No value.
    Absent,
}

impl Emptiness {
    /// For a property whose schema may refuse a blank value.
    #[must_use]
    pub fn or_never_blank(self) -> Self {
        if self == Self::Blank { Self::Never } else { self }
    }
}

/// The type of a field.
pub struct FieldOf<T>(PhantomData<T>);

/// The type of the field that a function leads to. The function is not called.
pub fn field_of<M, T>(_: fn(&M) -> &T) -> FieldOf<T> {
    FieldOf(PhantomData)
}

/// Like `field_of`, from a function that sets the field.
pub fn set_by<M, T>(_: fn(&mut M, T)) -> FieldOf<T> {
    FieldOf(PhantomData)
}

/// A field that is to be emptied.
pub struct Place<'a, T>(pub &'a mut T);

/// See the module's documentation.
pub trait AlwaysFull: Sized {
    /// The type of the field.
    type Field;

    /// The field's value once it is emptied.
    fn emptied(self) -> Option<Self::Field> {
        None
    }

    /// What is left of the field once it is emptied.
    fn emptiness(self) -> Emptiness {
        Emptiness::Never
    }

    /// Never called: validation refuses to empty such a field.
    fn clear(self) {}
}

impl<T> AlwaysFull for FieldOf<T> {
    type Field = T;
}

impl<T> AlwaysFull for Place<'_, T> {
    type Field = T;
}

/// A type that a new model can start with when it has no value for a field.
#[diagnostic::on_unimplemented(
    message = "a new model may have no value for this field, and `{Self}` cannot be empty",
    note = "list the field under `create` in `x-serializer`, so that the server gives it",
    note = "or make the field an `Option`, or give the property a default, or require it"
)]
pub trait Empty {
    /// The empty value.
    #[doc(hidden)]
    fn empty() -> Self;
}

/// The value of a field that a new model has no value for.
pub fn empty<T: Empty>() -> T {
    T::empty()
}

macro_rules! emptiable {
    ($([$($generics:tt)*] $field:ty: $emptiness:ident;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Empty for $field {
            fn empty() -> Self {
                Self::default()
            }
        }

        #[allow(missing_docs, reason = "`AlwaysFull` documents it")]
        impl<$($generics)*> FieldOf<$field> {
            pub fn emptiness(self) -> Emptiness {
                Emptiness::$emptiness
            }

            pub fn emptied(self) -> Option<$field> {
                Some(empty())
            }
        }

        #[allow(missing_docs, reason = "`AlwaysFull` documents it")]
        impl<$($generics)*> Place<'_, $field> {
            pub fn clear(self) {
                *self.0 = empty();
            }
        }
    )*};
}

emptiable! {
    [T] Option<T>: Absent;
    [T] Maybe<T>: Absent;
    [] Value: Blank;
    [T] Vec<T>: Blank;
    [T] VecDeque<T>: Blank;
    [T] Box<[T]>: Blank;
    [T] Arc<[T]>: Blank;
    [T] BTreeSet<T>: Blank;
    [T, S: Default] HashSet<T, S>: Blank;
    [T: Default, const SEPARATOR: char] Joined<T, SEPARATOR>: Blank;
    [K, T, S: Default] indexmap::IndexMap<K, T, S>: Blank;
    [K, T] BTreeMap<K, T>: Blank;
    [K, T, S: Default] HashMap<K, T, S>: Blank;
    [] serde_json::Map<String, Value>: Blank;
}

/// Tells in the same way whether a type has a `Default`. [`NoDefault`] answers for those that lack it.
pub struct DefaultOf<T>(PhantomData<T>);

#[allow(missing_docs, reason = "`NoDefault` documents it")]
impl<T: Default> DefaultOf<T> {
    pub const EXISTS: bool = true;

    pub fn value() -> T {
        T::default()
    }
}

/// See [`DefaultOf`].
pub trait NoDefault<T> {
    /// Whether the type has a `Default`.
    const EXISTS: bool = false;

    /// That value. It is only asked for if it exists.
    fn value() -> T {
        super::present(None)
    }
}

impl<T> NoDefault<T> for DefaultOf<T> {}
