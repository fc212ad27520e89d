//! What stands at a position: a codec, a nested serializer, or a plain value.

use std::collections::HashSet;

use super::Builder;
use crate::ir::{Access, Body, Contents, Field, Module, Position, Type, TypeId};
use crate::schema::settings::{Codec, Located, Stake};
use crate::schema::{Graph, Settings};
use crate::serializers::{Bridge, Matching, SerializerId, ValueType};

/// Whose types the values at a position have in the model.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Held {
    /// The application's, wherever a schema names a `model`.
    AsModels,
    /// The generated ones, because in edition 1 a generated tuple or map holds them.
    AsPlainTypes,
}

/// The types that have something, or hold a type that has.
#[derive(Default)]
pub(super) struct Holders {
    objects: HashSet<TypeId>,
    pub(super) own_models: HashSet<TypeId>,
    /// What makes a serializer differ from the plain encoder and decoder.
    pub(super) rules: HashSet<TypeId>,
    /// What keeps a value from a caller, or keeps a caller from setting it.
    protections: HashSet<TypeId>,
}

impl Holders {
    pub(super) fn of(module: &Module, graph: &Graph) -> Self {
        let protects =
            |settings: &Settings| settings.keys().any(|(key, _)| key.kind().stake == Stake::Data);
        // Some settings can also stand inside a property, as on the items of a list.
        let has_inside = |field: &Field, is_set: fn(&Settings) -> bool| {
            Position::of(field)
                .all(module, graph)
                .iter()
                .skip(1)
                .any(|(_, own)| is_set(&own.settings(graph)))
        };
        let is_protected = |field: &Field| {
            field.rules.access != Access::Both
                || field.rules.is_restricted()
                || protects(&field.rules.settings)
                || has_inside(field, |own| own.validate.is_some())
        };
        let has_rules = |field: &Field| {
            field.rules.default.is_some()
                || !field.rules.cleaning.is_empty()
                || !field.rules.withheld_in_views.is_empty()
                || field.rules.settings.asks_for_serializer()
                || has_inside(field, |own| own.codec.is_some() || own.messages.is_some())
        };
        let has_protections = |id: TypeId| {
            protects(&module[id].origin.settings) && matches!(module[id].body, Body::Struct(_))
                || module[id].properties.iter().any(is_protected)
        };
        Self {
            objects: module.holding(|id| matches!(module[id].body, Body::Struct(_))),
            own_models: module.holding(|id| {
                module[id].origin.settings.model.is_some()
                    && !matches!(module[id].body, Body::Enum(_))
            }),
            rules: module.holding(|id| {
                has_protections(id)
                    || module[id].origin.settings.extend.is_some()
                    || module[id].properties.iter().any(has_rules)
            }),
            protections: module.holding(has_protections),
        }
    }
}

