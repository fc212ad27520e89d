//! Values that must not repeat: within a request, and against what is stored.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use super::given::{Effect, Given};
use super::lookup::identity;
use super::rules::PropertyRules;
use super::target::Target;
use super::tree::Content;
use super::valid::Changes;
use super::validation::{Found, Validation};
use crate::{Code, Decode, Encode, Fault};

/// The value of a unique property, or of several that are unique together, before and after.
pub struct UniqueValue<U> {
    old: Held<U>,
    new: Held<U>,
    /// Whether the request sets some of it.
    is_set: bool,
    /// The address of the existing model.
    owner: Option<usize>,
}

#[derive(Clone)]
enum Held<U> {
    /// Null, absent or invalid, which clashes with nothing.
    Nothing,
    /// The property of this name has a stored value that is not of its type.
    Unreadable(&'static str),
    Value(U),
}

impl<U> Held<U> {
    fn and_then<T>(self, then: impl FnOnce(U) -> Held<T>) -> Held<T> {
        match self {
            Self::Nothing => Held::Nothing,
            Self::Unreadable(key) => Held::Unreadable(key),
            Self::Value(value) => then(value),
        }
    }

    fn zip<T>(self, other: Held<T>) -> Held<(U, T)> {
        match other {
            Held::Nothing => Held::Nothing,
            other => self.and_then(|left| other.and_then(|right| Held::Value((left, right)))),
        }
    }
}

#[allow(missing_docs)]
impl<U> UniqueValue<U> {
    /// Of a property that the request does not set.
    pub fn held<C: Changes>(target: &Target<'_, C>, rules: &PropertyRules) -> Self
    where
        U: Decode + Clone,
    {
        let unreadable = || Held::Unreadable(rules.key);
        let old = match target.stored(rules) {
            Some(stored) if matches!(stored.content, Content::Unknown(_)) => unreadable(),
            Some(stored) if !stored.is_absent() && !stored.is_null() => {
                crate::from_str(&stored.to_json()).map_or_else(|_| unreadable(), Held::Value)
            }
            _ => Held::Nothing,
        };
        let owner = target.existing.map(|model| std::ptr::from_ref(model).addr());
        Self { new: old.clone(), old, is_set: false, owner }
    }

    /// `part` finds the unique value in that of the property.
    pub fn of<C: Changes, T>(
        target: &Target<'_, C>,
        rules: &PropertyRules,
        given: &Given<T>,
        part: impl FnOnce(&T) -> Option<&U>,
    ) -> Self
    where
        U: Decode + Clone,
    {
        let stored = Self::held(target, rules);
        if given.is_absent() || given.effect() == Effect::Leave {
            return stored;
        }
        let new = given.get().and_then(part).cloned().map_or(Held::Nothing, Held::Value);
        Self { new, is_set: true, ..stored }
    }

    pub fn and<T>(self, other: UniqueValue<T>) -> UniqueValue<(U, T)> {
        let (old, new) = (self.old.zip(other.old), self.new.zip(other.new));
        UniqueValue { old, new, is_set: self.is_set || other.is_set, owner: self.owner }
    }

    pub fn map<T>(self, change: impl Fn(U) -> T) -> UniqueValue<T> {
        let [old, new] =
            [self.old, self.new].map(|held| held.and_then(|value| Held::Value(change(value))));
        UniqueValue { old, new, is_set: self.is_set, owner: self.owner }
    }
}

/// The claims of a whole request on one unique property, or on a tuple of them.
pub struct Claims<U> {
    /// The values that a model is to have anew.
    values: Vec<U>,
    /// For each of `values`.
    claims: Vec<Claim>,
    /// The existing model that makes each claim.
    claimants: HashMap<String, Option<usize>>,
    /// What the models of this request have now, and keep.
    kept: HashSet<String>,
    /// What they give up, for others of it to take.
    released: HashSet<String>,
    ignore_case: bool,
}

struct Claim {
    identity: String,
    /// The finding that has the pointer of the object.
    finding: usize,
    keys: &'static [&'static str],
    message: Option<&'static str>,
}

impl<U> Default for Claims<U> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            claims: Vec::new(),
            claimants: HashMap::new(),
            kept: HashSet::new(),
            released: HashSet::new(),
            ignore_case: false,
        }
    }
}

#[allow(missing_docs)]
impl<U: Encode> Claims<U> {
    pub fn ignore_case(&mut self) -> &mut Self {
        self.ignore_case = true;
        self
    }

    fn identity(&self, value: &U) -> String {
        // By way of upper case, so that `ß` is `ss`, and the two small sigmas are one.
        if self.ignore_case { identity(value).to_uppercase() } else { identity(value) }
    }

    fn identity_of(&self, held: &Held<U>) -> Option<String> {
        if let Held::Value(value) = held { Some(self.identity(value)) } else { None }
    }

    /// Frees the value of a model that the request removes.
    pub fn release(&mut self, value: UniqueValue<U>) {
        self.released.extend(self.identity_of(&value.old));
    }

    /// Notes what the object at hand will have for the properties `keys`.
    pub fn claim(
        &mut self,
        v: &mut Validation,
        keys: &'static [&'static str],
        message: Option<&'static str>,
        value: UniqueValue<U>,
    ) {
        if let (Held::Unreadable(key), true) = (&value.new, value.is_set) {
            let message = "The stored value is not valid, so send this field too.";
            return v.report(Fault::new(Code::Required, message).at(key));
        }
        let (old, own) = (self.identity_of(&value.old), self.identity_of(&value.new));
        if old == own {
            return self.kept.extend(own);
        }
        self.released.extend(old);
        let (Held::Value(new), Some(own)) = (value.new, own) else { return };
        match self.claimants.entry(own.clone()) {
            // One model may be named in several places.
            Entry::Occupied(first) if value.owner.is_some() && *first.get() == value.owner => {}
            Entry::Occupied(_) => v.report(clash(keys, message)),
            Entry::Vacant(entry) => {
                entry.insert(value.owner);
                self.values.push(new);
                self.claims.push(Claim {
                    identity: own,
                    finding: v.note(Found::Claim),
                    keys,
                    message,
                });
            }
        }
    }

    /// The values to ask the storage about, unless there are none.
    pub fn values(&self) -> Option<&[U]> {
        Some(&self.values[..]).filter(|values| !values.is_empty())
    }

    /// Reports the claims on values that the storage has, or that a model of the request keeps.
    pub fn refuse(&mut self, v: &mut Validation, taken: &[U]) {
        let taken: HashSet<String> = taken.iter().map(|value| self.identity(value)).collect();
        for Claim { identity: own, finding, keys, message } in self.claims.drain(..) {
            if self.kept.contains(&own) || (taken.contains(&own) && !self.released.contains(&own)) {
                v.report_at(finding, clash(keys, message));
            }
        }
    }
}

fn clash(keys: &[&str], message: Option<&'static str>) -> Fault {
    if let [key] = keys {
        return Fault::new(Code::Unique, message.unwrap_or("This field must be unique.")).at(key);
    }
    let message = message.map_or_else(
        || format!("The fields {} must make a unique set.", keys.join(", ")),
        str::to_owned,
    );
    Fault { whole_object: true, ..Fault::new(Code::Unique, message) }
}
