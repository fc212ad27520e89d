//! The `pattern` keyword. The generator has already translated it from ECMA-262.

#[cfg(feature = "backtracking")]
use std::sync::{Arc, Mutex, PoisonError};

/// A pattern that is compiled when it is first used.
pub struct Pattern {
    /// As the spec spells it.
    pub(crate) source: &'static str,
    engine: Engine,
}

enum Engine {
    Plain(fn(&[u8]) -> bool),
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
    /// A pattern that the generator has turned into code.
    pub const fn plain(source: &'static str, matches: fn(&[u8]) -> bool) -> Self {
        Self { source, engine: Engine::Plain(matches) }
    }

    /// A pattern that matches in linear time.
    #[cfg(feature = "regex")]
    pub const fn linear(source: &'static str, translated: &'static str) -> Self {
        Self { source, engine: Engine::Linear(translated, std::sync::OnceLock::new()) }
    }

    /// A pattern with look-around or back-references.
    #[cfg(feature = "backtracking")]
    pub const fn backtracking(source: &'static str, translated: &'static str) -> Self {
        Self { source, engine: Engine::Backtracking(translated, Mutex::new(Vec::new())) }
    }

    /// `None` if the answer is out of reach within the limit.
    #[inline]
    #[cfg_attr(not(feature = "backtracking"), allow(unused_variables))]
    pub(crate) fn matches(&self, text: &str, max_steps: usize) -> Option<bool> {
        match &self.engine {
            Engine::Plain(matches) => Some(matches(text.as_bytes())),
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

/// Matches an anchored pattern that is a sequence of runs of ASCII characters.
pub struct Runs<'a>(Option<&'a [u8]>);

impl<'a> Runs<'a> {
    /// At the start of the text.
    #[inline(always)]
    pub fn new(text: &'a [u8]) -> Self {
        Self(Some(text))
    }

    /// Takes as many bytes of a class as there are, up to `max`.
    #[inline(always)]
    #[must_use]
    pub fn take(self, min: usize, max: Option<usize>, class: impl Fn(u8) -> bool) -> Self {
        Self(self.0.and_then(|text| {
            let length = text
                .iter()
                .take(max.unwrap_or(usize::MAX))
                .take_while(|&&byte| class(byte))
                .count();
            (length >= min).then(|| &text[length..])
        }))
    }

    /// Whether the runs have taken the whole text.
    #[inline(always)]
    pub fn is_at_end(&self) -> bool {
        self.0.is_some_and(<[u8]>::is_empty)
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
