//! Writes the tree of a form as JSON.

use super::layout::Admits;
use super::text::{Delimiting, Text};
use super::tree::{Node, ROOT, Tree, Value};
use super::{Layout, scalar};
#[cfg(feature = "multipart")]
use crate::json::formats::upload::Uploads;
use crate::json::read::locate::Locator;
use crate::json::write;
use crate::{Code, Decode, Errors, Fault, Limits, Reader, Writer};

/// The JSON of a form.
#[derive(Default)]
pub(super) struct Json<'a> {
    text: String,
    /// Of the values that have no JSON. Null stands in their places.
    faults: Vec<Fault>,
    /// If it is set, files stay out of the text where they can.
    #[cfg(feature = "multipart")]
    pub(super) uploads: Option<Uploads<'a>>,
    #[cfg(not(feature = "multipart"))]
    _form: std::marker::PhantomData<&'a ()>,
}

impl<'a> Json<'a> {
    pub(super) fn write(self, tree: &Tree<'a>, size: usize) -> Result<Self, Errors> {
        let mut writing =
            Writing { tree, json: self, scratch: Vec::new(), faults: Vec::new(), failure: None };
        let mut bytes = Vec::with_capacity(size);
        write::document(&mut bytes, |w| writing.object(w, &tree[ROOT], Certainty::Certain))
            .map_err(crate::EncodeError::into_fault)?;
        let Writing { mut json, faults, failure, .. } = writing;
        failure.map_or(Ok(()), Err)?;
        json.text = write::into_text(bytes).map_err(crate::EncodeError::into_fault)?;
        let mut locator = Locator::new(&json.text);
        for (at, mut fault) in faults {
            locator
                .keys_at(at)
                .for_each(|key| crate::json::errors::push_token(&mut fault.pointer, &key));
            json.faults.push(fault);
        }
        Ok(json)
    }

    pub(super) fn into_bytes(self, limits: Limits) -> Result<Vec<u8>, Errors> {
        match self.faults.is_empty() {
            true => Ok(self.text.into_bytes()),
            false => Err(capped(self.faults, false, limits)),
        }
    }

    #[inline]
    pub(super) fn decode<T: Decode>(self, limits: Limits) -> Result<T, Errors> {
        // The size was checked on the bytes that were sent.
        let mut reader = Reader::new(&self.text, limits.max_bytes(usize::MAX));
        #[cfg(feature = "multipart")]
        {
            reader.uploads = self.uploads.as_ref();
        }
        let value = T::decode(&mut reader);
        let outcome = reader.finish(value);
        if self.faults.is_empty() {
            return outcome;
        }
        let Errors { faults: of_decoder, truncated, .. } = outcome.err().unwrap_or_default();
        let mut faults = self.faults.clone();
        let is_new = |fault: &Fault| self.faults.iter().all(|own| own.pointer != fault.pointer);
        faults.extend(of_decoder.into_iter().filter(is_new));
        Err(capped(faults, truncated, limits))
    }
}

fn capped(mut faults: Vec<Fault>, truncated: bool, limits: Limits) -> Errors {
    let truncated = truncated || faults.len() > limits.faults;
    faults.truncate(limits.faults);
    Errors { faults, truncated, item: None }
}

/// Whether the decoder will read a value as its layout says. Inside a union it may try another
/// variant, which has another type under the same key.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Certainty {
    Certain,
    InUnion,
}

impl Certainty {
    pub(super) fn within(self, admits: Admits) -> Self {
        if admits.any(Admits::EITHER) { Self::InUnion } else { self }
    }
}

pub(super) struct Writing<'t, 'a> {
    tree: &'t Tree<'a>,
    #[cfg_attr(not(feature = "multipart"), allow(dead_code, reason = "only parts change it"))]
    pub(super) json: Json<'a>,
    scratch: Vec<u8>,
    /// With the offsets of their values.
    pub(super) faults: Vec<(usize, Fault)>,
    /// Why the whole form cannot be read.
    failure: Option<Fault>,
}

