//! The values of a form by their nested keys.
//!
//! All nodes are in one list and all values in another, linked by index. So a form takes two
//! allocations, however it is nested.

use std::borrow::Cow;
use std::collections::HashMap;

use super::Layout;
use super::layout::Admits;
use super::text::Text;
use crate::{Code, Fault};

const MAX_DEPTH: usize = 32;

/// Up to this many members, looking through them is quicker than hashing.
const FEW_MEMBERS: usize = 32;

pub(super) type NodeId = usize;

pub(super) const ROOT: NodeId = 0;

/// The end of a chain.
const END: usize = usize::MAX;

#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    /// One value, or one item.
    Text(Text<'a>),
    /// If it is all there is for a list, commas separate its items.
    Commas(Text<'a>),
    /// Its `encoding` says that it is JSON.
    Json(Text<'a>),
    /// With the media types that its `encoding` lists.
    #[cfg(feature = "multipart")]
    Part(&'a super::multipart::Part<'a>, &'static [&'static str]),
}

impl<'a> Value<'a> {
    /// `None` for a part that is not text.
    #[inline]
    pub(super) fn text(self) -> Option<Text<'a>> {
        match self {
            Self::Text(text) | Self::Commas(text) | Self::Json(text) => Some(text),
            #[cfg(feature = "multipart")]
            Self::Part(part, _) => part.text().map(Text::plain),
        }
    }

    /// Whether it is what a form sends for an input that was left empty.
    #[inline]
    pub(super) fn is_blank(self) -> bool {
        match self {
            Self::Text(text) | Self::Commas(text) | Self::Json(text) => text.raw.is_empty(),
            #[cfg(feature = "multipart")]
            Self::Part(part, _) => part.content.is_empty() && part.file_name.is_none(),
        }
    }
}

#[derive(Clone, Copy)]
struct Chain {
    first: usize,
    last: usize,
    length: usize,
}

impl Chain {
    const EMPTY: Self = Self { first: END, last: END, length: 0 };

    /// Returns the link that must now point to the new one.
    #[inline]
    fn push(&mut self, index: usize) -> usize {
        if self.length == 0 {
            self.first = index;
        }
        self.length += 1;
        std::mem::replace(&mut self.last, index)
    }
}

pub(super) struct Node {
    pub(super) key: Cow<'static, str>,
    pub(super) layout: Layout,
    members: Chain,
    values: Chain,
    next: NodeId,
}

impl Node {
    fn new(key: Cow<'static, str>, layout: Layout) -> Self {
        Self { key, layout, members: Chain::EMPTY, values: Chain::EMPTY, next: END }
    }

    pub(super) fn has_members(&self) -> bool {
        self.members.length > 0
    }

    pub(super) fn value_count(&self) -> usize {
        self.values.length
    }
}

pub(super) struct Tree<'a> {
    nodes: Vec<Node>,
    /// Each with the index of the next one under its key.
    values: Vec<(Value<'a>, usize)>,
    /// The members of the nodes that have more than a few.
    index: Option<HashMap<(NodeId, String), NodeId>>,
}

impl std::ops::Index<NodeId> for Tree<'_> {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }
}

impl<'a> Tree<'a> {
    pub(super) fn new(layout: Layout) -> Self {
        // This much stays within the sizes that allocators keep at hand.
        let mut nodes = Vec::with_capacity(1024 / size_of::<Node>());
        nodes.push(Node::new("".into(), layout));
        Self { nodes, values: Vec::with_capacity(16), index: None }
    }

    pub(super) fn value_count(&self) -> usize {
        self.values.len()
    }

    /// In the order in which their keys first came.
    #[inline]
    pub(super) fn members(&self, node: &Node) -> impl Iterator<Item = &Node> {
        std::iter::successors(self.nodes.get(node.members.first), |own| self.nodes.get(own.next))
    }

