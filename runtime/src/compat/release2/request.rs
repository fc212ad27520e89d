//! A request that is passed by value, and whose JSON is followed as a whole.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::serializer::convert::Results;
use crate::serializer::input::fields::Walk;
use crate::serializer::input::{
    Action, Bulk, BulkOptions, Changes, Creation, Fit, Incoming, InputError, Patch, Target, Update,
    Validation, keys_in,
};
use crate::serializer::output::Plan;
use crate::{Decode, Encode, Errors, Reader};

/// When validation needs the JSON of a request beside its drafts.
#[derive(Clone, Copy, PartialEq)]
pub enum Tracking {
    /// To compare it with the models that it changes.
    Updates,
    /// Also when it creates: to judge the result, or because it may link existing models.
    Always,
}

/// The drafts of one request, and its faults so far.
pub struct Request<'m, C: Changes>(Incoming<'m, C>);

impl<'m, C: Changes> Deref for Request<'m, C> {
    type Target = Incoming<'m, C>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<C: Changes> DerefMut for Request<'_, C> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

#[allow(missing_docs)]
impl<'m, C: Changes> Request<'m, C> {
    pub fn one(
        plan: &'m Plan<'m>,
        action: Action,
        model: Option<&'m C::Model>,
        json: &'m [u8],
    ) -> Result<Self, Errors> {
        let mut request = Incoming::new(plan);
        request.one(action, model, json)?;
        Ok(Self(request))
    }

    /// A PATCH of a model that is not at hand. `None` if it has a property that needs the model.
    pub fn patch(plan: &'m Plan<'m>, json: &'m [u8]) -> Result<Option<Self>, Errors> {
        let request = Self::one(plan, Action::Update, None, json)?;
        let mut needs_model = false;
        Reader::new(request.contents.text, plan.limits).members(|r, key| {
            let named = C::RULES.iter().find(|rules| rules.key == key && !rules.is_others);
            needs_model |= match named {
                Some(rules) => rules.needs_model,
                None => C::RULES.iter().any(|rules| rules.is_others && rules.needs_model),
            };
            r.skip();
        });
        Ok((!needs_model).then_some(request))
    }

    pub fn many(plan: &'m Plan<'m>, json: &'m [u8]) -> Result<Self, Errors> {
        let mut request = Incoming::new(plan);
        request.many(json)?;
        Ok(Self(request))
    }

    pub fn bulk(
        plan: &'m Plan<'m>,
        options: BulkOptions,
        models: &'m [C::Model],
        json: &'m [u8],
    ) -> Result<Self, Errors> {
        let mut request = Incoming::new(plan);
        request.matched(models, json, options)?;
        Ok(Self(request))
    }

    pub fn check(
        &mut self,
        tracking: Tracking,
        check: impl FnMut(&mut C, &mut Validation, Target<'m, C>),
    ) {
        if tracking == Tracking::Always || !self.models.is_empty() {
            self.0.follow();
        }
        self.0.check(check);
    }

    pub fn fit(&mut self)
    where
        C: Fit,
    {
        self.0.walk(Walk::Checking, Some(ByValue::boxed));
    }

    pub fn take_results(&mut self)
    where
        C: Fit,
    {
        self.0.take_results_with(Some(ByValue::boxed));
    }

    pub fn into_creation(mut self) -> Result<Creation<C>, InputError> {
        self.0.creation()
    }

    pub fn into_update(mut self) -> Result<Update<C>, InputError> {
        self.0.update()
    }

    pub fn into_patch(mut self) -> Result<Patch<C>, InputError> {
        self.0.patch()
    }

    pub fn into_bulk(mut self) -> Result<Bulk<C>, InputError> {
        self.0.bulk()
    }
}

/// The valid keys of a list's items, each once, as they were sent.
pub fn keys_of<C: Changes, K: Decode + Encode>(json: &[u8]) -> Vec<K> {
    keys_in::<C, K>(json, K::decode)
}

/// By the type that a value became, and the value's JSON.
type Converted = HashMap<(TypeId, String), Vec<Box<dyn Any + Send>>>;

/// That code takes a value out of its draft before it stores it, so only the value can tell which
/// result is its own.
#[derive(Default)]
struct ByValue(Mutex<Converted>);

impl ByValue {
    fn boxed() -> Box<dyn Results> {
        Box::<Self>::default()
    }

    fn converted(&self) -> MutexGuard<'_, Converted> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A value with no JSON, such as NaN from a hook, is told apart by the error.
fn json_of(value: &dyn Encode) -> String {
    crate::to_string(value).unwrap_or_else(|error| error.to_string())
}

impl Results for ByValue {
    fn keep(&self, value: &dyn Encode, result: Box<dyn Any + Send>) {
        self.converted().entry(((*result).type_id(), json_of(value))).or_default().push(result);
    }

    fn take(&self, value: &dyn Encode, of: TypeId) -> Option<Box<dyn Any + Send>> {
        self.converted().get_mut(&(of, json_of(value)))?.pop()
    }
}
