//! YAML. It is read as version 1.2, and written so that version 1.1 reads the same.

mod events;
mod libyaml;
mod scalars;
mod write;

pub(crate) use write::to_yaml;

use super::mappings::Flaws;
use super::{FileId, Malformed, Node};
use events::Refusal;

pub(super) fn parse(file: FileId, text: &str) -> Result<(Node, Flaws), Malformed> {
    if let Some(at) = text.bytes().position(|byte| byte < b' ' && byte != b'\t' && byte != b'\n') {
        let message = "invalid YAML: control characters are not allowed".into();
        return Err(Malformed { at, message, help: Some("remove it, or save the file as UTF-8") });
    }
    match events::parse(file, text) {
        Ok(tree) => Ok(tree),
        Err(Refusal::Content(fault)) => Err(fault),
        Err(Refusal::Syntax(fault)) => match libyaml::parse(file, text) {
            Ok(_) if libyaml::may_redefine_anchor(text) => Err(fault),
            Ok(tree) => Ok(tree),
            // The parser that came further has found what neither takes.
            Err(other) => {
                Err(if other.help.is_some() || other.at >= fault.at { other } else { fault })
            }
        },
    }
}

fn several_documents(at: usize) -> Malformed {
    Malformed {
        at,
        message: "the file holds several YAML documents".into(),
        help: Some("keep one document in each file, and join them with `$ref`"),
    }
}
