//! Renames, the user's own types, derives, open enums and split files.

#[path = "../../generated/tests/steering.rs"]
mod api;

use std::collections::HashSet;

use api::{Carrier, Parcel, Shipment, ShipmentInput};
use specwire_runtime::{Decode, Encode, Reader, Writer, from_str};

use crate::verdicts::{refused, round_trip};

#[derive(Debug, Clone, PartialEq)]
pub struct Grams(u32);

impl Decode for Grams {
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.read().map(Self)
    }
}

impl Encode for Grams {
    fn encode(&self, w: &mut Writer) {
        w.write(&self.0);
    }
}

const JSON: &str =
    r#"{"ref":"a","weight":20,"tracker":"127.0.0.1:80","dst":"Oslo","carrier":"ups"}"#;

#[test]
fn renames_change_rust_and_not_the_wire() {
    round_trip::<Shipment>(&[JSON]);
    let shipment: Shipment = from_str(JSON).unwrap();
    assert_eq!((shipment.reference.as_str(), shipment.destination.as_deref()), ("a", Some("Oslo")));
    assert_eq!(shipment.carrier, Some(Carrier::UnitedParcel));
}

#[test]
fn own_types_stand_in_and_the_schema_is_still_checked() {
    let shipment: Shipment = from_str(JSON).unwrap();
    assert_eq!((shipment.weight, shipment.tracker.unwrap().port()), (Grams(20), 80));
    refused::<Shipment>(
        r#"{"ref":"a","weight":30001,"tracker":"nowhere"}"#,
        &["/weight max_value", "/tracker invalid"],
    );
}

#[test]
fn an_open_enum_keeps_what_it_does_not_list() {
    assert_eq!(from_str(r#""owl""#), Ok(Carrier::Other("owl".into())));
    round_trip::<Carrier>(&[r#""owl""#]);
}

#[test]
fn an_open_enum_stays_open_in_the_branch_of_a_union() {
    round_trip::<api::Notice>(&[r#"{"kind":"returned","reason":"late"}"#, r#"{"kind":"sent"}"#]);
    refused::<api::Notice>(r#"{"kind":"lost","reason":"damaged"}"#, &["/kind invalid_choice"]);
    round_trip::<api::Leg>(&[r#"{"by":"van"}"#, r#"{"by":"air"}"#, r#"{"by":"owl"}"#]);
}

#[test]
fn derives_are_added() {
    assert_eq!(HashSet::from([Parcel::default(), Parcel::default()]).len(), 1);
}

#[test]
fn unknown_and_read_only_properties_can_be_refused() {
    refused::<ShipmentInput>(
        r#"{"id":1,"ref":"a","weight":1,"colour":1}"#,
        &["/id read_only", "/colour unknown_field"],
    );
}
