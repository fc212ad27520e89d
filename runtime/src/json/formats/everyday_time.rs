//! Dates and times as servers write them when they stray from RFC 3339.

use jiff::civil::{self, Date};

use super::date_time::parse_date;
use super::{DateTime, Time};

impl Time {
    /// Seconds may be missing, and so may the offset, its colon or its minutes. No offset is UTC.
    pub(super) fn parse_everyday(text: &str) -> Option<Self> {
        // Java names the zone after the offset.
        let text =
            text.strip_suffix(']').and_then(|own| own.split_once('[')).map_or(text, |own| own.0);
        let is_clock = |character: char| character.is_ascii_digit() || ":.,".contains(character);
        let (clock, zone) = text.split_at(text.find(|own| !is_clock(own)).unwrap_or(text.len()));
        let seconds = if clock.len() == "12:30".len() { ":00" } else { "" };
        // Go writes `+0000 UTC`.
        let (zone, name) = zone.trim().split_once(' ').unwrap_or((zone.trim(), ""));
        let offset = match (zone, zone.len()) {
            _ if !name.bytes().all(|letter| letter.is_ascii_uppercase()) => return None,
            ("" | "UTC" | "GMT", _) => "Z".to_owned(),
            (_, 3) => format!("{zone}:00"),
            (_, 5) => {
                zone.split_at_checked(3).map(|(hours, minutes)| format!("{hours}:{minutes}"))?
            }
            _ => zone.to_owned(),
        };
        Self::parse(&format!("{}{seconds}{offset}", clock.replace(',', ".")))
    }
}

impl DateTime {
    /// A space may stand for the `T`. A date alone is its midnight in UTC.
    pub(super) fn parse_everyday(text: &str) -> Option<Self> {
        let (date, rest) = text.split_at_checked("2024-05-01".len())?;
        let time = if rest.is_empty() { "00:00" } else { rest.strip_prefix(['T', 't', ' '])? };
        Self::parse(&format!("{date}T{}", Time::parse_everyday(time)?))
    }
}

/// A date may come as its midnight. Any other time of day would be lost, and so is refused.
pub(super) fn parse_everyday_date(text: &str) -> Option<Date> {
    let midnight = |own: &DateTime| own.civil().time() == civil::Time::MIN;
    parse_date(text)
        .or_else(|| Some(DateTime::parse_everyday(text).filter(midnight)?.civil().date()))
}
