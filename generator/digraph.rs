//! Cycles in a directed graph. It has no recursion, so a long chain cannot overflow the stack.

/// For each node, the nodes that its edges lead to.
pub(crate) struct Digraph(Vec<Vec<usize>>);

impl Digraph {
    pub(crate) fn new(nodes: usize) -> Self {
        Self(vec![Vec::new(); nodes])
    }

    pub(crate) fn add_edge(&mut self, from: usize, to: usize) {
        self.0[from].push(to);
    }

    pub(crate) fn has_path(&self, from: usize, to: usize) -> bool {
        let (mut is_seen, mut pending) = (vec![false; self.0.len()], vec![from]);
        while let Some(node) = pending.pop() {
            if node == to {
                return true;
            }
            if !std::mem::replace(&mut is_seen[node], true) {
                pending.extend(&self.0[node]);
            }
        }
        false
    }

    /// For each node, the number of its strongly connected component, by Kosaraju's algorithm. Two
    /// nodes share one if they are on a cycle. No edge leads to a higher number.
    pub(crate) fn components(&self) -> Vec<usize> {
        let count = self.0.len();
        let (mut reversed, mut order) = (Self::new(count), Vec::new());
        for (from, targets) in self.0.iter().enumerate() {
            targets.iter().for_each(|&to| reversed.add_edge(to, from));
        }
        let mut is_seen = vec![false; count];
        (0..count).for_each(|node| order.append(&mut reversed.finished_from(node, &mut is_seen)));
        is_seen.fill(false);
        let mut components = vec![0; count];
        for (number, &start) in order.iter().rev().enumerate() {
            self.finished_from(start, &mut is_seen)
                .iter()
                .for_each(|&own| components[own] = number);
        }
        components
    }

    /// The new nodes that a depth-first search finds, each after those that it leads to.
    fn finished_from(&self, start: usize, is_seen: &mut [bool]) -> Vec<usize> {
        let (mut open, mut finished) = (Vec::new(), Vec::new());
        let mut next = Some(start);
        loop {
            if let Some(node) = next.filter(|&own| !std::mem::replace(&mut is_seen[own], true)) {
                open.push((node, self.0[node].iter()));
            }
            let Some((node, targets)) = open.last_mut() else { return finished };
            next = targets.next().copied();
            if next.is_none() {
                finished.push(*node);
                open.pop();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Digraph;

    proptest! {
        #[test]
        fn components_agree_with_the_transitive_closure(edges in prop::collection::vec((0..9_usize, 0..9_usize), 0..16)) {
            let mut graph = Digraph::new(9);
            let mut reaches: [u16; 9] = std::array::from_fn(|own| 1 << own);
            edges.iter().for_each(|&(from, to)| graph.add_edge(from, to));
            edges.iter().cycle().take(999).for_each(|&(from, to)| reaches[from] |= reaches[to]);
            let (components, leads) = (graph.components(), |from: usize, to: usize| reaches[from] >> to & 1 == 1);
            for (one, other) in (0..81).map(|own| (own / 9, own % 9)) {
                prop_assert_eq!(graph.has_path(one, other), leads(one, other));
                prop_assert_eq!(components[one] == components[other], leads(one, other) && leads(other, one));
                prop_assert!(!leads(one, other) || components[one] >= components[other]);
            }
        }
    }
}
