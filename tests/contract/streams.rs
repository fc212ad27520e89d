//! Replies that arrive a piece at a time.

use std::convert::Infallible;

use futures_util::{FutureExt, StreamExt, stream};
use specwire_runtime::client::{Call, Client};
use specwire_runtime::operation::http::Response;
use specwire_runtime::operation::{ByteStream, ItemStream};
use specwire_runtime::{Limits, block_on};

use crate::api::{self, *};
use crate::service::Service;
use crate::{JSON, serve, start};

fn chunks(
    text: &str,
    size: usize,
) -> impl stream::Stream<Item = Result<Vec<u8>, Infallible>> + use<> {
    stream::iter(text.as_bytes().chunks(size).map(|own| Ok(own.to_vec())).collect::<Vec<_>>())
}

fn receive<O: Call>(status: u16, media_type: &str, body: ByteStream) -> O::Reply {
    let response =
        Response::builder().status(status).header("content-type", media_type).body(body).unwrap();
    block_on(Client::new("").unwrap().limits(Limits::new().max_bytes(60)).receive::<O>(response))
        .unwrap()
}

fn shown<T: 'static>(items: ItemStream<T>, show: fn(T) -> String) -> Vec<String> {
    block_on(items.map(|item| item.map_or_else(|error| error.to_string(), show)).collect())
}

#[test]
fn events_are_parsed_as_html_says_wherever_the_chunks_end() {
    let cases: [(&str, &[&str]); 5] = [
        (
            ": note\n\ndata: one\nid: 1\n\ndata:two\nid\n\ndata:  three\n\n",
            &["one", "two", " three"],
        ),
        ("\u{feff}data: a\r\ndata: é\r\n\r\ndata: b\r\r", &["a\né", "b"]),
        ("data\n\ndata\ndata\n\nevent: only\n\n", &["", "\n"]),
        ("other: x\ndata: a\nretry: soon\n\n", &["a"]),
        ("data: a\n\ndata: b", &["a", "the stream ended inside an event"]),
    ];
    for (text, expected) in cases {
        for size in 1..=text.len() {
            let reply = receive::<EchoEvents>(
                201,
                "text/event-stream",
                ByteStream::new(chunks(text, size)),
            );
            let EchoEventsReply::Created(events) = reply else { panic!() };
            assert_eq!(shown(events, |own| own.data), expected, "{text:?} in chunks of {size}");
        }
    }
}

#[test]
fn a_bad_item_is_an_error_and_an_endless_line_ends_the_stream() {
    let text = "{\"word\":\"a\",\"size\":1}\r\n\n{\"size\":1}\n{\"word\":\"b\",\"size\":1}";
    let read = |body| match receive::<EchoBody>(200, "application/jsonl", body) {
        EchoBodyReply::OkLines(pairs) => shown(pairs, |own| own.word),
        other => panic!("{other:?}"),
    };
    assert_eq!(
        read(ByteStream::new(chunks(text, 7))),
        ["a", "/word: This field is required. [required]", "b"]
    );
    let endless = read(ByteStream::new(stream::repeat_with(|| Ok::<_, Infallible>(vec![b' '; 9]))));
    assert!(matches!(&endless[..], [only] if only.ends_with("[too_large]")), "{endless:?}");
}

#[test]
fn an_item_is_handed_over_before_the_stream_ends() {
    let body =
        chunks("data: {\"word\":\"a\",\"size\":1}\n\ndata: [DONE]\n\n", 5).chain(stream::pending());
    let EchoEventsReply::Ok(mut events) =
        receive::<EchoEvents>(200, "text/event-stream", ByteStream::new(body))
    else {
        panic!()
    };
    assert_eq!(block_on(ItemStream::next(&mut events)).unwrap().unwrap().data.word, "a");
    assert!(ItemStream::next(&mut events).now_or_never().unwrap().is_none());
}

#[tokio::test]
async fn events_are_written_as_html_says() {
    let answer = start().await.ask("POST /events?as=whole", &[JSON], r#"["a\nb"]"#).await;
    assert_eq!(answer.body, "event: word\nretry: 0\ndata: a\ndata: b\n\n");
    assert_eq!(
        [answer.header("content-type"), answer.header("cache-control")],
        ["text/event-stream", "no-cache"]
    );
}

#[tokio::test]
async fn a_stream_that_fails_is_broken_off_and_reported() {
    let service = Service::default();
    let running = serve(api::router(service.clone())).await;
    let request = EchoEvents::new(EchoEventsQueryAs::Json, Words(vec!["a".into(), "fail".into()]));
    // Whether the head was sent before the failure is up to the server's buffers.
    if let Ok(EchoEventsReply::Ok(events)) = running.client.send(request).await {
        assert!(events.collect::<Vec<_>>().await.last().unwrap().is_err());
    }
    assert_eq!(*service.failures.lock().unwrap(), ["POST /events: the feed is down"]);
}
