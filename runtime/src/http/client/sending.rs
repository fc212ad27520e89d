//! Sending with reqwest.

use std::pin::Pin;
use std::task::{Poll, ready};

use http_body::Body;

use super::{Call, Client, ClientError};
use crate::HookError;
use crate::http::operation::{ByteStream, ItemStream};

/// The URL may have an API key in its query.
fn without_url(error: reqwest::Error) -> HookError {
    error.without_url().into()
}

impl Client {
    /// Sends requests with this reqwest client. Timeouts, retries, proxies and TLS are its concern.
    /// So are redirects, which it follows unless it is told not to: it then keeps `Authorization`
    /// and cookies from another host, but not an API key in a header of its own.
    pub fn using(self, http: reqwest::Client) -> Client<reqwest::Client> {
        Client { base: self.base, credentials: self.credentials, limits: self.limits, http }
    }
}

impl Client<reqwest::Client> {
    /// Calls an operation.
    ///
    /// # Errors
    ///
    /// Anything but a reply that the spec lists.
    pub async fn send<O: Call>(&self, request: O) -> Result<O::Reply, ClientError> {
        let request = self.request(&request)?;
        let response = self.exchange(request).await.map_err(without_url);
        self.receive::<O>(response.map_err(ClientError::Transport)?).await
    }

    async fn exchange(
        &self,
        request: http::Request<Vec<u8>>,
    ) -> reqwest::Result<http::Response<ByteStream>> {
        let response = http::Response::from(self.http.execute(request.try_into()?).await?);
        Ok(response.map(|mut body| {
            ByteStream::new(ItemStream::from_fn(move |cx| {
                loop {
                    let Some(frame) = ready!(Pin::new(&mut body).poll_frame(cx)) else {
                        return Poll::Ready(None);
                    };
                    // A frame with no data has trailers, which OpenAPI cannot describe.
                    if let Some(chunk) = frame.map(|own| own.into_data().ok()).transpose() {
                        return Poll::Ready(Some(chunk.map_err(without_url)));
                    }
                }
            }))
        }))
    }
}
