//! The dates and times of jiff and of the standard library. The other crates' go through these.
//!
//! A type with no offset is in UTC, and a leap second is stored as second 59.

use std::time::SystemTime;

use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Span, Timestamp, ZonedDateTime, civil};

use crate::{Code, DateTime, Duration, Fault, HookError, Time};

pub(super) fn out_of_range() -> Fault {
    Fault::invalid("This is outside of the range that can be stored.")
}

/// What a clock in UTC shows. It must have a year that RFC 3339 can write.
pub(super) fn in_utc(sent: DateTime) -> Result<civil::DateTime, Fault> {
    let civil = sent.civil().checked_sub(SignedDuration::from_secs(sent.offset().seconds().into()));
    civil.ok().filter(|civil| civil.year() >= 0).ok_or_else(out_of_range)
}

fn instant(sent: DateTime) -> Result<Timestamp, Fault> {
    const START_OF_YEAR_0: i64 = -62_167_219_200;
    let instant = sent.offset().to_timestamp(sent.civil()).ok();
    let is_writable = |own: &Timestamp| *own >= Timestamp::constant(START_OF_YEAR_0, 0);
    instant.filter(is_writable).ok_or_else(out_of_range)
}

pub(super) fn time_in_utc(sent: Time) -> civil::Time {
    sent.civil().wrapping_sub(SignedDuration::from_secs(sent.offset().seconds().into()))
}

/// A day is 24 hours. Months and years have no fixed length.
pub(super) fn seconds_of(sent: &Duration) -> Result<i64, Fault> {
    let span = sent.to_span().ok_or_else(out_of_range)?;
    if span.get_years() != 0 || span.get_months() != 0 {
        return Err(Fault::new(
            Code::Invalid,
            "Give the duration in days, not in months or years.",
        ));
    }
    let days = i64::from(span.get_weeks()) * 7 + i64::from(span.get_days());
    let hours = days * 24 + i64::from(span.get_hours());
    Ok((hours * 60 + span.get_minutes()) * 60 + span.get_seconds())
}

pub(super) fn duration_of(seconds: i64, nanoseconds: i32) -> Result<Duration, HookError> {
    if seconds < 0 || nanoseconds != 0 {
        return Err("a duration by RFC 3339 has no sign and no fraction of a second".into());
    }
    let span = Span::new().try_days(seconds / 86_400)?.try_hours(seconds / 3600 % 24)?;
    Ok(span.try_minutes(seconds / 60 % 60)?.try_seconds(seconds % 60)?.try_into()?)
}

super::conversions! {
    Timestamp as DateTime { |own| Ok((*own).into()), |sent| instant(sent) }
    /// It is read with the offset as its zone.
    ZonedDateTime as DateTime {
        |own| Ok(own.into()),
        |sent| Ok(instant(sent)?.to_zoned_datetime(TimeZone::fixed(sent.offset()))),
    }
    civil::DateTime as DateTime { |own| Ok(DateTime::from_civil(*own, Offset::UTC)), |sent| in_utc(sent) }
    civil::Time as Time { |own| Ok(Time::new(*own, Offset::UTC)), |sent| Ok(time_in_utc(sent)) }
    Span as Duration { |own| Ok((*own).try_into()?), |sent| sent.to_span().ok_or_else(out_of_range) }
    SignedDuration as Duration {
        |own| duration_of(own.as_secs(), own.subsec_nanos()),
        |sent| seconds_of(&sent).map(Self::from_secs),
    }
    SystemTime as DateTime {
        |own| Ok(Timestamp::try_from(*own)?.into()),
        |sent| {
            let since = instant(sent)?.as_duration();
            let shift = if since.is_negative() { Self::checked_sub } else { Self::checked_add };
            shift(&Self::UNIX_EPOCH, since.unsigned_abs()).ok_or_else(out_of_range)
        },
    }
    std::time::Duration as Duration {
        |own| duration_of(own.as_secs().try_into()?, own.subsec_nanos().try_into()?),
        |sent| seconds_of(&sent)?.try_into().map(Self::from_secs).map_err(|_| out_of_range()),
    }
}
