//! Changing nodes, and writing them out.

use std::rc::Rc;

use serde::Serialize;

use super::{Entry, Node, Number, Span, Value};

impl Node {
    /// Any JSON value, as if it stood at a place.
    pub(crate) fn from_json(json: &serde_json::Value, span: Span) -> Self {
        use serde_json::Value as Json;
        let value = match json {
            Json::Null => Value::Null,
            Json::Bool(flag) => Value::Boolean(*flag),
            Json::Number(number) => Value::Number(Number::from_json(number)),
            Json::String(text) => Value::String(text.as_str().into()),
            Json::Array(items) => {
                return Self::list(items.iter().map(|item| Self::from_json(item, span)), span);
            }
            Json::Object(members) => {
                return Self::mapping(
                    members
                        .iter()
                        .map(|(key, member)| (key.as_str(), Self::from_json(member, span))),
                    span,
                );
            }
        };
        Self { value, span }
    }

    pub(crate) fn list(items: impl IntoIterator<Item = Self>, span: Span) -> Self {
        Self { value: Value::List(Rc::new(items.into_iter().collect())), span }
    }

    pub(crate) fn mapping<'k>(
        entries: impl IntoIterator<Item = (&'k str, Self)>,
        span: Span,
    ) -> Self {
        let entries =
            entries.into_iter().map(|(key, node)| (key.into(), Entry { key: node.span, node }));
        Self { value: Value::Mapping(Rc::new(entries.collect())), span }
    }

    pub(crate) fn child_mut(&mut self, token: &str) -> Option<&mut Self> {
        match &mut self.value {
            Value::Mapping(entries) => {
                Rc::make_mut(entries).get_mut(token).map(|entry| &mut entry.node)
            }
            Value::List(items) => Rc::make_mut(items).get_mut(token.parse::<usize>().ok()?),
            _ => None,
        }
    }

    /// The node that the tokens of a JSON Pointer lead to.
    pub(crate) fn at_mut(&mut self, mut tokens: impl Iterator<Item = String>) -> Option<&mut Self> {
        tokens.try_fold(self, |node, token| node.child_mut(&token))
    }

    /// The items of a list or the values of a mapping, each with its key.
    pub(crate) fn children_mut(&mut self) -> Vec<(&str, &mut Self)> {
        match &mut self.value {
            Value::Mapping(entries) => Rc::make_mut(entries)
                .iter_mut()
                .map(|(key, entry)| (&**key, &mut entry.node))
                .collect(),
            Value::List(items) => Rc::make_mut(items).iter_mut().map(|item| ("", item)).collect(),
            _ => Vec::new(),
        }
    }

    /// Adds or replaces an entry. What is no mapping becomes one.
    pub(crate) fn set(&mut self, key: &str, node: Self) {
        match &mut self.value {
            Value::Mapping(entries) => {
                _ = Rc::make_mut(entries).insert(key.into(), Entry { key: node.span, node })
            }
            _ => *self = Self::mapping([(key, node)], self.span),
        }
    }

    pub(crate) fn set_json(&mut self, key: &str, json: impl Into<serde_json::Value>) {
        self.set(key, Self::from_json(&json.into(), self.span));
    }

    pub(crate) fn remove(&mut self, key: &str) -> Option<Self> {
        self.get(key)?;
        let Value::Mapping(entries) = &mut self.value else { return None };
        Rc::make_mut(entries).shift_remove(key).map(|entry| entry.node)
    }
}

/// With its keys in their order.
impl Serialize for Node {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.value {
            Value::List(items) => serializer.collect_seq(items.iter()),
            Value::Mapping(_) => {
                serializer.collect_map(self.entries().map(|(key, entry)| (key, &entry.node)))
            }
            Value::Number(Number::Integer(integer)) => serializer.serialize_i128(*integer),
            _ => self.to_json().serialize(serializer),
        }
    }
}
