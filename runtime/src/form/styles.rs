//! OpenAPI's `style` and `explode`.

use std::borrow::Cow;

use super::Layout;
use super::tree::{Leaf, Tree};
use crate::{Code, Errors, Fault};

/// How one parameter of an operation is spelt.
#[derive(Clone, Copy)]
pub struct Parameter {
    name: &'static str,
    style: Style,
    explode: bool,
    is_header: bool,
    /// The keys that an exploded object takes from the query. With none, it takes all that are left.
    properties: &'static [&'static str],
}

/// The values of `style`, and Swagger's `tsv`.
#[derive(Clone, Copy, PartialEq)]
#[allow(missing_docs)]
pub enum Style {
    Simple,
    Label,
    Matrix,
    Form,
    SpaceDelimited,
    PipeDelimited,
    TabDelimited,
    DeepObject,
}

/// A name and a value of a request.
pub(super) struct Pair<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) value: Cow<'a, str>,
    /// The value as it was sent, if that is percent-encoded.
    encoded: Option<&'a str>,
}

fn decoded(text: &str) -> Result<Cow<'_, str>, Errors> {
    if !text.contains(['%', '+']) {
        return Ok(text.into());
    }
    let bytes: Vec<u8> = percent_encoding::percent_decode_str(&text.replace('+', " ")).collect();
    String::from_utf8(bytes)
        .map(Cow::Owned)
        .map_err(|_| Fault::new(Code::ParseError, "The form is not UTF-8.").into())
}

impl<'a> Pair<'a> {
    pub(super) fn encoded(name: &'a str, value: &'a str) -> Result<Self, Errors> {
        Ok(Self { name: decoded(name)?, value: decoded(value)?, encoded: Some(value) })
    }

    pub(super) fn plain(name: &'a str, value: &'a str) -> Self {
        Self { name: name.into(), value: value.into(), encoded: None }
    }

    /// An encoded delimiter is part of an item, unless all are encoded, as many clients do.
    fn split(&self, delimiter: char) -> Result<Vec<String>, Errors> {
        match self.encoded.filter(|encoded| encoded.contains(delimiter)) {
            Some(encoded) => {
                encoded.split(delimiter).map(|part| decoded(part).map(Cow::into_owned)).collect()
            }
            None => Ok(split(&self.value, delimiter)),
        }
    }
}

fn split(text: &str, delimiter: char) -> Vec<String> {
    text.split(delimiter).filter(|_| !text.is_empty()).map(str::to_owned).collect()
}

#[allow(missing_docs)]
impl Parameter {
    pub const fn new(name: &'static str, style: Style, explode: bool) -> Self {
        Self { name, style, explode, is_header: false, properties: &[] }
    }

    #[must_use]
    pub const fn header(self) -> Self {
        Self { is_header: true, ..self }
    }

    #[must_use]
    pub const fn properties(self, properties: &'static [&'static str]) -> Self {
        Self { properties, ..self }
    }

    fn is_named(&self, name: &str) -> bool {
        if self.is_header { name.eq_ignore_ascii_case(self.name) } else { name == self.name }
    }

    /// Whether a key is `name[...]`.
    fn is_indexed(&self, key: &str) -> bool {
        key.strip_prefix(self.name).is_some_and(|rest| rest.starts_with('['))
    }

    pub(super) fn takes(&self, key: &str) -> bool {
        self.is_named(key) || self.is_indexed(key) || self.properties.contains(&key)
    }

    /// Adds what the pairs say of this parameter. `whole` is the layout of the struct of `all`.
    pub(super) fn gather(
        &self,
        all: &[Self],
        whole: Layout,
        pairs: &[Pair<'_>],
        tree: &mut Tree,
    ) -> Result<(), Errors> {
        let layout = whole.property(self.name);
        let is_spread = layout.is_object()
            && self.explode
            && matches!(self.style, Style::Form | Style::SpaceDelimited | Style::PipeDelimited);
        for pair in pairs {
            let leaf = || Leaf::Whole(pair.value.to_string());
            let is_anothers = || all.iter().any(|other| other.takes(&pair.name));
            if is_spread
                && (self.properties.contains(&&*pair.name)
                    || (self.properties.is_empty() && !is_anothers()))
            {
                tree.child(self.name).child(&pair.name).leaves.push(leaf());
            } else if self.is_named(&pair.name) {
                self.add(pair, layout, tree.child(self.name))?;
            } else if self.is_indexed(&pair.name)
                && !all.iter().any(|other| other.is_named(&pair.name))
            {
                tree.insert(whole, &pair.name, leaf())?;
            }
        }
        Ok(())
    }

    fn add(&self, pair: &Pair<'_>, layout: Layout, node: &mut Tree) -> Result<(), Errors> {
        let (is_list, is_object) =
            (layout.item().is_some(), layout.is_object() && layout.item().is_none());
        let malformed = || {
            Errors::from(
                Fault::invalid("This is not spelt as the parameter's style asks.").at(self.name),
            )
        };
        let value = match self.style {
            Style::Label => pair.value.strip_prefix('.').ok_or_else(malformed)?,
            Style::Matrix if self.explode && (is_list || is_object) => {
                pair.value.strip_prefix(';').ok_or_else(malformed)?
            }
            Style::Matrix => pair
                .value
                .strip_prefix(';')
                .and_then(|rest| self.after_name(rest))
                .ok_or_else(malformed)?,
            _ => &pair.value,
        };
        let mut parts = match (self.style, self.explode) {
            _ if !is_list && !is_object => vec![value.to_owned()],
            (Style::Simple, _) | (Style::Matrix, false) => split(value, ','),
            // Before 3.0.4 the specification had dots here too.
            (Style::Label, false) => split(value, if value.contains(',') { ',' } else { '.' }),
            (Style::Label, true) => split(value, '.'),
            (Style::Matrix, true) => split(value, ';'),
            (_, true) | (Style::DeepObject, _) => vec![value.to_owned()],
            (Style::Form, false) => pair.split(',')?,
            (Style::SpaceDelimited, false) => split(value, ' '),
            (Style::PipeDelimited, false) => pair.split('|')?,
            (Style::TabDelimited, false) => split(value, '\t'),
        };
        for part in &mut parts {
            if self.is_header {
                *part = part.trim().to_owned();
            } else if self.style == Style::Matrix && self.explode && is_list {
                *part = self.after_name(part).ok_or_else(malformed)?.to_owned();
            }
        }
        let is_in_pairs = matches!(self.style, Style::Simple | Style::Label | Style::Matrix);
        if !is_object || (!is_in_pairs && (self.explode || self.style == Style::DeepObject)) {
            node.leaves.extend(parts.into_iter().map(Leaf::Whole));
        } else if self.explode {
            for part in &parts {
                let (key, value) = part.split_once('=').unwrap_or((part, ""));
                node.child(key).leaves.push(Leaf::Whole(value.to_owned()));
            }
        } else {
            for member in parts.chunks(2) {
                let [key, value] = member else { return Err(malformed()) };
                node.child(key).leaves.push(Leaf::Whole(value.clone()));
            }
        }
        Ok(())
    }

    /// The value in `name=value`, or the empty one of a bare `name`.
    fn after_name<'t>(&self, text: &'t str) -> Option<&'t str> {
        let rest = text.strip_prefix(self.name)?;
        rest.strip_prefix('=').or(rest.is_empty().then_some(""))
    }
}
