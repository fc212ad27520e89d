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
    /// Reads the value of a property into its field of the draft.
    #[inline(always)]
    pub fn property<T>(&mut self, field: &mut Given<T>, read: impl FnOnce(&mut Self) -> Option<T>) {
        let problems = self.problems.len();
        let is_read = read(self).map(|value| field.fill(Given(Held::Valid(value)))).is_some();
        if !is_read || self.problems.len() != problems {
            field.invalidate();
        }
    }

    /// Like `property`, for a value whose JSON validation judges, and so must find again.
    #[inline]
    pub fn judged<T>(&mut self, field: &mut Given<T>, read: impl FnOnce(&mut Self) -> Option<T>) {
        self.located(field, read, |r| r.source != Source::Other);
    }

    /// Like `judged`, for a value whose JSON is needed only to compare it with a stored one.
    #[inline]
    pub fn compared<T>(&mut self, field: &mut Given<T>, read: impl FnOnce(&mut Self) -> Option<T>) {
        self.located(field, read, |r| r.source == Source::Change);
    }

    /// Like `compared`, where only cleaning can make the value differ from what was sent.
    #[inline]
    pub fn tidied<T>(&mut self, field: &mut Given<T>, read: impl FnOnce(&mut Self) -> Option<T>) {
        let cleaned = self.cleaned;
        self.located(field, read, |r| r.cleaned != cleaned && r.source == Source::Change);
    }

    /// Like `compared`, but in a partial update an object is kept as text, to be merged later.
    pub fn merged<T>(
        &mut self,
        field: &mut Given<T>,
        partial: bool,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) {
        let start = self.start();
        if !partial || self.peek() != b'{' {
            return self.compared(field, read);
        }
        self.skip();
        *field = Given::new(None, State::Valid, self.in_request(start));
        field.details().patch = Some(self.slice(start, self.at).into());
    }

    /// Reads a property that validation may ignore. Its faults are set aside until that is known,
    /// so they count against no limit and make nothing around it invalid.
    #[inline]
    pub fn ignorable<T>(
        &mut self,
        field: &mut Given<T>,
        read: impl FnOnce(&mut Self, &mut Given<T>),
    ) {
        let ((), problems) = self.apart(|r| read(r, field));
        if !problems.is_empty() {
            field.invalidate();
            field.details().problems = problems;
        }
    }

    /// Reads a member that the schema does not name into `others`. See `map_patch` for `reading`
    /// and `is_merged`, and `ignorable` for what becomes of its faults.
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
        field: &mut Given<T>,
        read: impl FnOnce(&mut Self) -> Option<T>,
        is_needed: impl FnOnce(&Self) -> bool,
    ) {
        let start = self.start();
        self.property(field, read);
        if is_needed(self) {
            field.marked().start = Some(start);
        }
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
        let has_problems = self.problems.len() > first;
        (value, if has_problems { self.problems.drain(first..).collect() } else { Vec::new() })
    }
}
