//! Which parameter or property does each key of a form belong to?

use super::json::not_utf8;
use super::tree::{ROOT, Tree, Value, split_key};
use super::{FromForm, Layout, Parameter};
use crate::Fault;

pub(super) struct Gathering<'a> {
    tree: Tree<'a>,
    layout: Layout,
    parameters: &'static [Parameter],
    /// Whether it has other keys than those of `parameters`.
    is_body: bool,
}

impl<'a> Gathering<'a> {
    #[inline]
    pub(super) fn of<T: FromForm>() -> Self {
        let (layout, is_body) = (T::layout(), T::PARAMETERS.is_empty());
        let parameters = if is_body { T::ENCODINGS } else { T::PARAMETERS };
        Self { tree: Tree::new(layout), layout, parameters, is_body }
    }

    #[cfg(feature = "multipart")]
    pub(super) fn declares(&self, key: &str) -> bool {
        self.layout.listed(key).is_some()
    }

    /// How many values have been taken.
    pub(super) fn count(&self) -> usize {
        self.tree.value_count()
    }

    #[inline]
    pub(super) fn add(&mut self, key: &str, value: Value<'a>) -> Result<(), Fault> {
        // A member of an exploded object may have the name of another parameter. Both get it.
        let mut is_taken = false;
        for parameter in self.parameters {
            if !parameter.properties.is_empty() && self.is_member(parameter, key) {
                self.add_member(parameter, key, value)?;
                is_taken = true;
            } else if parameter.is_named(key) {
                parameter.add(value, &mut self.tree)?;
                is_taken = true;
            }
        }
        if is_taken { Ok(()) } else { self.add_other(key, value) }
    }

    fn is_member(&self, parameter: &Parameter, key: &str) -> bool {
        let name = key.split('[').next().unwrap_or(key);
        (parameter.properties.contains(&key) || parameter.properties.contains(&name))
            && parameter.is_spread(self.layout)
    }

    fn add_member(&mut self, object: &Parameter, key: &str, value: Value<'a>) -> Result<(), Fault> {
        let parent = self.tree.member(ROOT, object.name);
        let node = self.tree.nested(parent, key)?;
        self.tree.push(node, object.encoded(value));
        Ok(())
    }

    fn add_other(&mut self, key: &str, value: Value<'a>) -> Result<(), Fault> {
        let indexed = self.parameters.iter().find(|parameter| parameter.is_indexed(key));
        if indexed.is_none() {
            if let Some(object) = self.taking_others(key) {
                return self.add_member(object, key, value);
            }
            if !self.is_body {
                return Ok(());
            }
        }
        let node = match indexed {
            // The parameter's own name may have a dot or a bracket.
            Some(own) if own.name.contains(['.', '[']) => {
                let parent = self.tree.member(ROOT, own.name);
                self.tree.below(parent, &key[own.name.len()..])?
            }
            _ => self.tree.nested(ROOT, key)?,
        };
        self.tree.push(node, indexed.map_or(value, |parameter| parameter.encoded(value)));
        Ok(())
    }

    /// The exploded object that takes a key which nothing declares.
    fn taking_others(&self, key: &str) -> Option<&'static Parameter> {
        let is_open = |parameter: &&Parameter| {
            (parameter.is_open || (!self.is_body && parameter.properties.is_empty()))
                && parameter.is_spread(self.layout)
        };
        let is_declared = || self.layout.listed(split_key(self.layout, key).0).is_some();
        self.parameters.iter().find(is_open).filter(|_| !self.is_body || !is_declared())
    }

    /// Deals with a key that is not UTF-8. It is a fault only if the type would have kept it.
    #[cold]
    pub(super) fn pass_over(&self, key: &str) -> Result<(), Fault> {
        let own = self.layout.property(split_key(self.layout, key).0);
        let is_kept = self.taking_others(key).is_some()
            || self.parameters.iter().any(|parameter| parameter.is_indexed(key))
            || (self.is_body && !matches!(own, Layout::Undeclared));
        if is_kept { Err(not_utf8(key)) } else { Ok(()) }
    }

    pub(super) fn finish(&mut self) -> &Tree<'a> {
        for parameter in self.parameters.iter().filter(|parameter| parameter.is_required) {
            self.tree.member(ROOT, parameter.name);
        }
        &self.tree
    }
}
