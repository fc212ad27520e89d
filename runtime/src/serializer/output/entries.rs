//! Members that a hook adds to an object.

use crate::{Encode, Writer};

/// The end of an object, for an `extend` hook to add to.
///
/// ```
/// /// The hook for `extend: add_badges`.
/// fn add_badges(is_new: bool, entries: &mut specwire_runtime::Entries<'_>) {
///     if is_new {
///         entries.add("badge", "new");
///     }
/// }
/// ```
pub struct Entries<'w> {
    w: &'w mut Writer,
    /// Every property of the schema, also those that are hidden now.
    declared: &'static [&'static str],
    added: std::collections::HashSet<String>,
}

impl<'w> Entries<'w> {
    #[doc(hidden)]
    pub fn new(w: &'w mut Writer, declared: &'static [&'static str]) -> Self {
        Self { w, declared, added: std::collections::HashSet::new() }
    }

    /// Adds a member. A key that the schema has, or that was added before, fails the output.
    pub fn add(&mut self, key: &str, value: &(impl Encode + ?Sized)) {
        self.w.entry(key);
        if self.declared.contains(&key) || !self.added.insert(key.to_owned()) {
            self.w.fail("a hook added a key that the object has already");
        }
        self.w.write(value);
    }

    /// Stops the output with an error.
    pub fn fail(&mut self, error: impl Into<crate::HookError>) {
        self.w.fail(error);
    }
}
