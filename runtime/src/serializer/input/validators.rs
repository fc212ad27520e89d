//! Passing the values inside a property through `validate` hooks.
//!
//! A hook takes a value and gives one back, so each of these takes its container apart and builds
//! it again. `None` means that a fault has been reported.

use super::validation::Validation;
use crate::{Code, Fault, Map};

#[allow(missing_docs)]
impl Validation {
    #[inline]
    pub fn accept<T>(&mut self, outcome: Result<T, Fault>) -> Option<T> {
        outcome.map_err(|fault| self.report(fault)).ok()
    }

    pub fn validate_item<T>(
        &mut self,
        index: usize,
        item: T,
        validate: impl FnOnce(&mut Self, T) -> Option<T>,
    ) -> Option<T> {
        let mut outcome = None;
        self.at_item(index, |v| outcome = validate(v, item));
        outcome
    }

    /// `first` is the index of the first item.
    pub fn validate_items<T>(
        &mut self,
        first: usize,
        items: Vec<T>,
        validate: impl Fn(&mut Self, T) -> Option<T>,
    ) -> Option<Vec<T>> {
        let each = |(index, item)| self.validate_item(index, item, &validate);
        // Collected twice, so that the items after a fault are validated too.
        let outcomes: Vec<Option<T>> = (first..).zip(items).map(each).collect();
        outcomes.into_iter().collect()
    }

    pub fn validate_array<T, const N: usize>(
        &mut self,
        items: [T; N],
        validate: impl Fn(&mut Self, T) -> Option<T>,
    ) -> Option<[T; N]> {
        self.validate_items(0, items.into(), validate)?.try_into().ok()
    }

    pub fn validate_entries<T>(
        &mut self,
        entries: Map<T>,
        validate: impl Fn(&mut Self, T) -> Option<T>,
    ) -> Option<Map<T>> {
        let each = |(key, value): (String, T)| {
            let mut outcome = None;
            self.at(&key, |v| outcome = validate(v, value));
            Some((key, outcome?))
        };
        let outcomes: Vec<Option<(String, T)>> = entries.into_iter().map(each).collect();
        outcomes.into_iter().collect()
    }

    /// For a list of a fixed length, after a hook that may have changed the length.
    pub fn exactly<T>(&mut self, length: usize, items: Vec<T>) -> Option<Vec<T>> {
        let code = if items.len() < length { Code::MinLength } else { Code::MaxLength };
        let fault = || Fault::new(code, format!("Must have {length} items.")).with_limit(length);
        self.accept(Some(items).filter(|items| items.len() == length).ok_or_else(fault))
    }
}