    #[inline]
    pub(super) fn values(&self, node: &Node) -> impl Iterator<Item = Value<'a>> {
        let first = self.values.get(node.values.first);
        std::iter::successors(first, |(_, next)| self.values.get(*next)).map(|(value, _)| *value)
    }

    #[inline]
    pub(super) fn push(&mut self, node: NodeId, value: Value<'a>) {
        let previous = self.nodes[node].values.push(self.values.len());
        let index = self.values.len();
        if let Some((_, next)) = self.values.get_mut(previous) {
            *next = index;
        }
        self.values.push((value, END));
    }

    /// The member with exactly this key. It is added if it is new.
    #[inline]
    pub(super) fn member(&mut self, parent: NodeId, key: &str) -> NodeId {
        if let Some(known) = self.find(parent, key) {
            return known;
        }
        let (id, layout) = (self.nodes.len(), self[parent].layout);
        let previous = self.nodes[parent].members.push(id);
        if let Some(previous) = self.nodes.get_mut(previous) {
            previous.next = id;
        }
        self.nodes.push(match layout.listed(key) {
            Some(&(name, own)) => Node::new(name.into(), own),
            None => Node::new(key.to_owned().into(), layout.unlisted(key)),
        });
        if self[parent].members.length > FEW_MEMBERS {
            self.add_to_index(parent);
        }
        id
    }

    #[inline]
    fn find(&self, parent: NodeId, key: &str) -> Option<NodeId> {
        if self[parent].members.length > FEW_MEMBERS {
            return self.index.as_ref()?.get(&(parent, key.to_owned())).copied();
        }
        let mut id = self[parent].members.first;
        while self.nodes.get(id)?.key != key {
            id = self[id].next;
        }
        Some(id)
    }

    #[cold]
    fn add_to_index(&mut self, parent: NodeId) {
        let Chain { first, last, length } = self[parent].members;
        let mut id = if length == FEW_MEMBERS + 1 { first } else { last };
        while let Some(node) = self.nodes.get(id) {
            self.index.get_or_insert_default().insert((parent, node.key.to_string()), id);
            id = node.next;
        }
    }

    /// The node of a key such as `lines[0][sku]`, `tags[]` or `address.city`.
    pub(super) fn nested(&mut self, parent: NodeId, key: &str) -> Result<NodeId, Fault> {
        let (head, rest) = split_key(self[parent].layout, key);
        let node = self.member(parent, head);
        self.below(node, rest)
    }

    /// The node that the `rest` of a key, such as `[0][sku]`, leads to.
    pub(super) fn below(&mut self, mut node: NodeId, mut rest: &str) -> Result<NodeId, Fault> {
        for _ in 0..MAX_DEPTH {
            let name;
            (name, rest) = match rest.as_bytes() {
                [] | b"[]" => return Ok(node),
                [b'.', ..] => split_key(self[node].layout, &rest[1..]),
                _ => {
                    rest.strip_prefix('[').and_then(|own| own.split_once(']')).unwrap_or((rest, ""))
                }
            };
            node = self.member(node, name);
        }
        let message = format!("A key of a form may be nested {MAX_DEPTH} deep.");
        Err(Fault::new(Code::LimitExceeded, message).with_limit(MAX_DEPTH))
    }
}

/// The first name of a key, and the rest. A dot only ends the name of an object or a list.
#[inline]
pub(super) fn split_key(layout: Layout, key: &str) -> (&str, &str) {
    if !key.bytes().any(|byte| byte == b'[' || byte == b'.') || layout.listed(key).is_some() {
        return (key, "");
    }
    let is_nested = |name: &str| match layout.listed(name) {
        Some((_, own)) => own.admits().any(Admits::OBJECT.or(Admits::LIST)),
        None => layout.item().is_some() && name.parse::<u32>().is_ok(),
    };
    let dot = key.find('.').filter(|&at| is_nested(&key[..at]));
    let bracket = || key.find('[').filter(|&at| at > 0 && key[at..].contains(']'));
    key.split_at(dot.or_else(bracket).unwrap_or(key.len()))
}
