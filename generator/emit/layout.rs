//! Lays out prettyplease's lines more as rustfmt would.
//!
//! prettyplease puts the receiver of a long call on a line of its own, and every argument too.
//! Decoders are calls with a closure at the end, nested, so they would drift to the right. Only
//! white space, trailing commas and the braces around one expression change here.

const WIDTH: usize = 100;
const INDENT: &str = "    ";

/// A line, and the lines that are indented under it.
struct Line {
    text: String,
    inner: Vec<Line>,
}

/// Appends the code, indented that many levels. Each item has an empty line before it, and so has
/// each member of an `impl` or a trait but the first.
pub(super) fn write(printed: &str, level: usize, out: &mut String) {
    let lines = printed.lines().map(|line| (line.len() - line.trim_start().len(), line.trim()));
    write_lines(nest(&mut lines.peekable(), 0), level, Gaps::Items, out);
}

fn nest<'a>(
    lines: &mut std::iter::Peekable<impl Iterator<Item = (usize, &'a str)>>,
    least: usize,
) -> Vec<Line> {
    let mut nested = Vec::new();
    while let Some((indent, text)) = lines.next_if(|(indent, _)| *indent >= least) {
        nested.push(Line { text: text.to_owned(), inner: nest(lines, indent + 1) });
    }
    nested
}

#[derive(Clone, Copy, PartialEq)]
enum Gaps {
    Items,
    Members,
    None,
}

fn write_lines(mut lines: Vec<Line>, level: usize, gaps: Gaps, out: &mut String) {
    let room = WIDTH.saturating_sub(level * INDENT.len());
    let (mut wants_gap, mut has_members, mut follows_macro) = (gaps == Gaps::Items, false, false);
    let mut follows_constant = false;
    // From here on the next line is the last.
    lines.reverse();
    while let Some(mut line) = lines.pop() {
        while line.join_receiver(&mut lines)
            || line.align_closing(&mut lines)
            || line.join_chain(room)
            || line.join_all(&mut lines, room)
            || line.join_last_argument(&mut lines, room)
            || line.join_fields(&mut lines, room)
            || line.join_arm(&mut lines, room)
            || line.break_after_equals(&mut lines, room)
        {}
        line.join_parameters(room);
        // The macros for one type stand together.
        let is_macro = line.text.starts_with("rt::");
        // So do constants.
        let is_constant = line.text.starts_with("const ") && gaps == Gaps::Members;
        if wants_gap && !(is_macro && follows_macro) && !(is_constant && follows_constant) {
            out.push('\n');
        }
        out.extend(std::iter::repeat_n(INDENT, level));
        out.push_str(&line.text);
        out.push('\n');
        has_members |= gaps == Gaps::Items
            && (line.text.starts_with("impl") || line.text.starts_with("pub trait"));
        let inner_gaps =
            if has_members && line.text.ends_with('{') { Gaps::Members } else { Gaps::None };
        let goes_on = |next: &Line| line.text.ends_with('=') || next.text.starts_with('.');
        let ends_item =
            line.inner.last().is_some_and(|last| last.text.ends_with(';') && goes_on(last));
        wants_gap =
            gaps != Gaps::None && line.is_code() && (ends_item || line.text.ends_with(['}', ';']));
        follows_macro = is_macro || (follows_macro && line.text.starts_with(['}', ')']));
        follows_constant = is_constant;
        has_members &= !wants_gap;
        write_lines(line.inner, level + 1, inner_gaps, out);
    }
}

impl Line {
    fn is_code(&self) -> bool {
        !self.text.starts_with("//")
    }

    fn opens_list(&self) -> bool {
        // After anything but a name, a parenthesis may open a tuple of one, which needs its comma.
        let is_call = self.text.strip_suffix('(').is_some_and(|callee| {
            callee.ends_with(|last: char| last.is_alphanumeric() || matches!(last, '_' | '>' | '!'))
        });
        is_call || self.text.ends_with(['[', '<'])
    }

    fn opens_closure(&self) -> bool {
        self.text.ends_with("| {")
    }

    /// `r` and `.read(` on one line.
    fn join_receiver(&mut self, rest: &mut Vec<Self>) -> bool {
        const SHORT: usize = 8;
        let receiver = self.text.rsplit([' ', '(']).next().unwrap_or_default();
        let is_short = (1..=SHORT).contains(&receiver.len())
            && receiver.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
        if !is_short || !self.inner.first().is_some_and(|call| call.text.starts_with('.')) {
            return false;
        }
        let call = self.inner.remove(0);
        self.text.push_str(&call.text);
        if !call.inner.is_empty() {
            rest.extend(std::mem::replace(&mut self.inner, call.inner).into_iter().rev());
        }
        true
    }

