//! Reading the properties of an object into its draft.
//!
//! All that needs neither a hook nor the stored model is done here, as each value is read: its
//! type, its constraints, its cleaning and its codec.

use super::draft::Reading;
use super::given::{Given, Held, State};
use crate::json::read::problem::Problem;
use crate::json::read::{self, Object, Source};
use crate::{Codec, Map, Reader};

#[doc(hidden)]
impl Reader<'_> {
    /// Reads the value of a property.
    #[inline(always)]
    pub fn given<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Given<T> {
        let problems = self.problems.len();
        match read(self) {
            Some(value) if self.problems.len() == problems => Given(Held::Valid(value)),
            value => faulty(value),
        }
    }

    /// Like `given`, for a value whose JSON validation judges, and so must find again.
    #[inline]
    pub fn judged<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Given<T> {
        self.located(read, |r| r.source != Source::Other)
    }

    /// Like `judged`, for a value whose JSON is needed only to compare it with a stored one.
    #[inline]
    pub fn compared<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Given<T> {
        self.located(read, |r| r.source == Source::Change)
    }

    /// Like `compared`, where only cleaning can make the value differ from what was sent.
    #[inline]
    pub fn compared_if_untidy<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Given<T> {
        let cleaned = self.cleaned;
        self.located(read, |r| r.cleaned != cleaned && r.source == Source::Change)
    }

    /// Like `compared`, but in a partial update an object is kept as text, to be merged later.
    pub fn mergeable<T>(
        &mut self,
        partial: bool,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Given<T> {
        let start = self.start();
        if !partial || self.peek() != b'{' {
            return self.compared(read);
        }
        self.skip();
        let mut given = Given::new(None, State::Valid, self.in_request(start));
        given.details().patch = Some(self.slice(start, self.at).into());
        given
    }

    /// Reads a property that validation may ignore. Its faults are set aside until that is known,
    /// so they count against no limit and make nothing around it invalid.
    #[inline]
    pub fn restricted<T>(&mut self, read: impl FnOnce(&mut Self) -> Given<T>) -> Given<T> {
        let (mut given, problems) = self.apart(read);
        if !problems.is_empty() {
            given.invalidate();
            given.details().problems = problems;
        }
        given
    }

    /// Reads a member that the schema does not name into `others`. See `map_patch` for `reading`
    /// and `is_merged`, and `restricted` for what becomes of its faults.
    pub fn other<T>(
        &mut self,
        object: &Object,
        others: &mut Given<Map<T>>,
        (reading, is_merged): (Reading, bool),
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) {
        let (key, start, before) = (object.other_key(self), self.start(), self.problems.len());
        others.details().others.push((key.clone().into_owned(), start));
        let marked = others.marked();
        marked.start = self.in_request(start);
        let map = marked.value.get_or_insert_default();
        let ((), problems) = self.apart(|r| r.entry_of_patch(map, key, (reading, is_merged), read));
        let is_valid = problems.is_empty() && self.problems.len() == before;
        if marked.state != State::Invalid {
            marked.state = if is_valid { State::Valid } else { State::Invalid };
        }
        let all = &mut others.details().problems;
        if all.len() <= self.limits.faults {
            all.extend(problems);
        }
    }

    /// Reads an optional property that is not nullable. In a partial update, null clears it.
    #[inline]
    pub fn clearable<T>(
        &mut self,
        partial: bool,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<Option<T>> {
        if partial && self.peek() == b'n' {
            return self.read::<()>().map(|()| None);
        }
        read(self).map(Some)
    }

    /// Reads a value, and converts it with a codec.
    pub fn coded<C: Codec<Wire = W>, W>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Option<W>,
    ) -> Option<C::Model> {
        self.convert_with(read, C::from_wire)
    }
}

#[cold]
fn faulty<T>(value: Option<T>) -> Given<T> {
    Given::new(value, State::Invalid, None)
}

impl Reader<'_> {
    /// An offset, if it is one into the request.
    #[inline]
    pub(crate) fn in_request(&self, offset: usize) -> Option<usize> {
        (self.source != Source::Other).then_some(offset)
    }

    /// Reads a value, and notes where it starts if that `is_needed` afterwards.
    #[inline(always)]
    fn located<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Option<T>,
        is_needed: impl FnOnce(&Self) -> bool,
    ) -> Given<T> {
        let start = self.start();
        let mut given = self.given(read);
        if is_needed(self) {
            given.marked().start = Some(start);
        }
        given
    }

    /// Reads one value, and hands out its problems in place of keeping them.
    #[inline]
    fn apart<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> (T, Vec<Problem>) {
        let is_apart = !self.needs_all_faults() && !self.is_copy && self.is_reading();
        let (first, gaps) = (self.problems.len(), self.gaps);
        let patience = self.limits.faults.saturating_add(1).min(usize::MAX - first);
        let trial = is_apart.then(|| self.begin_trial(patience));
        let value = read(self);
        let Some(trial) = trial else { return (value, Vec::new()) };
        let (end, state) = (self.at, self.state);
        self.end_trial(trial);
        self.gaps = gaps;
        match state {
            read::State::Reading => self.at = end,
            read::State::GivenUp => _ = self.skip(),
            read::State::Stopped(..) => {}
        }
        (value, self.problems.drain(first..).collect())
    }
}
