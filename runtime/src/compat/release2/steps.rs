//! The steps that name a property by its index in `Changes::RULES`.
#![allow(missing_docs)]

use crate::json::check::Check;
use crate::json::write::recording::Extent;
use crate::serializer::convert::Proof;
use crate::serializer::input::fields::{FitsProperty, assigned};
use crate::serializer::input::keep::Keep;
use crate::serializer::input::property::Property;
use crate::serializer::input::snapshot::StoredObject;
use crate::serializer::input::{
    Changes, Column, Following, Given, PropertyRules, Scope, Target, UniqueValue, Validation,
    present,
};
use crate::serializer::output::Cursor;
use crate::{Decode, Reader, Writer};

fn row(rules: &[PropertyRules], index: usize) -> PropertyRules {
    PropertyRules { index, ..rules[index] }
}

impl PropertyRules {
    pub const fn new(key: &'static str) -> Self {
        crate::serializer::input::rules(0, key)
    }

    pub const fn needs_model(self) -> Self {
        Self { needs_model: true, ..self }
    }
}

impl Validation {
    pub fn property<'p, 's, C: Changes, T>(
        &'p mut self,
        target: Target<'s, C>,
        index: usize,
        given: &'p mut Given<T>,
    ) -> Property<'p, 's, C, T> {
        target.property_at(self, (index, &C::RULES[index]), given)
    }

    pub fn finish_object<C: Changes>(
        &mut self,
        target: Target<'_, C>,
        extent: Extent,
        check: Option<Check>,
    ) {
        let read_only = C::RULES.iter().filter(|rules| rules.writable_on.is_empty());
        let read_only: Vec<&str> = read_only.map(|rules| rules.key).collect();
        self.finish(&target, Following::FurtherOut, (&read_only, extent), check);
    }

    pub fn guard_removal<C: Changes>(
        &mut self,
        target: Target<'_, C>,
        index: usize,
        is_visible: impl FnOnce(&C::Model) -> bool,
        is_permitted: impl FnOnce(&C::Model) -> bool,
    ) {
        target.guard_removal(self, &row(C::RULES, index), is_visible, is_permitted);
    }
}

#[doc(hidden)]
impl Reader<'_> {
    pub fn given<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Given<T> {
        filled(|field| self.property(field, read))
    }

    pub fn mergeable<T>(
        &mut self,
        partial: bool,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Given<T> {
        filled(|field| self.merged(field, partial, read))
    }

    pub fn restricted<T>(&mut self, read: impl FnOnce(&mut Self) -> Given<T>) -> Given<T> {
        filled(|field| self.ignorable(field, |r, field| *field = read(r)))
    }
}

fn filled<T>(fill: impl FnOnce(&mut Given<T>)) -> Given<T> {
    let mut field = Given::default();
    fill(&mut field);
    field
}

impl<'s, C: Changes> Target<'s, C> {
    pub fn inside(&self, index: usize) -> Scope<'s> {
        self.held_in(&C::RULES[index])
    }
}

impl<U: Decode + Clone> UniqueValue<U> {
    pub fn stored<C: Changes>(target: Target<'_, C>, index: usize) -> Self {
        Self::held(&target, &row(C::RULES, index))
    }

    pub fn new<C: Changes, T>(
        target: Target<'_, C>,
        index: usize,
        given: &Given<T>,
        part: impl FnOnce(&T) -> Option<&U>,
    ) -> Self {
        Self::of(&target, &row(C::RULES, index), given, part)
    }
}

/// An object whose stored properties are being written.
pub struct Rows<'o, 'w>(&'o mut StoredObject<'w>, &'static [PropertyRules]);

#[doc(hidden)]
impl Writer {
    pub fn stored_object(
        &mut self,
        at: Cursor<'_>,
        only: Option<usize>,
        rules: &'static [PropertyRules],
        write: impl FnOnce(&mut Rows<'_, '_>),
    ) {
        self.stored_members(at, only, |object| write(&mut Rows(object, rules)));
    }
}

impl Rows<'_, '_> {
    pub fn property(&mut self, index: usize, write: impl FnOnce(&mut Writer)) {
        self.0.property(&row(self.1, index), write);
    }

    pub fn computed(&mut self, index: usize) {
        self.0.computed(&row(self.1, index));
    }

    pub fn others<'m, T: 'm>(
        &mut self,
        index: usize,
        entries: impl IntoIterator<Item = (&'m String, &'m T)>,
        write: impl Fn(&mut Writer, &'m T),
    ) {
        self.0.others(&row(self.1, index), entries, write);
    }
}

#[doc(hidden)]
impl<T> Given<T> {
    /// Like `take`, with the parts of the stored map or list that stay.
    pub fn take_update(&mut self) -> Option<(T, Keep)> {
        let keep =
            self.split().1.map_or(Keep::Nothing, |details| std::mem::take(&mut details.keep));
        Some((self.take()?, keep))
    }

    /// For a property that validation has required.
    pub fn take_required(&mut self) -> T {
        present(self.take())
    }
}

impl<C: Changes, Schema, Property, S> Column<C, Schema, Property, S> {
    pub const fn at(key: &'static str) -> Self {
        crate::serializer::input::column(key)
    }

    pub fn apply<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        given: &mut Given<D>,
        field: &mut T,
        proof: Proof<'_>,
    ) {
        self.store(given.taken(), field, proof);
    }

    pub fn apply_some<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        given: &mut Given<Option<D>>,
        field: &mut T,
        proof: Proof<'_>,
    ) {
        self.store_some(given.taken(), field, proof);
    }

    pub fn stored_as<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        value: D,
        proof: Proof<'_>,
        _: fn(&mut C::Model, T),
    ) -> T {
        T::stored(value, proof)
    }

    pub fn changed<D, T: FitsProperty<Schema, Property, S, D, How>, How>(
        self,
        field: T,
        value: D,
        keep: &Keep,
        proof: Proof<'_>,
    ) -> T {
        assigned(field, value, keep, proof)
    }
}
