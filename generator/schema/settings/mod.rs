//! `x-serializer`: its keys, and the form of their values. What they mean is decided in the IR.

mod value;

use std::rc::Rc;

pub(crate) use value::{Entries, Located, Name, RustAttribute, RustPath, RustType};
use value::{Setting, settings};

use crate::diagnostic::Diagnostics;
use crate::load::Node;

settings! {
    /// The `x-serializer` of one schema, or those of several merged.
    Settings {
        "name" => name: Name,
        "field" => field: Name,
        "variants" => variants: Entries<Name>,
        "type" => replacement: RustType,
        "derive" => derives: Vec<RustPath>,
        "attribute" => attributes: Vec<RustAttribute>,
        "open" => open: bool,
        "group" => group: Rc<str>,
    }
}

pub(super) fn read(node: &Node, diagnostics: &mut Diagnostics) -> Settings {
    Settings::read(node, diagnostics).unwrap_or_default()
}

impl Settings {
    /// Whether a schema with these needs a type of its own, even if it only refers to another.
    pub(crate) fn shapes_type(&self) -> bool {
        self.replacement.is_some() || self.open.is_some() || self.variants.is_some()
    }

    /// Without those that are about one type alone.
    pub(crate) fn inheritable(&self) -> Self {
        Self { name: None, replacement: None, group: None, ..self.clone() }
    }
}
