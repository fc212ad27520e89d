//! Arrays, item by item.

use std::collections::HashSet;

use serde_json::Value as Json;

use super::terms::{Literal, Term};
use super::{Attempts, Found, Miss, Solver};
use crate::schema::Limit;

/// How many of the items from an index on must meet a literal.
struct Quota {
    literal: Literal,
    from: usize,
    least: u64,
    most: u64,
}

#[derive(Default)]
struct Wanted {
    /// For the item at an index, or with `true` for each from there on.
    demands: Vec<(usize, bool, Literal)>,
    quotas: Vec<Quota>,
    is_unique: bool,
    has_twins: bool,
    /// From here on, all items are asked the same.
    prefix: usize,
}

impl Wanted {
    fn at(&self, index: usize) -> impl Iterator<Item = Literal> {
        self.demands
            .iter()
            .filter(move |(at, is_rest, _)| *at == index || (*is_rest && *at < index))
            .map(|own| own.2)
    }
}

/// One length, and which two items are equal if some must be.
struct Filling<'w> {
    wanted: &'w Wanted,
    length: usize,
    twins: Option<(usize, usize)>,
    items: Vec<Json>,
    /// The counts of the quotas at an index from which there was no way on.
    dead_ends: HashSet<(usize, Vec<u64>)>,
}

const MAX_QUOTAS: usize = 8;
const MAX_SOLVED_ITEMS: usize = 2000;

impl Solver {
    pub(super) fn array(&mut self, atoms: &[Literal]) -> Found {
        let ((mut min, max), mut wanted) = (self.bounds(atoms)?, Wanted::default());
        for atom in atoms {
            let quota = |literal, from, least, most| Quota { literal, from, least, most };
            match (&self.terms[atom.term], atom.holds) {
                (&Term::Item(index, term), holds) => {
                    wanted.demands.push((index, false, Literal { term, holds }));
                    min = min.max(if holds { 0 } else { index as u64 + 1 });
                    wanted.prefix = wanted.prefix.max(index + 1);
                }
                (&Term::Items(from, term), true) => wanted.demands.push((from, true, term.holds())),
                (&Term::Items(from, term), false) => {
                    wanted.quotas.push(quota(term.fails(), from, 1, u64::MAX))
                }
                (&Term::Contains(count, term), true) => {
                    wanted.quotas.push(quota(term.holds(), 0, count, u64::MAX))
                }
                (&Term::Contains(count, term), false) => {
                    wanted.quotas.push(quota(
                        term.holds(),
                        0,
                        0,
                        count.checked_sub(1).ok_or(Miss::Impossible)?,
                    ));
                }
                (Term::Limit(Limit::UniqueItems), true) => wanted.is_unique = true,
                (Term::Limit(Limit::UniqueItems), false) => wanted.has_twins = true,
                _ => {}
            }
            if let Term::Items(from, _) = self.terms[atom.term] {
                wanted.prefix = wanted.prefix.max(from);
            }
        }
        let needed = wanted
            .quotas
            .iter()
            .fold(2 * u64::from(wanted.has_twins), |sum, own| sum.saturating_add(own.least));
        if wanted.quotas.len() > MAX_QUOTAS || needed > MAX_SOLVED_ITEMS as u64 {
            return Err(Miss::Unknown("too much is asked of the items of one array"));
        }
        // A longer array has an item that can be taken out.
        let longest = max.min(min.max(wanted.prefix as u64 + needed));
        let liked = self
            .random
            .as_mut()
            .map(|own| if self.depth < 4 { own.u64(1..=2).max(wanted.prefix as u64) } else { 0 });
        let liked = liked.filter(|own| (min..=max).contains(own));
        let mut attempts = Attempts::default();
        for length in liked.into_iter().chain(min..=longest).map(|own| own as usize) {
            let seconds = 1..length.min(wanted.prefix + needed as usize);
            let pairs =
                seconds.flat_map(|second| (0..second).map(move |first| Some((first, second))));
            for twins in if wanted.has_twins { pairs.collect() } else { vec![None] } {
                let mut filling = Filling {
                    wanted: &wanted,
                    length,
                    twins,
                    items: Vec::new(),
                    dead_ends: HashSet::new(),
                };
                if attempts.note(self.fill(&mut filling, vec![0; wanted.quotas.len()])).is_some() {
                    return Ok(filling.items.into());
                }
            }
            self.spend(1)?;
        }
        attempts.miss()
    }

