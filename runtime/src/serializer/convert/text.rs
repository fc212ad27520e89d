//! Storing text, and the keys of maps.

use std::any::TypeId;
use std::fmt::Display;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use super::scalar::{is_infallible, keep, kept};
use super::{FromScalar, Proof, WireValue, or_fault};
use crate::json::read::string::unquote;
use crate::json::write;
use crate::serializer::input::present;
use crate::serializer::output::{Converted, Writes};
use crate::{Encode, EncodeError, Fault, Writer};

/// A value that JSON has as a string, so that a model may hold it as text.
pub trait Textual: WireValue {
    /// Whether `into_text` cannot fail.
    const IS_TEXT: bool = false;

    /// # Errors
    ///
    /// A hook has given a value that has no JSON.
    fn into_text(self) -> Result<String, Fault> {
        Ok(unquote(&or_fault(crate::to_string(&self))?).into_owned())
    }
}

impl Textual for String {
    const IS_TEXT: bool = true;

    #[inline]
    fn into_text(self) -> Result<String, Fault> {
        Ok(self)
    }
}

impl Textual for IpAddr {}
impl Textual for Ipv4Addr {}
impl Textual for Ipv6Addr {}
impl<T: Clone + Display> Textual for crate::Text<T> {}
#[cfg(feature = "time")]
impl Textual for crate::Date {}
#[cfg(feature = "time")]
impl Textual for crate::DateTime {}
#[cfg(feature = "decimal")]
impl Textual for crate::Decimal {}
#[cfg(feature = "time")]
impl Textual for crate::Duration {}
#[cfg(feature = "time")]
impl Textual for crate::Time {}
#[cfg(feature = "uri")]
impl Textual for crate::Uri {}
#[cfg(feature = "uuid")]
impl Textual for crate::Uuid {}

/// The type derefs to `str`, and has `From` or `TryFrom` for `String`.
pub struct AsText;

#[diagnostic::do_not_recommend]
impl<D: Textual, P> FromScalar<D, AsText> for P
where
    P: Deref<Target = str> + TryFrom<String, Error: Display + 'static> + Send + 'static,
{
    #[inline]
    fn convert(value: D, _: Proof<'_>) -> Result<Self, Fault> {
        or_fault(P::try_from(value.into_text()?))
    }

    #[inline]
    fn check(value: &D, proof: Proof<'_>) -> Result<(), Fault> {
        match (is_infallible::<P::Error>(), D::IS_TEXT) {
            (true, true) => Ok(()),
            (true, false) => value.clone().into_text().map(drop),
            (false, _) => keep::<P, D, AsText>(value, proof),
        }
    }

    #[inline(always)]
    fn is_pure() -> bool {
        is_infallible::<P::Error>()
    }

    #[inline]
    fn stored(value: D, proof: Proof<'_>) -> Self {
        match is_infallible::<P::Error>() {
            true => present(<P as FromScalar<D, AsText>>::convert(value, proof).ok()),
            false => kept::<P, D, AsText>(value, proof),
        }
    }

    #[inline]
    fn respells() -> bool {
        let standard = [TypeId::of::<String>(), TypeId::of::<Box<str>>(), TypeId::of::<Arc<str>>()];
        !standard.contains(&TypeId::of::<P>())
    }

    fn write_back(&self, w: &mut Writer) {
        w.string(self);
    }
}

#[diagnostic::do_not_recommend]
impl<D: Textual> FromScalar<D, Converted> for Rc<str> {
    fn convert(value: D, _: Proof<'_>) -> Result<Self, Fault> {
        value.into_text().map(Self::from)
    }
}

/// The key of a map's entry. Unlike a string, it can stand for an integer or a date.
#[derive(Clone)]
pub struct KeyText(pub(crate) String);

impl Encode for KeyText {
    fn encode(&self, w: &mut Writer) {
        w.string(&self.0);
    }
}

impl Textual for KeyText {
    const IS_TEXT: bool = true;

    #[inline]
    fn into_text(self) -> Result<String, Fault> {
        Ok(self.0)
    }
}

/// The key of a model's map as a reply has it.
pub(crate) fn key_text<How>(
    key: &(impl Writes<KeyText, How> + ?Sized),
) -> Result<String, EncodeError> {
    Ok(unquote(&write::text(|w| key.write_as(w))?).into_owned())
}

macro_rules! parsed {
    ($($wire:ty => $field:ty, $name:literal by $parse:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl FromScalar<$wire, Converted> for $field {
            fn convert(value: $wire, _: Proof<'_>) -> Result<Self, Fault> {
                let parse: fn(&str) -> Option<Self> = $parse;
                parse(&value.into_text()?).ok_or_else(|| Fault::invalid(concat!("Expected ", $name, ".")))
            }

            fn respells() -> bool {
                true
            }

            fn write_back(&self, w: &mut Writer) {
                w.display(self);
            }
        }
    )*};
}

parsed! {
    String => char, "one character" by |text| text.parse().ok();
    KeyText => char, "one character" by |text| text.parse().ok();
    String => IpAddr, "an IP address" by |text| text.parse().ok();
    String => Ipv4Addr, "an IPv4 address" by |text| text.parse().ok();
    String => Ipv6Addr, "an IPv6 address" by |text| text.parse().ok();
}
#[cfg(feature = "time")]
parsed!(KeyText => crate::Date, "a date" by crate::json::formats::date_time::parse_date;);
#[cfg(feature = "uuid")]
parsed! {
    String => crate::Uuid, "a UUID" by crate::json::formats::identifiers::parse_uuid;
    KeyText => crate::Uuid, "a UUID" by crate::json::formats::identifiers::parse_uuid;
}

/// It is never rounded: a number with more digits than the type has is a fault.
#[cfg(feature = "decimal")]
macro_rules! decimals {
    ($($wire:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl FromScalar<$wire, Converted> for crate::Decimal {
            fn convert(value: $wire, _: Proof<'_>) -> Result<Self, Fault> {
                match value.into_text()? {
                    text if crate::json::number::is_decimal(&text) => crate::json::formats::decimal::from_number(&text),
                    _ => Err(Fault::invalid("Expected a decimal number.")),
                }
            }

            fn respells() -> bool {
                true
            }

            fn write_back(&self, w: &mut Writer) {
                w.display(&self.normalize());
            }
        }
    )*};
}
#[cfg(feature = "decimal")]
decimals!(String, KeyText);
