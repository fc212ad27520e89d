//! The body of a request, as a transport gets it.

use std::collections::VecDeque;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use bytes::Bytes;
use http_body::{Frame, SizeHint};

use crate::HookError;
use crate::http::form::write::outgoing::Outgoing;
use crate::http::operation::ItemStream;
use crate::http::operation::streams::chunks_of;
use crate::json::formats::file_source::FileSource;

/// The body of a request that a tower service gets from [`Client::through`](super::Client::through).
/// It is an `http_body::Body`.
#[derive(Default)]
pub struct RequestBody {
    pieces: VecDeque<Piece>,
    /// The file that is being read.
    open: Option<ItemStream<Bytes>>,
    /// How many bytes are left, if that is known.
    size: Option<u64>,
}

#[derive(Clone)]
enum Piece {
    Bytes(Bytes),
    File(FileSource),
}

impl RequestBody {
    pub(super) fn new(Outgoing { bytes, files }: Outgoing) -> Self {
        let size =
            files.iter().try_fold(bytes.len() as u64, |sum, (_, own)| Some(sum + own.size()?));
        let (bytes, mut pieces, mut from) = (Bytes::from(bytes), VecDeque::new(), 0);
        for (at, source) in files {
            pieces.push_back(Piece::Bytes(bytes.slice(std::mem::replace(&mut from, at)..at)));
            pieces.push_back(Piece::File(source));
        }
        pieces.push_back(Piece::Bytes(bytes.slice(from..)));
        pieces.retain(|own| !matches!(own, Piece::Bytes(bytes) if bytes.is_empty()));
        Self { pieces, open: None, size }
    }

    /// Whether it can be sent more than once, which a reader cannot.
    pub(super) fn can_repeat(&self) -> bool {
        self.size.is_some()
    }

    /// A copy of one that has not been read.
    pub(super) fn again(&self) -> Self {
        Self { pieces: self.pieces.clone(), open: None, size: self.size }
    }

    /// All of it, unless it has a file to read.
    #[cfg(feature = "reqwest")]
    pub(super) fn in_memory(&self) -> Option<Bytes> {
        match self.pieces.as_slices() {
            ([], []) => Some(Bytes::new()),
            ([Piece::Bytes(bytes)], []) => Some(bytes.clone()),
            _ => None,
        }
    }
}

impl http_body::Body for RequestBody {
    type Data = Bytes;
    type Error = HookError;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, HookError>>> {
        let chunk = loop {
            if let Some(file) = &mut self.open {
                match ready!(file.poll(cx)) {
                    Some(chunk) => break chunk?,
                    None => self.open = None,
                }
            }
            match self.pieces.pop_front() {
                Some(Piece::Bytes(bytes)) => break bytes,
                Some(Piece::File(source)) => self.open = Some(chunks_of(source)),
                None => return Poll::Ready(None),
            }
        };
        self.size = self.size.map(|own| own.saturating_sub(chunk.len() as u64));
        Poll::Ready(Some(Ok(Frame::data(chunk))))
    }

    fn is_end_stream(&self) -> bool {
        self.pieces.is_empty() && self.open.is_none()
    }

    fn size_hint(&self) -> SizeHint {
        self.size.map_or_else(SizeHint::new, SizeHint::with_exact)
    }
}
