//! Builds nodes from a serde deserializer, with their positions.
//!
//! serde tells no positions. But a parser lends each simple string straight from the input, and
//! so shows where it is. Any other scalar is the next token after the last known position.

use std::fmt;
use std::rc::Rc;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::mappings::{Flaws, OpenMapping};
use super::{FileId, Node, Number, Span, Value};

/// Returns the root, and the faults that did not stop the parser.
pub(super) fn build<'de, D: Deserializer<'de>>(
    file: FileId,
    text: &'de str,
    parser: D,
) -> Result<(Node, Flaws), D::Error> {
    let mut tree = Tree { file, text, cursor: 0, budget: budget(text), flaws: Flaws::default() };
    let root = (&mut tree).deserialize(parser)?;
    Ok((root, tree.flaws))
}

/// Roughly how many bytes a file's tree may take to write out, with its aliases expanded.
pub(super) fn budget(text: &str) -> usize {
    2 * text.len() + (4 << 20)
}

/// What one node takes of the budget, without its children.
pub(super) fn cost(value: &Value) -> usize {
    if let Value::String(text) = value { text.len() / 2 + 2 } else { 2 }
}

/// A parser's message without its position, in our words where it is about a limit.
pub(super) fn cause(message: &str) -> String {
    if message.contains("recursion limit") {
        return TOO_DEEP.to_owned();
    }
    if message.contains("repetition limit") || message.contains(TOO_LARGE) {
        return TOO_LARGE.to_owned();
    }
    message.split(" at line ").next().unwrap_or(message).to_owned()
}

pub(super) const TOO_DEEP: &str = "nested more than 128 levels deep";

/// With its feature `arbitrary_precision`, which any crate of a build can turn on, serde_json gives
/// a number as a mapping with just this key.
const NUMBER_KEY: &str = "$serde_json::private::Number";

pub(super) const TOO_LARGE: &str = "its aliases expand to far more than the file holds";

struct Tree<'de> {
    file: FileId,
    text: &'de str,
    /// The end of the last scalar whose position is known.
    cursor: usize,
    /// Roughly how many more bytes the tree may take to write out.
    budget: usize,
    flaws: Flaws,
}

impl<'de> Tree<'de> {
    fn node<E: de::Error>(&mut self, value: Value, span: Span) -> Result<Node, E> {
        self.budget = self.budget.checked_sub(cost(&value)).ok_or_else(|| E::custom(TOO_LARGE))?;
        Ok(Node { value, span })
    }

    /// What follows the cursor, less punctuation, comments, anchors and tags.
    fn ahead(&self) -> &'de str {
        let mut rest = self.text.get(self.cursor..).unwrap_or_default();
        // Bounded, since an alias moves the cursor back and would have it all read again.
        for _ in 0..64 {
            rest = rest.trim_start_matches([' ', '\t', '\n', ':', ',', '[', ']', '{', '}']);
            rest = match rest.as_bytes() {
                [b'#', ..] => rest.split_once('\n').map_or("", |(_, after)| after),
                [b'&' | b'!', ..] | [b'-', b' ' | b'\n', ..] => {
                    rest.trim_start_matches(|next: char| !next.is_whitespace())
                }
                _ => break,
            };
        }
        rest
    }

    fn here(&self) -> Span {
        Span::at(self.file, self.text.len() - self.ahead().len())
    }

    /// A scalar that is not a string. `is_it` tells whether a token can be its spelling.
    fn plain<E: de::Error>(
        &mut self,
        value: Value,
        is_it: impl Fn(&str) -> bool,
    ) -> Result<Node, E> {
        let rest = self.ahead();
        let start = self.text.len() - rest.len();
        let token = rest.split([' ', '\t', '\n', ',', ']', '}']).next().unwrap_or_default();
        if !is_it(token) {
            return self.node(value, Span::at(self.file, self.cursor));
        }
        self.cursor = start + token.len();
        self.node(value, Span::new(self.file, start..self.cursor))
    }

    fn number<E: de::Error>(&mut self, number: Number) -> Result<Node, E> {
        let is_it = |token: &str| match token.parse::<f64>() {
            Ok(float) => float == number.as_f64(),
            Err(_) => token.starts_with("0x") || token.starts_with("0o") || token.starts_with('.'),
        };
        self.plain(Value::Number(number), is_it)
    }
}

