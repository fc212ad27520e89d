//! Replies that are sent, and read, a piece at a time.

use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll};

use bytes::Bytes;
use futures_core::Stream;

use crate::HookError;

/// The items of a reply in JSON Lines, or its server-sent events. It is a `Stream`.
///
/// On a server, an error breaks the connection off, so that the client cannot take what it has for
/// the whole. On a client, an item that is not valid is an error that holds
/// [`Errors`](crate::Errors), and the stream goes on after it.
///
/// ```
/// use specwire_runtime::operation::ItemStream;
///
/// let mut numbers: ItemStream<u8> = (1..=2).collect();
/// assert_eq!(specwire_runtime::block_on(numbers.next()).unwrap()?, 1);
/// # Ok::<(), specwire_runtime::HookError>(())
/// ```
pub struct ItemStream<T>(Pin<Box<dyn Stream<Item = Result<T, HookError>> + Send>>);

/// A stream that is made of a function.
struct Polled<F>(F);

impl<T, F: FnMut(&mut Context<'_>) -> Poll<Option<T>> + Unpin> Stream for Polled<F> {
    type Item = T;

    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<T>> {
        self.0(cx)
    }
}

impl<T: 'static> ItemStream<T> {
    /// From any stream whose items can fail.
    pub fn new<E: Into<HookError>>(
        stream: impl Stream<Item = Result<T, E>> + Send + 'static,
    ) -> Self {
        let mut stream = Box::pin(stream);
        Self::from_fn(move |cx| stream.as_mut().poll_next(cx).map_err(Into::into))
    }

    pub(crate) fn from_fn(
        poll: impl FnMut(&mut Context<'_>) -> Poll<Option<Result<T, HookError>>>
        + Send
        + Unpin
        + 'static,
    ) -> Self {
        Self(Box::pin(Polled(poll)))
    }

    pub(crate) fn map<U: 'static>(
        mut self,
        change: impl Fn(Result<T, HookError>) -> Result<U, HookError> + Send + Unpin + 'static,
    ) -> ItemStream<U> {
        ItemStream::from_fn(move |cx| self.poll(cx).map(|item| item.map(&change)))
    }

    pub(crate) fn poll(&mut self, cx: &mut Context<'_>) -> Poll<Option<Result<T, HookError>>> {
        self.0.as_mut().poll_next(cx)
    }

    /// The next item, or `None` at the end.
    pub async fn next(&mut self) -> Option<Result<T, HookError>> {
        poll_fn(|cx| self.poll(cx)).await
    }
}

impl<T: Send + 'static> FromIterator<T> for ItemStream<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut items = Box::new(Vec::from_iter(items).into_iter());
        Self::from_fn(move |_| Poll::Ready(items.next().map(Ok)))
    }
}

impl<T: 'static> Stream for ItemStream<T> {
    type Item = Result<T, HookError>;

    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.poll(cx)
    }
}

impl<T> fmt::Debug for ItemStream<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ItemStream").finish_non_exhaustive()
    }
}

/// The bytes of a reply, such as an image: all at once, or as a `Stream`.
///
/// ```
/// use specwire_runtime::operation::ByteStream;
///
/// let cover = ByteStream::from(b"GIF89a".to_vec()).with_media_type("image/gif");
/// assert_eq!(specwire_runtime::block_on(cover.into_vec(100))?, b"GIF89a");
/// # Ok::<(), specwire_runtime::HookError>(())
/// ```
#[derive(Debug)]
pub struct ByteStream {
    media_type: Option<String>,
    pub(crate) source: Source,
}

#[derive(Debug)]
pub(crate) enum Source {
    Whole(Bytes),
    Chunks(ItemStream<Bytes>),
}

impl ByteStream {
    /// From any stream of chunks.
    pub fn new<B: Into<Bytes> + 'static, E: Into<HookError>>(
        chunks: impl Stream<Item = Result<B, E>> + Send + 'static,
    ) -> Self {
        let chunks = ItemStream::new(chunks).map(|chunk| chunk.map(Into::into));
        Self { media_type: None, source: Source::Chunks(chunks) }
    }

    /// Says what the bytes are. A reply needs that if its spec lists several media types, or a range.
    #[must_use]
    pub fn with_media_type(self, media_type: impl Into<String>) -> Self {
        Self { media_type: Some(media_type.into()), ..self }
    }

    /// On a client, the reply's `Content-Type`.
    pub fn media_type(&self) -> Option<&str> {
        self.media_type.as_deref()
    }

    pub(crate) fn poll(&mut self, cx: &mut Context<'_>) -> Poll<Option<Result<Bytes, HookError>>> {
        match &mut self.source {
            Source::Whole(bytes) => {
                Poll::Ready((!bytes.is_empty()).then(|| Ok(std::mem::take(bytes))))
            }
            Source::Chunks(chunks) => chunks.poll(cx),
        }
    }

    /// The next chunk, or `None` at the end.
    pub async fn next(&mut self) -> Option<Result<Bytes, HookError>> {
        poll_fn(|cx| self.poll(cx)).await
    }

    /// Waits for all of it.
    ///
    /// # Errors
    ///
    /// The stream fails, or has more than `max_bytes`.
    pub async fn into_vec(mut self, max_bytes: usize) -> Result<Vec<u8>, HookError> {
        let (mut all, limits) = (Vec::new(), crate::Limits::new().max_bytes(max_bytes));
        while let Some(chunk) = self.next().await.transpose()? {
            crate::json::read::check_size(all.len().saturating_add(chunk.len()), limits)?;
            all.extend_from_slice(&chunk);
        }
        Ok(all)
    }
}

impl From<Bytes> for ByteStream {
    fn from(bytes: Bytes) -> Self {
        Self { media_type: None, source: Source::Whole(bytes) }
    }
}

impl From<Vec<u8>> for ByteStream {
    fn from(bytes: Vec<u8>) -> Self {
        Bytes::from(bytes).into()
    }
}

impl From<crate::File> for ByteStream {
    fn from(file: crate::File) -> Self {
        Self { media_type: file.media_type, ..file.bytes.into() }
    }
}

impl Stream for ByteStream {
    type Item = Result<Bytes, HookError>;

    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.poll(cx)
    }
}
