//! The `Decode` trait, and the standard types that have it.

use super::Reader;
use super::problem::Rule;
use crate::kind::Kinds;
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

    /// The float nearest to the number that this was decoded from. Most bounds need no more.
    #[doc(hidden)]
    #[inline(always)]
    fn rounded(&self) -> Option<f64> {
        None
    }
}

impl Decode for () {
    #[inline]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        if r.peek() == b'n' { r.literal(b"null") } else { r.mismatch(Kinds::NULL) }
    }
}

impl Decode for bool {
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
            #[inline]
            fn decode(r: &mut Reader<'_>) -> Option<Self> {
                r.integer(Self::MIN as i128, Self::MAX as i128).map(|value| value as Self)
            }

            #[inline(always)]
            fn rounded(&self) -> Option<f64> {
                Some(*self as f64)
            }
        }
    )*};
}
decode_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize);

impl Decode for f32 {
    #[inline]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.float(Self::MAX.into())
    }
}

impl Decode for f64 {
    #[inline]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.double()
    }

    #[inline(always)]
    fn rounded(&self) -> Option<f64> {
        Some(*self)
    }
}

impl Decode for String {
    #[inline]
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
}

impl<T: Decode> Decode for Box<T> {
    // Not inlined, so that the unboxed value is not part of the caller's frame.
    #[inline(never)]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        T::decode(r).map(Self::new)
    }
}

impl<T: Decode> Decode for Vec<T> {
    #[inline]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.list(T::decode)
    }
}

impl<T: Decode, const N: usize> Decode for [T; N] {
    #[inline]
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.array(T::decode)
    }
}

impl<T: Decode> Decode for Map<T> {
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.map(T::decode)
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
