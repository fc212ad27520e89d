//! Which of the media types that the spec lists does a body have?

use std::cmp::Reverse;

use super::table::MediaTypes;
use crate::http::form::multipart::Header;
use crate::http::form::{header_items, is_json};

/// How well a content type fits what the spec lists. The lower is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fit {
    pub(crate) kinship: Kinship,
    /// The listed parameters that it has too, such as a `version`.
    shared: Reverse<usize>,
    /// Those that it says nothing of.
    missing: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kinship {
    Same,
    /// `application/*+json`.
    Suffix,
    /// `image/*`.
    Family,
    /// `*/*`.
    Anything,
    /// Both are JSON, or they differ only in a parameter. A client makes do with that.
    Syntax,
}

impl Fit {
    pub(crate) const LOOSEST: Self =
        Self { kinship: Kinship::Syntax, shared: Reverse(0), missing: usize::MAX };

    /// Whether the spec says that it may be sent.
    pub(crate) fn is_listed(&self) -> bool {
        self.kinship < Kinship::Syntax
    }
}

pub(crate) fn fit(content_type: &str, listed: &[&str]) -> Option<Fit> {
    // Nearly every client spells it as the spec does.
    if listed == [content_type] && !content_type.bytes().any(|own| b"*;".contains(&own)) {
        return Some(Fit { kinship: Kinship::Same, shared: Reverse(0), missing: 0 });
    }
    let (sent, essence) = (Header(content_type), Header(content_type).essence());
    let of_one = |own: &&str| {
        let wanted = &*Header(own).essence();
        let mut kinship = match wanted.split_once('*') {
            None if wanted == essence => Kinship::Same,
            Some(("", _)) => Kinship::Anything,
            Some((start, end)) if essence.starts_with(start) && essence.ends_with(end) => {
                if end.is_empty() { Kinship::Family } else { Kinship::Suffix }
            }
            _ => (is_json(wanted) && is_json(&essence)).then_some(Kinship::Syntax)?,
        };
        let (mut shared, mut missing) = (0, 0);
        for (name, value) in Header(own).parameters().take_while(|(name, _)| *name != "q") {
            // These say how to read the bytes, and not what they are.
            let is_free = ["charset", "boundary"].iter().any(|own| name.eq_ignore_ascii_case(own));
            match sent.parameter(name) {
                Some(own) if own.eq_ignore_ascii_case(value) => shared += 1,
                Some(_) if !is_free => kinship = Kinship::Syntax,
                _ => missing += 1,
            }
        }
        Some(Fit { kinship, shared: Reverse(shared), missing })
    };
    listed.iter().filter_map(of_one).min()
}

/// The first of `offered` to which `Accept` gives the highest weight, by RFC 9110. `None` if it rules
/// all of them out.
pub(crate) fn preferred<'a>(headers: &http::HeaderMap, offered: &[&'a str]) -> Option<&'a str> {
    let lines =
        headers.get_all(http::header::ACCEPT).into_iter().filter_map(|own| own.to_str().ok());
    let ranges: Vec<&str> = lines.flat_map(header_items).collect();
    let weight = |offer: &str| {
        let of_range = |range: &&str| {
            let weight =
                Header(range).parameter("q").and_then(|own| own.parse::<f32>().ok()).unwrap_or(1.0);
            let fit = fit(offer, &[range]).filter(Fit::is_listed);
            // What is offered may be a range itself.
            Some((
                fit.or_else(|| self::fit(range, &[offer]).filter(Fit::is_listed))?,
                (weight * 1000.0) as u16,
            ))
        };
        if ranges.is_empty() {
            Some(1)
        } else {
            ranges.iter().filter_map(of_range).min().map(|(_, weight)| weight)
        }
    };
    let weighed =
        offered.iter().filter_map(|&offer| Some((weight(offer).filter(|own| *own > 0)?, offer)));
    weighed.min_by_key(|(weight, _)| Reverse(*weight)).map(|(_, offer)| offer)
}

pub(crate) fn is_merge_patch(content_type: &str) -> bool {
    Header(content_type).essence().ends_with("merge-patch+json")
}

/// The media type to write, where the value has none of its own. `usual` is for a range.
pub(crate) fn concrete(listed: MediaTypes, usual: &'static str) -> &'static str {
    listed.iter().copied().find(|own| !own.contains('*')).unwrap_or(usual)
}

/// The media type to write for bytes, which may say what they are.
pub(crate) fn of_bytes(own: Option<&str>, listed: MediaTypes) -> Result<&str, String> {
    const BYTES: &str = "application/octet-stream";
    let is_listed = |own: &str| fit(own, listed).is_some_and(|fit| fit.is_listed());
    match (own, listed) {
        (Some(own), _) if is_listed(own) => Ok(own),
        (_, _) if is_listed(BYTES) => Ok(BYTES),
        (None, [only]) if !only.contains('*') => Ok(only),
        _ => Err(format!("the media type of the bytes must be {}", listed.join(" or "))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn best(content_type: &str, listed: &'static [&'static str]) -> Option<&'static str> {
        let fit = |own: &'static &'static str| fit(content_type, std::slice::from_ref(own));
        let fits = listed.iter().filter_map(|own| Some((fit(own).filter(Fit::is_listed)?, *own)));
        fits.min().map(|(_, own)| own)
    }

    #[test]
    fn a_parameter_picks_a_media_type_however_it_is_spelt() {
        const LISTED: &[&str] =
            &["application/json; v=1", "application/json; v=2", "application/json"];
        for spelling in ["application/json;v=2", r#"Application/JSON ; charset=utf-8; V="2""#] {
            assert_eq!(best(spelling, LISTED), Some(LISTED[1]));
        }
        assert_eq!(best("application/json; charset=utf-8", LISTED), Some(LISTED[2]));
        assert_eq!(best("application/json; v=3", &LISTED[..2]), None);
        assert_eq!(best("application/json", &LISTED[..2]), Some(LISTED[0]));
    }

    #[test]
    fn the_narrowest_range_wins() {
        const LISTED: &[&str] = &["*/*", "application/*", "application/*+json"];
        assert_eq!(best("application/shop+json", LISTED), Some(LISTED[2]));
        assert_eq!(best("application/zip", LISTED), Some(LISTED[1]));
        assert_eq!(best("image/png", LISTED), Some(LISTED[0]));
    }
}
