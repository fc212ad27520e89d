//! Which stored item does each item of a list mean?
//!
//! A request replaces a list whole. But its objects may hold what the caller cannot see or write,
//! and that must stay with the object that it belongs to. So items are matched, in this order:
//!
//! 1. by their `key`, if they have one;
//! 2. by being sent back as they are stored, with their read-only properties or without;
//! 3. in order, if as many are left on either side: those have been edited.
//!
//! Any other item is new, and any other stored item is removed.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

use super::compare::{Comparison, spell_string};
use super::lockstep::{Pair, Unshown};
use super::tree::{Content, Node};
use crate::Limits;
use crate::json::write::recording::{Recorded, Role};

/// For each item that was sent, the index of the stored item that it means. `candidates` are the
/// indices that the caller may mean, and `stored` has the items if the caller can see them.
pub(crate) fn align(sent: &[Node], stored: &[Node], candidates: &[usize]) -> Vec<Option<usize>> {
    let mut meant = vec![None; sent.len()];
    let (keyed, mut free): (Vec<usize>, Vec<usize>) =
        candidates.iter().partition(|&&index| stored.get(index).and_then(key_of).is_some());

    let spelt = |(name, value): (&str, &Node)| (name.to_owned(), value.identity(Comparison::Json));
    let mut by_key: HashMap<(String, String), usize> =
        keyed.iter().filter_map(|&index| Some((spelt(key_of(&stored[index])?), index))).collect();
    let names: BTreeSet<String> = by_key.keys().map(|(name, _)| name.clone()).collect();
    for (item, meant) in sent.iter().zip(&mut meant) {
        *meant = names.iter().find_map(|name| by_key.remove(&spelt((name, item.member(name)?))));
    }

    for roles in [&[Role::Writable, Role::ReadOnly][..], &[Role::Writable]] {
        let mut outline = Outline::default();
        let visible = || free.iter().filter_map(|&index| Some((index, stored.get(index)?)));
        visible().for_each(|(_, item)| outline.add(item, roles));
        let mut by_content: HashMap<String, VecDeque<usize>> = HashMap::new();
        let places: HashMap<usize, usize> = candidates.iter().copied().zip(0..).collect();
        for (index, item) in visible() {
            // Of several that look alike, an item means the one in its own place.
            let (spelt, place) = (outline.spelt(item), places[&index]);
            match sent.len() == candidates.len()
                && meant[place].is_none()
                && outline.spelt(&sent[place]) == spelt
            {
                true => meant[place] = Some(index),
                false => by_content.entry(spelt).or_default().push_back(index),
            }
        }
        for (item, meant) in sent.iter().zip(&mut meant).filter(|(_, meant)| meant.is_none()) {
            *meant = by_content.get_mut(&outline.spelt(item)).and_then(VecDeque::pop_front);
        }
        let taken: BTreeSet<usize> = meant.iter().flatten().copied().collect();
        free.retain(|index| !taken.contains(index));
    }

    let left: Vec<&mut Option<usize>> = meant.iter_mut().filter(|meant| meant.is_none()).collect();
    if left.len() == free.len() {
        left.into_iter().zip(free).for_each(|(meant, index)| *meant = Some(index));
    }
    meant
}

/// Like `align`, for the list at an offset of the request. The items that are sent back where they
/// are stored, counted from either end, need no tree.
pub(crate) fn align_texts(
    (text, start): (&str, usize),
    stored: &Recorded,
    limits: Limits,
) -> Vec<Option<usize>> {
    let mut pair = Pair::new(text, stored);
    let (sent, held) = pair.items(start, stored.start);
    let mut is_same = |sent: usize, held: usize| {
        let noted = pair.move_to(sent, held);
        pair.is_as_stored(noted, Unshown::Passes)
    };
    let mut meant = vec![None; sent.len()];
    let mut from_start = 0;
    for (index, (&sent_at, &held_at)) in sent.iter().zip(&held).enumerate() {
        if is_same(sent_at, held_at) {
            (meant[index], from_start) = (Some(index), index + 1);
        } else if sent.len() != held.len() {
            break;
        }
    }
    let ends = (from_start..sent.len()).rev().zip((from_start..held.len()).rev());
    for (own, index) in ends.take_while(|&(own, index)| is_same(sent[own], held[index])) {
        meant[own] = Some(index);
    }
    if meant.contains(&None) {
        let mut is_free = vec![true; held.len()];
        meant.iter().flatten().for_each(|&index| is_free[index] = false);
        let free: Vec<usize> = (0..held.len()).filter(|&index| is_free[index]).collect();
        let left: Vec<usize> = (0..sent.len()).filter(|&own| meant[own].is_none()).collect();
        if !free.is_empty() {
            let sent =
                Vec::from_iter(left.iter().map(|&own| Node::parse_at(text, sent[own], limits)));
            let held =
                Vec::from_iter(free.iter().map(|&index| Node::recorded_at(stored, held[index])));
            for (own, found) in
                left.into_iter().zip(align(&sent, &held, &Vec::from_iter(0..free.len())))
            {
                meant[own] = found.map(|found| free[found]);
            }
        }
    }
    meant
}

