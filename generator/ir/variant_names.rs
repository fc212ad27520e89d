//! The names that variants would like.

use std::collections::HashMap;

use super::{Constant, Enum, EnumKind};
use crate::spelling::{recased, spelled_out};

/// For each constant, a better name than its text gives.
pub(super) fn constant_wishes(body: &Enum, has_other: bool) -> Vec<Option<String>> {
    let wish = |constant: &Constant| {
        let title = constant.docs.title.as_deref().filter(|_| body.kind == EnumKind::Integers);
        let own =
            Some(constant.name.as_str()).filter(|name| !name.is_empty()).or(title).map(recased);
        let is_other = own.as_deref().map_or(constant.text == "other", |name| name == "Other");
        if has_other && is_other { Some("ListedOther".to_owned()) } else { own }
    };
    body.constants.iter().map(wish).collect()
}

/// Gives each constant a short name. If two want one name, it is `contested` and neither gets it:
/// adding a value may then break a program, but never changes what a name in it means.
pub(super) fn shorten<T>(
    body: &Enum,
    chosen: &[Option<T>],
    wishes: &mut [Option<String>],
    type_name: Option<&String>,
    contested: &mut Vec<String>,
) {
    let open: Vec<usize> = (0..wishes.len()).filter(|&index| chosen[index].is_none()).collect();
    let short = |&index: &usize| {
        let name = wishes[index].clone().unwrap_or_else(|| with_signs(&body.constants[index].text));
        let name = type_name.map_or(&*name, |own| without_type_name(&name, own));
        let has_other = body.kind == EnumKind::OpenStrings || body.is_tolerant;
        if has_other && name == "Other" { "ListedOther" } else { name }.to_owned()
    };
    let mut names: Vec<String> = open.iter().map(short).collect();
    for position in (0..names.len()).zip(repeated(&names)).filter_map(|(at, is)| is.then_some(at)) {
        let longer = distinguished(&body.constants[open[position]].text);
        contested.push(std::mem::replace(&mut names[position], longer));
    }
    let still = names.iter().zip(repeated(&names));
    contested.extend(still.filter(|(_, is_repeated)| *is_repeated).map(|(name, _)| name.clone()));
    open.into_iter().zip(names).for_each(|(index, name)| wishes[index] = Some(name));
}

/// A value's words, with the signs at its ends: `-created` is `MinusCreated`, and `A+` is `APlus`.
fn with_signs(text: &str) -> String {
    let rest = text.trim_start_matches(['+', '-', '<', '>', '=', '!', '~']);
    let middle = rest.trim_end_matches(['+', '-', '#', '*', '%']);
    if !middle.contains(char::is_alphanumeric) {
        return recased(text);
    }
    let (before, after) = (&text[..text.len() - rest.len()], &rest[middle.len()..]);
    recased(&format!("{} {middle} {}", spelled_out(before), spelled_out(after)))
}

/// Without the last words of its enum's name, as Protocol Buffers put them before each value:
/// in `JobState`, both `JOB_STATE_DONE` and `STATE_DONE` are `Done`.
fn without_type_name<'n>(name: &'n str, type_name: &str) -> &'n str {
    let rest = |start: usize| {
        let rest = name.strip_prefix(&recased(&type_name[start..]))?;
        rest.starts_with(|first: char| first.is_ascii_uppercase()).then_some(rest)
    };
    word_starts(type_name).find_map(rest).unwrap_or(name)
}

/// Tells a value from another with the same words: by its symbols, or else by its case.
fn distinguished(text: &str) -> String {
    let case = match (text.contains(char::is_uppercase), text.contains(char::is_lowercase)) {
        _ if !text.chars().all(char::is_alphanumeric) => "",
        (true, false) => "Upper",
        (false, true) => "Lower",
        _ => "Mixed",
    };
    recased(&spelled_out(text)) + case
}

/// For each name, whether another is the same.
fn repeated(names: &[String]) -> Vec<bool> {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    names.iter().for_each(|name| *counts.entry(name).or_default() += 1);
    names.iter().map(|name| counts[name.as_str()] > 1).collect()
}

/// The names of a union's variants, less the words that all start with and all end with:
/// `ChatUserMessage` and `ChatToolMessage` are `User` and `Tool`.
pub(super) fn without_shared_words(names: &[&str]) -> Vec<String> {
    let mut all: Vec<Vec<&str>> = names.iter().map(|name| words(name)).collect();
    let is_shared = |all: &[Vec<&str>], word: fn(&[&str]) -> usize| {
        all.len() > 1
            && all.iter().all(|own| own.len() > 1 && own[word(own)] == all[0][word(&all[0])])
    };
    while is_shared(&all, |_| 0) {
        all.iter_mut().for_each(|own| _ = own.remove(0));
    }
    while is_shared(&all, |own| own.len() - 1) {
        all.iter_mut().for_each(|own| _ = own.pop());
    }
    all.iter().map(|own| own.concat()).collect()
}

fn words(name: &str) -> Vec<&str> {
    let starts: Vec<usize> = word_starts(name).chain([name.len()]).collect();
    starts.windows(2).map(|pair| &name[pair[0]..pair[1]]).collect()
}

/// In `HTTPError2Fa` the words are `HTTP`, `Error2` and `Fa`.
fn word_starts(name: &str) -> impl Iterator<Item = usize> {
    let bytes = name.as_bytes();
    (0..bytes.len()).filter(move |&at| {
        let ends_acronym = || bytes.get(at + 1).is_some_and(u8::is_ascii_lowercase);
        at == 0
            || (bytes[at].is_ascii_uppercase()
                && (!bytes[at - 1].is_ascii_uppercase() || ends_acronym()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_at_the_ends_are_words() {
        let names = ["-created", "A+", "in-stock", "C#", "-1", ">=5", "<="].map(with_signs);
        assert_eq!(names, ["MinusCreated", "APlus", "InStock", "CHash", "Minus1", "GtEq5", "LtEq"]);
    }

    #[test]
    fn words_that_say_nothing_are_dropped() {
        assert_eq!(without_shared_words(&["ChatUserMessage", "ChatToolMessage"]), ["User", "Tool"]);
        assert_eq!(
            without_shared_words(&["Customer", "DeletedCustomer"]),
            ["Customer", "DeletedCustomer"]
        );
        assert_eq!(without_shared_words(&["HTTPError", "HTTPOk"]), ["Error", "Ok"]);
        let names = ["JobStateDone", "StateDone", "Stateless", "State2"];
        assert_eq!(
            names.map(|name| without_type_name(name, "JobState")),
            ["Done", "Done", "Stateless", "State2"]
        );
    }
}
