//! Reading with serde_yaml, for the files that YAML 1.2 refuses and libyaml takes, such as those
//! with too little indentation inside brackets or quotes.

use serde::Deserialize;

use crate::load::mappings::Flaws;
use crate::load::{FileId, Malformed, Node, tree};

pub(super) fn parse(file: FileId, text: &str) -> Result<(Node, Flaws), Malformed> {
    if let Some(at) = runaway_nesting(text) {
        return Err(Malformed {
            at,
            message: format!("invalid YAML: {}", tree::TOO_DEEP),
            help: None,
        });
    }
    let mut documents = serde_yaml::Deserializer::from_str(text);
    let first = documents.next().ok_or(Malformed {
        at: 0,
        message: "the file is empty".into(),
        help: None,
    })?;
    let tree = tree::build(file, text, first).map_err(|error| malformed(&error, text))?;
    match documents.next().map(Option::<serde::de::IgnoredAny>::deserialize) {
        // A closing `---` is followed by an empty document.
        None | Some(Ok(None)) => Ok(tree),
        Some(_) => Err(super::several_documents(second_document(text))),
    }
}

/// Whether some name follows `&` twice. serde_yaml then binds later aliases to the wrong nodes.
pub(super) fn may_redefine_anchor(text: &str) -> bool {
    let words = text.split([' ', '\t', '\n', '[', '{', ',']);
    let is_alias = |name: &&str| text.contains(&format!("*{name}"));
    let mut seen = std::collections::HashSet::new();
    let anchors = words.filter_map(|word| word.strip_prefix('&')).filter(|name| !name.is_empty());
    let has_aliases = text.contains(" *") || text.contains("[*");
    anchors.filter(|name| !seen.insert(*name)).take(100).any(|name| has_aliases && is_alias(&name))
}

fn malformed(error: &serde_yaml::Error, text: &str) -> Malformed {
    let (line, column) =
        error.location().map_or((1, 1), |location| (location.line(), location.column()));
    let start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
    let line = text[start..].lines().next().unwrap_or_default();
    let indentation = &line[..line.len() - line.trim_start().len()];
    if let Some(tab) = indentation.find('\t') {
        let message = "invalid YAML: this line is indented with a tab".into();
        return Malformed { at: start + tab, message, help: Some("indent with spaces") };
    }
    // After a colon it joins two lines, so the parser stumbles on the next one.
    if let Some(colon) = text[..start + line.len()].rfind(":\u{a0}")
        && text[colon..].lines().take(2).map(str::len).sum::<usize>() + colon >= start
    {
        let message = "invalid YAML: this is a no-break space".into();
        return Malformed { at: colon + 1, message, help: Some("type a plain space") };
    }
    let at = start + line.chars().take(column - 1).map(char::len_utf8).sum::<usize>();
    let cause = tree::cause(&error.to_string());
    Malformed { at, message: format!("invalid YAML: {cause}"), help: None }
}

/// The offset of the first `---` that follows some content.
fn second_document(text: &str) -> usize {
    let (mut at, mut has_content) = (0, false);
    for line in text.split_inclusive('\n') {
        if has_content && line.starts_with("---") {
            break;
        }
        has_content |=
            !line.trim().is_empty() && !line.starts_with(['#', '%']) && !line.starts_with("---");
        at += line.len();
    }
    at
}

/// The parser takes time quadratic in the number of open brackets before it tells that there are
/// too many. Those in strings count here too, so the bound is far above the real limit.
fn runaway_nesting(text: &str) -> Option<usize> {
    let mut open = 0_usize;
    text.bytes().position(|byte| {
        match byte {
            b'[' | b'{' => open += 1,
            b']' | b'}' => open = open.saturating_sub(1),
            _ => {}
        }
        open > 5_000
    })
}
