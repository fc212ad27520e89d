//! Finds the nested objects or the links inside the value of a property.

use super::given::Given;
use super::validation::Validation;
use crate::serializer::output::{Same, Via};
use crate::{Errors, Joined, Map};

/// A value that has `L`s in it, inside any options, lists and maps. `How` keeps the impls apart.
pub trait Walk<L, How> {
    /// Calls `visit` for each, with the pointer at it.
    fn walk(&mut self, v: &mut Validation, visit: &mut impl FnMut(&mut Validation, &mut L));

    /// Leaves each list with the first of the `L`s that have one identity. Gives its own identity,
    /// if it is one `L`.
    fn drop_repeats(&mut self, _identity: &impl Fn(&L) -> Option<String>) -> Option<String> {
        None
    }
}

impl<L> Walk<L, Same> for L {
    fn walk(&mut self, v: &mut Validation, visit: &mut impl FnMut(&mut Validation, &mut L)) {
        visit(v, self);
    }

    fn drop_repeats(&mut self, identity: &impl Fn(&L) -> Option<String>) -> Option<String> {
        identity(self)
    }
}

impl<L, How, T: Walk<L, How>> Walk<L, Via<How>> for Box<T> {
    fn walk(&mut self, v: &mut Validation, visit: &mut impl FnMut(&mut Validation, &mut L)) {
        T::walk(self, v, visit);
    }

    fn drop_repeats(&mut self, identity: &impl Fn(&L) -> Option<String>) -> Option<String> {
        T::drop_repeats(self, identity)
    }
}

impl<L, How, T: Walk<L, How>> Walk<L, Via<How>> for Option<T> {
    fn walk(&mut self, v: &mut Validation, visit: &mut impl FnMut(&mut Validation, &mut L)) {
        self.iter_mut().for_each(|value| value.walk(v, visit));
    }

    fn drop_repeats(&mut self, identity: &impl Fn(&L) -> Option<String>) -> Option<String> {
        self.as_mut()?.drop_repeats(identity)
    }
}

impl<L, How, T: Walk<L, How>> Walk<L, Via<How>> for Vec<T> {
    fn walk(&mut self, v: &mut Validation, visit: &mut impl FnMut(&mut Validation, &mut L)) {
        for (index, item) in self.iter_mut().enumerate() {
            v.at_item(index, |v| item.walk(v, visit));
        }
    }

    fn drop_repeats(&mut self, identity: &impl Fn(&L) -> Option<String>) -> Option<String> {
        let mut seen = std::collections::HashSet::new();
        self.retain_mut(|item| item.drop_repeats(identity).is_none_or(|own| seen.insert(own)));
        None
    }
}

impl<L, How, T: Walk<L, How>, const SEPARATOR: char> Walk<L, Via<How>> for Joined<T, SEPARATOR> {
    fn walk(&mut self, v: &mut Validation, visit: &mut impl FnMut(&mut Validation, &mut L)) {
        <Vec<T> as Walk<L, Via<How>>>::walk(&mut self.0, v, visit);
    }

    fn drop_repeats(&mut self, identity: &impl Fn(&L) -> Option<String>) -> Option<String> {
        <Vec<T> as Walk<L, Via<How>>>::drop_repeats(&mut self.0, identity)
    }
}

impl<L, How, T: Walk<L, How>> Walk<L, Via<How>> for Map<T> {
    fn walk(&mut self, v: &mut Validation, visit: &mut impl FnMut(&mut Validation, &mut L)) {
        for (key, value) in self {
            v.at(key, |v| value.walk(v, visit));
        }
    }

    fn drop_repeats(&mut self, identity: &impl Fn(&L) -> Option<String>) -> Option<String> {
        self.values_mut().for_each(|value| _ = value.drop_repeats(identity));
        None
    }
}

impl Validation {
    /// Calls `visit` for each `L` in a value.
    pub fn each<L, How>(
        &mut self,
        value: &mut impl Walk<L, How>,
        mut visit: impl FnMut(&mut Self, &mut L),
    ) {
        value.walk(self, &mut visit);
    }

    /// Calls a hook for each valid object in a property, with the parent of that property.
    pub fn each_with_parent<P, T: Walk<L, How>, L: super::Changes, How>(
        &mut self,
        key: &str,
        parent: &mut P,
        field: impl Fn(&mut P) -> &mut Given<T>,
        hook: impl Fn(&L, &P) -> Result<(), Errors>,
    ) {
        let mut taken = std::mem::take(field(parent));
        self.within(key, &mut taken, |v, value| {
            v.each(value, |v, item| {
                if item.is_valid() {
                    v.judge(hook(item, parent));
                }
            });
        });
        *field(parent) = taken;
    }
}
