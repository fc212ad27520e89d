//! When a request is sent again, and how long that waits.

use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use backon::{BackoffBuilder, ExponentialBuilder};
use http::header::{DATE, RETRY_AFTER};
use http::{HeaderMap, Request, StatusCode};

/// How often a [`Client`](super::Client) tries again, and how long it waits.
///
/// It does so after a failure of the transport, a timeout, and the statuses 408, 429, 500, 502, 503
/// and 504. The request must be safe to repeat: its method is idempotent, or it has a header such as
/// `Idempotency-Key`. The wait is what `Retry-After` says, or else doubles each time, with jitter.
///
/// ```
/// use specwire_runtime::client::{Client, Retries};
/// use std::time::Duration;
///
/// let retries = Retries::new(3).first_wait(Duration::from_millis(100));
/// let client = Client::new("http://127.0.0.1:3000")?.retrying(retries);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy)]
#[must_use]
pub struct Retries {
    pub(super) count: usize,
    first_wait: Duration,
    pub(super) max_wait: Duration,
}

impl Retries {
    /// So many tries after the first.
    pub const fn new(count: usize) -> Self {
        Self { count, first_wait: Duration::from_millis(500), max_wait: Duration::from_secs(60) }
    }

    /// The least that the first retry waits: half a second.
    pub const fn first_wait(self, first_wait: Duration) -> Self {
        Self { first_wait, ..self }
    }

    /// The longest wait: a minute. A reply whose `Retry-After` asks for more is not retried.
    pub const fn max_wait(self, max_wait: Duration) -> Self {
        Self { max_wait, ..self }
    }

    pub(super) fn waits(self) -> impl Iterator<Item = Duration> + Send + use<> {
        let waits = ExponentialBuilder::new()
            .with_max_times(self.count)
            .with_min_delay(self.first_wait)
            .with_max_delay(self.max_wait)
            .with_jitter()
            .with_jitter_seed(RandomState::new().hash_one(0));
        waits.build().map(move |own| own.min(self.max_wait))
    }
}

pub(super) fn is_safe_to_repeat<B>(request: &Request<B>) -> bool {
    let is_key =
        |name: &str| name.ends_with("idempotency-key") || name == "repeatability-request-id";
    request.method().is_idempotent()
        || request.method() == "QUERY"
        || request.headers().keys().any(|name| is_key(name.as_str()))
}

pub(super) fn is_passing(status: StatusCode) -> bool {
    matches!(status.as_u16(), 408 | 429 | 500 | 502..=504)
}

/// What `Retry-After` asks for. A date is counted from the reply's own `Date`, if it has one.
pub(super) fn asked_wait(headers: &HeaderMap) -> Option<Duration> {
    let text = |name| Some(headers.get(name)?.to_str().ok()?.trim());
    let date = |name| httpdate::parse_http_date(text(name)?).ok();
    if let Ok(seconds) = text(RETRY_AFTER)?.parse::<f64>() {
        return (seconds >= 0.0)
            .then(|| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    }
    let has_clock = cfg!(not(all(target_arch = "wasm32", target_os = "unknown")));
    let now = date(DATE).or_else(|| has_clock.then(std::time::SystemTime::now))?;
    Some(date(RETRY_AFTER)?.duration_since(now).unwrap_or(Duration::ZERO))
}
