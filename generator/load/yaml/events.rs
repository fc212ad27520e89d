//! Builds nodes from the events of a YAML 1.2 parser.

use std::collections::HashMap;
use std::rc::Rc;

use saphyr_parser::{Event, Marker, Parser, ScalarStyle, StrInput, Tag};

use super::scalars;
use crate::load::mappings::{Flaws, OpenMapping};
use crate::load::{FileId, Malformed, Node, Span, Value, tree};

const MAX_DEPTH: usize = 128;

pub(super) enum Refusal {
    /// The text is not YAML 1.2.
    Syntax(Malformed),
    /// It is, but holds what a spec cannot.
    Content(Malformed),
}

pub(super) fn parse(file: FileId, text: &str) -> Result<(Node, Flaws), Refusal> {
    let mut reading = Reading {
        file,
        text,
        parser: Parser::new_from_str(text),
        cursor: Cursor::default(),
        anchors: HashMap::new(),
        budget: tree::budget(text),
        deepest: 0,
        flaws: Flaws::default(),
    };
    let (mut root, mut document_start) = (None::<Node>, 0);
    loop {
        match reading.next()? {
            (Event::StreamEnd, _) => break,
            (Event::DocumentStart(_), span) => document_start = span.range().start,
            (Event::StreamStart | Event::DocumentEnd | Event::Nothing, _) => {}
            (event, span) => match reading.node(event, span, 0)? {
                // A closing `---` is followed by an empty document.
                Node { value: Value::Null, .. } if root.is_some() => {}
                _ if root.is_some() => {
                    return Err(Refusal::Content(super::several_documents(document_start)));
                }
                node => root = Some(node),
            },
        }
    }
    let empty = || Malformed { at: 0, message: "the file is empty".into(), help: None };
    Ok((root.ok_or_else(|| Refusal::Content(empty()))?, reading.flaws))
}

/// A node with an anchor, and what each alias of it adds to the tree.
struct Anchored {
    node: Node,
    cost: usize,
    height: usize,
}

/// A place in the text. The parser counts characters, and spans count bytes.
#[derive(Default, Clone, Copy)]
struct Cursor {
    /// Both from zero.
    line: usize,
    column: usize,
    offset: usize,
}

struct Reading<'t> {
    file: FileId,
    text: &'t str,
    parser: Parser<'t, StrInput<'t>>,
    cursor: Cursor,
    /// By the parser's number, which is new each time that a name is defined.
    anchors: HashMap<usize, Anchored>,
    budget: usize,
    /// The greatest depth in the node that is being read.
    deepest: usize,
    flaws: Flaws,
}

fn refusal(span: Span, cause: &str) -> Refusal {
    let message = format!("invalid YAML: {cause}");
    Refusal::Content(Malformed { at: span.range().start, message, help: None })
}

impl<'t> Reading<'t> {
    /// Events come nearly in order, so the cursor never has far to go.
    fn offset(&mut self, marker: Marker) -> usize {
        let (line, text, at) = (marker.line().saturating_sub(1), self.text, &mut self.cursor);
        while at.line < line
            && let Some(end) = text[at.offset..].find('\n')
        {
            *at = Cursor { line: at.line + 1, column: 0, offset: at.offset + end + 1 };
        }
        while at.line > line {
            let end = text[..at.offset].rfind('\n').unwrap_or(0);
            let offset = text[..end].rfind('\n').map_or(0, |before| before + 1);
            *at = Cursor { line: at.line - 1, column: 0, offset };
        }
        for passed in text[..at.offset].chars().rev().take(at.column.saturating_sub(marker.col())) {
            (at.column, at.offset) = (at.column - 1, at.offset - passed.len_utf8());
        }
        let ahead = text[at.offset..].chars().take_while(|&next| next != '\n');
        for passed in ahead.take(marker.col().saturating_sub(at.column)) {
            (at.column, at.offset) = (at.column + 1, at.offset + passed.len_utf8());
        }
        at.offset
    }

    fn next(&mut self) -> Result<(Event<'t>, Span), Refusal> {
        match self.parser.next_event() {
            Some(Ok((event, span))) => {
                let range = self.offset(span.start)..self.offset(span.end);
                Ok((event, Span::new(self.file, range)))
            }
            Some(Err(error)) => Err(Refusal::Syntax(Malformed {
                at: self.offset(*error.marker()),
                message: format!("invalid YAML: {}", tree::cause(error.info())),
                help: None,
            })),
            None => Ok((Event::StreamEnd, Span::at(self.file, self.text.len()))),
        }
    }

    fn spend(&mut self, cost: usize, depth: usize, span: Span) -> Result<(), Refusal> {
        self.budget =
            self.budget.checked_sub(cost).ok_or_else(|| refusal(span, tree::TOO_LARGE))?;
        self.deepest = self.deepest.max(depth);
        if depth > MAX_DEPTH { Err(refusal(span, tree::TOO_DEEP)) } else { Ok(()) }
    }