fn key_of(item: &Node) -> Option<(&str, &Node)> {
    let is_key = |(_, value): &(&String, &Node)| value.role == Role::Key && !value.is_absent();
    item.members()?.iter().find(is_key).map(|(name, value)| (name.as_str(), value))
}

/// The members by which items are compared, at every depth.
#[derive(Default)]
struct Outline {
    members: BTreeMap<String, Outline>,
    items: Option<Box<Outline>>,
}

impl Outline {
    fn add(&mut self, stored: &Node, roles: &[Role]) {
        for item in stored.items() {
            self.items.get_or_insert_default().add(item, roles);
        }
        for (key, value) in stored.members().into_iter().flatten() {
            let is_compared = value.role == Role::Key || roles.contains(&value.role);
            // A read-only value that a hook computes is absent here, though a reply has it.
            let is_known = match value.content {
                Content::Absent => value.role != Role::ReadOnly,
                Content::Unknown(_) => false,
                _ => true,
            };
            if is_compared && is_known {
                self.members.entry(key.clone()).or_default().add(value, roles);
            }
        }
    }

    fn spelt(&self, item: &Node) -> String {
        let mut out = String::new();
        self.spell(item, &mut out);
        out
    }

    fn spell(&self, node: &Node, out: &mut String) {
        match &node.content {
            Content::List(items) => {
                out.push('[');
                let unlisted = Self::default();
                let outline = self.items.as_deref().unwrap_or(&unlisted);
                for item in items {
                    outline.spell(item, out);
                    out.push(',');
                }
                out.push(']');
            }
            Content::Object(members) => {
                let is_compared = |(key, value): &(&String, &Node)| {
                    self.members.contains_key(*key)
                        && !value.is_absent()
                        && !matches!(value.role, Role::Unseen | Role::WriteOnly)
                };
                out.push('{');
                for (key, value) in members.iter().filter(is_compared).collect::<BTreeMap<_, _>>() {
                    spell_string(key, out);
                    self.members[key].spell(value, out);
                    out.push(',');
                }
                out.push('}');
            }
            _ => out.push_str(&node.identity(Comparison::Json)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn aligned(sent: &str, stored: &str) -> Vec<Option<usize>> {
        let [sent, stored] = [sent, stored].map(|json| Node::parse(json, Limits::new()));
        align(sent.items(), stored.items(), &Vec::from_iter(0..stored.items().len()))
    }

    #[test]
    fn unchanged_items_are_found_wherever_they_have_moved() {
        let stored = r#"[{"n":{"a":1}},{"n":{"a":2}},{"n":{"a":3}}]"#;
        let sent = r#"[{"n":{"a":3},"computed":9},{"n":{"a":2}}]"#;
        assert_eq!(aligned(sent, stored), [Some(2), Some(1)]);
    }

    #[test]
    fn edited_items_are_paired_in_order() {
        assert_eq!(aligned(r#"[{"n":2},{"n":9}]"#, r#"[{"n":1},{"n":2}]"#), [Some(1), Some(0)]);
    }

    #[test]
    fn an_edited_item_keeps_its_place_beside_one_that_looked_like_it() {
        assert_eq!(aligned(r#"[{"n":9},{"n":1}]"#, r#"[{"n":1},{"n":1}]"#), [Some(0), Some(1)]);
    }

    #[test]
    fn nothing_is_guessed_when_items_are_both_edited_and_removed() {
        assert_eq!(aligned(r#"[{"n":9}]"#, r#"[{"n":1},{"n":2}]"#), [None]);
    }
}
