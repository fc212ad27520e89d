//! The grammar of JSONPath.

use super::{Comparison, Number, Operand, Query, Segment, Selector, Test, Value};

/// Of filters, parentheses and functions inside one another.
const MAX_DEPTH: usize = 32;

type Parsed<T> = Result<T, String>;

pub(super) fn query(text: &str) -> Parsed<Query> {
    let mut parser = Parser { text, rest: text, depth: 0 };
    parser.expect("$")?;
    let segments = parser.segments()?;
    match parser.rest.is_empty() {
        true => Ok(Query { is_relative: false, segments }),
        false => Err(parser.expected("`.` or `[`")),
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> String {
        let position = self.text[..self.text.len() - self.rest.len()].chars().count() + 1;
        format!("expected {what} at character {position}")
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, mark: &str) -> Parsed<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    fn take_while(&mut self, is_wanted: fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|own| !is_wanted(own)).unwrap_or(self.rest.len());
        let taken;
        (taken, self.rest) = self.rest.split_at(end);
        taken
    }

    fn space(&mut self) -> &mut Self {
        self.take_while(|own| matches!(own, ' ' | '\t' | '\n' | '\r'));
        self
    }

    fn deeper(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err("it is nested too deeply".to_owned()) } else { Ok(()) }
    }

    fn segments(&mut self) -> Parsed<Vec<Segment>> {
        let mut all = Vec::new();
        while self.space().rest.starts_with(['.', '[']) {
            let descends = self.eat("..");
            let mut selectors = Vec::new();
            if self.eat("[") {
                while selectors.is_empty() || self.space().eat(",") {
                    selectors.push(self.space().selector()?);
                }
                self.expect("]")?;
            } else {
                _ = descends || self.eat(".");
                selectors.push(self.shorthand()?);
            }
            all.push(Segment { descends, selectors });
        }
        Ok(all)
    }

    /// What follows a dot.
    fn shorthand(&mut self) -> Parsed<Selector> {
        let is_in_name = |own: char| own.is_ascii_alphanumeric() || own == '_' || !own.is_ascii();
        if self.eat("*") {
            Ok(Selector::Wildcard)
        } else if self.rest.starts_with(|own| is_in_name(own) && !own.is_ascii_digit()) {
            Ok(Selector::Name(self.take_while(is_in_name).to_owned()))
        } else {
            Err(self.expected("a name or `*`"))
        }
    }

    fn selector(&mut self) -> Parsed<Selector> {
        if self.eat("*") {
            return Ok(Selector::Wildcard);
        } else if self.eat("?") {
            return self.alternatives().map(Selector::Filter);
        } else if let Some(name) = self.string()? {
            return Ok(Selector::Name(name));
        }
        let start = self.integer()?;
        if !self.space().eat(":") {
            return start.map(Selector::Index).ok_or_else(|| self.expected("a selector"));
        }
        let end = self.space().integer()?;
        let step = if self.space().eat(":") { self.space().integer()? } else { None };
        Ok(Selector::Slice { start, end, step: step.unwrap_or(1) })
    }

    fn integer(&mut self) -> Parsed<Option<i64>> {
        match self.take_while(|own| own.is_ascii_digit() || own == '-') {
            "" => Ok(None),
            digits => match digits.parse::<i64>() {
                Ok(own) if own.unsigned_abs() < 1 << 53 && own.to_string() == digits => {
                    Ok(Some(own))
                }
                _ => Err(format!("`{digits}` is no index")),
            },
        }
    }

    /// It has the escapes of JSON, and may stand in single quotes.
    fn string(&mut self) -> Parsed<Option<String>> {
        let mut characters = self.rest.chars();
        let Some(quote @ ('"' | '\'')) = characters.next() else { return Ok(None) };
        let mut json = String::from('"');
        loop {
            match characters.next().ok_or_else(|| self.expected("a closed string"))? {
                own if own == quote => break,
                '"' => json += "\\\"",
                '\\' => match characters.next() {
                    Some('\'') if quote == '\'' => json.push('\''),
                    escaped => json.extend([Some('\\'), escaped].into_iter().flatten()),
                },
                own => json.push(own),
            }
        }
        let text =
            serde_json::from_str(&(json + "\"")).map_err(|_| self.expected("a valid string"))?;
        self.rest = characters.as_str();
        Ok(Some(text))
    }

    fn alternatives(&mut self) -> Parsed<Test> {
        self.deeper()?;
        let mut any = Vec::new();
        while any.is_empty() || self.eat("||") {
            let mut all = Vec::new();
            while all.is_empty() || self.space().eat("&&") {
                all.push(self.space().test()?);
            }
            any.push(Test::All(all));
        }
        self.depth -= 1;
        Ok(Test::Any(any))
    }

    fn test(&mut self) -> Parsed<Test> {
        let is_negated = self.eat("!");
        let start = self.space().rest;
        let test = if self.eat("(") {
            let inner = self.alternatives()?;
            self.expect(")")?;
            inner
        } else if self.eat("match(") || self.eat("search(") {
            let text = self.operand()?;
            self.space().expect(",")?;
            let pattern = self.operand()?;
            self.space().expect(")")?;
            Test::Pattern { text, pattern, is_whole: start.starts_with('m') }
        } else {
            let is_query = start.starts_with(['@', '$']);
            let left = if is_query { Operand::Only(self.query()?) } else { self.operand()? };
            match (left, self.space().comparison()) {
                (Operand::Only(query), None) if is_query => Test::Exists(query),
                (Operand::Only(query), Some(_)) if is_query && !is_singular(&query) => {
                    return Err(NOT_SINGULAR.to_owned());
                }
                (left, Some(comparison)) if !is_negated => {
                    Test::Compare(left, comparison, self.operand()?)
                }
                (_, Some(_)) => return Err("`!` needs parentheses around a comparison".to_owned()),
                (_, None) => return Err(self.expected("a comparison")),
            }
        };
        Ok(if is_negated { Test::Not(test.into()) } else { test })
    }

    fn comparison(&mut self) -> Option<Comparison> {
        use Comparison::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
        [
            ("==", Equal),
            ("!=", Unequal),
            ("<=", AtMost),
            (">=", AtLeast),
            ("<", Less),
            (">", Greater),
        ]
        .into_iter()
        .find_map(|(mark, comparison)| self.eat(mark).then_some(comparison))
    }

    fn query(&mut self) -> Parsed<Query> {
        let is_relative = !self.space().eat("$");
        if is_relative {
            self.expect("@")?;
        }
        Ok(Query { is_relative, segments: self.segments()? })
    }

    fn operand(&mut self) -> Parsed<Operand> {
        if self.space().rest.starts_with(['@', '$']) {
            let query = self.query()?;
            return if is_singular(&query) {
                Ok(Operand::Only(query))
            } else {
                Err(NOT_SINGULAR.into())
            };
        }
        let call = if self.eat("length(") {
            self.deeper()?;
            let inner = self.operand()?;
            self.depth -= 1;
            Operand::Length(inner.into())
        } else if self.eat("count(") {
            Operand::Count(self.query()?)
        } else if self.eat("value(") {
            Operand::Only(self.query()?)
        } else {
            return self.literal().map(Operand::Literal);
        };
        self.space().expect(")")?;
        Ok(call)
    }

    fn literal(&mut self) -> Parsed<Value> {
        if let Some(text) = self.string()? {
            return Ok(Value::String(text.into()));
        }
        let no_value = self.expected("a value");
        match self.take_while(|own| own.is_ascii_alphanumeric() || "+-.".contains(own)) {
            "null" => Ok(Value::Null),
            "true" => Ok(Value::Boolean(true)),
            "false" => Ok(Value::Boolean(false)),
            digits => Number::parse(digits).map(Value::Number).ok_or(no_value),
        }
    }
}

const NOT_SINGULAR: &str = "a query that stands for a value may have only names and indices";

fn is_singular(query: &Query) -> bool {
    query.segments.iter().all(|own| {
        !own.descends && matches!(own.selectors[..], [Selector::Name(_) | Selector::Index(_)])
    })
}