    /// Reads the node that starts with this event.
    fn node(&mut self, event: Event<'t>, span: Span, depth: usize) -> Result<Node, Refusal> {
        let (budget, outer_deepest) = (self.budget, std::mem::take(&mut self.deepest));
        self.spend(0, depth, span)?;
        let start = Span::at(self.file, span.range().start);
        let (node, anchor) = match event {
            Event::Alias(anchor) => (self.alias(anchor, span, depth)?, 0),
            Event::Scalar(text, style, anchor, tag) => {
                let value = scalar(&text, style, tag.as_deref(), span)?;
                let is_left_out = style == ScalarStyle::Plain
                    && self.text.get(span.range()).is_none_or(|own| own != text);
                let is_string = matches!(value, Value::String(_));
                (Node { value, span: if is_left_out && !is_string { start } else { span } }, anchor)
            }
            Event::SequenceStart(anchor, tag) => {
                check_tag(tag.as_deref(), span)?;
                (self.list(start, depth + 1)?, anchor)
            }
            Event::MappingStart(anchor, tag) => {
                check_tag(tag.as_deref(), span)?;
                (self.mapping(start, depth + 1)?, anchor)
            }
            _ => return Err(refusal(span, "a value is missing")),
        };
        self.spend(tree::cost(&node.value), depth, span)?;
        if anchor != 0 {
            let (cost, height) = (budget - self.budget, self.deepest - depth);
            self.anchors.insert(anchor, Anchored { node: node.clone(), cost, height });
        }
        self.deepest = self.deepest.max(outer_deepest);
        Ok(node)
    }

    fn alias(&mut self, anchor: usize, span: Span, depth: usize) -> Result<Node, Refusal> {
        let Some(Anchored { node, cost, height }) = self.anchors.get(&anchor) else {
            return Err(refusal(span, "this alias is inside its own anchor; recur with `$ref`"));
        };
        let node = node.clone();
        self.spend(*cost, depth + height, span)?;
        Ok(node)
    }

    fn list(&mut self, span: Span, depth: usize) -> Result<Node, Refusal> {
        let mut items = Vec::new();
        loop {
            match self.next()? {
                (Event::SequenceEnd, _) => return Ok(Node::list(items, span)),
                (event, own) => items.push(self.node(event, own, depth)?),
            }
        }
    }

    fn mapping(&mut self, span: Span, depth: usize) -> Result<Node, Refusal> {
        let mut entries = OpenMapping::default();
        loop {
            let (event, key) = self.next()?;
            // A key is its text, so that an unquoted `200` or `1.10` is a string too.
            let (spelt, is_merge): (Option<Rc<str>>, bool) = match &event {
                Event::MappingEnd => return Ok(entries.finish(span, &mut self.flaws)),
                Event::Scalar(text, style, _, tag) => {
                    let is_plain = *style == ScalarStyle::Plain && tag.is_none();
                    let is_tagged = tag.as_ref().is_some_and(|tag| tag.suffix == "merge");
                    (Some((**text).into()), is_tagged || (is_plain && text == "<<"))
                }
                _ => (None, false),
            };
            let name = match is_merge {
                true => "<<".into(),
                false => {
                    let node = self.node(event, key, depth)?;
                    spelt
                        .or_else(|| self.text_of(&node))
                        .ok_or_else(|| refusal(key, "a key must be text"))?
                }
            };
            let (event, own) = self.next()?;
            let node = self.node(event, own, depth)?;
            match is_merge {
                true => entries.merge(key, node),
                false => entries.insert(name, key, node, &mut self.flaws),
            }
        }
    }

    fn text_of(&self, node: &Node) -> Option<Rc<str>> {
        match &node.value {
            Value::String(text) => Some(Rc::clone(text)),
            Value::List(_) | Value::Mapping(_) => None,
            _ => self.text.get(node.span.range()).map(Rc::from),
        }
    }
}

/// `!` alone says that a node is a string, a list or a mapping, as it looks.
fn is_non_specific(tag: &Tag) -> bool {
    format!("{}{}", tag.handle, tag.suffix) == "!"
}

fn core_name(tag: &Tag) -> Option<String> {
    format!("{}{}", tag.handle, tag.suffix).strip_prefix("tag:yaml.org,2002:").map(str::to_owned)
}

fn check_tag(tag: Option<&Tag>, span: Span) -> Result<(), Refusal> {
    match tag.filter(|tag| !is_non_specific(tag) && core_name(tag).is_none()) {
        Some(tag) => {
            Err(refusal(span, &format!("the tag `!{}` means nothing in a spec", tag.suffix)))
        }
        None => Ok(()),
    }
}

fn scalar(text: &str, style: ScalarStyle, tag: Option<&Tag>, span: Span) -> Result<Value, Refusal> {
    check_tag(tag, span)?;
    match tag.and_then(core_name) {
        Some(name) => scalars::tagged(&name, text)
            .ok_or_else(|| refusal(span, &format!("this is not a value of `!!{name}`"))),
        None if style == ScalarStyle::Plain && tag.is_none() => Ok(scalars::plain(text)),
        None => Ok(Value::String(text.into())),
    }
}
