//! Which Rust types a model may hold for each kind of property.

use std::cmp::Ordering;
use std::marker::PhantomData;
use std::ops::Deref;

use crate::serializer::convert::{Enum, KeyText, Numeric, Textual};
use crate::{Converts, Encode, Maybe, Writer};

/// The type is the property's own.
pub struct Same;
/// The type converts to or from the property's.
pub struct Converted;
/// The type wraps one that does.
pub struct Via<How>(PhantomData<How>);
/// The type has [`Converts`].
pub struct ByConverts<By, How>(PhantomData<(By, How)>);
/// The type holds a value of an enum as text or as a number.
pub struct Listed;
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
    #[doc(hidden)]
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

#[diagnostic::do_not_recommend]
impl<W: ?Sized, By, How, T: Converts<By, Wire: Writes<W, How>>> Writes<W, ByConverts<By, How>>
    for T
{
    #[inline]
    fn write_as(&self, w: &mut Writer) {
        match self.to_wire() {
            Ok(wire) => wire.write_as(w),
            Err(error) => w.fail(error),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<E: Enum + Textual + std::str::FromStr> Writes<E, Listed> for str {
    fn write_as(&self, w: &mut Writer) {
        w.listed(self, self.parse::<E>().is_ok());
    }
}

macro_rules! listed_integers {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<E: Enum + Numeric + TryFrom<i64>> Writes<E, Listed> for $integer {
            fn write_as(&self, w: &mut Writer) {
                w.listed(self, i64::try_from(*self).is_ok_and(|own| E::try_from(own).is_ok()));
            }
        }
    )*};
}
listed_integers!(i8 i16 i32 i64 u8 u16 u32 u64);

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
writes!(i64: f32, f64 => |value, w| w.whole(value, value.fract() == 0.0));
writes!(KeyText: str => |value, w| value.encode(w));
writes!(KeyText: char, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize => |value, w| w.display(value));
writes!(f64: f32, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize => |value, w| value.encode(w));
writes!(str: char, std::net::IpAddr, std::net::Ipv4Addr, std::net::Ipv6Addr => |value, w| w.display(value));
writes!(str: std::path::Path => |path, w| match path.to_str() {
    Some(text) => text.encode(w),
    None => w.fail("the path is not UTF-8"),
});
writes!(std::net::IpAddr: std::net::Ipv4Addr, std::net::Ipv6Addr, str => |value, w| value.encode(w));
#[cfg(feature = "base64")]
writes!(Base64: [u8] => |bytes, w| w.display(&base64::display::Base64Display::new(bytes, &base64::engine::general_purpose::STANDARD)));
#[cfg(feature = "decimal")]
writes!(str: crate::Decimal => |value, w| value.encode(w));
#[cfg(feature = "decimal")]
writes!(KeyText: crate::Decimal => |value, w| value.encode(w));
#[cfg(feature = "decimal")]
writes!(f64: crate::Decimal => |value, w| w.unquoted(value));
#[cfg(feature = "decimal")]
writes!(i64: crate::Decimal => |value, w| w.whole(&value.normalize(), value.is_integer()));
#[cfg(feature = "decimal")]
writes!(crate::Decimal: i8, i16, i32, i64, u8, u16, u32, u64 => |value, w| crate::Decimal::from(*value).encode(w));
#[cfg(feature = "decimal")]
writes!(crate::Decimal: f32, f64 => |value, w| w.parsed::<crate::Decimal>(&value.to_string()));
#[cfg(feature = "decimal")]
writes!(crate::Decimal: str => |value, w| w.parsed::<crate::Decimal>(value));
#[cfg(feature = "time")]
writes!(crate::Date: str => |text, w| w.parsed::<crate::Date>(text));
#[cfg(feature = "time")]
writes!(crate::DateTime: str => |text, w| w.parsed::<crate::DateTime>(text));
#[cfg(feature = "time")]
writes!(crate::Duration: str => |text, w| w.parsed::<crate::Duration>(text));
#[cfg(feature = "time")]
writes!(crate::Time: str => |text, w| w.parsed::<crate::Time>(text));
#[cfg(feature = "time")]
writes!(KeyText: crate::Date => |value, w| value.encode(w));
writes!(std::net::Ipv4Addr: str => |text, w| w.parsed::<std::net::Ipv4Addr>(text));
writes!(std::net::Ipv4Addr: std::net::IpAddr => |value, w| w.parsed::<std::net::Ipv4Addr>(&value.to_string()));
writes!(std::net::Ipv6Addr: std::net::IpAddr => |value, w| w.parsed::<std::net::Ipv6Addr>(&value.to_string()));
writes!(std::net::Ipv6Addr: str => |text, w| w.parsed::<std::net::Ipv6Addr>(text));
#[cfg(feature = "uuid")]
writes!(KeyText: crate::Uuid => |value, w| value.encode(w));
#[cfg(feature = "uri")]
writes!(crate::Uri: str => |value, w| value.encode(w));
#[cfg(feature = "url")]
writes!(crate::Uri: url::Url => |value, w| value.encode(w));
#[cfg(feature = "uuid")]
writes!(crate::Uuid: str => |value, w| value.encode(w));
#[cfg(feature = "uuid")]
writes!(str: crate::Uuid => |value, w| value.encode(w));

impl Writer {
    /// Writes a float or a decimal for an integer.
    fn whole(&mut self, value: &impl std::fmt::Display, is_whole: bool) {
        if is_whole {
            self.unquoted(value)
        } else {
            self.fail("the model has a fraction for an integer")
        }
    }

    /// Writes a model's text for a format, which it must have.
    fn parsed<W: crate::Decode + Encode>(&mut self, text: &str) {
        match crate::json::read::parse_string::<W>(text) {
            Ok(value) => value.encode(self),
            Err(errors) => self.fail(errors),
        }
    }
}

/// Like [`Writes`], with the names that an error of the compiler is to give.
#[diagnostic::on_unimplemented(
    message = "the model has `{Self}` for `{Property}` of `{Schema}`, which is written as `{W}`",
    label = "for this property",
    note = "for an `Option`, make the property nullable or leave it out of `required`",
    note = "for a type of chrono or time, turn on the runtime's feature `chrono` or `time-rs`",
    note = "for a type of your own, add a line such as `specwire_runtime::converts!(UserId(i64));`"
)]
pub trait WritesProperty<Schema, Property, W: ?Sized, How>: Writes<W, How> {}

