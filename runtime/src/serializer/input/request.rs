//! One request on its way from bytes to a validated input.

use std::sync::Arc;

use super::bulk::BulkOptions;
use super::draft::Reading;
use super::envelope::Contents;
use super::error::InputError;
use super::fields::{Fit, Fitting, Pending, Walk};
use super::nested::{Meant, NestedModels, Siblings};
use super::rules::Action;
use super::target::{Inherited, Mode, Presence, Target};
use super::tree::Node;
use super::valid::{Bulk, Changes, Creation, Patch, Update};
use super::validation::Validation;
use crate::json::limits::StackGuard;
use crate::json::read;
use crate::serializer::convert::Kept;
use crate::serializer::output::{Cursor, Plan};
use crate::{Errors, Fault, Reader};

/// When validation needs the JSON of a request beside its drafts.
#[derive(Clone, Copy, PartialEq)]
pub enum Tracking {
    /// To compare it with the models that it changes.
    Updates,
    /// Also when it creates: to judge the result, or because it may link existing models.
    Always,
}

/// One object at the top of a request.
struct Item<C> {
    /// `None` once a validator has refused it.
    changes: Option<C>,
    /// The index of the model that it means.
    existing: Option<usize>,
    /// `None` if it cannot be checked further.
    mode: Option<Mode>,
    /// Whether it was decoded without a fault.
    is_decoded: bool,
}

/// The drafts of one request, and its faults so far.
pub struct Request<'m, C: Changes> {
    contents: Contents<'m>,
    items: Vec<Item<C>>,
    is_list: bool,
    models: &'m [C::Model],
    /// The indices of the models that a bulk change deletes.
    deletes: Vec<usize>,
    at: Cursor<'m>,
    kept: Kept,
    pending: Pending,
    /// The faults so far.
    pub validation: Validation,
}

#[allow(missing_docs)]
impl<'m, C: Changes> Request<'m, C> {
    /// Decodes as much as can be. Fails only if there is nothing to go on with.
    fn decode(
        plan: &Plan<'m>,
        json: &'m [u8],
        models: &'m [C::Model],
        read: impl FnOnce(&mut Reader<'_>) -> Option<Vec<Item<C>>>,
    ) -> Result<Self, Errors> {
        let contents = Contents::of(read::as_text(json, plan.limits)?, plan.envelope, plan.limits)?;
        let mut reader = Reader::new(contents.text, plan.limits);
        let items = read(&mut reader);
        reader.end();
        let Some(items) = items.filter(|_| reader.is_reading()) else {
            return Err(contents.complete(reader.into_errors(), plan.limits));
        };
        let mut validation = Validation::new(Errors::default(), plan.limits);
        validation.problems = reader.problems;
        let (at, (deletes, kept, pending)) = (plan.root(), Default::default());
        Ok(Self { contents, items, is_list: false, models, deletes, at, kept, pending, validation })
    }

    fn read_item(r: &mut Reader<'_>, reading: Reading, mode: Mode) -> Option<Item<C>> {
        let problems = r.problems.len();
        let mut changes = C::read(r, reading)?;
        let mode = Some(mode).filter(|_| !changes.draft().is_some_and(|draft| draft.is_broken));
        let is_decoded = r.problems.len() == problems;
        Some(Item { changes: Some(changes), existing: None, mode, is_decoded })
    }

    pub fn one(
        plan: &Plan<'m>,
        action: Action,
        model: Option<&'m C::Model>,
        json: &'m [u8],
    ) -> Result<Self, Errors> {
        let mode = match action {
            Action::Create => Mode::Create,
            Action::Replace => Mode::Replace,
            Action::Update => Mode::Update,
        };
        Self::decode(plan, json, model.map_or(&[], std::slice::from_ref), |r| {
            let item = Self::read_item(r, Reading::top(mode == Mode::Update), mode)?;
            Some(vec![Item { existing: model.map(|_| 0), ..item }])
        })
    }

    /// A PATCH of a model that is not at hand. `None` if it has a property that needs the model.
    pub fn patch(plan: &Plan<'m>, json: &'m [u8]) -> Result<Option<Self>, Errors> {
        let request = Self::one(plan, Action::Update, None, json)?;
        let (mut reader, mut needs_model) =
            (Reader::new(request.contents.text, plan.limits), false);
        reader.members(|r, key| {
            let named = C::RULES.iter().find(|rules| rules.key == key && !rules.is_others);
            needs_model |= match named {
                Some(rules) => rules.needs_model,
                None => C::RULES.iter().any(|rules| rules.is_others && rules.needs_model),
            };
            r.skip();
        });
        Ok((!needs_model).then_some(request))
    }

    /// A list of new models.
    pub fn many(plan: &Plan<'m>, json: &'m [u8]) -> Result<Self, Errors> {
        let read =
            |r: &mut Reader<'_>| r.list(|r| Self::read_item(r, Reading::top(false), Mode::Create));
        Ok(Self { is_list: true, ..Self::decode(plan, json, &[], |r| r.drafts(|r| read(r)))? })
    }

    /// A list whose items are matched to models by key.
    pub fn bulk(
        plan: &Plan<'m>,
        options: BulkOptions,
        models: &'m [C::Model],
        json: &'m [u8],
    ) -> Result<Self, Errors> {
        let stored: std::collections::HashSet<String> =
            models.iter().filter_map(C::key_of).collect();
        let item = |r: &mut Reader<'_>| {
            let (start, problems) = (r.start(), r.problems.len());
            if !options.replace && r.has_key::<C>() {
                let item = Self::read_item(r, Reading::top(true).nested(), Mode::Update)?;
                let key = item.changes.as_ref().and_then(C::key).flatten();
                let may_be_new = C::KEY.is_some_and(|(_, is_writable)| is_writable);
                if !(may_be_new && r.is_reading() && key.is_some_and(|key| !stored.contains(&key)))
                {
                    return Some(item);
                }
                // A new model is no patch, so it is read again as a whole input.
                r.problems.truncate(problems);
                r.at = start;
            }
            Self::read_item(r, Reading::ITEM, Mode::Replace)
        };
        let mut request = Self::decode(plan, json, models, |r| r.list(item))?;
        request.is_list = true;
        request.match_keys(options);
        Ok(request)
    }