impl<'a> Writing<'_, 'a> {
    fn object(&mut self, w: &mut Writer, node: &Node, certainty: Certainty) {
        let (tree, certainty) = (self.tree, certainty.within(node.layout.admits()));
        w.object(|w| tree.members(node).for_each(|member| self.member(w, member, certainty)));
    }

    #[inline]
    fn member(&mut self, w: &mut Writer, node: &Node, certainty: Certainty) {
        let (tree, admits) = (self.tree, node.layout.admits());
        if let Some(item) = self.item_layout(node, admits) {
            let is_left_empty =
                |value: Value<'_>| matches!(value, Value::Text(_)) && value.is_blank();
            let says_nothing = node.value_count() > 0
                && !node.has_members()
                && !takes_blank(item.admits())
                && tree.values(node).all(is_left_empty);
            if !says_nothing {
                self.list(w.entry(&node.key), node, item, certainty.within(admits));
            }
            return;
        }
        // A repeated key stays one, for the decoder to refuse.
        for value in tree.values(node).skip(usize::from(self.is_ticked_checkbox(node, admits))) {
            if !value.is_blank() || takes_blank(admits) {
                self.value(w.entry(&node.key), value, node, node.layout, certainty);
            }
        }
        if node.has_members() || node.value_count() == 0 {
            self.object(w.entry(&node.key), node, certainty);
        }
    }

    /// Forms put a hidden "off" before a checkbox, since a box that is not ticked sends nothing.
    fn is_ticked_checkbox(&self, node: &Node, admits: Admits) -> bool {
        if node.value_count() != 2 || !admits.only(Admits::BOOLEAN) {
            return false;
        }
        let mut texts = self.tree.values(node).filter_map(Value::text).map(|text| text.raw);
        texts.next().is_some_and(scalar::is_off) && texts.next().is_some_and(scalar::is_on)
    }

    /// The layout of the items, if the node is a list.
    #[inline]
    fn item_layout(&self, node: &Node, admits: Admits) -> Option<Layout> {
        if !admits.any(Admits::LIST) {
            return None;
        }
        let is_one = node.value_count() == 1 && !node.has_members() && admits.any(Admits::SCALAR);
        let has_indices = self.tree.members(node).all(|member| member.key.parse::<u32>().is_ok());
        node.layout.item().filter(|_| has_indices && !is_one)
    }

    fn list(&mut self, w: &mut Writer, node: &Node, item: Layout, certainty: Certainty) {
        let (tree, admits) = (self.tree, item.admits());
        let only = tree.values(node).next().filter(|_| node.value_count() == 1);
        let only = only.filter(|_| !node.has_members());
        if only.is_some_and(|value| self.write_if_json_list(w, value, node.layout, admits)) {
            return;
        }
        w.array(|w| {
            if let Some(items) = only.and_then(|value| split(value, item)) {
                for text in items.filter(|text| !text.raw.is_empty() || takes_blank(admits)) {
                    self.value(w.item(), Value::Text(text), node, item, certainty);
                }
                return;
            }
            for value in tree.values(node).filter(|own| !own.is_blank() || takes_blank(admits)) {
                self.value(w.item(), value, node, item, certainty);
            }
            let mut indexed: Vec<&Node> = tree.members(node).collect();
            indexed.sort_by_cached_key(|member| member.key.parse::<u32>().ok());
            indexed.into_iter().for_each(|member| self.indexed_item(w, member, certainty));
        });
    }

    fn indexed_item(&mut self, w: &mut Writer, node: &Node, certainty: Certainty) {
        let (tree, admits) = (self.tree, node.layout.admits());
        if let Some(item) = self.item_layout(node, admits) {
            return self.list(w.item(), node, item, certainty.within(admits));
        }
        match tree.values(node).last() {
            None => self.object(w.item(), node, certainty),
            Some(value)
                if !node.has_members()
                    && (node.value_count() == 1 || self.is_ticked_checkbox(node, admits)) =>
            {
                self.value(w.item(), value, node, node.layout, certainty);
            }
            Some(_) => {
                let fault = Fault::new(Code::DuplicateKey, "This index appears more than once.");
                self.refuse(w.item(), fault);
            }
        }
    }

    /// One value may be the whole list as JSON. For strings it must say so: `[1]` is a string too.
    fn write_if_json_list(
        &mut self,
        w: &mut Writer,
        value: Value<'a>,
        list: Layout,
        item: Admits,
    ) -> bool {
        let is_declared = match value {
            Value::Json(_) => true,
            #[cfg(feature = "multipart")]
            Value::Part(part, _) if part.is_file_for(item) => return false,
            #[cfg(feature = "multipart")]
            Value::Part(part, listed) => part.is_json(listed),
            Value::Text(_) | Value::Commas(_) => false,
        };
        if !is_declared && item.any(Admits::SOME_STRING.or(Admits::FILE)) {
            return false;
        }
        let Some(text) = value.text().and_then(|text| text.decoded(&mut self.scratch)) else {
            return false;
        };
        let json = crate::json::read::unmarked(text).trim();
        let is_list = match json.strip_prefix('[') {
            // Of a list of lists, `[1, 2]` is one item.
            Some(rest) => !item.only(Admits::LIST) || rest.trim_start().starts_with(['[', ']']),
            None => is_declared && json == "null" && list.admits().any(Admits::NULL),
        };
        let is_list = is_list && scalar::is_json(json);
        if is_list {
            w.raw(json);
        }
        is_list
    }

    /// `node` is where the value was given, and `layout` is its own or that of its items.
    #[inline]
    #[cfg_attr(not(feature = "multipart"), allow(unused_variables))]
    fn value(
        &mut self,
        w: &mut Writer,
        value: Value<'a>,
        node: &Node,
        layout: Layout,
        certainty: Certainty,
    ) {
        let text = match value {
            Value::Text(text) | Value::Commas(text) | Value::Json(text) => text,
            #[cfg(feature = "multipart")]
            Value::Part(part, listed) => return self.part(w, part, listed, layout, certainty),
        };
        match (text.decoded(&mut self.scratch), value) {
            (Some(text), Value::Json(_)) => scalar::write_json(w, text, layout.admits()),
            (Some(text), _) => write_text(w, text, layout.admits()),
            (None, _) => {
                if !matches!(layout, Layout::Undeclared) {
                    self.failure.get_or_insert_with(|| not_utf8(&node.key));
                }
                w.raw("null");
            }
        }
    }

    pub(super) fn refuse(&mut self, w: &mut Writer, fault: Fault) {
        self.faults.push((w.offset(), fault));
        w.raw("null");
    }
}

