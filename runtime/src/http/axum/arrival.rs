//! A request's body while it arrives, within the limits of its size and of its pauses.

use std::convert::Infallible;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use axum::RequestExt;
use axum::body::{Body, Bytes, HttpBody};
use axum::extract::Request;
use futures_timer::Delay;
use http::Extensions;
use http_body::Frame;

use crate::{Code, Fault, Limits};

/// The `DefaultBodyLimit` of a router that sets none.
const AXUM_DEFAULT: u64 = 2 << 20;

pub(crate) struct Arrival {
    body: Body,
    limit: u64,
    received: u64,
    max_stall: Duration,
    pause: Pause,
}

enum Pause {
    None,
    /// A body mostly follows its head at once, so the first wait has no timer.
    Brief,
    Timed(Delay),
}

/// A body of any length, whose size hint tells a limit that is put around it.
struct Endless;

impl HttpBody for Endless {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(
        self: Pin<&mut Self>,
        _: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        Poll::Pending
    }
}

/// The lower of axum's `DefaultBodyLimit` and of `max_bytes`. One that the application has not set
/// is raised as far as the spec allows the body's files, with room for what surrounds them.
pub(crate) fn size_limit(extensions: &mut Extensions, limits: Limits, file_bytes: u64) -> u64 {
    let mut probe = Request::new(Body::new(Endless));
    std::mem::swap(probe.extensions_mut(), extensions);
    let mut probe = probe.with_limited_body();
    std::mem::swap(probe.extensions_mut(), extensions);
    let needed = file_bytes.saturating_add(AXUM_DEFAULT / 2);
    let raised = |own: u64, default: u64| if own == default { own.max(needed) } else { own };
    let of_axum = probe.size_hint().upper().map_or(u64::MAX, |own| raised(own, AXUM_DEFAULT));
    of_axum.min(raised(limits.bytes as u64, Limits::new().bytes as u64))
}

pub(crate) fn too_large(what: &str, limit: u64) -> Fault {
    Fault::new(Code::TooLarge, format!("{what} may have at most {limit} bytes.")).with_limit(limit)
}

impl Arrival {
    /// A body that announces far too many bytes is not read at all. One that is near the limit is
    /// read up to it, since many clients see no reply unless they can finish sending.
    pub(crate) fn new(body: Body, limit: u64, limits: Limits) -> Result<Self, Fault> {
        const SOCKET_BUFFERS: u64 = 16 << 20;
        if body.size_hint().lower() > limit.saturating_add(SOCKET_BUFFERS) {
            return Err(too_large("The body", limit));
        }
        let max_stall = Duration::from_millis(limits.stall_millis.into());
        Ok(Self { body, limit, received: 0, max_stall, pause: Pause::None })
    }

    pub(crate) async fn chunk(&mut self) -> Result<Option<Bytes>, Fault> {
        poll_fn(|cx| self.poll_chunk(cx)).await
    }

    fn poll_chunk(&mut self, cx: &mut Context<'_>) -> Poll<Result<Option<Bytes>, Fault>> {
        while let Poll::Ready(frame) = Pin::new(&mut self.body).poll_frame(cx) {
            let damaged = |_| Fault::new(Code::ParseError, "The body could not be read.");
            let Some(frame) = frame.transpose().map_err(damaged)? else { return Ok(None).into() };
            if let Some(chunk) = frame.into_data().ok().filter(|own| !own.is_empty()) {
                (self.received, self.pause) = (self.received + chunk.len() as u64, Pause::None);
                let is_within = self.received <= self.limit;
                return is_within
                    .then_some(Some(chunk))
                    .ok_or_else(|| too_large("The body", self.limit))
                    .into();
            }
        }
        match &mut self.pause {
            Pause::None => self.pause = Pause::Brief,
            Pause::Brief => self.pause = Pause::Timed(Delay::new(self.max_stall)),
            Pause::Timed(delay) => {
                let seconds = self.max_stall.as_secs_f64();
                let message = move || format!("No more of the body came for {seconds} seconds.");
                let stalled = |()| Err(Fault::new(Code::Timeout, message()).with_limit(seconds));
                return Pin::new(delay).poll(cx).map(stalled);
            }
        }
        cx.waker().wake_by_ref();
        Poll::Pending
    }

    pub(crate) async fn whole(mut self) -> Result<Bytes, Fault> {
        let first = self.chunk().await?.unwrap_or_default();
        let Some(second) = self.chunk().await? else { return Ok(first) };
        let mut all = [first, second].concat();
        while let Some(chunk) = self.chunk().await? {
            all.extend_from_slice(&chunk);
        }
        Ok(all.into())
    }
}
