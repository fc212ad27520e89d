//! Is a parameter, or a field of a form, still spelt as it was?

use indexmap::IndexSet;

use super::operations::Pairing;
use super::{Both, Party, Verdict};
use crate::schema::{Graph, Kinds, MediaEntry, MediaType, Parameter, SchemaId, Style, Usage};

/// How some values are written. Most styles are the same for one that is no list and no object.
#[derive(PartialEq)]
pub(super) enum Spelling {
    Plain,
    Json,
    /// With whether it is exploded.
    Styled(Style, bool),
}

impl Spelling {
    pub(super) fn of(parameter: &Parameter, kinds: Kinds) -> Self {
        match parameter.is_json {
            true if kinds.overlaps(Kinds::ALL - Kinds::NUMBER - Kinds::BOOLEAN) => Self::Json,
            true => Self::Plain,
            false => Self::styled(parameter.style.unwrap_or(Style::Form), parameter.explode, kinds),
        }
    }

    fn styled(style: Style, explode: bool, kinds: Kinds) -> Self {
        let has_parts = kinds.overlaps(Kinds::ARRAY | Kinds::OBJECT);
        match style {
            Style::Label | Style::Matrix => Self::Styled(style, explode && has_parts),
            _ if !has_parts => Self::Plain,
            Style::Simple => Self::Styled(style, explode && kinds.overlaps(Kinds::OBJECT)),
            Style::DeepObject => Self::Styled(style, true),
            _ if explode => Self::Styled(Style::Form, true),
            _ => Self::Styled(style, false),
        }
    }
}

pub(super) fn kinds_of(graph: &Graph, schemas: &[SchemaId]) -> Kinds {
    graph.applying(schemas).iter().fold(Kinds::ALL, |all, &part| all & graph[part].kinds)
}

/// What the `encoding` of a form says of one field.
#[derive(Clone, Copy, Default)]
struct Encoding<'a> {
    listed: Option<&'a Parameter>,
    is_deep: bool,
}

impl<'a> Encoding<'a> {
    fn media_types(self) -> &'a [String] {
        self.listed.map_or(&[], |own| &own.media_types)
    }

    fn spelling(self, kinds: Kinds) -> Spelling {
        match self.listed.filter(|own| own.style.is_some()) {
            Some(own) => Spelling::of(own, kinds),
            None if self.is_deep => Spelling::styled(Style::DeepObject, true, kinds),
            None => Spelling::styled(Style::Form, true, kinds),
        }
    }
}

impl Pairing<'_> {
    /// Compares the `encoding` of each field that both versions of a form have.
    pub(super) fn encodings(&mut self, part: &str, both: Both<&MediaEntry>, sender: Party) {
        let sides = Both { old: (self.graphs.old, both.old), new: (self.graphs.new, both.new) };
        let usages = sides.map(|(graph, entry)| match graph.usages.get(&entry.schema?)? {
            Usage::Body(usage) => Some(usage),
            _ => None,
        });
        let mut names = IndexSet::<&str>::new();
        for usage in [usages.old, usages.new].into_iter().flatten() {
            names.extend(usage.encodings.iter().map(|own| &*own.name));
            names.extend(usage.deep_objects.iter().map(|own| &**own));
        }
        for name in names {
            let kinds = sides.map(|(graph, entry)| {
                let holders = graph.alternatives(entry.schema.as_slice());
                let schemas = holders.iter().filter_map(|&own| graph[own].properties.get(name));
                schemas.map(|&own| kinds_of(graph, &[own])).reduce(|all, own| all | own)
            });
            let (Some(kinds), Some(_)) = kinds.sent_by(sender) else { continue };
            let encodings = usages.map(|usage| Encoding {
                listed: usage.and_then(|own| own.encodings.iter().find(|own| *own.name == *name)),
                is_deep: usage.is_some_and(|own| own.deep_objects.iter().any(|own| **own == *name)),
            });
            let is_multipart = both.old.name.is("multipart/form-data");
            if let Some((verdict, change)) = change(encodings.sent_by(sender), kinds, is_multipart)
            {
                self.note(
                    verdict,
                    format!("`{name}` of {part} {change}"),
                    both.map(|own| Some(own.span)),
                );
            }
        }
    }
}

fn change(
    (sent, received): (Encoding<'_>, Encoding<'_>),
    kinds: Kinds,
    is_multipart: bool,
) -> Option<(Verdict, String)> {
    let takes = |sent: &str| {
        let sent = MediaType::parse(sent);
        received.media_types().iter().any(|own| MediaType::parse(own).distance_to(&sent).is_some())
    };
    let has_json =
        |own: Encoding<'_>| own.media_types().iter().any(|own| MediaType::parse(own).is_json());
    // A part that is an object is JSON, unless its `encoding` says otherwise.
    let is_json_anyway = is_multipart && (kinds - Kinds::NULL) == Kinds::OBJECT;
    let is_same = match (sent.media_types(), received.media_types()) {
        ([], []) if sent.spelling(kinds) == received.spelling(kinds) => true,
        ([], []) => return Some((Verdict::Breaking, "is now spelt in another style".to_owned())),
        ([], _) => is_json_anyway && takes("application/json"),
        (_, []) => is_multipart && (is_json_anyway || !has_json(sent)),
        (all, _) => {
            let refused = all.iter().find(|own| !takes(own))?;
            return Some((Verdict::Breaking, format!("can no longer be `{refused}`")));
        }
    };
    (!is_same).then(|| (Verdict::Unknown, "has another `encoding`".to_owned()))
}
