//! Leads each request through the steps, to its handler.

use std::convert::Infallible;
use std::sync::Arc;

use axum::Router;
use axum::extract::{OriginalUri, Request};
use axum::response::Response;
use axum::routing::any;
use http::StatusCode;

use super::access::{self, Access, Authenticate};
use super::matching::Matcher;
use super::reply::Report;
use super::{Denial, Failure, Pending, Refusal, ReplyWriter, RequestReader, Served};
use crate::http::operation::Head;
use crate::http::operation::table::{Credentials, Endpoint};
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
        let (service, report) = (Arc::new(service), self.hooks.report);
        let reporting = Arc::clone(&service);
        let server = Arc::new(Server {
            service,
            hooks: self.hooks,
            matcher: Matcher::new(self.targets),
            report: Arc::new(move |endpoint, error| {
                let operation = format!("{} {}", endpoint.method, endpoint.path_and_query().0);
                report(&reporting, &operation, error);
            }),
        });
        let routes = server.matcher.for_axum();
        let handler = move |request: Request| async move { server.respond(request).await };
        let router =
            routes.fold(Router::new(), |router, path| router.route(&path, any(handler.clone())));
        router.fallback(handler)
    }
}

struct Server<S, C, Caller> {
    service: Arc<S>,
    hooks: Hooks<S, C, Caller>,
    matcher: Matcher<Target<S, Caller>>,
    report: Report,
}

impl<S: Sync, C: Credentials + Send, Caller: Send> Server<S, C, Caller> {
    async fn respond(&self, request: Request) -> Response {
        let mut refusal = match self.reply(request).await {
            Ok(response) => return response,
            Err(refusal) => refusal,
        };
        let headers = std::mem::take(&mut refusal.headers);
        let mut response = (self.hooks.refuse)(&self.service, refusal);
        let own = response.headers().clone();
        for (name, value) in headers.into_iter().filter(|(name, _)| !own.contains_key(name)) {
            value
                .try_into()
                .into_iter()
                .for_each(|value| _ = response.headers_mut().append(&name, value));
        }
        response
    }

    async fn reply(&self, request: Request) -> Result<Response, Refusal> {
        let (parts, body) = request.into_parts();
        let (route, captures) = self.matcher.find(&parts.method, &parts.uri)?;
        let (endpoint, target) = (route.endpoint, &route.target);
        let failed = |error: HookError| {
            (self.report)(endpoint, error);
            Refusal::new(StatusCode::INTERNAL_SERVER_ERROR)
        };
        // A nested router sees only the end of the path.
        let uri = parts.extensions.get().map_or(parts.uri, |OriginalUri(own)| own.clone());
        let head = Head { uri, headers: parts.headers, extensions: parts.extensions };
        let access =
            access::judge(&*self.service, self.hooks.authenticate, endpoint.security, &head);
        let caller = match access.await.map_err(failed)? {
            Access::Granted(caller) => Some(caller),
            Access::Anonymous if !target.needs_caller => None,
            Access::Anonymous => return Err(access::unauthorized(endpoint.security)),
            Access::Refused(refusal) => return Err(refusal),
        };
        let mut r = RequestReader::receive(endpoint, head, captures, body)
            .await
            .map_err(Refusal::for_faults)?;
        let w = ReplyWriter::new(endpoint, Arc::clone(&self.report));
        let Some(outcome) = (target.start)(&self.service, &mut r, caller, w) else {
            return Err(Refusal::for_faults(r.into_errors()));
        };
        outcome.await.map_err(|Failure(error)| match error {
            InputError::Invalid(errors) => Refusal::for_faults(errors),
            InputError::Hook(error) => match error.downcast::<Refusal>() {
                Ok(refusal) if endpoint.may_refuse_with(refusal.status()) => *refusal,
                Ok(refusal) => {
                    failed(format!("{refusal}, which the operation does not list").into())
                }
                Err(error) => failed(error),
            },
        })
    }
}
