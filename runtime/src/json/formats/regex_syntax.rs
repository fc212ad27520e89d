//! `format: regex`: whether a string is a regular expression by ECMA-262. It is never compiled, so
//! this takes time in proportion to its length.

use std::str::Chars;

pub(super) fn is_regex(text: &str) -> bool {
    check(&mut text.chars()).is_some()
}

fn eat(rest: &mut Chars<'_>, prefix: &str) -> bool {
    rest.as_str().strip_prefix(prefix).map(|after| *rest = after.chars()).is_some()
}

fn check(rest: &mut Chars<'_>) -> Option<()> {
    // For each open group, whether it can be repeated. A look-behind cannot.
    let mut groups = Vec::new();
    let mut can_repeat = false;
    while let Some(character) = rest.next() {
        let is_quantifier = match character {
            '{' => match counts(rest) {
                Some((min, max)) if min > max => return None,
                counts => counts.is_some(),
            },
            other => matches!(other, '*' | '+' | '?'),
        };
        can_repeat = match character {
            _ if is_quantifier => {
                eat(rest, "?");
                can_repeat.then_some(false)?
            }
            '(' => {
                groups.push(open_group(rest)?);
                false
            }
            ')' => groups.pop()?,
            '[' => class(rest).map(|()| true)?,
            '\\' if eat(rest, "b") || eat(rest, "B") => false,
            '\\' => escape(rest).map(|_| true)?,
            other => !matches!(other, '^' | '$' | '|'),
        };
    }
    groups.is_empty().then_some(())
}

/// Takes `1,3}` after a brace. Before anything else, a brace is a plain character.
fn counts(rest: &mut Chars<'_>) -> Option<(f64, f64)> {
    let text = rest.as_str();
    let (inside, after) =
        text.split_at(text.find(|own: char| !own.is_ascii_digit() && own != ',')?);
    let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
    let counts =
        (min.parse().ok()?, if max.is_empty() { f64::INFINITY } else { max.parse().ok()? });
    *rest = after.strip_prefix('}')?.chars();
    Some(counts)
}

/// Tells whether the group can be repeated.
fn open_group(rest: &mut Chars<'_>) -> Option<bool> {
    if eat(rest, "?<=") || eat(rest, "?<!") {
        return Some(false);
    }
    if eat(rest, "?<") {
        let (name, after) = rest.as_str().split_once('>')?;
        *rest = after.chars();
        let is_name = name.starts_with(|first: char| !first.is_numeric())
            && name.chars().all(|own| own.is_alphanumeric() || own == '_' || own == '$');
        return is_name.then_some(true);
    }
    if !eat(rest, "?") || eat(rest, "=") || eat(rest, "!") {
        return Some(true);
    }
    *rest = rest.as_str().trim_start_matches(['i', 'm', 's', '-']).chars();
    eat(rest, ":").then_some(true)
}

fn class(rest: &mut Chars<'_>) -> Option<()> {
    let member = |rest: &mut Chars<'_>| match rest.next()? {
        '\\' => escape(rest),
        plain => Some(Some(plain.into())),
    };
    eat(rest, "^");
    while !eat(rest, "]") {
        let low = member(rest)?;
        if !rest.as_str().starts_with("-]") && eat(rest, "-") {
            low.zip(member(rest)?).is_none_or(|(low, high)| low <= high).then_some(())?;
        }
    }
    Some(())
}

/// After a backslash. The inner value is the code point, if the escape stands for just one.
fn escape(rest: &mut Chars<'_>) -> Option<Option<u32>> {
    let hex = |rest: &mut Chars<'_>, digits: usize| {
        (0..digits).try_fold(0, |code, _| Some(code * 16 + rest.next()?.to_digit(16)?))
    };
    let until = |rest: &mut Chars<'_>, end: char| rest.find(|&own| own == end).map(|_| None);
    let code = match rest.next()? {
        'd' | 'D' | 's' | 'S' | 'w' | 'W' | '1'..='9' => return Some(None),
        'p' | 'P' | 'u' if eat(rest, "{") => return until(rest, '}'),
        'k' if eat(rest, "<") => return until(rest, '>'),
        'x' => hex(rest, 2)?,
        'u' => hex(rest, 4)?,
        'c' => u32::from(rest.next().filter(char::is_ascii_alphabetic)?) % 32,
        '0' => 0,
        // Any other letter is an escape of another dialect, such as `\Z`.
        letter if letter.is_ascii_alphabetic() => "btnvfr".find(letter)? as u32 + 8,
        symbol => symbol.into(),
    };
    Some(Some(code))
}

#[cfg(test)]
mod tests {
    use super::is_regex;

    #[test]
    fn what_browsers_take_is_a_regular_expression() {
        for text in
            [r"([abc])+\s+$", r"a{2,}?b{,x}", r"(?<n>a)\k<n>(?<!b)[\w-.]", r"[\t-\r]", "[]|"]
        {
            assert!(is_regex(text), "{text}");
        }
        for text in ["[", "^(abc]", "a)", "*a", "a**", "a{2,1}", "[z-a]", "(?P<n>a)", r"^a\Z", "\\"]
        {
            assert!(!is_regex(text), "{text}");
        }
    }
}
