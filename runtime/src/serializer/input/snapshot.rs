//! Writing what a model holds, with the role that each property has for the caller.

use super::rules::PropertyRules;
use crate::Writer;
use crate::json::write::recording::{Mark, Role};
use crate::serializer::output::Cursor;

/// An object whose stored properties are being written.
pub struct StoredObject<'w> {
    w: &'w mut Writer,
    at: Cursor<'w>,
    only: Option<usize>,
}

impl Writer {
    /// Writes a model: all that `write` gives, or just the property at the index `only`.
    #[doc(hidden)]
    #[inline]
    pub fn stored_members(
        &mut self,
        at: Cursor<'_>,
        only: Option<usize>,
        write: impl FnOnce(&mut StoredObject<'_>),
    ) {
        self.object(|w| {
            if w.enters_object() {
                write(&mut StoredObject { w, at, only });
            }
        });
    }

    /// Stands for a value that the model has, and that cannot be written without a hook.
    #[doc(hidden)]
    pub fn unknown(&mut self) {
        self.fail("the stored value cannot be read back");
    }
}

impl StoredObject<'_> {
    #[inline]
    fn wants(&self, rules: &PropertyRules) -> bool {
        self.only.is_none_or(|only| only == rules.index)
    }

    /// `write` writes nothing if the model has no value.
    #[inline]
    pub fn property(&mut self, rules: &PropertyRules, write: impl FnOnce(&mut Writer)) {
        if self.wants(rules) {
            self.start_member(rules, rules.key).recorded(write);
        }
    }

    /// A property that the model has no field for.
    pub fn computed(&mut self, rules: &PropertyRules) {
        self.property(rules, |_| {});
    }

    /// The members that the schema does not name.
    pub fn others<'m, T: 'm>(
        &mut self,
        rules: &PropertyRules,
        entries: impl IntoIterator<Item = (&'m String, &'m T)>,
        write: impl Fn(&mut Writer, &'m T),
    ) {
        if self.wants(rules) {
            for (key, value) in entries {
                self.start_member(rules, key).recorded(|w| write(w, value));
            }
        }
    }

    fn start_member(&mut self, rules: &PropertyRules, key: &str) -> &mut Writer {
        let role = match rules.member {
            None => Role::WriteOnly,
            // Whoever asks for one property has worked out whether the caller sees it.
            Some(_) if self.only.is_some() => Role::Writable,
            Some(member) if rules.is_veiled || !self.at.surely_shows_as_stored(member) => {
                Role::Unseen
            }
            Some(_) if rules.is_key => Role::Key,
            Some(_) if rules.writable_on.is_empty() => Role::ReadOnly,
            Some(_) => Role::Writable,
        };
        self.w.entry(key).mark(Mark::Role(role));
        self.w
    }
}