    /// A chain of calls on one line, or a constant's on the line after its name, if there is room.
    fn join_chain(&mut self, room: usize) -> bool {
        let is_call = |line: &Self| line.text.starts_with('.') && line.inner.is_empty();
        if self.inner.is_empty() || !self.is_code() || !self.inner.iter().all(is_call) {
            return false;
        }
        let joined = self.inner.iter().fold(self.text.clone(), |all, call| all + &call.text);
        let leaf = |text: &str| Self { text: text.to_owned(), inner: Vec::new() };
        *self = match joined.split_once(" = ").filter(|_| joined.starts_with("const ")) {
            _ if joined.len() <= room => leaf(&joined),
            Some((name, value)) if INDENT.len() + value.len() <= room => {
                Self { text: format!("{name} ="), inner: vec![leaf(value)] }
            }
            _ => return false,
        };
        true
    }

    /// All of a list or a closure on one line, if there is room.
    fn join_all(&mut self, rest: &mut Vec<Self>, room: usize) -> bool {
        let mut joined = self.text.clone();
        let fits = !self.inner.is_empty()
            && rest.last().is_some_and(|close| self.flatten(close, &mut joined, room));
        if let Some(close) = rest.pop_if(|_| fits) {
            *self = Self { text: joined, inner: close.inner };
        }
        fits
    }

    /// Appends what is inside this line's bracket, and the line that closes it, if they can be joined.
    fn flatten(&self, close: &Self, joined: &mut String, room: usize) -> bool {
        let closing = match close.text.strip_prefix('}') {
            Some(after) if self.opens_closure() && after.starts_with([')', ',']) => after,
            None if self.opens_list() && close.text.starts_with([')', ']', '>']) => &close.text,
            _ => return false,
        };
        if self.opens_closure() {
            joined.pop();
        }
        if !flatten(&self.inner, joined, room) {
            return false;
        }
        joined.truncate(joined.strip_suffix(',').unwrap_or(joined).len());
        joined.push_str(closing);
        joined.len() <= room
    }

