//! Writes YAML that means the same in versions 1.1 and 1.2.
//!
//! In 1.1, which PyYAML and many other parsers read, `no` is a boolean, `12:30` a number and `1e-7`
//! a string. serde_yaml writes those as they are, and cannot be told to do otherwise. So it is
//! given a stand-in for each, which is then replaced.

use std::rc::Rc;

use crate::load::{Node, Number, Value};

pub(crate) fn to_yaml(node: &Node) -> Result<String, String> {
    let json = node.to_json().to_string();
    let mark = (0_u64..).map(|round| format!("scalar{round}x")).find(|mark| !json.contains(mark));
    let mut stand_ins = StandIns { mark: mark.unwrap_or_default(), spellings: Vec::new() };
    let text =
        serde_yaml::to_string(&stand_ins.replace(node)).map_err(|error| error.to_string())?;
    // Every second piece is the index between two marks.
    let pieces = text.split(&stand_ins.mark).enumerate().map(|(position, piece)| {
        let index = piece.parse::<usize>().ok().filter(|_| position % 2 == 1);
        index.and_then(|index| stand_ins.spellings.get(index)).map_or(piece, String::as_str)
    });
    Ok(pieces.collect())
}

struct StandIns {
    mark: String,
    spellings: Vec<String>,
}

impl StandIns {
    fn add(&mut self, spelling: String) -> Rc<str> {
        self.spellings.push(spelling);
        format!("{0}{1}{0}", self.mark, self.spellings.len() - 1).into()
    }

    fn text(&mut self, text: &str) -> Rc<str> {
        if needs_quotes(text) { self.add(quoted(text)) } else { text.into() }
    }

    fn replace(&mut self, node: &Node) -> Node {
        let value = match &node.value {
            Value::String(text) => Value::String(self.text(text)),
            Value::Number(number) => Value::String(self.add(spelt(*number))),
            Value::List(items) => {
                Value::List(Rc::new(items.iter().map(|item| self.replace(item)).collect()))
            }
            Value::Mapping(_) => {
                let entries =
                    node.entries().map(|(key, entry)| (self.text(key), self.replace(&entry.node)));
                let entries: Vec<_> = entries.collect();
                return Node::mapping(
                    entries.iter().map(|(key, own)| (&**key, own.clone())),
                    node.span,
                );
            }
            other => other.clone(),
        };
        Node { value, span: node.span }
    }
}

/// These end a line in 1.1 and not in 1.2, or must be escaped in both.
fn is_unprintable(character: char) -> bool {
    matches!(
        character,
        '\u{7f}'..='\u{9f}' | '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}'
    )
}

/// Whether either version might take it for something other than a string.
fn needs_quotes(text: &str) -> bool {
    const WORDS: [&str; 8] = ["y", "n", "yes", "no", "on", "off", "<<", "="];
    let is_numeric = text
        .starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first))
        && text.chars().all(|own| own.is_ascii_hexdigit() || "+-._: \toxtTZ".contains(own));
    let is_version = text.matches('.').count() > 1;
    (is_numeric && !is_version)
        || WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
        || text.contains(is_unprintable)
}

fn quoted(text: &str) -> String {
    let escape = |character: char| match is_unprintable(character) {
        true => format!("\\u{:04x}", u32::from(character)),
        false => character.to_string(),
    };
    serde_json::Value::from(text).to_string().chars().map(escape).collect()
}

/// In 1.1 a float needs its point, and an exponent its sign.
fn spelt(number: Number) -> String {
    match number {
        Number::Integer(integer) => integer.to_string(),
        Number::Float(float) if float.is_nan() => ".nan".to_owned(),
        Number::Float(float) if float.is_infinite() => float.to_string().replace("inf", ".inf"),
        Number::Float(float) => match format!("{float:?}").split_once('e') {
            Some((digits, exponent)) => {
                let point = if digits.contains('.') { "" } else { ".0" };
                let sign = if exponent.starts_with('-') { "" } else { "+" };
                format!("{digits}{point}e{sign}{exponent}")
            }
            None => format!("{float:?}"),
        },
    }
}
