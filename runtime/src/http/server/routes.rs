//! Leads each request through the steps, to its handler.

use std::convert::Infallible;
use std::future::poll_fn;
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;

use axum::Router;
use axum::extract::{NestedPath, OriginalUri, Request};
use axum::response::{IntoResponse, Response};
use http::request::Parts;
use http::{HeaderMap, StatusCode, Uri};

use super::access::{self, Access, Authenticate};
use super::matching::{Captures, Matcher};
use super::operations::Answers;
use super::reply::Report;
use super::{Denial, Failure, Operations, Pending, Refusal, ReplyWriter, RequestReader, Served};
use crate::http::operation::streams::catch_panic;
use crate::http::operation::table::{Credentials, Endpoint, Scheme};
use crate::http::operation::{Head, OperationInfo};
use crate::{HookError, InputError};

type Running<'a> = Pending<'a, Result<Response, Failure>>;

/// A method of a generated trait. `Arguments` is what it takes after the request.
#[allow(missing_docs)]
pub trait Handler<'a, S, O, Arguments>: Send + Sync + 'static {
    fn handle(
        &self,
        service: &'a S,
        request: O,
        arguments: Arguments,
        w: ReplyWriter,
    ) -> Running<'a>;
}

fn written<'a, O: Served>(
    reply: impl Future<Output = Result<O::Reply, Failure>> + Send + 'a,
    w: ReplyWriter,
) -> Running<'a> {
    Box::pin(async move { O::write_reply(reply.await?, w) })
}

impl<'a, S: 'a, O: Served, F, Reply> Handler<'a, S, O, ()> for F
where
    F: Fn(&'a S, O) -> Reply + Send + Sync + 'static,
    Reply: Future<Output = Result<O::Reply, Failure>> + Send + 'a,
{
    fn handle(&self, service: &'a S, request: O, (): (), w: ReplyWriter) -> Running<'a> {
        written::<O>(self(service, request), w)
    }
}

impl<'a, S: 'a, O: Served, Caller, F, Reply> Handler<'a, S, O, (Caller,)> for F
where
    F: Fn(&'a S, O, Caller) -> Reply + Send + Sync + 'static,
    Reply: Future<Output = Result<O::Reply, Failure>> + Send + 'a,
{
    fn handle(
        &self,
        service: &'a S,
        request: O,
        (caller,): (Caller,),
        w: ReplyWriter,
    ) -> Running<'a> {
        written::<O>(self(service, request, caller), w)
    }
}

/// Decodes a request and starts its handler. `None` after a fault.
type Start<S, Caller> = dyn for<'a> Fn(&'a S, &mut RequestReader, Option<Caller>, ReplyWriter) -> Option<Running<'a>>
    + Send
    + Sync;

struct Target<S, Caller> {
    needs_caller: bool,
    start: Box<Start<S, Caller>>,
}

struct Hooks<S, C, Caller> {
    refuse: fn(&S, Refusal) -> Response,
    report: fn(&S, &str, HookError),
    authenticate: Authenticate<S, C, Caller>,
}

/// The operations of a service, until they become a router.
pub struct Routes<S, C = Infallible, Caller = ()> {
    hooks: Hooks<S, C, Caller>,
    targets: Vec<(&'static Endpoint, Target<S, Caller>)>,
}

#[allow(missing_docs)]
impl<S: Send + Sync + 'static> Routes<S> {
    pub fn new(refuse: fn(&S, Refusal) -> Response, report: fn(&S, &str, HookError)) -> Self {
        Self::with_security(refuse, report, |_, _, _, _| {
            Box::pin(async { Err(Denial::Unauthorized) })
        })
    }
}

#[allow(missing_docs)]
impl<S: Send + Sync + 'static, C: Credentials + Send, Caller: Send + 'static> Routes<S, C, Caller> {
    pub fn with_security(
        refuse: fn(&S, Refusal) -> Response,
        report: fn(&S, &str, HookError),
        authenticate: Authenticate<S, C, Caller>,
    ) -> Self {
        Self { hooks: Hooks { refuse, report, authenticate }, targets: Vec::new() }
    }

    /// An operation with no security.
    pub fn open<O: Served>(&mut self, handler: impl for<'a> Handler<'a, S, O, ()>) {
        self.add(false, handler, |_| Some(()));
    }

    /// One that takes credentials, and does not need them.
    pub fn optional<O: Served>(
        &mut self,
        handler: impl for<'a> Handler<'a, S, O, (Option<Caller>,)>,
    ) {
        self.add(false, handler, |caller| Some((caller,)));
    }

    pub fn secured<O: Served>(&mut self, handler: impl for<'a> Handler<'a, S, O, (Caller,)>) {
        self.add(true, handler, |caller| Some((caller?,)));
    }

    fn add<O: Served, Arguments: 'static>(
        &mut self,
        needs_caller: bool,
        handler: impl for<'a> Handler<'a, S, O, Arguments>,
        arguments: fn(Option<Caller>) -> Option<Arguments>,
    ) {
        let start: Box<Start<S, Caller>> = Box::new(move |service, r, caller, w| {
            let request = O::read_request(r)?;
            Some(handler.handle(service, request, arguments(caller)?, w))
        });
        self.targets.push((O::ENDPOINT, Target { needs_caller, start }));
    }

    pub fn into_router(self, service: S) -> Router {
        self.into_operations(service).into_router()
    }

    pub fn into_operations(self, service: S) -> Operations {
        let (service, report) = (Arc::new(service), self.hooks.report);
        let reporting = Arc::clone(&service);
        let endpoints = || self.targets.iter().map(|(endpoint, _)| *endpoint);
        let (matcher, mut schemes) = (Matcher::new(endpoints()), Vec::new());
        for scheme in endpoints().flat_map(|own| own.security).flat_map(|own| own.schemes) {
            if matches!(scheme, Scheme::Query(_) | Scheme::Cookie(_)) && !schemes.contains(scheme) {
                schemes.push(*scheme);
            }
        }
        let server = Server {
            service,
            hooks: self.hooks,
            targets: self.targets,
            schemes: schemes.into(),
            report: Arc::new(move |endpoint, error| {
                report(&reporting, &OperationInfo(endpoint).to_string(), error);
            }),
        };
        Operations::new(matcher, Box::new(server))
    }
}

