//! Two requests through the generated router, in process.
//!
//! Each service owns a hundred orders. The peer's is axum with `Json`, serde's derive and garde.

use std::sync::Arc;

use axum::body::{Body, Bytes};
use axum::http::{Method, Request, StatusCode, header};
use axum::routing::post;
use axum::{Json, Router};
use garde::Validate;
use specwire_runtime::server::Failure;
use specwire_runtime::{block_on, from_slice};
use tower_service::Service;

use crate::order::ORDER;
use crate::race::{Race, print_geometric_mean};
use crate::{mount, peer};

mount!(routed);
mount!(modelled);

/// Has the plain types, and so replies with a copy of its orders.
struct Plain(Vec<routed::Order>);

impl routed::ServerHooks for Plain {}

impl routed::Api for Plain {
    async fn create_order(
        &self,
        request: routed::CreateOrder,
    ) -> Result<routed::CreateOrderReply, Failure> {
        Ok(routed::CreateOrderReply::Created(request.body))
    }

    async fn list_orders(&self, _: routed::ListOrders) -> Result<routed::ListOrdersReply, Failure> {
        Ok(routed::ListOrdersReply::Ok(self.0.clone().into()))
    }
}

/// Has the peer's structs as its models.
struct Modelled(Vec<peer::Order>);

impl modelled::ServerHooks for Modelled {}

impl modelled::Api for Modelled {
    async fn create_order(
        &self,
        request: modelled::CreateOrder,
    ) -> Result<modelled::CreateOrderReply, Failure> {
        let order = request.read()?.create(());
        Ok(modelled::CreateOrderReply::Created(request.write(&order)?))
    }

    async fn list_orders(
        &self,
        request: modelled::ListOrders,
    ) -> Result<modelled::ListOrdersReply, Failure> {
        Ok(modelled::ListOrdersReply::Ok(request.write(&self.0)?))
    }
}

/// With `copies`, it replies with a copy of its orders, as the service with plain types does.
fn theirs(copies: bool) -> Router {
    use axum::response::IntoResponse;

    let orders = Arc::new(vec![peer::read(ORDER); 100]);
    let create = async |Json(order): Json<peer::Order>| match order.validate() {
        Ok(()) => Ok((StatusCode::CREATED, Json(order))),
        Err(_) => Err(StatusCode::UNPROCESSABLE_ENTITY),
    };
    let list = move || async move {
        if copies {
            Json(Vec::clone(&orders)).into_response()
        } else {
            Json(&*orders).into_response()
        }
    };
    Router::new().route("/orders", post(create).get(list)).with_state(())
}

fn send(router: &mut Router, method: &Method) -> Bytes {
    let body = if method == Method::POST { Body::from(ORDER) } else { Body::empty() };
    let request = Request::builder().method(method).uri("/orders");
    let request = request.header(header::CONTENT_TYPE, "application/json").body(body).unwrap();
    block_on(async {
        let response = router.call(request).await.unwrap();
        assert!(response.status().is_success());
        axum::body::to_bytes(response.into_body(), usize::MAX).await.unwrap()
    })
}

pub fn run() {
    let plain = routed::router(Plain(vec![from_slice(ORDER).unwrap(); 100]));
    let with_models = modelled::router(Modelled(vec![peer::read(ORDER); 100]));
    for (label, mut ours, mut theirs) in
        [("plain types", plain, theirs(true)), ("a serializer", with_models, theirs(false))]
    {
        let times =
            [("a POST", Method::POST), ("a list of 100", Method::GET)].map(|(row, method)| {
                assert_eq!(send(&mut ours, &method), send(&mut theirs, &method));
                Race::default()
                    .with("specwire", || send(&mut ours, &method))
                    .with("axum, serde, garde", || send(&mut theirs, &method))
                    .run(&format!("router, {label}: {row}"))
            });
        print_geometric_mean("geometric mean", &times);
    }
}
