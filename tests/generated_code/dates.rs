//! The plain types with the dates of chrono and of `time`.

#[path = "../../generated/tests/dates/chrono.rs"]
mod with_chrono;
#[path = "../../generated/tests/dates/time.rs"]
mod with_time;
#[path = "../../generated/tests/dates/utc.rs"]
mod with_utc;

use specwire_runtime::chrono::{self, Datelike};
use specwire_runtime::{Text, from_str, time, to_string};

use crate::verdicts::{refused, round_trip};

/// The date-times are examples of RFC 3339, section 5.8.
const STAYS: [&str; 3] = [
    r#"{"booked":"1985-04-12T23:20:50.52Z","arrival":"2024-02-29"}"#,
    r#"{"booked":"1996-12-19T16:39:57-08:00","arrival":"0001-01-01"}"#,
    r#"{"booked":"1937-01-01T12:00:27.87+00:20","arrival":"9999-12-31"}"#,
];

#[test]
fn each_crate_reads_and_writes_rfc_3339() {
    round_trip::<with_chrono::Stay>(&STAYS);
    round_trip::<with_time::Stay>(&STAYS);
    let stay: with_chrono::Stay = from_str(STAYS[1]).unwrap();
    assert_eq!((stay.booked.timestamp(), stay.arrival.year()), (851_042_397, 1));
    let stay: with_time::Stay = from_str(STAYS[1]).unwrap();
    assert_eq!(
        (stay.booked.unix_timestamp(), stay.arrival.month()),
        (851_042_397, time::Month::January)
    );
}

#[test]
fn what_only_the_crate_would_read_is_refused() {
    let loose = r#"{"booked":"1985-04-12 23:20:50 UTC","arrival":"2023-2-1"}"#;
    refused::<with_chrono::Stay>(loose, &["/booked invalid", "/arrival invalid"]);
    refused::<with_time::Stay>(loose, &["/booked invalid", "/arrival invalid"]);
}

#[test]
fn a_replaced_date_time_writes_what_it_validates() {
    let mut stay: with_utc::Stay = from_str(STAYS[0]).unwrap();
    stay.booked = chrono::DateTime::from_timestamp(851_042_397, 0).unwrap();
    assert_eq!(stay.validate(), Ok(()));
    assert!(to_string(&stay).unwrap().starts_with(r#"{"booked":"1996-12-20T00:39:57Z""#));
    assert_eq!(to_string(&Text(stay.booked)).unwrap(), r#""1996-12-20T00:39:57Z""#);
}
