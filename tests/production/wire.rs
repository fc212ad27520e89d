//! Headers, cookies, challenges and charsets, as their standards say, and what goes wrong in a handler.

use axum::http::Response;
use specwire_runtime::client::{Client, ClientError};

use crate::desk::Desk;
use crate::{JSON, api, ask, in_process, router, tolerant};

const TEXT: (&str, &str) = ("accept", "application/json;q=0.5, text/*");

#[tokio::test]
async fn a_request_is_read_as_browsers_and_proxies_write_it() {
    let headers = [
        TEXT,
        ("via", "a"),
        ("via", "b"),
        ("if-modified-since", "Sunday, 06-Nov-94 08:49:37 GMT"),
        ("cookie", "greeting=Hi%2C%20you; greeting=older; sid="),
    ];
    let answer = ask(&router(), "GET /echo?color=red&api_key=secret", &headers, ()).await;
    assert_eq!(
        answer.body,
        r#"[{"filter":{"color":"red"}},{"Via":"a, b","If-Modified-Since":"1994-11-06T08:49:37Z"},{"greeting":"Hi, you"}]"#
    );
    assert_eq!(answer.header("last-modified"), "Sun, 06 Nov 1994 08:49:37 GMT");
    assert_eq!(answer.header("link"), r#"</a,b>; title="x, \"y\"",</c>"#);
    assert_eq!(
        ask(&router(), "GET /users/me", &[("cookie", "sid=; sid=a; sid=b")], ()).await.body,
        "a"
    );
}

#[tokio::test]
async fn the_client_writes_and_reads_the_same() {
    let time: specwire_runtime::DateTime = "1994-11-06T09:49:37+01:00".parse().unwrap();
    let mut request =
        api::Echo::new().under("a:b/c&d").greeting("Grüß; dich").if_modified_since(time);
    request.head.headers.insert("accept", "text/plain".parse().unwrap());
    let client = in_process(router());
    let sent = client.request(&request).unwrap();
    assert_eq!(sent.uri(), "/echo?under=a:b/c%26d");
    assert_eq!(sent.headers()["if-modified-since"], "Sun, 06 Nov 1994 08:49:37 GMT");
    let (reply, received) = client.send_with_head(request).await.unwrap();
    let api::EchoReply::OkText(text, headers) = reply else { panic!() };
    assert!(text.contains("Grüß; dich") && received.body.contains(&0xFC));
    assert_eq!(headers.link.unwrap(), [r#"</a,b>; title="x, \"y\"""#, "</c>"]);
    assert_eq!(headers.last_modified.unwrap().to_string(), "1994-11-06T08:49:37Z");
}

#[test]
fn cookies_that_are_set_stay_apart_and_a_token_stays_out_of_debug() {
    let client = Client::new("").unwrap();
    let response = Response::builder().header("set-cookie", "a=1").header("set-cookie", "b=2");
    let reply =
        client.read::<api::Echo>(response.header(JSON.0, JSON.1).body(b"\"\"".into()).unwrap());
    assert!(
        matches!(reply, Ok(api::EchoReply::Ok(_, own)) if own.set_cookie.as_deref() == Some("a=1\nb=2"))
    );
    let request = api::Echo::new().x_auth_token("hunter2");
    assert!(!format!("{request:?} {:?}", client.request(&request)).contains("hunter2"));
}

#[tokio::test]
async fn a_challenge_says_what_was_wrong_with_a_token() {
    let cases = [
        (None, 401, r#"Bearer realm="api""#),
        (Some("Bearer expired"), 401, r#"Bearer realm="api", error="invalid_token""#),
        (
            Some("Bearer reader"),
            403,
            r#"Bearer realm="api", error="insufficient_scope", scope="write""#,
        ),
    ];
    for (token, status, challenge) in cases {
        let answer = ask(
            &router(),
            "PUT /tickets/1",
            token.map(|own| ("authorization", own)).as_slice(),
            (),
        )
        .await;
        assert_eq!((answer.status, &*answer.header("www-authenticate")), (status, challenge));
    }
}

#[tokio::test]
async fn a_panic_and_a_reply_that_breaks_its_schema_are_reported() {
    let desk = Desk::default();
    let app = api::router(desk.clone());
    assert_eq!(ask(&app, "GET /files/panic", &[], ()).await.status, 500);
    // The charset has no euro sign.
    assert_eq!(ask(&app, "GET /echo?under=%E2%82%AC", &[TEXT], ()).await.status, 500);
    assert_eq!(
        ask(&app, "GET /tickets/1?fields=watchers&expand=watchers", &[], ()).await.status,
        200
    );
    assert_eq!(ask(&app, "GET /tickets/99", &[], ()).await.status, 200);
    let api::GetFeedReply::OkEvents(mut events) =
        in_process(app).send(api::GetFeed::new()).await.unwrap()
    else {
        panic!()
    };
    while events.next().await.is_some() {}
    let mut expected =
        vec!["GET /files/{name}: it panicked", "charset `iso-8859-1`", "GET /feed: it panicked"];
    if cfg!(debug_assertions) {
        expected.splice(2..2, ["/title: Must have at most 20", "/id: Must have at least 1"]);
    }
    let reports = desk.reports.lock().unwrap();
    assert_eq!(reports.len(), expected.len(), "{reports:?}");
    assert!(
        reports.iter().zip(expected).all(|(report, words)| report.contains(words)),
        "{reports:?}"
    );
}

#[test]
fn a_lenient_client_reads_what_fits_its_types() {
    let client = Client::new("").unwrap();
    let read = |media_type: &str, used: &str, body: &str| {
        let response =
            Response::builder().header("content-type", media_type).header("x-left", "many");
        client.read::<tolerant::GetNote>(response.header("x-used", used).body(body.into()).unwrap())
    };
    let Ok(tolerant::GetNoteReply::Ok(note, headers)) =
        read("application/json", "1", r#"{"text":"a"}"#)
    else {
        panic!()
    };
    assert_eq!((note.closed, headers.x_left, headers.x_used), (None, None, 1));
    assert!(matches!(read("text/markdown", "1", "a"), Ok(tolerant::GetNoteReply::OkText(..))));
    assert!(matches!(read("image/png", "1", "a"), Err(ClientError::Unlisted(_))));
    assert!(matches!(read("text/plain", "few", "a"), Err(ClientError::Invalid(..))));
    let sent = client.request(&tolerant::GetNote::new().theme("a%20b")).unwrap();
    assert_eq!(sent.headers()["accept"], "application/json;version=2");
    assert_eq!(sent.headers()["cookie"], "theme=a%20b");
}
