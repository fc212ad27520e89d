//! Is a pattern simple enough to become plain code?

use std::ops::RangeInclusive;

use regex_syntax::hir::{Class, Hir, HirKind, Look};

/// Between `min` and `max` characters of an ASCII class.
pub(crate) struct Run {
    pub(crate) class: Vec<RangeInclusive<u8>>,
    pub(crate) min: u32,
    pub(crate) max: Option<u32>,
}

impl Run {
    fn overlaps(&self, other: &Self) -> bool {
        self.class.iter().any(|own| {
            other.class.iter().any(|other| own.start() <= other.end() && other.start() <= own.end())
        })
    }
}

/// A part of a pattern.
pub(crate) enum Piece {
    Literal(String),
    Run(Run),
}

/// The pieces of a pattern that is anchored at both ends, if taking as much as possible for each
/// is never a mistake.
pub(super) fn of(pattern: &Hir) -> Option<Vec<Piece>> {
    const MAX_RUNS: usize = 32;
    let HirKind::Concat(parts) = pattern.kind() else { return None };
    let [first, middle @ .., last] = &parts[..] else { return None };
    if *first.kind() != HirKind::Look(Look::Start) || *last.kind() != HirKind::Look(Look::End) {
        return None;
    }
    let mut runs = Vec::new();
    for part in middle {
        match part.kind() {
            HirKind::Literal(literal) if literal.0.is_ascii() => {
                runs.extend(literal.0.iter().map(|&byte| Run {
                    class: vec![byte..=byte],
                    min: 1,
                    max: Some(1),
                }));
            }
            HirKind::Repetition(repeated) => runs.push(Run {
                class: class(&repeated.sub)?,
                min: repeated.min,
                max: repeated.max,
            }),
            _ => runs.push(Run { class: class(part)?, min: 1, max: Some(1) }),
        }
    }
    let may_take_too_much = |index: usize| {
        let (run, later) = (&runs[index], &runs[index + 1..]);
        let reachable =
            later.iter().position(|next| next.min > 0).map_or(later.len(), |first| first + 1);
        run.max != Some(run.min) && later[..reachable].iter().any(|next| run.overlaps(next))
    };
    (runs.len() <= MAX_RUNS && !(0..runs.len()).any(may_take_too_much)).then(|| pieces(runs))
}

/// Joins single characters into literals.
fn pieces(runs: Vec<Run>) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for run in runs {
        let only = match (&run.class[..], run.min, run.max) {
            ([range], 1, Some(1)) if range.len() == 1 => Some(char::from(*range.start())),
            _ => None,
        };
        match (only, pieces.last_mut()) {
            (Some(character), Some(Piece::Literal(text))) => text.push(character),
            (Some(character), _) => pieces.push(Piece::Literal(character.into())),
            (None, _) => pieces.push(Piece::Run(run)),
        }
    }
    pieces
}

fn class(hir: &Hir) -> Option<Vec<RangeInclusive<u8>>> {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) if class.is_ascii() && !class.ranges().is_empty() => {
            Some(class.iter().map(|range| range.start() as u8..=range.end() as u8).collect())
        }
        HirKind::Literal(literal) => match *literal.0 {
            [byte] => Some(vec![byte..=byte]),
            _ => None,
        },
        _ => None,
    }
}
