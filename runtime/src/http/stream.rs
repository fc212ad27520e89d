//! Large arrays and JSON Lines, item by item, in the memory of one item.

use std::io::{self, Read, Write};
use std::marker::PhantomData;

use crate::json::read::problem::Stop;
use crate::json::{read, scan};
use crate::{Code, Decode, Encode, EncodeError, Errors, Fault, Limits, append_to};

const CHUNK: usize = 64 << 10;

/// Why an item of a stream was not read.
///
/// ```
/// use specwire_runtime::{StreamError, read_lines};
///
/// let mut items = read_lines::<u8, _>(&b"300\n"[..]);
/// assert!(matches!(items.next(), Some(Err(StreamError::Invalid(_)))));
/// ```
#[derive(Debug)]
pub enum StreamError {
    /// The item has faults, whose pointers start with its index. Reading goes on with the next,
    /// unless where that starts cannot be told.
    Invalid(Errors),
    /// The source failed.
    Io(io::Error),
}

impl std::fmt::Display for StreamError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Invalid(errors) => errors.fmt(f),
            Self::Io(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for StreamError {}

/// The items of a stream. [`read_array`] and [`read_lines`] make it.
///
/// ```
/// let items = specwire_runtime::read_array::<u8, _>(&b"[1, 2]"[..]);
/// assert_eq!(items.collect::<Result<Vec<_>, _>>()?, [1, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Items<T, R> {
    source: R,
    buffer: Vec<u8>,
    /// The bytes of the buffer that have been read from the source, and not yet decoded.
    unread: std::ops::Range<usize>,
    state: State,
    index: usize,
    limits: Limits,
    item: PhantomData<fn() -> T>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Lines,
    BeforeArray,
    InArray,
    AfterArray,
    Ended,
}

/// Reads one JSON array from a source, item by item.
///
/// ```
/// let mut items = specwire_runtime::read_array::<u8, _>(&b"[1, 300, 3]"[..]);
/// assert_eq!(items.next().unwrap()?, 1);
/// assert_eq!(items.next().unwrap().unwrap_err().to_string(), "/1: Must be at most 255. [max_value]");
/// assert_eq!(items.next().unwrap()?, 3);
/// # Ok::<(), specwire_runtime::StreamError>(())
/// ```
pub fn read_array<T: Decode, R: Read>(source: R) -> Items<T, R> {
    Items { state: State::BeforeArray, ..read_lines(source) }
}

/// Reads JSON Lines from a source. Empty lines are passed over.
pub fn read_lines<T: Decode, R: Read>(source: R) -> Items<T, R> {
    Items {
        source,
        buffer: vec![0; CHUNK],
        unread: 0..0,
        state: State::Lines,
        index: 0,
        limits: Limits::new(),
        item: PhantomData,
    }
}

/// Finds the end of an item: a line feed, or a comma or closing bracket outside of all others.
#[derive(Default)]
struct Framer {
    at: usize,
    depth: usize,
    in_string: bool,
}

