//! What validation works out for storing, so that storing cannot fail.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::Encode;
use crate::json::number::Exact;
use crate::json::read::string::end_of;

/// Shows that an input has been validated. Only this crate can make one.
#[derive(Clone, Copy)]
pub struct Proof<'a>(pub(crate) Option<&'a Kept>);

/// By the type that a value became, and the value's JSON.
type Converted = HashMap<(TypeId, String), Vec<Box<dyn Any + Send>>>;

/// It belongs to one request, and is shared by the items of that.
#[derive(Default)]
pub(crate) struct Kept {
    /// The results of the application's conversions. Run a second time, one could fail, as that of
    /// a date which must be in the future can.
    converted: Mutex<Converted>,
    /// The numbers of the request as they are written, by the bits of their floats. `None` if two
    /// different numbers have one float.
    spellings: Option<HashMap<u64, Option<Box<str>>>>,
}

fn key_of<T: 'static>(value: &impl Encode) -> (TypeId, String) {
    // A value with no JSON, such as NaN from a hook, is told apart by the error.
    (TypeId::of::<T>(), crate::to_string(value).unwrap_or_else(|error| error.to_string()))
}

impl Kept {
    fn converted(&self) -> MutexGuard<'_, Converted> {
        self.converted.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.spellings.is_none() && self.converted().is_empty()
    }

    /// Notes the numbers of a request, unless that has been done.
    pub(crate) fn note_spellings(&mut self, json: &str) {
        self.spellings.get_or_insert_with(|| {
            let mut all: HashMap<u64, Option<Box<str>>> = HashMap::new();
            for (text, float) in
                numbers(json).filter_map(|text| Some((text, text.parse::<f64>().ok()?)))
            {
                let first = all.entry(float.to_bits()).or_insert_with(|| Some(text.into()));
                first.take_if(|first| Exact::new(first).compare(&Exact::new(text)).is_ne());
            }
            all
        });
    }
}

impl<'a> Proof<'a> {
    /// Keeps what a value has become, for `take`.
    pub(crate) fn keep<T: Send + 'static>(self, value: &impl Encode, result: T) {
        if let Some(kept) = self.0 {
            kept.converted().entry(key_of::<T>(value)).or_default().push(Box::new(result));
        }
    }

    /// What validation has made of a value.
    pub(crate) fn take<T: 'static>(self, value: &impl Encode) -> Option<T> {
        let result = self.0?.converted().get_mut(&key_of::<T>(value))?.pop()?;
        result.downcast().ok().map(|result| *result)
    }

    /// How the request spells a float, if it has it. `Some(None)` if that is not known.
    pub(super) fn spelling(self, float: f64) -> Option<Option<&'a str>> {
        self.0?.spellings.as_ref()?.get(&float.to_bits()).map(Option::as_deref)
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
