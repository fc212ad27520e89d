//! The dates and times of chrono as those of JSON.

use chrono::{Datelike, FixedOffset, Local, NaiveDate, NaiveDateTime, NaiveTime, Timelike, Utc};
use jiff::civil;
use jiff::tz::Offset;

use crate::json::write::Cause;
use crate::{Date, DateTime};

pub(crate) fn date_to_wire(date: NaiveDate) -> Result<Date, Cause> {
    Ok(Date::new(date.year().try_into()?, date.month().try_into()?, date.day().try_into()?)?)
}

/// chrono has a leap second as more than a second of nanoseconds.
pub(crate) fn time_to_wire(time: NaiveTime) -> Result<civil::Time, Cause> {
    let [hour, minute, second] = [time.hour(), time.minute(), time.second()].map(i8::try_from);
    Ok(civil::Time::new(hour?, minute?, second?, (time.nanosecond() % 1_000_000_000).try_into()?)?)
}

pub(crate) fn to_wire(civil: NaiveDateTime, offset_seconds: i32) -> Result<DateTime, Cause> {
    let civil = date_to_wire(civil.date())?.to_datetime(time_to_wire(civil.time())?);
    Ok(DateTime::from_civil(civil, Offset::from_seconds(offset_seconds)?))
}

pub(crate) fn instant_to_wire(instant: &chrono::DateTime<FixedOffset>) -> Result<DateTime, Cause> {
    let civil = instant.naive_utc().checked_add_offset(*instant.offset());
    to_wire(civil.ok_or("the date is out of range")?, instant.offset().local_minus_utc())
}

/// The value, if it is a `DateTime` of chrono's.
pub(super) fn as_instant<T: std::fmt::Display>(value: &T) -> Option<chrono::DateTime<FixedOffset>> {
    let instants = [
        typeid::of::<chrono::DateTime<Utc>>(),
        typeid::of::<chrono::DateTime<FixedOffset>>(),
        typeid::of::<chrono::DateTime<Local>>(),
    ];
    instants.contains(&typeid::of::<T>()).then(|| value.to_string().parse().ok())?
}
