//! What all parsers do with a mapping's entries: repeated keys, and YAML's merge key.

use std::rc::Rc;

use super::{Entry, Malformed, Mapping, Node, Span, Value};

/// What is wrong with a file, and did not stop its parser.
#[derive(Default)]
pub(super) struct Flaws {
    pub(super) faults: Vec<Malformed>,
    pub(super) repeated: Vec<RepeatedKey>,
}

pub(super) struct RepeatedKey {
    pub(super) name: Rc<str>,
    /// Of the later one, which counts.
    pub(super) span: Span,
    pub(super) has_same_value: bool,
}

/// A mapping that is being read.
#[derive(Default)]
pub(super) struct OpenMapping {
    entries: Mapping,
    /// The values of merge keys, each with the number of entries before it.
    merges: Vec<(usize, Entry)>,
    first_key: Option<Span>,
}

impl OpenMapping {
    /// A list or a mapping takes the place of its key.
    pub(super) fn insert(&mut self, name: Rc<str>, key: Span, mut node: Node, flaws: &mut Flaws) {
        if matches!(node.value, Value::List(_) | Value::Mapping(_)) {
            node.span = key;
        }
        self.first_key.get_or_insert(key);
        if let Some(earlier) = self.entries.get(&name) {
            let has_same_value = earlier.node.to_json() == node.to_json();
            flaws.repeated.push(RepeatedKey { name: Rc::clone(&name), span: key, has_same_value });
        }
        self.entries.insert(name, Entry { key, node });
    }

    /// Takes the value of a `<<` that has no quotes.
    pub(super) fn merge(&mut self, key: Span, node: Node) {
        self.first_key.get_or_insert(key);
        self.merges.push((self.entries.len(), Entry { key, node }));
    }

    /// Adds the merged entries that the mapping does not have itself. `empty` is its place if it
    /// has no key.
    pub(super) fn finish(mut self, empty: Span, flaws: &mut Flaws) -> Node {
        let mut added = 0;
        for (at, merged) in self.merges {
            let sources = merged.node.as_list().unwrap_or(std::slice::from_ref(&merged.node));
            if sources.iter().any(|source| source.as_mapping().is_none()) {
                let message = "`<<` merges a mapping, or a list of mappings".to_owned();
                let help = Some("for a key of this name, put it in quotes");
                flaws.faults.push(Malformed { at: merged.key.range().start, message, help });
            }
            for (key, entry) in sources.iter().filter_map(Node::as_mapping).flatten() {
                if !self.entries.contains_key(key) {
                    self.entries.shift_insert(at + added, Rc::clone(key), entry.clone());
                    added += 1;
                }
            }
        }
        self.entries.shrink_to_fit();
        Node { value: Value::Mapping(Rc::new(self.entries)), span: self.first_key.unwrap_or(empty) }
    }
}
