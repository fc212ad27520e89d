//! JSON as a tree: that of a request, and that of what a model holds.

use std::sync::Arc;

use indexmap::IndexMap;

use super::validation::Step;
use crate::json::errors::push_token;
use crate::json::write::recording::{
    self, Extent, Instead, Mark, Marks, Meaning, Noted, Recorded, Role,
};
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

impl From<Recorded> for Node {
    fn from(recorded: Recorded) -> Self {
        Self::recorded_at(&recorded, recorded.start)
    }
}

impl Node {
    /// `json` has been read within `limits` before.
    pub(crate) fn parse(json: &str, limits: Limits) -> Self {
        Self::parse_at(json, 0, limits)
    }

    /// The same, for the value at an offset.
    pub(crate) fn parse_at(text: &str, start: usize, limits: Limits) -> Self {
        Self::parse_marked(text, start, limits, &[])
    }

    /// What `write` gives.
    pub(crate) fn record(write: impl FnOnce(&mut Writer)) -> Self {
        recording::record(Extent::Values, write).into()
    }

    /// The value at an offset of a recording.
    pub(crate) fn recorded_at(recorded: &Recorded, start: usize) -> Self {
        Self::parse_marked(&recorded.json, start, Limits::new(), recorded.marks_from(start))
    }

    pub(crate) fn unknown(cause: &str) -> Self {
        Content::Unknown(crate::HookError::from(cause).into()).into()
    }

    fn parse_marked(text: &str, start: usize, limits: Limits, marks: &[(usize, Mark)]) -> Self {
        Self::read(&mut Reader::again(text, start, limits), &mut Marks(marks))
            .unwrap_or_else(|| Self::unknown("the value is nested too deeply"))
    }

    fn read(r: &mut Reader<'_>, marks: &mut Marks<'_>) -> Option<Self> {
        let start = r.start();
        let Noted { role, meaning, instead } = marks.at(start);
        let mut node = Self { role, ..Self::default() };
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
                match instead {
                    Some(Instead::Absent) => Content::Absent,
                    Some(Instead::Failed(cause)) => Content::Unknown(Arc::clone(cause)),
                    None => Content::Scalar(r.slice(start, r.at).into(), meaning),
                }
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
    pub(crate) fn take(&mut self, step: Step<'_>) -> Self {
        self.child(step).map_or_else(Self::default, std::mem::take)
    }

    pub(crate) fn put_back(&mut self, step: Step<'_>, child: Self) {
        if let Some(place) = self.child(step) {
            *place = child;
        } else if let Content::Object(members) = &mut self.content
            && !(child.is_absent() && matches!(child.outcome, Outcome::AsSent))
        {
            members.insert(step.with_text(str::to_owned), child);
        }
    }

    fn child(&mut self, step: Step<'_>) -> Option<&mut Self> {
        match (&mut self.content, step) {
            (Content::Object(members), _) => step.with_text(|key| members.get_mut(key)),
            (Content::List(items), Step::Index(index)) => items.get_mut(index),
            _ => None,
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
