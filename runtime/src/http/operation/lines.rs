//! Streams of lines, wherever their chunks end.

use std::task::{Poll, ready};

use super::{ByteStream, ItemStream};
use crate::json::read;
use crate::{Encode, EncodeError, HookError, Limits};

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
    fn line(&mut self) -> Option<&[u8]> {
        if self.start < self.bytes.len() && std::mem::take(&mut self.is_after_return) {
            self.start += usize::from(self.bytes[self.start] == b'\n');
        }
        let from = self.searched.max(self.start);
        self.searched = self.bytes.len();
        let end = from + memchr::memchr2(b'\n', b'\r', &self.bytes[from..])?;
        self.is_after_return = self.bytes[end] == b'\r';
        self.searched = end + 1;
        Some(&self.bytes[std::mem::replace(&mut self.start, end + 1)..end])
    }

    fn push(&mut self, chunk: &[u8]) {
        self.bytes.drain(..self.start);
        self.searched -= std::mem::take(&mut self.start);
        self.bytes.extend_from_slice(chunk);
    }
}

/// Gives `parse` each line, and then `None`. A line may be as long as `limits` say.
pub(crate) fn parsed<T: 'static>(
    chunks: ByteStream,
    limits: Limits,
    mut parse: impl FnMut(Option<&[u8]>) -> Option<Result<T, HookError>> + Send + Unpin + 'static,
) -> ItemStream<T> {
    let (mut chunks, mut pending, mut is_over) = (Some(chunks), Pending::default(), false);
    ItemStream::from_fn(move |cx| {
        while !is_over {
            if let Some(line) = pending.line() {
                match parse(Some(line)) {
                    Some(item) => return Poll::Ready(Some(item)),
                    None => continue,
                }
            }
            let Some(source) = &mut chunks else {
                is_over = true;
                return Poll::Ready(parse(None));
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
