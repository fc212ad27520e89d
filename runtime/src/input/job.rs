//! One request on its way from bytes to a validated input.

use std::fmt;

use super::nested::{Known, Meant, Reading};
use super::valid::{Bulk, Changes, Creation, Update};
use super::validation::{Action, Scene, Validation};
use crate::output::Plan;
use crate::{Decode, EncodeError, Errors, Fault, HookError, Limits, Reader, read};

/// Why a request was not turned into a validated input.
#[derive(Debug)]
pub enum InputError {
    /// The request has faults. They are for the client.
    Invalid(Errors),
    /// A hook failed. That is for the application, and says nothing about the request.
    Hook(HookError),
}

impl From<Errors> for InputError {
    fn from(errors: Errors) -> Self {
        Self::Invalid(errors)
    }
}

/// A value that was built by hand holds what JSON cannot.
impl From<EncodeError> for InputError {
    fn from(error: EncodeError) -> Self {
        Self::Invalid(error.into_fault().into())
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(errors) => errors.fmt(f),
            Self::Hook(error) => write!(f, "a hook failed: {error}"),
        }
    }
}

impl std::error::Error for InputError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Invalid(_) => None,
            Self::Hook(error) => Some(&**error),
        }
    }
}

/// How a list is applied to existing models. By default each item that has the key of one is a
/// partial update of it, and models that are not named stay.
#[derive(Debug, Clone, Copy, Default)]
#[must_use]
pub struct BulkOptions {
    replace: bool,
    delete_missing: bool,
}

impl BulkOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Each item must be a whole input.
    pub fn replace(self) -> Self {
        Self { replace: true, ..self }
    }

    /// Models that no item names are deleted.
    pub fn delete_missing(self) -> Self {
        Self { delete_missing: true, ..self }
    }
}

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
            let errors =
                if reader.problems.is_empty() { Errors::default() } else { reader.into_errors() };
            Ok((value, Validation::new(errors, limits)))
        }
        _ => Err(reader.into_errors()),
    }
}

/// The valid keys of a list's items, each once, to load the models for a bulk change by.
pub fn keys_of<C: Changes, K: Decode + crate::Encode>(json: &[u8]) -> Vec<K> {
    let name = C::KEY.map_or("", |(name, _)| name);
    let key = |r: &mut Reader<'_>| {
        let problems = r.problems.len();
        let key = r.look_at(name, K::decode);
        r.problems.truncate(problems);
        r.skip().map(|()| key)
    };
    let mut seen = std::collections::HashSet::new();
    let keys =
        decode(json, Limits::new(), |r| r.list(key)).map(|(keys, _)| keys).unwrap_or_default();
    keys.into_iter().flatten().filter(|key| seen.insert(super::identity(key))).collect()
}

#[allow(missing_docs)]
impl<'m, C: Changes> Job<'m, C> {
    pub fn one(
        plan: &Plan<'_>,
        action: Action,
        model: Option<&'m C::Model>,
        json: &[u8],
    ) -> Result<Self, Errors> {
        let reading = Reading { partial: action == Action::Update, keyed: false };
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
            C::read(r, Reading { partial, keyed: options.is_some() })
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

    fn finish(self) -> Result<Vec<Item<C>>, Errors> {
        let errors = self.validation.errors;
        if errors.is_empty() && !errors.truncated { Ok(self.items) } else { Err(errors) }
    }

    fn finish_one(self) -> Result<C, InputError> {
        let item = self
            .finish()?
            .pop()
            .ok_or_else(|| Errors::from(Fault::invalid("Expected an object.")))?;
        Ok(item.changes)
    }

    pub fn into_creation(self) -> Result<Creation<C>, InputError> {
        self.finish_one().map(Creation)
    }

    pub fn into_update(self) -> Result<Update<C>, InputError> {
        self.finish_one().map(Update)
    }

    pub fn into_bulk(self, options: BulkOptions) -> Result<Bulk<C>, InputError> {
        let mut is_named = vec![!options.delete_missing; self.models.len()];
        let mut bulk = Bulk { creates: Vec::new(), updates: Vec::new(), deletes: Vec::new() };
        for Item { changes, existing, .. } in self.finish()? {
            match existing {
                Some(index) => {
                    is_named[index] = true;
                    bulk.updates.push((index, Update(changes)));
                }
                None => bulk.creates.push(Creation(changes)),
            }
        }
        bulk.deletes = (0..is_named.len()).filter(|&index| !is_named[index]).collect();
        Ok(bulk)
    }
}