impl<'a> Builder<'a> {
    /// A newtype that holds itself is a leaf the second time.
    pub(super) fn contents(&self, position: &Position<'a>) -> Contents<'a> {
        match position.contents(self.module, self.graph) {
            Contents::Newtype(id, _) if self.open.contains(&id) => Contents::Leaf,
            contents => contents,
        }
    }

    /// Runs `look` inside a named type.
    pub(super) fn inside<T>(&mut self, id: TypeId, look: impl FnOnce(&mut Self) -> T) -> T {
        self.open.push(id);
        let outcome = look(self);
        self.open.pop();
        outcome
    }

    /// The serializer for the object, union or tuple at a position. `None` if the plain type does
    /// all that is asked, as for a union of scalars.
    pub(super) fn nested(&mut self, id: TypeId, held: Held) -> Option<SerializerId> {
        let (def, holders) = (&self.module[id], &self.holders);
        let has_model = def.origin.settings.model.is_some();
        if !def.origin.is_served || (held == Held::AsPlainTypes && holders.own_models.contains(&id))
        {
            return None;
        }
        let has_model = has_model || self.all.generated_models.contains_key(&id);
        let is_needed = match def.body {
            Body::Union(_) => {
                has_model || holders.objects.contains(&id) || self.converts_inside(id)
            }
            Body::Tuple(_) => {
                has_model
                    || holders.rules.contains(&id)
                    || !def.views.is_empty()
                    || self.converts_inside(id)
            }
            _ => true,
        };
        is_needed.then(|| self.serializer(id))
    }

    /// Whether a union or a tuple has a codec or messages in it, which its plain type knows nothing
    /// of.
    fn converts_inside(&mut self, id: TypeId) -> bool {
        let (module, graph) = (self.module, self.graph);
        let mut positions = module.parts(id).into_iter().flat_map(|part| part.all(module, graph));
        positions.any(|(_, position)| {
            self.codec(&position).is_some() || position.settings(graph).messages.is_some()
        })
    }

    /// The value's own codec, or else that of its format. It is for values that are not null.
    pub(super) fn codec(&mut self, position: &Position<'a>) -> Option<Located<Codec>> {
        let (graph, parts) = (self.graph, position.own_parts(self.graph));
        let by_format = || {
            let format = parts.iter().rev().find_map(|&part| graph[part].notes.format.clone())?;
            let (name, codec) =
                graph.settings.codecs.as_ref()?.0.iter().find(|(name, _)| name.value == format)?;
            Some(Located { value: codec.clone(), span: name.span })
        };
        self.refuse_conflicts(&parts, "codec", |own| {
            own.codec.as_ref().map(|own| (own.rust.to_string(), own.span))
        });
        self.honour(&position.settings(graph).codec).cloned().or_else(by_format)
    }

    /// The type that a codec has on the wire. It is decoded and encoded as it is, so nothing in it
    /// can be kept from a caller.
    pub(super) fn behind_codec(&mut self, position: &Position<'a>, codec: &Located<Codec>) -> Type {
        let wire = self.wire_type(position.ty);
        if wire.named().is_some_and(|id| self.holders.protections.contains(&id)) {
            self.error(
                codec.span,
                "read-only, write-only and guarded properties cannot be kept apart behind a codec",
            )
            .help("give the object a `model` in place of the codec");
        }
        wire
    }

    /// For a named scalar or list, the type inside it.
    pub(super) fn wire_type(&mut self, ty: &'a Type) -> Type {
        match ty {
            Type::Checked(inner, steps) => self.wire_type(inner).checked(steps.clone()),
            Type::Boxed(inner) => self.wire_type(inner),
            Type::Named(id) if !self.open.contains(id) => {
                match &self.module[self.module.resolve(*id)].body {
                    Body::Newtype(inner) => self.inside(*id, |builder| builder.wire_type(inner)),
                    _ => ty.clone(),
                }
            }
            other => other.clone(),
        }
    }

    /// Has the conversions of an enum generated.
    pub(super) fn bridge(&mut self, wire: TypeId) {
        if self.bridged.insert(wire) {
            let model = self.honour(&self.module[wire].origin.settings.model);
            self.all.bridges.push(Bridge { wire, model: model.map(|model| model.0.clone()) });
        }
    }

    /// The type that an output hook has for a value: the application's where the spec names one.
    pub(super) fn model_type(&mut self, position: &Position<'a>) -> ValueType {
        let contents = self.contents(position);
        if let (false, Some(codec)) =
            (matches!(contents, Contents::Nullable(_)), self.codec(position))
        {
            return ValueType::Coded(Type::Null, codec.rust.clone());
        }
        let plain = || ValueType::Wire(position.ty.bare().clone());
        match contents {
            Contents::Leaf => plain(),
            Contents::Enum(id) => {
                let own = self.module[id].origin.settings.model.as_ref();
                ValueType::Wire(own.map_or(Type::Named(id), |model| Type::Own(model.0.clone())))
            }
            Contents::Object(id) | Contents::Union(id, _) | Contents::Tuple(id, _) => {
                self.nested(id, Held::AsModels).map_or_else(plain, ValueType::Model)
            }
            Contents::Nullable(inner) => ValueType::Nullable(self.model_type(&inner).into()),
            Contents::Boxed(same) | Contents::Joined { list: same, .. } => self.model_type(&same),
            Contents::Newtype(id, same) => self.inside(id, |builder| builder.model_type(&same)),
            Contents::List(item) | Contents::Array(item, _) => {
                ValueType::List(self.model_type(&item).into(), Matching::ByKey)
            }
            Contents::Map(value) => {
                ValueType::Map { value: self.model_type(&value).into(), is_patch: false }
            }
        }
    }

    /// What a value is under its null, its box and its name.
    pub(super) fn unwrapped(&mut self, position: &Position<'a>) -> Contents<'a> {
        match self.contents(position) {
            Contents::Nullable(same)
            | Contents::Boxed(same)
            | Contents::Joined { list: same, .. } => self.unwrapped(&same),
            Contents::Newtype(id, same) => self.inside(id, |builder| builder.unwrapped(&same)),
            contents @ (Contents::Leaf
            | Contents::Enum(_)
            | Contents::Object(_)
            | Contents::List(_)
            | Contents::Array(..)
            | Contents::Map(_)
            | Contents::Tuple(..)
            | Contents::Union(..)) => contents,
        }
    }

    /// The items of a property, if it is a list.
    pub(super) fn items(&mut self, position: &Position<'a>) -> Option<Position<'a>> {
        if let Contents::List(item) | Contents::Array(item, _) = self.unwrapped(position) {
            Some(item)
        } else {
            None
        }
    }
}
