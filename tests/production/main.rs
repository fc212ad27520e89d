//! What a service in production and an SDK need, each against the other and against plain HTTP.

#[path = "../../generated/tests/production.rs"]
mod api;
mod calls;
mod desk;
mod pages;
mod paths;
mod recipes;
mod streams;
#[path = "../../generated/tests/tolerant_client.rs"]
mod tolerant;
mod uploads;
mod wire;

use axum::Router;
use axum::body::Body;
use axum::http::{HeaderMap, Request};
use specwire_runtime::client::{Client, Tower, reqwest, transport};
use tower_service::Service;

use desk::Desk;

#[derive(Debug)]
struct Answer {
    status: u16,
    headers: HeaderMap,
    body: String,
}

impl Answer {
    fn header(&self, name: &str) -> String {
        Vec::from_iter(self.headers.get_all(name).iter().map(|own| own.to_str().unwrap()))
            .join(" | ")
    }
}

/// `line` is a method and a path.
async fn ask(
    router: &Router,
    line: &str,
    headers: &[(&str, &str)],
    body: impl Into<Body>,
) -> Answer {
    let (method, path) = line.split_once(' ').unwrap();
    let request = Request::builder().method(method).uri(path);
    let request = headers.iter().fold(request, |all, (name, value)| all.header(*name, *value));
    let (parts, body) =
        router.clone().call(request.body(body.into()).unwrap()).await.unwrap().into_parts();
    let bytes = axum::body::to_bytes(body, usize::MAX).await.unwrap();
    Answer {
        status: parts.status.as_u16(),
        headers: parts.headers,
        body: String::from_utf8_lossy(&bytes).into(),
    }
}

fn router() -> Router {
    api::router(Desk::default())
}

fn in_process(router: Router) -> Client<Tower> {
    Client::new("").unwrap().through(router)
}

/// Gives its URL.
async fn serve(router: Router) -> String {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, router).into_future());
    url
}

async fn over_socket(router: Router) -> Client<reqwest::Client> {
    Client::new(&serve(router).await).unwrap().using(transport().no_proxy().build().unwrap())
}

const JSON: (&str, &str) = ("content-type", "application/json");
const ACME: (&str, &str) = ("authorization", "Bearer acme");
