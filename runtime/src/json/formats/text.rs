//! Any type that parses from text and prints as text.

use std::fmt;
use std::str::FromStr;

use crate::{Decode, Encode, Fault, Reader, Writer};

/// Reads a string with `FromStr` and writes it with `Display`. It lets a type of another crate
/// stand in for a schema or a format. With the feature `chrono`, a `DateTime` of that crate is
/// written as RFC 3339, which its `Display` is not.
///
/// ```
/// use specwire_runtime::Text;
///
/// let address: Text<std::net::SocketAddr> = specwire_runtime::from_str(r#""127.0.0.1:80""#)?;
/// assert_eq!(address.port(), 80);
/// # Ok::<(), specwire_runtime::Errors>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Default)]
pub struct Text<T>(pub T);

impl<T> std::ops::Deref for Text<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> From<T> for Text<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

impl<T: fmt::Display> fmt::Display for Text<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T: FromStr<Err: fmt::Display>> Decode for Text<T> {
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.convert(|text: String| {
            text.parse().map(Self).map_err(|error| Fault::invalid(error.to_string()))
        })
    }
}

impl<T: fmt::Display> Encode for Text<T> {
    fn encode(&self, w: &mut Writer) {
        #[cfg(feature = "chrono")]
        if let Some(instant) = super::chrono::as_instant(&self.0) {
            return match super::chrono::instant_to_wire(&instant) {
                Ok(wire) => w.write(&wire),
                Err(error) => w.fail(error),
            };
        }
        w.display(&self.0);
    }
}
