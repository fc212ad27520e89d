//! From bytes to documents: encodings, YAML and JSON, and the position of every node.

mod edit;
mod encoding;
mod jsonpath;
mod mappings;
mod node;
pub(crate) mod overlay;
mod tree;
mod yaml;

use std::path::Path;

pub(crate) use node::{Entry, Mapping, Node, Number, Value};
pub(crate) use yaml::to_yaml;

use crate::diagnostic::Diagnostics;
pub(crate) use crate::sources::{FileId, Sources, Span};
use encoding::Doubt;
use mappings::{Flaws, RepeatedKey};

/// A parsed file.
#[derive(Clone)]
pub(crate) struct Document {
    pub(crate) root: Node,
    pub(crate) syntax: Syntax,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Syntax {
    Json,
    Yaml,
}

/// A syntax error: where, what, and what to do.
struct Malformed {
    at: usize,
    message: String,
    help: Option<&'static str>,
}

/// Reads a file as text.
pub(crate) fn text(
    path: &Path,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> std::io::Result<FileId> {
    const MAX_BYTES: u64 = 1 << 30;
    let metadata = std::fs::metadata(path)?;
    // A `$ref` may name a device that never ends.
    if !metadata.is_file() || metadata.len() > MAX_BYTES {
        return Err(std::io::Error::other("not a regular file of at most 1 GiB"));
    }
    let decoded = encoding::decode(std::fs::read(path)?);
    let file = sources.add(path, decoded.text);
    match decoded.doubt {
        Some(Doubt::Guessed(at)) => {
            diagnostics
                .warn(Span::at(file, at), "this file is not UTF-8, so it is read as Windows-1252")
                .help("save it as UTF-8");
        }
        Some(Doubt::Damaged(at, encoding)) => {
            diagnostics
                .error(Span::at(file, at), format!("this file is {encoding}, but not here"))
                .help("type this character again, and save the file as UTF-8");
        }
        None => {}
    }
    Ok(file)
}

/// Parses a file by its content, whatever its extension.
pub(crate) fn parse(
    file: FileId,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Document> {
    let text = sources.text(file);
    match parse_text(file, text) {
        Ok((document, flaws)) => {
            flaws.faults.iter().for_each(|fault| report(fault, file, diagnostics));
            for RepeatedKey { name, span, has_same_value } in flaws.repeated {
                let message = format!("duplicate key `{name}`");
                let finding = match has_same_value {
                    true => diagnostics.warn(span, message),
                    false => diagnostics.doubt(span, message),
                };
                finding.help("remove one of the two: parsers disagree on which counts");
            }
            Some(document)
        }
        Err(fault) => {
            report(&fault, file, diagnostics);
            None
        }
    }
}

fn report(fault: &Malformed, file: FileId, diagnostics: &mut Diagnostics) {
    let finding = diagnostics.error(Span::at(file, fault.at), &fault.message);
    if let Some(help) = fault.help {
        finding.help(help);
    }
}

fn parse_text(file: FileId, text: &str) -> Result<(Document, Flaws), Malformed> {
    let content = text.trim_start();
    let at = text.len() - content.len();
    if content.is_empty() {
        return Err(Malformed { at: 0, message: "the file is empty".into(), help: None });
    }
    if let Some((message, help)) = foreign_start(content) {
        return Err(Malformed { at, message: message.into(), help: Some(help) });
    }
    let as_yaml = || {
        yaml::parse(file, text)
            .map(|(root, faults)| (Document { root, syntax: Syntax::Yaml }, faults))
    };
    if !content.starts_with(['{', '[']) {
        return as_yaml();
    }
    match parse_json(file, text) {
        Ok((root, faults)) => Ok((Document { root, syntax: Syntax::Json }, faults)),
        // YAML's flow style starts as JSON does, but has no quote before its first key.
        Err(fault) if content[1..].trim_start().starts_with('"') => Err(fault),
        Err(fault) => as_yaml().map_err(|_| fault),
    }
}

/// What is wrong with a file that starts as neither YAML nor JSON does, and what to do.
fn foreign_start(content: &str) -> Option<(&'static str, &'static str)> {
    match content.as_bytes() {
        [b'<', b'<', ..] => None,
        [b'<', ..] => Some((
            "this is an HTML or XML page, not YAML or JSON",
            "if it was downloaded, use the link to the raw file",
        )),
        [b'`', b'`', b'`', ..] => {
            Some(("this is Markdown, not YAML or JSON", "remove the lines with ```"))
        }
        [b'/', b'/' | b'*', ..] => Some((NO_COMMENTS, "remove the comment")),
        _ => None,
    }
}

const NO_COMMENTS: &str = "invalid JSON: it cannot have comments";

fn parse_json(file: FileId, text: &str) -> Result<(Node, Flaws), Malformed> {
    let mut parser = serde_json::Deserializer::from_str(text);
    let tree = tree::build(file, text, &mut parser).and_then(|tree| parser.end().map(|()| tree));
    tree.map_err(|error| {
        let line: usize =
            text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let at = line + error.column().saturating_sub(1);
        let message = match text.as_bytes().get(at..) {
            Some([b'/', b'/' | b'*', ..]) => NO_COMMENTS.to_owned(),
            _ => format!("invalid JSON: {}", tree::cause(&error.to_string())),
        };
        Malformed { at, message, help: None }
    })
}
