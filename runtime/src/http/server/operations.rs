//! The operations of a service, with their layers.

use std::convert::Infallible;
use std::sync::Arc;

use axum::Router;
use axum::extract::Request;
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, Route, any_service};
use http::header::ALLOW;
use tower_layer::Layer;
use tower_service::Service;

use super::matching::{Captures, Matcher};
use super::mounting::{self, Entrance, Way};
use super::{Pending, Refusal};
use crate::http::operation::{Operation, OperationInfo};

/// A service, whatever its type is.
pub(super) trait Answers: Send + Sync {
    /// Leads a request through the steps that follow routing, for the operation at an index.
    fn answer(&self, index: usize, captures: Captures, request: Request) -> Pending<'_, Response>;

    fn refuse(&self, refusal: Refusal) -> Response;
}

/// The operations of a service, until they become a router. The generated `operations` makes it.
///
/// Its layers run once a request's operation is known, and before anything else is done. They find
/// an [`OperationInfo`] in the request's extensions.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// use axum::{extract::Request, middleware::map_request};
/// use specwire_runtime::operation::OperationInfo;
///
/// async fn count(request: Request) -> Request {
///     println!("{:?}", request.extensions().get::<OperationInfo>());
///     request
/// }
///
/// fn app(service: impl api::Api) -> axum::Router {
///     api::operations(service).layer_on::<api::GetBook, _>(map_request(count)).into_router()
/// }
/// ```
#[must_use]
pub struct Operations {
    core: Arc<Core>,
    /// For each route that has layers, those around its handler.
    layered: Vec<Option<MethodRouter>>,
}

struct Core {
    matcher: Matcher,
    service: Box<dyn Answers>,
}

impl Operations {
    pub(super) fn new(matcher: Matcher, service: Box<dyn Answers>) -> Self {
        Self {
            layered: vec![None; matcher.routes.len()],
            core: Arc::new(Core { matcher, service }),
        }
    }

    /// Puts a layer around each operation. As in axum, a later layer runs earlier.
    pub fn layer<L>(self, layer: L) -> Self
    where
        L: Layer<Route> + Clone + Send + Sync + 'static,
        L::Service: Service<Request, Error = Infallible, Response: IntoResponse, Future: Send>,
        L::Service: Clone + Send + Sync + 'static,
    {
        self.layer_where(|_| true, layer)
    }

    /// Puts a layer around one operation.
    pub fn layer_on<O: Operation, L>(self, layer: L) -> Self
    where
        L: Layer<Route> + Clone + Send + Sync + 'static,
        L::Service: Service<Request, Error = Infallible, Response: IntoResponse, Future: Send>,
        L::Service: Clone + Send + Sync + 'static,
    {
        self.layer_where(|own| own == OperationInfo::of::<O>(), layer)
    }

    /// Puts a layer around some operations, such as those with a tag.
    pub fn layer_where<L>(mut self, is_for: impl Fn(OperationInfo) -> bool, layer: L) -> Self
    where
        L: Layer<Route> + Clone + Send + Sync + 'static,
        L::Service: Service<Request, Error = Infallible, Response: IntoResponse, Future: Send>,
        L::Service: Clone + Send + Sync + 'static,
    {
        for (index, own) in self.layered.iter_mut().enumerate() {
            if is_for(OperationInfo(self.core.matcher.routes[index].endpoint)) {
                let inner = own.take().unwrap_or_else(|| any_service(handler(&self.core, index)));
                *own = Some(inner.layer(layer.clone()));
            }
        }
        self
    }

    /// The router. It can be merged, nested and layered like any other.
    pub fn into_router(self) -> Router {
        let all = Arc::new(self);
        let entrance = |way| {
            let all = Arc::clone(&all);
            Entrance(Arc::new(move |request| {
                let all = Arc::clone(&all);
                Box::pin(async move {
                    let (answer, additions) = match all.route(way, request) {
                        Ok(routed) => routed,
                        Err(refusal) => return Ok(all.core.service.refuse(refusal)),
                    };
                    Ok(additions.put_on(answer.await))
                })
            }))
        };
        mounting::router(&all.core.matcher.routes, entrance)
    }

    /// Hands a request to its operation. This is no `async fn`, whose future would have room for
    /// several copies of the request, and be slow to allocate.
    fn route(
        &self,
        way: Way,
        mut request: Request,
    ) -> Result<(Pending<'_, Response>, Additions), Refusal> {
        let Core { matcher, service } = &*self.core;
        let (index, captures) = match way {
            Way::Unknown => return Err(Refusal::not_found()),
            Way::Listed | Way::Unlisted => matcher.find(request.method(), request.uri())?,
        };
        let allowed = (way == Way::Unlisted).then(|| matcher.allowed(request.uri()));
        let info = OperationInfo(matcher.routes[index].endpoint);
        request.extensions_mut().insert(info);
        let answer = match &self.layered[index] {
            Some(layers) => {
                let call = layers.clone().call(request);
                Box::pin(async { call.await.into_response() })
            }
            None => service.answer(index, captures, request),
        };
        Ok((answer, Additions { info, allowed }))
    }
}

/// What routing adds to a response.
struct Additions {
    info: OperationInfo,
    /// The value of `Allow`.
    allowed: Option<String>,
}

impl Additions {
    fn put_on(self, mut response: Response) -> Response {
        if let Some(allowed) = self.allowed.and_then(|own| own.try_into().ok()) {
            response.headers_mut().entry(ALLOW).or_insert(allowed);
        }
        response.extensions_mut().insert(self.info);
        response
    }
}

/// What the layers of an operation go around. It reads the path as they have left it.
fn handler(core: &Arc<Core>, index: usize) -> Entrance {
    let core = Arc::clone(core);
    Entrance(Arc::new(move |request| {
        let core = Arc::clone(&core);
        Box::pin(async move {
            Ok(match core.matcher.routes[index].captures(request.uri()) {
                Some(captures) => core.service.answer(index, captures, request).await,
                None => core.service.refuse(Refusal::not_found()),
            })
        })
    }))
}
