//! Values that must not repeat: within a request, and against what is stored.

use std::collections::HashSet;

use crate::serializer::input::validation::Found;
use crate::serializer::input::{Validation, identity};
use crate::{Code, Encode, Fault};

/// The claims of a whole request on one unique property, or on a tuple of them.
pub struct Uniques<U> {
    values: Vec<U>,
    /// For each of `values`, its identity, its finding, and the fault to report if it is taken.
    claims: Vec<(String, usize, Fault)>,
    claimed: HashSet<String>,
    /// What the models of this request give up, for others of it to take.
    released: HashSet<String>,
    ignore_case: bool,
}

impl<U> Default for Uniques<U> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            claims: Vec::new(),
            claimed: HashSet::new(),
            released: HashSet::new(),
            ignore_case: false,
        }
    }
}

#[allow(missing_docs)]
impl<U: Encode> Uniques<U> {
    pub fn ignore_case(&mut self) -> &mut Self {
        self.ignore_case = true;
        self
    }

    fn identity(&self, value: &U) -> String {
        if self.ignore_case { identity(value).to_lowercase() } else { identity(value) }
    }

    /// `new` is `None` if it is null, or not known. `old` is what the model had.
    pub fn claim(
        &mut self,
        v: &mut Validation,
        keys: &[&str],
        message: Option<&'static str>,
        new: Option<U>,
        old: Option<U>,
    ) {
        let (old, own) =
            (old.map(|old| self.identity(&old)), new.as_ref().map(|new| self.identity(new)));
        let is_unchanged = old == own;
        self.released.extend(old.filter(|_| !is_unchanged));
        let (Some(new), Some(own)) = (new, own) else { return };
        let fault = match keys {
            [key] => {
                Fault::new(Code::Unique, message.unwrap_or("This field must be unique.")).at(key)
            }
            _ => {
                let message = message.map_or_else(
                    || format!("The fields {} must make a unique set.", keys.join(", ")),
                    str::to_owned,
                );
                Fault { whole_object: true, ..Fault::new(Code::Unique, message) }
            }
        };
        if !self.claimed.insert(own.clone()) {
            v.report(fault);
        } else if !is_unchanged {
            self.values.push(new);
            self.claims.push((own, v.note(Found::Claim), fault));
        }
    }

    /// The values to ask the storage about, unless there are none.
    pub fn values(&self) -> Option<&[U]> {
        Some(&self.values[..]).filter(|values| !values.is_empty())
    }

    pub fn refuse(&mut self, v: &mut Validation, taken: &[U]) {
        let taken: HashSet<String> = taken.iter().map(|value| self.identity(value)).collect();
        for (_, finding, fault) in self
            .claims
            .drain(..)
            .filter(|(own, ..)| taken.contains(own) && !self.released.contains(own))
        {
            v.report_at(finding, fault);
        }
    }
}
