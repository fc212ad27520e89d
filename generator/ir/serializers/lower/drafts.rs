//! The values of a draft: what type each has, and how it gets into the model.

use std::rc::Rc;

use super::Lowering;
use super::relations::Relation;
use super::spot::{Form, Spot};
use crate::ir::serializers::{Conversion, HookRef, Lookup, Operand, ShapeId, Signature};
use crate::ir::{Access, Field, Type};
use crate::load::Span;
use crate::rust::unescaped;
use crate::schema::settings::{LinkPart, Source, is_on};

/// What stands at the core of a draft's type.
#[derive(Clone, Copy)]
pub(super) enum Core<'r, 'a> {
    /// Whatever the schema has. An object here is merged in a partial update.
    Value {
        is_merged: bool,
    },
    Link(&'r Relation<'a>),
}

impl<'a> Lowering<'a> {
    pub(super) fn draft_type(&mut self, spot: &Spot<'a>, core: Core<'_, 'a>) -> Type {
        let in_list =
            if let Core::Value { .. } = core { Core::Value { is_merged: false } } else { core };
        if let Type::Checked(inner, steps) = spot.ty
            && (spot.ty.is_nullable() || self.codec(spot).is_none())
            && !self.is_link(spot, core)
        {
            return self.draft_type(&spot.with(inner), core).checked(steps.clone());
        }
        let form = self.form(spot);
        if let Form::Nullable(inner) = &form {
            // Checks that were lifted out of the `Option` belong under a codec or a link.
            return Type::Nullable(self.draft_type(inner, core).into());
        }
        if let (Core::Link(relation), true) = (core, self.is_link(spot, core)) {
            return self.link_type(spot, relation);
        }
        if let Some(codec) = self.codec(spot) {
            if codec.is_output_only {
                self.error(
                    codec.span,
                    "this codec is only for output, and a property that has it is writable",
                )
                .help("make the property `readOnly`");
            }
            return Type::Coded(self.opaque(spot.ty, codec.span).into(), codec.rust.clone());
        }
        match (spot.ty, form) {
            (Type::Boxed(inner), _) => Type::Boxed(self.draft_type(&spot.with(inner), core).into()),
            (Type::Array(_, length), Form::List(item)) => match self.draft_type(&item, in_list) {
                item if item.holds_drafts() => Type::List(item.into()).with_length(*length),
                item => Type::Array(item.into(), *length),
            },
            (_, Form::List(item)) => Type::List(self.draft_type(&item, in_list).into()),
            (Type::Joined { are_strings, .. }, Form::Joined(separator, list)) => Type::Joined {
                list: self.draft_type(&list, core).into(),
                separator,
                are_strings: *are_strings,
            },
            (_, Form::Map(value)) => Type::Map(self.draft_type(&value, in_list).into()),
            (_, Form::Newtype(id, inner)) => {
                self.bridge(id);
                self.inside(id, |lowering| lowering.draft_type(&inner, core))
            }
            (_, Form::Shape(id)) => {
                let shape = self.shape(id);
                self.nest_input(shape);
                Type::Draft { shape, is_merged: matches!(core, Core::Value { is_merged: true }) }
            }
            (ty, form) => {
                if let Form::Enum(id) = form {
                    self.bridge(id);
                }
                self.opaque(
                    ty,
                    self.module[ty.named().unwrap_or(self.all.shapes[0].wire)].origin.span,
                )
            }
        }
    }

    fn is_link(&mut self, spot: &Spot<'a>, core: Core<'_, 'a>) -> bool {
        matches!(core, Core::Link(_)) && !spot.ty.is_nullable() && self.items(spot).is_none()
    }

    /// A type that is decoded as it is, with no draft to keep a client from setting what it may not.
    fn opaque(&mut self, ty: &'a Type, span: Span) -> Type {
        let wire = self.wire_type(ty);
        if wire.named().is_some_and(|id| {
            self.module.holding(|field| field.access != Access::Both).contains(&id)
        }) {
            self.error(span, "read-only and write-only properties cannot be kept apart inside a tuple or behind a codec");
        }
        wire
    }

    pub(super) fn nest_input(&mut self, shape: ShapeId) {
        self.want_input(shape);
        self.all[shape].input.iter_mut().for_each(|input| input.is_nested = true);
    }

    /// The type of the key by which a relation finds its models.
    pub(super) fn key_type(&mut self, by: Option<&(&'a Field, Source)>) -> Type {
        by.map_or(Type::String, |(field, _)| self.wire_type(field.ty.non_null()))
    }

    fn link_type(&mut self, spot: &Spot<'a>, relation: &Relation<'a>) -> Type {
        let key = self.key_type(relation.by.as_ref());
        let path = match relation.keys.link.as_ref().map(|link| &link.0[..]) {
            _ if is_on(&relation.keys.text) => None,
            None => {
                return Type::Link {
                    key: key.bare().clone().checked(self.wire_type(spot.ty).steps()).into(),
                    to: relation.to,
                    path: None,
                };
            }
            Some([LinkPart::Text(before), LinkPart::Property(name), LinkPart::Text(after)])
                if relation.by.as_ref().is_some_and(|(by, _)| *by.key == **name) =>
            {
                Some([before.as_str().into(), after.as_str().into()])
            }
            Some(_) => None,
        };
        if path.is_none() {
            self.error(
                relation.span,
                "only a key, or a link with just the key in it, can be read back",
            )
            .help("make the property `readOnly`");
        }
        Type::Link { key: key.into(), to: relation.to, path }
    }

    /// The look-up of the models that a property's keys name.
    pub(super) fn lookup(
        &mut self,
        shape: ShapeId,
        field: &Field,
        model: ShapeId,
        by: Option<&(&'a Field, Source)>,
    ) -> usize {
        let (key, name) = (self.key_type(by).bare().clone(), unescaped(&field.name.field));
        let hook: HookRef = self.hook(
            shape,
            &format!("find_{name}"),
            field.span,
            Signature::Find { key: key.clone(), model },
            Some(&field.key),
        );
        let put = by.map_or(crate::ir::serializers::Put::Nothing, |(by, source)| {
            self.put_value(by, source, &Operand::MODEL)
        });
        let name =
            self.stem(&format!("{}_{name}", self.all[shape].names.stem), &Rc::clone(&field.key));
        self.all.lookups.push(Lookup { name, hook, key, model, put });
        self.all.lookups.len() - 1
    }
}

/// `link` is what a link becomes: its key, or its model.
pub(super) fn conversion(ty: &Type, link: &Conversion) -> Conversion {
    let inner = |inner: &Type| Box::new(conversion(inner, link));
    match ty.bare() {
        Type::Draft { .. } => Conversion::Draft,
        Type::Link { .. } => link.clone(),
        Type::Boxed(ty) => Conversion::Boxed(inner(ty)),
        Type::Nullable(ty) => Conversion::Nullable(inner(ty)),
        Type::List(ty) => Conversion::List(inner(ty)),
        Type::Joined { list, .. } => Conversion::Joined(inner(list)),
        Type::Map(ty) => Conversion::Map(inner(ty)),
        _ => Conversion::Same,
    }
}
