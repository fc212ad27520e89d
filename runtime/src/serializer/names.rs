//! How generated code names its properties, also in the compiler's errors.

use std::marker::PhantomData;

use super::input::fields::{Fits, FitsProperty};
use super::output::conversions::{Writes, WritesProperty};

/// A module with a constant for each property, which is its position in the list.
#[doc(hidden)]
#[macro_export]
macro_rules! __indices {
    ($module:ident $(, $name:ident)* $(,)?) => {
        #[allow(clippy::upper_case_acronyms, non_camel_case_types)]
        mod $module {
            enum Index { $($name),* }

            $(pub(super) const $name: usize = Index::$name as usize;)*
        }
    };
}

/// The module `property`, with a type for each name. By these the compiler's errors name the
/// property whose field has a type that does not fit.
#[doc(hidden)]
#[macro_export]
macro_rules! __property_names {
    ($($name:ident),* $(,)?) => {
        #[allow(non_camel_case_types)]
        mod property {
            $(pub enum $name<const IS_SOUND: bool = true> {})*
        }
    };
}

/// Checks the type of each field of a model once, with the methods of [`Field`].
///
/// All other code names the property by the alias that this declares. If the check fails, the
/// alias is no type, and the compiler does not repeat the error wherever the field is used.
#[doc(hidden)]
#[macro_export]
macro_rules! __fields {
    ($schema:ty as $model:ty {
        $($name:ident as $alias:ident => $($check:ident::<$($ty:ty),* $(,)?>($probe:expr $(,)?)).+,)*
    }) => {$(
        #[allow(non_camel_case_types)]
        type $alias = property::$name<{
            $crate::generated::Field::<$schema, property::$name, $model>::NEW
                $(.$check::<$($ty,)* _, _>($probe))+
                .is_sound()
        }>;
    )*};
}

/// A field of the model `M`. Each method takes a function that is never called, from which the
/// compiler learns the field's type.
pub struct Field<Schema, Property, M>(PhantomData<fn(Schema, Property, M)>);

/// Both [`Fits`] and [`Writes`], so that a type that is neither gives one error.
#[diagnostic::on_unimplemented(
    message = "the model has `{Self}` for `{Property}` of `{Schema}`, which is read and written as `{D}`",
    label = "for this property",
    note = "the field is an `Option` just if the property is nullable, or is not in `required`",
    note = "for a type of chrono or time, turn on the runtime's feature `chrono` or `time-rs`",
    note = "for a type of your own, add a line such as `specwire_runtime::converts!(UserId(i64));`",
    note = "if requests are not to set it, make the property `readOnly`"
)]
pub trait HoldsProperty<Schema, Property, S, D, W: ?Sized, How> {}

#[diagnostic::do_not_recommend]
impl<Schema, Property, S, D, W: ?Sized, In, Out, T: Fits<S, D, In> + Writes<W, Out>>
    HoldsProperty<Schema, Property, S, D, W, (In, Out)> for T
{
}

#[allow(missing_docs)]
impl<Schema, Property, M> Field<Schema, Property, M> {
    pub const NEW: Self = Self(PhantomData);

    /// It can store a `D` of the shape `S`.
    pub const fn stores<S, D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        _: fn(&mut M, T),
    ) -> Self {
        self
    }

    /// It can be written as a `W`.
    pub const fn writes<W: ?Sized, T: WritesProperty<Schema, Property, W, How>, How>(
        self,
        _: fn(&M) -> &T,
    ) -> Self {
        self
    }

    /// It can do both.
    pub const fn holds<S, D, W: ?Sized, T: HoldsProperty<Schema, Property, S, D, W, How>, How>(
        self,
        _: fn(&mut M, T),
    ) -> Self {
        self
    }

    pub const fn is_sound(self) -> bool {
        true
    }
}
