//! Tidying text before its constraints are checked, and the spec's own messages.

use std::borrow::Cow;

use crate::json::read::problem::{Rule, Stop};
use crate::json::scan;
use crate::{Fault, Reader, Writer};

/// What is done to a string.
#[derive(Debug, Clone, Copy)]
pub struct Cleaning(u8);

#[allow(missing_docs)]
impl Cleaning {
    pub const TRIM: Self = Self(1);
    pub const LOWER: Self = Self(2);
    pub const UPPER: Self = Self(4);
    pub const BLANK_AS_NULL: Self = Self(8);

    #[inline(always)]
    fn has(self, step: Self) -> bool {
        self.0 & step.0 != 0
    }

    /// The clean text, or `None` for null.
    #[inline]
    pub(crate) fn apply(self, text: &str) -> Option<Cow<'_, str>> {
        let text = if self.has(Self::TRIM) { text.trim() } else { text };
        let has = |letter: fn(&u8) -> bool| {
            text.bytes().fold(false, |has, byte| has | letter(&byte) | !byte.is_ascii())
        };
        let text: Cow<'_, str> = match (self.has(Self::LOWER), self.has(Self::UPPER)) {
            (true, _) if has(u8::is_ascii_uppercase) => text.to_lowercase().into(),
            (false, true) if has(u8::is_ascii_lowercase) => text.to_uppercase().into(),
            _ => text.into(),
        };
        Some(text).filter(|text| !(self.has(Self::BLANK_AS_NULL) && text.trim().is_empty()))
    }

    /// Like `leaves`, for the usual text: it is ASCII, and has no space at either end.
    #[inline(always)]
    fn plainly_leaves(self, text: &[u8]) -> bool {
        let lacks = |letter: fn(&u8) -> bool| {
            !text.iter().fold(false, |has, byte| has | letter(byte) | !byte.is_ascii())
        };
        [text.first(), text.last()].iter().all(|end| end.is_some_and(u8::is_ascii_graphic))
            && (!self.has(Self::LOWER) || lacks(u8::is_ascii_uppercase))
            && (!self.has(Self::UPPER) || lacks(u8::is_ascii_lowercase))
    }

    fn leaves(self, text: &str) -> bool {
        self.apply(text).is_some_and(|clean| match clean {
            Cow::Borrowed(part) => part.len() == text.len(),
            Cow::Owned(copy) => copy == text,
        })
    }
}

/// One step from a value to those inside it.
#[derive(Debug, Clone, Copy)]
pub enum Inside {
    /// The item of a tuple at this index.
    Item(usize),
    /// Each item from this index on.
    Items(usize),
    /// Each value of a map.
    Values,
}

/// Where the strings are that get a cleaning, seen from the value of a property.
pub type CleanedAt<'a> = (&'a [Inside], Cleaning);

/// The rest of each path that leads to the item at `index`, or with `None` to a value of a map.
pub(crate) fn paths_inside<'a>(
    paths: &[CleanedAt<'a>],
    index: Option<usize>,
) -> Vec<CleanedAt<'a>> {
    let rest = |&(path, cleaning): &CleanedAt<'a>| {
        let (first, rest) = path.split_first()?;
        let leads_there = match (*first, index) {
            (Inside::Item(only), Some(index)) => index == only,
            (Inside::Items(first), Some(index)) => index >= first,
            (Inside::Values, None) => true,
            _ => false,
        };
        leads_there.then_some((rest, cleaning))
    };
    paths.iter().filter_map(rest).collect()
}

