//! The client against services that fail, stall and redirect.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::Router;
use axum::extract::Request;
use axum::http::Response;
use specwire_runtime::client::{Client, ClientError, Retries, transport};

use crate::api::{self, AddCustomer, AddCustomerReply, Credentials};
use crate::{in_process, over_socket, router, serve};

/// A status, some headers and a body of JSON.
pub type Line = (u16, Vec<(&'static str, String)>, &'static str);

/// The requests so far, each as its method, its URI and its sorted headers.
pub type Log = Arc<Mutex<Vec<String>>>;

/// A service that gives these responses, one after the other.
pub fn scripted(script: impl IntoIterator<Item = Line>) -> (Router, Log) {
    let (script, log) = (Arc::new(Mutex::new(VecDeque::from_iter(script))), Log::default());
    let seen = Arc::clone(&log);
    let answer = async move |request: Request| {
        let is_own = |name: &&axum::http::HeaderName| !["accept", "host"].contains(&name.as_str());
        let mut names =
            Vec::from_iter(request.headers().keys().filter(is_own).map(|own| own.as_str()));
        names.sort_unstable();
        seen.lock().unwrap().push(format!(
            "{} {} {}",
            request.method(),
            request.uri(),
            names.join(",")
        ));
        let (status, headers, body) = script.lock().unwrap().pop_front().unwrap();
        let response =
            Response::builder().status(status).header("content-type", "application/json");
        let response =
            headers.into_iter().fold(response, |all, (name, value)| all.header(name, value));
        response.body(body.to_owned()).unwrap()
    };
    (Router::new().fallback(answer), log)
}

fn plain(status: u16, body: &'static str) -> Line {
    (status, Vec::new(), body)
}

pub fn keys() -> Credentials {
    Credentials::AppAndKey("app-secret".into(), "key-secret".into())
}

pub const QUICKLY: Retries = Retries::new(2).first_wait(Duration::from_millis(1));

const CUSTOMER: &str = r#"{"id":"a"}"#;

#[tokio::test]
async fn a_call_is_one_statement() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let client = in_process(router()).credentials(Credentials::Token("acme".into()));
    let request = AddCustomer::new().email("a@example.com").metadata([("plan", "pro")]);
    let customer = client.call(request.age(30).note("none").labels(["new"])).await?;
    assert_eq!(
        customer.id,
        r#"{"email":"a@example.com","age":30,"note":"none","labels":["new"],"metadata":{"plan":"pro"}}"#
    );
    Ok(())
}

