//! Numbers. All that is in play is scaled to integers, and the multiples of one step are tried.

use serde_json::Value as Json;

use super::terms::{Literal, Term};
use super::{Found, Miss, Solver};
use crate::load::Number;
use crate::schema::{Kinds, Limit};

/// How many multiples are tried, beside one for each value that is ruled out.
const TRIES: usize = 1000;

/// A bound, and whether the number may be equal to it.
type Bound = (Number, bool);

#[derive(Default)]
struct Wanted {
    lower: Vec<Bound>,
    upper: Vec<Bound>,
    divisors: Vec<Number>,
    non_divisors: Vec<Number>,
    ruled_out: usize,
}

fn divisor_of_both(left: i128, right: i128) -> i128 {
    if right == 0 { left } else { divisor_of_both(right, left % right) }
}

impl Solver {
    fn wanted(&self, atoms: &[Literal]) -> Wanted {
        let mut own = Wanted::default();
        for atom in atoms {
            let (is_lower, bound, is_inclusive) = match self.terms[atom.term] {
                Term::Limit(Limit::Minimum(bound)) => (true, bound, true),
                Term::Limit(Limit::ExclusiveMinimum(bound)) => (true, bound, false),
                Term::Limit(Limit::Maximum(bound)) => (false, bound, true),
                Term::Limit(Limit::ExclusiveMaximum(bound)) => (false, bound, false),
                Term::Limit(Limit::MultipleOf(divisor)) => {
                    (if atom.holds { &mut own.divisors } else { &mut own.non_divisors })
                        .push(divisor);
                    continue;
                }
                Term::Values(ref values) => {
                    own.ruled_out += values.len();
                    continue;
                }
                _ => continue,
            };
            let side = if is_lower == atom.holds { &mut own.lower } else { &mut own.upper };
            side.push((bound, is_inclusive == atom.holds));
        }
        own
    }

    pub(super) fn number(&mut self, atoms: &[Literal], is_integer: bool) -> Found {
        let mut wanted = self.wanted(atoms);
        (if is_integer { &mut wanted.divisors } else { &mut wanted.non_divisors })
            .push(Number::Integer(1));
        let is_past =
            |low: &Bound, high: &Bound| low.0 > high.0 || (low.0 == high.0 && !(low.1 && high.1));
        if wanted.lower.iter().any(|low| wanted.upper.iter().any(|high| is_past(low, high))) {
            return Err(Miss::Impossible);
        }
        let near = self.random.as_mut().map(|random| super::believable::number(&self.key, random));
        let fits = |value: &Json| {
            (Kinds::of(value) == Kinds::INTEGER) == is_integer
                && self.satisfies(atoms, value) == Some(true)
        };
        // With no divisor any number will do, so one more decimal place always leaves room.
        let mut outcome = None;
        for extra in 0..if wanted.divisors.is_empty() { 6 } else { 1 } {
            outcome =
                multiples(&wanted, extra + u32::from(wanted.divisors.is_empty()), near, &fits);
            if let Some(Ok(_)) = outcome {
                break;
            }
        }
        let bounds = wanted
            .lower
            .iter()
            .chain(&wanted.upper)
            .map(|own| own.0)
            .chain(wanted.divisors.iter().copied());
        let around = bounds.flat_map(|own| {
            [1.0, 2.0, 0.5, -1.0].map(|factor| Number::from_float(own.as_f64() * factor).to_json())
        });
        let is_point =
            wanted.lower.iter().any(|low| wanted.upper.iter().any(|high| low.0 == high.0));
        match outcome {
            Some(Ok(value)) => Ok(value),
            Some(Err(Miss::Impossible)) if !wanted.divisors.is_empty() || is_point => {
                Err(Miss::Impossible)
            }
            _ => {
                let mut others = [0.into(), 0.5.into()].into_iter().chain(around);
                others
                    .find(|own: &Json| own.is_number() && fits(own))
                    .ok_or(Miss::Unknown("the numbers are too large or too fine"))
            }
        }
    }
}

/// `None` if the numbers do not fit 128 bits.
fn multiples(
    wanted: &Wanted,
    extra_places: u32,
    near: Option<i128>,
    fits: &dyn Fn(&Json) -> bool,
) -> Option<Found> {
    // A bound that is far out on its own side is left to `fits`.
    let lower = || wanted.lower.iter().filter(|own| own.0.as_f64() > -1e25);
    let upper = || wanted.upper.iter().filter(|own| own.0.as_f64() < 1e25);
    let all = lower()
        .chain(upper())
        .map(|own| &own.0)
        .chain(&wanted.divisors)
        .chain(&wanted.non_divisors);
    let places = all.map(|own| own.places()).max().unwrap_or(0) + extra_places;
    let scaled = |number: &Number| number.scaled(places);
    let mut step = 1;
    for divisor in wanted.divisors.iter().map(scaled) {
        step = (step / divisor_of_both(step, divisor?)).checked_mul(divisor?)?;
    }
    if !wanted.divisors.is_empty()
        && wanted.non_divisors.iter().any(|own| scaled(own).is_some_and(|own| step % own == 0))
    {
        return Some(Err(Miss::Impossible));
    }
    let (mut first, mut last) = (i128::MIN / step, i128::MAX / step);
    for (bound, is_inclusive) in lower() {
        first =
            first.max(-(-scaled(bound)?.checked_add(i128::from(!is_inclusive))?).div_euclid(step));
    }
    for (bound, is_inclusive) in upper() {
        last = last.min(scaled(bound)?.checked_sub(i128::from(!is_inclusive))?.div_euclid(step));
    }
    if first > last {
        return Some(Err(Miss::Impossible));
    }
    let mut start = near.map_or(Some(0), |own| {
        Some(scaled(&Number::Integer(own))? / step + i128::from(places) * (own % 7))
    })?;
    if let Some(width) =
        last.checked_sub(first).filter(|_| near.is_some() && !(first..=last).contains(&start))
    {
        // From the bound that it is past, since the other may be no bound at all.
        let inward = start.rem_euclid(width.saturating_add(1).min(1000));
        start = if start < first { first + inward } else { last - inward };
    }
    let (start, tries) = (start.clamp(first, last), (TRIES + wanted.ruled_out) as i128);
    let mut is_exact = true;
    for count in (0..tries)
        .flat_map(|own| [start.checked_add(own), start.checked_sub(own + 1)])
        .flatten()
        .filter(|own| (first..=last).contains(own))
    {
        let number = Number::parse(&format!("{}e-{places}", count * step))?;
        let number = if (count * step) % 10_i128.checked_pow(places)? == 0 {
            Number::Integer(count * step / 10_i128.pow(places))
        } else {
            number
        };
        let value = number.to_json();
        is_exact &= value
            .as_number()
            .is_some_and(|own| scaled(&Number::from_json(own)) == Some(count * step));
        if fits(&value) {
            return Some(Ok(value));
        }
    }
    (is_exact && last.checked_sub(first)? < tries).then_some(Err(Miss::Impossible))
}