/// A value that is a list, as an item of a list of lists is, comes as JSON.
#[inline]
pub(super) fn write_text(w: &mut Writer, text: &str, admits: Admits) {
    let is_list = admits.any(Admits::LIST)
        && !admits.any(Admits::SOME_STRING)
        && text.starts_with('[')
        && scalar::is_json(text);
    if is_list { w.raw(text) } else { scalar::write(w, text, admits) }
}

#[cold]
pub(super) fn not_utf8(key: &str) -> Fault {
    Fault::new(Code::ParseError, format!("The text under the key {key:?} is not UTF-8."))
}

/// A form sends an empty text for a number, a date or a choice that was not filled in.
fn takes_blank(admits: Admits) -> bool {
    admits.any(Admits::EMPTY_STRING.or(Admits::NULL))
}

/// The items of a list that is given as one value, if commas separate them.
fn split(value: Value<'_>, item: Layout) -> Option<impl Iterator<Item = Text<'_>>> {
    let at_any_comma = item.is_split_at_any_comma();
    let text = match value {
        Value::Commas(text) if text.raw.is_empty() || !item.admits().any(Admits::OBJECT) => text,
        #[cfg(feature = "multipart")]
        Value::Part(part, listed)
            if value.is_blank()
                || (at_any_comma && !part.is_file_for(item.admits()) && !part.is_json(listed)) =>
        {
            value.text()?
        }
        _ => return None,
    };
    Some(
        text.split(
            b',',
            if at_any_comma { Delimiting::BareOrElseEscaped } else { Delimiting::Bare },
        ),
    )
}
