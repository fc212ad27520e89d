//! Reading the JSON of a request and that of a stored value side by side.
//!
//! Most of what a PUT has is sent back as a reply had it. That is found here with no allocation.
//! Whatever this is not sure of is left to the trees of `compare` and `align`.

use super::compare::is_same_scalar;
use crate::json::write::recording::{Instead, Marks, Meaning, Noted, Recorded, Role};
use crate::{Limits, Reader};

/// What it means if the request has a member that a reply may lack.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Unshown {
    Differs,
    Passes,
}

pub(crate) struct Pair<'a> {
    sent: Reader<'a>,
    held: Reader<'a>,
    stored: &'a Recorded,
    marks: Marks<'a>,
}

impl<'a> Pair<'a> {
    pub(crate) fn new(text: &'a str, stored: &'a Recorded) -> Self {
        let [sent, held] = [text, &stored.json].map(|text| Reader::again(text, 0, Limits::new()));
        Self { sent, held, stored, marks: Marks(&[]) }
    }

    /// Goes to a value on each side, and tells what is noted of the stored one.
    pub(crate) fn move_to(&mut self, sent: usize, held: usize) -> Noted<'a> {
        (self.sent.at, self.held.at, self.marks) =
            (sent, held, Marks(self.stored.marks_from(held)));
        self.marks.at(held)
    }

    /// Where each item of a list starts, on each side. What is no list has none.
    pub(crate) fn items(&mut self, sent: usize, held: usize) -> (Vec<usize>, Vec<usize>) {
        let starts = |r: &mut Reader<'_>| {
            let mut starts = Vec::with_capacity(16);
            let mut items = (r.peek() == b'[').then(|| r.items()).flatten();
            while items.as_mut().is_some_and(|items| items.advance(r)) {
                starts.push(r.start());
                r.skip_valid();
            }
            starts
        };
        self.move_to(sent, held);
        (starts(&mut self.sent), starts(&mut self.held))
    }

    /// `None` if either side cannot be read.
    pub(crate) fn is_same_scalar(&mut self, meaning: Option<Meaning>) -> Option<bool> {
        Some(is_same_scalar(self.sent.skipped()?, self.held.skipped()?, meaning))
    }

    /// Whether the request is sure to have the stored value, with its members in the same order.
    pub(crate) fn is_as_stored(&mut self, noted: Noted<'_>, unshown: Unshown) -> bool {
        self.value(noted, unshown).is_some()
    }

    fn value(&mut self, noted: Noted<'_>, unshown: Unshown) -> Option<()> {
        match (self.sent.peek(), self.held.peek()) {
            _ if noted.instead.is_some() => None,
            (b'[', b'[') => self.list(unshown),
            (b'{', b'{') => self.object(unshown),
            (_, b'[' | b'{') => None,
            _ => self.is_same_scalar(None)?.then_some(()),
        }
    }

    fn list(&mut self, unshown: Unshown) -> Option<()> {
        let (mut sent, mut held) = (self.sent.items()?, self.held.items()?);
        while held.advance(&mut self.held) {
            let noted = self.marks.at(self.held.start());
            sent.advance(&mut self.sent).then(|| self.value(noted, unshown))??;
        }
        (!sent.advance(&mut self.sent)).then_some(())
    }

    fn object(&mut self, unshown: Unshown) -> Option<()> {
        self.sent.enter().and(self.held.enter())?;
        let next_key = |r: &mut Reader<'a>, is_first| r.next_member(is_first).then(|| r.key())?;
        let (mut sent_key, mut is_first) = (next_key(&mut self.sent, true), true);
        while let Some(key) = next_key(&mut self.held, std::mem::take(&mut is_first)) {
            let (noted, is_sent) =
                (self.marks.at(self.held.start()), sent_key.as_ref() == Some(&key));
            let is_absent = matches!(noted.instead, Some(Instead::Absent));
            match (noted.role, is_sent) {
                (Role::Writable | Role::Key, false) if !is_absent => return None,
                (_, false) => self.held.skip_valid(),
                (Role::Unseen | Role::WriteOnly, true) if unshown == Unshown::Differs => {
                    return None;
                }
                (Role::Unseen | Role::WriteOnly, true) => self.skip_both(),
                // A hook computes it.
                (Role::ReadOnly, true) if is_absent => self.skip_both(),
                (Role::Writable | Role::Key | Role::ReadOnly, true) => {
                    self.value(noted, unshown)?
                }
            }
            if is_sent {
                sent_key = next_key(&mut self.sent, false);
            }
        }
        (sent_key.is_none() && self.sent.is_reading() && self.held.is_reading()).then_some(())
    }

    fn skip_both(&mut self) {
        self.sent.skip_valid();
        self.held.skip_valid();
    }
}
