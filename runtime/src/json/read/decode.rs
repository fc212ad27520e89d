//! The `Decode` trait, and the standard types that have it.

use super::Reader;
use super::problem::Rule;
use crate::json::check::Known;
use crate::json::kind::Kinds;
use crate::json::tables::Verifier;
use crate::{Map, Never};

/// A type that can be read from JSON. Generated types have it; implement it for a type of your
/// own that stands in for a schema or a format.
///
/// ```
/// use specwire_runtime::{Decode, Fault, Reader};
///
/// #[derive(Debug)]
/// struct Even(i64);
///
/// impl Decode for Even {
///     fn decode(r: &mut Reader<'_>) -> Option<Self> {
///         r.convert(|n: i64| if n % 2 == 0 { Ok(Even(n)) } else { Err(Fault::invalid("Odd.")) })
///     }
/// }
///
/// let errors = specwire_runtime::from_str::<Vec<Even>>("[2, 3]").unwrap_err();
/// assert_eq!(errors.to_string(), "/1: Odd. [invalid]");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from JSON",
    note = "implement `specwire_runtime::Decode`, or wrap a `FromStr` type in `specwire_runtime::Text`"
)]
pub trait Decode: Sized {
    /// Reads exactly one value. `None` means that the reader has noted a fault.
    fn decode(r: &mut Reader<'_>) -> Option<Self>;

    /// What a check can know of a value without reading its JSON.
    #[doc(hidden)]
    #[inline(always)]
    fn known(_: &Self) -> Known<'_> {
        Known::Nothing
    }

    /// Whether the JSON of a value is sure to be decoded without a fault. `None` if that cannot be
    /// told without writing it.
    #[doc(hidden)]
    #[inline(always)]
    fn verify(_: &Self, _: &mut Verifier) -> Option<bool> {
        None
    }
}

/// The rest of the `Decode` of a scalar whose every value is valid.
macro_rules! always_valid {
    (|$value:pat_param| $known:expr) => {
        #[inline(always)]
        fn known($value: &Self) -> $crate::json::check::Known<'_> {
            $known
        }

        #[inline(always)]
        fn verify(_: &Self, _: &mut $crate::json::tables::Verifier) -> Option<bool> {
            Some(true)
        }
    };
}
#[allow(unused_imports, reason = "the types that use it elsewhere are optional")]
pub(crate) use always_valid;

impl Decode for () {
    always_valid!(|_| Known::Null);

    #[inline]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        if r.peek() == b'n' { r.literal(b"null") } else { r.mismatch(Kinds::NULL) }
    }
}

impl Decode for bool {
    always_valid!(|_| Known::Nothing);

    #[inline]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        match r.peek() {
            b't' => r.literal(b"true").map(|()| true),
            b'f' => r.literal(b"false").map(|()| false),
            _ => r.mismatch(Kinds::BOOLEAN),
        }
    }
}

macro_rules! decode_integers {
    ($($integer:ty)*) => {$(
        impl Decode for $integer {
            #[inline(always)]
            fn decode(r: &mut Reader<'_>) -> Option<Self> {
                r.integer(Self::MIN as i128, Self::MAX as i128).map(|value| value as Self)
            }

            always_valid!(|value| Known::Integer(*value as i128));
        }
    )*};
}
decode_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize);

impl Decode for f32 {
    #[inline]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.float(Self::MAX.into())
    }

    #[inline]
    fn verify(value: &Self, _: &mut Verifier) -> Option<bool> {
        Some(value.is_finite())
    }
}

impl Decode for f64 {
    #[inline(always)]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.double()
    }

    #[inline(always)]
    fn known(value: &Self) -> Known<'_> {
        Known::Rounded(*value)
    }

    #[inline]
    fn verify(value: &Self, _: &mut Verifier) -> Option<bool> {
        Some(value.is_finite())
    }
}

impl Decode for String {
    always_valid!(|text| Known::String(text));

    #[inline(always)]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.string_as()
    }
}

#[cfg(feature = "compact")]
impl Decode for compact_str::CompactString {
    always_valid!(|text| Known::String(text));

    #[inline(always)]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.string_as()
    }
}

impl Decode for Never {
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.refuse(Rule::Never);
        None
    }
}

impl<T: Decode> Decode for Option<T> {
    #[inline]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.nullable(T::decode)
    }

    #[inline(always)]
    fn known(value: &Self) -> Known<'_> {
        value.as_ref().map_or(Known::Null, T::known)
    }

    #[inline]
    fn verify(value: &Self, v: &mut Verifier) -> Option<bool> {
        value.as_ref().map_or(Some(true), |value| T::verify(value, v))
    }
}

impl<T: Decode> Decode for Box<T> {
    // Not inlined, so that the unboxed value is not part of the caller's frame.
    #[inline(never)]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        T::decode(r).map(Self::new)
    }

    #[inline]
    fn verify(value: &Self, v: &mut Verifier) -> Option<bool> {
        T::verify(value, v)
    }
}

impl<T: Decode> Decode for Vec<T> {
    #[inline]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.list(T::decode)
    }

    #[inline(always)]
    fn known(items: &Self) -> Known<'_> {
        Known::Items(items.len())
    }

    fn verify(items: &Self, v: &mut Verifier) -> Option<bool> {
        v.all(items, T::verify)
    }
}

impl<T: Decode, const N: usize> Decode for [T; N] {
    #[inline]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.array(T::decode)
    }

    fn verify(items: &Self, v: &mut Verifier) -> Option<bool> {
        v.all(items, T::verify)
    }
}

impl<T: Decode> Decode for Map<T> {
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.map(T::decode)
    }

    fn verify(map: &Self, v: &mut Verifier) -> Option<bool> {
        v.all(map.values(), T::verify)
    }
}

macro_rules! decode_tuples {
    ($($length:literal: ($($item:ident $value:ident),*))*) => {$(
        impl<$($item: Decode),*> Decode for ($($item,)*) {
            fn decode(r: &mut Reader<'_>) -> Option<Self> {
                let mut items = r.items()?;
                $(let $value = items.next(r, $item::decode);)*
                items.end(r, $length, Some($length));
                Some(($($value?,)*))
            }
        }
    )*};
}
decode_tuples!(2: (A a, B b) 3: (A a, B b, C c) 4: (A a, B b, C c, D d));
