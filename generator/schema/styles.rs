//! How a parameter is spelt: `style` and `explode`, and Swagger's `collectionFormat`.

use std::rc::Rc;

use crate::diagnostic::Diagnostics;
use crate::load::Node;

#[derive(Clone, PartialEq)]
pub(crate) struct Parameter {
    pub(crate) name: Rc<str>,
    /// `None` for a property of a form whose `encoding` has only a `contentType`.
    pub(crate) style: Option<Style>,
    pub(crate) explode: bool,
    pub(crate) is_header: bool,
    /// Its value is JSON text.
    pub(crate) is_json: bool,
    /// The `contentType` of an `encoding`.
    pub(crate) media_types: Vec<String>,
}

/// The runtime has a variant of each name.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Style {
    Simple,
    Label,
    Matrix,
    Form,
    SpaceDelimited,
    PipeDelimited,
    TabDelimited,
    DeepObject,
}

impl Style {
    pub(crate) fn rust_name(self) -> &'static str {
        match self {
            Self::Simple => "Simple",
            Self::Label => "Label",
            Self::Matrix => "Matrix",
            Self::Form => "Form",
            Self::SpaceDelimited => "SpaceDelimited",
            Self::PipeDelimited => "PipeDelimited",
            Self::TabDelimited => "TabDelimited",
            Self::DeepObject => "DeepObject",
        }
    }
}

impl Parameter {
    /// `within` is the value of `in`.
    pub(super) fn read(
        name: &str,
        within: &str,
        node: &Node,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let default = if matches!(within, "path" | "header") { Style::Simple } else { Style::Form };
        let swagger = node.get("type").map(|_| node.text("collectionFormat").unwrap_or("csv"));
        let style = match node.text("style").or(swagger) {
            None | Some("csv" | "multi") => default,
            Some("simple") => Style::Simple,
            Some("label") => Style::Label,
            Some("matrix") => Style::Matrix,
            Some("form" | "cookie") => Style::Form,
            Some("spaceDelimited" | "ssv") => Style::SpaceDelimited,
            Some("pipeDelimited" | "pipes") => Style::PipeDelimited,
            Some("tsv") => Style::TabDelimited,
            Some("deepObject") => Style::DeepObject,
            Some(other) => {
                diagnostics
                    .warn(node.span, format!("unknown style `{other}`; the default is used"));
                default
            }
        };
        let explode = node
            .get("explode")
            .and_then(Node::as_bool)
            .unwrap_or(swagger.map_or(style == Style::Form, |format| format == "multi"));
        Self {
            style: Some(style),
            explode,
            is_header: within == "header",
            ..Self::content(name, Vec::new())
        }
    }

    pub(super) fn content(name: &str, media_types: Vec<String>) -> Self {
        Self {
            name: name.into(),
            style: None,
            explode: false,
            is_header: false,
            is_json: false,
            media_types,
        }
    }
}
