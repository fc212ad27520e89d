//! The `Encode` trait, and the standard types that have it.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;

use super::Writer;
use crate::{Never, Value};

/// A type that can be written as JSON. Generated types have it; implement it for a type of your
/// own that stands in for a schema or a format.
///
/// ```
/// use specwire_runtime::{Encode, Writer};
///
/// struct Cents(u32);
///
/// impl Encode for Cents {
///     fn encode(&self, w: &mut Writer) {
///         w.display(&format_args!("{}.{:02}", self.0 / 100, self.0 % 100));
///     }
/// }
///
/// assert_eq!(specwire_runtime::to_string(&[Cents(1250)])?, r#"["12.50"]"#);
/// # Ok::<(), specwire_runtime::EncodeError>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written as JSON",
    note = "implement `specwire_runtime::Encode`, or wrap a `Display` type in `specwire_runtime::Text`"
)]
pub trait Encode {
    /// Writes exactly one value.
    fn encode(&self, w: &mut Writer);
}

impl Encode for () {
    #[inline]
    fn encode(&self, w: &mut Writer) {
        w.key("null");
    }
}

impl Encode for bool {
    #[inline]
    fn encode(&self, w: &mut Writer) {
        if *self {
            w.key("true");
        } else {
            w.key("false");
        }
    }
}

macro_rules! encode_integers {
    ($($integer:ty)*) => {$(
        impl Encode for $integer {
            #[inline]
            fn encode(&self, w: &mut Writer) {
                w.raw(itoa::Buffer::new().format(*self));
            }
        }
    )*};
}
encode_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! encode_floats {
    ($($float:ty)*) => {$(
        impl Encode for $float {
            #[inline]
            fn encode(&self, w: &mut Writer) {
                if self.is_finite() {
                    super::buffer::append_float(&mut w.out, *self);
                } else {
                    w.fail("JSON has no NaN or infinity");
                }
            }
        }
    )*};
}
encode_floats!(f32 f64);

impl Encode for str {
    #[inline]
    fn encode(&self, w: &mut Writer) {
        w.text(self);
    }
}

impl Encode for String {
    #[inline]
    fn encode(&self, w: &mut Writer) {
        w.text(self);
    }
}

#[cfg(feature = "compact")]
impl Encode for compact_str::CompactString {
    #[inline]
    fn encode(&self, w: &mut Writer) {
        w.text(self);
    }
}

impl Encode for Never {
    fn encode(&self, w: &mut Writer) {
        w.fail("no value is allowed here");
    }
}

impl<T: Encode> Encode for Option<T> {
    #[inline]
    fn encode(&self, w: &mut Writer) {
        match self {
            Some(value) => value.encode(w),
            None => ().encode(w),
        }
    }
}

macro_rules! encode_pointers {
    ($($pointer:ty),*) => {$(
        impl<T: Encode + ?Sized> Encode for $pointer {
            #[inline]
            fn encode(&self, w: &mut Writer) {
                T::encode(self, w);
            }
        }
    )*};
}
encode_pointers!(&T, Box<T>, Rc<T>, Arc<T>);

impl<T: Encode + ToOwned + ?Sized> Encode for Cow<'_, T> {
    #[inline]
    fn encode(&self, w: &mut Writer) {
        T::encode(self, w);
    }
}

macro_rules! encode_lists {
    ($([$($generics:tt)*] $list:ty),*) => {$(
        impl<T: Encode, $($generics)*> Encode for $list {
            #[inline]
            fn encode(&self, w: &mut Writer) {
                w.array(|w| {
                    for item in self {
                        item.encode(w.item());
                    }
                });
            }
        }
    )*};
}
encode_lists!([] [T], [const N: usize] [T; N], [] Vec<T>, [] VecDeque<T>, [] BTreeSet<T>, [S] HashSet<T, S>);

macro_rules! encode_maps {
    ($([$($generics:tt)*] $map:ty),*) => {$(
        impl<K: AsRef<str>, T: Encode, $($generics)*> Encode for $map {
            fn encode(&self, w: &mut Writer) {
                w.object(|w| {
                    for (key, value) in self {
                        value.encode(w.entry(key.as_ref()));
                    }
                });
            }
        }
    )*};
}
encode_maps!([S] IndexMap<K, T, S>, [S] HashMap<K, T, S>, [] BTreeMap<K, T>);

impl Encode for Value {
    fn encode(&self, w: &mut Writer) {
        match self {
            Self::Null => ().encode(w),
            Self::Bool(value) => value.encode(w),
            Self::Number(number) => match (number.as_i128(), number.as_f64()) {
                (Some(integer), _) => integer.encode(w),
                (None, float) => float.unwrap_or(f64::NAN).encode(w),
            },
            Self::String(text) => text.encode(w),
            Self::Array(items) => items.encode(w),
            Self::Object(members) => w.object(|w| {
                for (key, value) in members {
                    value.encode(w.entry(key));
                }
            }),
        }
    }
}

macro_rules! encode_tuples {
    ($(($($item:ident $index:tt),*))*) => {$(
        impl<$($item: Encode),*> Encode for ($($item,)*) {
            fn encode(&self, w: &mut Writer) {
                w.array(|w| {
                    $(self.$index.encode(w.item());)*
                });
            }
        }
    )*};
}
encode_tuples!((A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) (A 0, B 1, C 2, D 3, E 4) (A 0, B 1, C 2, D 3, E 4, F 5));
