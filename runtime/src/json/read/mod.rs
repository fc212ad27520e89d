//! The JSON reader.
//!
//! A decoder returns `None` when it could build no value. Faults are kept in the reader, each
//! with its byte offset; pointers are worked out from the offsets at the end, so that a valid
//! document pays nothing for them. A value with a fault is still consumed, and reading goes on.
//! To stop, the reader jumps to the end of the input, where every loop ends by itself.

mod array;
pub(crate) mod clean;
pub(crate) mod decode;
mod float;
mod keys;
mod lenient;
pub(crate) mod locate;
mod number;
mod object;
pub(crate) mod problem;
mod skip;
pub(crate) mod string;
mod trial;
mod union;
mod value;

pub(crate) use array::Items;
pub use decode::Decode;
pub use keys::Keys;
pub(crate) use lenient::Mode;
pub use object::Object;
pub(crate) use trial::FAULTS_WEIGHED;

use crate::json::kind::{Kind, Kinds};
use crate::json::limits::StackGuard;
use crate::json::{check, scan};
use crate::{Errors, Fault, Limits};
use problem::{Problem, Rule, Stop};

/// A position in a JSON document, and the faults found so far. See [`Decode`].
///
/// ```
/// use specwire_runtime::{Decode, Reader};
///
/// struct Meters(f64);
///
/// impl Decode for Meters {
///     fn decode(r: &mut Reader<'_>) -> Option<Self> {
///         r.read().map(Self)
///     }
/// }
/// ```
pub struct Reader<'a> {
    pub(crate) text: &'a str,
    pub(crate) at: usize,
    /// How many more arrays and objects may be entered.
    pub(crate) room: usize,
    pub(crate) stack: StackGuard,
    pub(crate) state: State,
    pub(crate) problems: Vec<Problem>,
    /// The number of problems at which reading is given up.
    pub(crate) budget: usize,
    pub(crate) limits: Limits,
    /// Where the last array that was read to its end starts, and its length.
    pub(crate) last_array: (usize, usize),
    /// By depth, how long the last list was, up to a bound. The next is likely to be alike.
    list_lengths: [u8; 8],
    /// Which keys past the 64th the open objects have had.
    seen: Vec<u64>,
    /// Holds a string while its escapes are resolved.
    scratch: String,
    pub(crate) unions: union::Trials,
    pub(crate) checks: check::Workspace<'a>,
    /// Whether a serializer's drafts report at once what they would leave to validation.
    pub(crate) is_strict: bool,
    /// Whether the text is a cleaned copy of a part of the request, so that its offsets mean
    /// nothing once it has been read.
    pub(crate) is_copy: bool,
    /// What the text is to a serializer.
    pub(crate) source: Source,
    /// How many properties its drafts lack and are sure to need.
    pub(crate) gaps: usize,
    /// How many values cleaning has changed.
    pub(crate) cleaned: usize,
    pub(crate) mode: Mode,
    /// The files of the form that the text was made from.
    #[cfg(feature = "file")]
    pub(crate) uploads: Option<&'a crate::json::formats::upload::Uploads<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Source {
    /// A request in which every object is new.
    Creation,
    /// A request whose objects may mean stored models.
    Change,
    /// No request, as a default is not. So validation has no use for its offsets.
    Other,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum State {
    Reading,
    /// The budget of problems is spent. A trial resumes from this.
    GivenUp,
    /// Nothing more can be known of the document.
    Stopped(usize, Stop),
}

/// May stand before a document, and nowhere within one.
pub(crate) const BYTE_ORDER_MARK: &str = "\u{feff}";

#[inline]
pub(crate) fn unmarked(document: &str) -> &str {
    document.strip_prefix(BYTE_ORDER_MARK).unwrap_or(document)
}

/// The text of a whole document.
#[inline]
pub(crate) fn as_text(document: &[u8], limits: Limits) -> Result<&str, Errors> {
    as_utf8(document, limits).map(unmarked)
}

#[inline]
pub(crate) fn check_size(bytes: usize, limits: Limits) -> Result<(), Errors> {
    if bytes > limits.bytes { Err(Stop::Size.to_fault("", 0, limits).into()) } else { Ok(()) }
}

/// Checks the size and the encoding.
#[inline]
pub(crate) fn as_utf8(json: &[u8], limits: Limits) -> Result<&str, Errors> {
    check_size(json.len(), limits)?;
    simdutf8::basic::from_utf8(json).map_err(|_| invalid_utf8(json, limits))
}

