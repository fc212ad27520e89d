//! Values that the model holds in another form.

#[path = "../../generated/recipes/codecs.rs"]
mod api;

use api::{ReleaseSerializer, VisitSerializer};
use specwire_runtime::jiff::{Timestamp, tz::Offset};
use specwire_runtime::{Codec, DateTime, Fault, HookError, Map, Value};

use crate::{faults, valid};

#[derive(Debug, PartialEq)]
pub struct Release {
    version: u32,
    replaces: Vec<u32>,
    price: u64,
    notes: Vec<u8>,
    settings: String,
}

pub struct Visit {
    instant: Timestamp,
    offset: i32,
}

pub struct PackedVersion;

impl Codec for PackedVersion {
    type Model = u32;
    type Wire = String;

    fn to_wire(packed: &u32) -> Result<String, HookError> {
        Ok(format!("{}.{}.{}", packed / 1_000_000, packed / 1000 % 1000, packed % 1000))
    }

    fn from_wire(text: String) -> Result<u32, Fault> {
        match text.split('.').map(str::parse).collect::<Result<Vec<u32>, _>>().as_deref() {
            Ok(&[major @ ..1000, minor @ ..1000, patch @ ..1000]) => {
                Ok(major * 1_000_000 + minor * 1000 + patch)
            }
            _ => Err(Fault::invalid("Not a version such as 1.2.3.")),
        }
    }
}

pub struct Dollars;

impl Codec for Dollars {
    type Model = u64;
    type Wire = String;

    fn to_wire(cents: &u64) -> Result<String, HookError> {
        Ok(format!("${}.{:02}", cents / 100, cents % 100))
    }

    fn from_wire(text: String) -> Result<u64, Fault> {
        let parts = text
            .strip_prefix('$')
            .and_then(|amount| amount.split_once('.'))
            .filter(|(_, cents)| cents.len() == 2);
        parts
            .and_then(|(dollars, cents)| format!("{dollars}{cents}").parse().ok())
            .ok_or(Fault::invalid("Not a price."))
    }
}

pub struct Utf8;

impl Codec for Utf8 {
    type Model = Vec<u8>;
    type Wire = String;

    fn to_wire(bytes: &Vec<u8>) -> Result<String, HookError> {
        Ok(str::from_utf8(bytes)?.to_owned())
    }

    fn from_wire(text: String) -> Result<Vec<u8>, Fault> {
        Ok(text.into_bytes())
    }
}

pub struct JsonText;

impl Codec for JsonText {
    type Model = String;
    type Wire = Map<Value>;

    fn to_wire(text: &String) -> Result<Map<Value>, HookError> {
        Ok(specwire_runtime::from_str(text)?)
    }

    fn from_wire(object: Map<Value>) -> Result<String, Fault> {
        specwire_runtime::to_string(&object).map_err(|error| Fault::invalid(error.to_string()))
    }
}

pub struct InstantAndOffset;

impl Codec for InstantAndOffset {
    type Model = (Timestamp, i32);
    type Wire = DateTime;

    fn to_wire(&(instant, offset): &(Timestamp, i32)) -> Result<DateTime, HookError> {
        Ok(DateTime::new(instant, Offset::from_seconds(offset)?))
    }

    fn from_wire(at: DateTime) -> Result<(Timestamp, i32), Fault> {
        Ok((at.timestamp(), at.offset().seconds()))
    }
}

const RELEASE: &str = r#"{"version":"10.9.9","replaces":["1.0.2"],"price":"$12.50","notes":"é","settings":{"a":[1]}}"#;

#[test]
fn r09_a_custom_field_in_both_directions() {
    let serializer = ReleaseSerializer::new();
    let release = valid(serializer.read_create(RELEASE.as_bytes())).create(());
    assert_eq!((release.version, release.price), (10_009_009, 1250));
    assert_eq!(serializer.to_string(&release).unwrap(), RELEASE);
}

#[test]
fn r09_codecs_apply_to_items_bytes_and_objects() {
    let release = valid(ReleaseSerializer::new().read_create(RELEASE.as_bytes())).create(());
    assert_eq!(
        (release.replaces, release.notes, release.settings),
        (vec![1_000_002], vec![0xc3, 0xa9], r#"{"a":[1]}"#.to_owned())
    );
}

#[test]
fn r09_a_bad_value_is_an_error_at_its_field() {
    let serializer = ReleaseSerializer::new();
    let json = br#"{"version":"100.100.100.1","replaces":["1.0.0","x"],"price":"12","notes":"","settings":{}}"#;
    assert_eq!(
        faults(serializer.read_create(json)),
        ["/version max_length", "/replaces/1 invalid", "/price invalid"]
    );
    let unwritable = Release {
        notes: vec![0xff],
        ..valid(serializer.read_create(RELEASE.as_bytes())).create(())
    };
    assert_eq!(serializer.to_vec(unwritable).unwrap_err().pointer(), "/notes");
}

#[test]
fn r10_one_field_from_several_columns() {
    let (serializer, json) =
        (VisitSerializer::new(), r#"{"at":"2021-04-10T07:51:15.958266-01:00"}"#);
    let visit = valid(serializer.read_create(json.as_bytes())).create(());
    assert_eq!(
        (visit.instant.to_string().as_str(), visit.offset),
        ("2021-04-10T08:51:15.958266Z", -3600)
    );
    assert_eq!(serializer.to_string(&visit).unwrap(), json);
}
