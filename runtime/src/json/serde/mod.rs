//! serde's traits for generated types, by way of their JSON.
//!
//! So a value from any format is validated by the one decoder, and the generated code stays two
//! one-line impls for each type, which cost the compiler next to nothing. serde_json is handed
//! that JSON as it is, and hands it over in the same way.

mod expected;
mod raw;
mod reading;
mod writing;

pub use reading::deserialize;
pub use serde_core::{Deserialize, Deserializer, Serialize, Serializer};
pub use writing::serialize;

/// Implements `Serialize` and `Deserialize` for a generated type.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_impls {
    ($type:ty $(,)?) => {
        impl $crate::generated::Serialize for $type {
            fn serialize<__S: $crate::generated::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::generated::serialize(self, serializer)
            }
        }

        impl<'de> $crate::generated::Deserialize<'de> for $type {
            fn deserialize<__D: $crate::generated::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::generated::deserialize(deserializer)
            }
        }
    };
}
