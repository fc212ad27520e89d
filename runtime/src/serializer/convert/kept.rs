//! What validation works out for storing, so that storing cannot fail.

use std::any::{Any, TypeId};
use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex, PoisonError};

use crate::Encode;
use crate::json::number::Exact;
use crate::json::read::string::end_of;

/// Shows that an input has been validated. Only this crate can make one.
#[derive(Clone, Copy)]
pub struct Proof<'a> {
    pub(crate) results: Option<&'a dyn Results>,
    pub(crate) spellings: Option<&'a Spellings>,
}

/// Keeps the results of the application's conversions. Run a second time, one could fail, as that of
/// a date which must be in the future can.
pub(crate) trait Results: Send + Sync {
    fn keep(&self, value: &dyn Encode, result: Box<dyn Any + Send>);
    /// What a value has become, as the type `of`.
    fn take(&self, value: &dyn Encode, of: TypeId) -> Option<Box<dyn Any + Send>>;
}

/// Those for one property. Storing goes through its values in the order in which validation has.
#[derive(Default)]
pub(crate) struct Conversions(Mutex<VecDeque<Box<dyn Any + Send>>>);

impl Conversions {
    #[inline(always)]
    pub(crate) fn queue(&mut self) -> &mut VecDeque<Box<dyn Any + Send>> {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Results for Conversions {
    fn keep(&self, _: &dyn Encode, result: Box<dyn Any + Send>) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push_back(result);
    }

    fn take(&self, _: &dyn Encode, _: TypeId) -> Option<Box<dyn Any + Send>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).pop_front()
    }
}

/// What is kept for one object at the top of a request, and belongs to none of its properties.
pub(crate) struct Kept {
    pub(crate) results: Box<dyn Results>,
    pub(crate) spellings: Option<Arc<Spellings>>,
}

impl Kept {
    pub(crate) fn new(results: Box<dyn Results>) -> Box<Self> {
        Box::new(Self { results, spellings: None })
    }
}

/// The numbers of a request as they are written, by the bits of their floats. `None` if two
/// different numbers have one float.
pub(crate) struct Spellings(HashMap<u64, Option<Box<str>>>);

impl Spellings {
    pub(crate) fn of(json: &str) -> Self {
        let mut all: HashMap<u64, Option<Box<str>>> = HashMap::new();
        for (text, float) in
            numbers(json).filter_map(|text| Some((text, text.parse::<f64>().ok()?)))
        {
            let first = all.entry(float.to_bits()).or_insert_with(|| Some(text.into()));
            first.take_if(|first| {
                **first != *text && Exact::new(first).compare(&Exact::new(text)).is_ne()
            });
        }
        Self(all)
    }
}

impl<'a> Proof<'a> {
    /// For a conversion whose result is not stored.
    pub(crate) const NONE: Self = Self { results: None, spellings: None };

    #[inline]
    pub(crate) fn of(kept: &'a Option<Box<Kept>>) -> Self {
        let own = |kept: &'a Kept| Self {
            results: Some(&*kept.results),
            spellings: kept.spellings.as_deref(),
        };
        kept.as_deref().map_or(Self::NONE, own)
    }

    /// For the values of a property, which may have results of its own.
    pub(crate) fn or_own(self, conversions: &'a mut Conversions) -> Self {
        if conversions.queue().is_empty() {
            self
        } else {
            Self { results: Some(conversions), ..self }
        }
    }

    /// Keeps what a value has become, for `take`.
    pub(crate) fn keep<T: Send + 'static>(self, value: &impl Encode, result: T) {
        if let Some(results) = self.results {
            results.keep(value, Box::new(result));
        }
    }

    /// What validation has made of a value.
    pub(crate) fn take<T: 'static>(self, value: &impl Encode) -> Option<T> {
        self.results?.take(value, TypeId::of::<T>())?.downcast().ok().map(|result| *result)
    }

    /// How the request spells a float, if it has it. `Some(None)` if that is not known.
    pub(super) fn spelling(self, float: f64) -> Option<Option<&'a str>> {
        self.spellings?.0.get(&float.to_bits()).map(Option::as_deref)
    }
}

/// The numbers in valid JSON.
fn numbers(mut json: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            json =
                &json[json.find(|own: char| own == '"' || own == '-' || own.is_ascii_digit())?..];
            if !json.starts_with('"') {
                let end = json.find(|own: char| !own.is_ascii_digit() && !"+-.eE".contains(own));
                let number;
                (number, json) = json.split_at(end.unwrap_or(json.len()));
                return Some(number);
            }
            json = json.get(end_of(json.as_bytes(), 0)..)?;
        }
    })
}
