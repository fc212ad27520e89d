//! The dates and times of chrono.

use chrono::{
    Datelike, FixedOffset, Local, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike, Utc,
};
use jiff::civil;
use jiff::tz::Offset;

use super::jiff::{duration_of, in_utc, out_of_range, seconds_of, time_in_utc};
use crate::{Date, DateTime, Duration, Fault, HookError, Time};

fn date_to_wire(date: NaiveDate) -> Result<Date, HookError> {
    Ok(Date::new(date.year().try_into()?, date.month().try_into()?, date.day().try_into()?)?)
}

/// chrono has a leap second as more than a second of nanoseconds.
fn time_to_wire(time: NaiveTime) -> Result<civil::Time, HookError> {
    let [hour, minute, second] = [time.hour(), time.minute(), time.second()].map(i8::try_from);
    Ok(civil::Time::new(hour?, minute?, second?, (time.nanosecond() % 1_000_000_000).try_into()?)?)
}

fn to_wire(civil: NaiveDateTime, offset_seconds: i32) -> Result<DateTime, HookError> {
    let civil = date_to_wire(civil.date())?.to_datetime(time_to_wire(civil.time())?);
    Ok(DateTime::from_civil(civil, Offset::from_seconds(offset_seconds)?))
}

fn date_from_wire(date: Date) -> Result<NaiveDate, Fault> {
    let [month, day] = [date.month(), date.day()].map(|own| own.unsigned_abs().into());
    NaiveDate::from_ymd_opt(date.year().into(), month, day).ok_or_else(out_of_range)
}

fn time_from_wire(time: civil::Time) -> Result<NaiveTime, Fault> {
    let [hour, minute, second] =
        [time.hour(), time.minute(), time.second()].map(|own| own.unsigned_abs().into());
    let nanosecond = time.subsec_nanosecond().unsigned_abs();
    NaiveTime::from_hms_nano_opt(hour, minute, second, nanosecond).ok_or_else(out_of_range)
}

fn from_wire(civil: civil::DateTime) -> Result<NaiveDateTime, Fault> {
    Ok(date_from_wire(civil.date())?.and_time(time_from_wire(civil.time())?))
}

/// The value, if it is a `DateTime` of chrono's.
pub(crate) fn chrono_instant<T: std::fmt::Display>(
    value: &T,
) -> Option<chrono::DateTime<FixedOffset>> {
    let instants = [
        typeid::of::<chrono::DateTime<Utc>>(),
        typeid::of::<chrono::DateTime<FixedOffset>>(),
        typeid::of::<chrono::DateTime<Local>>(),
    ];
    instants.contains(&typeid::of::<T>()).then(|| value.to_string().parse().ok())?
}

super::conversions! {
    chrono::DateTime<Utc> as DateTime {
        |own| to_wire(own.naive_utc(), 0),
        |sent| Ok(from_wire(in_utc(sent)?)?.and_utc()),
    }
    chrono::DateTime<FixedOffset> as DateTime {
        |own| {
            let civil = own.naive_utc().checked_add_offset(*own.offset());
            to_wire(civil.ok_or("the date is out of range")?, own.offset().local_minus_utc())
        },
        |sent| {
            let offset = FixedOffset::east_opt(sent.offset().seconds()).ok_or_else(out_of_range)?;
            from_wire(sent.civil())?.and_local_timezone(offset).single().ok_or_else(out_of_range)
        },
    }
    chrono::DateTime<Local> as DateTime {
        |own| crate::Converts::to_wire(&own.fixed_offset()),
        |sent| Ok(from_wire(in_utc(sent)?)?.and_utc().into()),
    }
    NaiveDateTime as DateTime { |own| to_wire(*own, 0), |sent| from_wire(in_utc(sent)?) }
    NaiveDate as Date { |own| date_to_wire(*own), |sent| date_from_wire(sent) }
    NaiveTime as Time {
        |own| Ok(Time::new(time_to_wire(*own)?, Offset::UTC)),
        |sent| time_from_wire(time_in_utc(sent)),
    }
    TimeDelta as Duration {
        |own| duration_of(own.num_seconds(), own.subsec_nanos()),
        |sent| Self::try_seconds(seconds_of(&sent)?).ok_or_else(out_of_range),
    }
}

super::on_the_wire!(
    chrono::DateTime<FixedOffset> as DateTime,
    chrono::DateTime<Utc> as DateTime,
    NaiveDateTime as DateTime,
    NaiveDate as Date
);
