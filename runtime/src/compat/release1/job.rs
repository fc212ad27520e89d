//! One request on its way from bytes to a validated input.

use super::known::{Known, Meant};
use super::steps::Scene;
use crate::json::read;
use crate::serializer::input::{
    Action, Bulk, BulkOptions, Changes, Creation, InputError, Reading, Update, Validation,
};
use crate::serializer::output::Plan;
use crate::{Errors, Fault, Limits, Reader};

/// One object at the top of a request.
struct Item<C> {
    changes: C,
    /// The index of the model that it means.
    existing: Option<usize>,
    /// `None` if it cannot be checked further.
    action: Option<Action>,
}

/// The drafts of one request, and its faults so far.
pub struct Job<'m, C: Changes> {
    items: Vec<Item<C>>,
    is_list: bool,
    models: &'m [C::Model],
    view: usize,
    /// The faults so far.
    pub validation: Validation,
}

/// Decodes as much as can be. Fails only if there is nothing to go on with.
fn decode<T>(
    json: &[u8],
    limits: Limits,
    read: impl FnOnce(&mut Reader<'_>) -> Option<T>,
) -> Result<(T, Validation), Errors> {
    let mut reader = Reader::new(read::as_text(json, limits)?, limits);
    let value = read(&mut reader);
    reader.end();
    match value {
        Some(value) if reader.is_reading() => {
            let mut validation = Validation::new(limits);
            if !reader.problems.is_empty() {
                let errors = reader.into_errors();
                if errors.truncated {
                    return Err(errors);
                }
                errors.into_iter().for_each(|fault| validation.report(fault));
            }
            Ok((value, validation))
        }
        _ => Err(reader.into_errors()),
    }
}

#[allow(missing_docs)]
impl<'m, C: Changes> Job<'m, C> {
    pub fn one(
        plan: &Plan<'_>,
        action: Action,
        model: Option<&'m C::Model>,
        json: &[u8],
    ) -> Result<Self, Errors> {
        let reading = Reading::top(action == Action::Update);
        let (mut changes, validation) = decode(json, plan.limits, |r| C::read(r, reading))?;
        let action = Some(action).filter(|_| !changes.draft().is_some_and(|draft| draft.is_broken));
        let items = vec![Item { changes, existing: model.map(|_| 0), action }];
        Ok(Self {
            items,
            is_list: false,
            models: model.map_or(&[], std::slice::from_ref),
            view: plan.view,
            validation,
        })
    }

    /// Without `options`, every item is a new model.
    pub fn many(
        plan: &Plan<'_>,
        options: Option<BulkOptions>,
        models: &'m [C::Model],
        json: &[u8],
    ) -> Result<Self, Errors> {
        let mut known = Known::list(models.iter().collect());
        let replaces = options.is_none_or(|options| options.replace);
        let item = |r: &mut Reader<'_>| {
            let has_key = |(name, _)| r.look_at(name, |r| Some(r.peek() != b'n')) == Some(true);
            let partial = !replaces && C::KEY.is_some_and(has_key);
            C::read(r, Reading { partial, keyed: options.is_some(), in_patch: false })
        };
        let (drafts, mut validation) = decode(json, plan.limits, |r| r.list(item))?;
        let mut items = Vec::with_capacity(drafts.len());
        for (index, mut changes) in drafts.into_iter().enumerate() {
            let mut meant =
                Some(Meant::New).filter(|_| !changes.draft().is_some_and(|draft| draft.is_broken));
            if meant.is_some() && options.is_some() {
                validation.at(&index.to_string(), |v| meant = known.find(v, &changes));
            }
            let existing = if let Some(Meant::Current(index)) = meant { Some(index) } else { None };
            let on_existing = if replaces { Action::Replace } else { Action::Update };
            items.push(Item {
                changes,
                existing,
                action: meant.map(|_| existing.map_or(Action::Create, |_| on_existing)),
            });
        }
        Ok(Self { items, is_list: true, models, view: plan.view, validation })
    }

    /// Calls `visit` for each object that can be checked.
    pub fn each(&mut self, mut visit: impl FnMut(&mut C, &mut Validation, Scene<'m, C::Model>)) {
        for (index, item) in self.items.iter_mut().enumerate() {
            let Some(action) = item.action else { continue };
            let scene = Scene {
                action,
                existing: item.existing.map(|index| &self.models[index]),
                view: self.view,
            };
            if self.is_list {
                self.validation
                    .at(itoa::Buffer::new().format(index), |v| visit(&mut item.changes, v, scene));
            } else {
                visit(&mut item.changes, &mut self.validation, scene);
            }
        }
    }

    fn finish(mut self) -> Result<Vec<Item<C>>, InputError> {
        // It has no faults of decoding left, which would need the text.
        let errors = self.validation.take_errors("").map_err(InputError::Hook)?;
        if errors.is_empty() && !errors.truncated { Ok(self.items) } else { Err(errors.into()) }
    }

    fn finish_one(self) -> Result<C, InputError> {
        let item = self
            .finish()?
            .pop()
            .ok_or_else(|| Errors::from(Fault::invalid("Expected an object.")))?;
        Ok(item.changes)
    }

    pub fn into_creation(self) -> Result<Creation<C>, InputError> {
        self.finish_one().map(|changes| Creation(changes, None))
    }

    pub fn into_update(self) -> Result<Update<C>, InputError> {
        self.finish_one().map(|changes| Update(changes, None))
    }

    pub fn into_bulk(self, options: BulkOptions) -> Result<Bulk<C>, InputError> {
        let mut is_named = vec![!options.delete_missing; self.models.len()];
        let mut bulk = Bulk { creates: Vec::new(), updates: Vec::new(), deletes: Vec::new() };
        for Item { changes, existing, .. } in self.finish()? {
            match existing {
                Some(index) => {
                    is_named[index] = true;
                    bulk.updates.push((index, Update(changes, None)));
                }
                None => bulk.creates.push(Creation(changes, None)),
            }
        }
        bulk.deletes = (0..is_named.len()).filter(|&index| !is_named[index]).collect();
        Ok(bulk)
    }
}
