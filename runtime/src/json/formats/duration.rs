//! `format: duration`.

use std::fmt;

use jiff::Span;

use crate::ParseError;

/// A duration by RFC 3339, such as `P1DT12H`, exactly as it was written.
///
/// The format has no largest value and a [`Span`] has, so the conversion can fail.
///
/// ```
/// let duration: specwire_runtime::Duration = "P1DT12H".parse()?;
/// assert_eq!(duration.to_span().map(|span| span.get_hours()), Some(12));
/// # Ok::<(), specwire_runtime::ParseError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Duration(String);

super::string_format!(Duration, "duration", meaning: Duration::meaning);

/// Whether each number has a unit, and the units are neighbours in `units`, in order.
fn has_units(text: &str, units: &str) -> bool {
    let mut found = String::new();
    let well_formed =
        text.split_inclusive(|character: char| !character.is_ascii_digit()).all(|part| {
            found.extend(part.chars().next_back());
            part.starts_with(|character: char| character.is_ascii_digit())
        });
    well_formed && !found.is_empty() && units.contains(&found)
}

impl Duration {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let parts = text.strip_prefix('P')?;
        let valid = match parts.split_once('T') {
            Some((date, time)) => {
                (date.is_empty() || has_units(date, "YMD")) && has_units(time, "HMS")
            }
            None => has_units(parts, "YMD") || has_units(parts, "W"),
        };
        valid.then(|| Self(text.to_owned()))
    }

    /// Any duration of ISO 8601, which also has signs and fractions. It keeps its text.
    fn parse_everyday(text: &str) -> Option<Self> {
        // Java puts the sign on each number.
        let unsigned = text.replace(['-', '+'], "");
        (unsigned.starts_with(['P', 'p']) && unsigned.parse::<Span>().is_ok())
            .then(|| Self(text.to_owned()))
    }

    /// Months, days and seconds, which are the units that do not convert to one another.
    fn meaning(self) -> String {
        let Some(span) = self.to_span() else { return self.0 };
        let months = i64::from(span.get_years()) * 12 + i64::from(span.get_months());
        let days = i64::from(span.get_weeks()) * 7 + i64::from(span.get_days());
        let minutes = i64::from(span.get_hours()) * 60 + span.get_minutes();
        format!("{months} {days} {}", minutes * 60 + span.get_seconds())
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The duration as a span, unless it is too long for one.
    pub fn to_span(&self) -> Option<Span> {
        self.0.parse().ok()
    }
}

impl fmt::Display for Duration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

/// Fails for a negative span, and for fractions of a second: the format has neither.
impl TryFrom<Span> for Duration {
    type Error = ParseError;

    fn try_from(span: Span) -> Result<Self, ParseError> {
        let fraction = span.get_milliseconds() | span.get_microseconds() | span.get_nanoseconds();
        if span.is_negative() || fraction != 0 {
            return Err(ParseError::format("duration"));
        }
        // Zeros between two units must be written.
        let part = |amounts: [i64; 3], units: [char; 3]| -> String {
            let used = |index: &usize| amounts[*index] != 0;
            let range = (0..3).find(used).unwrap_or(3)..=(0..3).rfind(used).unwrap_or(0);
            range.map(|index| format!("{}{}", amounts[index], units[index])).collect()
        };
        let days = i64::from(span.get_weeks()) * 7 + i64::from(span.get_days());
        let date = part([span.get_years().into(), span.get_months().into(), days], ['Y', 'M', 'D']);
        let time = part(
            [span.get_hours().into(), span.get_minutes(), span.get_seconds()],
            ['H', 'M', 'S'],
        );
        Ok(Self(match (date.is_empty(), time.is_empty()) {
            (true, true) => "PT0S".to_owned(),
            (false, true) => format!("P{date}"),
            (_, false) => format!("P{date}T{time}"),
        }))
    }
}
