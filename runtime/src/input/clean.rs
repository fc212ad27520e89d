//! Tidying text before its constraints are checked, and the spec's own messages.

use std::borrow::Cow;

use crate::read::problem::Rule;
use crate::{Fault, Reader, Writer, read};

/// What is done to a string, or to each string of a list.
#[derive(Debug, Clone, Copy)]
pub struct Cleaning(u8);

#[allow(missing_docs)]
impl Cleaning {
    pub const TRIM: Self = Self(1);
    pub const LOWER: Self = Self(2);
    pub const UPPER: Self = Self(4);
    pub const BLANK_AS_NULL: Self = Self(8);

    fn has(self, step: Self) -> bool {
        self.0 & step.0 != 0
    }

    /// Writes the next value, cleaned.
    fn copy(self, r: &mut Reader<'_>, w: &mut Writer, is_item: bool) -> Option<()> {
        let start = r.start();
        match r.peek() {
            b'"' => {
                let text = r.string()?;
                let text = if self.has(Self::TRIM) { text.trim() } else { &text };
                let text: Cow<'_, str> = match (self.has(Self::LOWER), self.has(Self::UPPER)) {
                    (true, _) => text.to_lowercase().into(),
                    (_, true) => text.to_uppercase().into(),
                    _ => text.into(),
                };
                w.write(
                    &Some(&text)
                        .filter(|text| !(self.has(Self::BLANK_AS_NULL) && text.trim().is_empty())),
                );
            }
            b'[' if !is_item => w.array(|w| _ = r.list(|r| self.copy(r, w.item(), true))),
            _ => {
                r.skip()?;
                w.raw(r.slice(start, r.at));
            }
        }
        r.is_reading().then_some(())
    }
}

impl std::ops::BitOr for Cleaning {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[doc(hidden)]
impl Reader<'_> {
    /// Reads a value as if it had been sent clean.
    pub fn cleaned<T>(
        &mut self,
        cleaning: Cleaning,
        read: impl FnOnce(&mut Reader<'_>) -> Option<T>,
    ) -> Option<T> {
        let start = self.start();
        let json = crate::write::text(|w| _ = cleaning.copy(self, w, false))
            .ok()
            .filter(|_| self.is_reading())?;
        self.read_instead(start, &json, read)
    }

    /// Reads a value, and gives its faults the spec's messages, which are listed by code.
    pub fn worded<T>(
        &mut self,
        messages: &'static [(&'static str, &'static str)],
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let (start, first) = (self.start(), self.problems.len());
        let is_object = self.peek() == b'{';
        let value = read(self);
        // The members of an object have their own.
        for problem in self.problems.iter_mut().skip(first).filter(|problem| {
            !is_object || (problem.at == start && !matches!(problem.rule, Rule::Required(_)))
        }) {
            let code = problem.rule.to_fault().code;
            problem.message = problem
                .message
                .or(messages.iter().find(|(name, _)| code == *name).map(|(_, message)| *message));
        }
        value
    }

    /// Reads a value, and converts it with a codec.
    pub fn coded<C: crate::Codec<Wire = W>, W>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Option<W>,
    ) -> Option<C::Model> {
        self.convert_with(read, C::from_wire)
    }
}

impl Reader<'_> {
    /// Reads other JSON in place of the value at `start`, which has been consumed.
    pub(crate) fn read_instead<T>(
        &mut self,
        start: usize,
        json: &str,
        read: impl FnOnce(&mut Reader<'_>) -> Option<T>,
    ) -> Option<T> {
        let outcome =
            read::document(json, self.limits.max_bytes(usize::MAX).max_depth(self.room + 1), read);
        outcome
            .map_err(|errors| {
                errors.into_iter().for_each(|fault| self.report(start, Rule::Own(fault.into())))
            })
            .ok()
    }
}

impl Fault {
    /// Takes a message of the spec's, in which `{limit}` stands for the limit.
    pub(crate) fn reword(&mut self, message: &'static str) {
        self.message = match self.limit().filter(|_| message.contains("{limit}")) {
            Some(limit) => message
                .replace(
                    "{limit}",
                    &limit.as_str().map_or_else(|| limit.to_string(), str::to_owned),
                )
                .into(),
            None => message.into(),
        };
    }
}
