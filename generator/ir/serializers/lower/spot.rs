//! A value inside a property: its type, and its schemas, which have the settings.

use std::rc::Rc;

use super::Lowering;
use crate::ir::serializers::Bridge;
use crate::ir::{Body, Field, Type, TypeId};
use crate::schema::settings::{Codec, Located};
use crate::schema::{SchemaId, Settings};

#[derive(Clone)]
pub(super) struct Spot<'a> {
    pub(super) ty: &'a Type,
    tops: Vec<SchemaId>,
    pub(super) settings: Rc<Settings>,
}

/// What a type is, once checks, boxes and aliases are seen through.
pub(super) enum Form<'a> {
    Nullable(Spot<'a>),
    List(Spot<'a>),
    Joined(char, Spot<'a>),
    Map(Spot<'a>),
    Newtype(TypeId, Spot<'a>),
    /// A struct or a union that has a shape.
    Shape(TypeId),
    Enum(TypeId),
    Other(&'a Type),
}

impl<'a> Spot<'a> {
    pub(super) fn of(field: &'a Field) -> Self {
        Self { ty: &field.ty, tops: field.tops.clone(), settings: Rc::clone(&field.settings) }
    }

    pub(super) fn bare(ty: &'a Type) -> Self {
        Self { ty, tops: Vec::new(), settings: Rc::default() }
    }

    /// The same value, under a layer of its type.
    pub(super) fn with(&self, ty: &'a Type) -> Self {
        Self { ty, ..self.clone() }
    }

    pub(super) fn non_null(&self) -> Self {
        self.with(self.ty.non_null())
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn form(&self, spot: &Spot<'a>) -> Form<'a> {
        let module = self.module;
        match spot.ty.bare() {
            Type::Boxed(inner) => self.form(&spot.with(inner)),
            Type::Nullable(inner) => Form::Nullable(spot.with(inner)),
            Type::List(item) | Type::Array(item, _) => Form::List(self.child(spot, item)),
            Type::Joined { list, separator, .. } => Form::Joined(*separator, spot.with(list)),
            Type::Map(value) => Form::Map(self.child(spot, value)),
            ty @ Type::Named(id) => match &module[module.resolve(*id)].body {
                Body::Newtype(inner) if !self.open.contains(id) => {
                    Form::Newtype(*id, spot.with(inner))
                }
                Body::Enum(_) => Form::Enum(module.resolve(*id)),
                _ if self.has_shape(module.resolve(*id), 0) => Form::Shape(module.resolve(*id)),
                _ => Form::Other(ty),
            },
            other => Form::Other(other),
        }
    }

    /// A union of scalars is written as it is.
    fn has_shape(&self, id: TypeId, depth: usize) -> bool {
        let def = &self.module[id];
        let mut held = def.body.types().into_iter().filter_map(Type::named);
        match def.body {
            Body::Struct(_) => true,
            Body::Union(_) if def.origin.settings.model.is_some() => true,
            Body::Tuple(_) if depth == 0 => false,
            _ => depth < 4 && held.any(|held| self.has_shape(held, depth + 1)),
        }
    }

    /// Runs `look` inside a newtype.
    pub(super) fn inside<T>(&mut self, id: TypeId, look: impl FnOnce(&mut Self) -> T) -> T {
        self.open.push(id);
        let outcome = look(self);
        self.open.pop();
        outcome
    }

    /// The items of a list, or the values of a map.
    pub(super) fn child(&self, spot: &Spot<'a>, ty: &'a Type) -> Spot<'a> {
        let graph = self.graph;
        let parts = graph.value_closure(&spot.tops).into_iter();
        let tops: Vec<SchemaId> = parts
            .filter_map(|part| graph[part].items.or(graph[part].additional_properties))
            .collect();
        Spot { ty, settings: Rc::new(graph.property_settings(&tops)), tops }
    }

    /// The value's own codec, or else that of its format.
    pub(super) fn codec(&mut self, spot: &Spot<'a>) -> Option<Located<Codec>> {
        let graph = self.graph;
        let by_format = || {
            let format = graph
                .value_closure(&spot.tops)
                .into_iter()
                .rev()
                .find_map(|part| graph[part].notes.format.clone())?;
            let (name, codec) =
                graph.settings.codecs.as_ref()?.0.iter().find(|(name, _)| name.value == format)?;
            Some(Located { value: codec.clone(), span: name.span })
        };
        self.heed(&spot.settings.codec).cloned().or_else(by_format)
    }

    /// The type that a codec has on the wire: for a named scalar, the type inside it.
    pub(super) fn wire_type(&mut self, ty: &'a Type) -> Type {
        match ty {
            Type::Checked(inner, steps) => self.wire_type(inner).checked(steps.clone()),
            Type::Boxed(inner) => self.wire_type(inner),
            Type::Named(id) if !self.open.contains(id) => {
                match &self.module[self.module.resolve(*id)].body {
                    Body::Newtype(inner) => self.inside(*id, |lowering| lowering.wire_type(inner)),
                    _ => ty.clone(),
                }
            }
            other => other.clone(),
        }
    }

    /// Has the conversions of an enum or a newtype generated.
    pub(super) fn bridge(&mut self, id: TypeId) {
        let id = self.module.resolve(id);
        if self.bridged.insert(id) {
            let def = &self.module[id];
            let bridge = match def.body {
                Body::Enum(_) => Bridge::Enum(
                    id,
                    self.heed(&def.origin.settings.model).map(|model| model.0.clone()),
                ),
                _ => Bridge::Newtype(id),
            };
            self.all.bridges.push(bridge);
        }
    }

    /// The type that a hook has for a value: the application's where the spec names one.
    pub(super) fn model_type(&mut self, spot: &Spot<'a>) -> Type {
        let form = self.form(spot);
        if let (false, Some(codec)) = (matches!(form, Form::Nullable(_)), self.codec(spot)) {
            return Type::Coded(Type::Null.into(), codec.rust.clone());
        }
        match form {
            Form::Nullable(inner) => Type::Nullable(self.model_type(&inner).into()),
            Form::List(item) => Type::List(self.model_type(&item).into()),
            Form::Joined(_, list) => self.model_type(&list),
            Form::Map(value) => Type::Map(self.model_type(&value).into()),
            Form::Newtype(id, inner) => self.inside(id, |lowering| lowering.model_type(&inner)),
            Form::Shape(id) => Type::Model(self.shape(id)),
            Form::Enum(id) => self.module[id]
                .origin
                .settings
                .model
                .as_ref()
                .map_or(Type::Named(id), |model| Type::Own(model.0.clone())),
            Form::Other(ty) => ty.clone(),
        }
    }

    /// The items of a property, if it is a list.
    pub(super) fn items(&mut self, spot: &Spot<'a>) -> Option<Spot<'a>> {
        match self.form(spot) {
            Form::List(item) => Some(item),
            Form::Nullable(inner) | Form::Joined(_, inner) => self.items(&inner),
            Form::Newtype(id, inner) => self.inside(id, |lowering| lowering.items(&inner)),
            _ => None,
        }
    }
}
