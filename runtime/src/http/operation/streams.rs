//! Replies that are sent, and read, a piece at a time.

use std::fmt;
use std::future::poll_fn;
use std::io::Read;
use std::pin::Pin;
use std::sync::{Mutex, PoisonError};
use std::task::{Context, Poll};

use bytes::Bytes;
use futures_core::Stream;

use crate::HookError;
use crate::json::formats::file_source::FileSource;

/// The items of a reply in JSON Lines, or its server-sent events. It is a `Stream`.
///
/// On a server, an error breaks the connection off, so that the client cannot take what it has for
/// the whole. On a client, an item that is not valid is an error that holds
/// [`Errors`](crate::Errors), and the stream goes on after it. Any other error is the last: the
/// stream has broken off. One that has finished gives just `None`.
///
/// ```
/// use specwire_runtime::operation::ItemStream;
///
/// let mut numbers: ItemStream<u8> = (1..=2).collect();
/// assert_eq!(specwire_runtime::block_on(numbers.next()).unwrap()?, 1);
/// # Ok::<(), specwire_runtime::HookError>(())
/// ```
pub struct ItemStream<T>(
    // It is never locked. It makes a reply `Sync`, which an error that holds one must be.
    Mutex<Boxed<T>>,
);

type Boxed<T> = Pin<Box<dyn Stream<Item = Result<T, HookError>> + Send>>;

/// The error has the panic's message.
pub(crate) fn catch_panic<T>(run: impl FnOnce() -> T) -> Result<T, HookError> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        format!("it panicked: {}", text.or(panic.downcast_ref().copied()).unwrap_or("…")).into()
    })
}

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
        Self(Mutex::new(Box::pin(Polled(poll))))
    }

    /// The same, but a panic inside it is an error, and its end.
    pub(crate) fn catching_panics(self) -> Self {
        let mut stream = Some(self);
        Self::from_fn(move |cx| {
            let Some(own) = &mut stream else { return Poll::Ready(None) };
            catch_panic(|| own.poll(cx)).unwrap_or_else(|error| {
                stream = None;
                Poll::Ready(Some(Err(error)))
            })
        })
    }

    pub(crate) fn map<U: 'static>(
        mut self,
        change: impl Fn(Result<T, HookError>) -> Result<U, HookError> + Send + Unpin + 'static,
    ) -> ItemStream<U> {
        ItemStream::from_fn(move |cx| self.poll(cx).map(|item| item.map(&change)))
    }

    pub(crate) fn poll(&mut self, cx: &mut Context<'_>) -> Poll<Option<Result<T, HookError>>> {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner).as_mut().poll_next(cx)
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

    /// From the body of any HTTP library. Its trailers are left out, as OpenAPI cannot describe them.
    #[cfg(feature = "client")]
    pub(crate) fn of_body<B>(body: B, failure: fn(B::Error) -> HookError) -> Self
    where
        B: http_body::Body<Data = Bytes> + Send + 'static,
    {
        let mut body = Box::pin(body);
        let chunks = ItemStream::from_fn(move |cx| {
            loop {
                let Some(frame) = std::task::ready!(body.as_mut().poll_frame(cx)) else {
                    return Poll::Ready(None);
                };
                if let Some(chunk) = frame.map(|own| own.into_data().ok()).transpose() {
                    return Poll::Ready(Some(chunk.map_err(failure)));
                }
            }
        });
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
        let source = match file.source {
            Some(source) => Source::Chunks(chunks_of(source)),
            None => Source::Whole(file.bytes.into()),
        };
        Self { media_type: file.media_type, source }
    }
}

/// Reads a file on a thread of its own, which starts at the first poll and keeps a little ahead.
pub(crate) fn chunks_of(source: FileSource) -> ItemStream<Bytes> {
    const CHUNK: u64 = 256 << 10;
    let (mut sender, mut receiver) = futures_channel::mpsc::channel(1);
    let mut work = Some(move || {
        let mut send = |item| {
            crate::block_on(poll_fn(|cx| sender.poll_ready(cx)))
                .and_then(|()| sender.start_send(item))
        };
        let read = catch_panic(|| -> Result<(), HookError> {
            let mut reader = source.open()?;
            loop {
                let mut chunk = Vec::with_capacity(CHUNK as usize);
                if reader.by_ref().take(CHUNK).read_to_end(&mut chunk)? == 0 {
                    return Ok(());
                }
                send(Ok(chunk.into()))?;
            }
        });
        // If this fails, nobody is listening any more.
        _ = read.flatten().map_err(|error| send(Err(error)));
    });
    ItemStream::from_fn(move |cx| {
        match work.take().map(|own| std::thread::Builder::new().spawn(own)) {
            Some(Err(error)) => Poll::Ready(Some(Err(error.into()))),
            _ => Pin::new(&mut receiver).poll_next(cx),
        }
    })
}

impl Stream for ByteStream {
    type Item = Result<Bytes, HookError>;

    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.poll(cx)
    }
}
