//! Writing an object that a model holds as a [`Value`], as it comes from a JSON column.
//!
//! The value is read as the property's type first. So a reply has only what the schema shows.

use std::ops::Deref;

use super::{Converted, Same, Via, Writes};
use crate::serializer::convert::KeyText;
use crate::{Decode, Encode, HookError, Limits, Reader, Value, Writer};

/// Whatever fits the type is read: a stored value need not meet the constraints.
pub(crate) fn decoded<T: Decode>(value: &Value) -> Result<T, HookError> {
    let json = crate::to_string(value)?;
    let limits = Limits::new().max_bytes(usize::MAX).max_depth(usize::MAX);
    let read = |r: &mut Reader<'_>| r.lenient(T::decode);
    crate::json::read::document(&json, limits, read)
        .map_err(|errors| format!("the stored JSON does not fit its schema: {errors}").into())
}

/// A nested model, which is the parent's own or has been decoded.
pub enum Held<'m, M> {
    /// The parent has it.
    Borrowed(&'m M),
    /// The parent has its JSON.
    Decoded(Box<M>),
}

impl<M> Deref for Held<'_, M> {
    type Target = M;

    #[inline(always)]
    fn deref(&self) -> &M {
        match self {
            Self::Borrowed(model) => model,
            Self::Decoded(model) => model,
        }
    }
}

/// A type of a model's field that has a nested model `M`. `How` only keeps the impls apart.
pub trait Nests<M, How> {
    /// `None` for JSON's null.
    ///
    /// # Errors
    ///
    /// It is JSON of another shape.
    #[doc(hidden)]
    fn nested(&self) -> Result<Option<Held<'_, M>>, HookError>;
}

impl<M> Nests<M, Same> for M {
    #[inline(always)]
    fn nested(&self) -> Result<Option<Held<'_, M>>, HookError> {
        Ok(Some(Held::Borrowed(self)))
    }
}

impl<M, How, P: Deref<Target: Nests<M, How>>> Nests<M, Via<How>> for P {
    #[inline(always)]
    fn nested(&self) -> Result<Option<Held<'_, M>>, HookError> {
        (**self).nested()
    }
}

impl<M: Decode> Nests<M, Converted> for Value {
    fn nested(&self) -> Result<Option<Held<'_, M>>, HookError> {
        (!self.is_null()).then(|| decoded(self).map(Held::Decoded)).transpose()
    }
}

/// Like [`Nests`], with the names that an error of the compiler is to give.
#[diagnostic::on_unimplemented(
    message = "the model has `{Self}` for `{Property}` of `{Schema}`, whose own model is `{M}`",
    label = "for this property",
    note = "for an `Option`, make the property nullable or leave it out of `required`",
    note = "for a struct of your own, name it as the `model` of the property's schema"
)]
pub trait NestsProperty<Schema, Property, M, How>: Nests<M, How> {}

#[diagnostic::do_not_recommend]
impl<Schema, Property, M, How, T: Nests<M, How> + ?Sized> NestsProperty<Schema, Property, M, How>
    for T
{
}

#[doc(hidden)]
impl Writer {
    /// Has `write` write the nested model that a field holds.
    #[inline(always)]
    pub fn nested<Schema, Property, M, How>(
        &mut self,
        field: &(impl NestsProperty<Schema, Property, M, How> + ?Sized),
        write: impl FnOnce(&mut Self, &M),
    ) {
        match field.nested() {
            Ok(Some(model)) => write(self, &model),
            // A request may give the column its first value.
            Ok(None) if self.is_recording() => self.write(&()),
            Ok(None) => self.fail("the stored JSON is null"),
            Err(error) => self.fail(error),
        }
    }
}

/// The key of a member. With `None`, the value is no object, and writing the key fails.
pub struct JsonKey<'a>(Option<&'a str>);

impl Writes<KeyText, Converted> for JsonKey<'_> {
    fn write_as(&self, w: &mut Writer) {
        match self.0 {
            Some(key) => key.encode(w),
            None => w.fail("the stored JSON is no object"),
        }
    }
}

/// Lets generated code go through a [`Value`] as through any map.
pub trait JsonObject {
    /// The members.
    fn iter(&self) -> impl Iterator<Item = (JsonKey<'_>, &Value)>;
}

impl JsonObject for Value {
    fn iter(&self) -> impl Iterator<Item = (JsonKey<'_>, &Value)> {
        let members = self.as_object().into_iter().flatten();
        let wrong = (!self.is_object()).then_some((JsonKey(None), self));
        members.map(|(key, value)| (JsonKey(Some(key)), value)).chain(wrong)
    }
}

macro_rules! scalars {
    ($($(#[$feature:meta])? $wire:ty = $plain:ty;)*) => {$(
        $(#[$feature])?
        #[diagnostic::do_not_recommend]
        impl Writes<$wire, Converted> for Value {
            fn write_as(&self, w: &mut Writer) {
                match decoded::<$plain>(self) {
                    Ok(_) => self.encode(w),
                    Err(error) => w.fail(error),
                }
            }
        }
    )*};
}

scalars! {
    bool = bool;
    f64 = f64;
    i64 = i128;
    str = String;
    #[cfg(feature = "time")] crate::Date = crate::Date;
    #[cfg(feature = "time")] crate::DateTime = crate::DateTime;
    #[cfg(feature = "decimal")] crate::Decimal = crate::Decimal;
    #[cfg(feature = "uri")] crate::Uri = crate::Uri;
    #[cfg(feature = "uuid")] crate::Uuid = crate::Uuid;
}
