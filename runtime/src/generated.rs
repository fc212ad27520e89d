//! What generated code calls, under the one name `rt`. Programs have no use for it, but committed
//! output does, so it is as stable as the rest.

#[cfg(feature = "chrono")]
pub use chrono;
#[cfg(feature = "compact")]
pub use compact_str::CompactString;
#[cfg(feature = "time-rs")]
pub use time;

#[cfg(feature = "serde")]
pub use crate::__serde_impls as serde_impls;
pub use crate::json::check::{Check, Format, Json};
#[cfg(feature = "base64")]
pub use crate::json::formats::Bytes;
#[cfg(feature = "file")]
pub use crate::json::formats::File;
#[cfg(feature = "uri")]
pub use crate::json::formats::Uri;
#[cfg(feature = "uuid")]
pub use crate::json::formats::Uuid;
#[cfg(feature = "time")]
pub use crate::json::formats::{Date, DateTime, Duration, Time};
#[cfg(feature = "decimal")]
pub use crate::json::formats::{Decimal, DecimalNumber};
pub use crate::json::formats::{Joined, Text};
pub use crate::json::kind::{Kind, Kinds};
pub use crate::json::maybe::maybe;
pub use crate::json::pattern::{Pattern, Unmatched};
pub use crate::json::read::clean::{Cleaning, Inside};
pub use crate::json::read::{Keys, default_value, parse_number, parse_string, read_default};
#[cfg(feature = "serde")]
pub use crate::json::serde::{
    Deserialize, Deserializer, Serialize, Serializer, deserialize, serialize,
};
pub use crate::json::tables::{
    Admits, Decoded, Rule, Verifier, checked, counts_down, each, nullable, read_with,
};
pub use crate::json::write::into_text;
pub use crate::json::write::recording::Extent;
pub use crate::{
    __methods as methods, __newtype as newtype, __object as object, __pattern as pattern,
    __string_enum as string_enum, Decode, Encode, EncodeError, Errors, Fault, Limits, Map, Maybe,
    Never, ParseError, RawJson, Reader, Value, Writer, to_vec, validate,
};

pub use crate::serializer::convert::{
    Conversion, Enum, Flag, FromScalar, IsSet, NotBuiltIn, Numeral, Numeric, Proof, Textual, Wraps,
    or_failure, or_fault,
};
pub use crate::serializer::hooks::{Codec, HookError, OutputCodec};
pub use crate::serializer::input::{
    Action, AlwaysFull, Bulk, BulkOptions, Changes, Claims, Coded, Column, Creatable, Creation,
    DefaultOf, Draft, Emptiness, Envelope, Exact, FieldOf, Fills, Fit, Fitting, Following, Given,
    Incoming, InputError, IntoModel, Key, KeyRule, Link, Listing, Lookup, Nested, NestedModels,
    NoDefault, Null, Patch, Place, PropertyRules, Reading, Related, Scalar, Scope, SentKey,
    Snapshot, Target, UniqueValue, Update, Validation, Walk, blank_model, column, empty, field_of,
    identity, infallible, keys_in, present, rewired, rules, set_by, some_value,
};
pub use crate::serializer::names::Field;
pub use crate::serializer::output::{
    Base64, BaseUrl, ByConverts, Choice, Converted, Cursor, Entries, Enveloped, FieldInfo, Frame,
    Gathered, Holds, JsonObject, ManyModels, Metadata, Models, Nests, OneModel, OneOrMany, Plan,
    Present, Property, QuotedInteger, Same, Selectable, Selection, Shape, Slot, Via, View, Visits,
    Writes, below, cloned, order, owned,
};
pub use crate::{__fields as fields, __indices as indices, __property_names as property_names};

pub use crate::__form as form;
#[cfg(feature = "client")]
pub use crate::__setters as setters;
pub use crate::http::form::{FromForm, Layout, Parameter, Style};

pub use crate::compat::release1::{
    Fixed, Job, Keyed, Known, Many, Nullable, Scene, Stores, Uniques, store,
};
pub use crate::compat::release2::{Request, Tracking, keys_of};
pub use crate::{
    __blank_draft as blank_draft, __draft_methods as draft_methods, __read_methods as read_methods,
    __serializer as serializer, __write_methods as write_methods,
};

/// For `--server` and `--client`.
#[cfg(any(feature = "server", feature = "client"))]
pub mod http {
    pub use crate::http::operation::documents::as_plain_type;
    pub use crate::http::operation::table::{
        self, Credentials, Endpoint, Listed, MediaTypes, Requirement, Scheme, Secrets,
    };
    pub use crate::http::operation::{
        Basic, ByteStream, Event, Head, ItemStream, Operation, Payload, Secret, Selected,
        StatusCode, Written, http,
    };
    #[cfg(feature = "server")]
    pub use crate::http::server::{
        Denial, Failure, Operations, Outcome, Refusal, ReplyWriter, RequestReader, Response,
        Router, Routes, Served, Upload, print_failure,
    };
    /// For `--samples`.
    #[cfg(feature = "server")]
    pub mod mock {
        pub use crate::http::server::mock::{bytes, check, choose, drain, events, items, value};
    }
    #[cfg(feature = "client")]
    pub use crate::{
        http::client::pages::{Next, Pages},
        http::client::setters::setting,
        http::client::{Call, Paged, ReplyReader, RequestWriter, ServerUrl, Succeeds},
    };
}

/// Decodes what the generator has found to be valid.
#[track_caller]
pub fn sample<T: Decode>(json: &str) -> T {
    crate::from_str(json)
        .unwrap_or_else(|errors| panic!("the sample does not fit its type: {errors}"))
}

/// Stands for a write-only value or a password in `Debug` output.
pub struct Redacted;

impl std::fmt::Debug for Redacted {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("<redacted>")
    }
}
