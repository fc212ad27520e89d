//! YAML. serde_yaml is archived upstream, so this is the only file that names it.

use serde::Deserialize;

use super::{FileId, Malformed, Node, tree};

pub(super) fn parse(file: FileId, text: &str) -> Result<(Node, Vec<Malformed>), Malformed> {
    if let Some(at) = runaway_nesting(text) {
        return Err(Malformed {
            at,
            message: format!("invalid YAML: {}", tree::cause("recursion limit")),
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
        Some(_) => Err(Malformed {
            at: second_document(text),
            message: "the file holds several YAML documents".into(),
            help: Some("keep one document in each file, and join them with `$ref`"),
        }),
    }
}

pub(crate) fn to_yaml(node: &Node) -> Result<String, String> {
    serde_yaml::to_string(node).map_err(|error| error.to_string())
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
    let is_control = |character: char| character.is_control() && !"\t\n\u{85}".contains(character);
    let cause = tree::cause(&error.to_string());
    if let Some(at) = text.find(is_control).filter(|_| cause.contains("control characters")) {
        let message = "invalid YAML: control characters are not allowed".into();
        return Malformed { at, message, help: Some("remove it, or save the file as UTF-8") };
    }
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