    fn match_keys(&mut self, options: BulkOptions) {
        let mut models = NestedModels::<C>::default();
        models.push_items(self.models.iter(), NestedModels::push);
        let mut is_named = vec![!options.delete_missing; self.models.len()];
        for (index, item) in
            self.items.iter_mut().enumerate().filter(|(_, item)| item.mode.is_some())
        {
            let mut meant = Some(Meant::New);
            if let Some(key) = item.changes.as_ref().and_then(C::key) {
                self.validation.at_item(index, |v| {
                    meant = key.and_then(|key| models.find(v, Siblings::default(), key))
                });
            }
            match meant {
                Some(Meant::Stored(index)) => {
                    (item.existing, is_named[index]) = (Some(index), true)
                }
                other => item.mode = other.map(|_| Mode::Create),
            }
        }
        self.deletes = (0..is_named.len()).filter(|&index| !is_named[index]).collect();
    }

    /// Calls `visit` for each object that can be checked.
    fn each(&mut self, mut visit: impl FnMut(&mut Item<C>, &mut Validation, Target<'m, C>)) {
        // A future may have moved to another thread since the last time.
        self.validation.stack = StackGuard::new(self.validation.limits.stack_bytes);
        for (index, item) in self.items.iter_mut().enumerate() {
            let Some(mode) = item.mode else { continue };
            let inherited = Inherited { in_patch: mode == Mode::Update, ..Inherited::TOP };
            let presence = if mode == Mode::Update { Presence::Partial } else { Presence::Whole };
            let existing = item.existing.map(|index| &self.models[index]);
            let target = Target::new(existing, mode, self.at, inherited, presence);
            match self.is_list {
                true => self.validation.at_item(index, |v| visit(item, v, target)),
                false => visit(item, &mut self.validation, target),
            }
        }
    }

    /// Calls `gather` for each object, to note the keys that are to be looked up.
    pub fn gather(&mut self, mut gather: impl FnMut(&mut C, &mut Validation)) {
        self.each(|item, v, _| item.changes.iter_mut().for_each(|changes| gather(changes, v)));
    }

    pub fn check(
        &mut self,
        tracking: Tracking,
        mut check: impl FnMut(&mut C, &mut Validation, Target<'m, C>),
    ) {
        if tracking == Tracking::Always || !self.models.is_empty() {
            self.validation.node = Some(Node::parse(self.contents.text, self.validation.limits));
        }
        self.each(|item, v, target| {
            let Some(changes) = &mut item.changes else { return };
            item.is_decoded &= v.passes(|v| check(changes, v, target));
        });
        self.validation.node = None;
    }

    /// Passes each valid value through `validate`. It is for a union, whose variants have no
    /// property that would do so.
    pub fn validate(
        &mut self,
        validate: impl Fn(&mut Validation, C, Option<&'m C::Model>) -> Option<C>,
    ) {
        self.each(|item, v, target| {
            if item.is_decoded {
                item.changes =
                    item.changes.take().and_then(|own| validate(v, own, target.existing));
            }
        });
    }

    /// Checks each value against the type of its field. No hook may change a value after this.
    pub fn fit(&mut self)
    where
        C: Fit,
    {
        self.walk(Walk::Checking);
    }

    fn walk(&mut self, walk: Walk)
    where
        C: Fit,
    {
        let (mut kept, mut pending) =
            (std::mem::take(&mut self.kept), std::mem::take(&mut self.pending));
        let text = self.contents.text;
        self.each(|item, v, _| {
            if let Some(changes) = &mut item.changes {
                changes.fit(&mut Fitting {
                    v,
                    text,
                    kept: &mut kept,
                    pending: &mut pending,
                    walk,
                    first_index: 0,
                });
            }
        });
        (self.kept, self.pending) = (kept, pending);
    }

    fn is_valid(&self) -> bool {
        let v = &self.validation;
        v.found == 0
            && v.problems.is_empty()
            && v.failure.is_none()
            && self.contents.is_valid()
            && self.items.iter().all(|item| item.changes.as_ref().is_some_and(C::is_valid))
    }

    /// The values for the `before-store` hook of this number. A request with a fault has none.
    pub fn before_store<T: 'static>(&mut self, hook: usize) -> Vec<&mut T> {
        let is_valid = self.is_valid();
        let own = self.pending.iter_mut().filter(|(number, _)| is_valid && *number == hook);
        own.filter_map(|(_, value)| value.downcast_mut()).collect()
    }

    /// Puts what these hooks have given into the drafts. If that does not fit, a hook has failed.
    pub fn take_results(&mut self)
    where
        C: Fit,
    {
        if self.is_valid() {
            self.walk(Walk::Replacing);
            let errors = &self.validation.errors;
            let failure =
                || format!("the model cannot hold what `before-store` gave: {errors}").into();
            self.validation.failure = (!errors.is_empty()).then(failure);
        }
    }

    /// The targets of the models that the request deletes.
    pub fn deleted(&self) -> Vec<Target<'m, C>> {
        let target = |&index: &usize| {
            let model = Some(&self.models[index]);
            Target::new(model, Mode::Overwrite, self.at, Inherited::TOP, Presence::Whole)
        };
        self.deletes.iter().map(target).collect()
    }

    /// Each draft with the index of its model, and what is kept for storing them.
    fn finish(mut self) -> Result<(Drafts<C>, Option<Arc<Kept>>), InputError> {
        if let Some(failure) = self.validation.failure.take() {
            return Err(InputError::Hook(failure));
        }
        let limits = self.validation.limits;
        let errors = self.validation.into_errors(self.contents.text);
        let errors = self.contents.complete(errors, limits);
        if !errors.is_empty() || errors.truncated {
            return Err(errors.into());
        }
        let valid = |item: Item<C>| Some((item.changes.filter(C::is_valid)?, item.existing));
        let items: Option<Vec<_>> = self.items.into_iter().map(valid).collect();
        Ok((items.ok_or_else(unreadable)?, (!self.kept.is_empty()).then(|| Arc::new(self.kept))))
    }

    fn finish_one<T>(self, wrap: fn(C, Option<Arc<Kept>>) -> T) -> Result<T, InputError> {
        let (mut items, kept) = self.finish()?;
        items.pop().map(|(changes, _)| wrap(changes, kept)).ok_or_else(unreadable)
    }

    pub fn into_creation(self) -> Result<Creation<C>, InputError> {
        self.finish_one(Creation)
    }

    pub fn into_update(self) -> Result<Update<C>, InputError> {
        self.finish_one(Update)
    }

    pub fn into_patch(self) -> Result<Patch<C>, InputError> {
        self.finish_one(Patch)
    }

    pub fn into_bulk(mut self) -> Result<Bulk<C>, InputError> {
        let deletes = std::mem::take(&mut self.deletes);
        let mut bulk = Bulk { creates: Vec::new(), updates: Vec::new(), deletes };
        let (items, kept) = self.finish()?;
        for (changes, existing) in items {
            match existing {
                Some(index) => bulk.updates.push((index, Update(changes, kept.clone()))),
                None => bulk.creates.push(Creation(changes, kept.clone())),
            }
        }
        Ok(bulk)
    }
}

/// Each with the index of its model.
type Drafts<C> = Vec<(C, Option<usize>)>;

fn unreadable() -> InputError {
    Errors::from(Fault::invalid("The value could not be read.")).into()
}
