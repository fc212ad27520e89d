//! A user's project of the first release: its spec, its `specwire.toml`, its committed output and
//! its program. None of these may change. Every release has to keep them working.
//!
//! `cargo xtask released` also runs the program with output that is generated anew from these files.

mod api;
mod second;
mod third;

use api::{Depot, Event, ParcelChanges, ParcelSerializer, ParcelServerFields, ParcelView, Size};
use specwire_runtime::{BaseUrl, Errors, HookError, block_on, from_query, from_str, to_string};

#[derive(Clone)]
pub struct Parcel {
    id: i64,
    reference: String,
    depot: Depot,
    size: Size,
    state: String,
}

struct Office;

impl BaseUrl for Office {
    fn base_url(&self) -> &str {
        "https://example.com"
    }
}

impl api::ParcelHooks for Office {
    async fn rate(&self, _: &[&Parcel]) -> Result<i64, HookError> {
        Ok(3)
    }

    fn fee(&self, parcel: &Parcel, rate: &i64) -> Option<i64> {
        Some(parcel.id * rate)
    }

    fn is_staff(&self, _: &Parcel) -> bool {
        true
    }
}

impl api::ParcelInputHooks for Office {
    async fn find_depot(&self, _: &[i64]) -> Result<Vec<Depot>, HookError> {
        Ok(vec![Depot::new(7)])
    }

    async fn taken_reference(&self, _: &[String]) -> Result<Vec<String>, HookError> {
        Ok(Vec::new())
    }

    fn is_sound(&self, _: &ParcelChanges, _: Option<&Parcel>) -> Result<(), Errors> {
        Ok(())
    }
}

#[test]
fn committed_serializers_still_run() {
    let serializer = ParcelSerializer::new(&Office);
    let created = block_on(serializer.read_create(br#"{"ref":" a1","depot":7,"size":{}}"#));
    let mut parcel = created.unwrap().create(ParcelServerFields { id: 2 });
    block_on(serializer.read_update(&parcel, br#"{"size":{"grams":5}}"#))
        .unwrap()
        .apply(&mut parcel);
    assert_eq!(
        block_on(serializer.to_string(&parcel)).unwrap(),
        r#"{"id":2,"ref":"A1","depot":7,"size":{"grams":5},"state":"new","fee":6}"#
    );
    let selection = ParcelSerializer::select("omit=id").unwrap();
    let brief = serializer.view(ParcelView::Brief).selection(&selection);
    assert_eq!(block_on(brief.to_string(&parcel)).unwrap(), r#"{"depot":{"id":7}}"#);
}

#[test]
fn committed_types_still_decode_validate_and_encode() {
    for json in [
        r#"{"kind":"scanned","at":"2026-01-02T03:04:05+01:00","by":null,"place":[1.5,2.0]}"#,
        r#"{"kind":"noted","notes":["xa",2],"weight":1.5}"#,
    ] {
        assert_eq!(to_string(&from_str::<Event>(json).unwrap()).unwrap(), json);
        assert_eq!(
            serde_json::to_string(&serde_json::from_str::<Event>(json).unwrap()).unwrap(),
            json
        );
    }
    let errors = from_str::<Event>(r#"{"kind":"noted","notes":[1,1],"weight":0.2}"#).unwrap_err();
    let faults: Vec<_> =
        errors.iter().map(|fault| (fault.pointer(), fault.code().as_str())).collect();
    assert_eq!(faults, [("/notes/1", "unique"), ("/weight", "invalid")]);
    assert_eq!(
        from_query::<api::ChangeParcelQuery>("marks=a|b").unwrap().marks.unwrap(),
        ["a", "b"]
    );
}
