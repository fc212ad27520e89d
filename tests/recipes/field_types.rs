//! The table of types in `docs/databases.md`: a value is stored in each, and written from it.

#[path = "../../generated/tests/field_types.rs"]
mod api;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::net::{IpAddr, Ipv4Addr};
use std::num::{NonZeroI64, NonZeroU32};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::SystemTime;

use api::{Color, Level, Place};
use specwire_runtime::chrono::{self, FixedOffset, Utc};
use specwire_runtime::{
    DateTime, Decimal, Duration, Map, Maybe, Time, Uri, Uuid, Value, jiff, time,
};

use crate::columns::{Json, UserId};
use crate::valid;

type T = UserId;
type K = u16;

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

macro_rules! table {
    ($($model:ident, $serializer:ident, $kind:literal, $sample:literal { $($field:ident: $type:ty,)* })*) => {
        $(pub struct $model { $($field: $type),* })*

        #[test]
        fn each_type_is_stored_in_and_written_from() {$(
            let members = [$(format!(r#""{}":{}"#, stringify!($field), $sample)),*];
            let (serializer, json) = (api::$serializer::new(), format!("{{{}}}", members.join(",")));
            let mut model = valid(serializer.read_create(json.as_bytes())).create(());
            assert_eq!(serializer.to_string(&model).unwrap(), json);
            valid(serializer.read_update(&model, json.as_bytes())).apply(&mut model);
            assert_eq!(serializer.to_string(&model).unwrap(), json);
        )*}

        #[test]
        fn the_manual_has_just_these_types() {
            let page = include_str!("../../docs/databases.md").lines();
            let table = page.skip_while(|line| !line.starts_with("| the property is")).skip(2);
            let rows: Vec<_> = table.take_while(|line| !line.is_empty()).map(squeezed).collect();
            let tested = [$(format!("|{}|`{}`|", $kind, [$(stringify!($type)),*].join("`,`"))),*];
            assert_eq!(rows, tested.map(|row| squeezed(&row)));
        }
    };
}

table! {
    Booleans, BooleansSerializer, "`boolean`", "true" {
        a: bool,
    }
    Integers, IntegersSerializer, "`integer`", "7" {
        a: i8, b: i16, c: i32, d: i64, e: i128, f: isize, g: u8, h: u16, i: u32, j: u64, k: u128,
        l: usize, m: NonZeroU32, n: NonZeroI64, o: Decimal,
    }
    Numbers, NumbersSerializer, "`number`", "7.5" {
        a: f32, b: f64, c: Decimal,
    }
    Decimals, DecimalsSerializer, "`format: decimal`", r#""7.5""# {
        a: Decimal, b: f32, c: f64, d: String,
    }
    QuotedIntegers, QuotedIntegersSerializer, "a `string` with `format: int64`", r#""7""# {
        a: i32, b: i64, c: u64, d: String,
    }
    Strings, StringsSerializer, "`string`", r#""a""# {
        a: String, b: Box<str>, c: Arc<str>, d: Rc<str>, e: Cow<'static, str>, f: char, g: PathBuf,
    }
    Uuids, UuidsSerializer, "`format: uuid`", r#""00000000-0000-0000-0000-000000000001""# {
        a: Uuid, b: String,
    }
    Addresses, AddressesSerializer, "`format: ipv4`", r#""192.0.2.1""# {
        a: Ipv4Addr, b: IpAddr, c: String,
    }
    Uris, UrisSerializer, "`format: uri`", r#""urn:a:b""# {
        a: Uri, b: String,
    }
    Blobs, BlobsSerializer, "`format: byte`", r#""YQ==""# {
        a: Vec<u8>,
    }
    DateTimes, DateTimesSerializer, "`format: date-time`", r#""2026-03-01T08:00:00Z""# {
        a: DateTime, b: chrono::DateTime<Utc>, c: chrono::DateTime<FixedOffset>,
        d: chrono::NaiveDateTime, e: time::OffsetDateTime, f: time::UtcDateTime,
        g: time::PrimitiveDateTime, h: jiff::Timestamp, i: jiff::ZonedDateTime,
        j: jiff::civil::DateTime, k: SystemTime, l: String,
    }
    Dates, DatesSerializer, "`format: date`", r#""2026-03-01""# {
        a: chrono::NaiveDate, b: time::Date, c: jiff::civil::Date, d: String,
    }
    Times, TimesSerializer, "`format: time`", r#""08:00:00Z""# {
        a: Time, b: chrono::NaiveTime, c: time::Time, d: jiff::civil::Time, e: String,
    }
    Durations, DurationsSerializer, "`format: duration`", r#""PT30M""# {
        a: Duration, b: chrono::TimeDelta, c: time::Duration, d: jiff::Span,
        e: jiff::SignedDuration, f: std::time::Duration, g: String,
    }
    Words, WordsSerializer, "an `enum` of strings", r#""red""# {
        a: Color, b: String,
    }
    Levels, LevelsSerializer, "an `enum` of integers", "2" {
        a: Level, b: i16, c: i64,
    }
    Lists, ListsSerializer, "`array`", "[1]" {
        a: Vec<T>, b: VecDeque<T>, c: Box<[T]>, d: Arc<[T]>, e: BTreeSet<T>, f: HashSet<T>,
    }
    Maps, MapsSerializer, "a map", r#"{"1":2}"# {
        a: Map<T>, b: BTreeMap<K, T>, c: HashMap<K, T>, d: Value,
    }
    Objects, ObjectsSerializer, "an object with `properties`", r#"{"city":"a"}"# {
        a: Place, b: Box<Place>, c: Json<Place>, d: Value,
    }
    Anything, AnythingSerializer, "any other `object`", r#"{"a":[1]}"# {
        a: Map<Value>, b: serde_json::Map<String, Value>, c: Value,
    }
    Nullables, NullablesSerializer, "one that is nullable", "null" {
        a: Option<T>, b: Maybe<T>,
    }
}
