//! JSON as a tree: that of a request, and that of what a model holds.

use std::iter::Peekable;
use std::sync::Arc;

use indexmap::IndexMap;

use crate::json::errors::push_token;
use crate::json::write::recording::{self, Extent, Mark, Meaning, Role};
use crate::{Limits, Reader, Writer};

#[derive(Clone, Default)]
pub(crate) struct Node {
    pub(crate) content: Content,
    pub(crate) role: Role,
    /// In a request, what becomes of the value.
    pub(crate) outcome: Outcome,
}

#[derive(Clone, Default)]
pub(crate) enum Content {
    #[default]
    Absent,
    /// A stored value that could not be written, and why.
    Unknown(Arc<dyn std::error::Error + Send + Sync>),
    /// The JSON of a string, a number, a boolean or null.
    Scalar(Box<str>, Option<Meaning>),
    List(Vec<Node>),
    Object(Members),
}

pub(crate) type Members = IndexMap<String, Node>;

/// What the model will hold for a value of the request.
#[derive(Clone, Default)]
pub(crate) enum Outcome {
    #[default]
    AsSent,
    /// What it holds now.
    Ignored,
    /// Nothing.
    Removed,
    Replaced(Box<Node>),
}

impl From<Content> for Node {
    fn from(content: Content) -> Self {
        Self { content, ..Self::default() }
    }
}

type Marks = Peekable<std::vec::IntoIter<(usize, Mark)>>;

impl Node {
    /// `json` has been read within `limits` before.
    pub(crate) fn parse(json: &str, limits: Limits) -> Self {
        Self::parse_marked(json, limits, Vec::new())
    }

    /// What `write` gives.
    pub(crate) fn record(write: impl FnOnce(&mut Writer)) -> Self {
        Self::record_to(Extent::Values, write)
    }

    pub(crate) fn record_to(extent: Extent, write: impl FnOnce(&mut Writer)) -> Self {
        let (json, marks) = recording::record(extent, write);
        Self::parse_marked(&String::from_utf8_lossy(&json), Limits::new(), marks)
    }

    pub(crate) fn unknown(cause: &str) -> Self {
        Content::Unknown(crate::HookError::from(cause).into()).into()
    }

    fn parse_marked(json: &str, limits: Limits, marks: Vec<(usize, Mark)>) -> Self {
        let r = &mut Reader::new(json, limits.max_bytes(usize::MAX).max_depth(usize::MAX));
        Self::read(r, &mut marks.into_iter().peekable())
            .unwrap_or_else(|| Self::unknown("the value is nested too deeply"))
    }

    fn read(r: &mut Reader<'_>, marks: &mut Marks) -> Option<Self> {
        let (start, mut node) = (r.start(), Self::default());
        let (mut meaning, mut instead) = (None, None);
        while let Some((_, mark)) = marks.next_if(|(at, _)| *at <= start) {
            match mark {
                Mark::Role(role) => node.role = role,
                Mark::Meaning(own) => meaning = Some(own),
                Mark::Absent => instead = Some(Content::Absent),
                Mark::Failed(cause) => instead = Some(Content::Unknown(cause.into())),
            }
        }
        node.content = match r.peek() {
            b'[' => Content::List(r.list(|r| Self::read(r, marks))?),
            b'{' => {
                let mut members = Members::new();
                r.members(|r, key| {
                    let value = Self::read(r, marks);
                    // Of a repeated key, decoders take the first.
                    value.map(|value| members.entry(key.into_owned()).or_insert(value));
                })?;
                Content::Object(members)
            }
            _ => {
                r.skip()?;
                instead.unwrap_or_else(|| Content::Scalar(r.slice(start, r.at).into(), meaning))
            }
        };
        Some(node)
    }

    pub(crate) fn is_absent(&self) -> bool {
        matches!(self.content, Content::Absent)
    }

    pub(crate) fn is_null(&self) -> bool {
        matches!(&self.content, Content::Scalar(json, _) if &**json == "null")
    }

    pub(crate) fn members(&self) -> Option<&Members> {
        if let Content::Object(members) = &self.content { Some(members) } else { None }
    }

    pub(crate) fn items(&self) -> &[Self] {
        if let Content::List(items) = &self.content { items } else { &[] }
    }

    pub(crate) fn member(&self, key: &str) -> Option<&Self> {
        self.members()?.get(key)
    }

    /// Takes a member or an item out of the tree, until `put_back` returns it.
    pub(crate) fn take(&mut self, key: &str) -> Self {
        let child = match &mut self.content {
            Content::Object(members) => members.get_mut(key),
            Content::List(items) => key.parse().ok().and_then(|index: usize| items.get_mut(index)),
            _ => None,
        };
        child.map_or_else(Self::default, std::mem::take)
    }

