//! The properties whose values no two models may share.

use std::rc::Rc;

use super::Builder;
use crate::ir::Type;
use crate::load::Span;
use crate::rust::unescaped;
use crate::schema::settings::{self, Located};
use crate::serializers::{Input, Property, SerializerId, Signature, Unique, UniqueSet, ValueType};

/// What the spec says of one set.
struct Asked<'n> {
    names: &'n [Located<Rc<str>>],
    span: Span,
    ignores_case: bool,
    message: Option<Rc<str>>,
}

impl Builder<'_> {
    pub(super) fn uniques(&mut self, serializer: SerializerId, input: &Input) -> Vec<UniqueSet> {
        let mut sets = Vec::new();
        for field in self.fields(serializer) {
            let unique = self.honour(&field.rules.settings.unique);
            if let Some(unique) = unique.filter(|unique| unique.value != settings::Unique::No) {
                let message = field.messages().into_iter().find(|(code, _)| &**code == "unique");
                let asked = Asked {
                    names: &[Located { value: Rc::clone(&field.key), span: unique.span }],
                    span: unique.span,
                    ignores_case: unique.value == settings::Unique::IgnoringCase,
                    message: message.map(|(_, message)| message),
                };
                sets.extend(self.unique_set(serializer, input, asked));
            }
        }
        for together in self
            .honour(&self.settings(serializer).unique_together)
            .into_iter()
            .flat_map(|all| &all.0)
        {
            let asked = Asked {
                names: together.fields.as_ref().map_or(&[], |names| &names.value),
                span: together.span,
                ignores_case: settings::is_on(&together.ignore_case),
                message: together.message.as_deref().cloned(),
            };
            sets.extend(self.unique_set(serializer, input, asked));
        }
        sets
    }

    fn unique_set(
        &mut self,
        serializer: SerializerId,
        input: &Input,
        asked: Asked<'_>,
    ) -> Option<UniqueSet> {
        let Asked { names, span, ignores_case, message } = asked;
        let properties = self.settable(serializer, input, names);
        let types: Option<Vec<Type>> =
            properties.iter().map(|&index| unique_type(&input.properties[index])).collect();
        let Some(types) = types.filter(|_| (1..=6).contains(&names.len())) else {
            self.error(span, "one to six scalar properties can be unique together, each stored, and with no codec");
            return None;
        };
        let words: Vec<&str> =
            properties.iter().map(|&index| unescaped(&input.properties[index].name)).collect();
        let (words, signature) = (words.join("_and_"), Signature::Taken(types.clone()));
        let hook =
            self.hook(serializer, &format!("taken_{words}"), span, signature, Some(&names[0]));
        // Schemas that inherit the hook share its table, so their values clash with one another.
        let is_shared = |other: &Unique| {
            other.hook.owner == hook.owner
                && other.hook.name == hook.name
                && other.ignores_case == ignores_case
        };
        let unique = self.all.uniques.iter().position(is_shared).unwrap_or_else(|| {
            let name =
                self.stem(&format!("{}_taken_{words}", self.all[serializer].names.stem), &words);
            self.all.uniques.push(Unique { name, hook: hook.clone(), types, ignores_case });
            self.all.uniques.len() - 1
        });
        Some(UniqueSet { unique, properties, message })
    }
}

/// The type of a property's value if that is not null; of a relation, of its key.
fn unique_type(property: &Property) -> Option<Type> {
    match property.draft.as_ref().filter(|draft| !draft.stores.is_empty())?.ty.non_null() {
        ValueType::Wire(ty) | ValueType::Link { key: ty, .. } => Some(ty.bare().clone()),
        _ => None,
    }
}
