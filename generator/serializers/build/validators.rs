//! The `validate` hooks at each position of a property. All belong to the object that has the
//! property, and get its existing model.

use std::rc::Rc;

use super::Builder;
use super::value_types::Context;
use crate::ir::{Contents, Position, TypeId};
use crate::serializers::{SerializerId, Signature, Validation, ValueType};

/// Unions of unions can have more positions than anyone can generate code for.
const MAX_DEPTH: usize = 8;

/// The property whose values are validated.
#[derive(Clone, Copy)]
pub(super) struct Owner<'k> {
    pub(super) serializer: SerializerId,
    pub(super) key: Option<&'k Rc<str>>,
}

/// Which type a draft has for the value at a position.
#[derive(Clone, Copy)]
pub(super) enum Typed<'r, 'a> {
    /// That of `value_type`.
    AsDraft(Context<'r, 'a>),
    /// The generated one, because it is inside a generated union or tuple.
    AsGenerated,
}

impl<'a> Builder<'a> {
    /// `None` if there is no hook in the value.
    pub(super) fn validation(
        &mut self,
        owner: Owner<'_>,
        position: &Position<'a>,
        typed: Typed<'_, 'a>,
    ) -> Option<Validation> {
        let (module, graph) = (self.module, self.graph);
        let first = position
            .all(module, graph)
            .into_iter()
            .find_map(|(_, own)| own.settings(graph).validate)?;
        let contents = position.contents(module, graph);
        let is_opaque = match typed {
            Typed::AsDraft(context) if !position.ty.is_nullable() => {
                self.codec(position).is_some()
                    || (context.relation.is_some() && self.items(position).is_none())
            }
            Typed::AsDraft(_) | Typed::AsGenerated => false,
        };
        if let Contents::Newtype(id, _) | Contents::Union(id, _) | Contents::Tuple(id, _) = contents
            && !is_opaque
            && (self.open.contains(&id) || self.open.len() > MAX_DEPTH)
        {
            self.error(
                first.span,
                "`validate` cannot be followed through a list or a union that holds itself",
            )
            .help("put it on the whole property");
            return None;
        }
        let inner = |builder: &mut Self, position: &Position<'a>| {
            builder.validation(owner, position, typed).map(Box::new)
        };
        let inside = match contents {
            _ if is_opaque => None,
            Contents::Leaf | Contents::Enum(_) | Contents::Object(_) => None,
            // The hooks are for what is inside these two.
            Contents::Nullable(same) => return inner(self, &same).map(Validation::Nullable),
            Contents::Newtype(id, same) => {
                let inside = self.inside(id, |builder| inner(builder, &same))?;
                return Some(match typed {
                    Typed::AsDraft(_) => *inside,
                    Typed::AsGenerated => Validation::Newtype(id, inside),
                });
            }
            Contents::Boxed(same) => inner(self, &same.settled()).map(Validation::Boxed),
            Contents::Joined { list, .. } => inner(self, &list.settled()).map(Validation::Joined),
            Contents::List(item) => inner(self, &item).map(Validation::Items),
            Contents::Array(item, _) if self.typed(position, typed).holds_drafts() => {
                inner(self, &item).map(Validation::Items)
            }
            Contents::Array(item, _) => inner(self, &item).map(Validation::Array),
            Contents::Map(value) => inner(self, &value).map(Validation::Entries),
            Contents::Union(id, _) | Contents::Tuple(id, _) => {
                let serializer = self.typed(position, typed).nested();
                self.validation_of_parts(owner, id, serializer)
            }
        };
        let settings = position.settings(graph);
        if settings.validate.is_none() {
            return inside;
        }
        let ty = self.typed(position, typed).rust_type();
        let length = match ty {
            ValueType::Array(_, length) if ty.holds_drafts() => Some(length),
            _ => None,
        };
        let hooks = self.named_hooks(
            owner.serializer,
            &settings.validate,
            &Signature::Validate(ty),
            owner.key,
        );
        Some(Validation::Hooks { inside: inside.map(Box::new), hooks, length })
    }

    fn typed(&mut self, position: &Position<'a>, typed: Typed<'_, 'a>) -> ValueType {
        match typed {
            Typed::AsDraft(context) => self.value_type(position, context),
            Typed::AsGenerated => ValueType::Wire(position.ty.clone()),
        }
    }

    /// For the union or tuple `ty`, or with `serializer` for its draft.
    pub(super) fn validation_of_parts(
        &mut self,
        owner: Owner<'_>,
        ty: TypeId,
        serializer: Option<SerializerId>,
    ) -> Option<Validation> {
        let typed = serializer.map_or(Typed::AsGenerated, |own| {
            Typed::AsDraft(Context::of_part(self.held_in_parts(own)))
        });
        let parts: Vec<Option<Validation>> = self.inside(ty, |builder| {
            let parts = builder.module.parts(ty);
            parts.iter().map(|part| builder.validation(owner, part, typed)).collect()
        });
        parts.iter().any(Option::is_some).then_some(Validation::Parts { ty, serializer, parts })
    }
}
