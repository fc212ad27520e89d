//! The `pattern` keyword. The generator has already translated it from ECMA-262.

use std::mem::ManuallyDrop;
use std::ops::{Bound, RangeBounds, RangeInclusive};
#[cfg(feature = "backtracking")]
use std::sync::{Arc, Mutex, PoisonError};

/// A pattern that is compiled when it is first used.
pub struct Pattern {
    /// As the spec spells it.
    pub(crate) source: &'static str,
    /// Only statics hold a program. A plain pattern is a temporary, and so is spared a destructor.
    engine: ManuallyDrop<Engine>,
}

enum Engine {
    Plain(fn(Unmatched<'_>) -> Unmatched<'_>),
    #[cfg(feature = "regex")]
    Linear(&'static str, std::sync::OnceLock<Option<regex::Regex>>),
    /// The step limit is compiled in, so there is a program for each limit in use.
    #[cfg(feature = "backtracking")]
    Backtracking(&'static str, Mutex<Vec<(usize, Arc<fancy_regex::Regex>)>>),
}

/// How large a compiled pattern may be. Counted repetitions of Unicode classes need much.
#[cfg(any(feature = "regex", feature = "backtracking"))]
const MAX_PROGRAM_BYTES: usize = 256 << 20;

impl Pattern {
    #[inline(always)]
    const fn new(source: &'static str, engine: Engine) -> Self {
        Self { source, engine: ManuallyDrop::new(engine) }
    }

    /// A pattern that the generator has turned into code.
    #[inline(always)]
    pub const fn plain(source: &'static str, matches: fn(Unmatched<'_>) -> Unmatched<'_>) -> Self {
        Self::new(source, Engine::Plain(matches))
    }

    /// A pattern that matches in linear time.
    #[cfg(feature = "regex")]
    pub const fn linear(source: &'static str, translated: &'static str) -> Self {
        Self::new(source, Engine::Linear(translated, std::sync::OnceLock::new()))
    }

    /// A pattern with look-around or back-references.
    #[cfg(feature = "backtracking")]
    pub const fn backtracking(source: &'static str, translated: &'static str) -> Self {
        Self::new(source, Engine::Backtracking(translated, Mutex::new(Vec::new())))
    }

    /// `None` if the answer is out of reach within the limit.
    #[inline(always)]
    #[cfg_attr(not(feature = "backtracking"), allow(unused_variables))]
    pub(crate) fn matches(&self, text: &str, max_steps: usize) -> Option<bool> {
        match &*self.engine {
            Engine::Plain(matches) => {
                Some(matches(Unmatched(Some(text.as_bytes()))).0 == Some(b""))
            }
            #[cfg(feature = "regex")]
            Engine::Linear(translated, program) => {
                let compile = || {
                    regex::RegexBuilder::new(translated).size_limit(MAX_PROGRAM_BYTES).build().ok()
                };
                Some(program.get_or_init(compile).as_ref()?.is_match(text))
            }
            #[cfg(feature = "backtracking")]
            Engine::Backtracking(translated, programs) => {
                backtracking_program(translated, programs, max_steps)?.is_match(text).ok()
            }
        }
    }
}

#[cfg(feature = "backtracking")]
fn backtracking_program(
    translated: &str,
    programs: &Mutex<Vec<(usize, Arc<fancy_regex::Regex>)>>,
    max_steps: usize,
) -> Option<Arc<fancy_regex::Regex>> {
    let mut programs = programs.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, program)) = programs.iter().find(|(steps, _)| *steps == max_steps) {
        return Some(Arc::clone(program));
    }
    let mut builder = fancy_regex::RegexBuilder::new(translated);
    builder.backtrack_limit(max_steps).delegate_size_limit(MAX_PROGRAM_BYTES);
    let program = Arc::new(builder.build().ok()?);
    programs.push((max_steps, Arc::clone(&program)));
    Some(program)
}

/// What is left of a text for the rest of a pattern, unless it has failed to match.
pub struct Unmatched<'a>(Option<&'a [u8]>);

impl Unmatched<'_> {
    /// Takes exactly this.
    #[inline(always)]
    #[must_use]
    pub fn literal(self, literal: &str) -> Self {
        Self(self.0.and_then(|text| text.strip_prefix(literal.as_bytes())))
    }

    /// Takes as many bytes of a class as there are, within a count.
    #[inline(always)]
    #[must_use]
    pub fn run(self, count: impl RangeBounds<usize>, class: &[RangeInclusive<u8>]) -> Self {
        let max = if let Bound::Included(&max) = count.end_bound() { max } else { usize::MAX };
        let is_in_class =
            |&byte: &&u8| class.iter().any(|range| range.start() <= byte && byte <= range.end());
        let Some(text) = self.0 else { return self };
        if count.start_bound() == Bound::Included(&max) {
            // With a constant count this has no loop.
            let fits = |run: &[u8]| run.iter().fold(true, |all, byte| all & is_in_class(&byte));
            return Self(
                text.split_at_checked(max).filter(|(run, _)| fits(run)).map(|(_, rest)| rest),
            );
        }
        let length = text.iter().take(max).take_while(is_in_class).count();
        Self(count.contains(&length).then(|| &text[length..]))
    }
}

/// A `&'static Pattern`, written where it is used.
#[doc(hidden)]
#[macro_export]
macro_rules! __pattern {
    ($engine:ident, $source:literal) => {
        $crate::__pattern!($engine, $source, $source)
    };
    ($engine:ident, $source:literal, $translated:expr) => {{
        static PATTERN: $crate::generated::Pattern =
            $crate::generated::Pattern::$engine($source, $translated);
        &PATTERN
    }};
}
