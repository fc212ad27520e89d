//! Regular expressions: checked and translated at build time.

mod ecma;
mod long_run;
#[cfg(feature = "samples")]
mod relaxed;
mod runs;
mod translate;

use std::rc::Rc;

use fancy_regex::CompileError::InnerError;

pub(super) use long_run::LongRun;
pub(crate) use runs::{Piece, Run};
use translate::Counting;

/// The same bound as the runtime's, so that what compiles here compiles there.
const MAX_PROGRAM_BYTES: usize = 256 << 20;

const TOO_LARGE: &str = "it is too large to compile; its repetitions may multiply";

/// A valid pattern.
#[derive(Clone)]
pub(crate) struct Pattern(Rc<Compiled>);

struct Compiled {
    source: String,
    engine: Engine,
    program: fancy_regex::Regex,
    foreign_syntax: Option<&'static str>,
    #[cfg(feature = "samples")]
    is_lenient: bool,
}

/// What it takes to match a pattern. The text is in the syntax of the `regex` crate.
pub(crate) enum Engine {
    /// No engine: the whole string is these pieces, one after the other.
    Runs(Vec<Piece>),
    Linear(String),
    Backtracking(String),
}

impl Pattern {
    /// With `lenient`, the syntax of other dialects is understood.
    pub(crate) fn new(source: &str, lenient: bool) -> Result<Self, String> {
        if source.len() > 100_000 {
            return Err("it is longer than 100,000 bytes".to_owned());
        }
        match Self::compile(source, lenient, Counting::Unrolled) {
            Err(cause) if cause == TOO_LARGE => Self::compile(source, lenient, Counting::InALoop),
            outcome => outcome,
        }
    }

    fn compile(source: &str, lenient: bool, counting: Counting) -> Result<Self, String> {
        let translation = translate::translate(source, lenient, counting)?;
        let mut builder = fancy_regex::RegexBuilder::new(&translation.portable());
        let program = builder.delegate_size_limit(MAX_PROGRAM_BYTES / 4).build();
        let engine = if translation.backtracks {
            Engine::Backtracking(translation.portable())
        } else {
            let text = translation.linear();
            let parsed = regex_syntax::parse(&text).map_err(|error| cause(&error))?;
            runs::of(&parsed).map_or(Engine::Linear(text), Engine::Runs)
        };
        let program = program.map_err(|error| match &error {
            fancy_regex::Error::CompileError(cause)
                if matches!(&**cause, InnerError(inner) if inner.size_limit().is_some()) =>
            {
                TOO_LARGE.to_owned()
            }
            _ => error.to_string(),
        })?;
        Ok(Self(Rc::new(Compiled {
            source: source.to_owned(),
            engine,
            program,
            foreign_syntax: translation.foreign_syntax,
            #[cfg(feature = "samples")]
            is_lenient: lenient,
        })))
    }

    pub(crate) fn source(&self) -> &str {
        &self.0.source
    }

    pub(crate) fn engine(&self) -> &Engine {
        &self.0.engine
    }

    pub(crate) fn matches(&self, text: &str) -> bool {
        self.0.program.is_match(text).unwrap_or(false)
    }

    /// If it is of another dialect, and can be said in ECMA-262.
    pub(super) fn in_ecma_262(&self) -> Option<String> {
        self.foreign_syntax()?;
        let translation = translate::translate(self.source(), true, Counting::Unrolled).ok()?;
        ecma::spell(
            &regex_syntax::parse(&translation.linear()).ok().filter(|_| !translation.backtracks)?,
        )
    }

    /// Something in it that ECMA-262 does not have.
    pub(super) fn foreign_syntax(&self) -> Option<&'static str> {
        self.0.foreign_syntax
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.source() == other.source()
    }
}

/// Without the translated text, which the spec's author has never seen.
fn cause(error: &regex_syntax::Error) -> String {
    match error {
        regex_syntax::Error::Parse(error) => error.kind().to_string(),
        regex_syntax::Error::Translate(error) => error.kind().to_string(),
        other => other.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_matches(source: &str, lenient: bool, yes: &[&str], no: &[&str]) {
        let pattern = Pattern::new(source, lenient).unwrap();
        assert!(yes.iter().all(|text| pattern.matches(text)), "{source} refuses one of {yes:?}");
        assert!(!no.iter().any(|text| pattern.matches(text)), "{source} matches one of {no:?}");
    }

    #[test]
    fn classes_and_anchors_are_those_of_ecma_262() {
        assert_matches(r"^\d\w$", false, &["1a"], &["١a", "1é", "1a\n"]);
        assert_matches(r"^[\w-.]+$", false, &["a-b.c"], &["a,b"]);
        assert_matches(r"^[^]$", false, &["\n"], &[""]);
        assert_matches(r"^[[&&~~]+{a}$", false, &["[&~{a}"], &["a"]);
        assert_matches(r"^.$", false, &["🐲"], &["\r", "\u{2028}"]);
        assert_matches(r"^\ud83d\udc32\u{41}\cJ$", false, &["🐲A\n"], &[]);
        assert_matches(r"(?<!x)\bé?a\b", false, &["éa"], &["ba"]);
    }

    #[test]
    fn other_dialects_are_understood_only_on_request() {
        assert_matches(r"\A\p{Alnum}++[[:digit:]]?\z", true, &["a1"], &["a-"]);
        assert_matches(r"/^ab$/i", true, &["AB"], &["/ab/"]);
        assert_matches(r"\Aa", false, &["Aa"], &["a"]);
        assert!(Pattern::new("(?i)a", false).is_err());
    }

    #[test]
    fn a_pattern_that_multiplies_out_is_counted_in_a_loop() {
        assert_matches(r"^a:\p{L}{2,9000}:(.{0,9000}){1,9}$", false, &["a:éé:"], &["a:é:"]);
    }

    #[test]
    fn escapes_of_java_and_python_are_understood() {
        assert_matches(r"^[^\000-\037]\0\101?$", true, &["0\0"], &["\t\0"]);
        assert_matches(r"^\p{IsLetter}\p{LD}\h\e(?#note)$", true, &["é1 \u{1b}"], &["11 \u{1b}"]);
        assert_matches(r"^(?P<x>a)(?P=x)b{,2}$", true, &["aabb"], &["aabbb", "ab"]);
    }

    #[test]
    fn another_dialect_can_be_spelt_in_ecma_262() {
        let spelt = |source| Pattern::new(source, true).unwrap().in_ecma_262();
        assert_eq!(spelt(r"(?i)\A(ab|[^\d-])+\.\z").unwrap(), r"^(?:[Aa][Bb]|[^\-0-9])+\.$");
        assert_eq!(spelt("^a$"), None);
    }

    #[test]
    fn only_patterns_that_never_give_back_become_runs() {
        let is_runs =
            |source| matches!(Pattern::new(source, false).unwrap().engine(), Engine::Runs(_));
        assert!(is_runs(r"^[A-Z]{3}-\d+$"));
        assert!(!is_runs(r"^\w+\d$"));
        assert!(!is_runs(r"^a+b?a$"));
        assert!(!is_runs(r"^\d+"));
    }
}
