//! The values of a form by their nested keys, and their JSON.

use indexmap::IndexMap;

use super::Layout;
use crate::{Code, Errors, Fault, Limits, Reader, Writer, write};

const MAX_DEPTH: usize = 32;

#[derive(Default)]
pub(super) struct Tree {
    pub(super) leaves: Vec<Leaf>,
    pub(super) children: IndexMap<String, Tree>,
}

pub(super) enum Leaf {
    /// If it is all there is for a list, commas part its items.
    Text(String),
    /// Text that is not split any further.
    Whole(String),
    #[cfg_attr(
        not(feature = "multipart"),
        expect(dead_code, reason = "only a part has a media type")
    )]
    Json(String),
}

impl Tree {
    pub(super) fn child(&mut self, key: &str) -> &mut Self {
        self.children.entry(key.to_owned()).or_default()
    }

    /// Adds a value under a key such as `lines[0][sku]` or `address.city`.
    pub(super) fn insert(
        &mut self,
        mut layout: Layout,
        whole_key: &str,
        leaf: Leaf,
    ) -> Result<(), Errors> {
        let (mut node, mut key) = (self, whole_key.to_owned());
        for _ in 0..MAX_DEPTH {
            let bracket =
                key.split_once('[').and_then(|(head, rest)| Some((head, rest.split_once(']')?)));
            let dot = key
                .split_once('.')
                .filter(|(head, _)| layout.listed(head).is_some_and(Layout::is_object));
            let (head, rest) = match (dot, bracket) {
                _ if layout.listed(&key).is_some() => (&*key, String::new()),
                (Some((head, rest)), _) => (head, rest.to_owned()),
                (None, Some((head, (next, after)))) if !head.is_empty() => {
                    (head, format!("{next}{after}"))
                }
                _ => (&*key, String::new()),
            };
            layout = layout
                .item()
                .filter(|_| head.parse::<u32>().is_ok())
                .unwrap_or_else(|| layout.property(head));
            node = node.child(head);
            if rest.is_empty() {
                node.leaves.push(leaf);
                return Ok(());
            }
            key = rest;
        }
        Err(Fault::new(
            Code::LimitExceeded,
            format!("A key of a form may be nested {MAX_DEPTH} deep."),
        )
        .with_limit(MAX_DEPTH)
        .into())
    }

    pub(super) fn to_json(&self, layout: Layout) -> Result<Vec<u8>, Errors> {
        let mut json = Vec::new();
        write::document(&mut json, |w| self.write_object(w, layout))
            .map_err(crate::EncodeError::into_fault)?;
        Ok(json)
    }

    fn write_object(&self, w: &mut Writer, layout: Layout) {
        w.object(|w| {
            for (key, child) in &self.children {
                let layout = layout.property(key);
                if child.is_list(layout) || child.leaves.is_empty() {
                    child.write(w.entry(key), layout);
                    continue;
                }
                // A repeated key stays one, for the decoder to refuse.
                for leaf in child.leaves.iter().filter(|leaf| !leaf.says_nothing(layout)) {
                    leaf.write(w.entry(key), layout);
                }
                if !child.children.is_empty() {
                    child.write_object(w.entry(key), layout);
                }
            }
        });
    }

    fn is_list(&self, layout: Layout) -> bool {
        let is_scalar = |layout| {
            matches!(layout, Layout::Text | Layout::Number | Layout::Boolean | Layout::Json)
        };
        let could_be_one = match &self.leaves[..] {
            [Leaf::Json(_)] => true,
            [_] => self.children.is_empty() && layout.admits(is_scalar),
            _ => false,
        };
        layout.item().is_some()
            && !could_be_one
            && self.children.keys().all(|key| key.parse::<u32>().is_ok())
    }

    fn write(&self, w: &mut Writer, layout: Layout) {
        match (layout.item().filter(|_| self.is_list(layout)), self.leaves.last()) {
            (Some(item), _) => w.array(|w| {
                match &self.leaves[..] {
                    [Leaf::Text(text)] => text
                        .split(',')
                        .filter(|part| !part.is_empty())
                        .for_each(|part| write_text(w.item(), part, item)),
                    leaves => leaves.iter().for_each(|leaf| leaf.write(w.item(), item)),
                }
                let mut indexed: Vec<_> = self.children.iter().collect();
                indexed.sort_by_key(|(index, _)| index.parse::<u32>().ok());
                indexed.into_iter().for_each(|(_, child)| child.write(w.item(), item));
            }),
            (None, Some(leaf)) => leaf.write(w, layout),
            (None, None) => self.write_object(w, layout),
        }
    }
}

impl Leaf {
    /// A form sends an empty text for a number that was not filled in.
    fn says_nothing(&self, layout: Layout) -> bool {
        matches!(self, Self::Text(text) if text.is_empty())
            && !layout.admits(|layout| matches!(layout, Layout::Text | Layout::Nullable(_)))
    }

    fn write(&self, w: &mut Writer, layout: Layout) {
        match self {
            Self::Text(text) | Self::Whole(text) => write_text(w, text, layout),
            Self::Json(json) => write_text(w, json, Layout::Json),
        }
    }
}

/// Text that does not fit the layout stays a string, for the decoder to refuse.
fn write_text(w: &mut Writer, text: &str, layout: Layout) {
    let is_json = || {
        let mut reader = Reader::new(text, Limits::new());
        reader.skip();
        reader.end();
        reader.is_reading()
    };
    let json = layout.find(&|layout| match (layout, text) {
        (Layout::Nullable(inner), "") if !inner.admits(|layout| matches!(layout, Layout::Text)) => {
            Some("null")
        }
        (Layout::Boolean, "true" | "True" | "on" | "1") => Some("true"),
        (Layout::Boolean, "false" | "False" | "off" | "0") => Some("false"),
        (Layout::Number, _)
            if text.starts_with(|first: char| first == '-' || first.is_ascii_digit())
                && is_json() =>
        {
            Some(text)
        }
        (Layout::Object(..), _) if text.starts_with('{') && is_json() => Some(text),
        (Layout::Json, _) if is_json() => Some(text),
        _ => None,
    });
    match json {
        Some(json) => w.raw(json),
        None => w.write(text),
    }
}
