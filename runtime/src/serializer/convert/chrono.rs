//! The dates and times of chrono.

use chrono::{FixedOffset, Local, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};
use jiff::civil;
use jiff::tz::Offset;

use super::jiff::{duration_of, in_utc, out_of_range, seconds_of, time_in_utc};
use crate::json::formats::chrono::{date_to_wire, instant_to_wire, time_to_wire, to_wire};
use crate::{Date, DateTime, Duration, Fault, Time};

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

super::conversions! {
    chrono::DateTime<Utc> as DateTime {
        |own| to_wire(own.naive_utc(), 0),
        |sent| Ok(from_wire(in_utc(sent)?)?.and_utc()),
    }
    chrono::DateTime<FixedOffset> as DateTime {
        |own| instant_to_wire(own),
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
