//! From the media types of a body to Rust types, and to the ways in which they are sent.

use super::Builder;
use crate::ir::{Body, EnumKind, Format, Step, Type, TypeId};
use crate::schema::{MediaEntry, SchemaId, media_word};

/// How deeply named types are followed into each other.
pub(super) const MAX_DEPTH: usize = 16;

/// The media types that stand for one Rust type.
#[derive(Clone)]
pub(crate) struct Content {
    /// The first is the one that is written.
    pub(crate) media_types: Vec<String>,
    pub(crate) codec: Codec,
    /// Of the whole, or of one item of a stream.
    pub(crate) ty: Type,
    pub(crate) held: Held,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Codec {
    Json,
    /// A form, a multipart form or JSON, by the media type.
    Form,
    Text,
    /// A `File` in a request, and a stream in a reply.
    Bytes,
    Lines,
    /// Server-sent events whose data is JSON.
    JsonEvents,
    TextEvents,
    /// Those whose schema describes all their fields.
    WholeEvents,
}

/// What a request or a reply has of a value.
#[derive(Clone, PartialEq)]
pub(crate) enum Held {
    Decoded,
    /// The JSON, for a serializer to read. With `is_checked`, the plain decoder judges it first.
    Payload {
        is_checked: bool,
    },
    /// The JSON that a serializer wrote.
    Written {
        view: Option<String>,
        is_selected: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Request,
    Reply,
}

/// What a schema describes, as far as that bears on how it is sent.
#[derive(Clone, Copy, PartialEq)]
enum Sort {
    /// There is no schema, or it admits anything.
    Unknown,
    File,
    Text,
    /// A number or a boolean.
    Literal,
    Structure,
}

impl Content {
    pub(crate) fn is_stream(&self) -> bool {
        !matches!(self.codec, Codec::Json | Codec::Form | Codec::Text)
    }

    /// Tells its variant from those of the body's other contents.
    pub(super) fn word(&self) -> String {
        match (self.codec, &self.media_types[..]) {
            (Codec::JsonEvents | Codec::TextEvents | Codec::WholeEvents, _) => "Events".to_owned(),
            (Codec::Lines, _) => "Lines".to_owned(),
            (Codec::Bytes, [only]) if only != "application/octet-stream" => media_word(only),
            (Codec::Bytes, _) | (_, []) => "Bytes".to_owned(),
            (_, [first, ..]) => media_word(first),
        }
    }

    /// A reply says which kind of text it is by its variant, and which kind of bytes by its value.
    fn takes(&self, other: &Self, side: Side) -> bool {
        let is_value = |own: &Self| matches!(own.codec, Codec::Json | Codec::Form);
        let is_same_codec = match self.codec {
            Codec::Text => side == Side::Request && other.codec == Codec::Text,
            own => own == other.codec || (is_value(self) && is_value(other)),
        };
        is_same_codec && self.ty == other.ty
    }
}

fn is_lines(essence: &str) -> bool {
    ["jsonl", "ndjson", "jsonlines", "json-seq", "stream+json"]
        .iter()
        .any(|own| essence.ends_with(own))
}

impl Builder<'_> {
    /// A structure in a media type such as XML is left out, with a warning from an earlier stage.
    /// If that is all there is, it is left to the application as bytes.
    pub(super) fn contents(&self, entries: &[MediaEntry], side: Side) -> Vec<Content> {
        let content = |entry: &MediaEntry, (codec, ty)| Content {
            media_types: vec![entry.name.clone()],
            codec,
            ty,
            held: Held::Decoded,
        };
        let mut each: Vec<Content> =
            entries.iter().filter_map(|own| Some(content(own, self.codec(own, side)?))).collect();
        if each.is_empty() {
            each.extend(
                entries.iter().map(|own| content(own, (Codec::Bytes, Type::Format(Format::File)))),
            );
        }
        let mut all: Vec<Content> = Vec::new();
        for own in each {
            let Some(earlier) = all.iter_mut().find(|earlier| earlier.takes(&own, side)) else {
                all.push(own);
                continue;
            };
            earlier.codec = if own.codec == Codec::Form { Codec::Form } else { earlier.codec };
            // Only specwire knows a file that is in JSON or in a URL-encoded form.
            let is_for_files =
                own.media_types[0].starts_with("multipart/") && self.has_file(&own.ty, 0);
            let at = if is_for_files { 0 } else { earlier.media_types.len() };
            earlier.media_types.splice(at..at, own.media_types);
        }
        all
    }

