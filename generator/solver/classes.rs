//! Which terms of two versions are the same, and how far down the others differ?
//!
//! Terms start in one class for each keyword, and a class is split for as long as its members have
//! children in different classes. That also works for schemas that refer to each other in circles.

use std::collections::HashMap;

use super::terms::{Keys, Term, TermId, Terms};
use crate::schema::Limit;

/// After this many rounds, the terms that are still being told apart each get a class of their own.
const MAX_ROUNDS: u32 = 400;

#[derive(Default)]
pub(super) struct Classes {
    of_term: Vec<u32>,
    /// The round in which each term was first unlike any of the other version.
    distance: Vec<u32>,
}

impl Terms {
    /// Terms of one class accept the same values.
    pub(crate) fn class(&self, id: TermId) -> u32 {
        self.classes.of_term.get(id.0 as usize).copied().unwrap_or(u32::MAX - id.0)
    }

    /// Small for a term that is near a change.
    pub(crate) fn distance(&self, id: TermId) -> u32 {
        self.classes.distance.get(id.0 as usize).copied().unwrap_or(u32::MAX)
    }

    /// The terms from `second` on are those of the second version.
    pub(crate) fn classify(&mut self, second: usize) {
        let target = |mut id: TermId| {
            while let Term::Same(inner) = self[id] {
                id = inner;
            }
            id.0 as usize
        };
        let mut labels = HashMap::new();
        let mut number = |label: String| {
            let next = labels.len() as u32;
            *labels.entry(label).or_insert(next)
        };
        let own: Vec<usize> = self.ids().map(target).collect();
        let real: Vec<TermId> =
            self.ids().filter(|id| own[id.0 as usize] == id.0 as usize).collect();
        let mut class = vec![0; own.len()];
        real.iter().for_each(|&id| class[id.0 as usize] = number(label(&self[id], id)));
        let (mut count, mut distance) = (labels.len(), vec![u32::MAX; own.len()]);
        // Each round reads these from start to end, which is much faster than going to each term.
        let (mut children, mut counts) = (Vec::new(), Vec::new());
        for &id in &real {
            children.extend(self[id].children().iter().map(|child| own[child.0 as usize] as u32));
            counts.push(self[id].children().len());
        }
        for round in 0.. {
            let mut versions = vec![[false; 2]; count];
            real.iter().for_each(|id| {
                versions[class[id.0 as usize] as usize][usize::from(id.0 as usize >= second)] = true
            });
            for at in real
                .iter()
                .map(|id| id.0 as usize)
                .filter(|&at| versions[class[at] as usize] != [true; 2])
            {
                distance[at] = distance[at].min(round);
            }
            let (mut seen, mut next, mut key) =
                (HashMap::<Vec<u32>, u32>::new(), class.clone(), Vec::new());
            let mut children = children.iter();
            for (&id, &count) in real.iter().zip(&counts) {
                key.clear();
                key.extend(children.by_ref().take(count).map(|&child| class[child as usize]));
                key.sort_unstable();
                key.push(if round < MAX_ROUNDS { class[id.0 as usize] } else { id.0 });
                let fresh = seen.len() as u32;
                next[id.0 as usize] = seen
                    .get(&key)
                    .copied()
                    .unwrap_or_else(|| *seen.entry(key.clone()).or_insert(fresh));
            }
            class = next;
            if std::mem::replace(&mut count, seen.len()) == seen.len() {
                break;
            }
        }
        let of_term = own.iter().map(|&at| class[at]).collect();
        self.classes = Classes { of_term, distance: own.iter().map(|&at| distance[at]).collect() };
    }
}

/// All that there is to a term, but for its children.
fn label(term: &Term, id: TermId) -> String {
    let sorted = |mut texts: Vec<&str>| {
        texts.sort_unstable();
        format!("{texts:?}")
    };
    match term {
        Term::All(_) | Term::Same(_) => "all".to_owned(),
        Term::Any(_) => "any".to_owned(),
        Term::One(_) => "one".to_owned(),
        Term::Not(_) => "not".to_owned(),
        Term::Names(_) => "names".to_owned(),
        Term::Opaque(_) => format!("{id:?}"),
        Term::Kinds(kinds) => format!("{kinds:?}"),
        Term::Values(values) => {
            format!("values {}", sorted(values.keys().map(String::as_str).collect()))
        }
        Term::Limit(Limit::Pattern(pattern)) => format!("pattern {}", pattern.source()),
        Term::Limit(limit) => limit.to_string(),
        Term::Format(format) => format!("format {}", format.name()),
        Term::Item(index, _) => format!("item {index}"),
        Term::Items(index, _) => format!("items {index}"),
        Term::Contains(count, _) => format!("contains {count}"),
        Term::Required(name) => format!("required {name}"),
        Term::Property(name, _) => format!("property {name}"),
        Term::Unsent(name) => format!("unsent {name}"),
        Term::Members(keys, _) => {
            let names = if let Keys::Others(names, _) = &**keys {
                sorted(names.iter().map(|own| &**own).collect())
            } else {
                String::new()
            };
            format!(
                "members {names} {}",
                sorted(keys.patterns().iter().map(|own| own.source()).collect())
            )
        }
    }
}
