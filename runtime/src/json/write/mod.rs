//! The JSON writer.
//!
//! Every member and item is written with a comma before it, and the first comma is then turned
//! into the opening bracket. So a key is one literal, and nothing tracks what came first. The
//! first failure is kept in the writer, and voids the whole output.

pub(crate) mod buffer;
mod encode;
mod error;
mod expansion;
pub(crate) mod recording;
mod string;
mod tag;

use std::fmt;

pub use encode::Encode;
pub(crate) use error::Cause;
pub use error::EncodeError;

use crate::json::limits::StackGuard;
use crate::json::read::Keys;
use crate::{Limits, Map, Maybe};
use expansion::Expansion;
use recording::Recording;

/// JSON that is being written. See [`Encode`].
// With `out` first, its address is that of the writer, which saves a register in each hot function.
#[repr(C)]
pub struct Writer {
    out: Vec<u8>,
    stack: StackGuard,
    /// The first failure, and the offset of the value that had it.
    failure: Option<(usize, Cause)>,
    /// Holds JSON while it is written again in another form.
    scratch: Vec<u8>,
    expansion: Expansion,
    /// The property that a union tells its variants apart by, and the JSON for the next variant.
    tag: Option<Tag>,
    /// Set while a stored model is written to be compared with a request.
    recording: Option<Recording>,
    /// Set while a value is written whose files will be sent as they are.
    #[cfg(feature = "file")]
    pub(crate) files: Option<Box<super::formats::file_source::Aside>>,
}

const TAKEN_NAME: &str = "an additional property has the name of a declared one";

/// The key of a union's tag, and its value as JSON.
pub type Tag = (&'static str, &'static str);

/// Appends one document to a buffer, or leaves the buffer as it was.
#[inline]
pub(crate) fn document(
    buffer: &mut Vec<u8>,
    write: impl FnOnce(&mut Writer),
) -> Result<(), EncodeError> {
    let start = buffer.len();
    let mut writer = Writer::new(std::mem::take(buffer));
    write(&mut writer);
    let outcome =
        writer.failure.is_some().then(|| writer.take_error(start)).flatten().map_or(Ok(()), Err);
    *buffer = writer.out;
    outcome
}

/// Writes one document as text.
pub(crate) fn text(write: impl FnOnce(&mut Writer)) -> Result<String, EncodeError> {
    let mut json = Vec::with_capacity(64);
    document(&mut json, write)?;
    into_text(json)
}

/// What a writer has written, as text.
pub fn into_text(json: Vec<u8>) -> Result<String, EncodeError> {
    String::from_utf8(json).map_err(|error| std::io::Error::other(error).into())
}

impl Writer {
    /// Writes a value.
    #[inline(always)]
    pub fn write<T: Encode + ?Sized>(&mut self, value: &T) {
        value.encode(self);
    }

    /// Writes what `Display` gives, as a string.
    pub fn display(&mut self, value: &(impl fmt::Display + ?Sized)) {
        self.out.push(b'"');
        self.unquoted(value);
        self.out.push(b'"');
    }

    /// Fails the whole output, with an error at the value that would be written next.
    #[cold]
    pub fn fail(&mut self, error: impl Into<Box<dyn std::error::Error + Send + Sync>>) {
        if self.failure.is_none() {
            self.failure = Some((self.out.len(), error.into()));
        }
    }
}

#[doc(hidden)]
impl Writer {
    /// Writes an object whose members `write` gives.
    #[inline(always)]
    pub fn object(&mut self, write: impl FnOnce(&mut Self)) {
        self.container(*b"{}", write);
    }

    /// Starts an object or an array, and tells where. `None` if nothing more can be written.
    #[inline(always)]
    pub fn open(&mut self) -> Option<usize> {
        if self.failure.is_some() || self.stack.is_spent() {
            self.fail_as_too_deep();
            return None;
        }
        Some(self.out.len())
    }

    /// Ends the object that `open` has started.
    #[inline(never)]
    pub fn close_object(&mut self, start: usize) {
        self.close(start, *b"{}");
    }

    /// Writes a string. It is not inlined.
    #[inline(never)]
    pub fn text(&mut self, text: &str) {
        self.string(text);
    }

    /// Like `entries`, with the keys of a table.
    pub fn kept<T: Encode>(&mut self, entries: &Map<T>, fields: &Keys) {
        for (key, value) in entries {
            self.entry(key);
            if fields.has(key) {
                self.fail(TAKEN_NAME);
            }
            value.encode(self);
        }
    }

    /// Writes an array whose items `write` gives.
    #[inline(always)]
    pub fn array(&mut self, write: impl FnOnce(&mut Self)) {
        self.container(*b"[]", write);
    }

    /// Starts a member. `key` is `,"name":`.
    #[inline(always)]
    pub fn key(&mut self, key: &str) -> &mut Self {
        self.out.extend_from_slice(key.as_bytes());
        self
    }

    #[inline(always)]
    pub fn field<T: Encode + ?Sized>(&mut self, key: &str, value: &T) {
        self.key(key).write(value);
    }

    #[inline(always)]
    pub fn optional<T: Encode>(&mut self, key: &str, value: &Option<T>) {
        if let Some(value) = value {
            self.member(key, value);
        }
    }

    #[inline(never)]
    pub fn maybe<T: Encode>(&mut self, key: &str, value: &Maybe<T>) {
        if !value.is_absent() {
            self.any_key(key);
            value.value().encode(self);
        }
    }

