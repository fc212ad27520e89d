//! JSONPath, by RFC 9535, for the targets of an overlay.

mod parse;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use super::{Node, Number, Value};

/// A query that would visit more nodes than this is given up.
const MAX_VISITS: usize = 50_000_000;

/// The keys and indices that lead to a node.
pub(super) type Route = Vec<String>;

struct Query {
    /// Whether it starts at `@`, and not at `$`.
    is_relative: bool,
    segments: Vec<Segment>,
}

struct Segment {
    /// Whether it is written with `..`.
    descends: bool,
    selectors: Vec<Selector>,
}

enum Selector {
    Name(String),
    Wildcard,
    Index(i64),
    Slice { start: Option<i64>, end: Option<i64>, step: i64 },
    Filter(Test),
}

enum Test {
    Any(Vec<Test>),
    All(Vec<Test>),
    Not(Box<Test>),
    Exists(Query),
    Compare(Operand, Comparison, Operand),
    /// The functions `match`, which looks at the whole text, and `search`.
    Pattern {
        text: Operand,
        pattern: Operand,
        is_whole: bool,
    },
}

#[derive(Clone, Copy)]
enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

enum Operand {
    Literal(Value),
    /// The one node that a query finds. If it finds none or several, there is no value.
    Only(Query),
    Count(Query),
    Length(Box<Operand>),
}

/// The routes to the nodes that a query selects, or what is wrong with it.
pub(super) fn select(query: &str, root: &Node) -> Result<Vec<Route>, String> {
    let mut search = Search { root, visits: 0, last_pattern: None };
    let found = search.run(&parse::query(query)?, root);
    if search.visits > MAX_VISITS {
        return Err("it visits too many nodes".to_owned());
    }
    Ok(found.iter().map(Place::route).collect())
}

/// A node, with its parent and its position among that one's children.
#[derive(Clone)]
struct Place<'a> {
    node: &'a Node,
    parent: Option<(Rc<Place<'a>>, usize)>,
}

impl<'a> Place<'a> {
    fn child(self: &Rc<Self>, position: usize) -> Option<Self> {
        let node = match &self.node.value {
            Value::Mapping(entries) => &entries.get_index(position)?.1.node,
            _ => self.node.items().get(position)?,
        };
        Some(Self { node, parent: Some((Rc::clone(self), position)) })
    }

    fn children(self: &Rc<Self>) -> Vec<Self> {
        (0..).map_while(|position| self.child(position)).collect()
    }

    fn route(&self) -> Route {
        let Some((parent, position)) = &self.parent else { return Route::new() };
        let mut route = parent.route();
        let entry = parent.node.as_mapping().and_then(|entries| entries.get_index(*position));
        route.push(entry.map_or_else(|| position.to_string(), |(key, _)| key.to_string()));
        route
    }
}

struct Search<'a> {
    root: &'a Node,
    visits: usize,
    /// With what it compiles to, if it is valid.
    last_pattern: Option<(String, Option<fancy_regex::Regex>)>,
}