struct Server<S, C, Caller> {
    service: Arc<S>,
    hooks: Hooks<S, C, Caller>,
    targets: Vec<(&'static Endpoint, Target<S, Caller>)>,
    /// Those of any operation whose secret stands among parameters.
    schemes: Arc<[Scheme]>,
    report: Report,
}

impl<S: Send + Sync, C: Credentials + Send, Caller: Send> Answers for Server<S, C, Caller> {
    fn answer(&self, index: usize, captures: Captures, request: Request) -> Pending<'_, Response> {
        Box::pin(async move {
            let (endpoint, target) = &self.targets[index];
            let mut reply = pin!(self.reply(endpoint, target, captures, request));
            let outcome = poll_fn(|cx| {
                catch_panic(|| reply.as_mut().poll(cx))
                    .unwrap_or_else(|error| Poll::Ready(Err(self.failed(endpoint, error))))
            });
            outcome.await.unwrap_or_else(|mut refusal| {
                if refusal.status() == StatusCode::UNAUTHORIZED && refusal.headers.is_empty() {
                    refusal.headers = access::challenges(endpoint.security, None);
                }
                self.refuse(refusal)
            })
        })
    }

    fn refuse(&self, mut refusal: Refusal) -> Response {
        let headers = std::mem::take(&mut refusal.headers).into_iter();
        let mut response = match refusal.status() {
            // It is no failure, and can have no body.
            status @ StatusCode::NOT_MODIFIED => status.into_response(),
            _ => (self.hooks.refuse)(&self.service, refusal),
        };
        let missing = headers.filter(|(name, _)| !response.headers().contains_key(name));
        let missing: HeaderMap =
            missing.filter_map(|(name, value)| Some((name, value.try_into().ok()?))).collect();
        response.headers_mut().extend(missing);
        response
    }
}

impl<S: Sync, C: Credentials + Send, Caller: Send> Server<S, C, Caller> {
    fn failed(&self, endpoint: &'static Endpoint, error: HookError) -> Refusal {
        (self.report)(endpoint, error);
        Refusal::new(StatusCode::INTERNAL_SERVER_ERROR)
    }

    /// An error of the application may be a refusal that it has given.
    fn refusal_for(&self, endpoint: &'static Endpoint, error: HookError) -> Refusal {
        match error.downcast::<Refusal>() {
            Ok(refusal) if endpoint.may_refuse_with(refusal.status()) => *refusal,
            Ok(refusal) => self
                .failed(endpoint, format!("{refusal}, which the operation does not list").into()),
            Err(error) => self.failed(endpoint, error),
        }
    }

    async fn reply(
        &self,
        endpoint: &'static Endpoint,
        target: &Target<S, Caller>,
        captures: Captures,
        request: Request,
    ) -> Result<Response, Refusal> {
        let (parts, body) = request.into_parts();
        let uri = whole_uri(&parts).unwrap_or(parts.uri);
        let head = Head { uri, headers: parts.headers, extensions: parts.extensions };
        let access =
            access::judge(&*self.service, self.hooks.authenticate, endpoint.security, &head);
        let caller = match access.await.map_err(|error| self.refusal_for(endpoint, error))? {
            Access::Granted(caller) => Some(caller),
            Access::Anonymous if !target.needs_caller => None,
            Access::Anonymous => return Err(Refusal::new(StatusCode::UNAUTHORIZED)),
            Access::Refused(refusal) => return Err(refusal),
        };
        let schemes = (!self.schemes.is_empty()).then(|| Arc::clone(&self.schemes));
        let mut r = RequestReader::receive(endpoint, head, captures, schemes, body)
            .await
            .map_err(Refusal::for_faults)?;
        let w = ReplyWriter::new(endpoint, Arc::clone(&self.report));
        let Some(outcome) = (target.start)(&self.service, &mut r, caller, w) else {
            return Err(Refusal::for_faults(r.into_errors()));
        };
        drop(r);
        outcome.await.map_err(|Failure(error)| match error {
            InputError::Invalid(errors) => Refusal::for_faults(errors),
            InputError::Hook(error) => self.refusal_for(endpoint, error),
        })
    }
}

/// A nested router sees only the end of the path. This puts the start before it again.
fn whole_uri(parts: &Parts) -> Option<Uri> {
    let nested = parts.extensions.get::<NestedPath>()?.as_str();
    let OriginalUri(original) = parts.extensions.get()?;
    let count = nested.split('/').filter(|own| !own.is_empty()).count();
    let start: usize =
        original.path().split('/').skip(1).take(count).map(|own| own.len() + 1).sum();
    let (start, end) = original.path().split_at_checked(start)?;
    let own = parts.uri.path();
    if (own == end || (own == "/" && end.is_empty())) && parts.uri.query() == original.query() {
        return Some(original.clone());
    }
    let mut uri = original.clone().into_parts();
    uri.path_and_query = Some(format!("{start}{}", parts.uri.path_and_query()?).parse().ok()?);
    Uri::from_parts(uri).ok()
}
