//! The generated server and the generated client of one spec, over a socket on 127.0.0.1.

#[path = "../../generated/tests/contract.rs"]
mod api;
mod calls;
mod oddities;
mod refusals;
mod round_trips;
mod routing;
mod security;
mod serializers;
mod service;
mod streams;

use axum::Router;
use specwire_runtime::Value;
use specwire_runtime::client::{Client, reqwest};

use service::Service;

struct Running {
    base: String,
    http: reqwest::Client,
    client: Client<reqwest::Client>,
}

/// What came back for a request that was made by hand.
struct Answer {
    status: u16,
    headers: reqwest::header::HeaderMap,
    body: String,
}

/// Serves the router below `/v1`, as an application would nest it.
async fn serve(router: Router) -> Running {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let base = format!("http://{}/v1", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, Router::new().nest_service("/v1", router)).into_future());
    let http = reqwest::Client::builder().no_proxy().build().unwrap();
    Running { client: Client::new(&base).unwrap().using(http.clone()), base, http }
}

async fn start() -> Running {
    serve(api::router(Service::default())).await
}

impl Running {
    /// `line` is a method and a path.
    async fn ask(&self, line: &str, headers: &[(&str, &str)], body: &str) -> Answer {
        let (method, path) = line.split_once(' ').unwrap();
        let request = self.http.request(method.parse().unwrap(), format!("{}{path}", self.base));
        let request =
            headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
        let response = request.body(body.to_owned()).send().await.unwrap();
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        Answer { status, headers, body: response.text().await.unwrap() }
    }
}

impl Answer {
    fn header(&self, name: &str) -> String {
        let all: Vec<&str> =
            self.headers.get_all(name).iter().map(|own| own.to_str().unwrap()).collect();
        all.join(" | ")
    }

    /// The status of problem details, and each fault as its pointer and its code.
    fn refusal(&self) -> String {
        assert_eq!(self.header("content-type"), "application/problem+json");
        let problem: Value = self.body.parse().unwrap();
        assert_eq!(problem["status"], self.status);
        let faults = problem["errors"].as_array().into_iter().flatten();
        faults.fold(self.status.to_string(), |text, own| {
            format!("{text} {}:{}", own["pointer"].as_str().unwrap(), own["code"].as_str().unwrap())
        })
    }
}

const JSON: (&str, &str) = ("content-type", "application/json");