    /// Like `field`. Large specs have mostly optional properties, which share one copy for a type.
    #[inline(never)]
    fn member<T: Encode>(&mut self, key: &str, value: &T) {
        self.any_key(key);
        value.encode(self);
    }

    #[inline(never)]
    fn any_key(&mut self, key: &str) {
        self.raw(key);
    }

    /// Writes the members that a struct keeps beside its fields.
    pub fn entries<T: Encode>(&mut self, entries: &Map<T>, fields: &[&str]) {
        for (key, value) in entries {
            self.other_entry(key, fields);
            value.encode(self);
        }
    }

    /// Tells the variant that is written next which union it is in.
    pub fn set_tag(&mut self, tag: Tag) {
        self.tag = Some(tag);
    }

    /// What `set_tag` has left for this variant.
    pub fn take_tag(&mut self) -> Option<Tag> {
        self.tag.take()
    }

    /// Writes the value of the property `key`: the union's tag if it is that, or else `usual`.
    pub fn tag(&mut self, tag: Option<Tag>, key: &str, usual: &str) {
        self.raw(tag.filter(|(own, _)| *own == key).map_or(usual, |(_, json)| json));
    }

    /// Starts a member that is not named in the schema, whose named properties are `declared`.
    pub fn other_entry(&mut self, key: &str, declared: &[&str]) {
        self.entry(key);
        if declared.contains(&key) {
            self.fail(TAKEN_NAME);
        }
    }

    /// Starts an optional item of a tuple, or one that follows those.
    pub fn later_item(&mut self, gap: bool) {
        self.item();
        if gap {
            self.fail("an item of a tuple follows a missing one");
        }
    }

    /// Starts an item.
    #[inline(always)]
    pub fn item(&mut self) -> &mut Self {
        self.out.push(b',');
        self
    }

    /// Writes an optional item of a tuple. `gap` tells whether one before it was missing.
    pub fn optional_item<T: Encode>(&mut self, item: &Option<T>, gap: &mut bool) {
        *gap |= item.is_none();
        self.last_items(item.as_slice(), *gap);
    }

    /// Writes the items that follow a tuple's own.
    pub fn last_items<T: Encode>(&mut self, items: &[T], gap: bool) {
        for item in items {
            self.later_item(gap);
            item.encode(self);
        }
    }
}

impl Writer {
    #[inline]
    fn new(out: Vec<u8>) -> Self {
        Self {
            out,
            stack: StackGuard::new(Limits::new().stack_bytes),
            failure: None,
            scratch: Vec::new(),
            expansion: Expansion::default(),
            tag: None,
            recording: None,
            #[cfg(feature = "file")]
            files: None,
        }
    }

    #[inline(always)]
    fn container(&mut self, brackets: [u8; 2], write: impl FnOnce(&mut Self)) {
        if let Some(start) = self.open() {
            write(self);
            self.close(start, brackets);
        }
    }

    #[inline(always)]
    fn close(&mut self, start: usize, [open, close]: [u8; 2]) {
        match self.out.get_mut(start) {
            Some(comma) => *comma = open,
            None => self.out.push(open),
        }
        self.out.push(close);
    }

    /// Starts a member whose key is not known in advance.
    #[inline]
    #[doc(hidden)]
    pub fn entry(&mut self, key: &str) -> &mut Self {
        self.out.push(b',');
        self.string(key);
        self.out.push(b':');
        self
    }

    /// Writes what `Display` gives, escaped but not quoted.
    pub(crate) fn unquoted(&mut self, value: &(impl fmt::Display + ?Sized)) {
        if fmt::write(&mut string::Escaping(self), format_args!("{value}")).is_err() {
            self.fail("its `Display` failed");
        }
    }

    /// Has `write` write a value, and then `again` write something else in its place, from its JSON.
    pub(crate) fn rewrite(
        &mut self,
        write: impl FnOnce(&mut Self),
        again: impl FnOnce(&mut Self, &str),
    ) {
        let start = self.out.len();
        write(self);
        if self.failure.is_none() {
            self.forget_marks_from(start + 1);
            let mut json = std::mem::take(&mut self.scratch);
            json.clear();
            json.extend(self.out.drain(start..));
            again(self, str::from_utf8(&json).unwrap_or_default());
            self.scratch = json;
        }
    }

    /// Writes text from a place that has no types, such as a URL: as the number or boolean that
    /// it spells, unless a string is wanted.
    pub(crate) fn loose(&mut self, text: &str, as_string: bool) {
        let is_scalar = || {
            let mut reader = crate::Reader::new(text, Limits::new());
            matches!(reader.byte(0), b't' | b'f' | b'-' | b'0'..=b'9')
                && reader.skip().is_some()
                && reader.at == text.len()
        };
        if !as_string && is_scalar() { self.raw(text) } else { self.string(text) }
    }

    /// Where the next value will start.
    pub(crate) fn offset(&self) -> usize {
        self.out.len()
    }

    /// Writes text that is JSON already.
    #[inline(always)]
    pub(crate) fn raw(&mut self, json: &str) {
        buffer::append(&mut self.out, json.as_bytes());
    }

    fn take_error(&mut self, start: usize) -> Option<EncodeError> {
        let (at, cause) = self.failure.take()?;
        let written = String::from_utf8_lossy(&self.out[start..]);
        let pointer = crate::json::read::locate::pointer(&written, at - start);
        self.out.truncate(start);
        Some(EncodeError::new(pointer, cause))
    }
}
