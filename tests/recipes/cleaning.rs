//! Cleaning, validators and messages.

#[path = "../../generated/recipes/cleaning.rs"]
mod api;

use api::{
    BasketSerializer, ReviewInput, ReviewSerializer, SignupInput, TripChanges, TripInputHooks,
    TripSerializer, TripStopsItemChanges,
};
use specwire_runtime::{Code, Errors, Fault, from_str, to_string};

use crate::{errors, faults, valid, verdicts};

pub struct Basket {
    ids: Vec<u64>,
}

#[derive(Clone)]
pub struct Trip {
    name: String,
    seats: Option<i64>,
    start: i64,
    end: i64,
    stops: Vec<api::TripStopsItem>,
}

struct Request {
    banned: &'static str,
}

impl TripInputHooks for Request {
    fn tidy_name(&self, name: String, _: Option<&Trip>) -> Result<String, Fault> {
        if name == self.banned {
            Err(Fault::new(Code::Custom("banned"), "Not that name."))
        } else {
            Ok(name.to_uppercase())
        }
    }

    fn ends_after_start(&self, trip: &TripChanges, existing: Option<&Trip>) -> Result<(), Errors> {
        let start = trip.start.get().or(existing.map(|trip| &trip.start));
        let end = trip.end.get().or(existing.map(|trip| &trip.end));
        if end < start {
            Err(Fault::invalid("Ends before it starts.").at("end").into())
        } else {
            Ok(())
        }
    }

    fn is_during_trip(
        &self,
        stop: &TripStopsItemChanges,
        trip: &TripChanges,
    ) -> Result<(), Errors> {
        if stop.day.get() < trip.start.get() {
            Err(Fault::invalid("Before the trip.").into())
        } else {
            Ok(())
        }
    }
}

const REQUEST: Request = Request { banned: "x" };

#[test]
fn r28_text_is_cleaned_before_its_constraints() {
    let json = r#"{"name":"  Ann ","email":" A@B.org","country":"de","phone":" ","poem":" a ","password":" p "}"#;
    let clean = r#"{"name":"Ann","email":"a@b.org","country":"DE","phone":null,"poem":" a ","password":" p "}"#;
    assert_eq!(to_string(&from_str::<SignupInput>(json).unwrap()).unwrap(), clean);
}

#[test]
fn r28_what_is_left_must_still_be_valid() {
    verdicts::refused::<SignupInput>(
        r#"{"name":"   ","country":"uk"}"#,
        &["/name min_length", "/country invalid_choice"],
    );
}

#[test]
fn r29_a_list_in_a_string() {
    let serializer = BasketSerializer::new();
    let basket = valid(serializer.read_create(br#"{"ids":"1, 2,3,"}"#)).create(());
    assert_eq!(basket.ids, [1, 2, 3]);
    assert_eq!(serializer.to_string(basket).unwrap(), r#"{"ids":"1,2,3"}"#);
    assert_eq!(
        faults(serializer.read_create(br#"{"ids":"1,0,x"}"#)),
        ["/ids/1 min_value", "/ids/2 invalid"]
    );
}

#[test]
fn r29_the_plain_type_has_the_list_too() {
    verdicts::round_trip::<api::Basket>(&[r#"{"ids":"1,2,3"}"#, r#"{"ids":""}"#]);
    verdicts::refused::<api::Basket>(r#"{"ids":[1]}"#, &["/ids invalid"]);
}

#[test]
fn r30_every_fault_that_can_be_known_comes_back_together() {
    let json =
        br#"{"name":"x","seats":10,"colour":1,"start":5,"end":4,"stops":[7,{"day":5},{"day":1}]}"#;
    let expected = [
        "/seats max_value",
        "/colour unknown_field",
        "/stops/0 invalid",
        "/name banned",
        "/stops/2 invalid",
        "/end invalid",
    ];
    assert_eq!(faults(TripSerializer::new(&REQUEST).read_create(json)), expected);
}

#[test]
fn r30_validators_transform_see_the_existing_model_and_skip_invalid_fields() {
    let serializer = TripSerializer::new(&REQUEST);
    let trip = valid(serializer.read_create(br#"{"name":" alps ","start":1,"end":4,"stops":[]}"#))
        .create(());
    assert_eq!(trip.name, "ALPS");
    assert_eq!(faults(serializer.read_update(&trip, br#"{"start":5}"#)), ["/end invalid"]);
    assert_eq!(
        faults(serializer.read_update(&trip, br#"{"start":"5","end":0}"#)),
        ["/start invalid"]
    );
}

#[test]
fn r31_own_messages() {
    let message = |json: &str| {
        errors(ReviewSerializer::new().read_create(json.as_bytes()))[0].message().to_owned()
    };
    assert_eq!(message("{}"), "Say something.");
    assert_eq!(message(r#"{"text":"splendid"}"#), "Keep it to 5 letters.");
}

#[test]
fn r31_the_input_type_has_them_too_and_one_place_translates_all() {
    assert_eq!(verdicts::errors::<ReviewInput>("{}")[0].message(), "Say something.");
    let errors = verdicts::errors::<ReviewInput>(r#"{"text":"splendid","x":1}"#);
    let errors = errors
        .translate(|fault| (fault.code() == Code::UnknownField).then(|| "Unbekannt.".to_owned()));
    assert_eq!(
        errors.to_drf().to_string(),
        r#"{"text":["Keep it to 5 letters."],"x":["Unbekannt."]}"#
    );
}
