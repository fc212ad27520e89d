//! Patterns such as `^.{1,262144}$`, which say a length.
//!
//! An engine makes a copy of the class for each repetition. So the class and the length are
//! checked apart.

use regex_syntax::hir::{Class, HirKind};

use super::translate::{Counting, translate};
use crate::schema::Limit;

/// How many ranges of characters an engine is left to copy in all.
const MAX_UNROLLED: u64 = 100_000;

pub(in crate::schema) struct LongRun {
    /// The pattern without its count.
    pub(in crate::schema) pattern: String,
    pub(in crate::schema) lengths: Vec<Limit>,
}

impl LongRun {
    pub(in crate::schema) fn of(source: &str, lenient: bool) -> Option<Self> {
        let start = source.strip_prefix('^')?;
        let (body, is_anchored) = start.strip_suffix('$').map_or((start, false), |own| (own, true));
        let (class, counts) = body.strip_suffix('}')?.rsplit_once('{')?;
        let (min, max) = counts.split_once(',').unwrap_or((counts, counts));
        let (min, max): (u32, u32) = (min.parse().ok()?, max.parse().ok()?);
        let translation = translate(class, lenient, Counting::Unrolled).ok()?;
        let parsed = regex_syntax::parse(&translation.linear()).ok()?;
        let HirKind::Class(Class::Unicode(members)) = parsed.kind() else { return None };
        // An alternation of characters is a class too, but a count would hold for its last alone.
        let is_one_atom = !class.contains('|')
            || (class.starts_with('[') && class.matches('[').count() == 1 && class.ends_with(']'));
        let size = members.ranges().len() as u64 * u64::from(max);
        if !is_one_atom || min > max || members.is_ascii() || size <= MAX_UNROLLED {
            return None;
        }
        Some(match is_anchored {
            true => {
                let min = (min > 0).then_some(Limit::MinLength(min.into()));
                let lengths = min.into_iter().chain([Limit::MaxLength(max.into())]).collect();
                Self { pattern: format!("^{class}*$"), lengths }
            }
            // Whatever follows the least count does not matter.
            false => Self { pattern: format!("^{class}{{{min}}}"), lengths: Vec::new() },
        })
    }
}