#[tokio::test]
async fn an_error_has_the_typed_body_or_the_services_words() {
    let script = [
        (402, vec![("request-id", "7".to_owned())], r#"{"why":"no funds"}"#),
        plain(502, "<h1>Bad token t0p-secret</h1>"),
        plain(304, ""),
    ];
    let client =
        in_process(scripted(script).0).credentials(Credentials::Token("t0p-secret".into()));
    let error = client.call(AddCustomer::new()).await.unwrap_err();
    assert!(
        matches!(error.reply(), Some(AddCustomerReply::Default(_, body)) if body.why == "no funds")
    );
    assert!(error.headers().unwrap()["request-id"] == "7" && !error.is_timeout());
    let error = client.call(AddCustomer::new()).await.unwrap_err();
    assert_eq!(
        error.to_string(),
        "the service answered with the status 502 Bad Gateway: <h1>Bad token <redacted></h1>"
    );
    assert!(matches!(client.send(AddCustomer::new()).await, Err(ClientError::Unlisted(_))));
}

#[tokio::test]
async fn a_timeout_is_told_from_a_refused_connection() {
    let url = serve(Router::new().fallback(std::future::pending::<()>)).await;
    let (brief, http) = (Duration::from_millis(20), || transport().no_proxy());
    let own = Client::new(&url).unwrap().timeout(brief).using(http().build().unwrap());
    let of_reqwest =
        Client::new(&url).unwrap().through_reqwest(http().timeout(brief).build().unwrap());
    assert!(own.call(api::GetMe::new()).await.unwrap_err().is_timeout());
    assert!(of_reqwest.call(api::GetMe::new()).await.unwrap_err().is_timeout());
    let closed = std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let client = Client::new(&format!("http://{closed}")).unwrap().credentials(keys());
    let error = client.using(http().build().unwrap()).call(api::GetMe::new()).await.unwrap_err();
    assert!(
        !error.is_timeout() && error.status().is_none() && !format!("{error:?}").contains("secret")
    );
}

#[tokio::test]
async fn only_what_is_safe_to_repeat_is_retried() {
    let after = |wait: &str| (429, vec![("retry-after", wait.to_owned())], "");
    let keyed = || AddCustomer::new().idempotency_key("1");
    let cases = [
        (
            keyed(),
            vec![plain(503, ""), after("Sun, 06 Nov 1994 08:49:37 GMT"), plain(200, CUSTOMER)],
            3,
        ),
        (keyed(), vec![plain(503, ""); 4], 3),
        (keyed(), vec![after("3600")], 1),
        (keyed(), vec![plain(400, "")], 1),
        (AddCustomer::new(), vec![plain(503, "")], 1),
    ];
    for (request, script, tries) in cases {
        let is_success = script[tries - 1].0 == 200;
        let (service, log) = scripted(script);
        assert_eq!(in_process(service).retrying(QUICKLY).call(request).await.is_ok(), is_success);
        assert_eq!(log.lock().unwrap().len(), tries);
    }
}

#[tokio::test]
async fn credentials_are_fetched_once_and_renewed_when_they_are_refused() {
    let count = Arc::new(AtomicUsize::new(0));
    let client = in_process(router()).credentials_from(move || {
        let token = ["expired", "second", "third"][count.fetch_add(1, Relaxed)];
        async move { Ok(Credentials::Token(token.into())) }
    });
    let (one, other) = tokio::join!(client.call(api::GetMe::new()), client.call(api::GetMe::new()));
    assert_eq!([one.unwrap(), other.unwrap()], ["second", "second"]);
}

#[tokio::test]
async fn credentials_follow_a_redirect_only_within_their_origin() {
    let to = |status, url: String| (status, vec![("location", url)], "");
    let (other, seen_by_other) = scripted([to(302, "/last".into()), plain(200, "[1]")]);
    let other = serve(other).await;
    let (own, seen) =
        scripted([to(308, "moved".into()), to(307, format!("{other}/far?api_key=key-secret&a=1"))]);
    let numbers =
        over_socket(own).await.credentials(keys()).call(api::ListNumbers::new()).await.unwrap();
    assert_eq!(*numbers, [1]);
    assert_eq!(
        *seen.lock().unwrap(),
        ["GET /numbers?api_key=key-secret x-app", "GET /moved?api_key=key-secret x-app"]
    );
    assert_eq!(*seen_by_other.lock().unwrap(), ["GET /far?a=1 ", "GET /last "]);
}

#[tokio::test]
async fn a_listed_redirect_is_a_reply_and_a_loop_is_an_error() {
    let to = |status| (status, vec![("location", "/customers/1".to_owned())], "");
    let (service, log) =
        scripted([to(303), to(302), plain(200, CUSTOMER)].into_iter().chain(vec![to(307); 11]));
    let client = over_socket(service).await;
    assert!(matches!(client.send(AddCustomer::new()).await, Ok(AddCustomerReply::SeeOther(_))));
    client.call(AddCustomer::new().email("a")).await.unwrap();
    assert_eq!(log.lock().unwrap()[2], "GET /customers/1 ");
    assert!(matches!(client.send(AddCustomer::new()).await, Err(ClientError::Transport(_))));
}

#[test]
fn servers_are_constants_and_credentials_are_taken_apart() {
    assert_eq!(api::SERVERS[0].url(&[("stage", "test")]).unwrap(), "http://127.0.0.1:3000/test");
    assert_eq!(api::AddScan::SERVERS[0].template, "/bulk");
    let request =
        Client::new("").unwrap().credentials(keys()).request(&api::ListCustomers::new()).unwrap();
    assert_eq!(
        (request.uri().query(), &request.headers()["x-app"]),
        (None, &"app-secret".parse().unwrap())
    );
}
