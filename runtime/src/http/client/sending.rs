//! From a request to its reply: credentials, retries, the timeout and redirects, from the outside in.

use std::pin::pin;
use std::time::Duration;

use futures_timer::Delay;
use futures_util::future::{Either, select};
use http::header::{CONTENT_LENGTH, CONTENT_TYPE, LOCATION};
use http::{Method, Request, Response, StatusCode, Uri};

use super::error::TimedOut;
use super::keyring::{Key, Keyring};
use super::location::{is_same_origin, keep_harmless, pairs, resolved, with_query};
use super::tower::{Tower, Transport};
use super::{
    Call, CallError, Client, ClientError, Received, ReplyReader, RequestBody, Retries, Succeeds,
};
use super::{resuming, retries, whole};
use crate::http::form::write::outgoing::Outgoing;
use crate::http::operation::ByteStream;
use crate::http::operation::table::{Endpoint, Scheme, Status};
use crate::{HookError, Limits};

const MAX_REDIRECTS: usize = 10;

impl<Http: Transport> Client<Http> {
    /// Calls an operation, and gives its successful reply: the body, or else the headers, or else
    /// `()`. If the spec lists successes with different bodies, it is the enum of all replies.
    ///
    /// # Errors
    ///
    /// Anything else.
    pub async fn call<O: Succeeds>(&self, request: O) -> Result<O::Success, CallError<O::Reply>> {
        self.call_with_head(request).await.map(|(success, _)| success)
    }

    /// Like [`call`](Self::call), with the status and all headers of the reply.
    ///
    /// # Errors
    ///
    /// As for `call`.
    pub async fn call_with_head<O: Succeeds>(
        &self,
        request: O,
    ) -> Result<(O::Success, Received), CallError<O::Reply>> {
        let (reader, keyring) = self.fetch(request, |_, _| Ok(())).await.map(|own| own.1)?;
        let (reply, received) =
            reader.read::<O>().map_err(|error| CallError::failed(error, &keyring))?;
        match O::success(reply) {
            Ok(success) => Ok((success, received)),
            Err(reply) => Err(CallError::refused(reply, received, &keyring)),
        }
    }

    /// Calls an operation, and gives whichever reply the spec lists for the response.
    ///
    /// # Errors
    ///
    /// Anything but such a reply.
    pub async fn send<O: Call>(&self, request: O) -> Result<O::Reply, ClientError> {
        self.send_with_head(request).await.map(|(reply, _)| reply)
    }

    /// Like [`send`](Self::send), with the status and all headers of the reply.
    ///
    /// # Errors
    ///
    /// As for `send`.
    pub async fn send_with_head<O: Call>(
        &self,
        request: O,
    ) -> Result<(O::Reply, Received), ClientError> {
        self.fetch(request, |_, _| Ok(())).await?.1.0.read::<O>()
    }

    /// Sends a request as `steer` leaves it. The request is given back, since holding a reference
    /// across a wait would ask it to be `Sync`.
    pub(super) async fn fetch<O: Call>(
        &self,
        request: O,
        steer: impl Fn(&mut Request<Outgoing>, &Endpoint) -> Result<(), HookError>,
    ) -> Result<(O, (ReplyReader, Keyring)), ClientError> {
        let endpoint = O::ENDPOINT;
        let renewal = self.renewal.as_ref().filter(|_| !endpoint.security.is_empty());
        let (limits, retries, timeout) = (self.limits, self.retries, self.timeout);
        let sender = Sender { tower: self.http.clone().into(), endpoint, limits, retries, timeout };
        let mut refused: Option<Key> = None;
        loop {
            let key = match renewal {
                Some(renewal) => Some(renewal.key(refused.as_ref()).await?),
                None => None,
            };
            let keyring = self.keyring.clone().with(key.clone());
            let mut written = self.write(&request, &keyring)?;
            steer(&mut written, endpoint).map_err(|error| ClientError::Request(whole(error)))?;
            let written = written.map(RequestBody::new);
            let reader = sender.deliver(&written).await?;
            let may_renew = key.is_some() && refused.is_none() && written.body().can_repeat();
            if reader.status() != StatusCode::UNAUTHORIZED || !may_renew {
                return Ok((request, (reader, keyring)));
            }
            refused = key;
        }
    }
}

/// What sends one operation. It has no type parameter, so a program has its code once.
#[derive(Clone)]
pub(super) struct Sender {
    tower: Tower,
    endpoint: &'static Endpoint,
    pub(super) limits: Limits,
    pub(super) retries: Retries,
    timeout: Option<Duration>,
}

pub(super) fn copy_of(request: &Request<RequestBody>) -> Request<RequestBody> {
    let mut copy = Request::new(request.body().again());
    (*copy.method_mut(), *copy.uri_mut()) = (request.method().clone(), request.uri().clone());
    (*copy.headers_mut(), *copy.extensions_mut()) =
        (request.headers().clone(), request.extensions().clone());
    copy
}