    fn codec(&self, entry: &MediaEntry, side: Side) -> Option<(Codec, Type)> {
        let essence = entry.name.split(';').next().unwrap_or_default().trim();
        let [whole, item] =
            [entry.schema, entry.item_schema].map(|root| self.type_of(root?).map(Type::Named));
        let sort = whole.as_ref().map_or(Sort::Unknown, |ty| self.sort(ty));
        let ty = whole.clone().unwrap_or(Type::Value);
        let bytes = match sort == Sort::File && side == Side::Request && self.is_plain_file(&ty) {
            true => (Codec::Bytes, ty.clone()),
            false => (Codec::Bytes, Type::Format(Format::File)),
        };
        if essence == "text/event-stream" && side == Side::Reply {
            return Some(match (item, sort) {
                (Some(item), _) if self.is_event(&item) => (Codec::WholeEvents, item),
                (Some(item), _) if self.sort(&item) == Sort::Text => (Codec::TextEvents, item),
                (Some(item), _) => (Codec::JsonEvents, item),
                (None, Sort::Unknown | Sort::File) => (Codec::TextEvents, Type::String),
                (None, Sort::Text) => (Codec::TextEvents, ty),
                (None, _) => (Codec::JsonEvents, self.item_of(ty)),
            });
        }
        if is_lines(essence) {
            return Some(match (item, sort) {
                (Some(item), _) => (Codec::Lines, item),
                (None, Sort::File | Sort::Text) => bytes,
                (None, _) => (Codec::Lines, self.item_of(ty)),
            });
        }
        let is_form =
            matches!(essence, "application/x-www-form-urlencoded" | "multipart/form-data");
        let is_range = matches!(essence, "*/*" | "application/*");
        let is_textual = essence.starts_with("text/")
            || ["xml", "yaml", "javascript", "jwt", "sql", "graphql"]
                .iter()
                .any(|own| essence.ends_with(own));
        Some(match sort {
            Sort::File => bytes,
            _ if essence.contains("json") => (Codec::Json, ty),
            Sort::Structure if is_form && side == Side::Request => {
                let form = ty.named().map(|id| self.module.behind_aliases(id));
                (
                    Codec::Form,
                    Type::Named(
                        self.shown(
                            form.filter(|id| self.module.forms.contains_key(id))?,
                            ty.named()?,
                        ),
                    ),
                )
            }
            Sort::Structure | Sort::Literal if is_range => (Codec::Json, ty),
            Sort::Structure => return None,
            Sort::Literal if is_textual => (Codec::Json, ty),
            Sort::Text if is_textual || is_range => (Codec::Text, ty),
            Sort::Unknown if matches!(essence, "text/plain" | "text/html") => {
                (Codec::Text, Type::String)
            }
            Sort::Literal | Sort::Text | Sort::Unknown => bytes,
        })
    }

    /// The name by which a signature shows a root's type: that of the schema that it refers to, if
    /// it only does that.
    pub(super) fn type_of(&self, root: SchemaId) -> Option<TypeId> {
        let mut id = self.module.type_of_root(root)?;
        while let Body::Alias(Type::Named(target)) = self.module[id].body
            && self.module[id].origin.place.owner.is_operation()
            && self.module[target].origin.is_named
        {
            id = target;
        }
        Some(id)
    }

    /// `name`, if it is just another name of the type `id`.
    fn shown(&self, id: TypeId, name: TypeId) -> TypeId {
        if self.module.resolve(name) == id { name } else { id }
    }

    /// Each type that a type is on the way to what it holds, through names and through null.
    pub(super) fn unwrapped<'t>(&'t self, ty: &'t Type) -> impl Iterator<Item = &'t Type> {
        let inside = |ty: &&'t Type| match ty {
            Type::Named(id) => match &self.module[*id].body {
                Body::Alias(inner) | Body::Newtype(inner) => Some(inner),
                _ => None,
            },
            Type::List(_) | Type::Array(..) | Type::Map(_) | Type::Joined { .. } => None,
            other => other.inner(),
        };
        std::iter::successors(Some(ty), inside).take(MAX_DEPTH)
    }

    fn core<'t>(&'t self, ty: &'t Type) -> &'t Type {
        self.unwrapped(ty).last().unwrap_or(ty)
    }

    fn sort(&self, ty: &Type) -> Sort {
        match self.core(ty) {
            Type::Value | Type::Null | Type::Never => Sort::Unknown,
            Type::Format(Format::File) => Sort::File,
            Type::String | Type::Format(_) | Type::Joined { .. } => Sort::Text,
            Type::Named(id) => match &self.module[*id].body {
                Body::Enum(body) if body.kind == EnumKind::Integers => Sort::Literal,
                Body::Enum(_) => Sort::Text,
                _ => Sort::Structure,
            },
            other if other.is_number() || *other == Type::Boolean => Sort::Literal,
            _ => Sort::Structure,
        }
    }

    /// Any other check would look at the file's text, which only a data URL has.
    fn is_plain_file(&self, ty: &Type) -> bool {
        self.unwrapped(ty).flat_map(Type::steps).all(|step| matches!(step, Step::File { .. }))
    }

    fn has_file(&self, ty: &Type, depth: usize) -> bool {
        let held = |id: TypeId| {
            self.module[id].body.types().into_iter().any(|own| self.has_file(own, depth + 1))
        };
        ty.layers().any(|own| *own == Type::Format(Format::File))
            || (depth < 3 && ty.named().is_some_and(held))
    }

    /// Before `itemSchema`, the `schema` of a stream was that of one item, or a list of them.
    fn item_of(&self, ty: Type) -> Type {
        match self.core(&ty) {
            Type::List(item) if item.has_decode() => Type::clone(item),
            _ => ty,
        }
    }

    /// Whether it describes the fields of an event, as OpenAPI 3.2 says, and not its data.
    fn is_event(&self, ty: &Type) -> bool {
        let has_fields = |id: TypeId| {
            let mut keys = self.module.fields(id).iter().map(|field| &*field.key).peekable();
            keys.peek().is_some()
                && keys.all(|key| matches!(key, "data" | "event" | "id" | "retry"))
        };
        let Type::Named(id) = self.core(ty) else { return false };
        match &self.module[*id].body {
            Body::Union(body) => {
                body.variants.iter().all(|own| self.core(&own.ty).named().is_some_and(has_fields))
            }
            _ => has_fields(*id),
        }
    }
}