#[cold]
fn invalid_utf8(json: &[u8], limits: Limits) -> Errors {
    let valid = json.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    Stop::Syntax("invalid UTF-8").to_fault(valid, valid.len(), limits).into()
}

/// Reads a whole document.
pub(crate) fn document<T>(
    text: &str,
    limits: Limits,
    read: impl FnOnce(&mut Reader<'_>) -> Option<T>,
) -> Result<T, Errors> {
    let mut reader = Reader::new(text, limits);
    let value = read(&mut reader);
    reader.finish(value)
}

/// Reads a document of the program's own, and is lenient with no type.
pub(crate) fn exactly<T: Decode>(json: &str) -> Result<T, Errors> {
    document(json, Limits::new().max_bytes(usize::MAX), |r| {
        r.mode = Mode::Validating;
        T::decode(r)
    })
}

/// `FromStr` for a newtype that JSON has as a string.
///
/// # Errors
///
/// The faults that the string would have in a document.
pub fn parse_string<T: Decode>(text: &str) -> Result<T, Errors> {
    exactly(&crate::to_string(text).map_err(crate::EncodeError::into_fault)?)
}

/// `FromStr` for a newtype that JSON has as a number.
///
/// # Errors
///
/// The faults that the number would have in a document.
pub fn parse_number<T: Decode>(text: &str) -> Result<T, Errors> {
    let json = crate::json::write::text(|w| w.loose(text, false));
    exactly(&json.map_err(crate::EncodeError::into_fault)?)
}

/// Decodes a default that the generator could not write as an expression. It is `None` if the type
/// cannot hold it, of which the generator has warned.
pub fn default_value<T: Decode>(json: &str) -> Option<T> {
    crate::from_str(json).ok()
}

/// Like `default_value`, for a type that is read by `read`.
pub fn read_default<T>(json: &str, read: impl FnOnce(&mut Reader<'_>) -> Option<T>) -> Option<T> {
    document(json, Limits::new(), read).ok()
}

impl Reader<'_> {
    /// Reads the next value as a `T`.
    #[inline(always)]
    pub fn read<T: Decode>(&mut self) -> Option<T> {
        T::decode(self)
    }

    /// Reads the next value as a `W`, and converts it. A fault is reported at that value.
    pub fn convert<W: Decode, T>(
        &mut self,
        convert: impl FnOnce(W) -> Result<T, Fault>,
    ) -> Option<T> {
        self.convert_with(W::decode, convert)
    }
}

#[doc(hidden)]
impl Reader<'_> {
    /// The type of the next value.
    #[inline]
    pub fn kind(&mut self) -> Kind {
        Kind::of(self.peek())
    }

    /// Skips the next value, and reports that it has the wrong type.
    #[cold]
    pub fn mismatch<T>(&mut self, expected: Kinds) -> Option<T> {
        self.refuse_type(expected);
        None
    }

    /// Reads `null`, or else a value.
    #[inline]
    pub fn nullable<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<Option<T>> {
        if self.peek() == b'n' {
            self.literal(b"null").map(|()| None)
        } else {
            read(self).map(Some)
        }
    }
}

impl<'a> Reader<'a> {
    #[inline]
    pub(crate) fn new(text: &'a str, limits: Limits) -> Self {
        let is_too_long = text.len() > limits.bytes;
        Self {
            text,
            at: if is_too_long { text.len() } else { 0 },
            room: limits.depth,
            stack: StackGuard::new(limits.stack_bytes),
            state: if is_too_long { State::Stopped(0, Stop::Size) } else { State::Reading },
            problems: Vec::new(),
            budget: limits.faults.saturating_add(1),
            limits,
            last_array: (usize::MAX, 0),
            list_lengths: [0; 8],
            seen: Vec::new(),
            scratch: String::new(),
            unions: union::Trials::default(),
            checks: check::Workspace::default(),
            is_strict: false,
            is_copy: false,
            source: Source::Other,
            gaps: 0,
            cleaned: 0,
            mode: if limits.is_exact { Mode::Validating } else { Mode::Exact },
            #[cfg(feature = "file")]
            uploads: None,
        }
    }

    /// For a value at an offset of a text that has been read, or written, before.
    pub(crate) fn again(text: &'a str, at: usize, limits: Limits) -> Self {
        Self { at, ..Self::new(text, limits.max_bytes(usize::MAX).max_depth(usize::MAX)) }
    }

    /// The outcome of the whole document, whose value has been read.
    #[inline(always)]
    pub(crate) fn finish<T>(mut self, value: Option<T>) -> Result<T, Errors> {
        self.end();
        match value {
            Some(value) if self.state == State::Reading && self.problems.is_empty() => Ok(value),
            _ => Err(self.into_errors()),
        }
    }

