//! Which key of an object tells its branch, so that few branches or none have to be tried?

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::Lowering;
use super::conjunction::Conjunction;
use crate::ir::{Pick, Tagged};
use crate::schema::{Listing, SchemaId, Union};

/// For each candidate, the strings that it can have under the key; `None` if it can have any.
type Tags = Vec<Option<Vec<String>>>;

impl Lowering<'_> {
    /// `pick` has the branches that admit objects.
    pub(super) fn tagged(
        &mut self,
        union: &Union,
        branches: &[(usize, Conjunction)],
        pick: &Pick,
    ) -> Option<Tagged> {
        let candidates: Vec<&(usize, Conjunction)> =
            pick.variants.iter().map(|&variant| &branches[variant]).collect();
        let (property, tags, exclusive): (Rc<str>, Tags, bool) = match &union.discriminator {
            // It picks the branch even where branches overlap.
            Some(declared) => (
                Rc::clone(&declared.property),
                candidates.iter().map(|(index, _)| Some(declared.tags[*index].clone())).collect(),
                false,
            ),
            None if candidates.len() > 1 => {
                let (property, tags) = self.most_telling(union, &candidates)?;
                (property, tags, union.exclusive)
            }
            None => return None,
        };
        let pick_where = |exclusive: bool, chosen: &mut dyn FnMut(usize) -> bool| {
            let variants: Vec<usize> = (0..candidates.len())
                .filter(|&candidate| chosen(candidate))
                .map(|candidate| pick.variants[candidate])
                .collect();
            (!variants.is_empty()).then_some(Pick { variants, exclusive })
        };

        let mut cases: IndexMap<Vec<usize>, Vec<String>> = IndexMap::new();
        for (tag, mut having) in by_tag(&tags) {
            having.extend((0..tags.len()).filter(|&candidate| tags[candidate].is_none()));
            having.sort_unstable();
            cases
                .entry(having.into_iter().map(|candidate| pick.variants[candidate]).collect())
                .or_default()
                .push(tag.to_owned());
        }
        let cases = cases
            .into_iter()
            .map(|(variants, tags)| (tags, Pick { variants, exclusive }))
            .collect();

        let fallback = union.discriminator.as_ref().and_then(|declared| declared.fallback);
        let other = pick_where(exclusive, &mut |candidate| {
            let index = candidates[candidate].0;
            let is_open = || self.is_open_under(union.branches[index], &property);
            tags[candidate].is_none()
                || Some(index) == fallback
                || (union.discriminator.is_none() && is_open())
        });
        let missing = match fallback {
            Some(_) => other.clone(),
            None => pick_where(union.exclusive, &mut |candidate| {
                tags[candidate].is_none()
                    || !self.requires(&candidates[candidate].1.parts, &property, 8)
            }),
        };
        Some(Tagged { property, cases, missing, other })
    }

    /// The property whose strings leave the fewest branches to try.
    fn most_telling(
        &mut self,
        union: &Union,
        candidates: &[&(usize, Conjunction)],
    ) -> Option<(Rc<str>, Tags)> {
        const MAX_PROPERTIES: usize = 32;
        let graph = self.graph;
        let mut properties: IndexSet<Rc<str>> = IndexSet::new();
        let mut pending: Vec<SchemaId> =
            candidates.iter().rev().map(|(index, _)| union.branches[*index]).collect();
        let mut fuel = 0..2 * candidates.len() + 100;
        while let (Some(id), Some(_)) = (pending.pop(), fuel.next()) {
            for &part in self.parts_of(id).iter() {
                let is_listed = |property: SchemaId| {
                    graph.closure(&[property]).iter().any(|&inner| graph[inner].values.is_some())
                };
                properties.extend(
                    graph[part]
                        .properties
                        .iter()
                        .filter(|(_, property)| is_listed(**property))
                        .map(|(name, _)| Rc::clone(name)),
                );
                pending
                    .extend(graph[part].unions.iter().filter_map(|inner| inner.branches.first()));
            }
        }
        let tags_of = |property: &str| -> Tags {
            candidates
                .iter()
                .map(|(index, _)| graph.strings_of_property(union.branches[*index], property))
                .collect()
        };
        // The mean number of branches that are left to try, over the branches, times their number.
        let cost = |tags: &Tags| -> usize {
            let (having, open) = (by_tag(tags), tags.iter().filter(|own| own.is_none()).count());
            let worst = |own: &Vec<String>| {
                own.iter().map(|tag| having[tag.as_str()].len()).max().unwrap_or(0) + open
            };
            tags.iter().map(|own| own.as_ref().map_or(tags.len(), worst)).sum()
        };
        let rank = |property: Rc<str>| {
            let tags = tags_of(&property);
            (cost(&tags), property, tags)
        };
        let mut ranked: Vec<_> = properties.into_iter().take(MAX_PROPERTIES).map(rank).collect();
        ranked.retain(|(cost, ..)| *cost < candidates.len() * candidates.len());
        ranked.sort_by_key(|(cost, ..)| *cost);

        // An open enum only hints at its branch, so a tag that leaves no doubt goes before it.
        let is_open = |lowering: &Self, property: &str| {
            let mut branches = candidates.iter().map(|(index, _)| union.branches[*index]);
            branches.any(|branch| lowering.is_open_under(branch, property))
        };
        let mut chosen = 0;
        if is_open(self, &ranked.first()?.1) {
            let certain = ranked.iter().position(|(cost, property, _)| {
                *cost <= candidates.len()
                    && !is_open(self, property)
                    && candidates.iter().all(|(_, own)| self.requires(&own.parts, property, 8))
            });
            chosen = certain.unwrap_or(0);
        }
        let (_, property, tags) = ranked.swap_remove(chosen);
        Some((property, tags))
    }

    /// Whether an object of this branch may have a string under the key that its enum does not list.
    fn is_open_under(&self, branch: SchemaId, key: &str) -> bool {
        let graph = self.graph;
        let mut objects = IndexSet::from([branch]);
        let mut next = 0;
        while let Some(&object) = objects.get_index(next) {
            next += 1;
            for part in graph.closure(&[object]) {
                let declared = Vec::from_iter(graph.closure(&graph[part].schemas_of_property(key)));
                let counts =
                    declared.iter().filter_map(|&own| Some(graph[own].values.as_ref()?.len()));
                if graph.is_open_enum(
                    &declared,
                    Listing::Alone(counts.max().unwrap_or(0)),
                    self.options,
                ) {
                    return true;
                }
                objects.extend(graph[part].unions.iter().flat_map(|union| &union.branches));
            }
        }
        false
    }

    fn requires(&mut self, parts: &[SchemaId], key: &Rc<str>, depth: usize) -> bool {
        let graph = self.graph;
        parts.iter().any(|&part| graph[part].required.contains(key))
            || (depth > 0
                && parts.last().into_iter().flat_map(|&part| &graph[part].unions).any(|union| {
                    union.branches.iter().all(|&branch| {
                        let parts: Vec<SchemaId> = self.parts_of(branch).iter().copied().collect();
                        self.requires(&parts, key, depth / 2)
                    })
                }))
    }
}

/// The candidates that list each string.
fn by_tag(tags: &Tags) -> IndexMap<&str, Vec<usize>> {
    let mut having: IndexMap<&str, Vec<usize>> = IndexMap::new();
    for (candidate, own) in tags.iter().enumerate() {
        own.iter().flatten().for_each(|tag| having.entry(tag).or_default().push(candidate));
    }
    having
}
