//! From any text to words that can be part of a Rust name.

use heck::{ToSnakeCase, ToUpperCamelCase};

/// `UpperCamelCase`. Text that has this form already keeps it, acronyms and all. It may be empty
/// or start with a digit.
pub(crate) fn pascal(text: &str) -> String {
    let is_pascal = text.starts_with(|first: char| first.is_ascii_uppercase())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    if is_pascal { text.to_owned() } else { recased(text) }
}

/// `UpperCamelCase`, whatever the case was.
pub(crate) fn recased(text: &str) -> String {
    snake(text)
        .split('_')
        .fold(String::new(), |name, word| joined(&name, &word.to_upper_camel_case()))
}

/// Two parts of an `UpperCamelCase` name. Numbers are kept apart: `1.10` is not `11.0`.
pub(crate) fn joined(first: &str, second: &str) -> String {
    let is_digit = |character: char| character.is_ascii_digit();
    let separator =
        if first.ends_with(is_digit) && second.starts_with(is_digit) { "_" } else { "" };
    format!("{first}{separator}{second}")
}

/// `snake_case`. Symbols are dropped, unless they are all there is or are a number's sign.
pub(crate) fn snake(text: &str) -> String {
    let signed =
        text.starts_with(['+', '-']) && text[1..].starts_with(|next: char| next.is_ascii_digit());
    let ascii = ascii(text);
    let words = if signed {
        format!("{} {}", spelled_out(&ascii[..1]), &ascii[1..])
    } else {
        ascii.to_string()
    };
    match words.to_snake_case() {
        name if name.is_empty() => spelled_out(&ascii).to_snake_case(),
        name => name,
    }
}

fn ascii(text: &str) -> std::borrow::Cow<'_, str> {
    deunicode::deunicode_with_tofu_cow(text, " ")
}

/// The text with its symbols as words, to tell apart names that differ only in those.
pub(crate) fn spelled_out(text: &str) -> String {
    const SYMBOLS: &str = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
    const WORDS: &str = "not quote hash dollar percent and apostrophe open close star plus comma minus dot \
        slash colon semicolon lt eq gt question at bracket backslash end caret underscore tick brace pipe \
        shut tilde";
    let word = |symbol| WORDS.split_whitespace().nth(SYMBOLS.find(symbol)?);
    ascii(text)
        .chars()
        .map(|character| word(character).map_or(character.to_string(), |word| format!(" {word} ")))
        .collect()
}

/// Hex digits that depend on nothing but the text, on any machine and in any release.
pub(crate) fn fingerprint(text: &str, digits: usize) -> String {
    let fnv = text.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!("{:016x}", fnv.wrapping_mul(0x9e37_79b9_7f4a_7c15))[..digits].to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_keep_what_tells_them_apart() {
        assert_eq!(pascal("HTTPError"), "HTTPError");
        assert_eq!(pascal("io.k8s.api.v1.Pod"), "IoK8sApiV1Pod");
        assert_eq!(recased("IN_STOCK"), "InStock");
        assert_eq!(recased("v1.10"), "V1_10");
        assert_eq!(recased("<="), "LtEq");
        assert_eq!(snake("-1"), "minus_1");
        assert_eq!(snake("größe"), "grosse");
        assert_eq!(snake("@odata.nextLink"), "odata_next_link");
    }
}