impl Framer {
    fn end(&mut self, bytes: &[u8], is_line: bool) -> Option<usize> {
        if is_line {
            let from = std::mem::replace(&mut self.at, bytes.len());
            return bytes[from..].iter().position(|&byte| byte == b'\n').map(|end| from + end);
        }
        loop {
            if self.in_string && self.at < bytes.len() {
                self.at = scan::text_end(bytes, self.at);
            }
            match (*bytes.get(self.at)?, self.in_string) {
                (b'"', _) => self.in_string = !self.in_string,
                (b'\\', true) => self.at += 1,
                (b',' | b']', false) if self.depth == 0 => return Some(self.at),
                (b'[' | b'{', false) => self.depth += 1,
                (b']' | b'}', false) => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
            self.at += 1;
        }
    }
}

fn malformed(cause: &str) -> StreamError {
    StreamError::Invalid(Fault::new(Code::ParseError, format!("Invalid JSON: {cause}.")).into())
}

impl<T: Decode, R: Read> Items<T, R> {
    /// Applies other limits than the default, each to one item.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Reads more, and tells whether there was any.
    fn fill(&mut self) -> Result<bool, StreamError> {
        if self.unread.len() > self.limits.bytes {
            return Err(StreamError::Invalid(
                Stop::Size.to_fault("", 0, self.limits).at(self.index).into(),
            ));
        }
        if self.unread.start > 0 {
            self.buffer.copy_within(self.unread.clone(), 0);
            self.unread = 0..self.unread.len();
        }
        self.buffer.resize(self.buffer.len().max(self.unread.end + CHUNK), 0);
        loop {
            match self.source.read(&mut self.buffer[self.unread.end..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(StreamError::Io(error)),
                Ok(count) => {
                    self.unread.end += count;
                    return Ok(count > 0);
                }
            }
        }
    }

    /// The next byte that is not white space.
    fn peek(&mut self) -> Result<Option<u8>, StreamError> {
        loop {
            self.unread.start = scan::space_end(&self.buffer[..self.unread.end], self.unread.start);
            if !self.unread.is_empty() || !self.fill()? {
                return Ok(self.buffer[self.unread.clone()].first().copied());
            }
        }
    }

    /// Steps over an expected byte, if it is next.
    fn eat(&mut self, byte: u8) -> Result<bool, StreamError> {
        let is_next = self.peek()? == Some(byte);
        self.unread.start += usize::from(is_next);
        Ok(is_next)
    }

    /// Waits for more only while what has come may be the start of one.
    fn skip_byte_order_mark(&mut self) -> Result<(), StreamError> {
        let mark = read::BYTE_ORDER_MARK.as_bytes();
        while mark.starts_with(&self.buffer[self.unread.clone()]) && self.fill()? {}
        if self.buffer[self.unread.clone()].starts_with(mark) {
            self.unread.start += mark.len();
        }
        Ok(())
    }

    /// Where the next item is in the buffer.
    fn frame(&mut self) -> Result<Option<std::ops::Range<usize>>, StreamError> {
        if self.index == 0 {
            self.skip_byte_order_mark()?;
        }
        if self.state == State::BeforeArray {
            if !self.eat(b'[')? {
                return Err(malformed("expected an array"));
            }
            self.state = if self.eat(b']')? { State::AfterArray } else { State::InArray };
        }
        match (self.state, self.peek()?) {
            (State::AfterArray, Some(_)) => {
                return Err(malformed("expected the end of the document"));
            }
            (State::AfterArray | State::Lines, None) => return Ok(None),
            _ => {}
        }
        let (mut framer, is_line) = (Framer::default(), self.state == State::Lines);
        let length = loop {
            match framer.end(&self.buffer[self.unread.clone()], is_line) {
                Some(length) => break length,
                None if self.fill()? => {}
                None if is_line => break self.unread.len(),
                None => return Err(malformed("the array ends early")),
            }
        };
        let item = self.unread.start..self.unread.start + length;
        if !is_line && self.buffer[item.end] == b']' {
            self.state = State::AfterArray;
        }
        self.unread.start = self.unread.end.min(item.end + 1);
        Ok(Some(item))
    }
}

impl<T: Decode, R: Read> Iterator for Items<T, R> {
    type Item = Result<T, StreamError>;

    fn next(&mut self) -> Option<Self::Item> {
        let framed = if self.state == State::Ended { Ok(None) } else { self.frame() };
        let Ok(Some(item)) = framed else {
            self.state = State::Ended;
            return framed.err().map(Err);
        };
        let index = self.index;
        self.index += 1;
        let outcome = read::as_utf8(&self.buffer[item], self.limits)
            .and_then(|json| read::document(json, self.limits, T::decode));
        Some(outcome.map_err(|errors| {
            StreamError::Invalid(errors.into_iter().map(|fault| fault.at(index)).collect())
        }))
    }
}

/// Writes items as one JSON array, some kilobytes at a time, and then flushes the writer.
///
/// ```
/// let mut json = Vec::new();
/// specwire_runtime::write_array(&mut json, 1..=3)?;
/// assert_eq!(json, b"[1,2,3]");
/// # Ok::<(), specwire_runtime::EncodeError>(())
/// ```
///
/// # Errors
///
/// As for [`to_writer`](crate::to_writer), but items before the one that failed may have been written.
pub fn write_array<W: Write>(
    writer: W,
    items: impl IntoIterator<Item = impl Encode>,
) -> Result<(), EncodeError> {
    write_all(writer, items, ["[", ",", "", "]"])
}

/// Writes items as JSON Lines. Each line is flushed before the next item is asked for, so a reader
/// sees it at once. For a large file, [`append_to`] into a buffer of your own takes fewer writes.
///
/// # Errors
///
/// As for [`write_array`].
pub fn write_lines<W: Write>(
    writer: W,
    items: impl IntoIterator<Item = impl Encode>,
) -> Result<(), EncodeError> {
    write_all(writer, items, ["", "", "\n", ""])
}

fn write_all(
    mut writer: impl Write,
    items: impl IntoIterator<Item = impl Encode>,
    [open, between, after, close]: [&str; 4],
) -> Result<(), EncodeError> {
    let mut buffer = open.as_bytes().to_vec();
    for (index, item) in items.into_iter().enumerate() {
        buffer.extend(if index == 0 { "" } else { between }.as_bytes());
        append_to(&mut buffer, &item).map_err(|error| error.at(index))?;
        buffer.extend(after.as_bytes());
        // The next line may be long in coming, as in a feed of events.
        let is_line = !after.is_empty();
        if is_line || buffer.len() >= CHUNK {
            writer.write_all(&buffer)?;
            buffer.clear();
        }
        if is_line {
            writer.flush()?;
        }
    }
    buffer.extend(close.as_bytes());
    writer.write_all(&buffer)?;
    Ok(writer.flush()?)
}
