//! Values of the spec as Rust literals.

use std::fmt::Display;

use proc_macro2::Literal;

use super::expressions::Cx;

/// A string literal that is never raw.
pub(super) fn string(text: &str) -> String {
    Literal::string(text).to_string()
}

impl Cx<'_> {
    /// A string literal. It is raw where that spares the reader escapes and hides nothing.
    pub(super) fn quoted(&self, text: impl Display) -> String {
        let text = text.to_string();
        let escaped = string(&text);
        let only_marks_are_escaped =
            escaped.len() == text.len() + 2 + text.matches(['"', '\\']).count();
        match (
            only_marks_are_escaped && !text.contains("\"#"),
            text.contains('"'),
            text.contains('\\'),
        ) {
            (true, true, _) => format!("r#\"{text}\"#"),
            (true, false, true) => format!("r\"{text}\""),
            _ => escaped,
        }
    }

    /// For a doc comment.
    pub(super) fn escaped(&self, text: &str) -> String {
        string(text)
    }

    /// A slice of string literals.
    pub(super) fn all_quoted(&self, texts: impl IntoIterator<Item = impl Display>) -> String {
        self.slice(texts.into_iter().map(|text| self.quoted(text)))
    }

    pub(super) fn slice(&self, items: impl IntoIterator<Item = impl Display>) -> String {
        format!(
            "&[{}]",
            items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
        )
    }

    pub(super) fn character(&self, character: &char) -> String {
        Literal::character(*character).to_string()
    }

    /// With the fewest digits that give the same number, and a point or an exponent.
    pub(super) fn float(&self, float: &f64) -> String {
        serde_json::Value::from(*float).to_string()
    }

    pub(super) fn optional(&self, number: &Option<impl Display>) -> String {
        number.as_ref().map_or_else(|| "None".to_owned(), |number| format!("Some({number})"))
    }
}
