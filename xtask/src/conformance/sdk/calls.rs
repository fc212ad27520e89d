//! The tests of the part `sdk`. They are compiled in a crate of their own, beside the three clients.
#![cfg(test)]

mod openai;
mod oxide;
mod stripe;

use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::extract::Request;
use specwire_runtime::client::{Client, Retries, reqwest, transport};
use specwire_runtime::{File, from_str};

type Outcome = Result<(), Box<dyn std::error::Error + Send + Sync>>;
type Log = Arc<Mutex<Vec<String>>>;

/// A service that gives these statuses and bodies in turn, and notes each request.
async fn mock<const N: usize>(script: [(u16, String); N]) -> (Client, Log) {
    let (script, log) = (Arc::new(Mutex::new(script.into_iter())), Log::default());
    let seen = Arc::clone(&log);
    let answer = async move |request: Request| {
        let (head, body) = request.into_parts();
        let body = axum::body::to_bytes(body, usize::MAX).await.unwrap();
        let token = head.headers.get("authorization").map_or("", |own| own.to_str().unwrap());
        let text = String::from_utf8_lossy(&body);
        seen.lock().unwrap().push(format!("{} {} [{token}] {text}", head.method, head.uri));
        let (status, body) = script.lock().unwrap().next().unwrap();
        let kind = if body.starts_with("data:") { "text/event-stream" } else { "application/json" };
        let reply = axum::http::Response::builder().status(status).header("content-type", kind);
        reply.header("request-id", "req_7").header("retry-after", "0").body(body).unwrap()
    };
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, axum::Router::new().fallback(answer)).into_future());
    (Client::new(&url).unwrap(), log)
}

fn http() -> reqwest::Client {
    transport().no_proxy().build().unwrap()
}

fn customer(id: &str) -> String {
    format!(r#"{{"id":"{id}","object":"customer","created":1,"livemode":false}}"#)
}

#[tokio::test]
async fn stripe_takes_a_form_and_declines_with_a_typed_error() -> Outcome {
    use stripe::{Credentials, PostCustomers, PostCustomersReply};
    let declined = r#"{"error":{"type":"card_error","code":"card_declined"}}"#;
    let (client, log) = mock([(200, customer("cus_1")), (402, declined.into())]).await;
    let stripe = client.credentials(Credentials::BearerAuth("sk".into())).using(http());
    let customer = stripe
        .call(PostCustomers::new().email("a@example.com").metadata([("plan", "pro")]))
        .await?;
    assert_eq!(customer.id, "cus_1");
    assert_eq!(
        log.lock().unwrap()[0],
        "POST /v1/customers [Bearer sk] email=a%40example.com&metadata%5Bplan%5D=pro"
    );

    let error = stripe.call(PostCustomers::new()).await.unwrap_err();
    let Some(PostCustomersReply::Default(_, body)) = error.reply() else { panic!("{error}") };
    assert_eq!(body.error.code.as_deref(), Some("card_declined"));
    assert_eq!(error.headers().unwrap()["request-id"], "req_7");
    assert_eq!(stripe::SERVERS[0].url(&[])?, "https://api.stripe.com/");
    Ok(())
}

#[tokio::test]
async fn stripe_is_paged_by_an_overlay_and_retried_through_middleware() -> Outcome {
    let page = |id, more| {
        let item = customer(id);
        (
            200,
            format!(
                r#"{{"object":"list","url":"/v1/customers","has_more":{more},"data":[{item}]}}"#
            ),
        )
    };
    let (client, log) = mock([page("cus_1", true), (429, "{}".into()), page("cus_2", false)]).await;
    let middleware = reqwest_middleware::ClientBuilder::new(http()).build();
    let retries = Retries::new(1).first_wait(Duration::from_millis(1));
    let stripe = client.retrying(retries).through_reqwest(middleware);
    let all = stripe.items(stripe::GetCustomers::new().limit(1)).into_vec().await?;
    assert_eq!(Vec::from_iter(all.iter().map(|own| &own.id)), ["cus_1", "cus_2"]);
    assert_eq!(log.lock().unwrap()[2], "GET /v1/customers?limit=1&starting_after=cus_1 [] ");
    Ok(())
}

#[tokio::test]
async fn oxide_is_paged_by_its_extension() -> Outcome {
    let page = |name, next| {
        let (id, time) = ("00000000-0000-4000-8000-000000000000", "2026-01-02T03:04:05Z");
        let project = format!(
            r#"{{"id":"{id}","organization_id":"{id}","name":"{name}","description":"","time_created":"{time}","time_modified":"{time}"}}"#
        );
        (200, format!(r#"{{"items":[{project}],"next_page":{next}}}"#))
    };
    let (client, log) = mock([page("one", r#""t=1""#), page("two", "null")]).await;
    let oxide = client.using(http());
    let mut projects = oxide.items(oxide::ProjectList::new("acme".into()));
    for name in ["one", "two"] {
        assert_eq!(projects.next().await.unwrap()?.name.0, name);
    }
    assert!(projects.next().await.is_none());
    assert_eq!(log.lock().unwrap()[1], "GET /organizations/acme/projects?page_token=t%3D1 [] ");
    Ok(())
}

#[tokio::test]
async fn openai_streams_events_and_takes_a_file() -> Outcome {
    use openai::*;
    let chunk =
        r#"{"id":"c1","object":"chat.completion.chunk","created":1,"model":"m","choices":[]}"#;
    let stored = r#"{"id":"f1","object":"file","bytes":2,"created_at":1,"filename":"a.jsonl","purpose":"batch","status":"uploaded"}"#;
    let (client, log) =
        mock([(200, format!("data: {chunk}\n\ndata: [DONE]\n\n")), (200, stored.into())]).await;
    let openai =
        client.credentials_from(async || Ok(Credentials::ApiKeyAuth("fresh".into()))).using(http());

    let body = from_str(r#"{"model":"m","messages":[{"role":"user","content":"Hello"}]}"#)?;
    let reply = openai.call(CreateChatCompletion::new(body).stream(true)).await?;
    let CreateChatCompletionReply::OkEvents(mut events) = reply else { panic!("{reply:?}") };
    assert_eq!(events.next().await.unwrap()?.data.id, "c1");
    assert!(events.next().await.is_none());

    let file = File::from_reader(&b"{}"[..]).with_name("a.jsonl");
    let form = CreateFileRequest::new(file, CreateFileRequestPurpose::Batch);
    assert_eq!(openai.call(CreateFile::new(form)).await?.id, "f1");
    let sent = log.lock().unwrap().remove(1);
    assert!(
        sent.starts_with("POST /files [Bearer fresh]") && sent.contains("\r\n\r\n{}\r\n"),
        "{sent}"
    );
    Ok(())
}
