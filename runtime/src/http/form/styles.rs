//! OpenAPI's `style` and `explode`.

use super::Layout;
use super::json::not_utf8;
use super::layout::Admits;
use super::text::{Delimiting, Escapes, Text};
use super::tree::{NodeId, ROOT, Tree, Value};
use crate::Fault;

/// How one parameter of an operation, or one property of a form, is spelt.
#[derive(Clone, Copy)]
pub struct Parameter {
    pub(super) name: &'static str,
    /// `None` if the property is read as in any form.
    pub(super) style: Option<Style>,
    pub(super) explode: bool,
    pub(super) is_header: bool,
    pub(super) escaping: Escaping,
    /// Whether its value is kept out of logs.
    #[cfg_attr(not(any(feature = "axum", feature = "client")), allow(dead_code))]
    pub(super) is_secret: bool,
    /// The keys that an exploded object takes from the query.
    pub(super) properties: &'static [&'static str],
    /// Whether an exploded object also takes the keys that nothing else takes.
    pub(super) is_open: bool,
    /// Whether an exploded object is there even if none of its keys is.
    pub(super) is_required: bool,
    /// The `contentType` of an `encoding`.
    pub(super) media_types: &'static [&'static str],
}

/// What is percent-encoded in a parameter's value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Escaping {
    /// In a URL all but the unreserved characters, and elsewhere nothing.
    Usual,
    /// As in a URL, though it is a cookie.
    Always,
    /// As RFC 6570's `+` says: reserved characters and escapes stay.
    NotReserved,
    /// As usual, but for slashes.
    NotSlashes,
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

#[allow(missing_docs)]
impl Parameter {
    pub const fn new(name: &'static str, style: Style, explode: bool) -> Self {
        Self { style: Some(style), explode, ..Self::content(name, &[]) }
    }

    pub const fn content(name: &'static str, media_types: &'static [&'static str]) -> Self {
        Self {
            name,
            style: None,
            explode: false,
            is_header: false,
            escaping: Escaping::Usual,
            is_secret: false,
            properties: &[],
            is_open: false,
            is_required: false,
            media_types,
        }
    }

    #[must_use]
    pub const fn header(self) -> Self {
        Self { is_header: true, ..self }
    }

    #[must_use]
    pub const fn escaped(self) -> Self {
        Self { escaping: Escaping::Always, ..self }
    }

    #[must_use]
    pub const fn allow_reserved(self) -> Self {
        Self { escaping: Escaping::NotReserved, ..self }
    }

    #[must_use]
    pub const fn allow_slashes(self) -> Self {
        Self { escaping: Escaping::NotSlashes, ..self }
    }

    #[must_use]
    pub const fn secret(self) -> Self {
        Self { is_secret: true, ..self }
    }

    #[must_use]
    pub const fn properties(self, properties: &'static [&'static str]) -> Self {
        Self { properties, ..self }
    }

    #[must_use]
    pub const fn open(self) -> Self {
        Self { is_open: true, ..self }
    }

    #[must_use]
    pub const fn required(self) -> Self {
        Self { is_required: true, ..self }
    }
}

impl Parameter {
    #[inline]
    pub(super) fn is_named(&self, name: &str) -> bool {
        if self.is_header { name.eq_ignore_ascii_case(self.name) } else { name == self.name }
    }

    /// Whether it has the style that a query has by default, and need not be there as an object.
    #[inline]
    pub(super) fn is_plain(&self) -> bool {
        self.style == Some(Style::Form)
            && self.explode
            && self.properties.is_empty()
            && !self.is_required
    }

    /// A cookie can have a comma, so RFC 9110 has each in a header of its own.
    pub(super) fn is_set_cookie(&self) -> bool {
        self.is_header && self.name.eq_ignore_ascii_case("set-cookie")
    }

    /// Whether a key is `name[...]`.
    pub(super) fn is_indexed(&self, key: &str) -> bool {
        key.strip_prefix(self.name).is_some_and(|rest| rest.starts_with('['))
    }

    /// Whether it is an object whose members stand in the query as keys of their own. `whole` is
    /// the layout of all parameters.
    pub(super) fn is_spread(&self, whole: Layout) -> bool {
        self.explode
            && matches!(
                self.style,
                Some(Style::Form | Style::SpaceDelimited | Style::PipeDelimited)
            )
            && whole.property(self.name).admits().any(Admits::OBJECT)
    }

