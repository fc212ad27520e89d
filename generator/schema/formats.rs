//! String formats, each between two patterns: what is surely valid, and what may be.
//!
//! A value that is made matches the first, and one that must be refused does not match the second.
//! So no verdict rests on the fine print of a format.

use std::sync::OnceLock;

use fancy_regex::Regex;

macro_rules! date {
    () => {
        r"(19|20)[0-9]{2}-((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)"
    };
}
macro_rules! time {
    () => {
        r"([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]{1,9})?(Z|[+-](0[0-9]|1[0-4]):[0-5][0-9])"
    };
}
macro_rules! host {
    () => {
        r"[a-z0-9]{1,30}(-[a-z0-9]{1,30})?(\.[a-z0-9]{1,30}(-[a-z0-9]{1,30})?){0,2}\.[a-z]{2,10}"
    };
}
macro_rules! ipv4 {
    () => {
        r"(25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])(\.(25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])){3}"
    };
}
macro_rules! path {
    () => {
        r"(/[A-Za-z0-9_.~-]+)*/?(\?[A-Za-z0-9_=&-]+)?(#[A-Za-z0-9_-]+)?"
    };
}
macro_rules! uri {
    () => {
        concat!(
            "[a-z][a-z0-9]*://",
            host!(),
            "(:[1-9][0-9]{0,3})?",
            path!(),
            "|(urn|mailto|tel|file):[A-Za-z0-9:@+_.-]+"
        )
    };
}
const UUID: &str = "[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}";
const POINTER: &str = "(/([^~/]|~[01])*)*";

/// The name, what is surely valid, and what may be.
const TABLE: [(&str, &str, &str); 18] = [
    ("date", date!(), "[0-9]{4}-[01][0-9]-[0-3][0-9]"),
    ("time", time!(), "[0-9]{2}:[0-9]{2}:[0-9]{2}[0-9Zz.:+-]+"),
    (
        "date-time",
        concat!(date!(), "T", time!()),
        "[0-9]{4}-[0-9]{2}-[0-9]{2}[Tt ][0-9]{2}:[0-9]{2}:[0-9]{2}[0-9Zz.:+-]+",
    ),
    ("duration", "P[0-9]{1,3}[DW]|PT[0-9]{1,3}[HMS]", "[+-]?[Pp].+"),
    ("uuid", UUID, UUID),
    ("email", concat!(r"[a-z0-9]{1,20}([._+-][a-z0-9]{1,20}){0,2}@", host!()), "(?s:.+@.+)"),
    ("hostname", concat!(host!(), "|[a-z]{1,30}"), "[A-Za-z0-9][A-Za-z0-9.-]*"),
    ("ipv4", ipv4!(), ipv4!()),
    (
        "ipv6",
        "([0-9a-f]{1,4}:){7}[0-9a-f]{1,4}|([0-9a-f]{1,4}:){1,6}:[0-9a-f]{1,4}|::1",
        "[0-9a-fA-F.]*:[0-9a-fA-F.:]+",
    ),
    ("ip", ipv4!(), "[0-9a-fA-F.:]{2,}"),
    ("uri", uri!(), "[A-Za-z][A-Za-z0-9+.-]*:[!#-;=?-\\[\\]_a-z~]*"),
    ("iri", uri!(), "[A-Za-z][A-Za-z0-9+.-]*:[^ ]*"),
    ("uri-reference", concat!(uri!(), "|[A-Za-z0-9_.~-]*", path!()), "[!#-;=?-\\[\\]_a-z~]*"),
    ("iri-reference", concat!(uri!(), "|[A-Za-z0-9_.~-]*", path!()), "[^ ]*"),
    ("json-pointer", POINTER, POINTER),
    ("regex", r"\^?([A-Za-z0-9 _.-][*+]?)*\$?", r"(?s:[^(].*|\(.+|)"),
    (
        "byte",
        "([A-Za-z0-9+/]{4})*([A-Za-z0-9+/][AQgw]==|[A-Za-z0-9+/]{2}[AEIMQUYcgkosw048]=)?",
        r"[A-Za-z0-9+/=_\s-]*",
    ),
    ("decimal", r"-?(0|[1-9][0-9]{0,12})(\.[0-9]{1,12})?", "[0-9eE.+-]+"),
];

/// An index into the table.
#[derive(Clone, Copy)]
pub(crate) struct Format(usize);

impl Format {
    #[cfg(feature = "samples")]
    pub(crate) fn named(name: &str) -> Option<Self> {
        TABLE.iter().position(|(own, ..)| *own == name).map(Self)
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..TABLE.len()).map(Self)
    }

    pub(crate) fn name(self) -> &'static str {
        TABLE[self.0].0
    }

    /// In the syntax of the crate `regex`.
    pub(crate) fn pattern(self, is_sure: bool) -> String {
        format!("^(?:{})$", if is_sure { TABLE[self.0].1 } else { TABLE[self.0].2 })
    }

    /// `None` if the text is between the two patterns.
    pub(crate) fn verdict(self, text: &str) -> Option<bool> {
        static COMPILED: [[OnceLock<Option<Regex>>; 2]; TABLE.len()] =
            [const { [const { OnceLock::new() }; 2] }; TABLE.len()];
        let matches = |is_sure: bool| {
            let compiled = COMPILED[self.0][usize::from(is_sure)]
                .get_or_init(|| Regex::new(&self.pattern(is_sure)).ok());
            compiled.as_ref()?.is_match(text).ok()
        };
        if matches(true)? {
            return Some(true);
        }
        let is_wrong = !matches(false)? || (self.name().starts_with("date") && !has_day(text)?);
        is_wrong.then_some(false)
    }
}

/// Whether the calendar has the day with which a text starts.
fn has_day(text: &str) -> Option<bool> {
    let number = |digits: std::ops::Range<usize>| text.get(digits)?.parse::<u32>().ok();
    let (year, month, day) = (number(0..4)?, number(5..7)?, number(8..10)?);
    let is_leap = year.is_multiple_of(if year.is_multiple_of(100) { 400 } else { 4 });
    let days = match month {
        2 => 28 + u32::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    Some((1..=days).contains(&day))
}
