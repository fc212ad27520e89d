//! The small languages of settings: paths into a model, constructors, and the templates of links.

use super::value::{Name, Setting, parsed};
use crate::diagnostic::Diagnostics;
use crate::load::Node;
use crate::rust::escaped;

/// A way from a model to a value, such as `author?.name()`. With no steps it is `self`.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Source(pub(crate) Vec<SourceStep>);

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct SourceStep {
    /// An identifier, or the index of a tuple's field.
    pub(crate) name: String,
    pub(crate) is_call: bool,
    /// It gives an `Option`, which may end the way.
    pub(crate) is_optional: bool,
}

impl SourceStep {
    pub(crate) fn is_field(&self) -> bool {
        !self.is_call && !self.is_optional
    }
}

impl Source {
    pub(crate) fn field(name: &str) -> Self {
        Self(vec![SourceStep { name: name.to_owned(), is_call: false, is_optional: false }])
    }

    pub(crate) fn getter(name: &str) -> Self {
        Self(vec![SourceStep { name: name.to_owned(), is_call: true, is_optional: false }])
    }

    fn parse(text: &str) -> Result<Self, String> {
        let step = |step: &str| {
            let plain = step.strip_suffix('?').unwrap_or(step);
            let name = plain.strip_suffix("()").unwrap_or(plain);
            let is_call = name.len() < plain.len();
            let index = name.parse::<u8>().ok().filter(|_| !is_call).map(|index| index.to_string());
            let name = index.or_else(|| Name::parse(name).ok().map(|name| escaped(&name.0)))?;
            Some(SourceStep { name, is_call, is_optional: plain.len() < step.len() })
        };
        let steps = text
            .split('.')
            .skip(usize::from(text == "self" || text.starts_with("self.")))
            .map(step);
        let steps: Option<Vec<SourceStep>> = steps.collect();
        let expected = || {
            format!(
                "`{text}` is not a source such as `name`, `author.name`, `editor?.name` or `price()`"
            )
        };
        steps.filter(|steps| steps.len() <= 16).map(Self).ok_or_else(expected)
    }
}

impl Setting for Source {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        parsed(node, diagnostics, Self::parse)
    }
}

/// A function of the model that makes one, such as `new(id, email)`.
#[derive(Debug, Clone)]
pub(crate) struct Constructor {
    pub(crate) function: String,
    /// The fields of the model that it is given.
    pub(crate) arguments: Vec<String>,
}

impl Constructor {
    fn parse(text: &str) -> Option<Self> {
        let name = |text: &str| Name::parse(text.trim()).ok().map(|name| escaped(&name.0));
        let (function, arguments) = text.trim().strip_suffix(')')?.split_once('(')?;
        let arguments = arguments.trim().split_terminator(',').map(name).collect::<Option<_>>()?;
        Some(Self { function: name(function)?, arguments })
    }
}

impl Setting for Constructor {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        parsed(node, diagnostics, |text| {
            Self::parse(text)
                .ok_or_else(|| format!("`{text}` is not a call such as `new(id, email)`"))
        })
    }
}

/// A path with properties in it, such as `/authors/{id}`.
#[derive(Debug, Clone)]
pub(crate) struct LinkTemplate(pub(crate) Vec<LinkPart>);

#[derive(Debug, Clone)]
pub(crate) enum LinkPart {
    Text(String),
    Property(String),
}

impl LinkTemplate {
    fn parse(mut text: &str) -> Result<Self, String> {
        if !text.starts_with('/') {
            return Err("a link starts with `/`: the base URL comes from the context".to_owned());
        }
        let mut parts = Vec::new();
        while let Some((before, rest)) = text.split_once('{') {
            let (name, after) = rest.split_once('}').ok_or("a `{` in this link has no `}`")?;
            parts.extend([LinkPart::Text(before.to_owned()), LinkPart::Property(name.to_owned())]);
            text = after;
        }
        parts.push(LinkPart::Text(text.to_owned()));
        Ok(Self(parts))
    }
}

impl Setting for LinkTemplate {
    fn read(node: &Node, diagnostics: &mut Diagnostics) -> Option<Self> {
        parsed(node, diagnostics, Self::parse)
    }
}
