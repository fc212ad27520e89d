//! The models of schemas that name none, and hold one that does.
//!
//! The plain type of a page has plain books, and the serializer of a book writes the application's.
//! So the page's serializer gets a copy of the plain type, `PageModel`, which has those.

use std::collections::HashSet;

use super::Builder;
use super::positions::Held;
use crate::config::Change;
use crate::ir::names::Case;
use crate::ir::{Body, Contents, Field, Position, Type, TypeId};
use crate::rust::unescaped;
use crate::serializers::{GeneratedModel, Matching, Model, SerializerId, ValueType};

/// Whether a reply reads a property from the field of its name, as that is.
fn is_read_from_its_field(field: &Field) -> bool {
    let settings = &field.rules.settings;
    let is_computed = settings.computed.as_ref().is_some_and(|own| own.0.is_some());
    !is_computed && settings.source.is_none() && settings.relation.is_none()
}

impl<'a> Builder<'a> {
    pub(super) fn find_generated_models(&mut self) {
        let module = self.module;
        let mut candidates = module.in_order();
        candidates.retain(|id| {
            let origin = &module[*id].origin;
            origin.is_served
                && origin.settings.model.is_none()
                && self.holders.own_models.contains(id)
        });
        loop {
            let before = self.all.generated_models.len();
            for &id in &candidates {
                if !self.all.generated_models.contains_key(&id) && self.needs_a_model(id) {
                    self.all.generated_models.insert(id, GeneratedModel::default());
                }
            }
            if self.all.generated_models.len() == before {
                return;
            }
        }
    }

    fn needs_a_model(&mut self, id: TypeId) -> bool {
        let is_tuple = matches!(self.module[id].body, Body::Tuple(_));
        let holds_anywhere = self.options.edition().has(Change::ModelsAnywhere);
        self.positions_in(id).into_iter().any(|(position, field)| {
            let is_plain_in_edition_1 = (is_tuple || field.is_some_and(|own| own.others.is_some()))
                && position.ty.named().is_none_or(|held| !self.holders.rules.contains(&held));
            (holds_anywhere || !is_plain_in_edition_1)
                && field.is_none_or(is_read_from_its_field)
                && self.leads_to_a_model(&position)
        })
    }

    /// In the order of `Body::types`, each with its property if it is one.
    fn positions_in(&self, id: TypeId) -> Vec<(Position<'a>, Option<&'a Field>)> {
        let module = self.module;
        let others = module[id].properties.iter().filter(|field| field.others.is_some());
        let fields =
            module.fields(id).iter().chain(others).map(|own| (Position::of(own), Some(own)));
        fields.chain(module.parts(id).into_iter().map(|part| (part, None))).collect()
    }

    fn leads_to_a_model(&mut self, position: &Position<'a>) -> bool {
        if !position.ty.is_nullable() && self.has_codec(position) {
            return false;
        }
        match self.contents(position) {
            Contents::Leaf | Contents::Enum(_) | Contents::Joined { .. } => false,
            Contents::Object(id) | Contents::Union(id, _) | Contents::Tuple(id, _) => {
                self.all.generated_models.contains_key(&id) || self.has_another_type_for_model(id)
            }
            Contents::Newtype(id, same) => {
                self.inside(id, |builder| builder.leads_to_a_model(&same))
            }
            Contents::Nullable(inner)
            | Contents::Boxed(inner)
            | Contents::List(inner)
            | Contents::Array(inner, _)
            | Contents::Map(inner) => self.leads_to_a_model(&inner),
        }
    }

    /// Like `codec`, but it does not count as honoured.
    fn has_codec(&mut self, position: &Position<'a>) -> bool {
        let honoured = std::mem::take(&mut self.honoured);
        let has_one = self.codec(position).is_some();
        self.honoured = honoured;
        has_one
    }