/// Has a request go to a URL that the service gave. Credentials go only to the origin that it had.
pub(super) fn lead_to<B>(
    request: &mut Request<B>,
    endpoint: &Endpoint,
    url: Uri,
) -> Result<(), HookError> {
    let schemes = || endpoint.security.iter().flat_map(|own| own.schemes);
    let is_key =
        |key: &str| schemes().any(|own| matches!(own, Scheme::Query(name) if *name == key));
    let keys: Vec<_> = pairs(request.uri()).filter(|(key, _)| is_key(key)).collect();
    let is_trusted = is_same_origin(request.uri(), &url);
    let url = match (&keys[..], is_trusted) {
        ([], _) => url,
        (_, true) => {
            let missing = keys.iter().filter(|(key, _)| pairs(&url).all(|own| own.0 != *key));
            with_query(&url, pairs(&url).map(|own| own.1).chain(missing.map(|own| own.1)))?
        }
        // A service may repeat the whole query in a link.
        (_, false) => {
            with_query(&url, pairs(&url).filter(|own| !keys.contains(own)).map(|own| own.1))?
        }
    };
    *request.uri_mut() = url;
    if !is_trusted {
        keep_harmless(request.headers_mut());
    }
    Ok(())
}

/// Makes a request a `GET` with no body.
pub(super) fn make_get<B: Default>(request: &mut Request<B>) {
    (*request.method_mut(), *request.body_mut()) = (Method::GET, B::default());
    request.headers_mut().remove(CONTENT_TYPE);
    request.headers_mut().remove(CONTENT_LENGTH);
}

impl Sender {
    async fn deliver(&self, request: &Request<RequestBody>) -> Result<ReplyReader, ClientError> {
        let may_repeat = request.body().can_repeat() && retries::is_safe_to_repeat(request);
        let mut waits = self.retries.waits().take_while(|_| may_repeat);
        loop {
            let outcome = self.attempt(copy_of(request)).await;
            let wait = match &outcome {
                Ok(reader) if retries::is_passing(reader.status()) => {
                    waits.next().map(|own| retries::asked_wait(reader.head()).unwrap_or(own))
                }
                Err(ClientError::Transport(error)) if !error.is::<crate::Errors>() => waits.next(),
                _ => None,
            };
            let Some(wait) = wait.filter(|own| *own <= self.retries.max_wait) else {
                let may_resume = may_repeat && self.retries.count > 0;
                return outcome.map(|reader| match may_resume && reader.has_events() {
                    true => reader
                        .map_chunks(|own| resuming::resumed(own, self.clone(), copy_of(request))),
                    false => reader,
                });
            };
            drop(outcome);
            Delay::new(wait).await;
        }
    }

    /// One try, up to the end of the body, or of the head if the reply is a stream.
    pub(super) async fn attempt(
        &self,
        request: Request<RequestBody>,
    ) -> Result<ReplyReader, ClientError> {
        let whole = pin!(async {
            let mut request = request;
            let response = self.follow(&mut request).await.map_err(ClientError::Transport)?;
            let (parts, body) = response.into_parts();
            let mut reader = ReplyReader::new(self.endpoint, parts, self.limits);
            reader.url = request.into_parts().0.uri;
            reader.with_stream(body).await
        });
        let Some(timeout) = self.timeout else { return whole.await };
        match select(whole, Delay::new(timeout)).await {
            Either::Left((outcome, _)) => outcome,
            Either::Right(_) => Err(ClientError::Transport(TimedOut(timeout).into())),
        }
    }

    /// Follows the redirects that the spec does not list. `default` does not list them. The request
    /// is left as it was last sent.
    async fn follow(
        &self,
        request: &mut Request<RequestBody>,
    ) -> Result<Response<ByteStream>, HookError> {
        for _ in 0..=MAX_REDIRECTS {
            let response = self.tower.0(copy_of(request)).await?;
            let (status, method) = (response.status(), request.method());
            let is_listed =
                self.endpoint.status_for(status).is_some_and(|own| own != Status::Default);
            let becomes_get = match status.as_u16() {
                _ if is_listed => return Ok(response),
                301 | 302 => method == Method::POST,
                303 => method != Method::HEAD,
                307 | 308 => false,
                _ => return Ok(response),
            };
            let location =
                response.headers().get(LOCATION).map(|own| String::from_utf8_lossy(own.as_bytes()));
            let Some(location) = location.filter(|_| becomes_get || request.body().can_repeat())
            else {
                return Ok(response);
            };
            let url = resolved(request.uri(), &location)?;
            lead_to(request, self.endpoint, url)?;
            if becomes_get {
                make_get(request);
            }
        }
        Err(format!("the service has redirected more than {MAX_REDIRECTS} times").into())
    }
}