    pub(crate) fn put_back(&mut self, key: &str, child: Self) {
        match &mut self.content {
            Content::Object(members) => match members.get_mut(key) {
                Some(place) => *place = child,
                None if child.is_absent() && matches!(child.outcome, Outcome::AsSent) => {}
                None => _ = members.insert(key.to_owned(), child),
            },
            Content::List(items) => {
                if let Some(place) = key.parse().ok().and_then(|index: usize| items.get_mut(index))
                {
                    *place = child;
                }
            }
            _ => {}
        }
    }

    /// What the model will hold, if anything.
    pub(crate) fn result(&self) -> Option<&Self> {
        match &self.outcome {
            Outcome::AsSent => Some(self).filter(|node| !node.is_absent()),
            Outcome::Replaced(node) => node.result(),
            Outcome::Ignored | Outcome::Removed => None,
        }
    }

    /// The object that results, with null for the value of each member.
    pub(crate) fn keys(&self) -> Self {
        let present =
            self.members().into_iter().flatten().filter(|(_, member)| member.result().is_some());
        let null = || Self::from(Content::Scalar("null".into(), None));
        Content::Object(present.map(|(key, _)| (key.clone(), null())).collect()).into()
    }

    /// Why some part of it could not be written.
    pub(crate) fn failure(&self) -> Option<&Arc<dyn std::error::Error + Send + Sync>> {
        match &self.content {
            Content::Unknown(cause) => Some(cause),
            Content::List(items) => items.iter().find_map(Self::failure),
            Content::Object(members) => members.values().find_map(Self::failure),
            Content::Absent | Content::Scalar(..) => None,
        }
    }

    /// The JSON of the result, in which a value that is not known is null.
    pub(crate) fn to_json(&self) -> String {
        self.to_json_and_unknowns().0
    }

    /// Like `to_json`, and the pointers of the values that are not known.
    pub(crate) fn to_json_and_unknowns(&self) -> (String, Vec<String>) {
        let (mut json, mut unknowns) = (String::new(), Vec::new());
        self.result().unwrap_or(self).print(&mut json, &mut String::new(), &mut unknowns);
        (json, unknowns)
    }

    fn print(&self, json: &mut String, pointer: &mut String, unknowns: &mut Vec<String>) {
        let mut print_child = |json: &mut String, key: &str, child: &Self| {
            let length = pointer.len();
            push_token(pointer, key);
            child.print(json, pointer, unknowns);
            pointer.truncate(length);
        };
        match &self.content {
            Content::Scalar(text, _) => json.push_str(text),
            Content::List(items) => {
                json.push('[');
                for (index, item) in items.iter().enumerate() {
                    json.extend((index > 0).then_some(','));
                    let result = item.result().unwrap_or(item);
                    print_child(json, itoa::Buffer::new().format(index), result);
                }
                json.push(']');
            }
            Content::Object(members) => {
                json.push('{');
                let results = members.iter().filter_map(|(key, node)| Some((key, node.result()?)));
                for (index, (key, result)) in results.enumerate() {
                    json.extend((index > 0).then_some(','));
                    json.push_str(&serde_json::Value::from(key.as_str()).to_string());
                    json.push(':');
                    print_child(json, key, result);
                }
                json.push('}');
            }
            Content::Absent | Content::Unknown(_) => {
                json.push_str("null");
                unknowns.push(pointer.clone());
            }
        }
    }

    /// Applies this merge patch to a stored value, as RFC 7396 says. It works on the text of
    /// scalars, so numbers keep their digits and keys their order.
    pub(crate) fn merged_into(&self, stored: Option<&Self>) -> Self {
        let Some(patch) = self.members() else { return self.clone() };
        let mut members = stored.and_then(Self::members).cloned().unwrap_or_else(Members::new);
        members.retain(|key, _| !patch.get(key).is_some_and(Self::is_null));
        for (key, value) in patch.iter().filter(|(_, value)| !value.is_null()) {
            let merged = value.merged_into(members.get(key));
            members.insert(key.clone(), merged);
        }
        Content::Object(members).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn node(json: &str) -> Node {
        Node::parse(json, Limits::new())
    }

    #[test]
    fn a_patch_removes_replaces_and_descends() {
        let stored = node(r#"{"a":1.50,"b":{"c":1,"d":2},"e":[1]}"#);
        let merged =
            node(r#"{"b":{"c":null},"e":[null],"f":{"g":null}}"#).merged_into(Some(&stored));
        assert_eq!(merged.to_json(), r#"{"a":1.50,"b":{"d":2},"e":[null],"f":{}}"#);
    }

    #[test]
    fn a_value_that_cannot_be_written_spoils_only_itself() {
        let stored = Node::record(|w| {
            w.object(|w| {
                w.entry("a").recorded(|w| w.write(&[1.0, f64::NAN]));
                w.entry("b").recorded(|_| {});
                w.entry("c").recorded(|w| w.write(&3));
            });
        });
        assert_eq!(
            stored.to_json_and_unknowns(),
            (r#"{"a":null,"c":3}"#.into(), vec!["/a".into()])
        );
    }
}
