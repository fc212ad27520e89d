//! Events and `json-seq`, as a client reads them.

use axum::Router;
use axum::body::Body;
use axum::http::HeaderMap;
use futures_util::{StreamExt, stream};
use specwire_runtime::Errors;
use specwire_runtime::client::{Client, Tower};

use crate::api::{GetFeed, GetFeedReply};
use crate::calls::QUICKLY;
use crate::in_process;

/// It sends a text byte by byte. One that ends in `!` breaks off there, and one in `…` stays open.
fn feed(media_type: &'static str, text: fn(Option<&str>) -> &'static str) -> Client<Tower> {
    in_process(Router::new().fallback(async move |headers: HeaderMap| {
        let text = text(headers.get("last-event-id").map(|own| own.to_str().unwrap()));
        let bytes = text
            .trim_end_matches('…')
            .bytes()
            .map(|own| if own == b'!' { Err("reset") } else { Ok(vec![own]) });
        let open = stream::pending().take(usize::from(text.ends_with('…')));
        ([("content-type", media_type)], Body::from_stream(stream::iter(bytes).chain(open)))
    }))
}

async fn read(client: Client<Tower>) -> Vec<String> {
    let items = match client.send(GetFeed::new()).await.unwrap() {
        GetFeedReply::Ok(items) => items.map(|own| own.map(|own| own.id)).left_stream(),
        GetFeedReply::OkEvents(events) => events
            .map(|own| own.map(|own| format!("{} at {}", own.data.id, own.id.unwrap_or_default())))
            .right_stream(),
    };
    let shown = |error: specwire_runtime::HookError| match error.downcast_ref::<Errors>() {
        Some(errors) => format!("invalid {}", errors.item().unwrap()),
        None => "broken".to_owned(),
    };
    items.map(|own| own.unwrap_or_else(shown)).collect().await
}

#[tokio::test]
async fn an_id_holds_an_invalid_item_keeps_its_text_and_the_end_mark_ends() {
    let text = |_: Option<&str>| "id: 7\r\n\r\nevent: ping\n\ndata: {\"id\":\"a\"}\n\ndata: {\"error\":1}\n\ndata: {\"id\":\ndata: \"b\"}\n\ndata: [DONE]\n\n…";
    assert_eq!(
        read(feed("text/event-stream", text)).await,
        ["a at 7", r#"invalid {"error":1}"#, "b at 7"]
    );
}

#[tokio::test]
async fn a_broken_stream_resumes_after_its_last_whole_event() {
    let text = |last: Option<&str>| match last {
        None => "id: 1\ndata: {\"id\":\"a\"}\n\nid: 2\ndata: {\"id!",
        Some("1") => "id: 2\ndata: {\"id\":\"b\"}\n\n!",
        _ => "data: {\"id\":\"c\"}\n\n",
    };
    assert_eq!(read(feed("text/event-stream", text)).await, ["a at 1", "broken"]);
    assert_eq!(
        read(feed("text/event-stream", text).retrying(QUICKLY)).await,
        ["a at 1", "b at 2", "c at 2"]
    );
    let stuck = |last: Option<&str>| if last.is_none() { "id: 1\n\n!" } else { "!" };
    assert_eq!(read(feed("text/event-stream", stuck).retrying(QUICKLY)).await, ["broken"]);
}

#[tokio::test]
async fn a_record_ends_at_the_next_separator() {
    let text = |_: Option<&str>| "\x1e{\n \"id\": \"}\"\n}\n\x1e{\"id\":\x1e{\"id\":\"b\"}\x1e\x1e{\"id\":\"c\"}";
    assert_eq!(
        read(feed("application/json-seq", text)).await,
        ["}", r#"invalid {"id":"#, "b", "c"]
    );
}
