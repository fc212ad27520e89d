//! The way in which serde_json takes and gives JSON text as it is, which its `RawValue` uses.

use std::any::{TypeId, type_name};
use std::sync::LazyLock;

use serde_core::ser::{Serialize, SerializeStruct, Serializer};

/// serde_json knows a raw value by this name. If a later version does not, reading falls back by
/// itself, and writing does so because [`takes_raw_json`] tries it first.
pub(super) const RAW_VALUE: &str = "$serde_json::private::RawValue";

pub(super) struct Raw<'a>(pub(super) &'a str);

impl Serialize for Raw<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut raw = serializer.serialize_struct(RAW_VALUE, 1)?;
        raw.serialize_field(RAW_VALUE, self.0)?;
        raw.end()
    }
}

/// Whether a format with this error is serde_json, or stands in front of it.
pub(super) fn is_serde_json<Error>() -> bool {
    typeid::of::<Error>() == TypeId::of::<serde_json::Error>()
}

/// The type arguments of serde_json's own serializer, if it is that. Only its name can tell.
fn arguments_of<S: Serializer>() -> Option<&'static str> {
    static IS_UNDERSTOOD: LazyLock<bool> =
        LazyLock::new(|| serde_json::to_string(&Raw("[1]")).is_ok_and(|json| json == "[1]"));
    let arguments = type_name::<S>().strip_prefix("&mut serde_json::ser::Serializer<");
    arguments.filter(|_| is_serde_json::<S::Error>() && *IS_UNDERSTOOD)
}

/// Whether it writes compact JSON. A formatter other than the default is a second type argument.
pub(super) fn takes_raw_json<S: Serializer>() -> bool {
    arguments_of::<S>().is_some_and(|own| !own.contains(','))
}

/// A number is the same in any layout.
pub(super) fn takes_raw_numbers<S: Serializer>() -> bool {
    arguments_of::<S>().is_some()
}

/// Whether serde_json is at the key of a map, whose raw text has quotes even if it is a number.
pub(super) fn is_at_key<D>() -> bool {
    type_name::<D>().contains("MapKey")
}
