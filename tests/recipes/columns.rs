//! Models with the types that a database and the application give them.

#[path = "../../generated/recipes/columns.rs"]
mod api;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Deref;
use std::time::{Duration, SystemTime};

use api::{
    Place, ReviewSerializer, ShiftSerializer, UserInputHooks, UserSerializer, UserServerFields,
    WalletSerializer, WalletServerFields,
};
use proptest::prelude::*;
use serde_json::json;
use specwire_runtime::{Decimal, HookError, Uuid, Value, chrono, jiff, time};

use crate::{errors, faults, valid};

/// A request with one member changed.
fn with(json: &str, key: &str, value: &str) -> Vec<u8> {
    let mut object: Value = serde_json::from_str(json).unwrap();
    object[key] = "PLACE".into();
    object.to_string().replace(r#""PLACE""#, value).into_bytes()
}

pub struct Shift {
    start: chrono::DateTime<chrono::Utc>,
    end: Option<time::OffsetDateTime>,
    booked: jiff::Timestamp,
    changed: SystemTime,
    days_off: BTreeSet<chrono::NaiveDate>,
    breaks: BTreeMap<chrono::NaiveDate, Duration>,
}

const SHIFT: &str = concat!(
    r#"{"start":"2026-03-01T08:00:00Z","end":"2026-03-01T17:00:00.5+01:00","#,
    r#""booked":"2026-02-01T00:00:00Z","changed":"1970-01-01T00:01:00Z","#,
    r#""daysOff":["2026-03-02"],"breaks":{"2026-03-01":"PT30M"}}"#
);

#[test]
fn r41_dates_of_four_libraries_in_one_model() {
    let serializer = ShiftSerializer::new();
    let shift = valid(serializer.read_create(SHIFT.as_bytes())).create(());
    assert_eq!(serializer.to_string(&shift).unwrap(), SHIFT);

    assert_eq!(shift.start.timestamp(), 1_772_352_000);
    assert_eq!(shift.end.unwrap().offset().whole_hours(), 1);
    assert_eq!(shift.changed, SystemTime::UNIX_EPOCH + Duration::from_secs(60));
    assert_eq!(shift.breaks.into_values().collect::<Vec<_>>(), [Duration::from_secs(1800)]);
}

#[test]
fn r41_what_a_type_cannot_hold_is_a_fault() {
    let faults = |key, value| faults(ShiftSerializer::new().read_create(&with(SHIFT, key, value)));
    assert_eq!(faults("breaks", r#"{"2026-03-01":"P1M"}"#), ["/breaks/2026-03-01 invalid"]);
    assert_eq!(faults("breaks", r#"{"soon":"PT1M"}"#), ["/breaks/soon invalid"]);
    assert_eq!(faults("start", r#""0000-01-01T00:00:00+01:00""#), ["/start invalid"]);
    assert_eq!(faults("end", r#""9999-12-31T23:59:59-01:00""#), ["/end invalid"]);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct UserId(i64);
specwire_runtime::converts!(UserId(i64));

#[derive(Debug, Clone, PartialEq)]
pub struct Email(String);

impl TryFrom<String> for Email {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        if text.contains('@') { Ok(Self(text)) } else { Err("An address has an @.") }
    }
}

impl Deref for Email {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct User {
    id: UserId,
    email: Email,
    mentor_id: Option<UserId>,
    friends: Vec<UserId>,
    scores: HashMap<UserId, u8>,
    aliases: Option<Vec<Email>>,
}

struct Users(Vec<User>);

impl UserInputHooks for Users {
    async fn find_mentor(&self, ids: &[i64]) -> Result<Vec<User>, HookError> {
        Ok(self.0.iter().filter(|user| ids.contains(&user.id.0)).cloned().collect())
    }
}

#[test]
fn r42_own_types_in_options_lists_map_keys_and_relations() {
    let json = br#"{"email":"a@b","friends":[],"scores":{}}"#;
    let first = valid(UserSerializer::new(&Users(vec![])).read_create(json));
    let users = Users(vec![first.create(UserServerFields { id: UserId(1) })]);

    let serializer = UserSerializer::new(&users);
    let json =
        r#"{"id":2,"email":"c@d","mentor":1,"friends":[1],"scores":{"1":9},"aliases":["e@f"]}"#;
    let user = valid(serializer.read_create(json.as_bytes()));
    let user = user.create(UserServerFields { id: UserId(2) });
    assert_eq!((user.mentor_id, user.scores[&UserId(1)]), (Some(UserId(1)), 9));
    assert_eq!(serializer.to_string(&user).unwrap(), json);

    let patch = br#"{"email":"c","mentor":7,"scores":{"01":1,"x":1},"aliases":["e@f","g"]}"#;
    let mut found = faults(serializer.read_update(&user, patch));
    found.sort();
    let expected = [
        "/aliases/1 invalid",
        "/email invalid",
        "/mentor does_not_exist",
        "/scores/01 invalid",
        "/scores/x invalid",
    ];
    assert_eq!(found, expected);
    let refusal = errors(serializer.read_update(&user, br#"{"email":"c"}"#));
    assert_eq!(refusal[0].message(), "An address has an @.");
}

/// A wrapper for a JSON column, as database libraries have one.
#[derive(Debug, Clone, PartialEq)]
pub struct Json<T>(pub T);

impl<T> From<T> for Json<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

impl<T> Deref for Json<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Review {
    stars: i32,
    views: u16,
    price: Decimal,
    token: Uuid,
    extra: Value,
    place: Json<Place>,
    origin: Option<Value>,
}

const REVIEW: &str = concat!(
    r#"{"stars":5,"views":7,"price":19.99,"token":"00000000-0000-0000-0000-000000000001","#,
    r#""extra":{"a":[1]},"place":{"city":"Oslo"},"origin":{"city":"Rome","floor":2}}"#
);

fn review() -> Review {
    valid(ReviewSerializer::new().read_create(REVIEW.as_bytes())).create(())
}

#[test]
fn r43_what_does_not_fit_a_column_is_a_fault() {
    let (serializer, review) = (ReviewSerializer::new(), review());
    assert_eq!((review.stars, review.price), (5, Decimal::new(1999, 2)));
    assert_eq!(serializer.to_string(&review).unwrap(), REVIEW);

    let patch = br#"{"views":65536,"price":1e40,"token":"none"}"#;
    assert_eq!(
        faults(serializer.read_update(&review, patch)),
        ["/views max_value", "/price max_digits", "/token invalid"]
    );
}

#[test]
fn r43_a_decimal_gets_the_digits_that_were_sent() {
    let json = with(REVIEW, "price", "0.10000000000000000000000001");
    let review = valid(ReviewSerializer::new().read_create(&json)).create(());
    assert_eq!(review.price.to_string(), "0.10000000000000000000000001");
}

#[test]
fn r43_a_json_column_is_validated_and_merged_and_keeps_what_the_schema_does_not_name() {
    let (serializer, mut review) = (ReviewSerializer::new(), review());
    review.origin = Some(json!({"city": "Rome", "floor": 2, "internal": true}));
    let patch = br#"{"extra":{"b":2},"place":{"floor":1},"origin":{"floor":null}}"#;
    valid(serializer.read_update(&review, patch)).apply(&mut review);
    assert_eq!(review.extra, json!({"a": [1], "b": 2}));
    assert_eq!((review.place.city.as_str(), review.place.floor), ("Oslo", Some(1)));
    assert_eq!(review.origin, Some(json!({"city": "Rome", "internal": true})));
    assert!(serializer.to_string(&review).unwrap().ends_with(r#""origin":{"city":"Rome"}}"#));

    let patch = br#"{"origin":{"city":"Far too long a name"}}"#;
    assert_eq!(faults(serializer.read_update(&review, patch)), ["/origin/city max_length"]);
    review.origin = Some(json!({"city": 1}));
    let error = serializer.to_string(&review).unwrap_err().to_string();
    assert!(error.contains("the stored JSON does not fit its schema"), "{error}");
}

pub mod private {
    #[derive(Debug, PartialEq)]
    pub struct Wallet {
        number: i64,
        holder: String,
        most: u32,
        remark: Option<String>,
    }

    impl Wallet {
        pub fn open(number: i64, holder: String) -> Self {
            Self { number, holder, most: 0, remark: None }
        }

        pub fn id(&self) -> i64 {
            self.number
        }

        pub fn owner(&self) -> &str {
            &self.holder
        }

        pub fn hand_over(&mut self, holder: String) {
            self.holder = holder;
        }

        pub fn limit(&self) -> u32 {
            self.most
        }

        pub fn set_limit(&mut self, most: u32) -> &mut Self {
            self.most = most;
            self
        }

        pub fn note(&self) -> Option<&str> {
            self.remark.as_deref()
        }

        pub fn set_note(&mut self, remark: Option<String>) {
            self.remark = remark;
        }
    }
}

#[test]
fn r44_private_fields() {
    let serializer = WalletSerializer::new();
    let creation = valid(serializer.read_create(br#"{"owner":"ann","limit":5,"note":"n"}"#));
    let mut wallet = creation.create(WalletServerFields { id: 1 });
    assert_eq!((wallet.id(), wallet.owner(), wallet.limit()), (1, "ann", 5));

    valid(serializer.read_update(&wallet, br#"{"owner":"bo","note":null}"#)).apply(&mut wallet);
    assert_eq!(serializer.to_string(&wallet).unwrap(), r#"{"id":1,"owner":"bo","limit":5}"#);
    assert_eq!(faults(serializer.read_update(&wallet, br#"{"limit":-1}"#)), ["/limit min_value"]);
}

proptest! {
    #![proptest_config(crate::seeded())]

    /// The time is spelled and read by chrono, which the runtime does not ask to do either.
    #[test]
    fn r41_every_library_gets_the_same_instant(
        seconds in -62_000_000_000_i64..253_000_000_000,
        nanoseconds in 0..1_000_000_000_u32,
        minutes in -1439..=1439,
    ) {
        let instant = chrono::DateTime::from_timestamp(seconds, nanoseconds).unwrap();
        let text = instant.with_timezone(&chrono::FixedOffset::east_opt(minutes * 60).unwrap()).to_rfc3339();
        let json = json!({"start": text, "end": text, "booked": text, "changed": text, "daysOff": [], "breaks": {}});
        let shift = valid(ShiftSerializer::new().read_create(json.to_string().as_bytes())).create(());
        let exact = i128::from(seconds) * 1_000_000_000 + i128::from(nanoseconds);
        prop_assert_eq!((shift.start, shift.changed), (instant, instant.into()));
        prop_assert_eq!((shift.end.unwrap().unix_timestamp_nanos(), shift.booked.as_nanosecond()), (exact, exact));

        let reply: Value = serde_json::from_slice(&ShiftSerializer::new().to_vec(&shift).unwrap()).unwrap();
        for key in ["start", "end", "booked", "changed"] {
            prop_assert_eq!(chrono::DateTime::parse_from_rfc3339(reply[key].as_str().unwrap()).unwrap(), instant);
        }
    }

    #[test]
    fn r43_a_number_is_stored_exactly_or_refused(views in -70_000..140_000_i64, price in "-?[1-9][0-9]{0,20}\\.[0-9]{0,20}[1-9]") {
        let (serializer, mut review) = (ReviewSerializer::new(), review());
        let patch = format!(r#"{{"views":{views},"price":{price}}}"#);
        let outcome = serializer.read_update(&review, patch.as_bytes());
        let expected = u16::try_from(views).ok().zip(Decimal::from_str_exact(&price).ok());
        let stored = outcome.ok().map(|update| update.apply(&mut review));
        prop_assert_eq!(stored.map(|()| (review.views, review.price)), expected);
    }
}
