//! Writing a stored model in order to compare it with a request.
//!
//! The JSON alone does not say enough for that, so some of its values get a mark. A value that
//! cannot be written is marked too, and does not void the rest as it would in a reply.

use super::Writer;
use super::error::Cause;

/// From the text of a string to text that is equal for all spellings of the same value.
pub(crate) type Meaning = fn(&str) -> Option<String>;

/// What a member of a stored object is to the caller.
#[derive(Clone, Copy, PartialEq, Default)]
pub(crate) enum Role {
    /// A reply has it, and a request may.
    #[default]
    Writable,
    /// It tells the object from its siblings.
    Key,
    /// A reply has it, and a request's word on it is ignored.
    ReadOnly,
    /// A reply may lack it or have it in another form, so it is never compared.
    Unseen,
    /// No reply has it.
    WriteOnly,
}

pub(crate) enum Mark {
    Role(Role),
    Meaning(Meaning),
    /// The `null` here stands for no value at all.
    Absent,
    /// The `null` here stands for a value that could not be written.
    Failed(Cause),
}

#[derive(Default)]
pub(super) struct Recording {
    /// By the offset of the value, ascending.
    marks: Vec<(usize, Mark)>,
    /// The model may be cyclic, so writing cannot go on with the next member.
    is_too_deep: bool,
    extent: Extent,
    /// Whether the outermost object has begun.
    is_inside_object: bool,
}

/// How much of an object is looked at.
#[derive(Clone, Copy, PartialEq, Default)]
pub enum Extent {
    /// All that it holds.
    #[default]
    Values,
    /// Just which members it has. Nested objects count as empty, so that a chain of them is not
    /// gone through once for each link.
    Keys,
}

/// The JSON of one value, and its marks.
pub(crate) fn record(
    extent: Extent,
    write: impl FnOnce(&mut Writer),
) -> (Vec<u8>, Vec<(usize, Mark)>) {
    let mut w = Writer::new(Vec::new());
    w.recording = Some(Box::new(Recording { extent, ..Recording::default() }));
    w.recorded(write);
    if let Some((_, cause)) = w.failure.take() {
        return (b"null".to_vec(), vec![(0, Mark::Failed(cause))]);
    }
    (w.out, w.recording.map_or_else(Vec::new, |recording| recording.marks))
}

impl Writer {
    pub(crate) fn is_recording(&self) -> bool {
        self.recording.is_some()
    }

    /// Notes that a stored object begins, and tells whether its members are wanted.
    pub(crate) fn enters_object(&mut self) -> bool {
        self.recording.as_mut().is_none_or(|recording| {
            !std::mem::replace(&mut recording.is_inside_object, true)
                || recording.extent == Extent::Values
        })
    }

    /// Marks the value that is written next.
    #[inline]
    pub(crate) fn mark(&mut self, mark: Mark) {
        if let Some(recording) = &mut self.recording {
            recording.marks.push((self.out.len(), mark));
        }
    }

    /// Says how the string that is written next is compared.
    #[inline]
    #[allow(dead_code, reason = "the formats that use it are optional")]
    pub(crate) fn note_meaning(&mut self, meaning: Meaning) {
        if self.is_recording() {
            self.mark(Mark::Meaning(meaning));
        }
    }

    /// Writes a value that may turn out to be absent, or impossible to write.
    #[doc(hidden)]
    pub fn recorded(&mut self, write: impl FnOnce(&mut Self)) {
        let (start, marks) = (self.out.len(), self.recording.as_ref().map(|own| own.marks.len()));
        write(self);
        let (Some(recording), Some(marks)) = (&mut self.recording, marks) else { return };
        let mark = match self.failure.take_if(|_| !recording.is_too_deep) {
            Some((_, cause)) => Mark::Failed(cause),
            None if self.out.len() == start => Mark::Absent,
            None => return,
        };
        recording.marks.truncate(marks);
        self.out.truncate(start);
        self.mark(mark);
        self.raw("null");
    }

    pub(super) fn forget_marks_from(&mut self, offset: usize) {
        if let Some(recording) = &mut self.recording {
            let kept = recording.marks.partition_point(|(at, _)| *at < offset);
            recording.marks.truncate(kept);
        }
    }

    #[cold]
    pub(super) fn fail_as_too_deep(&mut self) {
        if let Some(recording) = self.recording.as_mut().filter(|_| self.failure.is_none()) {
            recording.is_too_deep = true;
        }
        self.fail("the value is nested too deeply");
    }
}
