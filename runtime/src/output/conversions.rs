//! Which Rust types a model may hold for each kind of property.

use std::cmp::Ordering;
use std::marker::PhantomData;
use std::ops::Deref;

use crate::{Encode, Maybe, Writer};

/// The type is the property's own.
pub struct Same;
/// The type converts to or from the property's.
pub struct Converted;
/// The type wraps one that does.
pub struct Via<How>(PhantomData<How>);
/// Stands for `format: byte`.
pub struct Base64;
/// Stands for a string with a format such as `int64`.
pub struct QuotedInteger;

/// A type of a model's field that can be written for a property whose own type is `W`.
/// `How` only keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "the model has `{Self}` for a property that is written as `{W}`",
    label = "for this property",
    note = "change the field or the schema, or give the property a `source` or a `codec`",
    note = "for an `Option`, make the property nullable or leave it out of `required`"
)]
pub trait Writes<W: ?Sized, How> {
    /// Writes exactly one value.
    fn write_as(&self, w: &mut Writer);
}

#[diagnostic::do_not_recommend]
impl<W: Encode + ?Sized> Writes<W, Same> for W {
    #[inline(always)]
    fn write_as(&self, w: &mut Writer) {
        self.encode(w);
    }
}

#[diagnostic::do_not_recommend]
impl<W: ?Sized, How, P: Deref<Target: Writes<W, How>>> Writes<W, Via<How>> for P {
    #[inline(always)]
    fn write_as(&self, w: &mut Writer) {
        (**self).write_as(w);
    }
}

macro_rules! writes {
    ($wire:ty: $($model:ty),* => |$value:ident, $w:ident| $write:expr) => {$(
        #[diagnostic::do_not_recommend]
        impl Writes<$wire, Converted> for $model {
            #[inline(always)]
            fn write_as(&self, $w: &mut Writer) {
                let $value = self;
                $write
            }
        }
    )*};
}

writes!(i64: i8, i16, i32, i128, isize, u8, u16, u32, u64, u128, usize => |value, w| value.encode(w));
writes!(QuotedInteger: i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, str => |value, w| w.display(&value));
writes!(f64: f32, i8, i16, i32, i64, u8, u16, u32, u64, usize => |value, w| value.encode(w));
writes!(str: char, std::net::IpAddr, std::net::Ipv4Addr, std::net::Ipv6Addr => |value, w| w.display(value));
writes!(str: std::path::Path => |path, w| match path.to_str() {
    Some(text) => text.encode(w),
    None => w.fail("the path is not UTF-8"),
});
writes!(std::net::IpAddr: std::net::Ipv4Addr, std::net::Ipv6Addr, str => |value, w| value.encode(w));
#[cfg(feature = "base64")]
writes!(Base64: [u8] => |bytes, w| w.display(&base64::display::Base64Display::new(bytes, &base64::engine::general_purpose::STANDARD)));
#[cfg(feature = "decimal")]
writes!(f64: crate::Decimal => |value, w| w.unquoted(value));
#[cfg(feature = "time")]
writes!(crate::DateTime: jiff::Timestamp => |value, w| value.encode(w));
#[cfg(feature = "time")]
writes!(crate::DateTime: jiff::ZonedDateTime => |value, w| crate::DateTime::from(value).encode(w));
#[cfg(feature = "time")]
writes!(crate::Duration: jiff::Span => |span, w| match crate::Duration::try_from(*span) {
    Ok(duration) => duration.encode(w),
    Err(error) => w.fail(error),
});
#[cfg(feature = "uri")]
writes!(crate::Uri: str => |value, w| value.encode(w));
#[cfg(feature = "url")]
writes!(crate::Uri: url::Url => |value, w| value.encode(w));
#[cfg(feature = "uuid")]
writes!(crate::Uuid: str => |value, w| value.encode(w));
#[cfg(feature = "uuid")]
writes!(str: crate::Uuid => |value, w| value.encode(w));

#[doc(hidden)]
impl Writer {
    /// Writes a field of a model for a property whose own type is `W`.
    #[inline(always)]
    pub fn put<W: ?Sized, How>(&mut self, value: &(impl Writes<W, How> + ?Sized)) {
        value.write_as(self);
    }

    /// Writes a model's text or number for an enum, which must be one of its values.
    pub fn listed(&mut self, value: &(impl Encode + ?Sized), is_listed: bool) {
        // A stored value need not be valid to be compared with a request.
        if is_listed || self.is_recording() {
            value.encode(self)
        } else {
            self.fail("the model has a value that the enum does not list")
        }
    }

    /// The value of a hook that may fail. A failure stops the output.
    #[inline]
    pub fn attempt<T>(&mut self, key: &str, outcome: Result<T, crate::HookError>) -> Option<T> {
        outcome.map_err(|error| self.key(key).fail(error)).ok()
    }
}

/// A field for a property that may be absent or null. The model may have an `Option`, a `Maybe`,
/// or a plain value: `get` is an inherent method for the first two, and [`Present`]'s otherwise.
pub struct Slot<'a, T: ?Sized>(pub &'a T);

#[allow(missing_docs)]
impl<'a, T> Slot<'a, Option<T>> {
    #[inline(always)]
    pub fn get(self) -> Maybe<&'a T> {
        self.0.as_ref().map_or(Maybe::Null, Maybe::Value)
    }
}

#[allow(missing_docs)]
impl<'a, T> Slot<'_, &'a Option<T>> {
    #[inline(always)]
    pub fn get(self) -> Maybe<&'a T> {
        Slot(*self.0).get()
    }
}

#[allow(missing_docs)]
impl<'a, T> Slot<'a, Maybe<T>> {
    #[inline(always)]
    pub fn get(self) -> Maybe<&'a T> {
        self.0.as_ref()
    }
}

/// See [`Slot`].
pub trait Present<'a, T: ?Sized> {
    /// The value, which is always there.
    fn get(self) -> Maybe<&'a T>;
}

impl<'a, T: ?Sized> Present<'a, T> for Slot<'a, T> {
    #[inline(always)]
    fn get(self) -> Maybe<&'a T> {
        Maybe::Value(self.0)
    }
}

/// `clone`, for a type that may or may not be `Copy`.
#[inline(always)]
pub fn cloned<T: Clone>(value: &T) -> T {
    value.clone()
}

/// A total order, in which NaN comes last.
pub fn order<T: PartialOrd + ?Sized>(left: &T, right: &T) -> Ordering {
    let is_unordered = |value: &T| value.partial_cmp(value).is_none();
    left.partial_cmp(right).unwrap_or_else(|| is_unordered(left).cmp(&is_unordered(right)))
}
