//! The stored models inside one property, and where they are among its lists and maps.

use std::cell::Cell;

use indexmap::IndexMap;

use super::nested::{NestedModels, StoredModel};
use super::valid::Changes;
use crate::serializer::convert::{KeyText, key_text};
use crate::serializer::output::json_column::{Nests, NestsProperty};
use crate::serializer::output::{Same, Writes};

/// One value of the stored property: a model, a list, a map, or nothing.
#[derive(Default)]
pub(crate) struct Layout {
    kind: Kind,
    /// The index of the first model in it.
    pub(crate) first_model: usize,
    /// The request cannot reach it: a `filter` hides it, or a patch does not name its key.
    pub(crate) stays: Cell<bool>,
}

#[derive(Default)]
enum Kind {
    #[default]
    Nothing,
    /// The one at `first_model`.
    Model,
    Items(Box<[Layout]>),
    Entries(Box<IndexMap<String, Layout>>),
}

impl Layout {
    #[inline]
    pub(crate) fn model(&self) -> Option<usize> {
        matches!(self.kind, Kind::Model).then_some(self.first_model)
    }

    #[inline]
    pub(crate) fn items(&self) -> &[Self] {
        if let Kind::Items(items) = &self.kind { items } else { &[] }
    }

    pub(crate) fn entries(&self) -> Option<&IndexMap<String, Self>> {
        if let Kind::Entries(entries) = &self.kind { Some(entries) } else { None }
    }

    /// Calls `visit` with the index of each model that the request can reach.
    pub(crate) fn reachable(&self, visit: &mut dyn FnMut(usize)) {
        match &self.kind {
            _ if self.stays.get() => {}
            Kind::Nothing => {}
            Kind::Model => visit(self.first_model),
            Kind::Items(items) => items.iter().for_each(|item| item.reachable(visit)),
            Kind::Entries(all) => all.values().for_each(|value| value.reachable(visit)),
        }
    }
}

#[allow(missing_docs)]
impl<'m, C: Changes> NestedModels<'m, C> {
    /// Adds a stored model.
    #[inline]
    pub fn push(&mut self, model: &'m C::Model) {
        self.push_field::<Same>(model);
    }

    /// Adds the model that a field holds.
    #[inline(always)]
    pub fn push_field<How>(&mut self, field: &'m (impl Nests<C::Model, How> + ?Sized)) {
        match field.nested() {
            Ok(None) => {}
            Ok(Some(model)) => {
                self.layout.kind = Kind::Model;
                self.models.push(StoredModel { model, place: None, meant_in: Cell::new(None) });
            }
            Err(error) => self.failure.set(Some(error)),
        }
    }

    /// Like `push_field`, with the names that an error of the compiler is to give.
    #[inline(always)]
    pub fn push_property<Schema, Property, How>(
        &mut self,
        field: &'m (impl NestsProperty<Schema, Property, C::Model, How> + ?Sized),
    ) {
        self.push_field(field);
    }

    /// Adds the models in a stored list.
    #[inline]
    pub fn push_items<T>(&mut self, items: impl Iterator<Item = T>, push: impl Fn(&mut Self, T)) {
        self.models.reserve(items.size_hint().0);
        let item = |(place, item)| {
            let layout = self.layout_of(|models| push(models, item));
            if let Some(index) = layout.model() {
                self.models[index].place = Some(place);
            }
            layout
        };
        let layouts = items.enumerate().map(item).collect();
        self.layout.kind = Kind::Items(layouts);
    }

    /// Adds the models in a stored map.
    pub fn push_entries<K: Writes<KeyText, How>, T, How>(
        &mut self,
        entries: impl Iterator<Item = (K, T)>,
        push: impl Fn(&mut Self, T),
    ) {
        let entry = |(key, value): (K, T)| {
            Ok((key_text(&key)?, self.layout_of(|models| push(models, value))))
        };
        match entries.map(entry).collect::<Result<_, crate::EncodeError>>() {
            Ok(layouts) => self.layout.kind = Kind::Entries(Box::new(layouts)),
            Err(error) => self.failure.set(Some(error.into())),
        }
    }

    #[inline(always)]
    fn layout_of(&mut self, push: impl FnOnce(&mut Self)) -> Layout {
        let first_model = self.models.len();
        push(self);
        Layout { first_model, ..std::mem::take(&mut self.layout) }
    }
}
