//! The one walk over all ways by which a value holds another.
//!
//! A *position* is a value somewhere inside a property: the property itself, a list's item, a
//! map's value, a tuple's slot, a union's variant. Whatever must hold at every position matches on
//! [`Contents`], with no wildcard, so a new kind of container does not compile until each handles
//! it.

use indexmap::IndexSet;

use super::{Body, Field, Module, Type, TypeId};
use crate::schema::settings::Belongs;
use crate::schema::{Graph, SchemaId, Settings};

#[derive(Clone)]
pub(crate) struct Position<'a> {
    pub(crate) ty: &'a Type,
    /// All schemas that describe the value.
    pub(crate) schemas: Vec<SchemaId>,
    /// Those whose annotations and settings first apply here. For a variant that is its branch,
    /// since the union's own have applied to the whole.
    pub(crate) own: Vec<SchemaId>,
    /// The schemas of the values, if this is the map of an object's other members.
    entries: Option<&'a [SchemaId]>,
}

/// What a value is, once checks and aliases are seen through.
pub(crate) enum Contents<'a> {
    /// It holds no position: a scalar, a free-form value, or a type of the user's.
    Leaf,
    Enum(TypeId),
    /// A struct. Each of its properties starts a walk of its own.
    Object(TypeId),

    // These four wrap the same value, so the position inside has the same schemas.
    Nullable(Position<'a>),
    Boxed(Position<'a>),
    Newtype(TypeId, Position<'a>),
    /// A list that JSON has as one string.
    Joined {
        separator: char,
        are_strings: bool,
        list: Position<'a>,
    },

    List(Position<'a>),
    Array(Position<'a>, u64),
    Map(Position<'a>),
    /// The slots, and then the further items if there can be any.
    Tuple(TypeId, Vec<Position<'a>>),
    Union(TypeId, Vec<Position<'a>>),
}

impl<'a> Position<'a> {
    pub(crate) fn of(field: &'a Field) -> Self {
        let entries = field.others.as_ref().map(|others| &others.schemas[..]);
        Self { entries, ..Self::new(&field.ty, field.schemas.clone()) }
    }

    pub(crate) fn new(ty: &'a Type, schemas: Vec<SchemaId>) -> Self {
        Self { ty, own: schemas.clone(), schemas, entries: None }
    }

    /// The same value, under a layer of its type.
    pub(crate) fn with(&self, ty: &'a Type) -> Self {
        Self { ty, ..self.clone() }
    }

    pub(crate) fn non_null(&self) -> Self {
        self.with(self.ty.non_null())
    }

    /// The same value, once what its own schemas say has been dealt with.
    pub(crate) fn settled(&self) -> Self {
        Self { own: Vec::new(), ..self.clone() }
    }

    /// `own`, and all that those include.
    pub(crate) fn own_parts(&self, graph: &Graph) -> IndexSet<SchemaId> {
        graph.applying(&self.own)
    }

    /// Its own settings, over those that its named schemas pass on.
    pub(crate) fn settings(&self, graph: &Graph) -> Settings {
        let passed_on = [Belongs::Property, Belongs::Holder, Belongs::Value];
        graph.merged_settings(&self.own_parts(graph), &passed_on)
    }

    pub(crate) fn contents(&self, module: &'a Module, graph: &Graph) -> Contents<'a> {
        let parts = || graph.applying(&self.schemas).into_iter().map(|part| &graph[part]);
        let item = |ty| Self::new(ty, parts().filter_map(|part| part.items).collect());
        match self.ty {
            Type::Null
            | Type::Never
            | Type::Value
            | Type::Boolean
            | Type::Integer(_)
            | Type::F32
            | Type::F64
            | Type::DecimalNumber
            | Type::String
            | Type::CompactString
            | Type::Format(_)
            | Type::Unquoted(_)
            | Type::Own(_) => Contents::Leaf,
            Type::Checked(inner, _) | Type::Cleaned(inner, _) | Type::WithMessages(inner, _) => {
                self.with(inner).contents(module, graph)
            }
            Type::Nullable(inner) => Contents::Nullable(self.with(inner)),
            Type::Boxed(inner) => Contents::Boxed(self.with(inner)),
            &Type::Joined { ref list, separator, are_strings } => {
                Contents::Joined { separator, are_strings, list: self.with(list) }
            }
            Type::List(ty) => Contents::List(item(ty)),
            Type::Array(ty, length) => Contents::Array(item(ty), *length),
            Type::Map(ty) => {
                let of_values = |part: &crate::schema::Schema| {
                    let patterns = part.pattern_properties.iter().map(|(_, schema)| *schema);
                    let others = part.additional_properties.or(part.unevaluated_properties);
                    patterns.chain(others).collect::<Vec<_>>()
                };
                let schemas =
                    self.entries.map_or_else(|| parts().flat_map(of_values).collect(), Vec::from);
                Contents::Map(Self::new(ty, schemas))
            }
            Type::Named(id) => {
                let id = module.resolve(*id);
                match &module[id].body {
                    Body::Alias(ty) => self.with(ty).contents(module, graph),
                    Body::Newtype(ty) => Contents::Newtype(id, self.with(ty)),
                    Body::Enum(_) => Contents::Enum(id),
                    Body::Struct(_) => Contents::Object(id),
                    Body::Tuple(_) => Contents::Tuple(id, module.parts(id)),
                    Body::Union(_) => Contents::Union(id, module.parts(id)),
                }
            }
        }
    }

    /// It and each position inside it, short of the properties of objects. The first of each pair
    /// tells whether every value of the property is there or inside what is there.
    pub(crate) fn all(&self, module: &'a Module, graph: &Graph) -> Vec<(Coverage, Self)> {
        let mut found = vec![(Coverage::Whole, self.clone())];
        let (mut pending, mut seen) = (found.clone(), IndexSet::new());
        while let Some((coverage, position)) = pending.pop() {
            let inside = match position.contents(module, graph) {
                Contents::Leaf | Contents::Enum(_) | Contents::Object(_) => Vec::new(),
                Contents::Nullable(same)
                | Contents::Boxed(same)
                | Contents::Joined { list: same, .. } => {
                    pending.push((coverage, same));
                    continue;
                }
                Contents::Newtype(id, same) => {
                    pending.extend(seen.insert(id).then_some((coverage, same)));
                    continue;
                }
                Contents::List(inner) | Contents::Array(inner, _) | Contents::Map(inner) => {
                    vec![(coverage, inner)]
                }
                Contents::Tuple(id, parts) | Contents::Union(id, parts) => {
                    let parts = parts.into_iter().map(|part| (Coverage::Part, part));
                    if seen.insert(id) { parts.collect() } else { Vec::new() }
                }
            };
            found.extend(inside.iter().cloned());
            pending.extend(inside);
        }
        found
    }
}

/// How much of a property is at a position.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Coverage {
    /// All its values, as with the items of a list.
    Whole,
    /// It is in one slot of a tuple, or one variant of a union.
    Part,
}

impl Module {
    /// The variants of a union, or the slots and the further items of a tuple.
    pub(crate) fn parts(&self, id: TypeId) -> Vec<Position<'_>> {
        match &self[id].body {
            Body::Union(union) => {
                let variants = union.variants.iter();
                variants
                    .map(|variant| Position {
                        own: Vec::from_iter(variant.branch),
                        ..Position::new(&variant.ty, variant.schemas.clone())
                    })
                    .collect()
            }
            body @ Body::Tuple(tuple) => {
                let slots = body.types().into_iter().zip(&tuple.schemas);
                slots.map(|(ty, schemas)| Position::new(ty, schemas.clone())).collect()
            }
            Body::Alias(_) | Body::Newtype(_) | Body::Struct(_) | Body::Enum(_) => Vec::new(),
        }
    }
}
