//! Does a request say what the model holds already?

use super::lockstep::{Pair, Unshown};
use super::tree::{Content, Node};
use crate::json::number::Exact;
use crate::json::read::string::unquote;
use crate::json::write::recording::{Instead, Meaning, Recorded, Role};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Comparison {
    /// As JSON Schema compares: `1.0` is `1`, and the order of members does not count.
    Json,
    /// Also, one instant is the same at any offset, and the decimal `"1.50"` is `"1.5"`.
    Meaning,
}

/// Why a request is compared with what is stored.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Question {
    /// If it agrees, the stored value stays in place of the request's. So the request must not
    /// have a member that is not compared.
    IsSame,
    /// If it agrees, a caller who may not write it is not refused. A member that the caller may
    /// not see passes with any value, so that a guess at it tells nothing.
    IsHarmless { is_partial: bool },
}

/// Appends text that is equal exactly for equal scalars. For a string or an integer, that is the
/// JSON which the writer gives.
pub(crate) fn spell_scalar(json: &str, meaning: Option<Meaning>, out: &mut String) {
    /// More digits than any type of integer has.
    const MAX_DIGITS: i128 = 40;
    match json.as_bytes().first() {
        Some(b'"') if meaning.is_some() || json.contains('\\') => {
            let text = unquote(json);
            let meant = meaning.and_then(|meaning| meaning(&text));
            spell_string(meant.as_deref().unwrap_or(&text), out);
        }
        Some(b'-' | b'0'..=b'9') => {
            let number = Exact::new(json);
            out.extend(number.negative.then_some('-'));
            let start = out.len();
            out.extend(number.digits().map(|digit| char::from(b'0' + digit)));
            match (out.len() - start, number.exponent) {
                (0, _) => out.push('0'),
                (_, zeros @ 0..MAX_DIGITS) => out.extend(std::iter::repeat_n('0', zeros as usize)),
                (_, exponent) => out.extend(["e", itoa::Buffer::new().format(exponent)]),
            }
        }
        _ => out.push_str(json),
    }
}

pub(crate) fn spell_string(text: &str, out: &mut String) {
    out.extend(crate::to_string(text));
}

pub(crate) fn is_same_scalar(sent: &str, held: &str, meaning: Option<Meaning>) -> bool {
    let is_plain_string = |json: &str| json.starts_with('"') && !json.contains('\\');
    let spelt = |json: &str| {
        let mut out = String::new();
        spell_scalar(json, meaning, &mut out);
        out
    };
    let may_be_respelt = || meaning.is_some() || !is_plain_string(sent) || !is_plain_string(held);
    sent == held || (may_be_respelt() && spelt(sent) == spelt(held))
}

/// What `Node::agrees_with` would say of the value at an offset of the request, if that can be
/// told without making a tree of either side.
pub(crate) fn at_a_glance(
    text: &str,
    start: usize,
    stored: &Recorded,
    question: Question,
) -> Option<bool> {
    let (mut pair, is_lenient) = (Pair::new(text, stored), question != Question::IsSame);
    let noted = pair.move_to(start, stored.start);
    match noted.instead {
        Some(Instead::Absent) => Some(is_lenient && text[start..].starts_with("null")),
        Some(Instead::Failed(_)) => Some(false),
        None if stored.json[stored.start..].starts_with(['{', '[']) => {
            pair.is_as_stored(noted, Unshown::Differs).then_some(true)
        }
        None => pair.is_same_scalar(noted.meaning.filter(|_| is_lenient)),
    }
}

impl Node {
    /// Text that is equal exactly for equal values.
    pub(crate) fn identity(&self, comparison: Comparison) -> String {
        let mut out = String::new();
        self.spell(comparison, &mut out);
        out
    }

    fn spell(&self, comparison: Comparison, out: &mut String) {
        match &self.content {
            Content::Absent => {}
            Content::Unknown(_) => out.push('?'),
            Content::Scalar(json, meaning) => {
                spell_scalar(json, meaning.filter(|_| comparison == Comparison::Meaning), out);
            }
            Content::List(items) => {
                out.push('[');
                for item in items {
                    item.spell(comparison, out);
                    out.push(',');
                }
                out.push(']');
            }
            Content::Object(members) => {
                let mut members: Vec<_> = members.iter().collect();
                members.sort_unstable_by_key(|(key, _)| *key);
                out.push('{');
                for (key, value) in members {
                    spell_string(key, out);
                    value.spell(comparison, out);
                    out.push(',');
                }
                out.push('}');
            }
        }
    }

    /// Whether this value of a request says what is stored.
    pub(crate) fn agrees_with(&self, stored: &Self, question: Question) -> bool {
        let is_lenient = question != Question::IsSame;
        match (&self.content, &stored.content) {
            (_, Content::Absent) => is_lenient && self.is_null(),
            (Content::Scalar(sent, _), Content::Scalar(held, meaning)) => {
                is_same_scalar(sent, held, meaning.filter(|_| is_lenient))
            }
            (Content::List(sent), Content::List(held)) => {
                // A patch gives a list whole.
                let question =
                    if is_lenient { Question::IsHarmless { is_partial: false } } else { question };
                sent.len() == held.len()
                    && sent.iter().zip(held).all(|(sent, held)| sent.agrees_with(held, question))
            }
            (Content::Object(sent), Content::Object(held)) => {
                let agrees = |(key, sent): (&String, &Self)| {
                    held.get(key).is_some_and(|held| match held.role {
                        Role::Writable | Role::Key => sent.agrees_with(held, question),
                        Role::ReadOnly => true,
                        Role::Unseen => is_lenient,
                        Role::WriteOnly => false,
                    })
                };
                let is_dropped = |(key, held): (&String, &Self)| {
                    matches!(held.role, Role::Writable | Role::Key)
                        && !held.is_absent()
                        && !sent.contains_key(key)
                };
                sent.iter().all(agrees)
                    && (question == Question::IsHarmless { is_partial: true }
                        || !held.iter().any(is_dropped))
            }
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Limits;
    use crate::json::write::recording::Mark;

    const HARMLESS: Question = Question::IsHarmless { is_partial: false };

    fn agrees(sent: &str, question: Question) -> bool {
        let stored = Node::record(|w| {
            w.object(|w| {
                w.entry("name").write(&1);
                w.entry("salary").mark(Mark::Role(Role::Unseen));
                w.write(&7);
            });
        });
        Node::parse(sent, Limits::new()).agrees_with(&stored, question)
    }

    #[test]
    fn numbers_are_compared_by_value() {
        assert!(agrees(r#"{"name":1.0}"#, Question::IsSame));
        assert!(!agrees(r#"{"name":10}"#, Question::IsSame));
    }

    #[test]
    fn a_right_guess_at_an_unseen_member_gets_the_answer_of_a_wrong_one() {
        for question in [Question::IsSame, HARMLESS] {
            let guess = |salary| agrees(&format!(r#"{{"name":1,"salary":{salary}}}"#), question);
            assert_eq!(guess(7), guess(8));
        }
    }

    #[test]
    fn only_a_patch_may_leave_a_member_out() {
        assert!(agrees("{}", Question::IsHarmless { is_partial: true }));
        assert!(!agrees("{}", HARMLESS));
    }
}
