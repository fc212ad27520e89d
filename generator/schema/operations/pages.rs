//! How the pages of a list follow one another: the setting `pages`, and the extensions of other tools.

use std::rc::Rc;

use crate::diagnostic::Diagnostics;
use crate::load::{Node, Span};
use crate::schema::settings::{Located, PageSettings};

/// The keys that lead to a value. With none, it is the whole.
pub(crate) type Keys = Vec<String>;

#[derive(Clone)]
pub(crate) struct Pages {
    pub(crate) items: Keys,
    pub(crate) next: Next,
    pub(crate) more: Option<Keys>,
    /// Whether a later page is had by a `GET` with no body, whatever the first request is.
    pub(crate) is_by_get: bool,
    /// Of the setting. What another tool's extension says is only followed where it fits.
    pub(crate) span: Option<Span>,
}

/// The runtime has a variant of each name.
#[derive(Clone)]
pub(crate) enum Next {
    Link(Keys),
    Header,
    Token(Keys, String),
    Last(Keys, String),
    /// With the number of the first page.
    Number(String, u64),
    Offset(String),
}

fn keys(dotted: &str) -> Keys {
    dotted.split('.').filter(|own| !own.is_empty()).map(str::to_owned).collect()
}

impl Pages {
    pub(crate) fn new(items: Keys, next: Next) -> Self {
        Self { items, next, more: None, is_by_get: false, span: None }
    }

    pub(super) fn of_extensions(operation: &Node) -> Option<Self> {
        if operation.get("x-dropshot-pagination").is_some_and(|own| own.as_bool() != Some(false)) {
            return Some(Self::new(
                keys("items"),
                Next::Token(keys("next_page"), "page_token".into()),
            ));
        }
        // With `operationName`, the next page comes from another operation.
        let own =
            operation.get("x-ms-pageable").filter(|own| own.get("operationName").is_none())?;
        // With no link, all is on one page.
        let next =
            own.text("nextLinkName").map_or(Next::Header, |name| Next::Link(vec![name.to_owned()]));
        let items = vec![own.text("itemName").unwrap_or("value").to_owned()];
        Some(Self { is_by_get: true, ..Self::new(items, next) })
    }

    /// `None` after an error.
    pub(super) fn of_setting(
        own: &Located<PageSettings>,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let text =
            |value: &Option<Located<Rc<str>>>| value.as_ref().map(|own| own.value.to_string());
        let path = |value| text(value).as_deref().map(keys);
        let next = match (text(&own.by).as_deref(), path(&own.at), text(&own.parameter)) {
            (Some("link"), Some(at), None) => Next::Link(at),
            (Some("header"), None, None) => Next::Header,
            (Some("token"), Some(at), Some(name)) => Next::Token(at, name),
            (Some("last"), Some(at), Some(name)) => Next::Last(at, name),
            (Some("number"), None, Some(name)) => Next::Number(name, 1),
            (Some("offset"), None, Some(name)) => Next::Offset(name),
            _ => {
                diagnostics.error(own.span, "`pages` does not say how the next page is asked for").help(
                    "write `by: header`; `by: link` with `at`; `by: number` or `by: offset` with \
                     `parameter`; or `by: token` or `by: last` with both",
                );
                return None;
            }
        };
        Some(Self {
            items: path(&own.items).unwrap_or_default(),
            next,
            more: path(&own.more),
            is_by_get: false,
            span: Some(own.span),
        })
    }
}