    fn fill(&mut self, own: &mut Filling<'_>, counts: Vec<u64>) -> Found<()> {
        let (wanted, index) = (own.wanted, own.items.len());
        let left = (own.length - index) as u64;
        if wanted
            .quotas
            .iter()
            .zip(&counts)
            .any(|(quota, &count)| count + left < quota.least || count > quota.most)
        {
            return Err(Miss::Impossible);
        }
        let is_free = wanted
            .quotas
            .iter()
            .zip(&counts)
            .all(|(quota, &count)| count >= quota.least && quota.most == u64::MAX);
        if left == 0 {
            return Ok(());
        }
        if index > MAX_SOLVED_ITEMS.max(wanted.prefix) {
            let last = own.items.last().filter(|_| is_free && !wanted.is_unique).cloned();
            own.items.resize(own.length, last.ok_or(Miss::Unknown("the array would be too long"))?);
            return Ok(());
        }
        if !own.dead_ends.insert((index, counts.clone())) {
            return Err(Miss::Impossible);
        }
        self.spend(1)?;
        let open = wanted.quotas.iter().zip(&counts).enumerate();
        let open = open.filter(|(_, (quota, count))| {
            quota.from <= index && (**count < quota.least || quota.most < u64::MAX)
        });
        let open: Vec<usize> = open.map(|(at, _)| at).collect();
        let mut attempts = Attempts::default();
        // Each bit says whether the item counts for one of the open quotas.
        for bits in (0..1_u32 << open.len()).rev() {
            let (mut goal, mut counts) = (Vec::from_iter(wanted.at(index)), counts.clone());
            for (bit, &at) in open.iter().enumerate() {
                let (quota, does_count) = (&wanted.quotas[at], bits >> bit & 1 == 1);
                counts[at] += u64::from(does_count);
                goal.extend(if does_count {
                    Some(quota.literal)
                } else {
                    (quota.most < u64::MAX).then_some(!quota.literal)
                });
            }
            let Some(item) = attempts.note(self.item(own, goal)) else { continue };
            own.items.push(item);
            if attempts.note(self.fill(own, counts)).is_some() {
                return Ok(());
            }
            own.items.truncate(index);
        }
        attempts.miss()
    }

    fn item(&mut self, own: &Filling<'_>, mut goal: Vec<Literal>) -> Found {
        let (wanted, index) = (own.wanted, own.items.len());
        let unsure = Miss::Unknown("items that must be equal or distinct were chosen one by one");
        match own.twins {
            Some((first, second)) if index == first => goal.extend(wanted.at(second)),
            Some((first, second)) if index == second => {
                let fits = self.satisfies(&goal, &own.items[first]) == Some(true);
                return if fits {
                    Ok(own.items[first].clone())
                } else {
                    self.solve_inside(goal, None).and(Err(unsure))
                };
            }
            _ => {}
        }
        let item = self.solve_inside(goal.clone(), None)?;
        if !wanted.is_unique
            || own
                .items
                .iter()
                .all(|earlier| super::terms::spelling(earlier) != super::terms::spelling(&item))
        {
            return Ok(item);
        }
        self.spend(own.items.len())?;
        goal.push(self.terms.values(&own.items, None).fails());
        // If all items are asked the same, any other choice would have run out too.
        let is_uniform = wanted.prefix == 0 && wanted.quotas.is_empty();
        self.solve_inside(goal, None).map_err(|miss| if is_uniform { miss } else { unsure })
    }
}
