//! How is a body in some media type framed, and which schema do its values have?

use super::{Framing, Outline, Sort, Unit};
use crate::schema::{MediaEntry, SchemaId};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Request,
    Reply,
}

pub(super) struct Framed {
    pub(super) framing: Framing,
    pub(super) unit: Option<(Unit, Outline)>,
}

/// `None` for a structure in a syntax that is not read or written, such as XML.
pub(super) fn frame(
    entry: &MediaEntry,
    side: Side,
    outline: &dyn Fn(SchemaId) -> Option<Outline>,
) -> Option<Framed> {
    let media = &entry.name;
    let [whole, item] = [entry.schema, entry.item_schema]
        .map(|schema| Some((Unit::Whole(schema?), outline(schema?)?)));
    let sort = whole.as_ref().map_or(Sort::Unknown, |(_, own)| own.sort);
    let framed = |framing, unit| Some(Framed { framing, unit });
    let item_or_whole = |whole: Option<(Unit, Outline)>| {
        whole.map(|(unit, own)| match own.item {
            Some(item) => (Unit::ItemOf(unit.schema()), *item),
            None => (unit, own),
        })
    };
    if media.is("text/event-stream") && side == Side::Reply {
        return match (item, sort) {
            (Some(item), _) if item.1.is_event => framed(Framing::WholeEvents, Some(item)),
            (Some(item), _) if item.1.sort == Sort::Text => framed(Framing::TextEvents, Some(item)),
            (Some(item), _) => framed(Framing::JsonEvents, Some(item)),
            (None, Sort::Unknown | Sort::File) => framed(Framing::TextEvents, None),
            (None, Sort::Text) => framed(Framing::TextEvents, whole),
            (None, _) => framed(Framing::JsonEvents, item_or_whole(whole)),
        };
    }
    if media.is_lines() {
        return match (item, sort) {
            (Some(item), _) => framed(Framing::Lines, Some(item)),
            (None, Sort::File | Sort::Text) => framed(Framing::Bytes, whole),
            (None, _) => framed(Framing::Lines, item_or_whole(whole)),
        };
    }
    let can_be_form = whole.as_ref().is_some_and(|(_, own)| own.can_be_form);
    match sort {
        Sort::File => framed(Framing::Bytes, whole),
        _ if media.is_json() => framed(Framing::Json, whole),
        Sort::Structure | Sort::Integers if media.is_form() && side == Side::Request => {
            framed(Framing::Form, whole).filter(|_| can_be_form)
        }
        Sort::Structure | Sort::Integers | Sort::Literal if media.is_wide_range() => {
            framed(Framing::Json, whole)
        }
        Sort::Structure | Sort::Integers => None,
        Sort::Literal if media.is_textual() => framed(Framing::Json, whole),
        Sort::Text if media.is_textual() || media.is_wide_range() => framed(Framing::Text, whole),
        Sort::Unknown if media.is("text/plain") || media.is("text/html") => {
            framed(Framing::Text, None)
        }
        Sort::Literal | Sort::Text | Sort::Unknown => framed(Framing::Bytes, whole),
    }
}
