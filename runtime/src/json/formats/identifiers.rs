//! IP addresses and UUIDs.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use crate::{Decode, Encode, Reader, Writer};

macro_rules! addresses {
    ($($address:ty = $name:literal),*) => {$(
        impl Decode for $address {
            fn decode(r: &mut Reader<'_>) -> Option<Self> {
                r.formatted($name, |text| text.parse().ok())
            }
        }

        impl Encode for $address {
            fn encode(&self, w: &mut Writer) {
                w.display(self);
            }
        }
    )*};
}
addresses!(Ipv4Addr = "ipv4", Ipv6Addr = "ipv6", IpAddr = "ip");

#[cfg(feature = "uuid")]
pub(crate) fn parse_uuid(text: &str) -> Option<uuid::Uuid> {
    // The crate also takes braces, a URN and no hyphens, each of another length.
    uuid::Uuid::try_parse(text).ok().filter(|_| text.len() == 36)
}

#[cfg(feature = "uuid")]
impl Decode for uuid::Uuid {
    crate::json::read::decode::always_valid!(|_| crate::json::check::Known::Nothing);

    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.formatted_or("uuid", parse_uuid, |text| Self::try_parse(text).ok())
    }
}

#[cfg(feature = "uuid")]
impl Encode for uuid::Uuid {
    fn encode(&self, w: &mut Writer) {
        w.string(self.hyphenated().encode_lower(&mut Self::encode_buffer()));
    }
}
