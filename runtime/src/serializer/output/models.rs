//! What a serializer can be handed: one model or many, behind any pointers.
//!
//! The last type parameter of these traits only keeps their impls apart. It is always inferred.

use std::collections::{BTreeSet, HashSet, LinkedList, VecDeque};
use std::marker::PhantomData;
use std::ops::Deref;

use super::{Same, Via};
use crate::Writer;

/// An `M`, or a pointer to one: a reference, `Box`, `Rc`, `Arc`, `Cow`.
#[diagnostic::on_unimplemented(message = "`{Self}` is not the model `{M}`, nor a pointer to it")]
pub trait Holds<M, How> {
    #[doc(hidden)]
    fn held(&self) -> &M;
}

impl<M> Holds<M, Same> for M {
    #[inline(always)]
    fn held(&self) -> &M {
        self
    }
}

impl<M, How, P: Deref<Target: Holds<M, How>>> Holds<M, Via<How>> for P {
    #[inline(always)]
    fn held(&self) -> &M {
        (**self).held()
    }
}

/// One model, which is written as an object, or anything that iterates over models, which is
/// written as an array. References, `Box`, `Rc`, `Arc` and `Cow` are seen through.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let (serializer, books) = (BookSerializer::new(), [Book::new(1, "Tides".into())]);
/// assert_eq!(serializer.to_string(&books[0])?, r#"{"id":1,"title":"Tides"}"#);
/// assert_eq!(serializer.to_string(books.iter().filter(|book| book.id > 1))?, "[]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "this serializer writes `{M}`, and `{Self}` is neither one of those nor a list of them"
)]
pub trait Models<M, How> {
    #[doc(hidden)]
    const IS_LIST: bool;
    #[doc(hidden)]
    type Item;
    #[doc(hidden)]
    fn into_items(self) -> impl Iterator<Item = Self::Item>;
    #[doc(hidden)]
    fn model(item: &Self::Item) -> &M;

    #[doc(hidden)]
    const IS_ENVELOPED: bool = false;

    /// Writes what stands around the models, and notes the offset at which they belong.
    #[doc(hidden)]
    fn write_around(&self, w: &mut Writer, hole: &mut usize) {
        *hole = w.offset();
    }
}

/// It is one model.
pub struct One<How>(PhantomData<How>);
/// It is a list of models.
pub struct Many<How>(PhantomData<How>);
/// It is a generated envelope around one model or many.
pub struct Enveloped<How>(PhantomData<How>);

impl<M, How, T: Holds<M, How>> Models<M, One<How>> for T {
    const IS_LIST: bool = false;
    type Item = T;

    fn into_items(self) -> impl Iterator<Item = T> {
        std::iter::once(self)
    }

    #[inline(always)]
    fn model(item: &T) -> &M {
        item.held()
    }
}

impl<M, How, I: IntoIterator<Item: Holds<M, How>>> Models<M, Many<How>> for I {
    const IS_LIST: bool = true;
    type Item = I::Item;

    fn into_items(self) -> impl Iterator<Item = I::Item> {
        self.into_iter()
    }

    #[inline(always)]
    fn model(item: &I::Item) -> &M {
        item.held()
    }
}

/// A `Result` can be iterated, so an `Err` would be written as `[]`. Rust cannot take a type out
/// of the impl above. A second impl makes the call ambiguous, and rustc's error shows this name.
#[expect(non_camel_case_types, reason = "it is a message")]
pub struct AResultIsNoListOfModels_Add<const OPERATOR: char>;

macro_rules! ambiguous {
    ($($result:ty),*) => {$(
        impl<M, T, E> Models<M, AResultIsNoListOfModels_Add<'?'>> for $result
        {
            const IS_LIST: bool = true;
            type Item = std::convert::Infallible;

            fn into_items(self) -> impl Iterator<Item = Self::Item> {
                const { assert!(size_of::<Self>() == usize::MAX, "a `Result` is no list: add `?`") };
                std::iter::empty()
            }

            fn model(item: &Self::Item) -> &M {
                match *item {}
            }
        }
    )*};
}
ambiguous!(Result<T, E>, &Result<T, E>, &mut Result<T, E>);

/// From edition 2 on, what a serializer is handed must also be this, which an `Option` is not.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let found = Some(Book::new(1, "Tides".into()));
/// // `to_string(found)` would not compile. Say what `None` means.
/// let json = BookSerializer::new().to_string(&found.ok_or("no such book")?)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "this serializer writes one `{M}` or a list of them, and `{Self}` is neither",
    note = "for a `Result`, add `?`; for an `Option`, say what `None` means, as with `ok_or(...)?`",
    note = "for a collection of your own, pass its iterator"
)]
pub trait OneOrMany<M, Sort> {}

#[diagnostic::do_not_recommend]
impl<M, How, T: Holds<M, How>> OneOrMany<M, One<How>> for T {}
#[diagnostic::do_not_recommend]
impl<M, How, I: Iterator<Item: Holds<M, How>>> OneOrMany<M, Many<How>> for I {}
#[diagnostic::do_not_recommend]
impl<M, How, Inner, C> OneOrMany<M, (How, Inner)> for C where
    C: Collection<Inner> + IntoIterator<Item: Holds<M, How>>
{
}

/// A collection of the standard library, or what derefs to one.
pub trait Collection<How> {}

impl<How, P: Deref<Target: Collection<How>>> Collection<Via<How>> for P {}
impl<T> Collection<Same> for [T] {}
impl<T, const N: usize> Collection<Same> for [T; N] {}
impl<T> Collection<Same> for VecDeque<T> {}
impl<T> Collection<Same> for LinkedList<T> {}
impl<T> Collection<Same> for BTreeSet<T> {}
impl<T, S> Collection<Same> for HashSet<T, S> {}
impl<T, S> Collection<Same> for indexmap::IndexSet<T, S> {}
