//! The limit on what a client's `expand` adds to a reply.

use super::Writer;
use crate::{Code, Fault};

#[derive(Default)]
pub(super) struct Expansion {
    limit: usize,
    /// The bytes of the expansions that have been written.
    spent: usize,
    /// Where the outermost expansion starts that is being written.
    start: Option<usize>,
}

impl Writer {
    pub(crate) fn limit_expansions(&mut self, bytes: usize) {
        self.expansion.limit = bytes;
    }

    /// Writes the objects of a relation. They count against the limit if the client asked for them.
    #[doc(hidden)]
    #[inline(always)]
    pub fn expansion(&mut self, is_asked_for: bool, write: impl FnOnce(&mut Self)) {
        let is_outermost = is_asked_for && self.expansion.start.is_none();
        if is_outermost {
            self.expansion.start = Some(self.out.len());
        }
        write(self);
        let Some(start) = self.expansion.start else { return };
        let spent = self.expansion.spent + self.out.len().saturating_sub(start);
        if spent > self.expansion.limit {
            self.refuse_expansion();
        }
        if is_outermost {
            (self.expansion.spent, self.expansion.start) = (spent, None);
        }
    }

    #[cold]
    fn refuse_expansion(&mut self) {
        if self.failure.is_none() {
            let limit = self.expansion.limit;
            let message = format!("This adds too much: the limit max_expanded_bytes is {limit}.");
            self.fail(Fault::new(Code::InvalidSelection, message).with_limit(limit).at("expand"));
        }
    }
}
