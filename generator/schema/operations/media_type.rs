//! The keys of `content`.

use std::fmt;

use crate::spelling::recased;

/// A media type or a range of them, such as `application/vnd.shop+json; version=2` or `image/*`.
#[derive(Clone, PartialEq)]
pub(crate) struct MediaType {
    /// What stands before the parameters, in lower case.
    essence: String,
    /// From the first `;` on, as it is written, since case may matter in a value.
    parameters: String,
}

/// In the order in which they get a body's plainest name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Syntax {
    PlainJson,
    Json,
    Form,
    Multipart,
    Any,
    Other,
}

impl MediaType {
    pub(crate) fn parse(text: &str) -> Self {
        let (essence, parameters) = text.split_at(text.find(';').unwrap_or(text.len()));
        Self { essence: essence.trim().to_lowercase(), parameters: parameters.to_owned() }
    }

    pub(crate) fn essence(&self) -> &str {
        &self.essence
    }

    pub(crate) fn is(&self, essence: &str) -> bool {
        self.essence == essence
    }

    fn ends_in(&self, endings: &[&str]) -> bool {
        endings.iter().any(|ending| self.essence.ends_with(ending))
    }

    /// Real specs have many spellings, such as `text/json` and `application/x-amz-json-1.1`.
    pub(crate) fn is_json(&self) -> bool {
        self.essence.contains("json")
    }

    /// Whether it is a sequence of JSON values.
    pub(crate) fn is_lines(&self) -> bool {
        self.ends_in(&["jsonl", "ndjson", "jsonlines", "json-seq", "stream+json"])
    }

    pub(crate) fn is_merge_patch(&self) -> bool {
        self.ends_in(&["merge-patch+json"])
    }

    pub(crate) fn is_form(&self) -> bool {
        self.is("application/x-www-form-urlencoded") || self.is("multipart/form-data")
    }

    pub(crate) fn is_textual(&self) -> bool {
        self.essence.starts_with("text/")
            || self.ends_in(&["xml", "yaml", "javascript", "jwt", "sql", "graphql"])
    }

    /// Whether it is surely no text.
    pub(super) fn is_binary(&self) -> bool {
        let family = self.essence.split('/').next().unwrap_or_default();
        (matches!(family, "image" | "audio" | "video" | "font") && !self.is_textual())
            || self.ends_in(&["/octet-stream", "/pdf", "zip"])
    }

    /// Whether it is a range that has JSON and text in it.
    pub(crate) fn is_wide_range(&self) -> bool {
        self.is("*/*") || self.is("application/*")
    }

    /// If this is the other, or a range that has it, how little they have in common.
    #[cfg(feature = "diff")]
    pub(crate) fn distance_to(&self, other: &Self) -> Option<(usize, usize)> {
        let [own, theirs] = [self, other].map(|own| {
            let pairs = own.parameters.split(';').filter_map(|pair| pair.split_once('='));
            let pairs = pairs.map(|(name, value)| {
                [name, value].map(|own| own.trim().trim_matches('"').to_lowercase())
            });
            pairs.filter(|[name, _]| name != "charset").collect::<Vec<_>>()
        });
        let conflicts = own
            .iter()
            .any(|[name, value]| theirs.iter().any(|own| own[0] == *name && own[1] != *value));
        let width = match self.essence.split_once('*') {
            _ if self.essence == other.essence => 0,
            Some(("", _)) => 3,
            Some((start, end))
                if other.essence.starts_with(start) && other.essence.ends_with(end) =>
            {
                1 + usize::from(end.is_empty())
            }
            _ => return None,
        };
        let shared = own.iter().filter(|pair| theirs.contains(pair)).count();
        (!conflicts).then_some((width, own.len() + theirs.len() - 2 * shared))
    }

    pub(super) fn syntax(&self) -> Syntax {
        let signs = [
            ("application/json", Syntax::PlainJson),
            ("json", Syntax::Json),
            ("x-www-form-urlencoded", Syntax::Form),
            ("multipart/", Syntax::Multipart),
            ("*/*", Syntax::Any),
        ];
        let found = signs.into_iter().find(|(sign, _)| self.essence.contains(sign));
        found.map_or(Syntax::Other, |(_, syntax)| syntax)
    }

    /// Tells a type from those of the body's other media types: `Csv`, for `text/csv`.
    pub(crate) fn word(&self) -> String {
        match (self.syntax(), self.essence.split_once('/')) {
            (Syntax::Form, _) => "Form".to_owned(),
            (Syntax::Multipart, _) => "Multipart".to_owned(),
            (Syntax::Any, _) => "Any".to_owned(),
            (_, Some((family, "*"))) => recased(family),
            (_, Some(("text", "plain"))) => "Text".to_owned(),
            (_, Some((_, own))) => recased(own.trim_start_matches("vnd.").trim_start_matches("x-")),
            (_, None) => recased(&self.essence),
        }
    }
}

impl Syntax {
    pub(super) fn is_form(self) -> bool {
        matches!(self, Self::Form | Self::Multipart)
    }
}

impl fmt::Display for MediaType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.essence, self.parameters)
    }
}
