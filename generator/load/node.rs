//! The tree of a document. A node is cheap to clone.

use std::cmp::Ordering;
use std::rc::Rc;

use indexmap::IndexMap;

use super::Span;
use crate::diagnostic::Diagnostics;

#[derive(Debug, Clone)]
pub(crate) struct Node {
    pub(crate) value: Value,
    /// Of a scalar, its text. Of a list or a mapping, the key that it stands under.
    pub(crate) span: Span,
}

#[derive(Debug, Clone)]
pub(crate) enum Value {
    Null,
    Boolean(bool),
    Number(Number),
    String(Rc<str>),
    List(Rc<Vec<Node>>),
    Mapping(Rc<Mapping>),
}

pub(crate) type Mapping = IndexMap<Rc<str>, Entry>;

#[derive(Debug, Clone)]
pub(crate) struct Entry {
    pub(crate) key: Span,
    pub(crate) node: Node,
}

/// A whole number is an `Integer` however it was written, if it fits.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Number {
    Integer(i128),
    Float(f64),
}

impl Number {
    pub(crate) fn from_float(float: f64) -> Self {
        // By way of the shortest decimal, so that 1e25 is not 10000000000000000905969664.
        float.to_string().parse().map_or(Self::Float(float), Self::Integer)
    }

    /// A finite number in decimal.
    pub(crate) fn parse(digits: &str) -> Option<Self> {
        let float =
            || digits.parse().ok().filter(|own: &f64| own.is_finite()).map(Self::from_float);
        digits.parse().map(Self::Integer).ok().or_else(float)
    }

    pub(crate) fn from_json(number: &serde_json::Number) -> Self {
        number
            .as_i128()
            .map_or_else(|| Self::from_float(number.as_f64().unwrap_or(0.0)), Self::Integer)
    }

    pub(crate) fn as_f64(self) -> f64 {
        match self {
            Self::Integer(integer) => integer as f64,
            Self::Float(float) => float,
        }
    }

    /// How many digits it has after the point.
    pub(crate) fn places(self) -> u32 {
        self.to_string().split_once('.').map_or(0, |(_, fraction)| fraction.len() as u32)
    }

    /// With the point moved to the right, by at least its own `places`.
    pub(crate) fn scaled(self, places: u32) -> Option<i128> {
        let digits: i128 = self.to_string().replace('.', "").parse().ok()?;
        digits.checked_mul(10_i128.checked_pow(places.checked_sub(self.places())?)?)
    }

    pub(crate) fn to_json(self) -> serde_json::Value {
        match self {
            Self::Integer(integer) => serde_json::Number::from_i128(integer)
                .map_or_else(|| self.as_f64().into(), Into::into),
            Self::Float(float) => float.into(),
        }
    }
}

impl std::fmt::Display for Number {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Integer(integer) => integer.fmt(f),
            Self::Float(float) => float.fmt(f),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(left), Self::Integer(right)) => left.partial_cmp(right),
            _ => self.as_f64().partial_cmp(&other.as_f64()),
        }
    }
}

impl Node {
    pub(crate) fn as_str(&self) -> Option<&str> {
        if let Value::String(text) = &self.value { Some(text) } else { None }
    }

    pub(crate) fn as_bool(&self) -> Option<bool> {
        if let Value::Boolean(flag) = self.value { Some(flag) } else { None }
    }

    pub(crate) fn as_list(&self) -> Option<&[Self]> {
        if let Value::List(items) = &self.value { Some(items) } else { None }
    }

    pub(crate) fn as_mapping(&self) -> Option<&Mapping> {
        if let Value::Mapping(entries) = &self.value { Some(entries) } else { None }
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Self> {
        self.as_mapping()?.get(key).map(|entry| &entry.node)
    }

    pub(crate) fn text(&self, key: &str) -> Option<&str> {
        self.get(key)?.as_str()
    }

    /// The entries of a mapping; of anything else, none.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (&str, &Entry)> {
        self.as_mapping().into_iter().flatten().map(|(key, entry)| (&**key, entry))
    }

    /// The items of a list; of anything else, none.
    pub(crate) fn items(&self) -> &[Self] {
        self.as_list().unwrap_or_default()
    }

    /// The child that one token of a JSON Pointer names.
    pub(crate) fn child(&self, token: &str) -> Option<&Self> {
        self.get(token).or_else(|| self.items().get(token.parse::<usize>().ok()?))
    }

    /// What it is, for a message.
    pub(crate) fn describe(&self) -> &'static str {
        match self.value {
            Value::Null => "null",
            Value::Boolean(_) => "a boolean",
            Value::Number(_) => "a number",
            Value::String(_) => "a string",
            Value::List(_) => "a list",
            Value::Mapping(_) => "a mapping",
        }
    }

    /// With sorted keys and one spelling for each number, so that equal values print alike.
    pub(crate) fn to_json(&self) -> serde_json::Value {
        match &self.value {
            Value::Null => serde_json::Value::Null,
            Value::Boolean(flag) => (*flag).into(),
            Value::Number(number) => number.to_json(),
            Value::String(text) => (**text).into(),
            Value::List(items) => items.iter().map(Self::to_json).collect(),
            Value::Mapping(_) => {
                let mut entries: Vec<_> =
                    self.entries().map(|(key, entry)| (key, entry.node.to_json())).collect();
                entries.sort_by_key(|(key, _)| *key);
                entries.into_iter().collect()
            }
        }
    }
}

impl Diagnostics {
    /// As `rely_on`, for each key inside a node.
    pub(crate) fn rely_on_all(&mut self, node: &Node) {
        if !self.has_doubts() {
            return;
        }
        node.items().iter().for_each(|item| self.rely_on_all(item));
        for (_, entry) in node.entries() {
            self.rely_on(entry.key);
            self.rely_on_all(&entry.node);
        }
    }
}
