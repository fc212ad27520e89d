//! Writing a stored model in order to compare it with a request.
//!
//! The JSON alone does not say enough for that, so some of its values get a mark. A value that
//! cannot be written is marked too, and does not void the rest as it would in a reply.

use std::sync::Arc;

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
    Instead(Instead),
}

/// What a `null` stands for.
pub(crate) enum Instead {
    /// No value at all.
    Absent,
    /// A value that could not be written.
    Failed(Arc<dyn std::error::Error + Send + Sync>),
}

/// The JSON of a stored value, and its marks.
pub(crate) struct Recorded {
    pub(crate) json: String,
    /// Where the value starts in that.
    pub(crate) start: usize,
    /// By the offset of the value, ascending.
    marks: Vec<(usize, Mark)>,
}

/// The marks of the values that have not been read yet.
pub(crate) struct Marks<'a>(pub(crate) &'a [(usize, Mark)]);

/// What the marks say of one value.
#[derive(Default)]
pub(crate) struct Noted<'a> {
    pub(crate) role: Role,
    pub(crate) meaning: Option<Meaning>,
    pub(crate) instead: Option<&'a Instead>,
}

impl<'a> Marks<'a> {
    /// Offsets must not decrease.
    pub(crate) fn at(&mut self, offset: usize) -> Noted<'a> {
        let mut noted = Noted::default();
        while let [(at, mark), rest @ ..] = self.0
            && *at <= offset
        {
            match mark {
                _ if *at < offset => {}
                Mark::Role(role) => noted.role = *role,
                Mark::Meaning(meaning) => noted.meaning = Some(*meaning),
                Mark::Instead(instead) => noted.instead = Some(instead),
            }
            self.0 = rest;
        }
        noted
    }
}

impl Recorded {
    pub(crate) fn marks_from(&self, offset: usize) -> &[(usize, Mark)] {
        &self.marks[self.marks.partition_point(|(at, _)| *at < offset)..]
    }

    pub(crate) fn is_absent(&self) -> bool {
        matches!(Marks(&self.marks).at(self.start).instead, Some(Instead::Absent))
    }

    pub(crate) fn has_failed(&self) -> bool {
        matches!(Marks(&self.marks).at(self.start).instead, Some(Instead::Failed(_)))
    }

    /// Of an object that has at most one member: the value of that.
    pub(crate) fn into_only_member(self) -> Self {
        match (self.json.starts_with('{'), self.marks.first()) {
            (false, _) => self,
            (true, Some(&(start, _))) => Self { start, ..self },
            (true, None) => record(Extent::Values, |_| {}),
        }
    }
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

/// Records the one value that `write` gives.
pub(crate) fn record(extent: Extent, write: impl FnOnce(&mut Writer)) -> Recorded {
    let mut w = Writer::new(Vec::with_capacity(128));
    w.recording = Some(Recording { extent, ..Recording::default() });
    w.recorded(write);
    let marks = w.recording.take().map_or_else(Vec::new, |recording| recording.marks);
    let json = match w.failure {
        Some((_, cause)) => Err(cause),
        None => String::from_utf8(w.out).map_err(Cause::from),
    };
    match json {
        Ok(json) => Recorded { json, start: 0, marks },
        Err(cause) => {
            let marks = vec![(0, Mark::Instead(Instead::Failed(cause.into())))];
            Recorded { json: "null".to_owned(), start: 0, marks }
        }
    }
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
        let instead = match self.failure.take_if(|_| !recording.is_too_deep) {
            Some((_, cause)) => Instead::Failed(cause.into()),
            None if self.out.len() == start => Instead::Absent,
            None => return,
        };
        recording.marks.truncate(marks);
        self.out.truncate(start);
        self.mark(Mark::Instead(instead));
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