/// The cleaning of the value that the paths start at.
pub(crate) fn cleaning_here(paths: &[CleanedAt<'_>]) -> Option<Cleaning> {
    paths.iter().find(|(path, _)| path.is_empty()).map(|(_, cleaning)| *cleaning)
}

/// Writes the next value, cleaned, and sets `is_changed` if that made a difference.
fn copy(r: &mut Reader<'_>, w: &mut Writer, paths: &[CleanedAt<'_>], is_changed: &mut bool) {
    let start = r.start();
    let leads_on = paths.iter().any(|(path, _)| !path.is_empty());
    match (r.peek(), cleaning_here(paths)) {
        (b'"', Some(cleaning)) => {
            let Some(text) = r.string() else { return };
            let clean = cleaning.apply(&text);
            *is_changed |= clean.as_deref() != Some(&*text);
            w.write(&clean);
        }
        (b'[', _) if leads_on => w.array(|w| {
            let mut indices = 0..;
            r.list(|r| {
                copy(r, w.item(), &paths_inside(paths, indices.next()), is_changed);
                Some(())
            });
        }),
        (b'{', _) if leads_on => w.object(|w| {
            let inside = paths_inside(paths, None);
            r.members(|r, key| copy(r, w.entry(&key), &inside, is_changed));
        }),
        _ => {
            r.skip();
            w.raw(r.slice(start, r.at));
        }
    }
}

impl std::ops::BitOr for Cleaning {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[doc(hidden)]
impl Reader<'_> {
    /// Reads a string, or a list of strings, as if it had been sent clean.
    #[inline]
    pub fn cleaned<T>(
        &mut self,
        cleaning: Cleaning,
        read: impl FnOnce(&mut Reader<'_>) -> Option<T>,
    ) -> Option<T> {
        if self.is_plainly_clean(cleaning) || self.is_clean(cleaning) {
            return read(self);
        }
        self.cleaned_at(&[(&[], cleaning), (&[Inside::Items(0)], cleaning)], read)
    }

    /// Reads a value as if the strings at these paths had been sent clean.
    #[inline(never)]
    pub fn cleaned_at<T>(
        &mut self,
        paths: &[CleanedAt<'_>],
        read: impl FnOnce(&mut Reader<'_>) -> Option<T>,
    ) -> Option<T> {
        let (start, mut is_changed) = (self.start(), false);
        let json = crate::json::write::text(|w| copy(self, w, paths, &mut is_changed));
        if !self.is_reading() {
            return None;
        }
        match json {
            Ok(json) if is_changed => {
                self.cleaned += 1;
                self.read_instead(start, &json, read)
            }
            Ok(_) => {
                self.at = start;
                read(self)
            }
            Err(_) => {
                self.stop_at(start, Stop::Stack);
                None
            }
        }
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
}

impl Reader<'_> {
    #[inline(always)]
    fn is_plainly_clean(&mut self, cleaning: Cleaning) -> bool {
        self.peek() == b'"' && {
            let end = scan::text_end(self.bytes(), self.at + 1);
            let text = self.bytes().get(self.at + 1..end).unwrap_or_default();
            self.byte(end) == b'"' && cleaning.plainly_leaves(text)
        }
    }

    /// Whether the next value is one that a cleaning leaves as it is: a string with no
    /// escape, or a list of such. It is not consumed.
    fn is_clean(&mut self, cleaning: Cleaning) -> bool {
        let start = self.start();
        let past_clean = |quote: usize| {
            let end =
                (self.byte(quote) == b'"').then(|| scan::text_end(self.bytes(), quote + 1))?;
            (self.byte(end) == b'"' && cleaning.leaves(self.slice(quote + 1, end)))
                .then_some(end + 1)
        };
        if self.byte(start) != b'[' {
            return past_clean(start).is_some();
        }
        let mut at = start;
        while let Some(end) = past_clean(scan::space_end(self.bytes(), at + 1)) {
            at = scan::space_end(self.bytes(), end);
            if self.byte(at) != b',' {
                return self.byte(at) == b']';
            }
        }
        false
    }

    /// Reads other JSON in place of the value at `start`, which has been consumed.
    pub(crate) fn read_instead<T>(
        &mut self,
        start: usize,
        json: &str,
        read: impl FnOnce(&mut Reader<'_>) -> Option<T>,
    ) -> Option<T> {
        let limits = self.limits.max_bytes(usize::MAX).max_depth(self.room.saturating_add(1));
        let mut r = Reader::new(json, limits);
        (r.is_strict, r.is_copy) = (self.needs_all_faults(), true);
        (r.stack, r.mode) = (self.stack, self.mode);
        #[cfg(feature = "file")]
        {
            r.uploads = self.uploads;
        }
        let value = read(&mut r);
        r.finish(value)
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
