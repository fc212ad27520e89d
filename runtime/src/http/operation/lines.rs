//! Streams of lines, wherever their chunks end.

use std::task::{Poll, ready};

use super::{ByteStream, FromReply, ItemStream};
use crate::json::read;
use crate::{Encode, EncodeError, Errors, HookError, Limits};

/// What starts each item of `application/json-seq`, by RFC 7464.
const RECORD_SEPARATOR: u8 = 0x1e;

/// One item of JSON Lines, with its line end.
pub(crate) fn json_line(item: &impl Encode, media_type: &str) -> Result<Vec<u8>, EncodeError> {
    let mut line = Vec::from_iter(media_type.contains("json-seq").then_some(RECORD_SEPARATOR));
    crate::append_to(&mut line, item)?;
    line.push(b'\n');
    Ok(line)
}

/// `None` for a blank line.
pub(crate) fn json_of(line: &[u8]) -> Option<&[u8]> {
    let line = line.strip_prefix(read::BYTE_ORDER_MARK.as_bytes()).unwrap_or(line);
    let json = line.strip_prefix(&[RECORD_SEPARATOR]).unwrap_or(line).trim_ascii();
    (!json.is_empty()).then_some(json)
}

/// The JSON of each item of a whole body.
pub(crate) fn items(body: &[u8]) -> impl Iterator<Item = &[u8]> {
    // An item of `json-seq` may have line ends in it.
    let end = if body.first() == Some(&RECORD_SEPARATOR) { RECORD_SEPARATOR } else { b'\n' };
    body.split(move |byte| *byte == end).filter_map(json_of)
}

/// The bytes that have arrived, and have not been handed out as lines.
#[derive(Default)]
struct Pending {
    bytes: Vec<u8>,
    start: usize,
    /// Up to here there is no line end.
    searched: usize,
    /// Whether the last line ended in CR, so that an LF now is the rest of that end.
    is_after_return: bool,
}

impl Pending {
    /// A line that ends in `separator` keeps that.
    fn line(&mut self, separator: u8) -> Option<&[u8]> {
        if self.start < self.bytes.len() && std::mem::take(&mut self.is_after_return) {
            self.start += usize::from(self.bytes[self.start] == b'\n');
        }
        let from = self.searched.max(self.start);
        self.searched = self.bytes.len();
        let end = from + memchr::memchr3(b'\n', b'\r', separator, &self.bytes[from..])?;
        self.is_after_return = self.bytes[end] == b'\r';
        self.searched = end + 1;
        let kept = usize::from(self.bytes[end] == RECORD_SEPARATOR);
        Some(&self.bytes[std::mem::replace(&mut self.start, end + 1)..end + kept])
    }

    fn push(&mut self, chunk: &[u8]) {
        self.bytes.drain(..self.start);
        self.searched -= std::mem::take(&mut self.start);
        self.bytes.extend_from_slice(chunk);
    }
}

/// What a line has given.
pub(crate) enum Step<T> {
    Nothing,
    Item(Result<T, HookError>),
    /// The stream is finished, whatever follows.
    End,
}

/// Decodes an item of a reply. Its faults keep its text.
pub(crate) fn item<T>(text: &[u8], outcome: Result<T, Errors>) -> Step<T> {
    let item = || Some(Box::new(String::from_utf8_lossy(text).into_owned()));
    Step::Item(outcome.map_err(|errors| Errors { item: item(), ..errors }.into()))
}

/// The items of JSON Lines.
pub(crate) fn of_lines<T: FromReply + 'static>(
    chunks: ByteStream,
    limits: Limits,
) -> ItemStream<T> {
    parsed(chunks, limits, b'\n', move |line| match line.and_then(json_of) {
        Some(json) => item(json, T::from_reply(json, limits)),
        None => Step::Nothing,
    })
}

/// The items of `json-seq`. One ends at the next separator, and is handed over at the end of the
/// line that closes it, since the next may be long in coming.
pub(crate) fn of_records<T: FromReply + 'static>(
    chunks: ByteStream,
    limits: Limits,
) -> ItemStream<T> {
    let (mut record, mut depth) = (Vec::new(), 0_isize);
    parsed(chunks, limits, RECORD_SEPARATOR, move |line| {
        let before_separator = line.and_then(|own| own.strip_suffix(&[RECORD_SEPARATOR]));
        let text = before_separator.or(line).unwrap_or_default();
        depth += depth_of(text);
        record.extend(text.iter().chain(b"\n"));
        if depth > 0 && line.is_some() && before_separator.is_none() && record.len() <= limits.bytes
        {
            return Step::Nothing;
        }
        depth = 0;
        let whole = std::mem::take(&mut record);
        json_of(&whole).map_or(Step::Nothing, |json| item(json, T::from_reply(json, limits)))
    })
}

/// How many more brackets a line of JSON opens than it closes.
fn depth_of(line: &[u8]) -> isize {
    let (mut depth, mut is_in_string, mut bytes) = (0, false, line.iter());
    while let Some(byte) = bytes.next() {
        match (byte, is_in_string) {
            (b'"', _) => is_in_string = !is_in_string,
            (b'\\', true) => _ = bytes.next(),
            (b'[' | b'{', false) => depth += 1,
            (b']' | b'}', false) => depth -= 1,
            _ => {}
        }
    }
    depth
}

/// Gives `parse` each line, and then `None`. A line may be as long as `limits` say, and also ends
/// at `separator`.
pub(crate) fn parsed<T: 'static>(
    chunks: ByteStream,
    limits: Limits,
    separator: u8,
    mut parse: impl FnMut(Option<&[u8]>) -> Step<T> + Send + Unpin + 'static,
) -> ItemStream<T> {
    let (mut chunks, mut pending, mut is_over) = (Some(chunks), Pending::default(), false);
    ItemStream::from_fn(move |cx| {
        while !is_over {
            if let Some(line) = pending.line(separator) {
                match parse(Some(line)) {
                    Step::Item(item) => return Poll::Ready(Some(item)),
                    Step::End => (is_over, chunks) = (true, None),
                    Step::Nothing => {}
                }
                continue;
            }
            let Some(source) = &mut chunks else {
                is_over = true;
                return Poll::Ready(if let Step::Item(item) = parse(None) {
                    Some(item)
                } else {
                    None
                });
            };
            let unfinished = pending.bytes.len() - pending.start;
            let next = match read::check_size(unfinished, limits) {
                Ok(()) => ready!(source.poll(cx)),
                Err(errors) => Some(Err(errors.into())),
            };
            match next {
                Some(Ok(chunk)) => pending.push(&chunk),
                Some(Err(error)) => {
                    is_over = true;
                    return Poll::Ready(Some(Err(error)));
                }
                None => {
                    chunks = None;
                    pending.push(if unfinished > 0 { b"\n" } else { b"" });
                }
            }
        }
        Poll::Ready(None)
    })
}
