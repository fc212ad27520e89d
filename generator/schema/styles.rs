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
    pub(crate) escaping: Escaping,
    /// Its value is JSON text.
    pub(crate) is_json: bool,
    /// The `contentType` of an `encoding`.
    pub(crate) media_types: Vec<String>,
}

/// What is percent-encoded in a parameter's value.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Escaping {
    /// In a URL all but the unreserved characters, and elsewhere nothing.
    Usual,
    /// As in a URL, though it is a cookie.
    Always,
    /// Reserved characters and escapes stay.
    NotReserved,
    /// As usual, but for slashes.
    NotSlashes,
}

/// Marks a parameter that its path writes as `{name+}`.
pub(super) const TAKES_REST: &str = "x-specwire-rest";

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
        let is_on = |key| node.get(key).and_then(Node::as_bool) == Some(true);
        let escaping = match within {
            "path" | "query" if is_on("allowReserved") || is_on("x-ms-skip-url-encoding") => {
                Escaping::NotReserved
            }
            "path" if is_on(TAKES_REST) => Escaping::NotSlashes,
            _ => Escaping::Usual,
        };
        Self {
            escaping,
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
            escaping: Escaping::Usual,
            is_json: false,
            media_types,
        }
    }
}
