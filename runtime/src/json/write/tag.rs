//! Keeps a variant of a union from being written with the tag of another.

use super::{Encode, Writer};
use crate::json::scan::{Member, find_member};
use crate::{Limits, Reader};

impl Writer {
    /// Writes a variant whose type can hold any tag under `key`. If that is none of the variant's
    /// own `tags`, the first of those is written in its place.
    #[doc(hidden)]
    pub fn tagged<T: Encode>(&mut self, key: &str, tags: &[&str], variant: &T) {
        let start = self.out.len();
        variant.encode(self);
        let json = &self.out[start..];
        if self.failure.is_some() || json.first() != Some(&b'{') {
            return;
        }
        let is_at = |at: usize, tag: &str| {
            let after =
                json[at..].strip_prefix(b"\"").and_then(|own| own.strip_prefix(tag.as_bytes()));
            after.is_some_and(|after| after.starts_with(b"\""))
        };
        match find_member(json, 0, key) {
            Member::Absent => {}
            Member::At(at) if tags.iter().any(|tag| is_at(at, tag)) => {}
            Member::At(_) | Member::Unknown => self.replace_tag(start, key, tags),
        }
    }

    #[cold]
    fn replace_tag(&mut self, start: usize, key: &str, tags: &[&str]) {
        let json = String::from_utf8_lossy(&self.out[start..]).into_owned();
        let limits = Limits::new().max_bytes(usize::MAX).max_depth(usize::MAX);
        let wrong = Reader::new(&json, limits).look_at(key, |r| {
            let at = r.start();
            let is_wrong = r.peek() == b'"' && !tags.contains(&&*r.string()?);
            is_wrong.then_some(at..r.at)
        });
        let Some((wrong, right)) = wrong.zip(tags.first()) else { return };
        self.forget_marks_from(start + wrong.start + 1);
        self.out.truncate(start + wrong.start);
        self.string(right);
        self.raw(&json[wrong.end..]);
    }
}
