//! `format: date`, `time` and `date-time`, by RFC 3339.

use std::fmt;

use jiff::civil::{self, Date};
use jiff::tz::Offset;
use jiff::{Timestamp, ZonedDateTime};

use crate::json::tables::Verifier;
use crate::{Decode, Encode, Reader, Writer};

/// A time of day with its offset from UTC.
///
/// It is written back as it was read, with a leap second and up to nine digits of a fraction.
///
/// ```
/// let time: specwire_runtime::Time = "09:30:00+01:00".parse()?;
/// assert_eq!((time.civil().hour(), time.offset().seconds()), (9, 3600));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Time {
    civil: civil::Time,
    offset_minutes: i16,
    spelling: Spelling,
}

/// How a time was written, where that is not its value. It takes no part in comparisons.
#[derive(Debug, Clone, Copy, Default)]
struct Spelling {
    /// The second is 60, which `civil` holds as 59.
    leap: bool,
    fraction_digits: u8,
    /// The sign of an offset of zero that was not written `Z`.
    zero_sign: Option<u8>,
}

impl PartialEq for Spelling {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Spelling {}

impl std::hash::Hash for Spelling {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

/// An instant, with the offset from UTC that it was written in.
///
/// A [`Timestamp`] would lose the offset, and cannot hold `9999-12-31T23:59:59Z`. The two convert
/// with `From`. Values are equal if their clocks and offsets are; compare
/// [`timestamp`](Self::timestamp)s to compare instants.
///
/// ```
/// let sent: specwire_runtime::DateTime = "2021-04-10T07:51:15.50-01:00".parse()?;
/// assert_eq!(sent.offset().seconds(), -3600);
/// assert_eq!(sent.timestamp().to_string(), "2021-04-10T08:51:15.5Z");
/// assert_eq!(sent.to_string(), "2021-04-10T07:51:15.50-01:00");
/// # Ok::<(), specwire_runtime::ParseError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct DateTime {
    pub(crate) date: Date,
    pub(crate) time: Time,
}

super::string_format!(Time, "time", meaning: Time::meaning);

#[inline]
fn two_digits(tens: u8, ones: u8) -> Option<i8> {
    (tens.is_ascii_digit() && ones.is_ascii_digit())
        .then(|| ((tens - b'0') * 10 + ones - b'0').cast_signed())
}

pub(crate) fn parse_date(text: &str) -> Option<Date> {
    let &[c1, c2, y1, y2, b'-', m1, m2, b'-', d1, d2] = text.as_bytes() else { return None };
    let year = i16::from(two_digits(c1, c2)?) * 100 + i16::from(two_digits(y1, y2)?);
    Date::new(year, two_digits(m1, m2)?, two_digits(d1, d2)?).ok()
}

impl Time {
    /// Seconds of the offset are dropped, since the format has none.
    pub fn new(time: civil::Time, offset: Offset) -> Self {
        let offset_minutes = (offset.seconds() / 60).clamp(-1439, 1439) as i16;
        Self { civil: time, offset_minutes, spelling: Spelling::default() }
    }

    /// What the clock shows. A leap second is second 59.
    pub fn civil(self) -> civil::Time {
        self.civil
    }

    /// The offset from UTC.
    pub fn offset(self) -> Offset {
        Offset::from_seconds(i32::from(self.offset_minutes) * 60).unwrap_or(Offset::UTC)
    }

    /// The time of day in UTC.
    fn meaning(self) -> String {
        let since_midnight = self.civil.duration_since(civil::Time::MIN);
        let seconds = since_midnight.as_secs() - i64::from(self.offset().seconds());
        format!("{}.{}", seconds.rem_euclid(24 * 60 * 60), since_midnight.subsec_nanos())
    }