    /// The lines inside, if each is one whole entry of a list.
    fn entries(&self) -> Option<String> {
        let entry = |line: &'_ Self| {
            (line.inner.is_empty() && line.is_code() && line.text.ends_with(','))
                .then(|| line.text.clone())
        };
        self.inner
            .iter()
            .map(entry)
            .collect::<Option<Vec<_>>>()
            .map(|all| all.join(" "))
            .filter(|all| !all.is_empty())
    }

    /// A struct expression on one line, if there is room.
    fn join_fields(&mut self, rest: &mut Vec<Self>, room: usize) -> bool {
        let is_struct = matches!(self.text.as_str(), "Self {" | "Some(Self {")
            || (self.text.starts_with("let mut model = ") && self.text.ends_with(" {"));
        let Some((fields, close)) = is_struct.then(|| self.entries()).flatten().zip(rest.last())
        else {
            return false;
        };
        let joined = format!("{} {} {}", self.text, fields.trim_end_matches(','), close.text);
        self.replace_with(joined, rest, room)
    }

    /// A match arm that is one expression, without its braces.
    fn join_arm(&mut self, rest: &mut Vec<Self>, room: usize) -> bool {
        let (Some(pattern), [only]) = (self.text.strip_suffix("=> {"), &self.inner[..]) else {
            return false;
        };
        let is_expression = only.inner.is_empty() && only.is_code() && only.text.ends_with(')');
        let joined = format!("{pattern}=> {},", only.text);
        is_expression
            && rest.last().is_some_and(|close| close.text == "}")
            && self.replace_with(joined, rest, room)
    }

    /// Puts one line in place of this, those inside it and the next, if it fits.
    fn replace_with(&mut self, text: String, rest: &mut Vec<Self>, room: usize) -> bool {
        let Some(close) = rest.pop_if(|_| text.len() <= room) else { return false };
        *self = Self { text, inner: close.inner };
        true
    }

    /// A constant's value on a line of its own, where that spares it being broken.
    fn break_after_equals(&mut self, rest: &mut Vec<Self>, room: usize) -> bool {
        let parts = self.text.strip_prefix("const ").and_then(|own| own.split_once(" = "));
        let (Some((name, call)), Some(arguments)) = (parts, self.entries()) else { return false };
        let value = format!("{call}{});", arguments.trim_end_matches(','));
        let text = format!("const {name} =");
        if rest.pop_if(|close| close.text == ");" && value.len() + INDENT.len() <= room).is_none() {
            return false;
        }
        *self = Self { text, inner: vec![Self { text: value, inner: Vec::new() }] };
        true
    }

    /// The parameters of a function on as few lines as there is room for.
    fn join_parameters(&mut self, room: usize) {
        let head = self.text.trim_start_matches("pub ").trim_start_matches("async ");
        if !(head.starts_with("fn ") && head.ends_with('(') && self.entries().is_some()) {
            return;
        }
        self.inner.dedup_by(|next, line| {
            let fits = INDENT.len() + line.text.len() + 1 + next.text.len() <= room;
            line.text.extend([" ", &next.text].into_iter().filter(|_| fits));
            fits
        });
    }

    /// A list that a chain of calls follows is closed at the depth of its items.
    fn align_closing(&mut self, rest: &mut Vec<Self>) -> bool {
        let mut depth = 1;
        let closes = |line: &Self| {
            depth -= usize::from(line.text.starts_with([')', ']', '>', '}']));
            depth == 0 || {
                depth += usize::from(line.text.ends_with(['(', '[', '<', '{']));
                false
            }
        };
        let Some(close) = self.inner.iter().position(closes).filter(|_| self.opens_list()) else {
            return false;
        };
        let mut after = self.inner.split_off(close).into_iter();
        rest.extend(after.next().map(|mut close| {
            close.inner.extend(after);
            close
        }));
        true
    }

    /// The short arguments and the start of a last, long one on the line of the call.
    fn join_last_argument(&mut self, rest: &mut [Self], room: usize) -> bool {
        let ([short @ .., long, end], Some(close)) = (&self.inner[..], rest.last_mut()) else {
            return false;
        };
        let is_long = long.opens_closure()
            || (long.text.starts_with('|') && long.text.ends_with('{'))
            || (long.opens_list() && long.text.starts_with('&'));
        let is_short = |line: &Self| line.inner.is_empty() && line.text.ends_with(',');
        let Some(end) = end.text.strip_suffix(',').filter(|end| matches!(*end, "}" | "]" | ")"))
        else {
            return false;
        };
        if !(self.text.ends_with('(') && self.opens_list() && is_long && short.iter().all(is_short))
        {
            return false;
        }
        let arguments: Vec<&str> = short.iter().chain([long]).map(|line| &*line.text).collect();
        let joined = self.text.clone() + &arguments.join(" ");
        if joined.len() > room {
            return false;
        }
        close.text.insert_str(0, end);
        self.text = joined;
        self.inner = self.inner.swap_remove(self.inner.len() - 2).inner;
        true
    }
}

/// Appends lines that are one expression, or a list of them.
fn flatten(lines: &[Line], joined: &mut String, room: usize) -> bool {
    let mut lines = lines.iter();
    while let Some(mut line) = lines.next() {
        if joined.ends_with(',') {
            joined.push(' ');
        }
        let ends_block = joined.ends_with('}');
        joined.push_str(&line.text);
        if ends_block || joined.len() > room || !line.is_code() {
            return false;
        }
        while let Some(first) = line.inner.first() {
            if first.text.starts_with('.') {
                if !flatten(&line.inner, joined, room) {
                    return false;
                }
                break;
            }
            match lines.next() {
                Some(close) if line.flatten(close, joined, room) => line = close,
                _ => return false,
            }
        }
        if joined.ends_with(';') {
            return false;
        }
    }
    true
}

#[cfg(test)]
mod tests {
    fn laid_out(statement: &str) -> String {
        let file = syn::parse_str(&format!("fn f() {{ {statement} }}")).unwrap();
        let mut out = String::new();
        super::write(&prettyplease::unparse(&file), 0, &mut out);
        out
    }

    #[test]
    fn a_closure_at_the_end_starts_on_the_line_of_the_call() {
        let expected = "
fn f() {
    title = r.cleaned(TRIM, |r| {
        first(r);
        second(r)
    });
}
";
        assert_eq!(laid_out("title = r.cleaned(TRIM, |r| { first(r); second(r) });"), expected);
    }

    #[test]
    fn a_tuple_of_one_keeps_its_comma() {
        let name = "n".repeat(88);
        assert!(laid_out(&format!("let x = ({name},);")).contains(&format!("{name},")));
    }
}