impl<'de> DeserializeSeed<'de> for &mut Tree<'de> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Node, D::Error> {
        parser.deserialize_any(self)
    }
}

/// Asks for a string, so that an unquoted `200` or `1.10` is one too.
struct Key<'t, 'de>(&'t mut Tree<'de>);

impl<'de> DeserializeSeed<'de> for Key<'_, 'de> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Node, D::Error> {
        parser.deserialize_str(self.0)
    }
}

impl<'de> Visitor<'de> for &mut Tree<'de> {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("plain data, with text for keys and no custom tags")
    }

    fn visit_unit<E: de::Error>(self) -> Result<Node, E> {
        self.plain(Value::Null, |token| token == "~" || token.eq_ignore_ascii_case("null"))
    }

    fn visit_none<E: de::Error>(self) -> Result<Node, E> {
        self.visit_unit()
    }

    fn visit_bool<E: de::Error>(self, flag: bool) -> Result<Node, E> {
        self.plain(Value::Boolean(flag), |token| {
            token.eq_ignore_ascii_case(if flag { "true" } else { "false" })
        })
    }

    fn visit_i64<E: de::Error>(self, integer: i64) -> Result<Node, E> {
        self.visit_i128(integer.into())
    }

    fn visit_u64<E: de::Error>(self, integer: u64) -> Result<Node, E> {
        self.visit_i128(integer.into())
    }

    fn visit_i128<E: de::Error>(self, integer: i128) -> Result<Node, E> {
        self.number(Number::Integer(integer))
    }

    fn visit_u128<E: de::Error>(self, integer: u128) -> Result<Node, E> {
        self.number(integer.try_into().map_or(Number::Float(integer as f64), Number::Integer))
    }

    fn visit_f64<E: de::Error>(self, float: f64) -> Result<Node, E> {
        self.number(Number::from_float(float))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Node, E> {
        let span = self.here();
        self.node(Value::String(text.into()), span)
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<Node, E> {
        let start = text.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        let Some(after) = start.checked_add(text.len()).and_then(|end| self.text.get(end..)) else {
            return self.visit_str(text);
        };
        let quotes = usize::from(start > 0 && after.starts_with(['"', '\'']));
        self.cursor = start + text.len() + quotes;
        self.node(Value::String(text.into()), Span::new(self.file, start - quotes..self.cursor))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Node, A::Error> {
        let span = self.here();
        let mut items = Vec::new();
        while let Some(item) = list.next_element_seed(&mut *self)? {
            items.push(item);
        }
        self.node(Value::List(Rc::new(items)), span)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut mapping: A) -> Result<Node, A::Error> {
        let mut entries = OpenMapping::default();
        while let Some(key) = mapping.next_key_seed(Key(self))? {
            let Value::String(name) = key.value else {
                return Err(de::Error::custom("a key must be text"));
            };
            let spelling = self.text.get(key.span.range()).unwrap_or_default();
            if &*name == NUMBER_KEY && spelling.is_empty() {
                let digits: String = mapping.next_value()?;
                let number = Number::parse(&digits);
                return self.number(number.ok_or(de::Error::custom("number out of range"))?);
            }
            let node = mapping.next_value_seed(&mut *self)?;
            match spelling {
                "<<" => entries.merge(key.span, node),
                _ => entries.insert(name, key.span, node, &mut self.flaws),
            }
        }
        let Node { value, span } =
            entries.finish(Span::at(self.file, self.cursor), &mut self.flaws);
        self.node(value, span)
    }
}
