//! The properties whose values no two models may share.

use std::rc::Rc;

use super::Lowering;
use super::members::Origin;
use super::values::{Missing, follow};
use crate::ir::Type;
use crate::ir::serializers::{Entry, Input, Operand, ShapeId, Signature, Unique, UniquePart};
use crate::load::Span;
use crate::rust::unescaped;
use crate::schema::settings::{self, Located};

impl Lowering<'_> {
    pub(super) fn uniques(&mut self, shape: ShapeId, input: &Input) -> Vec<usize> {
        let mut uniques = Vec::new();
        for field in self.fields(shape) {
            if let Some(unique) = self
                .heed(&field.settings.unique)
                .filter(|unique| unique.value != settings::Unique::No)
            {
                let message = field
                    .messages()
                    .iter()
                    .find(|(code, _)| &**code == "unique")
                    .map(|(_, message)| Rc::clone(message));
                let names = [Located { value: Rc::clone(&field.key), span: unique.span }];
                uniques.extend(self.unique(
                    shape,
                    input,
                    &names,
                    unique.span,
                    unique.value == settings::Unique::IgnoringCase,
                    message,
                ));
            }
        }
        for together in
            self.heed(&self.settings(shape).unique_together).into_iter().flat_map(|all| &all.value)
        {
            let names = together.fields.as_ref().map_or(&[][..], |names| &names.value);
            let message = together.message.as_ref().map(|message| Rc::clone(&message.value));
            uniques.extend(self.unique(
                shape,
                input,
                names,
                together.span,
                settings::is_on(&together.ignore_case),
                message,
            ));
        }
        uniques
    }

    fn unique(
        &mut self,
        shape: ShapeId,
        input: &Input,
        names: &[Located<Rc<str>>],
        span: Span,
        ignores_case: bool,
        message: Option<Rc<str>>,
    ) -> Option<usize> {
        let entries = self.entries_named(shape, input, names);
        let parts: Option<Vec<UniquePart>> = entries
            .iter()
            .map(|&entry| self.unique_part(shape, entry, &input.entries[entry]))
            .collect();
        let Some(parts) = parts.filter(|_| (1..=6).contains(&names.len())) else {
            self.error(span, "one to six scalar properties can be unique together, each stored, and with no codec");
            return None;
        };
        let words = entries
            .iter()
            .map(|&entry| unescaped(&input.entries[entry].name))
            .collect::<Vec<_>>()
            .join("_and_");
        let signature = Signature::Taken(parts.iter().map(|part| part.ty.clone()).collect());
        let hook = self.hook(shape, &format!("taken_{words}"), span, signature, Some(&names[0]));
        let name = self.stem(&format!("{}_taken_{words}", self.all[shape].names.stem), &words);
        self.all.uniques.push(Unique { name, hook, parts, ignores_case, message });
        Some(self.all.uniques.len() - 1)
    }

    fn unique_part(&mut self, shape: ShapeId, index: usize, entry: &Entry) -> Option<UniquePart> {
        let field = self.fields(shape).iter().find(|field| field.key == entry.key)?;
        let is_scalar = |layer: &Type| !matches!(layer, Type::Coded(..) | Type::Draft { .. });
        let Origin::Source(source) = self.origin(shape, field) else { return None };
        if entry.stores.is_empty() || entry.ty.has_many() || !entry.ty.layers().all(is_scalar) {
            return None;
        }
        let Some(relation) = self.relation(field) else {
            return Some(UniquePart {
                entry: index,
                ty: self.wire_type(field.ty.non_null()).bare().clone(),
                put: self.put_value(field, &source, &Operand::MODEL),
            });
        };
        let (by, by_source) = relation.by.as_ref()?;
        let put = match &relation.keys.key {
            Some(key) => follow(&Operand::MODEL, key, Some(&Missing::null()), |from| {
                self.put_bare_key(&relation, from)
            }),
            None => follow(&Operand::MODEL, &source, Some(&Missing::null()), |from| {
                self.put_value(by, by_source, &from)
            }),
        };
        Some(UniquePart {
            entry: index,
            ty: self.key_type(relation.by.as_ref()).bare().clone(),
            put,
        })
    }
}
