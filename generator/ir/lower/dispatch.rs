//! Which key of an object tells its branch, so that few branches or none have to be tried?

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::Lowering;
use super::conjunction::Conjunction;
use crate::ir::{Pick, Tagged};
use crate::schema::{SchemaId, Union};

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
            tags[candidate].is_none() || Some(candidates[candidate].0) == fallback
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
        let ranked = properties.into_iter().take(MAX_PROPERTIES).map(|property| {
            let tags = tags_of(&property);
            (cost(&tags), property, tags)
        });
        let (cost, property, tags) = ranked.min_by_key(|(cost, ..)| *cost)?;
        (cost < tags.len() * tags.len()).then_some((property, tags))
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
