//! What a serializer can be handed: one model or many, behind any pointers.
//!
//! The last type parameter of these traits only keeps their impls apart. It is always inferred.

use std::marker::PhantomData;
use std::ops::Deref;

use super::{Same, Via};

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
}

pub struct One<How>(PhantomData<How>);
pub struct Many<How>(PhantomData<How>);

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
