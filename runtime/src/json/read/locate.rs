//! From a byte offset to a JSON Pointer, or to a line and column.

use std::borrow::Cow;

use super::string;
use crate::json::errors::push_token;

/// Walks once through a document that is valid as far as it is asked about.
pub(crate) struct Locator<'a> {
    text: &'a str,
    at: usize,
    open: Vec<Step<'a>>,
}

enum Step<'a> {
    Item(usize),
    /// The key as it is written, once it has been seen.
    Member(Option<&'a str>),
}

impl<'a> Locator<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, at: 0, open: Vec::new() }
    }

    /// The keys that lead to the value or key that starts at `offset`. Offsets must not decrease.
    pub(crate) fn keys_at(&mut self, offset: usize) -> impl Iterator<Item = Cow<'a, str>> {
        let bytes = self.text.as_bytes();
        while let Some(&byte) = bytes.get(self.at) {
            let is_key = byte == b'"' && matches!(self.open.last(), Some(Step::Member(None)));
            if self.at > offset || (self.at == offset && !is_key) {
                break;
            }
            let start = self.at;
            self.at = if byte == b'"' { string::end_of(bytes, start) } else { start + 1 };
            match (byte, self.open.last_mut()) {
                (b'"', Some(Step::Member(key))) if is_key => *key = self.text.get(start..self.at),
                (b',', Some(Step::Member(key))) => *key = None,
                (b',', Some(Step::Item(index))) => *index += 1,
                (b'{', _) => self.open.push(Step::Member(None)),
                (b'[', _) => self.open.push(Step::Item(0)),
                (b'}' | b']', _) => drop(self.open.pop()),
                _ => {}
            }
        }
        self.open.iter().filter_map(|step| match *step {
            Step::Item(index) => Some(index.to_string().into()),
            Step::Member(key) => key.map(string::unquote),
        })
    }
}

pub(crate) fn pointer(text: &str, offset: usize) -> String {
    let mut pointer = String::new();
    Locator::new(text).keys_at(offset).for_each(|key| push_token(&mut pointer, &key));
    pointer
}

pub(crate) fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = text.char_indices().take_while(|&(at, _)| at < offset);
    before.fold((1, 1), |(line, column), (_, character)| match character {
        '\n' => (line + 1, 1),
        _ => (line, column + 1),
    })
}
