//! What generated code calls, under the one name `rt`. Programs have no use for it, but committed
//! output does, so it is as stable as the rest.

pub use crate::check::{Check, Format, Json};
#[cfg(feature = "chrono")]
pub use chrono;
#[cfg(feature = "compact")]
pub use compact_str::CompactString;
#[cfg(feature = "time-rs")]
pub use time;

pub use crate::convert::{
    Enum, FromScalar, Numeral, Numeric, Proof, Textual, Wraps, or_failure, or_fault,
};
pub use crate::form::{FromForm, Layout, Parameter, Style};
pub use crate::formats::*;
pub use crate::hooks::{Codec, HookError, OutputCodec};
pub use crate::input::*;
pub use crate::kind::{Kind, Kinds};
pub use crate::maybe::maybe;
pub use crate::output::*;
pub use crate::pattern::{Pattern, Unmatched};
pub use crate::read::{Keys, default_value, parse_number, parse_string, read_default};
pub use crate::tables::*;
pub use crate::write::into_text;
pub use crate::write::recording::Extent;
pub use crate::{
    __blank_draft as blank_draft, __draft_methods as draft_methods, __form as form,
    __indices as indices, __methods as methods, __newtype as newtype, __object as object,
    __property_names as property_names, __read_methods as read_methods, __serializer as serializer,
    __string_enum as string_enum, __write_methods as write_methods,
};
pub use crate::{
    __pattern as pattern, Decode, Encode, EncodeError, Errors, Fault, Limits, Map, Maybe, Never,
    ParseError, RawJson, Reader, Value, Writer, to_vec, validate,
};
#[cfg(feature = "serde")]
pub use crate::{__serde_impls as serde_impls, serde::*};

/// For `--server` and `--client`.
#[cfg(any(feature = "server", feature = "client"))]
pub mod http {
    #[cfg(feature = "client")]
    pub use crate::client::{Call, ReplyReader, RequestWriter};
    pub use crate::operation::table::*;
    pub use crate::operation::*;
    #[cfg(feature = "server")]
    pub use crate::server::{
        Denial, Failure, Outcome, Refusal, ReplyWriter, RequestReader, Response, Router, Routes,
        Served, print_failure,
    };
}

/// Stands for a write-only value or a password in `Debug` output.
pub struct Redacted;

impl std::fmt::Debug for Redacted {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("<redacted>")
    }
}