impl<'a> Search<'a> {
    fn run(&mut self, query: &Query, current: &'a Node) -> Vec<Place<'a>> {
        let node = if query.is_relative { current } else { self.root };
        let mut found = vec![Place { node, parent: None }];
        for segment in &query.segments {
            for place in std::mem::take(&mut found) {
                self.apply(segment, &Rc::new(place), &mut found);
            }
        }
        found
    }

    fn apply(&mut self, segment: &Segment, place: &Rc<Place<'a>>, found: &mut Vec<Place<'a>>) {
        let length = place.node.items().len() as i64;
        let from_start = |index: i64| if index < 0 { length + index } else { index };
        let item = |index: i64| {
            (0..length).contains(&index).then(|| place.child(index as usize)).flatten()
        };
        for selector in &segment.selectors {
            if self.visits > MAX_VISITS {
                return;
            }
            let before = found.len();
            match selector {
                Selector::Name(name) => {
                    let position =
                        place.node.as_mapping().and_then(|own| own.get_index_of(&**name));
                    found.extend(position.and_then(|own| place.child(own)));
                }
                Selector::Wildcard => found.append(&mut place.children()),
                Selector::Index(index) => found.extend(item(from_start(*index))),
                &Selector::Slice { start, end, step } => {
                    let (first, past) = if step < 0 { (length - 1, -1) } else { (0, length) };
                    let within = |own| from_start(own).clamp(first.min(past), first.max(past));
                    let (mut at, end) = (start.map_or(first, within), end.map_or(past, within));
                    while (end - at).signum() * step.signum() > 0 {
                        found.extend(item(at));
                        at += step;
                    }
                }
                Selector::Filter(test) => {
                    for child in place.children() {
                        self.visits += 1;
                        if self.holds(test, child.node) {
                            found.push(child);
                        }
                    }
                }
            }
            // A node that is kept takes memory, so it counts for more than one that is passed.
            self.visits += 1 + 10 * (found.len() - before);
        }
        if segment.descends {
            for child in place.children() {
                self.apply(segment, &Rc::new(child), found);
            }
        }
    }

    fn holds(&mut self, test: &Test, current: &'a Node) -> bool {
        match test {
            Test::Any(tests) => tests.iter().any(|own| self.holds(own, current)),
            Test::All(tests) => tests.iter().all(|own| self.holds(own, current)),
            Test::Not(test) => !self.holds(test, current),
            Test::Exists(query) => !self.run(query, current).is_empty(),
            Test::Compare(left, comparison, right) => {
                let (left, right) = (self.value(left, current), self.value(right, current));
                let (left, right) = (left.as_ref(), right.as_ref());
                match comparison {
                    Comparison::Equal => is_equal(left, right),
                    Comparison::Unequal => !is_equal(left, right),
                    Comparison::Less => is_less(left, right),
                    Comparison::AtMost => is_less(left, right) || is_equal(left, right),
                    Comparison::Greater => is_less(right, left),
                    Comparison::AtLeast => is_less(right, left) || is_equal(left, right),
                }
            }
            Test::Pattern { text, pattern, is_whole } => {
                match (self.value(text, current), self.value(pattern, current)) {
                    (Some(Value::String(text)), Some(Value::String(pattern))) => {
                        let [start, end] = if *is_whole { ["^(?:", ")$"] } else { ["", ""] };
                        self.matches(&format!("(?R){start}{pattern}{end}"), &text)
                    }
                    _ => false,
                }
            }
        }
    }

    /// The standard says that an invalid pattern matches nothing.
    fn matches(&mut self, pattern: &str, text: &str) -> bool {
        self.last_pattern.take_if(|(last, _)| last != pattern);
        let (_, regex) = self
            .last_pattern
            .get_or_insert_with(|| (pattern.to_owned(), fancy_regex::Regex::new(pattern).ok()));
        regex.as_ref().is_some_and(|own| own.is_match(text).is_ok_and(|is_match| is_match))
    }

    fn value(&mut self, operand: &Operand, current: &'a Node) -> Option<Value> {
        let size = match operand {
            Operand::Literal(value) => return Some(value.clone()),
            Operand::Only(query) => {
                let [only] = &self.run(query, current)[..] else { return None };
                return Some(only.node.value.clone());
            }
            Operand::Count(query) => self.run(query, current).len(),
            Operand::Length(operand) => match self.value(operand, current)? {
                Value::String(text) => text.chars().count(),
                Value::List(items) => items.len(),
                Value::Mapping(entries) => entries.len(),
                _ => return None,
            },
        };
        Some(Value::Number(Number::Integer(size as i128)))
    }
}

fn is_equal(left: Option<&Value>, right: Option<&Value>) -> bool {
    let are_equal = |left: &Node, right: Option<&Node>| {
        is_equal(Some(&left.value), right.map(|own| &own.value))
    };
    match (left, right) {
        (None, None) | (Some(Value::Null), Some(Value::Null)) => true,
        (Some(Value::Boolean(left)), Some(Value::Boolean(right))) => left == right,
        (Some(Value::Number(left)), Some(Value::Number(right))) => left == right,
        (Some(Value::String(left)), Some(Value::String(right))) => left == right,
        (Some(Value::List(left)), Some(Value::List(right))) => {
            left.len() == right.len()
                && (0..left.len()).all(|at| are_equal(&left[at], right.get(at)))
        }
        (Some(Value::Mapping(left)), Some(Value::Mapping(right))) => {
            left.len() == right.len()
                && left
                    .iter()
                    .all(|(key, own)| are_equal(&own.node, right.get(key).map(|own| &own.node)))
        }
        _ => false,
    }
}

fn is_less(left: Option<&Value>, right: Option<&Value>) -> bool {
    match (left, right) {
        (Some(Value::Number(left)), Some(Value::Number(right))) => left < right,
        (Some(Value::String(left)), Some(Value::String(right))) => left < right,
        _ => false,
    }
}
