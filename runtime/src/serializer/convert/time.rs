//! The dates and times of the `time` crate.

use jiff::civil;
use jiff::tz::Offset;
use time::{Month, OffsetDateTime, PrimitiveDateTime, UtcDateTime, UtcOffset};

use super::jiff::{duration_of, in_utc, out_of_range, seconds_of, time_in_utc};
use crate::{Date, DateTime, Duration, Fault, HookError, Time};

fn date_to_wire(date: time::Date) -> Result<Date, HookError> {
    Ok(Date::new(
        date.year().try_into()?,
        u8::from(date.month()).try_into()?,
        date.day().try_into()?,
    )?)
}

fn time_to_wire(time: time::Time) -> Result<civil::Time, HookError> {
    let [hour, minute, second] = [time.hour(), time.minute(), time.second()].map(u8::cast_signed);
    Ok(civil::Time::new(hour, minute, second, time.nanosecond().try_into()?)?)
}

fn to_wire(date: time::Date, time: time::Time, offset: UtcOffset) -> Result<DateTime, HookError> {
    let civil = date_to_wire(date)?.to_datetime(time_to_wire(time)?);
    Ok(DateTime::from_civil(civil, Offset::from_seconds(offset.whole_seconds())?))
}

fn date_from_wire(date: Date) -> Result<time::Date, Fault> {
    Month::try_from(date.month().unsigned_abs())
        .and_then(|month| {
            time::Date::from_calendar_date(date.year().into(), month, date.day().unsigned_abs())
        })
        .map_err(|_| out_of_range())
}

fn time_from_wire(time: civil::Time) -> Result<time::Time, Fault> {
    let [hour, minute, second] = [time.hour(), time.minute(), time.second()].map(i8::unsigned_abs);
    let nanosecond = time.subsec_nanosecond().unsigned_abs();
    time::Time::from_hms_nano(hour, minute, second, nanosecond).map_err(|_| out_of_range())
}

fn from_wire(civil: civil::DateTime) -> Result<PrimitiveDateTime, Fault> {
    Ok(date_from_wire(civil.date())?.with_time(time_from_wire(civil.time())?))
}

super::conversions! {
    OffsetDateTime as DateTime {
        |own| to_wire(own.date(), own.time(), own.offset()),
        |sent| {
            // The crate panics where such a value is taken to UTC, if that has no year for it.
            in_utc(sent)?;
            let offset = UtcOffset::from_whole_seconds(sent.offset().seconds());
            Ok(from_wire(sent.civil())?.assume_offset(offset.map_err(|_| out_of_range())?))
        },
    }
    UtcDateTime as DateTime {
        |own| to_wire(own.date(), own.time(), UtcOffset::UTC),
        |sent| Ok(from_wire(in_utc(sent)?)?.as_utc()),
    }
    PrimitiveDateTime as DateTime {
        |own| to_wire(own.date(), own.time(), UtcOffset::UTC),
        |sent| from_wire(in_utc(sent)?),
    }
    time::Date as Date { |own| date_to_wire(*own), |sent| date_from_wire(sent) }
    time::Time as Time {
        |own| Ok(Time::new(time_to_wire(*own)?, Offset::UTC)),
        |sent| time_from_wire(time_in_utc(sent)),
    }
    time::Duration as Duration {
        |own| duration_of(own.whole_seconds(), own.subsec_nanoseconds()),
        |sent| seconds_of(&sent).map(Self::seconds),
    }
}

super::on_the_wire!(
    OffsetDateTime as DateTime,
    UtcDateTime as DateTime,
    PrimitiveDateTime as DateTime,
    time::Date as Date
);