    /// A `model` may be the generated type itself. Edition 1 takes it to be if its path has the
    /// name of the generated file, since a program may pass the plain type of the parent.
    fn has_another_type_for_model(&self, id: TypeId) -> bool {
        let def = &self.module[id];
        let file = self.options.output.as_ref().and_then(|path| path.file_stem()?.to_str());
        let file = file.filter(|_| !self.options.edition().has(Change::ModelsAnywhere));
        def.origin.settings.model.as_ref().is_some_and(|model| {
            let path = model.0.to_string();
            let mut names = path.rsplit(" :: ");
            names.next() != Some(&def.name)
                || names.next().is_some_and(|parent| {
                    Some(parent) != file && path != format!("super :: {}", def.name)
                })
        })
    }

    /// For the slots or the additional properties of a serializer's generated type.
    pub(super) fn held_in_generated(&self, serializer: SerializerId) -> Held {
        let has_copy = self.all.generated_models.contains_key(&self.all[serializer].wire);
        if has_copy { Held::AsModels } else { Held::AsPlainTypes }
    }

    /// The type that the model of `id` has for the field, map, variant or slot at an index.
    pub(super) fn type_in_model(&mut self, id: TypeId, index: usize) -> Option<ValueType> {
        let (position, field) = self.positions_in(id).into_iter().nth(index)?;
        let plain = ValueType::Wire(position.ty.clone());
        if !self.all.generated_models.contains_key(&id) {
            return Some(plain);
        }
        let settings = field.map(|field| &field.rules.settings);
        if settings
            .is_some_and(|own| own.link.is_some() || own.computed.iter().any(|own| own.0.is_some()))
        {
            return None;
        }
        let is_copied =
            field.is_none_or(is_read_from_its_field) && self.leads_to_a_model(&position);
        Some(if is_copied { self.with_models(&position) } else { plain })
    }

    fn with_models(&mut self, position: &Position<'a>) -> ValueType {
        match self.contents(position) {
            Contents::Object(id) | Contents::Union(id, _) | Contents::Tuple(id, _) => {
                ValueType::Model(self.serializer(id))
            }
            Contents::Newtype(id, same) => self.inside(id, |builder| builder.with_models(&same)),
            Contents::Nullable(inner) => ValueType::Nullable(self.with_models(&inner).into()),
            Contents::Boxed(inner) => ValueType::Boxed(self.with_models(&inner).into()),
            Contents::List(item) => {
                ValueType::List(self.with_models(&item).into(), Matching::ByKey)
            }
            Contents::Array(item, length) => {
                ValueType::Array(self.with_models(&item).into(), length)
            }
            Contents::Map(value) => {
                ValueType::Map { value: self.with_models(&value).into(), is_patch: false }
            }
            Contents::Leaf | Contents::Enum(_) | Contents::Joined { .. } => {
                ValueType::Wire(Type::clone(position.ty))
            }
        }
    }

    /// Names the copies that some serializer has for its model, and drops the others.
    pub(super) fn finish_generated_models(&mut self) {
        let serializer_of = |id: TypeId| self.known.get(&(id, Model::Plain(id))).copied();
        let is_nested = |own: SerializerId| self.all[own].input.iter().any(|input| input.is_nested);
        let ids = self.all.generated_models.keys();
        let used: Vec<(TypeId, bool)> =
            ids.filter_map(|&id| Some((id, is_nested(serializer_of(id)?)))).collect();
        // Validation clones a nested model, and so all that it holds.
        let mut cloned: HashSet<TypeId> = HashSet::new();
        let mut pending: Vec<TypeId> =
            used.iter().filter(|(_, is_nested)| *is_nested).map(|(id, _)| *id).collect();
        while let Some(id) = pending.pop() {
            if self.module[id].origin.settings.model.is_none() && cloned.insert(id) {
                pending.extend(self.module[id].body.types().into_iter().filter_map(Type::named));
            }
        }
        let finish = |(id, _): (TypeId, bool)| {
            let def = &self.module[id];
            let wish = format!("{}Model", unescaped(self.module.spoken_name(id)));
            let name = self.types.take(Case::Type, &[wish], &def.origin.place.describe());
            let types =
                (0..def.body.types().len()).map(|index| self.type_in_model(id, index)).collect();
            (id, GeneratedModel { name, types, is_clone: cloned.contains(&id) })
        };
        self.all.generated_models = used.into_iter().map(finish).collect();
    }
}
