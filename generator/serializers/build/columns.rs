//! The constants by which a draft converts its values to the types of the model's fields.

use super::Builder;
use crate::ir::names::Case;
use crate::ir::{Body, Type};
use crate::rust::{Rust, unescaped};
use crate::serializers::{Column, Place, SerializerId, Shape, ValueType};
use crate::spelling::snake;

/// What the model holds of a relation.
pub(super) enum LinkAs {
    /// With the codec of the related schema's key.
    Key(Option<Rust>),
    Model,
}

impl Builder<'_> {
    /// For the values of the type `ty` that the property, variant or slot `name` has.
    pub(super) fn column(
        &mut self,
        owner: SerializerId,
        (name, place): (&str, Place),
        ty: &ValueType,
        link: &LinkAs,
    ) -> Column {
        let stem = snake(unescaped(name));
        let wish = match link {
            LinkAs::Key(_) => format!("{stem}_key_column"),
            LinkAs::Model => format!("{stem}_column"),
        };
        let constant = self.columns.entry(owner).or_default().take(Case::Snake, &[wish], name);
        let (label, shape) = (self.label(owner, name), self.shape(ty, link));
        Column { owner, name: constant.to_uppercase(), label, place, ty: ty.clone(), shape }
    }

    fn shape(&self, ty: &ValueType, link: &LinkAs) -> Shape {
        let inner = |inner: &ValueType| Box::new(self.shape(inner, link));
        match (ty, link) {
            (ValueType::Wire(wire), _) => self.shape_of_wire(wire),
            (ValueType::Coded(..) | ValueType::Model(_), _) => Shape::Exact,
            (ValueType::Changes(..) | ValueType::Group { .. }, _) => Shape::Nested,
            (ValueType::Link { .. }, LinkAs::Model) => Shape::Related,
            (ValueType::Link { key, .. }, LinkAs::Key(codec)) => Shape::Key(
                codec.clone().map_or_else(|| self.shape_of_wire(key), Shape::Coded).into(),
            ),
            (ValueType::Nullable(ty) | ValueType::Clearable(ty), _) => Shape::Optional(inner(ty)),
            (ValueType::Boxed(ty), _) => Shape::Boxed(inner(ty)),
            (ValueType::List(item, _), _) => Shape::List(inner(item)),
            (ValueType::Array(item, length), _) => Shape::Array(inner(item), *length),
            (ValueType::Map { value, .. }, _) => Shape::Map(inner(value)),
            (
                ValueType::Joined { list: same, .. }
                | ValueType::Checked(same, _)
                | ValueType::CheckedLater(same, _)
                | ValueType::Cleaned(same, _)
                | ValueType::WithMessages(same, _),
                _,
            ) => self.shape(same, link),
        }
    }

    fn shape_of_wire(&self, wire: &Type) -> Shape {
        let is_scalar = match wire.bare() {
            Type::Named(id) => matches!(self.module[self.module.resolve(*id)].body, Body::Enum(_)),
            Type::Boolean | Type::String | Type::Format(_) => true,
            other => other.is_number(),
        };
        if is_scalar { Shape::Scalar } else { Shape::Exact }
    }
}