    pub(crate) fn convert_with<W, T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Option<W>,
        convert: impl FnOnce(W) -> Result<T, Fault>,
    ) -> Option<T> {
        let (start, problems) = (self.start(), self.problems.len());
        let wire = read(self).filter(|_| self.problems.len() == problems)?;
        convert(wire).map_err(|fault| self.report(start, Rule::Own(Box::new(fault)))).ok()
    }

    #[inline(always)]
    pub(crate) fn bytes(&self) -> &'a [u8] {
        self.text.as_bytes()
    }

    /// The byte at an offset, or zero past the end.
    #[inline(always)]
    pub(crate) fn byte(&self, at: usize) -> u8 {
        self.bytes().get(at).copied().unwrap_or(0)
    }

    /// The offset after `byte` if that stands at `at`, and else `at`.
    ///
    /// Each offset follows from the one before, so reading is as slow as that chain is long. With a
    /// branch the processor guesses the next offset, and need not wait for the byte. The compiler
    /// would turn the branch into arithmetic, which `black_box` prevents.
    #[inline(always)]
    fn past(&self, byte: u8, at: usize) -> usize {
        if self.byte(at) == byte {
            std::hint::black_box(());
            return at + 1;
        }
        at
    }

    #[inline(always)]
    pub(crate) fn slice(&self, start: usize, end: usize) -> &'a str {
        self.text.get(start..end).unwrap_or_default()
    }

    /// Moves past white space, and tells the next byte.
    #[inline(always)]
    pub(crate) fn peek(&mut self) -> u8 {
        let byte = self.byte(self.at);
        if byte > b' ' { byte } else { self.peek_past_space() }
    }

    #[inline]
    fn peek_past_space(&mut self) -> u8 {
        self.at = scan::space_end(self.bytes(), self.at);
        self.byte(self.at)
    }

    /// The offset of the next value.
    #[inline]
    pub(crate) fn start(&mut self) -> usize {
        self.peek();
        self.at
    }

    #[inline(always)]
    fn literal<const N: usize>(&mut self, word: &[u8; N]) -> Option<()> {
        if self.bytes().get(self.at..self.at + N) == Some(word) {
            self.at += N;
            return Some(());
        }
        self.syntax("expected a value")
    }

    /// Steps over an opening bracket.
    #[inline(always)]
    pub(crate) fn enter(&mut self) -> Option<()> {
        if self.room == 0 || self.stack.is_spent() {
            self.stop(if self.room == 0 { Stop::Depth } else { Stop::Stack });
            return None;
        }
        self.room -= 1;
        self.at += 1;
        Some(())
    }

    /// Steps over a closing bracket.
    #[inline(always)]
    fn leave(&mut self) {
        self.room += 1;
        self.at += 1;
    }

    #[inline]
    pub(crate) fn end(&mut self) {
        if self.start() < self.text.len() {
            self.syntax::<()>("expected the end of the document");
        }
    }

    #[inline(always)]
    pub(crate) fn is_reading(&self) -> bool {
        matches!(self.state, State::Reading)
    }

    /// Notes a fault of the value at an offset.
    #[cold]
    pub(crate) fn report(&mut self, at: usize, rule: Rule) {
        if self.is_reading() {
            self.problems.push(Problem { at, rule, message: None });
            if self.problems.len() >= self.budget {
                self.state = State::GivenUp;
            }
        }
        if !self.is_reading() {
            self.at = self.text.len();
        }
    }

    #[cold]
    #[inline(never)]
    fn refuse_type(&mut self, expected: Kinds) {
        let rule = if self.peek() == b'n' { Rule::NotNull } else { Rule::Type(expected) };
        self.refuse(rule);
    }

    /// Reports the next value, and skips it.
    #[cold]
    pub(crate) fn refuse(&mut self, rule: Rule) {
        let start = self.start();
        self.report(start, rule);
        self.skip();
    }

    #[cold]
    pub(crate) fn stop(&mut self, stop: Stop) {
        self.stop_at(self.at, stop);
    }

    #[cold]
    pub(crate) fn stop_at(&mut self, at: usize, stop: Stop) {
        if self.is_reading() {
            self.state = State::Stopped(at, stop);
        }
        self.at = self.text.len();
    }

    #[cold]
    fn syntax<T>(&mut self, expected: &'static str) -> Option<T> {
        self.stop(Stop::Syntax(expected));
        None
    }
}