    /// A value with what the `encoding` says of it.
    #[inline]
    pub(super) fn encoded<'a>(&self, value: Value<'a>) -> Value<'a> {
        match value {
            #[cfg(feature = "multipart")]
            Value::Part(part, _) => Value::Part(part, self.media_types),
            Value::Commas(text) if self.escaping == Escaping::Always => {
                Value::Text(Text { escapes: Escapes::Path, ..text })
            }
            Value::Commas(text) if self.style.is_some() => Value::Text(text),
            Value::Commas(text) if are_json(self.media_types) => Value::Json(text),
            other => other,
        }
    }

    /// Adds the value that was given under the parameter's own name.
    #[inline]
    pub(super) fn add<'a>(&self, value: Value<'a>, tree: &mut Tree<'a>) -> Result<(), Fault> {
        let (node, value) = (tree.member(ROOT, self.name), self.encoded(value));
        match (self.style, self.explode) {
            (None | Some(Style::DeepObject), _)
            | (Some(Style::Form | Style::SpaceDelimited | Style::PipeDelimited), true) => {
                tree.push(node, value);
                Ok(())
            }
            (Some(style), _) => self.add_in_style(style, value, node, tree),
        }
    }

    fn add_in_style<'a>(
        &self,
        style: Style,
        value: Value<'a>,
        node: NodeId,
        tree: &mut Tree<'a>,
    ) -> Result<(), Fault> {
        let layout = tree[node].layout;
        let has_many = layout.admits().any(Admits::LIST.or(Admits::OBJECT));
        let has_prefix = matches!(style, Style::Label | Style::Matrix);
        let is_split = (has_many || has_prefix || self.is_header) && !is_file(value, layout);
        let Some(text) = is_split.then(|| value.text()).flatten() else {
            tree.push(node, value);
            return Ok(());
        };
        // A client that leaves the first delimiter bare escapes only those that are data.
        let semicolons = if text.raw.starts_with(';') {
            Delimiting::Bare
        } else {
            Delimiting::BareOrElseEscaped
        };
        let text = match style {
            Style::Label => text.after(b'.'),
            Style::Matrix if self.explode && has_many => text.after(b';'),
            Style::Matrix => text.after(b';').and_then(|rest| self.after_name(rest)),
            _ if self.is_header => Some(text.with(text.raw.trim())),
            _ => Some(text),
        };
        let text = text.ok_or_else(|| self.malformed())?;
        if !has_many || self.is_set_cookie() {
            tree.push(node, Value::Text(text));
            return Ok(());
        }
        if self.is_header {
            return self.add_items(
                header_items(text.raw).map(|own| text.with(own)),
                style,
                node,
                tree,
            );
        }
        let commas = match layout.item().is_none_or(Layout::is_split_at_any_comma) {
            true => Delimiting::BareOrElseEscaped,
            false => Delimiting::Bare,
        };
        let (delimiter, how) = match (style, self.explode) {
            // Before 3.0.4 the specification had dots here too.
            (Style::Label, false) if text.raw.contains(',') => (b',', commas),
            (Style::Label, _) => (b'.', Delimiting::Bare),
            (Style::Matrix, true) => (b';', semicolons),
            // A URL cannot have these three bare.
            (Style::SpaceDelimited, _) => (b' ', Delimiting::Any),
            (Style::TabDelimited, _) => (b'\t', Delimiting::Any),
            (Style::PipeDelimited, _) => (b'|', Delimiting::BareOrElseEscaped),
            // `name=Paris%2C+France` is one member.
            (Style::Simple, true) if layout.item().is_none() => (b',', Delimiting::Bare),
            _ => (b',', commas),
        };
        self.add_items(text.split(delimiter, how), style, node, tree)
    }

    /// Adds the items of a list, or the keys and values of an object.
    fn add_items<'a>(
        &self,
        mut items: impl Iterator<Item = Text<'a>>,
        style: Style,
        node: NodeId,
        tree: &mut Tree<'a>,
    ) -> Result<(), Fault> {
        let (is_list, mut scratch) = (tree[node].layout.item().is_some(), Vec::new());
        while let Some(item) = items.next() {
            let (key, value) = match (is_list, self.explode) {
                (true, true) if style == Style::Matrix => (None, self.after_name(item)),
                (true, _) => (None, Some(item)),
                (false, true) => {
                    let (key, value) = item.split_once(b'=', Delimiting::BareOrElseEscaped);
                    (Some(key), value.or(Some(Text::plain(""))))
                }
                (false, false) => (Some(item), items.next()),
            };
            let node = match key.map(|key| key.decoded(&mut scratch)) {
                Some(key) => tree.member(node, key.ok_or_else(|| not_utf8(self.name))?),
                None => node,
            };
            tree.push(node, Value::Text(value.ok_or_else(|| self.malformed())?));
        }
        Ok(())
    }

    /// The value in `name=value`, or the empty one of a bare `name`.
    fn after_name<'t>(&self, text: Text<'t>) -> Option<Text<'t>> {
        let (name, value) = text.split_once(b'=', Delimiting::BareOrElseEscaped);
        (name.decoded(&mut Vec::new()) == Some(self.name)).then(|| value.unwrap_or(Text::plain("")))
    }

    fn malformed(&self) -> Fault {
        Fault::invalid("This is not spelt as the parameter's style asks.").at(self.name)
    }
}

/// A file is never split, whatever the style.
#[cfg_attr(not(feature = "multipart"), allow(unused_variables))]
fn is_file(value: Value<'_>, layout: Layout) -> bool {
    match value {
        #[cfg(feature = "multipart")]
        Value::Part(part, _) => part.is_file_for(layout.item().unwrap_or(layout).admits()),
        _ => false,
    }
}

pub(super) fn are_json(media_types: &[&str]) -> bool {
    !media_types.is_empty() && media_types.iter().all(|name| is_json(name))
}

pub(crate) fn is_json(media_type: &str) -> bool {
    media_type == "application/json" || media_type.ends_with("+json")
}

/// By RFC 9110, empty items are skipped, and a comma between quotes is data. So is one in the `<…>`
/// that starts an item of `Link`.
pub(crate) fn header_items(text: &str) -> impl Iterator<Item = &str> {
    let (has_quotes, has_brackets) = (text.matches('"').count() > 1, text.contains('>'));
    let (mut closing, mut is_escaped, mut is_at_start) = (None, false, true);
    let separates = move |character: char| {
        let was_escaped = std::mem::take(&mut is_escaped);
        match (closing, character) {
            _ if was_escaped => {}
            (Some('"'), '\\') => is_escaped = true,
            (Some(wanted), _) if wanted == character => closing = None,
            (None, '"') if has_quotes => closing = Some('"'),
            (None, '<') if has_brackets && is_at_start => closing = Some('>'),
            _ => {}
        }
        let is_end = character == ',' && closing.is_none();
        is_at_start = is_end || (is_at_start && character.is_whitespace());
        is_end
    };
    text.split(separates).map(str::trim).filter(|item| !item.is_empty())
}
