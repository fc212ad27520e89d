//! A parsed pattern in the syntax of ECMA-262, for the export.

use regex_syntax::hir::{Class, Hir, HirKind, Look};

/// A class such as `\p{L}` comes out as hundreds of ranges, which would help no reader.
const MAX_LENGTH: usize = 1000;

pub(super) fn spell(pattern: &Hir) -> Option<String> {
    let text = match pattern.kind() {
        HirKind::Empty => String::new(),
        HirKind::Literal(literal) => {
            str::from_utf8(&literal.0).ok()?.chars().map(|own| escaped(own, "")).collect()
        }
        HirKind::Class(Class::Unicode(class)) => {
            let is_negated = class.ranges().last().is_some_and(|last| last.end() == char::MAX);
            let mut class = class.clone();
            if is_negated {
                class.negate();
            }
            let ranges = class.iter().map(|range| {
                match [range.start(), range.end()].map(|own| escaped(own, "-")) {
                    [start, end] if start == end => start,
                    [start, end] => format!("{start}-{end}"),
                }
            });
            match (ranges.collect::<String>(), is_negated) {
                (ranges, true) if ranges.is_empty() => r"[\s\S]".to_owned(),
                (ranges, _) => format!("[{}{ranges}]", if is_negated { "^" } else { "" }),
            }
        }
        HirKind::Look(Look::Start) => "^".to_owned(),
        HirKind::Look(Look::End) => "$".to_owned(),
        HirKind::Look(Look::WordAscii) => r"\b".to_owned(),
        HirKind::Look(Look::WordAsciiNegate) => r"\B".to_owned(),
        HirKind::Look(_) | HirKind::Class(Class::Bytes(_)) => return None,
        HirKind::Capture(group) => format!("(?:{})", spell(&group.sub)?),
        HirKind::Repetition(repeated) => {
            let count = match (repeated.min, repeated.max) {
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (0, Some(1)) => "?".to_owned(),
                (min, None) => format!("{{{min},}}"),
                (min, Some(max)) if min == max => format!("{{{min}}}"),
                (min, Some(max)) => format!("{{{min},{max}}}"),
            };
            match repeated.sub.kind() {
                HirKind::Class(_) | HirKind::Capture(_) => spell(&repeated.sub)? + &count,
                _ => format!("(?:{}){count}", spell(&repeated.sub)?),
            }
        }
        HirKind::Concat(parts) => {
            let part = |own: &Hir| match own.kind() {
                HirKind::Alternation(_) => Some(format!("(?:{})", spell(own)?)),
                _ => spell(own),
            };
            parts.iter().map(part).collect::<Option<_>>()?
        }
        HirKind::Alternation(all) => all.iter().map(spell).collect::<Option<Vec<_>>>()?.join("|"),
    };
    (text.len() <= MAX_LENGTH).then_some(text)
}

/// `more` has the characters that are special just here.
fn escaped(character: char, more: &str) -> String {
    match character {
        special if r"\^$.|?*+()[]{}".contains(special) || more.contains(special) => {
            format!("\\{special}")
        }
        ' '..='~' | '\u{10000}'.. => character.to_string(),
        other => format!("\\u{:04x}", u32::from(other)),
    }
}