    pub(super) fn parse(text: &str) -> Option<Self> {
        let &[h1, h2, b':', m1, m2, b':', s1, s2, ref rest @ ..] = text.as_bytes() else {
            return None;
        };
        let (hour, minute, second) =
            (two_digits(h1, h2)?, two_digits(m1, m2)?, two_digits(s1, s2)?);
        let (fraction, zone) = match rest.strip_prefix(b".") {
            Some(rest) => rest.split_at(
                rest.iter().position(|byte| !byte.is_ascii_digit()).filter(|&count| count > 0)?,
            ),
            None => rest.split_at(0),
        };
        let nanosecond = (0..9).fold(0, |sum, at| {
            sum * 10 + fraction.get(at).map_or(0, |digit| i32::from(digit - b'0'))
        });
        let (offset_minutes, sign) = match *zone {
            [b'Z' | b'z'] => (0, None),
            [sign @ (b'+' | b'-'), h1, h2, b':', m1, m2] => {
                let hours = two_digits(h1, h2).filter(|&hours| hours < 24)?;
                let minutes = i16::from(hours) * 60
                    + i16::from(two_digits(m1, m2).filter(|&minutes| minutes < 60)?);
                (if sign == b'-' { -minutes } else { minutes }, Some(sign))
            }
            _ => return None,
        };
        let is_last_minute_of_utc_day =
            (i16::from(hour) * 60 + i16::from(minute) - offset_minutes).rem_euclid(1440) == 1439;
        let leap = second == 60 && is_last_minute_of_utc_day;
        Some(Self {
            civil: civil::Time::new(hour, minute, second - i8::from(leap), nanosecond).ok()?,
            offset_minutes,
            spelling: Spelling {
                leap,
                fraction_digits: fraction.len().min(9) as u8,
                zero_sign: sign,
            },
        })
    }

    fn spell(self, out: &mut Ascii) {
        out.number(self.civil.hour().into(), 2).push(b':');
        out.number(self.civil.minute().into(), 2).push(b':');
        out.number(i32::from(self.civil.second()) + i32::from(self.spelling.leap), 2);
        let (mut fraction, mut digits) = (self.civil.subsec_nanosecond(), 9);
        while digits > self.spelling.fraction_digits && fraction % 10 == 0 {
            (fraction, digits) = (fraction / 10, digits - 1);
        }
        if digits > 0 {
            out.push(b'.').number(fraction, digits.into());
        }
        let sign = match self.offset_minutes {
            0 => self.spelling.zero_sign,
            ..0 => Some(b'-'),
            _ => Some(b'+'),
        };
        let minutes = i32::from(self.offset_minutes.abs());
        match sign {
            Some(sign) => out.push(sign).number(minutes / 60, 2).push(b':').number(minutes % 60, 2),
            None => out.push(b'Z'),
        };
    }
}

impl DateTime {
    /// An instant as a clock with that offset shows it.
    pub fn new(instant: Timestamp, offset: Offset) -> Self {
        let offset = Time::new(civil::Time::MIN, offset).offset();
        let civil = offset.to_datetime(instant);
        Self { date: civil.date(), time: Time::new(civil.time(), offset) }
    }

    /// The instant. Those of the last day of the year 9999 may be cut to [`Timestamp::MAX`].
    pub fn timestamp(self) -> Timestamp {
        self.offset().to_timestamp(self.civil()).unwrap_or(Timestamp::MAX)
    }

    /// What the calendar and the clock show. A leap second is second 59.
    pub fn civil(self) -> civil::DateTime {
        self.date.to_datetime(self.time.civil)
    }

    /// The offset from UTC.
    pub fn offset(self) -> Offset {
        self.time.offset()
    }

    pub(super) fn parse(text: &str) -> Option<Self> {
        let (date, time) = text.split_at_checked(10)?;
        Some(Self { date: parse_date(date)?, time: Time::parse(time.strip_prefix(['T', 't'])?)? })
    }

