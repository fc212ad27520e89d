//! Choosing the branch of a union: by its tag, or by trial.

use std::borrow::Cow;

use foldhash::HashMap;

use super::Reader;
use super::problem::{Choices, Rule, Stop};
use super::trial::{FAULTS_WEIGHED, STRANGE_KEY};
use crate::RawJson;
use crate::json::scan::{self, Member};

/// Decodes one branch of a union.
pub type Branch<T> = fn(&mut Reader<'_>) -> Option<T>;

/// What the reader remembers while it tries branches.
#[derive(Default)]
pub(crate) struct Trials {
    depth: usize,
    lost: Loss,
    /// By union and offset. Without it, unions whose branches share a recursive property take
    /// time exponential in the depth of the document.
    verdicts: Option<HashMap<(Union, usize), Verdict>>,
    /// Branches that are tagged unions themselves all ask for the same tag.
    last_search: Option<Search>,
}

/// Where the value under a key is, in the object at an offset.
#[derive(Clone, Copy)]
struct Search {
    object: usize,
    name: &'static str,
    value: Option<usize>,
}

/// How far the values that were read are from what their schemas describe.
#[derive(Default, Clone, Copy)]
struct Loss {
    /// Of the unknown members that were dropped.
    bytes: usize,
    members: usize,
    /// The values that were accepted only by an open enum, or by leniency.
    guesses: usize,
}

impl Trials {
    /// Whether the branches of a union are being tried.
    pub(crate) fn is_running(&self) -> bool {
        self.depth > 0
    }

    pub(crate) fn guess(&mut self) {
        self.lost.guesses += 1;
    }

    pub(super) fn lose(&mut self, bytes: usize) {
        self.lost.bytes += bytes;
        self.lost.members += 1;
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Union {
    address: usize,
    branches: usize,
    exclusive: bool,
}

#[derive(Clone, Copy)]
enum Verdict {
    /// The branch that matches; if none does, the one that was meant.
    Take(usize),
    Ambiguous,
    /// None matches, and nobody has yet asked why.
    Refused,
}

#[doc(hidden)]
impl<'a> Reader<'a> {
    /// Looks ahead for the string that the next object has under a key.
    pub fn tag(&mut self, name: &'static str) -> Option<Cow<'a, str>> {
        let quote = self.value_of(name).filter(|&value| self.byte(value) == b'"')?;
        let end = scan::text_end(self.bytes(), quote + 1);
        if self.byte(end) == b'"' {
            return Some(Cow::Borrowed(self.slice(quote + 1, end)));
        }
        self.look_at(name, Self::string)
    }

    /// Refuses an object whose tag is missing, or names no branch.
    #[cold]
    pub fn unknown_tag<T>(
        &mut self,
        name: &'static str,
        tags: &'static [&'static str],
    ) -> Option<T> {
        let start = self.start();
        match self.value_of(name) {
            Some(at) => self.report(at, Rule::Choice(Choices::Strings(tags))),
            None => self.report(start, Rule::Required(name)),
        }
        self.skip();
        None
    }

    /// Reads the only branch that matches.
    pub fn one_of<T>(&mut self, branches: &'static [Branch<T>]) -> Option<T> {
        self.union(branches, true)
    }

    /// Reads the branch that drops the least of the value; among equals, the first.
    pub fn any_of<T>(&mut self, branches: &'static [Branch<T>]) -> Option<T> {
        self.union(branches, false)
    }

    /// Reads a variant of a lenient union. What `read` refuses is kept as it is, unless it is null.
    pub fn or_unknown<T>(
        &mut self,
        unknown: fn(RawJson) -> T,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        if !self.is_lenient() || self.peek() == b'n' {
            return read(self);
        }
        let (start, problems, lost) = (self.at, self.problems.len(), self.unions.lost);
        self.unions.depth += 1;
        let (value, end) = self.tentatively(1, read);
        self.leave_union();
        if value.is_some() && self.problems.len() == problems && self.is_reading() {
            self.at = end;
            return value;
        }
        self.problems.truncate(problems);
        let raw = self.read();
        // To a union around this one, any branch that understands the value is a better match.
        self.unions.lost = lost;
        self.unions.lose(self.at - start);
        raw.map(unknown)
    }
}

impl Reader<'_> {
    /// Whether every fault must be reported as it is read. That is so while the branches of a
    /// union are tried, because the faults decide between them.
    pub(crate) fn needs_all_faults(&self) -> bool {
        self.is_strict || self.unions.is_running()
    }

    /// Whether a branch of a union is being tried that will be given up at its first fault.
    #[inline(always)]
    pub(super) fn is_on_strict_trial(&self) -> bool {
        self.unions.is_running() && self.budget == self.problems.len() + 1
    }

    /// Where the value starts that the next object has under a key.
    #[inline]
    fn value_of(&mut self, name: &'static str) -> Option<usize> {
        let object = (self.peek() == b'{').then_some(self.at)?;
        if let Some(last) = self.unions.last_search
            && last.object == object
            && last.name == name
        {
            return last.value;
        }
        let value = match scan::find_member(self.bytes(), object, name) {
            Member::At(after_colon) => Some(scan::space_end(self.bytes(), after_colon)),
            Member::Absent => None,
            Member::Unknown => self.look_at(name, |r| Some(r.start())),
        };
        self.unions.last_search = Some(Search { object, name, value });
        value
    }

    pub(crate) fn look_at<T>(
        &mut self,
        name: &str,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let search = |r: &mut Self| {
            (r.peek() == b'{').then(|| r.enter())??;
            let mut first = true;
            while r.next_member(std::mem::take(&mut first)) {
                if r.key()? == name {
                    return read(r);
                }
                r.skip()?;
            }
            None
        };
        self.tentatively(1, search).0
    }

    /// The generic part is kept this small because it is compiled for every union.
    fn union<T>(&mut self, branches: &'static [Branch<T>], exclusive: bool) -> Option<T> {
        let union =
            Union { address: branches.as_ptr().addr(), branches: branches.len(), exclusive };
        let (mut latest, mut kept) = (None, None);
        self.run_union(union, &mut |r, step| {
            match step {
                Step::Read(index) => latest = branches[index](r),
                Step::Keep => kept = latest.take(),
            }
            latest.is_some()
        });
        kept
    }

    fn run_union(&mut self, union: Union, branch: &mut dyn FnMut(&mut Self, Step) -> bool) {
        let start = self.start();
        if self.stack.is_spent() {
            return self.stop(Stop::Stack);
        }
        let known =
            self.unions.verdicts.as_ref().and_then(|known| known.get(&(union, start))).copied();
        self.unions.depth += 1;
        let (mut verdict, end) =
            known.map_or_else(|| self.try_branches(union, branch), |known| (known, None));
        // A trial around this one ends at its first fault, and does not care which.
        let wants_faults =
            self.unions.depth == 1 || self.budget - self.problems.len().min(self.budget) > 1;
        if matches!(verdict, Verdict::Refused) && wants_faults {
            let doubt = |index| self.doubt(|r| _ = branch(r, Step::Read(index)));
            verdict = (0..union.branches)
                .map(doubt)
                .zip(0..)
                .min()
                .map_or(verdict, |(_, index)| Verdict::Take(index));
        }
        if self.unions.depth > 1 {
            // Room for 14 is a table of 16 slots, so that it need not grow through 4 and 8.
            let with_room = || HashMap::with_capacity_and_hasher(14, Default::default());
            self.unions.verdicts.get_or_insert_with(with_room).insert((union, start), verdict);
        }
        match (verdict, end) {
            _ if !self.is_reading() => {}
            (Verdict::Take(_), Some(end)) => self.at = end,
            (Verdict::Take(index), None) => {
                branch(self, Step::Read(index));
                branch(self, Step::Keep);
            }
            (Verdict::Ambiguous, _) => self.refuse(Rule::Ambiguous),
            (Verdict::Refused, _) => self.refuse(Rule::Never),
        }
        self.leave_union();
    }

    fn leave_union(&mut self) {
        self.unions.depth -= 1;
        if self.unions.depth == 0 {
            self.unions.verdicts = None;
        }
    }

    /// Returns the verdict and, if a branch was kept, where its value ends.
    fn try_branches(
        &mut self,
        union: Union,
        branch: &mut dyn FnMut(&mut Self, Step) -> bool,
    ) -> (Verdict, Option<usize>) {
        let (problems, lost) = (self.problems.len(), self.unions.lost);
        let mut best: Option<(usize, usize, Loss)> = None;
        // A guess makes no `oneOf` ambiguous, so what is valid with closed enums stays valid.
        let (exclusive, mut has_exact_match) = (union.exclusive && !self.is_lenient(), false);
        let is_exact = |loss: Loss| loss.guesses == lost.guesses;
        let rank = |loss: Loss| (exclusive && !is_exact(loss), loss.bytes, loss.guesses);
        for index in 0..union.branches {
            let (built, end) = self.tentatively(1, |r| branch(r, Step::Read(index)));
            let matches = built && self.problems.len() == problems;
            self.problems.truncate(problems);
            let loss = std::mem::replace(&mut self.unions.lost, lost);
            if !matches {
                continue;
            }
            if exclusive && is_exact(loss) && std::mem::replace(&mut has_exact_match, true) {
                return (Verdict::Ambiguous, None);
            }
            if best.is_none_or(|(_, _, least)| rank(loss) < rank(least)) {
                branch(self, Step::Keep);
                best = Some((index, end, loss));
            }
            if !exclusive && loss.bytes == lost.bytes && is_exact(loss) {
                break;
            }
        }
        best.map_or((Verdict::Refused, None), |(index, end, loss)| {
            self.unions.lost = loss;
            (Verdict::Take(index), Some(end))
        })
    }

    /// How unlikely it is that the next value was meant for a branch that refuses it.
    fn doubt(&mut self, branch: impl FnOnce(&mut Self)) -> usize {
        let (start, problems, lost) = (self.at, self.problems.len(), self.unions.lost);
        self.tentatively(FAULTS_WEIGHED, branch);
        let dropped = std::mem::replace(&mut self.unions.lost, lost).members - lost.members;
        self.take_doubt(start, problems) + dropped * STRANGE_KEY
    }
}

#[derive(Clone, Copy)]
enum Step {
    /// Decode a branch.
    Read(usize),
    /// Make the branch that was decoded last the result.
    Keep,
}