#[diagnostic::do_not_recommend]
impl<Schema, Property, W: ?Sized, How, T: Writes<W, How> + ?Sized>
    WritesProperty<Schema, Property, W, How> for T
{
}

#[doc(hidden)]
impl Writer {
    /// Like `put`, for a property of a schema.
    #[inline(always)]
    pub fn property<Schema, Property, W: ?Sized, How>(
        &mut self,
        value: &(impl WritesProperty<Schema, Property, W, How> + ?Sized),
    ) {
        value.write_as(self);
    }

    /// Starts an entry of a model's map, whose keys need not be strings.
    #[inline]
    pub fn entry_of<How>(&mut self, key: impl Writes<KeyText, How>) -> &mut Self {
        key.write_as(self.item());
        self.key(":")
    }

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

#[allow(missing_docs)]
impl<'a, T> Slot<'_, &'a Maybe<T>> {
    #[inline(always)]
    pub fn get(self) -> Maybe<&'a T> {
        self.0.as_ref()
    }
}

/// A JSON column has null for no value.
#[allow(missing_docs)]
impl<'a> Slot<'a, crate::Value> {
    pub fn get(self) -> Maybe<&'a crate::Value> {
        if self.0.is_null() { Maybe::Null } else { Maybe::Value(self.0) }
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

/// What a getter returns, as a value of its own.
pub trait Owns<T, How> {
    /// A copy, unless it is a `T` already.
    fn owned(self) -> T;
}

impl<T> Owns<T, Same> for T {
    fn owned(self) -> T {
        self
    }
}

impl<B: ToOwned<Owned = T> + ?Sized, T> Owns<T, Converted> for &B {
    fn owned(self) -> T {
        self.to_owned()
    }
}

impl<B: ToOwned<Owned = T> + ?Sized, T> Owns<Option<T>, Via<Converted>> for Option<&B> {
    fn owned(self) -> Option<T> {
        self.map(B::to_owned)
    }
}

/// What a getter returned, as a value of its own.
pub fn owned<T, How>(value: impl Owns<T, How>) -> T {
    value.owned()
}