    /// The instant, whatever its offset and its spelling.
    fn meaning(self) -> String {
        let since_start = self.civil().duration_since(civil::DateTime::MIN);
        let seconds = since_start.as_secs() - i64::from(self.offset().seconds());
        format!("{seconds}.{}", since_start.subsec_nanos())
    }

    fn spell(self) -> Ascii {
        let mut out = spell_date(self.date);
        self.time.spell(out.push(b'T'));
        out
    }
}

fn spell_date(date: Date) -> Ascii {
    let mut out = Ascii::new();
    if date.year() < 0 {
        out.push(b'-');
    }
    out.number(date.year().abs().into(), 4).push(b'-').number(date.month().into(), 2);
    out.push(b'-').number(date.day().into(), 2);
    out
}

/// Room for the longest date-time.
struct Ascii([u8; 36], usize);

impl Ascii {
    fn new() -> Self {
        Self([0; 36], 0)
    }

    #[inline]
    fn push(&mut self, byte: u8) -> &mut Self {
        self.0[self.1] = byte;
        self.1 += 1;
        self
    }

    #[inline]
    fn number(&mut self, mut number: i32, digits: usize) -> &mut Self {
        for digit in self.0[self.1..self.1 + digits].iter_mut().rev() {
            *digit = b'0' + (number % 10) as u8;
            number /= 10;
        }
        self.1 += digits;
        self
    }

    fn as_str(&self) -> &str {
        str::from_utf8(&self.0[..self.1]).unwrap_or_default()
    }

    fn encode(&self, w: &mut Writer) {
        if self.0[0] == b'-' {
            w.fail("RFC 3339 has no years before 0");
        }
        w.string(self.as_str());
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = Ascii::new();
        self.spell(&mut out);
        f.pad(out.as_str())
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.spell().as_str())
    }
}

impl std::str::FromStr for DateTime {
    type Err = crate::ParseError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::parse(text).ok_or(crate::ParseError::format("date-time"))
    }
}

impl From<Timestamp> for DateTime {
    fn from(instant: Timestamp) -> Self {
        Self::new(instant, Offset::UTC)
    }
}

impl From<&ZonedDateTime> for DateTime {
    fn from(zoned: &ZonedDateTime) -> Self {
        Self::new(zoned.timestamp(), zoned.offset())
    }
}

impl From<DateTime> for Timestamp {
    fn from(date_time: DateTime) -> Self {
        date_time.timestamp()
    }
}

impl Decode for DateTime {
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.formatted_or("date-time", Self::parse, Self::parse_everyday)
    }

    #[inline]
    fn verify(value: &Self, _: &mut Verifier) -> Option<bool> {
        (value.date.year() >= 0 && !value.time.spelling.leap).then_some(true)
    }
}

impl Encode for DateTime {
    fn encode(&self, w: &mut Writer) {
        w.note_meaning(|text| Self::parse(text).map(Self::meaning));
        self.spell().encode(w);
    }
}

impl Decode for Timestamp {
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.read().map(DateTime::timestamp)
    }
}

impl Encode for Timestamp {
    fn encode(&self, w: &mut Writer) {
        DateTime::from(*self).encode(w);
    }
}

impl Decode for Date {
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        r.formatted_or("date", parse_date, super::everyday_time::parse_everyday_date)
    }

    #[inline]
    fn verify(date: &Self, _: &mut Verifier) -> Option<bool> {
        Some(date.year() >= 0)
    }
}

impl Encode for Date {
    fn encode(&self, w: &mut Writer) {
        spell_date(*self).encode(w);
    }
}

impl DateTime {
    /// An offset with seconds has no spelling, so such a time is given in UTC.
    pub(crate) fn from_civil(civil: civil::DateTime, offset: Offset) -> Self {
        match offset.to_timestamp(civil) {
            Ok(instant) if offset.seconds() % 60 != 0 => instant.into(),
            _ => Self { date: civil.date(), time: Time::new(civil.time(), offset) },
        }
    }
}
